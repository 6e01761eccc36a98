"""Where walls and wall openings lie against each other. Nothing here changes a model."""

import math
from collections.abc import Iterable, Sequence
from itertools import compress
from typing import TypeVar

import numpy as np

from rangka.arrays import Array
from rangka.errors import InputError
from rangka.mechanics.proximity import clusters
from rangka.model.areas import Upright, Wall, WallOpening
from rangka.model.geometry import TOLERANCE, PlanPoint

U = TypeVar("U", bound=Upright)
Patch = tuple[float, float, float, float]  # from and to along a wall, then the bottom and top elevations


def plan_ends(uprights: Iterable[Upright]) -> Array:
    """(upright, end, 2)."""
    return np.reshape([(one.x1, one.y1, one.x2, one.y2) for one in uprights], (-1, 2, 2))


def along_and_off(wall: Upright, x: float, y: float) -> tuple[float, float]:
    """A plan point's distances from a wall's start, along local 1 and 3."""
    run_x, run_y, length = wall.x2 - wall.x1, wall.y2 - wall.y1, wall.length
    x, y = x - wall.x1, y - wall.y1
    return (x * run_x + y * run_y) / length, (x * run_y - y * run_x) / length


def point_along(wall: Upright, distance: float) -> PlanPoint:
    share = distance / wall.length
    return round(wall.x1 + share * (wall.x2 - wall.x1), 9), round(wall.y1 + share * (wall.y2 - wall.y1), 9)


def place_of(wall: Upright, patch: Patch) -> dict[str, float]:
    """The fields that put an upright on a patch of a wall."""
    (x1, y1), (x2, y2) = point_along(wall, patch[0]), point_along(wall, patch[1])
    return {"x1": x1, "y1": y1, "x2": x2, "y2": y2, "bottom": round(patch[2], 9), "top": round(patch[3], 9)}


def shared_patch(wall: Upright, other: Upright) -> Patch | None:
    """The part of a wall that another upright in its plane covers."""
    bottom, top = max(wall.bottom, other.bottom), min(wall.top, other.top)
    if top - bottom <= TOLERANCE:
        return None
    (first, off), (last, last_off) = along_and_off(wall, other.x1, other.y1), along_and_off(wall, other.x2, other.y2)
    start, end = max(min(first, last), 0.0), min(max(first, last), wall.length)
    return (start, end, bottom, top) if max(abs(off), abs(last_off)) <= TOLERANCE < end - start else None


def overlapping(uprights: Iterable[Upright], others: Iterable[U]) -> list[list[U]]:
    """For each upright, those of the others that share some of its area."""
    others = list(others)
    corners = np.reshape([other.outline() for other in others], (-1, 4, 3))
    low, high = corners.min(axis=1) - TOLERANCE, corners.max(axis=1) + TOLERANCE
    found = []
    for upright in uprights:
        own = np.array(upright.outline())
        near = ((low <= own.max(axis=0)) & (high >= own.min(axis=0))).all(axis=1)
        found.append([other for other in compress(others, near.tolist()) if shared_patch(upright, other)])
    return found


def is_vacant(wall: Wall, walls: Iterable[Wall]) -> bool:
    """False if other walls fill a wall's place. A place that is partly taken is refused."""
    level = (other for other in walls if other.bottom < wall.top and other.top > wall.bottom)
    taken = {other.name: patch for other in level if other.name != wall.name and (patch := shared_patch(wall, other))}
    height = wall.top - wall.bottom
    free = wall.length * height - sum((end - start) * (top - bottom) for start, end, bottom, top in taken.values())
    if taken and free > 2 * TOLERANCE * (wall.length + height):
        raise InputError(f"The wall would partly overlap wall {next(iter(taken))}. Delete or shorten that one first.")
    return not taken


def refuse_overlap(wall: Wall, walls: Iterable[Wall]) -> None:
    if not is_vacant(wall, walls):
        raise wall.refuse("it would lie on top of another wall. Delete one of the two first.")


def _depth_inside(upright: Upright, point: Sequence[float]) -> float:
    along, off = along_and_off(upright, point[0], point[1])
    if abs(off) > TOLERANCE:
        return -math.inf
    return min(along, upright.length - along, point[2] - upright.bottom, upright.top - point[2])


def on_a_wall(point: Sequence[float], walls: Iterable[Wall], openings: Iterable[WallOpening]) -> bool:
    """Whether a point lies on a wall, and not inside an opening."""
    return any(_depth_inside(wall, point) >= -TOLERANCE for wall in walls) and not any(
        _depth_inside(opening, point) > TOLERANCE for opening in openings
    )


def connected(walls: Sequence[Wall]) -> list[list[Wall]]:
    """The sets of walls that stand side by side and touch."""
    import shapely

    if not walls:
        return []
    lines = np.asarray(shapely.linestrings(plan_ends(walls)))
    pairs = shapely.STRtree(lines).query(lines, "dwithin", TOLERANCE).T
    bottoms, tops = np.array([(wall.bottom, wall.top) for wall in walls]).T
    beside = tops[pairs].min(axis=1) - bottoms[pairs].max(axis=1) > TOLERANCE
    sets: dict[int, list[Wall]] = {}
    for wall, number in zip(walls, clusters(pairs[beside], len(walls)).tolist(), strict=True):
        sets.setdefault(number, []).append(wall)
    return list(sets.values())


def centred_patch(wall: Upright, centre: float, width: float, bottom: float, top: float) -> Patch:
    """The place of an opening of a given width, as near a distance along a wall as it fits."""
    if width > wall.length + TOLERANCE or bottom < wall.bottom - TOLERANCE or top > wall.top + TOLERANCE:
        raise wall.refuse("the opening does not fit in it. Make the opening narrower or lower.")
    start = max(0.0, min(centre - width / 2, wall.length - width))
    return start, start + width, bottom, top
