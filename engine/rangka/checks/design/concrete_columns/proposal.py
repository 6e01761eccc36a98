"""The lightest bars and hoops that serve all the columns of a section, and the steel that each one requires."""

from dataclasses import replace
from itertools import product

import numpy as np

from rangka.arrays import Array
from rangka.checks.design.concrete_columns.column import POINTS, ConcreteColumn
from rangka.checks.design.concrete_columns.loading import ALONG, Loading
from rangka.checks.design.designer import PASSING
from rangka.codes.sni2847.columns import Ties
from rangka.codes.sni2847.surface import InteractionSurface
from rangka.sections.bar_notation import Hoops, bar_area, bars_text, hoops_text
from rangka.sections.section import Section
from rangka.tables import UNWRITTEN

_BARS = (0.016, 0.019, 0.022, 0.025, 0.029, 0.032)
_PITCHES = (0.2, 0.15, 0.125, 0.1, 0.08)
_HOOPS, _SPACINGS = (10, 13, 16), (300, 250, 200, 150, 125, 100, 75, 50)
_GROWTH = 1.08  # of the steel, from one layout to the next
_STEEL_RATIOS = (0.01, 0.0125, 0.015, 0.02, 0.025, 0.03, 0.04, 0.05, 0.06, 0.08)


def _layouts(section: Section, most: float) -> list[Section]:
    """By rising steel, from 1%. Bars stay 40 mm and 1.5 diameters clear of each other."""
    circle, found = section.shape == "circle", []
    gross = bar_area(section.depth) if circle else section.depth * section.width
    for size, pitch in product(_BARS[gross > 0.16 :], _PITCHES):
        spans = np.array([section.depth] if circle else [section.width, section.depth]) - 2 * section.cover - size
        spans = (spans - 0.02) * (np.pi if circle else 1)
        spaces = np.maximum(np.ceil(spans / pitch / (1 + circle)) * (1 + circle), 6 if circle else 1)
        count = int(spaces.sum()) * (1 if circle else 2)
        if (spans / spaces).min() - size >= max(0.04, 1.5 * size) + 0.004 and count < 1000:
            found.append((count * bar_area(size) / gross, count, size, None if circle else int(spaces[0]) + 1))
    layouts, least = [], 0.01
    for ratio, count, size, across in sorted(found, key=lambda one: one[:3]):
        if least <= ratio <= most:
            layouts.append(section.changed(column_bars=bars_text(count, size), bars_along_width=across))
            least = ratio * _GROWTH
    if not layouts:
        raise section.refuse("no layout of bars fits it. Enlarge it, or give its bars.")
    return layouts


def _hoops(column: ConcreteColumn, loading: Loading, sizes: tuple[float, ...], *, at_end: bool) -> Hoops:
    """Choices are tried on a few loads; the load that the lightest then fails is added to them."""
    choices = np.array(list(product(range(2, max(column.shape.rows) + 1), sizes, _SPACINGS)), float)
    weights = choices[:, 0] * choices[:, 1] ** 2 / choices[:, 2]
    choices = choices[np.argsort(weights * np.where(choices[:, 2] < 100, 150 / choices[:, 2], 1), kind="stable")]

    def ratios(ties: Ties, part: Loading) -> Array:
        worst = np.zeros(np.broadcast_shapes(np.shape(ties.legs), part.length.shape))
        for state in column.hoop_states(ties, at_end):
            for one in state(part, UNWRITTEN):
                worst = np.maximum(worst, one.ratio)
        return worst

    critical = [int(values.argmax()) for values in (loading.axial[ALONG, 0] * loading.shaken, *loading.shears)]
    while True:
        part = loading.take(*np.unravel_index(critical, loading.length.shape))
        best = Ties(*choices[np.maximum(ratios(Ties(*choices.T[..., None]), part).max(axis=1), PASSING).argmin()])
        found = ratios(best, loading)
        if found.max() <= PASSING or int(found.argmax()) in critical:
            return Hoops(int(best.legs), best.diameter / 1000, best.spacing / 1000)
        critical.append(int(found.argmax()))


def _with_hoops(column: ConcreteColumn, loading: Loading) -> ConcreteColumn:
    ends = _hoops(column, loading, _HOOPS, at_end=True)
    middle = _hoops(column, loading, (round(1000 * ends.diameter),), at_end=False)
    texts = {"hoops": hoops_text(ends), "middle_hoops": "" if middle == ends else hoops_text(middle)}
    return replace(column, section=column.section.changed(**texts))


def _loads(column: ConcreteColumn, loading: Loading) -> Array:
    """(3, load, member)."""
    return np.concatenate([column.load(point, loading) for point in POINTS], axis=1)


def reinforced(column: ConcreteColumn, loading: Loading, moments: Array, axial: Array) -> ConcreteColumn:
    """With what its section lacks. `moments` (axis, member) are nominal ones to reach over the `axial` ranges."""
    section = column.section
    has_hoops = bool(section.hoops.strip())
    if not has_hoops:
        section = section.changed(hoops="D10-100", middle_hoops="")
    if section.column_bars.strip():
        column = replace(column, section=section)
        return column if has_hoops else _with_hoops(column, loading)
    trials = [replace(column, section=one) for one in _layouts(section, 0.06 if column.special else 0.08)]
    loads = _loads(trials[0], loading).reshape(3, -1)

    def serves(trial: ConcreteColumn) -> bool:
        nonlocal loads
        if moments.any() and any((trial.nominal.least(axis, *axial) < moments[axis]).any() for axis in (0, 1)):
            return False
        ratios = trial.surface.ratio(*loads)
        loads = loads[:, ratios >= min(0.8, ratios.max())]  # the others pass with this much steel or more
        return bool(ratios.max() <= 1)

    for trial in trials:
        if serves(trial) and (has_hoops or serves(trial := _with_hoops(trial, loading))):
            return trial
    return trials[-1] if has_hoops else _with_hoops(trials[-1], loading)


def required_steel(column: ConcreteColumn, loading: Loading) -> Array:
    """(member): the ratio of steel, spread as the column's is, for axial force with bending. NaN above 8%."""
    section, loads, shape = column.surface.section, _loads(column, loading), column.shape
    required, left = np.full(loads.shape[-1], np.nan), np.arange(loads.shape[-1])
    before, earlier = np.zeros(len(left)), _STEEL_RATIOS[0]
    for ratio in _STEEL_RATIOS:
        bars = section.bars._replace(diameters=section.bars.diameters * np.sqrt(ratio * shape.area / shape.steel))
        surface = InteractionSurface(replace(section, bars=bars), mirrored=True)
        reserve = 1 / surface.ratio(*loads[..., left]).max(axis=0).clip(1e-9)
        done = reserve >= 1
        required[left[done]] = earlier + (ratio - earlier) * (1 - before[done]) / (reserve - before)[done]
        left, before, earlier = left[~done], reserve[~done], ratio
        if not len(left):
            break
    return required
