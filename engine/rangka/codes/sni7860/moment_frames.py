"""E3.4a: the columns of a special moment frame are stronger than its beams."""

from collections.abc import Iterable, Sequence

import numpy as np

from rangka.codes.sni7860.basis import Edition, Limit, Number, Steel
from rangka.tables import UNWRITTEN, Working


def probable_moment(edition: Edition, steel: Steel, work: Working = UNWRITTEN) -> Number:
    steel.give(work, "Z Fy Ry")
    if edition.newer:
        steel.give(work, "Fu")
        peak = np.minimum((steel.fy + steel.fu) / (2 * steel.fy), 1.2)
        work.step("Cpr", "min(({Fy} + {Fu}) / (2 × {Fy}), 1.2)", peak, "Hardening, by AISC 358")
    else:
        peak = work.given("Cpr", 1.1, "Hardening")
    moment = peak * steel.ry * steel.fy * steel.z33 / 1e6
    return work.step("Mpr", "{Cpr} × {Ry} × {Fy} × {Z} / 10^6", moment, "Probable moment of the beam", unit="kN·m")


def beam_moment(
    edition: Edition, steel: Steel, span: Number, arm: Number, gravity: Number, work: Working = UNWRITTEN
) -> tuple[Number, Number]:
    """The moment that a hinging beam puts on the column's centre line, and its shear."""
    moment = probable_moment(edition, steel, work)
    work.given("Lh", span, "Between its hinges", unit="mm")
    work.given("sh", arm, "From the hinge to the column's centre", unit="mm")
    work.given("Vg", gravity, "Gravity shear, negative where it relieves", unit="kN")
    shear = work.step("Vh", "2 × 1000 × {Mpr} / {Lh} + {Vg}", 2000 * moment / span + gravity, "Hinge shear", unit="kN")
    return work.step(
        "Mpb", "{Mpr} + {Vh} × {sh} / 1000", moment + shear * arm / 1000, "At the centre", unit="kN·m"
    ), shear


def column_moment(steel: Steel, modulus: Number, axial: Number, work: Working = UNWRITTEN) -> Number:
    steel.give(work, "Ag Fy")
    work.given("Zc", modulus, "Column's plastic modulus in the frame's plane", unit="mm³")
    work.given("Puc", axial, "Its compression, with overstrength", unit="kN")
    moment = modulus * np.maximum(steel.fy - 1000 * axial / steel.area, 1) / 1e6
    return work.step("Mpc", "{Zc} × max({Fy} - 1000 × {Puc} / {Ag}, 1) / 10^6", moment, "Its moment", unit="kN·m")


def strong_column(
    edition: Edition, beams: Sequence[Sequence[Number]], columns: Sequence[Sequence[Number]], work: Working = UNWRITTEN
) -> Limit:
    """Each beam is what `beam_moment` takes after the edition, and each column what `column_moment` takes."""
    of_beams = (beam_moment(edition, steel, span, arm, gravity, work)[0] for steel, span, arm, gravity in beams)
    of_columns = (column_moment(steel, modulus, axial, work) for steel, modulus, axial in columns)
    return Limit(_total("Mpb", "Beam", of_beams, work), _total("Mpc", "Column", of_columns, work), "kN·m")


def _total(symbol: str, kind: str, moments: Iterable[Number], work: Working) -> Number:
    """Each moment is listed straight after its own working."""
    total, names = 0.0, []
    for number, moment in enumerate(moments, 1):
        total = total + work.given(f"{symbol}{number}", moment, f"{kind} {number}", unit="kN·m")
        names.append(f"{{{symbol}{number}}}")
    return work.step(f"Σ{symbol}", " + ".join(names), total, "At the joint", unit="kN·m")
