"""What an analysis finds and a file stores. Everything else is worked out from this on demand."""

from dataclasses import dataclass

from rangka.arrays import Array
from rangka.mechanics.geometric import Prestress


@dataclass(frozen=True, eq=False)
class StaticSolution:
    displacements: Array  # (pattern, node, 6)
    reactions: Array  # (pattern, supported node, 6)
    applied: Array  # (pattern, 6): the loads' resultant about the origin, at the base
    imbalance: Array  # (pattern): loads plus reactions, as a fraction of the loads


@dataclass(frozen=True, eq=False)
class ModalSolution:
    circular_frequencies: Array
    displacements: Array  # (mode, node, 6), normalised to unit modal mass
    reactions: Array  # (mode, supported node, 6)
    participation: Array  # (mode, 3): in X, in Y, and about Z through the centre of the free mass
    free_mass: Array  # (3): what the supports let move, in the same order
    imbalance: Array  # (mode)


@dataclass(frozen=True, eq=False)
class SpectrumSolution:
    case_names: Array
    accelerations: Array  # (case, mode): the spectrum, before the case's scale
    amplitudes: Array  # (case, direction, mode): the factor on each mode shape


@dataclass(frozen=True, eq=False)
class BucklingSolution:
    case_names: Array  # (shape)
    factors: Array
    displacements: Array  # (shape, node, 6); the largest movement is 1


@dataclass(frozen=True, eq=False)
class Solution:
    static: StaticSolution
    modal: ModalSolution
    spectrum: SpectrumSolution
    buckling: BucklingSolution
    prestress: Prestress  # under the P-delta load; zero without one
    rigidity_centres: Array  # (diaphragm, 2); NaN where a floor cannot turn
    warnings: Array
    failed_cases: Array
    failure_reasons: Array
