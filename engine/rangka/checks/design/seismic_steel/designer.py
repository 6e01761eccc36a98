"""The seismic rules that a model's steel members must meet, gathered by system."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from rangka.arrays import Array
from rangka.checks.check import Check
from rangka.checks.design.designer import PASSING, Outcome, joined, worst_of_each
from rangka.checks.design.scope import Scope
from rangka.checks.design.seismic_steel.capacity import Loading, YieldedBraces, YieldedLinks, overstrength_loading
from rangka.checks.design.seismic_steel.details import amplification, link_details
from rangka.checks.design.seismic_steel.ductility import HIGH, MODERATE, ductility_rules
from rangka.checks.design.seismic_steel.framing import Framing
from rangka.checks.design.seismic_steel.joints import MomentJoints
from rangka.checks.design.seismic_steel.links import Links
from rangka.checks.design.seismic_steel.rules import PROPORTIONS, Requirement, Rule, edition_of
from rangka.checks.design.seismic_steel.statics import by_member, real_forces
from rangka.checks.design.seismic_steel.strength import Strength
from rangka.checks.design.seismic_steel.summary import summary_checks
from rangka.checks.design.seismic_steel.systems import material_gaps, steel_figures, system_along
from rangka.checks.design.steel.members import SteelMembers
from rangka.codes.sni7860.braces import slenderness
from rangka.codes.sni7860.ductility import brace_spacing
from rangka.codes.sni7860.links import SHORT
from rangka.mechanics.frame import P
from rangka.tables import Step


class SeismicSteel:
    def __init__(self, scope: Scope) -> None:
        self.scope, self.edition = scope, edition_of(scope)
        self.systems = system_along(scope, 0), system_along(scope, 1)
        self.framing, self.steel = Framing(scope), steel_figures(scope)

    @cached_property
    def ordinary(self) -> SteelMembers:
        return SteelMembers(self.scope)

    def _along(self, members: Array, **wanted: str) -> Array:
        """Those in a direction whose system has the given frames or bracing."""
        fits = [all(getattr(system, part) == kind for part, kind in wanted.items()) for system in self.systems]
        return np.asarray(members[np.array(fits)[self.framing.axes[members]]])

    @cached_property
    def links(self) -> Links:
        return Links(self.framing, self.steel, self._along(self.framing.links, bracing="eccentric"))

    @cached_property
    def yielded_links(self) -> YieldedLinks | None:
        return YieldedLinks(self.links, self.edition) if len(self.links.members) else None

    @cached_property
    def concentric(self) -> list[YieldedBraces]:
        found = {kind: self._along(self.framing.braces, bracing=kind) for kind in ("special", "ordinary")}
        return [
            YieldedBraces(self.framing, self.steel, own, kind == "special") for kind, own in found.items() if len(own)
        ]

    def moment_beams(self, kind: str) -> Array:
        """A beam in a bay with a link belongs to the eccentric frame."""
        beams = self._along(np.flatnonzero(self.framing.moment_ends.any(axis=1)), frames=kind)
        return np.setdiff1d(beams, self.yielded_links.beams) if self.yielded_links else beams

    def columns_of(self, beams: Array) -> Array:
        return self.framing.columns_under(self.framing.topology.member_nodes[beams][self.framing.moment_ends[beams]])

    @cached_property
    def joints(self) -> MomentJoints:
        return MomentJoints(self.framing, self.steel, self.moment_beams("special"))

    @cached_property
    def _mechanisms(self) -> dict[str, Loading]:
        found = {}
        if yielded := self.yielded_links:
            found["eccentric braces"], found["eccentric beams"] = yielded.brace_loading, yielded.beam_loading
            found["eccentric columns"] = yielded.column_loading
        for frames in self.concentric:
            found["special beams" if frames.special else "ordinary beams"] = frames.beam_loading()
            if frames.special:
                found["special columns"] = frames.column_loading()
        return {name: loading for name, loading in found.items() if len(loading.members)}

    def _loaded(self, *names: str) -> Array:
        return np.concatenate([np.zeros(0, int), *(v.members for k, v in self._mechanisms.items() if k in names)])

    @cached_property
    def columns(self) -> Array:
        """Of every seismic frame."""
        found = [self.columns_of(self.moment_beams(kind)) for kind in ("special", "intermediate", "ordinary")]
        found += [self.framing.columns_under(self.framing.topology.member_nodes[one.braces]) for one in self.concentric]
        return np.unique(np.concatenate([*found, self._loaded("eccentric columns", "special columns")]))

    @cached_property
    def loadings(self) -> list[Loading]:
        amplified = [overstrength_loading(self.framing, self.columns)] if len(self.columns) else []
        return [*self._mechanisms.values(), *amplified]

    def _compression(self, members: Array) -> Array:
        """(member): the largest under the strength combinations and the seismic rules' own forces."""
        largest, stations = np.zeros(len(self.scope.frames)), self.scope.stations(members, 1)
        for demand in self.scope.demands(real_forces(self.framing, self.links.bays, stations)):
            largest[members] = np.maximum(largest[members], by_member(stations, -demand.smallest[..., P].min(axis=0)))
        for loading in self.loadings:
            largest[loading.members] = np.fmax(largest[loading.members], loading.extremes[1][:, P])
        return largest

    @cached_property
    def _levels(self) -> tuple[Array, Array]:
        """(member) each: the ductility that its plates need, and that which its lateral bracing must suit."""
        plates, bracing = np.zeros((2, len(self.scope.frames)), int)

        def need(level: int, members: Array, *also: Array) -> None:
            for levels in (plates, *also):
                levels[members] = np.maximum(levels[members], level)

        for level, kind in ((HIGH, "special"), (MODERATE, "intermediate")):
            need(level, self.moment_beams(kind), bracing)
            need(level, self.columns_of(self.moment_beams(kind)))
        need(HIGH, np.append(self.links.members, self._loaded("eccentric columns", "special columns")))
        need(MODERATE, self._loaded("eccentric braces", "eccentric beams"))
        need(HIGH if self.edition.newer else MODERATE, self._loaded("special beams"))
        for frames in self.concentric:
            need(HIGH if frames.special else MODERATE, frames.braces)
            for bay in frames.chevrons if frames.special else ():
                need(MODERATE, np.intersect1d(self.framing.members_in(bay), self._loaded("special beams")), bracing)
        return plates, bracing

    def _proportions(self) -> Iterator[Rule]:
        scope, steel, (plates, bracing) = self.scope, self.steel, self._levels
        if not plates.any():
            return
        compression, flanges = self._compression(np.flatnonzero(plates)), plates.copy()
        if len(self.links.members):
            flanges[self.links.members[self.links.strength.length_ratio <= SHORT]] = MODERATE
        yield from ductility_rules(scope, steel, flanges, plates, compression)
        for level in (MODERATE, HIGH):
            if len(beams := np.flatnonzero(bracing == level)):
                inputs = (
                    self.edition,
                    level == HIGH,
                    steel.take(beams),
                    1000 * self.ordinary.unbraced_lengths(beams),
                )
                remedy = "Brace both flanges more closely, and give the beam that unbraced length."
                gaps = material_gaps(scope, steel, beams) if self.edition.newer else ""
                yield Rule(scope, "Beam bracing", "D1.2", beams, brace_spacing, inputs, remedy, gaps)
        if len(self.moment_beams("special")):
            yield from self.joints.rules(compression)

    def _slenderness(self) -> Iterator[Rule]:
        topology = self.framing.topology
        for frames in self.concentric:
            tips = [node for bay in frames.chevrons for node in bay.nodes[1:-1]]
            own = frames.braces[np.isin(topology.member_nodes[frames.braces], tips).any(axis=1) | frames.special]
            inputs = frames.special, self.steel.take(own), 1000 * topology.member_length[own]
            clause, remedy = "F2.5b" if frames.special else "F1.5b", "Choose a wider section."
            yield Rule(self.scope, "Brace slenderness", clause, own, slenderness, inputs, remedy)

    def _gaps(self) -> Iterator[Rule]:
        scope, framing = self.scope, self.framing

        def gap(members: Array, why: Array | str) -> Rule:
            return Rule(scope, "Seismic system", "B2", members, gaps=why)

        beams = np.flatnonzero(framing.moment_ends.any(axis=1))
        for axis, system in enumerate(self.systems):
            braces, links, own = (one[framing.axes[one] == axis] for one in (framing.braces, framing.links, beams))
            if system.gap:
                lateral = np.concatenate([braces, links, own])
                yield gap(np.append(lateral, framing.columns_under(framing.topology.member_nodes[lateral])), system.gap)
            elif system.bracing == "eccentric":
                driven = self.yielded_links.braces if self.yielded_links else []
                yield gap(strays := np.setdiff1d(braces, driven), "It meets no link that could be designed.")
                yield gap(framing.loaded_by(strays), "It carries a brace that meets no link that could be designed.")
            elif system.frames or system.bracing:
                strays = links if system.bracing else np.append(links, braces)
                yield gap(strays, f"It is no part of the seismic system in {'XY'[axis]}. Choose rules that cover it.")
        for frames in self.concentric:
            for bay in (bay for bay in framing.bays_of(frames.braces) if not bay.closed):
                own = framing.members_in(bay)
                yield gap(own[framing.is_steel[own]], "Its braced bay does not run from one column to the next.")
            if (unknown := material_gaps(scope, self.steel, frames.braces) != "").any():
                why = material_gaps(scope, self.steel, frames.braces)[unknown][0]
                yield gap(
                    np.append(
                        frames.braces[unknown], self._loaded("special beams", "ordinary beams", "special columns")
                    ),
                    why,
                )

    def _source(self, member: int) -> tuple[Step, ...]:
        """Where a member's amplified forces come from."""
        if (yielded := self.yielded_links) and yielded.driver[member] >= 0:
            return amplification(yielded, int(yielded.driver[member]))
        return ()

    @cached_property
    def requirements(self) -> list[Requirement]:
        found: list[Requirement] = [*self.links.rules(), *self._proportions(), *self._slenderness(), *self._gaps()]
        for loading in self.loadings:
            if loading.demands:
                found.append(Strength(self.ordinary, loading, self._source))
            else:
                kind = "overstrength" if loading.clause == "D1.4a" else "earthquake"
                why = f"The design has no {kind} combination. Let the earthquake generate them."
                found.append(Rule(self.scope, loading.title, loading.clause, loading.members, gaps=why))
        return [one for one in found if len(one.outcome.members)]

    @cached_property
    def rows(self) -> Outcome:
        """Every limit state of every member."""
        return joined(one.outcome for one in self.requirements)

    @cached_property
    def outcome(self) -> Outcome:
        met = np.isin(self.rows.clauses, PROPORTIONS) & (self.rows.ratios <= PASSING)
        return worst_of_each(self.rows._replace(ratios=np.where(met, 0.0, self.rows.ratios)))

    def sheet(self, member: int) -> Iterator[Check]:
        for requirement in self.requirements:
            yield from requirement.sheet(member)
        if self.yielded_links:
            for row in np.flatnonzero(self.links.members == member).tolist():
                yield from link_details(self.yielded_links, row)

    def checks(self) -> Iterator[Check]:
        return summary_checks(self)
