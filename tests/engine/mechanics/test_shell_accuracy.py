"""Shell elements against closed forms and published answers."""

from functools import partial

import pytest

import shell_problems as problems
from shell_meshes import PATTERNS
from sourced import Problem, gap

shells = partial(Problem, "Shell elements")
macneal = partial(shells, "MacNeal and Harder (1985).")
series_of = partial(shells, "Series solutions of plate theory.")
beam_theory = partial(shells, "Beam theory, as a ratio to it.")

every_pattern = pytest.mark.parametrize("pattern", PATTERNS)
thin_and_thick = pytest.mark.parametrize("thick", [False, True], ids=["thin", "thick"])
every_plate = pytest.mark.parametrize(("thickness", "thick"), [(0.01, False), (1e-4, True), (0.1, True)])


CONSTANT_STRAIN = "A constant-strain triangle is too stiff in in-plane bending, unless the mesh is fine."


@every_pattern
def test_pinched_cylinder(pattern):
    problem = shells(
        "164.24 P / (E t), as in the OpenSees verification script PinchedCylinder.tcl.", "Pinched cylinder"
    )
    problem.compare("Deflection", "", problems.pinched_cylinder(32, pattern), 1.8249e-5, rel=0.02)


@pytest.mark.parametrize(("pattern", "divisions"), [("quads", 8), ("mixed", 16), ("triangles", 32)])
def test_scordelis_lo_roof(pattern, divisions):
    macneal("Scordelis-Lo roof").compare("Deflection", "", problems.scordelis_lo(divisions, pattern), 0.3024, rel=0.02)


@pytest.mark.parametrize(("pattern", "divisions"), [("quads", 8), ("mixed", 16), ("triangles", 32)])
def test_the_drilling_tie_does_not_lock_a_hemisphere(pattern, divisions):
    macneal("Pinched hemisphere").compare(
        "Deflection", "", problems.pinched_hemisphere(divisions, pattern), 0.094, rel=0.02
    )


@thin_and_thick
@pytest.mark.parametrize(("axis", "published"), [(2, 0.005424), (1, 0.001754)])
def test_twisted_beam(axis, published, thick):
    macneal("Twisted beam").compare("Deflection", "", problems.twisted_beam("quads", axis, thick), published, rel=0.02)


@pytest.mark.parametrize(
    ("shape", "axis"),
    [
        *((shape, axis) for shape in ("rectangles", "parallelograms", "trapezoids") for axis in (0, 2)),
        ("rectangles", 1),
        gap("parallelograms", 1, reason="Long parallelograms are stiff in their plane under a moment gradient."),
        gap("trapezoids", 1, reason="Long trapezoids lock in in-plane bending."),
    ],
)
def test_straight_cantilever(shape, axis):
    """Extension, in-plane shear and out-of-plane shear."""
    macneal("Straight cantilever").compare(
        "Deflection", "", problems.straight_cantilever(shape, axis), (3.0e-5, 0.1081, 0.4321)[axis], rel=0.02
    )


@pytest.mark.parametrize("pinned", [True, False], ids=["pinned", "fixed"])
@pytest.mark.parametrize(
    ("up", "across", "pattern", "distortion"),
    [
        (4, 1, "quads", 0.0),
        (4, 2, "quads", 0.0),  # five times as high as they are wide
        (10, 1, "quads", 0.0),
        (10, 2, "quads", 0.0),
        (10, 1, "quads", 0.2),
        (20, 2, "quads", 0.2),
        (80, 8, "mixed", 0.0),
    ],
)
def test_slender_wall_is_a_timoshenko_beam(up, across, pattern, distortion, pinned):
    beam_theory("Slender wall").compare(
        "Sway", "", problems.slender_wall(up, across, pattern, pinned, distortion), 1.0, rel=0.03
    )


@pytest.mark.parametrize("across", [gap(2, reason=CONSTANT_STRAIN), 12])
def test_slender_wall_of_triangles_needs_a_fine_mesh(across):
    beam_theory("Slender wall of triangles").compare(
        "Sway", "", problems.slender_wall(10 * across, across, "triangles"), 1.0, rel=0.03
    )


