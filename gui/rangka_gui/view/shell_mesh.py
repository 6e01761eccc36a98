"""The shell elements of an analysis, or of the model as it stands, ready for any view to draw its share."""

from collections.abc import Collection

import numpy as np

from rangka.arrays import Array
from rangka.mesh.topology import Topology, build_topology
from rangka.model.geometry import TOLERANCE
from rangka.model.model import Model
from rangka_gui.display import Look
from rangka_gui.document import Key, key_of
from rangka_gui.view.polygons import quad_sides
from rangka_gui.view.sight import Sight


class ShellMesh:
    def __init__(self, model: Model, topology: Topology | None = None) -> None:
        topology = topology or build_topology(model)
        self.points, self.nodes, self.areas = topology.points, topology.shell_nodes, topology.shell_area
        self.keys = [key_of(area) for area in (*model.floors.values(), *model.walls.values(), *model.ramps.values())]
        upright = [False] * len(model.floors) + [True] * len(model.walls) + [r.vertical for r in model.ramps.values()]
        self.on_wall = np.array(upright, bool)[self.areas]
        pairs, elements = np.sort(quad_sides(self.nodes), axis=1), np.repeat(np.arange(len(self.nodes)), 4)
        real = pairs[:, 0] != pairs[:, 1]
        pairs, elements, size = pairs[real].astype(np.int64), elements[real], len(self.points)
        codes = (self.areas[elements].astype(np.int64) * size + pairs[:, 0]) * size + pairs[:, 1]
        _, first, count = np.unique(codes, return_index=True, return_counts=True)
        self._edges, self._edge_elements, self._on_outline = pairs[first], elements[first], count == 1

    def _among(self, keys: Collection[Key]) -> Array:
        return np.array([key in keys for key in self.keys], bool)[self.areas]

    def _unhidden(self, look: Look) -> Array:
        return np.asarray(np.where(self.on_wall, look.walls, look.floors) & ~self._among(look.hidden))

    def facing(self, sight: Sight, look: Look) -> Array:
        """Which elements show their face in a view. A plan has all the floors and ramps of its story."""
        if sight.kind != "plan":
            return np.asarray(self._unhidden(look) & sight.holds(self.points)[self.nodes].all(axis=1))
        (bottom, top), heights = sight.span(sight.place.name), self.points[self.nodes, 2].max(axis=1)
        within = (heights > bottom + TOLERANCE) & (heights <= top + TOLERANCE)
        return np.asarray(self._unhidden(look) & ~self.on_wall & within)

    def edges(self, sight: Sight, look: Look) -> Array:
        """(edge, 2) nodes: the outlines of the areas in view, or their whole mesh, and where others meet the view."""
        shown = self.facing(sight, look)[self._edge_elements] & (self._on_outline | look.mesh)
        if sight.flat:
            across = (self._unhidden(look) & ~self.facing(sight, look))[self._edge_elements]
            shown |= across & sight.holds(self.points)[self._edges].all(axis=1)
        return np.asarray(self._edges[shown])
