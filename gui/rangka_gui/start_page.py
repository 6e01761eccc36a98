"""The page shown before a project is open."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QWidget

from rangka.examples import EXAMPLES
from rangka.version import __version__
from rangka_gui.icons import icon
from rangka_gui.texts import AsIs, joined, plain_tip, shown
from rangka_gui.widgets import Panel, button, column, label, row

if TYPE_CHECKING:
    from rangka_gui.window import Window


class ChoiceList(QListWidget):
    """Two-line entries that act on one click."""

    def __init__(self) -> None:
        super().__init__()
        self._actions: list[Callable[[], None]] = []
        self.setIconSize(QSize(30, 30))
        self.setSpacing(4)
        self.setMouseTracking(True)
        self.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.itemEntered.connect(self.setCurrentItem)
        self.itemClicked.connect(lambda item: self._actions[self.row(item)]())

    def fill(self, entries: list[tuple[QListWidgetItem, Callable[[], None]]]) -> None:
        self.clear()
        self._actions = [action for _, action in entries]
        for item, _ in entries:
            self.addItem(item)


class StartPage(Panel):
    def __init__(self, window: "Window") -> None:
        super().__init__()
        self._window = window
        self.examples, self.recent = ChoiceList(), ChoiceList()
        self.new_button = button("New Building…", window.files.new)
        self.frame_button = button("Plane Frame", window.files.new_plane_frame)
        self.open_button = button("Open…", window.files.open)
        self.frame_button.setToolTip(plain_tip("An empty grid in elevation, with live analysis on"))
        for widget in (self.new_button, self.frame_button, self.open_button):
            widget.setMinimumHeight(56)
            widget.setIconSize(QSize(28, 28))
        self._logo, sheet = label(), QWidget()
        words = column(
            label("Rangka", "title"),
            label(f"Model buildings and check them against earthquakes. Version {__version__}", "note"),
        )
        lists = row(
            column(label("Examples", "heading"), self.examples), column(label("Recent", "heading"), self.recent)
        )
        lists.setStretch(0, 3)  # room for the descriptions
        lists.setStretch(1, 2)
        sheet.setLayout(
            column(row(self._logo, words, None), row(self.new_button, self.frame_button, self.open_button), lists)
        )
        sheet.setMaximumSize(1100, 760)
        centred = row(None, sheet, None)
        centred.setStretch(1, 100)
        layout = column(None, centred, None, margin=20)
        layout.setStretch(1, 100)
        self.setLayout(layout)
        window.display.changed.connect(self.invalidate)

    def refresh(self) -> None:
        files, theme = self._window.files, self._window.display.look.theme
        self._logo.setPixmap(icon("rangka", theme).pixmap(72, 72))
        for widget, name in (
            (self.new_button, "office-building-plus-outline"),
            (self.frame_button, "moment"),
            (self.open_button, "folder-open-outline"),
        ):
            widget.setIcon(icon(name, theme))

        def entry(picture: str, title: str, detail: str) -> QListWidgetItem:
            return QListWidgetItem(icon(picture, theme), joined("\n", title, detail))

        self.examples.fill(
            [
                (entry("bracing", AsIs(name), about), partial(files.open_example, name))
                for name, (about, _) in EXAMPLES.items()
            ]
        )
        rescued = [
            (
                entry(
                    "lifebuoy",
                    f"Recover {left.original.name}" if left.original else "Recover an untitled project",
                    f"Unsaved work from {left.written:%Y-%m-%d %H:%M}",
                ),
                partial(files.recover, left),
            )
            for left in self._window.recovery.leftovers()
        ]
        recent = [
            (entry("file-outline", AsIs(path.name), AsIs(path.parent)), partial(files.open, path))
            for path in files.recent()
        ]
        self.recent.fill(
            [*rescued, *recent]
            or [(QListWidgetItem(shown("Projects you open or save are listed here.")), lambda: None)]
        )
