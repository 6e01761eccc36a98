"""Replicating what is drawn."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from rangka.arrays import Array
from rangka.errors import InputError
from rangka.mechanics.axes import local_axes
from rangka.model.areas import PlanArea, Ramp, Wall, WallOpening
from rangka.model.edits.area_copies import copy_floors, copy_wall_openings, copy_walls
from rangka.model.edits.hinge_places import turned_round
from rangka.model.edits.members import vacant
from rangka.model.edits.openings import Mapping3D, openings_to_copy
from rangka.model.edits.placing import (
    checked_point,
    drawn_objects,
    mapped_bracing,
    top_of,
    translation,
    whole_bracings,
)
from rangka.model.edits.ramps import copy_ramps
from rangka.model.edits.stretch import along_axis
from rangka.model.edits.systems import build, members_of, released
from rangka.model.geometry import TOLERANCE, Frame, Joint, PlanPoint, shift_fields
from rangka.model.links import Link
from rangka.model.loads import JOINT_LOADS, LOAD_HOSTS, LineLoad, Load, PointLoad, WallLoad
from rangka.model.store import refuse_too_many
from rangka.model.structure import Structure
from rangka.model.systems import Bracing
from rangka.model.uprights import overlapping
from rangka.records import Record, integer, number
from rangka.units import Quantity

_COUNT = integer("The number of copies", low=1, high=1000)
_ANGLE = number("The angle", Quantity.ANGLE)
# What a mirror does to a force and a moment in a member's own axes, which stay right-handed.
_MIRRORED = {"local-1": (1, -1), "local-2": (1, -1), "local-3": (-1, 1)}


def replicate(model: Structure, objects: Iterable[Record], offset: Sequence[float], count: int = 1) -> list[Record]:
    """Copy objects with their loads `count` times, each a further `offset` along. Returns the copies."""
    return _replicate(model, objects, [translation(step * checked_point(offset, 3)) for step in _steps(count)])


def replicate_radial(
    model: Structure, objects: Iterable[Record], centre: PlanPoint, angle: float, count: int = 1
) -> list[Record]:
    """Copy objects `count` times, each a further `angle` degrees anticlockwise about a point in plan."""
    turns = np.radians(_ANGLE.checked(angle)) * np.array(_steps(count))
    matrices = [[[cosine, sine], [-sine, cosine]] for cosine, sine in zip(np.cos(turns), np.sin(turns), strict=True)]
    return _replicate(model, objects, [_in_plan(checked_point(centre, 2), matrix) for matrix in matrices])


def mirror(model: Structure, objects: Iterable[Record], first: PlanPoint, second: PlanPoint) -> list[Record]:
    """Copy objects to the other side of the line through two points in plan."""
    start, end = checked_point(first, 2), checked_point(second, 2)
    if math.dist(start, end) <= TOLERANCE:
        raise InputError("The mirror line needs two different points.")
    along = (end - start) / math.dist(start, end)
    return _replicate(model, objects, [_in_plan(start, 2 * np.outer(along, along) - np.eye(2))])


def replicate_to_stories(model: Structure, objects: Iterable[Record], stories: Iterable[str]) -> list[Record]:
    """Copy objects of one story into others, fitted to each one's height."""
    story_of = {record: model.story_at(top_of(model, record) or 0.0) for record in drawn_objects(model, objects)}
    # A selection of columns often includes their feet, which belong to the story below.
    sources = {story for record, story in story_of.items() if not isinstance(record, Joint)} or set(story_of.values())
    if len(sources) != 1 or not sources <= model.stories.keys():
        raise InputError("Select objects from one story, above the base, to copy to other stories.")
    chosen = [record for record, story in story_of.items() if story in sources]
    source = model.story_span(sources.pop())
    spans = [span for story in stories if (span := model.story_span(story)) != source]
    return _replicate(model, chosen, [along_axis(2, source, span) for span in spans], source)


def _steps(count: int) -> range:
    return range(1, _COUNT.checked(count) + 1)


def _in_plan(centre: Array, matrix: Any) -> Mapping3D:
    return lambda points: np.column_stack([np.round((points[:, :2] - centre) @ matrix + centre, 9), points[:, 2]])


def _turn(mapping: Mapping3D) -> Array:
    """The matrix by which a mapping turns or mirrors directions."""
    unit = mapping(np.vstack([np.zeros(3), np.eye(3)[:2]]))
    turn = np.eye(3)
    turn[:2, :2] = (unit[1:] - unit[0])[:, :2]
    return turn


