"""Where the columns, walls and bracing that resist the earthquake stand in each story."""

import math
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from rangka.arrays import Array
from rangka.codes.sni1726.systems import StructuralSystem
from rangka.mesh.mesh import Mesh
from rangka.model.geometry import TOLERANCE, Frame
from rangka.model.model import Model
from rangka.model.uprights import plan_ends
from rangka.records import Record
from rangka.sections.section import Section

SKEW = 2.0  # degrees; a drawing's inaccuracy is less
IN_LINE = 0.15  # m; walls of different thickness with one face flush are no further apart
_LINK = 2.0  # m; braces that leave this gap between them are one bay, with a link


class Offset(NamedTuple):
    """An element that has nothing of its kind straight below it."""

    record: Record
    sideways: float  # out of its plane, to the nearest below, in m; 0 if one stands in its plane
    lengthways: float  # in its plane, over its length; infinite if nothing below takes over from it


class Uprights:
    """Stories are numbered by the level on top of them. Outriggers are left out: they end in the floors."""

    def __init__(self, model: Model, mesh: Mesh, systems: tuple[StructuralSystem, ...], floors: Array) -> None:
        self._below = dict(zip(floors.tolist(), [max(int(floors[0]) - 1, 0), *floors[:-1].tolist()], strict=True))
        self._model, self._mesh, self._systems, topology = model, mesh, systems, mesh.topology
        self._frames = list(model.frames.values())
        self._ends, kinds = mesh.points[topology.member_nodes], topology.member_kinds
        main = np.array([frame.role not in ("secondary", "chord", "web") for frame in self._frames], bool)
        bending = np.array([not _is_pinned(frame) for frame in self._frames], bool)
        framed = any(system.action not in ("walls", "braces") for system in systems)
        self._columns = (kinds == "column") & main & bending & framed
        column_nodes = topology.element_nodes[kinds[topology.element_member] == "column"]
        on_columns = np.isin(topology.member_nodes, column_nodes).all(axis=1)
        self._beams = (kinds == "beam") & main & bending & framed & on_columns
        runs = np.linalg.norm(np.diff(self._ends[..., :2], axis=1)[:, 0], axis=1)
        rises = np.ptp(self._ends[..., 2], axis=1)
        braces = np.flatnonzero((kinds == "brace") & main & (runs > IN_LINE) & (rises > IN_LINE))
        walls = [wall for wall in model.walls.values() if not wall.spandrel]
        self._planes: list[Record] = [*walls, *(self._frames[number] for number in braces)]
        self._segments = np.concatenate([plan_ends(walls), self._ends[braces, :, :2]])
        self._is_wall = np.arange(len(self._planes)) < len(walls)
        spans = [np.reshape([wall.heights for wall in walls], (-1, 2)), np.sort(self._ends[braces, :, 2], axis=1)]
        self._spans = np.concatenate(spans)

    def _in_story(self, spans: Array, level: int) -> Array:
        middle = self._mesh.levels[[self._below[level], level]].mean()
        return np.asarray((spans[:, 0] < middle + TOLERANCE) & (spans[:, 1] > middle - TOLERANCE))

    def _planes_in(self, level: int) -> Array:
        bottom, top = self._mesh.levels[[self._below[level], level]]
        reaches = (self._spans[:, 0] < top - TOLERANCE) & (self._spans[:, 1] > bottom + TOLERANCE)
        return np.flatnonzero(np.where(self._is_wall, self._in_story(self._spans, level), reaches))

    def _columns_in(self, level: int, chosen: Array) -> Array:
        return np.flatnonzero(chosen & self._in_story(np.sort(self._ends[..., 2], axis=1), level))

    @cached_property
    def main_angle(self) -> float:
        """Of the axes that most of the walls, bracing and moment beams follow, in degrees from -45 to 45."""
        segments = np.concatenate([self._segments, self._ends[self._beams, :, :2]])
        if not len(segments):
            return 0.0
        angles, lengths = _off_axes(_bearings(segments)), np.linalg.norm(segments[:, 1] - segments[:, 0], axis=1)
        candidates = np.unique(np.append(angles.round(1), 0.0))
        support = (abs(_off_axes(angles - candidates[:, None])) < 0.5) @ lengths
        best = candidates[np.lexsort((abs(candidates), -support.round(6)))[0]]
        near = abs(_off_axes(angles - best)) < 0.5
        return (
            float(best + np.average(_off_axes(angles[near] - best), weights=lengths[near])) if abs(best) > 0.5 else 0.0
        )

    def skews(self, level: int) -> tuple[Array, list[Record]]:
        """How far each wall, brace and moment beam of a story is from the main axes, in degrees."""
        planes = self._planes_in(level)
        beams = np.flatnonzero(self._beams & (abs(self._ends[:, 0, 2] - self._mesh.levels[level]) <= TOLERANCE))
        bearings = _bearings(np.concatenate([self._segments[planes], self._ends[beams, :, :2]]))
        records = [*(self._planes[number] for number in planes), *(self._frames[number] for number in beams)]
        return abs(_off_axes(bearings - self.main_angle)), records

    def _ends_along(self, level: int, axis: int) -> Array:
        """The plan ends of the walls and braces that lie more along a main axis than across it."""
        segments = self._segments[self._planes_in(level)]
        return segments[abs((_bearings(segments) - self.main_angle - 90 * axis + 90) % 180 - 90) < 60].reshape(-1, 2)

    def has_planes(self, level: int, axis: int) -> bool:
        return bool(len(self._ends_along(level, axis)))

    def width(self, level: int, axis: int) -> float:
        """The extent of the system along a main axis; NaN if the story has none of it."""
        bearing, points = self.main_angle + 90 * axis, self._ends_along(level, axis)
        if self._systems[axis].action not in ("walls", "braces"):
            points = np.concatenate([points, self._ends[self._columns_in(level, self._columns), :, :2].mean(axis=1)])
        along = points @ [math.cos(math.radians(bearing)), math.sin(math.radians(bearing))]
        return float(np.ptp(along)) if len(along) and np.ptp(along) > TOLERANCE else math.nan

    def offsets(self, level: int) -> Iterator[Offset]:
        if self._below[level]:
            yield from self._planted_columns(level)
            here, below = self._planes_in(level), self._planes_in(self._below[level])
            for number in here:
                if not self._has_footing(number, level) and (offset := self._plane_offset(number, here, below)):
                    yield offset

    @cached_property
    def _carried(self) -> Array:
        """The nodes with a column, wall, link or support under them."""
        mesh, topology = self._mesh, self._mesh.topology
        carried = np.isin(np.arange(len(mesh.points)), mesh.supported_nodes)
        columns = topology.element_nodes[topology.member_kinds[topology.element_member] == "column"]
        for nodes in (columns, mesh.shells.nodes, mesh.links.nodes):
            heights = mesh.points[nodes, 2]
            carried[nodes[heights > heights.min(axis=1, keepdims=True) + TOLERANCE]] = True
        return carried

    def _planted_columns(self, level: int) -> Iterator[Offset]:
        import shapely

        mesh, columns = self._mesh, self._columns_in(level, self._columns)
        feet = mesh.topology.member_nodes[columns, self._ends[columns, :, 2].argmin(axis=1)]
        planted = ~self._carried[feet] & (abs(mesh.points[feet, 2] - mesh.levels[self._below[level]]) <= TOLERANCE)
        for column, foot in zip(columns[planted], feet[planted], strict=True):
            under = self._ends[self._columns_in(self._below[level], mesh.topology.member_kinds == "column"), :, :2]
            others = shapely.linestrings(np.concatenate([under, self._segments[self._planes_in(self._below[level])]]))
            distance = float(np.min(shapely.distance(shapely.Point(mesh.points[foot, :2]), others), initial=math.inf))
            section = self._model.get(Section, self._frames[column].section)
            if distance > max(section.depth / 2, section.width / 2, IN_LINE):
                yield Offset(self._frames[column], distance, math.inf)

    def _has_footing(self, number: int, level: int) -> bool:
        footings = self._mesh.points[self._mesh.supported_nodes]
        footings = footings[abs(footings[:, 2] - self._mesh.levels[self._below[level]]) <= TOLERANCE, :2]
        along, off = self._projected(number, footings[:, None])
        length = np.linalg.norm(self._segments[number, 1] - self._segments[number, 0])
        reach = IN_LINE if self._is_wall[number] else _LINK
        return bool(((abs(off) <= IN_LINE) & (along >= -reach) & (along <= length + reach)).any())

    def _projected(self, number: int, segments: Array) -> tuple[Array, Array]:
        """The distances of points along one element's plane, and off it."""
        start, end = self._segments[number]
        x, y = (end - start) / np.linalg.norm(end - start)
        return (segments - start) @ [x, y], (segments - start) @ [-y, x]

    def _runs(self, number: int, others: Array) -> Array:
        """(run, 2): the stretches of an element's plane that others fill."""
        along, off = self._projected(number, self._segments[others])
        runs, gap = list[list[float]](), IN_LINE if self._is_wall[number] else _LINK
        for start, end in sorted(np.sort(along[(abs(off) <= IN_LINE).all(axis=1)], axis=1).tolist()):
            if runs and start <= runs[-1][1] + gap:
                runs[-1][1] = max(runs[-1][1], end)
            else:
                runs.append([start, end])
        return np.reshape(runs, (-1, 2))

    def _plane_offset(self, number: int, here: Array, below: Array) -> Offset | None:
        own, under = self._runs(number, here), self._runs(number, below)
        start, end = own[(own[:, 0] <= TOLERANCE)][-1]
        if len(under):
            covered = (np.minimum(under[:, 1], end) - np.maximum(under[:, 0], start)).clip(0).sum()
            shift = (
                end - start - covered
                if covered
                else end - start + np.maximum(under[:, 0] - end, start - under[:, 1]).min()
            )
            return Offset(self._planes[number], 0.0, float(shift / (end - start))) if shift > IN_LINE else None
        _, off = self._projected(number, self._segments[below])
        parallel = abs(off[:, 1] - off[:, 0]) < 0.5 * np.linalg.norm(
            np.diff(self._segments[below], axis=1)[:, 0], axis=1
        )
        # One that has moved sideways leaves, in the story below, a plane that does not go on up.
        moved = any(not len(self._runs(other, here)) for other in below[parallel])
        distance = float(abs(off[parallel]).mean(axis=1).min()) if parallel.any() else 0.0
        return Offset(self._planes[number], distance, 0.0 if moved else math.inf)


def _is_pinned(frame: Frame) -> bool:
    both = set(frame.releases_i) & set(frame.releases_j)
    return "m3" in both and (frame.kind != "column" or "m2" in both)


def _bearings(segments: Array) -> Array:
    run = segments[:, 1] - segments[:, 0]
    return np.asarray(np.degrees(np.arctan2(run[:, 1], run[:, 0])))


def _off_axes(angles: Array) -> Array:
    return np.asarray((angles + 45) % 90 - 45)
