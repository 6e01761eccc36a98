"""The Review panel's comments: writing, changing and deleting them, and going to what they are pinned to."""

from typing import TYPE_CHECKING

from PySide6.QtWidgets import QPlainTextEdit

from rangka.checks.check import Check
from rangka.errors import InputError
from rangka.model.comments import Comment
from rangka.model.geometry import Story
from rangka.records import Record
from rangka.reviews.comments import PIN_OF, add_comment, pinned_record, signature_of, subject_of
from rangka.reviews.wording import Namer
from rangka_gui import actions
from rangka_gui.background import in_background, in_turn
from rangka_gui.document import key_of
from rangka_gui.forms.dialog import Dialog
from rangka_gui.panels.sentences import Sentences
from rangka_gui.texts import AsIs, shown
from rangka_gui.widgets import Chooser, Panel, button, column, label, row

if TYPE_CHECKING:
    from rangka_gui.window import Window

_MOST_OFFERED = 30  # of the selected objects


def show_check(window: "Window", key: str) -> None:
    window.reveal(window.checks)
    window.checks.refresh()
    if item := window.checks.items.get(key):
        window.checks.tree.setCurrentItem(item)


class CommentDialog(Dialog):
    def __init__(self, window: "Window", comment: Comment | None) -> None:
        super().__init__(window, "Edit Comment" if comment else "Add Comment")
        self._document, self._comment = window.document, comment
        self.pin, self.text = Chooser(36), QPlainTextEdit(comment.text if comment else "", tabChangesFocus=True)
        namer = Namer(self._document.model, self._document.units)
        pins = [(subject_of(comment, namer), None)] if comment else self._pins(namer)
        self.pin.offer(pins, pins[0][1])
        self.pin.setEnabled(comment is None)
        hint = label("To comment on a member, wall or floor, select it first.", "note")
        self.setLayout(column(line := row(label("On"), self.pin), self.text, hint, self.error, self.buttons, margin=12))
        line.setStretch(1, 1)
        hint.setVisible(comment is None and pins[0][1] is None)
        self.text.setFocus()

    def _pins(self, namer: Namer) -> list[tuple[str, Record | Check | None]]:
        chosen = [record for record in self._document.selected(Record) if record.collection in PIN_OF]
        results = self._document.results
        checks = in_background(in_turn(lambda: results.checks)) if results else ()
        return [
            *((namer.title(record), record) for record in chosen[:_MOST_OFFERED]),
            ("The project", None),
            *((f"Check: {check.title}", check) for check in checks),
            *((namer.title(story), story) for story in reversed(list(namer.model.stories.values()))),
        ]

    def apply(self) -> None:
        if not (text := self.text.toPlainText().strip()):
            raise InputError("Write the comment first.")
        with self._document.edit("Edit comment" if self._comment else "Add comment") as model:
            if self._comment:
                model.update(self._comment, text=text)
            else:
                add_comment(model, text, self.pin.value())


class CommentsPage(Panel):
    def __init__(self, window: "Window") -> None:
        super().__init__()
        self._window, self._document, self.list = window, window.document, Sentences()
        self._comments: list[Comment] = []
        self.list.setRootIsDecorated(False)
        self.list.setAlternatingRowColors(True)
        self._hint = label(
            "No comments yet. Select a member, wall or floor and click Add; or pin one to a story or check.",
            "note",
            wrap=True,
        )
        self._on_one = [button("Go To", self._go), button("Edit…", self._edit), button("Delete", self._delete)]
        self.setLayout(column(row(button("Add…", self.write), None, *self._on_one), self._hint, self.list, margin=4))
        self.list.currentItemChanged.connect(self._enable)
        self.list.itemDoubleClicked.connect(self._go)
        self.refresh_on(self._document.model_changed, self._document.units_changed)

    @property
    def chosen(self) -> Comment | None:
        number = self.list.currentIndex().row()
        return self._comments[number] if 0 <= number < len(self._comments) else None

    def refresh(self) -> None:
        namer, earlier = Namer(self._document.model, self._document.units), self.chosen
        self.list.empty()
        self._comments = list(namer.model.all(Comment).values())
        for number, comment in enumerate(self._comments, 1):
            signature = signature_of(comment) or shown("unsigned")
            lines = f"{number}. {shown(subject_of(comment, namer))}", comment.text, f"— {signature}"
            item = self.list.add(None, AsIs("\n".join(lines)))
            if earlier and comment.name == earlier.name:
                self.list.setCurrentItem(item)
        self._hint.setVisible(not self._comments)
        self._enable()

    def _enable(self) -> None:
        comment = self.chosen
        for one in self._on_one:
            one.setEnabled(comment is not None)
        self._on_one[0].setEnabled(bool(comment and (comment.check or any(comment.references()))))

    def write(self) -> None:
        CommentDialog(self._window, None).open()

    def _edit(self) -> None:
        CommentDialog(self._window, self.chosen).open()

    def _delete(self) -> None:
        if comment := self.chosen:
            with self._document.edit("Delete comment") as model:
                model.remove(comment)
            self._window.say("Deleted the comment. Ctrl+Z brings it back.")

    def _go(self) -> None:
        window, comment = self._window, self.chosen
        if comment and comment.check:
            show_check(window, comment.check)
        elif comment and (record := pinned_record(self._document.model, comment)):
            self._document.select([key_of(record)])
            namer = Namer(self._document.model, self._document.units)
            window.panes.show_story(record.name if isinstance(record, Story) else namer.story(record))
            actions.zoom_to_selection(window)
