"""Floors' and walls' sections, turned into shell elements, ties, springs and supports."""

import numpy as np

from rangka.arrays import Array, sum_rows
from rangka.mechanics.links import Links
from rangka.mechanics.shell import Shells
from rangka.mesh.sheets import area_axes
from rangka.mesh.topology import Topology
from rangka.model.areas import Floor, Wall
from rangka.model.geometry import FREEDOMS, SUPPORTS, TOLERANCE
from rangka.model.structure import Structure, column_of
from rangka.sections.materials import Material
from rangka.sections.section import ShellSection

_TIE = 200.0  # a tie's stiffness over the wall's E t


def all_areas(model: Structure) -> list[Floor | Wall]:
    return [*model.floors.values(), *model.walls.values()]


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
        for part, (letter, scale) in enumerate((("f", thickness), ("m", section.bends * thickness**3 / 12))):
            # A modifier scales its row and its column by its root, which keeps the matrix symmetric.
            root = np.sqrt(
                column_of([area, section], *(f"{letter}{pair}_modifier" for pair in ("11", "22", "12"))).prod(axis=0)
            )
            rigidity[number, part] = scale * plain * np.outer(root, root)
        axes[number] = area_axes(area)
        shear[number] = (section.behaviour == "thick") * 5 / 6 * material.rigidity_modulus * thickness
    own, nodes = topology.shell_area, topology.shell_nodes
    return Shells(nodes, topology.points[nodes], axes[own], rigidity[own, 0], rigidity[own, 1], shear[own])


def tie_links(topology: Topology, shells: Shells) -> Links:
    """Each keeps a wall node on the plane of a beam's end section."""
    around = np.zeros(len(topology.points))
    np.maximum.at(around, shells.nodes.ravel(), np.repeat(shells.membrane.max(axis=(1, 2), initial=0.0), 4))
    nodes = topology.tie_nodes
    stiffness = _TIE * around[nodes[:, 1], None, None] * np.diag([1.0, 1.0, 0.0, 0.0, 0.0, 0.0])
    return Links(nodes, topology.points[nodes[:, 1]] - topology.points[nodes[:, 0]], stiffness)


def area_springs(model: Structure, topology: Topology, shells: Shells) -> Array:
    """(node, 3)."""
    areas = all_areas(model)
    bedding = column_of(areas, "spring_x", "spring_y", "spring_z")
    for area in (areas[number] for number in np.flatnonzero(bedding.any(axis=1))):
        if not (area.section and model.get(ShellSection, area.section).bends):
            raise area.refuse("springs need a section that bends. Give it a thin or thick shell section.")
    shares = shells.areas[:, :, None] * bedding[topology.shell_area, None]
    return sum_rows(shells.nodes.ravel(), shares.reshape(-1, 3), len(topology.points))


def hold_wall_feet(model: Structure, topology: Topology, supports: Array) -> None:
    """A wall's bottom edge is held as both its corners are or, failing that and on the base, as the options say."""
    given = supports.copy()
    at_base = np.isin(FREEDOMS, SUPPORTS[model.options.base_support])
    supported = np.flatnonzero(given.any(axis=1))
    bounds = np.searchsorted(topology.shell_area, np.arange(len(model.walls) + 1) + len(model.floors))
    for number, wall in enumerate(model.walls.values()):
        corners = np.array(wall.outline()[:2])
        near = np.linalg.norm(topology.points[supported] - corners[:, None], axis=2) <= TOLERANCE
        if near.any(axis=1).all():
            held = given[supported[near.argmax(axis=1)]].all(axis=0)
        elif abs(wall.bottom - model.options.base_elevation) <= TOLERANCE:
            held = at_base
        else:
            continue
        nodes = np.unique(topology.shell_nodes[bounds[number] : bounds[number + 1]])
        supports[nodes[(abs(topology.points[nodes, 2] - wall.bottom) <= TOLERANCE) & ~given[nodes].any(axis=1)]] |= held
