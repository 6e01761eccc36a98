"""A read-only table of typed columns."""

import math
import textwrap
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from rangka.arrays import Array
from rangka.errors import InputError
from rangka.language import local_number, tr, tr_reference, tr_value
from rangka.units import BASE, Quantity, UnitSystem

_REFERENCES = ("clause", "standard")
_HEADING_LINE = 11  # letters


@dataclass(frozen=True)
class Column:
    name: str
    quantity: Quantity = Quantity.NONE
    symbol: str = field(default="", compare=False)

    @property
    def label(self) -> str:
        """For people, where `name` is for programs."""
        return self.symbol or self.name.replace("_", " ").capitalize()


class Table:
    """Named columns of equal length, in base units. A missing number is NaN in a column and None in a row."""

    def __init__(self, name: str, title: str, columns: dict[Column, Array | Sequence[Any]]) -> None:
        self.name, self.title = name, title
        self.columns = tuple(columns)
        # Whole numbers with a unit are stored as floats, so that they are converted like the rest.
        self._values = {
            column.name: np.array(values, None if column.quantity is Quantity.NONE else float)
            for column, values in columns.items()
        }
        if len({len(values) for values in self._values.values()}) != 1:
            raise ValueError(f"Table '{name}' needs columns of one length.")
        for values in self._values.values():
            values.flags.writeable = False

    def __len__(self) -> int:
        return len(self._values[self.columns[0].name])

    def __getitem__(self, column: str) -> Array:
        if column not in self._values:
            raise InputError(f"Table '{self.name}' has no column '{column}'. It has: {', '.join(self._values)}.")
        return self._values[column]

    def __iter__(self) -> Iterator[dict[str, Any]]:
        return iter(self.rows())

    def where(self, **equal: Any) -> "Table":
        """The rows whose columns have the given values."""
        keep = np.ones(len(self), bool)
        for column, value in equal.items():
            keep &= self[column] == value
        return self.take(keep)

    def take(self, rows: Array) -> "Table":
        return Table(self.name, self.title, {column: self[column.name][rows] for column in self.columns})

    def shown(self, column: Column, units: UnitSystem) -> Array:
        """A column converted to `units`."""
        values = self[column.name]
        return values / units.size(column.quantity) + 0.0 if values.dtype.kind == "f" else values

    def rows(self, units: UnitSystem = BASE) -> list[dict[str, Any]]:
        """The rows as plain Python values."""
        cells = (
            [
                None if isinstance(cell, float) and not math.isfinite(cell) else cell
                for cell in self.shown(column, units).tolist()
            ]
            for column in self.columns
        )
        return [dict(zip(self._values, row, strict=True)) for row in zip(*cells, strict=True)]

    def decimals(self, column: Column, units: UnitSystem) -> int:
        """Decimal places that show a column to about five figures, and round-off as zero."""
        if column.quantity is Quantity.RATIO:
            return 4
        # Lengths, forces and the like share a scale, so a column of pure round-off does not set its own.
        alike = [c for c in self.columns if c.quantity is column.quantity is not Quantity.NONE] or [column]
        own, common = self._largest(column, units), max(self._largest(other, units) for other in alike)
        largest = own if own > 1e-7 * common and own > 1e-10 else common if common > 1e-10 else 1.0
        return min(12, max(0, 4 - math.floor(math.log10(largest))))

    def _largest(self, column: Column, units: UnitSystem) -> float:
        values = self.shown(column, units)
        return float(np.abs(values[np.isfinite(values)]).max(initial=0.0))

    def texts(self, column: Column, units: UnitSystem = BASE) -> list[str]:
        """A column as it is printed."""
        values = self.shown(column, units)
        if values.dtype.kind in "bO":  # a yes or no that may be None, for unknown
            return ["unknown" if value is None else "yes" if value else "no" for value in values]
        if values.dtype.kind != "f":
            return [str(value).replace("\n", " ") for value in values]
        decimals = self.decimals(column, units)
        return [fixed_point(value, decimals) for value in values.tolist()]

    def local_texts(self, column: Column, units: UnitSystem = BASE) -> list[str]:
        """The same, in the reader's language and number format."""
        numeric = self[column.name].dtype.kind in "fi"
        local = local_number if numeric else tr_reference if column.name in _REFERENCES else tr_value
        return list(map(local, self.texts(column, units)))

    def text(self, units: UnitSystem = BASE, *, labelled: bool = False) -> str:
        """The table in aligned columns, with a line of units. If `labelled`, the headings are those for people."""
        headings = [
            textwrap.wrap(tr(column.label), _HEADING_LINE, break_long_words=False) if labelled else [column.name]
            for column in self.columns
        ]
        columns, lines = [], max(map(len, headings))
        for column, heading in zip(self.columns, headings, strict=True):
            blanks = [""] * (lines - len(heading))
            cells = [*blanks, *heading, units.unit(column.quantity), *self.local_texts(column, units)]
            width = max(map(len, cells))
            numeric = self[column.name].dtype.kind in "fi"
            columns.append([cell.rjust(width) if numeric else cell.ljust(width) for cell in cells])
        return "\n".join(line for row in zip(*columns, strict=True) if (line := "  ".join(row).rstrip()))

    def __str__(self) -> str:
        return self.text()

    def __repr__(self) -> str:
        return f"<Table '{self.name}': {len(self)} rows of {', '.join(self._values)}>"


def fixed_point(value: float, decimals: int) -> str:
    return "" if math.isnan(value) else f"{value:z.{decimals}f}"
