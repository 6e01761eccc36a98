"""Pier, spandrel, story and shell forces, against statics."""

import numpy as np
import pytest
from pytest import approx

import rangka
from frames import (
    CENTRE_LINE,
    CONCRETE,
    M3,
    THICKNESS,
    V2,
    P,
    add_flat_spectrum,
    add_walls,
    close,
    forces_in,
    rectangle,
    walled,
)
from rangka.results.charts import STORY_PLOTS
from rangka.results.contours import CONTOURS, contour

LOAD = {"fx": 10, "fy": -4, "fz": -50, "mx": 3, "my": 7, "mz": 5}


@pytest.mark.parametrize(
    ("corners", "centroid", "angle"),
    [
        ([(0, 0), (4, 0)], (2, 0), 0),
        ([(4, 0), (0, 0)], (2, 0), 180),
        ([(0, 0), (0, 4)], (0, 2), 90),
        ([(0, 0), (3, 3)], (1.5, 1.5), 45),
        ([(0, 2), (0, 0), (4, 0)], (4 / 3, 1 / 3), 0),
        ([(2, 4), (0, 4), (0, 0), (2, 0)], (0.5, 2), 0),
    ],
    ids=["flat", "reversed", "along Y", "skew", "L", "C"],
)
def test_a_pier_reports_what_a_column_on_its_centroid_would(corners, centroid, angle):
    model, twin = walled([3, 3]), walled([3, 3])
    add_walls(model, *corners, pier="P")
    column = twin.add_frame((*centroid, 0), (*centroid, 6), "B", angle=angle, **CENTRE_LINE)
    twin.add_frame((*centroid, 6), (0, 0, 6), "B")
    for each in (model, twin):
        each.add_joint_load((0, 0, 6), "L", **LOAD)
    piers = rangka.analyse(model).table("pier-forces")
    places = [("Story1", "bottom"), ("Story1", "top"), ("Story2", "bottom"), ("Story2", "top")]
    found = np.array([forces_in(piers, story=story, location=location) for story, location in places])
    assert found == close(rangka.analyse(twin).member_forces(column, "L", [0, 3, 3, 6]), 1e-8)


def test_a_pier_whose_corners_were_rounded_is_still_flat():
    model = walled([3])
    add_walls(model, (0, 0), (0.301, 0.52), (2, 3.464), pier="P")
    model.add_story_load("Story1", "L", fx=5, fy=8.66)
    assert forces_in(rangka.analyse(model).table("pier-forces"), location="bottom")[V2] == approx(10, rel=1e-3)


def test_a_pier_carries_its_own_weight_and_the_pressure_on_it():
    model = walled([3], unit_weight=24)
    model.add_pattern("Own", self_weight=1)
    model.add_wall_load(add_walls(model, (0, 0), (4, 0), pier="P"), "L", 30, 0)
    piers = rangka.analyse(model).table("pier-forces")
    assert forces_in(piers, case="Own", location="bottom") == close([-24 * THICKNESS * 12, 0, 0, 0, 0, 0])
    assert forces_in(piers, case="Own", location="top") == close(np.zeros(6))
    assert forces_in(piers, case="L", location="bottom") == close([0, 0, -180, 0, -180, 0])


@pytest.mark.parametrize("tip", [(7, 0), (4, 3), (6, 2)], ids=["edge", "face", "skew"])
def test_a_beam_loads_the_pier_under_it_and_not_the_one_above(tip):
    model = walled([3, 3])
    add_walls(model, (0, 0), (4, 0), pier="P")
    model.add_frame((4, 0, 3), (*tip, 3), "B")
    model.add_joint_load((*tip, 3), "L", fz=-10)
    results = rangka.analyse(model)
    piers, expected = results.table("pier-forces"), [-10, 0, 0, 0, 10 * tip[1], 10 * (tip[0] - 2)]
    for location in ("top", "bottom"):
        assert forces_in(piers, story="Story1", location=location) == close(expected, 1e-7)
        assert forces_in(piers, story="Story2", location=location) == close(np.zeros(6), 1e-6)
    assert results.table("story-forces")["my"] == close([0, -10 * tip[0]], 1e-7)


def test_a_beam_on_the_foot_of_a_hanging_wall_loads_that_wall():
    model = walled([3, 3], plane="xz")
    model.add_wall((0, 0), (4, 0), "Story2", "W", pier="P")
    for x in (0, 4):
        model.add_support((x, 0, 6))
    model.add_frame((4, 0, 3), (7, 0, 3), "B")
    model.add_joint_load((7, 0, 3), "L", fz=-10)
    assert forces_in(rangka.analyse(model).table("pier-forces"), location="bottom") == close(
        [10, 0, 0, 0, 0, -50], 1e-7
    )


