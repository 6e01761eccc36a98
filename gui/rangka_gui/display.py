"""What the views show, and how."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from PySide6.QtCore import QObject, Signal

from rangka.arrays import Array
from rangka.model.hinges import PushoverCase
from rangka.model.histories import HistoryCase
from rangka.model.loads import Pattern
from rangka.results.nonlinear import NonlinearRun
from rangka.results.results import Results
from rangka.results.states import States
from rangka_gui.document import Document, Key
from rangka_gui.highlights import Highlights
from rangka_gui.theme import LIGHT, Theme

FORCES = {
    "p": "Axial force P",
    "v2": "Shear V2",
    "v3": "Shear V3",
    "t": "Torsion T",
    "m2": "Moment M2",
    "m3": "Moment M3",
}
SUBJECTS = {
    "model": "Model",
    "loads": "Loads",
    "deformed": "Deformed shape",
    "mode": "Mode shape",
    "buckling": "Buckling shape",
    **FORCES,
    "contour": "Shell contours",
    "reactions": "Reactions",
    "design": "Design ratios",
}
SHAPES = ("deformed", "mode", "buckling")
RESULT_SUBJECTS = (*SHAPES, *FORCES, "contour", "reactions")
PLAYED = ("deformed", *FORCES, "reactions")  # these can show one instant of a history
_PACE = 0.15  # s for which a step of a pushover plays


@dataclass(frozen=True)
class Look:
    """Frozen, so a view can tell at a glance whether anything changed."""

    theme: Theme = LIGHT
    subject: str = "model"  # one of SUBJECTS, or 'mechanism'
    pattern: str = ""
    case: str = ""
    mode: int = 1
    buckling: tuple[str, int] = ("", 1)  # a case and one of its shapes
    component: str = "f22"  # of a contour
    bound: str = "max"  # the end of a case's range that a contour shows
    instant: bool = False  # a history case is shown at one time, rather than as its envelope
    playing: bool = False
    dragging: bool = False  # the user is pulling through the steps
    scale: float = 1.0
    animated: bool = True  # mode and buckling shapes, and mechanisms
    colour_by: str = "role"
    extruded: bool = False
    grids: bool = True
    tracings: bool = True
    floors: bool = True
    walls: bool = True
    piers: bool = True  # pier and spandrel labels
    mesh: bool = False
    supports: bool = True
    releases: bool = True
    hinges: bool = False  # on the model; a nonlinear case always shows those that have yielded
    local_axes: bool = False
    names: bool = False
    sections: bool = False
    values: bool = True
    ratios: bool = False  # labels, on members that are coloured by design ratio
    partly_checked: bool = False  # such members are coloured by the ratio of what was checked
    faces: bool = True  # diagrams stop at the faces of supports, rather than run from joint to joint
    hidden: frozenset[Key] = frozenset()
    scope: str = "one"  # drawing reaches 'one' story, 'similar' stories or 'all'
    drawing: bool = False
    live: bool = False  # results follow each edit
    comments: bool = True  # their pins
    changes: Highlights | None = None  # from another file or variant

    @property
    def compared(self) -> Highlights | None:
        """A comparison colours the model, but no loads or results."""
        return self.changes if self.subject == "model" else None

    @property
    def moving(self) -> bool:
        """Whether steps follow each other quickly, so that speed counts for more than detail."""
        return self.playing or self.dragging


def buckling_shapes(results: Results) -> dict[tuple[str, int], float]:
    """The factor of each shape of each buckling case."""
    cases = results.buckling_factors.items()
    return {(case, number): float(factor) for case, factors in cases for number, factor in enumerate(factors, 1)}


def history_cases(results: Results | None) -> list[str]:
    histories = results.model.all(HistoryCase) if results else {}
    return [case for case in results.cases if case in histories] if results else []


def shown_cases(results: Results | None) -> list[str]:
    return [*results.cases, *results.nonlinear] if results else []


def _times(results: Results, case: str) -> Array | None:
    if (run := results.nonlinear.get(case)) is not None:
        return _PACE * np.arange(len(run)) if isinstance(run.case, PushoverCase) else np.nan_to_num(run.times)
    return results.times(case) if case in history_cases(results) else None


class Display(QObject):
    changed = Signal()
    anything_changed = Signal()  # the look, the model, its results or the units
    time_changed = Signal()  # apart from the look, so that playing refreshes only what moves

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        for signal in (self.changed, document.model_changed, document.results_changed, document.units_changed):
            signal.connect(self.anything_changed)
        self.look = Look()
        self.time = 0.0
        self.times: Array | None = None  # of the case on show, if it can be played
        self.run: NonlinearRun | None = None  # the case on show, if it is nonlinear; it has no envelope
        self._timed: tuple[object, ...] = ()
        self.mechanism: tuple[Array, Array] | None = None
        document.replaced.connect(self._reset)
        document.model_changed.connect(self._follow_model)
        document.selection_changed.connect(self._follow_selection)
        document.results_changed.connect(self.set)

    def set(self, **changes: Any) -> None:
        """Change some of the look, keeping the pattern, case and mode ones that exist."""
        look, model, results = replace(self.look, **changes), self._document.model, self._document.results
        patterns = list(model.all(Pattern))
        if look.pattern not in patterns:
            look = replace(look, pattern=next(iter(patterns), ""))
        if results:
            awaited = look.live and look.case in patterns  # new, and about to be analysed
            case = look.case if awaited or look.case in shown_cases(results) else next(iter(results.cases), "")
            look = replace(look, case=case, mode=max(1, min(look.mode, len(results.periods))))
            if look.buckling not in (shapes := buckling_shapes(results)):
                look = replace(look, buckling=next(iter(shapes), ("", 1)))
        if (timed := (results, look.case, look.subject in PLAYED)) != self._timed:
            playable = results if look.subject in PLAYED else None
            self._timed, self.times = timed, _times(playable, look.case) if playable else None
            self.run = playable.nonlinear.get(look.case) if playable else None
        if self.times is None or not (look.instant or self.run):
            look = replace(look, playing=False, dragging=False)
        if look != self.look:
            self.look = look
            self.changed.emit()

    @property
    def step(self) -> int | None:
        """Which of `times` is on show; None for an envelope, or a case that is no history."""
        if self.times is None or not (self.look.instant or self.run):
            return None
        return int(abs(self.times - self.time).argmin())

    def state_at(self, results: Results, step: int) -> States:
        return self.run.state_at(step) if self.run else results.state_at(self.look.case, step)

    def go_to(self, time: float) -> None:
        before, self.time = self.step, time
        self.set(instant=self.look.instant or not self.run)
        if not self.run or self.step != before:
            self.time_changed.emit()

    def go_to_step(self, step: int) -> None:
        if self.times is not None:
            self.go_to(float(self.times[step]))

    def _reset(self) -> None:
        # A plane frame is usually set beside a hand calculation, which runs from joint to joint.
        self.set(faces=self._document.model.options.plane == "3d")
        self.set(
            subject="model", hidden=frozenset(), scope="one", case="", pattern="", mode=1, scale=1.0, instant=False
        )
        self.set(partly_checked=False)
        self.time = 0.0

    def _follow_model(self) -> None:
        hidden = frozenset(filter(self._document.record, self.look.hidden))  # a deleted name may be used again
        self.set(subject="model" if self.look.subject == "mechanism" else self.look.subject, hidden=hidden)

    def _follow_selection(self) -> None:
        """What is selected is always seen, as the next command acts on it."""
        if self.look.hidden:
            self.set(hidden=self.look.hidden - self._document.selection.keys())

    def show_pattern(self, pattern: str) -> None:
        """Show the loads just assigned or, where results follow by themselves, their effect."""
        staying = self.look.live and self.look.subject in RESULT_SUBJECTS
        shown = self._document.model.cases_in(self.look.case)
        self.set(
            subject=self.look.subject if staying else "loads",
            pattern=pattern,
            case=self.look.case if pattern in shown else pattern,
        )

    def stories_in_scope(self, story: str) -> list[str]:
        """The stories that drawing on one reaches."""
        model = self._document.model
        if story not in model.stories or self.look.scope == "one":
            return [story]
        return model.similar_stories(story) if self.look.scope == "similar" else list(model.stories)
