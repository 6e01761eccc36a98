"""The equivalent lateral force, its accidental torsion, and the scaling of spectrum results to it."""

from typing import NamedTuple

import numpy as np

from rangka.arrays import Array
from rangka.codes.sni1726.basis import Basis
from rangka.codes.sni1726.spectrum import DesignSpectrum
from rangka.codes.sni1726.systems import PERIOD_TYPES
from rangka.tables import UNWRITTEN, Working
from rangka.units import Quantity as Q

ECCENTRICITY = 0.05
PERIOD_RULES = ("computed", "at-least-ta", "approximate")


class BaseShear(NamedTuple):
    period: float
    coefficient: float
    shear: float
    exponent: float  # k
    near_fault: bool  # the floor of 0.5 S1/(R/Ie) sets the coefficient


def approximate_period(period_type: str, height: float) -> float:
    coefficient, exponent = PERIOD_TYPES[period_type]
    return float(coefficient * height**exponent)


def period_cap(sd1: float) -> float:
    """Cu."""
    return float(np.interp(sd1, (0.1, 0.15, 0.2, 0.3), (1.7, 1.6, 1.5, 1.4)))


def height_exponent(period: float) -> float:
    return float(np.interp(period, (0.5, 2.5), (1.0, 2.0)))


def _design_period(basis: Basis, axis: int, height: float, computed: float, rule: str, work: Working) -> float:
    assert isinstance(basis.spectrum, DesignSpectrum)
    clauses, kind = basis.edition.clauses, basis.systems[axis].period_type
    work.given("hn", height, "Height above the seismic base", unit="m")
    work.given("Ct", PERIOD_TYPES[kind][0], "Period coefficient of the system", clause=clauses["approximate_period"])
    work.given("x", PERIOD_TYPES[kind][1], "Period exponent of the system", clause=clauses["approximate_period"])
    ta = approximate_period(kind, height)
    work.step("Ta", "{Ct} × {hn}^{x}", ta, "Approximate period", Q.TIME, clauses["approximate_period"])
    if rule == "approximate":
        return work.step("T", "{Ta}", ta, "Period used", Q.TIME, clauses["period"])
    cap = work.given("Cu", period_cap(basis.spectrum.sd1), "Cap on the period, by SD1", clause=clauses["period_limit"])
    work.given("Tc", computed, "Period of the mode that moves most mass this way", Q.TIME)
    formula, period = "min({Tc}, {Cu} × {Ta})", min(computed, cap * ta)
    if rule == "at-least-ta":
        formula, period = f"max({formula}, {{Ta}})", max(period, ta)
    return work.step("T", formula, period, "Period used", Q.TIME, clauses["period"])


def response_coefficient(
    spectrum: DesignSpectrum,
    r: float,
    importance: float,
    period: float,
    work: Working = UNWRITTEN,
    clause: str = "",
    *,
    raised: bool = False,
) -> tuple[float, bool]:
    """Cs, and whether the near-fault floor sets it. `raised` applies ASCE 7-16 11.4.8, exception 2."""
    sds = work.given("SDS", spectrum.sds, "Design acceleration, short", Q.ACCELERATION)
    sd1 = work.given("SD1", spectrum.sd1, "Design acceleration at 1 s", Q.ACCELERATION)
    reduction = work.given("R", r, "Response modification") / work.given("Ie", importance, "Importance factor")
    work.given("T", period, "Period used", Q.TIME)
    plain = work.step("Cs,0", "{SDS}/({R}/{Ie})", sds / reduction, "Coefficient on the plateau", clause=clause)
    formula, cap = "{SD1}/({T} × {R}/{Ie})", sd1 / period / reduction
    if spectrum.tl and period > spectrum.tl:
        formula = "{SD1} × {TL}/({T}^2 × {R}/{Ie})"
        cap = cap * work.given("TL", spectrum.tl, "Long-period transition", Q.TIME) / period
    if raised:
        work.step("Cs,max", f"1.5 × {formula}", cap := 1.5 * cap, "Upper limit, without a site study", clause="11.4.8")
    else:
        work.step("Cs,max", formula, cap, "Upper limit", clause=clause)
    floor = max(0.044 * sds * importance, 0.01)
    work.step("Cs,min", "max(0.044 × {SDS} × {Ie}, 0.01)", floor, "Lower limit", clause=clause)
    floors, near_fault = "{Cs,min}", 0.0
    if spectrum.s1 >= 0.6:
        floors = "{Cs,min}, {Cs,S1}"
        near_fault = 0.5 * work.given("S1", spectrum.s1, "Mapped acceleration at 1 s", Q.ACCELERATION) / reduction
        work.step("Cs,S1", "0.5 × {S1}/({R}/{Ie})", near_fault, "Lower limit where S1 is 0.6 g or more", clause=clause)
    coefficient = max(min(plain, cap), floor, near_fault)
    work.step("Cs", f"max(min({{Cs,0}}, {{Cs,max}}), {floors})", coefficient, "Response coefficient", clause=clause)
    return coefficient, near_fault >= coefficient


