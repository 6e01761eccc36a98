"""Published frames. They are entered in their own consistent units (kip with inch or foot)."""

from functools import partial
from itertools import pairwise, product

import numpy as np
import pytest
from pytest import approx

import rangka
from frames import M3, V2, P, add_flat_spectrum, add_section, blank, member_between, span
from sourced import PEAK, Problem

published = partial(Problem, "Frames")
etabs = partial(published, "CSI, ETABS Software Verification Examples.")
chopra = partial(published, "Chopra, Dynamics of Structures, sections 12.8 and 13.8.")
by_modes = partial(published, "An independent modal calculation of Chopra's frame, under El Centro's 5% spectrum.")

RIGID = 1e7


def test_seven_story_plane_frame():
    outer = [(72.3, 3230)] * 3 + [(62.1, 2670)] * 2 + [(51.7, 2150)] * 2
    middle = [(84.4, 3910)] * 3 + [(72.3, 3230)] * 2 + [(62.1, 2670)] * 2
    beams = [(47.1, 5120)] * 2 + [(38.3, 4020)] * 2 + [(32.5, 3330)] * 3
    model = blank("xz", modes=7)
    model.set_options(base_support="fixed")
    for area, inertia in set(outer + middle + beams):
        add_section(model, str((area, inertia)), 29500, area=area, i33=inertia)
    for k, load in enumerate((2.5, 5, 7.5, 10, 12.5, 15, 20)):
        story = model.add_story(f"Story{k + 1}", 162 if k < 2 else 156, "D1")
        low, high = model.story_span(story)
        for x, sizes in ((0, outer), (360, middle), (720, outer)):
            model.add_frame((x, 0, low), (x, 0, high), str(sizes[k]))
        for x in (0, 360):
            model.add_frame((x, 0, high), (x + 360, 0, high), str(beams[k]))
        model.add_joint((360, 0, high), mass=0.49)
        model.add_story_load(story, "L", fx=load)
    results = rangka.analyse(model)
    base = results.member_forces(member_between(model, (0, 0, 0), (0, 0, 162)), "L")[0]
    problem = published(
        "SAP2000 verification example 1, as in OpenSees's PortalFrame2d.tcl.", "Seven-story plane frame"
    )
    problem.compare("Roof displacement", "in", results.displacement((0, 0, high), "L")[0], 1.45076, margin=5e-6)
    problem.compare("Column", "", base[[P, M3]], {"P, kip": 69.99, "M, kip in": 2324.68}, margin=0.005)
    problem.compare(
        "Periods", "s", results.periods, [1.27321, 0.43128, 0.24204, 0.16018, 0.11899, 0.09506, 0.07951], margin=1e-5
    )


def test_bathe_wilson_frame():
    model = blank("xz", modes=3, young=432000, area=3, i33=1, unit_weight=rangka.GRAVITY)
    model.set_options(base_support="fixed")
    model.set_mass_source(vertical=True)
    for x, z in product(range(0, 201, 20), range(10, 91, 10)):
        model.add_frame((x, 0, z - 10), (x, 0, z), "S")
        if x:
            model.add_frame((x - 20, 0, z), (x, 0, z), "S")
    problem = published("Bathe and Wilson (1972), as in OpenSees's EigenFrame.tcl.", "Ten-bay frame")
    problem.compare(
        "ω²", "1/s²", (2 * np.pi / rangka.analyse(model).periods) ** 2, [0.589541, 5.52696, 16.5879], rel=5e-6
    )


def test_two_story_space_frame_under_a_spectrum():
    model = blank(modes=4, young=350000, area=4, i22=1.25, i33=1.25, torsion=0)
    model.set_options(base_support="fixed")
    add_section(model, "Beam", 500000, area=5, i33=2.61, i22=1.67, torsion=0)
    for z in (13, 26):
        model.add_story(f"Floor {z}", 13, "D1")
        for x, y in product((0, 35, 70), (0, 25, 50)):
            model.add_frame((x, y, z - 13), (x, y, z), "S")
            if x:
                model.add_frame((x - 35, y, z), (x, y, z), "Beam")
            if y:
                model.add_frame((x, y - 25, z), (x, y, z), "Beam")
        model.add_joint((38, 27, z), mass=6.212)
    add_flat_spectrum(model, 0.4, EX={"scale_x": 32.2 / rangka.GRAVITY})
    results = rangka.analyse(model)
    problem = etabs("Example 8, spectrum")
    problem.compare("Periods", "s", results.periods, [0.22708, 0.21565, 0.07335, 0.07201], margin=5e-6)
    problem.compare("Roof displacement", "ft", results.displacement((38, 27, 26), "EX")[0], 0.0201, margin=5e-5)


