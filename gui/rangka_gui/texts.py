"""Text on its way to Qt. Code writes English with decimal points, and passes it through one of these exactly once."""

import html
import re

from rangka.language import current_reader, local_number, tr

_FIGURE = re.compile(r"[-+−]?[\d.,]*\d(?:e[-+]?\d+)?")


class AsIs(str):
    """The user's own text, or text that is already in the reader's language. Joining it to more loses the mark."""


def shown(text: str) -> str:
    """Rangka's wording, with any names and numbers in it."""
    return text if isinstance(text, AsIs) or not text else AsIs(tr(text))


def shown_value(text: str) -> str:
    """A cell or a mark, which may be a name, a number or a word. Numbers, being many, take a short cut."""
    if isinstance(text, AsIs) or text in current_reader().names:
        return AsIs(text)
    return AsIs(local_number(text)) if _FIGURE.fullmatch(text) else shown(text)


def joined(separator: str, *parts: str) -> str:
    """Each part is translated on its own, and empty ones are left out."""
    return AsIs(separator.join(shown(part) for part in parts if part))


def caption(text: str) -> str:
    """For a button, tab or menu item, where Qt would take '&' for a shortcut."""
    return shown(text).replace("&", "&&")


def escaped(text: str) -> str:
    """For a page of HTML."""
    return html.escape(shown(text))


def plain_tip(text: str) -> str:
    """A tooltip that wraps, and shows '<b>' as typed."""
    return f"<p>{escaped(text)}</p>".replace("\n", "<br>") if text else ""


def stage_text(text: str) -> str:
    """For a progress bar, where Qt would fill in '%p', '%v' and '%m'."""
    return re.sub("%(?=[pvm])", "%\N{WORD JOINER}", shown(text))
