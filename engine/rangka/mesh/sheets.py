"""The floors, walls and ramps that get elements, each as a region in its own plane."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from rangka.arrays import Array, expand_ranges
from rangka.mechanics.axes import plane_axes, polygon_normal
from rangka.model.areas import Floor, Opening, Ramp, Wall, WallOpening
from rangka.model.geometry import TOLERANCE
from rangka.model.structure import Structure

_REMEMBERED_POINTS = 300
_BOXES_AT_ONCE = 256


@dataclass(frozen=True, eq=False)
class Sheet:
    number: int  # among the floors, the walls and then the ramps
    record: Floor | Wall | Ramp
    origin: Array
    axes: Array  # of its mesh: a floor's follow its edges, whichever way it spans
    region: BaseGeometry  # along the first two axes, less the openings
    outline: Array

    @cached_property
    def slack(self) -> float:
        """How far off the plane a point in it may be, which is more if it is warped."""
        return 1.5 * TOLERANCE + float(abs(self.local(self.outline)[:, 2]).max())

    @cached_property
    def reach(self) -> BaseGeometry:
        reach = self.region.buffer(1.5 * TOLERANCE, join_style="mitre")
        shapely.prepare(reach)
        return reach

    @cached_property
    def plan_bounds(self) -> tuple[Array, Array]:
        corners = self.placed(shapely.get_coordinates(self.region))[:, :2]
        return corners.min(axis=0) - 20 * TOLERANCE, corners.max(axis=0) + 20 * TOLERANCE

    @cached_property
    def height_bounds(self) -> tuple[float, float]:
        (bottom, top), reach = self.record.heights, self.slack + TOLERANCE / 2
        return bottom - reach, top + reach

    def local(self, points: Array) -> Array:
        return np.asarray((points - self.origin) @ self.axes.T)

    def placed(self, local: Array) -> Array:
        return np.asarray(self.origin + local @ self.axes[:2])

    def in_plane(self, points: Array) -> Array:
        return np.asarray(abs((points - self.origin) @ self.axes[2]) <= self.slack)

    def covers(self, points: Array) -> Array:
        ask = _covers if len(points) <= _REMEMBERED_POINTS else _covers.__wrapped__
        return ask(self, points.astype(float, copy=False).tobytes())

    def lines(self, geometry: BaseGeometry) -> Array:
        """(line, 2, 3): the straight pieces of a geometry in this plane."""
        return self.placed(_pieces(geometry))

    def clipped(self, start: Array, end: Array) -> Array:
        """The pieces of a line in this plane that lie in the region."""
        return self.placed(_clipped(self._region_bytes, self.local(np.array([start, end]))[:, :2].round(9).tobytes()))

    @cached_property
    def _region_bytes(self) -> bytes:
        return self.region.wkb


@lru_cache(maxsize=8192)
def _covers(sheet: Sheet, points: bytes) -> Array:
    """Meshing asks again and again, and the next run asks much the same."""
    local = sheet.local(np.frombuffer(points).reshape(-1, 3))
    covered = abs(local[:, 2]) <= sheet.slack
    covered[covered] = shapely.contains_xy(sheet.reach, *local[covered, :2].T)
    covered.flags.writeable = False
    return np.asarray(covered)


def _pieces(geometry: BaseGeometry) -> Array:
    parts = [shapely.get_coordinates(part) for part in shapely.get_parts(geometry)]
    pieces = np.concatenate([np.zeros((0, 2, 2)), *(np.stack([part[:-1], part[1:]], axis=1) for part in parts)])
    return np.asarray(pieces[np.linalg.norm(pieces[:, 1] - pieces[:, 0], axis=1) > TOLERANCE])


@lru_cache(maxsize=4096)
def _clipped(region: bytes, ends: bytes) -> Array:
    """Typical stories ask the same many times."""
    shape = shapely.from_wkb(region)
    within = np.frombuffer(ends).reshape(2, 2).clip(*np.reshape(shape.bounds, (2, 2)))
    return _pieces(shapely.LineString(within).intersection(shape))


def area_axes(area: Floor | Wall | Ramp) -> Array:
    if isinstance(area, Ramp):
        return area.axes
    if isinstance(area, Wall):
        along = np.array([area.x2 - area.x1, area.y2 - area.y1, 0.0]) / area.length
        return np.array([along, [0.0, 0.0, 1.0], [along[1], -along[0], 0.0]])
    return _turned(math.radians(area.angle))


def main_axes(spans: Array) -> Array:
    """Axes turned about Z to the direction that most of the length of some lines runs along or across."""
    length, angle = np.hypot(spans[:, 0], spans[:, 1]), np.arctan2(spans[:, 1], spans[:, 0])
    angle = (angle + np.pi / 4) % (np.pi / 2) - np.pi / 4
    _, group = np.unique(angle.round(3), return_inverse=True)
    commonest = group == np.bincount(group, length).round(6).argmax()
    return _turned(round(float(angle[(length * commonest).argmax()]), 12))


def _turned(angle: float) -> Array:
    cos, sin = np.round([math.cos(angle), math.sin(angle)], 15)
    return np.array([[cos, sin, 0.0], [-sin, cos, 0.0], [0.0, 0.0, 1.0]])


def build_sheets(model: Structure, numbers: list[int]) -> list[Sheet]:
    areas: list[Floor | Wall | Ramp] = [*model.floors.values(), *model.walls.values(), *model.ramps.values()]
    openings = {
        kind: [np.array(hole.outline(), float) for hole in model.all(kind).values()] for kind in (Opening, WallOpening)
    }
    spans = {kind: np.reshape([hole[[0, -1], 2] for hole in holes], (-1, 2)) for kind, holes in openings.items()}
    levels, sheets = tuple(model.levels().values()), []
    for number in numbers:
        area = areas[number]
        kind, (low, high) = WallOpening if isinstance(area, Wall) else Opening, area.heights
        near = np.flatnonzero((spans[kind][:, 0] <= high + TOLERANCE) & (spans[kind][:, 1] >= low - TOLERANCE))
        sheets.append(_sheet(number, area, levels, tuple(openings[kind][k].tobytes() for k in near)))
    return [sheet for sheet in sheets if not sheet.region.is_empty]


@lru_cache(maxsize=4096)
def _sheet(number: int, area: Floor | Wall | Ramp, levels: tuple[float, ...], openings: tuple[bytes, ...]) -> Sheet:
    """Remembered, as most areas are the same from one run to the next."""
    outline = np.array(area.outline())
    axes = area_axes(area) if isinstance(area, Wall) else main_axes(outline - np.roll(outline, 1, axis=0))
    for level in levels:  # as for joints: a rigid floor must be flat
        outline[abs(outline[:, 2] - level) <= TOLERANCE, 2] = level
    if isinstance(area, Ramp):
        return _ramp_sheet(number, area, outline)
    origin = outline[0] if isinstance(area, Wall) else np.array([0.0, 0.0, outline[0, 2]])
    outlines = (outline, *(np.frombuffer(opening).reshape(-1, 3) for opening in openings))
    rings = [((ring - origin) @ axes.T).round(9) for ring in outlines]
    whole, *holes = (shapely.Polygon(ring[:, :2]) for ring in rings if abs(ring[:, 2]).max() <= 2 * TOLERANCE)
    region: BaseGeometry = whole
    if holes := [hole for hole in holes if hole.intersects(whole)]:
        # An opening that misses an edge by less than the tolerance would leave a sliver.
        region = whole.difference(shapely.union_all(holes))
        solid = region.buffer(-TOLERANCE, join_style="mitre").buffer(TOLERANCE, join_style="mitre")
        region = shapely.snap(solid, region, TOLERANCE / 100).simplify(1e-9)
    return Sheet(number, area, origin, axes, region, outline)


def _ramp_sheet(number: int, ramp: Ramp, outline: Array) -> Sheet:
    origin, axes = outline.mean(axis=0), plane_axes(polygon_normal(outline))
    axes = main_axes((outline - np.roll(outline, 1, axis=0)) @ axes.T) @ axes
    return Sheet(number, ramp, origin, axes, shapely.Polygon(((outline - origin) @ axes.T)[:, :2].round(9)), outline)


def covered_by(sheets: list[Sheet], points: Array) -> list[Array]:
    """For each sheet, the points that lie in it."""
    order = np.argsort(points[:, 2], kind="stable")
    heights, found = points[order, 2], [order[:0]] * len(sheets)
    by_height: dict[tuple[float, float], list[int]] = {}
    for number, sheet in enumerate(sheets):
        by_height.setdefault(sheet.height_bounds, []).append(number)
    for span, numbers in by_height.items():
        if len(layer := order[slice(*heights.searchsorted(span))]):
            boxes = np.array([sheets[number].plan_bounds for number in numbers])
            for number, inside in zip(numbers, _in_boxes(points[layer, :2], boxes), strict=True):
                if len(inside):
                    near = layer[inside]
                    found[number] = near[sheets[number].covers(points[near])]
    return found


def _in_boxes(plan: Array, boxes: Array) -> Iterator[Array]:
    """For each of the (box, low or high, 2), which points are in it, in rising order."""
    along = np.argsort(plan[:, 0], kind="stable")
    for first in range(0, len(boxes), _BOXES_AT_ONCE):
        low, high = boxes[first : first + _BOXES_AT_ONCE].swapaxes(0, 1)
        starts, stops = plan[along, 0].searchsorted([low[:, 0], high[:, 0]])
        box, place = expand_ranges(starts, stops - starts)
        y = plan[point := along[place], 1]
        kept = (y >= low[box, 1]) & (y <= high[box, 1])
        box, point = np.divmod(np.sort(box[kept] * len(plan) + point[kept]), len(plan))
        yield from (point[start:stop] for start, stop in pairwise(box.searchsorted(np.arange(len(low) + 1)).tolist()))
