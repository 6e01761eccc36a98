"""The dialog that writes the calculation report."""

import threading
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QUrl, Signal
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QDialogButtonBox, QGridLayout, QProgressBar, QWidget

from rangka.errors import InputError, RangkaError
from rangka.language import LANGUAGES, current_reader
from rangka.model.cases import Information
from rangka_gui.dialogs.records import record_dialog
from rangka_gui.forms.dialog import Dialog
from rangka_gui.kept_results import as_of
from rangka_gui.texts import AsIs, stage_text
from rangka_gui.widgets import Chooser, button, column, label, row, tick_box

if TYPE_CHECKING:
    from rangka_gui.window import Window

_FORMATS = {"pdf": "PDF", "docx": "Word document (DOCX)"}


class _CancelledError(Exception):
    """Raised through the writer, which leaves no file."""


class ReportDialog(Dialog):
    _progressed = Signal(float, str)
    _ended = Signal(str)  # why it failed, if it did

    def __init__(self, window: "Window") -> None:
        from rangka.report.report import SECTIONS

        document = window.document
        if document.results is None:
            raise InputError("The report is made from results. Run the analysis (F5), then ask for it again.")
        if not document.results_current:
            raise InputError("The model has changed since its last run. Run it again (F5), then ask for the report.")
        super().__init__(window, "Calculation Report")
        self._window, self._units = window, document.units
        self._results, self._others = document.results, document.variant_results
        self._cancelled, self.path = threading.Event(), Path()
        self.sections = {name: tick_box(title) for name, title in SECTIONS.items()}
        grid, lines = QGridLayout(), -(-len(SECTIONS) // 2)
        for number, box in enumerate(self.sections.values()):
            box.setChecked(True)
            grid.addWidget(box, number % lines, number // lines)
        self.format = Chooser(20)
        self.format.offer([(title, suffix) for suffix, title in _FORMATS.items()], "pdf")
        self.language, self._choices = Chooser(16), QWidget()
        self.language.offer([(AsIs(name), code) for code, name in LANGUAGES.items()], current_reader().language)
        every = (button(text, partial(self._tick, ticked)) for text, ticked in (("All", True), ("None", False)))
        units = label(f"In {self._units.name}, as chosen in the status bar.", "note")
        self._choices.setLayout(
            column(
                label("Parts of the report", "heading"),
                grid,
                row(*every, None, button("Project Information…", self._name_project)),
                row(label("Format"), self.format, label("Language"), self.language, None),
                units,
            )
        )
        self.progress, self.outcome = QProgressBar(maximum=100), label(wrap=True)
        self.buttons.setStandardButtons(QDialogButtonBox.StandardButton.Close)
        self._write, self._open = button("Write…", self._choose_file), button("Open Report", self._open_file)
        for action in (self._open, self._write):
            self.buttons.addButton(action, QDialogButtonBox.ButtonRole.ActionRole)
            action.setAutoDefault(True)
        self._write.setDefault(True)
        self.setLayout(column(self._choices, self.progress, self.outcome, self.error, self.buttons, margin=12))
        for widget in (self.progress, self.outcome, self._open):
            widget.hide()
        self._write.setFocus()
        self._progressed.connect(self._show_progress)
        self._ended.connect(self._show_end)
        self.rejected.connect(self._cancelled.set)

    def _tick(self, ticked: bool) -> None:
        for box in self.sections.values():
            box.setChecked(ticked)

    def _name_project(self) -> None:
        """The title page comes from it."""
        document, theme = self._window.document, self._window.display.look.theme
        record_dialog(self, document, theme, Information, document.model.only(Information)).open()

    def _choose_file(self) -> None:
        if not any(box.isChecked() for box in self.sections.values()):
            self.show_error("Tick at least one section.")
            return
        suffix, files = self.format.value(), self._window.files
        files.choose(
            "Calculation Report", {f"{_FORMATS[suffix]} (*.{suffix})": suffix}, self._start, f"{files.stem}.{suffix}"
        )

    def _set_busy(self, busy: bool) -> None:
        standard = QDialogButtonBox.StandardButton
        self.buttons.setStandardButtons(standard.Cancel if busy else standard.Close)
        self.progress.setVisible(busy)
        for widget in (self._choices, self._write):
            widget.setEnabled(not busy)
        for widget in (self.outcome, self._open, self.error):
            widget.hide()

    def _start(self, path: Path) -> None:
        self.path, self._results = path, as_of(self._window.document.model, self._results)
        self._set_busy(True)
        self._show_progress(0, "Starting")
        sections = [name for name, box in self.sections.items() if box.isChecked()]
        threading.Thread(target=self._work, args=(sections, self.language.value())).start()

    def _work(self, sections: list[str], language: str) -> None:
        from rangka.report.report import write_report

        def tell(fraction: float, stage: str) -> None:
            if self._cancelled.is_set():
                raise _CancelledError
            self._progressed.emit(fraction, stage)

        failure = ""
        try:
            write_report(
                self.path, self._results, sections, self._units, tell, variant_results=self._others, language=language
            )
        except _CancelledError:
            return
        except RangkaError as error:
            failure = str(error)
        except Exception as error:  # or the dialog would wait for ever
            failure = f"The report met an unexpected error, and was not written: {error!r}"
        with suppress(RuntimeError):  # the dialog has closed
            self._ended.emit(failure)

    def _show_progress(self, fraction: float, stage: str) -> None:
        self.progress.setValue(round(100 * fraction))
        self.progress.setFormat(stage_text(stage))

    def _show_end(self, failure: str) -> None:
        self._set_busy(False)
        self.show_error(failure)
        if not failure:
            self.outcome.setText(f"Written to '{self.path}'")
            self.outcome.show()
            self._open.show()
            self._open.setFocus()

    def _open_file(self) -> None:
        if QDesktopServices.openUrl(QUrl.fromLocalFile(self.path)):
            self.accept()
        else:
            self.show_error(f"No program here opens {self.path.suffix} files. Install a viewer for them.")
