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
from rangka.mechanics.axes import to_local
from rangka.mechanics.links import block_rows, carried
from rangka.mechanics.span_loads import SpanLoads

P, V2, V3, T, M2, M3 = range(6)
# Shear, moment, and the sign that makes the moment right-handed: positive M2 compresses the +3 side.
PLANES = ((V2, M3, 1.0), (V3, M2, -1.0))
RIGHT_HANDED = np.array([1.0, 1.0, 1.0, 1.0, -1.0, 1.0])


def _deformation_terms() -> Array:
    """Rows of deformation, end, first of three freedoms, vector and sign. The vectors are the element's three axes,
    and then those times its length."""
    terms = [(k, end, k - k % 3, k % 3, (2 * end - 1) * RIGHT_HANDED[k]) for k in range(6) for end in (0, 1)]
    terms += [(shear, 1, 3, moment, -sign) for shear, moment, sign in PLANES]
    return np.array(sorted(terms), int)


_TERMS = _deformation_terms()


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
        released = np.array([self.releases[:, end, force] for force in (shear, moment) for end in (0, 1)])
        which = np.flatnonzero(released.any(axis=0))
        rows = np.zeros((len(which), 4, 2))
        rows[:, :2, 0] = rows[:, 2:, 1] = 1.0
        rows[:, 2:, 0] = -np.array(self.flexible_part(plane)).T[which]
        return which, rows * released.T[which, :, None]

    def plane_stiffness(self, plane: int) -> Array:
        """(element, 2, 2): the shear and moment at end I, from the deformations."""
        return self._plane_stiffnesses[plane]

    @cached_property
    def _plane_stiffnesses(self) -> tuple[Array, ...]:
        return tuple(map(self._inverted_flexibility, range(len(PLANES))))

    def _inverted_flexibility(self, plane: int) -> Array:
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
        return _sparse_rows(
            values.reshape(-1, 12),
            np.arange(12) // 2,
            6 * np.arange(len(self))[:, None],
            0,
            columns.ravel(),
            6 * len(self),
        )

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
        vectors = np.concatenate([self.axes, self.length[:, None, None] * self.axes], axis=1)
        deformation, end, freedom, vector, sign = _TERMS.T
        values = vectors.take(vector, axis=1).reshape(len(self), 3 * len(_TERMS))
        values *= sign.repeat(3)
        freedoms = (freedom[:, None] + np.arange(3)).ravel()
        return _sparse_rows(values, deformation.repeat(3), 6 * self.nodes, end.repeat(3), freedoms, 6 * node_count)

    def _load_effects(self, loads: SpanLoads, plane: int) -> tuple[Array, Array]:
        """Of loads in one plane, with no force at end I: the sway and rotation (load, 2) that each causes, and the
        forces (load, 4) that it leaves at the releases, in the order of `release_rows`."""
        shear, moment, sign = PLANES[plane]
        start, end = (bound[loads.element] for bound in self.flexible_part(plane))
        is_force = loads.component == shear

        def terms(x: Array) -> Array:
            integrals = loads.integrated(x)
            return _bending_terms(integrals * is_force, sign * integrals * ~is_force)

        far = terms(end)
        near = terms(start) * (start > 0) if start.any() else np.zeros_like(far)
        bending, shearing = (self.compliance(force)[loads.element] for force in (moment, shear))
        sway = (far[4] - near[4] - end * far[3] + start * near[3]) * bending + (far[2] - near[2]) * shearing
        return np.column_stack([sway, (far[3] - near[3]) * bending]), np.column_stack(
            [near[0], far[0], near[1], far[1]]
        )

    def fixed_end_forces(self, loads: SpanLoads, patterns: int) -> Array:
        """(pattern, element, 6): the forces at end I with both nodes held."""
        forces, deformations = np.zeros((2, patterns, len(self), 6))
        for force in (P, T):
            own = loads.take(np.flatnonzero(loads.component == force))
            total, first_moment = own.resultants()
            at_i, at_j = (self.releases[own.element, end, force] for end in (0, 1))
            to_end_j = np.where(at_j, 0.0, first_moment / self.length[own.element])
            np.add.at(forces[..., force], (own.pattern, own.element), (total - to_end_j) * ~at_i)
        for plane, (shear, moment, _) in enumerate(PLANES):
            own = loads.take(np.flatnonzero((loads.component == shear) | (loads.component == moment)))
            if not len(own.element):
                continue
            slots, shape = own.pattern * len(self) + own.element, (patterns, len(self), -1)
            bent, at_releases = self._load_effects(own, plane)
            bent = sum_rows(slots, bent, patterns * len(self)).reshape(shape)
            which, rows = self.release_rows(plane)
            if len(which):
                # Start from forces that satisfy the releases; compatibility then adds what the element can resist.
                at_releases = sum_rows(slots, at_releases, patterns * len(self)).reshape(shape)[:, which]
                statical = -np.einsum("ear,per->pea", np.linalg.pinv(rows), at_releases)
                forces[:, which, shear], forces[:, which, moment] = statical[..., 0], statical[..., 1]
                bent[:, which] += np.einsum("eab,peb->pea", self.flexibility(plane)[which], statical)
            deformations[..., shear], deformations[..., moment] = bent[..., 0], bent[..., 1]
        forces -= apply(self.stiffness, deformations)
        return np.asarray(forces)

    def loads_at_far_nodes(self, loads: SpanLoads, patterns: int, node_count: int) -> Array:
        """(pattern, node, 6): what the loads put on the nodes at ends J, if there is no force at ends I."""
        element = loads.element
        back = self.arms[:, 1] - self.length[:, None] * self.axes[:, 0]
        slots = loads.pattern * node_count + self.nodes[element, 1]
        return sum_rows(slots, self.load_actions(loads, back), patterns * node_count).reshape(patterns, node_count, 6)

    def load_actions(self, loads: SpanLoads, starts: Array) -> Array:
        """(load, 6): each load's force and moment in global axes, about a point from which its end I is at `starts`."""
        total, first_moment = (values[:, None] for values in loads.resultants())
        direction, is_force = self.axes[loads.element, loads.component % 3], (loads.component < 3)[:, None]
        lever = starts.take(loads.element, axis=0) * total + self.axes[:, 0].take(loads.element, axis=0) * first_moment
        vector = direction * total
        return np.hstack([vector * is_force, np.where(is_force, np.cross(lever, direction), vector)])

    def end_displacements(self, displacements: Array, elements: Array, end: int) -> Array:
        """(state, element, 6) in local axes."""
        moved = displacements[:, self.nodes[elements, end]]
        moved[..., :3] += np.cross(moved[..., 3:], self.arms[elements, end])
        return to_local(self.axes[elements], moved)


