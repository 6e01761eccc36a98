"""Painting marks over a view."""

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPixmap

from rangka.arrays import Array
from rangka_gui.texts import shown, shown_value
from rangka_gui.theme import Theme, translucent
from rangka_gui.view.camera import Camera
from rangka_gui.view.marks import COLOUR_BAR_WIDTH, MOST_LABELS, Arrow, Band, Bubble, Marks
from rangka_gui.view.painting import draw_arrow, draw_lines, point, polygon

_CENTRED = Qt.AlignmentFlag.AlignCenter
_ROOM = 110.0  # pixels
_Stroke = list[tuple[float, float]]
_GROUND: _Stroke = [(-7, 9), (7, 9)]
_TRIANGLE: _Stroke = [(0, 0), (5.5, 9), (-5.5, 9), (0, 0)]
_SUPPORTS: dict[str, list[_Stroke]] = {
    "fixed": [[(-7, 0), (7, 0), (7, 5), (-7, 5), (-7, 0)]],
    "pinned": [_TRIANGLE, _GROUND],
    "roller": [_TRIANGLE, [(-7, 12.5), (7, 12.5)]],
    "other": [[(0, 0), (5, 5), (0, 10), (-5, 5), (0, 0)]],
    "spring": [[(0, 0), (4, 2), (-4, 5), (4, 8), (-4, 11), (0, 13)], [(-6, 13), (6, 13)]],
}


