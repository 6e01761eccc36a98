"""The views side by side, each under a bar that chooses what it looks at."""

from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtCore import QPoint, Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QFrame, QSplitter, QToolButton

from rangka_gui.icons import icon
from rangka_gui.texts import plain_tip
from rangka_gui.view.camera import Camera
from rangka_gui.view.sight import Place, Sight, places
from rangka_gui.view.subject import Subject
from rangka_gui.view.viewport import Viewport
from rangka_gui.widgets import Chooser, column, row

if TYPE_CHECKING:
    from rangka_gui.tools.tool import Tool


class Pane(QFrame):
    def __init__(self, panes: "Panes", place: Place) -> None:
        super().__init__()
        self.setObjectName("pane")
        self.view = Viewport(panes.subject, place, panes.tool)
        self.chooser = Chooser(9)
        self.chooser.activated.connect(lambda: self.look_at(self.chooser.value()))
        self.chooser.activated.connect(self.view.touched)
        self._buttons = {
            "chevron-up": self._button("Story above, or next grid line (Page Up)", lambda: self.step(1)),
            "chevron-down": self._button("Story below, or previous grid line (Page Down)", lambda: self.step(-1)),
            "fit-to-screen-outline": self._button("Zoom to fit (F3)", self.view.zoom_to_fit),
            "arrow-expand": self._button("Enlarge this view, or restore the others", lambda: panes.enlarge(self)),
        }
        bar = row(self.chooser, *self._buttons.values(), margin=2)
        bar.setSpacing(0)
        bar.setStretch(0, 1)
        layout = column(bar, self.view)
        layout.setSpacing(0)
        layout.setStretch(1, 1)
        self.setLayout(layout)
        self.view.place_changed.connect(self._list_places)
        self.restyle()

    def _button(self, tip: str, action: Callable[[], None]) -> QToolButton:
        button = QToolButton()
        button.setToolTip(plain_tip(tip))
        button.clicked.connect(lambda: action())
        return button

    def restyle(self) -> None:
        for name, button in self._buttons.items():
            button.setIcon(icon(name, self.view.subject.display.look.theme))

    def _list_places(self) -> None:
        self.chooser.offer(
            ((place.title, place) for place in places(self.view.subject.document.model)), self.view.place
        )

    def look_at(self, place: Place) -> None:
        if place.kind == "3d":
            self.view.camera.azimuth, self.view.camera.altitude = Camera().azimuth, Camera().altitude
            self.view.zoom_to_fit()
        self.view.look_at(place)

    def step(self, steps: int) -> None:
        alike = [place for place in places(self.view.subject.document.model) if place.kind == self.view.place.kind]
        number = alike.index(self.view.place) + (-steps if self.view.place.kind == "plan" else steps)
        self.look_at(alike[min(len(alike) - 1, max(0, number))])


class Panes(QSplitter):
    menu_wanted = Signal(QPoint)

    def __init__(self, subject: Subject, tool: Callable[[], "Tool"]) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self.subject, self.tool = subject, tool
        self.panes: list[Pane] = []
        self._flat = QSplitter(self)  # holds the first two of three views
        for splitter in (self, self._flat):
            splitter.setChildrenCollapsible(False)
        self.set_count(1)

    @property
    def views(self) -> list[Viewport]:
        return [pane.view for pane in self.panes]

    def set_count(self, count: int) -> None:
        while len(self.panes) > count:
            pane = self.panes.pop()
            pane.view.shut_down()
            pane.hide()
            pane.setParent(None)
            pane.deleteLater()
        while len(self.panes) < count:
            self._add_pane()
        for pane, kind in zip(
            self.panes, (("3d",), ("plan", "3d"), ("plan", "elevation", "3d"))[count - 1], strict=True
        ):
            self.look_at_first(pane, "elevation" if kind == "3d" and count == 1 and self._plane() != "3d" else kind)
            pane.show()
        self._flat.show()
        self._arrange(afresh=True)
        self.activate(self.panes[0])

    def _arrange(self, *, afresh: bool = False) -> None:
        """A low building's plan and elevation are wide, and go one above the other if there is the height for it."""
        model = self.subject.document.model
        plan = np.reshape(list(model.grid_segments().values()), (-1, 2))
        low = len(plan) > 0 and np.ptp(list(model.levels().values())) < 1.2 * np.ptp(plan, axis=0).max()
        stacked = low and len(self.panes) == 3 and self.height() > 540
        if afresh or stacked != (self._flat.orientation() == Qt.Orientation.Vertical):
            self._flat.setOrientation(Qt.Orientation.Vertical if stacked else Qt.Orientation.Horizontal)
            self._flat.setSizes([1000, 1000])
            self.setSizes([1200 if stacked else 2000, 1200])

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._arrange()

    def _add_pane(self) -> None:
        self.panes.append(pane := Pane(self, Place("3d")))
        pane.view.touched.connect(lambda: self.activate(pane))
        pane.view.menu_wanted.connect(self.menu_wanted)
        (self._flat if len(self.panes) < 3 else self).addWidget(pane)

    def _plane(self) -> str:
        return self.subject.document.model.options.plane

    def look_at_first(self, pane: Pane, kind: str) -> None:
        """The top plan or the front elevation that has a member or wall in it, or 3D."""
        model = self.subject.document.model
        choices = [place for place in places(model) if place.kind == kind] or [Place("3d")]
        sideways = [place for place in choices if self._plane() == "yz" and place.name in model.grid_positions("x")]
        # Not the subject's arrays: while a project is being opened they are still those of the last one.
        members = model.joint_points()[model.frame_joints()] if model.frames else np.zeros((0, 2, 3))
        walls = np.reshape([wall.outline()[::2] for wall in model.walls.values()], (-1, 2, 3))
        choices, ends = sideways or choices, np.concatenate([members, walls])
        filled = (place for place in choices if len(ends) and Sight(model, place).shows(ends).any())
        pane.look_at(next(filled, choices[0]))
        pane.view.zoom_to_fit()

    def activate(self, active: Pane) -> None:
        self.active = active
        for pane in self.panes:
            if pane.property("active") != (marked := pane is active and len(self.panes) > 1):
                pane.setProperty("active", marked)
                pane.style().polish(pane)
                pane.update()

    def enlarge(self, chosen: Pane) -> None:
        restore = any(pane.isHidden() for pane in self.panes)
        for pane in self.panes:
            pane.setVisible(restore or pane is chosen)
        self._flat.setVisible(any(not pane.isHidden() for pane in self.panes[:2]))
        self.activate(chosen)

    def bring_up(self, *kinds: str) -> None:
        """Make sure a view of one of these kinds is on show."""
        if not any(pane.view.place.kind in kinds and not pane.isHidden() for pane in self.panes):
            self.look_at_first(self.active, kinds[0])

    def show_story(self, story: str) -> None:
        """In the plans that are on show."""
        for pane in self.panes:
            if pane.view.place.kind == "plan":
                pane.look_at(Place("plan", story))

    def zoom_to_fit(self) -> None:
        for view in self.views:
            view.zoom_to_fit()

    def shut_down(self) -> None:
        for view in self.views:
            view.shut_down()
