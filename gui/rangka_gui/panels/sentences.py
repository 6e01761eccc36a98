"""A list of sentences that wrap, under headings, each of which may lead somewhere."""

from collections.abc import Callable

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QRect, QSize, Qt
from PySide6.QtGui import QColor, QFontMetrics, QResizeEvent
from PySide6.QtWidgets import QStyledItemDelegate, QStyleOptionViewItem, QTreeWidget, QTreeWidgetItem

from rangka_gui.texts import shown

_INDENT, _MARGIN = 12, 14


class Sentence(QTreeWidgetItem):
    action: Callable[[], object] | None = None


class _Wrapping(QStyledItemDelegate):
    """A tree measures its rows as if they had no limit to their width."""

    def __init__(self, tree: QTreeWidget) -> None:
        super().__init__(tree)
        self._tree = tree

    def sizeHint(self, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex) -> QSize:
        indent = _INDENT * (self._tree.rootIsDecorated() + index.parent().isValid())
        room = QRect(0, 0, max(40, self._tree.viewport().width() - indent - _MARGIN), 10**5)
        metrics = QFontMetrics(index.data(Qt.ItemDataRole.FontRole) or self._tree.font())
        return metrics.boundingRect(room, Qt.TextFlag.TextWordWrap, index.data() or "").size() + QSize(0, 7)


class Sentences(QTreeWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setHeaderHidden(True)
        self.setWordWrap(True)
        self.setIndentation(_INDENT)
        self.setTextElideMode(Qt.TextElideMode.ElideNone)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollMode(QTreeWidget.ScrollMode.ScrollPerPixel)
        self.setItemDelegate(_Wrapping(self))
        self.sentences: list[Sentence] = []
        for signal in (self.itemClicked, self.itemActivated):
            signal.connect(self._follow)

    def empty(self) -> None:
        self.sentences = []
        self.clear()

    def heading(self, text: str, colour: str = "") -> Sentence:
        item, bold = self.add(None, text, colour=colour), self.font()
        bold.setBold(True)
        item.setFont(0, bold)
        item.setFlags(Qt.ItemFlag.ItemIsEnabled)
        item.setExpanded(True)
        return item

    def add(
        self, heading: Sentence | None, text: str, action: Callable[[], object] | None = None, colour: str = ""
    ) -> Sentence:
        item = Sentence([shown(text)])
        item.action = action
        if colour:
            item.setForeground(0, QColor(colour))
        (heading or self.invisibleRootItem()).addChild(item)
        self.sentences.append(item)
        return item

    def _follow(self, item: QTreeWidgetItem) -> None:
        if isinstance(item, Sentence) and item.action:
            item.action()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self.scheduleDelayedItemsLayout()
