"""Walls against published results, beam theory, statics and converged meshes."""

from functools import partial

import numpy as np
import pytest
from pytest import approx

import rangka
from frames import (
    CENTRE_LINE,
    CONCRETE,
    CONCRETE_SHEAR,
    M3,
    THICKNESS,
    add_section,
    add_walls,
    walled,
)
from sourced import Problem

walls = partial(Problem, "Walls and floors")
beam_theory = partial(walls, "Timoshenko's beam.")
finer = partial(walls, "Rangka itself, on a much finer mesh. This shows convergence only.")


def roof_sway(model, direction="X"):
    return rangka.analyse(model).table("story-displacements", "L").where(direction=direction)["displacement"][0]


@pytest.mark.parametrize(
    ("stories", "length", "sway"),
    [
        (6, 120, 2.4287),
        (6, 360, 0.1031),
        (6, 720, 0.0186),
        (3, 120, 0.3205),
        (3, 360, 0.0187),
        (3, 720, 0.0052),
        (1, 120, 0.0185),
        (1, 360, 0.0029),
        (1, 720, 0.0013),
    ],
)
def test_planar_walls_match_sap2000(stories, length, sway):
    model = walled([120] * stories, "membrane", "D1", plane="xz", base_support="pinned", wall_mesh=15)
    model.update(model.get(rangka.Material, "C"), elastic_modulus=3000)
    model.update(model.get(rangka.ShellSection, "W"), thickness=12)
    add_walls(model, (0, 0), (length, 0))
    model.add_story_load(f"Story{stories}", "L", fx=100)
    problem = walls("SAP2000's results for ETABS example 15A, as in OpenSees's PlanarShearWall.tcl.", "Planar walls")
    problem.compare("Sway", "in", roof_sway(model), sway, rel=0.02, margin=1e-4)


def timoshenko_sway(height, length, bending=1.0, shear=1.0):
    area = THICKNESS * length
    return 4 * height**3 / (bending * CONCRETE * area * length**2) + 1.2 * height / (shear * CONCRETE_SHEAR * area)


@pytest.mark.parametrize("behaviour", ["membrane", "thin", "thick"])
@pytest.mark.parametrize(("length", "angle"), [(0.9, 0), (3, 0), (6, 0), (4, 37)])
def test_a_slender_wall_at_the_default_mesh_follows_beam_theory(length, angle, behaviour):
    model, along = walled([3.2] * 10, behaviour), np.array([np.cos(np.radians(angle)), np.sin(np.radians(angle))])
    add_walls(model, (0, 0), length * along)
    model.add_story_load("Story10", "L", fx=along[0], fy=along[1])
    beam_theory("Slender wall, default mesh").compare(
        "Sway", "m", roof_sway(model) / along[0], timoshenko_sway(32, length), rel=0.01
    )


@pytest.mark.parametrize(("height", "modifiers"), [(10, {"f22": 0.35}), (4, {"f12": 0.05}), (10, {"f11": 0.1})])
def test_membrane_modifiers_act_on_their_own_terms(height, modifiers):
    model = walled([3] * height, plane="xz", poisson=0.2, wall_mesh=0.25)
    add_walls(model, (0, 0), (2, 0), **{f"{name}_modifier": value for name, value in modifiers.items()})
    model.add_story_load(f"Story{height}", "L", fx=1)
    expected = timoshenko_sway(3 * height, 2, modifiers.get("f22", 1), modifiers.get("f12", 1))
    beam_theory("Wall with modifiers").compare("Sway", "m", roof_sway(model), expected, rel=0.02)


def coupled_wall(left, door, right, depth, stories, drawn, **options):
    model = walled([3.2] * stories, plane="xz", **options)
    for story in model.stories:
        if drawn == "openings":
            model.add_wall((0, 0), (left + door + right, 0), story, "W")
            model.add_wall_opening((left, 0), (left + door, 0), story, 0, 3.2 - depth)
        else:
            model.add_wall((0, 0), (left, 0), story, "W")
            model.add_wall((left + door, 0), (left + door + right, 0), story, "W")
            spandrel = model.add_wall((left, 0), (left + door, 0), story, "W")
            model.update(spandrel, bottom=spandrel.top - depth)
        model.add_story_load(story, "L", fx=100)
    return model


