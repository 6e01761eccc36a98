"""Editing many records through one form, changing only what the user changed."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from rangka.model.model import Model
from rangka.records import Record

MIXED: Any = object()  # the value of a field in which the records differ


@dataclass(frozen=True)
class Ticks:
    """A row of tick boxes: those on for all the records, and those left as each record has them."""

    on: tuple[str, ...]
    mixed: tuple[str, ...]


def common_values(records: Sequence[Record], keys: Iterable[str]) -> dict[str, Any]:
    found = {}
    for key in keys:
        field, values = records[0].fields[key], {getattr(record, key) for record in records}
        if len(values) > 1 and field.kind == "choices":
            on = tuple(option for option in field.options if all(option in value for value in values))
            found[key] = Ticks(
                on,
                tuple(
                    option for option in field.options if option not in on and any(option in value for value in values)
                ),
            )
        else:
            found[key] = values.pop() if len(values) == 1 else MIXED
    return found


def update_many(model: Model, records: Sequence[Record], changes: Mapping[str, Any]) -> None:
    alike: dict[tuple[Any, ...], list[Record]] = {}
    for record in records:
        values = (
            (*value.on, *(option for option in getattr(record, key) if option in value.mixed))
            if isinstance(value, Ticks)
            else value
            for key, value in changes.items()
        )
        alike.setdefault(tuple(values), []).append(record)
    for own, group in alike.items():
        model.update_all(group, **dict(zip(changes, own, strict=True)))
