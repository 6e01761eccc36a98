"""Charts of one or more motions, such as a record before and after matching."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np

from rangka.arrays import Array
from rangka.motions.measures import displacement_history, velocity_history
from rangka.motions.motion import GroundMotion
from rangka.motions.spectra import WORST_MISFIT, Target, period_grid, response_spectrum
from rangka.tables.chart import Chart, Series
from rangka.units import Quantity

Motions = GroundMotion | Sequence[GroundMotion] | Mapping[str, GroundMotion]  # a mapping gives the labels

_PERIODS_PER_DECADE = 80


def _labelled(motions: Motions) -> list[tuple[str, GroundMotion]]:
    if isinstance(motions, GroundMotion):
        return [(motions.name, motions)]
    return list(motions.items()) if isinstance(motions, Mapping) else [(motion.name, motion) for motion in motions]


def _against_time(
    motions: Motions, title: str, label: str, quantity: Quantity, history: Callable[[GroundMotion], Array]
) -> Chart:
    series = tuple(Series(name, motion.times, history(motion), markers=False) for name, motion in _labelled(motions))
    return Chart(title, "Time", Quantity.TIME, label, quantity, series)


def acceleration_chart(motions: Motions) -> Chart:
    return _against_time(
        motions, "Ground acceleration", "Acceleration", Quantity.ACCELERATION, lambda motion: motion.accelerations
    )


def velocity_chart(motions: Motions) -> Chart:
    return _against_time(motions, "Ground velocity", "Velocity", Quantity.SPEED, velocity_history)


def displacement_chart(motions: Motions) -> Chart:
    return _against_time(motions, "Ground displacement", "Displacement", Quantity.DISPLACEMENT, displacement_history)


def spectra_chart(
    motions: Motions,
    target: Target | None = None,
    periods: tuple[float, float] = (0.02, 8.0),
    damping: float = 0.05,
    band: bool | tuple[float, float] = False,
) -> Chart:
    """Response spectra over a target. `band` adds lines 10% either side of it, throughout or over a period range."""
    grid = period_grid(periods, _PERIODS_PER_DECADE)
    series = [
        Series(name, grid, response_spectrum(motion, grid, damping), markers=False)
        for name, motion in _labelled(motions)
    ]
    if target is not None:
        series.append(Series("Target", grid, np.asarray(target.acceleration(grid)), markers=False, limit=True))
        if band:
            within = grid if band is True else period_grid(band, _PERIODS_PER_DECADE)
            values = np.asarray(target.acceleration(within))
            # One series with a gap, so that both edges look alike and share a label.
            edges = np.concatenate([(1 + WORST_MISFIT) * values, [np.nan], (1 - WORST_MISFIT) * values])
            along = np.concatenate([within, within[-1:], within])
            series.append(Series(f"Target ±{WORST_MISFIT:.0%}", along, edges, markers=False, limit=True))
    title = f"Response spectrum, {100 * damping:g}% damping"
    return Chart(title, "Period", Quantity.TIME, "Pseudo-acceleration", Quantity.ACCELERATION, tuple(series))
