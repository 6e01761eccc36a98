"""Links against statics, and against the unit-load method for a spring on two rigid arms."""

import numpy as np
import pytest

import rangka
from rangka import Link, MechanismError
from sample_models import WALL, assert_sound, building
from sourced import Problem

K = {"u1": 900.0, "u2": 500.0, "u3": 300.0, "r1": 70.0, "r2": 1100.0, "r3": 1300.0}
SIX = {f"stiffness_{key}": value for key, value in K.items()}
FORCES = ("p", "v2", "v3", "t", "m2", "m3")


def add_link(model, start, end, **fields):
    return model.add(Link(model.free_name(Link), i=model.joint_at(start).name, j=model.joint_at(end).name, **fields))


def cantilever(end, **fields):
    model = rangka.Model()
    model.add_story("Story1", 2)
    model.add_pattern("P")
    model.add_support((0, 0, 0))
    add_link(model, (0, 0, 0), end, **fields)
    return model


@pytest.mark.parametrize("position", [0, 0.3, 1])
def test_tip_movements_are_those_of_the_unit_load_method(position):
    model = cantilever((2, 0, 0), shear_position=position, **SIX)  # 2 is Z, and 3 is -Y
    model.add_joint_load((2, 0, 0), "P", fx=3, fy=5, fz=7, mx=2)
    arm = 2 * (1 - position)
    expected = [
        *(3 / K["u1"], 5 / K["u3"] + 5 * arm**2 / K["r2"], 7 / K["u2"] + 7 * arm**2 / K["r3"]),
        *(2 / K["r1"], -7 * arm / K["r3"], 5 * arm / K["r2"]),
    ]
    assert not rangka.check_model(model)
    problem = Problem("Frames", "Statics and beam theory.", "Spring link")
    moved = rangka.analyse(model).displacement((2, 0, 0), "P")
    problem.compare("Tip movements", "m, rad", moved, expected, margin=1e-12)


def test_forces_are_those_of_a_member_in_its_place():
    """A cantilever is statically determinate."""
    tip, loads = (1, 2, 2), {"fx": 3, "fy": -5, "fz": 7, "mx": 2, "my": 1, "mz": -4}
    model = cantilever(tip, angle=25, **SIX)
    model.add_joint_load(tip, "P", **loads)
    table = rangka.analyse(model).table("link-forces")
    model.add(next(iter(building().all(rangka.Material).values())))
    section = model.add(rangka.Section("S", material=next(iter(model.all(rangka.Material))), depth=0.3, width=0.3))
    member = model.add_frame((0, 0, 0), tip, section, angle=25)
    model.remove(model.links["K1"])
    expected = rangka.analyse(model).member_forces(member, "P")
    assert np.column_stack([table[key] for key in FORCES]) == pytest.approx(expected, abs=1e-8)


def test_a_mass_on_a_link_has_the_period_of_an_oscillator():
    model = cantilever((0, 0, 2), stiffness_u1=1e5, stiffness_u2=500, stiffness_u3=300, shear_position=1)
    model.add_joint((0, 0, 2), mass=4)
    model.add_story_load("Story1", "P", fx=10)
    results = rangka.analyse(model)
    assert results.periods == pytest.approx(2 * np.pi * np.sqrt([4 / 300, 4 / 500]))
    assert results.table("story-drifts")["drift"][0] == pytest.approx(10 / 500)


def test_a_sloping_axial_link_holds_its_joint_along_itself_only():
    model = cantilever((1.5, 0, 2), stiffness_u1=1000)
    load = model.add_joint_load((1.5, 0, 2), "P", fx=3, fz=4)
    assert rangka.analyse(model).displacement((1.5, 0, 2), "P")[:3] == pytest.approx([0.003, 0, 0.004])
    model.update(load, fz=0)
    with pytest.raises(MechanismError, match="Give the link"):
        rangka.analyse(model)


def test_a_tripod_of_axial_links_on_pins_is_a_truss():
    model = cantilever((1, 1, 2), stiffness_u1=1000)
    feet = np.array([(0, 0, 0), (3, 0.3, 0), (0.7, 3, 0)])
    for foot in feet.tolist():
        model.add_support(foot, "pinned")
    for foot in feet[1:].tolist():
        add_link(model, foot, (1, 1, 2), stiffness_u1=1000)
    model.add_joint_load((1, 1, 2), "P", fx=3, fz=-4)
    bars = (1, 1, 2) - feet
    tension = np.linalg.solve(bars.T / np.linalg.norm(bars, axis=1), [3, 0, -4])
    assert rangka.analyse(model).table("link-forces")["p"][::2] == pytest.approx(tension)


def test_a_link_counts_as_a_brace_and_not_in_a_pier():
    model = building((6,), (5,), (4,))
    model.add_wall((0, 0), (6, 0), "Story1", WALL, pier="P1")
    model.remove(*(f for f in model.frames.values() if all(y == 0 for _, y, _ in model.ends(f))))
    add_link(model, (0, 0, 0), (6, 0, 4), stiffness_u1=1e6)
    model.add_pattern("P")
    model.add_story_load("Story1", "P", fx=100)
    results = rangka.analyse(model)
    shares, tension = results.table("story-shear-shares", "P"), results.table("link-forces", "P")["p"][0]
    assert tension > 1
    assert shares["shear"][0] == pytest.approx(-results.base_reaction("P")[0] * np.sign(shares["shear"][0]))
    assert abs(shares["braces"][0]) == pytest.approx(tension * 6 / np.hypot(6, 4))
    assert abs(results.table("pier-forces", "P")["v2"]) == pytest.approx([abs(shares["walls"][0])] * 2)
    assert abs(results.table("story-forces", "P")["my"][0]) == pytest.approx(400)


def test_a_link_follows_edits_and_keeps_its_joints():
    model = building(heights=(4, 3))
    link = add_link(model, (0, 0, 4), (3, 2, 7), **SIX)
    model.remove(model.add_frame((3, 2, 7), (6, 0, 4), next(iter(model.frames.values())).section))
    model.update(model.stories["Story2"], height=5)
    rangka.set_grid_spacing(model, "B", 8)
    rangka.insert_story(model, "New", 3, "Story1", copy_from="Story2")
    assert [model.ends(one) for one in model.links.values()] == [((0, 0, 7), (4, 2, 12)), ((0, 0, 4), (4, 2, 7))]
    model.remove(model.stories["New"])
    assert [model.ends(one) for one in model.links.values()] == [((0, 0, 4), (4, 2, 9))]
    rangka.move(model, [link], (8, 0, 0))
    assert model.ends(model.links[link.name]) == ((8, 0, 4), (12, 2, 9))
    assert_sound(model)
    model.remove(link)
    assert model.find_joint((12, 2, 9)) is None
