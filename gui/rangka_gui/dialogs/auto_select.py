"""Auto-select as it works, and then what it did."""

import numpy as np
from PySide6.QtWidgets import QDialogButtonBox, QHeaderView, QProgressBar, QTextBrowser, QWidget

from rangka.errors import RangkaError, count_of
from rangka.sizing.selection import Selection, auto_select
from rangka.units import GRAVITY, Quantity
from rangka_gui.background import Task
from rangka_gui.document import Document
from rangka_gui.forms.dialog import Dialog
from rangka_gui.panels.grid_model import grid_view
from rangka_gui.panels.tables import ResultModel
from rangka_gui.texts import joined, stage_text
from rangka_gui.widgets import column, label, set_role

_WORKING = "Resizing and analysing until strength, deflection and drift hold. Cancel leaves the model as it is."


class AutoSelectDialog(Dialog):
    """It sizes a copy of the model, which replaces the model in one step at the end."""

    def __init__(self, parent: QWidget, document: Document) -> None:
        document.refuse_in_review("changed")
        super().__init__(parent, "Auto-Select Sections")
        self._document, self._copy = document, document.model.snapshot()
        self.selection: Selection | None = None
        self.weights, self.note, self.verdict = label(role="heading"), label(_WORKING, wrap=True), label(wrap=True)
        self.progress, self.cells, self.remarks = QProgressBar(maximum=100), ResultModel(), QTextBrowser()
        self.table = grid_view(self.cells)
        self.table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.remarks.setMaximumHeight(7 * self.fontMetrics().height())
        self.buttons.setStandardButtons(QDialogButtonBox.StandardButton.Cancel)
        parts = self.weights, self.note, self.progress, self.table, self.verdict, self.remarks
        self.setLayout(column(*parts, self.error, self.buttons, margin=12))
        for widget in (self.weights, self.table, self.verdict, self.remarks):
            widget.hide()
        self.setMinimumWidth(640)
        self.task = Task(self)
        self.task.progressed.connect(self._show_progress)
        self.task.done.connect(self._finish)
        self.finished.connect(self.task.cancel)
        copy = self._copy
        self.task.start(lambda progress: auto_select(copy, progress))

    def _show_progress(self, fraction: float, stage: str) -> None:
        self.progress.setValue(round(100 * fraction))
        self.progress.setFormat(stage_text(stage))

    def _finish(self, outcome: Selection | Exception) -> None:
        self.progress.hide()
        self.buttons.setStandardButtons(QDialogButtonBox.StandardButton.Close)
        if isinstance(outcome, Exception):
            self.note.setText("The model is unchanged.")
            self.show_error(str(outcome))
            if not isinstance(outcome, RangkaError):
                raise outcome
            return
        document, self.selection = self._document, outcome
        with document.edit("Auto-select sections") as model:
            model.restore(self._copy)
        if not document.results_current:
            document.set_results(outcome.results)
        self._summarise(outcome)

    def _summarise(self, selection: Selection) -> None:
        before, after = selection.weight_before, selection.weight_after
        was, now = (self._document.format(weight / GRAVITY, Quantity.MASS, unit=True) for weight in (before, after))
        change = f" ({after / before - 1:+.1%})" if before and selection.changes else ""
        self.weights.setText(f"Steel: {was} before, {now} after{change}")
        changed = (
            f"Resized {count_of(len(selection.changes), 'member')}, whose groups are listed first. Ctrl+Z takes "
            "it all back."
        )
        analyses = "It took 1 analysis." if selection.analyses == 1 else f"It took {selection.analyses} analyses."
        self.note.setText(f"{changed if selection.changes else 'No member changed.'} {analyses}")
        groups = selection.groups
        unchanged = groups["before"] == groups["after"]
        self.cells.show(groups.take(np.argsort(unchanged, kind="stable")), self._document.units)
        holds = "All that was checked holds." if selection.not_checked else "Every steel member passes."
        self.verdict.setText("The design does not hold yet." if selection.unsatisfied else holds)
        set_role(self.verdict, "error" if selection.unsatisfied else "")
        remarks = [*selection.unsatisfied, *(f"Not checked: {gap}" for gap in selection.not_checked)]
        self.remarks.setPlainText(joined("\n", *remarks))
        self.remarks.setVisible(bool(remarks))
        for widget in (self.weights, self.table, self.verdict):
            widget.show()
        frame, height = self.frameGeometry(), min(600, 220 + 24 * len(selection.groups) + 110 * bool(remarks))
        self.move(frame.left(), max(0, frame.top() - (height - self.height()) // 2))  # it grows about its middle
        self.resize(self.width(), height)
