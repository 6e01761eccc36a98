"""Linear time history against Chopra, Dynamics of Structures, and closed forms."""

from functools import partial
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import rangka
from frames import blank, building, close, warns
from rangka.mechanics.oscillators import integrate, newmark_stepper
from rangka.units import GRAVITY
from sourced import PEAK, Problem

histories = partial(Problem, "Time histories")
chopra = partial(histories, "Chopra, Dynamics of Structures.")

EL_CENTRO = Path(__file__).parents[3] / "shared" / "records" / "elcentro_chopra.csv"
needs_el_centro = pytest.mark.skipif(not EL_CENTRO.exists(), reason="needs the El Centro record in ../shared/records")


def shear_frame(stories, stiffness, mass, height=1.0):
    model = blank("xz", modes=stories, young=1, i33=stiffness * height**3 / 12)
    model.add_support((0, 0, 0))
    for level in range(1, stories + 1):
        model.add_story(f"Story{level}", height)
        model.add_frame((0, 0, (level - 1) * height), (0, 0, level * height), "S")
        model.add_joint((0, 0, level * height), mass=mass, restraints="uz ry")
    return model


def shake(model, samples, step, **fields):
    model.add(rangka.GroundMotion("Ground", step=step, samples=samples))
    model.add(rangka.HistoryCase("TH", **{"motion_x": "Ground"} | fields))
    return rangka.analyse(model)


def noise(seed, count=400):
    return np.convolve(np.random.default_rng(seed).normal(0, 0.2, count), np.hanning(5) / 2, "same") * np.hanning(count)


def el_centro():
    return np.loadtxt(EL_CENTRO, delimiter=",", skiprows=1)[:, 1]


@needs_el_centro
@pytest.mark.parametrize(
    ("period", "damping", "peak"), [(0.5, 0.02, 2.67), (1, 0.02, 5.97), (2, 0.02, 7.47), (2, 0, 9.91), (2, 0.05, 5.37)]
)
def test_peaks_of_single_oscillators(period, damping, peak):
    results = shake(shear_frame(1, (2 * np.pi / period) ** 2, 1), el_centro(), 0.02, damping=damping)
    problem = chopra("Oscillators under El Centro (6.4)")
    ours = abs(results.displacement((0, 0, 1), "TH", "time")[:, 0]).max() * 386.4 / GRAVITY
    problem.compare("Peak by a history", "in", ours, peak, margin=0.03)


@needs_el_centro
def test_five_story_shear_frame():
    results = shake(shear_frame(5, 31.54, 100 / 386, 144), el_centro(), 0.02, scale_x=386 / GRAVITY)
    forces, roof = results.table("story-forces", "TH"), results.displacement((0, 0, 720), "TH", "time")[:, 0]
    base, top = (abs(forces.where(story=story)["vx"]).max() for story in ("Story1", "Story5"))
    moment = abs(results.base_reaction("TH", "time")[:, 4]).max() / 12
    chopra("Five stories under El Centro (13.2.6)").compare(
        "Peak",
        "",
        [abs(roof).max(), base, top, moment],
        {"roof, in": 6.85, "base shear, kip": 73.278, "top shear, kip": 35.217, "base moment, kip ft": 2597},
        rel=5e-3,
    )


@pytest.mark.parametrize(
    ("beta", "expected"),
    [
        (1 / 4, [0.0437, 0.2326, 0.6121, 1.0825, 1.4309, 1.4231, 0.9622, 0.1908, -0.6044, -1.1442]),
        (1 / 6, [0.0300, 0.2193, 0.6166, 1.1130, 1.4782, 1.4625, 0.9514, 0.1273, -0.6954, -1.2208]),
    ],
)
def test_newmark_steps(beta, expected):
    times, mass = np.arange(11) / 10, 0.2533
    loads = 10 * np.sin(np.pi * times / 0.6) * (times < 0.6) / mass
    stepper = newmark_stepper(np.sqrt([10 / mass]), 0.05, 0.1, beta=beta)
    chopra("Newmark's steps (examples 5.3, 5.4)").compare(
        "Displacements", "in", integrate(stepper, loads[:, None])[1:, 0], expected, margin=2e-4
    )


def test_hht_damps_what_the_step_cannot_follow_by_its_known_factor():
    """The spectral radius at infinite frequency is (1 + α)/(1 - α)."""
    stepper = newmark_stepper(np.array([1e5]), 0.0, 1.0, alpha=-0.1)
    problem = histories("Hilber, Hughes and Taylor (1977).", "HHT at infinite frequency")
    problem.compare("Spectral radius", "", abs(np.linalg.eigvals(stepper.transition[0])).max(), 0.9 / 1.1, rel=1e-3)


