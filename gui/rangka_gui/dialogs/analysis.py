"""The dialogs that set how the structure is analysed: P-delta, mesh sizes and cracked sections."""

from PySide6.QtWidgets import QWidget

from rangka.errors import InputError
from rangka.model.cases import Options
from rangka.model.edits.cracking import assign_cracked_factors
from rangka.records import Record, choice
from rangka_gui.document import Document
from rangka_gui.forms.dialog import FormDialog, Values


def _options_dialog(parent: QWidget, document: Document, title: str, keys: list[str], note: str) -> FormDialog:
    def apply(values: Values) -> None:
        with document.edit(f"Change {title}") as model:
            model.set_options(**values)

    start = {key: getattr(document.model.options, key) for key in keys}
    return FormDialog(parent, document, title, {key: Options.fields[key] for key in keys}, start, apply, note=note)


def p_delta_dialog(parent: QWidget, document: Document) -> FormDialog:
    note = "The axial forces of this gravity load soften every case and mode. For dead plus some live load, "
    note += "first add a combination under Define > Load Combinations."
    return _options_dialog(parent, document, "P-Delta", ["p_delta"], note)


def mesh_dialog(parent: QWidget, document: Document) -> FormDialog:
    note = "View > Show > Mesh draws the result. A membrane floor inside a rigid diaphragm needs no mesh."
    return _options_dialog(parent, document, "Mesh Sizes", ["wall_mesh", "floor_mesh", "mesh_membranes"], note)


def cracked_dialog(parent: QWidget, document: Document) -> FormDialog:
    chosen = document.has_selected("frames", "walls", "floors")
    reaches = ("the-selection", "the-whole-model")[not chosen :]
    fields = {
        "reach": choice("Apply to", reaches, default=reaches[0]),
        "walls": choice("Walls are", ("uncracked", "cracked"), default="uncracked"),
    }

    def apply(values: Values) -> None:
        objects = document.selected(Record) if values["reach"] == "the-selection" else None
        with document.edit("Assign cracked-section factors") as model:
            if not assign_cracked_factors(model, objects, values["walls"] == "cracked"):
                raise InputError("None of these is a concrete column, beam, wall or slab.")

    note = "SNI 2847:2019 Table 6.6.3.1.1, on concrete only: columns 0.70, beams 0.35, slabs 0.25, and walls 0.70, "
    note += "or 0.35 if cracked. A section's own modifier is allowed for, so nothing is reduced twice."
    return FormDialog(parent, document, "Cracked Sections", fields, {}, apply, note=note)
