"""The forces across a cut just above each story's bottom."""

import numpy as np

from rangka.arrays import Array, expand_ranges, sum_rows
from rangka.mechanics.axes import about_origin, to_global
from rangka.mechanics.frame import RIGHT_HANDED
from rangka.model.geometry import TOLERANCE
from rangka.results.states import States

PARTS = ("frames", "walls", "braces")
_Crossing = tuple[Array, Array, Array, Array]  # story, part, point and (state, item, 6) actions


def story_cuts(states: States) -> Array:
    """(state, story, part, 6): what holds up all above each cut, about the plan origin at the cut."""
    cuts = states.mesh.levels[:-1]
    crossings = _members(states), _walls(states), _links(states), _raised_footings(states)
    story, part, points = (np.concatenate([crossing[k] for crossing in crossings]) for k in range(3))
    actions = about_origin(
        points - np.outer(cuts[story], [0.0, 0.0, 1.0]), np.concatenate([c[3] for c in crossings], axis=1)
    )
    totals = sum_rows(story * len(PARTS) + part, actions.swapaxes(0, 1), len(cuts) * len(PARTS))
    return totals.swapaxes(0, 1).reshape(len(actions), len(cuts), len(PARTS), 6)


def _cut_through(cuts: Array, heights: Array) -> tuple[Array, Array]:
    """Each item that reaches from a cut or below to above it, and the cut."""
    first, last = (np.searchsorted(cuts, height - TOLERANCE) for height in (heights.min(axis=1), heights.max(axis=1)))
    return expand_ranges(first, last - first)


def _members(states: States) -> _Crossing:
    mesh, frames = states.mesh, states.mesh.frames
    elements, stories = _cut_through(mesh.levels[:-1], mesh.points[frames.nodes, 2])
    start, end = mesh.points[frames.nodes[elements], 2].T
    axes, rising = frames.axes[elements], end > start
    x = ((mesh.levels[stories] - start) / (end - start)).clip(0, 1) * frames.length[elements]
    forces = to_global(axes, states.element_forces(elements, x, rising) * RIGHT_HANDED)
    points = mesh.points[frames.nodes[elements, 0]] + frames.arms[elements, 0] + x[:, None] * axes[:, 0]
    braces = mesh.topology.member_kinds[mesh.topology.element_member[elements]] == "brace"
    return stories, braces * PARTS.index("braces"), points, forces * np.where(rising, -1.0, 1.0)[:, None]


def _walls(states: States) -> _Crossing:
    """Walls and ramps are meshed along every level, so a cut passes through nodes only."""
    mesh, corners = states.mesh, states.mesh.shells.corners
    elements, stories = _cut_through(mesh.levels[:-1], corners[:, :, 2])
    item, corner = np.nonzero(corners[elements, :, 2] <= mesh.levels[stories, None] + TOLERANCE)
    forces = states.corner_forces(elements[item], corner)
    return stories[item], np.full(len(item), PARTS.index("walls")), corners[elements[item], corner], forces


def _links(states: States) -> _Crossing:
    """A tie is part of its wall, and a link counts as a brace."""
    mesh, nodes = states.mesh, states.mesh.links.nodes
    links, stories = _cut_through(mesh.levels[:-1], mesh.points[nodes, 2])
    forces = mesh.links.forces(states.displacements)[:, links] * -np.sign(mesh.links.arms[links, 2:])
    parts = np.where(mesh.drawn_links[links], PARTS.index("braces"), PARTS.index("walls"))
    return stories, parts, mesh.points[nodes[links, 1]], forces


def _raised_footings(states: States) -> _Crossing:
    """Supports part of the way up a story count too, or what stands on them would be left out.

    Springs spread along a member or wall are soil beside the story, not footings.
    """
    mesh, nodes = states.mesh, states.mesh.supported_nodes
    within = np.searchsorted(mesh.levels, mesh.points[nodes, 2]) - 1
    footing = mesh.supports[nodes].any(axis=1) | np.isin(nodes, mesh.topology.joint_nodes)
    raised = footing & ~mesh.on_level[nodes] & (within >= 0) & (within < len(mesh.levels) - 1)
    parts = np.isin(nodes[raised], mesh.shells.nodes) * PARTS.index("walls")
    return within[raised], parts, mesh.points[nodes[raised]], states.reactions[:, raised]
