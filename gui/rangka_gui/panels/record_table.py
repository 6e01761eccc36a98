"""An editable table of one kind of record."""

from typing import Any

import numpy as np
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QFont

from rangka.arrays import Array
from rangka.errors import InputError
from rangka.language import local_number
from rangka.model.areas import Area
from rangka.model.cases import Combination
from rangka.model.edits.placing import top_of
from rangka.model.geometry import Frame, Story
from rangka.model.links import Link
from rangka.model.model import Model
from rangka.records import Field, Record, number, text
from rangka.units import Quantity, format_number
from rangka_gui.dialogs.deleting import delete_records
from rangka_gui.document import Document
from rangka_gui.forms.cell_editing import FieldDelegate, Index
from rangka_gui.forms.clipboard import pasted_cells, selected_block
from rangka_gui.forms.typed import cell_words, field_text, field_value
from rangka_gui.generated import is_generated, is_locked
from rangka_gui.panels.grid_model import GridModel, grid_view
from rangka_gui.texts import joined, shown
from rangka_gui.widgets import Panel, row

Cells = dict[str, str]  # typed text, by field
_PLACES: dict[str, tuple[tuple[type[Record], ...], Field]] = {  # read-only columns that say where a record is
    "at level": ((Story,), number("Elevation", Quantity.LENGTH, derived=True)),
    "in story": ((Frame, Link, Area), text("Story", derived=True)),
}


def _caption(field: Field) -> str:
    if field.group in ("Springs", "Releases"):
        return joined(": ", field.group, field.label)
    return shown(f"{field.label} modifier" if field.group == "Modifiers" else field.label)


def _terms(combination: Any) -> str:
    """Such as '1.2 Dead + 1.6 Live'."""
    terms = [
        name if factor == 1 else f"{local_number(format_number(factor, 4))} {name}"
        for name, factor in combination.terms
    ]
    return (" + " if combination.method == "add" else "; ").join(terms)


class RecordModel(GridModel):
    typed = Signal(object, object)  # the record and its cells

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.records: list[Record] = []
        self.keys: list[str] = []

    def show(self, kind: type[Record], keys: list[str]) -> None:
        model = self._document.model
        self.kind, self.keys = kind, keys + [key for key, (owner, _) in _PLACES.items() if issubclass(kind, owner)]
        self.records = list(model.all(kind).values())[:: -1 if kind is Story else 1]
        self.fields = [_PLACES[key][1] if key in _PLACES else kind.fields[key] for key in self.keys]
        self._levels = model.levels()
        headings = [self._document.units.heading(_caption(field), field.quantity) for field in self.fields]
        self.load(headings, [field.kind in ("number", "integer") for field in self.fields], len(self.records))

    def _value(self, record: Record, key: str) -> Any:
        model = self._document.model
        if key == "at level":
            return self._levels[record.name]
        if key == "in story":
            return model.story_at(top_of(model, record) or 0.0) if record.name in model.all(self.kind) else ""
        return getattr(record, key) if record.applies(key) else None

    def values(self, column: int) -> Array:
        if self.numeric[column]:
            return np.array([self._value(record, self.keys[column]) for record in self.records], float)
        return np.array([self.text(source, column) for source in range(len(self.records))], str)

    def text(self, source: int, column: int, *, exact: bool = False) -> str:
        field, value = self.fields[column], self._value(self.records[source], self.keys[column])
        if field is Combination.fields["terms"] and not exact:
            return _terms(self.records[source])
        written = field_text(field, value, self._document.units, 12 if exact else 6)
        return written if exact else cell_words(field, written)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role == Qt.ItemDataRole.FontRole and is_generated(self.records[self.order[index.row()]]):
            font = QFont()
            font.setItalic(True)
            return font
        return super().data(index, role)

    def flags(self, index: Index) -> Qt.ItemFlag:
        fixed = not index.isValid() or self.fields[index.column()].derived
        fixed = fixed or (self.keys[index.column()] != "name" and is_locked(self.records[self.order[index.row()]]))
        return super().flags(index) if fixed else super().flags(index) | Qt.ItemFlag.ItemIsEditable

    def setData(self, index: Index, value: Any, role: int = Qt.ItemDataRole.EditRole) -> bool:
        self.typed.emit(self.records[self.order[index.row()]], {self.keys[index.column()]: str(value)})
        return True


