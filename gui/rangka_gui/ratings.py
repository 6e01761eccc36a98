"""The design ratio of each member and wall, worked out once for the views and the Design panel."""

import math
from bisect import bisect_left
from collections import Counter
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from rangka.checks.check import VERDICTS, Check, Verdict
from rangka.checks.checked import CheckedResults
from rangka.checks.design.designer import verdicts_of
from rangka_gui.background import Latest, in_turn
from rangka_gui.document import Document, Key, key_of

# They serve both themes.
BANDS = (
    ("≤ 0.5", "#3d8fe0"),
    ("0.5–0.7", "#1fae6b"),
    ("0.7–0.9", "#b3c21a"),
    ("0.9–1", "#ffa51f"),
    ("Fails", "#e5191f"),
    ("Not checked", "#9b8ab8"),
)
FAILS, NOT_CHECKED = len(BANDS) - 2, len(BANDS) - 1
_EDGES = (0.5, 0.7, 0.9)


def ratio_text(ratio: float | None) -> str:
    """One just over the limit never reads as 1.00."""
    if ratio is None or math.isnan(ratio):
        return ""
    decimals = 3 if 1 < ratio < 1.005 else 2 if ratio < 100 else 0
    return "∞" if math.isinf(ratio) else f"{ratio:.{decimals}f}"


class Rating(NamedTuple):
    """Of a member, or of one story of a pier."""

    name: str
    story: str
    section: str
    keys: tuple[Key, ...]  # the member, or the pier's walls
    ratio: float
    verdict: Verdict
    limit_state: str
    combination: str

    @property
    def place(self) -> tuple[bool, str, str]:
        """What it is known by from one run to the next."""
        return self.is_pier, self.name, self.story * self.is_pier

    @property
    def is_pier(self) -> bool:
        return self.keys[0][0] == "walls"

    @property
    def finding(self) -> str:
        if math.isnan(self.ratio):
            return "Not checked"
        word = {"fail": ": fails", "not checked": ", but not fully checked"}.get(self.verdict, "")
        return f"Ratio {ratio_text(self.ratio)}{word}"

    @property
    def cause(self) -> str:
        return ", ".join(filter(None, (self.limit_state, self.combination)))


class Ratings:
    def __init__(self, results: CheckedResults) -> None:
        self.results = results
        self.obstacle = results.design.scope.obstacle
        ratings = _of_members(results) + _of_piers(results)
        self.ranked = sorted(ratings, key=lambda one: math.inf if math.isnan(one.ratio) else -one.ratio)
        # A wall through several stories takes the worst of them.
        by_verdict = sorted(self.ranked, key=lambda one: VERDICTS.index(one.verdict))
        self.by_key = {key: one for one in reversed(by_verdict) for key in one.keys}
        self.any_partly_checked = any(one.verdict == "not checked" and one.ratio >= 0 for one in ratings)
        counts = Counter(one.verdict for one in ratings)
        self.tally = ", ".join(f"{counts[verdict]} {verdict}" for verdict in VERDICTS if counts[verdict])

    def band_of(self, key: Key, *, partly_checked: bool) -> int:
        """With `partly_checked`, what has a ratio takes its colour although something was not checked."""
        if (rating := self.by_key.get(key)) is None or math.isnan(rating.ratio):
            return NOT_CHECKED
        if rating.verdict == "not checked" and not partly_checked:
            return NOT_CHECKED
        return FAILS if rating.verdict == "fail" else bisect_left(_EDGES, rating.ratio)

    def sheet(self, rating: Rating) -> tuple[Check, ...]:
        """What fails comes first, then what is not checked, so that a long list hides neither."""
        design = self.results.design
        checks = design.pier_sheet(rating.name, rating.story) if rating.is_pier else design.sheet(rating.name)
        return tuple(sorted(checks, key=lambda check: (check.verdict != "fail", check.verdict != "not checked")))


def _of_members(results: CheckedResults) -> list[Rating]:
    design, scope = results.design, results.design.scope
    found = design.outcome(design.steel + design.concrete)
    columns = found.ratios, verdicts_of(found), found.limit_states, found.combinations
    rows = dict(zip(found.members.tolist(), zip(*(column.tolist() for column in columns), strict=True), strict=True))
    missing = math.nan, "not checked", "", ""
    return [
        Rating(frame.name, story, frame.section, (("frames", frame.name),), *rows.get(number, missing))
        for number, (frame, story) in enumerate(zip(scope.frames, scope.stories.tolist(), strict=True))
    ]


def _of_piers(results: CheckedResults) -> list[Rating]:
    piers, table = results.design.piers.designed, results.table("pier-design")
    return [
        Rating(
            label,
            story,
            ", ".join(dict.fromkeys(wall.section for wall in pier.walls)),
            tuple(map(key_of, pier.walls)),
            *(row[name] for name in ("ratio", "verdict", "limit_state", "combination")),
        )
        for ((label, story), pier), row in zip(piers.items(), table, strict=True)
    ]


class Rater(QObject):
    answered = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._working = document, Latest()
        self._working.answered.connect(self.answered)

    @property
    def ratings(self) -> Ratings | str:
        """Those of the last run, or why there are none yet."""
        if (results := self._document.results) is None:
            return "Members are designed once the analysis has run."
        answer: Ratings | str | None = self._working.ask(results, in_turn(partial(Ratings, results)))
        return answer or "Designing the members…"
