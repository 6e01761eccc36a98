"""The File menu."""

from rangka.model.cases import Information
from rangka_gui.command import Command, Entry
from rangka_gui.dialogs.report import ReportDialog
from rangka_gui.menus.exchange import EXCHANGE
from rangka_gui.menus.makers import (
    define_command,
)
from rangka_gui.menus.review import OPEN_FOR_REVIEW, REVIEW

FILE: list[Entry] = [
    Command(
        "new",
        "New Building…",
        lambda w: w.files.new(),
        "Start from grids and stories.",
        "Ctrl+N",
        "file-outline",
        always=True,
    ),
    Command(
        "new-frame",
        "New Plane Frame",
        lambda w: w.files.new_plane_frame(),
        "An empty grid, with live analysis on.",
        always=True,
    ),
    Command("open", "Open…", lambda w: w.files.open(), "", "Ctrl+O", "folder-open-outline", always=True),
    OPEN_FOR_REVIEW,
    ("Open Recent", []),
    ("Open Example", []),
    None,
    Command(
        "save", "Save", lambda w: w.files.save(), "Model and results go in one file.", "Ctrl+S", "content-save-outline"
    ),
    Command("save-as", "Save As…", lambda w: w.files.save(choose=True), shortcut="Ctrl+Shift+S"),
    None,
    *REVIEW,
    None,
    *EXCHANGE,
    None,
    Command("report", "Calculation Report…", lambda w: ReportDialog(w).open(), "As PDF or DOCX.", "Ctrl+P"),
    Command(
        "save-view",
        "Save View as Image…",
        lambda w: w.files.save_picture(w.panes.active.view.picture(), "view"),
        "The active view, drawn large.",
    ),
    define_command(Information),
    None,
    Command("quit", "Quit", lambda w: w.close(), shortcut="Ctrl+Q", always=True),
]
