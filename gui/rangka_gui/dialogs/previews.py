"""The pictures beside the section, spectrum and new-building forms."""

from collections.abc import Callable

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from rangka.arrays import Array
from rangka.codes.sni1726.spectrum import DesignSpectrum, ZoneSpectrum
from rangka.errors import InputError
from rangka.language import local_number
from rangka.model.cases import Spectrum
from rangka.model.model import Model
from rangka.records import Record
from rangka.results.charts import spectrum_chart
from rangka.sections.bar_layout import BarLayout, bar_layout
from rangka.sections.outlines import outline
from rangka.sections.properties import section_properties
from rangka.sections.section import Section
from rangka.units import Quantity
from rangka_gui.document import Document
from rangka_gui.forms.dialog import Preview, Values
from rangka_gui.forms.relevance import is_concrete
from rangka_gui.texts import shown
from rangka_gui.theme import Theme, translucent
from rangka_gui.view.camera import Camera
from rangka_gui.view.painting import draw_arrow, draw_lines, point, polygon
from rangka_gui.view.sight import Place, Sight
from rangka_gui.widgets import button, column, label, row

_SYMBOLS = {"area": "A", "i33": "I33", "i22": "I22", "torsion": "J", "shear_area_2": "As2", "shear_area_3": "As3"}


class _Sketch(QWidget):
    def __init__(self, theme: Theme, draw: Callable[[QPainter, Array], None]) -> None:
        super().__init__()
        self._theme, self._draw = theme, draw
        self.setMinimumSize(250, 210)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.fillRect(self.rect(), QColor(self._theme.canvas))
            self._draw(painter, np.array([self.width(), self.height()], float))


class SectionPreview(Preview):
    def __init__(self, document: Document, theme: Theme, build: Callable[[Values], Record]) -> None:
        super().__init__()
        self._document, self._theme, self._build = document, theme, build
        self.section: Section | None = None
        self.bars: BarLayout | None = None
        self.figures, self.problem = label(), label(role="error", wrap=True)
        layout = column(_Sketch(theme, self._draw), self.problem, self.figures)
        layout.setStretch(0, 1)
        self.setLayout(layout)

    def show_values(self, values: Values) -> None:
        self.section = self.bars = None
        self.problem.hide()
        self.figures.setText("\n" * 5)
        self.update()
        if isinstance(section := self._build(values), Section):
            self.section, properties = section, section_properties(section)._asdict()
            self.figures.setText("\n".join(self._figure(key, properties[key]) for key in _SYMBOLS))
            given = section.column_bars or section.top_bars or section.bottom_bars
            if given and is_concrete(self._document.model, section.material):
                try:
                    self.bars = bar_layout(section)
                except InputError as error:
                    self.problem.setText(str(error))
                    self.problem.show()

    def _draw_bars(self, painter: QPainter, section: Section, bars: BarLayout, origin: Array, scale: float) -> None:
        if bars.hoops:
            sizes = np.array([section.depth if section.shape == "circle" else section.width, section.depth])
            half = (sizes / 2 - section.cover - bars.hoops.diameter / 2) * scale
            bend = half[0] if section.shape == "circle" else bars.diameters.max() * scale
            painter.setPen(QPen(QColor(self._theme.faint), max(1.0, bars.hoops.diameter * scale)))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawRoundedRect(QRectF(point(origin - half), point(origin + half)), bend, bend)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(self._theme.ink))
        for place, radius in zip(bars.points * [1, -1], np.maximum(bars.diameters * scale / 2, 1.5), strict=True):
            painter.drawEllipse(point(origin + place * scale), radius, radius)

    def _figure(self, key: str, value: float) -> str:
        units, quantity = self._document.units, Section.fields[key].quantity
        return f"{_SYMBOLS[key]}\t{_engineering(value / units.size(quantity))} {units.unit(quantity)}"

    def _draw(self, painter: QPainter, size: Array) -> None:
        theme = self._theme
        if self.section is None:
            painter.setPen(QColor(theme.faint))
            painter.drawText(QRectF(0, 0, *size), Qt.AlignmentFlag.AlignCenter, shown("No shape yet"))
            return
        rings = [ring * [1, -1] for ring in outline(self.section)]
        low, high = np.concatenate(rings).min(axis=0), np.concatenate(rings).max(axis=0)
        scale = ((size - [120, 90]) / (high - low)).min()
        origin = size / 2 - (low + high) / 2 * scale
        path = QPainterPath()
        for ring in rings:
            path.addPolygon(polygon(origin + ring * scale))
            path.closeSubpath()
        painter.setPen(QPen(QColor(theme.accent), 1.2))
        painter.setBrush(translucent(theme.accent, 80))
        painter.drawPath(path)
        if self.bars:
            self._draw_bars(painter, self.section, self.bars, origin, scale)
        (left, top), (right, bottom) = origin + low * scale, origin + high * scale
        for name, colour, tip, shift in (
            ("2", theme.support, (origin[0], top - 22), (4, -6)),
            ("3", theme.positive, (right + 24, origin[1]), (0, -8)),
        ):
            painter.setPen(QColor(colour))
            painter.setBrush(QColor(colour))
            draw_arrow(painter, origin, np.array(tip))
            painter.drawText(QRectF(tip[0] + shift[0], tip[1] + shift[1], 16, 16), Qt.AlignmentFlag.AlignCenter, name)
        painter.setPen(QColor(theme.faint))
        draw_lines(painter, np.array([[left, bottom + 10, right, bottom + 10], [left - 10, top, left - 10, bottom]]))
        width, depth = (local_number(self._document.format(length, Quantity.DIMENSION)) for length in high - low)
        painter.drawText(QRectF(0, bottom + 12, size[0], 18), Qt.AlignmentFlag.AlignHCenter, width)
        painter.drawText(
            QRectF(0, 0, left - 14, size[1]), Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter, depth
        )


