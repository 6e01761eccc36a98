"""The dialogs of the Assign menu, other than loads."""

from collections.abc import Callable
from typing import Any

from PySide6.QtWidgets import QWidget

from rangka.errors import count_of
from rangka.model.areas import Floor, Wall
from rangka.model.geometry import PINNED, SUPPORTS, Frame, Group, Joint
from rangka.records import Record, choice, text
from rangka_gui.document import Document
from rangka_gui.forms.dialog import FormDialog, Values
from rangka_gui.forms.many import common_values, update_many
from rangka_gui.texts import joined

# Ready-made choices that fill in a form's boxes.
_PRESETS: dict[str, dict[str, Values]] = {
    "restraints": {name: {"restraints": held} for name, held in SUPPORTS.items()},
    "releases_i": {
        "pinned": PINNED,
        "hinge-at-I": {"releases_i": ("m2", "m3"), "releases_j": ()},
        "hinge-at-J": {"releases_i": (), "releases_j": ("m2", "m3")},
        "continuous": {"releases_i": (), "releases_j": ()},
    },
}
_NOTES: dict[tuple[type[Record], str], str] = {
    (Frame, "spring_x"): "Stiffness per unit length, in global axes.",
    (Wall, "spring_x"): "Stiffness per unit area, in global axes. They pull as well as push.",
    (Floor, "spring_x"): "Stiffness per unit area, in global axes: Z is the subgrade modulus. They pull as well as "
    "push. Take the supports off the columns on a raft, or they will hold it up.",
    (Frame, "insertion"): "Top is +2 and right is +3. View > Extruded Members shows where each then lies.",
    (Frame, "hinges"): f"These replace the hinges they have. {Frame.fields['hinges'].hint}",
    (Frame, "buckling_length_33"): "What is left empty is found from the model.",
    (Wall, "pier"): "Walls with one label report their forces together, story by story.",
    (Wall, "f11_modifier"): "These multiply the section's own. Local 1 runs along a wall, and 2 up it.",
    (Floor, "f11_modifier"): "These multiply the section's own. Local 1 is along X, turned by the floor's direction.",
    (Floor, "diaphragm"): "View > Colour By > Diaphragm shows which floor has which.",
}


def fields_of(kind: type[Record], *names: str) -> list[str]:
    """The keys of a kind's fields, given by key or by group."""
    return [key for key, field in kind.fields.items() if key in names or field.group in names]


def assign_dialog(parent: QWidget, document: Document, title: str, kind: type[Record], keys: list[str]) -> FormDialog:
    records = document.selected(kind)
    presets = _PRESETS.get(keys[0], {})
    fields = {"preset": choice("Quick choice", presets, default=None, empty="as ticked below")} if presets else {}
    start: Values = common_values(records, keys)
    start["preset"] = next((name for name, preset in presets.items() if preset.items() <= start.items()), None)

    def apply(values: Values) -> None:
        with document.edit(f"Assign {title.lower()}") as model:
            update_many(model, records, {key: values[key] for key in keys if values[key] != start[key]})

    note = joined(" ", f"{count_of(len(records), kind.noun)} selected.", _NOTES.get((kind, keys[0]), ""))
    dialog = FormDialog(
        parent, document, title, fields | {key: kind.fields[key] for key in keys}, start, apply, note=note
    )
    form = dialog.forms[0]
    form.edited.connect(
        lambda key: form.set(presets.get(form.editors[key].get(), {}), only=True) if key == "preset" else None
    )
    return dialog


def group_dialog(parent: QWidget, document: Document) -> FormDialog:
    chosen: dict[str, list[str]] = {
        kind.collection: [r.name for r in document.selected(kind)] for kind in (Frame, Joint, Floor, Wall)
    }
    ways: dict[str, Callable[[list[str], list[str]], Any]] = {
        "add-to-it": lambda old, new: dict.fromkeys(old + new),
        "replace-it": lambda old, new: new,
        "take-from-it": lambda old, new: [name for name in old if name not in set(new)],
    }

    def apply(values: Values) -> None:
        with document.edit(f"Assign group {values['name']}") as model:
            group = model.all(Group).get(values["name"]) or model.add(Group(values["name"]))
            model.update(
                group, **{key: list(ways[values["way"]](list(getattr(group, key)), new)) for key, new in chosen.items()}
            )

    fields = {"name": text("Group"), "way": choice("If it exists", ways, default="add-to-it")}
    note = f"Groups so far: {', '.join(document.model.all(Group)) or 'none'}."
    return FormDialog(
        parent, document, "Assign to Group", fields, {"name": document.model.free_name(Group)}, apply, note=note
    )
