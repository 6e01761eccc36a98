"""Making a ground motion: corrected, trimmed, scaled or matched from another, or synthetic."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from math import ceil, floor
from typing import NamedTuple

from PySide6.QtWidgets import QProgressBar, QWidget

from rangka.errors import InputError, RangkaError, count_of
from rangka.model.cases import Spectrum
from rangka.model.histories import Suite
from rangka.model.model import Model
from rangka.motions.matching import match_motion
from rangka.motions.motion import GroundMotion
from rangka.motions.processing import HIGHEST_ORDER, correct_baseline, scale_motion, trim_motion
from rangka.motions.spectra import PERIOD_RANGE, Target
from rangka.motions.synthetic import synthetic_motion
from rangka.records import Field, choice, integer, number, reference
from rangka.results.suites import SuiteFit
from rangka.units import Quantity
from rangka_gui.background import Progress, Task
from rangka_gui.dialogs.motion_view import MotionView, target_of, usual_target
from rangka_gui.document import Document
from rangka_gui.forms.dialog import Dialog, FormDialog, Values
from rangka_gui.forms.form import Form
from rangka_gui.texts import AsIs, stage_text
from rangka_gui.theme import Theme
from rangka_gui.widgets import Chooser, button, column, label, row

TARGET = reference("Target", "spectra", default=None, empty="the design spectrum")
_AIM: dict[str, Field] = {
    "target": TARGET,
    "shortest": number("From period", Quantity.TIME, low=0.01),
    "longest": number("To period", Quantity.TIME, low=0.01),
}


class Step(NamedTuple):
    title: str
    ending: str  # of the new motion's name
    note: str
    fields: dict[str, Field]
    make: Callable[[GroundMotion | None, Values, Progress], GroundMotion]
    slow: bool = False  # it waits to be asked


def _aim(values: Values) -> tuple[Target, tuple[float, float]]:
    if values["spectrum"] is None:
        raise InputError("There is no design spectrum. Choose a target, or first use Define > Earthquake.")
    return values["spectrum"], (values["shortest"], values["longest"])


def _seed(motion: GroundMotion | None) -> GroundMotion:
    assert motion
    return motion


def _scale(motion: GroundMotion | None, values: Values, _: Progress) -> GroundMotion:
    if values["way"] == "to-fit-the-target":
        target, periods = _aim(values)
        return scale_motion(_seed(motion), target=target, periods=periods)
    if values["way"] == "to-a-peak":
        return scale_motion(_seed(motion), peak=values["peak"])
    return scale_motion(_seed(motion), values["factor"])


def _synthesise(_: GroundMotion | None, values: Values, progress: Progress) -> GroundMotion:
    target, periods = _aim(values)
    name = f"Synthetic {values['seed']}"
    return synthetic_motion(name, target, values["seed"], values["duration"], values["step"], periods)


BASELINE = Step(
    "Correct Baseline",
    "corrected",
    "Takes a polynomial from the accelerations, so that the ground ends at rest where it began.",
    {"order": integer("Order", default=2, low=1, high=HIGHEST_ORDER)},
    lambda motion, values, _: correct_baseline(_seed(motion), values["order"]),
)
TRIM = Step(
    "Trim",
    "trimmed",
    "Left empty, the times keep 0.1 to 99.5% of the Arias intensity.",
    {
        "start": number("Keep from", Quantity.TIME, default=None, low=0, empty="automatic"),
        "end": number("Keep until", Quantity.TIME, default=None, above=0, empty="automatic"),
        "taper": number("Fade over", Quantity.TIME, default=0.5, low=0),
    },
    lambda motion, values, _: trim_motion(_seed(motion), values["start"], values["end"], values["taper"]),
)
SCALE = Step(
    "Scale",
    "scaled",
    "One factor on the whole record.",
    {
        "way": choice("Scale", ("to-fit-the-target", "to-a-peak", "by-a-factor"), default="to-fit-the-target"),
        "peak": number("Peak", Quantity.ACCELERATION, default=0.3, above=0, when=("way", ("to-a-peak",))),
        "factor": number("Factor", default=1.0, when=("way", ("by-a-factor",))),
        **_AIM,
    },
    _scale,
)
MATCH = Step(
    "Match to Spectrum",
    "matched",
    "Scales the record, then adds wavelets until its 5% spectrum follows the target.",
    _AIM,
    lambda motion, values, progress: match_motion(_seed(motion), *_aim(values), progress=progress),
    slow=True,
)
SYNTHETIC = Step(
    "New Synthetic Motion",
    "",
    "Not a recorded earthquake: for trials and teaching. The same seed gives the same motion.",
    {
        "seed": integer("Seed", default=1, low=0),
        "duration": number("Duration", Quantity.TIME, default=30.0, above=0),
        "step": number("Time step", Quantity.TIME, default=0.02, above=0),
        **_AIM,
    },
    _synthesise,
)


def suite_periods(document: Document) -> tuple[float, float] | None:
    """What the code wants records matched over, by the last run; rounded outwards."""
    model, results, name = document.model, document.results, next(iter(document.model.all(GroundMotion)), None)
    if not (results and results.solution.seismic and model.earthquake and name):
        return None
    suite, solution = Suite("Any", pairs=((name, name),)), results.solution  # the range is the building's own
    shortest, longest = SuiteFit(model, model.earthquake, suite, solution.modal, results.solution.seismic).period_range
    return max(0.01, floor(100 * shortest) / 100), ceil(100 * longest) / 100


def vacant_name(model: Model, kind: type[GroundMotion] | type[Spectrum], name: str) -> str:
    return model.free_name(kind, f"{name} ") if name in model.all(kind) else name


class StepDialog(Dialog):
    """OK adds the new motions in one undo step, and keeps those they were made from."""

    def __init__(
        self,
        parent: QWidget,
        document: Document,
        theme: Theme,
        step: Step,
        motions: Sequence[GroundMotion],
        added: Callable[[list[str]], object],
        target: str | None = None,
    ) -> None:
        super().__init__(parent, step.title)
        self._document, self._step, self._motions, self._added = document, step, motions, added
        self.made: list[GroundMotion] = []
        self._asked: Values = {}
        self._accepting, self.task, model = False, Task(self), document.model
        self.form, self.view, self.shown = Form(document, step.fields), MotionView(document, theme), Chooser()
        self._periods = (coded := suite_periods(document)) or PERIOD_RANGE
        start: Values = {
            "target": target or usual_target(model),
            "shortest": self._periods[0],
            "longest": self._periods[1],
        }
        start["seed"] = 1 + sum(motion.origin == "synthetic" for motion in model.all(GroundMotion).values())
        self.form.set(start | ({} if model.earthquake or model.all(Spectrum) else {"way": "by-a-factor"}))
        self.shown.offer([(AsIs(motion.name), number) for number, motion in enumerate(motions)], 0)
        self.progress, self.account = QProgressBar(maximum=100), label(wrap=True)
        self.go, self.stop = button("Match" if step.slow else "Preview", self._start), button("Stop", self._stop)
        note = step.note + " The original is kept." * bool(motions)
        note += " The periods are those the code asks of a suite, by the last run." * bool(
            coded and "shortest" in step.fields
        )
        side = QWidget()
        side.setFixedWidth(40 * self.fontMetrics().horizontalAdvance("0"))
        parts = self.shown, self.form, label(note, "note", wrap=True), row(self.go, self.stop), self.progress
        side.setLayout(column(*parts, self.account, self.error, None, self.buttons))
        self.setLayout(row(side, self.view, margin=12))
        self.shown.setVisible(bool(motions))
        self.resize(1200, 640)
        self.shown.activated.connect(self._show)
        self.form.edited.connect(self._stop if step.slow else self._start)
        self.task.progressed.connect(self._show_progress)
        self.task.done.connect(self._finish)
        self.finished.connect(self.task.cancel)
        self._show_running()
        if step.slow:
            self._show()
        else:
            self.view.show_message("")
            self._start()

    def _values(self) -> Values:
        values = self.form.values()
        name = values.get("target", usual_target(self._document.model))
        return values | {"spectrum": target_of(self._document.model, name)}

    def _start(self) -> None:
        self._accepting = False
        try:
            values = self._values()
        except InputError as error:
            self.show_error(str(error))
            return
        self._asked, self.made, make = self.form.values(), [], self._step.make
        seeds: Sequence[GroundMotion | None] = self._motions or [None]

        def work(progress: Progress) -> list[GroundMotion]:
            made: list[GroundMotion] = []
            for seed in seeds:
                made.append(make(seed, values, lambda part, stage: progress((len(made) + part) / len(seeds), stage)))
            return made

        self.show_error("")
        self.task.start(work)
        self._show_progress(0.0, "Working…")
        self._show_running()

    def _stop(self) -> None:
        self.task.cancel()
        self._accepting = False
        self._show_running()

    def _show_running(self) -> None:
        self.go.setEnabled(not self.task.running)
        for widget in (self.progress, self.stop):
            widget.setVisible(self.task.running and self._step.slow)

    def _show_progress(self, fraction: float, stage: str) -> None:
        self.progress.setValue(round(100 * fraction))
        self.progress.setFormat(stage_text(stage))

    def _finish(self, outcome: list[GroundMotion] | Exception) -> None:
        self._show_running()
        if isinstance(outcome, RangkaError):
            self.show_error(str(outcome))
        elif isinstance(outcome, Exception):
            raise outcome
        else:
            self.made = outcome
        # A match can be poor, so it is seen before it is taken.
        if not (self.made and self._accepting and not self._step.slow and self._try()):
            self._show()

    def _show(self) -> None:
        number = self.shown.value() or 0
        motions = {"Before": self._motions[number]} if self._motions else {}
        if self.made:
            earlier = self._motions[number].processing if self._motions else ""
            motions["After" if motions else "Record"] = self.made[number]
            self.account.setText(self.made[number].processing.removeprefix(earlier).strip())
        with suppress(InputError):  # the refusal is already on show, or comes with the next try
            values, aimed = self._values(), "shortest" in self._step.fields
            periods = (values["shortest"], values["longest"]) if aimed else self._periods
            if motions:
                self.view.show_motions(motions, values["spectrum"], periods, band=self._step.slow)

    def _try(self) -> bool:
        self.buttons.setFocus()
        with suppress(InputError):
            if self.made and self.form.values() == self._asked:
                return super()._try()
        if not self.task.running:
            self._start()
        self._accepting = True
        return False

    def apply(self) -> None:
        what = self.made[0].name if len(self.made) == 1 else count_of(len(self.made), "motion")
        names = []
        with self._document.edit(f"{self._step.title}: {what}") as model:
            for motion in self.made:
                name = vacant_name(model, GroundMotion, f"{motion.name} {self._step.ending}".strip())
                names.append(model.add(motion.changed(name=name)).name)
        self._added(names)


def add_matching(dialog: FormDialog, document: Document, theme: Theme) -> None:
    """Give a suite's dialog the button that matches all its records, and puts the copies in their places."""
    form = dialog.form_of("pairs")

    def match() -> None:
        try:
            pairs = form.entered()["pairs"] or ()
            names = list(dict.fromkeys(name for pair in pairs for name in pair))
            if not names:
                raise InputError("Add a pair of ground motions first.")
            motions = [document.model.get(GroundMotion, name) for name in names]
        except InputError as error:
            dialog.show_error(str(error))
            return

        def replace(matched: list[str]) -> None:
            copies = dict(zip(names, matched, strict=True))
            form.set({"pairs": tuple((copies[x], copies[y]) for x, y in pairs)}, only=True)

        StepDialog(dialog, document, theme, MATCH, motions, replace).open()

    dialog.buttons.addButton(button("Match All Records…", match), dialog.buttons.ButtonRole.ResetRole)