def _engineering(value: float) -> str:
    power = 3 * int(np.log10(value) // 3) if value >= 1e6 else 0
    return f"{value / 10**power:.4g}e{power}" if power else f"{value:.0f}" if value >= 1e4 else f"{value:.4g}"


def spectrum_figures(site: DesignSpectrum | ZoneSpectrum) -> str:
    if isinstance(site, ZoneSpectrum):
        return f"A0 {site.a0:.2f} g    Am {site.am:.2f} g\nAr {site.ar:.2f}    Tc {site.ts:.2f} s"
    return (
        f"Fa {site.fa:.3f}    SDS {site.sds:.4f} g    T0 {site.t0:.3f} s\n"
        f"Fv {site.fv:.3f}    SD1 {site.sd1:.4f} g    Ts {site.ts:.3f} s"
    )


class SpectrumPreview(Preview):
    def __init__(self, document: Document, theme: Theme, build: Callable[[Values], Record]) -> None:
        from rangka_gui.panels.chart import ChartView

        super().__init__()
        self._document, self._theme, self._build = document, theme, build
        self.chart, self.figures = ChartView(), label("The spectrum is drawn here once it is complete.", "note")
        self.setMinimumSize(400, 300)
        self._save = button("Save Image…", lambda: document.chart_save_wanted.emit(self.chart.chart))
        self._save.hide()
        layout = column(self.chart, row(self.figures, None, self._save))
        layout.setStretch(0, 1)
        self.setLayout(layout)
        self.chart.hide()

    def show_values(self, values: Values) -> None:
        if isinstance(spectrum := self._build(values), Spectrum):
            self.chart.show_chart(spectrum_chart(spectrum), self._document.units, self._theme)
            self.chart.show()
            self._save.show()
            self.figures.setText("" if spectrum.code == "table" else spectrum_figures(spectrum.design()))


class BuildingPreview(Preview):
    def __init__(self, theme: Theme, build: Callable[[Values], Model], describe: Callable[[Array], str]) -> None:
        super().__init__()
        self._theme, self._build, self._describe = theme, build, describe
        self._lines = np.zeros((0, 2, 3))
        self.figures = label(role="note")
        layout = column(_Sketch(theme, self._draw), self.figures)
        layout.setStretch(0, 1)
        self.setLayout(layout)

    def show_values(self, values: Values) -> None:
        self._lines = Sight(self._build(values), Place("3d")).cage
        self.figures.setText(self._describe(self._lines))
        self.update()

    def _draw(self, painter: QPainter, size: Array) -> None:
        if len(self._lines):
            camera = Camera()
            camera.size = size
            camera.fit(self._lines.reshape(-1, 3), (12, 12, 12, 12))
            painter.setPen(translucent(self._theme.accent, 150))
            draw_lines(painter, camera.project(self._lines))
