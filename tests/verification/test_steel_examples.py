"""Steel strengths against the AISC Design Examples and Manual."""

from functools import partial

import pytest
from pytest import approx

import rangka
from rangka.codes.sni1729 import combined
from rangka.codes.sni1729.formulas import SteelFormulas
from rangka.codes.sni1729.profile import profile_of
from rangka.codes.sni1729.strengths import strengths
from rangka.sections.catalogue import catalogues
from sourced import Problem

steel = partial(Problem, "Steel design")
aisc = partial(
    steel,
    "AISC Design Examples and Manual: versions 15 and 16 for SNI 1729:2020, and 14 for 2015. Values not from memory "
    "are as quoted in public test suites, chiefly that of AISCSteel.jl.",
)

KIP, FOOT, INCH, KSI = 4.4482216, 0.3048, 0.0254, 6894.757


def plated(depth, width, web, flange):
    sizes = {"depth": depth, "width": width, "web": web, "flange": flange}
    return rangka.Section("Plated", material="Steel", shape="i", **{key: INCH * size for key, size in sizes.items()})


def worked(size, feet=1e-3, *, fy=50, fu=65, year=2020, cb=1, about_x=None, **given):
    moduli = {"elastic_modulus": 29000 * KSI, "shear_modulus": 11200 * KSI}
    material = rangka.Material("Steel", kind="steel", **moduli, fy=fy * KSI, fu=fu * KSI)
    profile = profile_of(rangka.catalogue_section(size, "Steel") if isinstance(size, str) else size, material)
    sheet, length = profile.formulas(f"sni1729-{year}"), 1e3 * FOOT * feet
    lengths = dict.fromkeys(("Lx", "Ly", "Lz", "Lb"), length) | ({"Lx": 1e3 * FOOT * about_x} if about_x else {})
    for symbol, value in (lengths | {"Kx": 1, "Ky": 1, "U": 1, "Cb": cb} | given).items():
        sheet.give(symbol, value, "")
    strengths(sheet, profile)
    combined.flexural_strength(sheet)
    return sheet


QUOTED = [  # the example, the size, the length in feet, other inputs, and the strength in kip or kip-ft
    ("E.1A", "W14X132", 30, {}, "φPn", 893),
    ("E.1D", "W14X90", 15, {"about_x": 30}, "φPn", 927),
    ("E.1E a", "W16X31", 5, {}, "φPn", 313),
    ("E.1E b", "W16X31", 10, {}, "φPn", 190),
    ("E.1E c", "W16X31", 15, {}, "φPn", 87.1),
    ("E.7", "WT7X34", 20, {}, "φPn", 128),
    ("E.8", "WT7X15", 20, {}, "φPn", 36.6),
    ("E.9", "HSS12X10X3/8", 16, {}, "φPn", 556),
    ("E.10 a", "HSS12X8X3/16", 24, {}, "φPn", 151),
    ("E.10 b", "HSS12X8X3/16", 18, {}, "φPn", 178),
    ("E.10 c", "HSS12X8X3/16", 40, {}, "φPn", 74.4),
    ("F.1-2B", "W18X50", 11.7, {"cb": 1.01}, "φMnx", 305),
    ("F.1-3B", "W18X50", 17.5, {"cb": 1.3}, "φMnx", 288),
    ("F.5", "W12X58", 15, {}, "φMny", 122),
    ("F.6", "HSS3-1/2X3-1/2X1/8", 1, {}, "φMnx", 7.21),
    ("F.7B", "HSS10X6X3/16", 21, {"cb": 1.14}, "φMnx", 59.7),
    ("F.8B", "HSS8X8X3/16", 1, {}, "φMny", 45.3),
    ("F.10", "WT5X6", 1e-3, {}, "φMnx", 7.32),
    ("G.1B", "W24X62", 1, {}, "φVny", 306),
    ("G.4", "HSS6X4X3/8", 1, {}, "φVny", 93.6),
    ("G.5", "HSS16.000X0.375", 1, {}, "φVny", 232),
    ("G.6", "W21X48", 1, {}, "φVnx", 189),
    ("Table 3-11", "C10X30", 6, {}, "φMnx", 86.5),
    ("Table 3-14", "HSS20.000X0.375", 1, {"fy": 46}, "φMnx", 442),
    ("Table 4-2", "HP16X88", 11, {}, "φPn", 1050),
    ("Table 6-2", "W10X12", 6, {}, "φMnx", 35.9),
]
RECALLED = [
    ("D.1 yielding", "W8X21", 25, {}, "φTy", 277),
    ("D.1 rupture", "W8X21", 25, {"U": 4.32 / 6.16}, "φTn", 211),
    ("E.2 v14", plated(17, 8, 0.25, 1), 15, {"year": 2015}, "φPn", 508),
    ("E.3 v14", plated(8, 10.5, 0.25, 0.375), 15, {"year": 2015}, "φPn", 315),
    # The example has r = 3.68 in, where the tabulated I and A give 3.62 in and so 1.1% less strength.
    ("E.11", "Pipe10STD", 15, {"fy": 35, "about_x": 30, "rx": 3.68 * 25.4}, "φPn", 221),
    ("F.2-2B", "C15X33.9", 5, {"fy": 36}, "φMnx", 131),
    ("F.3B", "W21X48", 1e-3, {}, "φMnx", 398),
    ("F.9B", "Pipe8XS", 16, {"fy": 35}, "φMnx", 81.4),
    ("F.11A", "L4X4X1/4", 6, {"fy": 36}, "Ml", 43.3 / 12),
    ("G.2B", "C15X33.9", 1, {"fy": 36}, "φVny", 117),
    ("G.3", "L5X3X1/4", 1, {"fy": 36}, "φVny", 24.3),
    ("H.5A v14", "HSS6X4X1/4", 1, {"fy": 46, "year": 2015}, "φQn", 251 / 12),
]


