"""Small shell meshes, solved without a building model."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse.linalg import splu

from rangka.mechanics.shell import Shells

PATTERNS = ("quads", "triangles", "mixed")


def grid(across, up, pattern="quads"):
    """Points (node, 2) on the unit square, their numbers (across + 1, up + 1), and the nodes of the elements."""
    points = np.stack(np.meshgrid(np.linspace(0, 1, across + 1), np.linspace(0, 1, up + 1), indexing="ij"), axis=-1)
    number = np.arange((across + 1) * (up + 1)).reshape(across + 1, up + 1)
    quads = np.stack([number[:-1, :-1], number[1:, :-1], number[1:, 1:], number[:-1, 1:]], axis=-1).reshape(-1, 4)
    checkered = np.indices((across, up)).sum(axis=0).ravel() % 2 == 0
    split = {"quads": np.zeros_like(checkered), "triangles": np.ones_like(checkered), "mixed": checkered}[pattern]
    nodes = np.concatenate([quads[~split], quads[split][:, [0, 1, 2, 2]], quads[split][:, [0, 2, 3, 3]]])
    return points.reshape(-1, 2), number, nodes


def in_space(points):
    return np.column_stack([points, np.zeros(len(points))])


def plane_stress(modulus, poisson):
    return modulus / (1 - poisson**2) * np.array([[1, poisson, 0], [poisson, 1, 0], [0, 0, (1 - poisson) / 2]])


def shells_of(points, nodes, modulus, poisson, thickness, thick=False, towards=(1.0, 0.0, 0.0)):
    """Isotropic shells whose local 1 is the projection of `towards`."""
    corners = points[nodes]
    normal = np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1])
    normal /= np.linalg.norm(normal, axis=1, keepdims=True)
    first = towards - normal * (normal @ towards)[:, None]
    first /= np.linalg.norm(first, axis=1, keepdims=True)
    material = np.tile(plane_stress(modulus, poisson), (len(nodes), 1, 1))
    shear = np.full((len(nodes), 2), thick * 5 / 6 * thickness * modulus / (2 + 2 * poisson))
    axes = np.stack([first, np.cross(normal, first), normal], axis=1)
    return Shells(nodes, corners, axes, material * thickness, material * thickness**3 / 12, shear)


def edge_shares(points):
    """Each point's share of a unit load spread evenly along the line through them."""
    lengths = np.linalg.norm(np.diff(points, axis=0), axis=1)
    return (np.append(lengths, 0) + np.append(0, lengths)) / (2 * lengths.sum())


@dataclass
class Problem:
    """Shells with supports, loads and imposed displacements, each (node, 6)."""

    shells: Shells

    def __post_init__(self):
        self.node_count = self.shells.nodes.max() + 1
        self.held = np.zeros((self.node_count, 6), bool)
        self.loads, self.imposed = np.zeros((2, self.node_count, 6))

    def hold(self, nodes, freedoms=range(6)):
        self.held[np.ix_(np.ravel(nodes), freedoms)] = True

    def press(self, pressure):
        """Add a load per area along Z."""
        np.add.at(self.loads[:, 2], self.shells.nodes, pressure * self.shells.areas)

    def solve(self):
        stiffness, free = self.shells.stiffness(self.node_count), np.flatnonzero(~self.held)
        moved = (self.imposed * self.held).ravel()
        factors = splu(stiffness[free][:, free].tocsc(), "MMD_AT_PLUS_A", 0.0, options={"SymmetricMode": True})
        moved[free] = factors.solve((self.loads.ravel() - stiffness @ moved)[free])
        return moved.reshape(-1, 6)

    def resultants(self, displacements):
        return self.shells.resultants(displacements[None], np.arange(len(self.shells)))[0]
