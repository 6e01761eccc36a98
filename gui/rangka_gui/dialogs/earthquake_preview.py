"""The spectrum and the design figures beside the earthquake's form."""

import math
from dataclasses import replace

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QGridLayout, QLabel, QStackedWidget

from rangka.codes.sni1726.basis import Basis
from rangka.codes.sni1726.editions import EDITIONS, ZONED, edition
from rangka.codes.sni1726.spectrum import DesignSpectrum, ZoneSpectrum, code_spectrum
from rangka.errors import InputError
from rangka.model.cases import Spectrum
from rangka.model.edits.code_cases import design_basis
from rangka.model.hazards import OTHER, Earthquake
from rangka.results.charts import spectra_chart
from rangka.units import Quantity
from rangka_gui.dialogs.previews import spectrum_figures
from rangka_gui.document import Document
from rangka_gui.forms.dialog import Preview, Values
from rangka_gui.forms.form import Form
from rangka_gui.panels.chart import ChartView
from rangka_gui.theme import Theme
from rangka_gui.widgets import button, column, label, row, set_role, tick_box

Curves = dict[str, Spectrum | DesignSpectrum | ZoneSpectrum]
# Lets the site be shown before a system is chosen.
_ANY_SYSTEM = {"system_x": OTHER, "r_x": 1, "overstrength_x": 1, "cd_x": 1, "system_y": None}
_HEADINGS = ("R", "Ω0", "Cd", "ρ", "Height limit")


def _earthquake(values: Values) -> Earthquake:
    return Earthquake(Earthquake.prefix, **{key: value for key, value in values.items() if value is not None})


def as_sentence(error: InputError) -> str:
    text = str(error).removeprefix("Earthquake: ")
    return text[:1].upper() + text[1:]


