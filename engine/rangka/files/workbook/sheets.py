"""Sheets of plain values as the bytes of an .xlsx file.

openpyxl makes the workbook, its styles and its headings. The rows below are added here as XML, because openpyxl
drops a number's 17th digit, and takes ten times as long over the millions of cells of a tall building's results.
"""

import io
import math
import re
import zipfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from html import escape
from typing import Any

from rangka.errors import InputError

MOST_ROWS = 1_048_575  # below the headings
_LONGEST_TEXT = 32_767
_BATCH = 5_000


@dataclass(frozen=True)
class Sheet:
    title: str
    headings: Sequence[str]
    columns: Sequence[Any]  # lists or arrays of one length; None, NaN and '' leave a cell empty
    texts: Sequence[bool] = ()  # the columns in which Excel must keep what is typed, such as 1-2 or 007
    widths: Sequence[int] = ()
    hidden: bool = False
    notes: Sequence[str] = ()  # shown on pointing at the headings

    def __len__(self) -> int:
        return len(self.columns[0])


def pack(sheets: Sequence[Sheet]) -> memoryview:
    from openpyxl import Workbook
    from openpyxl.comments import Comment
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    book, text_style = Workbook(), 0
    book.remove(book.worksheets[0])
    for sheet in sheets:
        if len(sheet) > MOST_ROWS:
            raise InputError(f"'{sheet.title}' has more rows than a sheet holds. Save the model as a project instead.")
        page = book.create_sheet(sheet.title)
        page.freeze_panes = "A2"
        page.sheet_state = "hidden" if sheet.hidden else "visible"
        for index, heading in enumerate(sheet.headings):
            cell, column = page.cell(1, index + 1, heading), page.column_dimensions[get_column_letter(index + 1)]
            cell.data_type = "s"  # a heading may be a user's name for something, such as =A1
            if sheet.notes and sheet.notes[index]:
                cell.comment = Comment(sheet.notes[index], "Rangka")
            cell.font = Font(name="Calibri", size=11, bold=True)
            column.width = sheet.widths[index] if sheet.widths else max(13, len(heading) + 3)
            if sheet.texts and sheet.texts[index]:
                column.number_format = "@"
                text_style = column.style_id
    frame, image = io.BytesIO(), io.BytesIO()
    _save_in_memory(book, frame)
    bodies = {page.path.lstrip("/"): sheet for page, sheet in zip(book.worksheets, sheets, strict=True)}
    with zipfile.ZipFile(frame) as source, zipfile.ZipFile(image, "w", zipfile.ZIP_DEFLATED, compresslevel=2) as target:
        for name in source.namelist():
            if name not in bodies:
                target.writestr(name, source.read(name))
                continue
            sheet = bodies[name]
            letters = [get_column_letter(index + 1) for index in range(len(sheet.headings))]
            start, end = source.read(name).decode().split("</sheetData>")
            # Without its true size, a reader has to go through a whole sheet just to open the workbook.
            start = re.sub('<dimension ref="[^"]*"', f'<dimension ref="A1:{letters[-1]}{len(sheet) + 1}"', start)
            with target.open(name, "w") as part:
                part.write(start.encode())
                for rows in _rows(sheet, letters, text_style):
                    part.write(rows.encode())
                part.write(f"</sheetData>{end}".encode())
    return image.getbuffer()


def _save_in_memory(book: Any, stream: io.BytesIO) -> None:
    """openpyxl would pass each sheet through a temporary file, which a full disk cuts short."""
    from openpyxl.drawing.spreadsheet_drawing import SpreadsheetDrawing
    from openpyxl.worksheet._writer import WorksheetWriter
    from openpyxl.writer.excel import ExcelWriter

    def write_worksheet(page: Any) -> None:
        page._drawing = SpreadsheetDrawing()
        sheet_writer: Any = WorksheetWriter(page, io.BytesIO())
        sheet_writer.write()
        page._rels = sheet_writer._rels
        archive.writestr(page.path.lstrip("/"), sheet_writer.read())
        writer.manifest.append(page)

    archive = zipfile.ZipFile(stream, "w")
    writer: Any = ExcelWriter(book, archive)
    writer.write_worksheet = write_worksheet
    writer.save()


def _rows(sheet: Sheet, letters: list[str], text_style: int) -> Iterator[str]:
    for first in range(0, len(sheet), _BATCH):
        numbers = [str(index + 2) for index in range(first, min(first + _BATCH, len(sheet)))]
        cells = [[f'<row r="{number}">' for number in numbers]]
        for index, (letter, column) in enumerate(zip(letters, sheet.columns, strict=True)):
            values = column[first : first + _BATCH]
            style = f' s="{text_style}"' if sheet.texts and sheet.texts[index] else ""
            cells.append(_cells(sheet, letter, numbers, values if isinstance(values, list) else values.tolist(), style))
        yield "".join(["".join(row) + "</row>" for row in zip(*cells, strict=True)])


def _cells(sheet: Sheet, letter: str, numbers: list[str], values: list[Any], style: str) -> list[str]:
    cells, texts = [], {}
    for number, value in zip(numbers, values, strict=True):
        if value is None or value == "":
            cells.append("")
        elif isinstance(value, str):  # marked as text, so never run as a formula
            if value not in texts:
                texts[value] = _text(value, f"Sheet '{sheet.title}', cell {letter}{number}")
            cells.append(f'<c r="{letter}{number}"{style} t="inlineStr"><is>{texts[value]}</is></c>')
        elif isinstance(value, bool):
            cells.append(f'<c r="{letter}{number}" t="b"><v>{value:d}</v></c>')
        else:
            cells.append(f'<c r="{letter}{number}"><v>{value!r}</v></c>' if math.isfinite(value) else "")
    return cells


def _text(value: str, place: str) -> str:
    if len(value) > _LONGEST_TEXT:
        raise InputError(f"{place} would hold more than Excel's {_LONGEST_TEXT:,} characters. Shorten that text.")
    # Excel reads _x0041_ as the letter A.
    content = re.sub("_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", escape(value, quote=False))
    return f'<t xml:space="preserve">{content}</t>' if "\n" in value or value != value.strip() else f"<t>{content}</t>"
