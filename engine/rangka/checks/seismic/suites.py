"""The checks of each suite of records, and a note on other histories."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from rangka.arrays import Array
from rangka.checks.check import Check
from rangka.checks.seismic.building import Building
from rangka.checks.seismic.charts import check_chart
from rangka.checks.seismic.drift import drift_check, stability_check
from rangka.checks.seismic.tables import seismic_table
from rangka.codes.sni1726 import histories
from rangka.codes.sni1726.limits import exceeds
from rangka.errors import count_of, list_names
from rangka.language import lower_first
from rangka.model.edits.code_cases import suite_cases
from rangka.model.histories import HistoryCase, Suite
from rangka.results.results import Results
from rangka.results.rows import from_rows
from rangka.results.suites import SuiteFit
from rangka.results.time_plots import time_chart
from rangka.tables import Chart, Column, Figure, Phrase, Series, Table, Working
from rangka.units import Quantity as Q


def checks(building: Building) -> Iterator[Check]:
    model, results, compared = building.model, building.results, False
    for number, suite in enumerate(model.all(Suite).values(), 1):
        key, (combined, *_) = "suite" if number == 1 else f"suite{number}", suite_cases(model, suite, " drift")
        if combined in results.failures:
            reason = next(why for case, why in results.failures.items() if case in model.cases_in(combined))
            yield building.check(key, "history", suite.name, "history", "not checked", Phrase(reason))
            continue
        fit, compared = SuiteFit(model, building.quake, suite, results.solution.modal, building.seismic), True
        found = [_records(building, fit), _fit(building, fit), _analysis(building, suite), _scaling(building, suite)]
        makers = (drift_check,) if building.basis.edition.zoned else (drift_check, stability_check)
        found += [
            make(building, axis, building.drifts(axis, combined)) for make in makers for axis in building.directions
        ]
        for check in found:
            yield replace(
                check,
                key=f"{key}-{check.key}",
                chapter="history",
                title=f"{suite.name}: {lower_first(check.title)}",
            )
    if compared:
        plots = [
            f"compare-{what}-{name.lower()}" for what in ("shear", "drift") for name in building.directions.values()
        ]
        yield building.check(
            "comparison",
            "history",
            "Static, spectrum and records compared",
            "history",
            "note",
            Phrase("Shears are as scaled for design. Drifts are design drifts, each from its own case for drift."),
            table=seismic_table(building, "procedure-comparison"),
            charts=tuple(check_chart(building, plot) for plot in plots),
        )


def _records(building: Building, fit: SuiteFit) -> Check:
    count, motions = len(fit.motions), [motion for pair in fit.motions for motion in pair]
    distinct = len({frozenset(motion.samples for motion in pair) for pair in fit.motions})
    repeated = [pair[0].name for pair in fit.motions if len({motion.samples for motion in pair}) < len(pair)]
    fails = distinct < fit.rule.least_pairs or bool(repeated)
    text = "It has {pairs}, and {least} are needed. Results are their {how}."
    if distinct < count:
        text += " Pairs of the same motions count once."
    if repeated:
        text += " The two components of a pair must differ, and {repeated} acts both ways."
    synthetic = [motion.name for motion in motions if motion.origin == "synthetic"]
    if synthetic:
        text += " {synthetic} are synthetic: for a permit, use recorded motions that suit the site where there are any."
    summary = Phrase(
        text,
        pairs=count_of(distinct, "pair"),
        least=fit.rule.least_pairs,
        how="mean" if histories.takes_mean(building.basis.edition, count) else "envelope",
        repeated=list_names(repeated),
        synthetic=list_names(synthetic),
    )
    columns = [
        Column("pair"),
        Column("direction"),
        Column("motion"),
        Column("peak", Q.ACCELERATION),
        Column("duration", Q.TIME),
        Column("source"),
    ]
    rows = [
        (
            number,
            "XY"[axis],
            one.name,
            abs(one.accelerations).max(),
            one.duration,
            "; ".join(filter(None, (one.source, one.processing))),
        )
        for number, pair in enumerate(fit.motions, 1)
        for axis, one in zip(fit.axes, pair, strict=True)
    ]
    table = Table("suite-records", "Ground motions", from_rows(columns, rows))
    return building.check("records", "history", "Records", "records", "fail" if fails else "pass", summary, table=table)


def _spectra_chart(title: str, fit: SuiteFit, spectra: Array, bounds: dict[str, float]) -> Chart:
    target = fit.target.acceleration(fit.periods)
    lines = {f"Pair {number}": values for number, values in enumerate(spectra, 1)} | {"Mean": spectra.mean(axis=0)}
    series = [Series(name, fit.periods, values, markers=False) for name, values in lines.items()]
    series += [Series(name, fit.periods, share * target, markers=False, limit=True) for name, share in bounds.items()]
    return Chart(title, "Period", Q.TIME, "Sa", Q.ACCELERATION, tuple(series))


def _period_range(building: Building, fit: SuiteFit, work: Working) -> None:
    longest, shortest = float(np.nanmax(building.seismic.periods)), float(np.nanmin(building.seismic.periods))
    work.given("Tupper", longest, "The longer fundamental period", Q.TIME)
    if fit.rule.fit == "matched":
        work.given("Tlower", min(fit.at_90_percent, shortest), "Where the modes reach 90% of the mass each way", Q.TIME)
    else:
        work.given("Tlower", shortest, "The shorter fundamental period", Q.TIME)
    low, high = (0.8, 1.2) if fit.rule.fit == "matched" else (0.2, 1.5)
    work.step("Tfrom", f"{low} × {{Tlower}}", fit.period_range[0], "Start of the range", Q.TIME)
    work.step("Tto", f"{high} × {{Tupper}}", fit.period_range[1], "End of the range", Q.TIME)


def _fit(building: Building, fit: SuiteFit) -> Check:
    heading = ("fit", "history", "Fit to the spectrum", "record_fit")
    work = Working()
    target = fit.target.acceleration(fit.periods)
    if fit.rule.fit == "peak":
        wanted, least = float(fit.target.acceleration(np.zeros(1))[0]), float((fit.peaks * fit.amplitudes).min())
        fails = bool(exceeds(wanted, least))
        text = "The weakest pair peaks at {least} g, and A0 is {wanted} g."
        if fails:
            text += " Scale them by the code."
        return building.check(*heading, "fail" if fails else "pass", Phrase(text, least=least, wanted=wanted))
    _period_range(building, fit, work)
    if fit.rule.fit == "matched":
        misfits = fit.spectra.mean(axis=0) / target - 1
        axis, place = np.unravel_index(abs(misfits).argmax(), misfits.shape)
        misfit, demand, capacity = misfits[axis, place], abs(misfits[axis, place]), histories.MATCHED_WITHIN
        text = "From {low} to {high} s the mean spectrum is at worst {misfit}% off, in " + "XY"[fit.axes[axis]]
        text += " at {period} s; ±10% is allowed."
        band = {"Target +10%": 1.1, "Target -10%": 0.9}
        remedy = " Match the records to the design spectrum over that range."
        charts = [
            _spectra_chart(f"Spectra in {'XY'[way]}", fit, fit.spectra[:, k], band) for k, way in enumerate(fit.axes)
        ]
    else:
        spectra = np.linalg.norm(fit.spectra, axis=1) * fit.amplitudes[:, None]
        place = (spectra.mean(axis=0) / target).argmin()
        demand, capacity = target[place], spectra.mean(axis=0)[place]
        misfit, remedy = capacity / demand - 1, " Let the code scale the records, or scale them up."
        text = (
            "From {low} to {high} s the mean spectrum must not be below the target. It is closest at {period} s, "
            "by {misfit}%."
        )
        for number, amplitude in enumerate(fit.amplitudes, 1):
            work.given(f"f{number}", amplitude, f"Factor on pair {number}")
        charts = [_spectra_chart("Spectra of the pairs (SRSS)", fit, spectra, {"Target": 1.0})]
    fails = bool(exceeds(demand, capacity))
    low, high = (round(period, 3) for period in fit.period_range)
    summary = Phrase(
        text + remedy if fails else text,
        low=low,
        high=high,
        misfit=round(100 * float(misfit), 1),
        period=round(float(fit.periods[place]), 3),
    )
    return building.check(
        *heading,
        "fail" if fails else "pass",
        summary,
        steps=tuple(work.steps),
        demand=Figure(demand),
        capacity=Figure(capacity),
        charts=tuple(charts),
    )


def _analysis(building: Building, suite: Suite) -> Check:
    edition, faults = building.basis.edition, []
    if exceeds(suite.damping, histories.MOST_DAMPING):
        faults.append("Damping may be at most 5%.")
    if edition.recent and not building.has_p_delta:
        faults.append(
            "This edition's histories must include P-delta: set it in the analysis options, under the gravity load."
        )
    if edition.recent and building.model.options.plane != "3d":
        faults.append("This edition's histories need a 3D model.")
    method = {"modal": "Modal integration", "newmark": "Newmark integration", "hht": "HHT integration"}[suite.method]
    text = f"{method}, with {{damping}}% {'Rayleigh ' if suite.has_rayleigh_damping else ''}damping."
    if building.seismic.eccentricities.any():
        text += " Accidental torsion is added as static torques of the floors' peak forces, not by moving the masses."
    summary = Phrase(" ".join([text, *faults]), damping=100 * suite.damping)
    return building.check("analysis", "history", "Model and damping", "history", "fail" if faults else "pass", summary)


def _scaling(building: Building, suite: Suite) -> Check:
    cases, table = suite_cases(building.model, suite)[1:], seismic_table(building, "history-scaling")
    table = table.take(np.flatnonzero(np.isin(table["case"], cases)))
    summary = Phrase(
        "Each component is multiplied by Ie/R, and its forces raised to {needed}% of the static shear: by "
        "{least} to {most}.",
        needed=100 * building.basis.edition.spectrum_share,
        least=table["factor"].min(),
        most=table["factor"].max(),
    )
    charts = tuple(
        time_chart(building.results, cases[:3], "base-reaction", f"f{name}") for name in building.directions.values()
    )
    return building.check(
        "scaling", "history", "Base shear", "history_scaling", "pass", summary, table=table, charts=charts
    )


def other_histories(results: Results) -> Iterator[Check]:
    """Those that no code rules."""
    model = results.model
    if not model.earthquake:
        for number, suite in enumerate(model.all(Suite).values(), 1):
            text = Phrase("A suite follows the earthquake's edition, and the model has no earthquake. Define one.")
            yield Check(f"suite{number}", "history", suite.name, "", "", "not checked", text)
    if cases := [name for name, case in model.all(HistoryCase).items() if not case.generated and name in results.cases]:
        charts = tuple(
            time_chart(results, cases[:4], "base-reaction", f"f{'xy'[axis]}")
            for axis in np.flatnonzero(results.mesh.active[:2])
        )
        summary = Phrase("The linear response in {cases}. No code's limits are applied to it.", cases=list_names(cases))
        yield Check(
            "histories",
            "history",
            "History cases",
            "",
            "",
            "note",
            summary,
            table=results.table("history-peaks", cases),
            charts=charts,
        )
