"""A refusal that needs no click to dismiss."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QWidget

from rangka_gui.widgets import Label


class Notice(Label):
    """It floats over the views, so that they do not shift under the cursor."""

    def __init__(self, over: QWidget) -> None:
        super().__init__()
        self._over = over
        self.setParent(over)
        self.setProperty("role", "warning")
        self.setWordWrap(True)
        self.setIndent(0)
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.hide()
        self._timer = QTimer(self, singleShot=True, interval=7000)
        self._timer.timeout.connect(self.hide)

    def tell(self, message: str) -> None:
        self.setText(message)
        room = self._over.size()
        width = min(room.width() - 40, self.fontMetrics().horizontalAdvance(self.text()) + 40)
        height = self.heightForWidth(width) + 6
        self.setGeometry((room.width() - width) // 2, room.height() - height - 30, width, height)
        self.show()
        self.raise_()
        self._timer.start()
