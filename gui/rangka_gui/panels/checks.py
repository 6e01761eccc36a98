"""The Checks panel: every verdict at a glance, and the working of the one chosen."""

from collections import Counter
from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import (
    QHeaderView,
    QLayout,
    QLineEdit,
    QSplitter,
    QStackedWidget,
    QToolButton,
    QTreeWidget,
    QTreeWidgetItem,
    QWidget,
)

from rangka.checks.check import CHAPTERS, VERDICTS, Check
from rangka.model.areas import AREAS
from rangka.model.edits.placing import top_of
from rangka.model.geometry import Frame
from rangka.model.histories import HistoryCase
from rangka.records import Record
from rangka_gui.background import Latest, in_turn
from rangka_gui.display import Display
from rangka_gui.document import Document, key_of
from rangka_gui.panels.check_details import CheckDetails, verdict_colour, verdict_icon
from rangka_gui.ratings import ratio_text
from rangka_gui.texts import caption, plain_tip, shown, shown_value
from rangka_gui.theme import Theme
from rangka_gui.widgets import Panel, button, column, label, row

_DRAWN: list[type[Record]] = [Frame, *AREAS]
_VERDICT_LETTERS = 28  # that fit on one line beside the filter
_NONE_DEFINED = (
    "There is nothing to check yet. Choose Define > Earthquake, and give the site, the risk category and the "
    "structural system. Each run then checks the building against the code."
)


class _Item(QTreeWidgetItem):
    def __init__(self, parent: QTreeWidgetItem, check: Check) -> None:
        super().__init__(parent, [shown(check.title), shown(check.verdict), shown_value(ratio_text(check.ratio))])
        self.check = check
        self.setToolTip(0, plain_tip(check.title))
        self.setTextAlignment(2, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)


