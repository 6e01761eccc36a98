"""Walls and openings that solve, but not as they were meant to."""

from pytest import approx

import rangka
from frames import THICKNESS, P, add_walls, building, forces_in, rectangle, walled, warns


def test_an_opening_that_cuts_nothing_is_named():
    model = walled([3])
    add_walls(model, *rectangle(4, 4))
    model.add_floor(rectangle(4, 4), "Story1", section="W")
    model.add_wall_opening((1, 0), (2, 0), "Story1", 0, 2)
    model.add_opening(rectangle(1, 1, 1, 1), "Story1")
    assert not warns(rangka.analyse(model), "cuts nothing")
    door = model.add_wall_opening((1, 0.2), (2, 0.2), "Story1", 0, 2)
    hole = model.add_opening(rectangle(1, 1, 4, 1), "Story1")
    assert warns(rangka.analyse(model), f"Opening {door.name}, {hole.name} lies in no wall or floor")


def test_a_wall_that_was_given_no_footing_is_said_to_hang():
    """By statics its top then carries its whole weight in tension."""
    model = building()
    model.add(rangka.Material("C", elastic_modulus=25e6, unit_weight=24))
    model.add(rangka.ShellSection("W", material="C", thickness=THICKNESS, behaviour="thin"))
    model.add_pattern("Own", self_weight=1)
    wall = model.add_wall((1, 0), (5, 0), "Story1", "W", pier="P")
    assert not warns(rangka.analyse(model), "hangs")
    model.set_options(base_support="none")
    results = rangka.analyse(model)
    assert forces_in(results.table("pier-forces", "Own"), location="top")[P] == approx(24 * THICKNESS * 12)
    assert warns(results, f"Wall {wall.name} has nothing under it")


def test_a_pier_on_a_stepped_footing_is_named():
    model = walled([3])
    model.add_wall((0, 0), (4, 0), "Story1", "W", pier="P")
    upper = model.add_wall((4, 0), (8, 0), "Story1", "W", pier="P", bottom=1.5)
    assert not warns(rangka.analyse(model), "footings")
    for x in (4, 8):
        model.add_support((x, 0, 1.5))
    assert warns(rangka.analyse(model), "Pier P has footings at different heights")
    model.update(upper, pier="Q")
    assert not warns(rangka.analyse(model), "footings")
