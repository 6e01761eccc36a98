"""The examples against ETABS 9.7, as reported by Suari (2012), Universitas Indonesia. Nothing is tuned."""

import pytest
from pytest import approx

import rangka


@pytest.fixture(scope="module")
def offices():
    return {name: rangka.analyse(rangka.example(name)) for name in ("ckb-6", "okb-6")}


@pytest.mark.parametrize(("name", "mass"), [("ckb-6", 1040.0), ("okb-6", 1040.7)])
def test_mass(offices, name, mass):
    assert offices[name].table("story-masses")["mass"].sum() == approx(mass, rel=0.03)


@pytest.mark.parametrize(("name", "periods"), [("ckb-6", [0.675, 0.628]), ("okb-6", [0.568, 0.547])])
def test_first_two_periods(offices, name, periods):
    assert offices[name].periods[:2] == approx(periods, rel=0.12)


@pytest.mark.parametrize(("name", "shares"), [("ckb-6", [0.828, 0.805]), ("okb-6", [0.781, 0.774])])
def test_first_mode_is_in_y_and_second_in_x(offices, name, shares):
    assert offices[name].mass_ratios[[0, 1], [1, 0]] == approx(shares, abs=0.03)


def test_chevron_base_shears(offices):
    results = offices["ckb-6"]
    assert [results.base_reaction("EX")[0], results.base_reaction("EY")[1]] == approx([1458, 1497], rel=0.05)


@pytest.mark.parametrize(
    ("name", "mass", "periods"),
    [
        ("ckb-12", 2124, [1.379, 1.108]),
        ("okb-12", 2085, [1.391, 1.234]),
        ("ckb-18", 3214, [2.149, 1.705]),
        ("okb-18", 3186, [2.000, 1.648]),
    ],
)
def test_taller_offices_are_of_the_studys_size(name, mass, periods):
    """A check on the transcription. The study's slab is unknown, and docs/verification.md gives each gap."""
    results = rangka.analyse(rangka.example(name))
    assert results.table("story-masses")["mass"].sum() == approx(mass, rel=0.1)
    assert results.periods[:2] == approx(periods, rel=0.15)
