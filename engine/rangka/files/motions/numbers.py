"""Lines of numbers as an array, whatever separates them and marks their decimals."""

import csv
import math
import re
from typing import NamedTuple

import numpy as np

from rangka.arrays import Array
from rangka.errors import InputError
from rangka.files.e2k.text import to_number
from rangka.files.motions.contents import UnsettledError
from rangka.files.motions.lines import Line

_FORTRAN = re.compile(r"(?<=[\d.,])[dD](?=[-+]?\d)")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2},\d{3}")
_GROUPED_WITH_DECIMALS = re.compile(r"[-+]?[1-9]\d{0,2}([., ])\d{3}(?:\1\d{3})*(?!\1)[.,]\d+")
_EXPONENT = re.compile(r"[eEdD][-+]\d\d")
_MOST_CELLS = 10_000_000


class Grid(NamedTuple):
    values: Array  # by row and column; NaN only where a cell is empty
    lines: list[int]
    separator: str  # empty for spaces
    places: list[int]  # of the columns among a line's cells, as wholly empty columns are dropped
    width: int  # with those


def is_blank(line: Line) -> bool:
    return not line.text.strip(" \t\f,;|\"'")


def is_comment(line: Line) -> bool:
    """A spreadsheet's error, such as #N/A, is not one."""
    return line.text.lstrip(' \t"').startswith(("#", "%", "!", "//", "*", "$")) and not re.match(
        r"[\s\"]*#(N/A|[A-Z/0]+[!?]|#+\s*$)", line.text
    )


def split_cells(text: str, separator: str) -> list[str]:
    if not separator:
        return text.replace('"', " ").split()
    cells = text.split(separator)
    if '"' in text and len(text) < csv.field_size_limit():
        cells = next(csv.reader([text], delimiter=separator, skipinitialspace=True))
    return [cell.strip().strip("'\"").strip() for cell in cells]


def parse(text: str, line: int) -> float:
    return to_number(_FORTRAN.sub("e", text), line, "each value")


def read_grid(lines: list[Line], decimal: str | None) -> Grid:
    lines = [line for line in lines if not is_blank(line) and not is_comment(line)]
    if not lines:
        raise InputError("It has no numbers. Choose another file, or download it again.")
    separator = _separator(lines, decimal)
    rows = [split_cells(line.text, separator) for line in lines]
    if not separator:
        rows = [[part for cell in row for part in _run_together(cell)] for row in rows]
    rows = [[_ungrouped(cell) for cell in row] for row in rows]
    width = max(map(len, rows))
    if width * len(rows) > _MOST_CELLS:
        raise InputError(f"Its table has over {_MOST_CELLS:,} cells. Save the part you need as a smaller file.")
    _check_marks(rows, lines, decimal)
    _check_last(rows, lines[-1])
    values = np.full((len(rows), width), math.nan)
    for index, (row, line) in enumerate(zip(rows, lines, strict=True)):
        values[index, : len(row)] = [parse(cell, line.number) if cell else math.nan for cell in row]
    filled = ~np.isnan(values).all(axis=0)
    if not filled.any():
        raise InputError("It has no numbers. Choose another file, or download it again.")
    places = np.flatnonzero(filled).tolist()
    return Grid(values[:, filled], [line.number for line in lines], separator, places, width)


def unwrapped(grid: Grid) -> Array:
    """Row after row. Only the last may be short."""
    values = grid.values.ravel()
    return filled_part(values, grid, grid.values.shape[1], may_end_early=True)


def filled_part(values: Array, grid: Grid, per_line: int = 1, *, may_end_early: bool = False) -> Array:
    empty = np.isnan(values)
    if not empty.any():
        return values
    first = int(empty.argmax())
    if not (may_end_early and empty[first:].all()):
        raise InputError(
            f"Line {grid.lines[first // per_line]}: a value is missing, as other lines have more. Mend the lines so "
            "that all have as many, or download the file again."
        )
    return values[:first]


def check_count(found: int, stated: int) -> None:
    if found != stated:
        raise InputError(
            f"Its header announces {stated:,} values, but {found:,} follow. It is cut short or has been edited: "
            "download it again, or correct the header."
        )


