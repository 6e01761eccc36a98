"""Shell elements against closed forms and published answers."""

import pytest

import shell_problems as problems
from shell_meshes import PATTERNS

every_pattern = pytest.mark.parametrize("pattern", PATTERNS)
thin_and_thick = pytest.mark.parametrize("thick", [False, True], ids=["thin", "thick"])
every_plate = pytest.mark.parametrize(("thickness", "thick"), [(0.01, False), (1e-4, True), (0.1, True)])


def gap(*values, reason):
    """A case that is known to miss its reference."""
    return pytest.param(*values, marks=pytest.mark.xfail(reason=reason, raises=AssertionError, strict=True))


CONSTANT_STRAIN = "a constant-strain triangle is too stiff in in-plane bending"


@every_pattern
def test_pinched_cylinder(pattern):
    """164.24 P / (E t), as in the OpenSees verification script PinchedCylinder.tcl."""
    assert problems.pinched_cylinder(32, pattern) == pytest.approx(1.8249e-5, rel=0.02)


@pytest.mark.parametrize(("pattern", "divisions"), [("quads", 8), ("mixed", 16), ("triangles", 32)])
def test_scordelis_lo_roof(pattern, divisions):
    """MacNeal and Harder (1985)."""
    assert problems.scordelis_lo(divisions, pattern) == pytest.approx(0.3024, rel=0.02)


@pytest.mark.parametrize(("pattern", "divisions"), [("quads", 8), ("mixed", 16), ("triangles", 32)])
def test_the_drilling_tie_does_not_lock_a_hemisphere(pattern, divisions):
    """MacNeal and Harder (1985)."""
    assert problems.pinched_hemisphere(divisions, pattern) == pytest.approx(0.094, rel=0.02)


@thin_and_thick
@pytest.mark.parametrize(("axis", "published"), [(2, 0.005424), (1, 0.001754)])
def test_twisted_beam(axis, published, thick):
    """MacNeal and Harder (1985)."""
    assert problems.twisted_beam("quads", axis, thick) == pytest.approx(published, rel=0.02)


@pytest.mark.parametrize(
    ("shape", "axis"),
    [
        *((shape, axis) for shape in ("rectangles", "parallelograms", "trapezoids") for axis in (0, 2)),
        ("rectangles", 1),
        gap("parallelograms", 1, reason="0.63 of the answer: long skew elements are stiff under a moment gradient"),
        gap("trapezoids", 1, reason="0.05 of the answer: long trapezoids lock in in-plane bending"),
    ],
)
def test_straight_cantilever(shape, axis):
    """MacNeal and Harder (1985): extension, in-plane shear and out-of-plane shear."""
    assert problems.straight_cantilever(shape, axis) == pytest.approx((3.0e-5, 0.1081, 0.4321)[axis], rel=0.02)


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
    assert problems.slender_wall(up, across, pattern, pinned, distortion) == pytest.approx(1.0, rel=0.03)


@pytest.mark.parametrize("across", [gap(2, reason=CONSTANT_STRAIN), 12])
def test_slender_wall_of_triangles_needs_a_fine_mesh(across):
    assert problems.slender_wall(10 * across, across, "triangles") == pytest.approx(1.0, rel=0.03)


@pytest.mark.parametrize("twist", [False, True], ids=["sway", "twist"])
@pytest.mark.parametrize("thickness", [0.3, 0.03])
@pytest.mark.parametrize("across", [1, 2])
def test_folded_walls_act_as_a_tube(across, thickness, twist):
    assert problems.box_core(10, across, thickness, twist) == pytest.approx(1.0, rel=0.02)


@pytest.mark.parametrize(
    ("stories", "published"),
    [(6, (2.4287, 0.1031, 0.0186)), (3, (0.3205, 0.0187, 0.0052)), (1, (0.0185, 0.0029, 0.0013))],
)
def test_planar_walls(stories, published):
    """SAP2000's results for ETABS example 15A, as in the OpenSees verification script PlanarShearWall.tcl."""
    sways = [problems.planar_wall(stories, length, 30) for length in (120, 360, 720)]
    assert sways == pytest.approx(published, rel=0.02, abs=1e-4)


@every_pattern
@every_plate
def test_simply_supported_plate(pattern, thickness, thick):
    sag, resultants = problems.pressed_plate(20, pattern, thickness, thick, clamped=False)
    assert (sag, resultants[10, 10, 3]) == pytest.approx(problems.navier(0.5, 0.5, thickness * thick)[:2], rel=0.01)
    assert resultants[5, 5, 5] == pytest.approx(problems.navier(0.25, 0.25)[2], rel=0.01)


@every_pattern
@every_plate
def test_distorted_plate(pattern, thickness, thick):
    sag, _ = problems.pressed_plate(16, pattern, thickness, thick, clamped=False, distortion=0.25)
    assert sag == pytest.approx(problems.navier(0.5, 0.5, thickness * thick)[0], rel=0.01)


@pytest.mark.parametrize(
    ("pattern", "thick"),
    [
        ("quads", False),
        *((pattern, True) for pattern in PATTERNS),
        gap("triangles", False, reason="a thin triangle sees only three of the four third derivatives"),
    ],
)
def test_transverse_shear_in_a_two_way_plate(pattern, thick):
    _, resultants = problems.pressed_plate(20, pattern, 0.1, thick, clamped=False)
    series = [problems.navier(0.25, y)[3] for y in (0.25, 0.5)]
    assert resultants[5, [5, 10], 6] == pytest.approx(series, rel=0.02)
    assert resultants[[5, 10], 5, 7] == pytest.approx(series, rel=0.02)


def test_the_clamped_series_has_the_published_thin_limit():
    """Taylor and Govindjee's solution of the clamped Kirchhoff plate."""
    assert problems.clamped_series(1e-4)[0] == pytest.approx(0.00126532, rel=1e-5)


@every_pattern
@every_plate
def test_clamped_plate(pattern, thickness, thick):
    half = 32 if thickness == 0.1 else 16  # the edge moment of a thick plate converges only at first order
    sag, resultants = problems.pressed_plate(2 * half, pattern, thickness, thick, clamped=True)
    series = problems.clamped_series(thickness if thick else 1e-4)
    assert (sag, resultants[half, half, 3], resultants[0, half, 3]) == pytest.approx(series, rel=0.01)


@every_pattern
@pytest.mark.parametrize(("forces", "coefficient"), [([-1.0, 0.0, 0.0], 4.0), ([-1.0, -1.0, 0.0], 2.0)])
def test_plate_buckling(pattern, forces, coefficient):
    """Bryan's closed form for a square plate pressed one way and both ways."""
    assert problems.buckling_coefficient(12, pattern, forces) == pytest.approx(coefficient, rel=0.01)
