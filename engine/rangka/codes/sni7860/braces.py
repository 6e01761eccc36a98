"""F1 and F2: the braces of concentrically braced frames."""

from typing import NamedTuple

import numpy as np

from rangka.codes.sni1729.axial import buckling_stress
from rangka.codes.sni7860.basis import Limit, Number, Steel
from rangka.tables import UNWRITTEN, Working


class BraceStrengths(NamedTuple):
    tension: Number
    compression: Number
    buckled: Number


def _slenderness(steel: Steel, length: Number, work: Working) -> Number:
    steel.give(work, "r")
    work.given("Lc", length, "Length of the brace", unit="mm")
    return work.step("λ", "{Lc} / {r}", length / steel.least_radius, "Slenderness")


def slenderness(special: bool, steel: Steel, length: Number, work: Working = UNWRITTEN) -> Limit:
    """An ordinary frame limits only its V and inverted-V braces."""
    ratio = _slenderness(steel, length, work)
    if special:
        return Limit(ratio, work.given("λmax", 200.0, "Limit"))
    steel.give(work, "E Fy")
    return Limit(ratio, work.step("λmax", "4 × √({E} / {Fy})", 4 * np.sqrt(steel.modulus / steel.fy), "Limit"))


def brace_strengths(special: bool, steel: Steel, length: Number, work: Working = UNWRITTEN) -> BraceStrengths:
    """F2.3: the expected strengths. In an ordinary frame (F1.4a) the compression is the nominal strength."""
    steel.give(work, "Ag E Fy Ry")
    ratio = _slenderness(steel, length, work)
    tension = steel.ry * steel.fy * steel.area / 1000
    work.step("Te", "{Ry} × {Fy} × {Ag} / 1000", tension, "Expected strength in tension", unit="kN")
    euler = work.step(
        "Fe", "π^2 × {E} / {λ}^2", np.pi**2 * steel.modulus / ratio**2, "Elastic buckling stress", unit="MPa"
    )
    formula, strength = ("{Ry} × {Fy}", steel.ry * steel.fy) if special else ("{Fy}", steel.fy)
    work.step("Fye", formula, strength, "Yield stress", unit="MPa")
    stress = buckling_stress(work, "Fcre", {"Fye": strength, "Fe": euler}, "MPa")
    factor = 1.14 if special else 1.0
    compression = np.minimum(tension, factor * stress * steel.area / 1000)
    formula = f"min({{Te}}, {factor:g} × {{Fcre}} × {{Ag}} / 1000)"
    work.step("Ce", formula, compression, "Strength in compression", unit="kN")
    return BraceStrengths(
        tension, compression, work.step("Cb", "0.3 × {Ce}", 0.3 * compression, "After buckling", unit="kN")
    )
