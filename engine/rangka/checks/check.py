"""One check, with all that a reviewer needs to follow it."""

from dataclasses import dataclass
from typing import Literal

from rangka.records import Record
from rangka.tables import Chart, Figure, Phrase, Step, Table
from rangka.units import SYSTEMS, UnitSystem

# A note is a finding or a calculation with no limit of its own. Nothing passes by default.
Verdict = Literal["pass", "fail", "not checked", "note"]
VERDICTS: tuple[Verdict, ...] = ("fail", "not checked", "pass", "note")
CHAPTERS = {
    "site": "Site and spectrum",
    "system": "Structural system",
    "forces": "Earthquake forces",
    "drift": "Drift and stability",
    "irregularities": "Irregularities",
    "history": "Time history",
    "pushover": "Pushover and performance",
    "wind": "Wind",
    "combinations": "Load combinations",
    "steel": "Steel members",
    "seismic-steel": "Seismic rules for steel",
    "concrete": "Concrete members and walls",
    "link-tests": "Cyclic tests of links",
}


@dataclass(frozen=True, eq=False)
class Check:
    key: str  # such as 'drift-x'
    chapter: str
    title: str
    standard: str
    clause: str
    verdict: Verdict
    summary: Phrase  # what was found and, unless it passes, what to do
    steps: tuple[Step, ...] = ()
    demand: Figure | None = None
    capacity: Figure | None = None
    case: str = ""
    stories: tuple[str, ...] = ()  # those that govern or fail
    objects: tuple[Record, ...] = ()  # the members, walls or floors at fault
    table: Table | None = None
    charts: tuple[Chart, ...] = ()
    stated: bool = False  # the verdict rests on the engineer's word
    question: str = ""  # the earthquake's field that settles it, where the model cannot
    of_member: bool = False  # the sheet of one member, pier or joint, which a summary already counts

    @property
    def ratio(self) -> float | None:
        """Demand over capacity: above 1 fails."""
        return (
            self.demand.value / self.capacity.value if self.demand and self.capacity and self.capacity.value else None
        )

    def text(self, units: UnitSystem = SYSTEMS["kN-m"]) -> str:
        heading = f"{self.title}: {self.verdict}"
        if self.standard:
            heading += f" ({self.standard} {self.clause})"
        return "\n".join([heading, self.summary.text(units), *(f"  {step.text(units)}" for step in self.steps)])

    def __repr__(self) -> str:
        return f"<Check '{self.key}': {self.verdict}>"
