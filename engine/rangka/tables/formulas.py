"""Formulas written once, as the code prints them, and worked out on numbers or on arrays."""

import ast
import operator
import re
from collections.abc import Callable, Mapping
from functools import cache, reduce
from typing import Any

import numpy as np

from rangka.tables.working import UNWRITTEN, Step, Working
from rangka.units import Quantity

Values = Mapping[str, Any]
_FUNCTIONS: dict[str, Callable[..., Any]] = {
    "sqrt": np.sqrt,
    "min": lambda *values: reduce(np.minimum, values),
    "max": lambda *values: reduce(np.maximum, values),
}
_OPERATORS: dict[type, Callable[..., Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
    ast.LtE: operator.le,
    ast.Lt: operator.lt,
}
_SYMBOL = re.compile(r"\b(?!(?:min|max|π)\b)[^\W\d]\w*")


@cache
def _parsed(formula: str) -> ast.expr:
    for printed, typed in (("×", "*"), ("^", "**"), ("√", "sqrt"), ("≤", "<="), ("π", repr(np.pi))):
        formula = formula.replace(printed, typed)
    return ast.parse(formula, mode="eval").body


def _value(node: ast.expr, values: Values) -> Any:
    match node:
        case ast.Name(symbol):
            return values[symbol]
        case ast.Constant(number):
            return number
        case ast.BinOp(left, sign, right) | ast.Compare(left, [sign], [right]):
            return _OPERATORS[type(sign)](_value(left, values), _value(right, values))
        case ast.Call(ast.Name(name), arguments):
            return _FUNCTIONS[name](*(_value(argument, values) for argument in arguments))
    raise SyntaxError(ast.unparse(node))


class Formulas:
    """Works out each formula from its printed text, and writes the step on a Working.

    Use it where a provision is a chain of plain formulas, so that each is typed once. Where a value takes a search,
    a table or an iteration, compute it in Python and hand it to `Working.step`.
    """

    def __init__(self, work: Working = UNWRITTEN) -> None:
        self.work = work
        self.values: dict[str, Any] = {}
        self._needs: dict[str, list[str]] = {}

    def __getitem__(self, symbol: str) -> Any:
        return self.values[symbol]

    def value(self, formula: str) -> Any:
        with np.errstate(all="ignore"):  # a branch that is not taken may have no value
            return _value(_parsed(formula), self.values)

    def give(self, symbol: str, value: Any, meaning: str, unit: str = "") -> None:
        self.values[symbol] = self.work.given(symbol, np.asarray(value, float)[()], meaning, unit=unit)

    def find(
        self,
        symbol: str,
        formula: str | Mapping[str, str],
        meaning: str,
        unit: str = "",
        clause: str = "",
        quantity: Quantity = Quantity.NONE,
    ) -> Any:
        """`formula` may be a choice by conditions: the first that holds is taken, and '' always holds."""
        branches = {"": formula} if isinstance(formula, str) else formula
        tests = {condition: self.value(condition) if condition else True for condition in branches}
        if any(np.ndim(test) for test in tests.values()):
            shaped = np.broadcast_arrays(*tests.values())
            self.values[symbol] = np.select(list(shaped), [self.value(one) for one in branches.values()])
            return self.values[symbol]
        conditions = list(branches)
        taken = list(tests.values()).index(True)
        chosen = branches[conditions[taken]]
        self.values[symbol] = value = self.value(chosen)
        if self.work.kept:
            refused = [text.replace("<", "≥").replace("≤", ">") for text in conditions[max(taken - 1, 0) : taken]]
            reasons = " and ".join(filter(None, [*refused, conditions[taken]]))
            self._needs[symbol] = _SYMBOL.findall(" ".join([chosen, *conditions[: taken + 1]]))
            template = _SYMBOL.sub(r"{\g<0>}", chosen) if re.search(r"[-+×/(]", chosen) else ""
            if not template:
                meaning += f": {chosen}"
            if reasons:
                meaning += f", as {reasons}"
            self.work.step(symbol, template, value, meaning, quantity, clause, unit)
        return value

    def steps_to(self, symbol: str) -> tuple[Step, ...]:
        """The steps that a result rests on, in order."""
        needed = {symbol}
        for step in reversed(self.work.steps):
            if step.symbol in needed:
                needed.update(self._needs.get(step.symbol, ()))
        return tuple(step for step in self.work.steps if step.symbol in needed)