class ChecksPanel(Panel):
    earthquake_wanted = Signal(str)  # at this field, if any
    run_wanted = Signal()
    story_wanted = Signal(str)

    def __init__(self, document: Document, display: Display) -> None:
        super().__init__()
        self._document, self._display, self._working = document, display, Latest()
        self._listed: tuple[Sequence[Check], Theme] | None = None
        self.items: dict[str, _Item] = {}
        self.counts = {verdict: QToolButton() for verdict in VERDICTS}
        for verdict, count in self.counts.items():
            count.setCheckable(True)
            count.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
            count.setToolTip(plain_tip(f"List only the checks marked '{shown(verdict)}'"))
            count.clicked.connect(self._filter)
        self.filter = QLineEdit(placeholderText=shown("Filter"), clearButtonEnabled=True)
        self.stale = label("Out of date: the model has changed since this run (F5)", "warning", wrap=True)
        self.tree, self.details = QTreeWidget(), CheckDetails(linked=True)
        self.tree.setUniformRowHeights(True)
        self.tree.setIndentation(12)
        self.tree.setHeaderLabels(list(map(shown, ["Check", "Verdict", "Ratio"])))
        self.tree.headerItem().setToolTip(2, plain_tip("Demand over limit"))
        header = self.tree.header()
        header.setStretchLastSection(False)
        header.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        splitter.addWidget(self.tree)
        splitter.addWidget(self.details)
        splitter.setSizes([450, 550])
        self.message, self._pages, self._list, self._empty = label(wrap=True), QStackedWidget(), QWidget(), QWidget()
        self._define = button("Define Earthquake…", lambda: self.earthquake_wanted.emit(""))
        self._run = button("Run Analysis", self.run_wanted.emit)
        self._define.hide()
        self._run.hide()
        self._empty.setLayout(column(self.message, row(self._define, self._run, None), None, margin=9))
        self._list.setLayout(layout := column(self.stale, self._filter_bar(), splitter, margin=3))
        layout.setStretch(2, 1)
        for page in (self._empty, self._list):
            self._pages.addWidget(page)
        self.setLayout(row(self._pages))
        self.setMinimumSize(200, 200)  # less than its contents need, or it would stretch the panels tabbed with it
        self.filter.textChanged.connect(self._filter)
        self.tree.currentItemChanged.connect(self._choose)
        self.tree.itemClicked.connect(self._choose)
        self.details.question_asked.connect(self.earthquake_wanted)
        self.refresh_on(display.anything_changed, self._working.answered)

    def _filter_bar(self) -> QLayout:
        """One line, or two in a language whose verdicts are long."""
        counts = list(self.counts.values())
        if sum(len(shown(verdict)) for verdict in VERDICTS) <= _VERDICT_LETTERS:
            return row(*counts, self.filter)
        return column(row(*counts[:2], None), row(*counts[2:], self.filter))

    @property
    def chosen(self) -> Check | None:
        return item.check if isinstance(item := self.tree.currentItem(), _Item) else None

    def settle(self) -> None:
        if not self.visibleRegion().isEmpty():  # behind another tab it counts as visible, and checks cost time
            super().settle()

    def refresh(self) -> None:
        results, model = self._document.results, self._document.model
        checks = self._working.ask(results, in_turn(lambda: results.checks)) if results else ()
        if checks and not isinstance(checks, str):
            self._show_checks(checks)
            return
        defined, idle = bool(model.earthquake or model.wind or model.design or model.all(HistoryCase)), checks == ()
        waiting = "Run the analysis (F5) to check the building." if defined else _NONE_DEFINED
        self.message.setText(waiting if idle else checks or "Working out the checks…")
        self._define.setVisible(idle and not defined)
        self._run.setVisible(idle and defined)
        self._pages.setCurrentWidget(self._empty)

    def _show_checks(self, checks: Sequence[Check]) -> None:
        theme = self._display.look.theme
        self._pages.setCurrentWidget(self._list)
        self.stale.setVisible(not self._document.results_current)
        if (checks, theme) != self._listed:
            self._listed, earlier = (checks, theme), self.chosen
            self.tree.blockSignals(True)  # a new run must not change the selection
            self._fill(checks, theme)
            worst = min(checks, key=lambda check: VERDICTS.index(check.verdict))
            self.tree.setCurrentItem(self.items.get(earlier.key if earlier else "") or self.items[worst.key])
            self.tree.blockSignals(False)
            self._filter()
        self._show_details()

    def _fill(self, checks: Sequence[Check], theme: Theme) -> None:
        colours = {verdict: verdict_colour(verdict, theme) for verdict in VERDICTS}
        icons = {verdict: verdict_icon(verdict, theme) for verdict in VERDICTS}
        counts = Counter(check.verdict for check in checks)
        for verdict, count in self.counts.items():
            count.setText(
                f"{counts[verdict]} " + caption("notes" if verdict == "note" and counts[verdict] != 1 else verdict)
            )
            count.setIcon(icons[verdict])
            count.setEnabled(bool(counts[verdict]))
            count.setChecked(count.isChecked() and count.isEnabled())
        self.items = {}
        self.tree.clear()
        bold = self.font()
        bold.setBold(True)
        for chapter, title in CHAPTERS.items():
            if members := [check for check in checks if check.chapter == chapter]:
                branch = QTreeWidgetItem(self.tree, [shown(title)])
                branch.setFont(0, bold)
                branch.setFlags(Qt.ItemFlag.ItemIsEnabled)
                for check in members:
                    self.items[check.key] = item = _Item(branch, check)
                    item.setIcon(0, icons[check.verdict])
                    item.setForeground(1, QColor(colours[check.verdict]))
                worst = min((check.verdict for check in members), key=VERDICTS.index)
                if worst in ("fail", "not checked"):  # so that a closed chapter hides nothing
                    branch.setText(1, f"{sum(check.verdict == worst for check in members)} {shown(worst)}")
                    branch.setForeground(1, QColor(colours[worst]))
                    branch.setFont(1, bold)
        self.tree.expandAll()

    def _filter(self) -> None:
        verdicts = [verdict for verdict, count in self.counts.items() if count.isChecked()] or VERDICTS
        words, listed = self.filter.text().lower().split(), set()
        for item in self.items.values():
            check = item.check
            chapter = CHAPTERS[check.chapter]
            text = f"{check.title} {check.clause} {chapter} {item.text(0)} {shown(chapter)}".lower()
            item.setHidden(check.verdict not in verdicts or not all(word in text for word in words))
            if not item.isHidden():
                listed.add(check.chapter)
        for item in self.items.values():
            if branch := item.parent():
                branch.setHidden(item.check.chapter not in listed)

    def _show_details(self) -> None:
        if check := self.chosen:
            self.details.show_check(check, self._document.units, self._display.look.theme)

    def _choose(self) -> None:
        if (check := self.chosen) is None:
            return
        self._show_details()
        document, model = self._document, self._document.model
        records = check.objects
        if not records and (stories := set(check.stories)):
            drawn = (record for kind in _DRAWN for record in model.all(kind).values())
            records = tuple(record for record in drawn if model.story_at(top_of(model, record) or 0.0) in stories)
        document.select(filter(document.record, map(key_of, records)))  # some may have gone since the run
        if check.stories and check.stories[0] in model.stories:
            self.story_wanted.emit(check.stories[0])
