"""Where ramps meet levels, walls and members, and how a sloping edge is cut to suit the wall it lies on."""

from collections.abc import Iterator

import numpy as np
import shapely

from rangka.arrays import Array
from rangka.mechanics.proximity import nearest_on_lines
from rangka.mesh.sheets import Sheet
from rangka.model.geometry import TOLERANCE

_UP = np.array([0.0, 0.0, 1.0])
_SHIFTS = np.linspace(-0.35, 0.35, 15)  # of the spacing: how far a cut may move to suit a wall


def _section(outline: Array, gaps: Array, normal: Array, other: Array) -> Array:
    """(line, 2, 3) where a polygon passes through a plane, given its corners' distances from it and both normals.

    The ends are found on the edges themselves, as those of a warped ramp are off its plane.
    """
    gaps = np.where(abs(gaps) <= TOLERANCE, 0.0, gaps)
    if not gaps.min() < 0 < gaps.max():
        return np.zeros((0, 2, 3))
    after, spans = np.roll(gaps, -1), np.roll(outline, -1, axis=0) - outline
    cut = (gaps > 0) != (after > 0)
    points = outline[cut] + spans[cut] * (gaps[cut] / (gaps - after)[cut])[:, None]
    lines = points[np.argsort(points @ np.cross(normal, other), kind="stable")].reshape(-1, 2, 3)
    return np.asarray(lines[np.linalg.norm(lines[:, 1] - lines[:, 0], axis=1) > TOLERANCE])


def ramp_seams(ramp: Sheet, heights: Array, walls: list[Sheet]) -> Iterator[Array]:
    """(line, 2, 3) each: its outline, and where it passes one of the `heights` or through a wall."""
    outline, (low, high) = ramp.outline, ramp.record.heights
    yield np.stack([outline, np.roll(outline, -1, axis=0)], axis=1)
    for height in heights[(heights > low) & (heights < high)]:
        yield _section(outline, outline[:, 2] - height, ramp.axes[2], _UP)
    for wall in walls:
        bottom, top = wall.record.heights
        if bottom <= high and top >= low:
            for line in _section(outline, wall.local(outline)[:, 2], ramp.axes[2], wall.axes[2]):
                if not (shared := shapely.LineString(wall.local(line)[:, :2].round(9)) & wall.region).is_empty:
                    yield wall.lines(shared)


def ramp_piercings(ramp: Sheet, ends: Array) -> Array:
    """Where members pass through it. One that passes its edge is found as a crossing of two lines."""
    gaps = ramp.local(ends)[:, :, 2]
    through = (gaps.min(axis=1) < -ramp.slack) & (gaps.max(axis=1) > ramp.slack)
    (start, end), (before, after) = ends[through].swapaxes(0, 1), gaps[through].T
    points = start + (end - start) * (before / (before - after))[:, None]
    return np.asarray(points[shapely.contains_xy(ramp.region.buffer(-TOLERANCE), *ramp.local(points)[:, :2].T)])


def without_strays(ramp: Sheet, points: Array, nodes: Array, edges: Array) -> Array:
    """Its nodes, less those of a wall's grid that just miss one of its (edge, 2) edges."""
    loose = np.setdiff1d(nodes, edges)
    gaps = nearest_on_lines(points[loose, None], points[edges[:, 0]], points[edges[:, 1]])[1]
    return np.setdiff1d(nodes, loose[(gaps <= 2 * ramp.slack).any(axis=1)])


def cuts_on_walls(ends: Array, sizes: Array, wall_points: Array) -> Array:
    """The points at which to cut sloping edges (edge, 2, 3) that lie on walls.

    A cut draws a row and a column through the walls, so it goes on the lines they have, or well clear of them.
    """
    given = len(wall_points)
    for (start, end), size in zip(ends, sizes, strict=True):
        span, offsets = end - start, wall_points - start
        run, length = np.hypot(*span[:2]), np.linalg.norm(span)
        in_line = offsets[abs(offsets @ np.cross(span, _UP)) <= 2 * TOLERANCE * run, :2]
        # The walls' columns and rows, as fractions of the edge, and the metres that a whole edge crosses of each.
        lines = [np.unique(values.round(9)) for values in (in_line @ span[:2] / run**2, offsets[:, 2] / span[2])]
        lines, scales = [np.append(some[(some > -1) & (some < 2)], [0.0, 1.0]) for some in lines], (run, abs(span[2]))
        parts = max(int(np.ceil(length / size - 1e-3)), 1)
        for step in range(1, parts):
            choices = np.concatenate([*lines, (step + _SHIFTS) / parts])
            choices = choices[abs(choices * parts - step) <= _SHIFTS[-1] + 1e-9]
            gaps = np.array([abs(choices[:, None] - some).min(axis=1) for some in lines])
            clear = np.where(gaps * np.reshape(scales, (2, 1)) < 1e-6, 1.0, gaps * parts).min(axis=0).clip(max=0.4)
            best = choices[(clear - 0.01 * abs(choices * parts - step)).argmax()]
            lines = [np.append(some, best) for some in lines]
            wall_points = np.concatenate([wall_points, [start + best * span]])
    return wall_points[given:]
