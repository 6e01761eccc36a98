"""Symbols as an engineer writes them. These rules are for the program's own words, never for a user's."""

import re
from functools import lru_cache

from rangka.language import current_reader, tr, tr_value
from rangka.report.document import Run, Text
from rangka.tables import Figure, Phrase
from rangka.units import UnitSystem

_GREEK = "Α-Ρ" + "Τ-Ωα-ω"  # without Σ, which is an operator
_WORDS = "and|or|of|in|if|dan|atau|dari|di|jika|pada"
_FUNCTIONS = rf"(?!(?:min|max|abs|ln|log|exp|sin|cos|tan|{_WORDS})\b|φ[A-Z])"  # φ in φMn is a factor
_IN_FORMULA = re.compile(rf"(?<![A-Za-z0-9.]){_FUNCTIONS}([A-Za-z{_GREEK}])([A-Za-z0-9]{{0,3}}(?:,\w+)?)(?!\w)")
# Among words, only what cannot be a word or the name of an irregularity.
_IN_PROSE = re.compile(
    rf"\b(?=S(?:DS|D1|MS|M1|s|1)\b|C[sdu]\b|T[aLs]\b|Ie\b|Ax\b|hsx\b|[hw]x\b|[hw]i(?=[ ^])|qz\b|K(?:d|e|zt)\b"
    rf"|(?!φ[A-Z])[{_GREEK}])(\w)(\w{{0,3}})\b"
)
_PRIVATE_USE, _NAME_MARKS = 0xF0000, 0x100000
_POWER = re.compile(r"\^(\([^()]*\)|-?(?:[\w.]|,(?=\d))+)")


def _subscripted(text: str, pattern: re.Pattern[str]) -> Text:
    parts = pattern.split(text)
    looks = (("", ""), ("italic", ""), ("", "sub"))
    return tuple(Run(part, *looks[number % 3]) for number, part in enumerate(parts) if part)


def formula(text: str, *, symbols: bool = True) -> Text:
    """With powers raised. Without `symbols` the letters are units, and stay as they are."""
    runs: list[Run] = []
    for number, part in enumerate(_POWER.split(tr(text.replace("_", ",")).replace(" - ", " \N{MINUS SIGN} "))):
        if number % 2:
            runs.append(Run(part.removeprefix("(").removesuffix(")"), shift="super"))
        else:
            runs += _subscripted(part, _IN_FORMULA) if symbols else [Run(part)]
    return tuple(runs)


def prose(text: str) -> Text:
    """A name that holds a symbol, such as 'Wall Cd', is set aside while the rest is marked up."""
    text, aside = tr(text), dict[int, str]()
    for name in _holding_symbols(current_reader().names):
        if name in text:
            aside[mark := _NAME_MARKS + len(aside)] = name
            text = text.replace(name, chr(mark))
    return tuple(run._replace(text=run.text.translate(aside)) for run in _marked_up(text))


@lru_cache(maxsize=1)
def _holding_symbols(names: frozenset[str]) -> list[str]:
    held = (name for name in names if _IN_PROSE.search(name) and not _IN_PROSE.fullmatch(name))
    return sorted(held, key=len, reverse=True)


def _marked_up(text: str) -> Text:
    runs: list[Run] = []
    for run in _subscripted(text, _IN_PROSE):
        if runs and runs[-1].shift and (power := _POWER.match(run.text)):  # only a symbol is raised to a power
            runs += [Run(power[1], shift="super"), Run(run.text[power.end() :])]
        else:
            runs.append(run)
    return tuple(runs)


def label(text: str) -> Text:
    """A column's heading, which is either a short formula or words."""
    return prose(text) if re.search(r"(?<!\w)[A-Za-z]{4}| ", text) else formula(text)


def sentence(phrase: Phrase, units: UnitSystem) -> Text:
    """A text in a slot may be a user's. One that looks like a symbol is set aside while the rest is marked up."""
    aside: dict[int, str] = {}

    def masked(value: Figure | Phrase | str | float) -> Figure | Phrase | str | float:
        if isinstance(value, Phrase):
            return Phrase(value.template, **{key: masked(one) for key, one in value.values.items()})
        if isinstance(value, str) and _IN_PROSE.search(value):
            aside[mark := _PRIVATE_USE + len(aside)] = tr_value(value)
            return chr(mark)
        return value

    runs = prose(Phrase("{whole}", whole=masked(phrase)).text(units))
    return tuple(run._replace(text=run.text.translate(aside)) for run in runs)
