"""The editor of a field that is itself a small table, such as a combination's terms."""

from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QStandardItem, QStandardItemModel
from PySide6.QtWidgets import QHeaderView, QTableView

from rangka.errors import InputError
from rangka.records import Field
from rangka.records.fields import REQUIRED
from rangka_gui.forms.cell_editing import CellTable, FieldDelegate, Index
from rangka_gui.forms.clipboard import copy_cells, pasted_cells, selected_block
from rangka_gui.forms.editors import Editor
from rangka_gui.forms.many import MIXED
from rangka_gui.forms.typed import cell_words, field_text, field_value, option_meant
from rangka_gui.texts import shown
from rangka_gui.widgets import row


class _Cells(QStandardItemModel):
    """A choice is held as its key, and only shown in words."""

    def __init__(self, parent: Editor, columns: list[Field]) -> None:
        super().__init__(parent)
        self._columns = columns

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        held = super().data(index, role)
        return cell_words(self._columns[index.column()], held) if held and role == Qt.ItemDataRole.DisplayRole else held


class RowsEditor(Editor):
    """There is always an empty last row to type in. Delete removes rows; a block can be pasted from a spreadsheet."""

    _filling = False

    def build(self) -> None:
        self._columns = [column for _, column in self.field.columns]
        self.cells, self.table = _Cells(self, self._columns), CellTable()
        self.table.setModel(self.cells)
        self.table.setItemDelegate(FieldDelegate(self, self.document, self._columns.__getitem__))
        self._triggers = self.table.editTriggers() | QTableView.EditTrigger.SelectedClicked
        self.lock(False)
        self.table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.table.setMinimumHeight(150)
        self.table.clicked.connect(
            lambda index: self.table.edit(index) if self._columns[index.column()].targets and not self._locked else None
        )
        self.table.copy_wanted.connect(self._copy)
        self.table.paste_wanted.connect(self._paste)
        self.table.delete_wanted.connect(self._delete)
        self.cells.itemChanged.connect(lambda: None if self._filling else self._change(self._texts()))
        self.setLayout(row(self.table))

    def lock(self, locked: bool) -> None:
        """It stays enabled, to be scrolled and copied."""
        self._locked = locked
        self.table.setEditTriggers(QTableView.EditTrigger.NoEditTriggers if locked else self._triggers)

    def _texts(self) -> list[list[str]]:
        return [[self.cells.item(r, c).text() for c in range(len(self._columns))] for r in range(self.cells.rowCount())]

    def _fill(self, texts: list[list[str]]) -> None:
        """In place, as a cell's editor may still be open."""
        self._filling, units = True, self.document.units
        texts = [cells for cells in texts if any(cells)]
        for cells in texts:
            for number, column in enumerate(self._columns):
                if not cells[number] and column.default is not REQUIRED:
                    cells[number] = field_text(column, column.default, units)
                cells[number] = option_meant(column, cells[number])
        self.cells.setHorizontalHeaderLabels(
            [units.heading(shown(column.label), column.quantity) for column in self._columns]
        )
        self.cells.setRowCount(len(texts) + 1)
        for r, cells in enumerate([*texts, [""] * len(self._columns)]):
            for c, text in enumerate(cells):
                if item := self.cells.item(r, c):
                    item.setText(text)
                else:
                    self.cells.setItem(r, c, QStandardItem(text))
        self._filling = False

    def _change(self, texts: list[list[str]]) -> None:
        if not self._locked:
            self._fill(texts)
            self.edited.emit()

    def _copy(self) -> None:
        texts, (rows, columns) = self._texts(), selected_block(self.table)
        copy_cells([(texts[r][c], self._columns[c].kind == "number") for c in columns] for r in rows)

    def _paste(self) -> None:
        texts, (rows, columns) = self._texts(), selected_block(self.table)
        top, left = min(rows, default=0), min(columns, default=0)
        block = pasted_cells()
        texts += [[""] * len(self._columns) for _ in block]
        for r, cells in enumerate(block, top):
            texts[r][left : left + len(cells)] = cells
        if any(len(cells) > len(self._columns) for cells in texts):
            self.refused.emit(
                f"{self.field.label}: the clipboard has more columns than fit. Copy only those of this table."
            )
        else:
            self._change(texts)

    def _delete(self) -> None:
        doomed = set(selected_block(self.table)[0])
        self._change([cells for number, cells in enumerate(self._texts()) if number not in doomed])

    def set(self, value: Any) -> None:
        table = [] if value is MIXED or value is None else self.field.as_rows(value)
        self._fill(
            [
                [
                    field_text(column, cell, self.document.units, 10)
                    for column, cell in zip(self._columns, cells, strict=True)
                ]
                for cells in table
            ]
        )

    def get(self) -> Any:
        table = []
        for number, cells in enumerate(self._texts()[:-1], 1):
            try:
                table.append(
                    tuple(
                        field_value(column, text, self.document.units)
                        for column, text in zip(self._columns, cells, strict=True)
                    )
                )
            except InputError as error:
                raise InputError(f"row {number}: {error}") from None
        return self.field.from_rows(table)
