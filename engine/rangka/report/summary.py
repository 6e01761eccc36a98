"""A run in one screen of text."""

from collections.abc import Iterator

import numpy as np

from rangka.checks.checked import CheckedResults
from rangka.codes.sni1726.limits import IRREGULARITIES
from rangka.errors import count_of
from rangka.language import current_reader, tr, tr_reference
from rangka.model.cases import Combination, Information, SpectrumCase
from rangka.model.loads import Pattern
from rangka.report.chapters.overview import verdict_counts
from rangka.results.results import Results
from rangka.tables import Table
from rangka.units import BASE, Quantity, UnitSystem, format_number

_MOST_MODES = 6
_ROUND_OFF = 1e-6  # a drift ratio: a few micrometres in a story


def summary(results: CheckedResults, units: UnitSystem = BASE) -> str:
    modes, cases = results.table("modes"), own_cases(results)
    first = f" (the first {_MOST_MODES} of {len(modes)})" if len(modes) > _MOST_MODES else ""
    model = results.model
    made = [one for kind in (Pattern, SpectrumCase) for one in model.all(kind).values()]
    helpers = {one.name for one in made if one.generated.endswith((" torsion", " drift"))}
    cases = [case for case in cases if case not in helpers]
    tables = {
        f"Modes{first}": modes.take(np.arange(len(modes))[:_MOST_MODES]),
        "Base reactions": results.table("base-reactions", cases),
        "Largest elastic drift of each case": _largest_drifts(results, cases),
        "Buckling factors": results.table("buckling-factors"),
        "Scaling to the static shear": results.table("seismic-scaling"),
        "Nonlinear runs": _without(results.table("nonlinear-endings"), "reason"),
        "Performance points": results.table("performance-points"),
        "Displacement-based design": results.table("displacement-design"),
    }
    labelled = current_reader().language != "en"  # the columns' names are English
    parts = [
        _heading(results, units),
        *(f"{tr(title)}\n{table.text(units, labelled=labelled)}" for title, table in tables.items() if table),
    ]
    return "\n\n".join(filter(None, [*parts, tr(balance(results)), "\n".join(_verdicts(results, units))]))


def _without(table: Table, name: str) -> Table:
    return Table(
        table.name, table.title, {column: table[column.name] for column in table.columns if column.name != name}
    )


def own_cases(results: Results) -> list[str]:
    """The cases with results, without the generated combinations."""
    combinations = results.model.all(Combination)
    return [case for case in results.cases if not (case in combinations and combinations[case].generated)]


def balance(results: Results) -> str:
    imbalances = np.append(results.solution.static.imbalance, results.solution.modal.imbalance)
    if not len(imbalances):
        return ""
    return f"Loads and reactions balance to within {max(imbalances.max(), 1e-15):.0e} of the load."


def _verdicts(results: CheckedResults, units: UnitSystem) -> Iterator[str]:
    if building := results.building:
        category = building.basis.category
        yield tr(building.basis.edition.title + f", seismic design category {category}" * bool(category))
        if not building.basis.edition.zoned:
            present = (f"{kind} {IRREGULARITIES[kind]}" for kind in building.irregularities.present)
            yield tr(f"Irregularities found: {', '.join(present) or 'none'}")
    if results.checks:
        yield tr(f"Checks: {verdict_counts(results.checks)}")
    for verdict in ("fail", "not checked"):
        for check in results.checks:
            if check.verdict == verdict:
                title = f"{tr(check.title)} ({tr_reference(check.clause)})"
                yield f"  {tr(verdict).upper()}  {title}. {tr(check.summary.text(units))}"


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
    return f"{model.only(Information).project or tr('Untitled')}\n" + tr(
        f"{', '.join(count_of(count, noun) for noun, count in counts.items() if count)}\n"
        f"Mass {mass(masses['total_mass'].max())}, of which {mass(masses['free_mass'].max())} is free to move"
        f"{second_order}"
    )


def _largest_drifts(results: Results, cases: list[str]) -> Table:
    drifts = results.table("story-drifts", cases)
    sizes = abs(drifts["drift_ratio"])
    of_cases = [np.flatnonzero((drifts["case"] == case) & (sizes > _ROUND_OFF)) for case in cases]
    return drifts.take(np.array([rows[sizes[rows].argmax()] for rows in of_cases if len(rows)], int))
