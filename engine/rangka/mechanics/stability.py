"""Telling a sound structure from a mechanism, and a mechanism from a joint that merely spins."""

from dataclasses import replace

import numpy as np
from scipy import sparse

from rangka.arrays import Array, sum_rows
from rangka.mechanics.frame import PLANES, Frames, T
from rangka.mechanics.geometric import shell_directions
from rangka.mechanics.links import Links, carried
from rangka.mechanics.shell import Shells
from rangka.mechanics.solver import Factor, SparseLU, factorise_indefinite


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
    return softest_motion(stiffness, factorise_indefinite(sparse.csr_array(stiffness + shift)))


def evenly_stiff(frames: Frames) -> Frames:
    """The same elements, all about equally stiff: what is still singular is a mechanism, not a contrast."""
    length, none = frames.length, np.zeros(len(frames))
    bending = length**3 / 12
    rigidity = np.column_stack([length, none, none, bending * (frames.rigidity[:, T] > 0), bending, bending])
    return replace(frames, rigidity=rigidity)


def ungripped(grip: Array) -> tuple[Array, Array]:
    """The nodes and directions that (node, 3, 3) sums of outer products leave out."""
    suspects = np.flatnonzero(np.einsum("nk,nk->n", grip[:, 0], np.cross(grip[:, 1], grip[:, 2])) < 1e-3)
    sizes, directions = np.linalg.eigh(grip[suspects])
    suspect, column = np.nonzero(sizes < 1e-12)
    return suspects[suspect], directions[suspect, :, column]


def grips(held: Array, shells: Shells, links: Links, levered: Array) -> tuple[Array, Array]:
    """(node, 3, 3) each: the translations and the rotations that supports, shells and links resist.

    The `levered` links also resist a rotation through their arms. A tie does not: its far node may just follow.
    """
    count, levers, plain = len(held), links.take(levered), (links.rigidity[~levered] > 0) * np.eye(6)
    carry = carried(levers.arms)
    sliding, turning = (part[:, :, None] * np.eye(3) for part in (held[:, :3], held[:, 3:]))
    in_plane = shell_directions(shells)
    about_normal = np.where(shells.bends[:, None, None], np.eye(3), np.eye(3) - in_plane)
    for grip, of_shells, part in ((sliding, in_plane, slice(3)), (turning, about_normal, slice(3, 6))):
        grip += sum_rows(shells.nodes.ravel(), np.repeat(of_shells, 4, axis=0), count)
        grip += sum_rows(links.nodes[~levered].ravel(), np.repeat(plain[:, part, part], 2, axis=0), count)
        for end, rigidity in enumerate((carry.swapaxes(1, 2) @ levers.rigidity @ carry, levers.rigidity)):
            grip += sum_rows(levers.nodes[:, end], evened(rigidity)[:, part, part], count)
    return sliding, turning


def evened(rigidity: Array) -> Array:
    """Matrices that resist the same motions, all with a stiffness of 1."""
    sizes, shapes = np.linalg.eigh(rigidity)
    return np.asarray(((shapes * (sizes > 1e-14 * sizes[:, -1:])[:, None]) @ shapes.swapaxes(1, 2)).round(15))


def evenly_stiff_shells(shells: Shells) -> Shells:
    bends = shells.bends * shells.areas.sum(axis=1) / 12
    unit = np.tile(np.diag([1.0, 1.0, 0.5]), (len(shells), 1, 1))
    return replace(shells, membrane=unit, bending=unit * bends[:, None, None], shear=0 * shells.shear)


def idle_rotations(frames: Frames, grip: Array) -> tuple[Array, Array]:
    """Nodes and axes of rotation to hold so that pinned joints and bars stop spinning.

    `grip` (node, 3, 3) spans the rotations that something else resists. Only motions that strain nothing and move no
    node are removed, each exactly once, so holding them changes no force and hides no mechanism.
    """
    node_count, grip = len(grip), grip.copy()
    grip[frames.nodes[frames.arms.any(axis=2)]] += np.eye(3)
    for plane, (_, moment, _) in enumerate(PLANES):
        stiffness, axis = frames.plane_stiffness(plane), frames.axes[:, moment - 3].T.copy()
        outer = (axis[:, None] * axis).reshape(9, -1)
        for end, arm in enumerate((np.zeros(len(frames)), frames.length)):
            terms = stiffness[:, 1, 1], -2 * arm * stiffness[:, 0, 1], arm**2 * stiffness[:, 0, 0]
            bends = sum(terms) > 1e-12 * (terms[0] + terms[2])
            for entry, products in zip(grip.reshape(-1, 9).T, outer * bends, strict=True):
                entry += np.bincount(frames.nodes[:, end], products, node_count)
    nodes, axes = ungripped(grip)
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


def rotation_rows(nodes: Array, axes: Array, node_count: int, first: int = 3) -> sparse.csr_array:
    """Rows that pick each node's rotation about its axis out of all nodal displacements; with `first` 0, its
    translation."""
    columns = 6 * nodes[:, None] + first + np.arange(3)
    return sparse.csr_array(
        (axes.ravel(), columns.ravel(), 3 * np.arange(len(nodes) + 1)), (len(nodes), 6 * node_count)
    )
