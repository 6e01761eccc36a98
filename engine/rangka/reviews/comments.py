"""Writing comments, and saying what they are pinned to."""

from datetime import UTC, datetime
from typing import Any

from rangka.checks.check import Check
from rangka.errors import InputError
from rangka.files.project import user_name
from rangka.model.comments import PINS, Comment
from rangka.model.model import Model
from rangka.records import Record
from rangka.reviews.wording import Namer, shown_units, time_text

PIN_OF = {Comment.fields[key].targets[0]: key for key in PINS}  # by collection


def add_comment(model: Model, text: str, on: Record | Check | None = None, author: str | None = None) -> Comment:
    """Comment on a member, wall, floor, story or check, or on the whole project. The author is the user by default."""
    pin: dict[str, Any] = {}
    if isinstance(on, Check):
        pin = {"check": on.key, "subject": f"Check: {on.title}"}
    elif isinstance(on, Record) and on.collection in PIN_OF:
        pin = {
            PIN_OF[on.collection]: on.name,
            "subject": Namer(model, shown_units(None)).title(model.get(type(on), on)),
        }
    elif on is not None:
        raise InputError(
            f"A comment cannot be pinned to {on!r:.60}. Give a member, wall, floor, story or check itself."
        )
    now = datetime.now(UTC).isoformat(timespec="seconds")
    name, author = model.free_name(Comment), user_name() if author is None else author
    return model.add(Comment(name, text=text, author=author, time=now, **pin))


def pinned_record(model: Model, comment: Comment) -> Record | None:
    return next((model.find(field.targets, name) for field, name in comment.references()), None)


def subject_of(comment: Comment, namer: Namer) -> str:
    if record := pinned_record(namer.model, comment):
        return namer.title(record)
    if comment.check:
        return comment.subject or f"Check: {comment.check}"
    return f"{comment.subject} (since deleted)" if comment.subject else "The project"


def signature_of(comment: Comment) -> str:
    return ", ".join(filter(None, [comment.author, time_text(comment.time)]))


def only_comments_differ(before: Model, after: Model) -> bool:
    """In every variant. Which of them is open does not count."""
    old, new = before.variants or {"": before}, after.variants or {"": after}
    return list(old) == list(new) and all(old[name].differing(new[name]) <= {Comment.collection} for name in old)