@pytest.mark.parametrize(("method", "within"), [("modal", 1e-9), ("newmark", 2e-3), ("hht", 2e-3)])
def test_a_sudden_acceleration(method, within):
    results = shake(shear_frame(1, 400.0, 1), [0.1] * 51, 0.02, method=method, damping=0.1)
    times, damped = results.times("TH"), 20 * np.sqrt(1 - 0.1**2)
    decay = np.exp(-2 * times) * (np.cos(damped * times) + 2 / damped * np.sin(damped * times))
    problem = histories("The closed form for a damped oscillator.", "Sudden acceleration")
    problem.compare(
        f"Displacement by '{method}'",
        "m",
        results.displacement((0, 0, 1), "TH", "time")[:, 0],
        -0.1 * GRAVITY / 400 * (1 - decay),
        rel=within,
        scale=PEAK,
    )


@pytest.mark.parametrize("diaphragm", ["D1", None])
@pytest.mark.parametrize("method", ["newmark", "hht"])
def test_the_methods_agree_given_the_same_damping(method, diaphragm):
    """Without diaphragms the mass has more freedoms than there are Ritz vectors. The modal case has every mode."""
    model = building(
        xs=(0, 6, 9, 13, 20), ys=(0, 4, 9, 12), heights=(4, 3, 3, 3, 3), diaphragm=diaphragm, modes=300, mass=4.0
    )
    model.add_joint((0, 0, 16), mass=30.0)
    model.set_mass_source(vertical=True)
    for name, seed in (("A", 1), ("B", 2), ("C", 3)):
        model.add(rangka.GroundMotion(name, step=0.02 / (1 + (name == "B")), samples=noise(seed)))
    shared = {
        "motion_x": "A",
        "motion_y": "B",
        "motion_z": "C",
        "scale_z": 0.2,
        "angle": 25,
        "damping_form": "rayleigh",
    }
    for name in ("modal", method):
        model.add(rangka.HistoryCase(name, method=name, **shared))
    results = rangka.analyse(model)
    problem = histories("Rangka's own modal method, with every mode.", "Frame under three components")
    for table, column in (
        ("member-end-forces", "m3"),
        ("member-end-forces", "p"),
        ("story-drifts", "drift"),
        ("base-reactions", "fz"),
    ):
        ours, modal = (results.table(table, case)[column] for case in (method, "modal"))
        problem.compare(f"Forces and drifts by '{method}'", "", ours, modal, rel=0.01, scale=PEAK)


def test_the_static_correction_restores_the_missing_mass():
    """Shaken slowly, the base carries the whole mass, though one mode moves 88% of it."""
    model, slow = shear_frame(5, 1e6, 1.0), 0.3 * np.hanning(201)
    model.set_options(modes=1)
    results = shake(model, slow, 0.02)
    assert results.base_reaction("TH", "max")[0] == approx(5 * 0.3 * GRAVITY, rel=1e-3) and warns(
        results, "taken as rigid"
    )
    model.update(model.get(rangka.HistoryCase, "TH"), missing_mass=False)
    assert rangka.analyse(model).base_reaction("TH", "max")[0] == approx(0.8795 * 5 * 0.3 * GRAVITY, rel=1e-3)


def test_an_angle_turns_the_components_and_an_instant_is_part_of_the_history():
    model = building(heights=(3, 3), modes=6, mass=5.0)
    model.add(rangka.GroundMotion("A", step=0.02, samples=noise(1)))
    model.add(rangka.HistoryCase("Turned", motion_x="A", angle=30))
    model.add(rangka.HistoryCase("Split", motion_x="A", motion_y="A", scale_x=np.sqrt(0.75), scale_y=0.5))
    model.add_combination("With load", {"L": 1, "Split": -2})
    results = rangka.analyse(model)
    history = results.base_reaction("Turned", "time")
    assert history == close(results.base_reaction("Split", "time"))
    assert results.state_at("Turned", 150).base_reactions()[0] == close(history[150])
    assert results.base_reaction("With load", "max") == close(-2 * history.min(axis=0))
    assert rangka.time_chart(results, "Turned", "story-shear", "y", "Story1").series[0].y == close(history[:, 1])


def test_a_motion_that_nothing_can_follow_is_refused():
    assert "no vertical mass" in shake(shear_frame(1, 400.0, 1), noise(1), 0.02, motion_z="Ground").failures["TH"]
    assert "motion in Y" in shake(shear_frame(1, 400.0, 1), noise(1), 0.02, motion_y="Ground").failures["TH"]
