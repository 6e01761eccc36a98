"""The bar over the views: what to show, for which case, and whether the results are current."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QMouseEvent, QResizeEvent
from PySide6.QtWidgets import QProgressBar, QSizePolicy, QSlider

from rangka.errors import count_of
from rangka.model.cases import MassSource
from rangka.model.loads import Pattern
from rangka.results.contours import CONTOURS
from rangka.units import format_number
from rangka_gui.analysis_job import AnalysisJob, left_out
from rangka_gui.display import RESULT_SUBJECTS, SUBJECTS, Display, buckling_shapes, shown_cases
from rangka_gui.document import Document
from rangka_gui.texts import AsIs, plain_tip, shown, stage_text
from rangka_gui.widgets import Chooser, Panel, button, label, row, tick_box

_MARGIN = 3


class DisplayBar(Panel):
    messages_wanted = Signal()

    def __init__(self, document: Document, display: Display, job: AnalysisJob) -> None:
        super().__init__()
        self._document, self._display, self._job = document, display, job
        self.subject, self.case = Chooser(13), Chooser(13)
        self.subject.setToolTip(plain_tip("What the views show"))
        self.component, self.bound = Chooser(4), Chooser(4)
        self.component.setToolTip(
            plain_tip("Local 1 runs along a wall and 2 up it. Forces and moments are per unit width.")
        )
        self.bound.setToolTip(plain_tip("Which end of the range"))
        self.scale = QSlider(Qt.Orientation.Horizontal)
        self.scale.setRange(-12, 12)
        self.scale.setPageStep(4)
        self.scale.setFixedWidth(80)
        self.scale.setToolTip(plain_tip("Draw it smaller or larger"))
        self.animate = tick_box("Animate")
        self.ratios = tick_box("Label ratios")
        self.progress = QProgressBar(maximum=100)
        self.progress.setFixedWidth(150)
        self.cancel, self.state, self.stale = button("Cancel", job.cancel), label(role="note"), label(role="warning")
        self._row = row(
            label("Show"),
            self.subject,
            self.component,
            self.case,
            self.bound,
            self.scale,
            self.animate,
            self.ratios,
            None,
            self.state,
            self.stale,
            self.progress,
            self.cancel,
            margin=_MARGIN,
        )
        self.setLayout(self._row)
        self.stale.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)  # or it would squeeze the panels
        self.setMinimumHeight(self.sizeHint().height())
        self.subject.activated.connect(lambda: display.set(subject=self.subject.value()))
        self.case.activated.connect(lambda: display.set(**{self._case_field(): self.case.value()}))
        self.component.activated.connect(lambda: display.set(component=self.component.value()))
        self.bound.activated.connect(lambda: display.set(bound=self.bound.value()))
        self.scale.valueChanged.connect(lambda value: display.set(scale=2 ** (value / 4)))
        self.animate.clicked.connect(lambda on: display.set(animated=on))
        self.ratios.clicked.connect(lambda on: display.set(ratios=on))
        self.refresh_on(display.changed, document.model_changed, document.results_changed, job.changed)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self.childAt(event.position().toPoint()) is self.stale:
            self.messages_wanted.emit()

    def _case_field(self) -> str:
        return {"loads": "pattern", "mode": "mode", "buckling": "buckling"}.get(self._display.look.subject, "case")

    def refresh(self) -> None:
        look, results, field = self._display.look, self._document.results, self._case_field()
        subjects = SUBJECTS | ({"mechanism": "Mechanism"} if look.subject == "mechanism" else {})
        self.subject.offer([(title, name) for name, title in subjects.items()], look.subject)
        options: list[tuple[str, object]] = [(name, name) for name in self._document.model.all(Pattern)]
        if field == "mode":
            options = [
                (f"Mode {n}: {period:.3f} s", n) for n, period in enumerate(results.periods if results else [], 1)
            ]
        elif field == "buckling":
            shapes = buckling_shapes(results) if results else {}
            options = [(f"{case} {n}: × {format_number(factor, 4)}", (case, n)) for (case, n), factor in shapes.items()]
        elif field == "case":
            options = [(name, name) for name in shown_cases(results)]
        self.case.offer(options, getattr(look, field))
        self.case.setToolTip(plain_tip(AsIs(self.case.currentText())))
        self.case.setVisible(look.subject in ("loads", *RESULT_SUBJECTS))
        self.component.offer([(name.upper(), name) for name in CONTOURS], look.component)
        self.component.setVisible(look.subject == "contour")
        self.bound.offer([("Max", "max"), ("Min", "min")], look.bound)
        ranged = results is not None and look.case in results.cases and len(results.bounds_of(look.case)) == 2
        self.bound.setVisible(look.subject == "contour" and ranged)
        self.scale.setVisible(look.subject not in ("model", "loads", "contour", "reactions", "design"))
        if look.scale == 1:
            self.scale.setValue(0)
        self.animate.setVisible(look.subject in ("mode", "buckling", "mechanism"))
        self.animate.setChecked(look.animated)
        self.ratios.setVisible(look.subject == "design")
        self.ratios.setChecked(look.ratios)
        self._show_state()

    def _show_state(self) -> None:
        job, results, note, brief, warning = self._job, self._document.results, "", "", ""
        if job.progress:
            self.progress.setValue(round(100 * job.progress[0]))
            self.progress.setFormat(stage_text(job.progress[1]))
        elif job.current_failure:
            warning = "Cannot be analysed"
        elif results is None:
            note = "Not run yet (F5)"
        elif not self._document.results_current:
            warning = (
                "Too large for live analysis (F5)"
                if job.live and job.too_large_for_live
                else "Results out of date (F5)"
            )
        else:
            problems = len(results.warnings) + len(results.failures) - len(left_out(results))
            note = (
                f"{'' if results.model.only(MassSource).vertical else 'Lateral '}T1 = {results.periods[0]:.3f} s"
                if len(results.periods)
                else "Results are current"
            )
            note += ", with P-delta" * bool(results.model.options.p_delta)
            if left_out(results):
                note = "Linear cases only (F5)"
            elif len(results.periods):
                brief = f"T1 = {results.periods[0]:.3f} s"
            warning = count_of(problems, "warning") if problems else ""
        self.stale.setText(warning)
        self.stale.setVisible(bool(warning))
        for widget, text in ((self.state, note), (self.stale, warning)):
            widget.setToolTip(plain_tip(text))
        self.progress.setVisible(job.running)
        self.cancel.setVisible(job.running)
        self._fit_note(note, brief)

    def _fit_note(self, note: str, brief: str) -> None:
        """In a narrow bar the note gives way to the controls and the warning.

        It is measured before it is set, as any change of text has the whole window laid out and painted again.
        """
        items = filter(None, map(self._row.itemAt, range(self._row.count())))
        others = [item.sizeHint().width() for item in items if not item.isEmpty() and item.widget() is not self.state]
        room = self.width() - 2 * _MARGIN - sum(others) - len(others) * self._row.spacing()
        metrics, text = self.state.fontMetrics(), shown(note)
        if metrics.horizontalAdvance(text) > room:
            text = metrics.elidedText(shown(brief or note), Qt.TextElideMode.ElideRight, room)
            if brief and text != shown(brief):  # a period is never cut short
                text = ""
        self.state.setText(AsIs(text))
        self.state.setVisible(bool(text))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._show_state()
