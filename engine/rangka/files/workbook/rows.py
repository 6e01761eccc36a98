"""One sheet as rows of checked values, wherever its headings are and in whatever order."""

import difflib
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from rangka.errors import InputError
from rangka.files.workbook.cells import Cell, Page, SheetError, letter
from rangka.files.workbook.digits import Exact
from rangka.files.workbook.layout import Layout, plain
from rangka.files.workbook.values import decimal_sign, unit_size, value_of
from rangka.records.fields import REQUIRED
from rangka.units import BASE

_HEADING = re.compile(r"([^(\[]*)[(\[](.*)[)\]]", re.DOTALL)
_TOTAL = re.compile(r"((grand|sub)[ -]?)?(totals?|sum|jumlah|average|Σ)\s*:?", re.IGNORECASE)
_HEADINGS_WITHIN = 100  # filled rows


@dataclass
class Rows:
    page: Page
    layout: Layout
    columns: dict[str, int]  # where each field was found
    values: dict[int, dict[str, Any]]  # by row
    unknown: dict[int, str]  # the headings of the other filled columns

    def place(self, row: int, key: str = "") -> str:
        return self.page.place(row, self.columns.get(key))


def likely_meant(word: str, missing: Iterable[str]) -> str | None:
    """The absent sheet or column of which `word` looks like a misspelling, or a longer form."""
    names = {plain(name): name for name in missing}
    start = plain(re.split(r"[\s,:(\[]", word)[0])
    close = [start] if start in names else difflib.get_close_matches(plain(word), names, 1, 0.8)
    return names[close[0]] if close else None


def read_rows(page: Page, layout: Layout, exact: Exact) -> Rows:
    rows = Rows(page, layout, {}, {}, {})
    if not page.rows:
        return rows
    top = _heading_row(page, layout)
    sizes = _read_headings(rows, top)
    _check_surroundings(rows, top)
    body = {number: cells for number, cells in page.rows.items() if number > top}
    numeric = {at for key, at in rows.columns.items() if layout.columns[key].kind in ("number", "integer")}
    decimal = decimal_sign(cell for cells in body.values() for at, cell in cells.items() if at in numeric)
    known = set(rows.columns.values())
    for at in sorted({at for cells in body.values() for at in cells} - known):
        rows.unknown[at] = str(page.rows[top].get(at, Cell("")).value)
    missing = [key for key in layout.columns if key not in rows.columns]
    for at, heading in rows.unknown.items():
        if meant := likely_meant(_split(heading)[0], missing):
            wanted = BASE.heading(meant, layout.columns[meant].quantity)
            raise SheetError(
                page.place(top, at), f"'{heading}' is not a heading. Write '{wanted}', or name the column differently."
            )
    seen: dict[tuple[str, type, Cell], Any] = {}  # most columns hold few different values
    for number, cells in body.items():
        if known.isdisjoint(cells) or (len(known) > 1 and _repeats(cells, page.rows[top], known)):
            continue
        values = rows.values[number] = {}
        for key, field in layout.columns.items():
            cell = cells.get(rows.columns.get(key, 0))
            if cell is not None:
                if (memo := (key, type(cell.value), cell)) not in seen:
                    try:
                        seen[memo] = value_of(cell, field, sizes[key], decimal, exact)
                    except InputError as error:
                        raise SheetError(rows.place(number, key), str(error)) from None
                values[key] = seen[memo]
            elif key in rows.columns and field.kind in ("text", "choices") and key != "name":
                values[key] = None if field.default is None else field.clean("")
            # A factor left out of a list is more likely lost than meant as 1.
            elif field.default is REQUIRED or (layout.listed and key in rows.columns and field.default is not None):
                raise SheetError(rows.place(number, key), f"'{key}' is empty. Fill it in, or delete the row.")
        _check_not_remark(rows, number, known & cells.keys())
    return rows


def _split(heading: str) -> tuple[str, str]:
    """The name and the unit."""
    match = _HEADING.fullmatch(unicodedata.normalize("NFKC", heading))
    return (match[1].strip(), match[2].strip()) if match else (heading, "")


