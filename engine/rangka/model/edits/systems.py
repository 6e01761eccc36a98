"""Building the members of a bracing pattern or outrigger, and taking them out again."""

import math
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from rangka.mechanics.proximity import nearest_on_lines
from rangka.model.edits.joints import delete_objects
from rangka.model.edits.layouts import Piece, layout
from rangka.model.edits.members import divide, join
from rangka.model.geometry import PINNED, TOLERANCE, Frame, Group, Point
from rangka.model.loads import LineLoad, PointLoad
from rangka.model.structure import Structure
from rangka.model.systems import Bracing, Outrigger

System = Bracing | Outrigger


def members_of(model: Structure, system: System) -> list[Frame]:
    return [frame for frame in model.frames.values() if frame.system == system.name]


def build(model: Structure, system: System) -> None:
    """Add a system's members. Beams in the place of its links and chords are taken over, not doubled."""
    pieces = layout(model, system)
    if isinstance(system, Bracing):
        _check_bay(model, system, pieces)
    for piece in pieces:
        if piece.role in ("link", "chord"):
            _take_over_beams(model, system, piece)
        else:
            _add_member(model, system, piece)
    if isinstance(system, Bracing):
        _support_feet(model, system, pieces)


def _section(system: System, role: str) -> str | None:
    if isinstance(system, Outrigger):
        return system.chord_section if role == "chord" else system.web_section
    return {"link": system.link_section, "knee": system.knee_section or system.section}.get(role, system.section)


def _add_member(model: Structure, system: System, piece: Piece) -> None:
    name = f"{system.name}-{piece.label}"
    name = model.free_name(Frame, f"{name}-") if name in model.frames else name
    # Diagonals are pinned, and pass each other without meeting.
    fields: dict[str, Any] = {} if piece.role in ("knee", "chord") else {**PINNED, "connects_at": "joints"}
    section = str(_section(system, piece.role))
    model.add_frame(piece.start, piece.end, section, name=name, role=piece.role, system=system.name, **fields)


def _beams_along(model: Structure, start: Point, end: Point) -> list[tuple[Frame, float, float]]:
    """The members that overlap a segment, each with where the segment's ends fall on it, as fractions."""
    ends, frames = model.joint_points()[model.frame_joints()], list(model.frames.values())
    origin, length = np.array(start), math.dist(start, end)
    unit = (np.array(end) - origin) / length
    along = (ends - origin) @ unit
    in_line = (np.linalg.norm(ends - origin - along[..., None] * unit, axis=2) <= TOLERANCE).all(axis=1)
    overlapping = in_line & (along.max(axis=1) > TOLERANCE) & (along.min(axis=1) < length - TOLERANCE)
    return [
        (frames[k], *sorted((np.array([0.0, length]) - along[k, 0]) / (along[k, 1] - along[k, 0])))
        for k in np.flatnonzero(overlapping)
    ]


def _take_over_beams(model: Structure, system: System, piece: Piece) -> None:
    beams = _beams_along(model, piece.start, piece.end)
    if not beams and piece.role == "chord":
        _add_member(model, system, piece)
        return
    covered = 0.0
    for beam, low, high in beams:
        if beam.system not in (None, system.name):
            raise system.refuse(f"member {beam.name} already belongs to {beam.system}. Move one of the two.")
        margin = 2 * TOLERANCE / model.length(beam)
        # A chord keeps a longer beam whole, so that moving the outrigger leaves the floor as it was.
        cuts = [float(cut) for cut in (low, high) if margin < cut < 1 - margin and piece.role == "link"]
        part = divide(model, [beam], cuts)[1 if low > margin else 0] if cuts else beam
        section = _section(system, piece.role) or part.section
        former = part.former_section or part.section
        model.put(part.changed(role=piece.role, system=system.name, section=section, former_section=former))
        covered += (min(high, 1.0) - max(low, 0.0)) * model.length(beam) if not cuts else model.length(part)
    if covered < math.dist(piece.start, piece.end) - 4 * TOLERANCE:
        raise system.refuse(
            f"its {piece.role} in {model.story_at(piece.start[2])} has no beam all along it. Draw the beam first."
        )


