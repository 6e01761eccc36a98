"""The toolbar's drop-down of variants, and the progress of many runs."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QProgressBar, QWidget

from rangka_gui.display import Display
from rangka_gui.document import Document
from rangka_gui.icons import icon
from rangka_gui.panels.check_details import verdict_icon
from rangka_gui.study_job import StudyJob
from rangka_gui.texts import plain_tip, shown, stage_text
from rangka_gui.widgets import Chooser, Deferred, button, row


class VariantChooser(Chooser):
    switch_wanted = Signal(str)
    duplicate_wanted = Signal()

    def __init__(self, document: Document, display: Display) -> None:
        super().__init__(11)
        self._document, self._display = document, display
        self._shown: tuple[object, ...] = ()
        self.setAccessibleName(shown("Variant"))
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)  # or the drawing keys would switch variants
        later = Deferred(self, self._refresh)
        for signal in (document.model_changed, document.results_changed, document.variants_changed, display.changed):
            signal.connect(later.request)
        self.activated.connect(self._act)
        self._refresh()

    def _act(self) -> None:
        name = self.value()
        self.choose(self._document.model.variant)  # until the document says otherwise
        if name is None:
            self.duplicate_wanted.emit()
        elif name:
            self.switch_wanted.emit(name)

    def _refresh(self) -> None:
        document, theme = self._document, self._display.look.theme
        names, run = list(document.model.variants), set(document.variant_results)
        if (shown := (names, run, document.model.variant, theme, document.is_open)) == self._shown:
            return
        self._shown = shown
        self.setEnabled(document.is_open)
        options = [(name, name) for name in names] or [("No variants", "")]
        self.offer([*options, ("Duplicate…", None)], document.model.variant)
        for number, name in enumerate(names):
            self.setItemIcon(number, verdict_icon("pass", theme) if name in run else icon("circle-outline", theme))
            tip = f"'{name}' has current results." if name in run else f"'{name}' has no current results."
            self.setItemData(number, plain_tip(tip), Qt.ItemDataRole.ToolTipRole)
        self.setItemIcon(len(options), icon("plus", theme))
        self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + 24)
        self.setToolTip(
            plain_tip(f"The open variant: {document.model.variant or 'none'}. A tick means current results.")
        )


class StudyProgress(QWidget):
    """Shown while the job runs."""

    def __init__(self, job: StudyJob) -> None:
        super().__init__()
        self._job, self.bar, self.cancel = job, QProgressBar(maximum=100), button("Cancel", job.cancel)
        self.bar.setFixedWidth(self.fontMetrics().horizontalAdvance("0") * 34)
        self.cancel.setToolTip(plain_tip("Finished runs are kept: start it again to resume"))
        self.setLayout(row(self.bar, self.cancel))
        job.changed.connect(self._refresh)

    def attach(self) -> None:
        """Once it has a parent, without which it would show as a window."""
        self._refresh()

    def _refresh(self) -> None:
        fraction, stage = self._job.progress
        self.bar.setValue(round(100 * fraction))
        self.bar.setFormat(stage_text(f"{self._job.title}: {stage[:1].lower()}{stage[1:]}"))
        self.setVisible(self._job.running)
