"""Telling a sound structure from a mechanism, and a mechanism from a joint that merely spins."""

from dataclasses import replace

import numpy as np
from scipy import sparse

from rangka.arrays import Array, sum_rows
from rangka.mechanics.frame import PLANES, Frames, T
from rangka.mechanics.solver import Factor, SparseLU


def softest_motion(stiffness: sparse.csr_array, factor: Factor) -> tuple[float, Array]:
    """The smallest eigenvalue of the stiffness scaled to a unit diagonal, and its shape, by inverse iteration.

    Round-off in a solution is about 1e-16 over this value. Being scaled, it does not depend on units or loads.
    """
    diagonal = stiffness.diagonal()
    if not len(diagonal):
        return 1.0, diagonal
    diagonal = np.where(diagonal > 0, diagonal, 1.0)
    shape = np.random.default_rng(0).standard_normal(len(diagonal)) / np.sqrt(diagonal)
    with np.errstate(all="ignore"):
        for _ in range(2):
            shape = factor.solve((diagonal * shape)[:, None])[:, 0]
            shape /= np.sqrt(diagonal @ shape**2)
        return float(np.nan_to_num(shape @ (stiffness @ shape))), shape


def softest_motion_of_singular(stiffness: sparse.csr_array) -> tuple[float, Array]:
    """As `softest_motion`, for a matrix that may not factorise."""
    diagonal = stiffness.diagonal()
    shift = sparse.diags_array(1e-14 * np.where(diagonal > 0, diagonal, 1.0))
    return softest_motion(stiffness, SparseLU(sparse.csr_array(stiffness + shift)))


def evenly_stiff(frames: Frames) -> Frames:
    """The same elements, all about equally stiff: what is still singular is a mechanism, not a contrast."""
    length, none = frames.length, np.zeros(len(frames))
    bending = length**3 / 12
    rigidity = np.column_stack([length, none, none, bending * (frames.rigidity[:, T] > 0), bending, bending])
    return replace(frames, rigidity=rigidity)


def idle_rotations(frames: Frames, held: Array) -> tuple[Array, Array]:
    """Nodes and axes of rotation to hold so that pinned joints and bars stop spinning.

    `held` (node, 3) marks rotations that something else resists. Only motions that strain nothing and move no
    node are removed, each exactly once, so holding them changes no force and hides no mechanism.
    """
    node_count = len(held)
    grip = held[:, :, None] * np.eye(3)
    for plane, (_, moment, _) in enumerate(PLANES):
        stiffness, axis = frames.plane_stiffness(plane), frames.axes[:, moment - 3]
        for end, arm in enumerate((np.zeros(len(frames)), frames.length)):
            terms = stiffness[:, 1, 1], -2 * arm * stiffness[:, 0, 1], arm**2 * stiffness[:, 0, 0]
            bends = sum(terms) > 1e-12 * (terms[0] + terms[2])
            grip += sum_rows(frames.nodes[bends, end], axis[bends, :, None] * axis[bends, None, :], node_count)
    suspects = np.flatnonzero(np.linalg.det(grip) < 1e-3)
    sizes, directions = np.linalg.eigh(grip[suspects])
    suspect, column = np.nonzero(sizes < 1e-12)
    nodes, axes = suspects[suspect], directions[suspect, :, column]
    if not len(nodes):
        return nodes, axes
    # Torsion alone ties these rotations together. A vanishing pivot marks one that depends on the others.
    twisting = np.flatnonzero((frames.rigidity[:, T] > 0) & ~frames.releases[:, :, T].any(axis=1))
    basis = rotation_rows(nodes, axes, node_count)
    near, far = (rotation_rows(frames.nodes[twisting, end], frames.axes[twisting, 0], node_count) for end in (0, 1))
    twist = (far - near) @ basis.T
    factors = SparseLU(sparse.csr_array(twist.T @ twist + 1e-14 * sparse.eye_array(len(nodes)))).factors
    idle = abs(factors.U.diagonal()[factors.perm_c]) < 1e-8
    return nodes[idle], axes[idle]


def rotation_rows(nodes: Array, axes: Array, node_count: int) -> sparse.csr_array:
    """Rows that pick each node's rotation about its axis out of all nodal displacements."""
    columns = 6 * nodes[:, None] + np.arange(3, 6)
    return sparse.csr_array(
        (axes.ravel(), columns.ravel(), 3 * np.arange(len(nodes) + 1)), (len(nodes), 6 * node_count)
    )