def same_shape(found, published):
    return np.sign(np.dot(found, published)) * np.array(found)


def test_three_story_frame_with_rigid_ends():
    model = blank("xz", modes=3, young=29500, area=RIGID, i33=999)
    model.set_options(base_support="fixed")
    for z in (144, 288, 432):
        model.add_story(f"Floor {z}", 144, "D1")
        for x in (0, 432):
            model.add_frame((x, 0, z - 144), (x, 0, z), "S", offset_j=24, rigid_zone=1)
        model.add_frame((0, 0, z), (432, 0, z), "S", i33_modifier=RIGID)
        model.add_joint((0, 0, z), mass=0.4)
    results = rangka.analyse(model)
    # A uniform shear building. Its exact first period, 0.441348, is printed as 0.4414.
    exact = np.pi / np.sqrt(24 * 29500 * 999 / 120**3 / 0.4) / np.sin(np.array([1, 3, 5]) * np.pi / 14)
    assert results.periods == approx(exact, rel=1e-6)
    problem = etabs("Example 2, rigid zones")
    problem.compare("Periods", "s", results.periods, [0.4414, 0.1575, 0.1090], margin=1e-4)
    for mode, shape in enumerate([(1.165, 0.934, 0.519), (0.934, -0.519, -1.165), (0.519, -1.165, 0.934)], 1):
        found = [results.mode_shape(mode, (0, 0, z))[0] for z in (432, 288, 144)]
        problem.compare("Mode shapes", "", same_shape(found, shape), shape, margin=5e-4)


def test_one_story_eccentric_frame():
    model = blank(modes=3, young=3000, i22=1e12, i33=1e12, torsion=0)
    model.set_options(base_support="fixed")
    model.add_story("Roof", 180, "D1")
    for y, side in ((-180, 24), (180, 18)):
        column = add_section(model, f"C{side}", 3000, area=1e9, i22=side**4 / 12, i33=side**4 / 12, torsion=0)
        for x in (-180, 180):
            model.add_frame((x, y, 0), (x, y, 180), column, offset_j=36, rigid_zone=1)
    for start, end in pairwise([(-180, -180), (180, -180), (180, 180), (-180, 180), (-180, -180)]):
        model.add_frame((*start, 180), (*end, 180), "S")
    model.add_joint((0, 0, 180), mass=135 / 386.4, rotary_inertia=21600 * 135 / 386.4)
    results = rangka.analyse(model)
    problem = etabs("Example 4, torsion")
    problem.compare("Periods", "s", results.periods, [0.1389, 0.1254, 0.0702], margin=5e-5)
    for mode, shape in enumerate([(-1.6244, 0, 0.0032), (0, 1.6918, 0), (0.4728, 0, 0.0111)], 1):
        problem.compare(
            "Mode shapes", "", same_shape(results.mode_shape(mode, (0, 0, 180))[[0, 1, 5]], shape), shape, margin=1e-4
        )


def test_braced_l_shaped_building():
    """Every member is pinned and only the floors join the frames."""
    model = blank(modes=2, young=29500, area=6)
    model.set_options(base_support="pinned")
    lines = [
        [(x, 0) for x in (240, 480, 720)],
        [(x, 960) for x in (0, 240, 480)],
        [(0, y) for y in (240, 480, 720)],
        [(960, y) for y in (0, 240, 480)],
    ]
    for z in (144, 288, 432):
        model.add_story(f"Floor {z}", 144, "D1")
        model.add_joint((400, 400, z), mass=1.242, rotary_inertia=174907.4)
        for line in lines:
            for low, high in product(range(3), repeat=2):
                if abs(low - high) < 2:
                    model.add_frame((*line[low], z - 144), (*line[high], z), "S", connects_at="ends", **rangka.PINNED)
    etabs("Example 5, braces").compare("Periods", "s", rangka.analyse(model).periods, [0.32686, 0.32061], margin=5e-6)


