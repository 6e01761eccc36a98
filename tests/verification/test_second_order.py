"""P-delta and buckling."""

from functools import partial

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq

import rangka
from frames import (
    CENTRE_LINE,
    CONCRETE,
    EI,
    I22,
    M3,
    POISSON,
    THICKNESS,
    V2,
    E,
    G,
    add_flat_spectrum,
    add_section,
    add_walls,
    blank,
    building,
    forces_in,
    walled,
    warns,
)
from sourced import PEAK, Problem

second_order = partial(Problem, "P-delta and buckling")
aisc = partial(second_order, "The closed-form answers to AISC's benchmark problems.")
closed_form = partial(second_order, "Closed forms, as in Timoshenko and Gere, Theory of Elastic Stability.")

HEIGHT = 5.0
TOP = (0, 0, HEIGHT)
EULER = np.pi**2 * EI / HEIGHT**2


def column(load, foot="fixed", head="none", length=HEIGHT, plane="xz", fields=None, **properties):
    """The column 'C', compressed by the P-delta pattern 'G'."""
    model = blank(plane, **properties)
    model.add_frame((0, 0, 0), (0, 0, length), "S", name="C", **fields or {})
    model.add_support((0, 0, 0), foot)
    model.add_support((0, 0, length), head)
    model.add_pattern("G")
    model.add_joint_load((0, 0, length), "G", fz=-load)
    model.set_options(p_delta="G")
    return model


def buckling_factors(model, count=1):
    model.set_options(p_delta=None)
    model.add(rangka.BucklingCase("B", load="G", modes=count))
    return rangka.analyse(model).buckling_factors["B"]


def cantilever_sway(load, length=HEIGHT, rigidity=EI):
    """Under a unit force at the tip. A negative load is tension."""
    a = length * np.sqrt(complex(load) / rigidity)
    return (length**3 * (np.tan(a) - a) / (rigidity * a**3)).real


AISC = {"length": 336, "young": 29000, "area": 14.1, "i33": 484}  # kip and inch


@pytest.mark.parametrize(
    ("load", "moment", "sag"), [(150, 268.89, 0.22460), (300, 313.52, 0.26106), (450, 375.41, 0.31159)]
)
def test_aisc_360_benchmark_of_a_pinned_beam_column(load, moment, sag):
    model = column(load, "pinned", "ux", **AISC)
    model.add_line_load("C", "L", 0.2 / 12, direction="x")
    results = rangka.analyse(model)
    problem = aisc("AISC 360, pinned column")
    problem.compare("Moment", "kip in", abs(results.member_forces("C", "L", 168)[0, M3]), moment, rel=2e-4)
    problem.compare("Deflection", "in", results.member_deflections("C", "L", 168)[0, 1], sag, rel=5e-4)


@pytest.mark.parametrize(
    ("load", "moment", "sway"), [(100, 469.07, 1.3307), (150, 598.65, 1.7510), (200, 848.98, 2.5649)]
)
def test_aisc_360_benchmark_of_a_cantilever(load, moment, sway):
    model = column(load, **AISC)
    model.add_joint_load((0, 0, 336), "L", fx=1)
    results = rangka.analyse(model)
    problem = aisc("AISC 360, cantilever")
    problem.compare("Moment", "kip in", results.member_forces("C", "L")[0, M3], moment, rel=2e-4)
    assert results.reaction((0, 0, 0), "L")[[0, 4]] == approx([-1, -moment], rel=2e-4)
    problem.compare("Sway", "in", results.displacement((0, 0, 336), "L")[0], sway, rel=2e-4)


