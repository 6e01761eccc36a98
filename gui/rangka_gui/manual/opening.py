"""The Help menu's way into the manual. Nothing of the viewer is imported until it is asked for."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QApplication, QDialog, QWidget

from rangka_gui.command import Command, Entry

if TYPE_CHECKING:
    from rangka_gui.manual.viewer import ManualViewer
    from rangka_gui.window import Window


class ManualOpener(QObject):
    def __init__(self, window: "Window") -> None:
        super().__init__(window)
        self._window = window
        self.viewer: ManualViewer | None = None
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        application.focusChanged.connect(self._offer_in_dialog)

    def open(self, page: str = "") -> None:
        """With no page, it opens where the reader left it."""
        from rangka_gui.manual.viewer import ManualViewer

        viewer = self.viewer = self.viewer or ManualViewer(self._window)
        if viewer.isMinimized():
            viewer.showNormal()
        viewer.show()
        viewer.raise_()
        viewer.activateWindow()
        if page:
            viewer.page.show_page(page)

    def _offer_in_dialog(self, _: QWidget | None, focused: QWidget | None) -> None:
        """A dialog blocks the window's shortcuts, F1 among them."""
        if focused and isinstance(dialog := focused.window(), QDialog) and dialog in self._window.findChildren(QDialog):
            dialog.addAction(self._window.commands.actions["manual"])


def _page_command(title: str, page: str) -> Command:
    return Command(f"manual-{page}", title, lambda window: window.manual.open(f"{page}.md"), always=True)


MANUAL: list[Entry] = [
    Command(
        "manual", "Manual", lambda window: window.manual.open(), "Tutorials, methods and limits.", "F1", always=True
    ),
    _page_command("Coming from ETABS", "from-etabs"),
    _page_command("Known Limits", "limits"),
    _page_command("Verification", "verification"),
    None,
]
