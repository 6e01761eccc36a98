"""A language's translations, read from its .po files.

An entry is a text as the source writes it, with {0}, {1} where values go. In the translation, {0} is translated in
its turn unless it is in quotes, {0:name} is left as it is, and {0:omit} drops an ending such as the plural's s.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache

import polib

from rangka.errors import plural_of
from rangka_resources import resource

SLOT = re.compile(r"\{(\d+)(?::(name|omit))?\}")
LETTERS = re.compile(r"(?<!\w)(?<!\w,)[A-Za-z]+(?!\w)")  # the 'top' in As,top is a subscript
_SHORT_WORDS = ("an", "as", "at", "be", "by", "do", "if", "is", "it", "no", "of", "on", "or", "to", "up")
_NOTATION = ("min", "max", "abs", "deg")
_TELLING = 10  # letters of its own from which a sentence cannot be mistaken for another


@dataclass(frozen=True)
class Template:
    literals: tuple[str, ...]  # around the slots
    kinds: tuple[str, ...]  # of the slots: '', 'name' or 'omit'
    translation: str
    telling: bool

    @classmethod
    def of(cls, english: str, translation: str) -> "Template":
        literals = tuple(SLOT.split(english)[::3])
        marked = {int(number): kind for number, kind in SLOT.findall(translation)}
        kinds = tuple(
            "name" if literals[slot].endswith("'") and literals[slot + 1].startswith("'") else marked[slot]
            for slot in range(len(literals) - 1)
        )
        return cls(literals, kinds, translation, sum(map(str.isalpha, "".join(literals))) >= _TELLING)

    def filled(self, values: list[str]) -> str:
        return SLOT.sub(lambda slot: "" if slot[2] == "omit" else values[int(slot[1])], self.translation)


class Catalogue:
    def __init__(self, entries: Mapping[str, str]) -> None:
        self.plain: dict[str, str] = {}
        self._templates: dict[str, list[Template]] = defaultdict(list)  # each under its longest word
        for english, translation in (_variants(entries) | dict(entries)).items():
            if not SLOT.search(english):
                self.plain[english] = translation
                continue
            # A word that touches a slot may run on into it.
            free = LETTERS.findall(SLOT.sub("_", english))
            self._templates[max(free, key=len, default="")].append(Template.of(english, translation))
        self._words: set[str] = set()
        self._symbols: set[str] = set()
        for english, translation in entries.items():
            own, surviving = set(LETTERS.findall(english)), set(LETTERS.findall(translation))
            self._words.update(word.lower() for word in own - surviving)
            self._symbols.update(own & surviving)

    def is_word(self, letters: str) -> bool:
        """English, rather than a symbol, a unit or a term that the language borrows."""
        if len(letters) <= 2:
            return letters in _SHORT_WORDS
        if not letters[1:].islower() or letters in _NOTATION:
            return False
        return letters.lower() in self._words or (len(letters) > 4 and letters not in self._symbols)

    def templates_in(self, text: str) -> list[Template]:
        """Those whose fixed parts all occur in the text, the most specific first."""
        found = [
            template
            for word in sorted({"", *LETTERS.findall(text)})
            for template in self._templates.get(word, ())
            if all(literal in text for literal in template.literals)
        ]
        return sorted(found, key=lambda template: -sum(map(len, template.literals)))


def _variants(entries: Mapping[str, str]) -> dict[str, str]:
    """The source changes the case of a first letter, counts nouns and spaces out the names of choices."""
    found: dict[str, str] = {}
    for english, translation in entries.items():
        forms = {english}
        if re.fullmatch(r"[A-Za-z][A-Za-z _-]{2,40}", english):
            forms.add(re.sub("[_-]", " ", english))
            forms.update([plural_of(form) for form in forms])
            found.update((form.title(), _titled(translation)) for form in forms if " " in form)
            found.update(
                (form.lower(), " ".join(map(lower_first, translation.split(" ")))) for form in forms if " " in form
            )
        for form in forms:
            found.update(_cased(form, translation))
    return found


def _cased(english: str, translation: str) -> Iterator[tuple[str, str]]:
    yield english, translation
    if re.match(r"[a-z]{3}|[a-z]{1,2} [a-z{]", english):
        yield english[0].upper() + english[1:], translation[0].upper() + translation[1:]
    elif re.match(r"[A-Z][a-z]{2}|[A-Z][a-z]? [a-z]", english):
        words = translation.split(" ") if re.fullmatch(r"\w+", english) else [translation]  # a heading may be titled
        yield english[0].lower() + english[1:], " ".join(map(lower_first, words))


def _titled(text: str) -> str:
    return " ".join(word[:1].upper() + word[1:] for word in text.split(" "))


def lower_first(text: str) -> str:
    return text[0].lower() + text[1:] if re.match(r"[A-Z][a-z]", text) else text


@cache
def catalogue(language: str) -> Catalogue:
    files = sorted(resource("translations", language).iterdir(), key=lambda file: file.name)
    return Catalogue(
        {
            entry.msgid: entry.msgstr
            for file in files
            if file.name.endswith(".po")
            for entry in polib.pofile(file.read_text("utf-8"))
            if entry.msgstr
        }
    )