@pytest.mark.parametrize(
    "shape", [(4, 1.5, 4, 0.8, 5), (2, 1, 2, 0.5, 4), (3, 2.5, 1.2, 0.6, 4), (3, 0.9, 3, 1.1, 4), (1, 2, 1, 0.4, 3)]
)
def test_a_coupled_wall_at_the_default_mesh_is_near_the_converged_one(shape):
    coarse, fine = (roof_sway(coupled_wall(*shape, "openings", wall_mesh=size)) for size in (0.2, 0.1))
    converged = 2 * fine - coarse  # the corners make the error all but linear in the size, or better
    for drawn in ("openings", "piers"):
        finer("Coupled walls, default mesh").compare(
            "Sway", "m", roof_sway(coupled_wall(*shape, drawn)), converged, rel=0.05
        )


def propped_beam_moment(towards, foot=5.0, **options):
    """The moment at the wall of a 6 m beam under 10 kN/m, propped at its far end."""
    model = walled([3.2, 3.2], **options)
    add_walls(model, (0, 0), (5, 0))
    far = (foot + 6 * towards[0], 6 * towards[1], 3.2)
    beam = model.add_frame((foot, 0, 3.2), far, "B")
    model.add_support(far, "uz")
    model.add_line_load(beam, "L", 10)
    return -rangka.analyse(model).member_forces(beam, "L")[0, M3]


@pytest.mark.parametrize("behaviour", ["thin", "membrane"])
def test_a_beam_on_the_edge_of_a_wall_matches_the_beam_in_shells(behaviour):
    model = walled([3.2, 3.2], plane="xz", wall_mesh=0.075)
    add_walls(model, (0, 0), (5, 0))
    strip = model.update(model.add_wall((5, 0), (11, 0), "Story1", "W", spandrel="S"), bottom=2.6)
    model.update(model.get(rangka.Material, "C"), unit_weight=10 / (0.6 * THICKNESS))
    model.update_all([wall for wall in model.walls.values() if wall.name != strip.name], weight_modifier=0)
    model.add_pattern("Own", self_weight=1)
    model.add_support((11, 0, 2.9), "uz")
    in_shells = 10 * 6**2 / 2 - 6 * rangka.analyse(model).reaction((11, 0, 2.9), "Own")[2]
    moments = [propped_beam_moment((1, 0), plane="xz", behaviour=behaviour, wall_mesh=size) for size in (2, 1, 0.25)]
    finer("Beam on a wall's edge").compare("End moment", "kN m", moments, [in_shells] * 3, rel=0.03)


@pytest.mark.parametrize(
    ("towards", "foot"), [((1, 0), 5), ((0, 1), 2.5), ((0.6, 0.8), 5)], ids=["edge", "face", "skew"]
)
def test_the_moment_of_a_beam_on_a_wall_hardly_depends_on_the_mesh(towards, foot):
    moments = [propped_beam_moment(towards, foot, wall_mesh=size) for size in (2, 1, 0.5, 0.125)]
    finer("Beam on an edge, a face or askew").compare("End moment", "kN m", moments[:-1], moments[-1], rel=0.03)


