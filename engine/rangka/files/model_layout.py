"""A model in HDF5: a group per kind of record and a dataset per field, all derived from the records' description."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import h5py
import numpy as np

from rangka.arrays import Array
from rangka.errors import plural_of
from rangka.files.datasets import (
    DamagedError,
    TooLargeError,
    find_array,
    has_member,
    read_group,
    values_of,
    write_array,
)
from rangka.limits import FIELD_VALUES, RECORDS
from rangka.model.kinds import KINDS
from rangka.model.model import Model
from rangka.records import Field, Record
from rangka.units import BASE

# By collection, the fields that older files lack and that then keep their default. Any other gap is damage.
_ADDED_LATER: dict[str, tuple[str, ...]] = {
    "frames": (
        "hinges",
        "buckling_length_33",
        "buckling_length_22",
        "unbraced_length",
        "k33",
        "k22",
        "cb",
        "net_area",
    ),
    "materials": ("expected_factor",),
    "sections": (
        *("z33", "z22", "bar_material", "hoop_material", "cover", "column_bars", "bars_along_width", "top_bars"),
        *("bottom_bars", "middle_top_bars", "middle_bottom_bars", "hoops", "middle_hoops"),
    ),
    "shell_sections": (
        *("bar_material", "cover", "curtains", "vertical_bars", "horizontal_bars", "end_bars"),
        *("boundary_hoops", "boundary_length"),
    ),
    "patterns": ("generated",),
    "spectra": ("generated", "zone"),
    "spectrum_cases": ("generated", "scaling", "eccentricity"),
    "combinations": ("generated", "purpose"),
    "information": ("location", "engineer"),
}


def write_model(group: h5py.Group, model: Model) -> None:
    for collection, kind in KINDS.items():
        if records := list(model.all(kind).values()):
            table = group.create_group(collection)
            for name, field in kind.fields.items():
                _write_field(table, name, field, [getattr(record, name) for record in records])


def _write_field(group: h5py.Group, name: str, field: Field, values: Sequence[Any]) -> None:
    if field.kind == "rows":
        nested, table = group.create_group(name), [row for value in values for row in field.as_rows(value)]
        write_array(
            nested, "count", np.array([len(value) for value in values], int), label=f"{field.label}: rows per record"
        )
        for index, (key, column) in enumerate(field.columns):
            _write_field(nested, key, column, [row[index] for row in table])
        return
    if field.array_type is str:
        values = [" ".join(value) if field.kind == "choices" else value or "" for value in values]
    array: Array = np.array(values, field.array_type)
    write_array(group, name, array, label=field.label, unit=BASE.unit(field.quantity))


def read_model(group: h5py.Group) -> Model:
    model = Model()
    for collection in group:
        if collection not in KINDS:
            raise DamagedError(f"{group.name}/{collection} is not a kind of record")
        kind = KINDS[collection]
        records = _read_records(read_group(group, collection), kind)
        if len({record.name for record in records}) < len(records) or (
            kind.single and [r.name for r in records] != [collection]
        ):
            raise DamagedError(f"{group.name}/{collection} has wrong or repeated names")
        model.put_all(kind, records, replace=True)
    model.validate()
    return model


def _read_records(group: h5py.Group, kind: type[Record]) -> list[Record]:
    records: list[dict[str, Any]] = [{} for _ in range(len(_find_column(group, "name", RECORDS)))]
    if unknown := set(group) - kind.fields.keys():
        raise DamagedError(f"{group.name}/{min(unknown)} is not a field of {plural_of(kind.noun)}")
    for name in kind.fields:
        if name in _ADDED_LATER.get(kind.collection, ()) and not has_member(group, name):
            continue
        default, values = kind.fields[name].default, _read_field(group, name, kind.fields[name], RECORDS)
        if len(values) != len(records):
            raise DamagedError(f"{group.name}/{name} has {len(values)} values for {len(records)} records")
        for record, value in zip(records, values, strict=True):
            if value != default:
                record[name] = value
    return [kind(**record) for record in records]


def _find_column(group: h5py.Group, name: str, most: int) -> h5py.Dataset:
    if (dataset := find_array(group, name)).ndim != 1:
        raise DamagedError(f"{dataset.name} is not a plain array")
    if len(dataset) > most:
        raise TooLargeError(f"{dataset.name} has more than the limit of {most:,} rows. Divide the model.")
    return dataset


def _read_field(group: h5py.Group, name: str, field: Field, most: int) -> list[Any]:
    if field.kind == "rows":
        nested = read_group(group, name)
        table = list(
            zip(*(_read_field(nested, key, column, FIELD_VALUES) for key, column in field.columns), strict=True)
        )
        counts = values_of(_find_column(nested, "count", most))
        if sum(counts.tolist()) != len(table) or (counts < 0).any():
            raise DamagedError(f"{nested.name}/count does not match its rows")
        return [field.from_rows(table[start:end]) for start, end in pairwise([0, *counts.cumsum().tolist()])]
    array = values_of(_find_column(group, name, most))
    if array.size and (array.dtype.kind == "U") != (field.array_type is str):
        raise DamagedError(f"{group.name}/{name} holds the wrong type of value")
    values: list[Any] = array.tolist()
    if field.kind == "choices":
        return [tuple(value.split()) for value in values]
    if field.kind == "integer":
        values = [int(value) if isinstance(value, float) and value.is_integer() else value for value in values]
    return [None if value == "" or value != value else value for value in values] if field.default is None else values
