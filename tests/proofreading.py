"""Finds text that a window shows without translating it, or that the catalogue leaves in English."""

import re

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QPainter, QTextDocumentFragment
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QApplication,
    QFileDialog,
    QHeaderView,
    QLabel,
    QLineEdit,
    QProgressBar,
    QTabBar,
    QTextBrowser,
    QWidget,
)

from rangka.examples import EXAMPLES
from rangka.language import LANGUAGES, Reader, current_reader, reader
from rangka.language.catalogue import catalogue
from rangka.sections.catalogue import catalogues
from rangka.units import SYSTEMS

_MOST_ROWS = 40
_FOR_EVERYONE = ("Language / Bahasa", "Bahasa Indonesia (terjemahan model bahasa AI)", *LANGUAGES.values())
_NOT_WORDING = re.compile(
    r"Rangka \d\S*|.* - Rangka$|(Ctrl|Shift|Alt)\+\S+|\b(Esc|Del|PgUp|PgDown|Space|Home)\b|(?<!\S)/\S+"
)


def _unmarked(text):
    return re.sub("&(.)", r"\1", text)


def _unformatted(text):
    return QTextDocumentFragment.fromHtml(text).toPlainText() if text.startswith("<p>") else text


def _cells(model, parent):
    for row in range(min(_MOST_ROWS, model.rowCount(parent))):
        for column in range(model.columnCount(parent) if not model.inherits("QAbstractListModel") else 1):
            index = model.index(row, column, parent)
            yield index.data()
            yield _unformatted(index.data(Qt.ItemDataRole.ToolTipRole) or "")
        if model.inherits("QTreeModel"):
            yield from _cells(model, model.index(row, 0, parent))


def _texts_of(widget):
    yield from (_unformatted(widget.toolTip()), widget.accessibleName(), _unmarked(widget.windowTitle()))
    for action in widget.findChildren(QAction, options=Qt.FindChildOption.FindDirectChildrenOnly):
        yield from (_unmarked(action.text()), action.statusTip(), action.toolTip())
    if hasattr(widget, "placeholderText"):
        yield widget.placeholderText()
    if isinstance(widget, QAbstractButton):
        yield _unmarked(widget.text())
    elif isinstance(widget, QLabel | QProgressBar):
        yield widget.text()
    elif isinstance(widget, QLineEdit):  # its words are the user's
        yield from re.findall(r"(?<![\w.])\d+\.\d+$", widget.text())
    elif isinstance(widget, QTextBrowser):
        yield from widget.toPlainText().splitlines()
    elif isinstance(widget, QTabBar):
        yield from (_unmarked(widget.tabText(number)) for number in range(widget.count()))
    elif isinstance(widget, QHeaderView):
        sections = range(min(_MOST_ROWS, widget.count()))
        yield from (widget.model().headerData(number, widget.orientation()) for number in sections)
    elif isinstance(widget, QAbstractItemView) and widget.model():
        yield from _cells(widget.model(), widget.rootIndex())


def _is_foreign(widget):
    """A file dialog lists the machine's files, and the manual's pages are not translated."""
    top = widget.window()
    in_manual = type(top).__module__.startswith("rangka_gui.manual")
    return isinstance(top, QFileDialog) or (in_manual and isinstance(widget, QTextBrowser | QAbstractItemView))


class Proofreader:
    """Start it before the window. It notes what is translated and painted; `look` reads every widget."""

    def __init__(self, monkeypatch):
        self.gaps, self.bypassed, self.seen, self._painted = set(), set(), set(), set()
        self._known = {*_FOR_EVERYONE, *EXAMPLES, *SYSTEMS, "Rangka", "deg", "Pipe"}  # a family of sizes
        self._known.update(size for sizes in catalogues().values() for size in sizes)
        self._known.update(catalogue("id").plain.values())  # Qt's own texts come straight from it
        self._earlier = set(QApplication.allWidgets() if QApplication.instance() else ())  # left by other tests
        translate, draw = Reader.words, QPainter.drawText

        def words(by, text):
            translated = translate(by, text)
            if by.language != "en" and by.translator.translate(text).gaps:
                self.gaps.add(text)
            for form in (translated, by.numbers(translated)):
                for line in form.replace("\xa0", " ").splitlines():
                    self._known.update((line.strip(), _unmarked(line), line.rstrip("…")))
            return translated

        def draw_text(painter, *arguments):
            self._painted.add(arguments[-1])
            draw(painter, *arguments)

        reader._shown.cache_clear()
        monkeypatch.setattr(Reader, "words", words)
        monkeypatch.setattr(QPainter, "drawText", draw_text)

    def allow(self, texts):
        """Those that are rightly the same in every language."""
        self._known.update(texts)

    def look(self, within=None):
        widgets = [within, *within.findChildren(QWidget)] if within else QApplication.allWidgets()
        widgets = (widget for widget in widgets if widget not in self._earlier and not _is_foreign(widget))
        texts = {text for widget in widgets for text in _texts_of(widget) if isinstance(text, str)} | self._painted
        lines = {line.strip() for text in texts for line in text.replace("\xa0", " ").splitlines()}
        new, self.seen = lines - self.seen, self.seen | lines
        self.bypassed.update(filter(self._is_english, new - self._known))

    def _is_english(self, line):
        """Whether wording or a decimal point is left, without the names and the parts that were translated."""
        rest, by = _NOT_WORDING.sub("", line), current_reader()
        if not re.search(r"[A-Za-z]{3}|\d\.\d", rest):
            return False
        if line.endswith("…") and any(known.startswith(line[:-1]) for known in self._known):
            return False  # cut to fit
        parts = [part for known in (self._known, by.names) for part in known if len(part) > 1 and part in line]
        for part in sorted(parts, key=len, reverse=True):
            rest = re.sub(rf"(?<![A-Za-z]){re.escape(part)}(?![A-Za-z])", " ", rest)
        reading = by.translator.translate(rest := rest.strip())
        return bool(reading.gaps or reading.text != rest or re.search(r"\d\.\d", rest))

    def assert_all_translated(self):
        self.look()
        assert not self.bypassed, f"Shown without passing through rangka_gui.texts: {sorted(self.bypassed)}"
        assert not self.gaps, f"The catalogue leaves these in English: {sorted(self.gaps)}"
