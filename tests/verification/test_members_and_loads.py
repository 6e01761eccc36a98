"""Faults that other frame programs have had in releases and span loads. Expected values are by statics."""

from functools import partial

import numpy as np
import pytest
from pytest import approx

import rangka
from frames import EI, I33, M3, V2, E, blank, close, span
from sourced import PEAK, Problem

closed_form = partial(Problem, "Frames", "Statics and beam theory.")

DIRECTIONS = ("gravity", "x", "y", "z", "local-1", "local-2", "local-3")


def test_loaded_girder_shows_no_moment_at_its_hinge():
    model = span(8, releases_j="m3")
    model.add_line_load("B", "L", 10)
    results = rangka.analyse(model)
    assert results.member_forces("B", "L")[:, M3] == close([-80, 0])
    assert results.reaction((8, 0, 0), "L") == close([0, 0, 30, 0, 0, 0])


def test_unsymmetric_load_with_both_ends_released():
    model = span(10, **rangka.PINNED)
    model.add_point_load("B", "L", 100, position=0.2)
    closed_form("Pinned beam").compare(
        "Reactions to a point load",
        "kN",
        rangka.analyse(model).table("joint-reactions")["fz"],
        [80, 20],
        rel=1e-9,
        scale=PEAK,
    )


@pytest.mark.parametrize(("left", "right"), [("m3", ()), ((), "m3"), ("m3", "m3")])
def test_middle_hinge_gives_the_same_on_either_member(left, right):
    model = blank()
    beams = [
        model.add_frame((0, 0, 0), (5, 0, 0), "S", releases_j=left),
        model.add_frame((5, 0, 0), (10, 0, 0), "S", releases_i=right),
    ]
    model.add_line_load(beams, "L", 9)
    model.add_support((0, 0, 0))
    model.add_support((10, 0, 0))
    reactions = rangka.analyse(model).table("joint-reactions")
    assert reactions["fz"] == close([45, 45])
    closed_form("Beam with a middle hinge").compare(
        "End moments", "kN m", reactions["my"], [-112.5, 112.5], rel=1e-9, scale=PEAK
    )


def test_pinned_beam_between_fixed_joints_sags_and_turns_at_its_ends():
    model = span(6, **rangka.PINNED)
    model.add_line_load("B", "L", 10)
    shape = rangka.analyse(model).member_deflections("B", "L", [0, 3, 6])
    closed_form("Pinned beam").compare(
        "Sag", "m", shape[:, 1], [0, -5 * 10 * 6**4 / (384 * EI), 0], rel=1e-9, scale=PEAK
    )
    assert shape[:, 4] == close(np.array([-1, 0, 1]) * 10 * 6**3 / (24 * EI))


def test_concentrated_moment_gives_opposite_reactions():
    model = span(5, **rangka.PINNED)
    model.add_point_load("B", "L", moment=10, direction="y", position=0.3)
    assert rangka.analyse(model).table("joint-reactions")["fz"] == close([-2, 2])


@pytest.mark.parametrize("direction", DIRECTIONS)
@pytest.mark.parametrize("kind", ["force", "moment", "trapezoid"])
def test_every_load_balances_in_six_components(kind, direction):
    start, end = np.array([1.0, 2, 0]), np.array([3.0, 5, 6])
    model = blank()
    member = model.add_frame(start, end, "S")
    model.add_support(start)
    model.add_support(end, "pinned")
    along, across = (end - start) / 7, np.array([3, -2, 0]) / 13**0.5
    unit = dict(zip(DIRECTIONS, [-np.eye(3)[2], *np.eye(3), along, np.cross(across, along), across], strict=True))
    if kind == "trapezoid":
        model.add_line_load(member, "L", 2, end_intensity=8, start=0.2, end=0.7, direction=direction)
    else:
        model.add_point_load(member, "L", **{kind: 17.5}, position=0.5, direction=direction)
    load = 17.5 * unit[direction]  # the trapezoid has this total too, and its centroid at mid-length
    applied = [0, 0, 0, *load] if kind == "moment" else [*load, *np.cross((start + end) / 2, load)]
    closed_form("Every kind of span load").compare(
        "Reactions", "kN, kN m", -rangka.analyse(model).base_reaction("L"), applied, rel=1e-9, scale=PEAK
    )


@pytest.mark.parametrize("position", [0, 1e-12, -1e-12, 1 / 3, 1 / 3 + 1e-12, 1 / 3 - 1e-12, 1 - 1e-12, 1, 1 + 1e-12])
def test_load_at_an_end_or_an_inner_joint_counts_once(position):
    model = span(0.3 * 3, far="none")
    model.add_joint((0.3, 0, 0))
    model.add_point_load("B", "L", 10, position=position)
    results, x, at = rangka.analyse(model), np.linspace(0, 0.9, 10), 0.9 * position
    near, far = np.minimum(x, at), np.maximum(x, at)
    assert results.base_reaction("L")[2] == approx(10)
    assert results.member_forces("B", "L", x)[:, M3] == approx(-10 * (at - near), abs=1e-9)
    assert results.member_deflections("B", "L", x)[:, 1] * EI == approx(-10 * near**2 * (3 * far - near) / 6, abs=1e-9)


def test_combination_is_the_factored_sum_at_every_station():
    model = span(6, **rangka.PINNED)
    model.add_pattern("Point")
    model.add_line_load("B", "L", 10)
    model.add_point_load("B", "Point", 30, position=1 / 3)
    model.add_combination("U", {"L": 1.2, "Point": -1.6})
    x = np.linspace(0, 6, 25)
    expected = 1.2 * 5 * x * (6 - x) - 1.6 * np.minimum(20 * x, 10 * (6 - x))
    assert rangka.analyse(model).member_forces("B", "U", x)[:, M3] == close(expected)


@pytest.mark.parametrize("downwards", [False, True])
@pytest.mark.parametrize("bearing", [0, 60, 90, 180, 250])
@pytest.mark.parametrize("lean", [0, 1e-9, 1e-6, 1e-4])
def test_nearly_vertical_column_keeps_its_strong_axis(lean, bearing, downwards):
    top = (4 * lean * np.cos(np.radians(bearing)), 4 * lean * np.sin(np.radians(bearing)), 4)
    model = blank()
    column = model.add_frame(*[(0, 0, 0), top][:: -1 if downwards else 1], "S")
    model.add_support((0, 0, 0))
    model.add_joint_load(top, "L", fx=1)
    results = rangka.analyse(model)
    assert results.displacement(top, "L")[0] == approx(4**3 / (3 * E * I33), rel=1e-6)
    assert results.member_forces(column, "L")[0, V2] == approx(-1 if downwards else 1, rel=1e-6)
