"""Menus that are filled as they open."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QMenu

from rangka.examples import EXAMPLES
from rangka_gui.commands import CONTEXT_MENU
from rangka_gui.texts import AsIs, caption, joined

if TYPE_CHECKING:
    from rangka_gui.window import Window

_MOST_UNDONE = 30


def connect(window: "Window") -> None:
    document, files = window.document, window.files
    lists: dict[str, Callable[[], list[tuple[str, Any]]]] = {
        "File > Open Recent": lambda: [(AsIs(path), partial(files.open, path)) for path in files.recent()],
        "File > Open Example": lambda: [
            (joined(": ", AsIs(name), about), partial(files.open_example, name))
            for name, (about, _) in EXAMPLES.items()
        ],
        "Variants > Switch To": window.studies.switches,
        "Edit > Undo Back To": lambda: [
            (name, partial(document.undo, steps))
            for steps, name in enumerate(document.history.undo_names[:_MOST_UNDONE], 1)
        ],
    }
    for path, entries in lists.items():
        menu = window.commands.menus[path]
        menu.aboutToShow.connect(partial(_fill, window, menu, entries))
    for source in (window.panes, window.tree):
        source.menu_wanted.connect(partial(_show_context_menu, window))


def _fill(window: "Window", menu: QMenu, entries: Callable[[], list[tuple[str, Any]]]) -> None:
    menu.clear()
    for text, action in entries():
        menu.addAction(caption(text), partial(window.attempt, action))
    if menu.isEmpty():
        menu.addAction(caption("(none)")).setEnabled(False)


def _show_context_menu(window: "Window", where: QPoint) -> None:
    commands, menu = window.commands, QMenu(window)
    commands.update()
    menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    for name in CONTEXT_MENU:
        if name is None:
            menu.addSeparator()
        elif commands.is_enabled(name):
            menu.addAction(commands.actions[name])
    menu.popup(where)