@pytest.mark.parametrize("core", ["column", "wall"])
@pytest.mark.parametrize("level", [10, 22, 40])
def test_a_core_with_an_outrigger_matches_the_closed_form(core, level):
    height, spacing, axial, rigidity = 120, 24, 2e6, CONCRETE * THICKNESS * 4**3 / 12
    model = walled([3] * 40, plane="xz")
    add_section(model, "Core", young=CONCRETE, i33=rigidity / CONCRETE, area=1)
    add_section(model, "Tie", young=axial, area=1)
    add_section(model, "Arm", young=CONCRETE, i33=1e4, area=10)
    if core == "wall":
        add_walls(model, (-2, 0), (2, 0))
        for story in model.stories:
            model.add_story_load(story, "L", fx=1.5 if story == "Story40" else 3)
    else:
        model.add_line_load(model.add_frame((0, 0, 0), (0, 0, height), "Core", **CENTRE_LINE), "L", 1, direction="x")
    model.add_frame((-12, 0, 3 * level), (12, 0, 3 * level), "Arm", **CENTRE_LINE)
    ties = [model.add_frame((x, 0, 0), (x, 0, 3 * level), "Tie", **rangka.PINNED) for x in (-12, 12)]
    results, depth = rangka.analyse(model), height - 3 * level
    moment = (height**3 - depth**3) / (6 * rigidity * (height - depth) * (1 / rigidity + 2 / (spacing**2 * axial)))
    sway = height**4 / (8 * rigidity) - moment * (height**2 - depth**2) / (2 * rigidity)
    problem = walls(
        "Stafford Smith and Coull, Tall Building Structures (1991), chapter 14.", "Core with a rigid outrigger"
    )
    problem.compare("Outrigger moment", "kN m", results.member_forces(ties[0], "L")[0, 0] * spacing, moment, rel=0.01)
    problem.compare("Sway", "m", results.table("story-displacements", "L")["displacement"][0], sway, rel=0.01)


@pytest.mark.parametrize("foot", [2.5, 4.7])
def test_a_column_that_stands_on_a_wall_is_held_whatever_the_mesh(foot):
    def sway(in_shells, size):
        model = walled([3, 4], plane="xz", wall_mesh=size)
        model.add_wall((0, 0), (5, 0), "Story1", "W", pier="P")
        if in_shells:
            model.add_wall((foot - 0.3, 0), (foot + 0.3, 0), "Story2", "W")
        else:
            model.add_frame((foot, 0, 3), (foot, 0, 7), "B")
        model.add_story_load("Story2", "L", fx=10)
        results = rangka.analyse(model)
        assert results.table("pier-forces")["m3"] == approx([40, 70])
        return results.table("story-displacements")["displacement"][0]

    finer("Column standing on a wall").compare(
        "Sway", "m", [sway(False, size) for size in (2, 1, 0.25)], [sway(True, 0.1)] * 3, rel=0.06
    )


@pytest.mark.parametrize(
    ("start", "tip", "column"),
    [
        ((4.9, 0, 3), (8, 0, 3), False),
        ((0, 0, 3), (8, 0, 3), False),
        ((5, 0, 3), (8, 0, 3), True),
        ((5, 0, 2.9), (8, 0, 3), False),
        ((2.5, -1, 3), (2.5, 3, 3), False),
    ],
    ids=["starts inside", "runs along", "at a slim column", "sloping", "passes through"],
)
def test_a_cantilever_is_held_by_a_wall_however_it_is_drawn(start, tip, column):
    def sag(start, size, column):
        model = walled([3, 3], wall_mesh=size)
        add_walls(model, (0, 0), (5, 0))
        model.add_frame(start, tip, "B")
        if column:
            model.add_frame((5, 0, 0), (5, 0, 3), model.add(rangka.Section("Slim", material="C", depth=0.1, width=0.1)))
        model.add_joint_load(tip, "L", fz=-10)
        return rangka.analyse(model).displacement(tip, "L")[2]

    from_the_face = sag((min(tip[0], 5), 0, 3), 1, False)
    assert [sag(start, size, column) for size in (1, 0.25)] == approx([from_the_face] * 2, rel=0.1)


def test_a_stout_column_in_the_end_of_a_wall_holds_a_beam_without_extra_mesh():
    """It is softer than a cantilever on a rigid support, and stiffer than one on the wall alone, finely meshed."""
    model = walled([3, 3], wall_mesh=0.125)
    add_walls(model, (0, 0), (5, 0))
    model.add_frame((5, 0, 3), (8, 0, 3), "B")
    model.add_joint_load((8, 0, 3), "L", fz=-10)
    alone = -rangka.analyse(model).displacement((8, 0, 3), "L")[2]
    model.set_options(wall_mesh=1)
    model.add_frame((5, 0, 0), (5, 0, 3), model.add(rangka.Section("Stout", material="C", depth=0.6, width=0.6)))
    results = rangka.analyse(model)
    assert 10 * timoshenko_sway(3, 0.6) < -results.displacement((8, 0, 3), "L")[2] < alone
    assert not len(results.mesh.links)
