"""A field's value as the text that people read, type and paste."""

import re
from typing import Any

from rangka.errors import InputError
from rangka.records.fields import Field
from rangka.units import UnitSystem, format_number, parse_number

_FLAGS = {"yes": True, "true": True, "1": True, "ya": True, "no": False, "false": False, "0": False, "tidak": False}


def show(field: Field, value: Any, units: UnitSystem, digits: int = 6) -> str:
    if value is None:
        return ""
    match field.kind:
        case "number":
            return format_number(value / units.size(field.quantity), digits)
        case "flag":
            return "yes" if value else "no"
        case "choices":
            return " ".join(value).upper()
        case "rows":
            return "; ".join(
                " | ".join(
                    show(column, cell, units, digits) for (_, column), cell in zip(field.columns, row, strict=True)
                )
                for row in field.as_rows(value)
            )
    return str(value)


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
        case "rows":
            table = [row.split("|") for row in text.split(";") if row.strip()]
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
