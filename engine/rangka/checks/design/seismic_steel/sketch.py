"""A link's side view, with its stiffeners."""

from collections.abc import Sequence

import numpy as np

from rangka.codes.sni7860.basis import Steel
from rangka.codes.sni7860.stiffeners import Stiffeners
from rangka.tables import Chart
from rangka.tables.chart import Series
from rangka.units import Quantity


def stiffener_places(length: float, plates: Stiffeners) -> list[float]:
    """The intermediate ones, from one end of the link."""
    if np.isnan(plates.from_ends):
        return list(np.linspace(0, length, int(plates.count) + 2)[1:-1])
    return list(np.linspace(plates.from_ends, length - plates.from_ends, int(plates.count)))


def _strokes(label: str, strokes: Sequence[Sequence[tuple[float, float]]]) -> Series:
    """Given in mm."""
    return Series.of_strokes(label, [np.divide(stroke, 1000) for stroke in strokes])


def link_sketch(name: str, steel: Steel, length: float, plates: Stiffeners) -> Chart:
    depth, low, high, beyond = steel.d, steel.tf, steel.d - steel.tf, 0.4 * steel.d

    def outlines(places: Sequence[float], thickness: float) -> list[list[tuple[float, float]]]:
        corners = ((-1, low), (1, low), (1, high), (-1, high), (-1, low))
        return [[(x + side * thickness / 2, y) for side, y in corners] for x in places]

    def size(thickness: float) -> str:
        return f"{np.ceil(plates.width):.0f} × {np.ceil(thickness):.0f} mm"

    inner, tick = stiffener_places(length, plates), 0.04 * depth
    marks, series = [0.0, *inner, length], []
    series.append(_strokes("Flanges", [[(-beyond, y), (length + beyond, y)] for y in (0, low, high, depth)]))
    series.append(_strokes(f"Ends: pairs of {size(plates.end_thickness)}", outlines([0, length], plates.end_thickness)))
    if inner:
        label = f"{len(inner)} of {size(plates.thickness)}, {'one side' if plates.sides == 1 else 'both sides'}"
        series.append(_strokes(label, outlines(inner, plates.thickness)))
    lines = [[(0.0, -5 * tick), (length, -5 * tick)], *([(x, -6 * tick), (x, -4 * tick)] for x in marks)]
    gaps = [f"{gap:.0f}" for gap in np.diff(marks)]
    chain = f"{len(gaps)} × {gaps[0]}" if len(set(gaps)) == 1 else " + ".join(gaps)
    series.append(_strokes(f"e = {length:.0f} mm = {chain}", lines))
    axes = "Along the link", Quantity.DIMENSION, "Height", Quantity.DIMENSION
    return Chart(f"Stiffeners of link {name}", *axes, tuple(series), equal_axes=True)
