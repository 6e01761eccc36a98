"""What free text says of the unit, the step, the count and the kind of the numbers below it."""

import re

from rangka.errors import InputError
from rangka.units import GRAVITY
from rangka.units.quantities import measure

UNITS = {"g": 1.0, "mg": 1e-3, "%g": 1e-2} | {
    f"{length}/s2": measure(length)[0] / GRAVITY for length in ("m", "cm", "mm", "in", "ft")
}  # their sizes in g
NUMBER = r"(?:\d+(?:[.,]\d+|\.)?|[.,]\d+)(?:[ed][-+]?\d+)?"
_SECOND = r"(?:seconds?|secs?|detik|det|dt|s)"
_LENGTH = r"(?:cm|mm|m|inch|in|ft)"
_UNIT = re.compile(
    rf"(?<![a-z/%])(?:({_LENGTH})(?: ?[/_] ?{_SECOND}(?:(?:\^|\*\*)?2|/{_SECOND}|s)|[ .*·]?s\^?-2)|(gals?|mg|% ?g|g))"
    r"(?![a-z\d]| ?[/*] ?\d)"
)
_OPENS = r"(?:[(\[]|\b(?:units?|satuan)(?: of| are| in)?[ :=]*)"
_ACCELERATION = re.compile(r"(?<![a-z])(?:acc(?![ou])|a[ck]s?eler|percepatan)")
_OTHERS = {
    "velocity": rf"(?<![a-z])(?:vel(?![a-np-z])|kecepatan)|{_OPENS} ?{_LENGTH}/{_SECOND}(?![a-z\d/^*])",
    "displacement": rf"(?<![a-z])(?:disp?(?![a-km-z])|perpindahan|simpangan)|{_OPENS} ?{_LENGTH} ?(?:[)\]]|$)",
}
# Remarks on the site and on peaks have units of their own.
_ASIDE = re.compile(r"(?<![a-z])(?:pg[avd]|peak|max|vs_?30|shear|depth|elevation|height|distance|sensitivity)[^,;\n]*")
_STEP = re.compile(
    r"(?<![a-z/])(?:dt|delta[ _]?t?|δt|(?:time[ _]?)?step|(?:time|sampl\w+)[ _](?:interval|period)"
    rf"|interval(?: waktu)?)(?:[ _]?[(\[]?(ms|{_SECOND})[)\]]?)?(?: of| is)?[\s:=;\x22]*(?:,(?=\s|\d+\.)\s*)?"
    rf"({NUMBER})(?:/({NUMBER}))? ?(ms|milli)?"
)
_RATE = re.compile(rf"(?<![a-z])(?:sampl\w+[ _](?:rate|freq\w*)|fs)(?: ?[(\[]hz[)\]])?[\s:=;]*({NUMBER})(?![\d.]| ?k)")
_COUNT = re.compile(
    r"(?<![a-z])(?:npts|ndata|(?:number|no\.) of (?:data )?(?:points|samples|values))[\s:=;,]*(\d{1,9})(?![.,]?\d)"
)


def plain(text: str) -> str:
    """Lower case, without the markup that web exports leave."""
    return re.sub(r"</?\w{1,6}>", "", text).lower()


def figure(text: str) -> float:
    return float(text.lower().replace(",", ".").replace("d", "e"))


def unit_named(text: str) -> str | None:
    """The key in UNITS of text that is a unit and nothing else."""
    match = _UNIT.fullmatch(plain(text).strip(" .()[]"))
    return _spelling(match) if match else None


def _spelling(match: re.Match[str]) -> str:
    if match[1]:
        return f"{match[1].replace('inch', 'in')}/s2"
    return "cm/s2" if match[2].startswith("gal") else match[2].replace(" ", "")


def stated_unit(text: str) -> str | None:
    """None unless just one unit is named. After a number, as in '0.3 g' or '0.001 g', it is not the values' unit."""
    text, found = _ASIDE.sub("", plain(text)), set()
    for match in _UNIT.finditer(text):
        before = text[max(0, match.start() - 40) : match.start()]
        introduced = re.search(rf"(?:{_OPENS}|\bin|\bdalam|_|acc\w*[,:/]?) ?$", before) or match[0] == text.strip()
        if not re.search(r"\d[ *x]*$", before) and (match[1] or introduced):
            found.add(_spelling(match))
    scaled = re.search(r"(?<![a-z])[x*×] ?10|10\^|scale factor", text)
    return found.pop() if len(found) == 1 and not scaled else None


def stated_kind(text: str) -> str | None:
    """'acceleration', 'velocity', 'displacement' or None."""
    text = _ASIDE.sub("", plain(text))
    if stated_unit(text):
        return "acceleration"
    for kind, pattern in _OTHERS.items():
        found = [match[0] for match in re.finditer(pattern, text, re.MULTILINE)]
        if found and (not _ACCELERATION.search(text) or any("/" in words for words in found)):
            return kind
    return "acceleration" if _ACCELERATION.search(text) else None


def stated_step(text: str) -> float | None:
    steps = [1 / rate for found in _RATE.findall(plain(text)) if (rate := figure(found))]
    for before, value, divisor, after in _STEP.findall(plain(text)):
        if size := figure(divisor or "1") * (1000 if before == "ms" or after else 1):
            steps.append(figure(value) / size)
    if steps and not same_step(min(steps), max(steps)):
        raise InputError(f"Its header gives steps of both {min(steps):g} and {max(steps):g} s. Remove the wrong one.")
    return steps[0] if steps else None


def stated_count(text: str) -> int | None:
    return int(match[1]) if (match := _COUNT.search(plain(text))) else None


def same_step(first: float, second: float) -> bool:
    return abs(first - second) <= 2e-3 * min(first, second)


def size_in_g(stated: str | None, given: str | None) -> float | None:
    """Of the values' unit; None where neither the file nor the user names it."""
    unit = stated
    if given is not None:
        if (unit := unit_named(given.replace("²", "2"))) is None:
            raise InputError(f"'{given:.40}' is not a unit of acceleration. Give --unit as {', '.join(UNITS)} or gal.")
        if stated not in (None, unit):
            raise InputError(f"It states its unit as {stated}, not {given}. Choose that unit, or correct the file.")
    return UNITS[unit] if unit else None


ASK_UNIT = f"It does not state its unit. Give --unit, as {', '.join(UNITS)} or gal."
