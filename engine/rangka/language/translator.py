"""Translates finished English text by finding the catalogue entries that it was put together from.

Of all the ways to read a text as entries, names, numbers and symbols, the one that leaves least English is taken, and
of those the simplest. What no entry explains is left as it is, so nothing is ever dropped or guessed.
"""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from rangka.language.catalogue import LETTERS, Catalogue, Template, lower_first

_QUOTED = re.compile(r"(?<!\w)'[^\n]*?'(?!\w)|`[^`]*`")
_BREAK = re.compile(r"[.?!:;]\s|\n")  # between clauses
_CUT = re.compile(r"(?<=\S)(?=\s)|(?<=[^\s.,:;)…?])(?=[.,:;)…?]+(?:\s|$))|(?<=\()")
_MOST_READINGS = 20_000  # bounds the time spent on a text that is not Rangka's
_JOIN, _LOOSE_JOIN, _OVERREACH = 1, 6, 4


class Reading(NamedTuple):
    text: str
    gaps: tuple[str, ...] = ()  # the parts left in English
    cost: int = 0
    worded: bool = False  # it used the catalogue

    @property
    def rank(self) -> tuple[int, int]:
        return sum(map(len, self.gaps)), self.cost


class Translator:
    def __init__(self, catalogue: Catalogue, names: frozenset[str] = frozenset()) -> None:
        self._catalogue, self._names = catalogue, names
        self.translate = lru_cache(maxsize=8192)(self._translate)

    def _translate(self, text: str) -> Reading:
        if text in self._catalogue.plain:
            return Reading(self._catalogue.plain[text], worded=True)
        whole = _Search(self._catalogue, self._names - {text}, text).best(text)
        if not whole.gaps or "\n" not in text:
            return whole
        lines = [self.translate(line) for line in text.split("\n")]  # a long list can exhaust one search
        by_line = Reading("\n".join(line.text for line in lines), sum((line.gaps for line in lines), ()))
        return min(whole, by_line, key=lambda reading: reading.rank)


