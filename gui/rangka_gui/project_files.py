"""The File menu's work: new, open, save and export, without ever losing unsaved work."""

import os
import re
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QBuffer, Qt, QTimer
from PySide6.QtGui import QImage, QImageWriter
from PySide6.QtWidgets import QApplication, QFileDialog, QMessageBox

from rangka.errors import FileError, InputError
from rangka.examples import example
from rangka.files.atomic import has_changed, version_of, write_atomically
from rangka.files.project import IMPORTED, load, with_results_read
from rangka.files.spreadsheets import export_table
from rangka.model.notes import ImportNote
from rangka.model.template import new_building
from rangka.report.plotting import save_chart
from rangka.reviews.stored import stored_variants
from rangka.tables import Chart, Table
from rangka_gui import exchange
from rangka_gui.background import in_background
from rangka_gui.dialogs.new_building import new_building_dialog
from rangka_gui.recovery import Leftover, discard
from rangka_gui.saving import is_same_file, offer, write_project
from rangka_gui.texts import shown
from rangka_gui.tools.members import BeamTool
from rangka_gui.widgets import message_box

if TYPE_CHECKING:
    from rangka_gui.window import Window

_PROJECTS = {"Rangka projects (*.h5)": "h5"}
_OPENED = {
    "Models (*.h5 *.e2k *.$et *.xlsx *.edb)": "h5",  # an .edb is listed so that its owner learns how to export it
    **_PROJECTS,
    "ETABS text (*.e2k *.$et)": "e2k",
    "Excel workbooks (*.xlsx)": "xlsx",
}
_ANSWER = QMessageBox.StandardButton


def file_name(wish: str) -> str:
    """One that stays in the chosen folder, and that Windows takes for neither a device nor a mistake."""
    name = re.sub(r'[<>:"/\\|?*\x00-\x1f]', "-", wish).strip(". ") or "untitled"
    return f"_{name}" if re.match(r"(?i)(con|prn|aux|nul|com\d|lpt\d) *(\.|$)", name) else name


