"""Laying out a response as table rows: case by case, and item by item within a case."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from rangka.arrays import Array
from rangka.results.response import Response
from rangka.results.results import Results
from rangka.tables import Column
from rangka.units import Quantity

Columns = dict[Column, Array | Sequence[Any]]


def components(names: str, *quantities: Quantity) -> list[Column]:
    """Columns for a space-separated list of names; each quantity covers three."""
    return [Column(name, quantities[index // 3]) for index, name in enumerate(names.split())]


FORCE_COLUMNS = components("p v2 v3 t m2 m3", Quantity.FORCE, Quantity.MOMENT)


def by_case(results: Results, cases: list[str], items: Columns, response: Response, values: list[Column]) -> Columns:
    """Rows of `items`, case, bound and `values`, from a response shaped (item, value)."""
    count = len(next(iter(items.values()))) if items else 1
    steps = [(case, bound) for case in cases for bound in results.bounds_of(case)]
    found = np.reshape(
        [response.bounds(case)[bound == "min"] for case, bound in steps], (len(steps) * count, len(values))
    )
    labels = np.array(steps, str).reshape(-1, 2)
    return {
        **{column: np.tile(cells, len(steps)) for column, cells in items.items()},
        Column("case"): labels[:, 0].repeat(count),
        Column("bound"): labels[:, 1].repeat(count),
        **dict(zip(values, found.T, strict=True)),
    }


def from_rows(columns: Sequence[Column], rows: Iterable[Sequence[Any]]) -> Columns:
    """With no rows, a column that has no quantity is taken to hold text."""
    cells = list(zip(*rows, strict=True))
    return {column: cells[index] if cells else np.zeros(0, str) for index, column in enumerate(columns)}
