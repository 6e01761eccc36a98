"""Polygons as triangles and edges."""

from functools import lru_cache

import numpy as np
import shapely

from rangka.arrays import Array
from rangka.model.areas import Area, Ramp
from rangka.model.geometry import PlanPoint

NO_LINES, NO_FACES = np.zeros((0, 2, 3)), np.zeros((0, 3, 3))


@lru_cache(maxsize=2048)
def triangulate(corners: tuple[PlanPoint, ...], holes: tuple[tuple[PlanPoint, ...], ...] = ()) -> Array:
    return triangles_of(shapely.Polygon(corners).difference(shapely.union_all([shapely.Polygon(h) for h in holes])))


@lru_cache(maxsize=2048)
def ramp_triangles(ramp: Ramp) -> Array:
    """(triangle, 3, 3)."""
    corners = outline_of(ramp)
    flat = corners @ ramp.axes[:2].T
    gaps = np.linalg.norm(triangles_of(shapely.Polygon(flat))[:, :, None] - flat, axis=3)
    return np.asarray(corners[gaps.argmin(axis=2)])


def triangles_of(area: shapely.Geometry) -> Array:
    return shapely.get_coordinates(shapely.constrained_delaunay_triangles(area)).reshape(-1, 4, 2)[:, :3]


def outline_of(area: Area) -> Array:
    """(corner, 3)."""
    return np.array(area.outline())


def sides(ring: Array) -> Array:
    """(side, 2, ...) round a ring of corners."""
    return np.stack([ring, np.roll(ring, -1, axis=0)], axis=1)


def zigzags(ends: Array, normal: Array) -> Array:
    """(line, piece, 2, 3): each of (line, 2, 3) as a spring, seen along `normal`."""
    spans = ends[:, 1] - ends[:, 0]
    across = np.cross(spans, normal)
    size = np.linalg.norm(across, axis=1, keepdims=True)
    across *= np.minimum(0.12 * size, 0.2) / size.clip(1e-9)
    along, aside = np.array([[0, 0.3, 0.35, 0.45, 0.55, 0.65, 0.7, 1], [0, 0, 1, -1, 1, -1, 0, 0]])[:, :, None]
    points = ends[:, :1] + along * spans[:, None] + aside * across[:, None]
    return np.stack([points[:, :-1], points[:, 1:]], axis=2)


def quad_sides(quads: Array) -> Array:
    """(4 * quad, 2, ...) round each of (quad, 4, ...) corners."""
    return np.stack([quads, np.roll(quads, -1, axis=1)], axis=2).reshape(-1, 2, *quads.shape[2:])


def quad_halves(quads: Array) -> Array:
    """(2 * quad, 3, ...)."""
    return quads[:, [[0, 1, 2], [0, 2, 3]]].reshape(-1, 3, *quads.shape[2:])


def inside_of(triangles: Array) -> Array:
    """A point well inside the largest of some triangles."""
    sizes = np.linalg.norm(np.cross(*(triangles[:, 1:] - triangles[:, :1]).swapaxes(0, 1)), axis=1)
    return np.asarray(np.array([0.4, 0.35, 0.25]) @ triangles[sizes.argmax()])
