"""The story plots and the spectrum plot."""

from collections.abc import Iterable

import numpy as np

from rangka.errors import InputError
from rangka.model.cases import Spectrum
from rangka.results.results import Results
from rangka.tables import Chart, Series
from rangka.units import Quantity

# Title, axis label, table, and the column for each direction.
STORY_PLOTS = {
    "displacement": ("Story displacement", "Displacement", "story-displacements", ("displacement", "displacement")),
    "drift": ("Story drift (elastic)", "Drift ratio", "story-drifts", ("drift_ratio", "drift_ratio")),
    "shear": ("Story shear", "Shear", "story-forces", ("vx", "vy")),
    "overturning": ("Overturning moment", "Moment", "story-forces", ("my", "mx")),
}


def story_chart(results: Results, plot: str, cases: Iterable[str]) -> Chart:
    """The size of a story response up the building, in X and in Y."""
    if plot not in STORY_PLOTS:
        raise InputError(f"There is no story plot named '{plot}'. Choose one of {', '.join(STORY_PLOTS)}.")
    title, label, name, columns = STORY_PLOTS[plot]
    levels = results.model.levels()
    below = dict(zip(list(levels)[1:], levels.values(), strict=False))
    table, series = results.table(name, cases := list(cases)), []
    for case in cases:
        for direction, column in zip("XY", columns, strict=True):
            rows = table.where(case=case) if name == "story-forces" else table.where(case=case, direction=direction)
            stories = [story for story in below if story in rows["story"]]
            x = np.array([abs(rows[column][rows["story"] == story]).max() for story in stories])
            top, bottom = (np.array([heights[story] for story in stories]) for heights in (levels, below))
            if plot == "shear":
                x, y = np.repeat(x, 2), np.column_stack([bottom, top]).ravel()
            else:
                x, y = (
                    (np.insert(x, 0, 0.0), np.append(bottom[:1], top))
                    if plot == "displacement" and stories
                    else (x, top)
                )
            series.append(Series(f"{case}, {direction}", x, bottom if plot == "overturning" else y, plot != "shear"))
    # A direction with only round-off in it would be a line down the axis.
    largest = max((line.x.max(initial=0.0) for line in series), default=0.0)
    shown = tuple(line for line in series if line.x.max(initial=0.0) > max(1e-6 * largest, 1e-9))
    quantity = next(column.quantity for column in table.columns if column.name == columns[0])
    return Chart(title, label, quantity, "Story", Quantity.LENGTH, shown, tuple(levels.items()))


def spectrum_chart(spectrum: Spectrum) -> Chart:
    if spectrum.code == "table":
        periods = np.array(spectrum.points)[:, 0]
    else:
        design = spectrum.design()
        periods = np.union1d(np.linspace(0, max(4.0, 2 * design.ts), 161), [design.t0, design.ts])
    line = Series(spectrum.name, periods, spectrum.acceleration(periods), markers=False)
    return Chart("Design spectrum", "Period", Quantity.TIME, "Sa", Quantity.ACCELERATION, (line,))
