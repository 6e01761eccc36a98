"""Direct displacement-based design of frames and of cantilever walls (Priestley, Calvi and Kowalsky, 2007)."""

import math
from typing import NamedTuple

import numpy as np

from rangka.arrays import Array
from rangka.codes.capacity import Demand, spectral_displacement
from rangka.sections.materials import STEEL_MODULUS
from rangka.tables import UNWRITTEN, Working
from rangka.units import Quantity as Q

TITLE = "Priestley, Calvi and Kowalsky (2007)"
EXPECTED = 1.1  # yield strength, over the specified one
LONGEST_PERIOD = 20.0
_FRAMES = {"concrete": (0.5, 0.565), "steel": (0.65, 0.577)}  # the factors of the yield drift and of the damping
_WALL_DAMPING = 0.444
_P_DELTA = {"concrete": 0.5, "steel": 1.0}


class Substitute(NamedTuple):
    """The one oscillator that stands for the building at its design displacement."""

    profile: Array
    displacement: float
    mass: float
    height: float
    ductility: float
    damping: float


class Bars(NamedTuple):
    strength: float  # specified, in kPa
    hardening: float  # fu/fy
    diameter: float

    @property
    def strain(self) -> float:
        return EXPECTED * self.strength / STEEL_MODULUS


def _equivalent(masses: Array, heights: Array, profile: Array, work: Working) -> tuple[float, float, float]:
    moved = float(masses @ profile)
    displacement = work.given(
        "Δd", float(masses @ profile**2) / moved, "Design displacement, Σ m Δ² / Σ m Δ", Q.DISPLACEMENT
    )
    mass = work.given("me", moved / displacement, "Effective mass, Σ m Δ / Δd", Q.MASS)
    height = work.given("He", float(masses * profile @ heights) / moved, "Effective height, Σ m Δ H / Σ m Δ", Q.LENGTH)
    return displacement, mass, height


def damping(ductility: float, factor: float) -> float:
    return 0.05 + factor * max(ductility - 1, 0.0) / (ductility * math.pi)


def _damped(ductility: float, factor: float, work: Working, symbol: str = "ξ", meaning: str = "Damping") -> float:
    return work.step(symbol, f"0.05 + {factor:g} × max({{μ}} - 1, 0)/({{μ}} × π)", damping(ductility, factor), meaning)


def frame(
    masses: Array,
    heights: Array,
    drift: float,
    material: str,
    strain: float,
    slenderness: float,
    work: Working = UNWRITTEN,
) -> Substitute:
    """`slenderness` is the beams' span over their depth, and `strain` the expected one at yield."""
    (yielding, hysteresis), top = _FRAMES[material], float(heights[-1])
    work.given("θc", drift, "Design drift, in the first story")
    work.given("Hn", top, "Height", unit="m")
    higher = work.step("ω", "min(1.15 - 0.0034 × {Hn}, 1)", min(1.15 - 0.0034 * top, 1.0), "Allowance for higher modes")
    shape = heights if len(heights) <= 4 else heights * (4 * top - heights) / (4 * top - heights[0])
    displacement, mass, height = _equivalent(masses, heights, profile := higher * drift * shape, work)
    work.given("εy", strain, "Expected yield strain")
    work.given("λ", slenderness, "Mean span over depth of the beams")
    rotation = work.step(
        "θy", f"{yielding:g} × {{εy}} × {{λ}}", yielding * strain * slenderness, f"Yield drift, {material}"
    )
    ductility = work.step("μ", "{Δd}/({θy} × {He})", displacement / (rotation * height), "Ductility")
    return Substitute(profile, displacement, mass, height, ductility, _damped(ductility, hysteresis, work))


