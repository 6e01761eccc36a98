"""The Design panel: every limit state of one member or pier, and the working of the one chosen."""

import re
from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QHeaderView, QSplitter, QTreeWidget, QTreeWidgetItem, QWidget

from rangka.checks.check import Check
from rangka.language import tr_reference
from rangka_gui.background import Latest, in_turn
from rangka_gui.display import Display
from rangka_gui.document import Document, Key
from rangka_gui.panels.check_details import CheckDetails, verdict_colour, verdict_icon
from rangka_gui.ratings import Rater, Rating, Ratings, ratio_text
from rangka_gui.texts import AsIs, joined, plain_tip, shown
from rangka_gui.theme import Theme
from rangka_gui.widgets import Panel, button, column, label, row, set_role


def _severity(check: Check) -> tuple[bool, bool, float]:
    return check.verdict == "fail", check.verdict == "not checked", check.ratio or 0.0


def _short_title(title: str, name: str) -> str:
    """Without the member's name, which the heading gives. It is translated first, as the whole sentence."""
    named = re.compile(rf"(?<![\w-]){re.escape(name)}(?![\w-])")
    short = ": ".join(part for part in shown(title).split(": ") if not named.search(part)) or shown(title)
    return AsIs(short[0].upper() + short[1:] if short[0].isascii() else short)


