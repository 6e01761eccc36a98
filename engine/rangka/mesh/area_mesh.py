"""Meshing floors, walls and ramps so that they conform with each other and with the members.

Every line where things meet is cut once, for all that share it; each floor or wall is then filled between them.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
import shapely
from scipy.spatial import KDTree

from rangka.arrays import Array, expand_ranges, unique_rows
from rangka.errors import InputError
from rangka.limits import SHELL_ELEMENTS
from rangka.mechanics.proximity import crossings, points_on_lines, with_points
from rangka.mechanics.triangulation import CLOSEST, Filling, fill, grid_lines
from rangka.mesh.grading import grading_points
from rangka.mesh.seams import piercings, seam_lines
from rangka.mesh.seats import member_seats, slab_seats
from rangka.mesh.sheets import Sheet, build_sheets, covered_by, main_axes
from rangka.mesh.slopes import cuts_on_walls, without_strays
from rangka.mesh.wall_grids import completed, rectangles
from rangka.model.areas import Floor, Ramp, Wall
from rangka.model.geometry import TOLERANCE
from rangka.model.structure import Structure
from rangka.sections.section import ShellSection

_UNDIVIDED = 1e6  # m, as a mesh size
_MOST_ROUNDS = 14


class AreaMesh(NamedTuple):
    points: Array  # the given points, then the new ones
    owners: Array  # (new point): the floor or wall it is named after
    elements: Array  # (element, 4)
    element_areas: Array
    ties: Array  # (tie, 2): a member's end, and a wall node on its seat


def mesh_areas(model: Structure, numbers: list[int], points: Array, members: Array, joining: Array) -> AreaMesh:
    """Mesh the floors and walls with these `numbers`. `members` (member, end) index `points`; those marked
    `joining` are connected wherever they touch."""
    sheets, given = build_sheets(model, numbers), len(points)
    sizes = {True: model.options.wall_mesh, False: model.options.floor_mesh}
    size_of = np.array([sizes[_is_upright(sheet)] for sheet in sheets])
    if not model.options.mesh_membranes:
        size_of[[_is_membrane_floor(model, sheet) for sheet in sheets]] = _UNDIVIDED
    if sum(sheet.region.area / size**2 for sheet, size in zip(sheets, size_of, strict=True)) > SHELL_ELEMENTS:
        raise InputError(f"The mesh would have over {SHELL_ELEMENTS:,} elements. Raise the mesh sizes in the options.")
    walls = [sheet for sheet in sheets if isinstance(sheet.record, Wall)]
    wall_seats = member_seats(model, walls, points[members], joining)
    seats = np.concatenate([wall_seats, slab_seats(model, sheets, points[members], joining)])
    seams = np.concatenate([seats, seam_lines(model, sheets)])
    points, ends = with_points(
        points, np.concatenate([seams.reshape(-1, 3), piercings(sheets, points[members[joining]])]), TOLERANCE
    )
    lines = np.concatenate([ends[: 2 * len(seams)].reshape(-1, 2), members[joining]])
    lines = _distinct(lines[lines[:, 0] != lines[:, 1]])
    pairs, fractions = crossings(points, lines, TOLERANCE)
    start, end = points[lines[pairs[:, 0]]].swapaxes(0, 1)
    points, _ = with_points(points, start + fractions[:, :1] * (end - start), TOLERANCE)
    points = completed(walls, points)
    grading = grading_points(walls, points, wall_seats, model.options.wall_mesh)
    points = completed(walls, with_points(points, grading, TOLERANCE)[0])
    edges = _split_at_points(points, lines)

    edge_size = np.full(len(edges), np.inf)
    on_wall, on_ramp = np.zeros((2, len(edges)), bool)
    for sheet, size, chosen in zip(sheets, size_of, _edges_of(sheets, points, edges), strict=True):
        edge_size[chosen] = np.minimum(edge_size[chosen], size)
        on_wall[chosen] |= isinstance(sheet.record, Wall)
        on_ramp[chosen] |= isinstance(sheet.record, Ramp)
    # A slanting edge across a wall spoils its rectangles: a brace is left out, and a ramp's edge is cut last.
    slanting = _slanting(points, edges)
    plain, last = np.isfinite(edge_size) & (~slanting | (on_ramp & ~on_wall)), slanting & on_ramp & on_wall
    points, divided = _divided(points, edges[plain], edge_size[plain], sheets, size_of)
    if last.any():
        points = completed(walls, points)
        cuts = cuts_on_walls(points[edges[last]], edge_size[last], points[np.concatenate(covered_by(walls, points))])
        points = with_points(points, cuts, TOLERANCE)[0]  # the walls may have a node there already
        divided = np.concatenate([divided, _split_at_points(points, edges[last])])
    edges = divided
    points, elements, areas = _filled(sheets, size_of, points, edges)

    # Drop the new points that no element uses, such as where two members cross outside any floor.
    used = np.union1d(np.arange(given), elements)
    owners = np.zeros(len(points), int)
    owners[elements] = areas[:, None]
    order = np.argsort(areas, kind="stable")  # ramps are filled with the floors, but numbered after the walls
    points, elements, areas = points[used], np.searchsorted(used, elements[order]), areas[order]
    return AreaMesh(points, owners[used[given:]], elements, areas, _ties(points, seats))


def _is_upright(sheet: Sheet) -> bool:
    return isinstance(sheet.record, Wall) or (isinstance(sheet.record, Ramp) and sheet.record.vertical)


def _is_membrane_floor(model: Structure, sheet: Sheet) -> bool:
    return isinstance(sheet.record, Floor) and not model.get(ShellSection, str(sheet.record.section)).bends


def _slanting(points: Array, edges: Array) -> Array:
    span = points[edges[:, 1]] - points[edges[:, 0]]
    return np.asarray(np.minimum(np.hypot(span[:, 0], span[:, 1]), abs(span[:, 2])) > 3 * TOLERANCE)


def _distinct(edges: Array) -> Array:
    return unique_rows(np.sort(edges, axis=1))[0]


def _chained(edges: Array, owner: Array, nodes: Array, fractions: Array) -> Array:
    """The edges cut at inner nodes, each given with its edge and its fraction along it."""
    every = np.arange(len(edges))
    owner, nodes = np.concatenate([every, owner, every]), np.concatenate([edges[:, 0], nodes, edges[:, 1]])
    order = np.lexsort((np.concatenate([0.0 * every, fractions, 1.0 + 0 * every]), owner))
    return _distinct(np.column_stack([nodes[order[:-1]], nodes[order[1:]]])[np.diff(owner[order]) == 0])


def _split_at_points(points: Array, lines: Array) -> Array:
    node, line, fraction = points_on_lines(points, points[lines[:, 0]], points[lines[:, 1]], TOLERANCE)
    return _chained(lines, line, node, fraction)


def _edges_of(sheets: list[Sheet], points: Array, edges: Array) -> list[Array]:
    return [
        near[sheet.covers(points[edges[near, 0]]) & sheet.covers(points[edges[near, 1]])]
        for sheet, near in zip(sheets, covered_by(sheets, points[edges].mean(axis=1)), strict=True)
    ]


def _divided(points: Array, edges: Array, edge_size: Array, sheets: list[Sheet], size_of: Array) -> tuple[Array, Array]:
    """Cut edges to size. Those along the building's axes are cut on one grid for all of it, so nodes line up."""
    turned = points @ main_axes(points[edges[:, 1]] - points[edges[:, 0]]).T
    start, span = turned[edges[:, 0]], turned[edges[:, 1]] - turned[edges[:, 0]]
    length, finest = np.linalg.norm(span, axis=1), float(size_of.min())
    divided = [sheet for sheet, size in zip(sheets, size_of, strict=True) if size < _UNDIVIDED]
    keys = turned[np.concatenate([np.zeros(0, int), *covered_by(divided, points)])]
    skew, owners, fractions = np.ones(len(edges), bool), [], []
    for axis in range(3):
        along = np.flatnonzero((length - abs(span[:, axis]) < 1e-9) & (edge_size < _UNDIVIDED))
        if len(along):
            skew[along] = False
            stretches = np.sort(np.column_stack([start[along, axis], start[along, axis] + span[along, axis]]), axis=1)
            fine = np.unique(stretches[edge_size[along] == finest], axis=0)
            lines = grid_lines(keys[:, axis], finest, float(edge_size[along].max()), fine)
            first, last = np.searchsorted(lines, stretches + 0.95 * CLOSEST * finest * np.array([1, -1])).T
            owner, line = expand_ranges(first, (last - first).clip(0))
            owners.append(along[owner])
            fractions.append((lines[line] - start[along[owner], axis]) / span[along[owner], axis])
    parts = np.ceil(length / edge_size - 1e-3).astype(int).clip(1)
    owner, step = expand_ranges(np.ones(len(edges), int), (parts - 1) * skew)
    return _cut(points, edges, np.concatenate([*owners, owner]), np.concatenate([*fractions, step / parts[owner]]))


