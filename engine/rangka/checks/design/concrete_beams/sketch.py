"""A beam's cross-section, drawn to scale."""

import numpy as np

from rangka.sections.bar_layout import bar_layout
from rangka.sections.section import Section
from rangka.tables.chart import Chart, Series
from rangka.units import Quantity

_BOX = np.array([[0, 0], [1, 0], [1, 1], [0, 1], [0, 0]])
_TURN = np.linspace(0, 2 * np.pi, 17)


def section_sketch(title: str, section: Section, texts: tuple[str, str, str]) -> Chart:
    """With the top bars, bottom bars and hoops of `texts`. The origin is a corner, so the axes give the dimensions."""
    top, bottom, hoops = texts
    layout = bar_layout(section.changed(top_bars=top, bottom_bars=bottom, hoops=hoops))
    assert layout.hoops
    size, inset = np.array([section.width, section.depth]), section.cover + layout.hoops.diameter / 2
    circle = np.column_stack([np.cos(_TURN), np.sin(_TURN)]) / 2
    bars = size / 2 + layout.points[:, None] + layout.diameters[:, None, None] * circle
    legs = [
        np.array([[x, inset], [x, size[1] - inset]]) for x in np.linspace(inset, size[0] - inset, layout.hoops.legs)
    ]
    upper = layout.points[:, 1] > 0
    series = (
        Series.of_strokes(f"{1000 * size[0]:g} × {1000 * size[1]:g} mm", [_BOX * size]),
        Series.of_strokes(
            f"{hoops}, cover {1000 * section.cover:g} mm", [inset + _BOX * (size - 2 * inset), *legs[1:-1]]
        ),
        Series.of_strokes(f"Top {top}", list(bars[upper])),
        Series.of_strokes(f"Bottom {bottom}", list(bars[~upper])),
    )
    return Chart(title, "Width", Quantity.DIMENSION, "Height", Quantity.DIMENSION, series, equal_axes=True)
