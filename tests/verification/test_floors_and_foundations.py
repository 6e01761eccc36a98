"""Shell floors, semi-rigid diaphragms and springs, against closed forms."""

from functools import partial

import numpy as np
import pytest
from pytest import approx

import rangka
from frames import (
    CONCRETE,
    CONCRETE_SHEAR,
    EI,
    M3,
    POISSON,
    THICKNESS,
    add_section,
    add_walls,
    blank,
    rectangle,
    span,
    walled,
    warns,
)
from rangka.results.contours import contour
from sourced import PEAK, Problem

floors = partial(Problem, "Walls and floors")
series = partial(floors, "Navier's series, from Timoshenko and Woinowsky-Krieger.")

PLATE = CONCRETE * THICKNESS**3 / (12 * (1 - POISSON**2))


def navier(width, depth, along=1.0, across=1.0, twist=1.0):
    """Central sag and M11 of a simply supported plate under unit pressure (Timoshenko and Woinowsky-Krieger)."""
    m, n = np.meshgrid(*[np.arange(1, 200, 2)] * 2)
    a, b, coupling = (m * np.pi / width) ** 2, (n * np.pi / depth) ** 2, POISSON * np.sqrt(along * across)
    stiffness = along * a**2 + 2 * (coupling + (1 - POISSON) * twist) * a * b + across * b**2
    terms = 16 / (np.pi**2 * m * n * stiffness) * (-1.0) ** ((m + n) // 2 - 1)
    return terms.sum() / PLATE, (terms * (along * a + coupling * b)).sum()


def plate(width, depth, angle=0.0, size=1.25, **fields):
    """On membrane walls that hardly shorten, and so hold its edges up without clamping them."""
    model = walled([1], floor_mesh=size, wall_mesh=size)
    add_section(model, "Edge", i33=1e3, torsion=0)
    cos, sin = np.cos(np.radians(angle)), np.sin(np.radians(angle))
    corners = np.array(rectangle(width, depth, -width / 2, -depth / 2)) @ [[cos, sin], [-sin, cos]]
    for start, end in zip(corners, np.roll(corners, -1, axis=0), strict=True):
        model.add_frame((*start, 1), (*end, 1), "Edge", releases_i="m3", releases_j="m3")
        model.add_support((*start, 1), "pinned")
    model.add_area_load(model.add_floor(corners.tolist(), "Story1", section="W", **fields), "L", 1)
    model.add_joint((0, 0, 1))
    return model


@pytest.mark.parametrize(("width", "depth", "angle"), [(8, 8, 0), (6, 6, 0), (6, 9, 0), (4, 4, 0), (8, 8, 30)])
def test_a_simply_supported_plate_at_the_default_mesh(width, depth, angle):
    sag = -rangka.analyse(plate(width, depth, angle)).displacement((0, 0, 1), "L")[2]
    series("Plate, default mesh").compare("Sag", "m", sag, navier(width, depth)[0], rel=0.01)


@pytest.mark.parametrize("factors", [(1, 1, 1), (0.25, 0.25, 0.25), (0.25, 1, 1), (1, 0.5, 0.1)])
def test_plate_modifiers_and_moments(factors):
    modifiers = dict(zip(("m11_modifier", "m22_modifier", "m12_modifier"), factors, strict=True))
    results = rangka.analyse(plate(6, 8, size=0.4, **modifiers))
    centre = (abs(results.mesh.shells.corners[..., :2]) < 1e-6).all(axis=2)
    found = -results.displacement((0, 0, 1), "L")[2], contour(results, "m11", "L")[0][centre][0]
    problem = series("Plate with modifiers")
    sag, moment = navier(6, 8, *factors)
    problem.compare("Centre", "", found, {"sag, m": sag, "moment, kN m/m": moment}, rel=0.01)


@pytest.mark.parametrize("behaviour", ["membrane", "thin", "thick"])
def test_a_distorted_floor_mesh_passes_the_patch_test(behaviour):
    """Every node on the boundary is moved as a uniform strain and curvature would move it."""
    model = walled([3], behaviour, floor_mesh=0.7)
    model.add_floor([(0, 0), (5, 0.6), (5.8, 4), (3, 2.9), (0.7, 4.4)], "Story1", section="W")
    for point in ((1.3, 1.1), (3.9, 1.7), (2.2, 2.1)):
        model.add_joint((*point, 3))
    model.add_support((0, 0, 3))
    model.add_support((5, 0.6, 3))
    shells = rangka.analyse(model).mesh.shells
    sides = np.sort(np.stack([shells.nodes, np.roll(shells.nodes, -1, axis=1)], axis=2).reshape(-1, 2))
    sides, counts = np.unique(sides, axis=0, return_counts=True)
    outer = np.isin(shells.nodes, sides[(counts == 1) & (sides[:, 0] != sides[:, 1])])
    bends = behaviour != "membrane"
    for x, y, z in np.unique(shells.corners[outer], axis=0):
        model.add_support((x, y, z))
        bent = {"uz": (x * x + x * y + 2 * y * y) / 2e3, "rx": (x + 4 * y) / 2e3, "ry": -(2 * x + y) / 2e3}
        model.add_settlement((x, y, z), "L", ux=(x + y) / 1e4, uy=(x - 3 * y) / 1e4, **bent if bends else {})
    results = rangka.analyse(model)
    table, triangles = results.table("shell-forces"), np.diff(results.mesh.shells.nodes[:, 2:]) == 0
    assert 0 < triangles.sum() < len(triangles)
    elastic = np.array([[1, POISSON, 0], [POISSON, 1, 0], [0, 0, (1 - POISSON) / 2]])
    forces, moments = 12 * PLATE / THICKNESS**2 * elastic @ [1e-4, -3e-4, 2e-4], PLATE * elastic @ [1e-3, 2e-3, 1e-3]
    problem = floors("A state of constant stress.", "Patch test, distorted mesh")
    for name, value in zip(("f11", "f22", "f12", "m11", "m22", "m12"), [*forces, *moments * bends], strict=True):
        problem.compare(
            "Forces and moments", "per m", table[name], np.full(len(triangles), value), rel=1e-7, scale=PEAK
        )


@pytest.mark.parametrize("behaviour", ["membrane", "deck", "thin"])
def test_a_semi_rigid_diaphragm_spans_as_a_deep_beam(behaviour):
    model = walled([3], behaviour, floor_mesh=0.5)
    model.add(rangka.Diaphragm("D1", rigid=False))
    model.add_floor(rectangle(40, 4), "Story1", section="W", diaphragm="D1")
    for x in (0, 40):
        for y in np.linspace(0, 4, 9):
            model.add_support((x, y, 3), "pinned" if (x, y) == (0, 2) else "uy uz")
    model.add_joint((20, 2, 3))
    model.add_story_load("Story1", "L", fy=40)
    results = rangka.analyse(model)
    bending, shear = 40**4 / (CONCRETE * THICKNESS * 4**3 / 12), 1.2 * 40**2 / (CONCRETE_SHEAR * THICKNESS * 4)
    floors("Timoshenko's beam.", "Semi-rigid diaphragm").compare(
        "Mid-span movement", "m", results.displacement((20, 2, 3), "L")[1], 5 * bending / 384 + shear / 8, rel=0.02
    )
    assert results.table("diaphragm-displacements")["uy"] == approx([bending / 120 + shear / 12], rel=0.03)
    assert not results.warnings


def test_a_deck_spans_one_way_onto_walls_and_weighs_its_ribs():
    model = walled([3], diaphragm="D1", unit_weight=24)
    ribs = {"rib_depth": 0.05, "rib_width": 0.12, "rib_spacing": 0.3, "sheet_weight": 0.1}
    model.add(rangka.ShellSection("Deck", material="C", thickness=0.07, behaviour="deck", **ribs))
    model.add_pattern("Own", self_weight=1)
    for x in (0, 3):
        add_walls(model, (x, 0), (x, 5), pier=f"P{x}")
    beams = [model.add_frame((0, y, 3), (3, y, 3), "S", **rangka.PINNED) for y in (0, 5)]
    model.add_floor(rectangle(3, 5), "Story1", section="Deck")
    results = rangka.analyse(model)
    assert results.table("pier-forces", "Own").where(location="top")["p"] == approx([-7.5 * (24 * 0.09 + 0.1)] * 2)
    assert results.member_forces(beams[0], "Own", 1.5)[0, M3] == approx(0, abs=1e-9)
    assert not results.warnings


@pytest.mark.parametrize("bedding", [2e3, 5e4, 1e6])
def test_a_beam_on_an_elastic_foundation(bedding):
    model = blank("xz")
    beam = model.add_frame((-25, 0, 0), (25, 0, 0), "S", spring_x=1e3, spring_z=bedding)
    model.add_point_load(beam, "L", 100)
    results, decay = rangka.analyse(model), (bedding / (4 * EI)) ** 0.25
    problem = floors("Hetényi's infinite beam under a point load.", "Beam on springs")
    problem.compare("Sag", "m", results.member_deflections(beam, "L", 25)[0, 1], -50 * decay / bedding, rel=0.01)
    problem.compare("Moment", "kN m", results.member_forces(beam, "L", 25)[0, M3], 25 / decay, rel=0.01)
    assert not results.warnings


def test_a_raft_on_an_elastic_foundation():
    """Westergaard's interior load, and a uniform load that only sinks the raft."""
    model = walled([3], floor_mesh=0.4)
    springs = {"spring_x": 1e3, "spring_y": 1e3, "spring_z": 1e4}
    raft = model.add(rangka.Floor("Raft", corners=rectangle(14, 14, -7, -7), elevation=0, section="W", **springs))
    model.add_joint_load((0, 0, 0), "L", fz=-100)
    model.add_area_load(raft, model.add_pattern("Even"), 20)
    results = rangka.analyse(model)
    problem = floors("Westergaard's interior load.", "Raft on springs")
    problem.compare("Sag", "m", results.displacement((0, 0, 0), "L")[2], -100 / (8 * np.sqrt(1e4 * PLATE)), rel=0.02)
    assert contour(results, "uz", "Even")[0] == approx(-20 / 1e4)
    assert not results.warnings
    assert not rangka.check_model(model)


def test_a_wall_that_stands_on_a_raft_settles_with_it():
    model = walled([3], unit_weight=24)
    springs = {"spring_x": 1e3, "spring_y": 1e3, "spring_z": 1e3}
    model.add(rangka.Floor("Raft", corners=rectangle(4, 1, 0, -0.5), elevation=0, section="W", **springs))
    add_walls(model, (0, 0), (4, 0))
    model.add_pattern("Own", self_weight=1)
    model.add_joint((2, 0, 0))
    sunk = rangka.analyse(model).displacement((2, 0, 0), "Own")[2]
    assert sunk == approx(-24 * THICKNESS * (12 + 4) / 4e3, rel=1e-3)


def test_a_raft_on_piles_that_its_walls_hold_up_is_pointed_out():
    model = walled([3])
    model.add(rangka.Floor("Raft", corners=rectangle(6, 2, -1, -1), elevation=0, section="W"))
    for corner in rectangle(6, 2, -1, -1):
        model.add_joint((*corner, 0), spring_ux=1e4, spring_uy=1e4, spring_uz=1e5)
    add_walls(model, (0, 0), (4, 0))
    assert warns(rangka.analyse(model), "Raft is on springs")
    model.set_options(base_support="none")
    assert not rangka.analyse(model).warnings


def test_springs_that_were_cleared_leave_a_member_whole():
    model = span(spring_z=100)
    model.update(model.frames["B"], spring_z=0.0)
    assert len(rangka.analyse(model).mesh.frames) == 1