def _cut(points: Array, edges: Array, owner: Array, fractions: Array) -> tuple[Array, Array]:
    start, end = points[edges[owner]].swapaxes(0, 1)
    nodes = len(points) + np.arange(len(owner))
    return np.concatenate([points, start + fractions[:, None] * (end - start)]), _chained(
        edges, owner, nodes, fractions
    )


def _filled(sheets: list[Sheet], size_of: Array, points: Array, edges: Array) -> tuple[Array, Array, Array]:
    is_wall = np.array([isinstance(sheet.record, Wall) for sheet in sheets])
    floors, walls = ([sheets[k] for k in np.flatnonzero(kind)] for kind in (~is_wall, is_wall))  # ramps fill as floors
    for _ in range(_MOST_ROUNDS):
        points = completed(walls, points)
        edges = _split_at_points(points, edges) if floors else edges
        fillings, missed = [], []
        for sheet, size, nodes, own in zip(
            floors, size_of[~is_wall], covered_by(floors, points), _edges_of(floors, points, edges), strict=True
        ):
            if isinstance(sheet.record, Ramp):
                nodes = without_strays(sheet, points, nodes, edges[own])
            # In a fixed order, so that typical stories are meshed once.
            local = sheet.local(points[nodes])[:, :2].round(8) + 0.0
            order = np.lexsort(local.T)
            nodes, local = nodes[order], local[order]
            sorter = np.argsort(nodes)
            pairs = np.sort(sorter[np.searchsorted(nodes, edges[own], sorter=sorter)], axis=1)
            order = np.lexsort(pairs.T)
            filling = _fill(
                sheet.region.wkb, local.tobytes(), pairs[order].tobytes(), float(size_of.min()), float(size)
            )
            fillings.append((sheet, nodes, filling))
            missed += [(sheet, edge) for edge in own[order][filling.missed].tolist()]
        if not missed:
            return _joined(points, fillings, walls)
        halved = np.unique([edge for _, edge in missed])
        if np.linalg.norm(np.diff(points[edges[halved]], axis=1), axis=2).min() < 5 * TOLERANCE:
            break
        points, edges = _cut(points, edges, halved, np.full(len(halved), 0.5))
    sheet, edge = min(missed, key=lambda item: float(np.linalg.norm(np.diff(points[edges[item[1]]], axis=0))))
    x, y, z = points[edges[edge]].mean(axis=0)
    raise sheet.record.refuse(
        f"it cannot be meshed near ({x:.4g}, {y:.4g}, {z:.4g}) m, where edges or members almost touch. "
        "Make them meet, or part them."
    )