def _check_bay(model: Structure, bracing: Bracing, pieces: list[Piece]) -> None:
    """Refuse a pattern whose ends would hang in the air."""
    ends = model.joint_points()[model.frame_joints()]
    ends = np.concatenate([ends, np.array([(p.start, p.end) for p in pieces if p.role == "knee"]).reshape(-1, 2, 3)])
    own = np.arange(len(ends)) >= len(model.frames)
    for piece in pieces:
        for point in (piece.start, piece.end):
            if abs(point[2] - model.options.base_elevation) <= TOLERANCE:
                continue
            touched = nearest_on_lines(np.array(point), ends[:, 0], ends[:, 1])[1] <= TOLERANCE
            if not (touched & ~(own & (piece.role == "knee"))).any():
                raise bracing.refuse(
                    f"it would meet no beam or column at ({point[0]:g}, {point[1]:g}, {point[2]:g}) m. "
                    "Frame the bay first, or choose other stories."
                )


def _support_feet(model: Structure, bracing: Bracing, pieces: list[Piece]) -> None:
    """A foot in the middle of the base is held like the bay's columns."""
    base = model.options.base_elevation
    corner = model.find_joint((bracing.x1, bracing.y1, base))
    for piece in pieces:
        if corner and abs(piece.start[2] - base) <= TOLERANCE and not (foot := model.joint_at(piece.start)).assignments:
            model.put(foot.changed(restraints=corner.restraints))


def dismantle(model: Structure, system: System) -> None:
    """Take a system's members out and give back the beams it took over. The system's record stays."""
    members = members_of(model, system)
    delete_objects(model, [frame for frame in members if frame.former_section is None])
    for frame in members:
        if frame.former_section is not None:
            model.put(frame.changed(role="ordinary", system=None, section=frame.former_section, former_section=None))
    if isinstance(system, Bracing):
        corners = (system.x1, system.y1), (system.x2, system.y2)
        for name in dict.fromkeys(joint for frame in members if frame.role == "link" for joint in (frame.i, frame.j)):
            if all(math.dist(model.joints[name].point[:2], corner) > TOLERANCE for corner in corners):
                _heal_beam(model, name)


def _heal_beam(model: Structure, joint: str) -> None:
    beams = [frame for frame in model.frames.values() if frame.kind == "beam" and joint in (frame.i, frame.j)]
    for first in beams:
        for second in beams:
            if first.j == joint == second.i and join(model, first, second):
                return


@contextmanager
def rebuilding(model: Structure, systems: Iterable[System]) -> Iterator[None]:
    """Take systems out for the length of an edit, then build them again from their records as they then are.

    What the user has assigned to their members is kept wherever the member still exists.
    """
    systems = list(systems)
    with model.transaction():
        before = model.snapshot()
        for system in systems:
            dismantle(model, system)
        yield
        for old in systems:
            if new := model.all(type(old)).get(old.name):
                assert isinstance(new, (Bracing, Outrigger))
                build(model, new)
                _restore_assignments(model, before, old, new)


def _restore_assignments(model: Structure, before: Structure, old: System, new: System) -> None:
    earlier = {frame.name: frame for frame in members_of(before, old)}
    old_links = [frame for frame in earlier.values() if frame.role == "link"]
    kept = set()
    for frame in members_of(model, new):
        if frame.role == "link" and _section(old, "link") == _section(new, "link"):
            # Links are cut afresh from their beams, so find the old one by place.
            centre = np.mean(model.ends(frame), axis=0)
            level = [link for link in old_links if abs(before.ends(link)[0][2] - centre[2]) <= TOLERANCE]
            if level:
                nearest = min(level, key=lambda link: math.dist(np.mean(before.ends(link), axis=0), centre))
                model.put(frame.changed(section=nearest.section))
        elif frame.former_section is None and (same := earlier.get(frame.name)) and same.former_section is None:
            section = same.section if _section(old, frame.role) == _section(new, frame.role) else frame.section
            model.put(same.changed(i=frame.i, j=frame.j, section=section))
            kept.add(frame.name)
    for kind in (PointLoad, LineLoad):
        for load in before.all(kind).values():
            if vars(load)["member"] in kept:
                model.put(load.copied(name=model.free_name(kind)) if load.name in model.all(kind) else load)
    for group in list(model.all(Group).values()):
        if returning := tuple(name for name in before.get(Group, group).frames if name in kept):
            model.put(group.changed(frames=group.frames + returning))
