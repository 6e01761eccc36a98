"""Which points coincide, which lie on which lines, and which lines cross."""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from rangka.arrays import Array, expand_ranges, unique_rows


def _tree(points: Array) -> KDTree:
    """It is searched only once, so balancing it would cost more than it saves."""
    return KDTree(points, balanced_tree=False, compact_nodes=False)


def merge_points(points: Array, tolerance: float) -> Array:
    """For each point, the first point of its cluster."""
    pairs = _tree(points).query_pairs(tolerance, output_type="ndarray")
    if not len(pairs):
        return np.arange(len(points))
    cluster = clusters(pairs, len(points))
    first: Array = np.unique(cluster, return_index=True)[1][cluster]
    return first


def clusters(pairs: Array, count: int) -> Array:
    """A label for each item, shared by all that the (pair, 2) links connect."""
    links = sparse.coo_array((np.ones(len(pairs)), (pairs[:, 0], pairs[:, 1])), shape=(count, count))
    return connected_components(links, directed=False)[1]


def nearest_on_lines(points: Array, starts: Array, ends: Array) -> tuple[Array, Array]:
    """The fraction along each segment nearest its point, and the distance."""
    spans = ends - starts
    square = np.maximum(np.einsum("...k,...k", spans, spans), 1e-300)
    fraction = np.clip(np.einsum("...k,...k", points - starts, spans) / square, 0.0, 1.0)
    return fraction, np.linalg.norm(starts + fraction[..., None] * spans - points, axis=-1)


def _probes(starts: Array, ends: Array) -> tuple[Array, Array, float]:
    """Points along the lines, each line's owner, and a radius within which they cover the lines."""
    length = np.linalg.norm(ends - starts, axis=1)
    # Cutting long lines keeps the search local when a few are much longer than the rest.
    step = max(0.75 * float(np.median(length)), float(length.mean()) / 4)
    count = np.ceil(length / step).astype(int).clip(1)
    line, piece = expand_ranges(np.zeros_like(count), count)
    points = starts[line] + ((piece + 0.5) / count[line])[:, None] * (ends - starts)[line]
    return points, line, float((length / count).max()) / 2


def _spanning(points: Array, starts: Array, ends: Array, tolerance: float) -> tuple[Array, Array]:
    """Which lines slant, and which run along an axis past the coordinate of some point.

    Any other, such as a member of a regular frame, has no point on it and only a slanting line can cross it.
    """
    runs = (starts != ends).T
    slanting = runs.sum(axis=0) > 1
    passing = np.zeros(len(starts), bool)
    for axis in range(len(runs)):
        lines, coordinates = np.flatnonzero(runs[axis] & ~slanting), np.unique(points[:, axis])
        near, far = starts[lines, axis], ends[lines, axis]
        low, high = np.minimum(near, far) + tolerance / 2, np.maximum(near, far) - tolerance / 2
        passing[lines] = np.searchsorted(coordinates, high) > np.searchsorted(coordinates, low)
    return slanting, passing


def points_on_lines(points: Array, starts: Array, ends: Array, tolerance: float) -> tuple[Array, Array, Array]:
    """Point, line and fraction along it, for every point within `tolerance` of a line but not of its ends."""
    lines = np.flatnonzero(np.logical_or(*_spanning(points, starts, ends, tolerance)))
    if not len(lines) or not len(points):
        return np.zeros(0, int), np.zeros(0, int), np.zeros(0)
    probes, owner, radius = _probes(starts[lines], ends[lines])
    near = _tree(points).sparse_distance_matrix(_tree(probes), radius + tolerance, output_type="ndarray")
    point, line = near["i"], lines[owner[near["j"]]]
    fraction, distance = nearest_on_lines(points[point], starts[line], ends[line])
    margin = np.minimum(fraction, 1 - fraction) * np.linalg.norm(ends - starts, axis=1)[line]
    hit = np.flatnonzero((distance <= tolerance) & (margin > tolerance))
    hit = hit[np.unique(line[hit] * len(points) + point[hit], return_index=True)[1]]
    return point[hit], line[hit], fraction[hit]


def crossings(points: Array, lines: Array, tolerance: float) -> tuple[Array, Array]:
    """The pairs of `lines` (point indices) that cross away from their ends, and the fraction along each."""
    starts, ends = points.take(lines.T, axis=0)
    slanting, passing = _spanning(points, starts, ends, tolerance)
    if len(lines) < 2 or not (slanting | passing).any():
        return np.zeros((0, 2), int), np.zeros((0, 2))
    probes, owner, radius = _probes(starts, ends)
    likely, reach = (slanting | passing)[owner], 2 * radius + tolerance
    among = owner[likely][_tree(probes[likely]).query_pairs(reach, output_type="ndarray")]
    across = _tree(probes[slanting[owner]]).sparse_distance_matrix(_tree(probes[~likely]), reach, output_type="ndarray")
    first = np.append(among[:, 0], owner[slanting[owner]][across["i"]])
    second = np.append(among[:, 1], owner[~likely][across["j"]])
    # Boxes are shrunk along each line, so that lines which only meet at their ends drop out at once.
    inset = (ends - starts) * (tolerance / np.linalg.norm(ends - starts, axis=1))[:, None]
    low, high = np.minimum(starts + inset, ends - inset).T, np.maximum(starts + inset, ends - inset).T
    for axis in (2, 0, 1):
        keep = (low[axis, first] <= high[axis, second] + tolerance) & (
            low[axis, second] <= high[axis, first] + tolerance
        )
        first, second = first[keep], second[keep]
    apart = (lines[first, :, None] != lines[second, None, :]).all(axis=(1, 2))
    pairs = unique_rows(np.sort(np.column_stack([first[apart], second[apart]]), axis=1))[0]
    spans = (ends - starts)[pairs]
    offset = starts[pairs[:, 1]] - starts[pairs[:, 0]]
    normal = np.cross(spans[:, 0], spans[:, 1])
    lengths, square = np.linalg.norm(spans, axis=2), (normal**2).sum(axis=1)
    skew = square > (1e-6 * lengths.prod(axis=1)) ** 2
    square[~skew] = 1.0
    fractions = np.einsum("plk,pk->pl", np.cross(offset[:, None], spans[:, ::-1]), normal) / square[:, None]
    touching = abs((offset * normal).sum(axis=1)) <= tolerance * np.sqrt(square)
    crossing = skew & touching & (np.minimum(fractions, 1 - fractions) * lengths > tolerance).all(axis=1)
    pairs, fractions = pairs[crossing], fractions[crossing]
    # A line that ends on another meets it there, even if at a slant it crosses a little further back.
    gaps = nearest_on_lines(points[lines[pairs]], starts[pairs[:, ::-1], None], ends[pairs[:, ::-1], None])[1]
    clear = (gaps > tolerance).all(axis=(1, 2))
    return pairs[clear], fractions[clear]


def with_points(points: Array, more: Array, tolerance: float) -> tuple[Array, Array]:
    """Add the points that are new. Returns all of them, and the number of each of `more`."""
    distinct, inverse = unique_rows(more.round(9))
    everything = np.concatenate([points, distinct])
    first = merge_points(everything, tolerance)
    first[: len(points)] = np.arange(len(points))
    kept, numbers = np.unique(first, return_inverse=True)
    return everything[kept], numbers[len(points) :][inverse]
