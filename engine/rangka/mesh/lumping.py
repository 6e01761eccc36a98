"""Moving lateral mass to the story levels."""

import numpy as np
from scipy.spatial import KDTree

from rangka.arrays import Array, sum_rows
from rangka.mesh.topology import node_levels


def lumped_at_levels(points: Array, levels: Array, mass: Array, moving: Array, taking: Array) -> Array:
    """Move the lateral mass of the `moving` nodes to the nearest of the `taking` nodes on the nearest level.

    A node midway gives half to each level. Mass stays where it is if that level has no such node.
    """
    nearest, on_level = node_levels(points, levels)
    givers, takers = np.flatnonzero(moving & ~on_level & (mass[:, 0] > 0)), np.flatnonzero(taking & on_level)
    if not (len(givers) and len(takers)):
        return mass
    apart = 10 * np.ptp(points, axis=0).max() + 1  # so that a search never strays to another level
    tree = KDTree(np.column_stack([points[takers, :2], apart * nearest[takers]]))
    result = mass.copy()
    result[givers, :2] = 0.0
    for nudge in (-1e-6, 1e-6):
        level = node_levels(points[givers] + [0.0, 0.0, nudge], levels)[0]
        found = takers[tree.query(np.column_stack([points[givers, :2], apart * level]))[1]]
        result[:, :2] += sum_rows(np.where(nearest[found] == level, found, givers), mass[givers, :2] / 2, len(mass))
    return result
