"""Copying floors, walls and their openings."""

import math
from collections.abc import Sequence

import numpy as np

from rangka.model.areas import Floor, PlanArea, Wall, WallOpening
from rangka.model.edits.labels import relabel_copies
from rangka.model.edits.openings import Mapping3D, mapped_opening, mapped_wall
from rangka.model.edits.stretch import mapped_area
from rangka.model.geometry import TOLERANCE
from rangka.model.structure import Structure
from rangka.model.uprights import is_vacant, overlapping, shared_patch
from rangka.records import Record
from rangka.sections.section import ShellSection


def copy_floors(model: Structure, areas: list[PlanArea], mapping: Mapping3D) -> dict[Record, Record]:
    copies: dict[Record, Record] = {}
    for area in areas:
        copy = mapped_area(area, mapping).changed(name=model.free_name(type(area)))
        if isinstance(area, Floor) and _has_direction(model, area):
            turn = math.radians(area.angle)
            ends = mapping(np.array([[0.0, 0.0, 0.0], [1e3 * math.cos(turn), 1e3 * math.sin(turn), 0.0]]))
            copy = copy.changed(angle=round(math.degrees(math.atan2(*(ends[1] - ends[0])[1::-1])), 6))
        others = model.all(type(area)).values()
        if not any(
            abs(o.elevation - copy.elevation) <= TOLERANCE and set(o.corners) == set(copy.corners) for o in others
        ):
            copies[area] = model.insert(copy)
    return copies


def _has_direction(model: Structure, floor: Floor) -> bool:
    """Whether turning its axes would change how it behaves."""
    sections = [model.get(ShellSection, floor.section)] if floor.section else []
    pairs = [
        (getattr(record, f"{action}11_modifier"), getattr(record, f"{action}{other}_modifier"))
        for record in (floor, *sections)
        for action in "fm"
        for other in ("22", "12")
    ]
    deck = any(section.behaviour == "deck" for section in sections)
    return floor.span == "one-way" or deck or any(first != second for first, second in pairs)


def copy_walls(
    model: Structure, walls: list[Wall], mapping: Mapping3D, levels: Sequence[float]
) -> dict[Record, Record]:
    copies = {}
    for wall in walls:
        copy = mapped_wall(wall, mapping, levels).changed(name=model.free_name(Wall))
        if is_vacant(copy, model.walls.values()):
            copies[wall] = model.insert(copy)
    relabel_copies(model, list(copies.values()))
    return dict(copies.items())


def copy_wall_openings(
    model: Structure,
    openings: list[tuple[WallOpening, list[Wall]]],
    mapping: Mapping3D,
    levels: Sequence[float],
) -> list[Record]:
    """Of openings with their walls, copy those that land on a wall and not in an opening."""
    if not openings:
        return []
    copies = [mapped_opening(opening, hosts, mapping, levels) for opening, hosts in openings]
    landings, holes = overlapping(copies, model.walls.values()), overlapping(copies, model.all(WallOpening).values())
    return [
        model.insert(copy.changed(name=model.free_name(WallOpening)))
        for copy, walls, others in zip(copies, landings, holes, strict=True)
        if walls and not any(_covers(other, copy) for other in others)
    ]


def _covers(other: WallOpening, opening: WallOpening) -> bool:
    whole = (0.0, opening.length, opening.bottom, opening.top)
    return np.allclose(shared_patch(opening, other) or np.inf, whole, rtol=0, atol=TOLERANCE)
