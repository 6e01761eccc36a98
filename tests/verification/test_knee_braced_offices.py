"""The examples against the study that they come from. Nothing is tuned."""

from functools import cache, partial

import pytest

import rangka
from sourced import Problem, gap

study = partial(Problem, "Knee-braced offices", "Suari (2012), Universitas Indonesia, who used ETABS 9.7.")
PUSH = "Push X code"
SHARES = "The study's first modes move more of the mass. The cause is unknown."
YIELD = (
    "ETABS 9's default hinge strengths are not known. Rangka's braces buckle, and its beams also hinge where the knees "
    "meet them. So first yield is mostly earlier, and in four of the six it is in a column or beam, where the study "
    "names the braces."
)
STRENGTH = "Past yield the hinges decide, and their strengths are not the study's."
TOO_NEAR = (
    "The study's displacement is less than the 0.3 m or so that its own periods and spectrum give an elastic building. "
    "The cause is unknown."
)


@cache
def office(name):
    """With the one pushover that is compared. tests/benchmarks/study_pushovers.py runs them all."""
    model = rangka.example(name)
    model.remove(*(case for case in model.nonlinear_cases() if case.name != PUSH))
    return rangka.analyse(model)


@pytest.mark.parametrize(
    ("name", "mass", "periods"),
    [
        ("ckb-6", 1040.0, (0.675, 0.628)),
        ("okb-6", 1040.7, (0.568, 0.547)),
        ("ckb-12", 2124, (1.379, 1.108)),
        ("okb-12", 2085, (1.391, 1.234)),
        ("ckb-18", 3214, (2.149, 1.705)),
        ("okb-18", 3186, (2.000, 1.648)),
    ],
)
def test_mass_and_first_two_periods(name, mass, periods):
    """For the taller offices this is a check on the transcription."""
    results, low = office(name), name.endswith("-6")
    study(name).compare("Mass", "t", results.table("story-masses")["mass"].sum(), mass, rel=0.03 if low else 0.1)
    periods = dict(zip("YX", periods, strict=True))
    study(name).compare("Period", "s", results.periods[:2], periods, rel=0.12 if low else 0.15)


@pytest.mark.parametrize(
    ("name", "in_y", "in_x"),
    [
        ("ckb-6", 82.8, 80.5),
        ("okb-6", 78.1, 77.4),
        gap("ckb-12", 79.5, 78.5, reason=SHARES),
        ("okb-12", 72.1, 71.3),
        ("ckb-18", 70.5, 70.3),
        ("okb-18", 68.2, 69.4),
    ],
)
def test_first_mode_is_in_y_and_second_in_x(name, in_y, in_x):
    shares = 100 * office(name).mass_ratios[[0, 1], [1, 0]]
    study(name).compare("Modal mass", "%", shares, {"Y": in_y, "X": in_x}, margin=3)


def test_chevron_base_shears():
    """The study's spectrum shears are those before scaling."""
    shears, problem = office("ckb-6").table("seismic-scaling"), study("ckb-6")
    problem.compare("Spectrum shear", "kN", shears["dynamic_shear"], {"X": 1458, "Y": 1497}, rel=0.05)
    problem.compare("Static shear", "kN", shears["static_shear"], 1768.5, rel=0.03)


@pytest.mark.parametrize(
    ("name", "shear", "displacement"),
    [
        gap("ckb-6", 7119, 0.110, reason=YIELD),
        ("okb-6", 4767, 0.058),
        gap("ckb-12", 4774, 0.118, reason=YIELD),
        gap("okb-12", 4303, 0.148, reason=YIELD),
        gap("ckb-18", 5055, 0.148, reason=YIELD),
        gap("okb-18", 4826, 0.125, reason=YIELD),
    ],
)
def test_first_yield(name, shear, displacement):
    ours = office(name).nonlinear[PUSH].event_curve[0, 1:]
    study(name).compare("First yield", "", ours, {"roof, m": displacement, "shear, kN": shear}, rel=0.15)


@pytest.mark.parametrize(
    ("name", "shear"),
    [
        ("ckb-6", 11581),
        ("okb-6", 12061),
        gap("ckb-12", 8165, reason=STRENGTH),
        ("okb-12", 7769),
        ("ckb-18", 7272),
        gap("okb-18", 6842, reason=STRENGTH),
    ],
)
def test_peak_of_the_pushover(name, shear):
    study(name).compare("Largest shear", "kN", office(name).nonlinear[PUSH].shears.max(), shear, rel=0.15)


@pytest.mark.parametrize(
    ("name", "shear", "displacement"),
    [
        ("ckb-6", 5006, 0.077),
        ("okb-6", 4779, 0.058),
        gap("ckb-12", 6948, 0.181, reason=STRENGTH),
        ("okb-12", 5957, 0.209),
        gap("ckb-18", 6815, 0.186, reason=TOO_NEAR),
        gap("okb-18", 6736, 0.179, reason=TOO_NEAR),
    ],
)
def test_performance_point(name, shear, displacement):
    (point,) = office(name).table("performance-points", PUSH).where(method="atc-40")
    ours = [point["displacement"], point["base_shear"]]
    study(name).compare("ATC-40 point", "", ours, {"roof, m": displacement, "shear, kN": shear}, rel=0.15)
