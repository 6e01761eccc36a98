"""The straight, prismatic, shear-deformable 3D frame element, with rigid ends and releases.

It is force-based. The unknowns are the six internal forces at end I (P, V2, V3, T, M2, M3); statics gives the
forces anywhere else, so stiffness, forces and deflections are all exact. In each bending plane the slope obeys
EI θ' = M, the deflection v' = θ + V/GA, and M' = -V.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import sparse

from rangka.arrays import Array, sum_rows
from rangka.mechanics.axes import about_origin, to_global, to_local
from rangka.mechanics.links import block_rows, carried
from rangka.mechanics.span_loads import SpanLoads

P, V2, V3, T, M2, M3 = range(6)
# Shear, moment, and the sign that makes the moment right-handed: positive M2 compresses the +3 side.
PLANES = ((V2, M3, 1.0), (V3, M2, -1.0))
RIGHT_HANDED = np.array([1.0, 1.0, 1.0, 1.0, -1.0, 1.0])


@dataclass(frozen=True, eq=False)
class Frames:
    """All frame elements at once."""

    nodes: Array  # (element, end)
    length: Array
    axes: Array  # (element, local axis, global component)
    rigidity: Array  # (element, 6): EA, GAs2, GAs3, GJ, EI22, EI33; GAs = 0 means no shear deformation
    rigid_ends: Array  # (element, plane, end): lengths that neither bend nor shear
    releases: Array  # (element, end, 6): true where the force is zero, at the inner end of the rigid length
    arms: Array  # (element, end, 3): rigid offsets from the nodes to the element's own ends

    def __len__(self) -> int:
        return len(self.length)

    def flexible_part(self, plane: int) -> tuple[Array, Array]:
        return self.rigid_ends[:, plane, 0], self.length - self.rigid_ends[:, plane, 1]

    def compliance(self, force: int) -> Array:
        """One over a rigidity, and zero where that deformation is left out."""
        rigidity = self.rigidity[:, force]
        result: Array = np.divide(1.0, rigidity, out=np.zeros(len(self)), where=rigidity > 0)
        return result

    def flexibility(self, plane: int) -> Array:
        """(element, 2, 2): the deformations caused by unit shear and moment at end I."""
        shear, moment, _ = PLANES[plane]
        start, end = self.flexible_part(plane)
        bending = (end - start) * self.compliance(moment)
        coupling = -bending * (start + end) / 2
        sway = bending * (start**2 + start * end + end**2) / 3 + (end - start) * self.compliance(shear)
        return np.stack([sway, coupling, coupling, bending], axis=1).reshape(-1, 2, 2)

    def release_rows(self, plane: int) -> tuple[Array, Array]:
        """The elements with releases in a plane, and rows (element, 4, 2) giving from (V, M) at end I the released
        forces: shear at I, shear at J, moment at I, moment at J. Rows that are not released are zero."""
        shear, moment, _ = PLANES[plane]
        released = np.concatenate([self.releases[:, :, shear], self.releases[:, :, moment]], axis=1)
        which = np.flatnonzero(released.any(axis=1))
        rows = np.zeros((len(which), 4, 2))
        rows[:, :2, 0] = rows[:, 2:, 1] = 1.0
        rows[:, 2:, 0] = -np.stack(self.flexible_part(plane), axis=1)[which]
        return which, rows * released[which, :, None]

    def plane_stiffness(self, plane: int) -> Array:
        flexibility = self.flexibility(plane)
        sway, coupling, bending = flexibility[:, 0, 0], flexibility[:, 0, 1], flexibility[:, 1, 1]
        stiffness: Array = np.stack([bending, -coupling, -coupling, sway], axis=1).reshape(-1, 2, 2)
        stiffness /= (sway * bending - coupling**2)[:, None, None]
        which, rows = self.release_rows(plane)
        # One release leaves one pattern of force, at right angles to its row. Two leave none.
        pattern = rows.sum(axis=1)[:, ::-1] * [1.0, -1.0]
        work = np.einsum("ea,eab,eb->e", pattern, flexibility[which], pattern)
        single = rows.any(axis=2).sum(axis=1) == 1
        stiffness[which] = pattern[:, :, None] * pattern[:, None, :] * (single / work)[:, None, None]
        return stiffness

    @cached_property
    def stiffness(self) -> sparse.csr_array:
        """Block-diagonal: the forces at end I of every element, from its deformations."""
        # Each row has at most two entries: one for the shear of its plane and one for the moment.
        values, columns = np.zeros((len(self), 6, 2)), np.zeros((6, 2), int)
        for force in (P, T):
            values[:, force, 0] = self.rigidity[:, force] / self.length * ~self.releases[:, :, force].any(axis=1)
            columns[force] = force
        for plane, (shear, moment, _) in enumerate(PLANES):
            values[:, [shear, moment]] = self.plane_stiffness(plane)
            columns[[shear, moment]] = shear, moment
        return _sparse_rows(values, 6 * np.arange(len(self))[:, None, None] + columns, 6 * len(self))

    def end_motion(self) -> Array:
        """(element, end, 6, 6): the local motion of each end, from the motion of its node."""
        turn = np.zeros((len(self), 1, 6, 6))
        turn[:, 0, :3, :3] = turn[:, 0, 3:, 3:] = self.axes
        return np.asarray(turn @ carried(self.arms))

    def compatibility(self, node_count: int) -> sparse.csr_array:
        """The deformations of every element, from the displacements of every node."""
        if self.arms.any():
            ends = np.arange(2 * len(self)).reshape(-1, 2)
            to_ends = block_rows(carried(self.arms).reshape(-1, 1, 6, 6), self.nodes.reshape(-1, 1), node_count)
            return sparse.csr_array(replace(self, nodes=ends, arms=0 * self.arms).compatibility(ends.size) @ to_ends)
        rows = np.zeros((len(self), 6, 3, 3))  # a deformation involves at most three of the four vectors
        vectors = np.array([[0, 2, 3]] * 3 + [[1, 3, 2]] * 3)  # translation I, rotation I, translation J, rotation J
        rows[:, :3, 1], rows[:, 3:, 1] = self.axes, self.axes * RIGHT_HANDED[3:, None]
        rows[:, :, 0] = -rows[:, :, 1]
        for shear, moment, sign in PLANES:
            rows[:, shear, 2] = -sign * self.length[:, None] * self.axes[:, moment - 3]
        first = (6 * self.nodes[:, :, None] + [0, 3]).reshape(-1, 4)
        return _sparse_rows(rows.reshape(-1, 6, 9), first[:, vectors, None] + np.arange(3), 6 * node_count)

    def load_deformations(self, loads: SpanLoads, patterns: int) -> tuple[Array, Array]:
        """With no force at end I: the bending deformations (pattern, element, 6) due to the loads, and the forces
        they leave at the releases (pattern, element, plane, 4), in the order of `release_rows`."""
        everything = np.arange(len(self))
        whole = loads.integrals(patterns, everything, self.length)
        deformations = np.zeros((patterns, len(self), 6))
        at_releases = np.zeros((patterns, len(self), 2, 4))
        for plane, (shear, moment, _) in enumerate(PLANES):
            start, end = self.flexible_part(plane)
            near, far = np.zeros((5, patterns, len(self))), plane_terms(whole, plane)
            for terms, side, x in ((near, 0, start), (far, 1, end)):
                which = np.flatnonzero(self.rigid_ends[:, plane, side])
                terms[:, :, which] = plane_terms(loads.integrals(patterns, which, x[which]), plane)
            rotation = (far[3] - near[3]) * self.compliance(moment)
            sway = (far[4] - near[4] - end * far[3] + start * near[3]) * self.compliance(moment)
            deformations[..., shear] = sway + (far[2] - near[2]) * self.compliance(shear)
            deformations[..., moment] = rotation
            at_releases[:, :, plane] = np.stack([near[0], far[0], near[1], far[1]], axis=-1)
        return deformations, at_releases

    def fixed_end_forces(self, loads: SpanLoads, patterns: int) -> Array:
        """(pattern, element, 6): the forces at end I with both nodes held."""
        deformations, at_releases = self.load_deformations(loads, patterns)
        forces = np.zeros_like(deformations)
        total, first_moment = loads.resultants()
        for force in (P, T):
            mine = loads.component == force
            at_i, at_j = (self.releases[loads.element[mine], end, force] for end in (0, 1))
            to_end_j = np.where(at_j, 0.0, first_moment[mine] / self.length[loads.element[mine]])
            np.add.at(forces, (loads.pattern[mine], loads.element[mine], force), (total[mine] - to_end_j) * ~at_i)
        for plane, (shear, moment, _) in enumerate(PLANES):
            which, rows = self.release_rows(plane)
            # Start from forces that satisfy the releases; compatibility then adds what the element can resist.
            statical = -np.einsum("ear,per->pea", np.linalg.pinv(rows), at_releases[:, which, plane])
            strain = np.einsum("eab,peb->pea", self.flexibility(plane)[which], statical)
            for index, force in enumerate((shear, moment)):
                forces[:, which, force] = statical[..., index]
                deformations[:, which, force] += strain[..., index]
        return forces - apply(self.stiffness, deformations)

    def nodal_forces(self, start_forces: Array, loads: SpanLoads, node_count: int) -> Array:
        """(pattern, node, 6): what the nodes exert on the elements, given the forces at end I."""
        patterns = len(start_forces)
        end_forces = forces_along(
            start_forces, self.length, loads.integrals(patterns, np.arange(len(self)), self.length)
        )
        totals = np.zeros((node_count, patterns, 6))
        for end, forces in enumerate((-start_forces, end_forces)):
            actions = to_global(self.axes, forces * RIGHT_HANDED)
            actions = about_origin(self.arms[:, end], actions) if self.arms.any() else actions
            totals += sum_rows(self.nodes[:, end], actions.swapaxes(0, 1), node_count)
        return totals.swapaxes(0, 1)

    def end_displacements(self, displacements: Array, elements: Array, end: int) -> Array:
        """(state, element, 6) in local axes."""
        moved = displacements[:, self.nodes[elements, end]]
        moved[..., :3] += np.cross(moved[..., 3:], self.arms[elements, end])
        return to_local(self.axes[elements], moved)


def plane_terms(integrals: Array, plane: int) -> Array:
    """The loads' share of V, M, the integral of V, and the first and second integrals of M, along a first axis."""
    shear, moment, sign = PLANES[plane]
    force, couple = np.moveaxis(integrals[..., shear, :], -1, 0), sign * np.moveaxis(integrals[..., moment, :], -1, 0)
    return np.stack([-force[0], force[1] - couple[0], -force[1], force[2] - couple[1], force[3] - couple[2]])


def forces_along(start_forces: Array, stations: Array, integrals: Array) -> Array:
    """Internal forces (state, station, 6) by statics. The first states have the loads in `integrals`."""
    forces = start_forces.copy()
    loaded = forces[: len(integrals)]
    loaded -= integrals[..., 0] * RIGHT_HANDED
    for shear, moment, _ in PLANES:
        forces[..., moment] -= start_forces[..., shear] * stations
        loaded[..., moment] += integrals[..., shear, 1]
    return forces


def apply(matrix: sparse.csr_array, states: Array) -> Array:
    """Multiply each (item, 6) state by a matrix that maps six values per item."""
    product: Array = matrix @ states.reshape(len(states), matrix.shape[1]).T
    return product.T.reshape(len(states), matrix.shape[0] // 6, 6)


def _sparse_rows(values: Array, columns: Array, width: int) -> sparse.csr_array:
    """A matrix from (element, 6, entry) values and their columns, without the zeros."""
    kept = values != 0
    pointers = np.concatenate([[0], np.cumsum(kept.sum(axis=2))])
    entries = (values[kept], columns.reshape(values.shape)[kept], pointers)
    return sparse.csr_array(entries, shape=(6 * len(values), width))
