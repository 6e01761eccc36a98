"""Converting units without changing a model.

A number may come back from another unit with a different last digit, which changes the model's fingerprint. A hidden
sheet lists those few numbers. It mends round-off only, so it never overrides an edit, and a workbook opens without it.
"""

import math
from contextlib import suppress

from rangka.files.workbook.cells import Page
from rangka.files.workbook.sheets import Sheet
from rangka.units import Quantity, UnitSystem

DIGITS = "Last digits"
Exact = dict[tuple[str, float], float]  # by the quantity's name and the number as read, in base units


def to_base(figure: float, size: float) -> float:
    """Convert, and shed the round-off of converting, so that 350 mm is 0.35 m."""
    if size == 1:
        return figure
    value = figure * size
    short = float(f"{value:.12g}")
    return short if abs(short - value) <= 5e-16 * abs(value) else value


class Figures:
    """Chooses the figures to write, so that different numbers never read back as the same one."""

    def __init__(self, units: UnitSystem) -> None:
        self.units = units
        self._claimed: Exact = {}

    def of(self, value: float, quantity: Quantity) -> float:
        size = self.units.size(quantity)
        if size == 1:
            return value
        figure = value / size
        if abs((short := float(f"{figure:.12g}")) - figure) <= 5e-16 * abs(figure):
            figure = short
        while self._claimed.setdefault((quantity.name, to_base(figure, size)), value) != value:
            figure = math.nextafter(figure, math.inf)
        return figure

    def sheets(self) -> list[Sheet]:
        # As text, which spreadsheet programs do not round.
        rows = [(name, repr(read), repr(value)) for (name, read), value in self._claimed.items() if read != value]
        columns = [list(column) for column in zip(*rows, strict=True)]
        return [Sheet(DIGITS, ("quantity", "as read", "exact"), columns, hidden=True)] if rows else []


def read_exact(page: Page) -> Exact:
    exact: Exact = {}
    for cells in page.rows.values():
        with suppress(KeyError, ValueError):
            read, value = float(str(cells[2].value)), float(str(cells[3].value))
            if math.isclose(read, value, rel_tol=1e-13):
                exact[str(cells[1].value), read] = value
    return exact
