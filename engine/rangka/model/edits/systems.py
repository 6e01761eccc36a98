"""Building the members of a bracing pattern or outrigger, and taking them out again."""

import math
from typing import Any

import numpy as np

from rangka.arrays import Array
from rangka.mechanics.proximity import nearest_on_lines
from rangka.model.edits import hinge_places
from rangka.model.edits.cracking import cracking_given_back, cracking_put_aside
from rangka.model.edits.joints import delete_objects, prune_joints
from rangka.model.edits.layouts import Piece, layout
from rangka.model.edits.members import divide_at, join, members_along
from rangka.model.geometry import PINNED, SUPPORTS, TOLERANCE, Frame, Point
from rangka.model.structure import Structure
from rangka.model.systems import Bracing, Outrigger

System = Bracing | Outrigger


def all_systems(model: Structure) -> list[System]:
    return [*model.all(Bracing).values(), *model.all(Outrigger).values()]


def members_of(model: Structure, system: System) -> list[Frame]:
    return [frame for frame in model.frames.values() if frame.system == system.name]


def build(model: Structure, system: System) -> None:
    """Add a system's members. Beams in the place of its links and chords are taken over, not doubled."""
    pieces = layout(model, system)
    if isinstance(system, Bracing):
        _check_bay(model, system, pieces)
    ends, names = model.joint_points()[model.frame_joints()], np.array(list(model.frames), str)
    level = np.ptp(ends[:, :, 2], axis=1) <= 2 * TOLERANCE
    beams: dict[float, list[str]] = {}  # by elevation, so that each search is of one floor
    for piece in pieces:
        if piece.role in ("link", "chord"):
            if (elevation := piece.start[2]) not in beams:
                beams[elevation] = names[level & (abs(ends[:, 0, 2] - elevation) <= TOLERANCE)].tolist()
            _take_over_beams(model, system, piece, beams[elevation])
        else:
            _add_member(model, system, piece)
    if isinstance(system, Bracing):
        _support_feet(model, system, pieces)


def section_for(system: System, role: str) -> str | None:
    if isinstance(system, Outrigger):
        return system.chord_section if role == "chord" else system.web_section
    return {"link": system.link_section, "knee": system.knee_section or system.section}.get(role, system.section)


def _add_member(model: Structure, system: System, piece: Piece) -> None:
    if twin := model.find_frame(piece.start, piece.end):
        owner = f" of {twin.system}" if twin.system else ""
        raise system.refuse(f"member {twin.name}{owner} is already in its place. Change or delete that first.")
    name = f"{system.name}-{piece.label}"
    name = model.free_name(Frame, f"{name}-") if name in model.frames else name
    # Diagonals are pinned, and pass each other without meeting.
    fields: dict[str, Any] = {} if piece.role in ("knee", "chord") else {**PINNED, "connects_at": "joints"}
    section = str(section_for(system, piece.role))
    model.add_frame(piece.start, piece.end, section, name=name, role=piece.role, system=system.name, **fields)


def _take_over_beams(model: Structure, system: System, piece: Piece, floor: list[str]) -> None:
    """Make links or chords of the beams named in `floor`, which gains the names of the pieces cut."""
    beams = members_along(model, piece.start, piece.end, (model.frames[name] for name in floor))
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
        parts = divide_at(model, beam, cuts) if cuts else [beam]
        floor += [part.name for part in parts[1:]]
        part = parts[1 if cuts and low > margin else 0]
        section = section_for(system, piece.role) or part.section
        former = part.former_section if part.system else part.section
        part = part.changed(**cracking_put_aside(model, part, section))
        model.put(part.changed(role=piece.role, system=system.name, section=section, former_section=former))
        covered += (min(high, 1.0) - max(low, 0.0)) * model.length(beam) if not cuts else model.length(part)
    if covered < math.dist(piece.start, piece.end) - 4 * TOLERANCE:
        raise system.refuse(
            f"its {piece.role} in {model.story_at(piece.start[2])} has no beam all along it. Draw the beam first."
        )


def on_base(model: Structure, point: Point) -> bool:
    return abs(point[2] - model.options.base_elevation) <= TOLERANCE


def touches(point: Point, ends: Array) -> Array:
    return nearest_on_lines(np.array(point), ends[:, 0], ends[:, 1])[1] <= TOLERANCE


def _check_bay(model: Structure, bracing: Bracing, pieces: list[Piece]) -> None:
    """Refuse a pattern whose ends would hang in the air."""
    ends = model.joint_points()[model.frame_joints()]
    ends = np.concatenate([ends, np.array([(p.start, p.end) for p in pieces if p.role == "knee"]).reshape(-1, 2, 3)])
    own = np.arange(len(ends)) >= len(model.frames)
    points = np.reshape([(piece.start, piece.end) for piece in pieces], (-1, 3))
    near = ((ends.min(axis=1) <= points.max(0) + TOLERANCE) & (ends.max(axis=1) >= points.min(0) - TOLERANCE)).all(1)
    ends, own = ends[near], own[near]
    for piece in pieces:
        for point in (piece.start, piece.end):
            framed = (touches(point, ends) & ~(own & (piece.role == "knee"))).any()
            if not (framed or on_base(model, point) or model.is_on_wall(point)):
                raise bracing.refuse(
                    f"it would meet no beam, column or wall at ({point[0]:g}, {point[1]:g}, {point[2]:g}) m. "
                    "Frame the bay first, or choose other stories."
                )


def _support_feet(model: Structure, bracing: Bracing, pieces: list[Piece]) -> None:
    """A foot in the middle of the base is held like the bay's columns or walls."""
    corner = model.find_joint(place := (bracing.x1, bracing.y1, model.options.base_elevation))
    support = corner.support if corner else {}
    if not support and model.is_on_wall(place):
        support = {"restraints": SUPPORTS[model.options.base_support]}
    for piece in pieces:
        if support and on_base(model, piece.start) and not (foot := model.joint_at(piece.start)).assignments:
            model.put(foot.changed(**support))


def released(frame: Frame) -> Frame:
    """A member as it is without its system: a link or chord that was taken over is its old beam again."""
    if frame.former_section is None:
        return frame.changed(system=None)
    frame = frame.changed(**cracking_given_back(frame))
    return frame.changed(role="ordinary", system=None, section=frame.former_section, former_section=None)


def dismantle(model: Structure, system: System) -> None:
    """Take a system's members out and give back the beams it took over. The system's record stays."""
    members = members_of(model, system)
    delete_objects(model, [frame for frame in members if frame.generated])
    for frame in members:
        if not frame.generated:
            model.put(released(frame).changed(hinges=hinge_places.as_plain_beam(model, frame, system)))
    if isinstance(system, Bracing):
        corners = (system.x1, system.y1), (system.x2, system.y2)
        ends = dict.fromkeys(
            model.joints[end] for f in members if f.role == "link" for end in (f.i, f.j) if end in model.joints
        )
        cuts = [end.name for end in ends if all(math.dist(end.point[:2], corner) > TOLERANCE for corner in corners)]
        prune_joints(model, [name for name in cuts if _heal_beam(model, name)])


def _heal_beam(model: Structure, joint: str) -> bool:
    beams = [frame for frame in model.frames.values() if joint in (frame.i, frame.j) and frame.kind == "beam"]
    pairs = [(first, second) for first in beams for second in beams if first.j == joint == second.i]
    return any(join(model, first, second, prune=False) for first, second in pairs)
