"""The model's links, turned into springs between nodes."""

import numpy as np

from rangka.arrays import Array
from rangka.errors import InputError, list_names
from rangka.mechanics.axes import local_axes
from rangka.mechanics.links import Links, carried
from rangka.mesh.topology import Topology
from rangka.model.field_arrays import column_of, numbers_of
from rangka.model.links import STIFFNESSES
from rangka.model.structure import Structure


def link_nodes(model: Structure, topology: Topology) -> Array:
    """(link, end)."""
    links = list(model.links.values())
    joints = [numbers_of(model.joints, links, end) for end in "ij"]
    return np.asarray(topology.joint_nodes[np.column_stack(joints)])


def link_axes(model: Structure, spans: Array) -> Array:
    return local_axes(spans, np.radians(column_of(model.links.values(), "angle")))


def link_elements(model: Structure, topology: Topology) -> Links:
    """The springs sit at the shear position, on a rigid arm from each joint, so a link is always in equilibrium."""
    links, nodes = model.links.values(), link_nodes(model, topology)
    if (collapsed := nodes[:, 0] == nodes[:, 1]).any():
        names = np.array(list(model.links))[collapsed]
        raise InputError(f"Link {list_names(names)} has no length. Delete it, or move an end.")
    spans = topology.points[nodes[:, 1]] - topology.points[nodes[:, 0]]
    turn = np.zeros((len(nodes), 6, 6))
    turn[:, :3, :3] = turn[:, 3:, 3:] = link_axes(model, spans)
    back = (column_of(links, "shear_position") - 1) * np.linalg.norm(spans, axis=1)
    stretch = carried(np.outer(back, [1.0, 0.0, 0.0])) @ turn
    return Links(nodes, spans, stretch.swapaxes(1, 2) @ (column_of(links, *STIFFNESSES)[:, :, None] * stretch))
