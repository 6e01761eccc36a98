"""Ramps against statics and beam theory, and against the floor and wall that they must match."""

import numpy as np
import pytest

import rangka
from rangka import InputError, Material, Ramp, RampLoad, ShellSection
from rangka.results.contours import contour
from sample_models import COLUMN, WALL, assert_sound, building
from sourced import Problem

FLIGHT = [(0, 0, 0), (4, 0, 3), (4, 1, 3), (0, 1, 0)]


def bare(behaviour="thin", heights=(3,), **options):
    model = rangka.Model()
    for number, height in enumerate(heights, 1):
        model.add_story(f"Story{number}", height)
    model.add(Material("C", kind="concrete", elastic_modulus=3e7, poisson=0, unit_weight=24, fc=3e4))
    model.add(ShellSection("S", material="C", thickness=0.2, behaviour=behaviour))
    model.add_pattern("P")
    model.set_options(**options)
    return model


def add_ramp(model, corners, section="S", pattern="P", pressure=2.0):
    ramp = model.add(Ramp(model.free_name(Ramp), corners=corners, section=section))
    model.add_loads(RampLoad, ramp, pattern, pressure=pressure)
    return ramp


def area_of(corners):
    return np.linalg.norm(np.cross(corners, np.roll(corners, -1, axis=0)).sum(axis=0)) / 2


@pytest.mark.parametrize("behaviour", ["thin", "membrane", "deck"])
def test_a_sloping_cantilever_follows_beam_theory(behaviour):
    """Roark's Formulas, uniformly loaded cantilever: w L⁴ / 8 E I across it, and w L² / 2 E A along it."""
    model = bare(behaviour, floor_mesh=0.125, base_support="fixed")
    add_ramp(model, FLIGHT)
    results = rangka.analyse(model)
    moved = results.displacement((4, 0, 3), "P")[:3]
    problem = Problem("Walls and floors", "Roark's Formulas for Stress and Strain.", "Sloping cantilever ramp")
    problem.compare("Tip movement", "m", moved @ [-0.6, 0, 0.8], -1.6 * 5**4 / (8 * 3e7 * 0.2**3 / 12), rel=1e-3)
    problem.compare("Tip movement", "m", moved @ [0.8, 0, 0.6], -1.2 * 5**2 / (2 * 3e7 * 0.2), rel=1e-3)
    problem.compare("Moment", "kN m/m", contour(results, "m22", "P")[1].min(), -1.6 * 5**2 / 2, rel=1e-3)
    forces = results.table("shell-forces", "P")
    assert forces["f22"] == pytest.approx(-1.2 * (5 - forces["z"] / 0.6), abs=1e-6)


def test_story_forces_and_masses_are_those_of_statics():
    model = bare(heights=(1.2, 1.8), base_support="fixed")
    add_ramp(model, FLIGHT)
    results = rangka.analyse(model)
    assert abs(results.table("story-forces", "P")["p"]) == pytest.approx([2 * 3, 2 * 5])
    assert results.table("story-masses")["mass"] == pytest.approx(np.array([1.5, 2.5]) * 4.8 / rangka.GRAVITY)


def test_a_vertical_rectangle_is_a_wall():
    model = bare(base_support="fixed")
    model.add_joint_load((0, 0, 3), "P", fx=10, fy=1)
    other = model.snapshot()
    model.add(Ramp("R", corners=[(0, 0, 0), (2, 0, 0), (2, 0, 3), (0, 0, 3)], section="S"))
    other.add_wall((0, 0), (2, 0), "Story1", "S")
    ramp, wall = (rangka.analyse(one).displacement((2, 0, 3), "P") for one in (model, other))
    assert ramp == pytest.approx(wall)


SHAPES = {
    "between beams": [(0, 0, 4), (6, 0, 7), (6, 5, 7), (0, 5, 4)],
    "along a wall": [(0.7, 0, 4), (5.1, 0, 7), (5.1, 1.3, 7), (0.7, 1.3, 4)],
    "past columns and a level": [(0, 0, 0), (12, 0, 7), (12, 5, 7), (0, 5, 0)],
    "through a wall and a column": [(1, -1, 4.5), (7, -1, 6.5), (7, 2, 6.5), (1, 2, 4.5)],
    "warped": [(0, 5, 4), (6, 5, 7), (6, 8, 6.988), (0, 8, 4)],
    "gable": [(0, 0, 7), (6, 0, 7), (2.5, 0, 8.3)],
    "trapezoid": [(6, 0, 0), (12, 0, 0), (10, 0, 4), (6, 0, 4)],
    "landing": [(0, 0, 5.5), (2, 0, 5.5), (2, 2, 5.5), (0, 2, 5.5)],
}


