"""Floors' and walls' sections, turned into shell elements and ties."""

import numpy as np

from rangka.arrays import Array
from rangka.mechanics.links import Links
from rangka.mechanics.shell import Shells
from rangka.mesh.sheets import area_axes
from rangka.mesh.topology import Topology
from rangka.model.areas import Floor, Ramp, Wall
from rangka.model.field_arrays import column_of
from rangka.model.geometry import TOLERANCE
from rangka.model.structure import Structure
from rangka.sections.materials import Material
from rangka.sections.section import ShellSection

_TIE = 200.0  # a tie's stiffness over the wall's E t


def all_areas(model: Structure) -> list[Floor | Wall | Ramp]:
    return [*model.floors.values(), *model.walls.values(), *model.ramps.values()]


def shell_elements(model: Structure, topology: Topology) -> Shells:
    areas = all_areas(model)
    axes, rigidity, shear = np.zeros((len(areas), 3, 3)), np.zeros((len(areas), 2, 3, 3)), np.zeros((len(areas), 2))
    for number in np.unique(topology.shell_area):
        area = areas[number]
        section = model.get(ShellSection, str(area.section))
        material, thickness = model.get(Material, section.material), section.thickness
        plain = (
            material.elastic_modulus
            / (1 - material.poisson**2)
            * np.array([[1, material.poisson, 0], [material.poisson, 1, 0], [0, 0, 0]])
        )
        plain[2, 2] = material.rigidity_modulus
        bends = section.bends or isinstance(area, Ramp)
        for part, (letter, scale) in enumerate((("f", thickness), ("m", bends * thickness**3 / 12))):
            # A modifier scales its row and its column by its root, which keeps the matrix symmetric.
            root = np.sqrt(
                column_of([area, section], *(f"{letter}{pair}_modifier" for pair in ("11", "22", "12"))).prod(axis=0)
            )
            rigidity[number, part] = scale * plain * np.outer(root, root)
        axes[number] = area_axes(area)
        if isinstance(area, Wall) and not section.bends:
            elements = slice(*np.searchsorted(topology.shell_area, [number, number + 1]))
            axes[number] = _through(topology.points[topology.shell_nodes[elements].ravel()], axes[number])
        shear[number] = (section.behaviour == "thick") * 5 / 6 * material.rigidity_modulus * thickness
    own, nodes = topology.shell_area, topology.shell_nodes
    return Shells(nodes, topology.points[nodes], axes[own], rigidity[own, 0], rigidity[own, 1], shear[own])


def _through(points: Array, axes: Array) -> Array:
    """A wall's axes, turned to pass through its nodes, which flattening may have moved."""
    reach = points @ axes[0]
    along = (points[reach.argmax()] - points[reach.argmin()]) * [1.0, 1.0, 0.0]
    along /= np.linalg.norm(along)
    return np.array([along, axes[1], np.cross(along, axes[1])])


def tie_links(topology: Topology, shells: Shells) -> Links:
    """Each keeps a wall node on the plane of a member's end section."""
    around = np.zeros(len(topology.points))
    np.maximum.at(around, shells.nodes.ravel(), np.repeat(shells.membrane.max(axis=(1, 2), initial=0.0), 4))
    nodes = topology.tie_nodes
    arms = topology.points[nodes[:, 1]] - topology.points[nodes[:, 0]]
    held = np.where(abs(arms[:, 2:]) > TOLERANCE, [1, 1, 0, 0, 0, 0], [0, 0, 1, 0, 0, 0])  # under a beam, or a column
    return Links(nodes, arms, _TIE * around[nodes[:, 1], None, None] * held[:, None] * np.eye(6))
