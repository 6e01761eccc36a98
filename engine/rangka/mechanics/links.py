"""Linear springs between two nodes."""

from dataclasses import dataclass, fields

import numpy as np
from scipy import sparse

from rangka.arrays import Array


def carried(arms: Array) -> Array:
    """(..., 6, 6): the motion at the end of each rigid arm, from the motion at its root."""
    motion = np.tile(np.eye(6), (*arms.shape[:-1], 1, 1))
    motion[..., :3, 3:] = np.cross(arms[..., None, :], np.eye(3))
    return motion


def block_rows(blocks: Array, nodes: Array, node_count: int) -> sparse.csr_array:
    """A matrix with a row of blocks per item: (item, node, row, 6) blocks, in the columns of (item, node) `nodes`."""
    item, corner, row, freedom = np.nonzero(blocks)
    where = item * blocks.shape[2] + row, 6 * nodes[item, corner] + freedom
    return sparse.csr_array(
        (blocks[item, corner, row, freedom], where), (len(blocks) * blocks.shape[2], 6 * node_count)
    )


@dataclass(frozen=True, eq=False)
class Links:
    """Each resists the motion of its second node relative to a rigid arm from its first."""

    nodes: Array  # (link, 2)
    arms: Array  # (link, 3)
    rigidity: Array  # (link, 6, 6), in global axes

    def __len__(self) -> int:
        return len(self.nodes)

    def joined(self, other: "Links") -> "Links":
        return Links(*(np.concatenate([getattr(self, f.name), getattr(other, f.name)]) for f in fields(self)))

    def take(self, chosen: Array) -> "Links":
        return Links(self.nodes[chosen], self.arms[chosen], self.rigidity[chosen])

    def _stretch(self) -> Array:
        """(link, node, 6, 6)."""
        return np.stack([-carried(self.arms), carried(0 * self.arms)], axis=1)

    def stiffness(self, node_count: int) -> sparse.csr_array:
        stretch, force = (
            block_rows(b, self.nodes, node_count) for b in (self._stretch(), self.rigidity[:, None] @ self._stretch())
        )
        return sparse.csr_array(stretch.T @ force)

    def forces(self, displacements: Array) -> Array:
        """(state, link, 6): what the second node exerts on the link."""
        moved = np.ascontiguousarray(displacements[:, self.nodes])  # so that saved results round alike
        return np.asarray(np.einsum("lnab,slnb->sla", self.rigidity[:, None] @ self._stretch(), moved))
