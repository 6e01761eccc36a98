"""The Tables panel: every table of results and of the model."""

import re
from collections.abc import Callable
from functools import partial

import numpy as np
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLineEdit, QStackedWidget

from rangka.arrays import Array
from rangka.checks.catalogue import TABLES
from rangka.language import local_number, tr_reference
from rangka.model.tables import MODEL_TABLES, model_table
from rangka.results import catalogue
from rangka.tables import Column, Table
from rangka.tables.table import fixed_point
from rangka.units import UnitSystem, format_number
from rangka_gui.analysis_job import left_out
from rangka_gui.background import MANY_SHELLS, Latest, in_turn
from rangka_gui.document import Document, Key, key_of
from rangka_gui.forms.clipboard import selected_block
from rangka_gui.panels.grid_model import GridModel, grid_view
from rangka_gui.panels.record_table import RecordTable
from rangka_gui.texts import shown, shown_value
from rangka_gui.widgets import Chooser, Panel, button, column, label, row

_POINTERS = {"member": "frames", "joint": "joints", "floor": "floors", "wall": "walls"}
_LABELLED = {"pier-forces": "pier", "spandrel-forces": "spandrel"}
_MOST_ROWS = 20_000  # objects times cases; beyond it a table shows one case at a time


def _caption(name: str) -> str:
    """'sum_ux' as 'Sum UX'."""
    text = " ".join(
        word.upper() if re.fullmatch(r"[fmruvi]?[xyz]|[vmifs]\d+|[pt]", word) else word for word in name.split("_")
    )
    return text[0].upper() + text[1:]


def _worded(column: Column, values: Array) -> Array:
    """Text in the reader's language, so that it is sorted and filtered as it reads."""
    if values.dtype.kind in "fi" or column.name == "check":  # a check's key is what scripts ask for
        return values
    if values.dtype.kind in "bO":
        values = np.array(["unknown" if value is None else "yes" if value else "no" for value in values], str)
    texts, rows = np.unique(values, return_inverse=True)
    local = tr_reference if column.name in ("clause", "standard") else shown_value
    return np.array([local(text) for text in texts.tolist()], str)[rows]


class ResultModel(GridModel):
    def __init__(self) -> None:
        super().__init__()
        self.table: Table | None = None
        self._columns: list[Array] = []

    def show(self, table: Table | None, units: UnitSystem) -> None:
        self.table, columns = table, table.columns if table is not None else ()
        self._columns = [_worded(one, table.shown(one, units)) for one in columns if table is not None]
        numeric = [values.dtype.kind in "fi" for values in self._columns]
        self._decimals = [
            table.decimals(c, units) if is_number else 0
            for c, is_number in zip(columns, numeric, strict=True)
            if table is not None
        ]
        self.load(
            [units.heading(shown(c.symbol or _caption(c.name)), c.quantity) for c in columns],
            numeric,
            len(table) if table is not None else 0,
        )

    def values(self, column: int) -> Array:
        return self._columns[column]

    def text(self, source: int, column: int, *, exact: bool = False) -> str:
        value = self._columns[column][source]
        if self._columns[column].dtype.kind != "f":
            return str(value)
        return local_number(format_number(value, 10) if exact else fixed_point(value, self._decimals[column]))


