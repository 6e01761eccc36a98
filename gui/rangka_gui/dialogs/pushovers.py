"""The usual set of pushover cases, and the performance objective."""

from dataclasses import replace
from typing import Any

from PySide6.QtWidgets import QWidget

from rangka.model.edits.pushovers import add_gravity_load, add_usual_pushovers, known_gravity, missing_pushovers
from rangka.model.hinges import PushoverCase
from rangka.model.performance import Performance
from rangka.records import number
from rangka_gui.document import Document
from rangka_gui.forms.dialog import FormDialog, Values


def offer_usual_pushovers(parent: QWidget, document: Document) -> None:
    """The gravity load is asked for rather than guessed."""
    missing_pushovers(document.model)  # a refusal comes before the question

    def add(values: Values) -> None:
        with document.edit("Add the usual pushover cases") as model:
            add_usual_pushovers(model, values["gravity"] or add_gravity_load(model, values["dead"], values["live"]))

    if gravity := known_gravity(document.model):
        add({"gravity": gravity})
        return
    note = "It goes on before each push: all dead load, and the likely live load. ASCE 41 takes 1 and 0.25."
    new: dict[str, Any] = {"when": ("gravity", (None,)), "low": 0}
    fields = {
        "gravity": replace(PushoverCase.fields["gravity"], empty="a new combination"),
        "dead": number("Factor on dead load", default=1.0, **new),
        "live": number("Factor on live load", default=0.25, **new),
    }
    FormDialog(parent, document, "Usual Pushover Cases", fields, {}, add, note=note).open()


def performance_dialog(parent: QWidget, document: Document) -> FormDialog:
    fields = {key: field for key, field in Performance.fields.items() if key != "name"}
    # A form with a single group shows no heading for it.
    fields["displacement_design"] = replace(fields["displacement_design"], label="Displacement-based design")
    old = document.model.performance

    def apply(values: Values) -> None:
        if old is None and Performance("Performance", **values) == Performance("Performance"):
            return  # these hold already, and an edit would put the pushovers out of date
        with document.edit("Set the performance objective") as model:
            model.set_performance(**values)

    start = {key: getattr(old, key) for key in fields} if old else {}
    note = "The earthquake that each pushover must meet, and the level it should then be within."
    return FormDialog(parent, document, "Performance Objective", fields, start, apply, note=note)
