"""The design of every steel member for strength, slenderness and deflection."""

from collections.abc import Iterator
from copy import copy
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from rangka.arrays import Array
from rangka.checks.check import Check
from rangka.checks.design.designer import PASSING, Outcome
from rangka.checks.design.hidden_axial import HIDDEN
from rangka.checks.design.scope import Scope
from rangka.checks.design.steel.deflection import DEFLECTIONS, LOADS, Deflections
from rangka.checks.design.steel.members import LOADED, SteelMembers
from rangka.checks.design.steel.sheets import SLENDERNESS, clause_of, strength_checks
from rangka.checks.design.steel.summary import stability_note, summary
from rangka.checks.design.steel.sway import LARGEST_B2, SWAYS
from rangka.checks.design.steel.worst import STATES, TIE, Loaded, Worst
from rangka.codes.sni1729.combined import LIMIT_STATES
from rangka.codes.sni1729.strengths import STANDARDS
from rangka.tables import Phrase

_ALL = (*LIMIT_STATES.values(), SLENDERNESS, *DEFLECTIONS)
_TOUCHED = 0.005  # the axial ratio from which the slenderness of a column or brace is limited
_TWISTED = 0.2  # of the torsional strength; the code ignores less in a closed shape
_TORSION = "Its torque is significant, and the torsion of open shapes is not covered."
_TOO_SOFT = "Sway amplifies its story's forces over 1.5 times, beyond the effective length method. Stiffen the story."
_NO_STORY = "Its sway amplifier B2 is not known. Define stories, or turn P-delta on in the analysis options."


class _Found(NamedTuple):
    outcome: Outcome
    slenderness_limits: Array
    unsuited: Array


