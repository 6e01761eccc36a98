"""Translates finished English text by finding the catalogue entries that it was put together from.

Of all the ways to read a text as entries, names, numbers and symbols, the one that leaves least English is taken, and
of those the simplest. What no entry explains is left as it is, so nothing is ever dropped or guessed.
"""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from rangka.language.catalogue import LETTERS, Catalogue, Template, lower_first

_QUOTED = re.compile(r"""(?<!\w)'[^\n]*?'(?!\w)|"[^"\n]*"|`[^`]*`""")
_TWO_QUOTED = re.compile(r"'\W.* '|' '")
_BREAK = re.compile(r"[.?!:;]\s|\n")  # between clauses
_CUT = re.compile(r"(?<=\S)(?=[.,:;)\]…?]*(?:\s|$))|(?<=[(\[])")
_MORE = re.compile(r" and \d+ more$")  # how a long list of names ends
_MOST_READINGS = 20_000  # bounds the time spent on a text that is not Rangka's
_DEEPEST = 100
# What makes a reading less simple: each entry, a join, one between bare words, a slot that holds several clauses.
_ENTRY, _JOIN, _LOOSE_JOIN, _OVERREACH = 1, 1, 6, 4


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
            if not piece.gaps and piece.cost <= _ENTRY:
                return
        yield Reading(text, (text,))
        if len(self._pieces) < _MOST_READINGS and self._depth < _DEEPEST:
            yield from self._joined(text)

    def _joined(self, text: str) -> Iterator[Reading]:
        """The text as one piece and then the rest."""
        quoted = [match.span() for match in _QUOTED.finditer(text)]
        cuts = [cut.start() for cut in _CUT.finditer(text) if not any(a < cut.start() < b for a, b in quoted)]
        symbols_seen = False
        for cut in reversed(cuts):
            head, tail = text[:cut], text[cut:]
            at_break = bool(_BREAK.match(text, cut - 1) or _BREAK.match(text, cut))
            unknown = Reading(head, (head,)) if at_break and not _BREAK.search(head) else None
            if not tail or not (first := self._piece(head) or unknown):
                continue
            if not (first.worded or first.gaps or head in self._names):
                if symbols_seen and not self._may_open(tail):
                    continue  # a run of numbers and symbols is taken whole, unless an entry starts inside it
                symbols_seen = True
            rest = self.best(tail)
            if rest.gaps and not at_break and tail[0] == " " and tail[1:].startswith(rest.gaps[0]):
                continue  # half a clause in each language is worse than all of it in English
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
            yield Reading(self._catalogue.plain[text], (), _ENTRY, True)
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
        for slot, value in enumerate(values):
            if (reading := self._slot(template, slot, value)) is None:
                return None
            readings.append(reading)
        texts = [reading.text for reading in readings]
        opens_in_capitals = not template.literals[0] and text[0].isupper()
        if opens_in_capitals and readings[0].worded and not template.translation.startswith("{0"):
            texts[0] = lower_first(texts[0])
        filled = template.filled(texts).strip()
        if opens_in_capitals and (readings[0].worded or not template.translation.startswith("{")):
            filled = filled[:1].upper() + filled[1:]
        touching = zip(readings, template.literals[1:], readings[1:], strict=False)
        loose = sum(before.worded and after.worded and not between for before, between, after in touching)
        cost = _ENTRY + sum(reading.cost for reading in readings) + _LOOSE_JOIN * loose * (not template.telling)
        return Reading(filled, sum((reading.gaps for reading in readings), ()), cost, True)

    def _slot(self, template: Template, slot: int, value: str) -> Reading | None:
        """None if the template cannot have held this value."""
        kind, before = template.kinds[slot], template.literals[slot]
        if value in self._names and kind != "omit":
            return Reading(value)
        if kind == "omit":
            return Reading("") if re.fullmatch(r"[a-z ]{0,5}", value) else None
        if before.endswith("'") and kind == "name":
            return None if _TWO_QUOTED.search(value) else Reading(value)
        # A template of a few small words fits almost anything, so its slots must make sense by themselves.
        own_clause = bool(_BREAK.fullmatch(before[-2:]))
        trusted, overreaches = template.telling or own_clause, bool(_BREAK.search(value)) and not own_clause
        if not trusted and (overreaches or value.count("(") != value.count(")")):
            return None
        reading = self._listed(value, trusted) if kind == "name" else self.best(value)
        if reading is None or (reading.gaps and not trusted):
            return None
        cost = reading.cost + _OVERREACH * (overreaches or (value.endswith(tuple(",;:.")) and not own_clause))
        # 'Spectrum {0}' must not take the 'case' from 'Spectrum case'.
        follows_word = not template.telling and reading.worded and before.rstrip()[-1:].isalpha()
        return reading._replace(cost=cost + _JOIN * follows_word)

    def _listed(self, value: str, trusted: bool) -> Reading | None:
        """Names, which stay. Words among them make the reading less likely, as they may be another entry's."""
        names = _MORE.sub("", value)
        phrases = " ".join(item for item in names.split(", ") if " " in item and item not in self._names)
        words = [word for word in LETTERS.findall(phrases) if word.islower() and self._catalogue.is_word(word)]
        if words and not trusted:
            return None
        more = self.best("0" + value[len(names) :]).text[1:]
        return Reading(names + more, cost=_LOOSE_JOIN * len(words))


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
