"""Importing records and spectrum tables. What a file leaves unsaid is asked, never guessed."""

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QFontDatabase
from PySide6.QtWidgets import QFormLayout, QListWidget, QListWidgetItem, QPlainTextEdit, QWidget

from rangka.errors import InputError, count_of
from rangka.files.motions.contents import Preview
from rangka.files.motions.reading import preview_motions, read_motions
from rangka.files.motions.spectra import preview_spectrum, read_spectrum
from rangka.files.motions.statements import UNITS
from rangka.model.cases import Spectrum
from rangka.motions.motion import GroundMotion
from rangka.tables import Chart, Series
from rangka.units import Quantity
from rangka_gui.dialogs.motion_steps import vacant_name
from rangka_gui.document import Document
from rangka_gui.forms.dialog import Dialog
from rangka_gui.forms.editors import TextEditor
from rangka_gui.texts import AsIs, joined, shown
from rangka_gui.theme import Theme
from rangka_gui.widgets import Chooser, button, column, label, row

Kind = type[GroundMotion] | type[Spectrum]
Answer = dict[str, Any]  # arguments of the reader
_QUESTIONS = {
    "sheet": "Sheet",
    "decimal": "Decimal mark",
    "layout": "Layout",
    "column": "Column",
    "unit": "Unit",
    "step": "Time step",
}
_MOST_LINES = 6


@dataclass
class _File:
    path: Path
    offered: dict[str, list[tuple[str, Answer]]] = field(default_factory=dict)  # by question, in the order asked
    answers: dict[str, Answer] = field(default_factory=dict)
    left_out: set[int] = field(default_factory=set)  # channels
    preview: Preview | None = None
    problem: str = ""

    @property
    def arguments(self) -> Answer:
        return {key: value for answer in self.answers.values() for key, value in answer.items()}

    @property
    def state(self) -> str:
        if self.problem or not self.preview:
            return "cannot be read"
        return "needs " + ", ".join(_QUESTIONS[need].lower() for need in needs) if (needs := self.preview.needs) else ""


def _options(need: str, preview: Preview, kind: Kind) -> list[tuple[str, Answer]]:
    if need == "unit":
        return [(unit.replace("s2", "s²") + " (gal)" * (unit == "cm/s2"), {"unit": unit}) for unit in UNITS]
    if need == "sheet":
        return [(sheet, {"sheet": sheet}) for sheet in preview.sheets]
    if need == "decimal":
        return [("Point, as in 0.25", {"decimal": "."}), ("Comma, as in 0,25", {"decimal": ","})]
    options: list[tuple[str, Answer]] = [("One record, along the lines", {"layout": "wrapped"})] * (need == "layout")
    options += [("Each column is a record", {"layout": "columns"})] * (kind is GroundMotion)
    return options + [(one.label or f"Column {n}", {"column": n}) for n, one in enumerate(preview.channels, 1)]


