"""Where the tables in a file, which opening ignores but people read, differ from those that the results give."""

import re
from collections.abc import Iterator

import h5py
import numpy as np

from rangka.arrays import Array
from rangka.errors import count_of
from rangka.files.datasets import UNREADABLE, read_array, read_group
from rangka.files.results_layout import stored_tables
from rangka.results.results import Results
from rangka.reviews.stored_arrays import BALANCED, RELATIVE, contrast, is_round_off, largest, unlike, worst
from rangka.tables import Column, Table
from rangka.units import BASE, Quantity

_NOISE, _LEAST = 1e-9, 1e-11  # of the largest value of its kind in the table; and outright
_SEARCHED = 6e-4  # relative; round-off moves the point that a search finds on an interaction surface
_DECIMAL = re.compile(r"(\d+\.\d+)")
_KIN = {Quantity.MOMENT: Quantity.FORCE, Quantity.ROTATION: Quantity.DISPLACEMENT}
_NAMING = ("check", "case", "member", "link", "joint", "pier", "spandrel", "mode", "step", "type", "story", "direction")


def table_differences(group: h5py.Group, results: Results, ties: list[str], *, whole: bool) -> Iterator[str]:
    """`whole` asks for every table and column; an older Rangka wrote fewer.

    Where several places share a largest value, round-off picks the one that is named. Those go to `ties`.
    """
    try:
        tables = read_group(group, "tables")
        names = list(tables)
    except UNREADABLE:
        yield "The tables are missing or damaged."
        return
    expected = {table.name: table for table in stored_tables(results)}
    for name in dict.fromkeys([*expected, *names]):
        if name not in expected:
            yield f"Table {name}: a fresh run has no such table."
        elif name in names:
            try:
                columns = read_group(tables, name)
                stored = {key: read_array(columns, key) for key in columns}
            except UNREADABLE:
                yield f"Table {name}: it is damaged."
            else:
                yield from _differences(stored, expected[name], ties, whole=whole)
        elif whole:
            yield f"Table {name}: the file lacks it."


def _differences(stored: dict[str, Array], table: Table, ties: list[str], *, whole: bool) -> Iterator[str]:
    for name in stored.keys() - {column.name for column in table.columns}:
        yield f"Table {table.name}: a fresh run has no column {name}."
    for column in table.columns:
        if column.name not in stored:
            yield from [f"Table {table.name}: the file lacks column {column.name}."] * whole
            continue
        kept, fresh = stored[column.name], table[column.name]
        fresh = np.array(table.texts(column), str) if fresh.dtype.kind == "O" else fresh
        if table.name == "warnings":
            kept, fresh = (
                np.array([t for t in texts.tolist() if not is_round_off(str(t))], str) for texts in (kept, fresh)
            )
        if kept.shape != fresh.shape:
            yield f"Table {table.name}: the file has {count_of(len(kept), 'row')}, and a fresh run {len(fresh):,}."
            return
        off = unlike(kept, fresh, _floor(table, column), _SEARCHED if _is_searched(table, column) else RELATIVE)
        if kept.dtype.kind == fresh.dtype.kind == "U" and column.name == "summary":
            off[off] = [not _rounded_alike(*pair) for pair in zip(kept[off], fresh[off], strict=True)]
        if (tied := off & _may_tie(stored, table, column.name)).any():
            (row,) = worst(kept, fresh, tied)
            values = contrast(kept[row].item(), fresh[row].item(), "", int(tied.sum()))
            ties += [f"Table {table.name} names another {column.name} for the same value: {values}"] * (
                not any(f"Table {table.name} " in tie for tie in ties)
            )
        if (off := off & ~tied).any():
            (row,) = worst(kept, fresh, off)
            values = contrast(kept[row].item(), fresh[row].item(), BASE.unit(column.quantity), int(off.sum()))
            yield f"Table {table.name}, {column.name} ({_row_name(table, column, row)}): {values}"


def _is_searched(table: Table, column: Column) -> bool:
    return column.name == "interaction" or (column.name == "ratio" and table.name in ("checks", "concrete-design"))


def _rounded_alike(stored: str, fresh: str) -> bool:
    """Whether two sentences differ only as far as a searched ratio may."""
    (words, figures), (other_words, other_figures) = ((p[::2], p[1::2]) for p in map(_DECIMAL.split, (stored, fresh)))
    return words == other_words and all(
        abs(float(a) - float(b)) <= max(_SEARCHED * float(b), 1.01 * 10.0 ** -len(b.partition(".")[2]) * (len(b) > 4))
        for a, b in zip(figures, other_figures, strict=True)
    )


def _may_tie(stored: dict[str, Array], table: Table, name: str) -> Array | bool:
    """The rows in which a column only says where a value was found."""
    if table.name == "checks" and name not in ("ratio", "verdict"):
        kept, fresh = stored.get("check", table["check"]), table["check"]
        if kept.shape != fresh.shape or kept.dtype.kind != "U":
            return False
        # The sheet of another member with the same ratio: its key differs in that member's name alone.
        parts = ([re.sub(r"\d+", "", key) for key in keys.tolist()] for keys in (kept, fresh))
        twins = (kept != fresh) & np.array([a == b for a, b in zip(*parts, strict=True)], bool)
        return np.asarray((twins | (name in ("case", "story"))) & np.isfinite(table["ratio"]))
    columns = [column.name for column in table.columns]
    if name == "joint":
        return columns[0] != name
    return name in ("combination", "station", "limit_state", "clause") and "combination" in columns


def _floor(table: Table, column: Column) -> float:
    if table[column.name].dtype.kind != "f":
        return 0.0
    if (table.name, column.name) == ("equilibrium", "error"):
        return BALANCED
    # A column of pure round-off must not set its own scale.
    kind = _KIN.get(column.quantity, column.quantity)
    kin = [c for c in table.columns if _KIN.get(c.quantity, c.quantity) is kind is not Quantity.NONE] or [column]
    return _LEAST + _NOISE * max(float(largest(table[other.name])) for other in kin)


def _row_name(table: Table, column: Column, row: int) -> str:
    present = {other.name for other in table.columns if other != column}
    parts = [
        str(value) if key == "story" else f"{key} {value}"
        for key in _NAMING
        if key in present and (value := table[key][row]) != ""
    ]
    return ", ".join(parts) or f"row {row + 1}"
