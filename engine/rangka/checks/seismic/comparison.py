"""The static forces, the spectrum and each record, side by side."""

from collections.abc import Iterator

import numpy as np

from rangka.checks.seismic.building import Building
from rangka.model.histories import HistoryCase


def procedures(building: Building, axis: int) -> dict[str, tuple[str, str]]:
    """By label: the case for forces, and the one for drifts."""
    found = {"Static": (building.case(axis, " static"),) * 2}
    if building.quake.procedure == "spectrum":
        found["Spectrum"] = building.case(axis), building.case(axis, " drift")
    for case in building.model.all(HistoryCase).values():
        if case.scaling == "forces" and case.scales[axis] and case.name not in building.results.failures:
            found[case.name] = case.name, building.names.get(f"{case.generated} drift", case.name)
    return found


def comparison_rows(building: Building) -> Iterator[tuple[object, ...]]:
    for axis, direction in building.directions.items():
        for label, (forces, drifts) in procedures(building, axis).items():
            ratios = building.drifts(axis, drifts).design / building.heights
            stability = building.drifts(axis, drifts).stability
            worst = building.stories[np.nan_to_num(ratios).argmax()]
            yield (
                direction,
                label,
                building.shears(axis, forces)[0, -1],
                np.fmax.reduce(ratios),
                worst,
                np.fmax.reduce(stability),
            )