def base_shear(
    basis: Basis, axis: int, height: float, weight: float, computed: float, rule: str, work: Working = UNWRITTEN
) -> BaseShear:
    """`computed` is the model's period in this direction, and `rule` one of PERIOD_RULES."""
    spectrum, clauses, r = basis.spectrum, basis.edition.clauses, basis.systems[axis].r
    if isinstance(spectrum, DesignSpectrum):
        period = _design_period(basis, axis, height, computed, rule, work)
        raised = spectrum.has_raised_shear and not basis.site_specific
        coefficient, near_fault = response_coefficient(
            spectrum, r, basis.importance, period, work, clauses["coefficient"], raised=raised
        )
        exponent = height_exponent(period)
    else:
        period = work.given(
            "T1", computed, "Period of the mode that moves most mass this way", Q.TIME, clauses["period"]
        )
        response = work.given(
            "C1",
            float(spectrum.acceleration(period)),
            "Spectral acceleration at T1",
            Q.ACCELERATION,
            clauses["spectrum"],
        )
        coefficient = (
            response * work.given("I", basis.importance, "Importance factor") / work.given("R", r, "Reduction factor")
        )
        work.step("Cs", "{C1} × {I}/{R}", coefficient, "Response coefficient", clause=clauses["coefficient"])
        exponent, near_fault = 1.0, False
    work.given("W", weight, "Weight of the mass source above the seismic base", Q.FORCE, clauses["weight"])
    shear = work.step("V", "{Cs} × {W}", coefficient * weight, "Static base shear", Q.FORCE, clauses["base_shear"])
    if not basis.edition.zoned:
        formula = "min(max(1 + ({T} - 0.5)/2, 1), 2)"
        work.step("k", formula, exponent, "Height exponent: Fx = V wx hx^k/Σ(wi hi^k)", clause=clauses["distribution"])
    return BaseShear(period, coefficient, shear, exponent, near_fault)


def story_forces(shear: float, weights: Array, heights: Array, exponent: float, roof_share: float = 0.0) -> Array:
    """From the bottom up. The 2002 edition puts a `roof_share` of a slender building's shear on its top."""
    shares = weights * heights**exponent
    forces: Array = (1 - roof_share) * shear * shares / shares.sum()
    forces[np.flatnonzero(weights)[-1]] += roof_share * shear
    return forces


def roof_share(basis: Basis, height: float, width: float) -> float:
    return 0.1 if basis.edition.zoned and height >= 3 * width else 0.0


def torsion_ratio(ends: Array) -> Array:
    """The larger of two (..., 2) signed movements over their mean; at most 99, and 1 where nothing moves."""
    largest, mean = abs(ends).max(axis=-1), abs(ends.mean(axis=-1))
    return np.where(largest > 1e-12, largest / np.maximum(mean, np.maximum(largest / 99, 1e-300)), 1.0)


def torsion_amplification(ratio: Array) -> Array:
    """Ax, from the `torsion_ratio` of a floor's displacements."""
    return np.asarray(np.clip((ratio / 1.2) ** 2, 1.0, 3.0))


def zoned_eccentricity(actual: Array) -> Array:
    """2002: the furthest that the design eccentricity lies from the actual one, both as shares of the width."""
    return np.where(actual <= 0.3, 0.5 * actual + 0.05, 0.33 * actual + 0.1)


def force_scale(basis: Basis, static: float, dynamic: float, work: Working = UNWRITTEN) -> float:
    """Spectrum results are never scaled down."""
    share = basis.edition.spectrum_share
    work.given("V", static, "Static base shear", Q.FORCE, basis.edition.clauses["base_shear"])
    work.given("Vt", dynamic, "Spectrum base shear, before scaling", Q.FORCE)
    formula = "max({V}/{Vt}, 1)" if share == 1 else f"max({share:g} × {{V}}/{{Vt}}, 1)"
    clause = basis.edition.clauses["force_scaling"]
    return work.step("η", formula, max(share * static / dynamic, 1.0), "Factor on forces", clause=clause)
