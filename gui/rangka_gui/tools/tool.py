"""What every tool can do, and the box that holds the one in hand."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, ClassVar

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QKeyEvent, QPainter

from rangka.arrays import Array
from rangka.errors import InputError
from rangka.model.kinds import KINDS
from rangka.model.model import Model
from rangka.records import Field
from rangka.units import Quantity
from rangka_gui.display import Display
from rangka_gui.document import Document
from rangka_gui.view.viewport import Viewport


class Tool:
    title: ClassVar[str]
    hint: ClassVar[str]
    fields: ClassVar[dict[str, Field]] = {}  # its options
    views: ClassVar[tuple[str, ...]] = ("plan", "elevation", "3d")  # where it works

    def __init__(self, box: "Toolbox") -> None:
        self.box, self.document, self.display = box, box.document, box.display
        self.options: dict[str, Any] = {}
        self.view: Viewport | None = None  # the one under the cursor

    def first_options(self) -> dict[str, Any]:
        """Starting values for the options that have no default."""
        return {}

    def prepare(self) -> None:
        """Fill in options that are missing, or that name something since deleted."""
        self.cancel()
        self.refresh_options()

    def refresh_options(self) -> None:
        first = self.first_options()
        for key, field in self.fields.items():
            value = self.options.get(key)
            if key not in self.options or (
                field.targets and (value or field.default) and not self.document.model.find(field.targets, value or "")
            ):
                self.options[key] = first.get(key, None if field.targets else field.default)

    @contextmanager
    def edit(self, name: str) -> Iterator[Model]:
        """An undoable step whose refusal is shown without stopping the user."""
        try:
            with self.document.edit(name) as model:
                yield model
        except InputError as error:
            self.box.problem.emit(str(error))

    def option(self, key: str) -> Any:
        """An option's value for an edit. Refuses while the options form shows an error."""
        field = self.fields[key]
        if self.box.options_error:
            raise InputError(f"Correct the tool's options first. {self.box.options_error}")
        if field.targets and field.default is not None and self.options[key] is None:
            raise InputError(f"Define a {KINDS[field.targets[0]].noun} first, in the Define menu.")
        return self.options[key]

    def show_coordinates(self, point: Array) -> None:
        parts = (
            f"{axis} {self.document.format(value, Quantity.LENGTH, 5)}"
            for axis, value in zip("XYZ", point, strict=True)
        )
        self.box.readout.emit("   ".join(parts) + f" {self.document.units.length}")

    def hover(self, view: Viewport, pixel: Array) -> None:
        """The mouse moved with no button down."""

    def drag(self, view: Viewport, start: Array, pixel: Array) -> None:
        """The mouse moved with the left button down."""

    def release(self, view: Viewport, start: Array | None, pixel: Array, modifiers: Qt.KeyboardModifier) -> None:
        """A click, or the end of a drag from `start`."""

    def double_click(self, view: Viewport) -> bool:
        """Returns whether it meant something; if not, it counts as another click."""
        return False

    def right_click(self, view: Viewport, pixel: Array) -> bool:
        """Returns whether it meant something; if not, the context menu opens."""
        self.box.escape()
        return True

    def leave(self) -> None:
        self.view = None

    def wants(self, event: QKeyEvent) -> bool:
        return False

    def key(self, view: Viewport, event: QKeyEvent) -> None:
        """A key that `wants` asked for."""

    def cancel(self) -> bool:
        """Drop what is half drawn. Returns whether there was any."""
        return False

    def paint(self, view: Viewport, painter: QPainter) -> None:
        """Draw the preview."""


class Toolbox(QObject):
    changed = Signal()
    readout = Signal(str)
    problem = Signal(str)
    inspect = Signal()

    def __init__(self, document: Document, display: Display, resting: type[Tool]) -> None:
        super().__init__()
        self.document, self.display, self._resting = document, display, resting
        self.options_error = ""
        self._tools: dict[type[Tool], Tool] = {}
        self.tool = self._tools.setdefault(resting, resting(self))
        document.replaced.connect(self._reset)
        document.model_changed.connect(lambda: self.tool.refresh_options())

    @property
    def drawing(self) -> bool:
        return type(self.tool) is not self._resting

    def take(self, kind: type[Tool]) -> None:
        self.tool.leave()
        self.tool = self._tools.setdefault(kind, kind(self))
        self.tool.prepare()
        self.options_error = ""
        self.display.set(drawing=self.drawing, **({"grids": True} if self.drawing else {}))
        self.changed.emit()

    def escape(self) -> None:
        """One step back: drop what is half drawn, then the tool, then the selection."""
        if self.tool.cancel():
            self.changed.emit()
        elif self.drawing:
            self.take(self._resting)
        else:
            self.document.select([])

    def _reset(self) -> None:
        self._tools.clear()
        self.take(self._resting)
