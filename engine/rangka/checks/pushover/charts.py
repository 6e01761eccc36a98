"""The charts of pushovers and nonlinear histories."""

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from rangka.arrays import Array
from rangka.checks.pushover.points import NAMES
from rangka.checks.pushover.pushover import Pushover
from rangka.checks.pushover.tables import companion, drift_profiles, history_peak
from rangka.codes import atc40, fema440
from rangka.codes.capacity import secant_period, spectral_displacement
from rangka.errors import AnalysisError, InputError, list_names
from rangka.results.hinge_charts import backbone_chart
from rangka.results.nonlinear import NonlinearRun
from rangka.tables import Chart, Series
from rangka.units import Quantity as Q

if TYPE_CHECKING:
    from rangka.checks.checked import CheckedResults

PUSHOVER_PLOTS = {"capacity": "Capacity curve", "adrs": "Capacity spectrum", "drift": "Drift profile", "hinge": "Hinge"}
HISTORY_PLOTS = {
    "displacement": "Displacement in time",
    "capacity": "Beside the pushover",
    "drift": "Peak drifts",
    "hinge": "Hinge",
}
_CURVE_AXES = "Control displacement", Q.DISPLACEMENT, "Base shear", Q.FORCE


def pushover_chart(
    results: "CheckedResults", case: str, plot: str = "capacity", *, method: str | None = None, hinge: int | None = None
) -> Chart:
    """A chart of a pushover ('capacity', 'adrs', 'drift', 'hinge') or a nonlinear history ('displacement' for 'adrs').

    'adrs' shows the reduced demand of `method`, 'atc-40' or 'fema-440'; by default both.
    `hinge` is a number from the table 'hinge-states'; by default the first to yield.
    """
    if case in results.failures:
        raise AnalysisError(f"Case '{case}' has no results. {results.failures[case]}")
    if case not in results.nonlinear:
        known = list_names(results.nonlinear, 20) or "none"
        raise InputError(f"There is no pushover or nonlinear history named '{case}'. These results have {known}.")
    run, push = results.nonlinear[case], results.pushovers.get(case)
    if plot not in (plots := PUSHOVER_PLOTS if push else HISTORY_PLOTS):
        raise InputError(f"Case '{case}' has no plot named '{plot}'. Choose one of {', '.join(plots)}.")
    if plot == "hinge":
        return _hinge(run, hinge)
    if plot == "drift":
        profiles = drift_profiles(results, case)
        # The last step is often a collapse, which would dwarf the points.
        shown = {NAMES[at]: ratios for at, ratios in profiles.items() if at in NAMES}
        return drift_chart(results, f"{case}: story drift", shown or {at.capitalize(): v for at, v in profiles.items()})
    if push:
        return _capacity(push) if plot == "capacity" else _spectra(push, method)
    if plot == "capacity":
        return _beside(run, companion(results, run))
    line = Series(case, run.trace[:, 0], run.trace[:, 1], markers=False)
    return Chart(f"{case}: displacement in {'XYZ'[run.axis]}", "Time", Q.TIME, *_CURVE_AXES[:2], (line,))


def _dot(label: str, x: float, y: float) -> Series:
    return Series(label, np.array([x]), np.array([y]))


def _capacity(push: Pushover) -> Chart:
    lines = [Series("Capacity", push.run.trace[:, 1], push.run.trace[:, 2], markers=False)]
    if push.figures:
        corners = np.reshape([0.0, 0.0, *push.figures.fit], (3, 2))
        lines.append(Series("Bilinear fit", corners[:, 0], corners[:, 1], markers=False))
    lines += [_dot(NAMES[p.method], p.displacement, p.shear) for p in push.points.values() if p.found]
    lines += [_dot("First yield", *push.first_yield)] if push.first_yield else []
    return Chart(f"{push.name}: capacity curve", *_CURVE_AXES, tuple(lines))