class EarthquakePreview(Preview):
    changed = Signal()  # what it is asked to compare

    def __init__(self, document: Document, theme: Theme) -> None:
        super().__init__()
        self._document, self._theme, self._drawn = document, theme, Curves()
        self.chart, self.missing, self._pages = ChartView(), label(role="note", wrap=True), QStackedWidget()
        self.missing.setAlignment(Qt.AlignmentFlag.AlignCenter)
        for page in (self.missing, self.chart):
            self._pages.addWidget(page)
        self.overlays = {code: tick_box(edition(code).short_title) for code in EDITIONS}
        # What another edition needs and this one does not ask for.
        self._zone, self._mapped = (
            Form(document, {key: replace(Earthquake.fields[key], when=None) for key in keys})
            for keys in (("zone",), ("ss", "s1"))
        )
        for form in (self._zone, self._mapped):
            form.set({key: getattr(document.model.earthquake, key, None) for key in form.fields})
            form.setMaximumWidth(150)
            form.typing.connect(self.changed)
        for box in self.overlays.values():
            box.clicked.connect(self.changed)
        self.figures, self.category, self.problem = label(), label(role="heading"), label(role="warning", wrap=True)
        self._save = button("Save Image…", lambda: document.chart_save_wanted.emit(self.chart.chart))
        self.factors: list[list[QLabel]] = [[label() for _ in _HEADINGS] for _ in "XY"]
        self._headings = [label(text, "note") for text in _HEADINGS]
        grid = QGridLayout()
        grid.setHorizontalSpacing(22)
        grid.setColumnStretch(len(_HEADINGS), 1)
        for line, (caption, cells) in enumerate(
            zip(("", "In X", "In Y"), (self._headings, *self.factors), strict=True)
        ):
            for place, cell in enumerate((label(caption, "note"), *cells)):
                grid.addWidget(cell, line, place)
        layout = column(
            self._pages,
            row(label("Compare", "note"), *self.overlays.values(), None),
            row(self._zone, self._mapped, None),
            self.problem,
            row(self.category, None, self._save),
            self.figures,
            grid,
        )
        layout.setStretch(0, 1)
        self.setLayout(layout)
        self.setMinimumWidth(480)

    def show_values(self, values: Values) -> None:
        zoned = values["code"] == ZONED
        for code, box in self.overlays.items():
            box.setVisible(code != values["code"])
        wanted = [code for code, box in self.overlays.items() if box.isChecked() and code != values["code"]]
        self._zone.setVisible(ZONED in wanted)
        self._mapped.setVisible(zoned and bool(wanted))
        self._headings[1].setText("f" if zoned else "Ω0")
        self._headings[-1].setText("Use" if zoned else _HEADINGS[-1])
        try:
            site = _earthquake(values | _ANY_SYSTEM)
            basis = design_basis(self._document.model, site)
        except InputError as error:
            self.show_problem(error)
            return
        problems = self._draw(site, basis, wanted)
        category = f", design category {basis.category}" * bool(basis.category)
        self.category.setText(f"Site class {basis.site}{category}, Ie = {basis.importance:g}")
        self.figures.setText(spectrum_figures(basis.spectrum))
        self._clear_factors()
        try:
            if values["system_x"]:
                self._show_factors(_earthquake(values))
        except InputError as error:
            problems.append(as_sentence(error))
        self.problem.setText("\n".join(problems))
        self.problem.setVisible(bool(problems))

    def show_problem(self, error: InputError) -> None:
        """Figures for other values than those typed would mislead, so none are left."""
        self.missing.setText(f"The spectrum is drawn here.\n{as_sentence(error)}")
        self._pages.setCurrentWidget(self.missing)
        self._save.setEnabled(False)
        self.category.setText("Design category –")
        self.figures.setText("\n")
        self.problem.hide()
        self._clear_factors()

    def _draw(self, site: Earthquake, basis: Basis, others: list[str]) -> list[str]:
        """Returns why any of the other editions is left out."""
        curves: Curves = {basis.edition.short_title: basis.spectrum}
        if site.has_site_spectrum:
            curves = {"Site study": self._document.model.get(Spectrum, str(site.site_spectrum))}
        problems = []
        for code in others:
            title = edition(code).short_title
            try:
                given: Values = {"ss": site.ss, "s1": site.s1, "zone": site.zone, "tl": site.tl}
                given |= (self._mapped if site.code == ZONED else self._zone).entered()
                if code == ZONED and not given["zone"]:
                    raise InputError("type the site's zone above, 1 to 6.")
                curves[title] = code_spectrum(code, basis.site, **given)
            except InputError as error:
                problems.append(f"{title}: {error}")
        if curves != self._drawn:
            self._drawn = curves
            self.chart.show_chart(spectra_chart(curves), self._document.units, self._theme)
        self._pages.setCurrentWidget(self.chart)
        self._save.setEnabled(True)
        return problems

    def _clear_factors(self) -> None:
        for cells in self.factors:
            set_role(cells[-1], "")
            for cell in cells:
                cell.setText("–")

    def _show_factors(self, quake: Earthquake) -> None:
        basis = design_basis(self._document.model, quake)
        for axis, (system, cells) in enumerate(zip(basis.systems, self.factors, strict=True)):
            figures = (system.r, system.overstrength, system.cd, basis.redundancy(axis))
            for cell, figure in zip(cells, figures[:2] if basis.edition.zoned else figures, strict=False):
                cell.setText(f"{figure:g}")
            limit, permitted = self._limit(quake, basis, axis)
            cells[-1].setText(limit)
            set_role(cells[-1], "" if permitted else "error")

    def _limit(self, quake: Earthquake, basis: Basis, axis: int) -> tuple[str, bool]:
        system = basis.systems[axis]
        if not system.row:
            return "not in the code's table", True
        if isinstance(basis.spectrum, ZoneSpectrum):
            if (zone := basis.spectrum.zone) <= system.last_zone:
                return f"permitted in zone {zone}", True
            return f"not permitted in zone {zone}", False
        limit = system.height_limit(basis.edition, basis.category, raised=quake.raised_height_limit)
        if not limit:
            return f"not permitted in category {basis.category}", False
        return "none" if math.isinf(limit) else self._document.format(limit, Quantity.LENGTH, unit=True), True
