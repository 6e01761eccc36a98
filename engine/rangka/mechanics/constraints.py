"""Supports and rigid diaphragms as one transformation from independent freedoms to nodal displacements."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from rangka.arrays import Array, sum_rows

IN_PLANE = np.array([0, 1, 5])  # UX, UY, RZ
_NO_LEVER = 1e-7  # m


def rigid_motion(offsets: Array) -> Array:
    """(point, 3, 3): UX, UY, RZ of points at plan `offsets` from a reference, given those of the reference."""
    motion = np.zeros((len(offsets), 3, 3))
    motion.reshape(-1, 9)[:, ::4] = 1.0
    motion[:, 0, 2], motion[:, 1, 2] = -offsets[:, 1], offsets[:, 0]
    return motion


@dataclass(frozen=True, eq=False)
class _Body:
    """A diaphragm that has supports."""

    freedoms: Array  # its nodes' in-plane freedoms
    motion: Array  # (freedom, 3) about its centre
    held: Array  # which of the freedoms a support holds
    inactive: Array  # (row, 3): motions that a plane-frame analysis leaves out


class Constraints:
    """u = transform @ q. The freedoms q rise with height, and the mass matrix is diagonal in them."""

    def __init__(self, points: Array, supports: Array, active: Array, diaphragm: Array, mass: Array) -> None:
        """`supports` and `mass` are (node, 6); `active` (6) is false for a freedom left out everywhere;
        `diaphragm` is each node's rigid floor, or -1."""
        self._supports = supports & active
        free = ~supports & active
        free[np.ix_(diaphragm >= 0, IN_PLANE)] = False
        own = np.flatnonzero(free)
        # The diaphragms' nodes, body by body.
        nodes = np.flatnonzero(diaphragm >= 0)
        nodes = nodes[np.argsort(diaphragm[nodes], kind="stable")]
        numbers, firsts, body = np.unique(diaphragm[nodes], return_index=True, return_inverse=True)
        total = np.bincount(body, mass[nodes, 0], len(numbers))
        weights = np.where(total[body] > 0, mass[nodes, 0], 1.0)[:, None]
        centres = sum_rows(body, weights * points[nodes, :2], len(numbers)) / sum_rows(body, weights, len(numbers))
        freedoms, motion = 6 * nodes[:, None] + IN_PLANE, rigid_motion(points[nodes, :2] - centres[body])
        held, masses = self._supports.ravel()[freedoms], mass.ravel()[freedoms]
        moves = np.tile(active[IN_PLANE], (len(numbers), 1))  # (body, 3): the columns of `motion` that are freedoms
        self._held_bodies: list[_Body] = []
        self.overheld: list[int] = []  # diaphragms whose supports could share a force in many ways
        for number in np.unique(body[held.any(axis=1)]):
            its = body == number
            one = _Body(
                freedoms[its].ravel(), motion[its].reshape(-1, 3), held[its].ravel(), np.eye(3)[~active[IN_PLANE]]
            )
            basis = self._free_motions(one, masses[its].ravel())
            if one.held.sum() + len(one.inactive) > 3 - basis.shape[1]:
                self.overheld.append(int(numbers[number]))
            moves[number] = np.arange(3) < basis.shape[1]
            motion[its, :, : basis.shape[1]] = motion[its] @ basis
            self._held_bodies.append(one)
        motion *= ~held[:, :, None] & moves[body, None]
        inertia = sum_rows(body, np.einsum("nf,nfm->nm", masses, motion**2), len(numbers))
        # Round-off gives a lone mass a lever of about 1e-16 m, which must not pass for a way to move it.
        inertia[inertia <= _NO_LEVER**2 * total[:, None]] = 0.0
        tops = np.maximum.reduceat(points[nodes, 2], firsts)
        heights = np.append(points[own // 6, 2], tops.repeat(moves.sum(axis=1)))
        order = np.argsort(heights, kind="stable")
        place = np.empty(len(order), np.int32)
        place[order] = np.arange(len(order))
        node, freedom, move = np.nonzero(motion)
        rows = np.append(own, freedoms[node, freedom]).astype(np.int32)
        columns = np.append(np.arange(len(own)), len(own) - 1 + moves.cumsum()[3 * body[node] + move])
        values = np.append(np.ones(len(own)), motion[node, freedom, move])
        self.transform = sparse.csr_array((values, (rows, place[columns])), shape=(supports.size, len(order)))
        self.heights: Array = heights[order]
        self.mass: Array = np.append(mass.ravel()[own], inertia[moves])[order]

    @staticmethod
    def _free_motions(body: _Body, mass: Array) -> Array:
        """Columns that span what the supports let a diaphragm do, uncoupled in mass."""
        blocked = np.vstack([body.motion[body.held], body.inactive, np.zeros((3, 3))])
        _, sizes, directions = np.linalg.svd(blocked, full_matrices=False)
        basis = directions[sizes < 1e-9 * sizes[0]].T
        moved = body.motion @ basis
        uncoupled: Array = basis @ np.linalg.eigh(moved.T @ (mass[:, None] * moved))[1]
        return uncoupled

    def reactions(self, unbalanced: Array, nodes: Array) -> Array:
        """Support reactions (state, node, 6), from the forces that `nodes` need beyond their loads.

        They rise, and include the whole of any diaphragm that has a support.
        """
        flat = unbalanced.reshape(len(unbalanced), 6 * len(nodes))
        reactions: Array = flat * self._supports[nodes].ravel()
        for body in self._held_bodies:
            freedoms = 6 * np.searchsorted(nodes, body.freedoms // 6) + body.freedoms % 6
            # What reaches the diaphragm elsewhere goes through it to its supports, shared as evenly as it can be.
            passed = flat[:, freedoms[~body.held]] @ body.motion[~body.held]
            inverse = np.linalg.pinv(np.vstack([body.motion[body.held], body.inactive]), rcond=1e-9)
            reactions[:, freedoms[body.held]] += passed @ inverse[:, : body.held.sum()]
        return reactions.reshape(unbalanced.shape)
