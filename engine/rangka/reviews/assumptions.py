"""What the engineer has set away from the defaults, gathered so that a large model takes few lines."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from rangka.errors import InputError, count_of
from rangka.model.areas import Floor, Ramp, Wall
from rangka.model.cases import MassSource, Options, SpectrumCase
from rangka.model.design import Design
from rangka.model.geometry import Diaphragm, Frame, Joint
from rangka.model.hazards import Earthquake, Wind
from rangka.model.hinges import Hinge, NonlinearHistory, PushoverCase
from rangka.model.histories import HistoryCase, Suite
from rangka.model.links import Link
from rangka.model.loads import Pattern
from rangka.model.model import Model
from rangka.model.performance import Performance
from rangka.records import Record
from rangka.records.fields import REQUIRED
from rangka.reviews.wording import Namer, capital, label_of, settings_text, value_text
from rangka.sections.catalogue import catalogue_section
from rangka.sections.materials import Material
from rangka.sections.section import Section, ShellSection
from rangka.units import UnitSystem

_MOST_VALUES = 4  # of the same fields; more are given as ranges
_OF_OBJECTS: tuple[type[Record], ...] = (Section, ShellSection, Frame, Wall, Floor, Ramp, Joint, Link)
_TOPIC_OF_GROUP = {
    "Modifiers": "Stiffness modifiers",
    "Releases": "Releases",
    "End offsets": "Rigid zones and offsets",
    "Insertion": "Rigid zones and offsets",
    "Panel zone": "Rigid zones and offsets",
    "Support": "Supports and springs",
    "Springs": "Supports and springs",
    "Added mass": "Mass and weight",
    "Given properties": "Property overrides",
    "Steel design": "Member design",
}
_TOPIC_OF_FIELD = {
    "mass_modifier": "Mass and weight",
    "weight_modifier": "Mass and weight",
    "self_weight": "Mass and weight",
    "shear_modulus": "Property overrides",
    "expected_factor": "Property overrides",
    "connects_at": "Releases",
    "detached": "Diaphragms",
    "rigid": "Diaphragms",
}
_TOPIC_OF_SETTINGS: dict[type[Record], str] = {
    MassSource: "Mass source",
    Options: "Analysis options",
    Earthquake: "Earthquake",
    Wind: "Wind",
    Design: "Member design",
    Performance: "Performance objective",
}
_CASES: tuple[type[Record], ...] = (SpectrumCase, HistoryCase, Suite, PushoverCase, NonlinearHistory)
_TOPICS = [
    *("Stiffness modifiers", "Mass source", "Mass and weight", *_TOPIC_OF_GROUP.values(), "Diaphragms"),
    *(*_TOPIC_OF_SETTINGS.values(), "Cases", "Hinges"),
]


@dataclass(frozen=True)
class Assumption:
    topic: str
    setting: str  # such as 'I22 modifier 0.7, I33 modifier 0.7'
    where: str  # such as '24 columns in Story1 to Story3'; for a setting of the whole model, its default
    objects: tuple[Record, ...] = ()  # the drawn ones that it acts on


def assumptions(model: Model, units: UnitSystem) -> list[Assumption]:
    found = [*_of_objects(Namer(model, units)), *_of_settings(model, units)]
    return sorted(found, key=lambda assumption: _TOPICS.index(assumption.topic))


def _set_fields(record: Record) -> list[str]:
    """A record holds only what differs from its defaults."""
    fields = record.fields
    return [
        key
        for key in vars(record)
        if fields[key].default is not REQUIRED and not fields[key].derived and record.applies(key)
    ]


def _topic(record: Record, key: str) -> str | None:
    if isinstance(record, _CASES):
        return "Cases"
    if isinstance(record, Hinge):
        return "Hinges"
    if isinstance(record, Link):
        return "Supports and springs" if key.startswith("stiffness") else None
    topic = _TOPIC_OF_FIELD.get(key) or _TOPIC_OF_GROUP.get(record.fields[key].group)
    if topic == "Property overrides" and isinstance(record, Section) and _as_catalogued(record, key):
        return None
    return topic


def _as_catalogued(section: Section, key: str) -> bool:
    try:
        listed = section.catalogue and catalogue_section(section.catalogue, section.material)
    except InputError:
        return False
    return bool(listed) and getattr(listed, key) == getattr(section, key)


def _of_objects(namer: Namer) -> Iterator[Assumption]:
    model, units = namer.model, namer.units
    alike: dict[tuple[str, type[Record], tuple[str, ...]], dict[object, list[Record]]] = defaultdict(dict)
    kinds: list[type[Record]] = [*_OF_OBJECTS, Material, Diaphragm, Pattern, Hinge, *_CASES]
    for kind in kinds:
        order = list(kind.fields)
        for record in model.all(kind).values():
            by_topic: dict[str, list[str]] = defaultdict(list)
            for key in [] if getattr(record, "generated", "") and kind is not Frame else _set_fields(record):
                if topic := _topic(record, key):
                    by_topic[topic].append(key)
            for topic, keys in by_topic.items():
                keys.sort(key=order.index)
                values = tuple(getattr(record, key) for key in keys)
                alike[topic, kind, tuple(keys)].setdefault(values, []).append(record)
    for (topic, _, fields), by_value in alike.items():
        if len(by_value) <= _MOST_VALUES:
            lines = [(settings_text(records[0], fields, units), records) for records in by_value.values()]
        else:
            records = [record for some in by_value.values() for record in some]
            lines = [(", ".join(_spread(records, key, units) for key in fields), records)]
        for setting, records in lines:
            yield Assumption(topic, capital(setting), namer.titles(records), _drawn_with(model, records))


def _spread(records: list[Record], key: str, units: UnitSystem) -> str:
    ordered = list({getattr(record, key): record for record in records}.values())
    if len(ordered) > 1 and records[0].fields[key].kind == "number":
        ends = (pick(ordered, key=lambda record: getattr(record, key)) for pick in (min, max))
        return f"{label_of(records[0], key)} {' to '.join(value_text(record, key, units) for record in ends)}"
    texts = [value_text(record, key, units) for record in ordered]
    values = " or ".join(texts) if len(texts) <= _MOST_VALUES else f"with {count_of(len(texts), 'value')}"
    return f"{label_of(records[0], key)} {values}"


def _drawn_with(model: Model, records: list[Record]) -> tuple[Record, ...]:
    if isinstance(records[0], (Section, ShellSection)):
        users = model.users(type(records[0]), {record.name for record in records})
        return tuple(user for user, key, _ in users if key == "section" and isinstance(user, _OF_OBJECTS))
    return tuple(record for record in records if isinstance(record, _OF_OBJECTS))


def _of_settings(model: Model, units: UnitSystem) -> Iterator[Assumption]:
    for kind, topic in _TOPIC_OF_SETTINGS.items():
        for record in model.all(kind).values():
            for key in sorted(_set_fields(record), key=list(kind.fields).index):
                field, plain = kind.fields[key], object.__new__(kind)  # with nothing set, it reads as the defaults
                stated = field.group in ("Stated by the engineer", "Irregularities")
                default = "" if field.default is None and not field.empty else value_text(plain, key, units)
                where = "; ".join(
                    (["stated by the engineer"] if stated else []) + ([f"default: {default}"] if default else [])
                )
                yield Assumption(topic, f"{field.label}: {value_text(record, key, units)}", capital(where))
