"""Published concrete beams."""

from functools import partial

from rangka.codes.sni2847.editions import LATEST
from rangka.codes.sni2847.flexure import Bending, moment_strength, required_steel
from rangka.codes.sni2847.shear import stirrup_shear
from rangka.codes.sni2847.torsion import Tube, threshold_torsion, torsion_steel
from rangka.tables import Working
from sourced import Problem

beams = partial(Problem, "Concrete design")
wight = partial(
    beams,
    "Wight and MacGregor, Reinforced Concrete: Mechanics and Design, 7th edition, as public test suites quote it, "
    "chiefly that of concretedesignpy.",
)

INCH, KSI, KIP_FOOT = 25.4, 6.894757, 1.355818


def in_inches(width, depth, area=0.0, compression_area=0.0):
    """With 4 ksi concrete, Grade 60 bars, and any compression bars 2.5 in. down."""
    sizes = width * INCH, depth * INCH, depth * INCH
    return Bending(4 * KSI, 60 * KSI, *sizes, area * INCH**2, compression_area * INCH**2, 2.5 * INCH)


def lines(provision, *values):
    work = Working()
    provision(LATEST, *values, work)
    return {step.symbol: step.result.value for step in work.steps}


def test_singly_reinforced_strength():
    found = lines(moment_strength, in_inches(12, 17.5, 3.16))
    wight("4-1, beam").compare(
        "Flexure", "", (found["a"] / INCH, found["Mn"] / KIP_FOOT), {"a, in": 4.647, "Mn, kip ft": 239.79}, rel=0.01
    )


def test_singly_reinforced_strength_in_si_units():
    found = lines(moment_strength, Bending(20, 420, 250, 500, 500, 1530))
    wight("4-1M, beam, p. 148").compare(
        "Flexure",
        "",
        [found[symbol] for symbol in ("a", "c", "εt", "Mn", "φ")],
        {"a, mm": 151, "c, mm": 178, "εt": 0.00543, "Mn, kN m": 273, "φ": 0.9},
        rel=0.01,
    )


def test_doubly_reinforced_strength():
    found = lines(moment_strength, in_inches(12, 16.8, 6.0, 3.0))
    wight("4-4, compression bars, p. 170").compare(
        "Flexure", "", (found["c"] / INCH, found["Mn"] / KIP_FOOT), {"c, in": 6.2, "Mn, kip ft": 428}, rel=0.01
    )


def test_tension_steel_required():
    problem = beams("CSI, SAP2000 Software Verification, ACI 318-08 Example 001, after PCA Notes Example 6.1.", "Beam")
    tension, compression = required_steel(LATEST, in_inches(10, 13.5), 121.7 * KIP_FOOT)
    problem.compare("Steel required", "in²", tension / INCH**2, 2.37, rel=0.01)
    assert compression == 0


def test_tension_steel_required_in_a_lightly_loaded_beam():
    found = lines(required_steel, in_inches(12, 21.5), 120 * KIP_FOOT)
    problem = beams("The worked example at bridgeautomation.net/guides/reinforcement.xhtml.", "Lightly loaded beam")
    problem.compare(
        "Design", "", (found["Rn"] / KSI, found["As,req"] / INCH**2), {"Rn, ksi": 0.288, "As, in²": 1.30}, rel=0.01
    )


def test_steel_required_with_compression_bars():
    found = lines(required_steel, in_inches(14, 20.5), 516 * KIP_FOOT)
    problem = beams(
        "PCA Notes on ACI 318-11, Example 6.2, as worked in STAAD.Pro's 'ACI 318-14 Rectangular Beam without Torsion'.",
        "Beam with compression bars",
    )
    problem.compare(
        "Limit",
        "",
        (found["a,max"] / INCH, found["φM1"] / 0.9 / KIP_FOOT),
        {"a, in": 6.534, "Mn, kip ft": 446.669},
        rel=0.01,
    )
    problem.compare("Steel required", "in²", found["As,req"] / INCH**2, 5.184 + 1.407, rel=0.01)


def test_stirrups():
    """The example's Vc takes 1/6 for the standard's 0.17, and is not compared."""
    wight("6-1M, stirrups, p. 299").compare("Vs", "kN", stirrup_shear(LATEST, 142 / 300, 300, 610), 86.6, rel=0.01)


def test_torsion():
    tube = Tube(4 * KSI, 14 * INCH, 24 * INCH, 1.75 * INCH)
    found = lines(torsion_steel, tube, 28 * KIP_FOOT, 60 * KSI, 60 * KSI)
    problem = wight("7-2, torsion, p. 358")
    problem.compare("Threshold", "kip ft", threshold_torsion(LATEST, tube) / KIP_FOOT, 5.87, rel=0.01)
    problem.compare("Tube", "", (found["Aoh"] / INCH**2, found["ph"] / INCH), {"Aoh, in²": 215, "ph, in": 62}, rel=0.01)
    problem.compare(
        "Steel", "", (found["At/s"] / INCH, found["Al"] / INCH**2), {"At/s, in": 0.0204, "Al, in²": 1.27}, rel=0.01
    )
