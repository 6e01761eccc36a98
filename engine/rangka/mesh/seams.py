"""The lines and points at which floors, walls and members meet, which every mesh must follow."""

import numpy as np

from rangka.arrays import Array
from rangka.mechanics.proximity import crossings
from rangka.mesh.sheets import Sheet
from rangka.mesh.slopes import ramp_piercings, ramp_seams
from rangka.model.areas import Floor, Ramp, Wall
from rangka.model.geometry import TOLERANCE
from rangka.model.structure import Structure

_UP = np.array([0.0, 0.0, 1.0])
NO_LINES = np.zeros((0, 2, 3))


def seam_lines(model: Structure, sheets: list[Sheet]) -> Array:
    """(line, 2, 3): outlines, each level and floor across a wall or ramp, and where those cross."""
    walls = [sheet for sheet in sheets if isinstance(sheet.record, Wall)]
    heights = np.unique([*model.levels().values(), *(floor.elevation for floor in model.floors.values())])
    lines = [sheet.lines(sheet.region.boundary) for sheet in sheets if not isinstance(sheet.record, Ramp)]
    for ramp in (sheet for sheet in sheets if isinstance(sheet.record, Ramp)):
        lines += ramp_seams(ramp, heights, walls)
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
    """Where members pass through floors and ramps."""
    found = [np.zeros((0, 3)), *(ramp_piercings(sheet, ends) for sheet in sheets if isinstance(sheet.record, Ramp))]
    low, high = np.sort(ends[:, :, 2], axis=1).T
    for floor in (sheet for sheet in sheets if isinstance(sheet.record, Floor)):
        height = floor.origin[2]
        start, end = ends[(low < height - TOLERANCE) & (high > height + TOLERANCE)].swapaxes(0, 1)
        points = start + (end - start) * ((height - start[:, 2]) / (end - start)[:, 2])[:, None]
        found.append(points[floor.covers(points)])
    return np.concatenate(found)
