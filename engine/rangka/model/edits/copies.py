"""Moving and replicating what is drawn."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from rangka.arrays import Array
from rangka.errors import InputError
from rangka.mechanics.axes import local_axes
from rangka.model.edits.joints import prune_joints, weld_joints
from rangka.model.edits.stretch import Mapping3D, along_axis, mapped_area, mapped_ends
from rangka.model.edits.systems import build, members_of, rebuilding
from rangka.model.geometry import TOLERANCE, Floor, Frame, Joint, PlanArea, PlanPoint
from rangka.model.loads import LOAD_HOSTS, JointLoad
from rangka.model.structure import Structure
from rangka.model.systems import Bracing
from rangka.records import Record


def move(model: Structure, objects: Iterable[Record], offset: Sequence[float]) -> None:
    """Move members, floors and joints. A moved joint drags along the ends of members that stay."""
    chosen = [model.get(type(record), record) for record in objects]
    mapping = _translation(offset)
    bracings = _whole_bracings(model, chosen)
    moved_bracings = [_mapped_bracing(model, bracing, mapping) for bracing in bracings]
    owners = {bracing.name for bracing in bracings}
    frames = [f for f in chosen if isinstance(f, Frame) and (f.system not in owners or f.former_section)]
    names = {frame.name for frame in frames} | {f.name for bracing in bracings for f in members_of(model, bracing)}
    staying = {joint for frame in model.frames.values() if frame.name not in names for joint in (frame.i, frame.j)}
    ends = {joint for frame in frames for joint in (frame.i, frame.j)}
    carried = {record.name for record in chosen if isinstance(record, Joint)} | (ends - staying)
    with rebuilding(model, bracings):
        frames = [model.frames[frame.name] for frame in frames if frame.name in model.frames]
        targets = {
            name: mapping(np.array([model.joints[name].point]))[0].tolist()
            for name in (ends | carried) & model.joints.keys()
        }
        for name in sorted(carried & targets.keys()):
            model.put(model.joints[name].moved_to(targets[name]))
        for frame in frames:
            i, j = (name if name in carried else model.joint_at(targets[name]).name for name in (frame.i, frame.j))
            model.put(frame.changed(i=i, j=j))
        for record in [*(mapped_area(area, mapping) for area in chosen if isinstance(area, PlanArea)), *moved_bracings]:
            model.put(record)
        weld_joints(model)
        prune_joints(model, ends - carried)


def replicate(model: Structure, objects: Iterable[Record], offset: Sequence[float], count: int = 1) -> list[Record]:
    """Copy objects with their loads `count` times, each a further `offset` along. Returns the copies."""
    return _replicate(model, objects, [_translation(np.multiply(offset, k)) for k in _steps(count)])


def replicate_radial(
    model: Structure, objects: Iterable[Record], centre: PlanPoint, angle: float, count: int = 1
) -> list[Record]:
    """Copy objects `count` times, each a further `angle` degrees anticlockwise about a point in plan."""
    turns = [math.radians(angle * k) for k in _steps(count)]
    return _replicate(
        model, objects, [_in_plan(centre, [[np.cos(t), np.sin(t)], [-np.sin(t), np.cos(t)]]) for t in turns]
    )


def mirror(model: Structure, objects: Iterable[Record], first: PlanPoint, second: PlanPoint) -> list[Record]:
    """Copy objects to the other side of the line through two points in plan."""
    if math.dist(first, second) <= TOLERANCE:
        raise InputError("The mirror line needs two different points.")
    along = np.subtract(second, first) / math.dist(first, second)
    return _replicate(model, objects, [_in_plan(first, 2 * np.outer(along, along) - np.eye(2))])


def replicate_to_stories(model: Structure, objects: Iterable[Record], stories: Iterable[str]) -> list[Record]:
    """Copy objects of one story into others, fitted to each one's height."""
    chosen = [model.get(type(record), record) for record in objects]
    sources = {model.story_at(top) for record in chosen if (top := top_of(model, record)) is not None}
    if len(sources) != 1 or not sources <= model.stories.keys():
        raise InputError("Select objects from one story, above the base, to copy to other stories.")
    source = model.story_span(sources.pop())
    spans = [span for story in stories if (span := model.story_span(story)) != source]
    return _replicate(model, chosen, [along_axis(2, source, span) for span in spans])


def top_of(model: Structure, record: Record) -> float | None:
    """The highest elevation of something drawn."""
    if isinstance(record, Frame):
        return max(end[2] for end in model.ends(record))
    return record.z if isinstance(record, Joint) else record.elevation if isinstance(record, PlanArea) else None


def _steps(count: int) -> range:
    if not 1 <= count <= 1000:
        raise InputError("Make 1 to 1,000 copies.")
    return range(1, count + 1)


def _translation(offset: Any) -> Mapping3D:
    if np.shape(offset) != (3,):
        raise InputError("Give the offset as (x, y, z).")
    return lambda points: np.round(points + np.asarray(offset, float), 9)


def _in_plan(centre: PlanPoint, matrix: Any) -> Mapping3D:
    return lambda points: np.column_stack([np.round((points[:, :2] - centre) @ matrix + centre, 9), points[:, 2]])


def _whole_bracings(model: Structure, chosen: list[Record]) -> list[Bracing]:
    """The bracings that are chosen, or whose braces and knees all are."""
    names = {record.name for record in chosen if isinstance(record, Frame)}
    touched = {record.system for record in chosen if isinstance(record, Frame)}
    return [
        bracing
        for bracing in model.all(Bracing).values()
        if bracing in chosen
        or (bracing.name in touched and all(f.name in names or f.former_section for f in members_of(model, bracing)))
    ]


