"""Flat shell elements: quadrilaterals and triangles with six freedoms at each node.

An element is a membrane and a plate on the plane through its centre at right angles to local 3. The nodes of a warped
quadrilateral lie off that plane and are joined to it by rigid links. Elements that repeat are worked out once.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from rangka.arrays import Array
from rangka.mechanics.shell_assembly import assemble, distinct_rows
from rangka.mechanics.shell_membrane import Membranes
from rangka.mechanics.shell_plate import Plates
from rangka.mechanics.shell_shapes import Facets

ELEMENTS_AT_ONCE = 1024
FLAT = 1e-10  # less warp than this, over the size of the element, is round-off
ALIGNED = 1e-12  # and so is a direction cosine smaller than this
IN_PLANE, OUT_OF_PLANE = [0, 1, 5], [2, 3, 4]


@dataclass(frozen=True, eq=False)
class Shells:
    """All shell elements at once."""

    nodes: Array  # (element, 4): anticlockwise about local 3; a triangle repeats its third node
    corners: Array  # (element, 4, 3): global coordinates of the nodes
    axes: Array  # (element, local axis, global component): 3 is the normal
    membrane: Array  # (element, 3, 3): F11, F22, F12 from e11, e22, g12
    bending: Array  # (element, 3, 3): M11, M22, M12 from curvatures; zero for a pure membrane
    shear: Array  # (element, 2): transverse shear rigidities 13 and 23; a zero means no shear deformation

    def __len__(self) -> int:
        return len(self.nodes)

    @cached_property
    def areas(self) -> Array:
        """(element, 4): each corner's share of the area, which keeps the centroid. A triangle's fourth is zero."""
        areas = np.zeros((len(self), 4))
        for which, facets in self._batches(np.arange(len(self))):
            areas[which, : facets.sides] = facets.weights @ facets.parent.values
        return areas

    @cached_property
    def bends(self) -> Array:
        """False for a pure membrane."""
        return np.asarray(self.bending.any(axis=(1, 2)))

    def stiffness(self, node_count: int) -> sparse.csr_array:
        """In global axes, with UX, UY, UZ, RX, RY, RZ for each node."""
        return assemble(self.nodes, self._kinds[1], self._blocks, node_count)

    def corner_forces(self, displacements: Array, elements: Array) -> Array:
        """(state, element, 4, 6) in global axes: what the nodes exert on the elements, from displacements
        (state, node, 6). A triangle's fourth is zero."""
        return self._apply(lambda kinds: self._blocks[kinds].swapaxes(2, 3), 6, displacements, elements)

    def resultants(self, displacements: Array, elements: Array) -> Array:
        """(state, element, 4, 8) in local axes: F11, F22, F12, M11, M22, M12, V13, V23 per length at the corners.

        Tension is positive, positive M11 stretches the bottom (-3) face, and V13 = -dM11/dx1 - dM12/dx2. A triangle's
        fourth corner repeats its third. The forces are those of the whole strain, including any free expansion."""
        return self._apply(self._recovery, 8, displacements, elements)

    def expansion_forces(self, strain: Array) -> Array:
        """(state, element, 4, 6): the global loads equivalent to a free in-plane strain (state, element)."""
        first, kinds = self._kinds
        unit = np.zeros((len(first), 24))
        for which, facets in self._batches(first):
            elements = first[which]
            local = Membranes(facets, self.membrane[elements]).expansion_forces()
            unit[which] = (local[:, None] @ self._transformations(elements, facets)[0])[:, 0]
        result: Array = strain[:, :, None, None] * unit[kinds].reshape(-1, 4, 6)
        return result

    def geometric(self, membrane_forces: Array, elements: Array | None = None) -> Array:
        """(element, 4, 4): the geometric stiffness of any one translation, from F11, F22, F12 (element, 3) in some
        `elements` or all."""
        tensors = membrane_forces[:, [[0, 2], [2, 1]]]
        matrices = np.zeros((len(tensors), 4, 4))
        for which, facets in self._batches(np.arange(len(self)) if elements is None else elements):
            matrices[which, : facets.sides, : facets.sides] = facets.energy(facets.gradients, tensors[which])
        return matrices

    @cached_property
    def _triangular(self) -> Array:
        result: Array = self.nodes[:, 2] == self.nodes[:, 3]
        return result

    @cached_property
    def _local_corners(self) -> Array:
        """(element, 4, 3) from the centre, in local axes."""
        relative = self.corners - self.corners[:, :1]
        local: Array = (relative - relative.mean(axis=1, keepdims=True)) @ self.axes.swapaxes(1, 2)
        local[np.abs(local[..., 2]).max(axis=1) < FLAT * np.abs(local).max(axis=(1, 2)), :, 2] = 0.0
        return local

    @cached_property
    def _kinds(self) -> tuple[Array, Array]:
        """One element of each distinct kind, and the kind of every element."""
        local = self._local_corners.reshape(-1, 12)
        size = np.abs(local).max(axis=1, keepdims=True)
        shape = [local / size, self.axes.reshape(-1, 9), self._triangular[:, None]]
        properties = [size, self.membrane.reshape(-1, 9), self.bending.reshape(-1, 9), self.shear]
        return distinct_rows(np.hstack(shape), np.hstack(properties))

    @cached_property
    def _blocks(self) -> Array:
        """(kind, corner, corner, 6, 6): the stiffness in global axes."""
        first = self._kinds[0]
        blocks = np.empty((len(first), 4, 4, 6, 6))
        for which, facets in self._batches(first):
            elements = first[which]
            in_plane, out_of_plane = self._transformations(elements, facets)
            membranes, plates = self._parts(elements, facets)
            matrices = in_plane.swapaxes(1, 2) @ membranes.stiffness() @ in_plane
            matrices += out_of_plane.swapaxes(1, 2) @ plates.stiffness() @ out_of_plane
            blocks[which] = ((matrices + matrices.swapaxes(1, 2)) / 2).reshape(-1, 4, 6, 4, 6).swapaxes(2, 3)
        return blocks

    def _recovery(self, kinds: Array) -> Array:
        """(kind, corner, 8, 24): the resultants from global displacements."""
        first = self._kinds[0][kinds]
        matrices = np.empty((len(first), 4, 8, 24))
        for which, facets in self._batches(first):
            in_plane, out_of_plane = self._transformations(first[which], facets)
            membranes, plates = self._parts(first[which], facets)
            corners = np.minimum(np.arange(4), facets.sides - 1)
            matrices[which, :, :3] = membranes.forces()[:, corners] @ in_plane[:, None]
            bending = np.concatenate([plates.moments(), plates.shears()], axis=2)
            matrices[which, :, 3:] = bending[:, corners] @ out_of_plane[:, None]
        return matrices

    def _apply(self, matrices_of: Callable[[Array], Array], width: int, displacements: Array, elements: Array) -> Array:
        """Multiply the displacements of each element by the matrix of its kind, giving `width` values a corner."""
        states = len(displacements)
        result = np.empty((states, len(elements), 4, width))
        kinds = self._kinds[1][elements]
        order = np.argsort(kinds, kind="stable")  # so that few kinds are needed by more than one batch
        for start in range(0, len(order), ELEMENTS_AT_ONCE):
            which = order[start : start + ELEMENTS_AT_ONCE]
            needed, position = np.unique(kinds[which], return_inverse=True)
            matrices = matrices_of(needed).reshape(-1, 4 * width, 24)[position]
            moved = displacements[:, self.nodes[elements[which]]].reshape(states, len(which), 24)
            products = moved.swapaxes(0, 1) @ matrices.swapaxes(1, 2)
            result[:, which] = products.reshape(len(which), states, 4, width).swapaxes(0, 1)
        return result

    def _batches(self, elements: Array) -> Iterator[tuple[Array, Facets]]:
        """Positions in `elements` and their geometry, in batches that are all triangles or all quadrilaterals."""
        for sides in (3, 4):
            positions = np.flatnonzero(self._triangular[elements] == (sides == 3))
            for start in range(0, len(positions), ELEMENTS_AT_ONCE):
                which = positions[start : start + ELEMENTS_AT_ONCE]
                yield which, Facets(self._local_corners[elements[which], :sides, :2])

    def _parts(self, elements: Array, facets: Facets) -> tuple[Membranes, Plates]:
        return Membranes(facets, self.membrane[elements]), Plates(facets, self.bending[elements], self.shear[elements])

    def _transformations(self, elements: Array, facets: Facets) -> tuple[Array, Array]:
        """The freedoms of the membranes and of the plates, each (element, freedom, 24), from the global ones."""
        count, sides = len(elements), facets.sides
        axes = np.where(np.abs(self.axes[elements]) < ALIGNED, 0.0, self.axes[elements])
        local = np.zeros((count, sides, 6, 4, 6))
        for corner in range(sides):
            local[:, corner, :3, corner, :3] = local[:, corner, 3:, corner, 3:] = axes
        rows = local.reshape(count, sides, 6, 24)
        heights = self._local_corners[elements, :sides, 2]
        if heights.any():
            # The links lean with their nodes, or with the whole element where it has no plate to hold a rotation.
            with_nodes = np.stack([rows[:, :, 4], -rows[:, :, 3]], axis=2)
            with_element = -facets.mean(facets.gradients) @ rows[:, :, 2]
            bends = self.bending[elements, None].any(axis=(2, 3), keepdims=True)
            rows[:, :, :2] -= heights[..., None, None] * np.where(bends, with_nodes, with_element[:, None])
        return rows[:, :, IN_PLANE].reshape(count, -1, 24), rows[:, :, OUT_OF_PLANE].reshape(count, -1, 24)
