"""A calculation written out: each symbol, its formula, the values put in and the result, in any units."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, TypeVar

from rangka.units import BASE, Quantity, UnitSystem, format_number

Value = TypeVar("Value")
_SLOT = re.compile(r"\{([^{}]+)\}")
_LONG = 1e10  # such as a warping constant, which reads better with an exponent
_UNSAID = ("g", "s", "Hz", "rad")  # would only clutter a formula


@dataclass(frozen=True)
class Figure:
    """A number in base units. One that an empirical formula needs in a fixed `unit` is never converted."""

    value: float
    quantity: Quantity = Quantity.NONE
    unit: str = ""

    def text(self, units: UnitSystem = BASE, *, in_formula: bool = False) -> str:
        shown, unit = self.value / units.size(self.quantity), self.unit or units.unit(self.quantity)
        number = format_number(shown, 5 if in_formula or abs(shown) >= 1000 else 4) or "∞"
        if _LONG <= abs(shown) < math.inf:
            number = f"{shown:.5g}"
        if in_formula and (self.unit or unit in _UNSAID):
            unit = ""
        return f"{number} {unit}".rstrip()


class Phrase:
    """A sentence with {slots}. Figures follow the reader's units; text, which may be a user's, goes in as it is."""

    def __init__(self, template: str, **values: "Figure | Phrase | str | float") -> None:
        self.template, self.values = template, values

    def text(self, units: UnitSystem = BASE) -> str:
        def filled(slot: re.Match[str]) -> str:
            value = self.values[slot[1]]
            if isinstance(value, str):
                return value
            return (value if isinstance(value, (Figure, Phrase)) else Figure(value)).text(units)

        return _SLOT.sub(filled, self.template) if self.values else self.template

    def __str__(self) -> str:
        return self.text()

    def __repr__(self) -> str:
        return repr(self.text())


@dataclass(frozen=True, eq=False)
class Step:
    symbol: str
    meaning: str
    result: Figure
    clause: str
    template: str  # empty for a value that is given
    terms: Mapping[str, Figure]

    @property
    def formula(self) -> str:
        return _SLOT.sub(lambda slot: slot[1], self.template)

    def substituted(self, units: UnitSystem = BASE) -> str:
        """The formula with its values put in."""

        def filled(slot: re.Match[str]) -> str:
            text = self.terms[slot[1]].text(units, in_formula=True)
            binds = self.template[: slot.start()].endswith(("/", "√")) or self.template[slot.end() :].startswith("^")
            return f"({text})" if text.startswith("-") or (" " in text and binds) else text

        return _SLOT.sub(filled, self.template)

    def text(self, units: UnitSystem = BASE) -> str:
        """Such as 'V = Cs × W = 0.05 × 2000 kN = 100 kN'."""
        parts = [self.symbol, self.formula, self.substituted(units), self.result.text(units)]
        return " = ".join(dict.fromkeys(part for part in parts if part))


class Working:
    """Provisions pass their values through one of these, so what is shown is what was computed.

    A formula names earlier symbols in braces, and is only printed: `Formulas` also works it out.
    `Working(kept=False)` writes nothing, and so also takes arrays.
    """

    def __init__(self, *, kept: bool = True) -> None:
        self.kept, self.steps, self._known = kept, list[Step](), dict[str, Figure]()

    def given(
        self,
        symbol: str,
        value: Value,
        meaning: str,
        quantity: Quantity = Quantity.NONE,
        clause: str = "",
        unit: str = "",
    ) -> Value:
        return self.step(symbol, "", value, meaning, quantity, clause, unit)

    def step(
        self,
        symbol: str,
        formula: str,
        value: Value,
        meaning: str,
        quantity: Quantity = Quantity.NONE,
        clause: str = "",
        unit: str = "",
    ) -> Value:
        if self.kept:
            number: Any = value
            result = Figure(float(number), quantity, unit)
            if formula or self._known.get(symbol) != result:  # a given value is listed once
                terms = {name: self._known[name] for name in _SLOT.findall(formula)}
                self.steps.append(Step(symbol, meaning, result, clause, formula, terms))
            self._known[symbol] = result
        return value


UNWRITTEN = Working(kept=False)
