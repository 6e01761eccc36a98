"""The Review panel: a project's facts, its comments, and what differs from another."""

from typing import TYPE_CHECKING

from PySide6.QtWidgets import QTabWidget, QWidget

from rangka_gui.panels.review_changes import ChangesPage
from rangka_gui.panels.review_comments import CommentsPage
from rangka_gui.panels.review_facts import FactsPage
from rangka_gui.texts import caption
from rangka_gui.widgets import button, column, label, row

if TYPE_CHECKING:
    from rangka_gui.window import Window


class ReviewPanel(QWidget):
    def __init__(self, window: "Window") -> None:
        super().__init__()
        self._document = document = window.document
        self.facts, self.comments, self.changes = FactsPage(window), CommentsPage(window), ChangesPage(window)
        self._tabs, self._banner = QTabWidget(documentMode=True), QWidget()
        for page, title in ((self.facts, "Project"), (self.comments, "Comments"), (self.changes, "Changes")):
            self._tabs.addTab(page, caption(title))
        notice = label("Read-only. Comments are saved in a copy.", "warning", wrap=True)
        self._banner.setLayout(
            line := row(notice, button("Start Editing", lambda: window.commands.run("start-editing")))
        )
        line.setStretch(0, 1)
        self.setLayout(column(self._banner, self._tabs, margin=3))
        self.setMinimumSize(200, 200)  # less than its contents need, or it would stretch the panels tabbed with it
        for signal in (document.saved, document.replaced):
            signal.connect(self._follow)
        self._follow()

    def show_page(self, page: QWidget) -> None:
        self._tabs.setCurrentWidget(page)

    def _follow(self) -> None:
        self._banner.setVisible(self._document.reviewed is not None)