def plane_terms(integrals: Array, plane: int) -> Array:
    """The loads' share of V, M, the integral of V, and the first and second integrals of M, along a first axis."""
    shear, moment, sign = PLANES[plane]
    force, couple = np.moveaxis(integrals[..., shear, :], -1, 0), sign * np.moveaxis(integrals[..., moment, :], -1, 0)
    return _bending_terms(force, couple)


def _bending_terms(force: Array, couple: Array) -> Array:
    return np.stack([-force[0], force[1] - couple[0], -force[1], force[2] - couple[1], force[3] - couple[2]])


def forces_along(start_forces: Array, elements: Array, stations: Array) -> Array:
    """Internal forces (state, station, 6) by statics, without the loads on the way."""
    forces = start_forces.take(elements, axis=1)
    for shear, moment, _ in PLANES:
        forces[..., moment] -= forces[..., shear] * stations
    return forces


def add_load_forces(forces: Array, loads: SpanLoads, elements: Array, stations: Array, after: Array | bool) -> None:
    """Add to contiguous (pattern, station, 6) internal forces what the loads between end I and each station cause."""
    loads, station, (once, twice, _, _) = loads.at_stations(elements, stations, after)
    slots, flat = 6 * (loads.pattern * len(stations) + station), forces.reshape(-1)
    np.subtract.at(flat, slots + loads.component, once * RIGHT_HANDED[loads.component])
    for shear, moment, _ in PLANES:
        across = loads.component == shear
        np.add.at(flat, slots[across] + moment, twice[across])


def apply(matrix: sparse.csr_array | sparse.csc_array, states: Array) -> Array:
    """Multiply each (item, 6) state by a matrix that maps six values per item."""
    product: Array = matrix @ states.reshape(len(states), matrix.shape[1]).T
    return product.T.reshape(len(states), matrix.shape[0] // 6, 6)


def _sparse_rows(
    values: Array, rows: Array, firsts: Array, sides: Array | int, columns: Array, width: int
) -> sparse.csr_array:
    """A matrix with six rows an element, from (element, entry) values, without the zeros.

    Each entry has its place among the `rows`, which rise, and among the `columns`, which count from the element's
    `firsts` (element, side) on its side.
    """
    index = np.int32 if max(values.size, width) < 2**31 else np.int64
    kept = np.flatnonzero(values != 0)
    element = kept // values.shape[1]
    entry = kept - element * values.shape[1]
    pointers = np.zeros(6 * len(values) + 1, index)
    np.cumsum(np.bincount(6 * element + rows[entry], minlength=6 * len(values)), out=pointers[1:])
    places = firsts.ravel()[firsts.shape[1] * element + np.broadcast_to(sides, rows.shape)[entry]] + columns[entry]
    return sparse.csr_array((values.ravel()[kept], places.astype(index), pointers), shape=(6 * len(values), width))
