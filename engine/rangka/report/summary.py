"""A run in one screen of text."""

import numpy as np

from rangka.errors import count_of
from rangka.model.cases import Information
from rangka.results.results import Results
from rangka.units import BASE, Quantity, UnitSystem, format_number


def summary(results: Results, units: UnitSystem = BASE) -> str:
    model, mesh = results.model, results.mesh
    counts = {
        "story": len(model.stories),
        "member": len(model.frames),
        "floor": len(model.floors),
        "node": len(mesh.points),
    }
    total, free = (
        format_number(m / units.size(Quantity.MASS), 5)
        for m in (mesh.mass[:, 0].sum(), results.solution.modal.free_mass[:2].max())
    )
    mass_unit = units.unit(Quantity.MASS)
    parts = [
        f"{model.only(Information).project or 'Untitled'}\n"
        f"{', '.join(count_of(count, noun) for noun, count in counts.items())}\n"
        f"Mass {total} {mass_unit}, of which {free} {mass_unit} is free to move"
    ]
    drifts = results.table("story-drifts")
    rows = [np.flatnonzero(drifts["case"] == case) for case in results.cases]
    worst = drifts.take(np.array([row[drifts["drift_ratio"][row].argmax()] for row in rows if len(row)], int))
    modes = results.table("modes")
    shown = min(len(modes), 12)
    for title, table in (
        (
            "Modes" + (f" (the first {shown} of {len(modes)})" if shown < len(modes) else ""),
            modes.take(np.arange(shown)),
        ),
        ("Base reactions", results.table("base-reactions")),
        ("Largest elastic drift of each case", worst),
    ):
        if len(table):
            parts.append(f"{title}\n{table.text(units)}")
    imbalance = np.append(results.solution.static.imbalance, results.solution.modal.imbalance).max(initial=0.0)
    return "\n\n".join([*parts, f"Loads and reactions balance to {imbalance:.0e} of the load."])
