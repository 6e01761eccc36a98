"""Moving what is drawn."""

from collections.abc import Iterable, Sequence

import numpy as np

from rangka.model.areas import PlanArea, Ramp, Wall, WallOpening
from rangka.model.edits.joints import prune_joints, refuse_doubles, weld_joints
from rangka.model.edits.members import members_along
from rangka.model.edits.openings import Mapping3D, mapped_opening, mapped_wall, openings_to_move
from rangka.model.edits.placing import checked_point, drawn_objects, mapped_bracing, translation, whole_bracings
from rangka.model.edits.ramps import mapped_ramp
from rangka.model.edits.rebuilding import rebuilding
from rangka.model.edits.stretch import mapped_area
from rangka.model.edits.systems import released
from rangka.model.geometry import TOLERANCE, Frame, Joint
from rangka.model.links import Link
from rangka.model.structure import Structure
from rangka.model.uprights import refuse_overlap
from rangka.records import Record


def move(model: Structure, objects: Iterable[Record], offset: Sequence[float]) -> None:
    """Move members, floors, walls and joints. A moved joint drags along the ends of members that stay."""
    chosen, mapping, before = drawn_objects(model, objects), translation(checked_point(offset, 3)), model.snapshot()
    bracings = whole_bracings(model, chosen)
    moved_bracings = [mapped_bracing(model, bracing, mapping) for bracing in bracings]
    with rebuilding(model, bracings):
        frames = _moving_frames(model, before, chosen, {bracing.name for bracing in bracings})
        links = [model.links[link.name] for link in chosen if isinstance(link, Link)]
        staying = {joint for frame in model.frames.values() if frame.name not in frames for joint in (frame.i, frame.j)}
        ends = {joint for frame in frames.values() for joint in (frame.i, frame.j)}
        ends |= {joint for link in links for joint in (link.i, link.j)}
        carried = {joint.name for joint in chosen if isinstance(joint, Joint) and joint.name in model.joints}
        carried |= ends - staying
        joints = [model.joints[name] for name in sorted(ends | carried)]
        points = mapping(np.reshape([joint.point for joint in joints], (-1, 3))).tolist()
        model.put_all(Joint, [j.moved_to(point) for j, point in zip(joints, points, strict=True) if j.name in carried])
        landing = {
            joint.name: joint.name if joint.name in carried else _landing(model, joint, point)
            for joint, point in zip(joints, points, strict=True)
        }
        # A generated member that leaves the others is the user's own from now on.
        split = {frame.system for frame in model.frames.values() if frame.generated and frame.name not in frames}
        for frame in frames.values():
            own = released(frame) if frame.generated and frame.system in split else frame
            model.put(own.changed(i=landing[frame.i], j=landing[frame.j]))
        for record in [*(mapped_area(area, mapping) for area in chosen if isinstance(area, PlanArea)), *moved_bracings]:
            model.put(record)
        model.put_all(Link, [link.changed(i=landing[link.i], j=landing[link.j]) for link in links])
        model.put_all(Ramp, [mapped_ramp(ramp, mapping) for ramp in chosen if isinstance(ramp, Ramp)])
        _move_walls(model, chosen, mapping)
        refuse_doubles(model, set(landing.values()))
        weld_joints(model)
        prune_joints(model, ends - carried)


def _move_walls(model: Structure, chosen: list[Record], mapping: Mapping3D) -> None:
    walls = [wall for wall in chosen if isinstance(wall, Wall)]
    openings = [*(one for one in chosen if isinstance(one, WallOpening)), *openings_to_move(model, walls)]
    model.put_all(WallOpening, [mapped_opening(opening, (), mapping) for opening in openings])
    model.put_all(Wall, moved := [mapped_wall(wall, mapping) for wall in walls])
    for wall in moved:
        refuse_overlap(wall, model.walls.values())


def _moving_frames(model: Structure, before: Structure, chosen: list[Record], bracings: set[str]) -> dict[str, Frame]:
    """The chosen members, now that their bracings are out and the beams that had links are whole again."""
    frames = [frame for frame in chosen if isinstance(frame, Frame)]
    own = [frame for frame in frames if frame.system not in bracings]
    ends = {joint for frame in own for joint in (frame.i, frame.j)}
    # A link moves its beam only if more of that beam, or what holds it, is chosen.
    own += [link for link in frames if link.system in bracings and not link.generated and {link.i, link.j} <= ends]
    moving = {}
    for frame in own:
        whole = [model.frames[frame.name]] if frame.name in model.frames else []
        for found in whole or [beam for beam, _, _ in members_along(model, *before.ends(frame))]:
            moving[found.name] = found
    return moving


def _landing(model: Structure, joint: Joint, point: list[float]) -> str:
    """The joint for a member's end that leaves others behind. It is supported alike, if it stays level."""
    target = model.joint_at(point)
    if abs(target.z - joint.z) <= TOLERANCE and not target.support and joint.support:
        model.put(target.changed(**joint.support))
    return target.name
