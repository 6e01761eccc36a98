"""The Review panel's first page: who saved the project, what its results warn of, what it assumes, and Verify."""

from functools import partial
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QProgressBar

from rangka.errors import RangkaError
from rangka.reviews.facts import VariantReview, review_variant, stamp_text
from rangka.reviews.stored import STANDINGS, Standing, read_stamp
from rangka.reviews.verification import Verification, verify
from rangka_gui.background import Latest, Task, in_turn
from rangka_gui.document import key_of
from rangka_gui.panels.review_comments import show_check
from rangka_gui.panels.sentences import Sentences
from rangka_gui.texts import AsIs, joined, plain_tip
from rangka_gui.widgets import Panel, button, column, label, row

if TYPE_CHECKING:
    from rangka_gui.window import Window


class FactsPage(Panel):
    def __init__(self, window: "Window") -> None:
        super().__init__()
        self._window, self._document = window, window.document
        self._working, self.task = Latest(), Task(self)
        self._verified: Verification | None = None
        self._stamp: str | None = None
        self._listed: object = None
        self.stamp, self.list, self.progress = label(wrap=True), Sentences(), QProgressBar(textVisible=False)
        self.stage, self._cancel = label(role="note", wrap=True), button("Cancel", self._stop)
        self._verify = button("Verify", self.verify)
        self._verify.setToolTip(plain_tip("Run the saved file again, and compare with all the results stored in it"))
        self.setLayout(
            column(self.stamp, line := row(self._verify, self._cancel, self.progress, self.stage), self.list, margin=4)
        )
        line.setStretch(3, 1)
        self.task.progressed.connect(self._show_progress)
        self.task.done.connect(self._take)
        document = self._document
        document.saved.connect(self._follow_file)
        document.replaced.connect(self._stop)
        self.refresh_on(window.display.anything_changed, self._working.answered)

    @property
    def _file(self) -> Path | None:
        return self._document.reviewed or self._document.path

    def verify(self) -> None:
        if file := self._file:
            self._verified = None
            self.task.start(partial(verify, file))
            self._show_progress(0.0, "Starting")
            self.invalidate()

    def _follow_file(self) -> None:
        self._stamp = None
        if not self._document.reviewed:  # saving a copy leaves the reviewed file, and its verdict, as they were
            self._stop()
        self.invalidate()

    def _stop(self) -> None:
        self.task.cancel()
        self._take(None)

    def _show_progress(self, fraction: float, stage: str) -> None:
        self.progress.setValue(round(100 * fraction))
        self.stage.setText(f"{stage}…")

    def _take(self, outcome: object) -> None:
        failed = isinstance(outcome, Exception)
        stopped = Verification((f"The verification could not be finished. {outcome}",)) if failed else None
        self._verified = outcome if isinstance(outcome, Verification) else stopped
        self.invalidate()

    def _stamp_text(self) -> str:
        try:
            return (
                joined(": ", AsIs(file.name), stamp_text(read_stamp(file)))
                if (file := self._file)
                else "Not saved yet."
            )
        except RangkaError as error:
            return str(error)

    def refresh(self) -> None:
        document, running = self._document, self.task.running
        self._stamp = self._stamp or self._stamp_text()
        self.stamp.setText(self._stamp)
        self._verify.setEnabled(self._file is not None)
        for widget, shown in ((self._verify, not running), (self._cancel, running), (self.progress, running)):
            widget.setVisible(shown)
        if not running:
            self.stage.setText("Runs the saved file again, and compares the results.")
        model, units = document.model.snapshot(), document.units
        results = document.results if document.results_current else None
        standing: Standing = "current" if results else "out of date" if document.results else "none"
        standing = document.standings.get(model.variant, standing)
        work = partial(review_variant, model.variant, model, results, standing, units)
        found = self._working.ask((model, results, standing, units), in_turn(work))
        if (listed := (found, self._verified, self._window.display.look.theme, model.variant)) != self._listed:
            self._listed = listed
            self.list.empty()
            self._list_verdict()
            if isinstance(found, VariantReview):
                self._list_facts(found)
            else:
                self.list.add(None, found or "Working out the checks…")

    def _list_verdict(self) -> None:
        if (verified := self._verified) is not None:
            theme = self._window.display.look.theme
            heading = self.list.heading(verified.verdict, theme.support if verified.same else theme.error)
            for line in verified.differences:
                self.list.add(heading, line)
            for line in verified.notes:
                self.list.add(heading, line, colour=theme.faint)

    def _list_facts(self, found: VariantReview) -> None:
        document, theme, sentences = self._document, self._window.display.look.theme, self.list
        for name, standing in (document.standings or {self._document.model.variant: found.standing}).items():
            colour = {"current": "", "none": theme.faint}.get(standing, theme.error)
            sentences.add(None, joined(": ", AsIs(name), STANDINGS[standing]), colour=colour)
        failures = [joined(": ", AsIs(case), why) for case, why in found.failures.items()]
        for title, lines in (("Warnings", found.warnings), ("Cases without results", failures)):
            heading = sentences.heading(f"{title} ({len(lines)})", theme.warning) if lines else None
            for line in lines:
                sentences.add(heading, line)
        for verdict, title, colour in (
            ("fail", "Failed checks", theme.error),
            ("not checked", "Not checked", theme.warning),
        ):
            checks = [check for check in found.checks if check.verdict == verdict]
            heading = sentences.heading(f"{title} ({len(checks)})", colour) if checks else None
            for check in checks:
                sentences.add(heading, check.title, partial(show_check, self._window, check.key))
        sentences.heading(
            "Assumptions that differ from the defaults" + ": none" * (not found.assumptions), theme.accent
        )
        for topic, some in groupby(found.assumptions, lambda assumption: assumption.topic):
            heading = sentences.heading(topic)
            for one in some:
                keys = list(map(key_of, one.objects))
                sentences.add(heading, joined("  —  ", one.setting, one.where), partial(document.select, keys))
