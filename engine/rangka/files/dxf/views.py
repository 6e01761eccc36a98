"""A plan or an elevation as flat lines and texts, in metres."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from rangka.arrays import Array
from rangka.mechanics.axes import local_axes
from rangka.model.areas import Floor, Opening, Ramp, Upright, Wall, WallOpening
from rangka.model.geometry import TOLERANCE
from rangka.model.links import Link
from rangka.model.model import Model
from rangka.model.uprights import overlapping, plan_ends
from rangka.sections.outlines import insertion_shift, outline
from rangka.sections.section import Section, ShellSection

# Sized to be read at 1:100.
_NAME, _LABEL, _TITLE = 0.2, 0.35, 0.6
BUBBLE = 0.45  # its radius
_OVERRUN = 1.5  # of a grid line, past the building


class Text(NamedTuple):
    layer: str
    text: str
    point: Array  # its middle
    height: float
    angle: float = 0.0


@dataclass
class View:
    shapes: list[tuple[str, Array]] = field(default_factory=list)  # layer and points; more than two make a ring
    texts: list[Text] = field(default_factory=list)
    bubbles: list[Array] = field(default_factory=list)

    def bounds(self) -> Array:
        points = [np.zeros((0, 2)), *(shape for _, shape in self.shapes), *(bubble[None] for bubble in self.bubbles)]
        every = np.concatenate(points)
        return np.array([every.min(axis=0), every.max(axis=0)]) if len(every) else np.zeros((2, 2))

    def name_along(self, ends: Array, name: str, gap: float = 0.0) -> None:
        """Beside a line, reading from the bottom or the right. A negative `gap` puts it underneath."""
        run = ends[1] - ends[0]
        angle = 90 - (90 - round(math.degrees(math.atan2(run[1], run[0])), 3)) % 180
        side = np.array([-math.sin(math.radians(angle)), math.cos(math.radians(angle))])
        height = min(_NAME, max(_NAME / 3, math.hypot(*run) / len(name)))  # smaller on a short member
        place = ends.mean(axis=0) + side * (gap + math.copysign(height, gap))
        self.texts.append(Text("SECTION-NAME", name, place, height, angle))

    def grid_line(self, name: str, tail: Array, tip: Array) -> None:
        along = (tip - tail) / math.dist(tail, tip)
        centre = tip + along * (_OVERRUN + BUBBLE)
        while any(math.dist(centre, other) < 2 * BUBBLE for other in self.bubbles):
            centre = centre + along * 2.2 * BUBBLE
        self.shapes.append(("GRID", np.array([tail - along * _OVERRUN / 2, centre - along * BUBBLE])))
        self.bubbles.append(centre)
        self.texts.append(Text("GRID-LABEL", name, self.bubbles[-1], min(_LABEL, 1.7 * BUBBLE / len(name))))

    def titled(self, title: str) -> "View":
        low, high = self.bounds()
        self.texts.append(Text("TITLE", title, np.array([(low[0] + high[0]) / 2, low[1] - 2 * _TITLE]), _TITLE))
        return self


class Views:
    """A plan has its floor and what stands under it; an elevation, what lies in its plane."""

    def __init__(self, model: Model) -> None:
        self._model, self._frames = model, list(model.frames.values())
        self._ends = model.joint_points()[model.frame_joints()] if self._frames else np.zeros((0, 2, 3))
        self._others = [("RAMP", np.array(ramp.corners)) for ramp in model.all(Ramp).values()] + [
            ("LINK", np.array([model.joints[end].point for end in (link.i, link.j)]))
            for link in model.all(Link).values()
        ]
        self._grid = {name: np.array(ends) for name, ends in model.grid_segments().items()}

    def plan(self, level: str) -> View:
        model, view, levels = self._model, View(), self._model.levels()
        top = levels[level]
        bottom = max((height for height in levels.values() if height < top), default=-math.inf)

        def under(low: Array | float, high: Array | float) -> Array:
            return np.asarray((high > bottom + TOLERANCE) & ((low < top - TOLERANCE) | (high <= top + TOLERANCE)))

        low, high = np.sort(self._ends[..., 2], axis=1).T
        base = bottom == -math.inf  # nothing stands under it, so it shows what stands on it
        for number in np.flatnonzero(under(low, high) | (base & (low <= top + TOLERANCE))):
            frame, ends = self._frames[number], self._ends[number, :, :2]
            if math.dist(*ends) > 10 * TOLERANCE:
                view.shapes.append((frame.kind.upper(), ends))
                view.name_along(ends, frame.section, -0.01 if frame.kind == "brace" else 0.0)
            else:
                self._column(view, int(number))
        walls = [wall for wall in model.walls.values() if under(*wall.heights) or (base and wall.bottom <= top)]
        for wall, openings in zip(walls, overlapping(walls, model.all(WallOpening).values()), strict=True):
            half = model.get(ShellSection, wall.section).thickness / 2
            view.shapes += [("WALL", _strip(wall, half)), *(("OPENING", _strip(one, half)) for one in openings)]
            view.name_along(plan_ends([wall])[0], wall.section, -half)
        for area in (*model.floors.values(), *model.all(Opening).values()):
            if under(*area.heights):
                view.shapes.append(("FLOOR" if isinstance(area, Floor) else "OPENING", np.array(area.corners)))
                if isinstance(area, Floor) and area.section:
                    view.texts.append(Text("SECTION-NAME", area.section, _inside(area.corners), _NAME))
        view.shapes += [
            (layer, points[:, :2])
            for layer, points in self._others
            if under(points[:, 2].min(), points[:, 2].max()) and np.ptp(points[:, :2], axis=0).max() > TOLERANCE
        ]
        reach = view.bounds() if view.shapes else None
        for name, ends in self._grid.items():
            ends, axis = ends.copy(), int(ends[0, 0] == ends[1, 0])
            if reach is not None and ends[0, 1 - axis] == ends[1, 1 - axis]:  # so that its bubble clears the building
                ends[:, axis] = min(*ends[:, axis], reach[0, axis]), max(*ends[:, axis], reach[1, axis])
            view.grid_line(name, *(ends if axis else ends[::-1]))
        return view.titled(f"Plan {level} ({top:+.3f} m)")

    def _column(self, view: View, number: int) -> None:
        frame, ends = self._frames[number], self._ends[number]
        section = self._model.get(Section, frame.section)
        axes = local_axes(ends[1:] - ends[:1], np.radians([frame.angle]))[0, 1:, :2]
        centre = ends[1, :2] + frame.shifts[1][:2] + np.array(insertion_shift(section, frame.insertion)) @ axes
        rings = [centre + ring[:, ::-1] @ axes for ring in outline(section, arc_steps=0)]
        view.shapes += [("COLUMN", ring) for ring in rings]
        corner = np.concatenate(rings)
        place = np.array([corner[:, 0].max() + _NAME * (0.5 + 0.4 * len(section.name)), corner[:, 1].min() - _NAME])
        view.texts.append(Text("SECTION-NAME", section.name, place, _NAME))

    def elevation(self, line: str) -> View:
        model, view, levels = self._model, View(), self._model.levels()
        start, end = self._grid[line]
        along = (end - start) / math.dist(start, end)
        across = np.array([-along[1], along[0]])

        def off(points: Array) -> Array:
            return np.asarray((points[..., :2] - start) @ across)

        def flat(points: Array) -> Array:
            return np.stack([points[..., :2] @ along, points[..., 2]], axis=-1)

        for number in np.flatnonzero((abs(off(self._ends)) <= 2 * TOLERANCE).all(axis=1)):
            view.shapes.append((self._frames[number].kind.upper(), ends := flat(self._ends[number])))
            # The names of crossing braces would meet in the middle.
            latter = np.array([ends[0] + 0.4 * (ends[1] - ends[0]), ends[1]])
            view.name_along(latter if self._frames[number].kind == "brace" else ends, self._frames[number].section)
        for upright in (*model.walls.values(), *model.all(WallOpening).values()):
            if (abs(off(corners := np.array(upright.outline()))) <= 2 * TOLERANCE).all():
                view.shapes.append(("WALL" if isinstance(upright, Wall) else "OPENING", ring := flat(corners)))
                if isinstance(upright, Wall):
                    view.name_along(ring[2:], upright.section, -_NAME)
        for layer, points in self._others:
            touching = points[abs(off(points)) <= 2 * TOLERANCE]  # a ramp may have just one edge in the plane
            view.shapes += [(layer, flat(touching))] * (len(touching) > 1)
        for floor in model.floors.values():
            view.shapes += [("FLOOR", cut) for cut in self._cuts(floor, start, along)]
        low, high = min(levels.values()), max(levels.values())
        for name, ends in self._grid.items():
            first, last = off(ends)
            if abs(last - first) > 2 * TOLERANCE and min(first, last) <= TOLERANCE and max(first, last) >= -TOLERANCE:
                at = (ends[0] + (ends[1] - ends[0]) * first / (first - last)) @ along
                view.grid_line(name, np.array([at, low]), np.array([at, max(high, low + 1)]))
        reach = [start @ along, end @ along, *(view.bounds()[:, 0] if view.shapes else ())]
        left, right = min(reach) - 2 * _OVERRUN - 2, max(reach) + _OVERRUN / 2
        for name, height in levels.items():
            view.shapes.append(("LEVEL", np.array([[left, height], [right, height]])))
            view.texts.append(Text("LEVEL", f"{name} {height:+.3f}", np.array([left + 2, height + 0.25]), 0.25))
        return view.titled(f"Elevation {line}")

    def _cuts(self, floor: Floor, start: Array, along: Array) -> list[Array]:
        """Where a grid line's plane passes through a floor, and not through its openings."""
        import shapely

        corners = np.array(floor.corners)
        offs, stations = (corners - start) @ [-along[1], along[0]], (corners - start) @ along
        if offs.min() > 0 or offs.max() < 0:
            return []
        line = shapely.LineString(start + np.outer([stations.min() - 1, stations.max() + 1], along))
        cut = line.intersection(shapely.Polygon(corners))
        for opening in self._model.all(Opening).values():
            if abs(opening.elevation - floor.elevation) <= TOLERANCE:
                cut = cut.difference(shapely.Polygon(opening.corners))
        spans = (shapely.get_coordinates(part) @ along for part in shapely.get_parts(cut) if part.length > TOLERANCE)
        return [np.array([[span.min(), floor.elevation], [span.max(), floor.elevation]]) for span in spans]


def _strip(upright: Upright, half: float) -> Array:
    start, end = plan_ends([upright])[0]
    side = (end - start)[::-1] * [-half, half] / upright.length
    return np.array([start - side, end - side, end + side, start + side])


def _inside(corners: Iterable[tuple[float, float]]) -> Array:
    """A little off the middle, where a beam often runs."""
    import shapely

    middle = (polygon := shapely.Polygon(list(corners))).representative_point()
    beside = np.array([middle.x + 1.2, middle.y - 0.9])
    return beside if polygon.contains(shapely.Point(beside)) else np.array([middle.x, middle.y])
