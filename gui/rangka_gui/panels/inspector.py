"""The member inspector: one member's loads, diagrams and deflection, with a cursor."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QEvent, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from rangka.arrays import Array
from rangka.language import local_number
from rangka.model.geometry import FORCES, Frame
from rangka.results.diagrams import force_diagram
from rangka.results.results import Results
from rangka.results.states import States
from rangka.units import Quantity
from rangka_gui.display import FORCES as FORCE_TITLES
from rangka_gui.display import Display
from rangka_gui.document import Document
from rangka_gui.texts import shown
from rangka_gui.theme import translucent
from rangka_gui.view.painting import draw_arrow, draw_lines, polygon
from rangka_gui.view.result_drawing import force_quantity
from rangka_gui.widgets import Chooser, Panel, button, column, label, row

_PLANES = {"Major (V2, M3)": (1, 5), "Minor (V3, M2)": (2, 4), "Axial and torsion": (0, 3)}
_LEFT, _RIGHT = Qt.AlignmentFlag.AlignLeft, Qt.AlignmentFlag.AlignRight


class Strip(NamedTuple):
    title: str
    quantity: Quantity
    values: Array  # (bound, station)
    downwards: bool = False  # positive is drawn below the line


def member_strips(results: Results, member: str, case: str, plane: tuple[int, int]) -> tuple[Array, list[Strip], Array]:
    """Stations, the strips to draw, and the point loads as rows of (station, force along the local axis)."""
    number, force = results.member_numbers[member], plane[0]
    stations, largest, smallest = force_diagram(results, np.array([number]), case, 48, clear=False)
    members, x, after = stations
    length = results.mesh.topology.member_length[number]

    def bounds(measure: Callable[[States], Array]) -> Array:
        return np.array(results.response(measure).bounds(case))

    def intensity(states: States) -> Array:
        """From the slope of the force diagram on the station's own side."""
        step = np.where(after, 1e-6, -1e-6) * length
        here, near = (states.member_forces(members, at, after)[..., force] for at in (x, x + step))
        return np.asarray((here - near) / step)

    def sag(states: States) -> Array:
        moved = states.member_deflections(members, x)[..., force]
        return np.asarray(moved - moved[:, :1] - (moved[:, -1:] - moved[:, :1]) * x / length * bool(force))

    forces = np.array([largest, smallest])
    forces[abs(forces) < 1e-9 * abs(forces).max()] = 0.0
    load, movement = bounds(intensity), bounds(sag)
    load[abs(load) <= 1e-7 * abs(forces).max() / length] = 0.0
    jumps = np.flatnonzero((np.diff(x) < 1e-9) & (abs(np.diff(forces[0, :, force])) > 1e-6 * abs(forces).max()))
    strips = [Strip(f"Load along {force + 1}", Quantity.LINE_LOAD, load, downwards=True)]
    strips += [Strip(FORCE_TITLES[FORCES[k]], force_quantity(FORCES[k]), forces[..., k], k > 3) for k in plane]
    strips.append(Strip("Deflection from chord" if force else "Stretch", Quantity.DISPLACEMENT, movement.round(12)))
    signed = results.bounds_of(case) == ("",)
    return x, strips, np.column_stack([x[jumps], -np.diff(forces[0, :, force])[jumps]])[: None if signed else 0]


