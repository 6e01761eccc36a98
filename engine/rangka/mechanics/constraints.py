"""Supports and rigid diaphragms as one transformation from independent freedoms to nodal displacements."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from rangka.arrays import Array

IN_PLANE = np.array([0, 1, 5])  # UX, UY, RZ
_NO_LEVER = 1e-7  # m


def rigid_motion(offsets: Array) -> Array:
    """(point, 3, 3): UX, UY, RZ of points at plan `offsets` from a reference, given those of the reference."""
    motion = np.tile(np.eye(3), (len(offsets), 1, 1))
    motion[:, 0, 2], motion[:, 1, 2] = -offsets[:, 1], offsets[:, 0]
    return motion


@dataclass(frozen=True, eq=False)
class _Body:
    """One diaphragm."""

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
        rows, columns, values = [own], [np.arange(len(own))], [np.ones(len(own))]
        heights, masses = [points[own // 6, 2]], [mass.ravel()[own]]
        self._bodies: list[_Body] = []
        self.overheld: list[int] = []  # diaphragms whose supports could share a force in many ways
        count = len(own)
        for number in np.unique(diaphragm[diaphragm >= 0]).tolist():
            nodes = np.flatnonzero(diaphragm == number)
            weights = mass[nodes, 0] if mass[nodes, 0].any() else None
            offsets = points[nodes, :2] - np.average(points[nodes, :2], axis=0, weights=weights)
            freedoms = (6 * nodes[:, None] + IN_PLANE).ravel()
            motion, held = rigid_motion(offsets).reshape(-1, 3), self._supports.ravel()[freedoms]
            body = _Body(freedoms, motion, held, np.eye(3)[~active[IN_PLANE]])
            basis = self._free_motions(body, mass.ravel()[freedoms])
            if held.sum() + len(body.inactive) > 3 - basis.shape[1] and held.any():
                self.overheld.append(number)
            block = np.where(held[:, None], 0.0, motion @ basis)
            row, column = np.nonzero(block)
            rows.append(freedoms[row])
            columns.append(count + column)
            values.append(block[row, column])
            heights.append(np.full(basis.shape[1], points[nodes, 2].max()))
            inertia = mass.ravel()[freedoms] @ block**2
            # Round-off gives a lone mass a lever of about 1e-16 m, which must not pass for a way to move it.
            masses.append(np.where(inertia > _NO_LEVER**2 * mass[nodes, 0].sum(), inertia, 0.0))
            count += basis.shape[1]
            self._bodies.append(body)
        order = np.argsort(np.concatenate(heights), kind="stable")
        entries = np.concatenate(values), (np.concatenate(rows), np.argsort(order)[np.concatenate(columns)])
        self.transform = sparse.csr_array(entries, shape=(supports.size, count))
        self.heights: Array = np.concatenate(heights)[order]
        self.mass: Array = np.concatenate(masses)[order]

    @staticmethod
    def _free_motions(body: _Body, mass: Array) -> Array:
        """Columns that span what the supports let a diaphragm do, uncoupled in mass."""
        if not body.held.any():
            return np.eye(3)[:, ~body.inactive.any(axis=0)]
        blocked = np.vstack([body.motion[body.held], body.inactive, np.zeros((3, 3))])
        _, sizes, directions = np.linalg.svd(blocked, full_matrices=False)
        basis = directions[sizes < 1e-9 * sizes[0]].T
        moved = body.motion @ basis
        uncoupled: Array = basis @ np.linalg.eigh(moved.T @ (mass[:, None] * moved))[1]
        return uncoupled

    def reactions(self, unbalanced: Array) -> Array:
        """Support reactions (state, node, 6), from the forces that nodes need beyond their loads."""
        flat = unbalanced.reshape(len(unbalanced), self._supports.size)
        reactions: Array = flat * self._supports.ravel()
        for body in self._bodies:
            if body.held.any():
                # What reaches the diaphragm elsewhere goes through it to its supports, shared as evenly as it can be.
                passed = flat[:, body.freedoms[~body.held]] @ body.motion[~body.held]
                inverse = np.linalg.pinv(np.vstack([body.motion[body.held], body.inactive]), rcond=1e-9)
                reactions[:, body.freedoms[body.held]] += passed @ inverse[:, : body.held.sum()]
        return reactions.reshape(unbalanced.shape)
