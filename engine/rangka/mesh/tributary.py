"""How a unit pressure on a plan area reaches the beams that carry it.

Each function returns rows of (beam, start, end, load at start, load at end), with positions measured along the beam.
"""

from functools import lru_cache
from itertools import pairwise

import numpy as np
import shapely
from scipy.spatial import KDTree, Voronoi
from shapely.geometry.base import BaseGeometry

from rangka.arrays import Array, expand_ranges
from rangka.mechanics.proximity import nearest_on_lines
from rangka.model.edits.framing import enclosed_by
from rangka.model.geometry import TOLERANCE

_SLIVER = 1e-12  # m2
_CELL = 0.125  # m; the length of beam per cell, where a panel has no exact answer
_MOST_CELLS = 3000


class UnsupportedError(Exception):
    """Part of the area touches no beam. The argument is a point in it."""


@lru_cache(maxsize=32)
def _framing(plan: bytes) -> tuple[Array, shapely.STRtree, shapely.STRtree]:
    """A level's beams, and trees of them and of the panels they enclose, which all its floors share."""
    beams = np.frombuffer(plan).reshape(-1, 2, 2)
    lines = np.asarray(shapely.linestrings(beams)) if len(beams) else np.array([], object)
    return lines, shapely.STRtree(lines), shapely.STRtree(enclosed_by(beams.tolist()))


def distribute(area: BaseGeometry, beams: Array, span_angle: float | None) -> Array:
    """Hand `area` to `beams` (beam, end, xy): along `span_angle` (rad), or with None to the nearest beam."""
    lines, tree, enclosed = _framing(np.asarray(beams, float).tobytes())
    panels = list(enclosed.geometries[np.sort(enclosed.query(area, "intersects"))])
    outside = area.difference(shapely.union_all(panels))
    rows = [np.zeros((0, 5))]
    for panel, part in [(p, p.intersection(area)) for p in panels] + [(None, p) for p in _polygons(outside)]:
        if part.area <= _SLIVER:
            continue
        reach = (part if panel is None else panel).buffer(2 * TOLERANCE, join_style="mitre")
        near = np.sort(tree.query(reach, "intersects"))
        near = near[shapely.length(shapely.intersection(lines[near], reach)) > 10 * TOLERANCE]
        if not len(near):
            if part.area < TOLERANCE**2 * 100:
                continue  # a crumb left where a corner misses a joint
            raise UnsupportedError(part.representative_point().coords[0])
        found = [np.zeros((0, 5))]
        if span_angle is not None:
            found[0], part = _one_way(part, beams[near], span_angle)
        if part.area > _SLIVER:
            plain = panel is not None and _is_plain(panel, lines[near])
            shares = _by_bisectors(panel, part, beams[near]) if plain and panel else _by_cells(part, beams[near])
            shares[:, 3:] *= part.area / total(shares)
            found.append(shares)
        shares = np.concatenate(found)
        shares[:, 0] = near[shares[:, 0].astype(int)]
        rows.append(shares)
    return np.concatenate(rows)


def total(rows: Array) -> float:
    return float((rows[:, 2] - rows[:, 1]) @ (rows[:, 3] + rows[:, 4]) / 2)


def _polygons(geometry: BaseGeometry) -> list[shapely.Polygon]:
    return [part for part in shapely.get_parts(geometry) if isinstance(part, shapely.Polygon) and part.area > 0]


def _edges(geometry: BaseGeometry) -> Array:
    """(edge, end, xy), with the area on the left of each."""
    rings = [
        shapely.get_coordinates(ring)
        for part in _polygons(geometry)
        for ring in shapely.get_rings(shapely.orient_polygons(part))
    ]
    return np.concatenate([np.zeros((0, 2, 2)), *(np.stack([ring[:-1], ring[1:]], axis=1) for ring in rings)])


def _is_plain(panel: shapely.Polygon, lines: Array) -> bool:
    """Convex, with no beam ending inside it."""
    convex = panel.convex_hull.area <= panel.area * (1 + 1e-7)
    return convex and not shapely.intersects(lines, panel.buffer(-5 * TOLERANCE)).any()


