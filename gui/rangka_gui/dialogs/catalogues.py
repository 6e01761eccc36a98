"""Adding rolled sections and standard grades."""

import re

from PySide6.QtWidgets import QAbstractItemView, QLineEdit, QListWidget, QWidget

from rangka.errors import InputError, count_of
from rangka.records import choice, text
from rangka.sections.catalogue import catalogue_section, catalogues
from rangka.sections.materials import Material, concrete, grades, rebar, steel
from rangka.sections.section import Section
from rangka_gui.dialogs.previews import SectionPreview
from rangka_gui.document import Document
from rangka_gui.forms.dialog import Dialog, FormDialog, Values
from rangka_gui.forms.form import Form
from rangka_gui.texts import shown
from rangka_gui.theme import Theme
from rangka_gui.widgets import column, label, row


def _squeezed(size: str) -> str:
    return size.upper().replace(" ", "").replace("×", "X")


class CatalogueDialog(Dialog):
    def __init__(self, parent: QWidget, document: Document, theme: Theme) -> None:
        super().__init__(parent, "Sections from the Catalogue")
        self._document = document
        self.form = Form(document, {"material": Section.fields["material"]})
        steels = [name for name, material in document.model.all(Material).items() if material.kind == "steel"]
        self.form.set({"material": steels[-1] if steels else None})
        self.search, self.sizes = QLineEdit(), QListWidget()
        self.search.setPlaceholderText(shown("Search, or list sizes: WF 400, W12x170"))
        self.search.textChanged.connect(self._filter)
        self.sizes.setSelectionMode(QAbstractItemView.SelectionMode.ExtendedSelection)
        self.sizes.setMinimumSize(290, 260)
        self.preview = SectionPreview(document, theme, lambda values: catalogue_section(values["size"], "steel"))
        self.sizes.currentTextChanged.connect(lambda size: self.preview.show_values({"size": size}) if size else None)
        note = label("Indonesian WF and H sizes, then AISC shapes. Ctrl or Shift picks several.", "note")
        self.setLayout(
            column(
                row(column(self.search, self.sizes, self.form), self.preview), note, self.error, self.buttons, margin=12
            )
        )
        self._filter("")

    def _filter(self, typed: str) -> None:
        terms = [_squeezed(term) for term in re.split(r";|,(?!\d)", typed) if term.strip()]
        known = {_squeezed(size): size for sizes in catalogues().values() for size in sizes}
        found = [
            size
            for term in terms or [""]
            for size in ([known[term]] if term in known else [s for key, s in known.items() if term in key])
        ]
        self.sizes.clear()
        self.sizes.addItems(list(dict.fromkeys(found)))
        self.sizes.setCurrentRow(0)
        if terms and all(term in known for term in terms):
            self.sizes.selectAll()
        missing = [term for term in terms if not any(term in key for key in known)]
        self.show_error(f"Not in the catalogues: {', '.join(missing)}." if missing else "")

    def apply(self) -> None:
        sizes = [item.text() for item in self.sizes.selectedItems()]
        if not sizes or any(
            term.strip() and not any(_squeezed(term) in _squeezed(s) for s in sizes)
            for term in re.split(r";|,(?!\d)", self.search.text())
        ):
            raise InputError("Choose a size from the list for each one searched for.")
        material = self.form.values()["material"]
        with self._document.edit(f"Add {count_of(len(sizes), 'section')}") as model:
            for size in sizes:
                section = catalogue_section(size, material)
                if model.all(Section).get(size) != section:
                    model.add(section.changed(name=f"{size} {material}") if size in model.all(Section) else section)


def grade_dialog(parent: QWidget, document: Document) -> FormDialog:
    fields = {
        "kind": choice("Type", ("steel", "concrete", "rebar"), default="steel"),
        "steel": choice("Grade", grades()["steel"], default="BJ 37", when=("kind", ("steel",))),
        "rebar": choice("Grade", grades()["rebar"], default="BjTS 420", when=("kind", ("rebar",))),
        "concrete": text("Grade", default="fc 25", when=("kind", ("concrete",))),
    }

    def apply(values: Values) -> None:
        material = {"steel": steel, "concrete": concrete, "rebar": rebar}[values["kind"]](values[values["kind"]])
        with document.edit(f"Add material {material.name}") as model:
            model.add(material)

    note = "Write concrete as 'fc 25' (cylinder, MPa) or 'K-300' (cube, taken as f'c = 0.083 K)."
    return FormDialog(parent, document, "Standard Grade", fields, {}, apply, note=note)
