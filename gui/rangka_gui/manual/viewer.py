"""The manual's window: contents and search on the left, the page on the right."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, QObject, Qt, QUrl
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QLineEdit, QListWidget, QListWidgetItem, QSplitter, QTreeWidget, QTreeWidgetItem, QWidget

from rangka_gui.manual.page_view import PageView
from rangka_gui.manual.pages import CONTENTS, Manual, Section, manual_folder
from rangka_gui.texts import shown
from rangka_gui.widgets import button, column, label, row

if TYPE_CHECKING:
    from rangka_gui.window import Window


class ManualViewer(QWidget):
    """It has no parent, so the window's dialogs do not block it."""

    def __init__(self, window: "Window") -> None:
        manual = Manual(manual_folder())
        super().__init__()
        self._manual, self._display, self._hits = manual, window.display, list[Section]()
        self.setWindowTitle(shown("Rangka Manual"))
        self.setWindowIcon(window.windowIcon())
        self.page = PageView(manual, window.display.look.theme)
        self.search = QLineEdit(placeholderText=shown("Search the manual"), clearButtonEnabled=True)
        self.contents, self.found = QTreeWidget(), QListWidget()
        self.found.setWordWrap(True)
        self.found.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.nothing = label("No page has all these words. The manual is in English.", "note", wrap=True)
        self._items: dict[str, QTreeWidgetItem] = {}
        self._bold = self.contents.font()
        self._bold.setBold(True)
        self._list_pages()
        self._lay_out()
        self._search("")

        self.contents.currentItemChanged.connect(self._open_page)
        self.contents.itemClicked.connect(self._open_page)
        self.found.currentRowChanged.connect(self._open_hit)
        self.found.clicked.connect(lambda index: self._open_hit(index.row()))
        self.search.textChanged.connect(self._search)
        self.search.returnPressed.connect(self._next_hit)
        self.page.sourceChanged.connect(self._follow_page)
        window.display.changed.connect(self._restyle)
        window.installEventFilter(self)
        window.destroyed.connect(self.deleteLater)
        QShortcut(QKeySequence.StandardKey.Find, self, self._start_search)
        QShortcut(QKeySequence.StandardKey.Close, self, self.close)
        self.page.show_page(CONTENTS)

    def _list_pages(self) -> None:
        for heading, names in self._manual.parts.items():
            part = QTreeWidgetItem(self.contents, [heading])
            part.setFont(0, self._bold)
            part.setFlags(Qt.ItemFlag.ItemIsEnabled)
            self._items |= {name: QTreeWidgetItem(part, [self._manual.pages[name].title]) for name in names}
        self.contents.expandAll()
        self.contents.setHeaderHidden(True)
        self.contents.setRootIsDecorated(False)
        self.contents.setItemsExpandable(False)
        self.contents.setIndentation(12)

    def _lay_out(self) -> None:
        back, forward = button("Back", self.page.backward), button("Forward", self.page.forward)
        for step, available, keys in (
            (back, self.page.backwardAvailable, QKeySequence.StandardKey.Back),
            (forward, self.page.forwardAvailable, QKeySequence.StandardKey.Forward),
        ):
            step.setEnabled(False)
            available.connect(step.setEnabled)
            QShortcut(keys, self, step.click)
        home = button("Contents", lambda: self.page.show_page(CONTENTS))
        side, splitter = QWidget(), QSplitter(childrenCollapsible=False)
        side.setLayout(column(row(back, forward, home), self.search, self.nothing, self.contents, self.found))
        splitter.addWidget(side)
        splitter.addWidget(self.page)
        splitter.setStretchFactor(1, 1)
        splitter.setSizes([270, 850])
        self.setLayout(column(splitter, margin=8))
        room = self.screen().availableSize() * 0.9
        self.resize(min(1140, room.width()), min(860, room.height()))
        self.search.setFocus()

    def _open_page(self, item: QTreeWidgetItem | None) -> None:
        for name, listed in self._items.items():
            if listed is item:
                self.page.show_page(name)

    def _follow_page(self, address: QUrl) -> None:
        self.contents.blockSignals(True)
        if item := self._items.get(address.fileName()):
            self.contents.setCurrentItem(item)
        else:
            self.contents.clearSelection()
        self.contents.blockSignals(False)

    def _start_search(self) -> None:
        self.search.setFocus()
        self.search.selectAll()

    def _search(self, typed: str) -> None:
        words = typed.lower().split()
        self.found.setCurrentRow(-1)  # or clearing would step through the hits
        self.found.clear()
        self._hits = self._manual.search(words) if words else []
        for hit in self._hits:
            place = " › ".join(dict.fromkeys((self._manual.pages[hit.page].title, hit.heading)))
            QListWidgetItem(place, self.found).setFont(self._bold)
            QListWidgetItem(f"{hit.excerpt(words[0])}\n", self.found).setFlags(Qt.ItemFlag.ItemIsEnabled)
        self.contents.setVisible(not words)
        self.found.setVisible(bool(words))
        self.nothing.setVisible(bool(words) and not self._hits)
        self.page.highlight(words)

    def _next_hit(self) -> None:
        if self._hits:
            self.found.setCurrentRow((self.found.currentRow() // 2 + 1) % len(self._hits) * 2)

    def _open_hit(self, number: int) -> None:
        if number >= 0:
            hit = self._hits[number // 2]  # each has a row for its place and one for its excerpt
            self.page.show_page(hit.page, hit.anchor)

    def _restyle(self) -> None:
        self.page.restyle(self._display.look.theme)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Hide and not event.spontaneous():  # the window closed, and was not minimised
            self.close()
        return False
