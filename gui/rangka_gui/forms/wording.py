"""The wording of choices that read well only in their own field."""

from rangka.codes.sni1726.editions import EDITIONS, edition
from rangka.codes.sni1726.systems import system_titles
from rangka.examples import EXAMPLES
from rangka.model.cases import Spectrum, SpectrumCase
from rangka.model.design import Design
from rangka.model.hazards import OTHER, Earthquake, Wind
from rangka.model.hinges import Hinge, PushoverCase
from rangka.model.histories import HistoryCase, Suite
from rangka.model.link_tests import LinkTest
from rangka.model.performance import Performance
from rangka.records import Field, choice
from rangka_gui.widgets import in_words

HINGE_KINDS = {
    "moment": "Moment M3",
    "minor-moment": "Moment M2",
    "interacting": "P-M2-M3",
    "axial": "Axial force P",
    "shear": "Shear V2",
}
STANDARDS = {"atc-40": "ATC-40", "fema-440": "FEMA 440", "fema-356": "FEMA 356", "asce-41": "ASCE 41"}
EXAMPLE = choice("Example", EXAMPLES)
_EDITIONS = {code: edition(code).title for code in EDITIONS}
_SYSTEMS = system_titles() | {OTHER: "Another system: give its factors"}
_PERIOD_TYPES = {
    "steel-frame": "Steel moment frame",
    "concrete-frame": "Concrete moment frame",
    "eccentric": "Eccentric or buckling-restrained bracing",
    "other": "Any other system",
}
_REDUNDANCY = {
    "not-shown": "Neither condition is shown",
    "element-loss": "Losing one element costs at most 33%",
    "perimeter-bays": "Regular, with two bays on each side",
}
_EARTHQUAKE = {
    "code": _EDITIONS,
    "site": {
        "SA": "SA: hard rock",
        "SB": "SB: rock",
        "SC": "SC: very dense soil, soft rock",
        "SD": "SD: medium soil",
        "SE": "SE: soft soil",
        "SF": "SF: needs a site study",
    },
    "risk": {
        "I": "I: low risk to life",
        "II": "II: homes, offices, shops",
        "III": "III: crowds, utilities",
        "IV": "IV: essential, such as hospitals",
    },
    "procedure": {"spectrum": "Response spectrum", "static": "Equivalent lateral force"},
    "period": {
        "computed": "Computed, at most Cu Ta",
        "at-least-ta": "Computed, between Ta and Cu Ta",
        "approximate": "The approximate period Ta",
    },
    "torsion": {"where-required": "Only where the code requires it"},
    "drift_limit": {"general": "All other structures", "low-rise": "Low-rise, detailed for drift"},
    **{
        f"{key}_{axis}": words
        for key, words in (("system", _SYSTEMS), ("period_type", _PERIOD_TYPES), ("redundancy", _REDUNDANCY))
        for axis in "xy"
    },
}
_WORDS: dict[Field, dict[str, str]] = {Earthquake.fields[key]: words for key, words in _EARTHQUAKE.items()} | {
    EXAMPLE: {name: name for name in EXAMPLES},
    Spectrum.fields["code"]: _EDITIONS,
    SpectrumCase.fields["scaling"]: {"none": "No", "forces": "For forces", "drifts": "For drifts"},
    HistoryCase.fields["scaling"]: {"none": "No", "forces": "For forces", "drifts": "For drifts"},
    **{
        kind.fields[key]: words
        for kind in (HistoryCase, Suite)
        for key, words in (
            ("method", {"modal": "Modal, exact", "newmark": "Direct, Newmark", "hht": "Direct, HHT"}),
            ("damping_form", {"constant": "The same in every mode", "rayleigh": "Rayleigh"}),
        )
    },
    Suite.fields["amplitude"]: {"by-the-code": "Scaled as the code asks", "as-given": "As the records are"},
    Hinge.fields["kind"]: HINGE_KINDS,
    Hinge.fields["source"]: STANDARDS | {"user": "Your own points"},
    Hinge.fields["deformations"]: {"times-yield": "Multiples of yield"},
    PushoverCase.fields["direction"]: {sense + axis: sense + axis.upper() for axis in "xyz" for sense in "+-"},
    PushoverCase.fields["shape"]: {"pattern": "Your pattern"},
    LinkTest.fields["protocol"]: {
        "aisc-341": "AISC 341 link sequence",
        "yield-multiples": "Multiples of yield",
        "user": "Your own stages",
    },
    LinkTest.fields["hardening"]: {
        "grade": "By steel grade",
        "table": "Fitted to a table",
        "user": "Your own constants",
    },
    Performance.fields["level"]: {
        "IO": "IO: immediate occupancy",
        "LS": "LS: life safety",
        "CP": "CP: collapse prevention",
    },
    Performance.fields["method"]: STANDARDS | {"furthest": "The furthest of the four"},
    Performance.fields["behaviour"]: {"A": "A: stable loops", "B": "B: moderately pinched", "C": "C: poor loops"},
    Performance.fields["framing"]: {"degrading": "Type 1: degrading", "stable": "Type 2: stable"},
    Design.fields["steel_code"]: {
        "sni1729-2020": "SNI 1729:2020 (AISC 360-16)",
        "sni1729-2015": "SNI 1729:2015 (AISC 360-10)",
        "sni1729-2002": "SNI 03-1729-2002",
    },
    Design.fields["concrete_code"]: {"sni2847-2019": "SNI 2847:2019", "sni2847-2013": "SNI 2847:2013"},
    Wind.fields["exposure"]: {"B": "B: towns", "C": "C: open country", "D": "D: flat and bare, or sea"},
}


def choice_text(field: Field, option: str) -> str:
    return _WORDS.get(field, {}).get(option) or in_words(option)
