"""The dialog that makes a variant for each edition of SNI 1726."""

from dataclasses import replace
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QDialogButtonBox

from rangka.codes.sni1726.editions import EDITIONS, ZONED, edition
from rangka.errors import InputError
from rangka.model.hazards import Earthquake
from rangka.model.model import Model
from rangka.records import Field, flag
from rangka_gui.forms.dialog import FormDialog, Values
from rangka_gui.texts import caption
from rangka_gui.varying import free_name, fresh_copy

if TYPE_CHECKING:
    from rangka_gui.window import Window


def _asked(code: str) -> tuple[str, ...]:
    """Each edition has maps of its own."""
    return ("zone",) if code == ZONED else ("ss", "s1")


def _add_editions(model: Model, quake: Earthquake, changes: dict[str, Values]) -> None:
    own = edition(quake.code).short_title
    if not model.variant:
        model.rename_variant("", own)
    for code, values in changes.items():
        building, title = fresh_copy(model), edition(code).short_title
        try:
            building.set_earthquake(code=code, **values)
        except InputError as error:
            raise InputError(f"{title}: {error}") from None
        if building not in map(fresh_copy, model.variants.values()):
            name = title if model.variant == own else f"{model.variant}, {title}"
            model.add_variant(free_name(name, model.variants), building)


def editions_dialog(window: "Window") -> FormDialog:
    document = window.document
    window.studies.job.refuse_if_busy()
    if not (quake := document.model.earthquake):
        raise InputError("There is no earthquake to compare. Define it under any edition first: Define > Earthquake.")
    codes = [code for code in EDITIONS if code.startswith("sni") and code != quake.code]
    fields: dict[str, Field] = {}
    start: Values = {}
    for code in codes:
        fields[code] = flag(edition(code).title, default=True)
        for key in _asked(code):
            fields[f"{code} {key}"] = replace(Earthquake.fields[key], when=(code, (True,)), default=None)
            start[f"{code} {key}"] = getattr(quake, key)
    if ZONED in codes:
        fields[f"{ZONED} zone"] = replace(fields[f"{ZONED} zone"], empty="1 to 6, from its map")

    def apply(values: Values) -> None:
        changes = {code: {key: values[f"{code} {key}"] for key in _asked(code)} for code in codes if values[code]}
        if not changes:
            raise InputError("Tick at least one edition.")
        if ZONED in changes and changes[ZONED]["zone"] is None:
            raise InputError(f"Give the site's zone on the map of {edition(ZONED).title}, 1 to 6.")
        with document.edit("Compare code editions") as model:
            _add_editions(model, quake, changes)

    note = (
        f"Each becomes a variant, and is compared with this building under {edition(quake.code).title}. Each edition "
        "has its own maps: give the site's values from them. Combinations that you wrote yourself are not changed."
    )
    dialog = FormDialog(window, document, "Compare Code Editions", fields, start, apply, note=note)
    dialog.buttons.button(QDialogButtonBox.StandardButton.Ok).setText(caption("Compare"))
    dialog.setMinimumWidth(440)
    dialog.accepted.connect(lambda: window.attempt(window.studies.run_all))
    return dialog
