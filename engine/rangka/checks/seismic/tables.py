"""The tables of the earthquake checks. Stories are listed from the top down."""

import math
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from rangka.arrays import Array
from rangka.checks.seismic.building import Building, Drifts
from rangka.checks.seismic.comparison import comparison_rows
from rangka.checks.seismic.irregularities import stiffness_ratios
from rangka.codes.sni1726 import limits
from rangka.model.cases import SpectrumCase
from rangka.model.histories import HistoryCase
from rangka.results.rows import from_rows
from rangka.tables import Column, Table
from rangka.units import Quantity as Q

Rows = Iterator[tuple[Any, ...]]
_PLACE = [Column("story"), Column("direction")]


def _by_story(building: Building, values: Callable[[int], list[Any]], levels: Array | None = None) -> Rows:
    """`values` gives the columns of one direction, each a single value or one for each story, or for `levels`."""
    names = building.stories if levels is None else building.mesh.level_names[levels].tolist()
    for axis, direction in building.directions.items():
        columns = [np.broadcast_to(column, len(names)).tolist() for column in values(axis)]
        yield from list(zip(names, [direction] * len(names), *columns, strict=True))[::-1]


def _forces(building: Building) -> Rows:
    seismic, levels = building.seismic, np.flatnonzero(building.seismic.weights)

    def values(axis: int) -> list[Any]:
        forces = seismic.forces[axis, levels]
        heights = building.mesh.levels[levels] - building.mesh.levels[building.base]
        shears = forces[::-1].cumsum()[::-1]
        overturning = (shears * np.diff(heights, prepend=0.0))[::-1].cumsum()[::-1]
        return [heights, seismic.weights[levels], forces / shears[0], forces, shears, overturning]

    return _by_story(building, values, levels)


def _torsion(building: Building) -> Rows:
    seismic, levels = building.seismic, np.flatnonzero(building.seismic.weights)

    def values(axis: int) -> list[Any]:
        width, forces = seismic.sizes[levels, 1 - axis], seismic.forces[axis, levels]
        arm = width * seismic.eccentricities[axis, levels]
        return [
            width,
            seismic.torsion_ratios[axis, levels],
            seismic.amplification[axis, levels],
            arm,
            forces,
            arm * forces,
        ]

    return _by_story(building, values, levels) if building.model.options.plane == "3d" else iter(())


def _scaling(building: Building, scaling: str) -> Rows:
    solution = building.results.solution
    for number, name in enumerate(solution.spectrum.case_names.tolist()):
        if solution.scaling and (case := building.model.get(SpectrumCase, name)).scaling == scaling:
            dynamic, factor = solution.scaling.shears[number], solution.scaling.factors[number]
            static, share = building.seismic.shears[case.axis], building.basis.edition.spectrum_share
            yield name, "XY"[case.axis], static, share, dynamic, factor, factor * dynamic


def _under_drift_cases(building: Building, values: Callable[[int, Drifts], list[Any]]) -> Rows:
    for case in building.drift_cases:
        found = {axis: building.drifts(axis, case) for axis in building.directions}
        columns = {axis: [drifts.case, building.heights, *values(axis, drifts)] for axis, drifts in found.items()}
        yield from _by_story(building, columns.__getitem__)


def _drifts(building: Building) -> Rows:
    def values(axis: int, drifts: Drifts) -> list[Any]:
        design = drifts.design
        allowed = drifts.limit * building.heights
        where = "edges" if drifts.at_edges else "centre of mass"
        return [
            drifts.centre,
            drifts.edge,
            where,
            drifts.amplifier,
            design,
            allowed,
            design / building.heights,
            design / allowed,
        ]

    return _under_drift_cases(building, values)


def _stability(building: Building) -> Rows:
    def values(axis: int, drifts: Drifts) -> list[Any]:
        limit = math.nan if building.basis.edition.zoned else limits.largest_stability(building.basis.systems[axis].cd)
        return [drifts.gravity, drifts.factor * drifts.elastic, drifts.shear, drifts.stability, limit]

    return _under_drift_cases(building, values)


def _history_scaling(building: Building) -> Rows:
    history, share = building.results.solution.history, building.basis.edition.spectrum_share
    for number, name in enumerate(history.case_names.tolist() if history else ()):
        if history and building.model.get(HistoryCase, name).scaling == "forces":
            for axis in np.flatnonzero(np.isfinite(history.shears[number])):
                dynamic, factor = history.shears[number, axis], history.scales[number, axis]
                yield name, "XY"[axis], building.seismic.shears[axis], share, dynamic, factor, factor * dynamic


def _stiffness(building: Building) -> Rows:
    def values(axis: int) -> list[Any]:
        stiffness = building.stiffness(axis)
        ratios: Array = np.array([stiffness_ratios(stiffness, number) for number in range(len(stiffness))])
        return [building.static_shears(axis), building.static_drifts(axis), stiffness, *ratios.T]

    return _by_story(building, values)


