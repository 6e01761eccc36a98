"""The Messages panel: why a run failed, its warnings, and the findings of the model check."""

from PySide6.QtCore import QRect, QSize, Qt, Signal
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QStyledItemDelegate, QStyleOptionViewItem

from rangka.mesh.findings import Finding
from rangka.model.model import Model
from rangka_gui.analysis_job import AnalysisJob, left_out
from rangka_gui.display import Display
from rangka_gui.document import Document, Key, key_of
from rangka_gui.forms.cell_editing import Index
from rangka_gui.icons import icon
from rangka_gui.texts import shown
from rangka_gui.widgets import Panel, row

_MOST = 500
_ICON_ROOM = 44  # pixels, with the margins


class _BesideIcon(QStyledItemDelegate):
    """A list wraps its rows as if they had no icon, and then cuts off their last words."""

    def __init__(self, view: QListWidget) -> None:
        super().__init__(view)
        self._view = view

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        room = QRect(0, 0, max(40, self._view.viewport().width() - _ICON_ROOM), 10**5)
        text = self._view.fontMetrics().boundingRect(room, Qt.TextFlag.TextWordWrap, index.data())
        return QSize(room.width(), max(text.height() + 4, 22))


class MessagesPanel(Panel):
    zoom_wanted = Signal()

    def __init__(self, document: Document, display: Display, job: AnalysisJob) -> None:
        super().__init__()
        self._document, self._display, self._job = document, display, job
        self._check: tuple[Model, list[Finding]] | None = None
        self._entries: list[tuple[str, str, list[Key]]] = []
        self.list = QListWidget()
        self.list.setWordWrap(True)
        self.list.setSpacing(2)
        self.list.setItemDelegate(_BesideIcon(self.list))
        self.list.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.itemClicked.connect(self._zoom)
        self.list.itemActivated.connect(self._zoom)
        self.setLayout(row(self.list, margin=3))
        self.refresh_on(document.model_changed, document.results_changed, job.finished, display.changed)
        document.replaced.connect(lambda: self.show_check(None))

    def show_check(self, check: tuple[Model, list[Finding]] | None) -> None:
        self._check = check
        self.invalidate()

    def _collect(self) -> list[tuple[str, str, list[Key]]]:
        document = self._document
        entries: list[tuple[str, str, list[Key]]] = []
        if failure := self._job.current_failure:
            entries.append(("close-octagon-outline", failure.message, [("joints", name) for name in failure.joints]))
        if self._check:
            model, findings = self._check
            since = "" if model == document.model else " The model has changed since; check it again."
            entries.append(
                (
                    "check-circle-outline" if not findings else "information-outline",
                    f"Model check: {len(findings) or 'nothing'} to look at.{since}",
                    [],
                )
            )
            entries += [
                ("alert-outline", f"{f.kind.capitalize()}: {f.message}", list(map(key_of, f.objects)))
                for f in findings[:_MOST]
            ]
        if results := document.results:
            skipped = left_out(results)
            past = "" if document.results_current else "From an earlier run: "
            entries += [
                ("close-octagon-outline", f"{past}Case '{case}' has no results. {why}", [])
                for case, why in results.failures.items()
                if case not in skipped
            ]
            if skipped:
                entries.append(
                    ("information-outline", "Live analysis leaves nonlinear cases out. Run (F5) for them.", [])
                )
            entries += [("alert-outline", past + warning, []) for warning in results.warnings]
        return entries or [
            ("check-circle-outline", "No warnings. Analyze > Check Model looks for drawing mistakes.", [])
        ]

    def refresh(self) -> None:
        self._entries = self._collect()
        if (texts := [shown(text) for _, text, _ in self._entries]) != [
            self.list.item(number).text() for number in range(self.list.count())
        ]:
            self.list.clear()
            self.list.addItems(texts)
        icons = {name: icon(name, self._display.look.theme) for name in {name for name, _, _ in self._entries}}
        for number, (name, _, _) in enumerate(self._entries):
            self.list.item(number).setIcon(icons[name])

    def _zoom(self, item: QListWidgetItem) -> None:
        if keys := list(filter(self._document.record, self._entries[self.list.row(item)][2])):
            self._document.select(keys)
            self.zoom_wanted.emit()