def _replicate(
    model: Structure, objects: Iterable[Record], mappings: list[Mapping3D], levels: Sequence[float] = ()
) -> list[Record]:
    """Given the `levels` of the story copied, doors keep their size in stories of another height."""
    chosen = drawn_objects(model, objects)
    refuse_too_many(len(chosen) * len(mappings))
    bracings = whole_bracings(model, chosen)
    owners = {bracing.name for bracing in bracings}
    frames = [f for f in chosen if isinstance(f, Frame) and (f.system not in owners or f.former_section)]
    joints = [record for record in chosen if isinstance(record, Joint)]
    links = [record for record in chosen if isinstance(record, Link)]
    walls = [record for record in chosen if isinstance(record, Wall)]
    openings = openings_to_copy(model, walls, (record for record in chosen if isinstance(record, WallOpening)))
    hosted = list(zip(openings, overlapping(openings, model.walls.values()), strict=True)) if openings else []
    added: list[Record] = []
    with model.transaction():
        source = model.snapshot()
        for mapping in mappings:
            earlier = model.snapshot()
            copies = _copy_frames(model, frames, mapping) | _copy_links(model, links, mapping)
            copies |= _copy_joints(model, earlier, joints, [*frames, *links], mapping)
            copies |= copy_ramps(model, [area for area in chosen if isinstance(area, Ramp)], mapping)
            copies |= copy_floors(model, [area for area in chosen if isinstance(area, PlanArea)], mapping)
            copies |= copy_walls(model, walls, mapping, levels)
            # A wall that is passed over must not leave its door in the wall that is there.
            wanted = [(one, hosts) for one, hosts in hosted if one in chosen or copies.keys() & hosts]
            added += copy_wall_openings(model, wanted, mapping, levels)
            _copy_loads(model, source, copies, mirrored=bool(np.linalg.det(_turn(mapping)) < 0))
            added += copies.values()
            for bracing in bracings:
                copy = mapped_bracing(model, bracing, mapping).changed(name=model.free_name(Bracing))
                if not any(same_place(copy, other) for other in model.all(Bracing).values()):
                    build(model, model.insert(copy))
                    _copy_hinges(model, members_of(source, bracing), mapping)
                    added.append(copy)
    return [model.get(type(record), record) for record in added if record.name in model.all(type(record))]


def _copy_hinges(model: Structure, members: list[Frame], mapping: Mapping3D) -> None:
    """To the members of a bracing's copy, which are built anew and may run the other way."""
    for frame in (frame for frame in members if frame.hinges):
        start, end = map(tuple, mapping(np.array(model.ends(frame))).tolist())
        if copy := model.find_frame(start, end):
            forwards = np.allclose(model.ends(copy)[0], start, rtol=0, atol=2 * TOLERANCE)
            model.put(copy.changed(hinges=frame.hinges if forwards else turned_round(frame)))


def same_place(first: Bracing, second: Bracing) -> bool:
    def key(b: Bracing) -> tuple[Any, ...]:
        return b.pattern, b.bottom_story, b.top_story, sorted([(b.x1, b.y1), (b.x2, b.y2)])

    one_sided = first.applies("flipped") and ((first.x1, first.y1) == (second.x1, second.y1)) != (
        first.flipped == second.flipped
    )
    return key(first) == key(second) and not one_sided


def _copy_frames(model: Structure, frames: list[Frame], mapping: Mapping3D) -> dict[Record, Record]:
    if not frames:
        return {}
    old = np.array([model.ends(frame) for frame in frames])
    new = mapping(old.reshape(-1, 3)).reshape(old.shape)
    angles, turn = _turned_angles(frames, old, new, mapping), _turn(mapping)
    copies: dict[Record, Record] = {}
    for index in vacant(model, new):
        frame, (start, end) = frames[index], new[index].tolist()
        if not model.find_frame(tuple(start), tuple(end)):
            fields = {key: value for key, value in vars(released(frame)).items() if key not in ("name", "i", "j")}
            fields.update(angle=angles[index], kind=frame.kind, **_turned_insertion(frame, turn))
            copies[frame] = model.add_frame(start, end, **fields)
    return copies


