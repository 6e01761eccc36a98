"""One view's walls: cut through in a plan, face on or cut through in an elevation, and whole in 3D."""

from collections.abc import Collection
from functools import cached_property

import numpy as np

from rangka.arrays import Array
from rangka.model.geometry import TOLERANCE
from rangka_gui.document import Key, key_of
from rangka_gui.view.polygons import NO_FACES, quad_halves, quad_sides
from rangka_gui.view.sight import Sight
from rangka_gui.view.wall_arrays import Cells, WallArrays


def _joined(*parts: Cells) -> Cells:
    return Cells(*(np.concatenate(arrays) for arrays in zip(*parts, strict=True)))


def _filled(quads: Array, owners: Array) -> Cells:
    return Cells(quad_halves(quads), np.repeat(owners, 2))


class WallsInView:
    def __init__(self, arrays: WallArrays, sight: Sight, hidden: Collection[Key], *, wanted: bool) -> None:
        self.arrays, self._sight = arrays, sight
        self.unhidden = np.full(len(arrays.records), wanted) & ~self.mask(hidden)
        self._whole = sight.shows(arrays.corners[:, ::2]) & self.unhidden
        self._cut = np.zeros(len(arrays.records), bool)
        rings = arrays.corners.copy()
        if sight.kind == "plan":
            self._whole, self._cut = self._cut, self._whole
            rings = self._footprints(Cells(arrays.corners[:, :2], np.arange(len(rings))))
        elif sight.flat:
            first, last = ((arrays.corners[:, :2] - sight.origin) @ sight.normal).T
            reaches = (np.minimum(first, last) <= TOLERANCE) & (np.maximum(first, last) >= -TOLERANCE)
            self._cut = cut = reaches & ~self._whole & arrays.is_wall & self.unhidden
            share = (first[cut] / (first - last)[cut])[:, None, None]
            posts = rings[cut][:, [0, 3]] + share * (rings[cut][:, [1, 2]] - rings[cut][:, [0, 3]])
            half = arrays.thickness[cut, None, None] / 2 * sight.along
            rings[cut] = np.concatenate([posts - half, posts[:, ::-1] + half], axis=1)
        self.numbers = np.flatnonzero(self._whole | self._cut)
        self.rings = rings[self.numbers]  # (shown, 4, 3): the outline of each, as drawn
        self.end_on = self._cut[self.numbers] & (sight.kind == "elevation")

    def mask(self, keys: Collection[Key]) -> Array:
        if not keys:
            return np.zeros(len(self.arrays.records), bool)
        return np.array([key_of(record) in keys for record in self.arrays.records], bool)

    def _footprints(self, lines: Cells) -> Array:
        quads = self.arrays.thickened(lines)
        quads[..., 2] = self._sight.origin[2]
        return quads

    @cached_property
    def snap_lines(self) -> Array:
        """Centre lines, not faces, as those are what the analysis joins."""
        rings, cut = self.rings, self._cut[self.numbers]
        return np.concatenate([quad_sides(rings[~cut]), (rings[cut][:, :2] + rings[cut][:, :1:-1]) / 2])

    def faces(self, selected: Array, *, solid: bool) -> Cells:
        """What is filled. A plan leaves openings and spandrels clear; a selected opening is filled."""
        arrays, numbers = self.arrays, self.numbers
        lit = (selected & (~arrays.is_wall | (arrays.is_spandrel & self._cut)))[numbers]
        lit = lit | self.end_on
        parts = [_filled(self.rings[lit], numbers[lit])]
        if self._sight.kind == "plan":
            runs = arrays.runs.of(self._cut & ~arrays.is_spandrel)
            parts.append(_filled(self._footprints(runs), runs.owners))
        elif not solid:
            parts.append(arrays.faces.of(self._whole))
        return _joined(*parts)

    def solids(self, *, solid: bool) -> Cells:
        if not solid:
            return Cells(NO_FACES, self.numbers[:0])
        faces, edges = self.arrays.faces.of(self._whole), self.arrays.edges.of(self._whole)
        skins = (Cells(side, faces.owners) for side in self.arrays.to_faces(faces))
        return _joined(*skins, _filled(self.arrays.thickened(edges), edges.owners))

    def outlines(self, *, solid: bool) -> Cells:
        ringed = (self._cut | ~self.arrays.is_wall)[self.numbers]
        rings = Cells(quad_sides(self.rings[ringed]), np.repeat(self.numbers[ringed], 4))
        edges = self.arrays.edges.of(self._whole)
        return _joined(
            *(Cells(side, edges.owners) for side in (self.arrays.to_faces(edges) if solid else edges[:1])), rings
        )