@pytest.mark.parametrize(
    ("share", "head", "sway", "moment"),
    [
        (0.2, "none", 0.49333, 2361.9),
        (0.4, "none", 0.65595, 3028.9),
        (0.67, "none", 1.18793, 5202.3),
        (0.2, "ry", 0.10407, 1022.4),
        (0.4, "ry", 0.10978, 1069.4),
        (0.67, "ry", 0.11857, 1141.8),
    ],
)
def test_aisc_design_guide_25_columns(share, head, sway, moment):
    model = column(share * 4073.69, head=head, length=196, young=29500, area=51.7, i33=2150)
    model.add_joint_load((0, 0, 196), "L", fx=10)
    results = rangka.analyse(model)
    problem = aisc("Design Guide 25 columns")
    problem.compare("Sway", "in", results.displacement((0, 0, 196), "L")[0], sway, rel=3e-4)
    problem.compare("Moment", "kip in", results.member_forces("C", "L")[0, M3], moment, rel=3e-4)


@pytest.mark.parametrize("released", [False, True])
@pytest.mark.parametrize("share", [0.02, 0.6, -2.0])
def test_moment_and_deflection_along_a_beam_column(share, released):
    pins = {"releases_i": "m3", "releases_j": "m3"} if released else {}
    model = column(share * EULER, *(("fixed", "ux ry") if released else ("pinned", "ux")), fields=pins)
    model.add_line_load("C", "L", 3, direction="x")
    results, x = rangka.analyse(model), np.linspace(0.1, 4.9, 12)
    k = np.sqrt(complex(share * EULER) / EI)
    moment = (3 / k**2 * (np.cos(k * (x - HEIGHT / 2)) / np.cos(k * HEIGHT / 2) - 1)).real
    sag = (moment - 3 * x * (HEIGHT - x) / 2) / (share * EULER)
    problem = closed_form("Along a beam-column")
    problem.compare("Moments", "kN m", -results.member_forces("C", "L", x)[:, M3], moment, rel=5e-4, scale=PEAK)
    problem.compare("Deflections", "m", results.member_deflections("C", "L", x)[:, 1], sag, rel=2e-3, scale=PEAK)


def test_the_weak_axis_softens_by_its_own_rigidity():
    model = column(500, plane="3d")
    model.add_joint_load(TOP, "L", fx=1, fy=2)
    results = rangka.analyse(model)
    sway = np.array([cantilever_sway(500), 2 * cantilever_sway(500, rigidity=E * I22)])
    assert results.displacement(TOP, "L")[:2] == approx(sway, rel=2e-4)
    assert results.member_forces("C", "L")[0, [5, 4]] == approx([HEIGHT, 2 * HEIGHT] + 500 * sway, rel=2e-4)


def test_a_leaning_column_takes_stiffness_from_its_neighbour():
    model = column(1000)
    model.add_frame((4, 0, 0), (4, 0, HEIGHT), "S", name="Leaning", **rangka.PINNED)
    model.add_support((4, 0, 0))
    model.add_story("Roof", HEIGHT, "D1")
    model.add_joint_load((4, 0, HEIGHT), "G", fz=-1500)
    model.add_story_load("Roof", "L", fx=10)
    results = rangka.analyse(model)
    sway = 10 / (1 / cantilever_sway(1000) - 1500 / HEIGHT)
    closed_form("Leaning column").compare("Sway", "m", results.displacement(TOP, "L")[0], sway, rel=2e-4)
    assert results.member_forces("Leaning", "L")[:, V2] == approx([-1500 * sway / HEIGHT] * 2, rel=2e-4)
    forces = results.table("story-forces", "L")
    assert [forces["vx"][0], forces["my"][0]] == approx([-10, -10 * HEIGHT - 2500 * sway], rel=2e-4)


def test_modes_and_spectra_use_the_softened_stiffness():
    model = column(2000)
    model.add_joint(TOP, mass=20)
    model.set_options(modes=1)
    add_flat_spectrum(model, X={"scale_x": 1})
    results, force, sway = rangka.analyse(model), 20 * 0.5 * rangka.GRAVITY, cantilever_sway(2000)
    closed_form("Loaded cantilever").compare("Period", "s", results.periods, [2 * np.pi * np.sqrt(20 * sway)], rel=2e-4)
    assert results.member_forces("C", "X")[0, [V2, M3]] == approx([force, force * (HEIGHT + 2000 * sway)], rel=2e-4)


