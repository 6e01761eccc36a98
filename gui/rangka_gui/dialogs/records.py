"""The dialog that adds or changes one record."""

from typing import Any

from PySide6.QtWidgets import QWidget

from rangka.model.cases import BucklingCase, MassSource, Spectrum, SpectrumCase
from rangka.model.design import SizeList
from rangka.model.edits.grids import next_label
from rangka.model.edits.pushovers import known_gravity
from rangka.model.geometry import GridLine, Story
from rangka.model.hinges import Hinge, NonlinearHistory, PushoverCase
from rangka.model.histories import HistoryCase, Suite
from rangka.model.link_tests import LinkTest
from rangka.model.model import Model
from rangka.model.systems import Outrigger
from rangka.motions.motion import GroundMotion
from rangka.records import Record
from rangka.sections.materials import Material
from rangka.sections.section import Section, ShellSection
from rangka_gui.dialogs.hinges import HingePreview
from rangka_gui.dialogs.link_tests import LinkTestDialog
from rangka_gui.dialogs.materials import suggest_properties
from rangka_gui.dialogs.motion_making import add_matching
from rangka_gui.dialogs.previews import SectionPreview, SpectrumPreview
from rangka_gui.dialogs.size_lists import SizeListDialog
from rangka_gui.document import Document
from rangka_gui.forms.dialog import Dialog, FormDialog, Values
from rangka_gui.forms.editors import names_for
from rangka_gui.generated import generated_note, is_generated, is_locked
from rangka_gui.theme import Theme
from rangka_gui.tools.members import usual_section

_PREVIEWS = {Section: SectionPreview, Spectrum: SpectrumPreview, Hinge: HingePreview}
_NOTES: dict[type[Record], str] = {
    SpectrumCase: (
        "The scale multiplies the spectrum in g. For design forces type Ie/R, such as 1/8. Define > Earthquake makes "
        "and scales the code's cases for you."
    ),
    HistoryCase: "Records come from Define > Ground Motions. For design forces scale them by Ie/R, such as 1/8. "
    "Define > Record Suites makes and scales the code's cases for you.",
    Suite: "Records come from Define > Ground Motions, and the rules from the edition in Define > Earthquake.",
    PushoverCase: "Members yield only at their hinges: see Assign > Hinges. Walls and floors stay elastic.",
    NonlinearHistory: (
        "Records come from Define > Ground Motions, and are not divided by R. Members yield only at their hinges; "
        "walls and floors stay elastic."
    ),
    Material: "Concrete's E follows f'c, as 4700 √f'c, until you type another.",
    BucklingCase: "Finds the factors on this load at which the structure buckles elastically.",
    MassSource: "A pattern with self-weight brings the mass of members, floors and walls with it: use that or the "
    "first box, not both.",
    ShellSection: "A membrane or deck hands its load to beams and walls. A flat slab, raft or basement wall must "
    "bend: choose Thin or Thick.",
    Outrigger: "Trusses span between the columns and walls on each line. Beams already there become the chords.",
}


def first_values(document: Document, kind: type[Record]) -> Values:
    """Sensible starting values for a new record."""
    model = document.model
    values: dict[str, Any] = {"name": model.free_name(kind)}
    for key, field in kind.fields.items():
        if field.targets and field.default is not None:
            values[key] = next(iter(names_for(document, field)), None)
    return values | _suggestions(model, kind)


def _suggestions(model: Model, kind: type[Record]) -> Values:
    if kind is Story:
        top = list(model.stories.values())[-1:]
        return {"height": top[0].height, "diaphragm": top[0].diaphragm} if top else {"height": 3.5}
    if kind is GridLine:
        return {"name": next_label(model, "x"), "position": max(model.grid_positions("x").values(), default=-6.0) + 6.0}
    if kind is Outrigger and model.stories:
        story = list(model.stories)[int(0.55 * len(model.stories))]
        chord, web = usual_section(model, "beam"), usual_section(model, "brace")
        stuffs = {model.get(Material, model.get(Section, name).material).kind for name in (chord, web) if name}
        return {"story": story, "chord_section": chord, "web_section": chord if len(stuffs) > 1 else web}
    if kind is SpectrumCase and (name := next((n for n in ("EX", "EY") if n not in model.case_names()), "")):
        return {"name": name}
    motions = list(model.all(GroundMotion))
    if kind is HistoryCase:
        return {"motion_x": next(iter(motions), None)}
    if kind is NonlinearHistory:
        return {"motion_x": next(iter(motions), None), "gravity": known_gravity(model)}
    if kind is PushoverCase:
        return {"gravity": known_gravity(model)}
    if kind is Suite:
        return {"pairs": tuple(zip(motions[::2], motions[1::2], strict=False))}
    shapes: dict[type[Record], Values] = {Section: {"depth": 0.5, "width": 0.3}, ShellSection: {"thickness": 0.15}}
    return shapes.get(kind, {})


def record_dialog(
    parent: QWidget,
    document: Document,
    theme: Theme,
    kind: type[Record],
    record: Record | None = None,
    *,
    copy: bool = False,
    suggested: Values | None = None,
) -> Dialog:
    """Change `record`, add a changed `copy` of it, or add a new one."""
    if kind is SizeList:
        return SizeListDialog(parent, document, record if isinstance(record, SizeList) else None, copy=copy)
    if kind is LinkTest:
        return LinkTestDialog(parent, document, theme, record if isinstance(record, LinkTest) else None, copy=copy)
    start = first_values(document, kind) if record is None else {key: getattr(record, key) for key in kind.fields}
    start |= suggested or {}
    if record and copy:
        start |= {"generated": ""} if is_generated(record) else {}
        start["name"] = document.model.free_name(kind, f"{record.name}-")

    def changes(values: Values) -> Values:
        return {key: value for key, value in values.items() if value != getattr(record, key)}

    def build(values: Values) -> Record:
        return (
            record.changed(**changes(values)) if record else kind(**{k: v for k, v in values.items() if v is not None})
        )

    def apply(values: Values) -> None:
        if record is None or copy:
            with document.edit(f"Add {kind.noun} {values['name']}") as model:
                model.add(build(values))
        else:
            with document.edit(f"Change {kind.noun}" + f" {record.name}" * (not kind.single)) as model:
                model.update(record, **changes(values))

    fields = {key: field for key, field in kind.fields.items() if not (kind.single and key == "name")}
    preview = next((picture(document, theme, build) for known, picture in _PREVIEWS.items() if known is kind), None)
    note = generated_note(document.model, None if copy else record) or _NOTES.get(kind, "")
    dialog = FormDialog(parent, document, kind.noun.title(), fields, start, apply, note=note, preview=preview)
    for form in dialog.forms:
        form.lock(is_locked(record) and not copy)
    if kind in (Section, Hinge):
        dialog.hide_idle_tabs()
    if kind is Material:
        suggest_properties(dialog.forms[0], new=record is None)
    if kind is Suite:
        add_matching(dialog, document, theme)
    return dialog
