"""What the tables of the model and of results share: sorting, filtering and copying."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QModelIndex, Qt

from rangka.arrays import Array
from rangka_gui.forms.cell_editing import CellTable, Index
from rangka_gui.forms.clipboard import copy_cells, selected_block

_ROOT = QModelIndex()
_ROLE = Qt.ItemDataRole


def _natural(text: str) -> tuple[Any, ...]:
    """Sorts Story2 before Story10."""
    return tuple(
        int(part) if number % 2 else part for number, part in enumerate(re.split(r"([0-9]{1,18})", text.lower()))
    )


class GridModel(QAbstractTableModel):
    """`order` holds the source rows on show, in their order."""

    def __init__(self) -> None:
        super().__init__()
        self.headings: list[str] = []
        self.numeric: list[bool] = []
        self.order: Array = np.zeros(0, int)
        self._count, self._words, self._sorting = 0, list[str](), (-1, False)

    def values(self, column: int) -> Array:
        """A whole column, as numbers or as the text on show."""
        raise NotImplementedError

    def text(self, source: int, column: int, *, exact: bool = False) -> str:
        """As the reader sees it; with `exact`, as it is edited and copied."""
        raise NotImplementedError

    def load(self, headings: Sequence[str], numeric: Sequence[bool], count: int) -> None:
        """The headings are already in the reader's language."""
        same_columns = list(headings) == self.headings
        if len(headings) != len(self.headings):
            self._sorting = -1, False
        self.headings, self.numeric, self._count = list(headings), list(numeric), count
        order = self._arranged()
        if same_columns and 0 < len(order) == len(self.order):  # keep the selection and the scroll position
            self.order = order
            self.dataChanged.emit(self.index(0, 0), self.index(len(order) - 1, len(headings) - 1))
        else:
            self._reorder(order)

    def _reorder(self, order: Array) -> None:
        self.beginResetModel()
        self.order = order
        self.endResetModel()

    def _arranged(self) -> Array:
        keep = np.ones(self._count, bool)
        texts = [
            np.unique(self.values(c).astype(str), return_inverse=True)
            for c, numeric in enumerate(self.numeric)
            if self._words and not numeric
        ]
        for word in self._words:
            # A whole name wins over a part of one, so that 'Story1' leaves out Story10.
            whole = [np.char.lower(names) == word for names, _ in texts]
            hits = (
                whole
                if any(map(np.any, whole))
                else [np.char.find(np.char.lower(names), word) >= 0 for names, _ in texts]
            )
            keep &= np.any([hit[rows] for hit, (_, rows) in zip(hits, texts, strict=True)], axis=0)
        order, (column, descending) = np.flatnonzero(keep), self._sorting
        if column < 0:
            return order
        keys = self.values(column)[order]
        if not self.numeric[column]:
            names, inverse = np.unique(keys.astype(str), return_inverse=True)
            keys = np.argsort(sorted(range(len(names)), key=lambda k: _natural(names[k])))[inverse]
        return order[np.argsort(-keys if descending else keys, kind="stable")]

    def set_filter(self, typed: str) -> None:
        self._words = typed.lower().split()
        self._reorder(self._arranged())

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._sorting = column if column < len(self.headings) else -1, order == Qt.SortOrder.DescendingOrder
        self._reorder(self._arranged())

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.order)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.headings)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _ROLE.DisplayRole) -> Any:
        wanted = role == _ROLE.DisplayRole and orientation == Qt.Orientation.Horizontal and section < len(self.headings)
        return self.headings[section].replace(" (", "\n(") if wanted else None

    def data(self, index: Index, role: int = _ROLE.DisplayRole) -> Any:
        if role in (_ROLE.DisplayRole, _ROLE.EditRole):
            return self.text(self.order[index.row()], index.column(), exact=role == _ROLE.EditRole)
        if role == _ROLE.TextAlignmentRole and self.numeric[index.column()]:
            return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        return None

    def copy(self, rows: Sequence[int], columns: Sequence[int], *, headed: bool = False) -> None:
        heading = [[(self.headings[c], False) for c in columns]] * headed
        copy_cells(
            [*heading, *([(self.text(self.order[r], c, exact=True), self.numeric[c]) for c in columns] for r in rows)]
        )


def grid_view(model: GridModel) -> CellTable:
    view = CellTable()
    view.setModel(model)
    view.setAlternatingRowColors(True)
    header = view.horizontalHeader()
    header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
    header.setSortIndicatorClearable(True)
    header.setResizeContentsPrecision(30)
    header.setMaximumSectionSize(420)
    view.setSortingEnabled(True)
    model.modelReset.connect(view.resizeColumnsToContents)
    view.copy_wanted.connect(lambda: model.copy(*selected_block(view)))
    return view