@pytest.mark.parametrize(
    ("foot", "head", "factors"),
    [
        ("pinned", "ux", [1, 4, 9]),
        ("fixed", "none", [0.25, 2.25]),
        ("fixed", "ux", [(4.493409 / np.pi) ** 2]),
        ("fixed", "ux ry", [4]),
        ("fixed", "ry", [1]),
    ],
)
def test_euler_columns(foot, head, factors):
    closed_form("Euler's columns").compare(
        "Buckling factors", "", buckling_factors(column(EULER, foot, head), len(factors)), factors, rel=1e-3
    )


def test_a_pin_ended_strut_buckles_between_its_joints():
    model = column(EULER, "fixed", "ux ry", fields={"releases_i": "m3", "releases_j": "m3"})
    assert buckling_factors(model) == approx([1], rel=1e-3)


def test_a_column_buckles_under_its_own_weight_as_greenhill_found():
    model = column(0)
    model.add_line_load("C", "G", EI / HEIGHT**3)
    closed_form("Own weight (Greenhill)").compare("Buckling factor", "", buckling_factors(model), [7.8373], rel=5e-3)


def test_shear_deformation_lowers_the_buckling_load_as_engesser_found():
    model = column(1, "pinned", "ux", shear_area_2=1e-3)
    closed_form("With shear (Engesser)").compare(
        "Buckling load", "kN", buckling_factors(model), [1 / (1 / EULER + 1 / (G * 1e-3))], rel=5e-3
    )


@pytest.mark.parametrize("fields", [{"offset_j": 1, "rigid_zone": 1}, {"shift_j_z": -1}], ids=["zone", "offset"])
def test_a_rigid_top_leans_with_the_column(fields):
    k = brentq(lambda k: k * np.tan(4 * k) - 1, 0.01, np.pi / 8 - 1e-6)
    assert buckling_factors(column(1, fields=fields)) == approx([k**2 * EI], rel=2e-4)
    model = column(1000, fields=fields)
    model.add_joint_load(TOP, "L", fx=1)
    results = rangka.analyse(model)
    assert results.member_forces("C", "L")[0, M3] == approx(HEIGHT + 1000 * results.displacement(TOP, "L")[0])


def test_a_pinned_portal_sways():
    model = blank("xz", area=100)
    model.add_pattern("G")
    for x in (0, 8):
        model.add_frame((x, 0, 0), (x, 0, HEIGHT), "S", **CENTRE_LINE)
        model.add_support((x, 0, 0), "pinned")
        model.add_joint_load((x, 0, HEIGHT), "G", fz=-1)
    model.add_frame(TOP, (8, 0, HEIGHT), "S", **CENTRE_LINE)
    a = brentq(lambda a: a * np.tan(a) - 6 * HEIGHT / 8, 0.1, 1.57)
    closed_form("Pinned portal").compare(
        "Buckling load", "kN", buckling_factors(model), [a**2 * EI / HEIGHT**2], rel=2e-4
    )


@pytest.mark.parametrize("count", [1, 3, 40], ids=["dense", "six-fold", "sparse"])
def test_repeated_factors_are_all_found_with_distinct_shapes(count):
    model = blank(i22=EI / E, torsion=1)
    model.add_pattern("G")
    for x in range(count):
        model.add_frame((x, 0, 0), (x, 0, HEIGHT), "S")
        model.add_support((x, 0, 0))
        model.add_joint_load((x, 0, HEIGHT), "G", fz=-EULER / 4 * (1 if x < 3 else 0.5 + x / 100))
    shapes = 2 * min(count, 3)
    model.add(rangka.BucklingCase("B", load="G", modes=shapes))
    results = rangka.analyse(model)
    assert results.buckling_factors["B"] == approx([1] * shapes, rel=2e-4)
    assert np.linalg.matrix_rank(results.buckling_states("B").displacements.reshape(shapes, -1), 1e-3) == shapes


