"""The plots of the earthquake checks, each with its limits."""

from collections.abc import Iterable

import numpy as np

from rangka.arrays import Array
from rangka.checks.seismic.building import Building
from rangka.checks.seismic.comparison import procedures
from rangka.codes.sni1726 import limits
from rangka.tables import Chart, Series
from rangka.units import Quantity as Q

CHECK_PLOTS = {
    "design-drift": "Design drift",
    "stability": "Stability coefficient",
    "design-shear": "Static and scaled shear",
    "stiffness": "Story stiffness",
    "torsion": "Torsional irregularity",
    **{
        f"compare-{what}-{way.lower()}": f"Procedures compared: {what} in {way}"
        for what in ("shear", "drift")
        for way in "XY"
    },
}


def up_the_building(
    building: Building,
    title: str,
    label: str,
    quantity: Q,
    lines: dict[str, Array],
    bounds: Iterable[tuple[str, float]] = (),
) -> Chart:
    """`lines` have a value for each story; `bounds` are upright limit lines. Forces are drawn as steps."""
    mesh, levels = building.mesh, building.levels
    tops, ends = mesh.levels[levels], mesh.levels[[building.base, levels[-1]]]
    steps = np.column_stack([mesh.levels[building.bottoms], tops]).ravel()
    series = [
        Series(name, np.repeat(values, 2), steps, markers=False) if quantity is Q.FORCE else Series(name, values, tops)
        for name, values in lines.items()
    ]
    series += [Series(name, np.full(2, value), ends, markers=False, limit=True) for name, value in bounds]
    named = tuple(zip(mesh.level_names.tolist(), mesh.levels.tolist(), strict=True))[building.base : levels[-1] + 1]
    return Chart(title, label, quantity, "Story", Q.LENGTH, tuple(series), named)


def _limits(label: str, by_direction: dict[str, float]) -> list[tuple[str, float]]:
    if len(set(by_direction.values())) == 1:
        return [(label, next(iter(by_direction.values())))]
    return [(f"{label} in {direction}", value) for direction, value in by_direction.items()]


def _comparison(building: Building, plot: str) -> Chart:
    axis = "xy".index(plot[-1])
    cases = procedures(building, axis) if axis in building.directions else {}
    if "shear" in plot:
        lines = {label: building.shears(axis, forces)[:, -1] for label, (forces, _) in cases.items()}
        return up_the_building(building, CHECK_PLOTS[plot], "Shear", Q.FORCE, lines)
    lines = {label: building.drifts(axis, drifts).design / building.heights for label, (_, drifts) in cases.items()}
    bounds = [("Allowable", building.drifts(axis).limit)] if cases else []
    return up_the_building(building, CHECK_PLOTS[plot], "Drift ratio Δ/hsx", Q.NONE, lines, bounds)


def check_chart(building: Building, plot: str, axes: Iterable[int] | None = None, case: str = "") -> Chart:
    """`case` is one for drift, other than the earthquake's own."""
    if plot.startswith("compare"):
        return _comparison(building, plot)
    chosen = {axis: building.directions[axis] for axis in (building.directions if axes is None else axes)}
    title = CHECK_PLOTS[plot] + (f" in {next(iter(chosen.values()))}" if len(chosen) == 1 else "")
    basis = building.basis
    if plot == "design-drift":
        lines = {name: building.drifts(axis, case).design / building.heights for axis, name in chosen.items()}
        bounds = _limits("Allowable", {name: building.drifts(axis, case).limit for axis, name in chosen.items()})
        return up_the_building(building, title, "Drift ratio Δ/hsx", Q.NONE, lines, bounds)
    if plot == "stability":
        lines = {name: building.drifts(axis, case).stability for axis, name in chosen.items()}
        most = _limits(
            "θmax", {name: limits.largest_stability(basis.systems[axis].cd) for axis, name in chosen.items()}
        )
        negligible = (
            [("P-delta counts", limits.NEGLIGIBLE_STABILITY)] if most[0][1] > limits.NEGLIGIBLE_STABILITY else []
        )
        return up_the_building(building, title, "θ", Q.NONE, lines, [] if basis.edition.zoned else most + negligible)
    if plot == "stiffness":
        lines = {name: building.stiffness(axis) for axis, name in chosen.items()}
        return up_the_building(building, title, "Stiffness", Q.LINE_LOAD, lines)
    if plot == "torsion":
        lines = {name: building.seismic.torsion_ratios[axis, building.levels] for axis, name in chosen.items()}
        return up_the_building(building, title, "Edge drift / mean drift", Q.NONE, lines, limits.TORSION_LIMITS.items())
    lines = {}
    for axis, name in chosen.items():
        lines[f"{name}, static"] = building.static_shears(axis)
        if building.quake.procedure == "spectrum":
            lines[f"{name}, scaled"] = scaled = building.shears(axis, case := building.case(axis))[:, -1]
            lines[f"{name}, unscaled"] = scaled / building.scale_factor(case)
    return up_the_building(building, title, "Shear", Q.FORCE, lines)
