"""The model check: things that are drawn but probably not meant."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from rangka.arrays import Array
from rangka.errors import InputError, count_of, list_names
from rangka.mechanics.proximity import clusters, crossings, nearest_on_lines, points_on_lines
from rangka.mesh.areas import all_areas, hold_wall_feet
from rangka.mesh.floors import bearing_lines, floor_shares
from rangka.mesh.sheets import area_axes
from rangka.mesh.topology import LINE_SPRINGS, Topology, build_topology, meshed_areas
from rangka.model.areas import Floor
from rangka.model.geometry import FREEDOMS, TOLERANCE, Joint
from rangka.model.loads import LOAD_HOSTS
from rangka.model.structure import Structure, column_of
from rangka.records import Record
from rangka.sections.section import ShellSection

NEAR = 0.05  # m


class Finding(NamedTuple):
    kind: str  # overlapping, floating, unsupported, nearly touching or lost load
    message: str
    objects: tuple[Record, ...]


def check_model(model: Structure) -> list[Finding]:
    """Overlapping, floating, unsupported and nearly touching objects, and loads that reach no support."""
    if not (model.frames or meshed_areas(model)):
        loose: list[Record] = [*model.floors.values()]
        return [Finding("unsupported", f"{floor.title} rests on no beam.", (floor,)) for floor in loose]
    topology = build_topology(model)
    adrift = [*_adrift(model, topology), *_floors_without_beams(model, topology)]
    return [*overlaps(model, topology), *adrift, *_lost_loads(model, adrift), *near_misses(model, topology)]


def overlaps(model: Structure, topology: Topology) -> Iterator[Finding]:
    frames, ends = list(model.frames.values()), np.sort(topology.element_nodes, axis=1)
    keys = ends[:, 0] * len(topology.points) + ends[:, 1]
    order = np.argsort(keys, kind="stable")
    same = np.flatnonzero(np.diff(keys[order]) == 0)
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
    walls = list(model.walls.values())
    places = column_of(walls, "x1", "y1", "x2", "y2", "bottom", "top")
    for number, wall in enumerate(walls):
        later = places[number + 1 :]
        (along, _, normal), ends = area_axes(wall)[:, :2], later[:, :4].reshape(-1, 2, 2) - places[number, :2]
        shared = np.ptp((ends @ along).clip(0, wall.length), axis=1), np.ptp(later[:, 4:].clip(*wall.heights), axis=1)
        for other in np.flatnonzero(
            (abs(ends @ normal).max(axis=1) <= TOLERANCE) & (np.minimum(*shared) > 2 * TOLERANCE)
        ):
            pair = wall, walls[number + 1 + other]
            yield Finding("overlapping", f"Walls {pair[0].name} and {pair[1].name} overlap. Delete one.", pair)


def _near_walls(model: Structure, topology: Topology) -> Iterator[Finding]:
    """Joints and wall corners that just miss a wall."""
    walls: list[Record] = list(model.walls.values())
    owners = [*model.joints.values(), *(wall for wall in walls for _ in range(4))]
    corners = np.reshape([wall.outline() for wall in model.walls.values()], (-1, 3))
    points = np.concatenate([topology.points[topology.joint_nodes], corners])
    for wall in model.walls.values():
        local = (points - wall.outline()[0]) @ area_axes(wall).T
        gaps = np.linalg.norm(local - local.clip(0, [wall.length, wall.top - wall.bottom, 0]), axis=1)
        near = {owners[index]: gaps[index] for index in np.flatnonzero((gaps > 1.5 * TOLERANCE) & (gaps < NEAR))}
        for other, gap in near.items():
            yield Finding(
                "nearly touching",
                f"{other.noun.capitalize()} {other.name} misses wall {wall.name} by {1e3 * gap:.1f} mm.",
                (other, wall),
            )


def _adrift(model: Structure, topology: Topology) -> Iterator[Finding]:
    frames, joints = list(model.frames.values()), list(model.joints.values())
    areas, corners = all_areas(model), topology.shell_nodes
    part = clusters(
        np.concatenate([topology.element_nodes, *(corners[:, [0, k]] for k in (1, 2, 3))]), len(topology.points)
    )
    joint_part, member_part = part[topology.joint_nodes], part[topology.member_nodes[:, 0]]
    bodies: list[Record] = [*frames, *(areas[number] for number in np.unique(topology.shell_area))]
    body_part = np.append(member_part, part[corners[np.unique(topology.shell_area, return_index=True)[1], 0]])
    feet = np.zeros((len(topology.points), 6), bool)
    hold_wall_feet(model, topology, feet)
    held = [bool(joint.restraints) or any(getattr(joint, f"spring_{name}") for name in FREEDOMS) for joint in joints]
    bedded = [not vars(body).keys().isdisjoint(LINE_SPRINGS) for body in bodies]
    for number in np.setdiff1d(
        body_part, np.concatenate([joint_part[held], body_part[bedded], part[feet.any(axis=1)]])
    ):
        members = tuple(bodies[index] for index in np.flatnonzero(body_part == number))
        own_joints = tuple(joints[index] for index in np.flatnonzero(joint_part == number))
        names, noun = list_names(member.name for member in members), members[0].noun
        if len(members) == 1 and len(bodies) > 1:
            message = f"{noun.capitalize()} {names} touches nothing. Connect it, or delete it."
            yield Finding("floating", message, members + own_joints)
        else:
            count = count_of(len(members), noun if noun == members[-1].noun else "object")
            yield Finding(
                "unsupported", f"{count} ({names}) reach no support. Support or connect them.", members + own_joints
            )
    for index in np.flatnonzero(~np.isin(joint_part, body_part)):
        if not _is_mass_point(model, joints[index]):
            yield Finding(
                "floating", f"Joint {joints[index].name} is on no member. Connect it, or delete it.", (joints[index],)
            )


def _is_mass_point(model: Structure, joint: Joint) -> bool:
    story = model.stories.get(model.story_at(joint.z))
    in_story = story is not None and story.diaphragm and abs(model.story_span(story)[1] - joint.z) <= TOLERANCE
    return bool(joint.mass or joint.rotary_inertia) and bool(joint.diaphragm or in_story) and not joint.detached


def _floors_without_beams(model: Structure, topology: Topology) -> Iterator[Finding]:
    lines = bearing_lines(model, topology)
    for floor in model.floors.values():
        try:
            if not (floor.section and model.get(ShellSection, floor.section).bends):
                floor_shares(model, topology, lines, floor)
        except InputError as error:
            yield Finding("unsupported", str(error), (floor,))


def _lost_loads(model: Structure, adrift: list[Finding]) -> Iterator[Finding]:
    loose = {(record.collection, record.name): record for finding in adrift for record in finding.objects}
    lost: dict[str, list[Record]] = {}
    for kind, key in LOAD_HOSTS.items():
        for load in model.all(kind).values():
            if host := loose.get((kind.fields[key].targets[0], getattr(load, key))):
                lost.setdefault(load.pattern, []).append(host)
    for pattern, hosts in lost.items():
        message = f"The {pattern} load on {list_names(host.name for host in hosts)} reaches no support."
        yield Finding("lost load", message, tuple(dict.fromkeys(hosts)))


def near_misses(model: Structure, topology: Topology) -> Iterator[Finding]:
    frames, joints = list(model.frames.values()), list(model.joints.values())
    yield from _near_walls(model, topology)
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
