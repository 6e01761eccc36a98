"""The out-of-plane part of a flat shell. Each corner has the freedoms U3, R1 and R2.

These are Katili's discrete Kirchhoff-Mindlin elements DKMQ and DKMT, which without shear deformation are Batoz's DKQ
and DKT. The tilt of the normal, β = (R2, -R1), is linear plus a quadratic term along each edge, which is found by
treating that edge as a Timoshenko beam. Curvature is the gradient of β, and shear strain is grad U3 + β.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rangka.arrays import Array
from rangka.mechanics.shell_shapes import Facets, symmetric_part


@dataclass(frozen=True, eq=False)
class Plates:
    """Plates that are all triangles or all quadrilaterals."""

    facets: Facets
    bending: Array  # (element, 3, 3)
    shear: Array  # (element, 2): a plate is thin unless both are positive

    def stiffness(self) -> Array:
        """(element, freedom, freedom)"""
        shear = self.facets.energy(self._shear_strains(), self.shear[:, :, None] * np.eye(2))
        result: Array = self.facets.energy(self._curvatures, self.bending) + shear
        return result

    def moments(self) -> Array:
        """(element, corner, 3, freedom): M11, M22 and M12, positive with the bottom face in tension."""
        return self.facets.at_corners(-self.bending[:, None] @ self._curvatures)

    def shears(self) -> Array:
        """(element, corner, 2, freedom): V13 and V23.

        The shear strains come from edges that act as beams, so they miss the share of the shear that twisting
        carries, by the fraction 1 / (1 + φ). The gradient of the moments supplies that fraction."""
        third = self._third_derivatives()
        along_1, along_2 = (self.bending @ (third[:, k : k + 3][:, [0, 2, 1]] * [[1], [1], [2]]) for k in (0, 1))
        from_moments = np.stack([along_1[:, 0] + along_2[:, 2], along_2[:, 1] + along_1[:, 2]], axis=1)
        from_strains = self.facets.at_corners(self.shear[:, None, :, None] * self._shear_strains())
        share = (1 / (1 + self._shear_ratios)).mean(axis=1)[:, None, None, None]
        result: Array = share * from_moments[:, None] + (1 - share) * from_strains
        return result

    @cached_property
    def _edges(self) -> tuple[Array, Array]:
        """Lengths (element, edge) and unit tangents (element, edge, 2)."""
        vectors = np.roll(self.facets.plan, -1, axis=1) - self.facets.plan
        lengths = np.linalg.norm(vectors, axis=2)
        return lengths, vectors / lengths[..., None]

    @cached_property
    def _shear_ratios(self) -> Array:
        """(element, edge): φ = 12 D / (GAs L²), with the rigidities along the edge."""
        lengths, tangents = self._edges
        direction = _stretch(tangents) * [1.0, 1.0, 2.0]
        rigidity = ((direction @ self.bending) * direction).sum(axis=2)
        thick = (self.shear > 0).all(axis=1, keepdims=True)
        compliance = np.divide(1.0, self.shear, out=np.zeros(self.shear.shape), where=thick)
        result: Array = 12 * rigidity * (tangents**2 * compliance[:, None]).sum(axis=2) / lengths**2
        return result

    @cached_property
    def _mismatch(self) -> Array:
        """(element, edge, freedom): the mean shear strain along each edge if the tilt were only linear."""
        lengths, tangents = self._edges
        sides = self.facets.sides
        edge = np.arange(sides)
        rows = np.zeros((len(lengths), sides, sides, 3))
        for corner, sign in ((edge, -1.0), ((edge + 1) % sides, 1.0)):
            rows[:, edge, corner] = np.stack([sign / lengths, -tangents[..., 1] / 2, tangents[..., 0] / 2], axis=2)
        return rows.reshape(len(lengths), sides, 3 * sides)

    @cached_property
    def _midside_tilts(self) -> Array:
        """(element, edge, freedom): the quadratic term of the tilt along each edge."""
        result: Array = -1.5 * self._mismatch / (1 + self._shear_ratios[..., None])
        return result

    @cached_property
    def _curvatures(self) -> Array:
        """(element, point, 3, freedom)"""
        facets, tangents = self.facets, self._edges[1]
        midside = facets.inverse_jacobian @ facets.parent.midside_slopes
        first, second = (midside @ (tangents[..., k, None] * self._midside_tilts)[:, None] for k in (0, 1))
        first[..., 2::3] += facets.gradients
        second[..., 1::3] -= facets.gradients
        return symmetric_part(first, second)

    def _shear_strains(self) -> Array:
        """(element, point, 2, freedom)"""
        ratios = self._shear_ratios
        integrals = self._mismatch * (self._edges[0] * ratios / (1 + ratios))[..., None]
        result: Array = self.facets.inverse_jacobian @ self.facets.parent.edge_fields @ integrals[:, None]
        return result

    def _third_derivatives(self) -> Array:
        """(element, 4, freedom): derivatives 111, 112, 122 and 222 of the surface whose gradient is the tilt.

        Only the tilt along a line is quadratic, so differentiating the twist itself would lose half of its gradient."""
        facets = self.facets
        if facets.sides == 3:
            # Three edges give three of the four. Take the smallest tensor that fits them.
            lengths, tangents = self._edges
            scale = np.sqrt([1.0, 3.0, 3.0, 1.0])
            rows = _cubic_row(tangents, tangents) / scale
            measured = -8 * self._midside_tilts / lengths[..., None] ** 2
            smallest: Array = rows.swapaxes(1, 2) @ np.linalg.solve(rows @ rows.swapaxes(1, 2), measured)
            smallest /= scale[:, None]
            return smallest
        # The curvature along each natural axis, differentiated along each.
        natural = facets.jacobian.mean(axis=1)
        changes = np.einsum("pa,epsf->easf", 0.75 * facets.parent.points, self._curvatures)
        measured = (_stretch(natural)[:, None] @ changes).reshape(len(facets), 4, 12)
        return np.linalg.solve(_cubic_row(natural[:, [0, 1, 0, 1]], natural[:, [0, 0, 1, 1]]), measured)


def _stretch(vectors: Array) -> Array:
    """(..., 3): takes engineering curvatures to the curvature along each vector."""
    x, y = vectors[..., 0], vectors[..., 1]
    return np.stack([x * x, y * y, x * y], axis=-1)


def _cubic_row(twice: Array, once: Array) -> Array:
    """(..., 4): takes the four third derivatives to the derivative twice along one vector and once along another."""
    x, y, a, b = twice[..., 0], twice[..., 1], once[..., 0], once[..., 1]
    return np.stack([x * x * a, x * x * b + 2 * x * y * a, y * y * a + 2 * x * y * b, y * y * b], axis=-1)