def _on_beam(beams: Array, beam: int, ends: Array, loads: Array) -> list[float] | None:
    """The row for a load between two points that lie along a beam, keeping its total."""
    span = beams[beam, 1] - beams[beam, 0]
    length = float(np.hypot(*span))
    positions = ((ends - beams[beam, 0]) @ span / length).clip(0, length)
    covered = abs(positions[1] - positions[0])
    if covered < 1e-12:
        return None
    order = np.argsort(positions)
    return [beam, *positions[order], *loads[order] * np.hypot(*(ends[1] - ends[0])) / covered]


def _by_bisectors(panel: shapely.Polygon, part: BaseGeometry, beams: Array) -> Array:
    """A convex panel splits exactly along the bisectors of its corners: 45-degree lines in a rectangle."""
    edges = _edges(panel)
    origin = edges[0, 0].copy()
    edges -= origin
    lengths = np.linalg.norm(edges[:, 1] - edges[:, 0], axis=1)
    along = (edges[:, 1] - edges[:, 0]) / lengths[:, None]
    inward = along[:, ::-1] * [-1, 1]
    heights = (inward * edges[:, 0]).sum(axis=1)
    whole, rows = part.area >= panel.area * (1 - 1e-12), []
    for k, edge in enumerate(edges):
        first = along[k] @ edge[0]
        region = _clipped(_clipped(edges[:, 0], -along[k], -first), along[k], first + lengths[k])
        for other in np.flatnonzero(np.linalg.norm(inward - inward[k], axis=1) > 1e-7):
            region = _clipped(region, inward[k] - inward[other], heights[k] - heights[other])
        if len(region) < 3:
            continue
        outline = np.stack([region, np.roll(region, -1, axis=0)], axis=1)
        if not whole:
            outline = _edges(shapely.MultiPoint(region + origin).convex_hull.intersection(part)) - origin
        beam = int(nearest_on_lines(edge.mean(axis=0) + origin, beams[:, 0], beams[:, 1])[1].argmin())
        for stations, depths in _depths((outline - edge[0]) @ np.column_stack([along[k], inward[k]])):
            rows.append(_on_beam(beams, beam, origin + edge[0] + stations[:, None] * along[k], depths))
    return np.array([row for row in rows if row]).reshape(-1, 5)


def _clipped(polygon: Array, normal: Array, limit: float) -> Array:
    """The part of a convex polygon where normal · point <= limit."""
    excess, kept = (polygon @ normal - limit).tolist(), []
    for k, here in enumerate(excess):
        before = excess[k - 1]
        if before * here < 0:
            kept.append(polygon[k - 1] + before / (before - here) * (polygon[k] - polygon[k - 1]))
        if here <= 0:
            kept.append(polygon[k])
    return np.array(kept).reshape(-1, 2)


def _bands(cuts: Array) -> list[tuple[float, float]]:
    return [(low, high) for low, high in pairwise(np.unique(cuts).tolist()) if high - low > 1e-11]


def _crossing(edges: Array, low: float, high: float) -> tuple[Array, Array]:
    """The edges that span a band of the first coordinate, and their second coordinate at both sides of it."""
    first, middle = edges[:, :, 0], (low + high) / 2
    which = np.flatnonzero((first.min(axis=1) < middle) & (first.max(axis=1) > middle))
    start, span = edges[which, 0], edges[which, 1] - edges[which, 0]
    return which, start[:, 1:] + ([low, high] - start[:, :1]) * span[:, 1:] / span[:, :1]


def _depths(outline: Array) -> list[tuple[Array, Array]]:
    """An area's extent in its second coordinate, as straight pieces along its first."""
    pieces = []
    for low, high in _bands(outline[:, :, 0]):
        which, heights = _crossing(outline, low, high)
        pieces.append((np.array([low, high]), np.sign(outline[which, 0, 0] - outline[which, 1, 0]) @ heights))
    return pieces