def test_a_spandrel_reports_what_a_beam_on_its_centroid_would():
    model, twin = walled([3]), walled([3])
    model.add_wall((0, 0), (0, 3), "Story1", "W")
    model.update(model.add_wall((0, 3), (0, 5), "Story1", "W", spandrel="S"), bottom=2)
    beam = twin.add_frame((0, 3, 2.5), (0, 5, 2.5), "B", **CENTRE_LINE)
    twin.add_frame((0, 5, 2.5), (0, 5, 3), "B")
    twin.add_support((0, 3, 2.5))
    for each in (model, twin):
        each.add_joint_load((0, 5, 3), "L", **LOAD)
    table = rangka.analyse(model).table("spandrel-forces")
    found = np.array([forces_in(table, location=location) for location in ("left", "right")])
    assert found == close(rangka.analyse(twin).member_forces(beam, "L"), 1e-8)


def coupled(spandrels=("S", "S"), **options):
    """Three piers, two bays of spandrels."""
    model = walled([3, 3], plane="xz", **options)
    for story in model.stories:
        for number in range(3):
            model.add_wall((4 * number, 0), (4 * number + 2.5, 0), story, "W", pier=f"P{number}")
        for number, label in enumerate(spandrels):
            wall = model.add_wall((4 * number + 2.5, 0), (4 * number + 4, 0), story, "W", spandrel=label)
            model.update(wall, bottom=wall.top - 0.8)
        model.add_story_load(story, "L", fx=100)
    return model


def test_spandrel_shears_add_up_to_the_axial_force_of_the_pier():
    results = rangka.analyse(coupled(("S1", "S2")))
    piers, spandrels = (
        results.table("pier-forces").where(story="Story1", location="bottom"),
        results.table("spandrel-forces"),
    )
    assert spandrels.where(spandrel="S1", location="left")["v2"].sum() == approx(piers.where(pier="P0")["p"][0])
    assert piers["v2"].sum() == approx(200)
    assert piers["m3"].sum() - piers["p"] @ [0, 4, 8] == approx(900)


def test_one_label_on_spandrels_that_are_apart_is_pointed_out():
    assert any("Spandrel S " in warning for warning in rangka.analyse(coupled()).warnings)
    assert not rangka.analyse(coupled(("S1", "S2"))).warnings


def test_a_pier_with_a_step_in_its_top_is_cut_where_all_of_it_is():
    model = walled([3], plane="xz")
    model.add_wall((0, 0), (2, 0), "Story1", "W", pier="P")
    model.update(model.add_wall((2, 0), (4, 0), "Story1", "W", pier="P"), top=2)
    model.add_joint_load((0, 0, 3), "L", fz=-10)
    piers = rangka.analyse(model).table("pier-forces")
    assert forces_in(piers, location="top")[[P, M3]] == close([-10, -10])
    assert forces_in(piers, location="bottom")[[P, M3]] == close([-10, -20])


def test_pier_forces_under_a_spectrum_are_combined_mode_by_mode():
    model = walled([3] * 4, diaphragm="D1", plane="xz", modes=4)
    add_walls(model, (0, 0), (2, 0), pier="P")
    joints = [model.add_joint((1, 0, z), mass=50) for z in (3, 6, 9, 12)]
    add_flat_spectrum(model, X={"scale_x": 1, "modal_combination": "srss"})
    results = rangka.analyse(model)
    shapes = np.array([[results.mode_shape(mode, joint)[0] for joint in joints] for mode in range(1, 5)])
    forces = 50 * shapes * (50 * shapes.sum(axis=1, keepdims=True)) * 0.5 * rangka.GRAVITY
    for story in range(4):
        above = forces[:, story:]
        expected = np.linalg.norm([above.sum(axis=1), above @ (3 * np.arange(1, 5 - story))], axis=1)
        pier = forces_in(results.table("pier-forces", "X"), story=f"Story{story + 1}", location="bottom")
        assert pier[[V2, M3]] == approx(expected)


def test_the_story_shear_is_shared_among_frames_walls_and_braces():
    model = walled([3, 3], diaphragm="D1", plane="xz")
    add_walls(model, (0, 0), (1.5, 0))
    model.add_frame((6, 0, 0), (6, 0, 6), "B")
    model.add_frame((9, 0, 0), (6, 0, 3), "S", **rangka.PINNED)
    model.add_support((9, 0, 0))
    for z in (3, 6):
        model.add_frame((1.5, 0, z), (6, 0, z), "B")
    model.add_story_load("Story2", "L", fx=100)
    results = rangka.analyse(model)
    first, second = (results.table("story-shear-shares").where(story=story) for story in model.stories)
    frames, braces = (results.reaction((x, 0, 0), "L")[0] for x in (6, 9))
    found = [first[name][0] for name in ("frames", "braces", "walls", "braces_share")]
    assert found == approx([frames, braces, -100 - frames - braces, -braces / 100])
    assert [second["shear"][0], second["braces"][0]] == close([-100, 0])


