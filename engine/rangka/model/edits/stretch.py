"""Moving what stands on grid lines and stories when those move."""

from collections.abc import Sequence

import numpy as np

from rangka.arrays import Array
from rangka.mechanics.proximity import nearest_on_lines, points_on_lines
from rangka.model.areas import Floor, Opening, PlanArea, Ramp, Wall, WallOpening
from rangka.model.edits.joints import weld_joints
from rangka.model.edits.members import divide_at
from rangka.model.edits.openings import Mapping3D, hosts_of, mapped_opening, mapped_wall
from rangka.model.edits.ramps import mapped_ramp
from rangka.model.geometry import TOLERANCE, GridLine
from rangka.model.structure import Structure, column_of
from rangka.model.systems import Bracing


def along_axis(axis: int, before: Sequence[float], after: Sequence[float]) -> Mapping3D:
    """Move the planes at `before` to `after`. Between two, things stretch; beyond the last, they follow it."""
    shifts = np.subtract(after, before)

    def mapping(points: Array) -> Array:
        moved = points.copy()
        moved[:, axis] = _shifted(points[:, axis], np.interp(points[:, axis], before, shifts))
        return moved

    return mapping


def with_line(before: GridLine, after: GridLine) -> Mapping3D:
    """Move what lies on a skew grid line with it."""
    old, new = (np.array([[line.x1, line.y1], [line.x2, line.y2]]) for line in (before, after))

    def mapping(points: Array) -> Array:
        fraction, distance = nearest_on_lines(points[:, :2], old[0], old[1])
        shift = (new - old)[0] * (1 - fraction[:, None]) + (new - old)[1] * fraction[:, None]
        moved = points.copy()
        moved[:, :2] = _shifted(points[:, :2], shift * (distance <= TOLERANCE)[:, None])
        return moved

    return mapping


def _shifted(values: Array, shifts: Array) -> Array:
    """Rounding keeps 3.2 + 0.1 equal to a typed 3.3."""
    return np.where(shifts == 0, values, np.round(values + shifts, 9))


def mapped_area(area: PlanArea, mapping: Mapping3D) -> PlanArea:
    corners = mapping(np.array([(x, y, area.elevation) for x, y in area.corners]))
    return area.changed(corners=corners[:, :2].tolist(), elevation=float(corners[0, 2]))


def mapped_ends(line: Bracing | GridLine, mapping: Mapping3D) -> dict[str, float]:
    ends = mapping(np.array([[line.x1, line.y1, 0.0], [line.x2, line.y2, 0.0]]))
    return dict(zip(("x1", "y1", "x2", "y2"), ends[:, :2].ravel().tolist(), strict=True))


def stretch(model: Structure, mapping: Mapping3D, levels: Sequence[float] = ()) -> None:
    """Move every joint, floor, wall, ramp, opening and braced bay. Given the old `levels`, doors keep their size."""
    _kink_at_columns(model, mapping)
    points = model.joint_points()
    moved = _kept_on_members(model, points, mapping(points))
    joints = list(model.joints.values())
    for index in np.flatnonzero((moved != points).any(axis=1)):
        model.put(joints[index].moved_to(moved[index].tolist()))
    for kind in (Floor, Opening):
        for area in list(model.all(kind).values()):
            model.put(mapped_area(area, mapping))
    openings = [mapped_opening(opening, hosts, mapping, levels) for opening, hosts in hosts_of(model).items()]
    model.put_all(WallOpening, openings)
    model.put_all(Wall, [mapped_wall(wall, mapping, levels) for wall in model.walls.values()])
    model.put_all(Ramp, [mapped_ramp(ramp, mapping) for ramp in model.ramps.values()])
    for bracing in list(model.all(Bracing).values()):
        model.put(bracing.changed(**mapped_ends(bracing, mapping)))
    weld_joints(model)


def _resting_joints(model: Structure, points: Array, members: Array) -> tuple[Array, Array, Array]:
    """Joint, member and fraction wherever a member connects to a joint between its ends."""
    joint, host, fraction = points_on_lines(points, points[members[:, 0]], points[members[:, 1]], TOLERANCE)
    connected = column_of(model.frames.values(), "connects_at", dtype=str)[host] != "ends"
    return joint[connected], host[connected], fraction[connected]


def _kink_at_columns(model: Structure, mapping: Mapping3D) -> None:
    """Cut a member where it would leave a column it passes, so that it stays joined and the column stays plumb."""
    points, members, frames = model.joint_points(), model.frame_joints(), list(model.frames.values())
    joint, host, fraction = _resting_joints(model, points, members)
    moved, columns = mapping(points), column_of(frames, "kind", dtype=str) == "column"
    leaves = nearest_on_lines(moved[joint], moved[members[host, 0]], moved[members[host, 1]])[1] > TOLERANCE
    leaves &= np.isin(joint, members[columns])
    for index in np.unique(host[leaves]):
        divide_at(model, frames[index], fraction[leaves & (host == index)].tolist())


def _kept_on_members(model: Structure, points: Array, moved: Array) -> Array:
    """Uneven stretching bends a straight line, so put joints back on the members they were on."""
    members = model.frame_joints()
    joint, host, _ = _resting_joints(model, points, members)
    for _ in range(4):  # a host's own ends may rest on another member
        start, end = moved[members[host, 0]], moved[members[host, 1]]
        fraction, distance = nearest_on_lines(moved[joint], start, end)
        rise = end[:, 2] - start[:, 2]
        sloped = abs(rise) > TOLERANCE  # there the joint keeps its level, so beams stay level
        fraction[sloped] = (moved[joint, 2] - start[:, 2])[sloped] / rise[sloped]
        off = distance > TOLERANCE
        moved[joint[off]] = np.round(start + fraction[:, None] * (end - start), 9)[off]
    return moved
