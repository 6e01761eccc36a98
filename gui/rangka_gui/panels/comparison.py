"""The Comparison window: the variants' key figures, failed checks and curves."""

import re
from collections import Counter
from dataclasses import replace
from functools import partial
from html import escape
from itertools import cycle
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QHeaderView, QSplitter, QTableWidget, QTableWidgetItem, QTextBrowser, QWidget

from rangka.checks.checked import CheckedResults
from rangka.errors import count_of, list_names
from rangka.language import local_number
from rangka.studies.comparison import PLOTS, Comparison
from rangka.tables import Chart, Table
from rangka.units import UnitSystem
from rangka_gui import varying
from rangka_gui.analysis_job import left_out
from rangka_gui.background import Latest, in_turn
from rangka_gui.forms.clipboard import copy_cells
from rangka_gui.panels.chart_row import ChartRow
from rangka_gui.study_job import StudyJob
from rangka_gui.texts import escaped, plain_tip, shown, shown_value
from rangka_gui.variant_bar import StudyProgress
from rangka_gui.widgets import Chooser, Panel, button, column, label, row

if TYPE_CHECKING:
    from rangka_gui.window import Window

_FIGURE = re.compile(r"(\S*)(?: \((.*)%\))?")  # a value, and its change


class Compared(NamedTuple):
    names: list[str]
    cells: dict[str, list[str]]
    failed: dict[str, list[str]]
    verdicts: dict[str, Counter[str]]
    direction: str
    charts: list[Chart]
    table: Table


def _most_changed(table: Table) -> str:
    """The direction in which the variants differ most: across its trusses, an outrigger seems to do nothing."""
    changes = np.nan_to_num(np.fmax(abs(table["roof_displacement_change"]), abs(table["period_change"])))
    return str(table["direction"][changes.round(1).argmax()])


def _compare(
    results: dict[str, CheckedResults], reference: str, direction: str, case: str, units: UnitSystem
) -> Compared:
    comparison = Comparison(results, reference, {direction: case} if case else None)
    direction = direction or _most_changed(comparison.table)
    across = re.compile(rf" in {'Y' if direction == 'X' else 'X'}\b")
    cells = {figure: texts for figure, texts in comparison.cells(units).items() if not across.search(figure)}
    verdicts = {name: Counter[str](check.verdict for check in one.checks) for name, one in results.items()}
    charts = [chart for plot in PLOTS if (chart := comparison.chart(plot, direction)).series]
    # A lone line may get no legend.
    charts = [
        replace(one, title=f"{one.title}: {one.series[0].label}") if len(one.series) == 1 and not one.levels else one
        for one in charts
    ]
    return Compared(list(results), cells, comparison.failed_checks(), verdicts, direction, charts, comparison.table)


