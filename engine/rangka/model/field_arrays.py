"""Reading one field of many records at once. Most fields are never set, and those cost nothing to read."""

from collections.abc import Collection, Iterable
from operator import attrgetter
from typing import Any

import numpy as np

from rangka.arrays import Array
from rangka.model.store import R, Store
from rangka.records import Record


def column_of(records: Iterable[Record], *fields: str, dtype: Any = float) -> Array:
    """One field of many records as an array, or several as columns. None becomes NaN."""
    records = list(records)
    columns = [np.array(list(map(attrgetter(field), records)), dtype) for field in fields]
    return np.column_stack(columns) if len(fields) > 1 else columns[0]


def whole_column(model: Store, kind: type[Record], *fields: str, dtype: Any = float) -> Array:
    """As `column_of`, for all the records of a kind."""
    records, assigned = model.all(kind).values(), model._assigned_fields(kind)
    columns = [
        column_of(records, field, dtype=dtype)
        if field in assigned or not records
        else np.array([kind.fields[field].default], dtype).repeat(len(records))
        for field in fields
    ]
    return np.column_stack(columns) if len(fields) > 1 else columns[0]


def having(model: Store, kind: type[R], fields: Collection[str]) -> dict[int, R]:
    """The records that depart from the default in any of these fields, by their positions."""
    if not (wanted := model._assigned_fields(kind).intersection(fields)):
        return {}
    records = enumerate(model.all(kind).values())
    return {number: record for number, record in records if not vars(record).keys().isdisjoint(wanted)}


def numbers_of(names: Iterable[str], records: Collection[Record], field: str) -> Array:
    """The position among `names` of the one that each record points at."""
    number = {name: index for index, name in enumerate(names)} if records else {}
    return np.fromiter(map(number.__getitem__, map(attrgetter(field), records)), int, len(records))
