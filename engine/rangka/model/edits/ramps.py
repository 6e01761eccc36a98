"""Moving and copying ramps."""

import numpy as np

from rangka.mechanics.proximity import nearest_on_lines
from rangka.model.areas import Ramp
from rangka.model.edits.openings import Mapping3D
from rangka.model.geometry import TOLERANCE
from rangka.model.structure import Structure
from rangka.records import Record


def mapped_ramp(ramp: Ramp, mapping: Mapping3D) -> Ramp:
    """Uneven stretching bends a straight edge, so a corner along one is put back on it, at its level if it slopes."""
    corners = np.array(ramp.corners)
    moved = mapping(corners)
    straight = nearest_on_lines(corners, np.roll(corners, 1, axis=0), np.roll(corners, -1, axis=0))[1] <= TOLERANCE
    if straight.any() and len(turns := np.flatnonzero(~straight)):
        after = np.searchsorted(turns, np.flatnonzero(straight))
        start, end, points = moved[turns[after - 1]], moved[turns[after % len(turns)]], moved[straight]
        fraction, distance = nearest_on_lines(points, start, end)
        rise = end[:, 2] - start[:, 2]
        sloped = abs(rise) > TOLERANCE
        fraction[sloped] = (points - start)[sloped, 2] / rise[sloped]
        on_edge = np.round(start + fraction[:, None] * (end - start), 9)
        moved[straight] = np.where(distance[:, None] > TOLERANCE, on_edge, points)
    return ramp.with_outline(moved.tolist())


def copy_ramps(model: Structure, ramps: list[Ramp], mapping: Mapping3D) -> dict[Record, Record]:
    copies: dict[Record, Record] = {}
    for ramp in ramps:
        copy = mapped_ramp(ramp, mapping).changed(name=model.free_name(Ramp))
        if not any(set(other.corners) == set(copy.corners) for other in model.ramps.values()):
            copies[ramp] = model.insert(copy)
    return copies
