"""One page of the manual, in the theme's colours and with its pictures fitted to the width."""

import re
from typing import Any

from PySide6.QtCore import QPoint, Qt, QUrl
from PySide6.QtGui import QColor, QFontDatabase, QImage, QResizeEvent, QTextCursor, QTextDocument
from PySide6.QtWidgets import QTextBrowser, QTextEdit

from rangka_gui.manual.pages import Manual
from rangka_gui.theme import Theme

_MARGIN = 20
_STYLE = """
h1, h2, h3 {{ color: {accent}; margin-top: 18px; margin-bottom: 6px; }}
p, li {{ margin-top: 5px; margin-bottom: 5px; }}
a {{ color: {accent}; }}
code, pre {{ font-family: "{fixed}"; }}
code {{ background-color: {window}; }}
pre {{ white-space: pre-wrap; font-size: small; }}
table {{ border-collapse: collapse; margin-top: 6px; margin-bottom: 10px; }}
th, td {{ border: 1px solid {border}; padding: 5px; }}
th {{ background-color: {window}; text-align: left; }}
.number {{ white-space: nowrap; }}
td.code {{ background-color: {window}; padding: 8px; }}
"""


class PageView(QTextBrowser):
    def __init__(self, manual: Manual, theme: Theme) -> None:
        super().__init__(openExternalLinks=True)
        self._manual, self._theme, self._words = manual, theme, list[str]()
        self._pictures: list[str] = []
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)  # or fitting a picture could toggle it
        font = self.font()
        font.setPointSizeF(font.pointSizeF() + 1.5)
        self.setFont(font)
        self.document().setDocumentMargin(_MARGIN)
        self.sourceChanged.connect(self._mark)

    def show_page(self, page: str, anchor: str = "") -> None:
        address = QUrl.fromLocalFile(self._manual.folder / page)
        if anchor:
            address.setFragment(anchor)
        self.setSource(address)

    def doSetSource(self, name: QUrl | str, /, type: Any = None) -> None:
        # Qt's own reading of Markdown has no anchors and takes no style sheet.
        super().doSetSource(name, QTextDocument.ResourceType.HtmlResource)

    def loadResource(self, type: int, name: QUrl | str) -> Any:
        page = self._manual.pages.get(QUrl(name).fileName())
        if page is None:
            return super().loadResource(type, name)
        self._pictures = re.findall(r'<img src="([^"]+)"', page.html)
        self._fit_pictures()
        fixed = QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont).family()
        # Qt pads only the cells of tables, so a block of code goes in one.
        cell = r'<table width="100%"><tr><td class="code"><pre>\1</pre></td></tr></table>'
        body = re.sub(r"(?s)<pre><code[^>]*>(.*?)\n</code></pre>", cell, page.html)
        body = body.replace('style="text-align:right"', 'align="right" class="number"')
        return f"<html><head><style>{_STYLE.format(fixed=fixed, **vars(self._theme))}</style></head>{body}</html>"

    def _fit_pictures(self) -> None:
        document, ratio = self.document(), self.devicePixelRatioF()
        room = max(self.viewport().width() - 2 * _MARGIN - round(document.indentWidth()), 100)
        for name in self._pictures:
            picture = QImage(path := self._manual.folder / name)
            width = round(min(picture.width(), room) * ratio)
            picture = picture.scaledToWidth(width, Qt.TransformationMode.SmoothTransformation)
            picture.setDevicePixelRatio(ratio)
            document.addResource(QTextDocument.ResourceType.ImageResource.value, QUrl.fromLocalFile(path), picture)

    def resizeEvent(self, event: QResizeEvent) -> None:
        top, document = self.cursorForPosition(QPoint(_MARGIN, 0)), self.document()
        above = self.cursorRect(top).top()
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self._fit_pictures()
            document.markContentsDirty(0, document.characterCount())
            if (bar := self.verticalScrollBar()).value():
                bar.setValue(bar.value() + self.cursorRect(top).top() - above)

    def restyle(self, theme: Theme) -> None:
        if theme is not self._theme:
            self._theme, place = theme, self.verticalScrollBar().value()
            self.reload()
            self.verticalScrollBar().setValue(place)

    def highlight(self, words: list[str]) -> None:
        self._words = words
        self._mark()

    def _mark(self) -> None:
        marks = []
        for word in self._words:
            cursor = QTextCursor(self.document())
            while len(word) > 1 and not (cursor := self.document().find(word, cursor)).isNull():
                mark: Any = QTextEdit.ExtraSelection()
                mark.cursor = cursor
                mark.format.setBackground(QColor(self._theme.warning_paper))
                marks.append(mark)
        self.setExtraSelections(marks)
