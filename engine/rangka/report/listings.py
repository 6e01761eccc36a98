"""Tables, records and working, laid out for a page."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import zip_longest

import numpy as np

from rangka.arrays import Array
from rangka.checks.pushover.points import NAMES as METHOD_NAMES
from rangka.language import local_number, tr, tr_reference
from rangka.records import Record
from rangka.records.typed import show
from rangka.report.document import PAGE_WIDTH, Listing, Run, Text, plain, rich, verbatim
from rangka.report.symbols import formula, label, prose
from rangka.tables import Column, Step, Table
from rangka.tables.table import fixed_point
from rangka.units import Quantity, UnitSystem

Cell = str | Text
_LETTER, _PADDING = 1.5, 3.4  # mm
_BOLD = 1.1  # times as wide
_UNBROKEN = 30  # letters; a longer word may be broken
_FOLDED_FROM = 12  # rows
_COLUMNS_KEPT = 2
_BEFORE_UNIT = re.compile(r"(?<=\d) (?=[A-Za-z])")
_WORKING_LINE = 50  # letters
FAILING = "\N{BLACK LEFT-POINTING TRIANGLE}"  # for paper without colour


def listing(
    caption: Cell,
    headings: Sequence[Cell],
    rows: Iterable[Sequence[Cell]],
    right: Sequence[bool] = (),
    *,
    may_fold: bool = False,
) -> Listing:
    """With `may_fold`, a long and narrow table continues beside itself."""
    top, body = tuple(map(_wording, headings)), [tuple(map(rich, row)) for row in rows]
    count = len(top or body[0])
    aligned, fold = tuple(right) or (False,) * count, 0
    lengths = np.array([list(map(_length, row)) for row in body]).reshape(-1, count)
    cells = zip(*body, *[top] * bool(top), strict=True)
    words = np.array([max(_longest_word(cell) for cell in column) for column in cells])
    if may_fold and len(body) >= _FOLDED_FROM and 2 * _needed(lengths, words).sum() <= PAGE_WIDTH:
        half = math.ceil(len(body) / 2)
        body = [a + b for a, b in zip_longest(body[:half], body[half:], fillvalue=(rich(""),) * count)]
        top, aligned, lengths, words, fold = top * 2, aligned * 2, np.tile(lengths, 2), np.tile(words, 2), count
    return Listing(_wording(caption) if caption else (), top, tuple(body), aligned, _fitted(lengths, words), fold)


def _wording(text: Cell, style: str = "") -> Text:
    """Rangka's own, even where the project has a name like it."""
    return rich(verbatim(tr(text)) if isinstance(text, str) else text, style)


def _length(text: Text) -> float:
    """In mm, on one line."""
    return _LETTER * sum(len(run.text) * (1 if run.style in ("", "muted", "italic") else _BOLD) for run in text)


def _longest_word(text: Text) -> float:
    return _LETTER * min(_UNBROKEN, max(map(len, plain(text).split()), default=1))


def _needed(lengths: Array, words: Array) -> Array:
    return np.asarray(_PADDING + np.maximum(lengths.max(axis=0, initial=0), words))


def _fitted(lengths: Array, words: Array) -> tuple[float, ...]:
    """Spare room is shared evenly. Too little is taken from the columns in which the fewest cells then wrap."""
    widths = np.minimum(_needed(lengths, words), PAGE_WIDTH)
    while widths.sum() > PAGE_WIDTH:
        room = widths - _PADDING - _LETTER
        if (tight := room < words).all():
            return tuple((widths * PAGE_WIDTH / widths.sum()).tolist())
        growth = np.where(lengths > room, lengths, 0).sum(axis=0) / np.maximum(room, _LETTER) ** 2  # in lines
        widths[np.where(tight, np.inf, growth).argmin()] -= _LETTER
    return tuple((widths + (PAGE_WIDTH - widths.sum()) / len(widths)).tolist())


def heading(text: Text, quantity: Quantity, units: UnitSystem) -> Text:
    return (*text, Run(f" ({unit})")) if (unit := units.unit(quantity)) else text


def _texts(table: Table, column: Column, units: UnitSystem) -> list[str]:
    values = table.shown(column, units)
    if column.name == "method":  # its keys are for scripts
        return [METHOD_NAMES.get(key, text) for key, text in zip(values, table.local_texts(column, units), strict=True)]
    if values.dtype.kind != "f":
        return table.local_texts(column, units)
    largest = np.abs(values[np.isfinite(values)]).max(initial=0.0)
    if column.quantity in (Quantity.RATIO, Quantity.NONE):
        decimals = 3 if 0.3 < largest < 100 else min(table.decimals(column, units), 4 if largest > 0.02 else 6)
    else:
        decimals = max(0, table.decimals(column, units) - 1)
    if all(abs(value - round(value)) < 1e-9 for value in values[np.isfinite(values)]) and largest >= 100:
        decimals = 0
    return [local_number(fixed_point(value, decimals)) for value in values.tolist()]


