"""Tables as JSON, CSV and Excel workbooks. Users' text stays text in all of them."""

import csv
import io
import json
import re
from collections.abc import Iterable
from itertools import chain, count
from pathlib import Path
from typing import Any

from rangka.errors import InputError
from rangka.files.atomic import PathLike, write_atomically
from rangka.language import Reader, read_by
from rangka.tables import Table
from rangka.units import BASE, UnitSystem

_LONGEST_TITLE = 31


def inert(cell: Any) -> Any:
    """A leading apostrophe stops a spreadsheet from running a name such as '=SUM(A1)'."""
    return f"'{cell}" if isinstance(cell, str) and cell.startswith(("=", "+", "-", "@", "\t", "\r")) else cell


def as_text(table: Table, table_format: str, units: UnitSystem) -> str:
    """As text, json or csv, with no last line break. Programs read these, so they are alike in every language."""
    with read_by(Reader()):
        if table_format == "text":
            return table.text(units)
        return {"json": to_json, "csv": to_csv}[table_format](table, units).rstrip("\n")


def to_json(table: Table, units: UnitSystem = BASE) -> str:
    return json.dumps(table.rows(units))


def to_csv(table: Table, units: UnitSystem = BASE) -> str:
    """In base units the headings are the bare column names; in any other they carry the unit."""
    stream = io.StringIO()
    writer = csv.writer(stream, lineterminator="\n")
    writer.writerow(map(inert, _headings(table, units)))
    writer.writerows(map(inert, row.values()) for row in table.rows(units))
    return stream.getvalue()


def _headings(table: Table, units: UnitSystem) -> list[str]:
    return [column.name if units is BASE else units.heading(column.name, column.quantity) for column in table.columns]


def write_csv(path: PathLike, table: Table, units: UnitSystem = BASE) -> None:
    """Excel reads accents and unit signs only after a byte-order mark, which plain ASCII does without."""
    text = to_csv(table, units)
    write_atomically(path, text.encode("ascii" if text.isascii() else "utf-8-sig"))


def write_workbook(path: PathLike, tables: Iterable[Table], units: UnitSystem = BASE) -> None:
    """One sheet per table, with the column names in the first row and their units in comments or headings."""
    from rangka.files.workbook.sheets import MOST_ROWS, Sheet, pack

    sheets: list[Sheet] = []
    for table in tables:
        if len(table) > MOST_ROWS:
            raise InputError(
                f"Table '{table.name}' has more rows than a sheet holds. Choose fewer cases, or write CSV."
            )
        rows, title = table.rows(units), _sheet_title(table.name, {sheet.title.casefold() for sheet in sheets})
        columns = [[row[column.name] for row in rows] for column in table.columns]
        notes = [units.unit(column.quantity) if units is BASE else "" for column in table.columns]
        sheets.append(Sheet(title, _headings(table, units), columns, notes=notes))
    write_atomically(path, pack(sheets))


def _sheet_title(name: str, taken: set[str]) -> str:
    """Excel refuses a workbook in which a title is long, repeated, its own 'History', or holds certain signs."""
    plain = re.sub(r"[\\/*?:\[\]\x00-\x1f]", "-", name)
    endings = chain([""], (f" {number}" for number in count(2)))
    titles = ((plain[: _LONGEST_TITLE - len(ending)].strip("'") or "Table") + ending for ending in endings)
    return next(title for title in titles if title.casefold() not in {*taken, "history"})


def export_table(path: PathLike, table: Table, units: UnitSystem = BASE) -> None:
    """Write a table in the format that the file's ending names: .xlsx, .csv or .json."""
    match Path(path).suffix.lower():
        case ".xlsx":
            write_workbook(path, [table], units)
        case ".csv":
            write_csv(path, table, units)
        case ".json":
            write_atomically(path, to_json(table, units).encode())
        case _:
            raise InputError(f"Cannot tell the format of '{path}'. End its name in .xlsx, .csv or .json.")