def _frame_shares(building: Building) -> Rows:
    def values(axis: int) -> list[Any]:
        shears = building.shears(axis, case := building.case(axis))
        return [case, shears[:, 3], shears[:, 0], building.shares(axis)[:, 0]]

    return _by_story(building, values)


def _irregularities(building: Building) -> Rows:
    for kind, findings in building.irregularities.findings.items():
        for row in (f for direction in ("", "X", "Y") for f in reversed(findings) if f.direction == direction):
            title = f"{kind} {limits.IRREGULARITIES[kind]}"
            yield title, row.story, row.direction, row.value, row.limit, row.present, row.measure


_SCALING = [
    Column("case"),
    Column("direction"),
    Column("static_shear", Q.FORCE, "Static V"),
    Column("required_share", Q.RATIO, "Share needed"),
    Column("dynamic_shear", Q.FORCE, "Dynamic Vt"),
    Column("factor", Q.RATIO),
    Column("scaled_shear", Q.FORCE),
]
SEISMIC_TABLES: dict[str, tuple[str, list[Column], Callable[[Building], Rows]]] = {
    "seismic-forces": (
        "Equivalent lateral forces",
        [
            *_PLACE,
            Column("height", Q.LENGTH, "hx"),
            Column("weight", Q.FORCE, "wx"),
            Column("share", Q.RATIO, "Cvx"),
            Column("force", Q.FORCE, "Fx"),
            Column("shear", Q.FORCE, "Vx"),
            Column("overturning", Q.MOMENT),
        ],
        _forces,
    ),
    "accidental-torsion": (
        "Accidental torsion of the static forces",
        [
            *_PLACE,
            Column("width", Q.LENGTH),
            Column("drift_ratio", Q.RATIO, "Edge/mean drift"),
            Column("amplification", Q.RATIO, "Ax"),
            Column("eccentricity", Q.LENGTH),
            Column("force", Q.FORCE, "Fx"),
            Column("torque", Q.MOMENT, "Mta"),
        ],
        _torsion,
    ),
    "seismic-scaling": ("Scaling of spectrum forces", _SCALING, lambda building: _scaling(building, "forces")),
    "drift-scaling": ("Scaling of spectrum drifts", _SCALING, lambda building: _scaling(building, "drifts")),
    "history-scaling": ("Scaling of history forces", _SCALING, _history_scaling),
    "procedure-comparison": (
        "Static, spectrum and records compared",
        [
            Column("direction"),
            Column("procedure"),
            Column("base_shear", Q.FORCE),
            Column("drift_ratio", Q.RATIO, "Largest Δ/hsx"),
            Column("story", symbol="In story"),
            Column("theta", Q.RATIO, "Largest θ"),
        ],
        comparison_rows,
    ),
    "design-drifts": (
        "Design story drifts",
        [
            *_PLACE,
            Column("case"),
            Column("height", Q.LENGTH, "hsx"),
            Column("centre_drift", Q.DISPLACEMENT, "Elastic, centre"),
            Column("edge_drift", Q.DISPLACEMENT, "Elastic, edge"),
            Column("read_at"),
            Column("amplifier", Q.RATIO, "P-delta factor"),
            Column("design_drift", Q.DISPLACEMENT, "Δ"),
            Column("allowable", Q.DISPLACEMENT, "Δa"),
            Column("drift_ratio", Q.RATIO, "Δ/hsx"),
            Column("ratio", Q.RATIO, "Δ/Δa"),
        ],
        _drifts,
    ),
    "stability": (
        "Stability coefficients",
        [
            *_PLACE,
            Column("case"),
            Column("height", Q.LENGTH, "hsx"),
            Column("gravity", Q.FORCE, "Px"),
            Column("drift", Q.DISPLACEMENT, "Δ"),
            Column("shear", Q.FORCE, "Vx"),
            Column("theta", Q.RATIO, "θ"),
            Column("limit", Q.RATIO, "θmax"),
        ],
        _stability,
    ),
    "story-stiffness": (
        "Story stiffness under the static forces",
        [
            *_PLACE,
            Column("shear", Q.FORCE),
            Column("drift", Q.DISPLACEMENT),
            Column("stiffness", Q.LINE_LOAD),
            Column("to_story_above", Q.RATIO, "Over story above"),
            Column("to_three_above", Q.RATIO, "Over three above"),
        ],
        _stiffness,
    ),
    "frame-shares": (
        "The frames' share of the design shear",
        [
            *_PLACE,
            Column("case"),
            Column("shear", Q.FORCE),
            Column("frames", Q.FORCE, "In frames"),
            Column("share", Q.RATIO),
        ],
        _frame_shares,
    ),
    "irregularities": (
        "Irregularities",
        [
            Column("type"),
            *_PLACE,
            Column("value", Q.RATIO),
            Column("limit", Q.RATIO),
            Column("present"),
            Column("measure"),
        ],
        _irregularities,
    ),
}


def seismic_table(building: Building, name: str) -> Table:
    title, columns, rows = SEISMIC_TABLES[name]
    return Table(name, title, from_rows(columns, rows(building)))
