"""A ground motion's four charts and its figures, alone or beside what it was made from."""

from collections.abc import Mapping
from functools import partial

from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QGridLayout, QLabel, QMenu, QWidget

from rangka.errors import InputError
from rangka.model.cases import Spectrum
from rangka.model.edits.code_cases import design_target
from rangka.model.model import Model
from rangka.motions import charts
from rangka.motions.measures import motion_measures
from rangka.motions.motion import GroundMotion
from rangka.motions.spectra import Target, spectrum_fit
from rangka.units import Quantity
from rangka_gui.document import Document
from rangka_gui.texts import AsIs, caption, plain_tip
from rangka_gui.theme import Theme
from rangka_gui.widgets import column, label

_FIGURES = {
    "PGA": "Peak ground acceleration",
    "PGV": "Peak ground velocity",
    "PGD": "Peak ground displacement",
    "Arias": "Arias intensity",
    "D5–95": "Significant duration, from 5 to 95% of the Arias intensity",
    "Length": "",
    "Step": "",
    "Misfit": "How far its spectrum lies from the target",
}


def target_of(model: Model, spectrum: str | None) -> Target | None:
    """A named spectrum, or else the design spectrum if there is one."""
    if spectrum:
        return model.get(Spectrum, spectrum)
    return design_target(model, model.earthquake) if model.earthquake else None


def usual_target(model: Model) -> str | None:
    return None if model.earthquake else next(iter(model.all(Spectrum)), None)


class MotionView(QWidget):
    def __init__(self, document: Document, theme: Theme) -> None:
        from rangka_gui.panels.chart import ChartView

        super().__init__()
        self._document, self._theme = document, theme
        self.charts, self._message, self._table = [ChartView() for _ in range(4)], label(wrap=True), QWidget()
        self._message.setAlignment(Qt.AlignmentFlag.AlignCenter)
        grid, table = QGridLayout(), QGridLayout(self._table)
        for number, view in enumerate(self.charts):
            grid.addWidget(view, *divmod(number, 2))
            view.setToolTip(plain_tip("Right-click to save the picture or copy the numbers"))
            view.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
            view.customContextMenuRequested.connect(partial(self._show_menu, number))
        table.setContentsMargins(0, 2, 0, 2)
        table.setHorizontalSpacing(14)
        table.setVerticalSpacing(2)
        self._headings = [label(title, "note") for title in ("", *_FIGURES)]
        self.figures: list[list[QLabel]] = [[label() for _ in self._headings] for _ in range(2)]
        for heading, tip in zip(self._headings[1:], _FIGURES.values(), strict=True):
            heading.setToolTip(plain_tip(tip))
        for line, cells in enumerate([self._headings, *self.figures]):
            for place, cell in enumerate(cells):
                table.addWidget(cell, line, place)
        self.setLayout(layout := column(grid, self._message, self._table))
        layout.setStretch(0, 1)
        layout.setStretch(1, 1)

    def _show_menu(self, number: int, at: QPoint) -> None:
        view, menu = self.charts[number], QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.addAction(caption("Save Image…"), lambda: self._document.chart_save_wanted.emit(view.chart))
        menu.addAction(caption("Copy Numbers"), view.copy_numbers)
        menu.popup(view.mapToGlobal(at))

    def show_message(self, text: str) -> None:
        for widget in (*self.charts, self._table):
            widget.hide()
        self._message.setText(text)
        self._message.show()

    def show_motions(
        self, motions: Mapping[str, GroundMotion], target: Target | None, periods: tuple[float, float], *, band: bool
    ) -> None:
        """One motion, or one before and after. The fit is given over `periods`, where `band` draws its limits."""
        drawn = (
            charts.acceleration_chart(motions),
            charts.spectra_chart(motions, target, (0.02, max(8.0, periods[1])), band=band and periods),
            charts.velocity_chart(motions),
            charts.displacement_chart(motions),
        )
        for view, chart in zip(self.charts, drawn, strict=True):
            view.show_chart(chart, self._document.units, self._theme, legend_below=True)
            view.recolour([self._theme.faint, self._theme.accent][-len(motions) :])
            view.show()
        self._headings[-1].setText(f"Misfit, {periods[0]:.3g} to {periods[1]:.3g} s")
        rows = [
            [AsIs(name), *self._describe(motion), _misfit(motion, target, periods)] for name, motion in motions.items()
        ]
        for number, cells in enumerate(self.figures):
            for place, cell in enumerate(cells):
                cell.setText(rows[number][place] if number < len(rows) else "")
                cell.setVisible(number < len(rows))
        self._message.hide()
        self._table.show()

    def _describe(self, motion: GroundMotion) -> list[str]:
        measures, figure = motion_measures(motion), partial(self._document.format, digits=3, unit=True)
        return [
            f"{measures.pga_g:.3g} g",
            figure(measures.pgv, Quantity.SPEED),
            figure(measures.pgd, Quantity.DISPLACEMENT),
            figure(measures.arias_intensity, Quantity.SPEED),
            f"{measures.significant_duration:.3g} s",
            f"{motion.duration:.4g} s",
            f"{motion.step:g} s",
        ]


def _misfit(motion: GroundMotion, target: Target | None, periods: tuple[float, float]) -> str:
    if target is None:
        return "no target"
    try:
        fit = spectrum_fit(motion, target, periods)
    except InputError:
        return "no target over these periods"
    return f"{fit.worst:.1%} at worst, {fit.mean:.1%} on average"
