"""D1: the width-to-thickness limits and the bracing of ductile members."""

import numpy as np

from rangka.codes.sni7860.basis import Edition, Limit, Number, Steel, branch
from rangka.tables import UNWRITTEN, Working

# Table D1.1, for AISC 341-10 and 341-16: the factors of a highly and of a moderately ductile member.
_PLATES = {
    "flange": ((0.30, 0.38), (0.32, 0.40)),
    "tube": ((0.55, 0.64), (0.65, 0.76)),
    "pipe": ((0.038, 0.044), (0.053, 0.062)),
    "brace web": ((1.49, 1.49), (1.57, 1.57)),
}
_WEBS = (
    (0.125, 1.49, (2.45, 0.93, 0.77, 2.93), (3.76, 2.75, 1.12, 2.33)),
    (0.114, 1.57, (2.57, 1.04, 0.88, 2.68), (3.96, 3.04, 1.29, 2.12)),
)
_BRACING = ((0.086, 0.17), (0.095, 0.19))


def _strength(edition: Edition, steel: Steel, work: Working) -> tuple[str, Number]:
    steel.give(work, "E Fy Ry" if edition.newer else "E Fy")
    return ("({Ry} × {Fy})", steel.ry * steel.fy) if edition.newer else ("{Fy}", steel.fy)


def plate_limit(
    edition: Edition, plate: str, high: bool, steel: Steel, ratio: Number, axial: Number, work: Working = UNWRITTEN
) -> Limit:
    """Of a 'flange', 'web', 'brace web', 'tube' or 'pipe'. `axial` is the compression."""
    symbol, strength = _strength(edition, steel, work)
    work.given("λ", ratio, "Width over thickness")
    s = work.step("s", f"√({{E}} / {symbol})", np.sqrt(steel.modulus / strength), "Scale of the limits")
    meaning = f"Limit for a {'highly' if high else 'moderately'} ductile member"
    if plate != "web":
        factor = _PLATES[plate][edition.newer][not high]
        formula, scale = (f"{factor} × {{s}}^2", s**2) if plate == "pipe" else (f"{factor} × {{s}}", s)
        return Limit(ratio, work.step("λd", formula, factor * scale, meaning))
    turn, least, *rows = _WEBS[edition.newer]
    a, b, c, d = rows[not high]
    steel.give(work, "Ag")
    work.given("Pu", axial, "Largest compression", unit="kN")
    share = 1000 * axial / (0.9 * strength * steel.area)
    ca = work.step("Ca", f"1000 × {{Pu}} / (0.9 × {symbol} × {{Ag}})", share, "Axial load ratio")
    light = ca <= turn, f"{a} × {{s}} × (1 - {b} × {{Ca}})", a * s * (1 - b * ca), f"as Ca ≤ {turn}"
    heavy = True, f"max({c} × ({d} - {{Ca}}), {least}) × {{s}}", np.maximum(c * (d - ca), least) * s, f"as Ca > {turn}"
    return Limit(ratio, branch(work, "λd", meaning, "", light, heavy))


def brace_spacing(edition: Edition, high: bool, steel: Steel, length: Number, work: Working = UNWRITTEN) -> Limit:
    """D1.2: how far apart a beam's lateral braces may be."""
    symbol, strength = _strength(edition, steel, work)
    steel.give(work, "ry")
    work.given("Lb", length, "Length between braces of both flanges", unit="mm")
    factor = _BRACING[edition.newer][not high]
    limit = factor * steel.r22 * steel.modulus / strength
    return Limit(length, work.step("Lb,max", f"{factor} × {{ry}} × {{E}} / {symbol}", limit, "Limit", unit="mm"), "mm")


def hinge_bracing(steel: Steel, length: Number, work: Working = UNWRITTEN) -> tuple[Number, Number]:
    """D1.2c: the strength (kN) and stiffness (kN/mm) of the brace of each flange beside a hinge or a link."""
    steel.give(work, "d tf Z Fy Ry")
    work.given("Lb", length, "Length between the braces", unit="mm")
    ho = work.step("ho", "{d} - {tf}", steel.d - steel.tf, "Between the flanges' centroids", unit="mm")
    moment = work.step(
        "Mr", "{Ry} × {Fy} × {Z} / 10^6", steel.ry * steel.fy * steel.z33 / 1e6, "Expected moment", unit="kN·m"
    )
    force = work.step("Pbr", "0.06 × 1000 × {Mr} / {ho}", 60 * moment / ho, "Strength of each lateral brace", unit="kN")
    formula, stiffness = "10 × 1000 × {Mr} / (0.75 × {Lb} × {ho})", 1e4 * moment / (0.75 * length * ho)
    return force, work.step("βbr", formula, stiffness, "Its stiffness, by SNI 1729 Appendix 6", unit="kN/mm")
