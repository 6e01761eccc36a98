"""The editions, a member's figures, and the expected strength of each grade."""

import math
from typing import Any, NamedTuple

import numpy as np

from rangka.sections.materials import grades
from rangka.tables import Working

Number = Any  # one member's value, or an array of all


class Edition(NamedTuple):
    title: str
    newer: bool  # AISC 341-16 rather than 341-10


EDITION_2020, EDITION_2015 = Edition("SNI 7860:2020", newer=True), Edition("SNI 7860:2015", newer=False)

# Ry and Rt of shapes and tubes in Table A3.1. It has no BJ grades: their Ry is SNI 03-1729-2002's, which has no Rt.
_EXPECTED = {
    "A36": (1.5, 1.2),
    "A992": (1.1, 1.1),
    "A572 Gr 50": (1.1, 1.1),
    "A500 Gr B": (1.4, 1.3),
    "A53 Gr B": (1.6, 1.2),
    **dict.fromkeys(("BJ 34", "BJ 37", "BJ 41"), (1.5, math.nan)),
    **dict.fromkeys(("BJ 50", "BJ 55"), (1.3, math.nan)),
}


def expected_factors(fy: float, fu: float) -> tuple[float, float]:
    """Ry and Rt, or NaN. A grade is known by its strengths, since a material may have any name."""
    for grade, factors in _EXPECTED.items():
        known = grades()["steel"][grade]
        if math.isclose(fy, known["fy"], rel_tol=0.005) and math.isclose(fu, known["fu"], rel_tol=0.005):
            return factors
    return math.nan, math.nan


class Steel(NamedTuple):
    """A section and its material. NaN stands for what it does not have."""

    d: Number
    bf: Number
    tw: Number
    tf: Number
    area: Number
    z33: Number
    z22: Number
    r22: Number
    least_radius: Number
    modulus: Number
    fy: Number
    fu: Number
    ry: Number
    rt: Number

    def take(self, rows: Any) -> "Steel":
        return Steel(*(values[rows] for values in self))

    def give(self, work: Working, symbols: str) -> None:
        """List some of its figures on a sheet."""
        for symbol in symbols.split():
            field, meaning, unit = _SYMBOLS[symbol]
            work.given(symbol, getattr(self, field), meaning, unit=unit)


_SYMBOLS = {
    "d": ("d", "Depth", "mm"),
    "bf": ("bf", "Flange width", "mm"),
    "tw": ("tw", "Web thickness", "mm"),
    "tf": ("tf", "Flange thickness", "mm"),
    "Ag": ("area", "Gross area", "mm²"),
    "Z": ("z33", "Plastic modulus", "mm³"),
    "ry": ("r22", "Radius of gyration about the weak axis", "mm"),
    "r": ("least_radius", "Least radius of gyration", "mm"),
    "E": ("modulus", "Elastic modulus", "MPa"),
    "Fy": ("fy", "Yield strength", "MPa"),
    "Fu": ("fu", "Tensile strength", "MPa"),
    "Ry": ("ry", "Expected over specified yield strength", ""),
}


class Limit(NamedTuple):
    demand: Number
    capacity: Number
    unit: str = ""


def branch(work: Working, symbol: str, meaning: str, unit: str, *cases: tuple[Number, str, Number, str]) -> Number:
    """The first case that holds. Each is a condition, a formula, its value, and the condition in words."""
    conditions = np.broadcast_arrays(*(case[0] for case in cases))
    value = np.select(conditions, [case[2] for case in cases], np.nan)
    if work.kept:
        _, formula, _, words = next(case for case in cases if case[0])
        work.step(symbol, formula, value, ", ".join(filter(None, (meaning, words))), unit=unit)
    return value
