"""Masses and story loads, by statics."""

import pytest
from pytest import approx

import rangka
from frames import building, close, member_between, warns
from rangka import GRAVITY


def top_story(model):
    return rangka.analyse(model).table("story-masses").rows()[0]


def test_mass_source_counts_each_kind_of_load_once_with_its_factor():
    model = building()
    model.add(rangka.Material("Heavy", elastic_modulus=1, unit_weight=25))
    model.add(rangka.ShellSection("Slab", material="Heavy", thickness=0.2, mass_modifier=0.5))
    beam = member_between(model, (0, 0, 3), (6, 0, 3))
    model.add_area_load(model.add_floor([(0, 0), (6, 0), (6, 4), (0, 4)], "Story1", section="Slab"), "L", 2)  # 48 kN
    model.add_line_load(beam, "L", 0, end_intensity=10)  # 30 kN at x = 4
    model.add_point_load(beam, "L", -12, direction="local-2", position=0.25)
    model.add_line_load(beam, "L", 99, direction="y")
    model.add_joint_load((6, 4, 3), "L", fz=-10, fx=99)
    model.set_mass_source({"L": 0.3})
    row, weight = top_story(model), 60 + 0.3 * 100
    assert row["mass"] == approx(weight / GRAVITY)
    assert row["x_mass"] == approx((180 + 0.3 * (144 + 120 + 18 + 60)) / weight)
    assert row["y_mass"] == approx((120 + 0.3 * (96 + 40)) / weight)
    model.set_mass_source({"L": 0.3}, own_mass=False)
    assert top_story(model)["mass"] == approx(30 / GRAVITY)


def test_self_weight_counted_twice_is_warned_of():
    model = building(unit_weight=77)
    model.add_pattern("Dead", self_weight=1)
    once = top_story(model)["mass"]
    model.set_mass_source({"Dead": 1})
    assert warns(rangka.analyse(model), "more than once")
    model.set_mass_source({"Dead": 1}, own_mass=False)
    assert top_story(model)["mass"] == approx(once)
    assert rangka.analyse(model).warnings == []


def test_upward_load_gives_no_mass_and_a_warning():
    model = building()
    model.add_joint_load((0, 0, 3), "L", fz=10)
    model.set_mass_source({"L": 1})
    assert top_story(model)["mass"] == 0
    assert warns(rangka.analyse(model), "act upwards")


@pytest.mark.parametrize("diaphragm", ["D1", None])
@pytest.mark.parametrize(
    ("masses", "centre"), [({}, (3, 2)), ({(6, 4): 5}, (6, 4)), ({(0, 0): 1, (6, 0): 2}, (4, 0))], ids=str
)
def test_story_load_acts_at_the_centre_of_mass(masses, centre, diaphragm):
    model = building(diaphragm=diaphragm)
    for place, mass in masses.items():
        model.add_joint((*place, 3), mass=mass)
    model.add_story_load("Story1", "L", fx=10, fy=20, mz=7)
    torque = 7 + 20 * centre[0] - 10 * centre[1]
    assert -rangka.analyse(model).base_reaction("L") == close([10, 20, 0, -60, 30, torque])


def test_story_load_on_an_empty_story_is_refused():
    model = building()
    model.add_story_load(model.add_story("Attic", 3), "L", fx=1)
    with pytest.raises(rangka.InputError, match="Attic has no joints"):
        rangka.analyse(model)


@pytest.mark.parametrize("size", [0.5, 3])
def test_lumping_puts_a_beams_mass_at_its_ends_whatever_the_mesh(size):
    """A mass m at each corner of a rectangle has an inertia of m (a² + b²) about its centre."""
    model = building((0, 6), (0, 4), heights=(3,))
    model.add(rangka.Material("Weightless", elastic_modulus=1e7))
    model.add(rangka.ShellSection("Plate", material="Weightless", thickness=0.1, behaviour="thin"))
    model.add_floor([(0, 0), (6, 0), (6, 4), (0, 4)], "Story1", section="Plate")
    model.add_pattern("Walls")
    model.add_line_load([frame for frame in model.frames.values() if frame.kind == "beam"], "Walls", GRAVITY)
    model.update_all(model.joints.values(), mass=0, rotary_inertia=0)
    model.set_mass_source({"Walls": 1}, own_mass=False, lumped=True)
    model.set_options(floor_mesh=size)
    assert top_story(model)["rotary_inertia"] == approx(20 / 4 * (6**2 + 4**2))
