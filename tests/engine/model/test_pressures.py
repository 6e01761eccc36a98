"""Pressure on the outer faces of walls."""

import pytest

import rangka
from rangka import InputError, WallLoad
from rangka.model.edits.pressures import add_inward_pressure


def pressures(model):
    return [(load.pressure, load.top_pressure) for load in model.all(WallLoad).values()]


def test_a_ring_is_pushed_inwards_at_its_re_entrant_corner_too():
    model = rangka.new_building([6] * 3, [6] * 3, [4])
    ring = [(0, 0), (18, 0), (18, 3), (3, 3), (3, 18), (0, 18)]  # anticlockwise, so local 3 points out
    sides = list(zip(ring, ring[1:] + ring[:1], strict=True))
    sides[2] = sides[2][::-1]
    add_inward_pressure(model, [model.add_wall(*side, "Story1", "Wall250") for side in sides], "Live", 40, 10)
    assert pressures(model) == [(-40, -10)] * 2 + [(40, 10)] + [(-40, -10)] * 3


def test_a_lone_wall_is_pushed_towards_its_floor_and_an_inner_one_is_refused():
    model = rangka.new_building([6] * 2, [6] * 2, [4], framing="concrete", floors=True)
    front, inner, back = (model.add_wall((0, y), (6, y), "Story1", "Wall250") for y in (0, 6, 12))
    with pytest.raises(InputError, match="no outer face"):
        add_inward_pressure(model, [front, inner], "Live", 5)
    add_inward_pressure(model, [front, back], "Live", 5)
    assert pressures(model) == [(-5, None), (5, None)]
