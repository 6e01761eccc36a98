"""Which part of the building a view looks at: a plan, an elevation, or all of it."""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np

from rangka.arrays import Array
from rangka.model.areas import PlanArea, Ramp
from rangka.model.geometry import TOLERANCE
from rangka.model.model import Model


class Place(NamedTuple):
    kind: str  # 'plan', 'elevation' or '3d'
    name: str = ""  # of the level or the grid line

    @property
    def title(self) -> str:
        return {"plan": f"Plan: {self.name}", "elevation": f"Elevation: {self.name}", "3d": "3D"}[self.kind]


def places(model: Model) -> list[Place]:
    """Plans from the top down, then elevations, then 3D."""
    lines = dict.fromkeys([*model.grid_positions("y"), *model.grid_positions("x"), *model.grid_segments()])
    return [
        *(Place("plan", name) for name in reversed(model.levels())),
        *(Place("elevation", name) for name in lines),
        Place("3d"),
    ]


class Sight:
    """A place, worked out against a model's levels and grid."""

    def __init__(self, model: Model, place: Place) -> None:
        self.place, self.kind = place, place.kind
        self.levels = model.levels()
        self.heights = np.array(list(self.levels.values()))
        self.grid = {name: np.array(ends) for name, ends in model.grid_segments().items()}
        self.origin, self.normal, self.along = np.zeros(3), np.array([0.0, 0.0, 1.0]), np.array([1.0, 0.0, 0.0])
        if self.kind == "plan":
            self.origin[2] = self.levels[place.name]
        elif self.kind == "elevation":
            start, end = self.grid[place.name]
            self.origin[:2], self.along[:2] = start, (end - start) / math.dist(start, end)
            self.normal = np.cross(self.along, [0.0, 0.0, 1.0])

    @property
    def flat(self) -> bool:
        return self.kind != "3d"

    @property
    def angles(self) -> tuple[float, float]:
        """The azimuth and altitude that face the plane."""
        return (-90.0, 90.0) if self.kind == "plan" else (math.degrees(math.atan2(self.normal[1], self.normal[0])), 0.0)

    def span(self, level: str) -> tuple[float, float]:
        number = list(self.levels).index(level)
        return self.heights[number - 1] if number else -math.inf, self.heights[number]

    def holds(self, points: Array, levels: list[str] | None = None) -> Array:
        """Which points are in view. A plan can be stretched over other `levels`."""
        if self.kind == "plan":
            heights = [self.levels[level] for level in levels or [self.place.name]]
            return np.asarray((abs(points[..., 2:] - heights) <= TOLERANCE).any(axis=-1))
        return (
            abs((points - self.origin) @ self.normal) <= 2 * TOLERANCE
            if self.flat
            else np.ones(points.shape[:-1], bool)
        )

    def shows(self, ends: Array, levels: list[str] | None = None) -> Array:
        """Which members are in view. A plan shows its floor and what stands under it."""
        if self.kind != "plan":
            return np.asarray(self.holds(ends).all(axis=1) if self.flat else np.ones(len(ends), bool))
        low, high = np.minimum(ends[:, 0, 2], ends[:, 1, 2]), np.maximum(ends[:, 0, 2], ends[:, 1, 2])
        shown = np.zeros(len(ends), bool)
        for bottom, top in map(self.span, levels or [self.place.name]):
            shown |= (high > bottom + TOLERANCE) & ((low < top - TOLERANCE) | (high <= top + TOLERANCE))
        return shown

    def shows_area(self, area: PlanArea | Ramp, levels: list[str] | None = None) -> bool:
        if isinstance(area, Ramp):  # an elevation shows one that has an edge in it
            corners = np.array(area.corners)
            if self.kind == "plan":
                return bool(self.shows(corners[None, np.argsort(corners[:, 2])[[0, -1]]], levels)[0])
            return bool(self.holds(corners).sum() > 1)
        if self.kind != "plan":
            return not self.flat
        return any(
            bottom + TOLERANCE < area.elevation <= top + TOLERANCE
            for bottom, top in map(self.span, levels or [self.place.name])
        )

    @cached_property
    def meetings(self) -> dict[str, dict[str, Array]]:
        """For each grid line, the plan points where others meet it, in order along it."""
        names, lines = list(self.grid), np.reshape(list(self.grid.values()), (-1, 2, 2))
        spans, offsets = lines[:, 1] - lines[:, 0], lines[None, :, 0] - lines[:, None, 0]
        turned = spans[:, ::-1] * [1.0, -1.0]
        cross = spans @ turned.T
        fraction = (offsets * turned).sum(axis=2) / np.where(abs(cross) > 1e-9, cross, np.nan)
        inside = abs(fraction - 0.5) <= 0.5 + TOLERANCE / np.linalg.norm(spans, axis=1)[:, None]
        return {
            name: {
                names[k]: (lines[n, 0] + fraction[n, k] * spans[n]).round(9)
                for k in np.argsort(fraction[n])
                if inside[n, k] and inside[k, n]
            }
            for n, name in enumerate(names)
        }

    @cached_property
    def grid_points(self) -> Array:
        """(point, 2): where the grid lines in view meet."""
        lines = [self.place.name] if self.kind == "elevation" else self.grid
        return np.unique(
            np.reshape([point for line in lines for point in self.meetings[line].values()], (-1, 2)), axis=0
        )

    @cached_property
    def grid_spans(self) -> Array:
        """(span, 2, 2): the grid lines in view, cut where they meet."""
        spans = [np.zeros((0, 2, 2))]
        for line in [self.place.name] if self.kind == "elevation" else self.grid:
            points = np.reshape(list(self.meetings[line].values()), (-1, 2))
            spans.append(np.stack([points[:-1], points[1:]], axis=1))
        joined = np.concatenate(spans)
        return np.asarray(joined[np.linalg.norm(joined[:, 1] - joined[:, 0], axis=1) > 10 * TOLERANCE])

    def at_levels(self, plan: Array, heights: Array) -> Array:
        """Plan segments repeated at each height."""
        return np.concatenate([np.zeros((0, 2, 3)), *(np.insert(plan, 2, height, axis=2) for height in heights)])

    def posts(self, heights: Array) -> Array:
        """(post, 2, 3): uprights at the grid points, from each height to the next."""
        points = np.repeat(self.grid_points[:, None], 2, axis=1)
        uprights = [
            np.concatenate([points, np.broadcast_to(heights[k : k + 2, None], (len(points), 2, 1))], axis=2)
            for k in range(len(heights) - 1)
        ]
        return np.concatenate([np.zeros((0, 2, 3)), *uprights])

    @cached_property
    def cage(self) -> Array:
        """(line, 2, 3): the grid in view, at every level."""
        lines = [self.grid[self.place.name]] if self.kind == "elevation" else list(self.grid.values())
        if self.kind == "plan":
            return self.at_levels(np.reshape(lines, (-1, 2, 2)), self.origin[2:])
        uprights = self.posts(np.unique(self.heights[[0, -1]]))
        return np.concatenate([self.at_levels(np.reshape(lines, (-1, 2, 2)), self.heights), uprights])

    def guides(self, *, cage: bool) -> Array:
        """The grid as drawn and snapped to. In 3D it is the base alone unless `cage`."""
        return self.cage if self.flat or cage else self.cage[: len(self.grid)]
