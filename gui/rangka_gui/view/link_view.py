"""A tested link in 3D: deformed, and coloured by each element's stress or plastic strain."""

from typing import NamedTuple

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QWidget

from rangka.arrays import Array
from rangka.checks.link_tests.run import LinkRun, Shape
from rangka.units import Quantity, UnitSystem, format_number
from rangka_gui.texts import plain_tip
from rangka_gui.theme import LIGHT, Theme, rgb
from rangka_gui.view.camera import Camera
from rangka_gui.view.canvas import Canvas
from rangka_gui.view.contour_drawing import band_levels
from rangka_gui.view.mark_painter import MarkPainter
from rangka_gui.view.marks import COLOUR_BAR_WIDTH, Bands, Marks

FIELDS = {"stress": ("Von Mises stress", Quantity.STRESS), "plastic_strain": ("Plastic strain", Quantity.NONE)}
_FACES = np.array([(0, 3, 2, 1), (4, 5, 6, 7), (0, 1, 5, 4), (1, 2, 6, 5), (2, 3, 7, 6), (3, 0, 4, 7)])
_UPRIGHT = np.array([(1.0, 0, 0), (0, 0, 1), (0, -1, 0)])  # the web stands up, with its stiffened side to the front
_RAMP = np.array([(70, 110, 200), (110, 190, 225), (170, 220, 160), (250, 230, 110), (245, 145, 60), (200, 35, 40)])
_EDGES = (45, 52, 64)


class Skin(NamedTuple):
    faces: Array  # (face, 4)
    cells: Array  # of each face
    edges: Array  # (edge, 2)


def skin_of(shape: Shape) -> Skin:
    """The faces that no two elements share, even across a plane of symmetry."""
    _, first, same = np.unique(shape.points.round(7) + 0.0, axis=0, return_index=True, return_inverse=True)
    faces = first[same.ravel()][shape.cells][:, _FACES].reshape(-1, 4)
    _, kept, counts = np.unique(np.sort(faces, axis=1), axis=0, return_index=True, return_counts=True)
    outer = kept[counts == 1]
    edges = np.stack([faces[outer], np.roll(faces[outer], 1, axis=1)], axis=2).reshape(-1, 2)
    return Skin(faces[outer], outer // len(_FACES), np.unique(np.sort(edges, axis=1), axis=0))


class LinkView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.camera, self.canvas, self.marks, self.theme = Camera(), Canvas(self), Marks(), LIGHT
        self.camera.azimuth, self.camera.altitude = -72.0, 14.0
        self.sheet = _Sheet(self)
        self._skin: tuple[LinkRun, Skin] | None = None
        self._scale, self._extent = 0.0, np.eye(3)
        look = self.canvas.layers["contours"].actor.GetProperty()
        look.SetLighting(True)  # a little, so that plates of one colour can be told apart
        look.SetAmbient(0.7)
        look.SetDiffuse(0.35)
        self.setMinimumSize(320, 240)

    def show_step(
        self, run: LinkRun, picture: int, field: str, scale: float, units: UnitSystem, theme: Theme, *, edges: bool
    ) -> None:
        """The colours span the whole test, so that one step can be compared with another."""
        shape, (title, quantity) = run.shape(picture), FIELDS[field]
        fresh = self._skin is None or self._skin[0].cycled is not run.cycled
        skin = skin_of(shape) if fresh or self._skin is None else self._skin[1]
        points, size = (shape.points + scale * shape.displacements) @ _UPRIGHT, units.size(quantity)
        most = float(run.cycled.fields[..., list(FIELDS).index(field)].max()) / size
        levels, values = band_levels(0.0, most or 1.0), getattr(shape, field) / size
        along = np.linspace(0, len(_RAMP) - 1, len(levels) - 1)
        colours = np.column_stack([np.interp(along, range(len(_RAMP)), part) for part in _RAMP.T]).astype(np.uint8)
        shares = np.repeat(values[skin.cells, None] / levels[-1], 4, axis=1)
        self.canvas.layers["contours"].show(points[skin.faces], Bands(shares, colours))
        self.canvas.layers["mesh"].show(points[skin.edges[: None if edges else 0]], _EDGES, self.devicePixelRatioF())
        title = "Accumulated plastic strain" if field == "plastic_strain" else units.heading(title, quantity)
        self.marks = Marks(
            colour_bar=([format_number(level, 6) for level in levels], colours),
            caption=[f"{title}, each element's mean: up to {format_number(float(values.max()), 4)}"],
        )
        refit, self._skin, self._scale, self.theme = fresh or scale != self._scale, (run, skin), scale, theme
        if refit:
            slip = np.outer(shape.points[:, 0], [0, scale, 0])
            reach = [shape.points + rotation * slip for rotation in (run.rotations.min(), run.rotations.max())]
            self._extent = np.vstack(reach) @ _UPRIGHT
            self.fit()
        self.camera_moved()

    def show_nothing(self, theme: Theme, text: str) -> None:
        self.canvas.layers["contours"].show(np.zeros((0, 4, 3)), Bands(np.zeros((0, 4)), _RAMP))
        self.canvas.layers["mesh"].show(np.zeros((0, 2, 3)), _EDGES)
        self.marks, self.theme = Marks(caption=[text]), theme
        self.camera_moved()

    def fit(self) -> None:
        self.camera.fit(self._extent, (20, 32, COLOUR_BAR_WIDTH + 8, 20), least=0.05)
        self.camera_moved()

    def camera_moved(self) -> None:
        reach = 2 * float(np.linalg.norm(self._extent - self.camera.centre, axis=1).max())
        self.canvas.aim(self.camera, reach, rgb(self.theme.canvas), smooth=True)
        self.canvas.redraw()
        self.sheet.update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        for child in (self.canvas.plotter, self.sheet):
            child.setGeometry(self.rect())
        self.camera.size = np.array([self.width(), self.height()], float)
        self.fit()

    def shut_down(self) -> None:
        """Free the OpenGL context now: left to the garbage collector, it can crash the driver at exit."""
        self.hide()
        self.canvas.close()


class _Sheet(QWidget):
    """Over the canvas: it carries the legend and takes the mouse."""

    def __init__(self, view: LinkView) -> None:
        super().__init__(view)
        self._view, self._last = view, np.zeros(2)
        self.setToolTip(plain_tip("Drag to turn, with Shift to pan. The wheel zooms, and a double click fits"))

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            MarkPainter(painter, self._view.camera, self._view.theme).paint(self._view.marks)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._last = np.array(event.position().toTuple())

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        camera, pixel = self._view.camera, np.array(event.position().toTuple())
        panning = event.buttons() & Qt.MouseButton.MiddleButton or event.modifiers() & Qt.KeyboardModifier.ShiftModifier
        (camera.pan if panning else camera.orbit)(pixel - self._last)
        self._last = pixel
        self._view.camera_moved()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self._view.fit()

    def wheelEvent(self, event: QWheelEvent) -> None:
        self._view.camera.zoom(1.2 ** (event.angleDelta().y() / 120), np.array(event.position().toTuple()))
        self._view.camera_moved()