def _spectra(push: Pushover, method: str | None) -> Chart:
    methods, modal, demand = ("atc-40", "fema-440"), push.modal, push.objective.demand
    if method not in (None, *methods):
        raise InputError(f"'{method}' does not use the capacity spectrum. Choose {' or '.join(methods)}.")
    if not (modal and push.has_curve):
        raise InputError(f"Case '{push.name}' has no capacity spectrum. {push.obstacle}")
    spectrum = modal.spectrum_of(push.curve)
    lines, dots = [Series("Capacity", spectrum.displacements, spectrum.forces, markers=False)], []
    if demand:
        longest = 3 * max(float(secant_period(spectrum.end, spectrum.forces.max())), demand.corner_period)
        periods = np.union1d(np.linspace(0, longest, 600), [demand.peak_period, demand.corner_period])
        elastic = demand.acceleration(periods)
        # The demand is drawn as far as the capacity goes, or the elastic demand if that is further.
        widest = 1.15 * max(spectrum.end, float(spectral_displacement(demand.at(modal.period), modal.period)))

        def add(label: str, accelerations: Array, stretch: float = 1.0) -> None:
            displacements = spectral_displacement(accelerations, periods)
            shown = np.maximum.accumulate(displacements) <= widest
            lines.append(Series(label, displacements[shown], stretch * accelerations[shown], markers=False))

        add("Demand, 5%", elastic)
        for point in (push.points[name] for name in ((method,) if method else methods)):
            if point.method == "atc-40":
                reduced = atc40.trial(spectrum, point.place, push.objective.settings.behaviour)[1]
                add(f"ATC-40, {reduced.damping:.0f}%", reduced.of(demand, periods))
            else:
                linear = fema440.trial(spectrum, point.place)[1]
                add(
                    f"FEMA 440, {linear.damping:.0f}%",
                    elastic / linear.divisor,
                    fema440.modification(spectrum, point.place),
                )
            if point.found:
                dots += [_dot(f"{NAMES[point.method]} point", point.sd, point.sa)]
    axes = "Spectral displacement", Q.DISPLACEMENT, "Spectral acceleration", Q.ACCELERATION
    return Chart(f"{push.name}: capacity spectrum", *axes, (*lines, *dots))


def drift_chart(results: "CheckedResults", title: str, profiles: dict[str, Array]) -> Chart:
    mesh, lines = results.mesh, []
    for label, ratios in profiles.items():
        known = np.isfinite(ratios)
        lines.append(Series(label, ratios[known], mesh.levels[known]))
    levels = tuple(zip(mesh.level_names.tolist(), mesh.levels.tolist(), strict=True))
    return Chart(title, "Drift ratio", Q.RATIO, "Elevation", Q.LENGTH, tuple(lines), levels)


def _beside(run: NonlinearRun, push: Pushover | None) -> Chart:
    """The loops are turned so that their peak lies along the push."""
    displacement = history_peak(run)[1]
    loops = run.trace[:, 1:] * np.copysign(1.0, displacement)
    lines = [Series(run.case.name, loops[:, 0], loops[:, 1], markers=False)]
    if push:
        lines.append(Series(push.name, push.run.trace[:, 1], push.run.trace[:, 2], markers=False))
    lines.append(_dot("Peaks", abs(displacement), abs(loops[:, 1]).max()))
    return Chart(f"{run.case.name}: base shear", *_CURVE_AXES, tuple(lines))


def _hinge(run: NonlinearRun, hinge: int | None) -> Chart:
    count = len(run.places.members)
    if hinge is None:
        hinge = int(run.event_hinges[0]) if len(run.event_hinges) else 0
    if not isinstance(hinge, (int, np.integer)) or not 0 <= hinge < count:
        raise InputError(
            f"There is no hinge {hinge!r}. " + (f"Give one from 0 to {count - 1}." if count else "Assign some.")
        )
    kind, backbones = str(run.places.kinds[hinge]), run.backbones(hinge)
    chart, plastic, forces = backbone_chart(*backbones, kind), run.plastic[:, hinge], run.hinge_forces[:, hinge]
    responses = [Series("Response", plastic[:, 0], forces[:, 0])]
    if kind == "interacting":  # its backbones are drawn in one sense, at the gravity load's axial force
        turned = np.copysign(1.0, forces[abs(forces).argmax(axis=0), range(3)])
        responses = [
            Series(f"Response about {axis}", turned[part] * plastic[:, part], turned[part] * forces[:, part])
            for part, axis in enumerate("32")
        ]
    member = run.results.mesh.member_names[run.places.members[hinge]]
    title = f"{run.case.name}: {kind} hinge of {member} at {run.places.stations[hinge]:.2f} m"
    return replace(chart, title=title, series=(*chart.series, *responses))