def _copy_links(model: Structure, links: list[Link], mapping: Mapping3D) -> dict[Record, Record]:
    old = np.reshape([model.ends(link) for link in links], (-1, 2, 3))
    new = mapping(old.reshape(-1, 3)).reshape(old.shape)
    taken = {frozenset((link.i, link.j)) for link in model.links.values()}
    copies: dict[Record, Record] = {}
    for link, ends, angle in zip(links, new.tolist(), _turned_angles(links, old, new, mapping), strict=True):
        i, j = (model.joint_at(end).name for end in ends)
        if frozenset((i, j)) not in taken:
            copies[link] = model.insert(link.changed(name=model.free_name(Link), i=i, j=j, angle=angle))
    return copies


def _turned_insertion(frame: Frame, turn: Array) -> dict[str, Any]:
    """Joint shifts turn with the plan. A mirror keeps local 2 and so reverses 3: left becomes right."""
    fields: dict[str, Any] = {}
    if any(map(any, frame.shifts)):
        fields |= shift_fields(*(np.array(frame.shifts) @ turn).round(8))
    up, _, across = frame.insertion.partition("-")
    if across in ("left", "right") and np.linalg.det(turn) < 0:
        fields["insertion"] = f"{up}-{'right' if across == 'left' else 'left'}"
    return fields


def _turned_angles(frames: Sequence[Frame | Link], old: Array, new: Array, mapping: Mapping3D) -> list[float]:
    """The axis angle of each copy, so that its section turns with the plan."""
    angles = np.radians([frame.angle for frame in frames])
    turn = _turn(mapping)
    if np.allclose(turn, np.eye(3)):
        return [frame.angle for frame in frames]
    second = local_axes(old[:, 1] - old[:, 0], angles)[:, 1] @ turn
    plain = local_axes(new[:, 1] - new[:, 0], 0 * angles)
    turned = np.degrees(np.arctan2((second * plain[:, 2]).sum(axis=1), (second * plain[:, 1]).sum(axis=1)))
    return [round(angle, 6) for angle in turned.tolist()]


def _copy_joints(
    model: Structure, earlier: Structure, joints: list[Joint], frames: list[Frame | Link], mapping: Mapping3D
) -> dict[Record, Record]:
    """Chosen joints bring all they have. The ends of chosen members bring their supports, if they stay level.

    A joint that had assignments or loads in the `earlier` model keeps its own.
    """
    copies: dict[Record, Record] = {}
    chosen, loaded = set(joints), {load.joint for kind in JOINT_LOADS for load in model.all(kind).values()}
    sources = list(dict.fromkeys([*joints, *(earlier.joints[end] for frame in frames for end in (frame.i, frame.j))]))
    points = mapping(np.reshape([joint.point for joint in sources], (-1, 3))).tolist()
    for joint, point in zip(sources, points, strict=True):
        target = model.joint_at(point) if joint in chosen else model.find_joint(tuple(point))
        if target is None or target.name == joint.name:
            continue
        existing, level = earlier.joints.get(target.name), abs(target.z - joint.z) <= TOLERANCE
        if not (existing and existing.assignments):
            # Off its level, a copy keeps the support that the base gave it.
            brought = (joint if level else target).support | (joint.assignments if joint in chosen else {})
            if brought != target.assignments:
                target = model.put(target.with_only(brought))
        if joint in chosen and target.name not in loaded:
            copies[joint] = target
    return copies


def _copy_loads(model: Structure, source: Structure, copies: dict[Record, Record], mirrored: bool) -> None:
    names = {(old.collection, old.name): new.name for old, new in copies.items()}
    for kind, key in LOAD_HOSTS.items():
        for load in source.all(kind).values():
            if host := names.get((kind.fields[key].targets[0], getattr(load, key))):
                copy = load.copied(name=model.free_name(kind), **{key: host})
                model.put(_mirrored(copy) if mirrored else copy)


def _mirrored(load: Load) -> Load:
    """Loads in a member's or wall's own axes turn with it; those in global axes keep their direction."""
    if isinstance(load, WallLoad):
        top = None if load.top_pressure is None else -load.top_pressure
        return load.changed(pressure=-load.pressure, top_pressure=top)
    if not isinstance(load, (PointLoad, LineLoad)) or load.direction not in _MIRRORED:
        return load
    force, moment = _MIRRORED[load.direction]
    if isinstance(load, PointLoad):
        return load.changed(force=force * load.force, moment=moment * load.moment)
    last = None if load.end_intensity is None else force * load.end_intensity
    return load.changed(intensity=force * load.intensity, end_intensity=last)
