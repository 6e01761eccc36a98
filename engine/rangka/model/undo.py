"""Unlimited undo, by swapping snapshots."""

from collections.abc import Iterator
from contextlib import contextmanager

from rangka.model.model import Model


class History:
    """Named steps over one model."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self._done: list[tuple[str, Model]] = []
        self._undone: list[tuple[str, Model]] = []
        self._open_steps = 0

    @contextmanager
    def step(self, name: str) -> Iterator[Model]:
        """Make the edits in the block one step. If it raises, or changes nothing, there is no step.

        A step inside another is part of the outer one.
        """
        before = self.model.snapshot()
        self._open_steps += 1
        try:
            with self.model.transaction():
                yield self.model
        finally:
            self._open_steps -= 1
        if not self._open_steps and (self.model != before or not self.model.same_variants(before)):
            self._done.append((name, before))
            self._undone.clear()

    @property
    def undo_names(self) -> list[str]:
        """The steps that can be undone, latest first."""
        return [name for name, _ in reversed(self._done)]

    @property
    def redo_names(self) -> list[str]:
        return [name for name, _ in reversed(self._undone)]

    def undo(self) -> str | None:
        """Take back the last step and return its name, or None if there is none."""
        return self._swap(self._done, self._undone)

    def redo(self) -> str | None:
        return self._swap(self._undone, self._done)

    def _swap(self, source: list[tuple[str, Model]], target: list[tuple[str, Model]]) -> str | None:
        if not source:
            return None
        name, snapshot = source.pop()
        target.append((name, self.model.snapshot()))
        self.model.restore(snapshot)
        return name