def _by_cells(part: BaseGeometry, beams: Array) -> Array:
    """Any other area goes to the nearest short length of beam."""
    origin, lengths = beams[0, 0], np.linalg.norm(beams[:, 1] - beams[:, 0], axis=1)
    count = np.ceil(lengths / max(_CELL, lengths.sum() / _MOST_CELLS)).astype(int)
    beam, piece = expand_ranges(np.zeros_like(count), count)
    sites = beams[beam, 0] + ((piece + 0.5) / count[beam])[:, None] * (beams[:, 1] - beams[:, 0])[beam] - origin
    reach = 4 * abs(np.concatenate([sites, np.reshape(part.bounds, (2, 2)) - origin])).max() + 1
    diagram = Voronoi(np.concatenate([sites, reach * np.array([[1, 1], [1, -1], [-1, 1], [-1, -1]])]))
    regions = [diagram.regions[region] for region in diagram.point_region[: len(sites)]]
    corners = diagram.vertices[np.concatenate(regions)] + origin
    cells = shapely.convex_hull(
        shapely.multipoints(corners, indices=np.repeat(np.arange(len(sites)), list(map(len, regions))))
    )
    sharing = KDTree(sites).query_ball_point(sites, 1e-9, return_length=True)  # beams drawn twice
    step = (lengths / count)[beam]
    loads = shapely.area(shapely.intersection(cells, part)) / sharing / step
    starts = np.flatnonzero((np.diff(beam, prepend=-1) != 0) | (abs(np.diff(loads, prepend=0.0)) > 1e-9))
    runs = np.diff(starts, append=len(beam))
    mean = np.add.reduceat(loads, starts) / runs
    rows = np.column_stack([beam[starts], (piece * step)[starts], (piece[starts] + runs) * step[starts], mean, mean])
    return rows[mean > 0]


def _one_way(part: BaseGeometry, beams: Array, angle: float) -> tuple[Array, BaseGeometry]:
    """Strips rest on the beams they cross, each span simply supported. Also returns the strips that cross none."""
    cos, sin = np.round([np.cos(angle), np.sin(angle)], 15)
    turn, origin = np.array([[-sin, cos], [cos, sin]]), beams[0, 0]  # to (across, along), and back
    outline, lines = (_edges(part) - origin) @ turn, (beams - origin) @ turn
    span = lines[:, 1] - lines[:, 0]
    carrying = np.flatnonzero(abs(span[:, 0]) > 2 * TOLERANCE)
    rows, missed = [], []
    for low, high in _bands(np.concatenate([outline[:, :, 0].ravel(), lines[carrying, :, 0].ravel()])):
        loaded = _crossing(outline, low, high)[1]
        loaded = loaded[np.argsort(loaded.sum(axis=1))].reshape(-1, 2, 2)  # (stretch, from or to, side of the band)
        which, supports = _crossing(lines[carrying], low, high)
        if not len(which):
            missed += [
                np.column_stack([[low, high, high, low], [*near, *far[::-1]]]) @ turn + origin for near, far in loaded
            ]
            continue
        order = np.argsort(supports.sum(axis=1))
        gauss = 0.5 + np.array([-0.5, 0.5]) / np.sqrt(3)
        inner = np.column_stack([_strip(loaded @ [1 - t, t], supports[order] @ [1 - t, t]) for t in gauss])
        sides = inner.mean(axis=1, keepdims=True) + np.diff(inner) * np.sqrt(3) * [-0.5, 0.5]
        for beam, heights, loads in zip(carrying[which[order]], supports[order], sides, strict=True):
            ends = np.column_stack([[low, high], heights]) @ turn + origin
            if loads.any():
                rows.append(_on_beam(beams, beam, ends, loads * (high - low) / np.hypot(*(ends[1] - ends[0]))))
    rest = shapely.union_all([shapely.MultiPoint(corners).convex_hull for corners in missed])
    return np.array([row for row in rows if row]).reshape(-1, 5), rest


def _strip(loaded: Array, supports: Array) -> Array:
    """The reactions of a strip under unit load on each (from, to) stretch. An overhang rests on its last support."""
    bounds = np.concatenate([[-np.inf], supports, [np.inf]])
    start, end = (loaded[:, side, None].clip(bounds[:-1], bounds[1:]) for side in (0, 1))
    weight = (end - start).sum(axis=0)
    moment = ((end - start) * (start + end) / 2).sum(axis=0)[1:-1] - weight[1:-1] * supports[:-1]
    to_far = moment / np.maximum(np.diff(supports), 1e-12)
    reactions: Array = np.append(weight[0], to_far) + np.append(weight[1:-1] - to_far, weight[-1])
    return reactions
