"""Pushover against plastic theory and closed forms."""

from functools import partial

import numpy as np
import pytest
from pytest import approx

import rangka
from benchmarks.hinged_frame import Frame, build
from frames import EI, add_section, blank, close
from hinged_models import cantilever, overstress, own_hinge, plane_frame, pushed, random_building
from rangka.mechanics.backbone import Backbone, HingeLaw
from rangka.mechanics.influence import Influence
from rangka.mechanics.plastic_flow import Flow
from rangka.mechanics.yielding import Yielding
from rangka.results.nonlinear import HINGE_POINTS, HINGE_STATES
from sourced import PEAK, Problem

pushover = partial(Problem, "Hinges and pushover")
plastic_theory = partial(pushover, "Plastic theory.")

FLEXIBILITY = 3.0**3 / (3 * EI)  # of the cantilever's tip


def portal(horizontal, vertical):
    """6 m by 4 m, with a plastic moment of 100 kN m everywhere."""
    model = plane_frame(1, 1, height=4.0)
    ends = [(own_hinge(model, "H", 100.0), 0), ("H", 1)]
    for frame in list(model.frames.values()):
        model.update(frame, hinges=ends + [("H", 0.5)] * (frame.kind == "beam"))
    model.add_joint((3, 0, 4))
    model.add_joint_load((0, 0, 4), "L", fx=horizontal)
    model.add_joint_load((3, 0, 4), "L", fz=-vertical)
    return model


@pytest.mark.parametrize(
    ("horizontal", "vertical", "collapse"),
    [(1, 0.3, 4 * 100 / 4), (1, 1, 6 * 100 / (4 + 3)), (1, 2, 6 * 100 / (4 + 6)), (1, 4, 4 * 100 / (3 * 4))],
    ids=["sway", "combined", "combined-2", "beam"],
)
def test_mechanisms_of_a_portal(horizontal, vertical, collapse):
    """By virtual work: H h = 4 Mp; H h + V L/2 = 6 Mp; V L/2 = 4 Mp."""
    run = pushed(portal(horizontal, vertical), target=0.3)
    problem = plastic_theory("A portal's mechanisms")
    problem.compare("Collapse load", "kN", [run.shears.max(), run.shears[-1]], collapse, rel=1e-6)
    assert run.ending == ("mechanism" if vertical == 4 else "target reached")
    assert run.state_at(-1).base_reactions()[0, [0, 2]] == approx([-collapse, vertical * collapse])


def test_three_bar_truss():
    model = blank("xz", young=3000, area=10)
    hinge, spread = own_hinge(model, "H", 600.0, "axial"), 200 * np.tan(np.radians(30))
    for x in (-spread, 0, spread):
        model.add_frame((x, 0, 200), (0, 0, 0), "S", hinges=[(hinge, None)], releases_i="m3", releases_j="m3")
        model.add_support((x, 0, 200))
    model.add_joint_load((0, 0, 0), "L", fz=-1)
    run = pushed(model, direction="-z", control_joint=model.find_joint((0, 0, 0)).name, target=8.0)
    problem = pushover("Popov, examples 2.14 and 2.23, as in OpenSees's PlanarTruss.", "Three-bar truss")
    problem.compare(
        "Corners of the curve",
        "",
        run.trace[1:, 1:],
        np.array([[4.0, 1379.423], [5.33333, 1639.230], [8.0, 1639.230]]),
        rel=1e-6,
    )
    problem.compare(
        "Elastic bar forces", "", run.hinge_forces[1, :, 0] * 200 / run.shears[1], [65.2447, 86.9929, 65.2447], rel=1e-6
    )
    assert run.displacements[1] * 200 / run.shears[1] == approx(0.579953, rel=1e-6)