class StripChart(QWidget):
    def __init__(self, document: Document, display: Display) -> None:
        super().__init__()
        self._document, self._display = document, display
        self.stations, self.strips, self.point_loads = np.zeros(0), list[Strip](), np.zeros((0, 2))
        self.faces = np.zeros(2)
        self.cursor_at: float | None = None
        self.setMouseTracking(True)
        self.setMinimumHeight(240)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self.strips:
            share = min(1.0, max(0.0, (event.position().x() - 12) / (self.width() - 24)))
            self.cursor_at = float(self.stations[abs(self.stations - share * self.stations[-1]).argmin()])
            self.update()

    def leaveEvent(self, event: QEvent) -> None:
        self.cursor_at = None
        self.update()

    def readout(self, strip: Strip) -> str:
        """The value at the cursor; with no cursor, the largest."""
        size = abs(strip.values).max(axis=0)
        at = int(size.argmax() if self.cursor_at is None else abs(self.stations - self.cursor_at).argmin())
        values = strip.values[:, at] * (abs(strip.values[:, at]) > 1e-6 * size.max())
        texts = dict.fromkeys(self._document.format(value, strip.quantity) for value in values)
        return f"{' / '.join(texts)} {self._document.units.unit(strip.quantity)}"

    def paintEvent(self, event: QPaintEvent) -> None:
        if not self.strips:
            return
        theme, line = self._display.look.theme, self.fontMetrics().height()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.fillRect(self.rect(), QColor(theme.canvas))
            height = (self.height() - line - 6) / len(self.strips)
            for face in ((0.0, self.faces[0]), (self.faces[1], self.stations[-1])):
                left, right = self._across(np.array(face))
                painter.fillRect(QRectF(left, 0, right - left, height * len(self.strips)), translucent(theme.faint, 28))
            for number, strip in enumerate(self.strips):
                self._strip(
                    painter, strip, QRectF(12, number * height + 4, self.width() - 24, height - 8), first=not number
                )
            foot, show = QRectF(12, self.height() - line - 3, self.width() - 24, line), self._document.format
            painter.setPen(QColor(theme.faint))
            painter.drawText(foot, _LEFT, "I")
            painter.drawText(foot, _RIGHT, "J")
            where = (
                "largest values" if self.cursor_at is None else f"at {show(self.cursor_at, Quantity.LENGTH, unit=True)}"
            )
            painter.drawText(foot, Qt.AlignmentFlag.AlignHCenter, shown(where))
            if self.cursor_at is not None:
                x = float(self._across(np.array(self.cursor_at)))
                painter.setPen(QPen(QColor(theme.selected), 1))
                draw_lines(painter, np.array([[x, 0, x, foot.top()]]))

    def _across(self, stations: Array) -> Array:
        return np.asarray(12 + stations / self.stations[-1] * (self.width() - 24))

    def _strip(self, painter: QPainter, strip: Strip, box: QRectF, *, first: bool) -> None:
        theme, line = self._display.look.theme, self.fontMetrics().height()
        title, readout = shown(strip.title), shown(self.readout(strip))
        crowded = self.fontMetrics().horizontalAdvance(f"{title}  {readout}") > box.width()
        painter.setPen(QColor(theme.faint))
        painter.drawText(box, _LEFT, title)
        painter.setPen(QColor(theme.ink))
        painter.drawText(box.adjusted(0, line * crowded, 0, 0), _RIGHT, readout)
        values, top = strip.values * (1 if strip.downwards else -1), box.top() + line * (1 + crowded) + 4
        low, high = min(values.min(), 0.0), max(values.max(), 0.0)
        top += (box.bottom() - top) * 0.5 * bool(first and len(self.point_loads))
        scale = (box.bottom() - top) / (high - low) if high > low else 0.0
        zero, x = top - low * scale if scale else (top + box.bottom()) / 2, self._across(self.stations)
        colour = theme.load if first else theme.positive
        painter.setPen(QPen(QColor(colour), 1.4))
        painter.setBrush(translucent(colour, 0 if strip.quantity is Quantity.DISPLACEMENT else 40))
        for bound in values:
            painter.drawPolygon(
                polygon(np.vstack([[x[0], zero], np.column_stack([x, zero + bound * scale]), [x[-1], zero]]))
            )
        painter.setBrush(QColor(colour))
        for station, force in self.point_loads if first else []:
            ends = np.array([[self._across(station), box.top() + 2 * line + 2], [self._across(station), zero]])
            draw_arrow(painter, *ends[:: 1 if force < 0 else -1])
            caption = local_number(self._document.format(abs(force), Quantity.FORCE, 3))
            painter.drawText(
                QRectF(ends[0, 0] - 30, box.top() + line + 2, 60, line), Qt.AlignmentFlag.AlignHCenter, caption
            )
        painter.setPen(QPen(QColor(theme.ink), 1.2))
        draw_lines(painter, np.array([[x[0], zero, x[-1], zero]]))


class InspectorPanel(Panel):
    save_wanted = Signal()

    def __init__(self, document: Document, display: Display) -> None:
        super().__init__()
        self._document, self._display = document, display
        self.heading, self.status = label(role="heading", wrap=True), label(role="warning")
        self.case, self.plane, self.chart = Chooser(), Chooser(), StripChart(document, display)
        self.plane.offer(_PLANES.items(), (1, 5))
        self.note, self.save_button = label(role="note", wrap=True), button("Save Image…", self.save_wanted.emit)
        layout = column(
            self.heading,
            self.status,
            row(self.case, self.plane),
            self.chart,
            row(self.note, self.save_button),
            margin=6,
        )
        layout.setStretch(3, 1)
        self.setLayout(layout)
        self.case.activated.connect(lambda: display.set(case=self.case.value()))
        self.refresh_on(document.selection_changed, display.anything_changed, self.plane.activated)

    def refresh(self) -> None:
        results, case, chart = self._document.results, self._display.look.case, self.chart
        member = next(iter(self._document.selected(Frame)), None)
        self.case.offer([(name, name) for name in results.cases] if results else [], case)
        self.status.setText("Out of date")
        self.status.setVisible(bool(results) and not self._document.results_current)
        chart.strips = []
        self.note.setText("")
        if member is None:
            self.heading.setText("Select a member")
        elif results and case in results.nonlinear:
            self.heading.setText(f"Choose a linear case. The Pushover panel shows the hinges of {member.name}.")
        elif results is None or member.name not in results.member_numbers or case not in results.cases:
            self.heading.setText(f"{member.name} has no results yet. Run the analysis (F5).")
        else:
            member = results.model.frames[member.name]
            self.heading.setText(f"{member.kind.capitalize()} {member.name}: {member.section}")
            chart.stations, chart.strips, chart.point_loads = member_strips(
                results, member.name, case, self.plane.value()
            )
            near, far = results.mesh.member_offsets[results.member_numbers[member.name]]
            chart.faces = np.array([near, chart.stations[-1] - far])
            self.note.setText("Shaded ends lie inside the supports." * bool(near or far))
        self.save_button.setEnabled(bool(chart.strips))
        chart.update()
