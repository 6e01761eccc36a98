"""A table of numbers, with the headings and remarks around it."""

import re
from typing import NamedTuple

from rangka.errors import InputError
from rangka.files.motions.contents import Channel
from rangka.files.motions.lines import Line
from rangka.files.motions.numbers import Grid, is_blank, is_comment, read_grid, split_cells
from rangka.files.motions.statements import NUMBER, plain, stated_count, stated_step

_GAP = r"nan|inf(?:inity)?|#?n/?a|null|none|#[a-z/0]+[!?]"
_FIGURES = re.compile(rf"(?i)(?:[-+\d.,;|\s\"']|(?<=[\d.])[ed]|{_GAP})++")
_STARTS_WITH_VALUE = re.compile(r"[\s\"',;]*[-+]?(?:\d*[.,]\d|0\b)")
_VALUE = re.compile(r"\W*(?:\d*[.,]\d+(?:[eE][-+]?\d+)?|0)")
_NUMBER = re.compile(rf"(?i)[-+]?{NUMBER}")
_UNIT_APART = re.compile(r"\s+(?=[(\[])")


class Table(NamedTuple):
    grid: Grid
    headings: list[str]  # one for each column; empty where there is none
    remarks: list[str]  # the other text

    @property
    def columns(self) -> list[Channel]:
        return [Channel(self.label(index), values) for index, values in enumerate(self.grid.values.T)]

    def label(self, index: int) -> str:
        return re.sub(r"</?\w{1,6}>", "", self.headings[index]) or f"column {index + 1}"

    def index_of(self, column: int) -> int:
        if not 1 <= column <= len(self.headings):
            raise InputError(f"It has no column {column}. Choose a column from 1 to {len(self.headings)}.")
        return column - 1


def read_table(lines: list[Line], decimal: str | None) -> Table:
    lines = [line for line in lines if not is_blank(line)]
    lines = [
        line._replace(text=re.sub(r"(?<=\d)\s+[#!] .*", "", line.text)) if _is_value(line) else line for line in lines
    ]
    lines = _without_notes(lines)
    numeric = [at for at, line in enumerate(lines) if _FIGURES.fullmatch(line.text) and re.search(r"\w", line.text)]
    if not numeric:
        raise InputError(
            "It is in no format Rangka knows, and has no lines of plain numbers. Save it as columns of numbers, "
            "with units only in the headings."
        )
    first, last = numeric[0], numeric[-1] + 1
    # A damaged first or last row must be refused with the rest, not taken for a remark.
    while first and _is_damaged_row(lines[first - 1], lines[numeric[0]]):
        first -= 1
    while last < len(lines) and _is_damaged_row(lines[last], lines[numeric[-1]]):
        last += 1
    grid = read_grid(lines[first:last], decimal)
    above = [line.text.lstrip(" #%!*$/") for line in lines[:first] if re.search(r"\w", line.text)]
    headings = [""] * len(grid.places)
    for at in range(len(above) - 1, max(len(above) - 4, -1), -1):
        if cells := _headings(above[at], grid):
            units_only = all(re.fullmatch(r"[(\[].*|s|ms|sec|hz|g|gal|\w+/\S+|c?m|-?", plain(cell)) for cell in cells)
            if units_only and at and (names := _headings(above[at - 1], grid)):
                cells = [f"{name} ({unit.strip('()[]')})" for name, unit in zip(names, cells, strict=True)]
                above.pop(at := at - 1)
            headings = cells
            above.pop(at)
            break
    return Table(grid, headings, above + [line.text for line in lines[first:] if is_comment(line)])


def _is_value(line: Line) -> bool:
    return bool(_STARTS_WITH_VALUE.match(line.text))


def _is_damaged_row(line: Line, sound: Line) -> bool:
    if is_comment(line) or _states_something(line.text):
        return False
    separator = next((sign for sign in "\t;," if sign in sound.text.strip()), "")
    cells = split_cells(line.text, separator)
    alike = len(cells) == len(split_cells(sound.text, separator)) and not re.search("[:=]", line.text)
    return _is_value(line) or (alike and any(map(_VALUE.fullmatch, cells)))


def _without_notes(lines: list[Line]) -> list[Line]:
    """Empty the cells of columns that hold only words, beside two or more columns of numbers."""
    for separator in "\t;,":
        if not lines or separator not in lines[-1].text:
            continue
        rows = [split_cells(line.text, separator) for line in lines]
        data = {at: row for at, row in enumerate(rows) if sum(bool(_NUMBER.fullmatch(cell)) for cell in row) > 1}
        cells = [(place, cell) for row in data.values() for place, cell in enumerate(row) if cell]
        notes = {place for place, _ in cells} - {place for place, cell in cells if _FIGURES.fullmatch(cell)}
        if notes and len(data) > len(lines) / 2:
            lines = list(lines)
            for at, row in data.items():
                kept = ("" if place in notes else f'"{cell}"' for place, cell in enumerate(row))
                lines[at] = lines[at]._replace(text=separator.join(kept))
        if data:
            break
    return lines


def _states_something(text: str) -> bool:
    return stated_step(text) is not None or stated_count(text) is not None


def _headings(text: str, grid: Grid) -> list[str]:
    if len(text) > 5000 or _states_something(text) or (len(grid.places) == 1 and len(text.split()) > 3):
        return []
    if grid.separator and len(cells := split_cells(text, grid.separator)) > grid.places[-1]:
        # More headings than columns are those of a title.
        named = [cells[place] for place in grid.places]
        if any(named) and not any(cells[grid.width :]) and (all(named[1:]) or len(named) == 1):
            return named
    joined = _UNIT_APART.sub("", text)
    splits = [split_cells(text, sign) for sign in "\t;,"] + [re.split(r"\s{2,}", text.strip()), split_cells(joined, "")]
    for split in splits:
        cells = [cell for cell in split if cell]
        if len(cells) == len(grid.places) and not any(re.fullmatch(NUMBER, cell) for cell in cells):
            return cells
    return []
