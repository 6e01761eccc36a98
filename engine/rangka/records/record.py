"""The base of every record."""

from collections.abc import Callable, Iterator
from typing import Any, ClassVar, Self, dataclass_transform

from rangka.errors import InputError, plural_of
from rangka.records.fields import REQUIRED, Field

_NAME = Field("text", "Name")


@dataclass_transform(frozen_default=True)
class _Described:
    """Lets type checkers see a record's fields as its constructor's arguments. They take all as optional."""


_set_values = vars(_Described)["__dict__"].__set__  # past the __setattr__ that freezes a record


class Record(_Described):
    """A named, frozen, validated set of values.

    An instance holds only the values that differ from the defaults, which stay on the class. That keeps large
    models quick to build, and a fingerprint unchanged when a later version adds a field.
    """

    name: str

    collection: ClassVar[str]  # where a model and a file keep it
    noun: ClassVar[str]  # what a message calls it
    prefix: ClassVar[str] = ""  # of automatic names
    ordered: ClassVar[bool] = False  # the order within the collection has meaning
    single: ClassVar[bool] = False  # a model has exactly one
    lone: ClassVar[bool] = False  # a model has one or none
    affects_results: ClassVar[bool] = True
    stays_behind: ClassVar[bool] = False  # it speaks of one variant, so a duplicate of that starts without it
    fields: ClassVar[dict[str, Field]] = {"name": _NAME}
    reference_fields: ClassVar[dict[str, Field]] = {}
    _cleaners: ClassVar[dict[str, tuple[Callable[[Any], Any], Any]]]
    _required: ClassVar[frozenset[str]]

    def __init_subclass__(cls) -> None:
        own = {name: value for name, value in vars(cls).items() if isinstance(value, Field)}
        inherited = {name: field for base in cls.__bases__ for name, field in getattr(base, "fields", {}).items()}
        fields = {"name": _NAME, **own} | {name: field for name, field in inherited.items() if name not in own}
        cls.fields = dict(sorted(fields.items(), key=lambda item: bool(item[1].group)))
        cls.reference_fields = {
            name: field
            for name, field in fields.items()
            if field.targets or any(column.targets for _, column in field.columns)
        }
        cls._cleaners = {name: (field.clean, field.default) for name, field in fields.items()}
        cls._required = frozenset(name for name, field in fields.items() if field.default is REQUIRED)
        for name, field in own.items():
            setattr(cls, name, field.default)

    def __init__(self, name: str, **values: Any) -> None:
        stored: dict[str, Any] = {}
        cleaners = self._cleaners
        _set_values(self, stored)
        values["name"] = name
        try:
            for key, value in values.items():
                clean, default = cleaners[key]
                if value is not default and (value := clean(value)) != default:
                    stored[key] = value
        except KeyError:
            raise InputError(f"{self._title(name)} has no '{key}'. It has: {', '.join(self.fields)}.") from None
        except (ValueError, OverflowError) as error:
            raise InputError(f"{self._title(name)}: {self.fields[key].label} {error}, not {value!r:.60}.") from None
        if not stored.keys() >= self._required:
            missing = ", ".join(self.fields[key].label for key in self.fields if key in self._required - stored.keys())
            raise InputError(f"{self._title(name)}: give {missing}.")
        if not name or name != name.strip() or not name.isprintable():
            raise InputError(f"Give the {self.noun} a name on one line, with no spaces around it, not {name!r}.")
        self.validate()

    def validate(self) -> None:
        """Check what involves several fields."""

    def refuse(self, problem: str) -> InputError:
        return InputError(f"{self.title}: {problem}")

    @classmethod
    def plural(cls) -> str:
        """The heading for records of this kind."""
        return (cls.noun if cls.single else plural_of(cls.noun)).capitalize()

    @classmethod
    def _title(cls, name: str) -> str:
        return cls.noun.capitalize() + ("" if cls.single or cls.lone else f" '{name}'")

    @property
    def title(self) -> str:
        return self._title(self.name)

    def changed(self, **values: Any) -> Self:
        """A copy with some fields changed."""
        return type(self)(**(self.__dict__ | values))

    def copied(self, **names: str) -> Self:
        """A copy with other names in it. Skips validation, so the names must come from a model."""
        return self.unchecked(self.__dict__ | names)

    @classmethod
    def unchecked(cls, values: dict[str, Any]) -> Self:
        """A record that takes over `values`, which must be valid, in their stored form, and none a default."""
        record = object.__new__(cls)
        _set_values(record, values)
        return record

    def applies(self, name: str) -> bool:
        """Whether a field means anything, given the others."""
        when = self.fields[name].when
        return when is None or getattr(self, when[0]) in when[1]

    def references(self) -> Iterator[tuple[Field, str]]:
        """Every name this record points at, with the field that holds it."""
        for key, field in self.reference_fields.items():
            if (value := self.__dict__.get(key)) is None:
                continue
            if field.targets:
                yield field, value
                continue
            for row in field.as_rows(value):
                yield from (
                    (column, cell) for (_, column), cell in zip(field.columns, row, strict=True) if column.targets
                )

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(f"{self.title} cannot be changed in place. Use model.update(record, {name}=...).")

    def __delattr__(self, name: str) -> None:
        self.__setattr__(name, None)

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and other.__dict__ == self.__dict__

    def __hash__(self) -> int:
        return hash((self.collection, self.name))

    def __repr__(self) -> str:
        values = ", ".join(f"{key}={self.__dict__[key]!r}" for key in self.fields if key in self.__dict__)
        return f"{type(self).__name__}({values})"
