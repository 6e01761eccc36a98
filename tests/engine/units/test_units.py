"""Unit systems and typed numbers. Expected sizes follow from 1 in = 25.4 mm, 1 lb = 0.45359237 kg and g."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rangka import InputError
from rangka.units import SYSTEMS, format_number, parse_number, unit_system
from rangka.units import Quantity as Q

G, INCH, POUND = 9.80665, 0.0254, 0.45359237
KIP = POUND * G
SIZES = {  # force, length, section dimension, stress, mass
    "kN-m": (1, 1, 1e-3, 1e3, 1),
    "N-mm": (1e-3, 1e-3, 1e-3, 1e3, 1),
    "kgf-m": (G / 1e3, 1, 1e-3, 1e3, 1e-3),
    "tonf-m": (G, 1, 1e-3, 1e3, 1),
    "kip-in": (KIP, INCH, INCH, KIP / INCH**2, POUND / 1e3),
    "kip-ft": (KIP, 12 * INCH, INCH, KIP / INCH**2, POUND / 1e3),
}


@pytest.mark.parametrize("name", SYSTEMS)
def test_the_size_of_every_quantity(name):
    force, length, small, stress, mass = SIZES[name]
    expected = {
        Q.FORCE: force,
        Q.LENGTH: length,
        Q.STRESS: stress,
        Q.MASS: mass,
        Q.ROTARY_INERTIA: mass * length**2,
        Q.DISPLACEMENT: small,
        Q.DIMENSION: small,
        Q.AREA: small**2,
        Q.PLAN_AREA: length**2,
        Q.VOLUME: length**3,
        Q.SECTION_MODULUS: small**3,
        Q.SECOND_MOMENT: small**4,
        Q.MOMENT: force * length,
        Q.ROTATIONAL_STIFFNESS: force * length,
        Q.LINE_MOMENT: force,
        Q.LINE_LOAD: force / length,
        Q.AREA_LOAD: force / length**2,
        Q.UNIT_WEIGHT: force / length**3,
    }
    units = unit_system(name)
    for quantity in Q:
        size = pytest.approx(expected.get(quantity, 1), rel=1e-12)
        assert units.size(quantity) == size
        assert parse_number("1", quantity, units) == size
        assert parse_number(f"1 {units.unit(quantity)}", quantity) == size


def test_an_unknown_system_lists_the_known():
    with pytest.raises(InputError, match="Choose one of kN-m, N-mm"):
        unit_system("SI")


@pytest.mark.parametrize(
    ("text", "quantity", "value"),
    [
        ("350mm", Q.LENGTH, 0.35),
        ("350", Q.DIMENSION, 0.35),
        ("2*3,5", Q.LENGTH, 7),
        ("=(4 + 2) × −0.5", Q.LENGTH, -3),
        ("3 m + 20 cm", Q.LENGTH, 3.2),
        ("1/2 in", Q.DIMENSION, INCH / 2),
        ("5 ft + 6 in", Q.LENGTH, 66 * INCH),
        ("6m/4", Q.LENGTH, 1.5),
        ("(1+2) cm", Q.LENGTH, 0.03),
        ("250 kg/m2", Q.AREA_LOAD, 0.25 * G),
        ("2400 kg/m^3 * 12 cm", Q.AREA_LOAD, 2.4 * G * 0.12),
        ("2 t/m", Q.LINE_LOAD, 2 * G),
        ("10 kN / 4 m", Q.LINE_LOAD, 2.5),
        ("500 kg", Q.MASS, 0.5),
        ("240 Mpa", Q.STRESS, 240e3),
        ("2400 kg/cm2", Q.STRESS, 24000 * G),
        ("5 KN-m", Q.MOMENT, 5),
        ("500 Nm", Q.MOMENT, 0.5),
        ("23700 cm4", Q.SECOND_MOMENT, 2.37e-4),
        ("30°", Q.ANGLE, 30),
        ("1.234,5", Q.NONE, 1234.5),
        ("1,234.5", Q.NONE, 1234.5),
        ("0,125", Q.NONE, 0.125),
        ("1.500", Q.NONE, 1.5),
        ("2,5e-3", Q.NONE, 0.0025),
    ],
)
def test_typed_numbers(text, quantity, value):
    assert parse_number(text, quantity, SYSTEMS["kN-m"]) == pytest.approx(value, rel=1e-12)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1,500", "could be 1.5 or 1500"),
        ("5ft-6in", "feet and inches"),
        ("1/(200mm + 100mm)", "wrong kind of unit"),
        ("3 kN", "wrong kind of unit. Give it in m"),
        ("3 rad", "wrong kind of unit"),
        ("3 + 50mm", "Give each part a unit"),
        ("3 parsec", "not a unit"),
        ("1/0", "divides by zero"),
        ("1e999", "too large"),
        ("1 500", "not a number"),
        ("1.000.000", "not a number"),
        ("nan", "not a number"),
        ("(2", "not a number"),
    ],
)
def test_doubtful_lengths_are_refused(text, message):
    with pytest.raises(InputError, match=message):
        parse_number(text, Q.LENGTH)


def test_a_user_of_decimal_commas():
    assert [parse_number(text, decimal_comma=True) for text in ("1,500", "0.125", "1.5")] == [1.5, 0.125, 1.5]
    with pytest.raises(InputError, match=r"could be 3\.125 or 3125"):
        parse_number("3.125", decimal_comma=True)
    with pytest.raises(InputError, match="could be 200 or 200000"):
        parse_number("200.000", decimal_comma=True)


@given(st.lists(st.sampled_from([*"0139.,e+-*/()^² ", "mm", "kN", "m2", "kg", "deg", "1e308", "1e-320"]), max_size=9))
def test_any_text_gives_a_finite_number_or_a_message(parts):
    try:
        assert math.isfinite(parse_number("".join(parts), Q.LENGTH))
    except InputError as error:
        assert str(error).endswith(".")


@given(st.floats(-1e20, 1e20, allow_subnormal=False), st.booleans())
def test_a_formatted_number_reads_back(value, decimal_comma):
    text = format_number(value).replace(".", "," if decimal_comma else ".")
    assert parse_number(text, decimal_comma=decimal_comma) == pytest.approx(value, rel=1e-5, abs=0)


def test_formatting():
    values = (-0.0, 0.1 + 0.2, 200e6, 1 / 3, 2e-9, math.nan)
    assert [format_number(value) for value in values] == ["0", "0.3", "200000000", "0.333333", "2e-09", ""]