@pytest.mark.parametrize("steps", [1, 400])
@pytest.mark.parametrize("direction", ["+x", "-x"])
def test_one_hinge_through_every_corner(direction, steps):
    """Pitfall 23. The tip moves V L³/3EI plus L times the plastic rotation."""
    limits = {"immediate_occupancy": 0.002, "life_safety": 0.01, "collapse_prevention": 0.015}
    model = cantilever(peak=1.2, loss=0.02, settled=0.03, residual=0.4, failure=0.05, negative_moment=60.0, **limits)
    run = pushed(model, direction=direction, steps=steps, target=0.3)
    strength = np.array([1, 1.02, 1.1, 1.15, 1.2, 0.4, 0.4]) * (100 if run.hinge_forces[1, 0, 0] > 0 else 60) / 3
    rotations = np.array([0, 0.002, 0.01, 0.015, 0.02, 0.03, 0.05])
    assert [HINGE_POINTS[point] for point in run.event_points] == list(HINGE_POINTS)
    plastic_theory("A hinge through every corner").compare(
        "Corners of the curve",
        "m, kN",
        run.event_curve[:, 1:],
        np.column_stack([strength * FLEXIBILITY + 3 * rotations, strength]),
        rel=1e-5,
    )
    assert (run.ending, HINGE_STATES[run.hinge_states[-1, 0]]) == ("mechanism", "beyond E")


@pytest.mark.parametrize("settled", [0.01, 0.0105], ids=["sudden", "snap-back"])
def test_a_drop_lands_on_the_residual_strength(settled):
    """The slope is steeper than the member can unload, so the tip would have to move back to follow it."""
    run = pushed(cantilever(loss=0.01, settled=settled, residual=0.2), target=0.1)
    top = 100 / 3 * FLEXIBILITY + 0.03
    dropping = abs(run.trace[:, 1] - top) < 1e-9
    assert run.trace[dropping, 2][[0, -1]] == approx([100 / 3, 20 / 3]) and run.shears[-1] == approx(20 / 3)
    assert run.plastic[-1, 0, 0] == approx(np.sign(run.plastic[-1, 0, 0]) * (0.1 - 20 / 3 * FLEXIBILITY) / 3)


def test_p_delta_takes_the_strength_away():
    """Pitfall 25. With a plastic hinge V L = Mp - P d, so nothing is left at d = Mp/P."""
    model = cantilever()
    model.add_joint_load((0, 0, 3), model.add_pattern("G"), fz=-500)
    run = pushed(model, gravity="G", target=1.0)
    after = run.displacements > 0.02
    plastic_theory("A hinge with P-delta").compare(
        "Shear", "kN", run.shears[after], (100 - 500 * run.displacements[after]) / 3, rel=1e-6
    )
    assert run.ending == "loss of gravity support" and run.displacements[-1] == approx(0.2, rel=0.01)
    assert "C gave way" in run.reason and run.state_at(-1).member_forces(np.zeros(1, int), np.zeros(1))[
        0, 0, 0
    ] == approx(-500)


def test_a_beam_that_cannot_carry_its_gravity_load():
    model = portal(1, 0)
    model.add_joint_load((3, 0, 4), model.add_pattern("G"), fz=-4 * 100 / 3 / 0.8)
    run = pushed(model, gravity="G", p_delta=False)
    assert run.ending == "loss of gravity support" and "Only 80% of the gravity load" in run.reason and len(run) == 1


def test_hinges_that_gravity_yields_unload_under_the_push():
    """Pitfall 24: nothing of a trial survives. The collapse load does not depend on the path to it."""
    model = portal(1, 0)
    model.add_joint_load((3, 0, 4), model.add_pattern("G"), fz=-130)
    run = pushed(model, gravity="G", p_delta=False, target=0.3)
    assert run.hinge_states[0].any() and run.shears[-1] == approx((600 - 130 * 3) / 4)
    model.add(rangka.PushoverCase("Again", shape="pattern", pattern="L", gravity="G", p_delta=False, target=0.3))
    both = rangka.analyse(model).nonlinear
    assert both["Again"].trace[:, 1:] == close(both["Push"].trace[:, 1:], 1e-12)


def test_an_interacting_hinge_follows_fema_356():
    """Equation 5-4: M = 1.18 Z Fy (1 - P/Py), here at P = 0.3 Py; Z = b d²/4 for a rectangle."""
    model = cantilever()
    model.add(rangka.steel("BJ 37"))
    model.add(rangka.Section("Bar", material="BJ 37", depth=0.4, width=0.3))
    model.add(rangka.Hinge("PMM", kind="interacting", source="user", expected=False, loss=1, failure=1))
    model.update(model.frames["C"], section="Bar", hinges=[("PMM", 0)])
    model.add_joint_load((0, 0, 3), model.add_pattern("G"), fz=-0.3 * 240e3 * 0.12)
    run = pushed(model, gravity="G", p_delta=False, target=0.3)
    problem = pushover("FEMA 356, equation 5-4.", "Interacting hinge")
    problem.compare("Shear", "kN", run.shears[-1], 1.18 * 0.7 * 240e3 * 0.3 * 0.4**2 / 4 / 3, rel=1e-6)