@lru_cache(maxsize=2048)
def _fill(region: bytes, points: bytes, edges: bytes, finest: float, size: float) -> Filling:
    return fill(
        shapely.from_wkb(region),
        np.frombuffer(points).reshape(-1, 2),
        np.frombuffer(edges, int).reshape(-1, 2),
        finest,
        size if size < _UNDIVIDED else None,
    )


def _joined(
    points: Array, fillings: list[tuple[Sheet, Array, Filling]], walls: list[Sheet]
) -> tuple[Array, Array, Array]:
    parts, elements, areas, count = [points], [np.zeros((0, 4), int)], [np.zeros(0, int)], len(points)
    for sheet, nodes, filling in fillings:
        elements.append(np.append(nodes, count + np.arange(len(filling.inner)))[filling.elements])
        areas.append(np.full(len(filling.elements), sheet.number))
        parts.append(sheet.placed(filling.inner))
        count += len(filling.inner)
    for wall, nodes in zip(walls, covered_by(walls, points), strict=True):
        elements.append(rectangles(wall, points, nodes))
        areas.append(np.full(len(elements[-1]), wall.number))
    return np.concatenate(parts), np.concatenate(elements), np.concatenate(areas)


def _ties(points: Array, seats: Array) -> Array:
    if not len(seats):
        return np.zeros((0, 2), int)
    distance, ends = KDTree(points).query(seats)
    node, seat, _ = points_on_lines(points, seats[:, 0], seats[:, 1], TOLERANCE)
    ends = np.asarray(ends)
    return np.unique(
        np.concatenate([ends[np.asarray(distance)[:, 1] <= 2 * TOLERANCE], np.column_stack([ends[seat, 0], node])]),
        axis=0,
    )
