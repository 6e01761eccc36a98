"""The dialogs that move, replicate, divide and select."""

import numpy as np
from PySide6.QtWidgets import QWidget

from rangka.errors import InputError, count_of
from rangka.model.areas import AREAS, Floor, Ramp, Wall
from rangka.model.edits import copies, moving, placing
from rangka.model.edits.members import divide
from rangka.model.geometry import Frame, Group, Joint
from rangka.model.links import Link
from rangka.model.model import Model
from rangka.records import Field, Record, choice, flag, integer, number, reference, rows, text
from rangka.sections.section import Section, ShellSection
from rangka.units import Quantity
from rangka_gui.document import Document, key_of
from rangka_gui.forms.dialog import FormDialog, Values
from rangka_gui.view.model_arrays import ROLES

DRAWN = ("frames", "joints", "floors", "openings", "walls", "wall_openings", "ramps", "links", "bracings")


def _lengths(captions: dict[str, str], *ways: str) -> dict[str, Field]:
    return {key: number(words, Quantity.LENGTH, default=0.0, when=("way", ways)) for key, words in captions.items()}


_OFFSET = _lengths({"dx": "Along X", "dy": "Along Y", "dz": "Along Z"}, "linear")


def _chosen(document: Document) -> list[Record]:
    return [record for record in document.selected(Record) if record.collection in DRAWN]


def move_dialog(parent: QWidget, document: Document) -> FormDialog:
    def apply(values: Values) -> None:
        with document.edit(f"Move {count_of(len(_chosen(document)), 'object')}") as model:
            moving.move(model, _chosen(document), [values[key] for key in _OFFSET])

    return FormDialog(
        parent, document, "Move", _OFFSET, {}, apply, note="A selected joint drags the ends of its members with it."
    )


def replicate_dialog(parent: QWidget, document: Document) -> FormDialog:
    fields = {
        "way": choice("Replicate", ("linear", "radial", "mirror", "to-stories"), default="linear"),
        **_OFFSET,
        **_lengths({"x": "Centre X", "y": "Centre Y"}, "radial"),
        "angle": number("Angle", Quantity.ANGLE, default=90.0, when=("way", ("radial",))),
        "count": integer("Copies", default=1, low=1, high=1000, when=("way", ("linear", "radial"))),
        **_lengths({"x1": "Line from X", "y1": "Line from Y", "x2": "Line to X", "y2": "Line to Y"}, "mirror"),
        "stories": rows("Stories", {"name": reference("Story", "stories")}, default=(), when=("way", ("to-stories",))),
    }

    def apply(v: Values) -> None:
        chosen = _chosen(document)
        with document.edit(f"Replicate {count_of(len(chosen), 'object')}") as model:
            if v["way"] == "linear":
                added = copies.replicate(model, chosen, [v[key] for key in _OFFSET], v["count"])
            elif v["way"] == "radial":
                added = copies.replicate_radial(model, chosen, (v["x"], v["y"]), v["angle"], v["count"])
            elif v["way"] == "mirror":
                added = copies.mirror(model, chosen, (v["x1"], v["y1"]), (v["x2"], v["y2"]))
            else:
                added = copies.replicate_to_stories(model, chosen, v["stories"])
            if not added:
                raise InputError("Nothing was copied: each copy would land on something that is already there.")

    ends = np.reshape(list(document.model.grid_segments().values()) or [((0.0, 0.0), (0.0, 0.0))], (-1, 2))
    x, y = ((ends.min(axis=0) + ends.max(axis=0)) / 2).tolist()
    start = {"x": x, "y": y, "x1": x, "x2": x, "y1": 0.0, "y2": 2 * y or 1.0}
    return FormDialog(parent, document, "Replicate", fields, start, apply, note="Loads and assignments are copied too.")


def divide_dialog(parent: QWidget, document: Document) -> FormDialog:
    fields = {
        "way": choice("Divide", ("into-equal-parts", "at-a-fraction"), default="into-equal-parts"),
        "parts": integer("Parts", default=2, low=2, high=1000, when=("way", ("into-equal-parts",))),
        "fraction": number("Fraction from end I", default=0.5, above=0, high=1, when=("way", ("at-a-fraction",))),
    }

    def apply(values: Values) -> None:
        members = document.selected(Frame)
        with document.edit(f"Divide {count_of(len(members), 'member')}") as model:
            pieces = divide(
                model, members, values["parts"] if values["way"] == "into-equal-parts" else [values["fraction"]]
            )
        document.select(map(key_of, pieces))

    return FormDialog(
        parent, document, "Divide Members", fields, {}, apply, note="The analysis splits members at joints by itself."
    )


def drawn_objects(model: Model) -> list[Record]:
    kinds: list[type[Record]] = [Frame, Link, Joint, *AREAS]
    return [record for kind in kinds for record in model.all(kind).values()]


def _material(model: Model, record: Record) -> str | None:
    if isinstance(record, Frame):
        return model.get(Section, record.section).material
    return (
        model.get(ShellSection, record.section).material
        if isinstance(record, (Wall, Floor, Ramp)) and record.section
        else None
    )


def matching(model: Model, values: Values) -> list[Record]:
    """The objects that meet every criterion given: kind, section, label, material, stories and group."""
    found = drawn_objects(model)
    if kind := values.get("kind"):
        found = [
            r
            for r in found
            if kind in (r.noun, getattr(r, "kind", ""), getattr(r, "role", ""))
            or (kind == "support" and getattr(r, "restraints", ()))
        ]
    if section := values.get("section"):
        found = [r for r in found if getattr(r, "section", "") == section]
    if name := values.get("label"):
        found = [r for r in found if isinstance(r, Wall) and name in (r.pier, r.spandrel)]
    if material := values.get("material"):
        found = [r for r in found if _material(model, r) == material]
    if values.get("first") or values.get("last"):
        names = list(model.stories)
        stories = model.story_range(values.get("first") or names[0], values.get("last") or names[-1])
        bottom = model.story_span(stories[0])[0] if values.get("first") else -np.inf
        top = model.story_span(stories[-1])[1] if values.get("last") else np.inf
        found = [r for r in found if bottom + 1e-3 < (placing.top_of(model, r) or 0.0) <= top + 1e-3]
    if name := values.get("group"):
        members = set(model.get(Group, name).contents)
        found = [r for r in found if key_of(r) in members]
    return found


def select_dialog(parent: QWidget, document: Document) -> FormDialog:
    fields = {
        "kind": choice(
            "Kind",
            ("member", *ROLES, "wall", "wall opening", "floor", "opening", "ramp", "joint", "support"),
            default=None,
            empty="any",
        ),
        "section": reference("Section", "sections", "shell_sections", default=None, empty="any"),
        "label": text("Pier or spandrel", default="", empty="any"),
        "material": reference("Material", "materials", default=None, empty="any"),
        "first": reference("From story", "stories", default=None, empty="any"),
        "last": reference("To story", "stories", default=None, empty="any"),
        "group": reference("Group", "groups", default=None, empty="any"),
        "adding": flag("Add to the selection", default=False),
    }

    def apply(values: Values) -> None:
        if not (found := matching(document.model, values)):
            raise InputError("Nothing meets all of these. Clear one of them.")
        document.select([*(document.selection if values["adding"] else []), *map(key_of, found)])

    return FormDialog(
        parent, document, "Select By", fields, {}, apply, note="Selects what meets everything you fill in."
    )