def test_the_forces_of_each_shape():
    model = plane_frame(2, 1)
    model.update_all(model.frames.values(), hinges=[(own_hinge(model, "H", 100.0), 0)])
    for z, mass in ((3.5, 2.0), (7, 1.0)):
        model.add_joint((0, 0, z), mass=mass)
    for shape in ("code", "uniform", "modal"):
        model.add(rangka.PushoverCase(shape, shape=shape, direction="-x"))
    results = rangka.analyse(model)
    roof = results.solution.nonlinear.loads[:, :, 0] @ (results.mesh.points[:, 2] > 6)
    first, second = (results.mode_shape(1, (0, 0, z))[0] for z in (3.5, 7))
    assert roof == approx([-1 / 2, -1 / 3, -second / (2 * first + second)])


def test_cases_that_cannot_start_say_why():
    model = cantilever()
    model.add_joint_load((0, 0, 3), model.add_pattern("G"), fz=-1e6)
    model.add(rangka.PushoverCase("Heavy", shape="pattern", pattern="L", gravity="G"))
    model.add(rangka.PushoverCase("Massless"))
    model.add(rangka.PushoverCase("Sideways", shape="pattern", pattern="G"))
    failures = rangka.analyse(model).failures
    assert ["buckles" in failures["Heavy"], "mass" in failures["Massless"], "no resultant" in failures["Sideways"]] == [
        True
    ] * 3
    model.update(model.frames["C"], hinges=[])
    assert "Assign hinges" in rangka.analyse(model).failures["Heavy"]


@pytest.mark.parametrize("seed", range(12))
def test_random_buildings_end_for_a_physical_reason(seed):
    """tests/benchmarks/random_pushovers.py runs 200."""
    run = rangka.analyse(random_building(seed)).nonlinear["Push"]
    assert run.ending in ("target reached", "mechanism", "loss of gravity support")
    assert run.imbalance.max() < 1e-8 and overstress(run) < 1 + 1e-5


def oscillator(samples, step, **fields):
    """m = 0.2533, k = 10 and a yield force of 7.5, with 5% damping on the mass alone."""
    model = blank("xz", modes=1)
    add_section(model, "Spring", young=1, i33=10 * 100**3 / 3, area=1e9)
    model.add_story("Top", 100.0)
    model.add_support((0, 0, 0))
    model.add_frame((0, 0, 0), (0, 0, 100), "Spring", hinges=[(own_hinge(model, "H", 750.0), 0)])
    model.add_joint((0, 0, 100), mass=0.2533)
    model.add(rangka.GroundMotion("Ground", step=step, samples=samples))
    model.add(rangka.NonlinearHistory("Shake", motion_x="Ground", second_period=1e-12, **fields))
    return rangka.analyse(model).nonlinear["Shake"]


def test_newmark_steps_with_yielding():
    times = np.arange(11) / 10
    run = oscillator(-10 * np.sin(np.pi * times / 0.6) * (times < 0.6) / 0.2533 / rangka.GRAVITY, 0.1, largest_step=0.1)
    expected = [0.0437, 0.2326, 0.6121, 1.1143, 1.6214, 1.9891, 2.0951, 1.9240, 1.5602, 1.1416]
    problem = pushover("Chopra, Dynamics of Structures, examples 5.5 and 5.6.", "Newmark's steps with yielding")
    problem.compare("Displacements", "in", run.trace[1:, 1], expected, margin=2e-4)
    assert run.trace[:, 2].max() == approx(7.5) and run.ending == "end of the record" and run.imbalance.max() < 1e-9


