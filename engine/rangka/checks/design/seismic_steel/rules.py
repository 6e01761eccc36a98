"""One provision applied to many members: on arrays for their ratios, and on one row for a sheet."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Protocol

import numpy as np

from rangka.arrays import Array
from rangka.checks.check import Check, Verdict
from rangka.checks.design.designer import Outcome, overall, verdicts_of
from rangka.checks.design.scope import Scope
from rangka.codes.sni7860.basis import EDITION_2015, EDITION_2020, Edition, Limit, Steel
from rangka.tables import UNWRITTEN, Figure, Phrase, Working

CHAPTER = "seismic-steel"
# Rules of proportion set a member's ratio only when broken, so that they do not hide how much strength is used.
PROPORTIONS = ("D1.1", "D1.2", "F1.5b", "F2.5b")


class Requirement(Protocol):
    @property
    def title(self) -> str: ...

    @property
    def outcome(self) -> Outcome:
        """A member may have several rows."""

    def sheet(self, member: int) -> Iterator[Check]: ...


def edition_of(scope: Scope) -> Edition:
    return EDITION_2020 if scope.settings.steel_code == "sni1729-2020" else EDITION_2015


def member_check(
    scope: Scope, member: int, title: str, clause: str, verdict: Verdict, summary: Phrase, **more: Any
) -> Check:
    frame = scope.frames[member]
    key = f"seismic-{'-'.join(title.lower().replace(',', '').split())}-{frame.name}"
    heading = key, CHAPTER, f"{title}: {frame.name}, {frame.section}", edition_of(scope).title, clause
    return Check(
        *heading, verdict, summary, stories=(str(scope.stories[member]),), objects=(frame,), of_member=True, **more
    )


def _row(value: Any, row: int) -> Any:
    if isinstance(value, Steel):
        return value.take(row)
    if isinstance(value, list):
        return [_row(part, row) for part in value]
    return value[row] if isinstance(value, np.ndarray) else value


@dataclass(eq=False)
class Rule:
    """Without a provision, it only says what is not checked."""

    scope: Scope
    title: str
    clause: str
    members: Array
    provision: Callable[..., Limit] | None = None
    inputs: Sequence[Any] = ()  # arrays hold a value for each row
    remedy: str = ""
    gaps: Array | str = ""
    combinations: Array | str = ""

    @cached_property
    def outcome(self) -> Outcome:
        count = len(self.members)
        ratios = np.full(count, np.nan)
        if self.provision and count:
            with np.errstate(all="ignore"):
                demand, capacity, _ = self.provision(*self.inputs, work=UNWRITTEN)
                ratios = demand / capacity
        clauses, titles, combinations, gaps = (
            np.broadcast_to(np.asarray(text, str), count)
            for text in (self.clause, self.title, self.combinations, self.gaps)
        )
        ratios = np.where(gaps == "", ratios, np.nan)
        gaps = np.where(np.isnan(ratios) & (gaps == ""), f"{self.title}: a figure that it needs is not known.", gaps)
        return Outcome(self.members, ratios, clauses, titles, combinations, np.full(count, np.nan), gaps)

    def sheet(self, member: int) -> Iterator[Check]:
        found, rows = self.outcome, np.flatnonzero(self.members == member)
        if not len(rows):
            return
        row, heading = rows[np.nan_to_num(found.ratios[rows], nan=-1.0).argmax()], (self.title, self.clause)
        if found.gaps[row] or not self.provision:
            yield member_check(self.scope, member, *heading, "not checked", Phrase(str(found.gaps[row])))
            return
        work = Working()
        with np.errstate(all="ignore"):
            limit = self.provision(*(_row(value, row) for value in self.inputs), work=work)
        demand, capacity = (Figure(float(value), unit=limit.unit) for value in limit[:2])
        verdict = overall(verdicts_of(found)[[row]])
        text = "{demand} against a limit of {capacity}."
        if verdict == "fail":
            text += f" {self.remedy}"
        more: dict[str, Any] = {
            "steps": tuple(work.steps),
            "case": str(found.combinations[row]),
        }
        if verdict == "fail" or self.clause not in PROPORTIONS:
            more |= {"demand": demand, "capacity": capacity}
        yield member_check(
            self.scope, member, *heading, verdict, Phrase(text, demand=demand, capacity=capacity), **more
        )