class ImportDialog(Dialog):
    def __init__(
        self,
        parent: QWidget,
        document: Document,
        theme: Theme,
        kind: Kind,
        paths: list[Path],
        added: Callable[[list[str]], object],
    ) -> None:
        from rangka_gui.panels.chart import ChartView

        super().__init__(parent, f"Import {kind.plural().title()}")
        self._document, self._theme, self._kind, self._added = document, theme, kind, added
        self._files = [_File(path) for path in paths]
        self.list, self.channels, self.chart = QListWidget(), QListWidget(), ChartView()
        self.lines, self.note = QPlainTextEdit(readOnly=True), label(wrap=True)
        self.lines.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        self.lines.setLineWrapMode(QPlainTextEdit.LineWrapMode.NoWrap)
        self.choosers = {need: Chooser() for need in _QUESTIONS if need != "step"}
        self.step, self._questions = TextEditor(document, GroundMotion.fields["step"]), QFormLayout()
        for need, chooser in self.choosers.items():
            chooser.setPlaceholderText(shown("choose"))
            chooser.activated.connect(lambda _, need=need: self._answer(need, self.choosers[need].value()))
            self._questions.addRow(label(_QUESTIONS[need]), chooser)
        self._questions.addRow(label(_QUESTIONS["step"]), self.step)
        self._share, side = button("Use These Answers for the Other Files", self._answer_all), QWidget()
        parts = self.list, self.note, self._questions, self._share, self.channels, self.error, self.buttons
        side.setLayout(column(*parts))
        side.setFixedWidth(44 * self.fontMetrics().horizontalAdvance("0"))
        self.setLayout(row(side, body := column(self.lines, self.chart), margin=12))
        body.setStretch(0, 2)
        body.setStretch(1, 3)
        self.resize(1040, 580)
        for file in self._files:
            self._look_at(file)
            self.list.addItem(file.path.name)
        self.list.setCurrentRow(next((number for number, file in enumerate(self._files) if file.state), 0))
        self.list.currentRowChanged.connect(self._show)
        self.step.edited.connect(self._answer_step)
        self.channels.itemClicked.connect(self._toggle)
        self._show()

    @property
    def _file(self) -> _File:
        return self._files[self.list.currentRow()]

    def _look_at(self, file: _File) -> None:
        try:
            look = preview_motions if self._kind is GroundMotion else preview_spectrum
            file.preview, file.problem = look(file.path, **file.arguments), ""
        except InputError as error:
            file.problem = str(error)
            return
        for need in file.preview.needs:
            file.offered.setdefault(need, _options(need, file.preview, self._kind))

    def _answer(self, need: str, answer: Answer) -> None:
        file = self._file
        if need not in ("unit", "step"):  # what was asked after it may no longer apply
            for later in list(file.offered)[list(file.offered).index(need) + 1 :]:
                del file.offered[later]
                file.answers.pop(later, None)
            file.left_out.clear()
        file.answers[need] = answer
        self._look_at(file)
        self._show()

    def _answer_step(self) -> None:
        try:
            step = self.step.field.clean(self.step.get())
        except ValueError as error:
            self._answer("step", {})
            self.show_error(f"Time step: {error}")
        else:
            self._answer("step", {"step": step})

    def _answer_all(self) -> None:
        """Only where a file asks the same question."""
        for file in self._files:
            for need, answer in list(self._file.answers.items()):
                if need in file.offered:
                    file.answers[need] = answer
                    self._look_at(file)
        self._show()

    def _toggle(self, item: QListWidgetItem) -> None:
        self._file.left_out ^= {self.channels.row(item)}
        self._show()

    def _show(self) -> None:
        file, preview = self._file, self._file.preview
        for number, other in enumerate(self._files):
            self.list.item(number).setText(joined(": ", AsIs(other.path.name), other.state))
        for need, chooser in self.choosers.items():
            chooser.offer(file.offered.get(need, []), file.answers.get(need))
            self._questions.setRowVisible(chooser, need in file.offered)
        self._questions.setRowVisible(self.step, "step" in file.offered)
        self.step.set(file.arguments.get("step"))
        self._share.setVisible(len(self._files) > 1 and bool(file.offered))
        self.show_error(file.problem)
        self.lines.setPlainText("\n".join(preview.lines) if preview else "")
        asking = "The file does not say the following. Look at its lines, or ask where it came from."
        self.note.setText(
            asking if file.offered else f"Read as {preview.format}." if preview else "It will be left out."
        )
        settled = preview is not None and not file.problem and not set(preview.needs) - {"unit", "step"}
        self.channels.clear()
        for number, channel in enumerate(preview.channels if preview and settled else ()):
            item = QListWidgetItem(channel.label or shown(f"Channel {number + 1}"), self.channels)
            item.setFlags(Qt.ItemFlag.ItemIsEnabled)
            item.setCheckState(Qt.CheckState.Unchecked if number in file.left_out else Qt.CheckState.Checked)
        self.channels.setVisible(self._kind is GroundMotion and self.channels.count() > 1)
        self.chart.setVisible(bool(preview and preview.channels))
        if preview and preview.channels:
            self.chart.show_chart(self._curve(file, preview, settled=settled), self._document.units, self._theme)

    def _curve(self, file: _File, preview: Preview, *, settled: bool) -> Chart:
        """In the file's own numbers."""
        channels, given = preview.channels, file.arguments
        unit = (channels[-1].unit or given.get("unit")) if settled else None
        heading = f"Acceleration ({unit.replace('s2', 's²')})" if unit else "As written"
        if settled and self._kind is Spectrum:
            curve = Series("", channels[0].values, channels[1].values, markers=False)
            return Chart("", "Period", Quantity.TIME, heading, Quantity.NONE, (curve,))
        steps = [channel.step or given.get("step") for channel in channels]
        timed = settled and all(steps)
        lines = tuple(
            Series(
                channel.label,
                np.arange(len(channel.values)) * (step if timed and step else 1),
                channel.values,
                markers=False,
            )
            for number, (channel, step) in enumerate(zip(channels, steps, strict=True))
            if number not in file.left_out
        )
        along = ("Time", Quantity.TIME) if timed else ("Sample", Quantity.NONE)
        return Chart("", *along, heading, Quantity.NONE, lines[:_MOST_LINES])

    def apply(self) -> None:
        records: list[GroundMotion | Spectrum] = []
        for number, file in enumerate(self._files):
            if file.preview is None:  # the list says that it cannot be read
                continue
            try:
                if file.state:
                    raise InputError(file.problem or f"'{file.path.name}' {file.state}.")
                if self._kind is Spectrum:
                    records.append(read_spectrum(file.path, **file.arguments))
                else:
                    motions = read_motions(file.path, **file.arguments)
                    records += [motion for place, motion in enumerate(motions) if place not in file.left_out]
            except InputError:
                self.list.setCurrentRow(number)
                raise
        if not records:
            raise InputError(self._file.problem or "Tick at least one channel.")
        with self._document.edit(f"Import {count_of(len(records), self._kind.noun)}") as model:
            names = [model.add(one.changed(name=vacant_name(model, self._kind, one.name))).name for one in records]
        self._added(names)


def ask_for_files(
    parent: QWidget, document: Document, theme: Theme, kind: Kind, added: Callable[[list[str]], object] = len
) -> None:
    document.files_wanted.emit(
        f"Import {kind.plural().title()}",
        lambda paths: ImportDialog(parent, document, theme, kind, paths, added).open(),
    )
