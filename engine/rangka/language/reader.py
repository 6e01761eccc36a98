"""Whom text is shown to, and the functions that prepare it for them."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING

from rangka.errors import InputError
from rangka.language.decimals import SWAPPED_MARKS, with_decimal_comma

if TYPE_CHECKING:
    from rangka.language.translator import Translator

LANGUAGES = {"en": "English", "id": "Bahasa Indonesia"}
_MISTAKABLE = re.compile(r"[A-Za-z]{2}|\d[.,]\d")  # a name such as B12 is never taken for wording or a number


@dataclass(frozen=True)
class Reader:
    language: str = "en"
    decimal_comma: bool = False
    names: frozenset[str] = frozenset()  # the user's own, which stay as typed

    def __post_init__(self) -> None:
        if not isinstance(self.language, str) or self.language not in LANGUAGES:
            raise InputError(f"'{self.language}' is not a language Rangka knows. Choose en or id.")

    def knowing(self, names: Iterable[str]) -> "Reader":
        kept = frozenset(filter(_MISTAKABLE.search, names))
        return self if kept == self.names else replace(self, names=kept)

    def in_language(self, language: str | None) -> "Reader":
        """Another language brings its usual decimal mark."""
        return self if language in (None, self.language) else Reader(language or "", language == "id", self.names)

    @cached_property
    def translator(self) -> "Translator":
        from rangka.language.catalogue import catalogue
        from rangka.language.translator import Translator

        return Translator(catalogue(self.language), self.names)

    @cached_property
    def _names_with_decimals(self) -> tuple[str, ...]:
        return tuple(name for name in self.names if re.search(r"\d[.,]\d", name) and not re.fullmatch(r"[\d.,]+", name))

    def words(self, text: str) -> str:
        return text if self.language == "en" else self.translator.translate(text).text

    def numbers(self, text: str) -> str:
        return with_decimal_comma(text, self._names_with_decimals) if self.decimal_comma else text


_usual = Reader()
_particular: ContextVar[Reader] = ContextVar("reader")


def current_reader() -> Reader:
    return _particular.get(_usual)


def set_reader(reader: Reader) -> None:
    """For the whole process. Scripts never call it, so they read English."""
    global _usual
    _usual = reader


@contextmanager
def read_by(reader: Reader) -> Iterator[None]:
    """Another reader for a while, on this thread only: a report may differ from the window."""
    token = _particular.set(reader)
    try:
        yield
    finally:
        _particular.reset(token)


def keep_names(names: Iterable[str]) -> None:
    """Tell the current reader the names in the project that is being shown."""
    if (reader := current_reader()).language != "en" or reader.decimal_comma:
        (_particular.set if _particular.get(None) else set_reader)(reader.knowing(names))


def tr(text: str) -> str:
    """Rangka's own wording, with any names and numbers already in it. Never pass the same text twice."""
    reader = current_reader()
    return text if reader.language == "en" and not reader.decimal_comma else _shown(reader, text)


def tr_value(text: str) -> str:
    """A cell or list item that may be either Rangka's wording or one of the project's names."""
    return text if text in current_reader().names else tr(text)


def tr_reference(text: str) -> str:
    """A standard or clause: 'Table 12.2' keeps its point."""
    return current_reader().words(text)


def local_number(text: str) -> str:
    """One number as Python prints it, such as '1,250.5'."""
    return text.translate(SWAPPED_MARKS) if current_reader().decimal_comma else text


@lru_cache(maxsize=8192)
def _shown(reader: Reader, text: str) -> str:
    return reader.numbers(reader.words(text))
