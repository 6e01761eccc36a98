"""Section properties, catalogues and grades."""

import re

import numpy as np
import pytest
from pytest import approx

import rangka
from rangka.sections.catalogue import catalogues
from rangka.sections.outlines import outline
from rangka.sections.properties import extent


def section(shape, *sizes, **fields):
    """Depth, width, web, flange and root radius, in millimetres for convenience."""
    given = dict(zip(("depth", "width", "web", "flange", "radius"), sizes, strict=False))
    return rangka.Section("S", material="M", shape=shape, **given, **fields)


def properties(*arguments, **fields):
    return rangka.section_properties(section(*arguments, **fields))


@pytest.mark.parametrize(
    ("shape", "area", "i22", "i33"),
    [
        (("rectangle", 600, 300), 180000, 1.35e9, 5.4e9),
        (("circle", 500), 196330, 3.06735e9, 3.06735e9),
        (("pipe", 300, 0, 10), 9109.7, 9.587e7, 9.587e7),
        (("i", 400, 200, 8, 13, 16), 8412.38, 1.73639e7, 2.37065e8),
        (("box", 300, 200, 10, 10), 9600, 6.392e7, 1.2072e8),
        (("channel", 200, 80, 7.5, 11), 3095, 1.94251e6, 1.92598e7),
        (("angle", 150, 90, 10, 10), 2300, 1.49569e6, 5.37569e6),
        (("tee", 200, 200, 8, 13, 16), 4206.19, 8.68197e6, 1.39682e7),
    ],
)
def test_area_and_inertia(shape, area, i22, i33):
    """From sectionproperties 3.10, whose circles have 256 sides."""
    found = properties(*shape)
    assert [found.area, found.i22, found.i33] == approx([area, i22, i33], rel=3e-4)


@pytest.mark.parametrize(
    ("shape", "torsion"),
    [
        (("rectangle", 600, 300), 3.70477e9),
        (("circle", 500), 6.13469e9),
        (("pipe", 300, 0, 10), 1.9174e8),
        (("i", 400, 200, 8, 13, 16), 421074),
        (("i", 900, 500, 200, 150), 3.05974e9),
        (("box", 300, 200, 10, 10), 1.29167e8),
        (("channel", 200, 80, 7.5, 11), 91789.8),
        (("channel", 600, 600, 300, 120), 4.2007e9),
        (("angle", 150, 90, 10, 10), 75388.1),
        (("angle", 600, 700, 300, 120), 4.01023e9),
        (("tee", 200, 200, 8, 13, 16), 210072),
        (("tee", 600, 1000, 300, 120), 4.26006e9),
        (("tee", 600, 320, 300, 200), 3.85591e9),
        (("tee", 400, 1500, 400, 100), 4.06459e9),
    ],
    ids=str,
)
def test_torsion_constant(shape, torsion):
    """Within 3% of the finite-element solution of sectionproperties 3.10."""
    assert properties(*shape).torsion == approx(torsion, rel=0.03)


@pytest.mark.parametrize(
    ("shape", "areas"),
    [
        (("rectangle", 600, 300), (150000, 150000)),
        (("circle", 100), (2250 * np.pi,) * 2),
        (("pipe", 110, 0, 10), (500 * np.pi,) * 2),
        (("i", 400, 200, 8, 12), (3200, 4000)),
        (("box", 300, 200, 10, 12), (6000, 4800)),
    ],
)
def test_shear_areas_follow_the_usual_frame_formulas(shape, areas):
    """5/6 of a rectangle, 0.9 of a circle, half a pipe, webs over their full depth and 5/6 of open flanges."""
    assert properties(*shape)[1:3] == approx(areas)


def test_double_angle_is_two_angles_by_the_parallel_axis_theorem():
    one, pair = properties("angle", 150, 90, 10, 10), section("double-angle", 150, 90, 10, 10, gap=12)
    found, arm = rangka.section_properties(pair), 6 + (1500 * 5 + 800 * 50) / 2300
    assert [found.area, found.i33, found.i22] == approx([4600, 2 * one.i33, 2 * one.i22 + 4600 * arm**2])
    assert np.ptp(np.concatenate(outline(pair)), axis=0)[::-1] == approx(extent(pair))


@pytest.mark.parametrize("catalogue", ["Indonesia", "AISC"])
def test_catalogue_figures_agree_with_their_own_dimensions(catalogue):
    """This catches a slip of a digit or a unit. Outlines leave out tapers and the round corners of tubes."""
    for size in catalogues()[catalogue]:
        spread = 0.005 if catalogue == "Indonesia" else 0.03 if re.match(r"W\d", size) else 1 / 3
        tabled = rangka.catalogue_section(size, "M")
        plain = rangka.section_properties(tabled.changed(area=None, i22=None, i33=None))
        assert [plain.area, plain.i22, plain.i33] == approx([tabled.area, tabled.i22, tabled.i33], rel=spread), size


def test_catalogue_size_has_its_published_figures_in_metres():
    """AISC Steel Construction Manual, Table 1-1."""
    found = rangka.section_properties(rangka.catalogue_section("w12 × 170", "M"))
    assert [found.area / 0.0254**2, found.i33 / 0.0254**4, found.i22 / 0.0254**4] == approx([50.0, 1650, 517])


def test_resizing_a_catalogue_section_drops_its_tabled_figures():
    deeper = rangka.catalogue_section("WF 400x200x8x13", "M").changed(depth=0.5, radius=0)
    assert deeper.catalogue == ""
    assert rangka.section_properties(deeper).area == approx(2 * 0.2 * 0.013 + 0.474 * 0.008)


def test_grades():
    assert (rangka.steel("bj37").fy, rangka.rebar("BjTS 420").fy) == (240e3, 420e3)
    assert rangka.concrete("f'c = 25 MPa").elastic_modulus == approx(23.5e6)
    assert rangka.concrete("K-350").fc == approx(29.05e3)  # as in Junita (2018)


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: rangka.catalogue_section("W10x67", "M"), "Did you mean"),
        (lambda: rangka.steel("BJ 38"), "Choose one of"),
        (lambda: rangka.concrete("fc 350"), "would have f'c = 350 MPa"),
        (lambda: rangka.concrete("strong"), "not a concrete grade"),
        (lambda: section("pipe", 100, 0, 50), "wall fills"),
        (lambda: section("i", 0.4, 0.2, 0.008, 13), "flanges fill"),
        (lambda: section("box", 0.4, 0.2, 0.1, 0.01), "web fills"),
        (lambda: section("rectangle", 0.4), "Width must be above 0"),
        (lambda: section("general", area=1), "needs its area, I33 and I22"),
    ],
)
def test_refusals(make, words):
    with pytest.raises(rangka.InputError, match=words):
        make()
