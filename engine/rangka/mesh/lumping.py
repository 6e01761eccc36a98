"""Moving lateral mass to the story levels."""

import numpy as np
from scipy.spatial import KDTree

from rangka.arrays import Array, sum_rows
from rangka.mechanics.shell import Shells
from rangka.mesh.topology import node_levels


def in_walls(shells: Shells, node_count: int) -> Array:
    return np.bincount(shells.nodes[abs(shells.axes[:, 2, 2]) < 0.5].ravel(), minlength=node_count) > 0


def level_shares(points: Array, levels: Array, spread: Array) -> tuple[Array, Array]:
    """(2, node) each: the levels below and above each node, and the share of its mass that each takes.

    All goes to the nearest level, except at the `spread` nodes. Those follow the lever rule, so that half of a wall
    goes up and half down whatever its mesh.
    """
    nearest, on_level = node_levels(points, levels)
    place = np.where(spread & ~on_level, np.interp(points[:, 2], levels, np.arange(len(levels))), nearest)
    below = np.floor(place).astype(int)
    return np.array([below, np.ceil(place).astype(int)]), np.array([1 - place + below, place - below])


def lumped_at_levels(points: Array, levels: Array, spread: Array, mass: Array, moving: Array, taking: Array) -> Array:
    """Move the lateral mass of the `moving` nodes to the nearest of the `taking` nodes on the levels that share it.

    A node midway gives half to each level. Mass stays where it is if a level has no such node.
    """
    nearest, on_level = node_levels(points, levels)
    givers, takers = np.flatnonzero(moving & ~on_level & (mass[:, 0] > 0)), np.flatnonzero(taking & on_level)
    if not (len(givers) and len(takers)):
        return mass
    apart = 10 * np.ptp(points, axis=0).max() + 1  # so that a search never strays to another level
    tree = KDTree(np.column_stack([points[takers, :2], apart * nearest[takers]]))
    result = mass.copy()
    result[givers, :2] = 0.0
    midway = node_levels(points[givers] - [0.0, 0.0, 1e-6], levels)[0] != nearest[givers]
    for level, share in zip(*level_shares(points[givers], levels, spread[givers] | midway), strict=True):
        found = takers[tree.query(np.column_stack([points[givers, :2], apart * level]))[1]]
        moved = mass[givers, :2] * share[:, None]
        result[:, :2] += sum_rows(np.where(nearest[found] == level, found, givers), moved, len(mass))
    return result
