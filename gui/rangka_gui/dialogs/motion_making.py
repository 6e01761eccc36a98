"""The dialog that previews a step on ground motions, and adds what it makes."""

from collections.abc import Callable, Sequence
from contextlib import suppress

from PySide6.QtWidgets import QProgressBar, QWidget

from rangka.errors import InputError, RangkaError, count_of
from rangka.model.cases import Spectrum
from rangka.motions.motion import GroundMotion
from rangka.motions.spectra import PERIOD_RANGE
from rangka_gui.background import Progress, Task
from rangka_gui.dialogs.motion_steps import MATCH, Step, suite_periods, vacant_name
from rangka_gui.dialogs.motion_view import MotionView, target_of, usual_target
from rangka_gui.document import Document
from rangka_gui.forms.dialog import Dialog, FormDialog, Values
from rangka_gui.forms.form import Form
from rangka_gui.texts import AsIs, stage_text
from rangka_gui.theme import Theme
from rangka_gui.widgets import Chooser, button, column, label, row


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
        jobs: list[tuple[GroundMotion | None, Values]] = [(motion, values) for motion in self._motions]
        jobs = jobs or [(None, values | {"seed": values["seed"] + more}) for more in range(values["count"])]

        def work(progress: Progress) -> list[GroundMotion]:
            made: list[GroundMotion] = []
            for motion, given in jobs:
                progress(len(made) / len(jobs), "Working…")
                made.append(make(motion, given, lambda part, stage: progress((len(made) + part) / len(jobs), stage)))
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
