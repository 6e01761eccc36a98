"""Filling a plane region with quadrilaterals and triangles that follow given edges."""

from typing import NamedTuple

import numpy as np
import shapely
from scipy.spatial import Delaunay
from shapely.geometry.base import BaseGeometry

from rangka.arrays import Array

CLOSEST = 0.4  # of the element size: the least distance between grid lines
_CLEAR = 0.35  # of the finest size: how far an inner node keeps from the given edges
_STRAY = 2e-3  # m; how far a node of the boundary may be from it
_WORST_CORNER = np.sin(np.radians(40))  # two triangles make a quadrilateral if its corners are within this of square


class Filling(NamedTuple):
    inner: Array  # (node, 2): new points, numbered after the given ones
    elements: Array  # (element, 4), anticlockwise; a triangle repeats its third node
    missed: Array  # the given edges that need halving before they can be followed


def grid_lines(keys: Array, finest: float, size: float, fine: Array | None = None) -> Array:
    """Lines through the commonest of `keys`, never crowded, with gaps of at most `size`.

    Gaps within a (from, to) stretch of `fine` are at most `finest`.
    """
    values, counts = np.unique(keys.round(6), return_counts=True)
    kept = np.zeros(0)
    for value in values[np.argsort(-counts, kind="stable")]:
        if abs(kept - value).min(initial=np.inf) >= CLOSEST * finest:
            kept = np.append(kept, value)
    kept.sort()
    middles = (kept[:-1] + kept[1:]) / 2
    sizes = np.full(len(middles), size)
    if fine is not None:
        sizes[((fine[:, :1] < middles) & (middles < fine[:, 1:])).any(axis=0)] = finest
    parts = np.ceil(np.diff(kept) / sizes - 1e-3).astype(int).clip(1)
    inner = [np.linspace(kept[k], kept[k + 1], count, endpoint=False) for k, count in enumerate(parts)]
    return np.concatenate([*inner, kept[-1:]])


def fill(region: BaseGeometry, points: Array, edges: Array, finest: float, size: float | None) -> Filling:
    """Mesh a region whose boundary is among `edges`, pairs of indices into `points`.

    Inner nodes line up with the nodes of the edges that run along an axis, so a rectangular layout gets rectangles.
    With no `size` there are none.
    """
    inner = np.zeros((0, 2)) if size is None else _inner_nodes(region, points, edges, finest, size)
    everything = np.concatenate([points, inner])
    centre, reach = everything.mean(axis=0), 3 * np.ptp(everything, axis=0).max()
    # Far corners keep the region's straight edges off the convex hull, where they would breed flat triangles.
    far = reach * np.array([[1, 1], [1, -1], [-1, 1], [-1, -1]])
    triangles = Delaunay(np.concatenate([everything - centre, far])).simplices.astype(int)
    count = len(everything) + 4
    missed = np.flatnonzero(~np.isin(_keys(edges, count), _keys(_sides(triangles), count)))
    triangles = triangles[(triangles < len(everything)).all(axis=1)]
    triangles = triangles[shapely.contains_xy(region, *everything[triangles].mean(axis=1).T)]
    triangles = triangles[~_slivers_outside(region, everything, triangles, _keys(edges, count), count)]
    return Filling(inner, _paired(everything, triangles, _keys(edges, count), count), missed)


def _inner_nodes(region: BaseGeometry, points: Array, edges: Array, finest: float, size: float) -> Array:
    spans = abs(points[edges[:, 1]] - points[edges[:, 0]])
    lines = []
    for axis, (low, high) in enumerate(np.reshape(region.bounds, (2, 2)).T):
        aligned = points[edges[spans[:, 1 - axis] < 1e-3], axis].ravel()
        lines.append(grid_lines(np.append(aligned, [low, high]), finest, size * 1.5 if len(aligned) else size))
    inner = np.stack(np.meshgrid(*lines), axis=-1).reshape(-1, 2)
    inner = inner[shapely.contains_xy(region, *inner.T)]
    given = shapely.STRtree([*np.asarray(shapely.linestrings(points[edges])), *np.asarray(shapely.points(points))])
    crowded = given.query(shapely.points(inner), "dwithin", _CLEAR * finest)[0]
    return np.asarray(np.delete(inner, crowded, axis=0))


def _slivers_outside(region: BaseGeometry, points: Array, triangles: Array, fixed: Array, count: int) -> Array:
    """Flat triangles between the region's true edge and given edges that stray just inside it."""
    sides = _sides(triangles)
    spans = (points[sides[:, 1]] - points[sides[:, 0]]).reshape(-1, 3, 2)
    lengths = np.linalg.norm(spans, axis=2)
    height = abs(spans[:, 0, 0] * spans[:, 1, 1] - spans[:, 0, 1] * spans[:, 1, 0]) / lengths.max(axis=1)
    longest = sides[3 * np.arange(len(triangles)) + lengths.argmax(axis=1)]
    slivers: Array = (height < _STRAY) & ~np.isin(_keys(longest, count), fixed)
    slivers[slivers] = shapely.dwithin(region.boundary, shapely.points(points[longest[slivers]].mean(axis=1)), _STRAY)
    return slivers


def _sides(triangles: Array) -> Array:
    """(3 per triangle, 2): side k is opposite corner k."""
    return triangles[:, [[1, 2], [2, 0], [0, 1]]].reshape(-1, 2)


def _keys(edges: Array, count: int) -> Array:
    return np.asarray(edges.min(axis=1) * count + edges.max(axis=1))


def _paired(points: Array, triangles: Array, fixed: Array, count: int) -> Array:
    """Join triangles into quadrilaterals, the squarest first, never across a fixed edge."""
    sides = _sides(triangles)
    keys = _keys(sides, count)
    order = np.argsort(keys, kind="stable")
    shared = np.flatnonzero((np.diff(keys[order]) == 0) & ~np.isin(keys[order[:-1]], fixed))
    first, second = order[shared], order[shared + 1]
    quads = np.column_stack([triangles.ravel()[first], sides[first, 0], triangles.ravel()[second], sides[first, 1]])
    along = np.roll(points[quads], -1, axis=1) - points[quads]
    along /= np.linalg.norm(along, axis=2, keepdims=True)
    after = np.roll(along, -1, axis=1)
    skew = abs((along * after).sum(axis=2)).max(axis=1, initial=0.0)
    convex = (along[..., 0] * after[..., 1] > along[..., 1] * after[..., 0]).all(axis=1)
    candidates = np.argsort(skew.round(9), kind="stable")
    candidates = candidates[(convex & (skew <= _WORST_CORNER))[candidates]]
    free, chosen = [True] * len(triangles), []
    for candidate, one, other in np.array([candidates, first[candidates] // 3, second[candidates] // 3]).T.tolist():
        if free[one] and free[other]:
            free[one] = free[other] = False
            chosen.append(candidate)
    return np.concatenate([quads[chosen], triangles[np.array(free, bool)][:, [0, 1, 2, 2]]])
