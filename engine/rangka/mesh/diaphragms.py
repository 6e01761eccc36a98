"""Which nodes move together as rigid floors."""

import numpy as np

from rangka.arrays import Array
from rangka.errors import InputError, list_names
from rangka.mesh.flattening import FURTHEST
from rangka.mesh.topology import Topology, node_levels
from rangka.model.field_arrays import having, whole_column
from rangka.model.geometry import TOLERANCE, Diaphragm, Joint
from rangka.model.structure import Structure
from rangka.model.systems import Outrigger

_NEAR_MISS = 0.05  # m


def assign_diaphragms(model: Structure, topology: Topology, warnings: list[str]) -> tuple[Array, Array, Array]:
    """Each node's diaphragm or -1, and the name and level number of each floor.

    A joint's own diaphragm wins over its floor's, and a floor's over its story's.
    """
    names = {name: number for number, name in enumerate(model.all(Diaphragm))}
    levels = np.array(list(model.levels().values()))
    level, on_level = node_levels(topology.points, levels)
    of_story = np.array([-1, *(names.get(story.diaphragm or "", -1) for story in model.stories.values())])
    chosen = np.where(on_level, of_story[level], -1)

    claims = _floor_claims(model, topology, levels, names)
    rigid = np.array([*(diaphragm.rigid for diaphragm in model.all(Diaphragm).values()), False])
    claims &= rigid[:-1] | ~(claims & rigid[:-1]).any(axis=1, keepdims=True)  # a semi-rigid one ties nothing
    node, diaphragm = np.nonzero(claims)
    chosen[node] = np.where(claims.sum(axis=1)[node] == 1, diaphragm, -2)
    chosen[~topology.drawn | _on_detached_chords(model, topology)] = -1
    for number, joint in having(model, Joint, ["diaphragm"]).items():
        chosen[topology.joint_nodes[number]] = names[str(joint.diaphragm)]
    detached = topology.joint_nodes[whole_column(model, Joint, "detached", dtype=bool)]
    chosen[detached] = -1
    if (chosen == -2).any():
        raise InputError(
            f"Joint {list_names(topology.node_names[chosen == -2])} lies in floors with different diaphragms. "
            "Give the joint one of them, or detach it."
        )

    missed = ~on_level & (abs(topology.points[:, 2] - levels[level]) < _NEAR_MISS) & np.isin(level, level[chosen >= 0])
    missed[detached] = False
    missed &= chosen < 0
    if (stepped := rigid[chosen] & ~on_level).any():
        warnings.append(
            f"Joint {list_names(topology.node_names[stepped])} is in a rigid diaphragm but off its story level. It "
            "moves with that floor, as in ETABS, so overturning moments do not balance. "
            "Move it, or clear its diaphragm."
        )
    missed &= np.isin(np.arange(len(missed)), topology.joint_nodes)
    if missed.any():
        warnings.append(
            f"Joint {list_names(topology.node_names[missed])} is just off its story level, so the rigid diaphragm does "
            "not hold it. Move it onto the level."
        )
    held = chosen >= 0
    keys, numbers = np.unique(level[held] * len(names) + chosen[held], return_inverse=True)
    chosen[held] = numbers
    floor_levels, floor_names = np.divmod(keys, max(len(names), 1))
    return chosen, np.array(list(names), str)[floor_names], floor_levels


def _floor_claims(model: Structure, topology: Topology, levels: Array, names: dict[str, int]) -> Array:
    """(node, diaphragm): true where a floor with that diaphragm covers the node."""
    claims = np.zeros((len(topology.points), len(names)), bool)
    on_floor: dict[float, Array] = {}
    for floor in model.floors.values():
        if floor.diaphragm:
            import shapely

            if abs(levels - floor.elevation).min() > TOLERANCE:
                raise floor.refuse("it has a diaphragm but is not on a story level. Insert a story there, or clear it.")
            if floor.elevation not in on_floor:
                on_floor[floor.elevation] = np.flatnonzero(abs(topology.points[:, 2] - floor.elevation) <= TOLERANCE)
            nodes, low, high = on_floor[floor.elevation], np.min(floor.corners, axis=0), np.max(floor.corners, axis=0)
            nodes = nodes[(abs(2 * topology.points[nodes, :2] - low - high) <= high - low + 4 * FURTHEST).all(axis=1)]
            covered = shapely.dwithin(
                shapely.Polygon(floor.corners), shapely.points(topology.points[nodes, :2]), FURTHEST
            )
            claims[nodes[covered], names[floor.diaphragm]] = True
    return claims


def _on_detached_chords(model: Structure, topology: Topology) -> Array:
    on_chord = np.zeros(len(topology.points), bool)
    if detaching := {name for name, outrigger in model.all(Outrigger).items() if outrigger.detach_chords}:
        chords = np.array([frame.role == "chord" and frame.system in detaching for frame in model.frames.values()])
        on_chord[topology.element_nodes[chords[topology.element_member]]] = True
    return on_chord