@pytest.mark.parametrize("shape", SHAPES)
def test_a_ramp_conforms_with_what_it_touches(shape):
    model = building(heights=(4, 3), floors=True)
    model.update(model.get(ShellSection, WALL), behaviour="thin")
    for story in model.stories:
        model.add_wall((0, 0), (6, 0), story, WALL, pier="P1")
    model.add_pattern("P")
    model.add_story_load("Story2", "P", fx=50)
    corners = SHAPES[shape]
    add_ramp(model, corners, WALL)
    results = rangka.analyse(model)
    mesh = results.mesh
    own = mesh.area_names[mesh.topology.shell_area] == "R1"
    assert mesh.shells.areas[own].sum() == pytest.approx(area_of(corners), rel=1e-6)
    assert results.base_reaction("P")[2] == pytest.approx(2 * area_of(corners), rel=1e-6)
    assert abs(results.table("story-forces", "P")["vx"]) == pytest.approx([50, 50])
    assert len(results.table("pier-forces", "P")["p"]) == 4
    nodes = np.unique(mesh.shells.nodes[own])
    on_wall = nodes[(mesh.points[nodes] <= [6 + 1e-9, 1e-9, 7 + 1e-9]).all(axis=1) & (mesh.points[nodes, 1] > -1e-9)]
    assert np.isin(on_wall, mesh.shells.nodes[~own]).all()
    assert len(on_wall) or shape == "warped"
    sides = np.linalg.norm(np.diff(mesh.shells.corners[:, :3], axis=1), axis=2)
    assert sides.min() > 0.02


@pytest.mark.parametrize("seed", range(8))
def test_stairs_in_a_core_mesh_at_any_size(seed):
    random = np.random.default_rng(seed)
    width, near, far, share = random.uniform([2.2, 0.8, 4, 0.4], [3.2, 1.8, 5, 0.6]).round(2)
    model = building(heights=(4, 3))
    rangka.add_walls(model, [(0, 0), (6, 0), (6, width), (0, width)], None, WALL, closed=True)
    model.add_wall_opening((0, 0.5), (0, 1.5), "Story1", 0, 2.1)
    for low, high in ((0, 4), (4, 7)):
        z = low + share * (high - low)
        for corners in (
            [(near, 0, low), (far, 0, z), (far, 1, z), (near, 1, low)],
            [(far, 0, z), (6, 0, z), (6, width, z), (far, width, z)],
            [(far, width, z), (near, width, high), (near, width - 1, high), (far, width - 1, z)],
        ):
            add_ramp(model, corners, WALL, "Live")
    area = sum(area_of(ramp.corners) for ramp in model.ramps.values())
    assert rangka.analyse(model).base_reaction("Live")[2] == pytest.approx(2 * area)


def test_a_sloping_beam_shares_the_nodes_of_the_edge_on_it():
    model = bare(base_support="fixed")
    model.add(building().get(Material, (section := building().get(rangka.Section, COLUMN)).material))
    add_ramp(model, FLIGHT)
    model.add_frame((0, 0, 0), (4, 0, 3), model.add(section))
    mesh = rangka.analyse(model).mesh
    assert set(np.flatnonzero(abs(mesh.points[:, 1]) < 1e-9)) == set(mesh.frames.nodes.ravel())
    assert len(mesh.frames) == 4


@pytest.mark.parametrize(
    ("corners", "message"),
    [
        ([(0, 0, 0), (4, 0, 3), (4, 1, 3.05), (0, 1, 0)], "off its plane"),
        ([(0, 0, 0), (4, 1, 3), (4, 0, 3), (0, 2, 0)], "cross itself"),
        ([(0, 0, 0), (1, 1, 1), (2, 2, 2)], "enclose an area"),
        ([], "enclose an area"),
    ],
)
def test_a_bad_outline_is_refused(corners, message):
    with pytest.raises(InputError, match=message):
        Ramp("R", corners=corners, section="S")


def test_a_ramp_follows_edits():
    model = building(heights=(4, 3))
    ramp = add_ramp(model, [(0, 0, 4), (6, 0, 7), (6, 5, 7), (0, 5, 4)], WALL, "Live")
    model.update(model.stories["Story2"], height=5)
    rangka.set_grid_spacing(model, "B", 8)
    rangka.insert_story(model, "New", 3, "Story1", copy_from="Story2")
    assert [one.corners[:2] for one in model.ramps.values()] == [((0, 0, 7), (8, 0, 12)), ((0, 0, 4), (8, 0, 7))]
    assert len(model.all(RampLoad)) == 2
    model.remove(model.stories["New"])
    rangka.move(model, [ramp], (1, 0, 0))
    assert [one.corners[:2] for one in model.ramps.values()] == [((1, 0, 4), (9, 0, 9))]
    assert_sound(model)
    model.remove(ramp)
    assert not model.all(RampLoad)


def test_a_corner_along_an_edge_stays_on_it():
    model = building(heights=(4, 4))
    add_ramp(model, [(0, 0, 0), (6, 0, 4), (12, 0, 8), (12, 5, 8), (0, 5, 0)], WALL, "Live")
    model.update(model.stories["Story1"], height=2)
    assert model.ramps["R1"].corners[1] == (4, 0, 2)
