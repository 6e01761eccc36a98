"""The in-plane part of a flat shell. Each corner has the freedoms U1, U2 and R3.

The quadrilateral is bilinear with incompatible modes (Wilson; Taylor's correction for the patch test), which make
pure bending exact in a parallelogram. The triangle has constant strain. The drilling rotation is a field of its own,
tied to the rotation of the material by the penalty of Hughes and Brezzi. It does not bow the edges, so a uniform
stress is in equilibrium with nodal forces alone. No triangle with that property is softer than constant strain.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rangka.arrays import Array
from rangka.mechanics.shell_shapes import Facets, adjugate, symmetric_part

# A mesh has about one drilling rotation for each element, so only the element's mean is tied with the full shear
# rigidity. The variation about the mean is tied with this fraction of it: more locks doubly curved meshes.
VARYING_TIE = 0.02


@dataclass(frozen=True, eq=False)
class Membranes:
    """Membranes that are all triangles or all quadrilaterals."""

    facets: Facets
    rigidity: Array  # (element, 3, 3)

    def stiffness(self) -> Array:
        """(element, freedom, freedom)"""
        nodal = 3 * self.facets.sides
        result: Array = self._uncondensed[:, :nodal] @ self._condensation
        return result

    def forces(self) -> Array:
        """(element, corner, 3, freedom): F11, F22 and F12."""
        strains = symmetric_part(*self._gradients) @ self._condensation[:, None]
        return self.facets.at_corners(self.rigidity[:, None] @ strains)

    def expansion_forces(self) -> Array:
        """(element, freedom): the loads equivalent to a unit free strain. It does no work on incompatible modes."""
        strains = symmetric_part(*self._gradients)[..., : 3 * self.facets.sides]
        result: Array = np.einsum("ep,epsf,es->ef", self.facets.weights, strains, self.rigidity[..., :2].sum(axis=2))
        return result

    @cached_property
    def _gradients(self) -> tuple[Array, Array]:
        """(element, point, 2, freedom) of U1 and of U2. Incompatible modes follow the nodal freedoms."""
        facets, nodal = self.facets, 3 * self.facets.sides
        first, second = np.zeros((2, len(facets), facets.sides, 2, nodal + 4 * (facets.sides == 4)))
        first[..., 0:nodal:3] = second[..., 1:nodal:3] = facets.gradients
        if facets.sides == 4:
            # The modes 1 - r² and 1 - s², mapped at the centre so that their gradients integrate to zero.
            centre = adjugate(facets.jacobian.mean(axis=1))[:, None]
            modes = -2 * centre * facets.parent.points[:, None] / facets.weights[..., None, None]
            first[..., nodal : nodal + 2] = second[..., nodal + 2 :] = modes
        return first, second

    @cached_property
    def _uncondensed(self) -> Array:
        facets, rigidity = self.facets, self.rigidity
        first, second = self._gradients
        slip = (first[:, :, 1] - second[:, :, 0]) / 2
        slip[..., 2 : 3 * facets.sides : 3] += facets.parent.values
        mean = facets.mean(slip)[:, None]
        tied = mean + np.sqrt(VARYING_TIE) * (slip - mean)
        # The tie must not bring back stiffness that modifiers have taken from the direct terms.
        shear = np.minimum(rigidity[:, 2, 2], np.sqrt(rigidity[:, 0, 0] * rigidity[:, 1, 1]))
        drilling = facets.energy(tied[:, :, None], shear[:, None, None])
        result: Array = facets.energy(symmetric_part(first, second), rigidity) + drilling
        return result

    @cached_property
    def _condensation(self) -> Array:
        """All freedoms from the nodal ones."""
        nodal, matrix = 3 * self.facets.sides, self._uncondensed
        internal = matrix[:, nodal:, nodal:]
        # A rigidity of zero leaves modes that nothing resists or loads.
        trace = np.trace(internal, axis1=1, axis2=2)
        internal = internal + np.where(trace > 0, 1e-15 * trace, 1.0)[:, None, None] * np.eye(internal.shape[1])
        identity = np.broadcast_to(np.eye(nodal), (len(matrix), nodal, nodal))
        return np.concatenate([identity, -np.linalg.solve(internal, matrix[:, nodal:, :nodal])], axis=1)
