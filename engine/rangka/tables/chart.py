"""What a chart shows, apart from how it is drawn."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from rangka.arrays import Array
from rangka.units import Quantity


@dataclass(frozen=True, eq=False)
class Series:
    label: str
    x: Array
    y: Array
    markers: bool = True
    limit: bool = False  # a line that the others must not cross
    joined: bool = True  # otherwise it is a cloud of points
    verdict: Literal["", "pass", "fail"] = ""  # if it marks what is good or bad, for which it is green or red

    @classmethod
    def of_strokes(cls, label: str, strokes: Iterable[ArrayLike]) -> "Series":
        """Separate lines of (point, 2), with the pen lifted between them."""
        x, y = np.vstack([part for stroke in strokes for part in (stroke, [np.nan, np.nan])][:-1]).T
        return cls(label, x, y, markers=False)


@dataclass(frozen=True, eq=False)
class Chart:
    """Lines on one pair of axes, in base units."""

    title: str
    x_label: str
    x_quantity: Quantity
    y_label: str
    y_quantity: Quantity
    series: tuple[Series, ...]
    levels: tuple[tuple[str, float], ...] = ()  # named ticks up the vertical axis
    equal_axes: bool = False  # a sketch, drawn to scale
    from_zero: bool = True  # otherwise the axes fit the lines, to show small differences
