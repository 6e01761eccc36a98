"""Adding rolled sections."""

import re
from collections.abc import Iterable

from PySide6.QtWidgets import QAbstractItemView, QLineEdit, QListWidget, QWidget

from rangka.errors import InputError, count_of
from rangka.sections.catalogue import catalogue_section, catalogues
from rangka.sections.materials import Material
from rangka.sections.section import Section
from rangka_gui.dialogs.previews import SectionPreview
from rangka_gui.document import Document
from rangka_gui.forms.dialog import Dialog
from rangka_gui.forms.form import Form
from rangka_gui.texts import shown
from rangka_gui.theme import Theme
from rangka_gui.widgets import column, label, row


def _squeezed(size: str) -> str:
    return size.upper().replace(" ", "").replace("×", "X")


def _terms(typed: str) -> list[str]:
    return [_squeezed(term) for term in re.split(r";|,(?!\d)", typed) if term.strip()]


def _neighbours(term: str, sizes: Iterable[str]) -> list[str]:
    """The two sizes that differ least from it, and only in their last number."""
    series, _, wanted = term.rpartition("X")
    endings = {size: size.removeprefix(f"{series}X") for size in sizes}
    figures = {
        size: float(end) for size, end in (endings | {term: wanted}).items() if re.fullmatch(r"\d+(\.\d+)?", end)
    }
    if (figure := figures.pop(term, None)) is None:
        return []
    return sorted(figures, key=lambda size: abs(figures[size] - figure))[:2]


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
        terms = _terms(typed)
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
        nearest = [known[key] for term in missing for key in _neighbours(term, known)]
        advice = f" The nearest are {', '.join(nearest)}." if nearest else ""
        self.show_error(f"Not in the catalogues: {', '.join(missing)}.{advice}" if missing else "")

    def apply(self) -> None:
        sizes = [item.text() for item in self.sizes.selectedItems()]
        if not sizes or not all(any(term in _squeezed(size) for size in sizes) for term in _terms(self.search.text())):
            raise InputError("Choose a size from the list for each one searched for.")
        material = self.form.values()["material"]
        with self._document.edit(f"Add {count_of(len(sizes), 'section')}") as model:
            for size in sizes:
                section = catalogue_section(size, material)
                if model.all(Section).get(size) != section:
                    model.add(section.changed(name=f"{size} {material}") if size in model.all(Section) else section)
