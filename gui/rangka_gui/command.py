"""One command, and the menus, toolbars and shortcuts made from a table of them."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QApplication, QLineEdit, QMenu, QToolBar

from rangka_gui.icons import icon
from rangka_gui.texts import AsIs, caption, joined, shown
from rangka_gui.theme import Theme

if TYPE_CHECKING:
    from rangka_gui.window import Window


@dataclass(frozen=True)
class Command:
    name: str
    title: str
    run: Callable[["Window"], object]
    hint: str = ""
    shortcut: str = ""  # several are separated by spaces
    icon: str = ""  # a command with an icon is on its menu's toolbar
    enabled: Callable[["Window"], object] = lambda window: True
    checked: Callable[["Window"], bool] | None = None
    needs: str = ""  # what to do when it is not enabled
    always: bool = False  # works with no project open
    changes: bool = False  # it edits or runs the project, so a review disables it


Entry = Command | tuple[str, "list[Entry]"] | None  # a command, a submenu or a separator
_PLACES = {"Draw": Qt.ToolBarArea.LeftToolBarArea}


class CommandSet:
    def __init__(self, window: "Window", menus: dict[str, list[Entry]]) -> None:
        self._window = window
        self.commands: dict[str, Command] = {}
        self.actions: dict[str, QAction] = {}
        self.paths: dict[str, str] = {}  # where each is in the menus
        self.menus: dict[str, QMenu] = {}
        self.toolbars: dict[str, QToolBar] = {}
        for title, entries in menus.items():
            self._fill(window.menuBar().addMenu(shown(title)), entries, title.replace("&", ""))

    def _fill(self, menu: QMenu, entries: Iterable[Entry], path: str) -> None:
        self.menus[path] = menu
        menu.aboutToShow.connect(self._name_steps)
        for entry in entries:
            if entry is None:
                menu.addSeparator()
            elif isinstance(entry, Command):
                menu.addAction(self._action(entry, path))
            else:
                self._fill(menu.addMenu(caption(entry[0])), entry[1], f"{path} > {entry[0]}")

    def _action(self, command: Command, path: str) -> QAction:
        action = QAction(caption(command.title), self._window, checkable=command.checked is not None)
        action.setShortcuts([QKeySequence(keys) for keys in command.shortcut.split()])
        action.setStatusTip(shown(command.hint))
        keys = f" ({command.shortcut.split()[0]})" if command.shortcut else ""
        action.setToolTip(joined("\n", AsIs(shown(command.title).rstrip("…") + keys), command.hint, command.needs))
        action.triggered.connect(lambda: self.run(command.name))
        self._window.addAction(action)
        self.commands[command.name], self.actions[command.name], self.paths[command.name] = command, action, path
        if command.icon:
            self._toolbar(path.split(" > ")[0]).addAction(action)
        return action

    def _toolbar(self, title: str) -> QToolBar:
        if title not in self.toolbars:
            self.toolbars[title] = toolbar = QToolBar(
                self.menus[title].title().replace("&", ""), iconSize=QSize(21, 21), movable=False
            )
            toolbar.setObjectName(f"{title} toolbar")
            if title not in _PLACES and len(self.toolbars) > 1:
                toolbar.addSeparator()
            self._window.addToolBar(_PLACES.get(title, Qt.ToolBarArea.TopToolBarArea), toolbar)
        return self.toolbars[title]

    def shown_path(self, name: str) -> str:
        """Where a command is, as the menus word it."""
        steps = self.paths[name].split(" > ")
        menus = (self.menus[" > ".join(steps[:depth])] for depth in range(1, len(steps) + 1))
        return " > ".join(menu.title().replace("&", "") for menu in menus)

    def run(self, name: str) -> None:
        if isinstance(typing := QApplication.focusWidget(), QLineEdit):
            typing.clearFocus()  # a shortcut or toolbar button takes no focus, and would miss the value being typed
        if self.is_enabled(name):
            self._window.attempt(lambda: self.commands[name].run(self._window))
        self.update()

    def is_enabled(self, name: str) -> bool:
        command, document = self.commands[name], self._window.document
        if command.changes and document.reviewed:
            return False
        return (command.always or document.is_open) and bool(command.enabled(self._window))

    def update(self) -> None:
        for name, command in self.commands.items():
            self.actions[name].setEnabled(self.is_enabled(name))
            if command.checked:
                self.actions[name].setChecked(command.checked(self._window))

    def _name_steps(self) -> None:
        """Only as a menu opens: a new text lays the toolbars out again."""
        history = self._window.document.history
        for name, steps in (("undo", history.undo_names), ("redo", history.redo_names)):
            self.actions[name].setText(caption(joined(" ", name.title(), *steps[:1])))

    def restyle(self, theme: Theme) -> None:
        for name, command in self.commands.items():
            if command.icon:
                self.actions[name].setIcon(icon(command.icon, theme))