def _keys(cells: dict[int, Cell], layout: Layout) -> dict[int, str]:
    """The fields that a row's cells name."""
    names, found = {plain(key): key for key in layout.columns}, {}
    for at, cell in cells.items():
        name, unit = _split(cell.value) if isinstance(cell.value, str) else ("", "")
        if (key := names.get(plain(name))) and (not unit or layout.columns[key].kind in ("number", "integer")):
            found[at] = key
    return found


def _heading_row(page: Page, layout: Layout) -> int:
    numbers = list(page.rows)[:_HEADINGS_WITHIN]
    top = max(numbers, key=lambda number: len(set(_keys(page.rows[number], layout).values())))
    if not _keys(page.rows[top], layout):
        headings = ", ".join(BASE.heading(key, field.quantity) for key, field in list(layout.columns.items())[:4])
        raise SheetError(page.place(top), f"there are no headings. Put a row such as '{headings}' above the values.")
    return top


def _read_headings(rows: Rows, top: int) -> dict[str, float]:
    """Find the columns, and return the size of each one's unit."""
    page, fields, sizes = rows.page, rows.layout.columns, {}
    for at, key in _keys(page.rows[top], rows.layout).items():
        place, unit = page.place(top, at), _split(page.rows[top][at].value)[1]
        if key in rows.columns:
            raise SheetError(place, f"'{key}' also heads column {letter(rows.columns[key])}. Keep one of the two.")
        if not unit and BASE.unit(fields[key].quantity):
            example = BASE.heading(key, fields[key].quantity)
            raise SheetError(place, f"'{key}' has no unit. Give it in brackets, such as '{example}'.")
        try:
            rows.columns[key], sizes[key] = at, unit_size(unit, fields[key])
        except InputError as error:
            raise SheetError(place, str(error)) from None
    for key, field in fields.items():
        if field.default is REQUIRED and key not in rows.columns:
            raise SheetError(page.place(top), f"there is no column '{BASE.heading(key, field.quantity)}'. Add it.")
    return sizes


def _check_surroundings(rows: Rows, top: int) -> None:
    """A title above the headings is fine. Values there, as after a careless sort, and merged cells are not."""
    page, known = rows.page, set(rows.columns.values())
    needed = {at for key, at in rows.columns.items() if rows.layout.columns[key].default is REQUIRED}
    for number, cells in page.rows.items():
        filled = known & cells.keys()
        numbers = any(isinstance(cells[at].value, (int, float)) for at in filled)
        if number < top and len(filled) > 1 and needed <= filled and (numbers or 2 * len(filled) > len(known)):
            raise SheetError(
                page.place(number), f"it has values above the headings in row {top}. Move it below them, or delete it."
            )
    for left, first, right, last in page.merged:
        if last >= top and any(left <= at <= right for at in known):
            raise SheetError(page.place(first, left), "it is merged with others. Unmerge them, and fill in each.")


def _repeats(cells: dict[int, Cell], headings: dict[int, Cell], known: set[int]) -> bool:
    """Whether a row is the headings again, as when one table is pasted below another."""
    return all(at in cells and cells[at].value == headings[at].value for at in known)


def _check_not_remark(rows: Rows, number: int, filled: set[int]) -> None:
    """Where only the name is required, a remark or a total under the table would pass for a record."""
    if rows.layout.listed or "name" not in rows.columns:
        return
    others = {at: rows.layout.columns[key] for key, at in rows.columns.items() if key != "name"}
    kinds = {field.kind for at, field in others.items() if at in filled}
    if kinds and kinds <= {"number", "integer"} and _TOTAL.fullmatch(rows.values[number]["name"]):
        raise SheetError(
            rows.place(number, "name"),
            f"the row looks like a total. Delete it, or rename it if it is a {rows.layout.kind.noun}.",
        )
    if not kinds and any(field.default not in (None, "", ()) for field in others.values()):
        raise SheetError(
            rows.place(number, "name"),
            f"the row has a name and nothing else. If it is a {rows.layout.kind.noun}, fill in another cell; "
            "if not, delete it.",
        )
