"""Where members frame into walls.

A moment applied at one node of a wall turns it further the finer the mesh. Applied along a seat, a line as long as the
member is deep, it does not.
"""

from collections.abc import Iterator

import numpy as np

from rangka.arrays import Array
from rangka.mechanics.axes import local_axes
from rangka.mesh.sheets import Sheet, covered_by
from rangka.model.geometry import TOLERANCE, Frame
from rangka.model.structure import Structure
from rangka.sections.properties import extent, section_properties
from rangka.sections.section import Section

_UP = np.array([0.0, 0.0, 1.0])


def member_seats(model: Structure, walls: list[Sheet], ends: Array) -> Array:
    """(seat, 2, 3), each from a member's end: down the wall over a beam's depth, or along it to a column's face.

    A member that runs on inside the wall needs none, and neither does one that meets a column which does.
    """
    frames, tips, spans = list(model.frames.values()), ends.reshape(-1, 3), (ends[:, ::-1] - ends).reshape(-1, 3)
    probes = tips + spans * (20 * TOLERANCE / np.linalg.norm(spans, axis=1))[:, None]
    hosts: dict[int, list[Sheet]] = {}
    embedded = np.zeros(len(tips), bool)
    for wall, near in zip(walls, covered_by(walls, tips), strict=True):
        embedded[near] |= wall.covers(probes[near])
        for number in near.tolist():
            hosts.setdefault(number, []).append(wall)
    held = {tuple(tips[number]) for number in np.flatnonzero(embedded) if frames[number // 2].kind == "column"}
    seats: list[Array] = []
    for number, around in hosts.items():
        frame, tip = frames[number // 2], tips[number]
        releases = set(frame.releases_j if number % 2 else frame.releases_i)
        if embedded[number] or tuple(tip) in held:
            continue
        if frame.kind == "beam" and "m3" not in releases:
            seats += _beam_seat(tip, _size(model, frame)[0], around)
        elif frame.kind == "column" and not releases >= {"m2", "m3"}:
            axes = local_axes(np.diff(ends[number // 2], axis=0), np.radians([frame.angle]))[0]
            for wall in around:
                reach = abs(axes[1:] @ wall.axes[0]) @ _size(model, frame) / 2 * wall.axes[0]
                seats += [*_inside(wall, tip, reach), *_inside(wall, tip, -reach)]
    return np.reshape(seats, (-1, 2, 3))


def _size(model: Structure, frame: Frame) -> Array:
    """Along local 2 and 3. A section given by its properties alone counts as the rectangle that has them."""
    section = model.get(Section, frame.section)
    shape, size = section_properties(section), np.array(extent(section))
    return np.where(size > 0, size, np.sqrt(12 * np.array([shape.i33, shape.i22]) / shape.area))


def _beam_seat(tip: Array, depth: float, walls: list[Sheet]) -> list[Array]:
    """Downwards, as a beam hangs under its floor; upwards if there is no wall below."""
    return [seat for way in (-1.0, 1.0) for wall in walls for seat in _inside(wall, tip, way * depth * _UP)][:1]


def _inside(wall: Sheet, tip: Array, reach: Array) -> Iterator[Array]:
    """As much of a line from the tip as stays in the wall, if any."""
    for piece in wall.clipped(tip, tip + reach):
        if np.linalg.norm(piece - tip, axis=1).min() <= 2 * TOLERANCE:
            yield np.array([tip, tip + reach * np.linalg.norm(piece[1] - piece[0]) / np.linalg.norm(reach)])
