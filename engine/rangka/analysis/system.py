"""The assembled and factorised structure that every linear case shares."""

from dataclasses import replace
from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from rangka.analysis.refusals import ill_conditioned, mechanism, unresisted
from rangka.arrays import Array
from rangka.errors import list_names
from rangka.mechanics.axes import about_origin
from rangka.mechanics.block_cholesky import SingularError
from rangka.mechanics.constraints import IN_PLANE, Constraints
from rangka.mechanics.frame import Frames, apply
from rangka.mechanics.geometric import Prestress, geometric_stiffness
from rangka.mechanics.links import Links
from rangka.mechanics.shell import Shells
from rangka.mechanics.solver import Factor, Flexibilities, factorise
from rangka.mechanics.stability import (
    evened,
    evenly_stiff,
    evenly_stiff_shells,
    grips,
    idle_rotations,
    rotation_rows,
    softest_motion,
    softest_motion_of_singular,
    ungripped,
)
from rangka.mesh.mesh import Mesh
from rangka.model.geometry import TOLERANCE
from rangka.results.solution import Shapes

# Limits on the smallest eigenvalue of the scaled stiffness. Results lose about 1e-16 over it to round-off.
_DOUBTFUL, _UNUSABLE, _SINGULAR = 1e-11, 1e-13, 1e-15


def _shells_and_links(shells: Shells, links: Links, node_count: int) -> sparse.csr_array:
    stiffness = shells.stiffness(node_count)
    return sparse.csr_array(stiffness + links.stiffness(node_count)) if len(links) else stiffness


