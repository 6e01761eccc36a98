"""Text with a decimal comma: 1,250.5 becomes 1.250,5, but clause 7.12 and 'Level 2.5' keep their points."""

import re
from collections.abc import Iterable

SWAPPED_MARKS = str.maketrans(".,", ",.")

_HAS_NUMBERS = re.compile(r"^m|\d\.\d|, [-−]?\d|(?<!\w)\d+, ")
_NUMBER = re.compile(r"(?<![\w.])(?<!\d,)(?:[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?|\d+\.\d+)(?![.,]?\d|\.[a-z])")
_CLAUSE = r"[A-Z]?\d+(?:[.-]\d+)*[a-z]?(?:\(\w\))*"
_CITING = (
    r"(?:SNI|ASCE|AISC|ACI|FEMA|ATC)[ -]\d+(?:[:-]\d+)*,?"
    r"|(?i:tables?|tabel|clauses?|pasal|figure|gambar|equation|persamaan|eq\.|pers\.|version|versi)|§"
    r"|Rangka|OpenGL|Python|ETABS|NumPy|SciPy"
)
_KEPT = "|".join(
    (
        r"(?<!\w)'[^\n]*?'(?!\w)",  # what a user typed
        r"`[^`]*`|--[a-z][a-z-]* \S+|\w=\S+",  # what a user is to type in a terminal or script
        r"(?:[A-Za-z]:\\|(?<!\S)/\w)\S+",  # a path
        rf"(?:{_CITING}) ?{_CLAUSE}(?:(?:,| and| dan| to| sampai) {_CLAUSE})*",
    )
)
_ITEMS = re.compile(r"(?:min|max)?\((?:[^()]|\((?:[^()]|\([^()]*\))*\))*\)|(?<![\w.])\d[\d.]*(?:, [-−]?\d[\d.]*)+")
_PROSE = re.compile(r"\b(?!sqrt)[a-z]{4}")


def with_decimal_comma(text: str, names: Iterable[str] = ()) -> str:
    if not re.search(r"\d[.,] ?[-−]?\d|(min|max)\(", text):
        return text
    present = sorted((name for name in names if name in text), key=len, reverse=True)
    kept = "|".join([*(rf"(?<![\w.]){re.escape(name)}(?!\w)" for name in present), _KEPT])
    parts = re.split(f"({kept})", text)
    parts[::2] = (_NUMBER.sub(_swapped, _ITEMS.sub(_separated, part)) for part in parts[::2])
    return "".join(parts)


def _swapped(number: re.Match[str]) -> str:
    return number[0].translate(SWAPPED_MARKS)


def _separated(items: re.Match[str]) -> str:
    """(6, 0, 3.5) and max(a, 0.5) take semicolons, as a comma now belongs to the numbers."""
    text = items[0]
    if _PROSE.search(text):
        opening, _, inside = text.partition("(")
        return f"{opening}({_ITEMS.sub(_separated, inside)}"
    return text.replace(", ", "; ") if _HAS_NUMBERS.search(text) else text
