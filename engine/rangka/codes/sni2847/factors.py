"""The stress block and the strength reduction factors."""

from typing import Any

import numpy as np

from rangka.codes.sni2847.editions import Edition
from rangka.tables import UNWRITTEN, Working

Number = Any  # a float, or an array of them
BAR_MODULUS = 200_000.0
TENSION_CONTROLLED = 0.005
PHI_SHEAR = 0.75


def block_factor(edition: Edition, fc: Number, work: Working = UNWRITTEN) -> Number:
    work.given("f'c", fc, "Strength of the concrete", unit="MPa")
    beta = np.clip(0.85 - 0.05 * (fc - 28) / 7, 0.65, 0.85)
    formula = "min(0.85, max(0.65, 0.85 - 0.05 × ({f'c} - 28)/7))"
    return work.step("β1", formula, beta, "Depth factor of the stress block", clause=edition.clauses["block"])


def flexure_phi(edition: Edition, strain: Number, fy: Number, work: Working = UNWRITTEN) -> Number:
    """For bending with or without axial force, by the net tensile `strain` of the farthest bar."""
    work.given("εt", strain, "Strain in the farthest bar")
    work.given("fy", fy, "Yield strength of the bars", unit="MPa")
    low, yielding = 0.65, fy / BAR_MODULUS  # of a tied section
    work.step("εty", "{fy}/200000", yielding, "Yield strain")
    phi = np.clip(low + (0.9 - low) * (strain - yielding) / (TENSION_CONTROLLED - yielding), low, 0.9)
    formula = f"min(0.9, max({low}, {low} + {0.9 - low:.2f} × ({{εt}} - {{εty}})/(0.005 - {{εty}})))"
    return work.step("φ", formula, phi, "Strength reduction factor", clause=edition.clauses["phi"])