def _mapped_bracing(model: Structure, bracing: Bracing, mapping: Mapping3D) -> Bracing:
    stories = {}
    for key in ("bottom_story", "top_story"):
        level = mapping(np.array([[bracing.x1, bracing.y1, model.story_span(getattr(bracing, key))[1]]]))[0, 2]
        stories[key] = model.story_at(level)
        if stories[key] not in model.stories or abs(model.levels()[stories[key]] - level) > TOLERANCE:
            raise bracing.refuse("it would not land on story levels. Change its stories instead.")
    return bracing.changed(**stories, **mapped_ends(bracing, mapping))


def _replicate(model: Structure, objects: Iterable[Record], mappings: list[Mapping3D]) -> list[Record]:
    chosen = [model.get(type(record), record) for record in objects]
    bracings = _whole_bracings(model, chosen)
    owners = {bracing.name for bracing in bracings}
    frames = [f for f in chosen if isinstance(f, Frame) and (f.system not in owners or f.former_section)]
    joints = [record for record in chosen if isinstance(record, Joint)]
    added: list[Record] = []
    with model.transaction():
        source = model.snapshot()
        for mapping in mappings:
            copies = _copy_frames(model, frames, mapping) | _copy_joints(model, source, joints, frames, mapping)
            copies |= _copy_areas(model, [area for area in chosen if isinstance(area, PlanArea)], mapping)
            _copy_loads(model, source, copies)
            added += copies.values()
            for bracing in bracings:
                copy = _mapped_bracing(model, bracing, mapping).changed(name=model.free_name(Bracing))
                if not any(same_place(copy, other) for other in model.all(Bracing).values()):
                    build(model, model.insert(copy))
                    added.append(copy)
    return [model.get(type(record), record) for record in added if record.name in model.all(type(record))]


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
    existing = {frozenset((frame.i, frame.j)) for frame in model.frames.values()}
    copies: dict[Record, Record] = {}
    for frame, ends, angle in zip(frames, new.tolist(), _turned_angles(frames, old, new, mapping), strict=True):
        pair = frozenset(model.joint_at(end).name for end in ends)
        if pair not in existing:
            existing.add(pair)
            fields = {key: value for key, value in vars(frame).items() if key not in ("name", "i", "j", "system")}
            if former := fields.pop("former_section", None):
                fields |= {"section": former, "role": "ordinary"}
            copies[frame] = model.add_frame(*ends, **fields | {"angle": angle, "kind": frame.kind})
    return copies


def _turned_angles(frames: list[Frame], old: Array, new: Array, mapping: Mapping3D) -> list[float]:
    """The axis angle of each copy, so that its section turns with the plan."""
    angles = np.radians([frame.angle for frame in frames])
    unit = mapping(np.vstack([np.zeros(3), np.eye(3)[:2]]))
    turn = np.eye(3)
    turn[:2, :2] = (unit[1:] - unit[0])[:, :2]
    if np.allclose(turn, np.eye(3)):
        return [frame.angle for frame in frames]
    second = local_axes(old[:, 1] - old[:, 0], angles)[:, 1] @ turn
    plain = local_axes(new[:, 1] - new[:, 0], 0 * angles)
    turned = np.degrees(np.arctan2((second * plain[:, 2]).sum(axis=1), (second * plain[:, 1]).sum(axis=1)))
    return [round(angle, 6) for angle in turned.tolist()]


def _copy_joints(
    model: Structure, source: Structure, joints: list[Joint], frames: list[Frame], mapping: Mapping3D
) -> dict[Record, Record]:
    """Chosen joints bring all they have. The ends of chosen members bring their supports, if they stay level."""
    copies: dict[Record, Record] = {}
    ends = [source.joints[name] for frame in frames for name in (frame.i, frame.j)]
    chosen = set(joints)
    loaded = {load.joint for load in model.all(JointLoad).values()}
    for joint in dict.fromkeys([*joints, *(end for end in ends if end.assignments)]):
        point = mapping(np.array([joint.point]))[0].tolist()
        target = model.joint_at(point)
        if target.name == joint.name:
            continue
        held = {key: value for key, value in joint.assignments.items() if key == "restraints" or "spring" in key}
        brought = joint.assignments if joint in chosen else held if abs(point[2] - joint.z) <= TOLERANCE else {}
        if brought and (target.name not in source.joints or not target.assignments):
            target = model.put(target.changed(**brought))
        if joint in chosen and target.name not in loaded:
            copies[joint] = target
    return copies


def _copy_areas(model: Structure, areas: list[PlanArea], mapping: Mapping3D) -> dict[Record, Record]:
    copies: dict[Record, Record] = {}
    for area in areas:
        copy = mapped_area(area, mapping).changed(name=model.free_name(type(area)))
        if isinstance(area, Floor) and area.span == "one-way":
            turn = math.radians(area.angle)
            ends = mapping(np.array([[0.0, 0.0, 0.0], [1e3 * math.cos(turn), 1e3 * math.sin(turn), 0.0]]))
            copy = copy.changed(angle=round(math.degrees(math.atan2(*(ends[1] - ends[0])[1::-1])), 6))
        others = model.all(type(area)).values()
        if not any(
            abs(o.elevation - copy.elevation) <= TOLERANCE and set(o.corners) == set(copy.corners) for o in others
        ):
            copies[area] = model.insert(copy)
    return copies


def _copy_loads(model: Structure, source: Structure, copies: dict[Record, Record]) -> None:
    names = {(old.collection, old.name): new.name for old, new in copies.items()}
    for kind, key in LOAD_HOSTS.items():
        for load in source.all(kind).values():
            if host := names.get((kind.fields[key].targets[0], getattr(load, key))):
                model.put(load.copied(name=model.free_name(kind), **{key: host}))