def walls(
    masses: Array, heights: Array, drift: float, lengths: Array, bars: Bars, work: Working = UNWRITTEN
) -> Substitute:
    """The longest wall sets the profile. The walls share the shear, and so the damping, as their lengths squared."""
    work.given("θc", drift, "Design drift, at the top")
    top = work.given("Hn", float(heights[-1]), "Height", Q.LENGTH)
    longest = work.given("lw", float(lengths.max()), "Length of the longest wall", Q.LENGTH)
    strain = work.given("εy", bars.strain, "Expected yield strain")
    penetration = 0.022 * EXPECTED * bars.strength / 1e3 * bars.diameter
    work.given("Lsp", penetration, "Strain penetration, 0.022 fye db", Q.LENGTH)
    spread = work.given("k", min(0.2 * (bars.hardening - 1), 0.08), "Spread of yield, 0.2 (fu/fy - 1), at most 0.08")
    hinge = max(spread * 0.7 * top + 0.1 * longest + penetration, 2 * penetration)
    work.step("Lp", "max({k} × 0.7 × {Hn} + 0.1 × {lw} + {Lsp}, 2 × {Lsp})", hinge, "Hinge length", Q.LENGTH)
    elastic = work.step("θy", "{εy} × {Hn}/{lw}", strain * top / longest, "Drift at the top, at yield")
    plastic = max(min(drift - elastic, (0.072 - 2 * strain) * hinge / longest), 0.0)
    formula = "max(min({θc} - {θy}, (0.072 - 2 × {εy}) × {Lp}/{lw}), 0)"
    work.step("θp", formula, plastic, "Plastic rotation, by drift or by curvature")
    at_yield = strain / longest * heights**2 * (1 - heights / (3 * top))
    profile = min(drift / elastic, 1.0) * at_yield + plastic * heights
    displacement, mass, height = _equivalent(masses, heights, profile, work)
    yielding = strain / longest * height**2 * (1 - height / (3 * top))
    formula = "{εy}/{lw} × {He}^2 × (1 - {He}/(3 × {Hn}))"
    work.step("Δy", formula, yielding, "Yield displacement of that wall", Q.DISPLACEMENT)
    ductility = work.step("μ", "{Δd}/{Δy}", displacement / yielding, "Its ductility")
    if np.ptp(lengths) < 1e-6:
        return Substitute(profile, displacement, mass, height, ductility, _damped(ductility, _WALL_DAMPING, work))
    _damped(ductility, _WALL_DAMPING, work, "ξw", "Its damping")
    each = [damping(ductility * length / longest, _WALL_DAMPING) for length in lengths.tolist()]
    mean = work.given("ξ", float(np.average(each, weights=lengths**2)), "Of all the walls, weighted by length squared")
    return Substitute(profile, displacement, mass, height, ductility, mean)


def base_shear(
    substitute: Substitute, demand: Demand, weight: float, material: str, *, near_fault: bool, work: Working = UNWRITTEN
) -> tuple[float, float] | None:
    """The effective period and the base shear; None if the damped spectrum never reaches the design displacement."""
    power, displacement = 0.25 if near_fault else 0.5, substitute.displacement
    reduced = (0.07 / (0.02 + substitute.damping)) ** power
    work.step("η", f"(0.07/(0.02 + {{ξ}}))^{power:g}", reduced, "Reduction of the displacement spectrum")
    low, period = 0.0, LONGEST_PERIOD
    for _ in range(3):
        periods = np.linspace(low, period, 2001)
        enough = reduced * spectral_displacement(demand.acceleration(periods), periods) >= displacement
        if not enough.any():
            return None
        low, period = periods[enough.argmax() - 1 :][:2].tolist()
    work.given("Te", period, "Period at which the reduced spectrum reaches Δd", Q.TIME)
    stiffness = 4 * math.pi**2 * substitute.mass / period**2
    work.step("Ke", "4 × π^2 × {me}/{Te}^2", stiffness, "Effective stiffness", Q.LINE_LOAD)
    work.given("P", weight, "Seismic weight", Q.FORCE)
    stability = work.step("θ", "{P}/({Ke} × {He})", weight / (stiffness * substitute.height), "Stability index")
    share = _P_DELTA[material] * (stability > 0.1)
    formula = "{Ke} × {Δd}"
    if share:
        formula += f" + {share:g} × {{P}} × {{Δd}}/{{He}}"
    shear = displacement * (stiffness + share * weight / substitute.height)
    return period, work.step("Vb", formula, shear, "Base shear, with P-delta if θ is over 0.1", Q.FORCE)


def story_forces(masses: Array, profile: Array, shear: float, *, is_frame: bool) -> Array:
    """A frame takes a tenth at its roof, for the higher modes."""
    forces = (0.9 if is_frame else 1.0) * shear * masses * profile / (masses @ profile)
    return np.append(forces[:-1], shear - forces[:-1].sum())
