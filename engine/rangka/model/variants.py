"""Named alternatives of one building, of which one is open for editing."""

from collections.abc import Mapping
from types import MappingProxyType
from typing import Self

from rangka.errors import InputError, list_names
from rangka.limits import VARIANTS
from rangka.model.kinds import KINDS
from rangka.model.store import Store
from rangka.model.structure import Structure

FIRST_VARIANT = "Original"


class WithVariants(Structure):
    """Each variant is a whole building of its own, so an edit never reaches another.

    They travel with snapshots, and so with undo. Two models are equal if their open buildings are.
    """

    # In order, with None in the place of the open one. Replaced on every change, never written to.
    _variants: Mapping[str, Self | None] = MappingProxyType({})

    def restore(self, snapshot: Store) -> None:
        super().restore(snapshot)
        self._variants = dict(getattr(snapshot, "_variants", {}))

    @property
    def variant(self) -> str:
        """The name of the open variant; empty if the project has none."""
        return next((name for name, kept in self._variants.items() if kept is None), "")

    @property
    def variants(self) -> dict[str, Self]:
        """A copy of each variant, the open one among them, as a model by itself."""
        return {name: (self if kept is None else kept).alone() for name, kept in self._variants.items()}

    def alone(self) -> Self:
        """A copy of the open building, without the other variants."""
        copy = self.snapshot()
        copy._variants = {}
        return copy

    def same_variants(self, other: Self) -> bool:
        """Whether the variants that are not open, and all the names, are alike."""
        mine, theirs = list(self._variants.items()), list(other._variants.items())
        return mine == theirs

    def add_variant(self, name: str, building: Self | None = None) -> None:
        """Keep a copy of the open building, or of another, under a name. The open one stays open."""
        known = dict(self._variants) or {FIRST_VARIANT if name != FIRST_VARIANT else "First": None}
        _check_name(name, known)
        if len(known) >= VARIANTS:
            raise InputError(f"A project holds at most {VARIANTS} variants. Delete some, or start another project.")
        copy = (self if building is None else building).alone()
        for kind in KINDS.values():
            if building is None and kind.stays_behind:
                copy.put_all(kind, [], replace=True)
        self._variants = known | {name: copy}

    def open_variant(self, name: str) -> None:
        """Put the open building away under its name, and take out another."""
        if (chosen := self._kept(name)) is not None:
            variants = self.variants
            self.restore(chosen)
            self.set_variants({key: None if key == name else kept for key, kept in variants.items()})

    def rename_variant(self, name: str, new_name: str) -> None:
        """In a project with no variants, an empty `name` stands for the building as it is."""
        known = dict(self._variants) or {"": None}
        if self._variants or name:
            self._kept(name)
        if new_name != name:
            _check_name(new_name, known)
            self._variants = {new_name if key == name else key: kept for key, kept in known.items()}

    def remove_variant(self, name: str) -> None:
        """If it is the open one, the first of the others is opened."""
        if self._kept(name) is None:
            if len(self._variants) == 1:
                raise InputError(f"Variant '{name}' is the only one, and cannot be deleted.")
            self.open_variant(next(key for key in self._variants if key != name))
        self._variants = {key: kept for key, kept in self._variants.items() if key != name}

    def set_variants(self, variants: Mapping[str, Self | None]) -> None:
        """All at once, in order, with None for the open one."""
        for name in variants:
            _check_name(name, {})
        if variants and sum(kept is None for kept in variants.values()) != 1:
            raise InputError("Exactly one variant must be the open one.")
        self._variants = {name: None if kept is None else kept.alone() for name, kept in variants.items()}

    def _kept(self, name: str) -> Self | None:
        if name not in self._variants:
            known = f"Choose one of {list_names(self._variants, 20)}." if self._variants else "Add it first."
            raise InputError(f"There is no variant named '{name}'. {known}")
        return self._variants[name]


def _check_name(name: str, taken: Mapping[str, object]) -> None:
    if not isinstance(name, str) or not name or name != name.strip() or not name.isprintable():
        raise InputError(f"Give the variant a name on one line, with no spaces around it, not {name!r}.")
    if name in taken:
        raise InputError(f"Variant '{name}' exists already. Choose another name.")
