"""The lines and points at which floors, walls and members meet, which every mesh must follow."""

import numpy as np

from rangka.arrays import Array
from rangka.mechanics.proximity import crossings
from rangka.mesh.sheets import Sheet
from rangka.model.areas import Wall
from rangka.model.geometry import TOLERANCE
from rangka.model.structure import Structure
from rangka.sections.properties import extent, section_properties
from rangka.sections.section import Section

_UP = np.array([0.0, 0.0, 1.0])
NO_LINES = np.zeros((0, 2, 3))


def seam_lines(model: Structure, sheets: list[Sheet]) -> Array:
    """(line, 2, 3): outlines, each level and floor across a wall, and where walls cross."""
    walls = [sheet for sheet in sheets if isinstance(sheet.record, Wall)]
    heights = np.unique([*model.levels().values(), *(floor.elevation for floor in model.floors.values())])
    lines = [sheet.lines(sheet.region.boundary) for sheet in sheets]
    outlines = np.reshape([wall.record.outline() for wall in walls], (-1, 4, 3))
    for wall, outline in zip(walls, outlines, strict=True):
        for height in heights[(heights > outline[0, 2] + 2 * TOLERANCE) & (heights < outline[2, 2] - 2 * TOLERANCE)]:
            lines.append(wall.clipped(*(outline[:2] + (height - outline[0, 2]) * _UP)))
    plans, plan_of = np.unique(outlines[:, :2] * [1, 1, 0], axis=0, return_inverse=True)
    pairs, fractions = crossings(plans.reshape(-1, 3), np.arange(2 * len(plans)).reshape(-1, 2), TOLERANCE)
    for plan, fraction in zip(pairs.ravel(), fractions.ravel(), strict=True):
        foot = plans[plan, 0] + fraction * (plans[plan, 1] - plans[plan, 0])
        for number in np.flatnonzero(plan_of.ravel() == plan):
            lines.append(walls[number].clipped(*(foot + np.outer(outlines[number, [0, 2], 2], _UP))))
    return np.concatenate([NO_LINES, *lines])


def piercings(sheets: list[Sheet], ends: Array) -> Array:
    """Where members pass through floors."""
    found = [np.zeros((0, 3))]
    low, high = np.sort(ends[:, :, 2], axis=1).T
    for floor in (sheet for sheet in sheets if not isinstance(sheet.record, Wall)):
        height = floor.origin[2]
        start, end = ends[(low < height - TOLERANCE) & (high > height + TOLERANCE)].swapaxes(0, 1)
        points = start + (end - start) * ((height - start[:, 2]) / (end - start)[:, 2])[:, None]
        found.append(points[floor.covers(points)])
    return np.concatenate(found)


def beam_seats(model: Structure, sheets: list[Sheet], ends: Array) -> Array:
    """(seat, 2, 3): from each beam end that frames into a wall, down the wall over the beam's depth.

    A moment applied at one node of a wall turns it further the finer the mesh. Applied along this line it does not.
    """
    frames = list(model.frames.values())
    columns = ends[[frame.kind == "column" for frame in frames]].reshape(-1, 3)
    held = [
        (number, end)
        for number, frame in enumerate(frames)
        for end, releases in enumerate((frame.releases_i, frame.releases_j))
        if frame.kind == "beam" and "m3" not in releases
    ]
    walls = [sheet for sheet in sheets if isinstance(sheet.record, Wall)]
    if not (held and walls):
        return NO_LINES
    member, end = np.array(held).T
    order = np.argsort(ends[member, end, 2], kind="stable")
    member, tips, spans = member[order], ends[member, end][order], (ends[member, 1 - end] - ends[member, end])[order]
    probes = tips + spans * (20 * TOLERANCE / np.linalg.norm(spans, axis=1))[:, None]
    hosts: dict[int, list[Sheet]] = {}
    embedded = np.zeros(len(tips), bool)
    for wall in walls:
        near = np.arange(*np.searchsorted(tips[:, 2], np.add(wall.record.heights, [-TOLERANCE, TOLERANCE])))
        embedded[near] |= wall.covers(probes[near])
        for number in near[wall.covers(tips[near])].tolist():
            hosts.setdefault(number, []).append(wall)
    on_column, seats = set(map(tuple, columns.tolist())), []
    for number, around in hosts.items():
        if not embedded[number] and tuple(tips[number].tolist()) not in on_column:
            section = model.get(Section, frames[member[number]].section)
            shape = section_properties(section)
            depth = extent(section)[0] or (12 * shape.i33 / shape.area) ** 0.5
            seats += _seat(tips[number], depth, around)
    return np.reshape(seats, (-1, 2, 3))


def _seat(tip: Array, depth: float, walls: list[Sheet]) -> list[Array]:
    """Downwards, as a beam hangs under its floor; upwards if there is no wall below."""
    for way in (-1.0, 1.0):
        for wall in walls:
            for piece in wall.clipped(tip, tip + way * depth * _UP):
                if abs(piece[:, 2] - tip[2]).min() <= TOLERANCE:
                    return [np.array([tip, tip + way * np.ptp(piece[:, 2]) * _UP])]
    return []
