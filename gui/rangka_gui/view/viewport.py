"""One view: an OpenGL canvas, and over it a clear sheet that takes the mouse and carries symbols and text."""

import math
import time
from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtCore import QPoint, Qt, QTimer, Signal
from PySide6.QtGui import QImage, QResizeEvent

from rangka.arrays import Array
from rangka_gui.theme import rgb
from rangka_gui.view.camera import Camera
from rangka_gui.view.canvas import Canvas
from rangka_gui.view.contour_drawing import Reading
from rangka_gui.view.marks import COLOUR_BAR_WIDTH, MOST_BANDS, Marks
from rangka_gui.view.model_marks import add_model_marks
from rangka_gui.view.picking import Picker
from rangka_gui.view.result_drawing import ResultDrawing
from rangka_gui.view.scene import CROWDED, Meshes, Scene
from rangka_gui.view.sheet import Sheet
from rangka_gui.view.sight import Place, Sight, places
from rangka_gui.view.subject import Subject
from rangka_gui.widgets import Panel

if TYPE_CHECKING:
    from rangka_gui.tools.tool import Tool

_LAYOUT = {"stories", "grid_lines", "options"}


class Viewport(Panel):
    place_changed = Signal()
    touched = Signal()
    menu_wanted = Signal(QPoint)

    def __init__(self, subject: Subject, place: Place, tool: Callable[[], "Tool"]) -> None:
        super().__init__()
        self.subject, self.place, self.tool = subject, place, tool
        self.camera, self.canvas = Camera(), Canvas(self)
        self.sheet = Sheet(self)
        self.marks = Marks()
        self._sight: Sight | None = None
        self._picker: Picker | None = None
        self._fitted = True  # the view follows the model until the user moves it
        self._shown: tuple[object, ...] = ()
        self._clock = QTimer(self, interval=40)
        self._clock.timeout.connect(self._animate)
        self.setMinimumSize(180, 160)
        document = subject.document
        document.model_changed.connect(self._follow_model)
        subject.display.time_changed.connect(self._follow_time)
        self.refresh_on(
            document.selection_changed,
            document.results_changed,
            document.units_changed,
            subject.display.changed,
            subject.meshing.answered,
            subject.placing.answered,
            subject.working.answered,
            subject.rater.answered,
        )

    def look_at(self, place: Place) -> None:
        self._fitted |= place.kind != self.place.kind or place.kind == "elevation"
        self.place, self._sight = place, None
        if self.tool().view is self and not self.subject.display.look.drawing:
            self.tool().leave()  # what was under the cursor is no longer in view
        self.invalidate()
        self.place_changed.emit()

    def _follow_model(self, changed: set[str]) -> None:
        if changed & _LAYOUT:
            self._sight = None
        self.invalidate()

    def _follow_time(self) -> None:
        display = self.subject.display
        quick = (display.look.moving or display.run) and self.isVisible() and not self._stale
        if quick and self._drawing.follow(self.subject.result):
            self._show(self._drawing.meshes())
            if display.run:  # its hinges are on the sheet
                self.sheet.follow()
        else:
            self.invalidate()

    @property
    def scene(self) -> Scene:
        self.settle()
        return self._scene

    @property
    def picker(self) -> Picker:
        self.settle()
        self._picker = self._picker or Picker(self._scene, self.camera)
        return self._picker

    def reading(self, pixel: Array) -> Reading | None:
        """The contour's value under a pixel, if contours are on show."""
        self.settle()
        return self._drawing.contours.at(self.camera, pixel) if self._drawing.contours else None

    def refresh(self) -> None:
        model, refit = self.subject.document.model, self._sight is None
        if self._sight is None:
            if self.place not in (known := places(model)):
                self.place = next((place for place in known if place.kind == self.place.kind), Place("3d"))
            self._sight = Sight(model, self.place)
            if self._sight.flat:
                self.camera.azimuth, self.camera.altitude = self._sight.angles
            self.place_changed.emit()
        self._scene, self.marks = Scene(self.subject, self._sight), Marks()
        self._drawing = ResultDrawing(self._scene, self.marks)
        add_model_marks(self._scene, self.marks)
        self._show(self._scene.meshes() | self._drawing.meshes(self._phase()))
        if self._drawing.animated:
            self._clock.start()
        else:
            self._clock.stop()
        # Not after an edit, or the next click would land beside what it was aimed at.
        look, shown = self._scene.look, self._shown
        self._shown = look.subject, look.case, self._scene.showing_results, bool(self.marks.colour_bar)
        if self._fitted and (refit or (not look.drawing and (shown != self._shown or self._overflows()))):
            self._fit()
        self.camera_moved()

    def _overflows(self) -> bool:
        pixels = self.camera.project(self._scene.bounds)
        return bool(((pixels < 0) | (pixels > self.camera.size)).any())

    def _show(self, meshes: Meshes) -> None:
        ratio = self.devicePixelRatioF()
        changed = [
            self.canvas.layers[name].show(cells, colours, width * ratio)
            for name, (cells, colours, width) in meshes.items()
        ]
        if any(changed):
            self.canvas.redraw()

    def _phase(self) -> float:
        return math.sin(2 * math.pi * time.monotonic() / 2.0)

    def _animate(self) -> None:
        if self.isVisible():
            self._show(self._drawing.meshes(self._phase()))

    # The camera

    def _fit(self) -> None:
        scene, metrics = self._scene, self.sheet.fontMetrics()
        names = max(map(metrics.horizontalAdvance, scene.sight.levels)) + 22 if scene.sight.kind == "elevation" else 46
        corners = np.array(np.meshgrid(*scene.bounds.T)).reshape(3, -1).T
        points = [corners if len(scene.extent) > CROWDED else scene.extent, *self._drawing.reach()]
        around = 76 if scene.look.subject == "reactions" else 0
        above = 44 * scene.sight.flat + 8 + metrics.height() * (len(self.marks.caption) + bool(self.marks.warning))
        right, below = {"plan": (24, 58), "elevation": (24, 46), "3d": (46, 62)}[scene.sight.kind]
        left, right, below = max(names, around), max(right, around), max(below, around)
        options: list[tuple[float, float, float, float]] = [(left, above, right, below)]
        if self.marks.colour_bar:  # beside it or under it, whichever leaves more room
            bar = metrics.height() * (len(self.marks.caption) + 1 + MOST_BANDS)
            options = [(left, above, right + COLOUR_BAR_WIDTH - 8, below)]
            options += [(left, above + bar, right, below)] * bool(above + bar + below < 2 * self.height() / 3)
        everything = np.concatenate(points)

        def fit(margins: tuple[float, float, float, float]) -> float:
            self.camera.fit(everything, margins)
            return self.camera.scale

        fit(max(options, key=fit) if len(options) > 1 else options[0])

    def zoom_to_fit(self) -> None:
        self._fitted, self._sight = True, None
        self.invalidate()

    def zoom_to(self, points: Array) -> None:
        self.settle()
        self.camera.fit(points, (45, 45, 45, 45), least=2.5)
        self.camera_moved(by_user=True)

    def camera_moved(self, *, by_user: bool = False) -> None:
        self._fitted &= not by_user
        scene = self._scene
        reach = 2 * scene.size + float(np.linalg.norm(self.camera.centre - scene.bounds.mean(axis=0))) + 1
        smooth = not (self._crowded() or scene.look.moving)
        if self.canvas.aim(self.camera, reach, rgb(scene.look.theme.canvas), smooth=smooth):
            self.canvas.redraw()
        self._picker = None
        self.sheet.follow()

    def _crowded(self) -> bool:
        shells = (len(self.canvas.layers[name].cells) for name in ("walls", "contours", "mesh"))
        return len(self._scene.members) > CROWDED or max(shells) > 4 * CROWDED

    def resizeEvent(self, event: QResizeEvent) -> None:
        for child in (self.canvas.plotter, self.sheet):
            child.setGeometry(self.rect())
        self.camera.size = np.array([self.width(), self.height()], float)
        self._sight = None
        self.invalidate()

    def picture(self, longest: int = 1500) -> QImage:
        """The same view drawn large enough for a report, without the cursor's marks."""
        self.settle()
        growth = max(1.0, longest / max(self.width(), self.height()))
        twin = Viewport(self.subject, self.place, self.tool)
        twin.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
        font = twin.sheet.font()
        font.setPointSizeF(font.pointSizeF() * min(growth, 1.4))
        twin.sheet.setFont(font)
        twin.camera.azimuth, twin.camera.altitude = self.camera.azimuth, self.camera.altitude
        twin.resize(self.size() * growth)
        twin.show()
        if not self._fitted:
            twin.camera.centre, twin.camera.scale = self.camera.centre, self.camera.scale * growth
            twin.camera_moved(by_user=True)
        image = twin.grab().toImage()
        twin.shut_down()
        twin.deleteLater()
        return image

    def shut_down(self) -> None:
        """Free the OpenGL context now: left to the garbage collector, it can crash the driver at exit."""
        self._clock.stop()
        self.hide()
        self.canvas.close()
