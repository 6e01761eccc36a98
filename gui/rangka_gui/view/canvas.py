"""The OpenGL surface. It has a fixed handful of actors, each one merged mesh, whatever the model's size."""

from typing import Any

import numpy as np
import pyvista
from PySide6.QtWidgets import QWidget
from pyvistaqt import QtInteractor
from vtkmodules.vtkCommonCore import vtkLookupTable
from vtkmodules.vtkRenderingCore import vtkActor, vtkPolyDataMapper

from rangka.arrays import Array
from rangka_gui.view.camera import Camera
from rangka_gui.view.marks import Bands

LAYERS = ("grid", "floors", "walls", "contours", "mesh", "outlines", "solids", "members", "fills", "curves")


class Layer:
    """Lines or polygons, each in one colour."""

    def __init__(self, name: str) -> None:
        self._mapper = vtkPolyDataMapper()
        self._mapper.SetColorModeToDirectScalars()
        # Where two layers coincide, the later one wins.
        self._mapper.SetResolveCoincidentTopologyToPolygonOffset()
        self._mapper.SetRelativeCoincidentTopologyLineOffsetParameters(0, -2.0 * LAYERS.index(name))
        self.actor = vtkActor()
        self.actor.SetMapper(self._mapper)
        self.actor.SetVisibility(False)
        look = self.actor.GetProperty()
        look.SetLighting(name == "solids")
        look.SetAmbient(0.5 if name == "solids" else 0.0)
        look.SetDiffuse(0.7 if name == "solids" else 1.0)
        look.SetOpacity({"floors": 0.16, "walls": 0.42, "fills": 0.3}.get(name, 1.0))
        self._mesh: Any = None
        self.cells, self.colours, self._width = np.zeros((0, 2, 3)), np.zeros((0, 3), np.uint8), 0.0

    def show(self, cells: Array, colours: Any, width: float = 1.0) -> bool:
        """Take (cell, corner, 3) points and one RGB colour or one per cell. Returns whether anything changed."""
        colours = np.broadcast_to(np.asarray(colours, np.uint8), (len(cells), 3))
        moved = not np.array_equal(cells, self.cells)
        if not (len(cells) or len(self.cells)) or (
            not moved and width == self._width and np.array_equal(colours, self.colours)
        ):
            return False
        self._place(cells, np.repeat(colours, cells.shape[1], axis=0), moved=moved)
        self.actor.GetProperty().SetLineWidth(width)
        self.colours, self._width = colours, width
        return True

    def _place(self, cells: Array, scalars: Array, *, moved: bool) -> None:
        count, corners = cells.shape[:2]
        if count and (self._mesh is None or cells.shape != self.cells.shape):
            connections = pyvista.CellArray.from_regular_cells(
                np.arange(count * corners).reshape(count, corners), deep=True
            )
            self._mesh = pyvista.PolyData()
            (self._mesh.SetLines if corners == 2 else self._mesh.SetPolys)(connections)
            self._mapper.SetInputData(self._mesh)
        if count:
            if moved:
                self._mesh.SetPoints(pyvista.vtk_points(cells.reshape(-1, 3), deep=True))
            self._mesh.GetPointData().SetScalars(pyvista.convert_array(scalars, deep=True))
        self.actor.SetVisibility(count > 0)
        self.cells = cells


class BandedLayer(Layer):
    """Polygons coloured by a value at each corner, in bands with sharp edges."""

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self._mapper.SetColorModeToMapScalars()
        self._mapper.InterpolateScalarsBeforeMappingOn()
        self._mapper.SetScalarRange(0.0, 1.0)
        self.values = np.zeros((0, 4))

    def show(self, cells: Array, colours: Bands, width: float = 1.0) -> bool:
        moved = not np.array_equal(cells, self.cells)
        if not (len(cells) or len(self.cells)) or (
            not moved and np.array_equal(colours.values, self.values) and np.array_equal(colours.colours, self.colours)
        ):
            return False
        self.values, self.colours = colours
        table = vtkLookupTable()
        table.SetNumberOfTableValues(len(self.colours))
        for band, colour in enumerate(self.colours / 255):
            table.SetTableValue(band, [*colour, 1.0])
        self._mapper.SetLookupTable(table)
        self._place(cells, self.values.ravel(), moved=moved)
        return True


class Canvas:
    def __init__(self, parent: QWidget) -> None:
        self.plotter = QtInteractor(parent, auto_update=False, multi_samples=0, lighting="light kit")
        self.plotter.setAcceptDrops(False)
        self.layers = {name: (BandedLayer if name == "contours" else Layer)(name) for name in LAYERS}
        self.renders = 0
        renderer = self.plotter.renderer
        renderer.SetUseOIT(False)
        renderer.GetActiveCamera().ParallelProjectionOn()
        renderer.AddObserver("EndEvent", self._count)
        for layer in self.layers.values():
            renderer.AddActor(layer.actor)
        self._settings: tuple[Any, ...] = ()

    def _count(self, *_: object) -> None:
        self.renders += 1

    def aim(self, camera: Camera, reach: float, background: tuple[int, int, int], *, smooth: bool) -> bool:
        """Follow a camera; `reach` is how far from its centre anything lies. Returns whether anything changed."""
        settings = camera.state, np.ceil(np.log2(reach)), background, smooth
        if settings == self._settings:
            return False
        self._settings, depth = settings, 2.0 ** (settings[1] + 1)
        _, up, out = camera.axes
        lens = self.plotter.renderer.GetActiveCamera()
        lens.SetFocalPoint(*camera.centre)
        lens.SetPosition(*(camera.centre + 2 * depth * out))
        lens.SetViewUp(*up)
        lens.SetParallelScale(camera.size[1] / 2 / camera.scale)
        lens.SetClippingRange(depth, 3 * depth)
        self.plotter.renderer.SetBackground(*(part / 255 for part in background))
        self.plotter.render_window.SetMultiSamples(4 if smooth else 0)
        return True

    def redraw(self) -> None:
        """Qt merges these into one render."""
        self.plotter.update()

    def close(self) -> None:
        self.plotter.close()
