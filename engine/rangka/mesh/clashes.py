"""Objects that overlap, or that nearly touch."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from rangka.arrays import Array
from rangka.mechanics.proximity import crossings, nearest_on_lines, points_on_lines
from rangka.mesh.sheets import area_axes
from rangka.mesh.topology import Topology
from rangka.model.areas import Floor
from rangka.model.field_arrays import column_of
from rangka.model.geometry import TOLERANCE
from rangka.model.structure import Structure
from rangka.records import Record

NEAR = 0.05  # m


class Finding(NamedTuple):
    kind: str  # overlapping, floating, unsupported, nearly touching or lost load
    message: str
    objects: tuple[Record, ...]


def overlaps(model: Structure, topology: Topology) -> Iterator[Finding]:
    frames, ends = list(model.frames.values()), np.sort(topology.element_nodes, axis=1)
    keys = ends[:, 0] * len(topology.points) + ends[:, 1]
    order = np.argsort(keys, kind="stable")
    same = np.flatnonzero(np.diff(keys[order]) == 0)
    # Members that cross at a slant may share a step of a millimetre or two.
    same = same[np.linalg.norm(np.diff(topology.points[ends[order[same]]], axis=1)[:, 0], axis=1) > 5 * TOLERANCE]
    for first, second in dict.fromkeys(zip(*topology.element_member[order[[same, same + 1]]].tolist(), strict=True)):
        pair = frames[first], frames[second]
        yield Finding("overlapping", f"Members {pair[0].name} and {pair[1].name} overlap. Delete one.", pair)
    yield from _overlapping_walls(model)
    levels: dict[int, list[Floor]] = {}
    for floor in model.floors.values():
        levels.setdefault(round(floor.elevation / (2 * TOLERANCE)), []).append(floor)
    for floors in (floors for floors in levels.values() if len(floors) > 1):
        import shapely

        polygons = np.array([shapely.Polygon(floor.corners) for floor in floors])
        for first, second in shapely.STRtree(polygons).query(polygons, "intersects").T:
            if first < second and not polygons[first].intersection(polygons[second]).buffer(-TOLERANCE).is_empty:
                both = floors[first], floors[second]
                yield Finding(
                    "overlapping", f"Floors {both[0].name} and {both[1].name} overlap, so load counts twice.", both
                )


def _overlapping_walls(model: Structure) -> Iterator[Finding]:
    walls = sorted(model.walls.values(), key=lambda wall: wall.bottom)
    places = column_of(walls, "x1", "y1", "x2", "y2", "bottom", "top")
    for number, (wall, last) in enumerate(zip(walls, np.searchsorted(places[:, 4], places[:, 5]), strict=True)):
        later = places[number + 1 : last]
        (along, _, normal), ends = area_axes(wall)[:, :2], later[:, :4].reshape(-1, 2, 2) - places[number, :2]
        shared = np.ptp((ends @ along).clip(0, wall.length), axis=1), np.ptp(later[:, 4:].clip(*wall.heights), axis=1)
        in_line = abs(ends @ normal).max(axis=1) <= TOLERANCE
        for other in np.flatnonzero(in_line & (np.minimum(*shared) > 2 * TOLERANCE)):
            pair = wall, walls[number + 1 + other]
            yield Finding("overlapping", f"Walls {pair[0].name} and {pair[1].name} overlap. Delete one.", pair)


def near_walls(model: Structure) -> Iterator[Finding]:
    """Joints and wall corners that just miss a wall."""
    if not model.walls:
        return
    owners: list[Record] = [*model.joints.values(), *(wall for wall in model.walls.values() for _ in range(4))]
    points = np.concatenate([model.joint_points(), *(wall.outline() for wall in model.walls.values())])
    order = np.argsort(points[:, 2], kind="stable")
    heights = points[order, 2]
    for wall in model.walls.values():
        beside = order[slice(*np.searchsorted(heights, [wall.bottom - NEAR, wall.top + NEAR]))]
        local = (points[beside] - wall.outline()[0]) @ area_axes(wall).T
        gaps = np.linalg.norm(local - local.clip(0, [wall.length, wall.top - wall.bottom, 0]), axis=1)
        near = {owners[beside[k]]: gaps[k] for k in np.flatnonzero((gaps > 1.5 * TOLERANCE) & (gaps < NEAR))}
        for other, gap in near.items():
            message = f"{other.noun.capitalize()} {other.name} misses wall {wall.name} by {1e3 * gap:.1f} mm."
            yield Finding("nearly touching", message, (other, wall))


def near_misses(model: Structure, topology: Topology) -> Iterator[Finding]:
    frames, joints = list(model.frames.values()), list(model.joints.values())
    points = topology.points[topology.joint_nodes]
    for first, second in sorted(KDTree(points).query_pairs(NEAR)):
        if (gap := np.linalg.norm(points[first] - points[second])) > 0:
            message = f"Joints {joints[first].name} and {joints[second].name} are {1e3 * gap:.1f} mm apart."
            yield Finding("nearly touching", message, (joints[first], joints[second]))
    ends = topology.points[topology.member_nodes]
    joint, member, _ = points_on_lines(points, ends[:, 0], ends[:, 1], NEAR)
    gaps = nearest_on_lines(points[joint], ends[member, 0], ends[member, 1])[1]
    for index in np.flatnonzero(gaps > TOLERANCE):
        pair = joints[joint[index]], frames[member[index]]
        yield Finding(
            "nearly touching", f"Joint {pair[0].name} misses member {pair[1].name} by {1e3 * gaps[index]:.1f} mm.", pair
        )
    pairs, fractions = crossings(topology.points, topology.member_nodes, NEAR)
    meeting: Array = ends[pairs, 0] + fractions[:, :, None] * (ends[pairs, 1] - ends[pairs, 0])
    for (first, second), gap in zip(pairs, np.linalg.norm(meeting[:, 0] - meeting[:, 1], axis=1), strict=True):
        if gap > TOLERANCE:
            message = f"Members {frames[first].name} and {frames[second].name} pass {1e3 * gap:.1f} mm apart."
            yield Finding("nearly touching", message, (frames[first], frames[second]))
