"""Collections of records that point at each other by name, with cheap snapshots."""

import hashlib
import json
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from types import MappingProxyType
from typing import Any, Self, TypeVar, cast

from rangka.errors import InputError, list_names
from rangka.limits import RECORDS
from rangka.model.kinds import KINDS, NAMESPACES
from rangka.records import Field, Record

R = TypeVar("R", bound=Record)


class Store:
    """Holds the records and keeps their references whole.

    A snapshot shares each collection until one side writes to it, so it costs almost nothing, and an unchanged
    collection can be told by identity.
    """

    def __init__(self) -> None:
        self._collections: dict[str, dict[str, Record]] = {
            name: {name: kind(name)} if kind.single else {} for name, kind in KINDS.items()
        }
        self._private: set[str] = set()  # the collections written to since the last snapshot, so shared by none
        self._idle: set[str] = set()  # those shared by none, but not written to since a transaction began
        self._viewed: set[str] = set()  # those that a caller may be looping over
        self._counters: dict[tuple[str, str], int] = {}
        self._assigned: dict[str, set[str]] = {}  # the fields in use, of collections not written to since

    # Reading

    def all(self, kind: type[R]) -> Mapping[str, R]:
        """The records of one kind, by name."""
        self._viewed.add(kind.collection)
        return cast("Mapping[str, R]", MappingProxyType(self._collections[kind.collection]))

    def get(self, kind: type[R], name: str | Record) -> R:
        key = name.name if isinstance(name, Record) else name
        found = self._collections[kind.collection].get(key) if isinstance(key, str) else None
        if found is None:
            raise InputError(self._missing((kind.collection,), key))
        return cast("R", found)

    def only(self, kind: type[R]) -> R:
        """The one record of a kind of which there is always one."""
        return self.get(kind, kind.collection)

    def find(self, collections: Iterable[str], name: str) -> Record | None:
        return next((self._collections[key][name] for key in collections if name in self._collections[key]), None)

    def _assigned_fields(self, kind: type[Record]) -> set[str]:
        """Those in which any record of a kind departs from the default."""
        if (assigned := self._assigned.get(kind.collection)) is None:
            assigned = set().union(*map(vars, self.all(kind).values()))
            if kind.collection not in self._private:
                self._assigned[kind.collection] = assigned
        return assigned

    def free_name(self, kind: type[Record], prefix: str = "") -> str:
        """An unused name such as 'B12'."""
        key = collection, prefix = kind.collection, prefix or kind.prefix
        number, taken = self._counters.get(key, 0), self._collections[collection]
        if collection in NAMESPACES:
            taken = {
                name: record for other in NAMESPACES[collection] for name, record in self._collections[other].items()
            }
        while (name := f"{prefix}{number + 1}") in taken:
            number += 1
        self._counters[key] = number
        return name

    def _free_names(self, kind: type[Record], count: int) -> list[str]:
        """What `free_name` would give to so many records in turn. The kind must share its names with no other."""
        key, taken = (kind.collection, prefix := kind.prefix), self._collections[kind.collection]
        number, names = self._counters.get(key, 0), list[str]()
        while lacking := count - len(names):
            names += [name for k in range(number + 1, number + lacking + 1) if (name := f"{prefix}{k}") not in taken]
            number += lacking
        self._counters[key] = number - 1
        return names

    def users(self, kind: type[Record], names: set[str]) -> Iterator[tuple[Record, str, Field]]:
        """The records that point at any of `names`, with the field's name and the reference's description."""
        for collection, other in KINDS.items():
            for key, field in other.reference_fields.items():
                for index, pointer in enumerate([column for _, column in field.columns] or [field]):
                    if kind.collection not in pointer.targets:
                        continue
                    for record in self._collections[collection].values():
                        value = getattr(record, key)
                        if (
                            any(row[index] in names for row in field.as_rows(value))
                            if field.columns
                            else value in names
                        ):
                            yield record, key, pointer

    # Snapshots

    def snapshot(self) -> Self:
        """An independent copy."""
        copy = object.__new__(type(self))
        copy.restore(self)
        return copy

    def __copy__(self) -> Self:
        return self.snapshot()

    def restore(self, snapshot: "Store") -> None:
        """Become equal to another model."""
        self._collections = dict(snapshot._collections)
        self._private, snapshot._private, self._counters = set(), set(), dict(snapshot._counters)
        self._idle, snapshot._idle = set(), set()
        self._viewed, self._assigned = set(), dict(snapshot._assigned)

    @contextmanager
    def transaction(self) -> Iterator[None]:
        """Undo everything done inside the block if it raises."""
        self._freeze_views()
        idle, before = self._idle, self.snapshot()
        inner = self._idle
        try:
            yield
        except BaseException:
            self.restore(before)
            raise
        if self._idle is inner:  # no other snapshot was taken, so what was private need not be copied again
            idle |= inner
            self._idle = idle

    def _freeze_views(self) -> None:
        """Have the next write leave alone any collection that a caller has looked at by then."""
        self._idle |= self._private
        self._private = set()

    def differing(self, other: "Store") -> set[str]:
        """The collections that are not the same in another model."""
        return {
            name
            for name, mine in self._collections.items()
            if mine is not (theirs := other._collections[name])
            and (mine != theirs or (KINDS[name].ordered and list(mine) != list(theirs)))
        }

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Store) and not self.differing(other)

    def fingerprint(self) -> str:
        """A hash of all that affects results, the same on every machine."""
        digest = hashlib.sha256()
        for name, records in sorted(self._collections.items()):
            if records and KINDS[name].affects_results:
                keys = records if KINDS[name].ordered else sorted(records)
                digest.update(json.dumps([name, [vars(records[key]) for key in keys]], sort_keys=True).encode())
        return digest.hexdigest()

    # Writing. These change only what they are given; Model's edits also move what depends on it.

    def _writable(self, collection: str) -> dict[str, Record]:
        if collection not in self._private:
            if collection in self._viewed or collection not in self._idle:
                self._collections[collection] = dict(self._collections[collection])
            self._private.add(collection)
            self._viewed.discard(collection)
            self._assigned.pop(collection, None)
        return self._collections[collection]

    def insert(self, record: R) -> R:
        """Store a record under a name not yet used."""
        self._check_unused(type(record), record.name)
        return self.put(record)

    def put(self, record: R) -> R:
        """Store a record, replacing any of its kind and name."""
        self.check_references(record)
        self._writable(record.collection)[record.name] = record
        return record

    def put_all(self, kind: type[R], records: Iterable[R], *, replace: bool = False) -> None:
        """Store records whose references the caller has checked; with `replace`, as the whole collection."""
        named = {record.name: record for record in records}
        collection = self._writable(kind.collection)
        if replace:
            collection.clear()
        collection.update(named)

    def check_references(self, record: Record) -> None:
        for field, name in record.references():
            if name not in self._collections[field.targets[0]] and self.find(field.targets, name) is None:
                raise record.refuse(self._missing(field.targets, name))

    def rename(self, record: R, name: str) -> R:
        """Give a record another name, everywhere it is used."""
        kind, old = type(record), record.name
        renamed = self.get(kind, old).changed(name=name)
        if name == old:
            return renamed
        self._check_unused(kind, name)
        self.put_all(kind, [renamed if key == old else other for key, other in self.all(kind).items()], replace=True)
        self.redirect(kind, {old: name})
        return self.get(kind, name)

    def redirect(self, kind: type[Record], names: Mapping[str, str | None]) -> None:
        """Make references to some names point at others. None clears the reference, or drops its row."""
        for user, key, pointer in list(self.users(kind, set(names))):
            user = self.get(type(user), user)
            field, value = user.fields[key], getattr(user, key)
            if field.columns:
                at = [column for _, column in field.columns].index(pointer)
                table = [(*row[:at], names.get(row[at], row[at]), *row[at + 1 :]) for row in field.as_rows(value)]
                value = field.from_rows(row for row in table if row[at] is not None)
                if len(field.columns) == 1:  # a list of names, two of which may have become one
                    value = tuple(dict.fromkeys(value))
            else:
                value = names[value]
            self._writable(user.collection)[user.name] = user.changed(**{key: value})

    def discard(self, records: Iterable[Record]) -> None:
        """Delete records and those that cannot exist without them. Refuses a definition still in use."""
        doomed: dict[type[Record], set[str]] = {}
        needed: list[tuple[Record, type[Record]]] = []
        fresh = list(records)
        while fresh:
            batch: dict[type[Record], set[str]] = {}
            for record in fresh:
                if record.single:
                    raise record.refuse("it cannot be deleted.")
                if record.name not in doomed.setdefault(type(record), set()):
                    batch.setdefault(type(record), set()).add(self.get(type(record), record).name)
            fresh = []
            for kind, names in batch.items():
                doomed[kind] |= names
                for user, _, pointer in self.users(kind, names):
                    if pointer.on_delete == "cascade":
                        fresh.append(user)
                    elif pointer.on_delete == "refuse":
                        needed.append((user, kind))
        if needed := [(user, kind) for user, kind in needed if user.name not in doomed.get(type(user), ())]:
            kind, users = needed[0][1], list_names(user.title for user, _ in needed)
            raise InputError(
                f"Cannot delete {kind.noun} {list_names(sorted(doomed[kind]))}: used by {users}. Change those first."
            )
        for kind, names in doomed.items():
            collection = self._writable(kind.collection)
            for name in names:
                del collection[name]
        for kind, names in doomed.items():
            self.redirect(kind, dict.fromkeys(names))

    def _check_unused(self, kind: type[Record], name: str) -> None:
        if kind.single:
            raise InputError(f"The model has its {kind.noun} already, under a fixed name. Update that instead.")
        if other := self.find(NAMESPACES.get(kind.collection, (kind.collection,)), name):
            raise InputError(f"{other.title} exists already. Choose another name.")

    def _missing(self, collections: tuple[str, ...], name: Any) -> str:
        known = list_names(key for collection in collections for key in self._collections[collection])
        nouns = " or ".join(KINDS[collection].noun for collection in collections)
        return f"There is no {nouns} named '{name}'. " + (
            f"Define it, or use one of {known}." if known else "Define it first."
        )


def refuse_too_many(count: int) -> None:
    """Before an edit makes so many objects."""
    if count > RECORDS:
        raise InputError(f"That would make about {count:,} objects, and the limit is {RECORDS:,}. Check the counts.")
