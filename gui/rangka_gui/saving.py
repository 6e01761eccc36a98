"""Saving the open project, and the way out when its file cannot or should not be written."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QMessageBox

from rangka.errors import FileError, InputError
from rangka.files.atomic import ChangedError, Version, write_atomically
from rangka.files.project import IMPORTED, project_image
from rangka.files.sharing import replace_and_keep
from rangka.files.stored_results import read_before_replacing
from rangka_gui.background import in_background
from rangka_gui.texts import caption
from rangka_gui.widgets import message_box

if TYPE_CHECKING:
    from rangka_gui.window import Window

Step = Callable[[], object]


def offer(window: "Window", title: str, text: str, steps: Mapping[str, Step]) -> None:
    """A message with a button for each way on, the first as the default, and Cancel."""
    box = message_box(window, title, text)
    buttons = {box.addButton(caption(way), QMessageBox.ButtonRole.AcceptRole): step for way, step in steps.items()}
    box.setEscapeButton(box.addButton(QMessageBox.StandardButton.Cancel))
    box.setDefaultButton(next(iter(buttons)))
    for button, step in buttons.items():  # once the box has gone, or a dialog that follows would go with it
        button.clicked.connect(lambda _=False, step=step: QTimer.singleShot(0, window, lambda: window.attempt(step)))
    box.open()


def write_project(window: "Window", path: Path, then: Step | None, *, replace: bool = False) -> None:
    """`then` follows only a save that succeeded. With `replace`, someone else's newer version is set aside."""
    document = window.document
    if path.suffix.lower() in (*IMPORTED, ".edb", ".dxf"):
        raise InputError(f"A project cannot be saved as '{path.name}'. End its name in .h5, or use File > Export.")
    if document.reviewed and is_same_file(path, document.reviewed):
        raise InputError(f"'{path.name}' is open for review, and stays as it is. Give the copy another name.")
    model, results, others = document.model.snapshot(), document.results, document.closed_results
    known = document.file_version if document.path and is_same_file(path, document.path) else None

    def write() -> tuple[Version, Path | None]:
        image = project_image(model, results, others)
        read_before_replacing(path)  # an undo may bring back a variant whose results only that file holds
        return replace_and_keep(path, image) if replace else (write_atomically(path, image, known), None)

    elsewhere = {"Save As…": lambda: window.files.save(then=then, choose=True)}
    try:
        document.file_version, kept = in_background(write)
    except ChangedError:
        offer(
            window,
            "Changed by Another Program",
            f"'{path.name}' was saved by another window or program after you opened it, so yours is not saved yet.\n\n"
            "Save yours under another name, or replace the file: the other version is then kept beside it. "
            "File > Compare With shows how the two differ.",
            elsewhere | {"Replace": lambda: write_project(window, path, then, replace=True)},
        )
    except FileError as error:
        again = {"Try Again": lambda: write_project(window, path, then)}
        offer(window, "Not Saved", f"{error}\n\nYour work is still open here.", elsewhere | again)
    else:
        document.mark_saved(path, model, results, others)
        window.studies.job.clear_saved()
        window.files.remember(path)
        window.say(f"Saved '{path}'. The other version is kept as '{kept.name}'." if kept else f"Saved '{path}'")
        if then:
            then()


def is_same_file(one: Path, other: Path) -> bool:
    try:
        return one.samefile(other)
    except (OSError, ValueError):
        return False
