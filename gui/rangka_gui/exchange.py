"""The File menu's traffic with other programs: the import report, DXF, and whole-model exports."""

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QPlainTextEdit, QWidget

from rangka.errors import InputError, count_of
from rangka.files.dxf.exporting import export_dxf
from rangka.files.dxf.reading import read_drawing
from rangka.model.notes import ImportNote
from rangka.records import Record
from rangka.studies.exporting import export
from rangka_gui.background import in_background
from rangka_gui.dialogs import dxf
from rangka_gui.dialogs.import_report import ImportReport
from rangka_gui.forms.dialog import Values
from rangka_gui.texts import joined, shown
from rangka_gui.widgets import column, label

if TYPE_CHECKING:
    from rangka_gui.window import Window

_FORMATS = {"e2k": "ETABS text", "xlsx": "Excel workbook", "dxf": "DXF drawing"}


def _kinds(suffix: str) -> dict[str, str]:
    return {f"{_FORMATS[suffix]} (*.{suffix})": suffix}


def show_report(window: "Window", notes: Iterable[ImportNote] | None = None) -> None:
    document = window.document
    source = document.source.name if document.source and notes is None else ""
    notes = document.model.all(ImportNote).values() if notes is None else notes
    ImportReport(window, notes, window.display.look.theme, source).open()


def offer_report(window: "Window") -> None:
    """Remind whoever opens a saved import that it differs from its source."""
    if count := sum(note.changes_results for note in window.document.model.all(ImportNote).values()):
        text = (
            f"This model was imported, and {count_of(count, 'item')} can change its results. See File > Import Report."
        )
        QTimer.singleShot(0, window, lambda: window.warn(text))  # once the views have their size


def import_drawing(window: "Window", path: Path | None = None) -> None:
    document = window.document
    if path is None:
        window.files.choose("Import DXF", _kinds("dxf"), lambda chosen: import_drawing(window, chosen))
        return
    if not document.is_open:
        raise InputError("A drawing is added to a model. Start or open one, then choose File > Import > DXF.")
    drawing, earlier = in_background(lambda: read_drawing(path)), set(document.model.all(ImportNote))

    def done(added: list[Record]) -> None:
        window.say(f"Added {count_of(len(added), added[0].noun)}. File > Import Report lists what was skipped.")
        notes = [note for name, note in document.model.all(ImportNote).items() if name not in earlier]
        if any(note.changes_results for note in notes):
            QTimer.singleShot(0, window, lambda: show_report(window, notes))

    dxf.import_dialog(window, document, window.display.look.theme, drawing, done).open()


def export_model(window: "Window", suffix: str) -> None:
    document = window.document
    model, units, others = document.model.snapshot(), document.units, document.variant_results
    # Beside a model that they do not belong to, results would mislead.
    results = document.results if document.results_current else None
    stale = ["The results: they are out of date. Run the analysis (F5), and export again."]
    stale *= suffix == "xlsx" and results is not document.results
    _export(window, suffix, lambda path: export(path, model, results, units, others) + stale)


def export_drawing(window: "Window") -> None:
    def chosen(options: Values) -> None:
        model = window.document.model.snapshot()
        # Later, or the file dialog would belong to the form that is closing.
        QTimer.singleShot(0, window, lambda: _export(window, "dxf", lambda path: export_dxf(model, path, **options)))

    dxf.export_dialog(window, window.document, chosen).open()


def _export(window: "Window", suffix: str, work: Callable[[Path], list[str] | None]) -> None:
    source, name = window.document.source, f"{window.files.stem}.{suffix}"

    def write(path: Path) -> None:
        if path.suffix.lower() != f".{suffix}":
            raise InputError(f"End the name in .{suffix}: '{path.name}' would be taken for another kind of file.")
        if suffix == "e2k" and source and source.exists() and path.exists() and path.samefile(source):
            raise InputError(
                f"'{path.name}' is the original, and may hold more than was imported. Choose another name."
            )
        losses = in_background(lambda: work(path))
        window.say(f"Exported '{path}'")
        if losses:
            LossesDialog(window, path, losses).open()

    if source and source.name.lower() == name.lower():
        name = f"{window.files.stem}-rangka.{suffix}"
    window.files.choose(f"Export {_FORMATS[suffix]}", _kinds(suffix), write, name)


class LossesDialog(QDialog):
    def __init__(self, parent: QWidget, path: Path, losses: list[str]) -> None:
        super().__init__(parent)
        self.setWindowTitle(shown("Exported with Differences"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.text = QPlainTextEdit(joined("\n\n", *losses), readOnly=True)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(self.reject)
        heading = label(f"'{path.name}' is written. It could not hold the following as the model has it.", wrap=True)
        self.setLayout(column(heading, self.text, buttons, margin=12))
        self.resize(640, min(460, 150 + 50 * len(losses)))