@pytest.mark.parametrize("twist", [False, True], ids=["sway", "twist"])
@pytest.mark.parametrize("thickness", [0.3, 0.03])
@pytest.mark.parametrize("across", [1, 2])
def test_folded_walls_act_as_a_tube(across, thickness, twist):
    beam_theory("Box core").compare(
        "Sway and twist", "", problems.box_core(10, across, thickness, twist), 1.0, rel=0.02
    )


@pytest.mark.parametrize(
    ("stories", "published"),
    [(6, (2.4287, 0.1031, 0.0186)), (3, (0.3205, 0.0187, 0.0052)), (1, (0.0185, 0.0029, 0.0013))],
)
def test_planar_walls(stories, published):
    sways = [problems.planar_wall(stories, length, 30) for length in (120, 360, 720)]
    problem = shells(
        "SAP2000's results for ETABS example 15A, as in the OpenSees verification script PlanarShearWall.tcl.",
        "Planar walls",
    )
    problem.compare("Sway", "in", sways, published, rel=0.02, margin=1e-4)


@every_pattern
@every_plate
def test_simply_supported_plate(pattern, thickness, thick):
    sag, resultants = problems.pressed_plate(20, pattern, thickness, thick, clamped=False)
    problem = series_of("Simply supported plate")
    problem.compare(
        "Sag and moments", "", (sag, resultants[10, 10, 3]), problems.navier(0.5, 0.5, thickness * thick)[:2], rel=0.01
    )
    problem.compare("Sag and moments", "", resultants[5, 5, 5], problems.navier(0.25, 0.25)[2], rel=0.01)


@every_pattern
@every_plate
def test_distorted_plate(pattern, thickness, thick):
    sag, _ = problems.pressed_plate(16, pattern, thickness, thick, clamped=False, distortion=0.25)
    series_of("Distorted plate").compare("Sag", "", sag, problems.navier(0.5, 0.5, thickness * thick)[0], rel=0.01)


@pytest.mark.parametrize(
    ("pattern", "thick"),
    [
        ("quads", False),
        *((pattern, True) for pattern in PATTERNS),
        gap("triangles", False, reason="A thin triangle sees only three of the four third derivatives."),
    ],
)
def test_transverse_shear_in_a_two_way_plate(pattern, thick):
    _, resultants = problems.pressed_plate(20, pattern, 0.1, thick, clamped=False)
    series = [problems.navier(0.25, y)[3] for y in (0.25, 0.5)]
    problem = series_of("Simply supported plate")
    problem.compare("Shear", "", resultants[5, [5, 10], 6], series, rel=0.02)
    problem.compare("Shear", "", resultants[[5, 10], 5, 7], series, rel=0.02)


def test_the_clamped_series_has_the_published_thin_limit():
    """Taylor and Govindjee's solution of the clamped Kirchhoff plate."""
    assert problems.clamped_series(1e-4)[0] == pytest.approx(0.00126532, rel=1e-5)


@every_pattern
@every_plate
def test_clamped_plate(pattern, thickness, thick):
    half = 32 if thickness == 0.1 else 16  # the edge moment of a thick plate converges only at first order
    sag, resultants = problems.pressed_plate(2 * half, pattern, thickness, thick, clamped=True)
    series = problems.clamped_series(thickness if thick else 1e-4)
    series_of("Clamped plate").compare(
        "Sag and moments", "", (sag, resultants[half, half, 3], resultants[0, half, 3]), series, rel=0.01
    )


@every_pattern
@pytest.mark.parametrize(("forces", "coefficient"), [([-1.0, 0.0, 0.0], 4.0), ([-1.0, -1.0, 0.0], 2.0)])
def test_plate_buckling(pattern, forces, coefficient):
    problem = shells("Bryan's closed form for a square plate pressed one way and both ways.", "Plate buckling")
    problem.compare("Coefficient", "", problems.buckling_coefficient(12, pattern, forces), coefficient, rel=0.01)
