"""Shape functions and integration points of flat triangles and quadrilaterals. Edge k runs from corner k to k + 1."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rangka.arrays import Array


@dataclass(frozen=True, eq=False)
class Parent:
    """An element in natural coordinates, sampled at its integration points. Derivatives are by natural axis."""

    points: Array  # (point, 2)
    weight: float
    values: Array  # (point, corner): the linear or bilinear shape functions
    slopes: Array  # (point, 2, corner)
    midside_slopes: Array  # (point, 2, edge): of the quadratics that are 1 in the middle of one edge
    edge_fields: Array  # (point, 2, edge): covariant vectors whose integral is 1 along one edge and 0 along the rest

    @cached_property
    def to_corners(self) -> Array:
        """(corner, point): extrapolates from the integration points."""
        return np.linalg.inv(self.values)


def _triangle() -> Parent:
    values = np.full((3, 3), 1 / 6) + np.eye(3) / 2
    slopes = np.broadcast_to([[-1.0, 1.0, 0.0], [-1.0, 0.0, 1.0]], (3, 2, 3))
    forward = values[:, None] * np.roll(slopes, -1, axis=2)
    backward = np.roll(values, -1, axis=1)[:, None] * slopes
    return Parent(values[:, 1:], 1 / 6, values, slopes, 4 * (forward + backward), forward - backward)


def _quadrilateral() -> Parent:
    corners = np.array([[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]])
    points = corners / np.sqrt(3)
    r, s = points.T
    along_r, along_s = 1 + np.outer(r, corners[:, 0]), 1 + np.outer(s, corners[:, 1])
    slopes = np.stack([corners[:, 0] * along_s, corners[:, 1] * along_r], axis=1) / 4
    midside = [
        [-r * (1 - s), (1 - s * s) / 2, -r * (1 + s), -(1 - s * s) / 2],
        [-(1 - r * r) / 2, -s * (1 + r), (1 - r * r) / 2, -s * (1 - r)],
    ]
    zero = np.zeros(4)
    edges = [[1 - s, zero, -1 - s, zero], [zero, 1 + r, zero, r - 1]]
    return Parent(
        points,
        1.0,
        along_r * along_s / 4,
        slopes,
        np.array(midside).transpose(2, 0, 1),
        np.array(edges).transpose(2, 0, 1) / 4,
    )


TRIANGLE, QUADRILATERAL = _triangle(), _quadrilateral()


@dataclass(frozen=True, eq=False)
class Facets:
    """Flat elements that are all triangles or all quadrilaterals."""

    plan: Array  # (element, corner, 2): local coordinates

    def __len__(self) -> int:
        return len(self.plan)

    @property
    def sides(self) -> int:
        return int(self.plan.shape[1])

    @property
    def parent(self) -> Parent:
        return TRIANGLE if self.sides == 3 else QUADRILATERAL

    @cached_property
    def jacobian(self) -> Array:
        """(element, point, natural axis, local axis)"""
        result: Array = self.parent.slopes @ self.plan[:, None]
        return result

    @cached_property
    def inverse_jacobian(self) -> Array:
        result: Array = adjugate(self.jacobian) * (self.parent.weight / self.weights)[..., None, None]
        return result

    @cached_property
    def weights(self) -> Array:
        """(element, point): the area that each integration point stands for."""
        j = self.jacobian
        result: Array = self.parent.weight * (j[..., 0, 0] * j[..., 1, 1] - j[..., 0, 1] * j[..., 1, 0])
        return result

    @cached_property
    def gradients(self) -> Array:
        """(element, point, 2, corner): of the shape functions, in local axes."""
        result: Array = self.inverse_jacobian @ self.parent.slopes
        return result

    def mean(self, field: Array) -> Array:
        """The average over each element of a field (element, point, ...)."""
        result: Array = np.einsum("ep,ep...->e...", self.weights / self.weights.sum(axis=1, keepdims=True), field)
        return result

    def energy(self, strains: Array, rigidity: Array) -> Array:
        """The integral of Bᵀ C B, from B (element, point, strain, freedom) and C (element, strain, strain)."""
        _, points, count, freedoms = strains.shape
        stresses = (rigidity[:, None] @ strains) * self.weights[..., None, None]
        shape = (len(self), points * count, freedoms)
        result: Array = strains.reshape(shape).swapaxes(1, 2) @ stresses.reshape(shape)
        return result

    def at_corners(self, field: Array) -> Array:
        """A field (element, point, ...) extrapolated to (element, corner, ...)."""
        return (self.parent.to_corners @ field.reshape(len(self), self.sides, -1)).reshape(field.shape)


def adjugate(matrices: Array) -> Array:
    """The inverse times the determinant, of 2 by 2 matrices."""
    result: Array = matrices[..., ::-1, ::-1].swapaxes(-1, -2) * [[1.0, -1.0], [-1.0, 1.0]]
    return result


def symmetric_part(of_first: Array, of_second: Array) -> Array:
    """Engineering strains (..., 3, freedom) from the gradients (..., 2, freedom) of a vector's two components."""
    return np.stack([of_first[..., 0, :], of_second[..., 1, :], of_first[..., 1, :] + of_second[..., 0, :]], axis=-2)
