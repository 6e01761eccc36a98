"""The import report: what affects results first, then the rest, then the counts."""

from collections.abc import Iterable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QTextBrowser, QWidget

from rangka.errors import count_of
from rangka.language import local_number
from rangka.model.notes import ImportNote
from rangka_gui.forms.clipboard import copy_cells
from rangka_gui.texts import AsIs, escaped, joined, shown
from rangka_gui.theme import Theme
from rangka_gui.widgets import button, column, in_words, label, row

_COUNTS_ACROSS = 3


class ImportReport(QDialog):
    def __init__(self, parent: QWidget, notes: Iterable[ImportNote], theme: Theme, source: str = "") -> None:
        super().__init__(parent)
        self.setWindowTitle(joined(": ", "Import Report", AsIs(source)))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        notes = sorted(notes, key=lambda note: note.outcome != "left-out")
        serious = [note for note in notes if note.changes_results]
        harmless = [note for note in notes if not note.changes_results and note.outcome != "read"]
        harmless.sort(key=lambda note: note.outcome != "approximated")  # the rest is mostly display settings
        read = [note for note in notes if not note.changes_results and note.outcome == "read"]
        self.summary = label(
            f"{count_of(len(serious), 'item')} can change the results. Check the model there before you rely on it."
            if serious
            else "Nothing that affects results was approximated or left out.",
            "warning" if serious else "",
            wrap=True,
        )
        self.text = QTextBrowser()
        parts = (
            ("Affects results", _listed(serious, theme)),
            ("Does not affect results", _listed(harmless, theme)),
            ("Read", _counted(read, theme)),
        )
        self.text.setHtml(
            "".join(f'<h3 style="color:{theme.accent}">{escaped(head)}</h3>{body}' for head, body in parts if body)
        )
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(self.reject)
        copy = button("Copy", lambda: _copy([*serious, *harmless, *read]))
        again = label("File > Import Report shows this again.", "note")
        self.setLayout(column(self.summary, self.text, row(again, None, copy, buttons), margin=12))
        self.resize(min(860, parent.width() - 40), min(620, parent.height() - 40))


def _table(rows: Iterable[str], theme: Theme) -> str:
    body = "".join(f'<tr bgcolor="{(theme.window, theme.paper)[k % 2]}">{cells}</tr>' for k, cells in enumerate(rows))
    return f'<table width="100%" cellspacing="0" cellpadding="5">{body}</table>'


def _count(note: ImportNote) -> str:
    return local_number(f"{note.count:,}")


def _about(note: ImportNote, theme: Theme) -> str:
    lines = escaped(f"Line {note.lines}" if note.lines.isdigit() else f"Lines {note.lines}")
    where = f'<br><span style="color:{theme.faint}">{lines}</span>' * bool(note.lines)
    return f"<b>{escaped(note.subject)}</b>" + f"<br>{escaped(note.detail)}" * bool(note.detail) + where


def _listed(notes: list[ImportNote], theme: Theme) -> str:
    rows = [
        f'<td width="15%">{escaped(in_words(note.outcome))}</td><td width="8%" align="right">{_count(note)}</td>'
        f"<td>{_about(note, theme)}</td>"
        for note in notes
    ]
    return _table(rows, theme) if rows else ""


def _counted(notes: list[ImportNote], theme: Theme) -> str:
    """Bare counts stand side by side; one with an explanation takes a row."""
    cells = [
        f'<td width="{100 // _COUNTS_ACROSS}%">{escaped(note.subject)}: <b>{_count(note)}</b></td>'
        for note in notes
        if not note.detail
    ]
    rows = ["".join(cells[start : start + _COUNTS_ACROSS]) for start in range(0, len(cells), _COUNTS_ACROSS)]
    explained = _listed([note for note in notes if note.detail], theme)
    return "<br>".join(filter(None, [_table(rows, theme) if rows else "", explained]))


def _copy(notes: list[ImportNote]) -> None:
    """Tab-separated, for a spreadsheet or an email."""
    rows = [("Outcome", "Affects results", "Count", "Subject", "Detail", "Lines")] + [
        (in_words(n.outcome), "yes" if n.changes_results else "no", str(n.count), n.subject, n.detail, n.lines)
        for n in notes
    ]
    copy_cells([(" ".join(shown(cell).split()), False) for cell in cells] for cells in rows)
