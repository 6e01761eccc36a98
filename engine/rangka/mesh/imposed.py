"""Loads that are movements rather than forces: temperature and settlement."""

import numpy as np

from rangka.arrays import Array
from rangka.errors import list_names
from rangka.mesh.areas import all_areas
from rangka.mesh.supports import feet
from rangka.mesh.topology import Topology
from rangka.model.field_arrays import column_of, numbers_of
from rangka.model.geometry import FREEDOMS
from rangka.model.loads import FloorTemperature, MemberTemperature, Pattern, Settlement, Temperature, WallTemperature
from rangka.model.structure import Structure
from rangka.sections.materials import Material
from rangka.sections.section import Section, ShellSection


def thermal_strains(model: Structure, topology: Topology, warnings: list[str]) -> tuple[Array, Array]:
    """(pattern, frame element) and (pattern, shell element)."""
    patterns, areas = list(model.all(Pattern)), all_areas(model)
    members, sheets = np.zeros((len(patterns), len(model.frames))), np.zeros((len(patterns), len(areas)))
    warmed = list(model.all(MemberTemperature).values())
    for load, number in zip(warmed, numbers_of(model.frames, warmed, "member"), strict=True):
        material = model.get(Material, model.get(Section, model.frames[load.member].section).material)
        members[patterns.index(load.pattern), number] += material.expansion * load.change
    numbers = {(area.collection, area.name): number for number, area in enumerate(areas)}
    meshed, unmeshed = set(topology.shell_area.tolist()), []
    hosts: list[tuple[Temperature, int]] = []
    hosts += [(load, numbers["floors", load.floor]) for load in model.all(FloorTemperature).values()]
    hosts += [(load, numbers["walls", load.wall]) for load in model.all(WallTemperature).values()]
    for heat, number in hosts:
        if number not in meshed:
            unmeshed.append(areas[number].name)
            continue
        material = model.get(Material, model.get(ShellSection, str(areas[number].section)).material)
        sheets[patterns.index(heat.pattern), number] += material.expansion * heat.change
    if unmeshed:
        warnings.append(
            f"The temperature of {list_names(unmeshed)} has no effect, as a floor in a rigid diaphragm or with no "
            "section cannot expand. Give it a section and a semi-rigid diaphragm."
        )
    return members[:, topology.element_member], sheets[:, topology.shell_area]


def settlements(model: Structure, topology: Topology, supports: Array, in_rigid_floor: Array) -> Array:
    """(pattern, node, 6)."""
    loads = list(model.all(Settlement).values())
    moved = np.zeros((len(model.all(Pattern)), len(topology.points), 6))
    nodes = topology.joint_nodes[numbers_of(model.joints, loads, "joint")]
    values = column_of(loads, *FREEDOMS)
    for load, node, value in zip(loads, nodes, values, strict=True):
        if (free := (value != 0) & ~supports[node]).any():
            raise load.refuse(
                f"joint {load.joint} is not held in {FREEDOMS[free.argmax()].upper()}. Support it in that direction."
            )
        if in_rigid_floor[node] and (load.ux or load.uy or load.rz):
            raise load.refuse(f"joint {load.joint} cannot slide or twist apart from its rigid diaphragm. Detach it.")
    np.add.at(moved, (numbers_of(model.all(Pattern), loads, "pattern"), nodes), values)
    if loads:
        _settle_wall_feet(model, topology, supports, moved)
    return moved


def _settle_wall_feet(model: Structure, topology: Topology, supports: Array, moved: Array) -> None:
    """The held foot of a wall runs straight between its ends and the supported joints along it."""
    anchored = np.asarray(moved.any(axis=(0, 2)))
    anchored[topology.joint_nodes[[bool(joint.restraints) for joint in model.joints.values()]]] = True
    for _, nodes, distances in feet(model, topology):
        anchors = anchored[nodes]
        anchors[[0, -1]] = True
        for pattern, freedom in np.argwhere(moved[:, nodes[anchors]].any(axis=1)):
            values = np.interp(distances, distances[anchors], moved[pattern, nodes[anchors], freedom])
            moved[pattern, nodes, freedom] = values * supports[nodes, freedom]
