"""Supports and springs at the nodes."""

from collections.abc import Iterator

import numpy as np

from rangka.arrays import Array, sum_rows
from rangka.mechanics.frame import Frames
from rangka.mechanics.proximity import nearest_on_lines
from rangka.mechanics.shell import Shells
from rangka.mesh.areas import all_areas
from rangka.mesh.topology import LINE_SPRINGS, Topology
from rangka.model.areas import FLAT, Ramp, Wall
from rangka.model.field_arrays import column_of, having, whole_column
from rangka.model.geometry import FREEDOMS, SUPPORTS, TOLERANCE, Frame, Joint
from rangka.model.structure import Structure
from rangka.sections.section import ShellSection


def node_supports(model: Structure, topology: Topology) -> Array:
    """(node, 6). A wall's foot is held as both its ends are. Failing that, on the base, it is held as the options say,
    unless both ends rest on springs. So is a ramp's."""
    given = np.zeros((len(topology.points), 6), bool)
    for number, joint in having(model, Joint, ["restraints"]).items():
        given[topology.joint_nodes[number]] |= [freedom in joint.restraints for freedom in FREEDOMS]
    if not (model.walls or model.ramps):
        return given
    supports, sprung = given.copy(), _on_vertical_springs(model, topology)
    for area, nodes, _ in feet(model, topology):
        ends, free = nodes[[0, -1]], nodes[~given[nodes].any(axis=1)]
        if given[ends].any(axis=1).all():
            supports[free] |= given[ends].all(axis=0)
        elif abs(area.heights[0] - model.options.base_elevation) <= TOLERANCE and not sprung[ends].all():
            supports[free] |= np.isin(FREEDOMS, SUPPORTS[model.options.base_support])
    return supports


def feet(model: Structure, topology: Topology) -> Iterator[tuple[Wall | Ramp, Array, Array]]:
    """As `wall_feet`, and then the level edges at the bottom of each ramp that rises and is not on springs."""
    yield from wall_feet(model, topology)
    for number, ramp in enumerate(model.ramps.values(), len(model.floors) + len(model.walls)):
        corners, (low, high) = np.array(ramp.corners), ramp.heights
        nodes = np.unique(topology.shell_nodes[slice(*np.searchsorted(topology.shell_area, [number, number + 1]))])
        for start, end in zip(corners, np.roll(corners, -1, axis=0), strict=True):
            if max(start[2], end[2]) <= low + TOLERANCE < high - FLAT and not ramp.spring_z:
                fraction, gap = nearest_on_lines(topology.points[nodes], start, end)
                along = np.flatnonzero(gap <= 2 * TOLERANCE)
                along = along[np.argsort(fraction[along])]
                yield ramp, nodes[along], fraction[along] * np.linalg.norm(end - start)


def wall_feet(model: Structure, topology: Topology) -> Iterator[tuple[Wall, Array, Array]]:
    """Each wall with the nodes of its bottom edge, from its start, and their distances along it."""
    bounds = np.searchsorted(topology.shell_area, np.arange(len(model.walls) + 1) + len(model.floors))
    for number, wall in enumerate(model.walls.values()):
        nodes = np.unique(topology.shell_nodes[bounds[number] : bounds[number + 1]])
        nodes = nodes[abs(topology.points[nodes, 2] - wall.bottom) <= TOLERANCE]
        distances = np.linalg.norm(topology.points[nodes, :2] - [wall.x1, wall.y1], axis=1)
        if len(nodes):
            yield wall, nodes[np.argsort(distances)], np.sort(distances)


def _on_vertical_springs(model: Structure, topology: Topology) -> Array:
    """(node): on the springs of a joint, a member or a floor."""
    sprung = np.zeros(len(topology.points), bool)
    sprung[topology.joint_nodes[whole_column(model, Joint, "spring_uz") > 0]] = True
    sprung[topology.element_nodes[whole_column(model, Frame, "spring_z")[topology.element_member] > 0]] = True
    rafts = np.flatnonzero(column_of(model.floors.values(), "spring_z"))
    sprung[topology.shell_nodes[np.isin(topology.shell_area, rafts)]] = True
    return sprung


def node_springs(model: Structure, topology: Topology, frames: Frames, shells: Shells) -> Array:
    """(node, 6)."""
    count, at_joints = len(topology.points), [f"spring_{name}" for name in FREEDOMS]
    springs = sum_rows(topology.joint_nodes, whole_column(model, Joint, *at_joints), count)
    halves = whole_column(model, Frame, *LINE_SPRINGS)[topology.element_member] * frames.length[:, None] / 2
    springs[:, :3] += sum_rows(frames.nodes.ravel(), np.repeat(halves, 2, axis=0), count)
    springs[:, :3] += _area_springs(model, topology, shells)
    return springs


def _area_springs(model: Structure, topology: Topology, shells: Shells) -> Array:
    """(node, 3)."""
    areas = all_areas(model)
    bedding = column_of(areas, "spring_x", "spring_y", "spring_z")
    for area in (areas[number] for number in np.flatnonzero(bedding.any(axis=1))):
        if not (isinstance(area, Ramp) or (area.section and model.get(ShellSection, area.section).bends)):
            raise area.refuse("springs need a section that bends. Give it a thin or thick shell section.")
    shares = shells.areas[:, :, None] * bedding[topology.shell_area, None]
    return sum_rows(shells.nodes.ravel(), shares.reshape(-1, 3), len(topology.points))
