"""A field's value as the text that people read, type and paste."""

import re
from typing import Any

from rangka.errors import InputError
from rangka.records.fields import Field
from rangka.units import UnitSystem, format_number, parse_number

_FLAGS = {"yes": True, "true": True, "1": True, "ya": True, "no": False, "false": False, "0": False, "tidak": False}
_CELL = re.compile(r'\s*(?:"((?:[^"]|"")*)"\s*|([^;|]*))([;|]|\Z)')


def show(
    field: Field,
    value: Any,
    units: UnitSystem,
    digits: int = 6,
    *,
    with_unit: bool = False,
    decimal_comma: bool = False,
) -> str:
    if value is None:
        return ""
    match field.kind:
        case "number":
            figure = format_number(value / units.size(field.quantity), digits).replace(
                ".", "," if decimal_comma else "."
            )
            return f"{figure} {units.unit(field.quantity)}".rstrip() if with_unit else figure
        case "flag":
            return "yes" if value else "no"
        case "choices":
            return " ".join(value).upper()
        case "rows" if field.derived:  # such as the samples of a ground motion
            return f"{len(value):,} values"
        case "rows":
            return "; ".join(
                " | ".join(
                    _quoted(show(column, cell, units, digits, with_unit=with_unit, decimal_comma=decimal_comma))
                    for (_, column), cell in zip(field.columns, row, strict=True)
                )
                for row in field.as_rows(value)
            )
    return str(value)


def _quoted(cell: str) -> str:
    """A name may hold the very signs that separate rows and cells."""
    return '"' + cell.replace('"', '""') + '"' if re.search(r'[;|]|^"', cell) else cell


def _split_rows(text: str) -> list[list[str]]:
    table: list[list[str]] = [[]]
    for quoted, plain, separator in _CELL.findall(text):
        table[-1].append(quoted.replace('""', '"') or plain)
        if separator != "|":
            table.append([])
    return [row for row in table if any(row)]


def read(field: Field, text: str, units: UnitSystem, *, decimal_comma: bool = False) -> Any:
    """The inverse of `show`. The record checks the range."""
    text = text.strip()
    if not text and field.default is None:
        return None
    match field.kind:
        case "number":
            return parse_number(text, field.quantity, units, decimal_comma=decimal_comma)
        case "integer":
            value = parse_number(text, decimal_comma=decimal_comma)
            return int(value) if value.is_integer() else value
        case "flag":
            if text.lower() not in _FLAGS:
                raise InputError(f"{field.label}: type yes or no, not '{text}'.")
            return _FLAGS[text.lower()]
        case "choice":
            return next(
                (option for option in field.options if option.lower() == re.sub(r"\s+", "-", text.lower())), text
            )
        case "choices":
            return field.checked(text)
        case "rows":
            table = _split_rows(text)
            if any(len(row) != len(field.columns) for row in table):
                example = " | ".join(name for name, _ in field.columns)
                raise InputError(f"{field.label}: write rows as '{example}', with ';' between them.")
            return field.from_rows(
                tuple(
                    read(column, cell, units, decimal_comma=decimal_comma)
                    for (_, column), cell in zip(field.columns, row, strict=True)
                )
                for row in table
            )
    return text