def _separator(lines: list[Line], decimal: str | None) -> str:
    text = "\n".join(line.text.strip() for line in lines)
    if sign := next((sign for sign in ";|" if sign in text), ""):
        return sign
    # A comma between digits may be a decimal mark; any other separates.
    if re.search(r"[\s\"'],|,[\s\"']*$|,[-+\s\"']", text) and not re.search(r"\d[ \t]+-?,\d", text):
        return ","
    if "\t" in text and not re.search(r"\d +[-+.\d]", text):
        return "\t"
    if "," not in text or re.search(r"\d[ \t]+[-+.,\d]", text) or decimal == ",":
        return ""
    if decimal == "." or "." in text or re.search(r",.*,", text):
        return ","
    if re.search(r"(?m),0\d|^-0,|\d[eEdD]|^[^,\n]+$", text):
        return ""
    raise UnsettledError(
        "decimal",
        f"Line {lines[0].number}: '{lines[0].text.strip():.40}' could be one number or two. "
        "Give --decimal , for one or --decimal . for two.",
    )


def _run_together(cell: str) -> list[str]:
    """Fortran leaves no space before a value that fills its field."""
    if cell.count(".") < 2 and cell.count(",") < 2:
        return [cell]
    places = len(cell) - len(cell.rstrip("0123456789"))
    if len(signed := re.split(r"(?<=[\d.])(?=[-+])", cell)) > 1:
        if all("." in part or "," in part for part in signed):
            return [piece for part in signed for piece in _run_together(part)]
    elif len(cell) < 1000:
        for pattern in (r"[-+]?\d*\.\d+[eEdD][-+]\d\d", rf"[-+]?\d*\.\d{{{places}}}"):
            parts: list[str] = re.findall(pattern, cell)
            # A full field starts with a digit, which tells it from the thousands in 1.234.567.
            if "".join(parts) == cell and ("E" in cell.upper() or all(part[0].isdigit() for part in parts[1:])):
                return parts
    return [cell]


def _ungrouped(cell: str) -> str:
    """Thousands are plain to see only beside a decimal mark, as in 1.234,5."""
    return cell.replace(match[1], "") if (match := _GROUPED_WITH_DECIMALS.fullmatch(cell)) else cell


def _check_marks(rows: list[list[str]], lines: list[Line], decimal: str | None) -> None:
    cells = [(cell, line.number) for row, line in zip(rows, lines, strict=True) for cell in row]
    commas = [(cell, number) for cell, number in cells if "," in cell]
    points = [(cell, number) for cell, number in cells if "." in cell]
    wrong = {",": points, ".": commas}[decimal] if decimal else min(commas, points, key=len)
    if wrong:
        cell, line = wrong[0]
        fault = (
            f"Line {line}: the mark in '{cell:.40}' is not the decimal mark that was chosen."
            if decimal
            else f"Line {line}: the mark in '{cell:.40}' is not the decimal mark of the other values."
        )
        raise InputError(f"{fault} Save the numbers with one decimal mark and no thousands separator.")
    if commas and not decimal and all(_GROUPED.fullmatch(cell) for cell, _ in commas):
        raise UnsettledError(
            "decimal",
            f"Line {commas[0][1]}: the comma in '{commas[0][0]}' could mark decimals or thousands. "
            "Give --decimal , or save the numbers without a thousands separator.",
        )


def _check_last(rows: list[list[str]], line: Line) -> None:
    """A file cut inside its last value keeps its count, but the value loses its exponent."""
    last, place = rows[-1][-1], len(rows[-1]) - 1
    above = [row[place] for row in rows[-21:-1] if row[place:]]
    if len(above) < 3:
        above = [cell for row in rows[-3:] for cell in row][:-1]
    # Spreadsheets give only small values an exponent, and write those with few or uneven digits.
    uniform = len(above) > 2 and len({len(cell.lstrip("+-")) for cell in above}) == 1 and len(above[0]) > 9
    if uniform and all(map(_EXPONENT.search, above)) and not _EXPONENT.search(last) and last.strip("+-.,0"):
        raise InputError(f"Line {line.number}: '{last:.40}' is cut short. Download the file again.")
