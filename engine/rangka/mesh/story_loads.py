"""Lateral loads on whole floors, spread over their nodes as inertia would be."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from rangka.arrays import Array
from rangka.mechanics.constraints import IN_PLANE, rigid_motion
from rangka.mesh.mesh import Mesh
from rangka.model.geometry import TOLERANCE
from rangka.model.loads import StoryLoad
from rangka.model.structure import Structure


def _weights(mesh: Mesh, nodes: Array) -> Array:
    return mass if (mass := mesh.gathered_mass[nodes]).any() else np.ones(len(nodes))


def _unit_loads(mesh: Mesh, nodes: Array, centre: ArrayLike) -> Array:
    """(node, 3, 3): the in-plane loads that come to a unit FX, FY or MZ at `centre`."""
    weights, motion = _weights(mesh, nodes), rigid_motion(mesh.points[nodes, :2] - np.asarray(centre))
    motion[:, 2, 2] = np.count_nonzero(weights) == 1  # the torque is made of forces, unless one node must take it all
    weighted = (weights[:, None, None] * motion).reshape(-1, 3)
    return np.asarray(weighted @ np.linalg.inv(motion.reshape(-1, 3).T @ weighted)).reshape(-1, 3, 3)


def add_floor_load(loads: Array, mesh: Mesh, nodes: Array, centre: ArrayLike, actions: ArrayLike) -> None:
    """Add FX, FY and MZ at `centre` to (node, 6) `loads`."""
    loads[nodes[:, None], IN_PLANE] += _unit_loads(mesh, nodes, centre) @ np.asarray(actions, float)


def _level_nodes(mesh: Mesh, level: int, diaphragms: Array) -> Array:
    here = mesh.level_nodes[level]
    return here[(mesh.node_floor[here] == diaphragms[:, None]).any(axis=0) if len(diaphragms) else mesh.connected[here]]


def add_story_loads(model: Structure, mesh: Mesh) -> None:
    """Each has its resultant at the centre of mass."""
    patterns, spread = mesh.pattern_names.tolist(), dict[tuple[str, str | None], tuple[Array, Array]]()
    for load in model.all(StoryLoad).values():
        if (floor := (load.story, load.diaphragm)) not in spread:
            nodes, centre = _loaded_floor(mesh, load)
            spread[floor] = nodes, _unit_loads(mesh, nodes, centre)
        nodes, unit = spread[floor]
        mesh.nodal_loads[patterns.index(load.pattern), nodes[:, None], IN_PLANE] += unit @ [load.fx, load.fy, load.mz]


def _loaded_floor(mesh: Mesh, load: StoryLoad) -> tuple[Array, Array]:
    """Its nodes and its centre."""
    level = int((mesh.level_names == load.story).argmax())
    floors = np.flatnonzero(mesh.diaphragm_levels == level)
    if load.diaphragm and not len(floors := floors[mesh.diaphragm_names[floors] == load.diaphragm]):
        raise load.refuse(f"story {load.story} has no diaphragm {load.diaphragm}. Choose one that it has.")
    if not len(nodes := _level_nodes(mesh, level, floors)):
        raise load.refuse(f"story {load.story} has no joints at its level. Draw its floor, or delete the load.")
    mass, centre = (values[level] for values in mesh.level_masses)
    if load.diaphragm:
        centre = mesh.diaphragm_centres[floors[0]]
    elif not mass:
        centre = np.average(mesh.points[nodes, :2], axis=0, weights=_weights(mesh, nodes))
    return nodes, centre


class Plate(NamedTuple):
    """A diaphragm, or the whole of a level that has none."""

    level: int
    diaphragm: int  # or -1
    nodes: Array
    share: float  # of its level's mass
    low: Array  # the corners of the plan's extent
    high: Array

    @property
    def size(self) -> Array:
        return np.asarray(self.high - self.low)

    @property
    def middle(self) -> Array:
        return np.asarray((self.high + self.low) / 2)


def plates(model: Structure, mesh: Mesh) -> list[Plate]:
    """From the base up. A plate reaches as far as the floors on it, which may overhang its nodes."""
    found = []
    for level, elevation in enumerate(mesh.levels):
        floors = [np.array(f.corners) for f in model.floors.values() if abs(f.elevation - elevation) <= TOLERANCE]
        boxes = np.reshape([(corners.min(axis=0), corners.max(axis=0)) for corners in floors], (-1, 2, 2))
        diaphragms = np.flatnonzero(mesh.diaphragm_levels == level)
        groups = {int(d): _level_nodes(mesh, level, np.array([d])) for d in diaphragms}
        groups = {d: nodes for d, nodes in groups.items() if len(nodes)} or {
            -1: _level_nodes(mesh, level, diaphragms[:0])
        }
        masses = np.array([mesh.gathered_mass[nodes].sum() for nodes in groups.values()])
        shares = masses / masses.sum() if masses.any() else np.full(len(masses), 1 / len(masses))
        for (diaphragm, nodes), share in zip(groups.items(), shares, strict=True):
            if len(plan := mesh.points[nodes, :2]):
                on_it = (
                    (boxes[:, 0] < plan.max(axis=0) - TOLERANCE) & (boxes[:, 1] > plan.min(axis=0) + TOLERANCE)
                ).all(axis=1)
                plan = np.concatenate([plan, boxes[on_it | (len(groups) == 1)].reshape(-1, 2)])
                found.append(Plate(level, diaphragm, nodes, float(share), plan.min(axis=0), plan.max(axis=0)))
    return found


def level_extents(parts: list[Plate], level_count: int) -> Array:
    """(level, 2): the plan dimension in X and in Y of each level's largest plate."""
    sizes = np.zeros((level_count, 2))
    for plate in parts:
        sizes[plate.level] = np.maximum(sizes[plate.level], plate.size)
    return sizes


def inertia_loads(mesh: Mesh, forces: Array, axis: int) -> Array:
    """(node, 6): each level's force, shared out by mass."""
    (levels, shares), mass = mesh.level_shares, mesh.level_masses[0]
    accelerations = forces / np.where(mass > 0, mass, np.inf)
    loads = np.zeros((len(mesh.points), 6))
    np.add.at(loads[:, axis], mesh.level_takers, shares * mesh.mass[:, 0] * accelerations[levels])
    return loads


def torque_loads(mesh: Mesh, parts: list[Plate], forces: Array, eccentricities: Array) -> Array:
    """(node, 6): the anticlockwise torques of (axis, level) forces that stand off by shares of the plan's width.

    Where forces act both ways, the larger torque counts.
    """
    loads = np.zeros((len(mesh.points), 6))
    for plate in parts:
        if torque := plate.share * ((forces * eccentricities)[:, plate.level] * plate.size[::-1]).max():
            add_floor_load(loads, mesh, plate.nodes, plate.middle, [0.0, 0.0, torque])
    return loads
