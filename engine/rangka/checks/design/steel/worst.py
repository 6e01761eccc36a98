"""The worst of each limit state over the stations and combinations."""

from copy import copy

import numpy as np

from rangka.arrays import Array
from rangka.checks.design.scope import Scope
from rangka.checks.design.steel.members import SteelMembers
from rangka.codes.sni1729.combined import LIMIT_STATES
from rangka.codes.sni1729.formulas import SteelFormulas
from rangka.mechanics.frame import P
from rangka.model.cases import Combination
from rangka.results.diagrams import Stations
from rangka.results.response import Response

STATES = list(LIMIT_STATES)
TIE = 1e-9
_ROUND_OFF = 1e-8  # kN or kN·m


def first_largest(values: Array, starts: Array) -> Array:
    """In each run of a 1D array, the place of the first value that is as large as any. NaN counts least."""
    values = np.nan_to_num(values, nan=-1.0)
    peaks = np.repeat(np.maximum.reduceat(values, starts), np.diff(starts, append=len(values)))
    return np.minimum.reduceat(np.where(values >= peaks - TIE, np.arange(len(values)), len(values)), starts)


def _stations(scope: Scope, members: Array) -> Stations:
    """Without transverse load the moments are straight, so the quarter points are enough."""
    loads = scope.mesh.span_loads
    bent = np.isin(members, scope.mesh.topology.element_member[loads.element[loads.component != P]])
    parts = zip(scope.stations(members[bent]), scope.stations(members[~bent], 4), strict=True)
    joined = Stations(*map(np.concatenate, parts))
    order = np.argsort(joined.members, kind="stable")
    return Stations(*(values[order] for values in joined))


class Loaded:
    """Some members' stations, with their strengths and second-order forces."""

    def __init__(self, steel: SteelMembers, members: Array) -> None:
        self.steel, self.stations = steel, _stations(steel.scope, members)
        self.strengths, self.forces = steel.at(self.stations), steel.scope.forces(self.stations)
        steel.sway.amplify(sheet := SteelFormulas(steel.code), self.strengths.elements)
        self.amplifiers: Array = sheet["B2"]
        self._hidden = steel.hidden.forces(self.stations) if steel.hidden.found[members].any() else None
        self._kept: dict[str, tuple[Array, Array]] = {}

    def resized(self, steel: SteelMembers) -> "Loaded":
        """Other sections under the same forces, which are kept from now on."""
        self._kept = {name: self.bounds(name) for name in steel.scope.combinations}
        other = copy(self)
        other.steel, other.strengths = steel, steel.at(self.stations)
        return other

    def gravity(self, combination: str) -> Array:
        weights = self.steel.mesh.pattern_weights(self.steel.sway.gravity_factors(combination))
        forces = np.tensordot(weights, self.forces.by_pattern, 1)
        if self._hidden:
            rows, real = self._hidden
            forces[rows] = np.tensordot(weights, real.by_pattern, 1).mean(axis=0)
        return forces

    def _sum(self, forces: Response, combination: str) -> tuple[Array, Array]:
        patterns, terms = self.steel.mesh.pattern_names.tolist(), self.steel.sway.terms(combination)
        factors = [sum(factor for case, factor in terms if case == name) for name in patterns]
        largest = smallest = np.tensordot(factors, forces.by_pattern, 1)
        for case, factor in terms:
            if case not in patterns:
                high, low = forces.bounds(case)[:: 1 if factor > 0 else -1]
                largest, smallest = largest + factor * high, smallest + factor * low
                if case in self.steel.scope.model.all(Combination):
                    forces.forget(case)
        return largest, smallest

    def bounds(self, combination: str) -> tuple[Array, Array]:
        """(station, 6) each, with B2 on all that is not gravity's."""
        if combination in self._kept:
            return self._kept[combination]
        gravity = self.gravity(combination)
        largest, smallest = (bound - gravity for bound in self._sum(self.forces, combination))
        if self._hidden:
            rows, (high, low) = self._hidden[0], self._sum(self._hidden[1], combination)
            largest[rows], smallest[rows] = high.max(axis=0) - gravity[rows], low.min(axis=0) - gravity[rows]
        high, low = (gravity + self.amplifiers[:, None] * bound for bound in (largest, smallest))
        return high * (abs(high) > _ROUND_OFF), low * (abs(low) > _ROUND_OFF)


class Worst:
    """Arrays are (limit state, member)."""

    def __init__(self, loaded: Loaded) -> None:
        strengths, count = loaded.strengths, len(loaded.stations.members)
        ratios, governing = np.zeros((len(STATES), count)), np.zeros((len(STATES), count), np.int32)
        torque = np.zeros(count)
        for number, name in enumerate(loaded.steel.scope.combinations):
            found = strengths.ratios(demands := strengths.demands(*loaded.bounds(name)))
            governing[found > ratios + TIE] = number
            np.maximum(ratios, found, out=ratios)
            np.maximum(torque, demands["Qu"], out=torque)
        self.starts = np.unique(loaded.stations.members, return_index=True)[1]
        self.rows = np.array([first_largest(values, self.starts) for values in ratios])
        self.ratios, self.combinations = (np.take_along_axis(values, self.rows, 1) for values in (ratios, governing))
        self.open_torsion = np.maximum.reduceat(torque / strengths.values["φQn"] * ~strengths.closed, self.starts)
