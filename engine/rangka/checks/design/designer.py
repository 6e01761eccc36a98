"""What every kind of design gives."""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple, Protocol

import numpy as np

from rangka.arrays import Array
from rangka.checks.check import Check, Verdict

PASSING = 1 + 1e-9  # the largest ratio that passes, with round-off


class Outcome(NamedTuple):
    """One row for each member that a designer looks at, with its worst limit state."""

    members: Array
    ratios: Array  # demand over capacity; NaN where nothing could be checked
    clauses: Array  # such as 'H1.1'
    limit_states: Array  # such as 'Axial force with bending'
    combinations: Array
    stations: Array  # from joint I; NaN where it does not apply
    gaps: Array  # what was not checked and why; empty if all was. A member with one never passes


def joined(outcomes: Iterable[Outcome]) -> Outcome:
    empty = [np.zeros(0, kind) for kind in (int, float, str, str, str, float, str)]
    return Outcome(*map(np.concatenate, zip(empty, *outcomes, strict=True)))


def worst_rows(members: Array, ratios: Array) -> Array:
    """The row that governs each member, in the members' order."""
    order = np.lexsort((-np.nan_to_num(ratios, nan=-1.0), members))
    return np.asarray(order[np.unique(members[order], return_index=True)[1]])


def worst_of_each(rows: Outcome) -> Outcome:
    """One row for each member, with all that was not checked in any of its rows."""
    governing, gaps = worst_rows(rows.members, rows.ratios), dict[int, dict[str, None]]()
    worst = Outcome(*(values[governing] for values in rows))
    for member, gap in zip(rows.members[rows.gaps != ""].tolist(), rows.gaps[rows.gaps != ""].tolist(), strict=True):
        gaps.setdefault(member, {})[gap] = None
    return worst._replace(gaps=np.array([" ".join(gaps.get(one, ())) for one in worst.members.tolist()], str))


def verdict_of(ratios: Array, gaps: Array) -> Array:
    return np.where(ratios > PASSING, "fail", np.where(np.isnan(ratios) | (gaps != ""), "not checked", "pass"))


def verdicts_of(outcome: Outcome) -> Array:
    return verdict_of(outcome.ratios, outcome.gaps)


def overall(verdicts: Array) -> Verdict:
    """The worst of them."""
    return "fail" if "fail" in verdicts else "not checked" if "not checked" in verdicts else "pass"


def tally(verdicts: Array) -> str:
    """Such as '10 pass, 2 fail'."""
    found = Counter(verdicts.tolist())
    return ", ".join(f"{found[name]} {name}" for name in ("pass", "fail", "not checked") if found[name])


class Designer(Protocol):
    """Made from a Scope. It works on arrays, and lazily."""

    @property
    def outcome(self) -> Outcome: ...

    def sheet(self, member: int) -> Iterator[Check]:
        """A check with its working for each limit state of one of its members."""

    def checks(self) -> Iterator[Check]:
        """A few, for the Checks panel and the report: summaries, and the sheets of the members that govern."""
