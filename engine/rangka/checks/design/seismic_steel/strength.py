"""The ordinary strength of members, against the forces of a seismic rule."""

from collections.abc import Callable, Iterator
from functools import cached_property
from typing import Any

import numpy as np

from rangka.checks.check import Check
from rangka.checks.design.designer import Outcome, overall, verdicts_of, worst_rows
from rangka.checks.design.seismic_steel.capacity import Loading
from rangka.checks.design.seismic_steel.rules import member_check
from rangka.checks.design.steel.members import SteelMembers
from rangka.codes.sni1729 import combined
from rangka.codes.sni1729.formulas import SteelFormulas
from rangka.codes.sni1729.strengths import strengths
from rangka.mechanics.frame import M3, V2, P
from rangka.tables import Figure, Phrase, Step, Working
from rangka.units import Quantity

_DEMANDS = {
    "Pu": ("Compression", "kN"),
    "Tu": ("Tension", "kN"),
    "Mux": ("Moment about x", "kN·m"),
    "Muy": ("Moment about y", "kN·m"),
    "Vuy": ("Shear along y", "kN"),
    "Vux": ("Shear along x", "kN"),
    "Qu": ("Torque", "kN·m"),
    "Cb": ("Moment gradient factor", ""),
    "Cmx": ("Equivalent moment factor about x", ""),
    "Cmy": ("Equivalent moment factor about y", ""),
}
_PARTS = {"Pu": P, "Tu": P, "Mux": M3, "Vuy": V2}


class Strength:
    """`source` gives the steps from which a member's forces follow."""

    def __init__(self, steel: SteelMembers, loading: Loading, source: Callable[[int], tuple[Step, ...]]) -> None:
        self.steel, self.loading, self.source, self.title = steel, loading, source, loading.title
        self.strengths, stations = steel.at(loading.stations), loading.stations
        found = [self.strengths.utilisation(one.largest, one.smallest) for one in loading.demands]
        ratios, states = (np.array(part) for part in zip(*found, strict=True))
        cases = np.nan_to_num(ratios, nan=np.inf).argmax(axis=0)
        ratios, states = (values[cases, np.arange(len(cases))] for values in (ratios, states))
        # A station that cannot be checked stands for its member.
        self.rows = worst_rows(stations.members, np.nan_to_num(ratios, nan=1e300))
        self.cases, self.ratios, self.states = cases[self.rows], ratios[self.rows], states[self.rows]

    @cached_property
    def outcome(self) -> Outcome:
        loading, found, count = self.loading, self.strengths, len(self.rows)
        reasons = [found.gaps[row] or found.compression_gaps[row] or "Its forces are not known." for row in self.rows]
        names = np.array([demand.combination for demand in loading.demands])[self.cases]
        headings = np.full(count, loading.clause), np.full(count, loading.title)
        gaps = np.where(np.isnan(self.ratios), reasons, "")
        return Outcome(loading.members, self.ratios, *headings, names, loading.stations.distances[self.rows], gaps)

    def sheet(self, member: int) -> Iterator[Check]:
        scope, found, heading = self.steel.scope, self.outcome, (self.title, self.loading.clause)
        for place in np.flatnonzero(found.members == member).tolist():
            if found.gaps[place]:
                yield member_check(scope, member, *heading, "not checked", Phrase(str(found.gaps[place])))
                continue
            steps, state = self._steps(member, place), combined.LIMIT_STATES[str(self.states[place])]
            verdict, ratio = overall(verdicts_of(found)[[place]]), steps[-1].result
            text = f"{state.title} governs, {{station}} from joint I, with a ratio of {{ratio}}."
            if verdict == "fail":
                text += " Choose a stronger section, or weaken what yields."
            summary = Phrase(text, station=Figure(found.stations[place], Quantity.LENGTH), ratio=ratio)
            source = self.source(member) if self.loading.clause != "D1.4a" else ()
            more: dict[str, Any] = {"steps": source + steps, "demand": ratio, "capacity": Figure(1.0)}
            yield member_check(scope, member, *heading, verdict, summary, case=str(found.combinations[place]), **more)

    def _steps(self, member: int, place: int) -> tuple[Step, ...]:
        row, demand, found = self.rows[place], self.loading.demands[self.cases[place]], self.strengths
        values = {symbol: figures[row] for symbol, figures in found.demands(demand.largest, demand.smallest).items()}
        profile = self.steel.profile(self.steel.scope.sections[member])
        assert not isinstance(profile, str)
        sheet = profile.formulas(self.steel.code, Working())
        for symbol, (meaning, unit) in _DEMANDS.items():
            self._give(sheet, symbol, round(float(values[symbol]), 9), meaning, unit, row)
        self.steel.give_lengths(sheet, int(found.elements[row]), int(values["side"]))
        strengths(sheet, profile, sagging=values["side"] > 0)
        combined.flexural_strength(sheet)
        combined.ratios(sheet, closed=bool(found.closed[row]), linear=bool(found.linear[row]))
        return sheet.steps_to(str(self.states[place]))

    def _give(self, sheet: SteelFormulas, symbol: str, value: float, meaning: str, unit: str, row: int) -> None:
        """A force that yielded links cause is shown in its parts."""
        quake, scales = self.loading.quake, self.loading.scales
        if quake is None or symbol not in _PARTS or not value or quake[row, _PARTS[symbol]] < 1e-6:
            sheet.give(symbol, value, meaning, unit)
            return
        added, gravity, seismic = quake[row, _PARTS[symbol]], f"{symbol}_g", f"{symbol}_E"
        sheet.give(gravity, round(value - added, 9), f"{meaning} from gravity", unit)
        if scales is None:
            sheet.give(seismic, added, f"{meaning} from the yielded links", unit)
        else:
            sheet.give("ΩE", scales[row], "Ω, or 0.88 Ω for the beam outside the link")
            sheet.give(seismic, added / scales[row], f"{meaning} in the static case", unit)
        sheet.find(symbol, f"{gravity} + {'' if scales is None else 'ΩE × '}{seismic}", meaning, unit)
