"""Linear states of the structure (load patterns, or modes), and any response quantity in each."""

from functools import cached_property

import numpy as np

from rangka.arrays import Array, expand_ranges, matching_pairs, sum_rows
from rangka.mechanics.axes import about_origin, to_global
from rangka.mechanics.constraints import IN_PLANE, rigid_motion
from rangka.mechanics.deflection import deflections
from rangka.mechanics.frame import RIGHT_HANDED, apply, forces_along
from rangka.mechanics.span_loads import COINCIDENT
from rangka.mesh.mesh import Mesh
from rangka.model.geometry import TOLERANCE


class States:
    """Every method returns an array whose first axis is the state."""

    def __init__(self, mesh: Mesh, displacements: Array, reactions: Array, *, loaded: bool) -> None:
        self.mesh, self.displacements, self.reactions = mesh, displacements, reactions
        self._patterns = len(displacements) if loaded else 0
        self._loads = mesh.span_loads if loaded else mesh.span_loads.take(np.zeros(0, int))

    @cached_property
    def start_forces(self) -> Array:
        """(state, element, 6) at end I."""
        forces = apply(self.mesh.frames.stiffness, apply(self.mesh.compatibility, self.displacements))
        return forces + self.mesh.fixed_end_forces if self._patterns else forces

    def _element_forces(self, elements: Array, x: Array, after: Array | bool) -> Array:
        return forces_along(
            self.start_forces[:, elements], x, self._loads.integrals(self._patterns, elements, x, after)
        )

    def _locate(self, members: Array, stations: Array, after: Array | bool) -> tuple[Array, Array]:
        """The element under each station, and the distance along it."""
        topology = self.mesh.topology
        length = topology.member_length[members]
        station, candidate = matching_pairs(members, topology.element_member)
        nudged = (stations + np.where(after, COINCIDENT, -COINCIDENT)) / length
        passed = np.bincount(station, topology.element_span[candidate, 0] <= nudged[station], len(members))
        elements = np.searchsorted(topology.element_member, members) + (passed.astype(int) - 1).clip(0)
        low, high = topology.element_span[elements].T
        return elements, ((stations / length - low) / (high - low)).clip(0, 1) * self.mesh.frames.length[elements]

    def member_forces(self, members: Array, stations: Array, after: Array | bool = True) -> Array:
        """P, V2, V3, T, M2, M3 at distances from end I; where the diagram jumps, just `after` or just before."""
        return self._element_forces(*self._locate(members, stations, after), after)

    def member_deflections(self, members: Array, stations: Array) -> Array:
        """Local u1, u2, u3, r2, r3."""
        elements, x = self._locate(members, stations, True)
        forces = self.start_forces[:, elements]
        return deflections(self.mesh.frames, self._loads, self._patterns, self.displacements, forces, elements, x)

    def base_reactions(self) -> Array:
        """(state, 6): all reactions, about the origin of X and Y at the base level."""
        points = self.mesh.points[self.mesh.supported_nodes] - [0.0, 0.0, self.mesh.levels[0]]
        totals: Array = about_origin(points, self.reactions).sum(axis=1)
        return totals

    def story_forces(self) -> Array:
        """(state, story, 6): what holds up all above a cut just over each story's bottom, about the origin there.

        Supports part of the way up a story count too, or the columns on raised footings would be left out.
        """
        mesh = self.mesh
        heights, cuts = mesh.points[mesh.frames.nodes, 2], mesh.levels[:-1]
        first, last = (
            np.searchsorted(cuts, height - TOLERANCE) for height in (heights.min(axis=1), heights.max(axis=1))
        )
        elements, stories = expand_ranges(first, last - first)
        start, end = heights[elements].T
        axes, rising = mesh.frames.axes[elements], end > start
        x = ((cuts[stories] - start) / (end - start)).clip(0, 1) * mesh.frames.length[elements]
        forces = to_global(axes, self._element_forces(elements, x, rising) * RIGHT_HANDED)
        points = mesh.points[mesh.frames.nodes[elements, 0]] + x[:, None] * axes[:, 0]
        points[:, 2] -= cuts[stories]
        actions = about_origin(points, forces * np.where(rising, -1.0, 1.0)[:, None])

        footings = mesh.points[mesh.supported_nodes]
        within = np.searchsorted(mesh.levels, footings[:, 2]) - 1
        raised = ~mesh.on_level[mesh.supported_nodes] & (within >= 0) & (within < len(cuts))
        arms = footings[raised] - np.outer(cuts[within[raised]], [0.0, 0.0, 1.0])
        actions = np.concatenate([actions, about_origin(arms, self.reactions[:, raised])], axis=1)
        return sum_rows(np.append(stories, within[raised]), actions.swapaxes(0, 1), len(cuts)).swapaxes(0, 1)

    def diaphragm_displacements(self) -> Array:
        """(state, diaphragm, 3): UX, UY and RZ at the centre of mass."""
        nodes = self.mesh.diaphragm_nodes
        motion = rigid_motion(self.mesh.diaphragm_centres - self.mesh.points[nodes, :2])
        result: Array = np.einsum("dab,sdb->sda", motion, self.displacements[:, nodes][..., IN_PLANE])
        return result
