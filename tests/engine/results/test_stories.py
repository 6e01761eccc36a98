"""Story forces and drifts, by statics and cantilever formulas."""

import numpy as np
import pytest
from pytest import approx

import rangka
from frames import EI, blank, building, close, member_between, warns

FORCES = ("vx", "vy", "p", "mx", "my", "torsion")


def story_forces(results, case="L"):
    table = results.table("story-forces", case)
    return np.column_stack([table[name] for name in FORCES])[::-1]


def test_story_forces_hold_up_all_above_through_braces_setbacks_and_tall_columns():
    model = building((0, 6, 12), heights=(4, 3), diaphragm=None)
    model.add_story("Story3", 3)
    model.add_frame((0, 0, 0), (6, 0, 7), "S")
    model.add_frame((12, 4, 7), (6, 4, 4), "S", **rangka.PINNED)
    model.add_frame((3, 0, 7), (3, 0, 10), "S")
    tall = model.add_frame((-2, 0, 10), (-2, 0, 0), "S")
    model.add_frame((-2, 0, 10), (3, 0, 10), "S")
    loads = {(3, 0, 10): (5, -3, -20), (12, 4, 7): (2, 8, -9), (6, 0, 4): (-4, 1, -7)}
    for place, (fx, fy, fz) in loads.items():
        model.add_joint_load(place, "L", fx=fx, fy=fy, fz=fz)
    model.add_line_load(tall, "L", 2, direction="x")
    for cut, found in zip((0, 4, 7), story_forces(rangka.analyse(model)), strict=True):
        above = {**loads, (-2, 0, (10 + cut) / 2): (2 * (10 - cut), 0, 0)}
        actions = [
            [*force, *np.cross(np.subtract(at, (0, 0, cut)), force)] for at, force in above.items() if at[2] > cut
        ]
        assert -found == close(np.sum(actions, axis=0))


def hillside():
    """Two columns stand on the base and two on footings half a story up."""
    model = building(heights=(4,))
    for y in (0, 4):
        model.update(model.find_joint((6, y, 0)), z=2)
    model.add_joint_load((3, 2, 4), "L", fx=90)
    return model


def test_story_shear_includes_columns_on_raised_footings():
    assert story_forces(rangka.analyse(hillside()))[0] == close([-90, 0, 0, 0, -360, 180])


def test_story_whose_drift_cannot_be_read_is_warned_of():
    model = hillside()
    assert rangka.analyse(model).warnings == []
    for y in (0, 4):
        model.update(model.find_joint((0, y, 0)), z=1)
    results = rangka.analyse(model)
    assert len(results.table("story-drifts")) == 0
    assert warns(results, "Story1 has no drift")


def test_members_above_the_top_story_are_warned_of():
    model = building()
    model.add_frame((0, 0, 3), (0, 0, 9), "S", name="Mast")
    assert warns(rangka.analyse(model), "Member Mast")


def test_double_height_column_gives_the_drift_of_both_stories():
    model = blank("xz")
    model.add_story("Low", 4, "D1")
    model.add_story("High", 2, "D1")
    model.add_frame(model.add_support((0, 0, 0)), (0, 0, 6), "S")
    model.add_joint_load((0, 0, 6), "L", fx=-10)
    results, sway = rangka.analyse(model), np.array([6**3 / 3, 4**2 * 14 / 6]) * 10 / EI
    assert results.table("story-displacements")["displacement"] == approx(sway)
    assert results.table("story-drifts")["drift_ratio"] == approx([(sway[0] - sway[1]) / 2, sway[1] / 4])


@pytest.mark.parametrize("kind", ["column", "brace"])
def test_leaning_column_gives_the_drift_between_its_ends(kind):
    model = blank("xz")
    model.add_story("Roof", 4)
    model.add_frame(model.add_support((0, 0, 0)), (3, 0, 4), "S", kind=kind)
    model.add_joint_load((3, 0, 4), "L", fx=8, fz=-6)
    assert rangka.analyse(model).table("story-drifts")["drift_ratio"] == approx([0.8 * 10 * 5**3 / (3 * EI) / 4])


def test_setback_story_drifts_at_its_own_columns():
    model = building((0, 6, 12), beam=rangka.PINNED)
    model.add_story("Tower", 3)
    model.add_frame((6, 0, 3), (6, 0, 6), "S")
    model.add_joint_load((6, 0, 6), "L", fx=10)
    results = rangka.analyse(model)
    top, under = (results.displacement((6, 0, z), "L")[0] for z in (6, 3))
    row = results.table("story-drifts").where(story="Tower", direction="X").rows()[0]
    assert row["drift"] == approx(top - under)
    assert row["joint"] == member_between(model, (6, 0, 3), (6, 0, 6)).j


def test_story_chart_shows_the_table():
    model = building(heights=(4, 3))
    for story in model.stories:
        model.add_story_load(story, "L", fx=10)
    results = rangka.analyse(model)
    (shear,), (moment,) = (rangka.story_chart(results, plot, ["L"]).series for plot in ("shear", "overturning"))
    assert np.array([shear.x, shear.y]) == close([[20, 20, 10, 10], [0, 4, 4, 7]])
    assert np.array([moment.x, moment.y]) == close([[110, 30], [0, 4]])
