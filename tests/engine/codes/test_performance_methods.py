"""The methods that judge a capacity curve, against closed forms and the standards' own tables."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq

from rangka import GRAVITY
from rangka.codes import atc40, fema440, priestley
from rangka.codes.capacity import Curve, Demand, Modal
from rangka.codes.fema356 import target as fema356
from rangka.tables import Working
from seismic_models import worked_by_calculator
from sourced import Problem

PER_SECOND = GRAVITY / (4 * math.pi**2)  # Sd over Sa T^2


def spectrum(plateau=1.0, corner=0.5):
    return Demand(lambda periods: plateau * corner / np.maximum(periods, corner), corner, corner)


def plastic(period, strength, end=2.0):
    """An elastic-perfectly-plastic capacity spectrum."""
    return Curve.of([0, PER_SECOND * strength * period**2, end], [0, strength, strength])


def knowing(**values):
    work = Working()
    for symbol, value in ({"g": GRAVITY} | values).items():
        work.given(symbol, value, "")
    return work


def check_formulas(work):
    for step in filter(lambda step: step.formula, work.steps):
        assert worked_by_calculator(step) == approx(step.result.value, rel=1e-3), step.text()


def test_a_step_back_becomes_a_drop_to_the_reloading_branch():
    curve = Curve.of([0, 2, 4, 3, 5], [0, 10, 10, 4, 6])
    assert np.column_stack([curve.displacements, curve.forces]).tolist() == [[0, 0], [2, 10], [4, 10], [4, 5], [5, 6]]
    assert (curve.force(4), curve.force(4.5), curve.knee, curve.ultimate, curve.peak) == (10, 5.5, 2, 4, 2)


@pytest.mark.parametrize(("last", "end"), [((4, -10), 2.99), ((1, 0), 2), ((2, 0), 2)])
def test_a_curve_ends_where_its_strength_is_spent(last, end):
    curve = Curve.of([0, 2, last[0]], [0, 10, last[1]])
    assert (curve.exhausted, curve.end, curve.forces[-1]) == (True, approx(end), approx(0.1))


def test_a_bilinear_curve_is_its_own_fit():
    fit = fema356.bilinear(Curve.of([0, 0.1, 0.5], [0, 100, 140]), 0.4)
    assert (*fit, fit.hardening) == approx((0.1, 100, 0.4, 130, 0.1))


def test_the_fit_of_a_parabola():
    # V = 1 - (1 - d)^2 encloses 2/3, and reaches 0.6 Vy at d = 1 - sqrt(1 - 0.6 Vy).
    along = np.linspace(0, 1, 2001)
    strength = brentq(lambda v: v - (1 - math.sqrt(1 - 0.6 * v)) / 0.6 - 1 / 3, 0.1, 1)
    fit = fema356.bilinear(Curve.of(along, 1 - (1 - along) ** 2), 1.0)
    assert fit[:2] == approx((strength - 1 / 3, strength), rel=1e-5)


def test_the_fit_is_no_stronger_than_the_curve_and_no_weaker_than_first_yield():
    curve = Curve.of([0, 1, 5, 5, 6], [0, 10, 10, 2, 2])
    assert fema356.bilinear(curve, 5.5)[:2] == approx((1, 10))
    assert fema356.bilinear(curve, 0.3)[:2] == approx((1, 10))


# ATC-40 Table 8-3, as recalled: the hysteretic damping, then the effective damping, SRA and SRV of types A, B and C.
@pytest.mark.parametrize(
    ("hysteretic", "rows"),
    [
        (0, [(5, 1.00, 1.00)] * 3),
        (5, [(10, 0.78, 0.83), (8, 0.83, 0.87), (7, 0.91, 0.93)]),
        (15, [(20, 0.55, 0.66), (15, 0.64, 0.73), (10, 0.78, 0.83)]),
        (25, [(28, 0.44, 0.57), (22, 0.53, 0.63), (13, 0.69, 0.76)]),
        (35, [(35, 0.38, 0.52), (26, 0.47, 0.59), (17, 0.61, 0.70)]),
        (45, [(40, 0.33, 0.50), (29, 0.44, 0.56), (20, 0.56, 0.67)]),
    ],
)
def test_atc_40_reductions(hysteretic, rows):
    problem = Problem("Hinges and pushover", "ATC-40, Table 8-3.", "Capacity spectrum method", from_memory=True)
    for behaviour, (damping, short, long) in zip("ABC", rows, strict=True):
        found = atc40.reduction(hysteretic / 63.7, behaviour)
        problem.compare("Effective damping", "%", found.damping, damping, margin=0.5)
        problem.compare("SRA and SRV", "", (found.short, found.long), (short, long), margin=0.006)


def test_atc_40_at_its_least_reduction_has_a_closed_form():
    # On the falling branch Sa Sd = g (SRV Cv / 2 pi)^2, and type B's SRV is 0.56 this far out.
    curve, work = plastic(0.5, 0.1), knowing()
    (place,) = atc40.performance_points(curve, spectrum(), "B")
    assert curve.at(place)[0] == approx(PER_SECOND * (0.56 * 0.5) ** 2 / 0.1)
    atc40.write(curve, place, spectrum(), "B", work)
    check_formulas(work)


def test_atc_40_on_the_plateau_has_a_closed_form():
    # SRA must be 0.8, which sets the damping, and for this curve the fullness is 1 - 1/mu.
    curve, fullness = plastic(0.2, 0.8), (math.exp((3.21 - 2.12 * 0.8) / 0.68) - 5) / 63.7
    (place,) = atc40.performance_points(curve, spectrum(), "A")
    assert curve.at(place)[0] == approx(curve.knee / (1 - fullness))


def test_an_elastic_intersection_is_the_spectral_displacement():
    curve = plastic(1.0, 2.0)
    for places in (atc40.performance_points(curve, spectrum(), "B"), fema440.performance_points(curve, spectrum())):
        assert curve.at(places)[0] == approx([0.5 * PER_SECOND], rel=3e-3)  # neither formula gives exactly 1 at 5%


def test_several_intersections_come_nearest_first_and_a_short_curve_has_none():
    yielding = PER_SECOND * 0.55
    curve = Curve.of([0, yielding, yielding, 1], [0, 0.55, 0.1, 0.1])
    near, far = curve.at(atc40.performance_points(curve, spectrum(), "B"))[0]
    assert (near, far) == approx((0.5 * PER_SECOND, PER_SECOND * 0.28**2 / 0.1), rel=1e-3)
    assert atc40.performance_points(plastic(0.5, 0.1, end=0.05), spectrum(), "B") == []


def test_fema_440_equations_by_hand():
    found = fema440.linearised([1, 3, 5, 8])
    assert found.damping == approx([5, 15.80, 20.28, 20.59], abs=0.005)
    assert found.lengthening == approx([1, 1.496, 1.800, 2.175], abs=0.0005)
    assert found.divisor == approx([1.002, 1.408, 1.544, 1.553], abs=0.0005)


@pytest.mark.parametrize(
    ("ductility", "lengthening", "divisor"), [(3, 1.496, 1.408), (5, 1.8, 1.544), (8, 2.175, 1.553)]
)
def test_fema_440_finds_the_ductility_that_a_strength_was_chosen_for(ductility, lengthening, divisor):
    curve, work = plastic(1.0, 0.5 * lengthening / divisor / ductility), knowing()
    place = fema440.performance_points(curve, spectrum())[0]
    assert curve.at(place)[0] / curve.knee == approx(ductility, rel=2e-3)
    fema440.write(curve, place, spectrum(), work)
    check_formulas(work)


def test_fema_440_stops_at_the_jump_where_iteration_would_not_converge():
    # Teff/B falls from 1.165 to 1.087 at a ductility of 4.
    curve = plastic(1.0, 0.5 * 1.13 / 4)
    assert curve.at(fema440.performance_points(curve, spectrum()))[0] == approx([4 * curve.knee])


def targets(curve, period, level="LS"):
    building, modal = curve.scaled(1.3, 1000.0), Modal(period, 1.3, 1.0, 1000.0)
    work = knowing(W=1000.0, C0=1.3, Ti=period, Ki=building.stiffness, Ts=0.5)
    older = fema356.target_displacement(building, modal, spectrum(), 0.9, level, work)
    newer = fema440.target_displacement(building, modal, spectrum(), 0.9, "SC", work)
    check_formulas(work)
    return older, newer


def test_target_displacements_by_hand():
    # R = 0.9 x 1 / 0.3 = 3. FEMA 356: C1 is capped at 1.125, and C2 is 1.15.
    older, newer = targets(plastic(0.4, 0.3), 0.4)
    elastic = 1.3 * PER_SECOND * 0.4**2
    assert older.displacement == approx(1.125 * 1.15 * elastic)
    assert newer.displacement == approx((1 + 2 / (90 * 0.16)) * (1 + 25 / 800) * elastic)


def test_a_falling_slope_raises_the_target_of_fema_356_only():
    yielding = PER_SECOND * 0.1 * 1.5**2
    older, newer = targets(Curve.of([0, yielding, 11 * yielding], [0, 0.1, 0.05]), 1.5, "")
    assert newer.displacement == approx(1.3 * PER_SECOND * 0.5 * 1.5)
    assert older.displacement == approx((1 + 0.05 * 2**1.5 / 1.5) * newer.displacement)


def test_a_target_agrees_with_the_fit_made_up_to_it():
    along = np.linspace(0, 0.3, 50)
    for target in targets(Curve.of(along, 0.4 * np.tanh(along / 0.03)), 0.55):
        assert target.fit.end_displacement == approx(target.displacement, rel=1e-6)


@pytest.mark.parametrize(
    ("drift", "inelastic", "level"),
    [(0.01, 0.005, "IO"), (0.01, 0.006, "DC"), (0.02, 0.016, "LS"), (0.03, 0.02, "SS"), (0.04, 0.03, "beyond SS")],
)
def test_drift_levels(drift, inelastic, level):
    assert atc40.drift_level(np.array([drift]), np.array([inelastic]), np.array([0.1])) == level


def test_a_frame_matches_the_eqdes_library():
    # test_ddbd_frame_fixed_small of github.com/eng-tools/eqdes, which follows Priestley, Calvi and Kowalsky.
    work = Working()
    found = priestley.frame(np.full(6, 40 / 3), 3.4 * np.arange(1, 7), 0.02, "concrete", 0.00165, 12, work)
    assert found[1:] == approx((0.2400, 67.8416, 14.34915, 1.689, 0.123399), rel=1e-3)
    period, shear = priestley.base_shear(found, spectrum(), 100.0, "concrete", near_fault=False, work=work)
    assert period == approx(0.24 / (0.69867 * 0.5 * PER_SECOND), rel=1e-3)
    assert shear == approx(4 * math.pi**2 * 67.8416 / period**2 * 0.24, rel=1e-3)
    check_formulas(work)


def test_one_mass_on_two_walls_by_hand():
    work, bars = Working(), priestley.Bars(400e3 / 1.1, 1.25, 0.02)
    found = priestley.walls(np.array([100.0]), np.array([10.0]), 0.02, np.array([4.0, 2.0]), bars, work)
    yielding = 0.002 / 4 * 100 * 2 / 3
    displacement = yielding + (0.02 - 0.005) * 10  # the curvature would allow 0.0157
    dampings = [0.05 + 0.444 * (mu - 1) / (mu * math.pi) for mu in (5.5, 2.75)]
    assert found[1:] == approx((displacement, 100, 10, 5.5, np.average(dampings, weights=[16, 4])))
    period, shear = priestley.base_shear(found, spectrum(), 5000.0, "concrete", near_fault=True, work=work)
    assert shear == approx((4 * math.pi**2 * 100 / period**2 + 0.5 * 5000 / 10) * displacement)
    check_formulas(work)
    assert priestley.base_shear(found, spectrum(0.01), 0.0, "concrete", near_fault=False) is None