class SteelDesigner:
    def __init__(self, scope: Scope) -> None:
        self.scope, self.numbers = scope, scope.members_of("steel")

    @cached_property
    def members(self) -> SteelMembers:
        return SteelMembers(self.scope)

    @cached_property
    def deflections(self) -> Deflections:
        return Deflections(self.members, self.numbers)

    @cached_property
    def _loaded(self) -> Loaded:
        return Loaded(self.members, self.numbers)

    def resized(self, scope: Scope) -> "SteelDesigner":
        """For a scope of the same results with other steel sections, under the forces and restraints found here."""
        other = SteelDesigner(scope)
        other.members = copy(self.members)
        other.members.scope = scope
        other._loaded, other.deflections = self._loaded.resized(other.members), self.deflections.resized(scope.sections)
        return other

    @property
    def outcome(self) -> Outcome:
        return self._found.outcome

    @property
    def unsuited(self) -> Array:
        """For each of its members, whether the section's own proportions are not covered."""
        return self._found.unsuited

    @cached_property
    def _found(self) -> _Found:
        count, code = len(self.numbers), self.scope.settings.steel_code
        if not (count and self.scope.combinations):
            nothing, blank = np.full(count, np.nan), np.full(count, "")
            reasons = np.full(count, self.scope.obstacle)
            return _Found(Outcome(self.numbers, nothing, blank, blank, blank, nothing, reasons), nothing, blank != "")
        worst = Worst(loaded := self._loaded)
        del self._loaded  # the forces of a large model take much memory
        pushed, pulled = (worst.ratios[STATES.index(symbol)] for symbol in ("Rc", "Rt"))
        least = np.where(self.scope.mesh.topology.member_kinds[self.numbers] == "beam", LOADED, _TOUCHED)
        limits = np.select([pushed > least, pulled > least], [200, 240 if code.endswith("2002") else 300], np.inf)
        slender = np.maximum.reduceat(loaded.strengths.values["λ"], worst.starts) / limits
        ratios = np.vstack([worst.ratios, slender * (slender > PASSING), self.deflections.ratios])
        state, each = (ratios >= ratios.max(axis=0) - TIE).argmax(axis=0), np.arange(count)
        cases = np.array([*self.scope.combinations, "", *LOADS])
        others = np.repeat(np.arange(len(cases) - 3, len(cases))[:, None], count, axis=1)
        stations = np.vstack([loaded.stations.distances[worst.rows], np.full(count, np.nan), self.deflections.stations])
        unsuited = loaded.strengths.gaps[worst.starts]
        unsuited = np.where(
            (unsuited == "") & (pushed > LOADED), loaded.strengths.compression_gaps[worst.starts], unsuited
        )
        gaps = [unsuited, np.where(worst.open_torsion > _TWISTED, _TORSION, ""), self._sway_gaps(loaded, worst, pushed)]
        gaps.append(np.where(self.members.hidden.unknown[self.numbers], HIDDEN, ""))
        known = ~np.isnan(ratios[state, each])
        outcome = Outcome(
            self.numbers,
            ratios[state, each],
            np.where(known, np.array([clause_of(one, code) for one in _ALL])[state], ""),
            np.where(known, np.array([one.title for one in _ALL])[state], ""),
            np.where(known, cases[np.vstack([worst.combinations, others])[state, each]], ""),
            np.where(known, stations[state, each], np.nan),
            np.array([" ".join(filter(None, [self.scope.obstacle, *texts])) for texts in zip(*gaps, strict=True)]),
        )
        return _Found(outcome, limits, unsuited != "")

    def _sway_gaps(self, loaded: Loaded, worst: Worst, pushed: Array) -> Array:
        sway, elements = self.members.sway, loaded.strengths.elements
        amplifier = np.fmax.reduce(sway.amplifiers[sway.governing_story[elements]], axis=1)
        spans = zip(sway.ends, self.members.restraints.spans, strict=True)
        sways = np.any([ends.condition[span.of_element[elements]] == SWAYS for ends, span in spans], axis=0)
        unknown = sways & np.isnan(amplifier) & (sway.pushed and not self.scope.model.options.p_delta)
        soft = (amplifier > LARGEST_B2) & (self.scope.settings.steel_code != "sni1729-2002")
        soft, unknown = (np.logical_or.reduceat(values, worst.starts) for values in (soft, unknown))
        return np.select([soft, unknown & (pushed > LOADED)], [_TOO_SOFT, _NO_STORY], "")

    def sheet(self, member: int) -> Iterator[Check]:
        row, frame = int(np.searchsorted(self.numbers, member)), self.scope.frames[member]
        if gap := str(self.outcome.gaps[row]):
            key, title = f"steel-{frame.name}-not-checked", f"{frame.name}: Steel design"
            standard = STANDARDS[self.scope.settings.steel_code]
            yield Check(
                key,
                "steel",
                title,
                standard,
                "",
                "not checked",
                Phrase("{gap}", gap=gap),
                objects=(frame,),
                of_member=True,
            )
        if np.isfinite(self.outcome.ratios[row]):
            profile = self.members.profile(self.scope.sections[member])
            assert not isinstance(profile, str)
            for check in strength_checks(self.members, member, profile, float(self._found.slenderness_limits[row])):
                yield replace(check, verdict="not checked") if self.unsuited[row] and check.verdict == "pass" else check
            yield from self.deflections.checks(row)

    def checks(self) -> Iterator[Check]:
        """The summary, how stability was treated, and the governing limit state of a column, a beam and a brace."""
        if not len(self.numbers):
            return
        yield summary(self.scope, self.outcome)
        if self.scope.combinations:
            yield stability_note(self.members)
        kinds = self.scope.mesh.topology.member_kinds[self.numbers]
        for kind in ("column", "beam", "brace"):
            if len(rows := np.flatnonzero((kinds == kind) & np.isfinite(self.outcome.ratios))):
                member = int(self.numbers[rows[self.outcome.ratios[rows].argmax()]])
                yield max(self.sheet(member), key=lambda check: round(check.ratio or 0.0, 9))