def table_listing(
    table: Table,
    units: UnitSystem,
    caption: str = "",
    failing: Iterable[bool] = (),
    labels: Mapping[str, str] | None = None,
) -> Listing:
    """Empty columns are dropped, and those with one value throughout move to the caption."""
    title, kept = list(prose(caption or table.title)), list[tuple[Text, list[str], bool]]()
    constants: list[Text] = []
    for number, column in enumerate(table.columns):
        texts, name = _texts(table, column, units), label((labels or {}).get(column.name, column.label))
        if not any(texts):
            continue
        spare = len(table.columns) - number + len(kept) > _COLUMNS_KEPT
        if len(texts) > 3 and len(set(texts)) == 1 and spare:
            constants.append((*name, Run(f": {texts[0]} {units.unit(column.quantity)}".rstrip())))
        else:
            kept.append((heading(name, column.quantity, units), texts, table[column.name].dtype.kind in "fi"))
    for number, constant in enumerate(constants):
        title += [Run("; " if number else ". "), *constant]
    headings, columns, right = zip(*kept, strict=True)
    marked = {number for number, fails in enumerate(failing) if fails}
    rows = [
        [verbatim(cell, "fail") for cell in (f"{row[0]} {FAILING}", *row[1:])]
        if number in marked
        else list(map(verbatim, row))
        for number, row in enumerate(zip(*columns, strict=True))
    ]
    title += [Run(tr(f". Rows marked {FAILING} are beyond the limit"))] * bool(marked)
    return listing(tuple(title), headings, rows, right, may_fold=True)


def working_listing(steps: Sequence[Step], units: UnitSystem) -> Listing:
    rows = []
    for step in steps:
        working = formula(step.symbol)
        if step.formula:
            working += (Run(" = "), *formula(step.formula))
        if (values := step.substituted(units)) not in (step.formula, step.result.text(units)):
            fits = len(plain(working) + values) <= _WORKING_LINE
            working += (
                Run(" = " if fits else "\n    = "),
                *(
                    run._replace(text=_BEFORE_UNIT.sub("\N{NO-BREAK SPACE}", run.text))
                    for run in formula(values, symbols=False)
                ),
            )
        clause = verbatim(tr_reference(step.clause), "muted")
        rows.append((prose(step.meaning), working, _wording(step.result.text(units), "bold"), clause))
    headings = tuple(map(_wording, ("Quantity", "Working", "Value", "Clause")))
    right = (False, False, True, False)
    # A value such as a warping constant takes its room from the words and the clause, which may wrap.
    value = min(max(20.0, 4 + 1.7 * max(len(step.result.text(units)) for step in steps)), 34.0)
    if any(step.clause for step in steps):
        return Listing((), headings, tuple(rows), right, (66.0 - value / 2, 69.0, value, 39.0 - value / 2))
    wordy = max(len(step.formula) for step in steps) <= _WORKING_LINE
    widths = (96.0 - value, 78.0, value) if wordy else (84.0 - value, 90.0, value)
    return Listing((), headings[:3], tuple(row[:3] for row in rows), right[:3], widths)


def field_text(record: Record, key: str, units: UnitSystem) -> str:
    field = record.fields[key]
    text = show(field, getattr(record, key), units, 5, with_unit=True)
    if field.kind == "choices":
        return ", ".join(getattr(record, key))
    if field.kind != "choice" or key == "code" or key.startswith("system_"):
        return text
    return text.upper() if text in ("cqc", "srss", "3d", "xz", "yz") else text.replace("-", " ")


def settings(record: Record, keys: Iterable[str], units: UnitSystem) -> list[tuple[Cell, Cell]]:
    """The label and value of each of these fields that applies."""
    pairs = [
        (prose(record.fields[key].label), field_text(record, key, units) or record.fields[key].empty)
        for key in keys
        if record.applies(key)
    ]
    return [(name, value) for name, value in pairs if value]


def pairs_listing(caption: str, pairs: Sequence[tuple[Cell, Cell]]) -> Listing:
    """Labels and values, two pairs to a line."""
    cells = [(_wording(name, "muted"), rich(value)) for name, value in pairs]
    half = math.ceil(len(cells) / 2)
    rows = tuple(a + b for a, b in zip_longest(cells[:half], cells[half:], fillvalue=(rich(""), rich(""))))
    return Listing(
        _wording(caption) if caption else (), (), rows, (False,) * 4, (0.28 * PAGE_WIDTH, 0.22 * PAGE_WIDTH) * 2, 2
    )
