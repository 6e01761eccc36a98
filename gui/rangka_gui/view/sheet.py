"""The clear sheet over a view, which takes the mouse and carries symbols and text."""

import pickle
from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPixmap, QWheelEvent
from PySide6.QtWidgets import QWidget

from rangka.arrays import Array
from rangka_gui.view.mark_painter import MarkPainter
from rangka_gui.view.painting import draw_glowing

if TYPE_CHECKING:
    from rangka_gui.view.viewport import Viewport

_DRAG = 5.0  # pixels that turn a click into a drag


class Sheet(QWidget):
    """Hover, rubber bands and snaps repaint only this, so they cost no render."""

    def __init__(self, view: "Viewport") -> None:
        super().__init__(view)
        self._view = view
        self._marks: QPixmap | None = None
        self._marked: tuple[object, ...] = ()
        self._halos = np.zeros((0, 2, 3))
        self._pressed: Array | None = None
        self._last, self._dragging = np.zeros(2), False
        self.labels_drawn = 0
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)
        font = self.font()
        font.setPointSizeF(font.pointSizeF() * 0.9)
        self.setFont(font)

    def follow(self) -> None:
        """Repaint, if the marks, the selection or the camera have changed."""
        view = self._view
        # Pickling is the quickest way to compare a few hundred small arrays.
        marked = view.camera.state, view.scene.look.theme.name, self.devicePixelRatioF(), pickle.dumps(view.marks)
        if marked != self._marked:
            self._marks = None
        if self._marks is None or view is view.tool().view or not np.array_equal(view.scene.halos, self._halos):
            self.update()
        self._marked, self._halos = marked, view.scene.halos

    def _painter(self, device: QWidget | QPixmap) -> QPainter:
        painter = QPainter(device)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setFont(self.font())
        return painter

    def paintEvent(self, event: QPaintEvent) -> None:
        view = self._view
        theme = view.scene.look.theme
        if self._marks is None:
            self._marks = QPixmap(self.size() * self.devicePixelRatioF())
            self._marks.setDevicePixelRatio(self.devicePixelRatioF())
            self._marks.fill(Qt.GlobalColor.transparent)
            with self._painter(self._marks) as painter:
                marks = MarkPainter(painter, view.camera, theme)
                marks.paint(view.marks)
                self.labels_drawn = marks.labels_drawn
        with self._painter(self) as painter:
            draw_glowing(painter, view.camera.project(view.scene.halos), theme.selected)
            painter.drawPixmap(0, 0, self._marks)
            view.tool().paint(view, painter)

    @staticmethod
    def _pixel(event: QMouseEvent | QWheelEvent) -> Array:
        return np.array([event.position().x(), event.position().y()])

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed = self._last = self._pixel(event)
        self._dragging = False
        self._view.touched.emit()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        view, pixel = self._view, self._pixel(event)
        if self._pressed is None or not event.buttons():
            view.tool().hover(view, pixel)
        elif self._dragging or np.hypot(*(pixel - self._pressed)) > _DRAG:
            self._dragging = True
            if event.buttons() & Qt.MouseButton.LeftButton:
                view.tool().drag(view, self._pressed, pixel)
            else:
                shifted = event.modifiers() & Qt.KeyboardModifier.ShiftModifier
                turning = event.buttons() & Qt.MouseButton.RightButton and not (shifted or view.scene.sight.flat)
                (view.camera.orbit if turning else view.camera.pan)(pixel - self._last)
                view.camera_moved(by_user=True)
            self._last = pixel
        self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        view, pixel, start = self._view, self._pixel(event), self._pressed
        self._pressed = None
        if start is None:
            return
        dragged = self._dragging or np.hypot(*(pixel - start)) > _DRAG
        if event.button() == Qt.MouseButton.LeftButton:
            view.tool().release(view, start if dragged else None, pixel, event.modifiers())
        elif event.button() == Qt.MouseButton.RightButton and not dragged and not view.tool().right_click(view, pixel):
            view.menu_wanted.emit(event.globalPosition().toPoint())
        self.update()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.MiddleButton:
            self._view.zoom_to_fit()
        elif not self._view.tool().double_click(self._view):
            self.mousePressEvent(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        self._view.camera.zoom(1.2 ** (event.angleDelta().y() / 120), self._pixel(event))
        self._view.camera_moved(by_user=True)

    def leaveEvent(self, event: QEvent) -> None:
        self._view.tool().leave()
        self.update()

    def event(self, event: QEvent) -> bool:
        # While a length is being typed, its letters are not shortcuts.
        if (
            event.type() == QEvent.Type.ShortcutOverride
            and isinstance(event, QKeyEvent)
            and self._view.tool().wants(event)
        ):
            event.accept()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self._view.tool().wants(event):
            self._view.tool().key(self._view, event)
            self.update()
        else:
            super().keyPressEvent(event)