class DesignSheet(Panel):
    design_wanted = Signal()
    story_wanted = Signal(str)

    def __init__(self, document: Document, display: Display, rater: Rater) -> None:
        super().__init__()
        self._document, self._display, self._rater, self._working = document, display, rater, Latest()
        self.rating: Rating | None = None
        self.checks: Sequence[Check] = ()
        self._among: set[Key] = set()  # Previous and Next keep within a selection of several
        self._wanted: tuple[bool, str, str] | None = None
        self._order: list[Rating] = []
        self._stepping = False
        self._listed: tuple[Sequence[Check], Theme] | None = None
        self.heading, self.finding, self.place = label(role="heading", wrap=True), label(wrap=True), label(role="note")
        self.message, self.start = label(role="note", wrap=True), button("Design Members", self.design_wanted.emit)
        self.stale = label("Out of date: the model has changed since this run (F5)", "warning", wrap=True)
        self.worst = button("Worst", self._show_worst)
        self.previous, self.next = button("Previous", lambda: self._step(-1)), button("Next", lambda: self._step(1))
        self.worst.setToolTip(plain_tip("The largest ratio in the building"))
        self.previous.setToolTip(plain_tip("The next larger ratio"))
        self.next.setToolTip(plain_tip("The next smaller ratio"))
        self.list, self.details = QTreeWidget(), CheckDetails()
        self.list.setRootIsDecorated(False)
        self.list.setUniformRowHeights(True)
        self.list.setHeaderLabels(list(map(shown, ["Limit state", "Clause", "Ratio"])))
        header = self.list.header()
        header.setStretchLastSection(False)
        header.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self._sheet, self._top = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False), QWidget()
        self._sheet.addWidget(self.list)
        self._sheet.addWidget(self.details)
        self._sheet.setSizes([300, 700])
        self._top.setLayout(
            column(row(self.worst, self.previous, self.next, self.place, None), self.heading, self.finding)
        )
        layout = column(self.stale, self._top, self.message, row(self.start, None), self._sheet, margin=4)
        layout.setStretch(4, 1)
        layout.addStretch(0)
        self.setLayout(layout)
        self.setMinimumSize(200, 200)  # less than its contents need, or it would stretch the panels tabbed with it
        self.list.currentItemChanged.connect(self._show_details)
        document.selection_changed.connect(self._follow_selection)
        document.replaced.connect(self._forget)
        self.refresh_on(display.anything_changed, rater.answered, self._working.answered)

    @property
    def chosen(self) -> Check | None:
        number = self.list.currentIndex().row()
        return self.checks[number] if 0 <= number < len(self.checks) else None

    def settle(self) -> None:
        if not self.visibleRegion().isEmpty():  # behind another tab it counts as visible, and design costs time
            super().settle()

    def _forget(self) -> None:
        self._among, self._wanted = set(), None

    def _follow_selection(self) -> None:
        if not self._stepping:
            chosen = {key for key in self._document.selection if key[0] in ("frames", "walls")}
            self._among, self._wanted = chosen, None if chosen else self._wanted
            self.invalidate()

    def _show_worst(self) -> None:
        if isinstance(ratings := self._rater.ratings, Ratings) and ratings.ranked:
            self._among = set()
            self._go_to(ratings.ranked[0])

    def _step(self, steps: int) -> None:
        if self.rating in self._order and 0 <= (place := self._order.index(self.rating) + steps) < len(self._order):
            self._go_to(self._order[place])

    def _go_to(self, rating: Rating) -> None:
        self._stepping, self._wanted = True, rating.place
        self._document.select(filter(self._document.record, rating.keys))
        self._stepping = False
        if rating.story in self._document.model.stories:
            self.story_wanted.emit(rating.story)
        self.invalidate()

    def refresh(self) -> None:
        ratings, document = self._rater.ratings, self._document
        found = ratings if isinstance(ratings, str) else self._find(ratings)
        self.stale.setVisible(document.results is not None and not document.results_current)
        self.start.setVisible(document.results is None)
        self._top.setVisible(isinstance(ratings, Ratings) and bool(ratings.ranked))
        self.message.setText(found if isinstance(found, str) else "")
        self.message.setVisible(isinstance(found, str))
        self._sheet.setVisible(not isinstance(found, str))
        if isinstance(found, str):
            self.checks, self._listed = (), None
        else:
            self._list(found)

    def _find(self, ratings: Ratings) -> Sequence[Check] | str:
        """The sheet of the worst that is selected or, until something is, of the worst of all."""
        selected = [one for one in ratings.ranked if not self._among.isdisjoint(one.keys)] if self._among else []
        self._order = selected if len(selected) > 1 else ratings.ranked
        worst = next(iter(selected if self._among else ratings.ranked), None)
        self.rating = rating = next((one for one in ratings.ranked if one.place == self._wanted), worst)
        self._wanted = rating.place if rating else None
        self._introduce(rating, among_selected=len(selected) > 1)
        if rating is None:
            if any(collection == "frames" for collection, _ in self._among):
                return "This member was not in the last run. Run the analysis (F5)."
            return "Walls are designed as piers: label them under Assign > Wall, and run (F5)."
        sheet: Sequence[Check] | str | None = self._working.ask(
            (ratings, rating.place), in_turn(partial(ratings.sheet, rating))
        )
        if sheet is None:
            return "Writing out the working…"
        return sheet or ratings.obstacle or "Not checked: no rule here covers this member's material or shape."

    def _introduce(self, rating: Rating | None, *, among_selected: bool) -> None:
        place = self._order.index(rating) if rating in self._order else -1
        self.previous.setEnabled(place > 0)
        self.next.setEnabled(0 <= place < len(self._order) - 1)
        self.place.setText(f"{place + 1} of {len(self._order)}{' selected' * among_selected}" * (place >= 0))
        self.heading.setText(
            f"{'Pier ' * rating.is_pier}{rating.name}: {rating.section}, {rating.story}" if rating else ""
        )
        self.finding.setText(". ".join(filter(None, (rating.finding, rating.cause))) if rating else "")
        set_role(self.finding, "error" if rating and rating.verdict == "fail" else "")

    def _list(self, checks: Sequence[Check]) -> None:
        theme = self._display.look.theme
        if (checks, theme) != self._listed:
            same = self._listed is not None and self._listed[0] is checks
            number = self.list.currentIndex().row() if same else checks.index(max(checks, key=_severity))
            self.checks, self._listed = checks, (checks, theme)
            self.list.blockSignals(True)
            self.list.clear()
            for check in checks:
                title = _short_title(check.title, self.rating.name) if self.rating else check.title
                result = ratio_text(check.ratio) or check.verdict * (check.verdict != "note")
                item = QTreeWidgetItem(self.list, [shown(title), tr_reference(check.clause), shown(result)])
                item.setIcon(0, verdict_icon(check.verdict, theme))
                item.setToolTip(0, plain_tip(joined(": ", check.title, check.verdict)))
                item.setForeground(2, QColor(verdict_colour(check.verdict, theme)))
                item.setTextAlignment(2, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
            self.list.setCurrentIndex(self.list.model().index(number, 0))
            self.list.blockSignals(False)
        self._show_details()

    def _show_details(self) -> None:
        if check := self.chosen:
            self.details.show_check(check, self._document.units, self._display.look.theme)
