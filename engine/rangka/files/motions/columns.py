"""Which of a table's columns are time, and which are accelerations."""

import re
from collections.abc import Sequence

import numpy as np

from rangka.arrays import Array
from rangka.errors import InputError
from rangka.files.motions.contents import Channel, UnsettledError, not_acceleration
from rangka.files.motions.numbers import check_count, filled_part, unwrapped
from rangka.files.motions.statements import plain, same_step, stated_count, stated_kind, stated_step, stated_unit
from rangka.files.motions.table import Table

_TIME = re.compile(
    r"(?:time|waktu|tiempo|tempo?s?|zeit|seconds?|secs?|detik|t)(?![a-z])(?! ?(?:hist|series))|.*[(\[](?:s|sec|ms)[)\]]"
)
_SPECTRUM = re.compile(r"period|freq|p?sa(?![a-z])|spectral")
_COMPONENT = re.compile(r"(?:[ah]?[xyz]|[ns]-?[ns]|[ew]-?[ew]|u-?d|up|h[12]|[hb]n[enz])(?![a-z])")
_ROUNDING = 0.1  # of a step: times are often written with few decimals


def table_channels(table: Table, layout: str | None, columns: Sequence[int]) -> list[Channel]:
    grid, remarks = table.grid, "\n".join(table.remarks)
    (rows, width), headings = grid.values.shape, [plain(heading) for heading in table.headings]
    kinds = [stated_kind(heading) for heading in headings]
    if any(map(_SPECTRUM.match, headings)):
        raise InputError("Its headings are those of a spectrum. Read it as a spectrum, or choose a record.")
    if (kind := stated_kind(remarks)) not in (None, "acceleration") and "acceleration" not in kinds:
        raise not_acceleration(str(kind))
    step, count, unit = stated_step(remarks), stated_count(remarks), stated_unit(remarks)
    source = " ".join(" ".join(table.remarks[:3]).split()).strip(',;" ')[:200]
    times, counters = _times_and_counters(table, layout)
    if pairs := _wrapped_pairs(table):
        own = _even_step(pairs[0], np.repeat(grid.lines, width // 2).tolist(), step)
        check_count(len(pairs[1]), count or len(pairs[1]))
        return [Channel("", pairs[1], unit or stated_unit("\n".join(headings)), own, source)]
    if layout == "wrapped" and (columns or (width > 1 and times)):
        raise InputError("Wrapped values have no time column, and no column to choose. Choose another layout.")
    alone = not (times or counters or layout or columns) and width > 1
    if layout == "wrapped" or (alone and (rows == 1 or (count is not None and count > rows))):
        if other := next((kind for kind in kinds if kind not in (None, "acceleration")), None):
            raise not_acceleration(other)
        values = unwrapped(grid)
        check_count(len(values), count or len(values))
        return [Channel("", values, unit or stated_unit(" ".join(headings)), step, source)]
    free = [index for index in range(width) if index not in times + counters]
    chosen = [table.index_of(column) for column in columns]
    for index in chosen:
        if index not in free or kinds[index] not in (None, "acceleration"):
            what = kinds[index] if index in free else "times or row numbers"
            raise InputError(f"Column {index + 1} holds {what}, not acceleration. Choose another column.")
    if not chosen:
        chosen = [index for index in free if kinds[index] in (None, "acceleration")]
        if not chosen:
            raise not_acceleration(str(kinds[free[0]]) if free else "only times")
        named = all(kinds[index] or _COMPONENT.match(headings[index]) for index in chosen)
        if len(free) > 1 and not named and layout is None:
            raise _which(table, may_be_wrapped=alone and count is None)
    channels = []
    for index in chosen:
        # One component of a pair is often a little shorter than the other.
        values = filled_part(grid.values[:, index], grid, may_end_early=len(free) > 1 and bool(grid.separator))
        check_count(len(values), count or len(values))
        own_step = step
        if times:
            time = max((time for time in times if time < index), default=times[0])
            scale = 1000 if re.search(r"(?<![a-z])(ms|msec|milli\w+)\b", headings[time]) else 1
            own_step = _even_step(filled_part(grid.values[: len(values), time], grid) / scale, grid.lines, step)
        label = table.label(index) if len(free) > 1 else ""
        channels.append(Channel(label, values, _column_unit(table.headings[index], unit), own_step, source))
    return channels


def _column_unit(heading: str, general: str | None) -> str | None:
    own = stated_unit(heading)
    if own and general not in (None, own):
        raise InputError(f"Its header gives the unit as both {general} and {own}. Remove the wrong one.")
    return own or general


def _which(table: Table, *, may_be_wrapped: bool) -> UnsettledError:
    choices = "--layout columns if each is an acceleration, or --column with the number of the one to read."
    if may_be_wrapped:
        question = f"Its lines hold {len(table.headings)} values. Give --layout wrapped if one series runs along them, "
        return UnsettledError("layout", question + choices, table.columns)
    return UnsettledError("column", f"It does not say what its columns hold. Give {choices}", table.columns)


def _times_and_counters(table: Table, layout: str | None) -> tuple[list[int], list[int]]:
    """No acceleration rises all through a record, so a column that does is time, or numbers the rows."""
    times: list[int] = []
    counters: list[int] = []
    for index, (heading, values) in enumerate(zip(table.headings, table.grid.values.T, strict=True)):
        changes = np.diff(values[~np.isnan(values)])
        if len(table.headings) == 1:
            if len(changes) > 3 and changes[0] > 0 and np.allclose(changes, changes[0], atol=0):
                raise not_acceleration("only times")
            break
        if stated_kind(heading):
            continue
        if _TIME.match(plain(heading)):
            times.append(index)
        elif len(changes) > 1 and (changes == 1).all():
            counters.append(index)
        elif len(changes) > 1 and layout != "wrapped":
            even = changes[0] > 0 and np.allclose(changes, changes[0], rtol=_ROUNDING, atol=0)
            one_way = max((changes >= 0).mean(), (changes <= 0).mean()) > 0.8 and changes.any()
            if even or (index == len(counters) and one_way and (values[~np.isnan(values)] >= 0).all()):
                times.append(index)
    return times, counters


def _wrapped_pairs(table: Table) -> tuple[Array, Array] | None:
    """Times and values that alternate along each line."""
    values = table.grid.values
    if values.shape[1] < 4 or values.shape[1] % 2 or len(values) < 3:
        return None
    times = values[:-1, ::2].ravel()
    if not (np.diff(times) > 0).mean() > 0.9:
        return None
    flat = unwrapped(table.grid)
    check_count(len(flat[1::2]), len(flat[::2]))
    return flat[::2], flat[1::2]


def _even_step(times: Array, lines: list[int], stated: float | None) -> float:
    if len(times) < 2:
        raise InputError("It has only one sample. Choose another file, or download it again.")
    changes = np.diff(times)
    if (changes <= 0).any():
        at = int((changes <= 0).argmax()) + 1
        raise InputError(
            f"Line {lines[at]}: time {times[at]:g} does not follow {times[at - 1]:g}. "
            "Put the rows in order of time, each once, with enough decimals."
        )
    step = float(f"{(times[-1] - times[0]) / len(changes):.9g}")
    if np.abs(times - times[0] - step * np.arange(len(times))).max() > _ROUNDING * step:
        at = int(np.abs(changes - (usual := np.median(changes))).argmax())
        raise InputError(
            f"Line {lines[at + 1]}: time moves on by {changes[at]:.6g} s, but elsewhere by {usual:.6g} s. "
            "Restore any missing rows, or resample the record at an even step."
        )
    if stated is not None and not same_step(stated, step):
        raise InputError(f"Its header gives a step of {stated:g} s, but its times {step:g} s. Correct the wrong one.")
    return step
