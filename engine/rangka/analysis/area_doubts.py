"""Warnings about floors, walls and diaphragms that solve but may mislead."""

from collections.abc import Iterator

import numpy as np

from rangka.arrays import Array
from rangka.errors import list_names
from rangka.mechanics.proximity import clusters
from rangka.mesh.mesh import Mesh
from rangka.mesh.supports import wall_feet
from rangka.model.areas import Opening, WallOpening
from rangka.model.cases import BucklingCase
from rangka.model.geometry import TOLERANCE
from rangka.model.model import Model
from rangka.model.uprights import overlapping


def area_doubts(model: Model, mesh: Mesh) -> Iterator[str]:
    yield from _held_expansion(mesh)
    yield from _bare_diaphragms(model, mesh)
    yield from _stray_openings(model)
    if model.walls:
        yield from _hanging_walls(model, mesh)
        yield from _stepped_piers(model, mesh)
        yield from _membranes_under_p_delta(model, mesh)
        yield from _walls_that_hold_a_raft(model, mesh)
        yield from _scattered_spandrels(model, mesh)


def _held_expansion(mesh: Mesh) -> Iterator[str]:
    held = np.zeros(len(mesh.pattern_names), bool)
    for nodes, strains in ((mesh.frames.nodes, mesh.frame_strains), (mesh.shells.nodes, mesh.shell_strains)):
        if strains.any():
            floors = np.sort(mesh.node_diaphragm[nodes], axis=1)
            held |= strains[:, ((np.diff(floors) == 0) & (floors[:, 1:] >= 0)).any(axis=1)].any(axis=1)
    if held.any():
        yield (
            f"A rigid diaphragm stops all expansion in pattern {list_names(mesh.pattern_names[held])}, so its forces "
            "are too high. Make the diaphragm semi-rigid."
        )


def _bare_diaphragms(model: Model, mesh: Mesh) -> Iterator[str]:
    floors = mesh.node_floor[mesh.shells.nodes[mesh.topology.shell_area < len(model.floors)]]
    if len(bare := np.setdiff1d(np.flatnonzero(~mesh.diaphragm_rigid), floors)):
        yield (
            f"The semi-rigid diaphragm at {list_names(mesh.level_names[mesh.diaphragm_levels[bare]])} has no floor "
            "with a section, so it has no stiffness. Draw one, or make the diaphragm rigid."
        )


def _stray_openings(model: Model) -> Iterator[str]:
    doors = model.all(WallOpening).values()
    hosts = overlapping(doors, model.walls.values()) if doors else []
    stray = [door.name for door, walls in zip(doors, hosts, strict=True) if not walls]
    for hole in model.all(Opening).values():
        import shapely

        outline = shapely.Polygon(hole.corners)
        floors = (floor for floor in model.floors.values() if abs(floor.elevation - hole.elevation) <= TOLERANCE)
        if not any(outline.intersection(shapely.Polygon(floor.corners)).area for floor in floors):
            stray.append(hole.name)
    if stray:
        yield f"Opening {list_names(stray)} lies in no wall or floor, so it cuts nothing. Move it, or delete it."


def _hanging_walls(model: Model, mesh: Mesh) -> Iterator[str]:
    """A wall that misses its footing or the wall below still solves, as the floor above holds it up."""
    shells, feet = mesh.shells, list(wall_feet(model, mesh.topology))
    if not feet:
        return
    heights = shells.corners[:, :, 2]
    borne = mesh.supports[:, 2] | (mesh.springs[:, 2] > 0)
    borne[mesh.topology.element_nodes] = borne[mesh.links.nodes[mesh.drawn_links]] = True
    borne[shells.nodes[mesh.topology.shell_area >= len(model.floors) + len(model.walls)]] = True
    borne[shells.nodes[shells.bends & (mesh.topology.shell_area < len(model.floors))]] = True
    borne[shells.nodes[heights > heights.min(axis=1, keepdims=True) + TOLERANCE]] = True
    line = clusters(np.concatenate([np.column_stack([nodes[:-1], nodes[1:]]) for _, nodes, _ in feet]), len(borne))
    carried = np.isin(line, line[borne])
    if hanging := [wall.name for wall, nodes, _ in feet if not carried[nodes[0]]]:
        yield (
            f"Wall {list_names(hanging)} has nothing under it, so it hangs from what is above. If it should stand, "
            "support its foot or draw what carries it."
        )


def _stepped_piers(model: Model, mesh: Mesh) -> Iterator[str]:
    """The table cuts a pier at its lowest edge in each story."""
    lowest: dict[tuple[str, int], float] = {}
    footings = []
    for wall, nodes, _ in wall_feet(model, mesh.topology):
        if wall.pier:
            key = wall.pier, int(np.searchsorted(mesh.levels, wall.bottom + TOLERANCE))
            lowest[key] = min(wall.bottom, lowest.get(key, np.inf))
            footings += [(key, wall.bottom)] * bool(mesh.supports[nodes, 2].any())
    if stepped := dict.fromkeys(key[0] for key, bottom in footings if bottom > lowest[key] + TOLERANCE):
        yield (
            f"Pier {list_names(stepped)} has footings at different heights in one story, so its bottom forces leave "
            "out what the higher ones take. Give those walls their own label."
        )


def _membranes_under_p_delta(model: Model, mesh: Mesh) -> Iterator[str]:
    membranes = mesh.topology.shell_area[~mesh.shells.bends & (mesh.topology.shell_area >= len(model.floors))]
    if len(membranes) and mesh.active.all() and (model.options.p_delta or model.all(BucklingCase)):
        yield (
            f"Wall {list_names(mesh.area_names[np.unique(membranes)], 4)} is a membrane, so its load causes no P-delta "
            "out of its plane. Give it a thin or thick shell section."
        )


def _walls_that_hold_a_raft(model: Model, mesh: Mesh) -> Iterator[str]:
    """The base support under a wall reaches a floor that was meant to rest on springs."""
    nodes, areas = mesh.shells.nodes, mesh.topology.shell_area
    feet = mesh.supports[:, 2].copy()
    feet[mesh.topology.joint_nodes] = False
    rafts = np.intersect1d(areas[feet[nodes].any(axis=1)], areas[mesh.springs[nodes, 2].any(axis=1)])
    if len(rafts := rafts[rafts < len(model.floors)]):
        yield (
            f"Floor {list_names(mesh.area_names[rafts])} is on springs, but the supports under its walls stop it from "
            "settling. Set the support under walls to none in the analysis options."
        )


def _scattered_spandrels(model: Model, mesh: Mesh) -> Iterator[str]:
    """The table cuts a spandrel at its two far ends, which means nothing for pieces that are apart."""
    groups: dict[tuple[str, str], list[Array]] = {}
    for number, wall in enumerate(model.walls.values(), len(model.floors)):
        if wall.spandrel:
            own = slice(*np.searchsorted(mesh.topology.shell_area, [number, number + 1]))
            groups.setdefault((wall.spandrel, model.story_at(wall.top)), []).append(mesh.shells.nodes[own])
    scattered = []
    for (label, _), parts in groups.items():
        if len(parts) > 1:
            nodes, corners = np.unique(np.concatenate(parts).ravel(), return_inverse=True)
            if clusters(np.column_stack([corners, np.repeat(corners[::4], 4)]), len(nodes)).any():
                scattered.append(label)
    if scattered:
        yield (
            f"Spandrel {list_names(scattered)} labels walls of one story that do not touch, so only the outer end of "
            "the first and of the last is reported. Give each its own label."
        )
