"""Blocks of cells on the clipboard, as spreadsheets write them."""

import csv
import io
from collections.abc import Iterable

from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QTableView

from rangka.files.spreadsheets import inert


def _is_number(text: str) -> bool:
    try:
        return abs(float(text.replace(",", "."))) < float("inf")
    except ValueError:
        return False


def copy_cells(rows: Iterable[Iterable[tuple[str, bool]]]) -> None:
    """Each cell is its text, as the reader sees it, and whether it is a number."""
    stream = io.StringIO()
    cells = ([text if numeric and _is_number(text) else inert(text) for text, numeric in row] for row in rows)
    csv.writer(stream, delimiter="\t", lineterminator="\n").writerows(cells)
    QGuiApplication.clipboard().setText(stream.getvalue())


def pasted_cells() -> list[list[str]]:
    """The rows, less any apostrophe that kept a name from being a formula. A blank row among them keeps its place."""
    rows = list(
        csv.reader(io.StringIO(QGuiApplication.clipboard().text().replace("\0", ""), newline=""), delimiter="\t")
    )
    while rows and not any(map(str.strip, rows[-1])):
        rows.pop()
    return [[cell[1:] if inert(cell[1:]) == cell != cell[1:] else cell for cell in row or [""]] for row in rows]


def selected_block(table: QTableView) -> tuple[list[int], list[int]]:
    """The rows and columns that the selection touches."""
    selection = table.selectionModel().selection()
    ranges = [selection.at(number) for number in range(selection.count())]
    rows = {row for part in ranges for row in range(part.top(), part.bottom() + 1)}
    return sorted(rows), sorted({column for part in ranges for column in range(part.left(), part.right() + 1)})
