"""The window of an outrigger study or a sweep: its charts, its table, and taking one of its rows."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFont
from PySide6.QtWidgets import QAbstractItemView, QSplitter

from rangka.errors import InputError
from rangka.model.kinds import KINDS
from rangka.model.sweeps import Sweep
from rangka.records.typed import show
from rangka.studies.sweep_views import plotted, sweep_chart, sweep_summary, sweep_table
from rangka.studies.sweeping import apply_trial, holds_for
from rangka.tables import Column, Table
from rangka_gui.background import Latest
from rangka_gui.forms.cell_editing import Index
from rangka_gui.forms.wording import choice_text
from rangka_gui.panels.chart_row import ChartRow
from rangka_gui.panels.grid_model import grid_view
from rangka_gui.panels.tables import ResultModel
from rangka_gui.texts import plain_tip, shown
from rangka_gui.varying import free_name, fresh_copy
from rangka_gui.widgets import Chooser, Panel, button, column, label, row

if TYPE_CHECKING:
    from rangka_gui.window import Window

_MARKS = ("best", "soft_story", "mass_irregularity")  # shown by the look of a row, and in its remarks
_CHANGED = "The model has changed since this was run, so these figures no longer describe it. Run it again."


class _Trials(ResultModel):
    def __init__(self) -> None:
        super().__init__()
        self.best, self.flagged, self.tint = -1, set[int](), QColor()

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        source = self.order[index.row()]
        if role == Qt.ItemDataRole.BackgroundRole and source in self.flagged:
            return self.tint
        if role == Qt.ItemDataRole.FontRole and source == self.best:
            font = QFont()
            font.setBold(True)
            return font
        return super().data(index, role)


class SweepView(Panel):
    def __init__(self, window: "Window") -> None:
        super().__init__()
        self.setParent(window, Qt.WindowType.Window)
        self.setWindowTitle(shown("Studies and Sweeps"))
        self._window, self._document, self._checking = window, window.document, Latest()
        self.sweep: Sweep | None = None
        self._wanted, self._drawn = "", tuple[object, ...]()
        self.chooser, self.summary, self.outcome = Chooser(24), label(wrap=True), label(role="note", wrap=True)
        self.remarks = label(role="warning", wrap=True)  # of the chosen row, as its cell may cut them short
        self.notice = label(_CHANGED, "warning", wrap=True)
        self.charts, self.cells = ChartRow(window.document, window.display, 4), _Trials()
        self.table, self._body = grid_view(self.cells), QSplitter(Qt.Orientation.Vertical)
        self.table.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.table.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.table.horizontalHeader().setMaximumSectionSize(2000)
        self.table.horizontalHeader().setStretchLastSection(True)
        self.apply_button = button("Apply", partial(self._attempt, self._apply))
        self.variant_button = button("Add as Variant", partial(self._attempt, self._add_variant))
        self.apply_button.setToolTip(plain_tip("Give the model the chosen row, as one undo step"))
        self.variant_button.setToolTip(plain_tip("Keep a copy of the building with the chosen row"))
        self.copy_button, self.export_button = button("Copy", self._copy), button("Export…", self._export)
        for part in (self.charts, self.table):
            self._body.addWidget(part)
        self._body.setSizes([370, 230])
        heading = row(self.chooser, self.summary)
        heading.setStretch(1, 1)
        actions = row(self.apply_button, self.variant_button, self.outcome, self.copy_button, self.export_button)
        actions.setStretch(2, 1)
        self.setLayout(layout := column(heading, self.notice, self._body, self.remarks, actions, margin=8))
        layout.setStretch(2, 1)
        self.resize(min(1240, self.screen().availableSize().width()), 680)
        self.addActions([window.commands.actions[name] for name in ("undo", "redo")])
        self.chooser.activated.connect(lambda: self.turn_to(self.chooser.value()))
        self.table.selectionModel().selectionChanged.connect(self._enable)
        self.cells.modelReset.connect(self._enable)
        self._document.model_changed.connect(self.outcome.clear)
        self.refresh_on(
            self._document.model_changed, self._document.units_changed, window.display.changed, self._checking.answered
        )

    def turn_to(self, name: str) -> None:
        self._wanted = name or self._wanted
        self.invalidate()

    def refresh(self) -> None:
        model = self._document.model
        sweeps = {name: one for name, one in model.all(Sweep).items() if one.trials}
        self.sweep = sweep = sweeps.get(self._wanted) or next(reversed(sweeps.values()), None)
        self.chooser.offer([(name, name) for name in sweeps], sweep and sweep.name)
        for widget in (self.chooser, self._body, self.copy_button, self.export_button):
            widget.setVisible(sweep is not None)
        if sweep is None:
            self._drawn = ()
            self.summary.setText("This variant has no outrigger study or sweep. Start one from the Variants menu.")
            self.notice.hide()
        else:
            self._draw(sweep)
            if (holds := self._holds(sweep)) is not None:
                self.notice.setVisible(not holds)
        self._enable()

    def _holds(self, sweep: Sweep) -> bool | None:
        """On a thread, as a tower's fingerprint takes a while."""
        now = self._document.model.alone()
        holds: bool | None = self._checking.ask((sweep, now), partial(holds_for, sweep, now))
        return holds

    def _draw(self, sweep: Sweep) -> None:
        model, units, theme = self._document.model, self._document.units, self._window.display.look.theme
        drawn = (sweep.name, sweep.trials), units, theme, model.levels()
        if drawn == self._drawn:
            return
        table = sweep_table(sweep)
        self.summary.setText(sweep_summary(sweep, units))
        charts = [sweep_chart(model, sweep, figure) for figure in plotted(sweep)]
        charts = [chart for chart in charts if np.isfinite(chart.series[0].x + chart.series[0].y).any()]
        self.charts.show_charts(charts)
        self.cells.best, self.cells.tint = int(table["best"].argmax()), QColor(theme.warning_paper)
        self.cells.flagged = {number for number, remarks in enumerate(table["remarks"]) if remarks}
        shown: dict[Column, Any] = {one: table[one.name] for one in table.columns if one.name not in _MARKS}
        self.cells.show(Table(table.name, table.title, shown), units)
        self.table.resizeColumnsToContents()
        if drawn[:1] != self._drawn[:1]:
            self.table.selectRow(self.cells.order.tolist().index(self.cells.best))
        self._drawn = drawn

    def _chosen(self) -> tuple[str, str] | None:
        """The value and second story of the chosen row, unless it could not be run."""
        rows = self.table.selectionModel().selectedRows()
        if not (self.sweep and rows and (source := self.cells.order[rows[0].row()] + 1) < len(self.sweep.trials)):
            return None
        value, second, *_, failure = self.sweep.trials[source]
        return None if failure else (value, second)

    def _enable(self) -> None:
        rows, table = self.table.selectionModel().selectedRows(), self.cells.table
        self.remarks.setText(
            str(table["remarks"][self.cells.order[rows[0].row()]]) if self.sweep and rows and table else ""
        )
        self.remarks.setVisible(bool(self.remarks.text()))
        for widget in (self.apply_button, self.variant_button):
            widget.setEnabled(self._chosen() is not None and not self._document.reviewed)

    def _in_words(self, sweep: Sweep, value: str, second: str) -> str:
        if sweep.kind != "field":
            return f"{sweep.records[0]} at {value}" + f" and {second}" * bool(second)
        field = KINDS[sweep.varied].fields[sweep.field]
        if field.kind == "number":
            value = show(field, float(value), self._document.units, with_unit=True)
        return f"{field.label} {choice_text(field, value) if field.kind == 'choice' else value}"

    def _attempt(self, action: Callable[[Sweep, tuple[str, str], str], str]) -> None:
        if self.sweep and (chosen := self._chosen()):
            try:
                self.outcome.setText(action(self.sweep, chosen, self._in_words(self.sweep, *chosen)))
            except InputError as error:
                self.outcome.setText(str(error))

    def _apply(self, sweep: Sweep, chosen: tuple[str, str], words: str) -> str:
        with self._document.edit(f"Apply {words}") as model:
            apply_trial(model, sweep, *chosen)
        return f"Applied: {words}. Ctrl+Z takes it back."

    def _add_variant(self, sweep: Sweep, chosen: tuple[str, str], words: str) -> str:
        with self._document.edit(f"Add variant {words}") as model:
            apply_trial(building := fresh_copy(model), sweep, *chosen)
            model.add_variant(name := free_name(words, model.variants), building)
        return f"Added the variant {name}. Variants > Run All compares it."

    def _copy(self) -> None:
        self.cells.copy(range(len(self.cells.order)), range(len(self.cells.headings)), headed=True)

    def _export(self) -> None:
        if self.sweep:
            self._window.files.export_table(sweep_table(self.sweep).take(self.cells.order))
