"""Keeping joints tidy as members come, go and move."""

from collections.abc import Iterable

import numpy as np

from rangka.mechanics.proximity import merge_points, points_on_lines
from rangka.model.edits.openings import drop_stranded_openings
from rangka.model.geometry import TOLERANCE, Frame, Joint
from rangka.model.links import Link
from rangka.model.loads import JointLoad, Settlement
from rangka.model.structure import Structure
from rangka.records import Record

_ADDITIVE = tuple(name for name, field in Joint.fields.items() if field.group in ("Springs", "Added mass"))


def prune_joints(model: Structure, names: Iterable[str]) -> None:
    """Delete those of the named joints that no member or link ends at, unless they still support or load something."""
    idle = set(names) & model.joints.keys()
    for frame in model.frames.values():
        if frame.i in idle or frame.j in idle:
            idle -= {frame.i, frame.j}
    idle -= {end for link in model.links.values() for end in (link.i, link.j)}
    idle -= {load.joint for load in model.all(JointLoad).values()}
    joints = [joint for name in sorted(idle) if not ((joint := model.joints[name]).mass or joint.rotary_inertia)]
    if assigned := [joint for joint in joints if joint.assignments]:
        ends = model.joint_points()[model.frame_joints()]
        points = np.array([joint.point for joint in assigned])
        kept = {assigned[index] for index in points_on_lines(points, ends[:, 0], ends[:, 1], TOLERANCE)[0]}
        joints = [
            joint for joint in joints if joint not in kept and not (joint.support and model.is_on_wall(joint.point))
        ]
    model.discard(joints)


def delete_objects(model: Structure, records: Iterable[Record]) -> None:
    """Delete records, then the joints and wall openings this leaves bare."""
    before = model.snapshot()
    model.discard(records)
    drop_stranded_openings(model, before)
    gone: list[Frame | Link] = [before.frames[name] for name in before.frames.keys() - model.frames.keys()]
    gone += [before.links[name] for name in before.links.keys() - model.links.keys()]
    if gone:
        prune_joints(model, (name for frame in gone for name in (frame.i, frame.j)))


def weld_joints(model: Structure) -> None:
    """Make joints that have come together one, keeping what each had. Refuses to shrink a member to nothing."""
    joints = list(model.joints.values())
    first = merge_points(model.joint_points(), TOLERANCE)
    twins = {joints[index].name: joints[first[index]].name for index in np.flatnonzero(first != np.arange(len(joints)))}
    for name, keeper in twins.items():
        twin, kept = model.joints[name], model.joints[keeper]
        _share_settlements(model, twin, kept)
        merged = twin.assignments | kept.assignments | {"restraints": kept.restraints + twin.restraints}
        model.put(kept.changed(**merged | {key: getattr(kept, key) + getattr(twin, key) for key in _ADDITIVE}))
    if twins:
        model.redirect(Joint, twins)
        model.discard([model.joints[name] for name in twins])
        refuse_doubles(model, set(twins.values()))


def _share_settlements(model: Structure, twin: Joint, kept: Joint) -> None:
    """Forces at one joint add up, but two supports that become one settle once."""
    own, others = ([s for s in model.all(Settlement).values() if s.joint == joint.name] for joint in (twin, kept))
    for settlement in own:
        if rivals := [other for other in others if other.pattern == settlement.pattern]:
            if rivals != [settlement.copied(name=rivals[0].name, joint=kept.name)]:
                raise twin.refuse(f"it would merge with joint {kept.name}, which settles otherwise. Make them alike.")
            model.discard([settlement])


def refuse_doubles(model: Structure, joints: set[str]) -> None:
    """Refuse two members that have come to share both ends, at any of these joints."""
    seen: dict[frozenset[str], str] = {}
    for frame in model.frames.values():
        if frame.i in joints or frame.j in joints:
            other = seen.setdefault(frozenset((frame.i, frame.j)), frame.name)
            if other != frame.name:
                raise frame.refuse(f"it would lie on top of member {other}. Delete one of the two first.")
