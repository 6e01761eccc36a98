"""Making membrane walls truly flat. The least warp or kink would load them out of their plane, where they are free."""

import numpy as np

from rangka.arrays import Array, matching_pairs, sum_rows
from rangka.mechanics.proximity import clusters
from rangka.model.areas import Wall
from rangka.model.field_arrays import column_of
from rangka.model.geometry import TOLERANCE
from rangka.model.structure import Structure
from rangka.sections.section import ShellSection

FURTHEST = 3 * TOLERANCE  # that a node is moved


def flattened(model: Structure, points: Array, shell_nodes: Array, shell_area: Array) -> Array:
    """The points, with the nodes of membrane walls that line up moved onto one plane."""
    walls = list(model.walls.values())
    membranes = np.flatnonzero([not model.get(ShellSection, wall.section).bends for wall in walls])
    if not (own := np.isin(shell_area - len(model.floors), membranes)).any():
        return points
    wall, node = _distinct(np.repeat(shell_area[own] - len(model.floors), 4), shell_nodes[own].ravel())
    plane, node = _distinct(_planes(walls, wall, node)[wall], node)
    count, plan = plane.max() + 1, points[node, :2]
    offsets = plan - (sum_rows(plane, plan, count) / np.bincount(plane).clip(1)[:, None])[plane]
    normals = np.linalg.eigh(sum_rows(plane, offsets[:, :, None] * offsets[:, None], count))[1][plane, :, 0]
    gaps = (offsets * normals).sum(axis=1, keepdims=True)
    if abs(gaps).max() < 1e-12:
        return points
    # A node of two planes goes to where they meet.
    nodes, position = np.unique(node, return_inverse=True)
    grip = sum_rows(position, normals[:, :, None] * normals[:, None], len(nodes))
    moves = np.einsum("nab,nb->na", np.linalg.pinv(grip, rcond=1e-9), sum_rows(position, gaps * normals, len(nodes)))
    result = points.copy()
    result[nodes, :2] -= moves * (np.linalg.norm(moves, axis=1, keepdims=True) <= FURTHEST)
    return result


def _distinct(groups: Array, nodes: Array) -> tuple[Array, Array]:
    return np.divmod(np.unique(groups.astype(int) * (nodes.max() + 1) + nodes), nodes.max() + 1)


def _planes(walls: list[Wall], wall: Array, node: Array) -> Array:
    """A label for each wall, shared by those that have a node in common and line up."""
    spans = np.diff(column_of(walls, "x1", "y1", "x2", "y2").reshape(-1, 2, 2), axis=1)[:, 0]
    pairs = wall[np.column_stack(matching_pairs(node, node))]
    first, second = spans[pairs.T]
    longer = np.linalg.norm(spans, axis=1)[pairs].max(axis=1)
    return clusters(pairs[abs(first[:, 0] * second[:, 1] - first[:, 1] * second[:, 0]) < FURTHEST * longer], len(walls))
