"""The model, as scripts and the window see it."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import filterfalse
from typing import Any, TypeVar

from rangka.errors import InputError
from rangka.memory import without_collections
from rangka.model.areas import Area, Floor, Wall
from rangka.model.cases import BucklingCase, Combination, MassSource, Options, Spectrum, SpectrumCase
from rangka.model.design import Design
from rangka.model.edits import code_cases, grids, stories, systems
from rangka.model.edits.joints import delete_objects, prune_joints, refuse_doubles, weld_joints
from rangka.model.edits.openings import change_wall
from rangka.model.edits.rebuilding import rebuilding
from rangka.model.geometry import SUPPORTS, Diaphragm, Frame, GridLine, Joint, Story
from rangka.model.hazards import Earthquake, Wind
from rangka.model.hinges import Nonlinear, NonlinearHistory, PushoverCase
from rangka.model.histories import HistoryCase, Suite
from rangka.model.kinds import KINDS, NAMESPACES
from rangka.model.links import Link
from rangka.model.loads import (
    LOAD_HOSTS,
    AreaLoad,
    FloorTemperature,
    Generated,
    JointLoad,
    LineLoad,
    Load,
    MemberTemperature,
    Pattern,
    PointLoad,
    Settlement,
    StoryLoad,
    Temperature,
    WallLoad,
    WallTemperature,
)
from rangka.model.performance import Performance
from rangka.model.store import R
from rangka.model.structure import BASE_NAME, Place
from rangka.model.systems import Bracing, Outrigger
from rangka.model.variants import WithVariants
from rangka.records import Record

L = TypeVar("L", bound=Load)
Named = str | Record
OneOrMany = Named | Iterable[Named]
_SOURCES = (Earthquake, Wind, Pattern, Spectrum, SpectrumCase, Suite, HistoryCase, Options)  # of generated records
TEMPERATURES: dict[type[Record], type[Temperature]] = {
    Frame: MemberTemperature,
    Floor: FloorTemperature,
    Wall: WallTemperature,
}


def _name(item: Named) -> str:
    return item.name if isinstance(item, Record) else item


def _names(items: OneOrMany) -> list[str]:
    """Each name once, so that a member listed twice is not loaded twice."""
    if isinstance(items, (str, Record)):
        return [_name(items)]
    return list(dict.fromkeys([item.name if isinstance(item, Record) else item for item in items]))


class Model(WithVariants):
    """A building: what is drawn, defined and loaded. Units are kN, m, t and s; angles are in degrees.

    An edit that raises leaves the model as it was.
    """

    # The three general edits

    def add(self, record: R) -> R:
        """Add any record. A story goes on top; a bracing or outrigger brings its members."""
        with self.transaction():
            if isinstance(record, Joint):
                self._check_vacant(record)
            if isinstance(record, Generated) and record.generated:  # a copy of one is the user's own
                record = record.changed(generated="")
            self.insert(record)
            if isinstance(record, (Bracing, Outrigger)):
                systems.build(self, record)
            self._check(record)
        return record

    def update(self, record: R, **changes: Any) -> R:
        """Change a record's fields or name. What depends on it follows: a story's height moves all above it."""
        with self.transaction():
            old = self.get(type(record), record)
            if (name := changes.pop("name", old.name)) != old.name:
                code_cases.follow_rename(self, old, name)
                old = self.rename(old, name)
            if isinstance(old, Generated) and old.generated:
                at_source, changes = code_cases.changes_at_source(old, changes)
                if changes and at_source:
                    self.put(old.changed(**changes))
                if at_source:
                    self.set_earthquake(**at_source)
                    renamed = (other for other in self.all(type(old)).values() if other.generated)
                    return self.all(type(record)).get(old.name) or next(renamed)
            new = old.changed(**changes)
            if new != old:
                self._replace(old, new)
            self._check(new)
        return self.all(type(record)).get(new.name, new)  # a joint moved onto another has merged with it

    def update_all(self, records: Iterable[R], **changes: Any) -> None:
        """Give many records the same values."""
        with self.transaction():
            for record in list(records):
                if isinstance(record, (Frame, Floor, Load)) and not changes.keys() & {"name", "i", "j", "pattern"}:
                    self.put(self.get(type(record), record).changed(**changes))  # nothing follows from these
                elif isinstance(record, Joint) and not changes.keys() & {"name", "x", "y", "z"}:
                    self.put(self.get(Joint, record).changed(**changes))
                elif record.name in self.all(type(record)):
                    self.update(record, **changes)

    def remove(self, *records: Record) -> None:
        """Delete records with what stands on them. A definition that is in use is refused."""
        with self.transaction():
            chosen = dict.fromkeys(self.get(type(record), record) for record in records)
            chosen |= dict.fromkeys(list(code_cases.switched_off(self, chosen)))
            if any(isinstance(record, (*_SOURCES, Combination)) for record in chosen):
                code_cases.regenerate(self, [self.get(type(record), record) for record in chosen])
            drawn = [record for record in chosen if isinstance(record, (Joint, Frame, Link, Area, Load))]
            owners = {frame.system for frame in self.frames.values() if frame.generated}
            delete_objects(self, drawn)
            emptied = owners - {frame.system for frame in self.frames.values() if frame.generated}
            for system in systems.all_systems(self):
                if system in chosen or system.name in emptied:
                    systems.dismantle(self, system)
                    self.discard([system])
            for story in chosen:
                if isinstance(story, Story):
                    stories.delete_story(self, story.name)
            # Definitions go last, once what used them has gone.
            done = (Joint, Frame, Link, Area, Load, Story, Bracing, Outrigger)
            self.discard(r for r in chosen if not isinstance(r, done) and r.name in self.all(type(r)))

    def _replace(self, old: Record, new: Record) -> None:
        if isinstance(new, (Story, Options)):
            stories.change_levels(self, new)
        elif isinstance(old, GridLine) and isinstance(new, GridLine):
            grids.change_grid_line(self, old, new)
        elif isinstance(old, Wall) and isinstance(new, Wall):
            change_wall(self, old, new)
        elif isinstance(old, (Bracing, Outrigger)):
            with rebuilding(self, [old]):
                self.put(new)
        else:
            self.put(new)
            if isinstance(old, Joint) and isinstance(new, Joint) and old.point != new.point:
                weld_joints(self)
            elif isinstance(old, (Frame, Link)) and isinstance(new, (Frame, Link)) and (old.i, old.j) != (new.i, new.j):
                refuse_doubles(self, {new.i, new.j})
                prune_joints(self, (old.i, old.j))

    def _check_vacant(self, joint: Joint) -> None:
        if (other := self.find_joint(joint.point)) and other.name != joint.name:
            raise joint.refuse(f"joint {other.name} is already there. Use that one.")

    def _check(self, record: Record) -> None:
        """The rules that involve more than one record."""
        self._check_lone(record)
        if isinstance(record, Story) and record.name == BASE_NAME:
            raise InputError(f"'{BASE_NAME}' names the bottom of the building. Give the story another name.")
        if isinstance(record, GridLine) and record.direction != "skew":
            grids.check_order(self, record.direction)
        if isinstance(record, _SOURCES):
            code_cases.regenerate(self)
        if isinstance(record, Load):
            self._check_own_pattern(record.pattern)
        if isinstance(record, Combination):
            self.cases_in(record.name)
        if isinstance(record, (Options, BucklingCase, Combination, Nonlinear)):
            self._check_second_order_loads()

    def _check_lone(self, record: Record) -> None:
        if record.lone and len(self.all(type(record))) > 1:
            raise InputError(f"A model has one {record.noun}. Change the one that it has.")

    def _check_own_pattern(self, name: str) -> None:
        if self.get(Pattern, name).generated:
            raise InputError(f"Pattern '{name}' gets its loads when the model is run. Use a pattern of your own.")

    def _check_second_order_loads(self) -> None:
        users = {case.title: case.load for case in self.all(BucklingCase).values()}
        users |= {case.title: case.gravity for case in self.nonlinear_cases() if case.gravity}
        for user, load in (users | {"P-delta": self.options.p_delta}).items():
            try:
                if load:
                    self.cases_in(load)
                    for pattern in self.static_factors(load):
                        self._check_own_pattern(pattern)
            except InputError as error:
                raise InputError(f"{user} cannot use '{load}': {error}") from None

    def validate(self) -> None:
        """Check a model put together from outside, such as from a file."""
        for kind in KINDS.values():
            for record in self.all(kind).values():
                self.check_references(record)
                self._check_lone(record)
                if kind in (Story, Combination):
                    self._check(record)
        self._check_second_order_loads()
        for shared in set(NAMESPACES.values()):
            names = Counter(name for collection in shared for name in self.all(KINDS[collection]))
            if repeated := [name for name, count in names.items() if count > 1]:
                raise InputError(f"The name '{repeated[0]}' is used twice. Rename one of the two.")

    def case_names(self) -> list[str]:
        """Static, spectrum and history cases, and combinations."""
        return [*self.all(Pattern), *self.all(SpectrumCase), *self.all(HistoryCase), *self.all(Combination)]

    def nonlinear_cases(self) -> list[PushoverCase | NonlinearHistory]:
        return [*self.all(PushoverCase).values(), *self.all(NonlinearHistory).values()]

    def cases_in(self, name: str, _within: tuple[str, ...] = ()) -> set[str]:
        """The analysis cases that a case or combination comes down to."""
        if name in _within:
            raise InputError(
                f"Combination '{name}' contains itself ({' > '.join([*_within, name])}). Remove that term."
            )
        combination = self.all(Combination).get(name)
        if combination is None:
            return {name}
        return {found for term in dict(combination.terms) for found in self.cases_in(term, (*_within, name))}

    def static_factors(self, name: str) -> dict[str, float]:
        """The factor on each pattern in a pattern or an additive combination of patterns."""
        if name in self.all(Pattern):
            return {name: 1.0}
        combination = self.all(Combination).get(name)
        if combination is None or combination.method != "add":
            raise InputError(f"'{name}' is not one static load. Use a pattern, or an additive combination of patterns.")
        factors: dict[str, float] = {}
        for term, factor in combination.terms:
            for pattern, inner in self.static_factors(term).items():
                factors[pattern] = factors.get(pattern, 0.0) + factor * inner
        return factors

    # Shorthands

    def add_story(self, name: str, height: float, diaphragm: str | None = None, **fields: Any) -> Story:
        """Add a story on top. A `diaphragm` name makes its whole floor rigid, and is defined if it is new."""
        with self.transaction():
            if diaphragm and diaphragm not in self.all(Diaphragm):
                self.add(Diaphragm(diaphragm))
            return self.add(Story(name, height=height, diaphragm=diaphragm, **fields))

    def add_support(self, place: Place, restraints: str | Sequence[str] = "fixed") -> Joint:
        """Hold a joint: 'fixed', 'pinned', 'roller', or freedoms such as 'ux uz'."""
        held = SUPPORTS.get(restraints.lower(), restraints) if isinstance(restraints, str) else restraints
        return self.add_joint(place, restraints=held)

    def add_joint(self, place: Place, **fields: Any) -> Joint:
        """Set springs, mass or other fields on the joint at a place, which is created if there is none."""
        if not fields.keys().isdisjoint(("name", "x", "y", "z")):
            with self.transaction():
                return self.update(self.joint_at(place), **fields)
        # Nothing follows from the other fields, and a transaction would copy all the joints for each one set.
        self._freeze_views()
        count, counters = len(self._collections["joints"]), dict(self._counters)
        try:
            joint = self.joint_at(place)
            self._freeze_views()  # again, as the joint may be new
            return joint if (changed := joint.changed(**fields)) == joint else self.put(changed)
        except BaseException:
            self.discard(list(self.joints.values())[count:])
            self._counters = counters
            raise

    def add_pattern(self, name: str, kind: str = "other", self_weight: float = 0.0) -> Pattern:
        return self.add(Pattern(name, kind=kind, self_weight=self_weight))

    def add_loads(self, kind: type[L], hosts: OneOrMany, pattern: Named, **fields: Any) -> list[L]:
        """Put the same load on one or many joints, members, floors, walls or stories."""
        key, names = LOAD_HOSTS[kind], _names(hosts)
        if not names:
            return []
        first = kind(self.free_name(kind), pattern=_name(pattern), **{key: names[0]}, **fields)
        self.check_references(first)
        self._check_own_pattern(first.pattern)
        host_kind = KINDS[kind.fields[key].targets[0]]
        for name in filterfalse(self._collections[host_kind.collection].__contains__, names):
            self.get(host_kind, name)
        labels, values = self._free_names(kind, len(names)), vars(first)
        with without_collections():
            loads = [
                kind.unchecked({**values, "name": label, key: host}) for label, host in zip(labels, names, strict=True)
            ]
            self._writable(kind.collection).update(zip(labels, loads, strict=True))
        return loads

    def add_joint_load(self, place: Place, pattern: Named, **forces: float) -> JointLoad:
        """Any of fx, fy, fz, mx, my, mz, in global axes."""
        with self.transaction():
            return self.add_loads(JointLoad, self.joint_at(place), pattern, **forces)[0]

    def add_story_load(self, story: Named, pattern: Named, diaphragm: str | None = None, **forces: float) -> StoryLoad:
        """Any of fx, fy, mz, at the centre of mass of the story or of one of its diaphragms."""
        return self.add_loads(StoryLoad, story, pattern, diaphragm=diaphragm, **forces)[0]

    def add_point_load(self, members: OneOrMany, pattern: Named, force: float = 0.0, **fields: Any) -> list[PointLoad]:
        """A load at `position`, a fraction of the length. It acts downwards unless `direction` says otherwise."""
        return self.add_loads(PointLoad, members, pattern, force=force, **fields)

    def add_line_load(self, members: OneOrMany, pattern: Named, intensity: float, **fields: Any) -> list[LineLoad]:
        """A uniform load; with `end_intensity`, `start` and `end`, a trapezoid over part of the length."""
        return self.add_loads(LineLoad, members, pattern, intensity=intensity, **fields)

    def add_area_load(self, floors: OneOrMany, pattern: Named, pressure: float) -> list[AreaLoad]:
        return self.add_loads(AreaLoad, floors, pattern, pressure=pressure)

    def add_wall_load(
        self, walls: OneOrMany, pattern: Named, pressure: float, top_pressure: float | None = None
    ) -> list[WallLoad]:
        """A pressure along local 3: uniform, or varying from the lowest wall's bottom to the highest wall's top."""
        with self.transaction():
            loads = self.add_loads(WallLoad, walls, pattern, pressure=pressure, top_pressure=top_pressure)
            spans = [self.walls[load.wall].heights for load in loads]
            whole = min((span[0] for span in spans), default=0.0), max((span[1] for span in spans), default=0.0)
            return [self.put(load.part(whole, span)) for load, span in zip(loads, spans, strict=True)]

    def add_settlement(self, place: Place, pattern: Named, **movements: float) -> Settlement:
        """Move a support by any of ux, uy, uz, rx, ry, rz."""
        with self.transaction():
            return self.add_loads(Settlement, self.joint_at(place), pattern, **movements)[0]

    def add_temperature(self, objects: Record | Iterable[Record], pattern: Named, change: float) -> list[Temperature]:
        """Warm members, floors and walls evenly by `change` degrees Celsius. Give the records, not their names."""
        hosts: dict[type[Temperature], list[Record]] = {}
        for record in [objects] if isinstance(objects, (Record, str)) else objects:
            if type(record) not in TEMPERATURES:
                raise InputError(f"{record!r:.60} cannot be warmed. Give members, floors or walls, as records.")
            hosts.setdefault(TEMPERATURES[type(record)], []).append(record)
        with self.transaction():
            return [load for kind, some in hosts.items() for load in self.add_loads(kind, some, pattern, change=change)]

    def add_combination(self, name: str, terms: Mapping[str, float], method: str = "add") -> Combination:
        """Combine cases and other combinations, each with its factor, by 'add', 'envelope', 'absolute' or 'srss'."""
        return self.add(Combination(name, method=method, terms=tuple(dict(terms).items())))

    def set_mass_source(self, patterns: Mapping[str, float] | None = None, **fields: Any) -> MassSource:
        """Count load patterns as mass, each by its factor. Without `patterns`, those counted so far stay."""
        return self.update(self.only(MassSource), **fields, **({} if patterns is None else {"patterns": patterns}))

    def set_options(self, **fields: Any) -> Options:
        return self.update(self.options, **fields)

    def set_earthquake(self, **fields: Any) -> Earthquake:
        """Define or change the earthquake. It brings its cases and combinations; `analyse` checks it."""
        return (
            self.update(self.earthquake, **fields) if self.earthquake else self.add(Earthquake("Earthquake", **fields))
        )

    def set_design(self, **fields: Any) -> Design:
        """Ask for member design in every run's checks, or change how it is done."""
        return self.update(self.design, **fields) if self.design else self.add(Design("Design", **fields))

    def set_wind(self, **fields: Any) -> Wind:
        """Define or change the wind, which brings its patterns and design cases."""
        return self.update(self.wind, **fields) if self.wind else self.add(Wind("Wind", **fields))

    @property
    def performance(self) -> Performance | None:
        return next(iter(self.all(Performance).values()), None)

    def set_performance(self, **fields: Any) -> Performance:
        """Define or change the demand on the pushovers, the level wanted, and displacement-based design."""
        old = self.performance
        return self.update(old, **fields) if old else self.add(Performance("Performance", **fields))

    def __repr__(self) -> str:
        walls = f", {len(self.walls)} walls" if self.walls else ""
        return f"<Model: {len(self.stories)} stories, {len(self.frames)} members, {len(self.floors)} floors{walls}>"
