"""A text file or a sheet as numbered lines."""

import re
import unicodedata
from typing import NamedTuple

from rangka.errors import InputError, list_names
from rangka.files.atomic import PathLike
from rangka.files.bounded import check_size, read_bounded, unpacked_sizes
from rangka.files.decoding import decoded
from rangka.files.motions.contents import UnsettledError
from rangka.files.workbook.cells import Page, read_pages
from rangka.limits import MOTION_BYTES

_MOST_COLUMNS = 200  # of a sheet
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_PLAIN = str.maketrans("−–“”", '--""', "\ufeff\u200b\u200e\u200f\x1a")


class Line(NamedTuple):
    number: int
    text: str


def read_lines(path: PathLike, sheet: str | None) -> list[Line]:
    """A sheet's cells are separated by tabs."""
    content = read_bounded(path, MOTION_BYTES)
    check_size(path, sum(unpacked_sizes(content).values()), MOTION_BYTES)
    if content.startswith(_WORKBOOKS):
        return _sheet_lines(_chosen_page(path, sheet))
    if sheet is not None:
        raise InputError("It is not a workbook, so it has no sheet to choose.")
    text = decoded(content)[0].rstrip("\0\x1a")
    if "\0" in text:
        raise InputError("It is not text or an .xlsx workbook. Unpack it, or export it as text.")
    return [Line(number, row) for number, row in enumerate(re.split(r"\r*\n|\r", _plain(text)), 1)]


def _plain(text: str) -> str:
    """Without superscripts, wide digits and special spaces or signs."""
    return unicodedata.normalize("NFKC", text).translate(_PLAIN)


def _chosen_page(path: PathLike, sheet: str | None) -> Page:
    def has_numbers(page: Page) -> bool:
        cells = (cell for row in page.rows.values() for cell in row.values())
        return sum(bool(re.fullmatch(r"[-+.,\dEe]+", str(cell.value))) for cell in cells) > 1

    pages = [page for page in read_pages(path, lambda _: True) if has_numbers(page)]
    titles = tuple(page.title for page in pages)
    if not pages:
        raise InputError("None of its sheets holds a table of numbers. Choose another file.")
    if sheet is None and len(pages) == 1:
        return pages[0]
    if sheet is None or sheet not in titles:
        raise UnsettledError("sheet", f"Give --sheet, as one of: {list_names(titles)}.", sheets=titles)
    return pages[titles.index(sheet)]


def _sheet_lines(page: Page) -> list[Line]:
    columns = sorted({column for cells in page.rows.values() for column in cells})
    if len(columns) > _MOST_COLUMNS:
        raise InputError(f"Sheet '{page.title}' has over {_MOST_COLUMNS} columns. Put each series down one column.")
    lines = []
    for row, cells in page.rows.items():
        for column, cell in cells.items():
            if cell.fault:
                raise InputError(f"In {page.place(row, column)}, {cell.fault}")
        texts = (" ".join(str(cells[column].value).split()) if column in cells else "" for column in columns)
        lines.append(Line(row, _plain("\t".join(texts))))
    return lines
