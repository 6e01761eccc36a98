"""Numbers as people type and read them: with units, arithmetic and decimal commas."""

import math
import re
from typing import NamedTuple

from rangka.errors import InputError
from rangka.units.quantities import BASE, PURE_UNITS, Dimension, Quantity, UnitSystem, measure

_SYMBOL = r"[A-Za-z]+(?:\^?[234²³⁴](?![\d.,]))?"
_TOKEN = re.compile(
    rf"\s*(?:(?P<number>[\d.,]*\d[.]?(?:[eE][-+]?\d+)?)|(?P<unit>{_SYMBOL}(?:\s*[-*/·. ]\s*{_SYMBOL})*)|(?P<sign>\S))"
)
_LONGEST = 200
_FEET_AND_INCHES = r"([\d.,]+)\x27(?:[\s-]*([\d.,]+)\x22)?|([\d.,]+)\x22"  # 10'6", 10' or 6"


class _Value(NamedTuple):
    size: float
    dimension: Dimension | None = None  # None for a bare number
    unit_size: float | None = None  # of the unit written straight after it


def parse_number(
    text: str, quantity: Quantity = Quantity.NONE, units: UnitSystem = BASE, *, decimal_comma: bool = False
) -> float:
    """The value in base units of text such as '350mm' or '2*3,5'. A bare number is in `units`.

    '1,500' could be 1.5 or 1500, so it is refused unless `decimal_comma` says the user writes decimals that way.
    Such a user may mean 1500 by '1.500', so then that is refused.
    """
    shown = units.unit(quantity)
    cleaned = (
        text.strip().removeprefix("=").replace("−", "-").replace("×", "*").replace("°C", " C").replace("°", " deg")
    )
    if not cleaned or len(cleaned) > _LONGEST:
        raise InputError("Type a number" + (f", in {shown}." if shown else "."))
    if re.search(r"ft\s*-\s*[\d.,/]+\s*in", cleaned, re.IGNORECASE):
        raise InputError(f"'{text}' could be feet and inches, or a subtraction. Write it as '5 ft + 6 in'.")
    if lengths := re.fullmatch(_FEET_AND_INCHES, cleaned):
        cleaned = f"{lengths[1] or 0}ft + {lengths[2] or lengths[3] or 0}in"
    if not shown and cleaned.endswith("%"):
        cleaned = f"({cleaned[:-1]})/100"
    size, dimension = measure(shown)
    # Site loads are spoken of in kg/m2 and t/m, so a mass is tried as a weight too.
    for mass_as_weight in (False, True):
        value = _Expression(cleaned, shown, decimal_comma, mass_as_weight).evaluate()
        if value.dimension in (None, dimension):
            result = value.size * size if value.dimension is None else value.size
            if not math.isfinite(result):
                raise InputError(f"'{text}' is too large.")
            return result
    raise InputError(f"'{text}' has the wrong kind of unit. " + (f"Give it in {shown}." if shown else "Give no unit."))


def format_number(value: float, digits: int = 6) -> str:
    """A number to `digits` significant figures, without an exponent in the everyday range."""
    if not math.isfinite(value):
        return ""
    if value == 0 or not 1e-6 <= abs(value) < 1e12:
        return f"{value + 0.0:.{digits}g}"
    text = f"{value:.{max(0, digits - 1 - math.floor(math.log10(abs(value))))}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


class _Expression:
    """A recursive-descent reader of + - * / and brackets."""

    def __init__(self, text: str, shown: str, decimal_comma: bool, mass_as_weight: bool) -> None:
        self.text, self.shown, self.decimal_comma, self.mass_as_weight = text, shown, decimal_comma, mass_as_weight
        self.tokens = [(str(match.lastgroup), match.group().strip()) for match in _TOKEN.finditer(text)][::-1]

    def evaluate(self) -> _Value:
        value = self._sum()
        if self.tokens:
            raise self._unreadable()
        return value

    def _unreadable(self) -> InputError:
        return InputError(f"'{self.text}' is not a number. Examples: 3.5; 350mm; 2*3.5.")

    def _take(self, *signs: str) -> str:
        return self.tokens.pop()[1] if self.tokens and self.tokens[-1][1] in signs else ""

    def _sum(self) -> _Value:
        total = self._product()
        while sign := self._take("+", "-"):
            term = self._product()
            if term.dimension != total.dimension:
                raise InputError(f"'{self.text}' adds different kinds of number. Give each part a unit, or none.")
            total = _Value(total.size + (term.size if sign == "+" else -term.size), total.dimension)
        return total

    def _product(self) -> _Value:
        total = self._factor()
        while sign := self._take("*", "/"):
            term = self._factor()
            power = 1 if sign == "*" else -1
            if power < 0 and term.size == 0:
                raise InputError(f"'{self.text}' divides by zero.")
            size = total.size * term.size if power > 0 else total.size / term.size
            if term.dimension is None:
                total = _Value(size, total.dimension)
            elif total.dimension is None and power < 0 and term.unit_size:  # "1/2 in" is half an inch
                total = _Value(size * term.unit_size**2, term.dimension)
            else:
                powers = zip(total.dimension or (0, 0, 0), term.dimension, strict=True)
                force, length, time = (own + power * other for own, other in powers)
                total = _Value(size, (force, length, time))
        return total

    def _factor(self) -> _Value:
        if sign := self._take("+", "-"):
            value = self._factor()
            return value._replace(size=-value.size) if sign == "-" else value
        if self._take("("):
            value = self._sum()._replace(unit_size=None)
            if not self._take(")"):
                raise self._unreadable()
        elif self.tokens and self.tokens[-1][0] == "number":
            value = _Value(self._decimal(self.tokens.pop()[1]))
        else:
            raise self._unreadable()
        if value.dimension is None and self.tokens and self.tokens[-1][0] == "unit":
            unit = self.tokens.pop()[1]
            if unit in PURE_UNITS and unit != self.shown.lstrip("°"):
                raise InputError(f"'{self.text}' has the wrong kind of unit. Give it in {self.shown or 'no unit'}.")
            size, dimension = measure(unit, self.mass_as_weight)
            return _Value(value.size * size, dimension, size)
        return value

    def _decimal(self, digits: str) -> float:
        if re.fullmatch(r"[1-9]\d{0,2}(\.\d{3})+,\d+", digits):
            digits = digits.replace(".", "")
        elif re.fullmatch(r"[1-9]\d{0,2}(,\d{3})+\.\d+", digits):
            digits = digits.replace(",", "")
        elif re.fullmatch(r"[1-9]\d{0,2}" + (r"\.\d{3}" if self.decimal_comma else r",\d{3}"), digits):
            small, large = format_number(float(digits.replace(",", "."))), re.sub("[.,]", "", digits)
            raise InputError(f"'{digits}' could be {small} or {large}. Type one of those.")
        try:
            return float(digits.replace(",", "."))
        except ValueError:
            raise self._unreadable() from None
