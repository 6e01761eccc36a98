"""Story tables. Stories are listed from the top down."""

import numpy as np
from scipy import sparse
from scipy.spatial import KDTree

from rangka.arrays import Array, sum_rows, unique_rows
from rangka.mesh.lumping import in_walls
from rangka.mesh.mesh import Mesh
from rangka.model.geometry import TOLERANCE
from rangka.results.response import Response
from rangka.results.results import Results
from rangka.results.rows import Columns, by_case
from rangka.results.states import States
from rangka.results.story_cuts import PARTS, story_cuts
from rangka.tables import Column
from rangka.units import Quantity as Q


def story_masses(results: Results, cases: list[str]) -> Columns:
    mesh = results.mesh
    mass, centres = mesh.level_masses
    rigidity = np.full((len(mesh.levels), 2), np.nan)
    alone = np.bincount(mesh.diaphragm_levels, minlength=len(mesh.levels))[mesh.diaphragm_levels] == 1
    rigidity[mesh.diaphragm_levels[alone]] = results.solution.rigidity_centres[alone]
    levels, shares = mesh.level_shares
    arms = np.nan_to_num(((mesh.points[:, :2] - centres[levels]) ** 2).sum(axis=2))
    inertia = shares * (arms * mesh.mass[:, 0] + mesh.mass[:, 5])
    columns = {
        Column("story"): mesh.level_names,
        Column("elevation", Q.LENGTH): mesh.levels,
        Column("mass", Q.MASS): mass,
        Column("rotary_inertia", Q.ROTARY_INERTIA): np.bincount(levels.ravel(), inertia.ravel(), len(mass)),
        Column("x_mass", Q.LENGTH): centres[:, 0],
        Column("y_mass", Q.LENGTH): centres[:, 1],
        Column("x_rigidity", Q.LENGTH): rigidity[:, 0],
        Column("y_rigidity", Q.LENGTH): rigidity[:, 1],
    }
    return {column: values[:0:-1] for column, values in columns.items()}


def story_forces(results: Results, cases: list[str]) -> Columns:
    response = results.response(lambda states: story_cuts(states).sum(axis=2)[:, ::-1][..., [2, 0, 1, 5, 3, 4]])
    values = [Column(name, Q.FORCE) for name in ("p", "vx", "vy")] + [
        Column(n, Q.MOMENT) for n in ("torsion", "mx", "my")
    ]
    return by_case(results, cases, {Column("story"): results.mesh.level_names[:0:-1]}, response, values)


def story_shear_shares(results: Results, cases: list[str]) -> Columns:
    """Under a spectrum each part is its own peak, so the shares need not add up to 1."""
    names, directions = results.mesh.level_names[:0:-1], np.flatnonzero(results.mesh.active[:2])

    def measure(states: States) -> Array:
        shears = story_cuts(states)[:, ::-1][..., directions].swapaxes(2, 3)
        with_total = np.concatenate([shears.sum(axis=3, keepdims=True), shears], axis=3)
        return with_total.reshape(len(shears), len(names) * len(directions), 1 + len(PARTS))

    items: Columns = {
        Column("story"): np.repeat(names, len(directions)),
        Column("direction"): np.tile(np.array(["X", "Y"])[directions], len(names)),
    }
    total, *parts = values = [Column(name, Q.FORCE) for name in ("shear", *PARTS)]
    columns = by_case(results, cases, items, results.response(measure), values)
    shear, largest = np.asarray(columns[total]), max(np.abs(columns[part]).max(initial=0.0) for part in values)
    divisor = np.where(abs(shear) > 1e-6 * largest + 1e-9, shear, np.nan)
    return columns | {Column(f"{part.name}_share", Q.RATIO): np.asarray(columns[part]) / divisor for part in parts}


def diaphragm_masses(results: Results, cases: list[str]) -> Columns:
    """As in the story table, a diaphragm has its share of the mass between the levels."""
    mesh, floors = results.mesh, results.mesh.node_floor[results.mesh.level_takers]
    side, held = np.nonzero(floors >= 0)
    floor, count = floors[side, held], len(mesh.diaphragm_names)
    mass = mesh.mass[held] * mesh.level_shares[1][side, held, None]
    inertia = ((mesh.points[held, :2] - mesh.diaphragm_centres[floor]) ** 2).sum(axis=1) * mass[:, 0] + mass[:, 5]
    columns = {
        Column("story"): mesh.level_names[mesh.diaphragm_levels],
        Column("diaphragm"): mesh.diaphragm_names,
        Column("mass", Q.MASS): sum_rows(floor, mass[:, 0], count),
        Column("rotary_inertia", Q.ROTARY_INERTIA): sum_rows(floor, inertia, count),
        **{Column(f"{axis}_mass", Q.LENGTH): mesh.diaphragm_centres[:, k] for k, axis in enumerate("xy")},
        **{
            Column(f"{axis}_rigidity", Q.LENGTH): results.solution.rigidity_centres[:, k] for k, axis in enumerate("xy")
        },
    }
    return {column: values[::-1] for column, values in columns.items()}


def diaphragm_displacements(results: Results, cases: list[str]) -> Columns:
    mesh = results.mesh
    items: Columns = {
        Column("story"): mesh.level_names[mesh.diaphragm_levels[::-1]],
        Column("diaphragm"): mesh.diaphragm_names[::-1],
        Column("x", Q.LENGTH): mesh.diaphragm_centres[::-1, 0],
        Column("y", Q.LENGTH): mesh.diaphragm_centres[::-1, 1],
    }
    values = [Column("ux", Q.DISPLACEMENT), Column("uy", Q.DISPLACEMENT), Column("rz", Q.ROTATION)]
    return by_case(
        results, cases, items, results.response(lambda states: states.diaphragm_displacements()[:, ::-1]), values
    )