class ProjectFiles:
    def __init__(self, window: "Window") -> None:
        self._window, self._document, self._settings = window, window.document, window.settings
        self._document.results_lost.connect(lambda why: message_box(window, "Results Set Aside", why).open())

    def warn_if_changed(self) -> None:
        """For when the user comes back to this window, so that they hear of it before they edit."""
        path = self._document.path
        if path and has_changed(path, self._document.file_version):
            self._window.warn(
                f"'{path.name}' was saved by another window or program. Open it again to see that version."
            )

    # Asking

    def after_settling(self, proceed: Callable[[], object]) -> None:
        """Go on once the open project is saved, or the user has let it go."""
        if not self._document.modified:
            proceed()
            return
        name = f"'{self._document.path.name}'" if self._document.path else "this project"
        box = message_box(self._window, "Unsaved Work", f"Save the changes to {name}?", QMessageBox.Icon.Question)
        box.setStandardButtons(_ANSWER.Save | _ANSWER.Discard | _ANSWER.Cancel)
        steps = {_ANSWER.Save: lambda: self.save(then=proceed), _ANSWER.Discard: proceed}
        box.finished.connect(lambda answer: self._window.attempt(steps.get(_ANSWER(answer), lambda: None)))
        box.open()

    def choose(
        self, title: str, kinds: dict[str, str], chosen: Callable[[Path], object], suggestion: str | None = None
    ) -> None:
        """Ask for a file to open or, given a `suggestion`, to write."""
        kinds = {shown(kind): suffix for kind, suffix in kinds.items()}
        dialog = QFileDialog(
            QApplication.activeModalWidget() or self._window, shown(title), str(self._settings.value("folder", ""))
        )
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        if suggestion is None:
            dialog.setNameFilters([*kinds, shown("All files (*)")])
            dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
        else:
            dialog.setNameFilters(list(kinds))
            dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
            dialog.setDefaultSuffix(next(iter(kinds.values())))
            dialog.filterSelected.connect(lambda kind: dialog.setDefaultSuffix(kinds[kind]))
            dialog.selectFile(file_name(suggestion))

        def accept(name: str) -> None:
            self._settings.setValue("folder", str(Path(name).parent))
            QTimer.singleShot(0, self._window, lambda: self._window.attempt(lambda: chosen(Path(name))))

        dialog.fileSelected.connect(accept)
        dialog.open()

    # Opening

    def new(self) -> None:
        window = self._window
        self.after_settling(
            lambda: new_building_dialog(window, self._document, window.display.look.theme, self._document.open).open()
        )

    def new_plane_frame(self) -> None:
        def start() -> None:
            model = new_building([4.0] * 3, [], [4.0] * 2)
            model.set_options(modes=1)
            self._document.open(model)
            self._window.display.set(subject="m3")
            self._window.job.set_live(True)
            self._window.take_tool(BeamTool)

        self.after_settling(start)

    def open(self, path: Path | None = None) -> None:
        if path and path.suffix.lower() == ".dxf":  # it joins the open model, so there is nothing to settle
            self._window.attempt(lambda: exchange.import_drawing(self._window, path))
            return
        self.after_settling(
            lambda: (
                self.choose("Open", _OPENED, self.read)
                if path is None
                else self._window.attempt(lambda: self.read(path))
            )
        )

    def read(self, path: Path, *, for_review: bool = False) -> None:
        if path.suffix.lower() == ".dxf":
            exchange.import_drawing(self._window, path)
            return
        self._window.status.say(f"Opening '{path.name}'…", lasting=True)
        version = version_of(path)  # first, so that a save during the reading counts as a change
        try:
            project = in_background(lambda: with_results_read(load(path)))
        finally:
            self._window.status.refresh()
        if path.suffix.lower() in IMPORTED:
            self._document.open(project.model, project.results, unsaved=True, source=path.absolute())
            if project.model.all(ImportNote):
                exchange.show_report(self._window)
        else:
            standings = {one.name: one.standing for one in stored_variants(path, project)} if for_review else None
            self._document.open(
                project.model,
                project.results,
                path.absolute(),
                standings=standings,
                others=project.variant_results.values(),
            )
            self._document.file_version = version
            exchange.offer_report(self._window)
        self.remember(path)
        if not for_review:
            self._offer_recovery(path)
        if project.notes:
            message_box(self._window, "Opened with a Warning", "\n\n".join(project.notes)).open()

    def open_example(self, name: str) -> None:
        self.after_settling(lambda: self._document.open(in_background(lambda: example(name))))

    def _offer_recovery(self, path: Path) -> None:
        """Someone who opens the file from its folder never sees the start page."""
        leftovers = self._window.recovery.leftovers()
        if left := next((one for one in leftovers if one.original and is_same_file(one.original, path)), None):
            offer(
                self._window,
                "Unsaved Work",
                f"Rangka stopped with unsaved work on '{path.name}', from {left.written:%Y-%m-%d %H:%M}. "
                "Recovering it changes no file until you save. Cancel keeps it for later.",
                {"Recover": lambda: self.recover(left), "Discard": lambda: discard(left.file)},
            )

    def recover(self, leftover: Leftover) -> None:
        def start() -> None:
            try:
                model = in_background(lambda: load(leftover.file).model)
            except FileError as error:
                self._refuse_recovery(leftover, error)
                return
            saved = in_background(leftover.saved_results)
            results = next((one for one in saved if one.is_current(model)), None)
            path = None if leftover.for_review else leftover.original
            self._document.open(model, results, path, unsaved=True, others=saved)
            self._document.file_version = leftover.version
            if self._window.recovery.write(wait=True):  # only then is the old copy a spare
                discard(leftover.file)
            self._window.say("Your unsaved work is recovered. Save it to keep it.")

        self.after_settling(lambda: self._window.attempt(start))

    def _refuse_recovery(self, leftover: Leftover, error: FileError) -> None:
        def give_up() -> None:
            discard(leftover.file)
            self._window.start_page.invalidate()

        if not leftover.file.exists():
            give_up()
            raise InputError("That work has been recovered or discarded in another window. Look for it there.")
        original = leftover.original
        saved = {"Open the Saved Project": lambda: self.open(original)} if original and os.path.isfile(original) else {}
        offer(
            self._window,
            "Not Recovered",
            f"The recovery copy cannot be read. Whatever you saved yourself is not affected.\n\n{error}",
            saved | {"Discard the Copy": give_up},
        )

    def recent(self) -> list[Path]:
        stored: Any = self._settings.value("recent", [], list)
        return [Path(name) for name in stored if os.path.isfile(name)]

    def remember(self, path: Path) -> None:
        self._settings.setValue("recent", [str(one) for one in dict.fromkeys([path.absolute(), *self.recent()])][:8])

    # Writing

    @property
    def stem(self) -> str:
        """What to call a file made of this project."""
        file = self._document.path or self._document.source or self._document.reviewed
        return file.stem if file else "building"

    def save(self, *, then: Callable[[], object] | None = None, choose: bool = False) -> None:
        document = self._document

        def write(path: Path) -> None:
            write_project(self._window, path, then)

        if document.reviewed and (document.path is None or choose):
            self.choose("Save a Copy", _PROJECTS, write, f"{document.reviewed.stem}-reviewed.h5")
        elif document.path is None or choose:
            self.choose("Save As", _PROJECTS, write, f"{self.stem}.h5")
        else:
            write(document.path)

    def export_table(self, table: Table) -> None:
        kinds, units = {"Excel workbook (*.xlsx)": "xlsx", "CSV (*.csv)": "csv"}, self._document.units
        self.choose(
            "Export Table",
            kinds,
            lambda path: in_background(lambda: export_table(path, table, units)),
            table.name + self._staleness(table.name),
        )

    def _staleness(self, table: str = "modes") -> str:
        """A suggested name says so when the results are out of date, as the file will outlive the warning."""
        results = self._document.results
        return "-out-of-date" if results and table in results.table_names and not self._document.results_current else ""

    def save_picture(self, picture: QImage, suggestion: str) -> None:
        def write(path: Path) -> None:
            buffer = QBuffer()
            if not QImageWriter(buffer, path.suffix.lstrip(".").lower().encode()).write(picture):
                raise InputError(f"Cannot tell the format of '{path}'. End its name in .png or .jpg.")
            write_atomically(path, bytes(buffer.data().data()))

        self.choose("Save Image", {"PNG image (*.png)": "png", "JPEG image (*.jpg)": "jpg"}, write, suggestion)

    def choose_several(self, title: str, chosen: Callable[[list[Path]], object]) -> None:
        """Ask for files of any name, for readers that go by content."""
        parent = QApplication.activeModalWidget() or self._window
        dialog = QFileDialog(parent, shown(title), str(self._settings.value("folder", "")))
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.setFileMode(QFileDialog.FileMode.ExistingFiles)

        def accept() -> None:
            paths = [Path(name) for name in dialog.selectedFiles()]
            self._settings.setValue("folder", str(paths[0].parent))
            self._window.attempt(lambda: chosen(paths))

        dialog.accepted.connect(accept)
        dialog.open()

    def save_chart(self, chart: Chart) -> None:
        kinds = {"PNG image (*.png)": "png", "SVG drawing (*.svg)": "svg", "PDF (*.pdf)": "pdf"}
        self.choose(
            "Save Chart", kinds, lambda path: save_chart(path, chart, self._document.units), "chart" + self._staleness()
        )