@pytest.mark.parametrize("example", QUOTED + RECALLED, ids=lambda example: example[0])
def test_strength(example):
    name, size, feet, inputs, symbol, published = example
    unit, factor = ("kip ft", KIP * FOOT) if symbol.lstrip("φ")[0] in "MQ" else ("kip", KIP)
    problem = aisc(f"{name}, {getattr(size, 'name', size)}", from_memory=example in RECALLED)
    problem.compare(symbol, unit, worked(size, feet, **inputs)[symbol] / factor, published, rel=0.01)


@pytest.mark.parametrize("year", [2020, 2015, 2002])
def test_strengths_are_positive_and_within_yield_across_the_catalogues(year):
    for size in [size for sizes in catalogues().values() for size in sizes][::40]:
        sheet = worked(size, 12, year=year)
        for symbol, most in (("φPn", "Ag/1000"), ("φMnx", "Zx/10^6"), ("φMny", "Zy/10^6"), ("φVny", "Ag/1000")):
            assert 0 < sheet[symbol] <= 0.901 * sheet.value(f"Fy × {most}"), (size, symbol)


def test_beam_column_with_amplified_moments():
    """A W10x33 of 14 ft with 30 kip, and 90 and 12 kip-ft from transverse loads."""
    sheet = worked("W10X33", 14, cb=1.14)
    sheet.values |= dict.fromkeys(("Tu", "Vuy", "Vux", "Qu"), 0.0) | {"Cmx": 1.0, "Cmy": 1.0}
    sheet.values |= {"Pu": 30 * KIP, "Mux": 90 * KIP * FOOT, "Muy": 12 * KIP * FOOT}
    combined.ratios(sheet, closed=False, linear=False)
    aisc("H.4, W10X33", from_memory=True).compare(
        "Beam-column",
        "",
        [sheet["B1x"], sheet["B1y"], sheet["Rcm"]],
        {"B1x": 1.02, "B1y": 1.09, "ratio": 0.979},
        rel=0.01,
    )


def test_column_of_the_2002_edition_by_hand():
    """H 300x300x10x15 in BJ 37 over 4 m: λc = 4000/(75.06 π) √(240/200000) = 0.5876, so ω = 1.43/1.2063."""
    sheet = worked("H 300x300x10x15", 4 / FOOT, fy=240e3 / KSI, year=2002)
    assert sheet["φPn"] == approx(0.85 * 11980 * 0.240 * 1.2063 / 1.43, rel=0.005)


@pytest.mark.parametrize(("near", "far", "exact"), [(1, 1, 1.317), (10, 10, 3.01), (1, 10, 1.903)])
def test_sway_factor_follows_the_alignment_chart(near, far, exact):
    sheet = SteelFormulas("sni1729-2020")
    sheet.values |= {"GAx": near, "GBx": far}
    combined.sway_factor(sheet, "x")
    problem = steel("Roots of the alignment chart's equation. The code's closed form is good to 2%.", "Sway frame")
    problem.compare("K", "", sheet["Kx"], exact, rel=0.02)