def story_displacements(results: Results, cases: list[str]) -> Columns:
    mesh = results.mesh
    nodes = np.flatnonzero(mesh.on_level & framing_nodes(mesh) & (mesh.node_level > 0))
    response = results.response(lambda states: states.displacements[:, nodes, :2])
    labels, _, largest, where = _largest(results, cases, response, nodes)
    return {**labels, Column("displacement", Q.DISPLACEMENT): largest, Column("joint"): where}


def story_drifts(results: Results, cases: list[str]) -> Columns:
    mesh = results.mesh
    top, bottom = drift_lines(mesh).T
    response = results.response(lambda states: states.displacements[:, top, :2] - states.displacements[:, bottom, :2])
    labels, level, largest, where = _largest(results, cases, response, top)
    ratio = largest / (mesh.levels[level] - mesh.levels[level - 1])
    return {**labels, Column("drift", Q.DISPLACEMENT): largest, Column("drift_ratio"): ratio, Column("joint"): where}


def framing_nodes(mesh: Mesh) -> Array:
    """The nodes of members, links, walls and ramps, leaving out the inside of a floor's mesh."""
    framing = in_walls(mesh.shells, len(mesh.points))
    framing[mesh.topology.element_nodes] = framing[mesh.links.nodes[mesh.drawn_links]] = True
    return framing


def drift_lines(mesh: Mesh, levels: Array | None = None) -> Array:
    """(line, 2): a node on a floor and the one on the floor below that is under it, or on the same member.

    With `levels`, only those are floors.
    """
    levels = np.arange(len(mesh.levels)) if levels is None else levels
    on_floor, floor = mesh.on_level & np.isin(mesh.node_level, levels), np.searchsorted(levels, mesh.node_level)
    topology, nodes = mesh.topology, np.flatnonzero(on_floor & framing_nodes(mesh))
    places = np.column_stack([mesh.points[nodes, :2], floor[nodes]])
    distance, under = KDTree(places).query(places - [0, 0, 1], distance_upper_bound=2 * TOLERANCE)
    stacked = np.isfinite(distance)
    lines = np.column_stack([nodes[stacked], nodes[np.asarray(under)[stacked]]])

    member, node = np.repeat(topology.element_member, 2), topology.element_nodes.ravel()
    member, node = member[on_floor[node]], node[on_floor[node]]
    steps = np.flatnonzero((np.diff(member) == 0) & (abs(np.diff(floor[node])) == 1))
    along = np.column_stack([node[steps], node[steps + 1]])
    along = np.take_along_axis(along, np.argsort(-mesh.node_level[along], axis=1), axis=1)
    # A brace's ends are far apart in plan, so it speaks for a story only when nothing else does.
    column = topology.member_kinds[member[steps]] == "column"
    lines = np.concatenate([lines, along[column]])
    only_braced = ~np.isin(mesh.node_level[along[:, 0]], mesh.node_level[lines[:, 0]])
    return unique_rows(np.concatenate([lines, along[only_braced]]))[0]


def drift_rows(mesh: Mesh) -> tuple[sparse.csr_array, Array]:
    """(line × 2, node × 6): the drift ratios in X and Y from the displacements; and the level on top of each line."""
    lines = drift_lines(mesh)
    levels, count = mesh.node_level[lines[:, 0]], 2 * len(lines)
    values = np.repeat(1 / np.diff(mesh.levels)[levels - 1], 4) * np.tile([1.0, -1.0], count)
    columns = (6 * lines[:, None] + np.arange(2)[:, None]).ravel()
    return sparse.csr_array((values, columns, np.arange(0, 2 * count + 1, 2)), (count, mesh.mass.size)), levels


def largest_drift_ratios(mesh: Mesh, displacements: Array) -> Array:
    """(state, level, 2): in the story under each level; NaN where there is none."""
    rows, levels = drift_rows(mesh)
    largest = np.full((len(mesh.levels), 2, len(displacements)), np.nan)
    np.fmax.at(
        largest, levels, abs(rows @ displacements.reshape(len(displacements), -1).T).reshape(-1, 2, len(displacements))
    )
    return largest.transpose(2, 0, 1)


def _largest(
    results: Results, cases: list[str], response: Response, nodes: Array
) -> tuple[Columns, Array, Array, Array]:
    """The largest size of an (item, XY) response on each level, by case and direction: labels, level, size, joint."""
    mesh, rows = results.mesh, []
    groups = [
        (level, np.flatnonzero(mesh.node_level[nodes] == level)) for level in np.unique(mesh.node_level[nodes])[::-1]
    ]
    for number, case in enumerate(cases):
        size = np.abs(response.bounds(case)).max(axis=0)
        for direction in np.flatnonzero(mesh.active[:2]):
            for level, items in groups:
                item = items[size[items, direction].argmax()]
                rows.append((level, number, direction, nodes[item], size[item, direction]))
    table = np.array(rows, float).reshape(-1, 5)
    level, case_number, direction, node = table[:, :4].T.astype(int)
    labels: Columns = {
        Column("story"): mesh.level_names[level],
        Column("case"): np.array(cases, str)[case_number],
        Column("direction"): np.array(["X", "Y"])[direction],
    }
    return labels, level, table[:, 4], mesh.topology.node_names[node]