class ComparisonView(Panel):
    def __init__(self, window: "Window", job: StudyJob) -> None:
        super().__init__()
        self.setParent(window, Qt.WindowType.Window)
        self.setWindowTitle(shown("Comparison of Variants"))
        self._window, self._document, self._job, self._working = window, window.document, job, Latest()
        self.shown: Compared | None = None
        self._drawn: tuple[object, ...] = ()
        self._reference = ""  # as chosen; it stays so while that variant is being run again
        self._direction = ""  # until one is chosen, that of the greatest change
        self.reference, self.direction, self.case = Chooser(16), Chooser(2), Chooser(22)
        self.missing, self.message = label(role="warning", wrap=True), label(role="note", wrap=True)
        self.message.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.run_button, self.progress = (
            button("Run All", lambda: window.commands.run("run-variants")),
            StudyProgress(job),
        )
        self.copy_button, self.export_button = button("Copy", self._copy), button("Export…", self._export)
        self.table, self.failed = QTableWidget(), QTextBrowser()
        self.charts, self._body = (
            ChartRow(window.document, window.display, len(PLOTS)),
            QSplitter(Qt.Orientation.Vertical),
        )
        self._lay_out()
        self.progress.attach()
        self.reference.activated.connect(self._choose_reference)
        for chooser in (self.direction, self.case):  # a case is chosen for the direction on show
            chooser.activated.connect(self._choose_direction)
        self.table.horizontalHeader().sectionDoubleClicked.connect(self._open_variant)
        self.refresh_on(
            *(chooser.activated for chooser in (self.reference, self.direction, self.case)),
            self._document.variants_changed,
            window.display.anything_changed,
            job.changed,
            self._working.answered,
        )

    def _lay_out(self) -> None:
        self.table.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.table.setSelectionMode(QTableWidget.SelectionMode.NoSelection)
        self.table.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.table.setAlternatingRowColors(True)
        self.table.setWordWrap(False)
        self.table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)
        self.table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.table.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        upper = QSplitter()
        for part in (self.table, self.failed):
            upper.addWidget(part)
        upper.setSizes([800, 240])
        for half in (upper, self.charts):
            self._body.addWidget(half)
        self._body.setStretchFactor(1, 1)
        self._body.setSizes([255, 380])
        self._notice = QWidget()
        self._notice.setLayout(notice := row(self.missing, self.run_button, self.progress))
        notice.setStretch(0, 1)
        choices = row(
            label("Changes from"), self.reference, label("  Direction"), self.direction, label("  Case"), self.case
        )
        note = label("Displacements are elastic.", "note")
        bar = row(choices, None, note, self.copy_button, self.export_button)
        self.setLayout(layout := column(bar, self._notice, self.message, self._body, margin=8))
        for part_number in (2, 3):
            layout.setStretch(part_number, 1)
        self.resize(min(1240, self.screen().availableSize().width()), 680)

    def closeEvent(self, event: QCloseEvent) -> None:
        self.shown, self._drawn = None, ()  # it may next open on another project
        self.invalidate()
        super().closeEvent(event)

    def _choose_reference(self) -> None:
        self._reference = self.reference.value()

    def _choose_direction(self) -> None:
        self._direction = self.direction.value()

    def _open_variant(self, number: int) -> None:
        if shown := self.shown:
            self._window.attempt(lambda: varying.switch(self._window, shown.names[number]))
            self.close()  # it would cover what was just opened

    def refresh(self) -> None:
        results, units = self._document.variant_results, self._document.units
        self._name_missing(results)
        self._offer_choices(results)
        answer: Compared | str | None = "The variants appear here as their runs finish."
        if results:
            asked = self.reference.value(), self.direction.value() if self._direction else "", self.case.value(), units
            answer = self._working.ask((list(results.items()), asked), in_turn(partial(_compare, results, *asked)))
        if answer is not None:
            self.shown = answer if isinstance(answer, Compared) else None
        self.message.setText(answer if isinstance(answer, str) else "Working it out…")
        self.message.setVisible(self.shown is None)
        self._body.setVisible(self.shown is not None)
        for widget in (self._body, self.copy_button, self.export_button):
            widget.setEnabled(isinstance(answer, Compared))  # the last answer stays, greyed, until the next
        if isinstance(answer, Compared):
            self.direction.choose(answer.direction)
            self._draw(answer)

    def _name_missing(self, results: dict[str, CheckedResults]) -> None:
        variants = self._document.model.variants
        reasons = {name: self._job.failure_of(one) for name, one in variants.items() if name not in results}
        waiting = [name for name, why in reasons.items() if not why]
        lines = [f"No current results: {list_names(waiting, 12)}."] * bool(waiting)
        lines += [f"{name} could not be run. {why}" for name, why in reasons.items() if why]
        if partial_runs := [name for name, one in results.items() if left_out(one)]:
            lines.append(f"Live analysis left out the pushovers of {list_names(partial_runs, 12)}.")
        for name, one in results.items():
            if cases := [case for case in one.failures if case not in left_out(one)]:
                lines.append(f"{name} has no results for {list_names(cases)}. Open it, and see Messages.")
        self.missing.setText("\n".join(lines))
        self._notice.setVisible(bool(lines))
        self.run_button.setVisible(bool(reasons or partial_runs) and not (self._job.running or self._document.reviewed))

    def _offer_choices(self, results: dict[str, CheckedResults]) -> None:
        directions = [way for axis, way in enumerate("XY") if any(one.mesh.active[axis] for one in results.values())]
        cases = list(dict.fromkeys(case for one in results.values() for case in one.cases))
        for chooser, options, wanted in (
            (self.reference, [(name, name) for name in results], self._reference),
            (self.direction, [(way, way) for way in directions], self.direction.value()),
            (self.case, [("Each one's design case", ""), *((case, case) for case in cases)], self.case.value()),
        ):
            values = [value for _, value in options]
            chooser.offer(options, wanted if wanted in values else next(iter(values), None))

    def _draw(self, compared: Compared) -> None:
        theme, names = self._window.display.look.theme, list(self._document.model.variants)
        if (drawn := (id(compared), theme, names)) == self._drawn[:3]:
            return
        self._drawn = (*drawn, compared)  # held, so that its id is not used again
        colours = dict(zip(names, cycle(theme.series)))
        self.table.setColumnCount(len(compared.names))
        self.table.setRowCount(len(compared.cells))
        self.table.setVerticalHeaderLabels(list(map(shown, compared.cells)))
        for number, name in enumerate(compared.names):
            self.table.setHorizontalHeaderItem(number, heading := QTableWidgetItem(name))
            heading.setToolTip(plain_tip(f"Double-click to open {name}."))
            for line, texts in enumerate(compared.cells.values()):
                self.table.setItem(line, number, cell := QTableWidgetItem(shown_value(texts[number])))
                cell.setTextAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        widest = max(self.fontMetrics().horizontalAdvance(text) for texts in compared.cells.values() for text in texts)
        self.table.horizontalHeader().setMinimumSectionSize(widest + 16)
        self.failed.setHtml("".join(_verdicts(compared, name, theme.error) for name in compared.names))
        self.charts.show_charts(compared.charts, colours)

    def _copy(self) -> None:
        """Values and changes go in columns of their own, so that a spreadsheet takes them as numbers."""
        if compared := self.shown:
            lines = [[("", False), *((text, False) for name in compared.names for text in (name, shown("Change (%)")))]]
            for figure, texts in compared.cells.items():
                cells = [cell for text in texts for cell in _split(text, numeric=not figure.startswith("Case"))]
                lines.append([(shown(figure), False), *cells])
            copy_cells(lines)

    def _export(self) -> None:
        if self.shown:
            self._window.files.export_table(self.shown.table)


def _split(text: str, *, numeric: bool) -> list[tuple[str, bool]]:
    if numeric and (parts := _FIGURE.fullmatch(text.replace("\N{NARROW NO-BREAK SPACE}", ""))):
        return [(local_number(part), True) for part in (parts[1], (parts[2] or "").lstrip("+"))]
    return [(shown_value(text), False), ("", False)]


def _verdicts(compared: Compared, name: str, colour: str) -> str:
    titles, counts = compared.failed[name], compared.verdicts[name]
    failed, unchecked = counts["fail"], counts["not checked"]
    verdict = f"fails {count_of(failed, 'check') if failed else 'no check'}" if counts else "has no code checks"
    verdict += f"; {unchecked} not checked" * bool(unchecked)
    titles = titles + [f"Sheets of single members: {failed - len(titles)}"] * (failed > len(titles))
    listed = "".join(f"<div style='margin-left:12px; color:{colour}'>{escaped(title)}</div>" for title in titles)
    return f"<div style='margin-top:3px'><b>{escape(name)}</b> {escaped(verdict)}</div>{listed}"
