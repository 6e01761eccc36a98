"""Where the members of a bracing pattern or outrigger go. Nothing here changes the model."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from rangka.arrays import Array
from rangka.mechanics.proximity import nearest_on_lines
from rangka.model.geometry import TOLERANCE, PlanPoint, Point
from rangka.model.structure import Structure, column_of
from rangka.model.systems import Bracing, Outrigger

Unit = tuple[float, float]  # across and up a bay, each from 0 to 1


class Piece(NamedTuple):
    label: str  # unique in its system, and unchanged when a dimension changes
    role: str
    start: Point
    end: Point


def layout(model: Structure, system: Bracing | Outrigger) -> list[Piece]:
    return _bracing(model, system) if isinstance(system, Bracing) else _outrigger(model, system)


def unit_pattern(
    pattern: str, link: float = 0.2, across: float = 0.2, down: float = 0.2
) -> list[tuple[str, Unit, Unit]]:
    """Each piece of one panel: its role and its ends. `link`, `across` and `down` are fractions of the panel."""
    right_knee = ("knee", (1.0, 1 - down), (1 - across, 1.0))
    knee_middle = (1 - across / 2, 1 - down / 2)
    half: list[tuple[str, Unit, Unit]] = {
        "diagonal": [("ordinary", (0.0, 0.0), (1.0, 1.0))],
        "x": [("ordinary", (0.0, 0.0), (1.0, 1.0))],
        "v": [("ordinary", (0.5, 0.0), (1.0, 1.0))],
        "inverted-v": [("ordinary", (0.0, 0.0), (0.5, 1.0))],
        "eccentric-split-k": [("ordinary", (0.0, 0.0), (0.5 - link / 2, 1.0))],
        "eccentric-d": [("ordinary", (0.0, 0.0), (1 - link, 1.0)), ("link", (1 - link, 1.0), (1.0, 1.0))],
        "eccentric-v": [("ordinary", (0.5, 0.0), (1 - link, 1.0)), ("link", (1 - link, 1.0), (1.0, 1.0))],
        "knee-single": [right_knee, ("ordinary", (0.0, 0.0), knee_middle)],
        "knee-x": [right_knee, ("ordinary", (0.0, 0.0), knee_middle)],
        "knee-chevron": [right_knee, ("ordinary", (0.5, 0.0), knee_middle)],
    }[pattern]
    if pattern in ("diagonal", "eccentric-d", "knee-single"):
        return half
    middle = [("link", (0.5 - link / 2, 1.0), (0.5 + link / 2, 1.0))] if pattern == "eccentric-split-k" else []
    return half + [(role, (1 - a[0], a[1]), (1 - b[0], b[1])) for role, a, b in half] + middle


def _place(unit: Unit, bay: tuple[PlanPoint, PlanPoint], span: tuple[float, float]) -> Point:
    (x1, y1), (x2, y2) = bay
    x, y, z = x1 + unit[0] * (x2 - x1), y1 + unit[0] * (y2 - y1), span[0] + unit[1] * (span[1] - span[0])
    return round(x, 9), round(y, 9), round(z, 9)


def _bracing(model: Structure, bracing: Bracing) -> list[Piece]:
    first, second = (bracing.x1, bracing.y1), (bracing.x2, bracing.y2)
    bay = (second, first) if bracing.flipped and bracing.applies("flipped") else (first, second)
    panel = unit_pattern(bracing.pattern, bracing.link_length / bracing.width, bracing.knee_width, bracing.knee_height)
    pieces = []
    for story in model.story_range(bracing.bottom_story, bracing.top_story):
        span = model.story_span(story)
        for number, (role, start, end) in enumerate(panel, 1):
            label = f"{story}-{'brace' if role == 'ordinary' else role}{number}"
            pieces.append(Piece(label, role, _place(start, bay, span), _place(end, bay, span)))
    return pieces


def _outrigger(model: Structure, outrigger: Outrigger) -> list[Piece]:
    names = list(model.stories)
    first = names.index(outrigger.story)
    if first + outrigger.stories > len(names):
        raise outrigger.refuse("it would rise above the roof. Choose a lower story or make it less deep.")
    found: dict[frozenset[Point], Piece] = {}  # lines may share a panel, and stories a chord
    for tier, story in enumerate(names[first : first + outrigger.stories], 1):
        span = model.story_span(story)
        for line, posts in _truss_lines(model, outrigger, story).items():
            for panel, (left, right) in enumerate(pairwise(posts)):
                # Diagonals fall away from the middle of the line; a Warren truss alternates.
                falling = {"warren": panel % 2 == 1, "diagonal": 2 * panel >= len(posts) - 1}.get(outrigger.pattern)
                bay = (right, left) if falling else (left, right)
                webs = unit_pattern("diagonal" if outrigger.pattern == "warren" else outrigger.pattern)
                chords = [("chord", (0.0, level), (1.0, level)) for level in (0.0, 1.0)]
                for number, (role, start, end) in enumerate([*chords, *(("web", *web[1:]) for web in webs)], 1):
                    ends = _place(start, bay, span), _place(end, bay, span)
                    found.setdefault(frozenset(ends), Piece(f"{line}-{tier}.{panel + 1}-{role}{number}", role, *ends))
    return list(found.values())


def _truss_lines(model: Structure, outrigger: Outrigger, story: str) -> dict[str, list[PlanPoint]]:
    """The columns, in order, along each line of trusses in a story."""
    bottom, top = model.story_span(story)
    ends = model.joint_points()[model.frame_joints()][column_of(model.frames.values(), "kind", dtype=str) == "column"]
    ends = ends[(ends[:, :, 2].min(axis=1) <= bottom + TOLERANCE) & (ends[:, :, 2].max(axis=1) >= top - TOLERANCE)]
    plumb = np.linalg.norm(ends[:, 0, :2] - ends[:, 1, :2], axis=1) <= TOLERANCE
    posts = np.unique(ends[plumb, 0, :2], axis=0)
    segments = model.grid_segments()
    lines = {f"line-{name}": _posts_along(posts, np.array(segments[name])) for name in outrigger.grid_lines}
    if outrigger.perimeter:
        sides = [_posts_along(posts, side) for side in _perimeter(model, posts, top)]
        lines |= {f"side-{k}": side for k, side in enumerate(sides or [[]], 1)}
    for line, found in lines.items():
        if len(found) < 2:
            where = "the perimeter" if line.startswith("side") else f"grid line {line.removeprefix('line-')}"
            raise outrigger.refuse(f"{where} has fewer than two upright columns in {story}. Draw them first.")
    return lines


def _posts_along(posts: Array, ends: Array) -> list[PlanPoint]:
    fraction, distance = nearest_on_lines(posts, ends[0], ends[1])
    on = np.flatnonzero(distance <= 2 * TOLERANCE)
    return [(x, y) for x, y in posts[on[np.argsort(fraction[on])]].tolist()]


def _perimeter(model: Structure, posts: Array, level: float) -> list[Array]:
    """The sides of the outline that the beams enclose, if it has a column at every corner; else of the columns."""
    import shapely

    from rangka.model.edits.framing import bays

    enclosed = shapely.get_parts(shapely.union_all(bays(model, level)).simplify(TOLERANCE))
    rings = [shapely.get_coordinates(part.exterior) for part in enclosed if isinstance(part, shapely.Polygon)]
    corners = np.concatenate([np.zeros((0, 2)), *rings])
    if not rings or not (np.linalg.norm(corners[:, None] - posts, axis=2) <= TOLERANCE).any(axis=1).all():
        hull = shapely.MultiPoint(posts).convex_hull.simplify(TOLERANCE)
        rings = [shapely.get_coordinates(hull)]
    return [ring[k : k + 2] for ring in rings for k in range(len(ring) - 1)]
