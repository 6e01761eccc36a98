"""The description of one field: its kind, physical quantity and valid range."""

import math
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from numbers import Integral, Real
from typing import Any, Literal

from rangka.errors import InputError
from rangka.units import BASE, Quantity, format_number

REQUIRED: Any = object()
LARGEST = 1e30  # keeps products of inputs finite
_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")

Kind = Literal["text", "choice", "choices", "reference", "number", "integer", "flag", "rows"]
OnDelete = Literal["refuse", "cascade", "clear"]


def _is_list(value: Any) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, (str, bytes)) and getattr(value, "ndim", 1) > 0


@dataclass(frozen=True, eq=False)
class Field:
    kind: Kind
    label: str
    default: Any = REQUIRED  # None makes the field optional
    quantity: Quantity = Quantity.NONE
    low: float = -LARGEST
    high: float = LARGEST
    above: float = -math.inf  # an open lower bound
    options: tuple[str, ...] = ()
    targets: tuple[str, ...] = ()  # the collections a reference may point into
    on_delete: OnDelete = "refuse"  # what deleting the target does to the record that points at it
    columns: tuple[tuple[str, "Field"], ...] = ()
    group: str = ""  # heading in forms
    when: tuple[str, tuple[Any, ...]] | None = None  # applies only while another field has one of these values
    hint: str = ""
    empty: str = ""  # what an optional field means when it is left empty
    derived: bool = False  # set by Rangka, shown but not typed

    @cached_property
    def clean(self) -> Callable[[Any], Any]:
        """The function that gives a value's stored form, or raises ValueError saying what the value must be."""
        cleaner: Callable[[Any], Any] = getattr(self, f"_clean_{self.kind}")
        if self.default is None:
            return lambda value: None if value is None else cleaner(value)
        return cleaner

    @property
    def array_type(self) -> type:
        """Of a column of its values. An optional whole number is a float there, so that it can be NaN."""
        types: dict[str, type] = {"number": float, "integer": float if self.default is None else int, "flag": bool}
        return types.get(self.kind, str)

    def checked(self, value: Any) -> Any:
        """The stored form of a value that belongs to no record, such as the argument of an edit."""
        try:
            return self.clean(value)
        except (ValueError, OverflowError) as error:
            raise InputError(f"{self.label} {error}, not {value!r:.60}.") from None

    def _clean_text(self, value: Any) -> str:
        if not isinstance(value, str):
            raise ValueError("must be text")
        if not value.isprintable():
            value = value.replace("\r\n", "\n")
            if _CONTROL.search(value):
                raise ValueError("must not hold control characters")
        return value if type(value) is str else str(value)

    def _clean_reference(self, value: Any) -> str:
        if isinstance(value, str) and value:
            return str(value)
        if getattr(value, "collection", None) in self.targets and hasattr(value, "name"):  # the record itself
            return str(value.name)
        raise ValueError("must be a name")

    def _clean_choice(self, value: Any) -> str:
        if not isinstance(value, str) or value not in self.options:
            raise ValueError(f"must be one of {', '.join(self.options)}")
        return str(value)

    def _clean_choices(self, value: Any) -> tuple[str, ...]:
        given = value.replace(",", " ").split() if isinstance(value, str) else value
        chosen = {str(item).lower() for item in given} if _is_list(given) else None
        if chosen is None or not chosen.issubset(self.options):
            raise ValueError(f"must be any of {', '.join(self.options)}")
        return tuple(option for option in self.options if option in chosen)

    def _clean_number(self, value: Any) -> float:
        figure: float = value
        if type(value) is not float:
            if isinstance(value, bool) or not isinstance(value, (int, Real)):
                raise ValueError("must be a number")
            figure = float(value)
        if not (self.low <= figure <= self.high and figure > self.above):
            raise ValueError(f"must be {self._range(figure)}")
        return figure + 0.0  # no negative zero, which would change the fingerprint

    def _clean_integer(self, value: Any) -> int:
        if isinstance(value, bool) or not isinstance(value, Integral):
            raise ValueError("must be a whole number")
        self._clean_number(value)
        return int(value)

    def _clean_flag(self, value: Any) -> bool:
        if _is_list(value) or value not in (True, False):
            raise ValueError("must be true or false")
        return bool(value)

    def _clean_rows(self, value: Any) -> tuple[Any, ...]:
        if not _is_list(value):
            raise ValueError("must be a list")
        cleaned = []
        for number, item in enumerate(value.items() if isinstance(value, dict) else value, 1):
            row = (item,) if len(self.columns) == 1 else item
            if not _is_list(row) or len(cells := tuple(row)) != len(self.columns):
                raise ValueError(f"needs {', '.join(name for name, _ in self.columns)} in row {number}")
            values = []
            for (name, column), cell in zip(self.columns, cells, strict=True):
                try:
                    values.append(column.clean(cell))
                except ValueError as error:
                    raise ValueError(f"row {number}: {name} {error}") from None
            cleaned.append(values[0] if len(values) == 1 else tuple(values))
        return tuple(cleaned)

    def _range(self, value: float) -> str:
        def bound(limit: float) -> str:
            return f"{format_number(limit)} {BASE.unit(self.quantity) if limit else ''}".strip()

        if not abs(value) <= LARGEST:
            return "a finite number of ordinary size"
        limits = [f"above {bound(self.above)}"] if self.above > -math.inf else []
        limits += [f"at least {bound(self.low)}"] if self.low > -LARGEST else []
        limits += [f"at most {bound(self.high)}"] if self.high < LARGEST else []
        return " and ".join(limits)

    def as_rows(self, value: tuple[Any, ...]) -> list[tuple[Any, ...]]:
        """The rows of a `rows` value as tuples; a single column is stored bare."""
        return [(item,) for item in value] if len(self.columns) == 1 else list(value)

    def from_rows(self, table: Iterable[tuple[Any, ...]]) -> tuple[Any, ...]:
        return tuple(row[0] if len(self.columns) == 1 else row for row in table)


# Type checkers read these as the value of the field, hence Any.


def text(label: str, *, default: Any = REQUIRED, **details: Any) -> Any:
    return Field("text", label, default, **details)


def choice(label: str, options: Iterable[str], *, default: Any = REQUIRED, **details: Any) -> Any:
    return Field("choice", label, default, options=tuple(options), **details)


def choices(label: str, options: Iterable[str], *, default: Any = REQUIRED, **details: Any) -> Any:
    return Field("choices", label, default, options=tuple(options), **details)


def reference(label: str, *targets: str, default: Any = REQUIRED, **details: Any) -> Any:
    return Field("reference", label, default, targets=targets, **details)


def number(label: str, quantity: Quantity = Quantity.NONE, *, default: Any = REQUIRED, **details: Any) -> Any:
    return Field("number", label, default, quantity, **details)


def integer(label: str, *, default: Any = REQUIRED, **details: Any) -> Any:
    return Field("integer", label, default, **details)


def flag(label: str, *, default: Any = REQUIRED, **details: Any) -> Any:
    return Field("flag", label, default, **details)


def rows(label: str, columns: dict[str, Field], *, default: Any = REQUIRED, **details: Any) -> Any:
    return Field("rows", label, default, columns=tuple(columns.items()), **details)
