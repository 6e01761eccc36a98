"""What differs between two models, record by record, and then in groups of like changes."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple

from rangka.errors import count_of
from rangka.model.areas import Area, Wall
from rangka.model.comments import Comment
from rangka.model.edits.placing import top_of
from rangka.model.geometry import TOLERANCE, Frame, Joint, Story
from rangka.model.hazards import Earthquake, Wind
from rangka.model.kinds import KINDS
from rangka.model.links import Link
from rangka.model.loads import Generated, Load
from rangka.model.model import Model
from rangka.model.notes import ImportNote
from rangka.model.sweeps import Sweep
from rangka.model.systems import ECCENTRIC, Bracing, Outrigger
from rangka.records import Record
from rangka.reviews.load_changes import load_changes, turned_round
from rangka.reviews.matching import DRAWN, Matching, points_of
from rangka.reviews.wording import Namer, label_of, settings_text, value_text
from rangka.units import UnitSystem

Action = Literal["added", "removed", "changed"]
_UNCOMPARED = (Load, Comment, ImportNote, Sweep)
_PLACE = ("i", "j", "x", "y", "z", "x1", "y1", "x2", "y2", "bottom", "top", "corners", "elevation")
_DESCRIBING = ("pattern", "section", "chord_section", "web_section", "restraints", "height", "terms", "code")


@dataclass(frozen=True)
class Change:
    action: Action
    text: str
    before: tuple[Record, ...]  # of the first model, with the members that a bracing or outrigger generated
    after: tuple[Record, ...]  # of the second
    removed: tuple[Record, ...] = ()  # of `before`, those that the second model lacks
    added: tuple[Record, ...] = ()  # of `after`, those that the first lacks


class _Item(NamedTuple):
    old: Record | None
    new: Record | None
    detail: str
    keys: tuple[str, ...] = ()

    @property
    def action(self) -> Action:
        return "added" if self.old is None else "removed" if self.new is None else "changed"


def changes_between(old: Model, new: Model, units: UnitSystem) -> list[Change]:
    matching, namers = Matching(old, new), (Namer(old, units), Namer(new, units))
    items = [
        item for kind in KINDS.values() if not issubclass(kind, _UNCOMPARED) for item in _items(kind, matching, namers)
    ]
    items += [_Item(*change) for change in load_changes(matching, units)]
    items, followers = _folded(items, (old, new))
    groups: dict[tuple[Action, type, str], list[_Item]] = defaultdict(list)
    for item in items:
        groups[item.action, type(item.new or item.old), item.detail].append(item)
    changes = []
    for (action, _, detail), group in groups.items():
        olds, news = [item.old for item in group if item.old], [item.new for item in group if item.new]
        title = namers[1].titles(news) if news else namers[0].titles(olds)
        text = (
            f"{title}: {detail}" if action == "changed" else f"{title}: {action}" + (f" ({detail})" if detail else "")
        )
        following = [other for item in group for other in followers.get(item, ())]
        if members := [other for other in following if isinstance(other.new or other.old, Frame)]:
            text += f"; with it, {count_of(len(members), 'member')}"
            olds += [item.old for item in members if item.old]
            news += [item.new for item in members if item.new]
        elif following:
            text += f"; with it, {count_of(len(following), 'generated case')}"
        removed = tuple(item.old for item in [*group, *members] if item.old and not item.new)
        added = tuple(item.new for item in [*group, *members] if item.new and not item.old)
        changes.append(Change(action, text, tuple(olds), tuple(news), removed, added))
    return changes


def _items(kind: type[Record], matching: Matching, namers: tuple[Namer, Namer]) -> Iterator[_Item]:
    units = namers[0].units
    for old in matching.old.all(kind).values():
        if (new := matching.partner(old)) is None or (
            isinstance(old, Joint) and not (old.assignments or vars(new).keys() - {"name", *_PLACE})
        ):
            continue
        seen, parts = old, []
        if isinstance(old, (Frame, Link, Wall)) and (mirrored := turned_round(old, matching)):
            seen = mirrored
            if isinstance(old, Link) or vars(old).keys() & {"angle", "insertion", "hinges"}:
                parts.append("drawn the other way round")
        keys = matching.differing(seen, new, _PLACE if kind in DRAWN else ())
        if "diaphragm" in keys and kind in DRAWN:  # its own, or the story's: it is held either way
            held = [_diaphragm(record, namer) for record, namer in zip((old, new), namers, strict=True)]
            keys = [key for key in keys if key != "diaphragm" or not matching.same(old.fields[key], *held)]
        parts += [_field_change(seen, new, key, units) for key in keys]
        if old in matching.moved:
            parts.append(_move(old, new, namers))
        if old.name != new.name and kind not in (*DRAWN, Outrigger) and not kind.lone:
            parts.append(f"renamed from {old.name}")
        if parts:
            yield _Item(old, new, ", ".join(parts), tuple(keys))
    if kind is Story:
        kept = [name for name in map(matching.names[kind.collection].get, matching.old.stories) if name]
        for was, now in zip(kept, [name for name in matching.new.stories if name in kept], strict=True):
            if was != now:
                yield _Item(matching.new.stories[now], matching.new.stories[now], "in another place in the stack")
    for side, records in enumerate(matching.unmatched(kind)):
        for record in records:
            if not isinstance(record, Joint) or record.assignments:  # a plain joint comes and goes with its members
                keys = [key for key in _DESCRIBING if key in kind.fields and getattr(record, key)]
                detail = settings_text(record, keys, units)
                yield _Item(None, record, detail) if side else _Item(record, None, detail)


def _diaphragm(record: Record, namer: Namer) -> str | None:
    story, top = namer.model.stories.get(namer.story(record)), top_of(namer.model, record) or 0.0
    level = story and abs(namer.model.story_span(story)[1] - top) <= TOLERANCE
    return vars(record).get("diaphragm") or (story.diaphragm if story and level else None)


def _field_change(old: Record, new: Record, key: str, units: UnitSystem) -> str:
    for digits in (5, 8):
        before, after = (value_text(record, key, units, digits) for record in (old, new))
        if before != after:
            return f"{label_of(old, key)} {before} to {after}"
    return f"other {label_of(old, key)}"


def _move(old: Record, new: Record, namers: tuple[Namer, Namer]) -> str:
    before, after = points_of(namers[0].model, old), points_of(namers[1].model, new)
    shifts = [[b - a for a, b in zip(*pair, strict=True)] for pair in zip(before, after, strict=False)]
    if len(before) == len(after) and all(math.dist(shift, shifts[0]) <= TOLERANCE for shift in shifts):
        return f"moved by {namers[1].coordinates(shifts[0])}"
    if isinstance(old, Area | Bracing):
        return "another outline"
    return ", ".join(
        f"end {end} moved by {namers[1].coordinates(shift)}"
        for end, shift in zip("IJ", shifts, strict=True)
        if math.hypot(*shift) > TOLERANCE / 2
    )


def _is_cut_by(bay: Record | None, beam: Record, model: Model) -> bool:
    """Whether it is what is left of a beam beside a link."""
    if not (isinstance(bay, Bracing) and isinstance(beam, Frame) and beam.kind == "beam"):
        return False
    first, second, _, last = points_of(model, bay)
    return all(
        first[2] - TOLERANCE <= end[2] <= last[2] + TOLERANCE
        and math.dist(end[:2], first[:2]) + math.dist(end[:2], second[:2]) <= bay.width + TOLERANCE
        for end in model.ends(beam)
    )


def _folded(items: list[_Item], models: tuple[Model, Model]) -> tuple[list[_Item], dict[_Item, list[_Item]]]:
    """Generated records go with the change that caused them."""
    systems = {
        (side, record.name): item
        for item in items
        for side, record in enumerate(item[:2])
        if isinstance(record, (Bracing, Outrigger))
    }
    hazard = next((item for item in items if isinstance(item.new or item.old, (Earthquake, Wind))), None)
    cutting = [
        item
        for item in dict.fromkeys(systems.values())
        if any(getattr(record, "pattern", "") in ECCENTRIC for record in (item.old, item.new))
    ]
    kept, followers = [], defaultdict(list)
    for item in items:
        records = [(side, record) for side, record in enumerate((item.old, item.new)) if record]
        owners = [(side, record.system) for side, record in records if isinstance(record, Frame) and record.system]
        cause = next((systems[owner] for owner in owners if owner in systems), None)
        if not (cause or item.keys) and (item.action != "changed" or "moved" in item.detail):
            cutters = (
                one
                for one in cutting
                for side, record in records
                if _is_cut_by((one.old, one.new)[side], record, models[side])
            )
            if cutter := next(cutters, None):
                followers[cutter].append(item)
                continue
        # What was done to one member by hand is a change of its own.
        if cause and (
            len(owners) == 1 or (item.keys and set(item.keys) <= {"section", "role"}) or "moved" in item.detail
        ):
            followers[cause].append(item)
        elif (
            all(isinstance(record, Generated) and record.generated for _, record in records)
            and "renamed" not in item.detail
        ):
            if hazard:  # without one, the cause is a pattern or option, which is listed itself
                followers[hazard].append(item)
        else:
            kept.append(item)
    return kept, followers