class TablesPanel(Panel):
    export_wanted = Signal(object)
    sheet_wanted = Signal()  # of what is selected

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._working = document, Latest()
        self.chooser, self.case, self.filter = Chooser(24), Chooser(9), QLineEdit()
        titles = [(kind.title, name) for name, kind in TABLES.items()]
        titles += [(f"Model: {kind.plural().lower()}", name) for name, kind in MODEL_TABLES.items() if not kind.single]
        self.chooser.offer([*titles, ("Model: section properties", "section-properties")], "modes")
        self.filter.setPlaceholderText(shown("Filter by name"))
        self.filter.setClearButtonEnabled(True)
        self.status, self.error = label(role="warning"), label(role="error", wrap=True)
        self.results = ResultModel()
        self.view, self.records = grid_view(self.results), RecordTable(document, MODEL_TABLES["frames"])
        self._stack = QStackedWidget()
        for widget in (self.view, self.records):
            self._stack.addWidget(widget)
        self.copy_button, self.export_button = button("Copy All", self._copy_all), button("Export…", self._export)
        bar = row(self.chooser, self.case, self.filter, self.status, self.copy_button, self.export_button)
        self.setLayout(column(bar, self.error, self._stack, margin=3))
        self.error.hide()
        for chooser in (self.chooser, self.case):
            chooser.activated.connect(self.invalidate)
        self.chooser.currentIndexChanged.connect(self.filter.clear)
        self.filter.textChanged.connect(self._filter)
        self.records.refused.connect(self._show_error)
        self.view.selectionModel().selectionChanged.connect(self._select_results)
        self.view.clicked.connect(self._open_sheet)
        self.records.view.selectionModel().selectionChanged.connect(self._select_records)
        self.refresh_on(document.results_changed, document.units_changed, self._working.answered)
        document.model_changed.connect(self._follow_model)

    def show_table(self, name: str) -> None:
        self.chooser.choose(name)
        self.invalidate()

    def _follow_model(self) -> None:
        self._show_status()
        if self.chooser.value() == "section-properties":
            self.invalidate()

    def _show_status(self) -> None:
        document = self._document
        text = (
            ""
            if self.chooser.value() not in TABLES or document.results_current
            else "Out of date"
            if document.results
            else "Not run yet (F5)"
        )
        self.status.setText(text)
        self.status.setVisible(bool(text))

    def _show_error(self, message: str) -> None:
        self.error.setText(message)
        self.error.setVisible(bool(message))

    def refresh(self) -> None:
        name, document = self.chooser.value(), self._document
        self._show_status()
        self._show_error("")
        self._stack.setCurrentWidget(self.records if name in MODEL_TABLES else self.view)
        table = None
        if name in MODEL_TABLES:
            self.records.kind = MODEL_TABLES[name]
            self.records.invalidate()
        elif name not in TABLES:
            table = model_table(document.model, name)
        elif results := document.results:
            objects = len(results.mesh.topology.shell_nodes if name == "shell-forces" else results.mesh.member_names)
            large = TABLES[name].per_object and objects * len(results.cases) > _MOST_ROWS and not TABLES[name].nonlinear
            names = list(results.nonlinear) if TABLES[name].nonlinear else results.cases
            cases: list[tuple[str, str | None]] = [
                *[("All cases", None)] * (not large),
                *((case, case) for case in names),
            ]
            self.case.offer(cases, self.case.value() if self.case.value() in names else cases[0][1])
            work: Callable[[], Table] = partial(results.table, name, case := self.case.value())
            slow = len(results.mesh.topology.shell_nodes) > MANY_SHELLS or name not in catalogue.TABLES
            work = in_turn(work) if TABLES[name].of_design else work
            table = self._working.ask((results, name, case), work) if slow else work()
            if table is None or isinstance(table, str):
                self.status.setText(table or "Working it out…")
                self.status.show()
                table = None
            elif name in _LABELLED and not len(table):
                self.status.setText(f"No {_LABELLED[name]} labels: Assign > Wall")
                self.status.show()
            elif TABLES[name].nonlinear and not results.nonlinear:
                self.status.setText("Run (F5) for it" if left_out(results) else "Needs Define > Pushover Cases")
                self.status.show()
            elif TABLES[name].of_design and not len(table):
                self.status.setText("No members of this kind" if results.design.scope.wanted else "No combinations")
                self.status.show()
            elif name not in catalogue.TABLES and not len(table) and document.results_current:
                missing = "Wind" if name == "wind-forces" else "" if results.model.earthquake else "Earthquake"
                self.status.setText(f"Needs Define > {missing}" if missing else "Does not apply to this building")
                self.status.show()
        self.case.setVisible(table is not None and any(column.name == "case" for column in table.columns))
        self.results.show(table, document.units)
        self.view.horizontalHeader().setStretchLastSection(name in ("warnings", "checks"))
        self.export_button.setEnabled(table is not None or name in MODEL_TABLES)

    def _filter(self, typed: str) -> None:
        for cells in (self.results, self.records.cells):
            cells.set_filter(typed)

    @property
    def _cells(self) -> GridModel:
        return self.records.cells if self.chooser.value() in MODEL_TABLES else self.results

    def _copy_all(self) -> None:
        self._cells.copy(range(len(self._cells.order)), range(len(self._cells.headings)), headed=True)

    def _export(self) -> None:
        """What is on show: filtered, sorted and in the user's units."""
        name = self.chooser.value()
        table = model_table(self._document.model, name) if name in MODEL_TABLES else self.results.table
        if table is not None:
            self.export_wanted.emit(table.take(self._cells.order))

    def _select_results(self) -> None:
        table, rows = self.results.table, self.results.order[selected_block(self.view)[0]]
        names = [column.name for column in table.columns] if table is not None else []
        if table is not None and len(rows) and (pointer := next((name for name in names if name in _POINTERS), None)):
            self._select([(_POINTERS[pointer], name) for name in np.unique(table[pointer][rows]).tolist()])
        elif table is not None and len(rows) and "wall_or_floor" in names:
            areas = np.unique(table["wall_or_floor"][rows]).tolist()
            self._select([(collection, name) for name in areas for collection in ("walls", "floors")])
        elif table is not None and len(rows) and (key := next((n for n in names if n in ("pier", "spandrel")), None)):
            model, chosen = self._document.model, set(zip(table[key][rows], table["story"][rows], strict=True))
            self._select(
                [key_of(w) for w in model.walls.values() if (getattr(w, key), model.story_at(w.top)) in chosen]
            )

    def _open_sheet(self) -> None:
        kind, table = TABLES.get(self.chooser.value()), self.results.table
        if kind and kind.of_design and table is not None and {"member", "pier"} & {one.name for one in table.columns}:
            self.sheet_wanted.emit()

    def _select_records(self) -> None:
        if records := self.records.selected_records():
            pointer = next((key for key in _POINTERS if key in self.records.kind.fields), None)
            self._select(
                [(_POINTERS[pointer], getattr(record, pointer)) if pointer else key_of(record) for record in records]
            )

    def _select(self, keys: list[Key]) -> None:
        self._document.select(filter(self._document.record, keys))
