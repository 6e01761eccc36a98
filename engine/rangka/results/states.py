"""Linear states of the structure (load patterns, or modes), and any response quantity in each."""

from functools import cached_property

import numpy as np

from rangka.arrays import Array
from rangka.mechanics.axes import about_origin
from rangka.mechanics.constraints import IN_PLANE, rigid_motion
from rangka.mechanics.deflection import deflections
from rangka.mechanics.frame import M2, M3, V2, V3, P, add_load_forces, apply, forces_along
from rangka.mechanics.geometric import Prestress, bowing, shell_directions
from rangka.mesh.mesh import Mesh

_CHUNK = 4000  # shell elements at a time, which bounds the memory
_GAUSS_POINTS = 0.5 + np.array([-0.5, 0.5]) / np.sqrt(3)
_STOCKY = 1e-3  # (kL)²; below it P-delta adds under 0.01% to an element's bow


class States:
    """Every method returns an array whose first axis is the state."""

    def __init__(
        self,
        mesh: Mesh,
        displacements: Array,
        reactions: Array,
        *,
        loaded: bool,
        stress: Prestress | None = None,
        plastic: Array | None = None,
    ) -> None:
        """`plastic` (state, element, 6) is the part of the elements' deformations that their hinges take up."""
        self._plastic = 0.0 if plastic is None else plastic
        self._stress = stress if stress and stress.any() else None
        self.mesh, self.displacements, self.reactions = mesh, displacements, reactions
        self._patterns = len(displacements) if loaded else 0
        self._loads = mesh.span_loads if loaded else mesh.span_loads.take(np.zeros(0, int))

    @cached_property
    def start_forces(self) -> Array:
        """(state, element, 6) at end I, without what P-delta adds."""
        forces = apply(self.mesh.frames.stiffness, apply(self.mesh.compatibility, self.displacements) - self._plastic)
        return np.ascontiguousarray(forces + self.mesh.fixed_end_forces if self._patterns else forces)

    @cached_property
    def _bowing_forces(self) -> Array:
        """(state, element, 6) at end I, per unit of the P-delta tension."""
        return np.asarray(
            np.einsum("eab,seb->sea", bowing(self.mesh.frames), apply(self.mesh.compatibility, self.displacements))
        )

    def element_forces(self, elements: Array, x: Array, after: Array | bool) -> Array:
        forces = forces_along(self.start_forces, elements, x)
        if self._patterns:
            add_load_forces(forces, self._loads, elements, x, after)
        return forces if self._stress is None else forces + self._p_delta_forces(self._stress, elements, x)

    def _p_delta_forces(self, stress: Prestress, elements: Array, x: Array) -> Array:
        """The axial force acts on the chord's lean, and on the element's bow off its chord."""
        frames, tension = self.mesh.frames, stress.axial[elements, None]
        forces = forces_along(self._bowing_forces, elements, x)
        near, far = (frames.end_displacements(self.displacements, elements, end)[..., 1:3] for end in (0, 1))
        lean = (far - near) / frames.length[elements, None]
        forces[..., [V2, V3]] += lean
        forces[..., [M3, M2]] += self._deflections(elements, x)[..., 1:3] - near - lean * x[:, None]
        return np.asarray(tension * forces)

    def _p_delta_bow(self, stress: Prestress, elements: Array, x: Array) -> Array:
        """(state, station, 2): what the P-delta moments add to u2 and u3 between the nodes, by the unit-load method."""
        frames, length = self.mesh.frames, self.mesh.frames.length[elements]
        start, end = frames.rigid_ends[elements, :, 0], length[:, None] - frames.rigid_ends[elements, :, 1]
        bow = np.zeros((len(self.displacements), len(x), 2))
        for low, high in ((0 * x, x), (x, length)):
            for place in low + np.outer(_GAUSS_POINTS, high - low):
                lever = np.minimum(place, x) * (length - np.maximum(place, x)) / length
                flexible = (start <= place[:, None]) & (place[:, None] <= end)
                moments = self._p_delta_forces(stress, elements, place)[..., [M3, M2]]
                bow -= moments * flexible * (lever * (high - low) / 2)[:, None]
        return np.asarray(bow / frames.rigidity[elements][:, [M3, M2]])

    def _deflections(self, elements: Array, x: Array) -> Array:
        frames, forces = self.mesh.frames, self.start_forces[:, elements]
        moved = deflections(frames, self._loads, self._patterns, self.displacements, forces, elements, x)
        if self._patterns:  # a member that slides at end I grows from end J
            moved[..., P] += self.mesh.frame_strains[:, elements] * (
                x - frames.releases[elements, 0, P] * frames.length[elements]
            )
        return moved

    def member_forces(self, members: Array, stations: Array, after: Array | bool = True) -> Array:
        """P, V2, V3, T, M2, M3 at distances from end I; where the diagram jumps, just `after` or just before."""
        return self.element_forces(*self.mesh.locate(members, stations, after), after)

    def member_deflections(self, members: Array, stations: Array) -> Array:
        """Local u1, u2, u3, r2, r3."""
        elements, x = self.mesh.locate(members, stations, True)
        moved, frames = self._deflections(elements, x), self.mesh.frames
        if self._stress is not None:
            softening = abs(self._stress.axial) * frames.length**2 / frames.rigidity[:, [M2, M3]].min(axis=1)
            bowed = np.flatnonzero((softening[elements] > _STOCKY) & (x > 0) & (x < frames.length[elements]))
            moved[:, bowed, 1:3] += self._p_delta_bow(self._stress, elements[bowed], x[bowed])
        return moved

    def shell_forces(self, elements: Array, *, centres: bool = False, column: int | None = None) -> Array:
        """F11 to V23 as (state, element, 4, 8); without the corners if at the `centres`, or only one `column`."""
        shells, parts = self.mesh.shells, []
        for chunk in np.array_split(elements, len(elements) // _CHUNK + 1):
            forces = shells.resultants(self.displacements, chunk)
            if self._patterns:
                forces[..., :3] -= self.mesh.shell_strains[:, chunk, None, None] * shells.membrane[
                    chunk, None, :, :2
                ].sum(axis=3)
            if centres:
                forces = np.einsum(
                    "sekf,ek->sef", forces, shells.areas[chunk] / shells.areas[chunk].sum(axis=1, keepdims=True)
                )
            parts.append(forces if column is None else forces[..., column].copy())
        return np.concatenate(parts, axis=1)

    def corner_forces(self, elements: Array, corners: Array) -> Array:
        """(state, item, 6): what the node at one corner of each shell element exerts on it, in global axes."""
        shells, parts = self.mesh.shells, []
        for chunk in np.array_split(np.arange(len(elements)), len(elements) // _CHUNK + 1):
            own, corner = elements[chunk], corners[chunk]
            distinct, inverse = np.unique(own, return_inverse=True)
            forces = shells.corner_forces(self.displacements, distinct)[:, inverse, corner]
            if self._patterns:
                forces -= self.mesh.corner_loads[:, own, corner]
            if self._stress is not None:
                scalar = shells.geometric(self._stress.membrane[distinct], distinct)[inverse, corner]
                moved = np.einsum("ek,sekb->seb", scalar, self.displacements[:, shells.nodes[own], :3])
                forces[..., :3] += np.einsum("eab,seb->sea", shell_directions(shells)[own], moved)
            parts.append(forces)
        return np.concatenate(parts, axis=1)

    def base_reactions(self) -> Array:
        """(state, 6): all reactions, about the origin of X and Y at the base level."""
        points = self.mesh.points[self.mesh.supported_nodes] - [0.0, 0.0, self.mesh.levels[0]]
        totals: Array = about_origin(points, self.reactions).sum(axis=1)
        return totals

    def diaphragm_displacements(self) -> Array:
        """(state, diaphragm, 3): UX, UY and RZ at the centre of mass; of a semi-rigid one, the mean by mass."""
        mesh, nodes = self.mesh, self.mesh.diaphragm_nodes
        motion = rigid_motion(mesh.diaphragm_centres - mesh.points[nodes, :2])
        result: Array = np.einsum("dab,sdb->sda", motion, self.displacements[:, nodes][..., IN_PLANE])
        for number in np.flatnonzero(~mesh.diaphragm_rigid):
            nodes = np.flatnonzero(mesh.node_floor == number)
            mass = mesh.gathered_mass[nodes]
            root = np.sqrt(mass if mass.any() else np.ones(len(nodes)))[:, None]
            motion = rigid_motion(mesh.points[nodes, :2] - mesh.diaphragm_centres[number])[:, :2] * root[:, :, None]
            moved = (self.displacements[:, nodes, :2] * root).reshape(len(result), 2 * len(nodes))
            result[:, number] = moved @ np.linalg.pinv(motion.reshape(-1, 3)).T
        return result
