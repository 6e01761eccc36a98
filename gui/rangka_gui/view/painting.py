"""Lines, arrows and tags, painted in pixels over a view."""

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPolygonF

from rangka.arrays import Array
from rangka_gui.texts import shown
from rangka_gui.theme import translucent


def point(pixel: Array) -> QPointF:
    return QPointF(float(pixel[0]), float(pixel[1]))


def polygon(pixels: Array) -> QPolygonF:
    return QPolygonF([QPointF(x, y) for x, y in pixels.tolist()])


def draw_lines(painter: QPainter, pixels: Array) -> None:
    if len(pixels):
        painter.drawLines([QLineF(*line) for line in pixels.reshape(-1, 4).tolist()])


def draw_glowing(painter: QPainter, pixels: Array, colour: str) -> None:
    """Lines with a halo; one seen end on shows as a dot."""
    for alpha, width in ((70, 8.0), (255, 2.2)):
        painter.setPen(QPen(translucent(colour, alpha), width, c=Qt.PenCapStyle.RoundCap))
        draw_lines(painter, pixels + np.array([[0.0], [0.01]]))


def draw_arrow(painter: QPainter, tail: Array, tip: Array, head: float = 7.0) -> None:
    along = (tip - tail) / max(float(np.hypot(*(tip - tail))), 1e-9)
    across = 0.38 * head * np.array([-along[1], along[0]])
    painter.drawLine(point(tail), point(tip - 0.6 * head * along))
    painter.drawPolygon(polygon(np.array([tip, tip - head * along + across, tip - head * along - across])))


def draw_tag(painter: QPainter, pixel: Array, text: str, ink: str, paper: str, room: Array) -> None:
    """Text on a plate, kept inside the view."""
    text = shown(text)
    size = painter.fontMetrics().boundingRect(0, 0, int(room[0]) - 24, 999, Qt.TextFlag.TextWordWrap, text).size()
    width, height = size.width() + 12, size.height() + 6
    box = QRectF(max(2, min(pixel[0], room[0] - width - 2)), max(2, min(pixel[1], room[1] - height - 2)), width, height)
    painter.setPen(translucent(ink, 90))
    painter.setBrush(translucent(paper, 240))
    painter.drawRoundedRect(box, 3, 3)
    painter.setPen(QColor(ink))
    painter.drawText(box.adjusted(6, 3, 0, 0), Qt.TextFlag.TextWordWrap, text)