def test_contours_and_shell_forces_of_a_wall_under_its_own_weight():
    model = walled([4], unit_weight=24, poisson=0.0, plane="xz", wall_mesh=0.5)
    add_walls(model, (0, 0), (0.5, 0))
    model.add_pattern("Own", self_weight=1)
    results = rangka.analyse(model)
    table, z = results.table("shell-forces", "Own"), results.mesh.shells.corners[..., 2]
    assert table["f22"] == close(-24 * THICKNESS * (4 - table["z"]))
    inside = (z > 0) & (z < 4)
    assert contour(results, "f22", "Own")[0][inside] == close(-24 * THICKNESS * (4 - z[inside]))
    assert contour(results, "uz", "Own")[0] == close(-24 / CONCRETE * (4 * z - z**2 / 2))


def walls_only():
    model = walled([3, 3], unit_weight=24, modes=3)
    add_walls(model, (0, 2), (0, 0), (3, 0), pier="P")
    return model


def slab_only():
    model = walled([3], unit_weight=24, modes=3)
    model.add_floor(rectangle(4, 3), "Story1", section="W")
    for corner in rectangle(4, 3):
        model.add_support((*corner, 3), "pinned")
    return model


def no_stories():
    model = walled([], unit_weight=24, modes=3)
    model.add(rangka.Wall("W1", x1=0, y1=0, x2=3, y2=0, bottom=0, top=3, section="W", pier="P", spandrel="S"))
    return model


def no_patterns():
    model = walls_only()
    model.remove(model.get(rangka.Pattern, "L"))
    return model


def no_modes():
    model = coupled(("S1", "S2"), unit_weight=24)
    model.add_joint(model.add_frame((10.5, 0, 3), (14, 0, 3), "B").j, panel_zone=True)
    model.add_frame((14, 0, 0), (14, 0, 3), "B")
    return model


@pytest.mark.parametrize("build", [walls_only, slab_only, no_stories, no_patterns, no_modes])
def test_every_table_chart_and_contour_works_and_survives_saving(build, tmp_path):
    model = build()
    add_flat_spectrum(model, X={"scale_x": 1})
    if build is not no_patterns:
        model.add_pattern("Own", self_weight=1)
        model.add_combination("Both", {"Own": 1, "X": 1})
        model.set_options(p_delta="Own")
        model.add(rangka.BucklingCase("Buckling", load="Own"))
    results = rangka.analyse(model)
    rangka.save(tmp_path / "model.h5", model, results)
    reopened = rangka.load(tmp_path / "model.h5").results
    for name in results.table_names:
        before, after = results.table(name), reopened.table(name)
        for column in before.columns:
            np.testing.assert_array_equal(before[column.name], after[column.name], f"{name} {column.name}")
    for plot in STORY_PLOTS:
        assert all(np.isfinite(line.x).all() for line in rangka.story_chart(results, plot, results.cases).series)
    for name in CONTOURS:
        assert np.isfinite(contour(results, name, results.cases[-1])).all()


def test_piers_beside_a_window_are_cut_at_its_sill_and_head():
    """Statics: only the two piers cross the window's height, so they carry all the shear and overturning."""
    model = walled([3, 3], plane="xz")
    add_walls(model, (0, 0), (6, 0), pier="P")
    for story in model.stories:
        model.add_wall_opening((2, 0), (4, 0), story, 1, 2.2)
    rangka.divide_at_openings(model)
    model.add_story_load("Story2", "L", fx=100)
    results = rangka.analyse(model)
    piers = results.table("pier-forces")
    assert sum(line.x for line in rangka.story_chart(results, "pier-shear", ["L"]).series) == approx([100] * 4)
    spandrels = results.table("spandrel-forces")
    for line in rangka.story_chart(results, "spandrel-shear", ["L"]).series:
        assert line.x.max() == abs(spandrels.where(spandrel=line.label.removeprefix("L, "))["v2"]).max() > 1
    for story, floor in (("Story1", 0), ("Story2", 3)):
        for location, height in (("sill", 1), ("head", 2.2)):
            left, right = (forces_in(piers, story=story, pier=pier, location=location) for pier in ("P-1", "P-2"))
            assert left[V2] + right[V2] == approx(100)
            assert left[M3] + right[M3] + 4 * left[P] == approx(100 * (6 - floor - height))


def test_the_buckling_table_can_be_asked_for_one_buckling_case():
    model = walled([3])
    add_walls(model, (0, 0), (2, 0))
    model.add_joint_load((1, 0, 3), "L", fz=-100)
    model.add_combination("Twice", {"L": 2})
    for name, load in (("One", "L"), ("Two", "Twice")):
        model.add(rangka.BucklingCase(name, load=load, modes=1))
    results = rangka.analyse(model)
    assert len(results.table("buckling-factors")) == 2
    assert results.table("buckling-factors", "Two")["factor"] == approx(results.buckling_factors["One"] / 2)
