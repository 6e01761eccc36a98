"""Rangka as the desktop sees it: its name, its icon, and the files that it is asked to open."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QEvent, QTimer
from PySide6.QtGui import QFileOpenEvent, QIcon
from PySide6.QtWidgets import QApplication

from rangka_resources import resource


class Application(QApplication):
    def __init__(self) -> None:
        self._opener: Callable[[Path], None] | None = None
        self._wanted: Path | None = None
        super().__init__(["rangka"])
        self.setApplicationName("Rangka")
        self.setWindowIcon(QIcon(str(resource("icons", "rangka.svg"))))

    def open_files_with(self, opener: Callable[[Path], None], first: Path | None) -> None:
        self._opener, self._wanted = opener, first or self._wanted
        QTimer.singleShot(0, self, self._open)

    def _open(self) -> None:
        if self._opener and (file := self._wanted):
            self._wanted = None
            self._opener(file)

    def event(self, event: QEvent) -> bool:
        """macOS sends a double-clicked file as an event and not as an argument, perhaps before there is a window."""
        if isinstance(event, QFileOpenEvent) and event.file():
            self._wanted = Path(event.file())
            QTimer.singleShot(0, self, self._open)
            return True
        return super().event(event)
