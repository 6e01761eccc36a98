"""The link, its loading and its steel, beside the form of its test."""

from collections.abc import Callable

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from rangka.codes.sni7860.links import link_class
from rangka.errors import InputError
from rangka.mesh.link_mesh import mesh_link
from rangka.model.link_tests import LinkTest
from rangka.model.model import Model
from rangka.model.specimens import Specimen, specimen_of
from rangka.tables import Chart, Series
from rangka.units import Quantity as Q
from rangka_gui.document import Document
from rangka_gui.forms.dialog import Preview, Values
from rangka_gui.texts import shown
from rangka_gui.theme import Theme
from rangka_gui.widgets import Deferred, column, label, row, set_role

_USUAL_STRAIN = 0.15


def _protocol_chart(specimen: Specimen) -> Chart:
    peaks = np.array([0.0, *specimen.peaks])
    cycles = np.append(np.append(0, np.arange(len(peaks) - 2) / 2 + 0.25), max(len(peaks) / 2 - 1, 1))
    line = Series("Rotation", cycles, peaks, markers=False)
    return Chart(
        "Protocol", "Cycle" if len(peaks) > 2 else "Share of the push", Q.NONE, "Rotation", Q.ROTATION, (line,)
    )


def _steel_chart(specimen: Specimen, test: LinkTest) -> Chart:
    """A table is in engineering stress and strain, so the law is turned into those to lie over it."""
    steel, tabled = specimen.steel, test.hardening == "table"
    table = np.reshape(test.stress_strain, (-1, 2))
    plastic = np.linspace(0, np.log1p(table[-1, 0]) if tabled else _USUAL_STRAIN, 60)
    stress = np.append(0, steel.tension_curve(plastic))
    strain = np.append(0, plastic) + stress / steel.modulus
    lines = [Series("Steel", strain, stress, markers=False)]
    if tabled:
        fitted = Series("Fitted", np.expm1(strain), stress / np.exp(strain), markers=False)
        lines = [fitted, Series("Your table", table[:, 0], table[:, 1], joined=False)]
    return Chart("Steel in tension", "Strain", Q.NONE, "Stress" if tabled else "True stress", Q.STRESS, tuple(lines))


class LinkSketch(QWidget):
    """From the side and in section, to one scale."""

    def __init__(self, document: Document, theme: Theme) -> None:
        super().__init__()
        self._document, self._theme = document, theme
        self.specimen: Specimen | None = None
        self.setMinimumHeight(170)

    def paintEvent(self, event: QPaintEvent) -> None:
        if (specimen := self.specimen) is None:
            return
        depth, width, web, flange, length = specimen.plates
        theme, line, gap = self._theme, self.fontMetrics().height(), 60
        scale = min((self.width() - gap - 60) / (length + width), (self.height() - line - 30) / depth)
        left = (self.width() - gap - (length + width) * scale) / 2
        top, middle = (self.height() - line - depth * scale) / 2, length + gap / scale + width / 2
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)

            def plate(x: float, y: float, across: float, down: float, colour: str) -> None:
                size = max(across * scale, 1.5), max(down * scale, 1.5)
                painter.fillRect(QRectF(left + x * scale, top + y * scale, *size), QColor(colour))

            plate(0, 0, length, depth, theme.border)
            for number in range(1, specimen.stiffeners + 1):
                place = length * number / (specimen.stiffeners + 1) - specimen.thickness / 2
                plate(place, 0, specimen.thickness, depth, theme.accent)
            if specimen.stiffeners:
                across = width / 2 if specimen.one_sided else width
                plate(middle + width / 2 - across, 0, across, depth, theme.accent)
            plate(middle - web / 2, 0, web, depth, theme.ink)
            for y in (0, depth - flange):
                plate(0, y, length, flange, theme.ink)
                plate(middle - width / 2, y, width, flange, theme.ink)
            for x in (-7 / scale, length):
                plate(x, -8 / scale, 7 / scale, depth + 16 / scale, theme.faint)
            text = self._document.format(length, Q.LENGTH, unit=True)
            if specimen.stiffeners:
                spacing = self._document.format(length / (specimen.stiffeners + 1), Q.DIMENSION, 3, unit=True)
                text += f", stiffened every {spacing}"
            painter.setPen(QColor(theme.ink))
            box = QRectF(left + length * scale / 2 - 200, top + depth * scale + 10, 400, line)
            painter.drawText(box, Qt.AlignmentFlag.AlignCenter, shown(text))


class LinkPreview(Preview):
    def __init__(self, document: Document, theme: Theme, draft: Callable[[Values], tuple[Model, LinkTest]]) -> None:
        from rangka_gui.panels.chart import ChartView

        super().__init__()
        self._document, self._theme, self._draft = document, theme, draft
        self._values: Values = {}
        self._later = Deferred(self, self._draw)
        self.sketch, self.facts = LinkSketch(document, theme), label(wrap=True)
        self.protocol, self.steel = ChartView(), ChartView()
        self._drawn: dict[ChartView, object] = {}
        self.facts.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.facts.setMinimumHeight(2 * self.fontMetrics().height() + 8)
        for chart in (self.protocol, self.steel):
            chart.setFixedHeight(230)
            chart.setMaximumWidth(320)
        layout = column(self.sketch, self.facts, row(self.protocol, self.steel))
        layout.setStretch(0, 1)
        self.setLayout(layout)
        self.setMinimumWidth(580)

    def show_values(self, values: Values) -> None:
        self._values = values
        self._later.request()

    def _draw(self) -> None:
        try:
            model, test = self._draft(self._values)
            specimen = specimen_of(model, test)
        except InputError as error:
            self.facts.setText(str(error))
            set_role(self.facts, "error")
            return
        mesh, link = mesh_link(specimen), specimen.plates.strength(specimen.steel.yield_stress, specimen.axial)
        part = ("the whole link", "half of it", "a quarter of it", "an eighth of it")[int(mesh.halved.sum())]
        self.facts.setText(
            f"{str(link_class(link.length_ratio)).capitalize()} link: e = {float(link.length_ratio):.2f} Mp/Vp, and "
            f"Vn = {self._document.format(float(link.nominal), Q.FORCE, unit=True)} at this steel's yield stress.\n"
            f"{len(mesh.cells):,} solid elements model {part}{', by symmetry' * bool(mesh.halved.any())}."
        )
        set_role(self.facts, "")
        self.sketch.specimen = specimen
        self.sketch.update()
        for view, chart, drawn in (
            (self.protocol, _protocol_chart(specimen), specimen.peaks),
            (self.steel, _steel_chart(specimen, test), (specimen.steel, test.stress_strain)),
        ):
            if self._drawn.get(view) != drawn:
                self._drawn[view] = drawn
                view.show_chart(chart, self._document.units, self._theme, legend_below=True)
