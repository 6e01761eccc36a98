"""Meshing walls with rectangles only, as triangles are far too stiff in in-plane bending."""

import numpy as np
import shapely

from rangka.arrays import Array
from rangka.mechanics.proximity import with_points
from rangka.mesh.sheets import Sheet, covered_by
from rangka.model.geometry import TOLERANCE

_SAME_LINE = 2.5 * TOLERANCE
_GRADED = 0.15  # of the mesh size
_MOST_NODES = 3_000_000


def _grid(wall: Sheet, points: Array) -> tuple[Array, Array, Array]:
    """The crossings (column, row, 2) of lines through all of a wall's points, each crossing's point or -1, and
    which cells lie in the wall."""
    lines, places = [], []
    for values in wall.local(points)[:, :2].T:
        ordered = np.sort(values)
        lines.append(ordered[np.diff(ordered, prepend=-np.inf) > _SAME_LINE])
        places.append(np.searchsorted(lines[-1], values, "right") - 1)
    crossings = np.stack(np.meshgrid(*lines, indexing="ij"), axis=-1)
    numbers = np.full(crossings.shape[:2], -1)
    numbers[tuple(places)] = np.arange(len(points))
    centres = (crossings[:-1, :-1] + crossings[1:, 1:]) / 2
    return crossings, numbers, shapely.contains_xy(wall.region, centres[..., 0], centres[..., 1])


def grading_points(walls: list[Sheet], points: Array, seats: Array, size: float) -> Array:
    """Points that draw extra lines where strain concentrates: round the corners of openings, and behind a beam.

    Without them a coupled wall is about a tenth too stiff at the default mesh size.
    """
    if not walls:
        return np.zeros((0, 3))
    corners = [wall.placed(shapely.get_coordinates(wall.region)) for wall in walls]
    places = np.concatenate(corners)
    axes = np.concatenate([np.tile(wall.axes[:2], (len(own), 1, 1)) for wall, own in zip(walls, corners, strict=True)])
    quadrants = np.array([[1, 1], [1, -1], [-1, 1], [-1, -1]]) @ axes
    solid = np.zeros(4 * len(places), bool)
    solid[np.concatenate(covered_by(walls, (places[:, None] + 5 * TOLERANCE * quadrants).reshape(-1, 3)))] = True
    re_entrant = solid.reshape(-1, 4).sum(axis=1) == 3
    found = [(places[re_entrant, None] + _GRADED * size * quadrants[re_entrant]).reshape(-1, 3)]
    middles, reach = seats.mean(axis=1), abs(np.diff(seats[:, :, 2])) / 2
    for wall, near in zip(walls, covered_by(walls, middles), strict=True):
        near = near[reach[near, 0] < size]
        found += [middles[near] + way * reach[near] * wall.axes[0] for way in (-1, 1)]
    candidates, kept = np.concatenate(found), [np.zeros((0, 3))]
    # A line that would all but fall on one the wall has already is that line.
    for wall, own, nodes in zip(walls, covered_by(walls, candidates), covered_by(walls, points), strict=True):
        local, lines = wall.local(candidates[own])[:, :2], wall.local(points[nodes])[:, :2]
        gaps = lines - local[:, None]
        nearest = np.take_along_axis(gaps, abs(gaps).argmin(axis=1, keepdims=True), axis=1)[:, 0]
        kept.append(wall.placed(local + nearest * (abs(nearest) < _GRADED * size / 2)))
    return np.concatenate(kept)


def completed(walls: list[Sheet], points: Array) -> Array:
    """Add points until every line through a wall's node runs right across it, and on through its neighbours."""
    counts = np.full(len(walls), -1)
    while True:
        fresh = [np.zeros((0, 3))]
        for number, (wall, nodes) in enumerate(zip(walls, covered_by(walls, points), strict=True)):
            if len(nodes) != counts[number]:
                crossings, numbers, cells = _grid(wall, points[nodes])
                wanted = np.zeros(numbers.shape, bool)
                for across, up in ((0, 0), (0, 1), (1, 0), (1, 1)):
                    wanted[across : across + len(cells), up : up + cells.shape[1]] |= cells
                fresh.append(wall.placed(crossings[wanted & (numbers < 0)]))
                counts[number] = len(nodes) + len(fresh[-1])
        more = with_points(points, np.concatenate(fresh), TOLERANCE)[0] if sum(map(len, fresh)) else points
        if len(more) == len(points):
            return points
        if len(points := more) > _MOST_NODES:
            raise walls[0].record.refuse("the walls' mesh does not close. Look for walls that almost line up.")


def rectangles(wall: Sheet, points: Array, nodes: Array) -> Array:
    """(element, 4) from the wall's `nodes`, once they are `completed`."""
    _, numbers, cells = _grid(wall, points[nodes])
    corners = np.stack([numbers[:-1, :-1], numbers[1:, :-1], numbers[1:, 1:], numbers[:-1, 1:]], axis=-1)[cells]
    if (corners < 0).any() or len(np.unique(corners)) < len(nodes):
        raise wall.record.refuse(
            "it cannot be meshed, as things on it are only 1 to 3 mm apart. Make them meet, or part them."
        )
    return np.asarray(nodes[corners])
