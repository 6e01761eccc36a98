"""Moving lateral mass to the story levels."""

import numpy as np
from scipy.spatial import KDTree

from rangka.arrays import Array, sum_rows
from rangka.mechanics.proximity import clusters
from rangka.mechanics.shell import Shells
from rangka.mesh.topology import Topology, node_levels


def in_walls(shells: Shells, node_count: int) -> Array:
    """Or in any other shell that is not level."""
    return np.bincount(shells.nodes[shells.axes[:, 2, :2].any(axis=1)].ravel(), minlength=node_count) > 0


def at_member_joints(topology: Topology, weight: Array, on_elements: Array) -> Array:
    """Move weight (node) off the nodes that only a mesh puts on a member, and weight (element, end) off every node
    of a beam but its ends and its columns. Both follow the lever rule."""
    nodes, count, member = topology.element_nodes, len(weight), topology.element_member
    meshed = (np.bincount(nodes.ravel(), minlength=count) == 2) & topology.drawn
    meshed[topology.joint_nodes] = False
    kinds = topology.member_kinds[member]
    inner = np.column_stack([np.diff(member, prepend=-1) == 0, np.diff(member, append=-1) == 0])
    passed = inner & (meshed[nodes] | ((kinds == "beam")[:, None] & ~np.isin(nodes, nodes[kinds == "column"])))
    of_nodes = _levered(topology, meshed[nodes], meshed[nodes] * weight[nodes] / 2)
    return np.asarray(np.where(meshed, 0.0, weight) + of_nodes + _levered(topology, passed, on_elements))


def _levered(topology: Topology, passed: Array, weight: Array) -> Array:
    """(node): weight at (element, end), shared between the nearest ends along the member that are not `passed`."""
    nodes, span, every = topology.element_nodes, topology.element_span, np.arange(len(passed))
    first = np.maximum.accumulate(np.where(passed[:, 0], 0, every))
    last = np.minimum.accumulate(np.where(passed[:, 1], len(nodes), every)[::-1])[::-1]
    far = (weight * (span - span[first, :1])).sum(axis=1) / (span[last, 1] - span[first, 0])
    return sum_rows(
        np.append(nodes[first, 0], nodes[last, 1]), np.append(weight.sum(axis=1) - far, far), len(topology.points)
    )


def level_shares(topology: Topology, levels: Array, spread: Array, supports: Array) -> tuple[Array, Array]:
    """(2, node) each: the levels below and above each node, and the share of its mass that each takes.

    All goes to the nearest level, except at the `spread` nodes. Those follow the lever rule, so that half of a wall
    goes up and half down whatever its mesh.
    """
    nearest, on_level = node_levels(topology.points, levels)
    place = np.where(spread & ~on_level, np.interp(topology.points[:, 2], levels, np.arange(len(levels))), nearest)
    if not on_level.all():
        place = _within_reach(topology, place, np.where(on_level, nearest, -1), supports)
    below = np.floor(place).astype(int)
    return np.array([below, np.ceil(place).astype(int)]), np.array([1 - place + below, place - below])


def _within_reach(topology: Topology, place: Array, level: Array, supports: Array) -> Array:
    """A parapet belongs to the roof it stands on, not to a neighbour's floor. What has a footing is left alone."""
    sides = np.stack([topology.shell_nodes, np.roll(topology.shell_nodes, -1, axis=1)], axis=2).reshape(-1, 2)
    pairs = np.concatenate([topology.element_nodes, sides])
    between = level[pairs] < 0
    part = clusters(pairs[between.all(axis=1)], len(place))
    edge = between.sum(axis=1) == 1
    inner, outer = pairs[edge][between[edge]], pairs[edge][~between[edge]]
    low, high = np.full(len(place), np.inf), np.full(len(place), -np.inf)
    np.minimum.at(low, part[inner], level[outer])
    np.maximum.at(high, part[inner], level[outer])
    low, high, built = low[part], high[part], np.unique(level[pairs])
    astray = ((place < low) & np.isin(np.floor(place), built)) | ((place > high) & np.isin(np.ceil(place), built))
    return np.where(astray & (low <= high) & ~np.isin(part, part[supports.any(axis=1)]), place.clip(low, high), place)


def level_takers(points: Array, levels: Array, chosen: Array, taking: Array) -> Array:
    """(2, node): the nearest in plan of the `taking` nodes on each of a node's two `chosen` levels.

    It is the node itself if that is on a level, or if the level has no such node.
    """
    nearest, on_level = node_levels(points, levels)
    givers, takers = np.flatnonzero(~on_level), np.flatnonzero(taking & on_level)
    result = np.tile(np.arange(len(points)), (2, 1))
    if len(givers) and len(takers):
        apart = 10 * np.ptp(points, axis=0).max() + 1  # so that a search never strays to another level
        tree = KDTree(np.column_stack([points[takers, :2], apart * nearest[takers]]))
        for row, level in zip(result, chosen[:, givers], strict=True):
            found = takers[tree.query(np.column_stack([points[givers, :2], apart * level]))[1]]
            row[givers] = np.where(nearest[found] == level, found, givers)
    return result


def lumped_at_levels(
    topology: Topology, levels: Array, spread: Array, supports: Array, mass: Array, moving: Array, taking: Array
) -> Array:
    """Move the lateral mass of the `moving` nodes to the nearest of the `taking` nodes on the levels that share it.

    A node midway gives half to each level. Mass stays where it is if a level has no such node.
    """
    points = topology.points
    nearest, on_level = node_levels(points, levels)
    givers = np.flatnonzero(moving & ~on_level & (mass[:, 0] > 0))
    if not len(givers):
        return mass
    midway = node_levels(points - [0.0, 0.0, 1e-6], levels)[0] != nearest
    chosen, shares = level_shares(topology, levels, spread | midway, supports)
    result = mass.copy()
    result[givers, :2] = 0.0
    for takers, share in zip(level_takers(points, levels, chosen, taking), shares, strict=True):
        result[:, :2] += sum_rows(takers[givers], mass[givers, :2] * share[givers, None], len(mass))
    return result