@pytest.mark.parametrize(
    ("case", "moments", "shears"),
    [
        ("Points", [0, 1687.5, 3375, -337.5, -4050], [-31.25, -31.25, 68.75, 68.75, 68.75]),
        ("Uniform", [0, 2430, 2430, 0, -4860], [-67.5, -22.5, 22.5, 67.5, 112.5]),
    ],
)
def test_span_loads_with_releases(case, moments, shears):
    model = blank("xz", young=3000, area=1e12, i33=12 * 24**3 / 12)
    model.set_options(base_support="fixed")
    add_section(model, "Beam", 3000, area=1e6, i33=12 * 30**3 / 12)
    model.add_pattern("Points")
    model.add_pattern("Uniform")
    for x, load in ((0, 50), (216, 100), (432, 50)):
        model.add_frame((x, 0, 0), (x, 0, 120), "S")
        model.add_joint_load((x, 0, 120), "Points", fz=-load)
    left = model.add_frame((0, 0, 120), (216, 0, 120), "Beam", releases_i="m3")
    right = model.add_frame((216, 0, 120), (432, 0, 120), "Beam", releases_j="m3")
    model.add_point_load([left, right], "Points", 100)
    model.add_line_load([left, right], "Uniform", 10 / 12)
    forces = rangka.analyse(model).member_forces(left, case, np.linspace(0, 216, 5))
    problem = etabs("Example 1, releases")
    problem.compare("Moments", "kip in", forces[:, M3], moments, rel=1e-6, scale=PEAK)
    problem.compare("Shears", "kip", forces[:, V2], shears, rel=1e-6, scale=PEAK)


@pytest.fixture(scope="module")
def shear_frame():
    """Chopra, Dynamics of Structures, sections 12.8 and 13.8, with El Centro's 5% spectrum at its five periods."""
    model = blank("xz", modes=5, young=1, i33=31.54 * 144**3 / 12)
    model.add_support((0, 0, 0))
    for z in range(144, 721, 144):
        model.add_story(f"Story{z // 144}", 144)
        model.add_frame((0, 0, z - 144), (0, 0, z), "S")
        model.add_joint((0, 0, z), mass=100 / 386, restraints="uz ry")
    frequencies = 2 * np.sqrt(31.54 * 3.86) * np.sin(np.arange(1, 10, 2) * np.pi / 22)
    accelerations = frequencies**2 * [5.37662, 2.58229, 1.49703, 0.86592, 0.64345] / rangka.GRAVITY
    points = sorted(zip(2 * np.pi / frequencies, accelerations / 100, strict=True))
    model.add(rangka.Spectrum("El Centro", code="table", points=points))
    for method in ("srss", "cqc"):
        model.add(rangka.SpectrumCase(method, spectrum="El Centro", scale_x=100, modal_combination=method))
    return rangka.analyse(model)


def test_shear_frame_modes(shear_frame):
    problem = chopra("Five-story shear frame")
    problem.compare("Periods", "s", shear_frame.periods, [2.0, 0.6852, 0.4346, 0.3383, 0.2966], rel=1e-3)
    problem.compare(
        "Modal masses", "%", 100 * shear_frame.mass_ratios[:, 0], [87.95, 8.72, 2.42, 0.75, 0.16], margin=0.005
    )


@pytest.mark.parametrize(
    ("method", "expected"), [("srss", [6.7990, 65.997, 30.005, 2573.3]), ("cqc", [6.7916, 66.435, 29.277, 2570.5])]
)
def test_shear_frame_spectrum(shear_frame, method, expected):
    base = shear_frame.base_reaction(method)
    top = shear_frame.table("story-forces", method)["vx"][0]
    problem = by_modes("Five-story shear frame")
    ours = [shear_frame.displacement((0, 0, 720), method)[0], base[0], top, base[4] / 12]
    names = ("roof, in", "base shear, kip", "top shear, kip", "base moment, kip ft")
    problem.compare(method.upper(), "", ours, dict(zip(names, expected, strict=True)), rel=5e-5)


def test_drift_is_combined_mode_by_mode_not_taken_from_peak_displacements(shear_frame):
    peaks = shear_frame.table("story-displacements", "srss")["displacement"]
    by_modes("Five-story shear frame").compare(
        "SRSS top drift", "in", shear_frame.table("story-drifts", "srss")["drift"][0], 0.951, margin=5e-4
    )
    assert peaks[0] - peaks[1] == approx(0.604, abs=5e-4)


def test_fixed_beam_under_a_trapezoid():
    model = span(7.4)
    for pattern, peak in (("Dead", 70.486), ("Live", 46.158)):
        model.add_pattern(pattern)
        model.add_line_load("B", pattern, 0, end_intensity=peak, end=0.4375)
        model.add_line_load("B", pattern, peak, start=0.4375, end=0.5625)
        model.add_line_load("B", pattern, peak, end_intensity=0, start=0.5625)
    model.add_combination("Mu", {"Dead": 1.2, "Live": 1.6})
    results = rangka.analyse(model)
    problem = published("Aprisandi, Noor and Ramdan (Universitas Banten Jaya).", "Fixed beam under a trapezoid")
    for case, moment in (("Dead", 225.45), ("Live", 147.64), ("Mu", 506.76)):
        problem.compare("End moments", "kN m", results.member_forces("B", case)[:, M3], [-moment] * 2, margin=0.01)
