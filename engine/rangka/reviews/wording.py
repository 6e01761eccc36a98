"""Objects and values as an engineer names them."""

import math
from collections import Counter
from collections.abc import Sequence
from datetime import UTC, datetime
from typing import Any

from rangka.errors import count_of, list_names
from rangka.model.areas import Area, Upright
from rangka.model.edits.placing import top_of
from rangka.model.geometry import SUPPORTS, TOLERANCE, Frame, Joint
from rangka.model.links import Link
from rangka.model.model import Model
from rangka.model.structure import BASE_NAME
from rangka.model.systems import Bracing, Outrigger
from rangka.records import Record
from rangka.records.typed import show
from rangka.units import Quantity, UnitSystem, format_number, unit_system

_MOST_ROWS, _MOST_LETTERS = 8, 60
_OF_GROUP = {
    "Modifiers": "{} modifier",
    "Springs": "spring {}",
    "Releases": "releases at {}",
    "Given properties": "given {}",
    "Insertion": "insertion, {}",
}


def shown_units(units: UnitSystem | str | None) -> UnitSystem:
    return units if isinstance(units, UnitSystem) else unit_system(units or "kN-m")


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def time_text(time: str) -> str:
    try:
        moment = datetime.fromisoformat(time)
        return f"{moment.astimezone(UTC) if moment.tzinfo else moment:%Y-%m-%d %H:%M} UTC"
    except (ValueError, OverflowError):
        return time


def noun_of(record: Record) -> str:
    if isinstance(record, Frame):
        return {"link": "link beam", "knee": "knee", "chord": "chord"}.get(record.role, record.kind)
    return record.noun


def label_of(record: Record, key: str) -> str:
    """A field's name within a sentence, where no heading says what it belongs to."""
    field = record.fields[key]
    word = field.label.split()[0]
    label = field.label[0].lower() + field.label[1:] if len(word) > 2 and word[1:].islower() else field.label
    return _OF_GROUP.get(field.group, "{}").format(label)


def value_text(record: Record, key: str, units: UnitSystem, digits: int = 5) -> str:
    field, value = record.fields[key], getattr(record, key)
    if key == "restraints" and value in SUPPORTS.values():
        return next(name for name, held in SUPPORTS.items() if held == value)
    if field.kind == "rows" and len(value) > _MOST_ROWS:
        return count_of(len(value), "row")
    if key in ("terms", "patterns") and value:
        return " + ".join(f"{format_number(factor, digits)} {name}" for name, factor in value).replace("+ -", "- ")
    text = show(field, value, units, digits, with_unit=True).replace(" | ", " ").replace("\n", " ")
    if field.kind == "text" and text:
        text = f"{text[:_MOST_LETTERS]}…" if len(text) > _MOST_LETTERS else text
        return text if text.isupper() else f"'{text}'"  # a user's words, but not bars such as 12D22
    return text or (field.empty if field.empty and not field.empty.startswith("such as") else "none")


def settings_text(record: Record, keys: Sequence[str], units: UnitSystem) -> str:
    return ", ".join(f"{label_of(record, key)} {value_text(record, key, units)}" for key in keys)


class Namer:
    """Says where things are in one model, by story and grid line."""

    def __init__(self, model: Model, units: UnitSystem) -> None:
        self.model, self.units = model, units
        self._grids = [model.grid_positions(direction) for direction in "xy"]
        self._levels = list(model.levels())
        self._stories: dict[float, str] = {}

    def story(self, record: Record) -> str:
        if isinstance(record, Outrigger):
            return record.story
        if (top := top_of(self.model, record)) is None:
            return ""
        if top not in self._stories:
            self._stories[top] = self.model.story_at(top)
        return self._stories[top]

    def point(self, point: Sequence[float]) -> str:
        lines = [
            next((name for name, position in grid.items() if abs(position - value) <= TOLERANCE), None)
            for grid, value in zip(self._grids, point, strict=False)
        ]
        return f"{lines[0]}-{lines[1]}" if all(lines) else self.coordinates(point[:2])

    def coordinates(self, point: Sequence[float]) -> str:
        size = self.units.size(Quantity.LENGTH)
        figures = ", ".join(format_number(round(value, 4) / size + 0.0, 6) for value in point)
        return f"({figures}) {self.units.unit(Quantity.LENGTH)}"

    def plan(self, record: Record) -> str:
        ends: Any
        if isinstance(record, (Frame, Link)):
            ends = self.model.ends(record)
        elif isinstance(record, (Upright, Bracing)):
            ends = (record.x1, record.y1), (record.x2, record.y2)
        elif isinstance(record, Area):
            ends = [[pick(corner[axis] for corner in record.outline()) for axis in (0, 1)] for pick in (min, max)]
        elif isinstance(record, Joint):
            ends = record.point, record.point
        else:
            return ""
        if math.dist(ends[0][:2], ends[1][:2]) <= TOLERANCE:
            return f"at {self.point(ends[0])}"
        return f"from {self.point(ends[0])} to {self.point(ends[1])}"

    def title(self, record: Record) -> str:
        """Such as 'Column C12 in Story3 at B-2'."""
        if record.single or record.lone:
            return record.title
        noun = "" if record.name.lower().startswith(noun_of(record)) else capital(noun_of(record))
        parts = noun, record.name, self._within([record]), self.plan(record)
        return " ".join(filter(None, parts))

    def titles(self, records: Sequence[Record]) -> str:
        """Such as '24 columns in Story1 to Story3'."""
        if len(records) == 1:
            return self.title(records[0])
        counts = [count_of(count, noun) for noun, count in Counter(map(noun_of, records)).items()]
        what = " and ".join(filter(None, [", ".join(counts[:-1]), counts[-1]]))
        return f"{what} {self._within(records) or f'({list_names(record.name for record in records)})'}"

    def _within(self, records: Sequence[Record]) -> str:
        stories = set(map(self.story, records))
        for record in records:
            if isinstance(record, Bracing):
                stories.update(self.model.story_range(record.bottom_story, record.top_story))
        if stories == {BASE_NAME}:
            return "on the base"
        runs: list[list[str]] = []
        for number, level in enumerate(self._levels):
            if level in stories and runs and runs[-1][-1] == self._levels[number - 1]:
                runs[-1].append(level)
            elif level in stories:
                runs.append([level])
        spans = [run[0] if len(run) == 1 else f"{run[0]} to {run[-1]}" for run in runs]
        return f"in {list_names(spans, 4)}" if spans else ""