def test_the_buckled_shape_is_a_sine():
    model = column(1, "pinned", "ux")
    model.add(rangka.BucklingCase("B", load="G", modes=1))
    x = np.linspace(0, HEIGHT, 9)
    shape = rangka.analyse(model).buckling_states("B").member_deflections(np.zeros(9, int), x)[0, :, 1]
    assert shape / shape[4] == approx(np.sin(np.pi * x / HEIGHT), abs=1e-3)


def test_a_load_that_only_stretches_has_no_buckling_factor():
    model = column(-100)
    model.add(rangka.BucklingCase("B", load="G"))
    assert "compresses nothing" in rangka.analyse(model).failures["B"]


def wall_strip(load, stories=4, length=2, **options):
    """A cantilever wall with no Poisson effect, compressed through a stiff cap."""
    model = walled([3] * stories, poisson=0.0, **options)
    add_walls(model, (0, 0), (length, 0), pier="P")
    add_section(model, "Cap", i33=1, i22=1)
    cap = model.add_frame((0, 0, 3 * stories), (length, 0, 3 * stories), "Cap")
    model.add_pattern("G")
    model.add_line_load(cap, "G", load / length)
    return model


@pytest.mark.parametrize("size", [1.0, 0.25], ids=["dense", "sparse"])
def test_a_wall_buckles_out_of_its_plane(size):
    rigidity = CONCRETE * 2 * THICKNESS**3 / 12
    closed_form("Wall, out of its plane").compare(
        "Buckling load", "kN", buckling_factors(wall_strip(1, wall_mesh=size)), [np.pi**2 * rigidity / 24**2], rel=5e-3
    )


def test_a_simply_supported_plate_buckles_at_four_times_the_strip_load():
    model = walled([4], base_support="pinned", wall_mesh=0.25)
    add_walls(model, (0, 0), (4, 0))
    model.add_pattern("G")
    for step in np.linspace(0, 4, 17):
        model.add_support((step, 0, 0), "uy uz" if step else "pinned")
        model.add_joint_load((step, 0, 4), "G", fz=-0.25 if 0 < step < 4 else -0.125)
        for point in [(step, 0, 4), (0, 0, step), (4, 0, step)][: 3 if step else 1]:
            model.add_support(point, "uy")
    rigidity = CONCRETE * THICKNESS**3 / (12 * (1 - POISSON**2))
    closed_form("Square plate (Bryan)").compare(
        "Buckling load", "kN/m", buckling_factors(model), [4 * np.pi**2 * rigidity / 16], rel=1e-2
    )


@pytest.mark.parametrize("behaviour", ["thin", "membrane"])
def test_p_delta_in_the_plane_of_a_wall(behaviour):
    rigidity = CONCRETE * THICKNESS * 2**3 / 12
    load = 0.4 * np.pi**2 * rigidity / 72**2
    model = wall_strip(load, 12, plane="xz", behaviour=behaviour)
    model.add_story_load("Story12", "L", fx=10)
    model.set_options(p_delta="G")
    results = rangka.analyse(model)
    sway = results.displacement((0, 0, 36), "L")[0]
    closed_form("Wall, in its plane").compare("Sway", "m", sway, 10 * cantilever_sway(load, 36, rigidity), rel=1e-2)
    pier = forces_in(results.table("pier-forces", "L"), story="Story1", location="bottom")
    assert pier[[V2, M3]] == approx([10, 360 + load * sway], rel=1e-3)
    assert not results.warnings


