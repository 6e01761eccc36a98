"""Warnings about an earthquake analysis whose figures are unlike any real building's."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from rangka.checks.seismic.building import Building
from rangka.checks.seismic.uprights import SKEW
from rangka.codes.sni1726.forces import approximate_period
from rangka.errors import list_names
from rangka.model.cases import MassSource, SpectrumCase
from rangka.model.geometry import TOLERANCE
from rangka.model.loads import Pattern

if TYPE_CHECKING:
    from rangka.checks.checked import CheckedResults

_PERIODS = (0.5, 2.5)  # over Ta
_LARGEST_SCALE = 3.0
_FLOOR_WEIGHTS = (2.0, 25.0)  # kPa: under a steel deck alone, and over a tall concrete tower


def seismic_doubts(results: "CheckedResults") -> Iterator[str]:
    if building := results.building:
        for doubt in (_periods, _scales, _self_weight, _floor_weight, _twisting, _axes, _site):
            yield from doubt(building)


def _periods(building: Building) -> Iterator[str]:
    for axis, direction in building.directions.items():
        period = building.seismic.periods[axis]
        usual = approximate_period(building.basis.systems[axis].period_type, building.height)
        if not _PERIODS[0] <= period / usual <= _PERIODS[1]:
            yield (
                f"The period in {direction}, {period:.3g} s, is {period / usual:.2g} times the code's "
                "approximate period of "
                f"{usual:.3g} s for this system and height. Check the masses, sections, stiffness modifiers and units."
            )


def _scales(building: Building) -> Iterator[str]:
    cases = building.model.all(SpectrumCase).values()
    for case in cases:
        if case.scaling == "forces" and (factor := building.scale_factor(case.name)) > _LARGEST_SCALE:
            yield (
                f"Case {case.name} is scaled by {factor:.3g} to reach the static shear. A factor above 3 means a "
                "very flexible "
                "building or a mistake: check the period, the modes' mass and the case's scale."
            )
    if unscaled := [case.name for case in cases if case.scaling == "none"]:
        yield (
            f"Spectrum case {list_names(unscaled)} is not scaled to the static shear. Set its scaling before "
            "designing with it."
        )


def _self_weight(building: Building) -> Iterator[str]:
    patterns, source = building.model.all(Pattern), building.model.only(MassSource)
    if not source.own_mass and not any(factor and patterns[name].self_weight for name, factor in source.patterns):
        yield (
            "The structure's own mass is not in the mass source, so the earthquake forces may be too low. "
            "Count it there."
        )
    if not any(pattern.self_weight for pattern in patterns.values() if pattern.kind in ("dead", "super-dead")):
        yield "No dead pattern has self-weight, so the combinations leave it out. Give one a self-weight factor of 1."


def _floor_weight(building: Building) -> Iterator[str]:
    import shapely

    low = building.mesh.levels[building.base] + TOLERANCE
    floors = [floor for floor in building.model.floors.values() if floor.elevation > low]
    # Where most stories have no floors drawn, their extent stands in for the area.
    drawn = 2 * len({floor.elevation for floor in floors}) > len(building.levels)
    area = (
        sum(shapely.Polygon(f.corners).area for f in floors)
        if drawn
        else building.seismic.sizes[building.levels].prod(axis=1).sum()
    )
    if area and not _FLOOR_WEIGHTS[0] <= (weight := building.seismic.weights.sum() / area) <= _FLOOR_WEIGHTS[1]:
        yield (
            f"The seismic weight is {weight:.3g} kN per m² of floor; most buildings have 5 to 15. Check the "
            "mass source, "
            "the loads and their units."
        )


def _twisting(building: Building) -> Iterator[str]:
    sway_x, sway_y, twist = building.results.mass_ratios[0]
    if twist > sway_x + sway_y:
        yield (
            f"The first mode is mainly torsion ({twist:.0%} of the rotary inertia). Move walls or bracing towards the "
            "perimeter, so that the building sways before it twists."
        )


def _axes(building: Building) -> Iterator[str]:
    if abs(angle := building.irregularities.uprights.main_angle) > SKEW:
        yield (
            f"The building's main axes lie {angle:.3g}° from X and Y, along which the earthquake acts. Turn the "
            "model onto them."
        )


def _site(building: Building) -> Iterator[str]:
    quake = building.quake
    if (
        quake.applies("ss")
        and quake.ss
        and quake.s1
        and (quake.ss > 3.2 or quake.s1 > min(1.6, quake.ss) or np.hypot(quake.ss, quake.s1) < 0.005)
    ):
        yield (
            f"Ss = {quake.ss:g} and S1 = {quake.s1:g} are unlike any on the maps. Give both in g, and check that they "
            "are not swapped."
        )