def test_a_nonlinear_history_that_stays_elastic_is_the_linear_one():
    model = plane_frame(3, 1)
    model.update_all(model.frames.values(), hinges=[(own_hinge(model, "H", 1e5), 0)])
    model.update_all([joint for joint in model.joints.values() if joint.z], mass=20.0)
    model.add(rangka.GroundMotion("Ground", step=0.02, samples=0.2 * np.sin(np.arange(200) / 5) * np.hanning(200)))
    model.add(rangka.NonlinearHistory("Shake", motion_x="Ground", largest_step=0.005))
    model.add(rangka.HistoryCase("Linear", motion_x="Ground", method="newmark"))
    results = rangka.analyse(model)
    assert results.nonlinear["Shake"].trace[::4, 2] == close(-results.base_reaction("Linear", "time")[:, 0], 0.01)


def test_softening_hinges_with_p_delta_against_opensees():
    pushing, shaken = (rangka.analyse(build(Frame(3, 2, 0), drift)).nonlinear["Run"] for drift in (0.05, None))
    shears = np.interp(0.05 * 10.5 * np.arange(1, 5) / 4, pushing.trace[:, 1], pushing.trace[:, 2])
    problem = Problem(
        "Against OpenSeesPy",
        "OpenSeesPy 3.7.1 with IMKBilin springs, by `tests/benchmarks/pushover.py`.",
        "Softening hinges with P-delta",
    )
    problem.compare("Pushover shears", "kN", shears, [402.05, 347.9, 261.67, 175.44], rel=0.03)
    problem.compare(
        "Extremes when shaken",
        "m",
        [shaken.trace[:, 1].max(), shaken.trace[:, 1].min()],
        [0.02589, -0.17769],
        rel=0.03,
        scale=PEAK,
    )
    assert HINGE_POINTS.index("C") in shaken.event_points


@pytest.mark.parametrize("released", [(), ("m3",)])
def test_a_member_is_drawn_with_its_kinks(released):
    """A propped beam with a hinge under its load: past collapse, each half turns as a rigid bar."""
    model = blank("xz")
    model.add_frame(
        (0, 0, 0),
        (6, 0, 0),
        "S",
        name="B",
        releases_i=released,
        hinges=[(own_hinge(model, "H", 100.0), 0.5), ("H", 0), ("H", 1)],
    )
    for x in (0, 6):
        model.add_support((x, 0, 0))
    model.add_joint_load((3, 0, 0), "L", fz=-1)
    model.add_frame((3, 0, 0), (3, 0, 1), "S")
    run = pushed(model, direction="-z", control_joint=model.find_joint((3, 0, 0)).name, target=0.4)
    earlier, last = (
        run.state_at(step).member_deflections(np.zeros(5, int), np.linspace(0, 6, 5))[0, :, 1] for step in (-2, -1)
    )
    assert last - earlier == close(np.diff(run.displacements)[-1] * np.array([0, -0.5, -1, -0.5, 0]), 1e-6)


def test_a_span_stronger_than_its_hinges_is_warned_of():
    model = portal(1, 0)
    beam = model.update(model.find_frame((0, 0, 4), (6, 0, 4)), hinges=[("H", None)])
    model.add_line_load(beam, model.add_pattern("G"), 60)  # w L²/8 = 270, of which the ends take 100
    model.add(rangka.PushoverCase("Push", shape="pattern", pattern="L", gravity="G", p_delta=False, target=1e-6))
    warnings = " ".join(rangka.analyse(model).warnings)
    assert "1.7 times its hinges' strength" in warnings and "yield under the gravity load" in warnings


def test_a_stretched_brace_buckles_when_it_is_pushed_back():
    pull, push = Backbone(100, 1, 1, 1, 1, 1, 1, 1, 1), Backbone(50, 1, 0.002, 0.002, 0.2, 1, 1, 1, 1)
    flow = Flow(
        Yielding([HingeLaw(pull, push)], np.ones(1, bool)),
        np.full(1, 1e4),
        Influence(lambda _: np.full((1, 1), 1e4), 1),
    )
    for movement in (0.05, -0.02):  # the second takes 0.015 to turn the force round, and then 0.005 more
        left, drive = 1.0, np.array([1e4 * movement])
        while left > 0 or not flow.is_settled:
            flow.move(rates := flow.rates(drive), amount := rates.reach if rates.releasing else min(rates.reach, left))
            left -= amount * (not rates.releasing)
    assert flow.forces == approx([-10]) and flow.plastic == approx([0.031])