@pytest.mark.parametrize(
    "model",
    [
        lambda: column(1.01 * EULER / 4),
        lambda: column(1.01 * EULER, "fixed", "ux ry", fields={"releases_i": "m3", "releases_j": "m3"}),
        lambda: wall_strip(1e5, length=20, wall_mesh=0.4),
    ],
    ids=["sway", "strut", "large wall"],
)
def test_a_load_beyond_buckling_is_refused_as_such(model):
    model = model()
    model.set_options(p_delta="G")
    with pytest.raises(rangka.BucklingError, match="G is beyond buckling"):
        rangka.analyse(model)


def test_a_large_frame_is_refused_just_beyond_its_buckling_load_and_not_just_short_of_it():
    def loaded(load):
        model = building(range(0, 30, 6), range(0, 24, 6), [4] * 3, diaphragm=None)
        model.add_pattern("G")
        model.add_loads(rangka.JointLoad, [joint for joint in model.joints.values() if joint.z == 12], "G", fz=-load)
        model.set_options(p_delta="G")
        return model

    critical = buckling_factors(loaded(1))[0]
    assert rangka.analyse(loaded(0.97 * critical)).base_reaction("G")[2] == approx(20 * 0.97 * critical)
    with pytest.raises(rangka.BucklingError, match=r"buckles at 0\.971 times"):
        rangka.analyse(loaded(1.03 * critical))


def test_a_mechanism_under_p_delta_is_still_a_mechanism():
    with pytest.raises(rangka.MechanismError):
        rangka.analyse(column(10, "pinned"))


def test_a_p_delta_load_without_axial_force_is_pointed_out():
    assert warns(rangka.analyse(column(0)), "causes no axial force")


def test_the_one_strut_in_a_large_stretched_frame_is_found():
    model = building(range(0, 30, 6), range(0, 24, 6), [4] * 3, diaphragm=None)
    model.add_pattern("G")
    model.add_loads(rangka.JointLoad, [joint for joint in model.joints.values() if joint.z == 12], "G", fz=500)
    model.add_frame((-9, 0, 0), (-9, 0, HEIGHT), "S", **rangka.PINNED)
    model.add_support((-9, 0, HEIGHT), "ux uy rx ry rz")
    model.add_joint_load((-9, 0, HEIGHT), "G", fz=-EULER * I22 * E / EI)
    assert buckling_factors(model, 3) == approx([1, 4, 4], rel=1e-3)


def test_a_large_model_tells_a_mechanism_and_a_stiffness_contrast_from_buckling():
    model = wall_strip(10, length=12, wall_mesh=0.4)
    model.set_options(p_delta="G")
    stub = model.add_frame((12, 0, 12), (15, 0, 12), "S", releases_i="m3")
    with pytest.raises(rangka.MechanismError):
        rangka.analyse(model)
    model.update(stub, releases_i=())
    add_section(model, "Stiff", young=1e9 * E, shear=1e9 * G)
    model.add_frame((15, 0, 12), (15.02, 0, 12), "Stiff")
    with pytest.raises(rangka.IllConditionedError):
        rangka.analyse(model)


def test_a_space_frame_under_p_delta_matches_opensees():
    model = building((0, 6, 11), (0, 5), (4, 3, 3), diaphragm=None, modes=3, mass=10, i22=1e-4)
    model.add_pattern("G")
    for joint in [joint for joint in model.joints.values() if joint.z]:
        model.add_joint_load(joint, "G", fz=-300 - 20 * joint.x)
        model.add_joint_load(joint, "L", fx=1, fy=0.2 * joint.x)
    model.set_options(p_delta="G")
    results = rangka.analyse(model)
    problem = Problem(
        "Against OpenSeesPy",
        "OpenSeesPy's elasticBeamColumn with the PDelta transformation, 16 elements to a member.",
        "Space frame with P-delta",
    )
    problem.compare("Periods", "s", results.periods, [0.887384, 0.819049, 0.684650], rel=5e-4)
    problem.compare(
        "Roof displacements", "m", results.displacement((11, 5, 10), "L")[:2], [7.97498e-4, 4.54158e-3], rel=5e-4
    )
