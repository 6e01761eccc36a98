"""The filled cells of an .xlsx file's sheets. The only place that opens one."""

import io
import re
import warnings
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from rangka.errors import FileError
from rangka.files.atomic import PathLike
from rangka.files.bounded import check_size, read_bounded, unpacked_sizes
from rangka.files.workbook.sheets import MOST_ROWS
from rangka.limits import IMPORT_BYTES, SHEET_BYTES, WORKBOOK_BYTES

_OLE = b"\xd0\xcf\x11\xe0"  # starts an .xls file, and an .xlsx with a password
_MERGED = re.compile(rb"<(?:\w+:)?mergeCell\s[^>]*?ref=[\"']([A-Z]+\d+:[A-Z]+\d+)")
_FORMULA = re.compile(rb"<(?:\w+:)?f[\s>/]")


class Cell(NamedTuple):
    value: Any
    format: str = "General"
    fault: str = ""  # why it has no usable value, and the remedy


@dataclass
class Page:
    """Rows and columns count from 1, as in Excel."""

    title: str
    rows: dict[int, dict[int, Cell]] = field(default_factory=dict)
    merged: list[tuple[int, int, int, int]] = field(default_factory=list)  # first column and row, then last

    def place(self, row: int, column: int | None = None) -> str:
        return f"sheet '{self.title}', " + (f"row {row}" if column is None else f"cell {letter(column)}{row}")


class SheetError(Exception):
    """Takes a place in the workbook and what is wrong there. `read_workbook` adds the file's name."""

    def __str__(self) -> str:
        return ": ".join(self.args)


def letter(column: int) -> str:
    rest, last = divmod(column - 1, 26)
    return (letter(rest) if rest else "") + chr(ord("A") + last)


def read_pages(path: PathLike, wanted: Callable[[str], bool]) -> list[Page]:
    """Every sheet, with the cells of those whose titles are `wanted`."""
    content = read_bounded(path, IMPORT_BYTES)
    if content.startswith(_OLE):
        raise FileError(f"'{path}' is an old .xls workbook, or has a password. Save it as .xlsx, without a password.")
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")  # about styles and features that hold no values
            return list(_pages(path, content, wanted))
    except FileError:
        raise
    except Exception as error:  # openpyxl has no error of its own for damage, and raises nearly any
        raise FileError(
            f"'{path}' is not an Excel workbook, or is damaged. Open it in Excel and save it as .xlsx, or use a backup."
        ) from error


def _pages(path: PathLike, content: bytes, wanted: Callable[[str], bool]) -> Iterator[Page]:
    from openpyxl import load_workbook
    from openpyxl.utils import range_boundaries

    sizes = unpacked_sizes(content)
    check_size(path, sum(sizes.values()), WORKBOOK_BYTES)
    # Sheets are read only if they are wanted, and all else at once.
    check_size(path, taken := sum(size for name, size in sizes.items() if "worksheets/" not in name), SHEET_BYTES)
    book: Any = load_workbook(io.BytesIO(content), read_only=True, data_only=True, keep_links=False)
    formulas = None
    for sheet in book.worksheets:
        page = Page(sheet.title)
        if wanted(sheet.title):
            check_size(path, taken := taken + sizes[sheet._worksheet_path], SHEET_BYTES)
            # Reading sheet by sheet skips the results, but openpyxl then tells nothing of merged cells.
            with sheet._get_source() as source:
                markup = source.read()
            bounds: list[Any] = [range_boundaries(area.decode()) for area in _MERGED.findall(markup)]
            page.merged = bounds
            empty = _fill(page, sheet)
            if empty and _FORMULA.search(markup):
                formulas = formulas or load_workbook(io.BytesIO(content), read_only=True, keep_links=False)
                for cell in _cells(formulas[sheet.title]):
                    if cell.data_type == "f" and (cell.row, cell.column) in empty:
                        fault = "its formula has no saved value. Open the workbook in Excel and save it again."
                        page.rows.setdefault(cell.row, {})[cell.column] = Cell(None, fault=fault)
            page.rows = dict(sorted(page.rows.items()))
        yield page


def _cells(sheet: Any) -> Iterator[Any]:
    from openpyxl.cell.read_only import EMPTY_CELL

    sheet.reset_dimensions()  # some programs state too small a size, which would hide rows
    for count, row in enumerate(sheet.iter_rows()):
        if count > MOST_ROWS:
            raise ValueError("more rows than a sheet holds")
        yield from (cell for cell in row if cell is not EMPTY_CELL)


def _fill(page: Page, sheet: Any) -> set[tuple[int, int]]:
    """Returns the cells without a value, which may be formulas that were never calculated."""
    empty = set()
    for cell in _cells(sheet):
        value = cell.value
        if value is None:
            if cell.data_type != "str":  # a formula that gave ""
                empty.add((cell.row, cell.column))
            continue
        if isinstance(value, str):
            value = value.replace("_x000D_\n", "\n").replace("_x005F_", "_").strip().strip("\ufeff\u200b")
        if value != "":
            fault = f"it holds the error {value}. Mend its formula, or type the value." if cell.data_type == "e" else ""
            page.rows.setdefault(cell.row, {})[cell.column] = Cell(value, cell.number_format, fault)
    return empty
