"""Filling grids and bays with members."""

from collections.abc import Sequence
from itertools import pairwise, product
from typing import TYPE_CHECKING

import numpy as np

from rangka.errors import InputError
from rangka.model.edits.members import vacant
from rangka.model.geometry import PINNED, TOLERANCE, Frame, PlanPoint
from rangka.model.store import refuse_too_many
from rangka.model.structure import Structure, column_of
from rangka.model.uprights import plan_ends
from rangka.records import integer, number
from rangka.units import Quantity

if TYPE_CHECKING:
    from shapely import Polygon

_COUNT = integer("The number of secondary beams", low=1, high=100)
_ANGLE = number("The angle", Quantity.ANGLE)


def frame_grid(
    model: Structure,
    column_section: str | None,
    beam_section: str | None,
    stories: Sequence[str] | None = None,
) -> list[Frame]:
    """Put a column at every grid point and a beam on every grid line, in the given stories or all.

    Places that have a member already are passed over.
    """
    xs, ys = (list(model.grid_positions(direction).values()) for direction in "xy")
    refuse_too_many(3 * len(xs) * len(ys) * len(model.stories if stories is None else stories))
    spans = grid_spans(model)
    added = []
    with model.transaction():
        for story in model.stories if stories is None else stories:
            bottom, top = model.story_span(story)
            columns = [((x, y, bottom), (x, y, top)) for y, x in product(ys, xs)]
            beams = [((*start, top), (*end, top)) for start, end in spans]
            for section, lines in ((column_section, columns), (beam_section, beams)):
                if section:
                    added += [model.add_frame(*lines[index], section) for index in vacant(model, np.array(lines))]
    return added


def grid_spans(model: Structure) -> list[tuple[PlanPoint, PlanPoint]]:
    """From each grid point to the next, along X and then along Y."""
    xs, ys = (list(model.grid_positions(direction).values()) for direction in "xy")
    along_x = [((a, y), (b, y)) for y in ys for a, b in pairwise(xs)]
    return along_x + [((x, a), (x, b)) for x in xs for a, b in pairwise(ys)]


def grid_outline(model: Structure) -> list[PlanPoint]:
    """The rectangle round the X and Y grid lines."""
    xs, ys = (list(model.grid_positions(direction).values()) for direction in "xy")
    if len(xs) < 2 or len(ys) < 2:
        raise InputError("The grid encloses no area. Give it at least two lines each way.")
    return [(xs[0], ys[0]), (xs[-1], ys[0]), (xs[-1], ys[-1]), (xs[0], ys[-1])]


def enclosed_by(lines: Sequence[Sequence[Sequence[float]]]) -> list["Polygon"]:
    """The polygons that plan segments enclose, allowing for ends that only nearly touch."""
    import shapely

    if not len(lines):
        return []
    segments = np.asarray(shapely.linestrings(np.array(lines, float)))
    ends = np.asarray(shapely.points(np.unique(np.reshape(lines, (-1, 2)), axis=0)))
    segment, end = shapely.STRtree(ends).query(segments, "dwithin", 2 * TOLERANCE)
    snapped = shapely.snap(segments, shapely.multipoints(ends[end], indices=segment), TOLERANCE)
    return list(shapely.get_parts(shapely.polygonize(shapely.get_parts(shapely.union_all(snapped)))))


def bays(model: Structure, elevation: float, *, secondary: bool = True) -> list["Polygon"]:
    """The plan areas enclosed by the members and the tops of walls at a level, with or without `secondary` beams."""
    ends = model.joint_points()[model.frame_joints()]
    edges = (abs(ends[:, :, 2] - elevation) <= TOLERANCE).all(axis=1)
    if not secondary:
        edges &= column_of(model.frames.values(), "role", dtype=str) != "secondary"
    walls = [wall for wall in model.walls.values() if wall.bottom + TOLERANCE < elevation <= wall.top + TOLERANCE]
    return enclosed_by([*ends[edges, :, :2].tolist(), *plan_ends(walls).tolist()])


def secondary_beam_lines(bay: "Polygon", count: int, angle: float) -> list[tuple[PlanPoint, PlanPoint]]:
    """Evenly spaced lines across a bay, running at `angle` degrees from X."""
    import shapely

    along = np.round([np.cos(np.radians(angle)), np.sin(np.radians(angle))], 15)
    axes = np.array([along, [-along[1], along[0]]])
    corners = shapely.get_coordinates(bay) @ axes.T
    low, high = corners.min(axis=0), corners.max(axis=0)
    lines = []
    for offset in np.linspace(low[1], high[1], count + 2)[1:-1]:
        across = shapely.LineString(np.array([[low[0] - 1, offset], [high[0] + 1, offset]]) @ axes)
        for part in shapely.get_parts(across.intersection(bay).difference(bay.boundary)):
            if part.length > 10 * TOLERANCE:
                first, *_, last = shapely.get_coordinates(part).round(9).tolist()
                lines.append(((first[0], first[1]), (last[0], last[1])))
    return lines


def add_secondary_beams(
    model: Structure, inside: PlanPoint, story: str, section: str, count: int = 1, angle: float = 0.0
) -> list[Frame]:
    """Span the bay round a point with evenly spaced, pinned beams at `angle` degrees from X."""
    import shapely

    level, count, angle = model.story_span(story)[1], _COUNT.checked(count), _ANGLE.checked(angle)
    bay = next((bay for bay in bays(model, level) if bay.contains(shapely.Point(inside))), None)
    if bay is None:
        raise InputError(f"No beams enclose ({inside[0]:g}, {inside[1]:g}) in {story}. Draw its beams or walls first.")
    with model.transaction():
        return [
            model.add_frame((*start, level), (*end, level), section, role="secondary", **PINNED)
            for start, end in secondary_beam_lines(bay, count, angle)
        ]
