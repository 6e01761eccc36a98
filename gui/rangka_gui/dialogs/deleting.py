"""Deleting, with a question first when more would go than was chosen."""

from collections.abc import Callable, Sequence

from PySide6.QtWidgets import QMessageBox, QWidget

from rangka.errors import count_of
from rangka.model.kinds import KINDS
from rangka.records import Record
from rangka_gui.document import Document
from rangka_gui.widgets import message_box

_ANSWER = QMessageBox.StandardButton


def delete_records(
    parent: QWidget, document: Document, records: Sequence[Record], done: Callable[[str], object] = str
) -> None:
    """A member's loads go with it as anyone expects; a story's members or a pattern's loads may be a surprise."""
    nouns = {record.noun for record in records}
    what = count_of(len(records), next(iter(nouns)) if len(nouns) == 1 else "object")
    after = document.model.snapshot()
    after.remove(*records)

    def delete() -> None:
        with document.edit(f"Delete {what}") as model:
            model.restore(after)
        done(what)

    losses = {kind.noun: len(document.model.all(kind)) - len(after.all(kind)) for kind in KINDS.values()}
    others = [count_of(count, noun) for noun, count in losses.items() if count > 0 and noun not in nouns]
    if not others or not any(record.collection in ("stories", "patterns") for record in records):
        delete()
        return
    box = message_box(
        parent, "Delete", f"Deleting {what} also deletes {', '.join(others)}. Go on?", QMessageBox.Icon.Question
    )
    box.setStandardButtons(_ANSWER.Yes | _ANSWER.Cancel)
    box.finished.connect(lambda answer: delete() if answer == _ANSWER.Yes else None)
    box.open()
