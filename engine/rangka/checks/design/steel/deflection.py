"""The deflection of beams under service loads, from the chord of their span."""

from collections.abc import Iterator
from copy import copy

import numpy as np

from rangka.arrays import Array
from rangka.checks.check import Check
from rangka.checks.design.scope import DIVISIONS
from rangka.checks.design.steel.members import SteelMembers
from rangka.checks.design.steel.sheets import member_check
from rangka.checks.design.steel.worst import first_largest
from rangka.codes.sni1729.combined import LimitState
from rangka.mechanics.axes import to_global
from rangka.model.loads import GRAVITY_KINDS, Pattern
from rangka.results.diagrams import stations_along
from rangka.sections.properties import section_properties
from rangka.sections.section import Section
from rangka.tables import UNWRITTEN, Formulas, Working

DEFLECTIONS = (
    LimitState("live-deflection", "Deflection under live load", "L2", "6.4.3"),
    LimitState("total-deflection", "Deflection under dead and live load", "L2", "6.4.3"),
)
LOADS = ("L + Lr", "D + L + Lr")
_RAFTER = 0.501  # the sine of 30°: a member that slopes no more is a beam, though the model calls it a brace
_KINDS = (("live", "roof-live"), GRAVITY_KINDS)


class Deflections:
    """Arrays are (load, member), for the members given. One that is no beam has no ratio."""

    def __init__(self, steel: SteelMembers, members: Array) -> None:
        scope, mesh, spans = steel.scope, steel.mesh, steel.restraints.spans[0]
        self.steel, self.members = steel, members
        self.divisors = scope.settings.live_deflection, scope.settings.total_deflection
        self.ratios, self.sags, self.stations, self.lengths, self.cantilever = np.zeros((5, 2, len(members)))
        kinds, slopes = mesh.topology.member_kinds[members], abs(mesh.topology.member_axes[members, 0, 2])
        beams = np.flatnonzero((kinds == "beam") | (kinds == "brace") & (slopes <= _RAFTER))
        if not len(beams):
            return
        stations = stations_along(scope.results, members[beams], DIVISIONS)
        elements, x = mesh.locate(*stations)
        span, axes = spans.of_element[elements], mesh.topology.member_axes[stations.members]
        near, far = spans.places[elements].T
        place, free = near + (far - near) * x / mesh.frames.length[elements], spans.free[span]
        # A cantilever is measured from its root, so the root's turning counts.
        share = np.where(free[:, 0], 1.0, np.where(free[:, 1], 0.0, place))[:, None]
        states, patterns = scope.results.static_states, scope.model.all(Pattern)
        weights = np.array(
            [[patterns[name].kind in some for name in mesh.pattern_names.tolist()] for some in _KINDS], float
        )
        moved = to_global(axes, np.tensordot(weights, states.member_deflections(*stations[:2])[..., :3], 1))
        ends = np.tensordot(weights, states.displacements[..., :3], 1)[:, steel.restraints.nodes[spans.ends[span]]]
        sags = abs(((moved - (1 - share) * ends[:, :, 0] - share * ends[:, :, 1]) * axes[:, 1]).sum(axis=2))
        starts = np.unique(stations.members, return_index=True)[1]
        for load, sag in enumerate(sags):
            ratios = self._sheet(load, sag, spans.length[span], free.sum(axis=1))["R"]
            rows = first_largest(ratios, starts)
            self.ratios[load, beams], self.sags[load, beams] = ratios[rows], sag[rows]
            self.stations[load, beams], self.lengths[load, beams] = stations.distances[rows], spans.length[span[rows]]
            self.cantilever[load, beams] = free[rows].any(axis=1)

    def resized(self, sections: list[Section]) -> "Deflections":
        """An estimate for other sections, by their second moments."""
        other, analysed = copy(self), self.steel.scope.sections
        pairs = [(analysed[member], sections[member]) for member in self.members]
        softening = [
            1 if old is new else section_properties(old).i33 / section_properties(new).i33 for old, new in pairs
        ]
        other.ratios, other.sags = self.ratios * softening, self.sags * softening
        return other

    def _sheet(self, load: int, sag: Array, length: Array, cantilever: Array, work: Working = UNWRITTEN) -> Formulas:
        sheet = Formulas(work)
        sheet.give("δ", 1e3 * sag, "Deflection from the supports' chord, without camber or composite action", "mm")
        sheet.give("L", 1e3 * length * (1 + cantilever), "Twice the cantilever" if cantilever.all() else "Span", "mm")
        sheet.give("n", self.divisors[load], "Least span over deflection")
        sheet.find("δa", "L/n", "Allowable deflection", "mm")
        sheet.find("R", "δ/δa", "Ratio")
        return sheet

    def checks(self, row: int) -> Iterator[Check]:
        for load, state in enumerate(DEFLECTIONS):
            if self.ratios[load, row] > 1e-9:
                sag, length, cantilever = self.sags[load, row], self.lengths[load, row], self.cantilever[load, row]
                sheet = self._sheet(load, sag, length, cantilever, Working())
                place = LOADS[load], float(self.stations[load, row])
                yield member_check(self.steel, int(self.members[row]), state, sheet, "R", *place)
