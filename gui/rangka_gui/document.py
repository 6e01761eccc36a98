"""The open project: its model, undo history, results, selection and units."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TypeVar

from PySide6.QtCore import QObject, Signal

from rangka.checks.checked import CheckedResults
from rangka.errors import InputError
from rangka.files.atomic import Version
from rangka.files.stored_results import last_failure
from rangka.model.kinds import KINDS
from rangka.model.model import Model
from rangka.model.undo import History
from rangka.records import Record
from rangka.reviews.comments import only_comments_differ
from rangka.reviews.stored import Standing
from rangka.units import SYSTEMS, Quantity, UnitSystem, format_number
from rangka_gui.kept_results import KeptResults, is_switch

R = TypeVar("R", bound=Record)
Key = tuple[str, str]  # a record's collection and name


def key_of(record: Record) -> Key:
    return record.collection, record.name


class Document(QObject):
    replaced = Signal()  # another project was opened
    model_changed = Signal(object)  # the names of the collections that changed
    results_changed = Signal()
    variants_changed = Signal()  # their names, which is open, or the results of those that are not
    results_lost = Signal(str)  # why some that were still in their file could not be read
    selection_changed = Signal()
    units_changed = Signal()
    saved = Signal()
    chart_save_wanted = Signal(object)
    files_wanted = Signal(str, object)  # a title, and what to call with the paths

    def __init__(self) -> None:
        super().__init__()
        self.units: UnitSystem = SYSTEMS["kN-m"]
        self.is_open = False
        self.source: Path | None = None  # the file it was imported from, which is never saved to
        self.reviewed: Path | None = None  # the file that is open for review: only comments change, and only in a copy
        self.standings: dict[str, Standing] = {}  # of the results in that file, by variant
        self._start(Model(), None, None)

    def _start(
        self, model: Model, results: CheckedResults | None, path: Path | None, others: Iterable[CheckedResults] = ()
    ) -> None:
        self.model, self.history, self.path = model, History(model), path
        self.file_version: Version | None = None  # of the file as it was last read or written here
        self.results = results
        self._kept = KeptResults(model, filter(None, [results, *others]))
        self.selection: dict[Key, None] = {}
        self.mark_saved(path, model.snapshot(), results, self.variant_results.values())

    def open(
        self,
        model: Model,
        results: CheckedResults | None = None,
        path: Path | None = None,
        *,
        unsaved: bool = False,
        source: Path | None = None,
        others: Iterable[CheckedResults] = (),
        standings: dict[str, Standing] | None = None,
    ) -> None:
        """With `standings`, the file at `path` is opened for review."""
        self.reviewed, path = (path, None) if standings else (None, path)
        self.standings = standings or {}
        self._start(model, results, path, others)
        self.is_open, self.source = True, source
        if unsaved:
            self._saved_model = Model()
        self.replaced.emit()
        self.model_changed.emit(set(KINDS))
        self.results_changed.emit()
        self.selection_changed.emit()

    def end_review(self) -> None:
        self.path, self.reviewed, self.standings = self.path or self.reviewed, None, {}
        self.saved.emit()

    def refuse_in_review(self, what: str) -> None:
        if self.reviewed:
            raise InputError(
                f"This project is open for review, so it cannot be {what}. "
                "To work on it, choose File > Review > Start Editing."
            )

    def mark_saved(
        self, path: Path | None, model: Model, results: CheckedResults | None, others: Iterable[CheckedResults]
    ) -> None:
        self.path, self._saved_model, self._saved_results = path, model, {results, *others}
        self._drop_lost()
        self.saved.emit()

    def _drop_lost(self) -> None:
        if reasons := self._kept.drop_lost(self.model):
            self._saved_results = {one for one in self._saved_results if not (one and last_failure(one))}
            self.results_lost.emit("\n\n".join(reasons))
            self.variants_changed.emit()

    @property
    def model_modified(self) -> bool:
        return self.model != self._saved_model or not self.model.same_variants(self._saved_model)

    @property
    def modified(self) -> bool:
        held = {self.results, *self.closed_results}
        return self.model_modified or (self.path is not None and held != self._saved_results)

    @property
    def results_current(self) -> bool:
        return self.results is not None and self.results.is_current(self.model)

    def results_of(self, model: Model) -> CheckedResults | None:
        """Those that are current for a variant."""
        results = self._kept.current_for(model)
        self._drop_lost()
        return results

    @property
    def variant_results(self) -> dict[str, CheckedResults]:
        """The current ones, in the order of the variants."""
        own = {self.model.variant: self.results} if self.results and self.model.variant and self.results_current else {}
        found = self._kept.of_closed | own
        return {name: found[name] for name in self.model.variants if name in found and not last_failure(found[name])}

    @property
    def closed_results(self) -> list[CheckedResults]:
        """Those of the variants that are not open. Any that could not be read are among them, to be tried again."""
        return list(self._kept.of_closed.values())

    def set_results(self, results: CheckedResults) -> None:
        """Those of a run. They are shown only if they are the open variant's, which may have changed meanwhile."""
        self.keep_results(results)
        overtaken = results.model.variant == self.model.variant and results not in self._kept.of_closed.values()
        if overtaken or results.is_current(self.model):
            self.results = results
            self.results_changed.emit()

    def keep_results(self, results: CheckedResults) -> None:
        """For whichever variant they fit."""
        self._kept.add(results, self.model)
        self.variants_changed.emit()

    def set_units(self, name: str) -> None:
        self.units = SYSTEMS[name]
        self.units_changed.emit()

    def format(self, value: float, quantity: Quantity, digits: int = 4, *, unit: bool = False) -> str:
        text = format_number(value / self.units.size(quantity), digits)
        return f"{text} {self.units.unit(quantity)}".strip() if unit else text

    # Edits

    @contextmanager
    def edit(self, name: str) -> Iterator[Model]:
        """One named, undoable step."""
        before = self.model.snapshot()
        with self.history.step(name) as model:
            yield model
            if self.reviewed and not only_comments_differ(before, model):
                self.refuse_in_review("changed")
        self._announce(before)

    def undo(self, steps: int = 1) -> None:
        before = self.model.snapshot()
        for _ in range(steps):
            self.history.undo()
        self._announce(before)

    def redo(self) -> None:
        before = self.model.snapshot()
        self.history.redo()
        self._announce(before)

    def _announce(self, before: Model) -> None:
        changed, same_variants = self.model.differing(before), self.model.same_variants(before)
        if same_variants and not changed:
            return
        if not same_variants:
            self._kept.match(self.model)
        shown, self.results = self.results, self._results_to_show(before)
        self.select(key for key in self.selection if key[0] not in changed or self.record(key))
        self.model_changed.emit(changed)
        if self.results is not shown:
            self.results_changed.emit()
        if not same_variants:
            self.variants_changed.emit()
        self._drop_lost()

    def _results_to_show(self, before: Model) -> CheckedResults | None:
        """Undoing past a run makes the run before it current again. Another variant's results never show."""
        if current := self.results if self.results_current else self._kept.current_for(self.model):
            return current
        return None if is_switch(before, self.model) or self.results in self._kept.of_closed.values() else self.results

    # Selection

    def record(self, key: Key) -> Record | None:
        return self.model.find((key[0],), key[1])

    def select(self, keys: Iterable[Key]) -> None:
        if (selection := dict.fromkeys(keys)) != self.selection:
            self.selection = selection
            self.selection_changed.emit()

    def selected(self, kind: type[R]) -> list[R]:
        """The selected records of a kind; `Record` gives them all."""
        return [record for key in self.selection if isinstance(record := self.record(key), kind)]

    def has_selected(self, *collections: str) -> bool:
        return any(collection in collections for collection, _ in self.selection)