class _Search:
    def __init__(self, catalogue: Catalogue, names: frozenset[str], text: str) -> None:
        self._catalogue, self._names = catalogue, names
        self._templates = catalogue.templates_in(text)
        self._known: dict[str, Reading] = {}
        self._pieces: dict[str, Reading | None] = {}
        self._depth = 0

    def best(self, text: str) -> Reading:
        if (core := text.strip()) != text:
            reading = self.best(core)
            return reading._replace(text=text.replace(core, reading.text, 1))
        if text not in self._known:
            self._known[text] = Reading(text, (text,))
            self._depth += 1
            self._known[text] = min(self._readings(text), key=lambda reading: reading.rank)
            self._depth -= 1
        return self._known[text]

    def _readings(self, text: str) -> Iterator[Reading]:
        if piece := self._piece(text):
            yield piece
            if not piece.gaps and piece.cost <= _JOIN:
                return
        yield Reading(text, (text,))
        if len(self._pieces) > _MOST_READINGS or self._depth > 120:
            return
        quoted = [match.span() for match in _QUOTED.finditer(text)]
        cuts = [cut.start() for cut in _CUT.finditer(text) if not any(a < cut.start() < b for a, b in quoted)]
        plain_seen = False
        for cut in reversed(cuts):
            head, tail = text[:cut], text[cut:]
            first, at_break = self._piece(head), bool(_BREAK.match(text, cut - 1) or _BREAK.match(text, cut))
            if first and not first.worded and head not in self._names:
                if plain_seen and not self._may_open(tail):
                    continue  # a run of numbers and symbols is taken whole, unless an entry starts inside it
                plain_seen = True
            if first is None and at_break and not _BREAK.search(head):
                first = Reading(head, (head,))
            if first is None or not tail:
                continue
            rest = self.best(tail)
            if (first.gaps or rest.gaps) and not at_break and rest.text == tail and rest.gaps:
                continue  # half a sentence in each language is worse than all of it in English
            loose = first.worded and rest.worded and head[-1].isalnum() and tail.lstrip()[:1].isalpha()
            cost = first.cost + rest.cost + (_LOOSE_JOIN if loose else _JOIN)
            yield Reading(first.text + rest.text, first.gaps + rest.gaps, cost, first.worded or rest.worded)

    def _may_open(self, text: str) -> bool:
        text = text.lstrip()
        return (
            text[:1].isalpha()
            or any(text.startswith(template.literals[0]) for template in self._templates)
            or any(text.startswith(entry) for entry in (text[:size] for size in range(2, 40)) if entry in self._names)
        )

    def _piece(self, text: str) -> Reading | None:
        """The text as one name, one entry, or a run with no words in it."""
        if text not in self._pieces:
            self._pieces[text] = None
            self._pieces[text] = min(self._whole_readings(text), key=lambda reading: reading.rank, default=None)
        return self._pieces[text]

    def _whole_readings(self, text: str) -> Iterator[Reading]:
        if text in self._names:
            yield Reading(text)
        elif text in self._catalogue.plain:
            yield Reading(self._catalogue.plain[text], worded=True)
        else:
            words = LETTERS.findall(_QUOTED.sub("", text))
            if not any(map(self._catalogue.is_word, words)):
                # 'in' is the inch, or else a word that an entry explains better.
                yield Reading(text, cost=_LOOSE_JOIN * sum(word.islower() and len(word) > 1 for word in words))
            for template in self._templates:
                if text.startswith(template.literals[0]) and text.endswith(template.literals[-1]):
                    for values in _slot_values(template.literals, text):
                        if reading := self._filled(template, values, text):
                            yield reading

    def _filled(self, template: Template, values: tuple[str, ...], text: str) -> Reading | None:
        readings = []
        for slot, (kind, value) in enumerate(zip(template.kinds, values, strict=True)):
            quoted = template.literals[slot].endswith("'")
            spans_clauses = not quoted and value not in self._names and bool(_BREAK.search(value))
            if kind == "omit" and not re.fullmatch(r"[a-z ]{0,5}", value):
                return None
            if not template.telling and (spans_clauses or (not quoted and value.count("(") != value.count(")"))):
                return None
            if kind == "name" and value not in self._names and (quoted and "' " in value and " '" in value):
                return None  # two quoted names and the words between them
            reading = self._name(value, quoted, template) if kind else self.best(value)
            if reading is None or (reading.gaps and not template.telling):
                return None
            readings.append(reading._replace(cost=reading.cost + _OVERREACH * spans_clauses))
        texts = [reading.text for reading in readings]
        opens_in_capitals = not template.literals[0] and readings[0].worded and text[0].isupper()
        if opens_in_capitals and not template.translation.startswith("{0"):
            texts[0] = lower_first(texts[0])
        filled = template.filled(texts).strip()
        if opens_in_capitals:
            filled = filled[0].upper() + filled[1:]
        cost = _JOIN + sum(reading.cost for reading in readings)
        return Reading(filled, sum((reading.gaps for reading in readings), ()), cost, True)

    def _name(self, value: str, quoted: bool, template: Template) -> Reading | None:
        """A slot that is left as it is. Words in it make the reading less likely, as they may be another entry's."""
        if quoted or value in self._names:
            return Reading(value)
        words = [word for word in LETTERS.findall(value) if word.islower() and self._catalogue.is_word(word)]
        if len(words) > 1 and not template.telling:
            return None
        return Reading(value, cost=_LOOSE_JOIN * len(words))


def _slot_values(literals: tuple[str, ...], text: str) -> Iterator[tuple[str, ...]]:
    """Each way in which `text` is these literals with values between them."""
    if not text.startswith(literals[0]):
        return
    rest = text[len(literals[0]) :]
    if len(literals) == 2:
        if rest.endswith(literals[1]):
            yield (rest[: len(rest) - len(literals[1])],)
        return
    if literals[1]:
        ends = [match.start() for match in re.finditer(f"(?={re.escape(literals[1])})", rest)]
    else:  # two slots touch
        ends = sorted({0, len(rest), *(cut.start() for cut in _CUT.finditer(rest))})
    for end in ends:
        for others in _slot_values(literals[1:], rest[end:]):
            yield (rest[:end], *others)
