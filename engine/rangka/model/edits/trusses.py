"""The panels of an outrigger's trusses: between columns, and from walls to columns."""

from itertools import pairwise

import numpy as np

from rangka.arrays import Array
from rangka.mechanics.proximity import nearest_on_lines
from rangka.model.areas import Wall
from rangka.model.edits.framing import bays
from rangka.model.geometry import TOLERANCE, PlanPoint
from rangka.model.structure import Structure, column_of
from rangka.model.systems import Outrigger
from rangka.model.uprights import along_and_off, connected, plan_ends

Panels = list[tuple[PlanPoint, PlanPoint] | None]  # from post to post; None where no truss is built


def truss_lines(model: Structure, outrigger: Outrigger, story: str) -> dict[str, Panels]:
    """The panels, in order, along each line of trusses in a story."""
    bottom, top = model.story_span(story)
    walls = [wall for wall in model.walls.values() if wall.bottom < top - TOLERANCE and wall.top > bottom + TOLERANCE]
    tall = [wall for wall in walls if wall.bottom <= bottom + TOLERANCE and wall.top >= top - TOLERANCE]
    columns = _columns(model, bottom, top)
    posts, segments = np.concatenate([columns, plan_ends(tall).reshape(-1, 2)]), model.grid_segments()
    lines = {f"line-{name}": np.array(segments[name]) for name in outrigger.grid_lines}
    if outrigger.perimeter:
        if not (sides := _perimeter(model, posts, top)):
            raise outrigger.refuse(f"the perimeter has fewer than two upright columns in {story}. Draw them first.")
        lines |= {f"side-{k}": side for k, side in enumerate(sides, 1)}
    found = {}
    for line, ends in lines.items():
        belt = line.startswith("side")
        where = "the perimeter" if belt else f"grid line {line.removeprefix('line-')}"
        along = _posts_along(np.concatenate([posts, _crossings(tall, ends)]), ends)
        if len(along) < 2:
            raise outrigger.refuse(f"{where} has fewer than two upright columns or walls in {story}. Draw them first.")
        found[line] = _open_panels(along, walls, through_core=belt or outrigger.through_core)
        if not (belt or any(found[line])):
            raise outrigger.refuse(f"{where} lies wholly in walls or inside a core in {story}. Choose another line.")
    if not any(map(any, found.values())):
        raise outrigger.refuse(f"the perimeter is all walls in {story}. Choose another story.")
    return found


def _columns(model: Structure, bottom: float, top: float) -> Array:
    ends = model.joint_points()[model.frame_joints()][column_of(model.frames.values(), "kind", dtype=str) == "column"]
    ends = ends[(ends[:, :, 2].min(axis=1) <= bottom + TOLERANCE) & (ends[:, :, 2].max(axis=1) >= top - TOLERANCE)]
    plumb = np.linalg.norm(ends[:, 0, :2] - ends[:, 1, :2], axis=1) <= TOLERANCE
    return np.unique(ends[plumb, 0, :2], axis=0)


def _crossings(walls: list[Wall], ends: Array) -> Array:
    """(point, 2): where a line passes through walls."""
    points = []
    for wall in walls:
        (first, off), (last, last_off) = (along_and_off(wall, x, y) for x, y in ends.tolist())
        if off * last_off <= 0 and abs(off - last_off) > 2 * TOLERANCE:
            share = off / (off - last_off)
            if 0 < first + share * (last - first) < wall.length:
                points.append(np.round(ends[0] + share * (ends[1] - ends[0]), 9))
    return np.reshape(points, (-1, 2))


def _posts_along(posts: Array, ends: Array) -> list[PlanPoint]:
    fraction, distance = nearest_on_lines(posts, ends[0], ends[1])
    on = np.flatnonzero(distance <= 2 * TOLERANCE)
    on = on[np.argsort(fraction[on], kind="stable")]
    apart = np.diff(fraction[on], prepend=-np.inf) * np.linalg.norm(ends[1] - ends[0]) > 2 * TOLERANCE
    return [(x, y) for x, y in posts[on[apart]].tolist()]


def _open_panels(posts: list[PlanPoint], walls: list[Wall], *, through_core: bool) -> Panels:
    import shapely

    if not walls:
        return list(pairwise(posts))
    points, solid = np.array(posts), shapely.MultiLineString(plan_ends(walls).tolist())
    middles = shapely.points((points[:-1] + points[1:]) / 2)
    closed = shapely.dwithin(solid, middles, 2 * TOLERANCE)
    if not through_core:
        for core in connected(walls):
            closed |= shapely.dwithin(
                shapely.MultiPoint(plan_ends(core).reshape(-1, 2)).convex_hull, middles, TOLERANCE
            )
        # Two walls with columns beyond both are the halves of one core.
        walled = np.asarray(shapely.dwithin(solid, shapely.points(points), 2 * TOLERANCE))
        flanked = np.maximum.accumulate(~walled) & np.maximum.accumulate(~walled[::-1])[::-1]
        closed |= (walled & flanked)[:-1] & (walled & flanked)[1:]
    return [None if shut else panel for panel, shut in zip(pairwise(posts), closed, strict=True)]


def _perimeter(model: Structure, posts: Array, level: float) -> list[Array]:
    """The sides of the outline that the beams enclose, if it has a post at every corner; else of the posts."""
    import shapely

    enclosed = shapely.get_parts(shapely.union_all(bays(model, level)).simplify(TOLERANCE))
    rings = [shapely.get_coordinates(part.exterior) for part in enclosed if isinstance(part, shapely.Polygon)]
    corners = np.concatenate([np.zeros((0, 2)), *rings])
    if not rings or not (np.linalg.norm(corners[:, None] - posts, axis=2) <= TOLERANCE).any(axis=1).all():
        hull = shapely.MultiPoint(posts).convex_hull.simplify(TOLERANCE)
        rings = [shapely.get_coordinates(hull)]
    return [ring[k : k + 2] for ring in rings for k in range(len(ring) - 1)]
