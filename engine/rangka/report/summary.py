"""A run in one screen of text."""

import numpy as np

from rangka.errors import count_of
from rangka.model.cases import Information
from rangka.results.results import Results
from rangka.tables import Table
from rangka.units import BASE, Quantity, UnitSystem, format_number

_MOST_MODES = 12
_ROUND_OFF = 1e-9  # a drift ratio: a few nanometres in a story


def summary(results: Results, units: UnitSystem = BASE) -> str:
    modes = results.table("modes")
    first = f" (the first {_MOST_MODES} of {len(modes)})" if len(modes) > _MOST_MODES else ""
    tables = {
        f"Modes{first}": modes.take(np.arange(len(modes))[:_MOST_MODES]),
        "Base reactions": results.table("base-reactions"),
        "Largest elastic drift of each case": _largest_drifts(results),
        "Buckling factors": results.table("buckling-factors"),
    }
    parts = [_heading(results, units), *(f"{title}\n{table.text(units)}" for title, table in tables.items() if table)]
    imbalances = np.append(results.solution.static.imbalance, results.solution.modal.imbalance)
    if len(imbalances):
        parts.append(f"Loads and reactions balance to within {max(imbalances.max(), 1e-15):.0e} of the load.")
    return "\n\n".join(parts)


def _heading(results: Results, units: UnitSystem) -> str:
    def mass(tonnes: float) -> str:
        return f"{format_number(tonnes / units.size(Quantity.MASS), 5)} {units.unit(Quantity.MASS)}"

    model, masses = results.model, results.table("mass-summary")
    counts = {
        "story": len(model.stories),
        "member": len(model.frames),
        "wall": len(model.walls),
        "floor": len(model.floors),
    }
    second_order = f"\nEvery case includes P-delta under '{model.options.p_delta}'" if model.options.p_delta else ""
    return (
        f"{model.only(Information).project or 'Untitled'}\n"
        f"{', '.join(count_of(count, noun) for noun, count in counts.items() if count)}\n"
        f"Mass {mass(masses['total_mass'].max())}, of which {mass(masses['free_mass'].max())} is free to move"
        f"{second_order}"
    )


def _largest_drifts(results: Results) -> Table:
    drifts = results.table("story-drifts")
    sizes = abs(drifts["drift_ratio"])
    of_cases = [np.flatnonzero((drifts["case"] == case) & (sizes > _ROUND_OFF)) for case in results.cases]
    return drifts.take(np.array([rows[sizes[rows].argmax()] for rows in of_cases if len(rows)], int))