class System:
    def __init__(self, mesh: Mesh, warnings: list[str]) -> None:
        self.mesh = mesh
        self.constraints = Constraints(mesh.points, mesh.supports, mesh.active, mesh.node_diaphragm, mesh.mass)
        self.transform = self.constraints.transform
        self.stress = Prestress(np.zeros(len(mesh.frames)), np.zeros((len(mesh.shells), 3)))
        # The stiffness on all nodal freedoms of everything but frames and springs; and the same for `stress`.
        self._others = _shells_and_links(mesh.shells, mesh.links, len(mesh.points))
        self.geometric = sparse.csr_array(self._others.shape)
        self._prop_nodes, self._props = self._find_props()
        self.factor = self._factorise(warnings)
        if (massive := self._props.power(2) @ (mesh.mass * mesh.active).ravel() > 1e-12).any():
            raise unresisted(mesh, self._prop_nodes[massive], self._props[np.flatnonzero(massive)], "has mass")
        sliding = [n for n in self.constraints.overheld if not mesh.supports[mesh.node_diaphragm == n][:, :2].all()]
        if sliding:
            warnings.append(
                f"The rigid diaphragm at {list_names(mesh.level_names[mesh.diaphragm_levels[sliding]])} is held by "
                "more supports than statics can tell apart. Their total is right, but it is shared evenly among them."
            )

    def _find_props(self) -> tuple[Array, sparse.csr_array]:
        """Rows for the motions that nothing resists and nothing needs: a truss joint's spin, a lone joint's sag."""
        mesh, count = self.mesh, len(self.mesh.points)
        held = mesh.supports | (mesh.springs > 0) | ~mesh.active
        held[np.ix_(mesh.node_diaphragm >= 0, IN_PLANE)] = True
        sliding, turning = grips(held, mesh.shells, mesh.links, mesh.drawn_links)
        sliding[mesh.frames.nodes] += np.eye(3)
        (spinning, axes), (loose, directions) = idle_rotations(mesh.frames, turning), ungripped(sliding)
        rows = sparse.vstack([rotation_rows(spinning, axes, count), rotation_rows(loose, directions, count, first=0)])
        return np.concatenate([spinning, loose]), sparse.csr_array(rows)

    def _prop_stiffness(self, frames: Frames, others: sparse.csr_array) -> Array:
        """Any value gives the same answer; one like its neighbours' keeps the matrix well scaled."""
        turning = np.repeat(frames.rigidity[:, 3:].max(axis=1) / frames.length, 2)
        nearby = np.bincount(frames.nodes.ravel(), turning, len(self.mesh.points))[self._prop_nodes]
        diagonal = others.diagonal()
        of_shells = np.repeat(diagonal.reshape(-1, 3).max(axis=1), 3)
        nearby = nearby + self._props.power(2) @ of_shells
        # A sloping link leaves round-off where it has no stiffness, which a prop must outweigh.
        linked = np.isin(self._prop_nodes, self.mesh.links.nodes[self.mesh.drawn_links])
        nearby += linked * diagonal.reshape(-1, 6)[self._prop_nodes].max(axis=1)
        return np.where(nearby > 0, nearby, 1.0)

    def _stiffness(self, frames: Frames, others: sparse.csr_array, springs: Array) -> sparse.csr_array:
        # Constraining the deformations first leaves a beam in a rigid floor exactly no axial stiffness to cancel.
        deformations = self.mesh.compatibility @ self.transform
        stiffness = sparse.csr_array(deformations.T) @ (frames.stiffness @ deformations)
        if len(self._prop_nodes) or springs.any() or others.nnz:
            ground = self._props.T @ sparse.diags_array(self._prop_stiffness(frames, others)) @ self._props
            for part in (ground + sparse.diags_array(springs.ravel()), others):  # the largest is copied least if last
                stiffness += self.constrained(sparse.csr_array(part))
        return sparse.csr_array(stiffness)

    def constrained(self, matrix: sparse.csr_array) -> sparse.csr_array:
        return sparse.csr_array(sparse.csr_array(self.transform.T) @ (matrix @ self.transform))

    def elastic_stiffness(self) -> sparse.csr_array:
        return self._stiffness(self.mesh.frames, self._others, self.mesh.springs)

    @property
    def _layers(self) -> Array:
        levels, heights = self.mesh.levels, self.constraints.heights
        return np.asarray(
            np.searchsorted(levels, heights - TOLERANCE) + np.searchsorted(levels, heights + TOLERANCE) + 1
        )

    def _factorise(self, warnings: list[str]) -> Factor:
        mesh, stiffness = self.mesh, self.elastic_stiffness()
        try:
            factor = factorise(stiffness, self._layers)
            softness, shape = softest_motion(stiffness, factor)
        except SingularError:
            softness, shape = 0.0, softest_motion_of_singular(stiffness)[1]
        if softness > _DOUBTFUL:
            return factor
        links = replace(mesh.links, rigidity=evened(mesh.links.rigidity))
        even = _shells_and_links(evenly_stiff_shells(mesh.shells), links, len(mesh.points))
        evenness, motion = softest_motion_of_singular(
            self._stiffness(evenly_stiff(mesh.frames), even, 1.0 * (mesh.springs > 0))
        )
        if evenness < _SINGULAR:
            raise mechanism(mesh, self.expand(motion[:, None])[0])
        error = ill_conditioned(mesh, self.expand(shape[:, None])[0])
        if softness < _UNUSABLE:
            raise error
        warnings.append(f"Results are good to about {int(np.log10(softness)) + 16} figures only. {error}")
        return factor

    def soften(self, stress: Prestress | None, *, bowed: bool = True) -> None:
        """Count the geometric stiffness of some forces, or of none. Raises SingularError beyond buckling."""
        mesh = self.mesh
        self.stress = stress or Prestress(0 * self.stress.axial, 0 * self.stress.membrane)
        self.geometric = geometric_stiffness(mesh.frames, mesh.shells, self.stress, len(mesh.points), bowed=bowed)
        for stale in ("factor", "flexibilities"):
            vars(self).pop(stale, None)  # two factors would not always fit in memory
        stiffness = sparse.csr_array(self.elastic_stiffness() + self.constrained(self.geometric))
        self.factor = self.factorised(stiffness)

    @cached_property
    def flexibilities(self) -> Flexibilities:
        return Flexibilities(self.factor, self.transform.shape[1])

    def factorised(self, stiffness: sparse.csr_array) -> Factor:
        """Of another matrix on the same freedoms."""
        return factorise(stiffness, self._layers)

    def ground_motion(self) -> Array:
        """(freedom, 3): how those with mass move with a unit movement of the ground in X, Y and Z."""
        mass = self.constraints.mass
        return np.asarray(
            self.reduce(np.eye(6)[:3, None] * self.mesh.mass * self.mesh.active)
            / np.where(mass > 0, mass, np.inf)[:, None]
        )

    def nodal_equivalent(self, forces: Array) -> Array:
        """(state, node, 6) loads that come to these (freedom, state) ones."""
        return self.expand(splu(sparse.csc_array(self.transform.T @ self.transform)).solve(forces))

    def internal_forces(self, displacements: Array, nodes: Array | None = None) -> Array:
        """(state, node, 6): what it takes to hold displacements, at some nodes or all."""
        mesh = self.mesh
        if nodes is None:
            of_frames = mesh.compatibility.T @ mesh.frames.stiffness @ mesh.compatibility
            parts = (sparse.csr_array(of_frames), self._others, self.geometric)
            return np.asarray(sum(apply(part, displacements) for part in parts))
        freedoms = (6 * nodes[:, None] + np.arange(6)).ravel()
        rows = sparse.csr_array(mesh.compatibility[:, freedoms].T) @ mesh.frames.stiffness @ mesh.compatibility
        rows = sparse.csr_array(rows + self._others[freedoms] + self.geometric[freedoms])
        near = np.unique(rows.indices // 6)  # so that the other nodes' displacements need not be copied
        return apply(rows[:, (6 * near[:, None] + np.arange(6)).ravel()], displacements[:, near])

    def expand(self, solution: Array) -> Array:
        """(freedom, state) to (state, node, 6)."""
        nodal: Array = self.transform @ solution
        return nodal.T.reshape(solution.shape[1], len(self.mesh.points), 6)

    def reduce(self, loads: Array) -> Array:
        """(state, node, 6) to (freedom, state)."""
        reduced: Array = self.transform.T @ loads.reshape(len(loads), self.transform.shape[0]).T
        return reduced

    def solve(self, loads: Array) -> Array:
        """Nodal displacements under (pattern, node, 6) loads. Refuses a load on a motion that nothing resists."""
        displacements = self.expand(self.factor.solve(self.reduce(loads)))
        if len(self._prop_nodes) and len(loads):
            taken = (
                self._prop_stiffness(self.mesh.frames, self._others)
                * (self._props @ displacements.reshape(len(loads), -1).T).T
            )
            pattern, prop = np.nonzero(abs(taken) > 1e-7 * abs(loads).max(axis=(1, 2))[:, None])
            if len(prop):
                cause = f"is loaded by {list_names(self.mesh.pattern_names[pattern])}"
                raise unresisted(self.mesh, self._prop_nodes[prop], self._props[prop], cause)
        return displacements

    def shapes_under(self, loads: Array) -> Shapes:
        """For (state, node, 6) loads that act on mass, and so on nothing that is free to move."""
        displacements = self.expand(self.factor.solve(self.reduce(loads)))
        return Shapes(displacements, self.reactions(displacements, loads))

    def reactions(self, displacements: Array, loads: Array) -> Array:
        """(state, supported node, 6), of supports and springs."""
        mesh = self.mesh
        # Only supported nodes matter, and those whose diaphragm hands their force on to a support.
        floors = mesh.node_diaphragm[mesh.supported_nodes]
        nodes = np.union1d(mesh.supported_nodes, np.flatnonzero(np.isin(mesh.node_diaphragm, floors[floors >= 0])))
        springs = mesh.springs[nodes] * displacements[:, nodes]
        unbalanced = self.internal_forces(displacements, nodes) + springs - loads[:, nodes]
        reactions: Array = self.constraints.reactions(unbalanced, nodes) - springs
        return reactions[:, np.isin(nodes, mesh.supported_nodes)]

    def imbalance(self, applied: Array, size: Array, displacements: Array, reactions: Array) -> Array:
        """How far resultants (state, 6) about the base origin and the reactions are from cancelling.

        `size` (state) is the sum of the loads' sizes; moments are measured against it times the model's extent.
        """
        points = self.mesh.points - [0.0, 0.0, self.mesh.levels[0]]
        total = applied + about_origin(points[self.mesh.supported_nodes], reactions).sum(axis=1)
        if self.geometric.nnz:  # the loads have moved with the structure
            total -= about_origin(points, apply(self.geometric, displacements)).sum(axis=1)
        if ((self.mesh.node_diaphragm >= 0) & ~self.mesh.on_level).any():
            total[:, 3:5] = 0.0  # a stepped diaphragm passes overturning on unseen, and the user is told so
        total[:, 3:] /= max(abs(points).max(), 1.0)
        error: Array = abs(total[:, self.mesh.active]).max(axis=1) / np.where(size > 0, size, 1.0)
        return error
