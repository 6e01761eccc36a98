"""Building bracings and outriggers again after an edit, with what the user had done to their members."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

import numpy as np

from rangka.errors import InputError
from rangka.model.edits import hinge_places
from rangka.model.edits.joints import delete_objects, weld_joints
from rangka.model.edits.layouts import layout
from rangka.model.edits.members import overlap_with
from rangka.model.edits.systems import System, build, dismantle, members_of, on_base, section_for, touches
from rangka.model.geometry import Frame, Group, Joint
from rangka.model.loads import LineLoad, MemberTemperature, PointLoad
from rangka.model.structure import Structure
from rangka.model.systems import Bracing, Outrigger


@contextmanager
def rebuilding(model: Structure, systems: Iterable[System]) -> Iterator[None]:
    """Take systems out for the length of an edit, then build them again from their records as they then are.

    What the user has done to their members is kept wherever the member still exists.
    """
    systems = list(systems)
    with model.transaction():
        before = model.snapshot()
        for system in systems:
            dismantle(model, system)
        standing = set(model.joints)
        yield
        for old in systems:
            if new := model.find((old.collection,), old.name):
                assert isinstance(new, (Bracing, Outrigger))
                build(model, new)
                _carry_over(model, before, old, new, standing)


def _members_by_label(model: Structure, system: System) -> dict[str, list[Frame]]:
    """The members in each place of a system's layout. Users rename them, so they are found by place, else by name."""
    try:
        pieces = layout(model, system)
    except InputError:  # an outrigger's columns have gone
        pieces = []
    members = members_of(model, system)
    ends = np.reshape([model.ends(frame) for frame in members], (-1, 2, 3))
    found = {
        piece.label: [members[k] for k in np.flatnonzero(overlap_with(ends, np.array([piece.start, piece.end]))[1])]
        for piece in pieces
    }
    placed = {frame.name for frames in found.values() for frame in frames}
    for frame in members:
        if frame.generated and frame.name not in placed:
            found.setdefault(frame.name.removeprefix(f"{system.name}-"), []).append(frame)
    return found


def _carry_over(model: Structure, before: Structure, old: System, new: System, standing: set[str]) -> None:
    """Give rebuilt members the names, assignments, loads and groups of those they replace."""
    earlier, later = _members_by_label(before, old), _members_by_label(model, new)
    labels = [label for label in later if label in earlier and later[label]]
    if new.pattern == old.pattern and _all_placed(before, old, earlier):
        deleted = [frame for label in labels if not earlier[label] for frame in later[label] if frame.generated]
        delete_objects(model, deleted)
    joints: dict[str, str] = {}
    successors: dict[str, list[str]] = {}
    remade: dict[str, tuple[Frame, Frame]] = {}
    for label in labels:
        for frame in later[label] if earlier[label] else ():
            was = earlier[label][0]
            section = was.section if section_for(old, frame.role) == section_for(new, frame.role) else frame.section
            if frame.generated and was.generated and len(earlier[label]) == 1:
                remade[frame.name] = was, frame.changed(section=section)
            elif was.section != (section_for(old, was.role) or was.former_section):
                model.put(frame.changed(section=section))
            if was.role == "link":
                successors.setdefault(was.name, []).append(frame.name)
    everywhere = [frame for frames in earlier.values() for frame in frames]
    for label, frames in later.items():
        for frame in (model.frames[one.name] for one in frames if one.name in model.frames and one.name not in remade):
            model.put(frame.changed(hinges=hinge_places.inherited(before, frame, earlier.get(label) or everywhere)))
    model.discard([model.frames[name] for name in remade])
    for was, frame in remade.values():
        name = model.free_name(Frame, f"{was.name}-") if was.name in model.frames else was.name
        model.put(was.changed(name=name, i=frame.i, j=frame.j, section=frame.section))
        joints |= {was.i: frame.i, was.j: frame.j}
        successors[was.name] = [name]
    _carry_loads(model, before, {was.name: successors[was.name][0] for was, _ in remade.values()})
    for group in list(model.all(Group).values()):
        returning = [name for member in before.get(Group, group).frames for name in successors.get(member, ())]
        model.put(group.changed(frames=dict.fromkeys([*group.frames, *returning]).keys()))
    _carry_joints(model, before, joints, standing)


def _all_placed(model: Structure, system: System, found: dict[str, list[Frame]]) -> bool:
    """Whether an empty place means that the user deleted its member, rather than moved it."""
    try:
        return found.keys() == {piece.label for piece in layout(model, system)}
    except InputError:
        return False


def _carry_loads(model: Structure, before: Structure, members: dict[str, str]) -> None:
    kinds: list[type[PointLoad | LineLoad | MemberTemperature]] = [PointLoad, LineLoad, MemberTemperature]
    for load in (load for kind in kinds for load in before.all(kind).values()):
        if load.member in members:
            name = model.free_name(type(load)) if model.find((load.collection,), load.name) else load.name
            model.put(load.copied(name=name, member=members[load.member]))


def _carry_joints(model: Structure, before: Structure, joints: dict[str, str], standing: set[str]) -> None:
    """Joints that only the system's members reached, such as the foot of a V, follow them with all they have."""
    ends, stranded = model.joint_points()[model.frame_joints()], False
    for old, new in joints.items():
        was, joint = before.joints[old], model.joints[new]
        if new in standing or on_base(before, was.point) != on_base(model, joint.point):
            continue
        if old not in standing and was.assignments:
            model.put(joint.with_only(was.assignments))
        elif old in standing and (left := model.joints.get(old)) and not touches(left.point, ends).any():
            model.put_all(Joint, [left.moved_to(joint.point), joint.with_only({}) if left.support else joint])
            stranded = True
    if stranded:
        weld_joints(model)
