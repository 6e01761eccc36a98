"""Where the bars of a concrete section lie."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from rangka.arrays import Array
from rangka.sections.bar_notation import Hoops, parse_bars, parse_hoops
from rangka.sections.section import REINFORCED, Section

CLEAR_GAP = 0.025  # m, between bars and between layers: SNI 2847:2019 25.2


class BarLayout(NamedTuple):
    points: Array  # (bar, 2): along local 3 and 2 from the centre, as in an outline
    diameters: Array
    hoops: Hoops | None

    @property
    def areas(self) -> Array:
        return np.asarray(np.pi / 4 * self.diameters**2)


def bars_in_zone(section: Section, middle: bool) -> tuple[str, str, str]:
    """The top bars, bottom bars and hoops, as written. Where the `middle` gives none, it has those of the ends."""
    top, bottom, hoops = section.top_bars, section.bottom_bars, section.hoops
    if middle:
        top = section.middle_top_bars.strip() or top
        bottom = section.middle_bottom_bars.strip() or bottom
        hoops = section.middle_hoops.strip() or hoops
    return (top, bottom, hoops) if section.applies("top_bars") else ("", "", hoops)


@lru_cache(maxsize=1024)
def bar_layout(section: Section, middle: bool = False) -> BarLayout:
    """At the ends of a member, or in its `middle`. Raises InputError if there are no bars, or they do not fit."""
    if section.shape not in REINFORCED:
        raise section.refuse(
            "only a rectangle or a circle can have bars. Change its shape, or use a hinge of your own."
        )
    top_bars, bottom_bars, hoop_bars = bars_in_zone(section, middle)
    hoops = parse_hoops(hoop_bars)
    inset = section.cover + (hoops.diameter if hoops else 0.0)
    if around := parse_bars(section.column_bars):
        points = (_ring if section.shape == "circle" else _perimeter)(section, np.array(around), inset)
        layout = BarLayout(points, np.array(around), hoops)
    else:
        top, bottom = parse_bars(top_bars), parse_bars(bottom_bars)
        if not (top and bottom):
            raise section.refuse(
                "its bars are not given. Give it column bars, as 12D22, or top and bottom bars, as 5D22."
            )
        points = np.concatenate([_layers(section, top, inset), _layers(section, bottom, inset) * [1, -1]])
        layout = BarLayout(points, np.array(top + bottom), hoops)
    _check_fit(section, layout, inset)
    layout.points.flags.writeable = layout.diameters.flags.writeable = False
    return layout


def _check_fit(section: Section, layout: BarLayout, inset: float) -> None:
    points, radii = layout.points, layout.diameters / 2
    gaps = np.linalg.norm(points[:, None] - points, axis=2) - radii[:, None] - radii
    np.fill_diagonal(gaps, 0.0)
    narrowest = section.depth if section.shape == "circle" else min(section.depth, section.width)
    if gaps.min() < -1e-9 or narrowest < 2 * (inset + radii.max()):
        raise section.refuse("its bars do not fit. Use fewer or smaller bars, less cover, or a larger section.")


def _ring(section: Section, diameters: Array, inset: float) -> Array:
    count = len(diameters)
    if count < 4:
        raise section.refuse("a round column needs at least 4 bars. Add some.")
    turns = 2 * np.pi * np.arange(count) / count
    # Each size takes every so many places, so that mixed sizes stay evenly spread.
    places = np.concatenate([np.arange(n) / n for n in np.unique(-diameters, return_counts=True)[1]])
    turns = turns[np.argsort(np.argsort(places, kind="stable"))]
    return np.asarray(
        (section.depth / 2 - inset - diameters[:, None] / 2) * np.column_stack([np.sin(turns), np.cos(turns)])
    )


def bars_on_faces(section: Section) -> tuple[int, int]:
    """Of a rectangular column, with the corners: the bars along its width, and along its depth."""
    count = len(parse_bars(section.column_bars))
    if count < 4 or count % 2:
        raise section.refuse(f"{count} bars cannot go evenly round a rectangle. Give an even number, at least 4.")
    spaces = count // 2
    width, depth = (max(size - 2 * section.cover, 1e-6) for size in (section.width, section.depth))
    across = min(range(1, spaces), key=lambda gaps: max(width / gaps, depth / (spaces - gaps))) + 1
    if (across := section.bars_along_width or across) > spaces:
        raise section.refuse(f"{count} bars allow at most {spaces} along the width. Lower that count.")
    return across, spaces + 2 - across


def _perimeter(section: Section, diameters: Array, inset: float) -> Array:
    across, down = bars_on_faces(section)
    half = [(x, 1.0) for x in np.linspace(-1, 1, across)] + [(1.0, y) for y in np.linspace(-1, 1, down)[1:-1]]
    # The largest bars take the corners, and each bar faces its like.
    half.sort(key=lambda place: -round(abs(place[0] * place[1]), 9))
    places = np.array([(sense * x, sense * y) for x, y in half for sense in (1, -1)])
    return np.asarray(places * (np.array([section.width, section.depth]) / 2 - inset - diameters[:, None] / 2))


def _layers(section: Section, diameters: tuple[float, ...], inset: float) -> Array:
    """Under the top face, filling each layer before the next."""
    room, level = section.width - 2 * inset, section.depth / 2 - inset
    points: list[tuple[float, float]] = []
    while diameters:
        gap = max(CLEAR_GAP, diameters[0])
        count = max(int((np.cumsum(np.add(diameters, gap)) - gap <= room + 1e-9).sum()), 1)
        layer, diameters = diameters[:count], diameters[count:]
        places = np.linspace(-1, 1, count) * (room - layer[0]) / 2 if count > 1 else np.zeros(1)
        points += [(x, level - size / 2) for x, size in zip(sorted(places, key=lambda x: -abs(x)), layer, strict=True)]
        level -= layer[0] + CLEAR_GAP
        if points[-1][1] <= 0:
            raise section.refuse("its bars do not fit in half its depth. Use fewer bars, or a larger section.")
    return np.array(points)
