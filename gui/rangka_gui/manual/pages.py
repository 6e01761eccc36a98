"""The manual's Markdown pages: their order, their sections, and a search through them."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from markdown_it import MarkdownIt
from markdown_it.token import Token

from rangka.errors import FileError
from rangka_resources import resource

CONTENTS = "README.md"
_MARKDOWN = MarkdownIt("commonmark", {"html": False}).enable("table")
_EXCERPT = 90  # letters


@dataclass(frozen=True)
class Section:
    page: str
    anchor: str
    heading: str
    text: str

    def excerpt(self, word: str) -> str:
        start = self.text.rfind(" ", 0, max(self.text.lower().find(word) - _EXCERPT // 3, 0)) + 1
        end = start + _EXCERPT
        return "…" * (start > 0) + self.text[start:end] + "…" * (end < len(self.text))


@dataclass(frozen=True)
class Page:
    html: str
    sections: tuple[Section, ...]

    @property
    def title(self) -> str:
        return self.sections[0].heading


def manual_folder() -> Path:
    """A wheel or bundle carries the pages among its resources; a checkout has them in docs/."""
    for folder in (resource("manual"), resource().parents[1] / "docs"):
        if (folder / CONTENTS).is_file():
            return folder
    raise FileError("The manual is missing from this copy of Rangka. Install Rangka again.")


def _words(token: Token) -> str:
    if token.type == "inline":
        return "".join(map(_words, token.children or ()))
    return " " if token.type == "softbreak" else token.content


def _headed(tokens: list[Token]) -> Iterator[tuple[Token, list[Token]]]:
    """Each heading, with what follows it up to the next."""
    starts = [number + 1 for number, token in enumerate(tokens) if token.type == "heading_open"]
    for start, end in zip(starts, [*starts[1:], len(tokens)], strict=True):
        yield tokens[start], tokens[start + 1 : end]


def read_page(path: Path) -> Page:
    tokens, sections, seen = _MARKDOWN.parse(path.read_text("utf-8")), [], Counter[str]()
    for heading, body in _headed(tokens):
        # Anchors are spelt as code hosts spell them, so that one link serves both.
        name = re.sub(r"[^\w -]", "", _words(heading).lower()).replace(" ", "-")
        anchor = f"{name}-{seen[name]}" if seen[name] else name
        seen[name] += 1
        sections.append(Section(path.name, anchor, _words(heading), " ".join(" ".join(map(_words, body)).split())))
        start = Token("html_inline", "", 0, content=f'<a name="{anchor}"></a>')
        heading.children = [start, *(heading.children or ())]
    return Page(_MARKDOWN.renderer.render(tokens, _MARKDOWN.options, {}), tuple(sections))


class Manual:
    """`parts` has the headings of the contents page, each with the pages that are linked under it."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.pages = {path.name: read_page(path) for path in sorted(folder.glob("*.md"))}
        self.parts: dict[str, list[str]] = {}
        for heading, body in _headed(_MARKDOWN.parse((folder / CONTENTS).read_text("utf-8"))):
            links = (str(child.attrs.get("href")) for token in body for child in token.children or ())
            if names := [name for name in links if name in self.pages]:
                self.parts[_words(heading)] = names

    def search(self, words: list[str]) -> list[Section]:
        """The sections that hold every word: first by their headings, then by how often the whole phrase occurs."""
        found = []
        for name in (name for names in self.parts.values() for name in names):
            for section in self.pages[name].sections:
                heading, text = section.heading.lower(), section.text.lower()
                if all(word in heading or word in text for word in words):
                    found.append((sum(word in heading for word in words), text.count(" ".join(words)), section))
        return [section for *_, section in sorted(found, key=lambda entry: entry[:2], reverse=True)]