class MarkPainter:
    def __init__(self, painter: QPainter, camera: Camera, theme: Theme) -> None:
        self._painter, self._camera, self._theme = painter, camera, theme
        self._view = QRectF(0, 0, *camera.size)
        self._taken: list[QRectF] = []
        self.labels_drawn = 0

    def paint(self, marks: Marks) -> None:
        painter, project = self._painter, self._camera.project
        texts = self._corner_texts(marks)
        self._triad()
        if marks.colour_bar:
            self._colour_bar(*marks.colour_bar)
        if marks.ghosts is not None:
            self._ghosts(project(marks.ghosts))
        self._supports(marks.supports)
        for bubble in marks.bubbles:
            self._bubble(bubble)
        self._use(self._theme.ink, 1.0, self._theme.canvas)
        for near, far in project(np.reshape(marks.releases, (-1, 2, 3))):
            if (length := np.hypot(*(far - near))) > (34 if abs(self._camera.altitude) in (0, 90) else 70):
                painter.drawEllipse(point(near + (far - near) * 9 / length), 2.6, 2.6)
        for band in marks.bands:
            self._band(band)
        for arrow in marks.arrows:
            self._arrow(arrow)
        for place, colour in marks.dots:
            self._use(colour, 1.0, colour)
            painter.drawEllipse(point(project(place)), 3, 3)
        self._hinges(marks.hinges)
        for place, text in marks.pins:
            self._pin(project(place), text)
        self._labels(marks)
        dotted = {(colour, shown_value(name)) for _, colour, name in marks.hinges}
        for box, text, colour, swatch in texts:
            painter.fillRect(
                box,
                QColor(self._theme.warning_paper)
                if colour == self._theme.warning
                else translucent(self._theme.canvas, 215),
            )
            if (swatch, text) in dotted:
                self._use(self._theme.ink, 0.8, swatch)
                painter.drawEllipse(QPointF(box.left() + 10, box.center().y()), 4, 4)
            elif swatch:
                painter.fillRect(QRectF(box.left() + 3, box.center().y() - 1.5, 11, 3), QColor(swatch))
            painter.setPen(QColor(colour))
            painter.drawText(box.adjusted(18 if swatch else 4, 0, 0, 0), Qt.TextFlag.TextWordWrap, text)

    def _ghosts(self, lines: Array) -> None:
        colour, end_on = translucent(self._theme.negative, 190), abs(lines[:, 1] - lines[:, 0]).max(axis=1) < 1
        self._painter.setPen(QPen(colour, 1.6, Qt.PenStyle.DashLine))
        self._painter.setBrush(Qt.BrushStyle.NoBrush)
        draw_lines(self._painter, lines[~end_on])
        for pixel in lines[end_on, 0]:
            self._painter.drawEllipse(point(pixel), 6, 6)

    def _pin(self, tip: Array, text: str) -> None:
        painter, metrics = self._painter, self._painter.fontMetrics()
        height = metrics.height() + 3
        box = QRectF(tip[0] + 3, tip[1] - 7 - height, max(height, metrics.horizontalAdvance(text) + 10), height)
        self._use(self._theme.accent, 1.0, self._theme.accent)
        painter.drawPolygon(polygon(tip + np.array([[0, 0], [4, -14], [12, -9]])))
        painter.drawRoundedRect(box, 5, 5)
        painter.setPen(QColor(self._theme.on_accent))
        painter.drawText(box, _CENTRED, text)
        self._taken.append(box)

    def _hinges(self, hinges: list[tuple[Array, str, str]]) -> None:
        """One dot of each colour is drawn, and stamped: there may be thousands."""
        radius, ratio = min(4.0, max(2.2, self._camera.scale / 4.5)), self._painter.device().devicePixelRatioF()
        radius *= 0.7 if sum(len(points) for points, *_ in hinges) > 500 and radius < 4 else 1.0
        for points, colour, _ in hinges:
            stamp = QPixmap(round(12 * ratio), round(12 * ratio))
            stamp.setDevicePixelRatio(ratio)
            stamp.fill(Qt.GlobalColor.transparent)
            with QPainter(stamp) as painter:
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                painter.setPen(QPen(QColor(self._theme.ink), 0.7))
                painter.setBrush(QColor(colour))
                painter.drawEllipse(QPointF(6, 6), radius, radius)
            for x, y in (self._camera.project(points) - 6).round().astype(int).tolist():
                self._painter.drawPixmap(x, y, stamp)

    def _use(self, colour: str, width: float, fill: str | QColor) -> None:
        self._painter.setPen(QPen(QColor(colour), width))
        self._painter.setBrush(QColor(fill))

    def _heading(self, direction: Array) -> Array | None:
        """A direction on screen, or None if it points at the viewer."""
        seen = self._camera.directions(direction)
        length = np.hypot(*seen)
        return seen / length if length > 0.05 * np.linalg.norm(direction) else None

    def _claim(self, box: QRectF) -> bool:
        free = self._view.intersects(box) and not any(map(box.intersects, self._taken))
        if free:
            self._taken.append(box)
        return free

    def _corner_texts(self, marks: Marks) -> list[tuple[QRectF, str, str, str]]:
        """Captions at the top and the legend along the bottom; other text keeps clear of them."""
        metrics, theme, (width, height) = self._painter.fontMetrics(), self._theme, self._camera.size
        texts, top = [], 4.0
        for text, colour in [(shown(marks.warning), theme.warning)] * bool(marks.warning) + [
            (shown(line), theme.ink) for line in marks.caption
        ]:
            size = metrics.boundingRect(0, 0, int(width) - 18, 999, Qt.TextFlag.TextWordWrap, text).size()
            texts.append((QRectF(4, top, size.width() + 9, size.height()), text, colour, ""))
            top += size.height() + 1
        right, bottom = width - 4, height - 4
        entries = marks.legend[:12] + [(f"and {len(marks.legend) - 12} more", theme.canvas)] * (len(marks.legend) > 12)
        entries += [(name, colour) for _, colour, name in marks.hinges[:12]]
        for entry, swatch in reversed(entries):
            text = shown_value(entry)
            length = metrics.horizontalAdvance(text) + 25
            if right - length < 58:
                right, bottom = width - 4, bottom - metrics.height()
            right -= length
            texts.append(
                (QRectF(right, bottom - metrics.height(), length, metrics.height()), text, theme.faint, swatch)
            )
        self._taken += [box for box, *_ in texts]
        return texts

    def _colour_bar(self, levels: list[str], colours: Array) -> None:
        painter, (width, height) = self._painter, self._camera.size
        line, levels = painter.fontMetrics().height(), list(map(shown_value, levels))
        top = max((box.bottom() for box in self._taken if box.top() < height / 2), default=0.0) + line
        step = min(line, (height - top - line) / len(colours))
        bottom = top + step * len(colours)
        left = width - max(COLOUR_BAR_WIDTH - 8, 24 + max(map(painter.fontMetrics().horizontalAdvance, levels)))
        self._taken.append(box := QRectF(left - 4, top - line / 2, width - left + 4, bottom - top + line))
        painter.fillRect(box, translucent(self._theme.canvas, 215))
        for band, colour in enumerate(colours.tolist()):
            painter.fillRect(QRectF(left, bottom - (band + 1) * step, 13, step + 0.5), QColor(*colour))
        painter.setPen(QColor(self._theme.ink))
        for band in range(0, len(levels), int(np.ceil(0.8 * line / step))):
            painter.drawLine(QLineF(left + 13, bottom - band * step, left + 16, bottom - band * step))
            painter.drawText(QRectF(left + 19, bottom - band * step - line / 2, 200, line), levels[band])

    def _triad(self) -> None:
        origin, theme = np.array([20.0, self._camera.size[1] - 20]), self._theme
        for name, axis, colour in zip("XYZ", np.eye(3), (theme.negative, theme.support, theme.positive), strict=True):
            if (heading := self._heading(axis)) is not None:
                tip = origin + 22 * self._camera.directions(axis)
                self._use(colour, 1.3, colour)
                draw_arrow(self._painter, origin, tip, 5)
                self._painter.drawText(
                    QRectF(point(tip + 7 * heading - 8), point(tip + 7 * heading + 8)), _CENTRED, name
                )

    def _supports(self, supports: list[tuple[Array, str]]) -> None:
        painter = self._painter
        self._use(self._theme.support, 1.2, translucent(self._theme.support, 110))
        shapes = {kind: [polygon(np.array(stroke)) for stroke in strokes] for kind, strokes in _SUPPORTS.items()}
        size = min(1.0, max(0.35, self._camera.scale / 16))
        for (x, y), (_, kind) in zip(
            self._camera.project(np.reshape([s[0] for s in supports], (-1, 3))).tolist(), supports, strict=True
        ):
            painter.save()
            painter.translate(x, y)
            painter.scale(size, size)
            for shape in shapes[kind]:
                (painter.drawPolygon if shape.isClosed() else painter.drawPolyline)(shape)
            painter.restore()

    def _bubble(self, bubble: Bubble) -> None:
        if (heading := self._heading(bubble.away)) is None:
            return
        painter, start = self._painter, self._camera.project(bubble.point)
        height, text = painter.fontMetrics().height() + 4 * bubble.ringed, shown_value(bubble.text)
        half = np.array([max(height, painter.fontMetrics().horizontalAdvance(text) + 6), height]) / 2
        gap = 17 if bubble.ringed else 9
        box = QRectF(*(start + heading * (gap + half) - half), *(2 * half))
        if self._claim(box):
            self._use(self._theme.grid, 1.0, self._theme.canvas)
            painter.drawLine(point(start + 4 * heading), point(start + gap * heading))
            painter.setPen(QColor(self._theme.faint))
            if bubble.ringed:
                painter.drawRoundedRect(box, half[1], half[1])
            else:
                painter.fillRect(box, translucent(self._theme.canvas, 215))
            painter.drawText(box, _CENTRED, text)

    def _band(self, band: Band) -> None:
        feet, heading = self._camera.project(band.ends), self._heading(band.direction)
        span = feet[1] - feet[0]
        if (length := np.hypot(*span)) < 2 or not self._view.intersects(
            polygon(feet).boundingRect().adjusted(-30, -30, 30, 30)
        ):
            return
        colour, heights = self._theme.load, np.array(band.heights) * min(1.0, max(0.35, self._camera.scale / 16))
        if heading is None:  # seen from above: a stripe whose width follows the load
            across = np.outer(heights / 6, [-span[1] / length, span[0] / length])
            self._painter.setPen(Qt.PenStyle.NoPen)
            self._painter.setBrush(translucent(colour, 90))
            self._painter.drawPolygon(polygon(np.concatenate([feet + across, (feet - across)[::-1]])))
            return
        tops = feet - np.outer(heights, heading)
        self._use(colour, 0.8, translucent(colour, 35))
        self._painter.drawPolygon(polygon(np.concatenate([feet, tops[::-1]])))
        self._painter.setBrush(QColor(colour))
        for share in np.linspace(0, 1, int(min(40, max(2, length // 18))) + 1):
            foot, top = feet[0] + share * span, tops[0] + share * (tops[1] - tops[0])
            if np.hypot(*(top - foot)) > 7:
                draw_arrow(self._painter, *((top, foot) if (foot - top) @ heading > 0 else (foot, top)), 4.5)

    def _arrow(self, arrow: Arrow) -> None:
        painter, place, heading = self._painter, self._camera.project(arrow.point), self._heading(arrow.direction)
        self._use(arrow.colour, 1.5, arrow.colour)
        if arrow.turning:
            first = np.cross(arrow.direction, np.eye(3)[abs(arrow.direction).argmin()])
            first /= np.linalg.norm(first)
            turns = np.linspace(0.5, 5.6, 20)[:, None]
            ring = place + 13 * self._camera.directions(
                np.cos(turns) * first + np.sin(turns) * np.cross(arrow.direction, first)
            )
            painter.drawPolyline(polygon(ring[:-1]))
            draw_arrow(painter, ring[-3], ring[-1], 6)
        elif heading is None and not arrow.leaving:  # a dot comes towards the viewer; a cross goes away
            if arrow.direction @ self._camera.axes[2] > 0:
                painter.drawEllipse(point(place), 1.2, 1.2)
            else:
                draw_lines(painter, place + 3.2 * np.array([[[-1, -1], [1, 1]], [[-1, 1], [1, -1]]]))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawEllipse(point(place), 5, 5)
        elif heading is not None and arrow.leaving:
            draw_arrow(painter, place, place + arrow.length * heading, 5)
        elif heading is not None:
            draw_arrow(painter, place - (arrow.length + arrow.gap) * heading, place - arrow.gap * heading)

    def _labels(self, marks: Marks) -> None:
        painter, metrics = self._painter, self._painter.fontMetrics()
        pixels = self._camera.project(np.reshape([label.point for label in marks.labels], (-1, 3)))
        drawn = set()
        for index in np.flatnonzero(((pixels > -40) & (pixels < self._camera.size + 40)).all(axis=1))[
            : 3 * MOST_LABELS
        ]:
            label, centre = marks.labels[index], pixels[index]
            if label.room * self._camera.scale < _ROOM or label.instead_of in drawn:
                continue
            text = shown_value(label.text)
            half = np.array([metrics.horizontalAdvance(text) + 4, metrics.height() - 1]) / 2
            if label.inward is not None and (inward := self._heading(label.inward)) is not None:
                centre = centre + inward * half
            if label.away is not None:
                heading = self._heading(label.away)
                centre = centre + (np.array([0.0, -6 - half[1]]) if heading is None else heading * (label.gap + half))
            if ((pixels[index] > 0) & (pixels[index] < self._camera.size)).all():
                centre = centre.clip(half, self._camera.size - half)
            if self.labels_drawn < MOST_LABELS and self._claim(box := QRectF(*(centre - half), *(2 * half))):
                painter.fillRect(box, translucent(self._theme.canvas, 190))
                painter.setPen(QColor(label.colour))
                painter.drawText(box, _CENTRED, text)
                self.labels_drawn += 1
                drawn.add(index if label.instead_of is None else label.instead_of)