class RecordTable(Panel):
    refused = Signal(str)

    def __init__(self, document: Document, kind: type[Record], *, brief: bool = False) -> None:
        super().__init__()
        self._document, self.kind, self._brief = document, kind, brief
        self.cells = RecordModel(document)
        self.view = grid_view(self.cells)
        self.view.setItemDelegate(FieldDelegate(self, document, lambda column: self.cells.fields[column]))
        self.setLayout(row(self.view))
        self.cells.typed.connect(
            lambda record, cells: self._enter([(record, cells)], f"Change {self.kind.noun} {record.name}")
        )
        self.view.paste_wanted.connect(self.paste)
        self.view.delete_wanted.connect(self.delete_selected)
        document.model_changed.connect(self._follow_model)
        document.units_changed.connect(self.invalidate)

    def _follow_model(self, changed: set[str]) -> None:
        if changed & {self.kind.collection, "options", "stories"}:
            self.invalidate()

    def refresh(self) -> None:
        records = self._document.model.all(self.kind).values()
        keys = [
            key
            for key, field in self.kind.fields.items()
            if not self._brief
            or (
                not field.group
                and key != "generated"
                and (field.when is None or any(record.applies(key) for record in records))
            )
        ]
        self.cells.show(self.kind, keys)

    def selected_records(self) -> list[Record]:
        self.settle()
        return [self.cells.records[self.cells.order[line]] for line in selected_block(self.view)[0]]

    def delete_selected(self) -> None:
        try:
            delete_records(self, self._document, self.selected_records())
        except InputError as error:
            self.refused.emit(str(error))

    def paste(self) -> None:
        """From the selection's corner. Rows that bring their names go to those records, or make new ones."""
        block, (rows, columns), cells = pasted_cells(), selected_block(self.view), self.cells
        top, left = min(rows, default=len(cells.order)), min(columns, default=0)
        block = [line for line in block if left or any(map(str.strip, line))]
        if block and block[0] == cells.headings[left : left + len(block[0])]:
            block = block[1:]
        if len(block) == 1 and len(block[0]) == 1 and left:  # one value fills the whole selection
            chosen = [(index.row(), index.column()) for index in self.view.selectedIndexes()]
            self._enter([(cells.records[cells.order[r]], {cells.keys[c]: block[0][0]}) for r, c in chosen], "Paste")
        elif left + max(map(len, block), default=0) > len(cells.keys) or (left and top + len(block) > len(cells.order)):
            self.refused.emit("The clipboard's cells do not fit there. To add rows, paste from the Name column.")
        else:
            existing = self._document.model.all(self.kind)
            targets = [
                cells.records[cells.order[top + r]] if left else existing.get(line[0].strip())
                for r, line in enumerate(block)
            ]
            self._enter(
                [(t, dict(zip(cells.keys[left:], line, strict=False))) for t, line in zip(targets, block, strict=True)],
                "Paste",
            )

    def _enter(self, rows: list[tuple[Record | None, Cells]], step: str) -> None:
        """All the rows or none."""
        try:
            with self._document.edit(step) as model:
                # Stories are listed from the top down, but added from the bottom up.
                for line, (record, cells) in list(enumerate(rows, 1))[:: -1 if self.kind is Story else 1]:
                    try:
                        self._enter_row(model, record, cells)
                    except InputError as error:
                        raise InputError(
                            f"Row {line}: {error} Nothing was pasted." if len(rows) > 1 else str(error)
                        ) from None
        except InputError as error:
            self.refused.emit(str(error))
        else:
            self.refused.emit("")

    def _enter_row(self, model: Model, record: Record | None, cells: Cells) -> None:
        values, units = {}, self._document.units
        for key, typed in cells.items():
            if key in _PLACES:
                continue
            field, blank = self.kind.fields[key], not typed.strip()
            # A cell that comes back as it was copied must not round the value it stands for.
            same = record is not None and (
                typed == field_text(field, getattr(record, key), units, 12) or (blank and not record.applies(key))
            )
            if not (field.derived or same or (blank and record is None)):
                try:
                    values[key] = field_value(field, typed, units)
                except InputError as error:
                    raise InputError(f"{field.label}: {error}") from None
        if record is None:
            model.add(self.kind(**{"name": model.free_name(self.kind)} | values))
        elif values:
            model.update(record, **values)
