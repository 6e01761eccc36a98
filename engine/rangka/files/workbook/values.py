"""What a heading's unit and a cell's content mean. Whatever could mean two things is refused."""

import datetime
import math
import re
from collections.abc import Iterable
from typing import Any

from rangka.errors import InputError
from rangka.files.workbook.cells import Cell
from rangka.files.workbook.digits import Exact, to_base
from rangka.records import Field
from rangka.records.typed import read
from rangka.units import BASE, parse_number
from rangka.units.quantities import PURE_UNITS

_SYMBOL = r"[A-Za-z]+(?:\^?[234²³⁴])?"
_UNIT = re.compile(rf"{_SYMBOL}(?:\s*[-*·. ]\s*{_SYMBOL})*(?:\s*/\s*{_SYMBOL})*")
# No arithmetic, unlike in the window: in a sheet, 1/2 may be a date and (5) a negative number.
_NUMBER = re.compile(r"([-+]?)([0-9.,]*[0-9]\.?)([eE][-+]?[0-9]+)?\s*(%|[A-Za-z°].*)?")
_TWO_WAYS = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")
_SAME = {"°": "deg", "°c": "C", "degrees": "deg", "sec": "s"}
_OTHER_SIZES = {("%", ""): 0.01, ("-", ""): 1.0, ("rad", "deg"): 180 / math.pi, ("deg", "rad"): math.pi / 180}


def unit_size(unit: str, field: Field) -> float:
    """One `unit` in base units, if it measures what the field does."""
    usual = BASE.unit(field.quantity)
    given, own = (_SAME.get(text.lower(), text) for text in (unit, usual))
    given = re.sub(r"(?i)\b(rad|deg|g)\b", lambda word: word[0].lower(), given)
    if given == own:
        return 1.0
    if (given, own) in _OTHER_SIZES:
        return _OTHER_SIZES[given, own]
    # Units without a dimension are not converted, so they must match.
    pure = [[word for word in re.findall("[A-Za-z]+", text) if word in PURE_UNITS] for text in (given, own)]
    if own and _UNIT.fullmatch(given) and pure[0] == pure[1] and own not in PURE_UNITS:
        try:
            return parse_number(f"1 {given}", field.quantity)
        except InputError:
            pass
    remedy = f"Use one such as {usual}." if usual else "Give no unit."
    raise InputError(f"'{unit}' is not a unit for {field.label}. {remedy}")


def decimal_sign(cells: Iterable[Cell]) -> str:
    """The decimal sign of the numbers stored as text, or '' unless those that leave no doubt agree on one."""
    signs = set()
    for cell in cells:
        if isinstance(cell.value, str) and (match := _NUMBER.fullmatch(cell.value.lstrip("−"))):
            marks = re.findall("[.,]", match[2])
            if marks and marks.count(marks[-1]) == 1 and not _TWO_WAYS.fullmatch(match[2]):
                signs.add(marks[-1])
    return signs.pop() if len(signs) == 1 else ""


def value_of(cell: Cell, field: Field, size: float, decimal: str, exact: Exact) -> Any:
    """A cell's stored form, in a column whose unit is `size` base units."""
    if cell.fault:
        raise InputError(cell.fault)
    numeric = field.kind in ("number", "integer")
    if isinstance(cell.value, (datetime.date, datetime.time, datetime.timedelta)):
        form = "General" if numeric else "Text"
        raise InputError(f"it holds a date or time. Format the cell as {form}, and type the value again.")
    if not numeric:
        return field.checked(read(field, _text(cell, field), BASE))
    figure = _number(cell, field, size, decimal)
    figure = exact.get((field.quantity.name, figure), figure)
    return field.checked(int(figure) if field.kind == "integer" and figure.is_integer() else figure)


def _text(cell: Cell, field: Field) -> str:
    value = cell.value
    if isinstance(value, str):
        return value
    if isinstance(value, bool):
        return str(value).upper()
    text = repr(value).removesuffix(".0")
    # With a format, 7 may be shown as 007 and 1.1 as 1.10.
    as_shown = cell.format in ("General", "@") or (cell.format == "0" and text.isdigit())
    if field.kind != "flag" and not (as_shown and re.fullmatch(r"-?[\d.]{1,15}", text)):
        raise InputError(f"it holds the number {text}, shown another way. Format the cell as Text, and type it again.")
    return text


def _number(cell: Cell, field: Field, size: float, decimal: str) -> float:
    if isinstance(cell.value, bool):
        raise InputError(f"{field.label} must be a number, not {str(cell.value).upper()}. Type the number.")
    if not isinstance(cell.value, str):
        if "%" in re.sub(r'"[^"]*"|\\.', "", cell.format):
            if BASE.unit(field.quantity):
                raise InputError(f"{field.label} cannot be a percentage. Format the cell as General, and check it.")
            size = 1.0  # Excel has divided by 100 already
        return to_base(float(str(cell.value)), size)  # by way of text, a huge whole number cannot overflow
    match = _NUMBER.fullmatch(cell.value.replace("−", "-"))
    if not match:
        raise InputError(f"'{cell.value:.60}' is not a number. Type one such as 3.5, or leave the cell empty.")
    sign, digits, exponent, unit = match.groups("")
    if not exponent and (doubt := _TWO_WAYS.fullmatch(digits)) and doubt[1] != decimal:
        small, large = float(digits.replace(",", ".")), digits.replace(doubt[1], "")
        raise InputError(f"the text '{digits}' could be {small:g} or {large}. Enter it as a number, not as text.")
    if re.fullmatch(r"\d*[.,]?\d*", digits):
        figure = float(sign + digits.replace(",", ".") + exponent)
    elif re.fullmatch(r"[1-9]\d{0,2}([.,])\d{3}(\1\d{3})+", digits):
        figure = float(sign + re.sub("[.,]", "", digits) + exponent)
    else:
        figure = parse_number(sign + digits + exponent)
    return to_base(figure, unit_size(unit, field) if unit else size)
