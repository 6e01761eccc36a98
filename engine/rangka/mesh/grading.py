"""Extra mesh lines in walls where strain concentrates: round the corners of openings, and where members frame in.

Without them a coupled wall is up to a fifth too stiff at the default mesh size.
"""

import numpy as np
import shapely

from rangka.arrays import Array, unique_rows
from rangka.mesh.sheets import Sheet, covered_by
from rangka.model.geometry import TOLERANCE

_UP = np.array([0.0, 0.0, 1.0])
# Distances of the lines from a corner, as fractions of the depth of the spandrel or member there.
_ROUND_CORNERS, _BEHIND_SEATS, _BEYOND_SEATS = (0.15, 0.5), (0.25,), 0.2
_SPANDREL_PARTS = 4  # an element bends uniformly, so double curvature needs several
_CLEARANCE = 0.4  # of a step
_LEAST_STEP = 20 * TOLERANCE


def grading_points(walls: list[Sheet], points: Array, seats: Array, size: float) -> Array:
    """Points whose lines grade the walls. `points` are those that the mesh has so far."""
    if not walls:
        return np.zeros((0, 3))
    nodes = covered_by(walls, points)
    corners, tips = _re_entrant_corners(walls), seats.reshape(-1, 3)
    reach = (seats - seats[:, ::-1]).reshape(-1, 3)
    lengths = np.linalg.norm(reach, axis=1)
    scale, of_beam = lengths.clip(max=2 * size), abs(reach[:, 2]) > TOLERANCE
    steps = [
        _rows(tips, reach * (_BEYOND_SEATS * scale / lengths)[:, None]),
        _steps(tips[~of_beam], 2 * scale[~of_beam], _BEHIND_SEATS, _UP),  # a column has a seat on either side
    ]
    for wall, own, near, seated in zip(walls, nodes, covered_by(walls, corners), covered_by(walls, tips), strict=True):
        along, beams, gaps = wall.axes[0], seated[of_beam[seated]], abs(points[own, 2] - corners[near, 2:])
        depths = np.where(gaps > 3 * TOLERANCE, gaps, np.inf).min(axis=1, initial=size).clip(0.4 * size)
        steps += [
            _steps(corners[near], depths, _ROUND_CORNERS, along),
            _steps(corners[near], depths, _ROUND_CORNERS, _UP),
            _steps(tips[beams], scale[beams], _BEHIND_SEATS, along),
            _along_spandrels(wall, corners[near]),
        ]
    starts, moves, clearance = np.split(np.concatenate(steps), [3, 6], axis=1)
    found, existing = starts + moves, points[np.concatenate(nodes)]
    # Lines run on through neighbouring walls, so they must keep clear of those of the whole building.
    for coordinates in (slice(2), slice(2, 3)):
        moved = moves[:, coordinates].any(axis=1)
        found[moved, coordinates] = _gathered(found[moved, coordinates], clearance[moved, 0], existing[:, coordinates])
    return np.asarray(found)


def _re_entrant_corners(walls: list[Sheet]) -> Array:
    corners = [wall.placed(shapely.get_coordinates(wall.region)) for wall in walls]
    places = np.concatenate(corners)
    axes = np.concatenate([np.tile(wall.axes[:2], (len(own), 1, 1)) for wall, own in zip(walls, corners, strict=True)])
    quadrants = np.array([[1, 1], [1, -1], [-1, 1], [-1, -1]]) @ axes
    solid = np.zeros(4 * len(places), bool)
    solid[np.concatenate(covered_by(walls, (places[:, None] + 5 * TOLERANCE * quadrants).reshape(-1, 3)))] = True
    return np.unique(places[solid.reshape(-1, 4).sum(axis=1) == 3].round(9), axis=0)


def _rows(starts: Array, moves: Array, shares: float = 1.0) -> Array:
    """Rows of start, move, and the clearance that the new line keeps from others."""
    steps = shares * np.linalg.norm(moves, axis=1, keepdims=True)
    return np.asarray(np.hstack([starts, moves, _CLEARANCE * steps])[steps[:, 0] >= _LEAST_STEP])


def _steps(starts: Array, depths: Array, fractions: tuple[float, ...], direction: Array) -> Array:
    """Both ways along a direction."""
    lengths = np.outer(depths, [*fractions, *(-fraction for fraction in fractions)])
    return _rows(np.repeat(starts, 2 * len(fractions), axis=0), lengths.reshape(-1, 1) * direction)


def _along_spandrels(wall: Sheet, corners: Array) -> Array:
    """Dividing each level edge that runs between two re-entrant corners."""
    if len(corners) < 2:
        return np.zeros((0, 7))
    edges = wall.lines(wall.region.boundary)
    at_corner = np.linalg.norm(edges[:, :, None] - corners, axis=3).min(axis=2) <= 2 * TOLERANCE
    start, end = edges[at_corner.all(axis=1) & (abs(edges[:, 1, 2] - edges[:, 0, 2]) <= TOLERANCE)].swapaxes(0, 1)
    part = (end - start) * [1.0, 1.0, 0.0] / _SPANDREL_PARTS
    return np.concatenate([_rows(start, step * part, 1 / step) for step in range(1, _SPANDREL_PARTS)])


def _gathered(wanted: Array, clearance: Array, existing: Array) -> Array:
    """Each wanted place, or one that is already taken within its clearance. The finest lines choose first."""
    rows, inverse = unique_rows(np.column_stack([clearance, wanted]).round(9))
    taken = unique_rows(existing.round(9))[0]
    for row in rows:
        gaps = np.linalg.norm(taken - row[1:], axis=1)
        if gaps.min() < row[0]:
            row[1:] = taken[gaps.argmin()]
        else:
            taken = np.vstack([taken, row[1:]])
    return np.asarray(rows[inverse, 1:])
