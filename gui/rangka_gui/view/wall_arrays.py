"""Walls and their openings as arrays."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
import shapely

from rangka.arrays import Array
from rangka.model.areas import Upright, Wall, WallOpening
from rangka.model.model import Model
from rangka.model.uprights import Patch, overlapping, shared_patch
from rangka.sections.section import ShellSection
from rangka_gui.view.polygons import sides, triangles_of


class Cells(NamedTuple):
    points: Array  # (cell, corner, 3)
    owners: Array  # (cell): an index into the records

    def of(self, chosen: Array) -> "Cells":
        kept = chosen[self.owners]
        return Cells(self.points[kept], self.owners[kept])


@lru_cache(maxsize=2048)
def _shape(length: float, height: float, holes: tuple[Patch, ...]) -> tuple[Array, Array, Array]:
    """Triangles, edges, and the stretches of the foot with no opening over them; points are (along, up)."""
    solid, foot = shapely.box(0, 0, length, height), shapely.LineString([(0, 0), (length, 0)])
    face = solid.difference(shapely.union_all([shapely.box(a, low, b, high) for a, b, low, high in holes]))
    runs = foot.difference(shapely.union_all([shapely.box(a, -1, b, 1) for a, b, _, _ in holes]))
    edges = [sides(shapely.get_coordinates(ring)[:-1]) for ring in shapely.get_rings(shapely.get_parts(face))]
    return (
        triangles_of(face),
        np.concatenate([np.zeros((0, 2, 2)), *edges]),
        shapely.get_coordinates(runs).reshape(-1, 2, 2),
    )


class WallArrays:
    def __init__(self, model: Model) -> None:
        self.walls: list[Wall] = list(model.walls.values())
        openings = list(model.all(WallOpening).values())
        self.records: list[Upright] = [*self.walls, *openings]
        self.is_wall = np.arange(len(self.records)) < len(self.walls)
        self.is_spandrel = np.array([bool(getattr(record, "spandrel", "")) for record in self.records], bool)
        self.corners = np.reshape([record.outline() for record in self.records], (-1, 4, 3))
        runs = self.corners[:, 1] - self.corners[:, 0]
        self.along = runs / np.linalg.norm(runs, axis=1, keepdims=True)
        self.normals = np.cross(self.along, [0.0, 0.0, 1.0])
        thickness = {wall: model.get(ShellSection, wall.section).thickness for wall in self.walls}
        holes: dict[Wall, list[Patch]] = {wall: [] for wall in self.walls}
        hosts = overlapping(openings, self.walls)
        for opening, walls in zip(openings, hosts, strict=True):
            for wall in walls:
                start, end, bottom, top = shared_patch(wall, opening) or (0.0, 0.0, 0.0, 0.0)
                patch = np.round([start, end, bottom - wall.bottom, top - wall.bottom], 6)
                holes[wall].append(tuple(patch.tolist()))
        around = [max(map(thickness.__getitem__, walls), default=0.2) for walls in hosts]
        self.thickness = np.array([*thickness.values(), *around])
        shapes = [
            _shape(round(wall.length, 6), round(wall.top - wall.bottom, 6), tuple(holes[wall])) for wall in self.walls
        ]
        self.faces, self.edges, self.runs = (
            self._placed([shape[part] for shape in shapes], corners) for part, corners in enumerate((3, 2, 2))
        )

    def _placed(self, shapes: list[Array], corners: int) -> Cells:
        local = np.concatenate([np.zeros((0, corners, 2)), *shapes])
        owners = np.repeat(np.arange(len(shapes)), np.array([len(shape) for shape in shapes], int))
        points = self.corners[owners, :1] + local[..., :1] * self.along[owners, None] + local[..., 1:] * [0, 0, 1]
        return Cells(points, owners)

    def to_faces(self, cells: Cells) -> tuple[Array, Array]:
        """Cells on the middle surface, moved to the front and to the back of their walls."""
        half = (self.normals * self.thickness[:, None] / 2)[cells.owners, None]
        return cells.points + half, cells.points - half

    def thickened(self, lines: Cells) -> Array:
        """(line, 4, 3): lines swept through their walls' thickness."""
        front, back = self.to_faces(lines)
        return np.concatenate([front, back[:, ::-1]], axis=1)
