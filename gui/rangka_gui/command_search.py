"""Finding a command by typing part of its name."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QKeyEvent
from PySide6.QtWidgets import QDialog, QHeaderView, QLineEdit, QTreeWidget, QTreeWidgetItem, QWidget

from rangka_gui.command import CommandSet
from rangka_gui.texts import shown
from rangka_gui.theme import Theme
from rangka_gui.widgets import column, label


class CommandSearch(QDialog):
    def __init__(self, parent: QWidget, commands: CommandSet, theme: Theme) -> None:
        super().__init__(parent)
        self.setWindowTitle(shown("Search Commands"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._commands, self._theme, self._found = commands, theme, list[str]()
        self.query, self.list, self.hint = QLineEdit(), QTreeWidget(), label(role="note", wrap=True)
        self.query.setPlaceholderText(shown("Type what you want to do"))
        self.list.setColumnCount(3)
        self.list.setHeaderHidden(True)
        self.list.setRootIsDecorated(False)
        self.list.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.list.header().setStretchLastSection(False)
        self.list.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.list.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.setLayout(column(self.query, self.list, self.hint, margin=8))
        self.resize(620, 400)
        self.query.textChanged.connect(self._search)
        self.query.returnPressed.connect(self._run)
        self.list.itemClicked.connect(self._run)
        self.list.currentItemChanged.connect(self._explain)
        self._search("")

    def _search(self, typed: str) -> None:
        commands, words, ranked = self._commands, typed.lower().split(), []
        for name, command in commands.commands.items():
            title = f"{shown(command.title)} {command.title}".lower()  # either language finds it
            path = f"{commands.shown_path(name)} {commands.paths[name]}".lower()
            if all(word in f"{title} {path} {shown(command.hint)} {command.hint}".lower() for word in words):
                misses = sum((word not in title) + (word not in f"{title} {path}") for word in words)
                ranked.append((misses, not commands.is_enabled(name), not title.startswith(typed.lower()), name))
        self._found = [name for *_, name in sorted(ranked, key=lambda item: item[:3])]
        self.list.clear()
        for name in self._found:
            action = commands.actions[name]
            item = QTreeWidgetItem(
                self.list,
                [shown(commands.commands[name].title), commands.shown_path(name), action.shortcut().toString()],
            )
            for number in range(commands.is_enabled(name), 3):
                item.setForeground(number, QColor(self._theme.faint))
        self.list.setCurrentIndex(self.list.model().index(0, 0))

    def _current(self) -> str | None:
        return (
            self._found[self.list.currentIndex().row()] if self._found and self.list.currentIndex().isValid() else None
        )

    def _explain(self) -> None:
        if name := self._current():
            command = self._commands.commands[name]
            self.hint.setText(
                command.hint if self._commands.is_enabled(name) else command.needs or "Not available now."
            )
        else:
            self.hint.setText("No command matches.")

    def _run(self) -> None:
        if (name := self._current()) and self._commands.is_enabled(name):
            self.accept()
            self._commands.run(name)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down):
            self.list.keyPressEvent(event)
        else:
            super().keyPressEvent(event)
