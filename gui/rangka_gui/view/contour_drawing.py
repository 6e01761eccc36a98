"""Filled contours of one view's walls and floors."""

import math
from typing import NamedTuple

import numpy as np

from rangka.arrays import Array
from rangka.results.contours import CONTOURS
from rangka.units import format_number
from rangka_gui.document import Key
from rangka_gui.view.camera import Camera
from rangka_gui.view.marks import MOST_BANDS, Bands, Marks
from rangka_gui.view.polygons import quad_halves
from rangka_gui.view.result_shapes import Contours
from rangka_gui.view.scene import Meshes, Scene

# From zero outwards: blue is positive and red negative, as in the force diagrams.
_POSITIVE = np.array([(226, 241, 246), (146, 203, 226), (66, 146, 198), (24, 84, 164), (18, 44, 110)])
_NEGATIVE = np.array([(255, 240, 200), (253, 190, 110), (240, 120, 60), (205, 45, 38), (130, 10, 35)])
_NONE = (205, 210, 216)


class Reading(NamedTuple):
    area: Key
    value: float


def band_levels(low: float, high: float) -> Array:
    """Round numbers that span a range; zero is one of them if it lies within."""
    spread = max(high - low, 1e-3 * max(abs(low), abs(high)))
    power = 10.0 ** math.floor(math.log10(spread / MOST_BANDS))
    for step in power * np.array([1, 2, 2.5, 5, 10, 20]):
        first, last = math.floor(low / step + 1e-6), math.ceil(high / step - 1e-6)
        if last - first <= MOST_BANDS:
            break
    return np.asarray(np.arange(first, max(last, first + 1) + 1) * step)


def _band_colours(levels: Array) -> Array:
    middles = (levels[:-1] + levels[1:]) / 2
    least, most = abs(middles).min(), abs(middles).max()
    strength = (abs(middles) - least) / (most - least) if most > least * (1 + 1e-9) else np.full(len(middles), 0.4)
    positive, negative = (
        np.column_stack([np.interp(strength, np.linspace(0, 1, len(ramp)), part) for part in ramp.T])
        for ramp in (_POSITIVE, _NEGATIVE)
    )
    return np.where(middles[:, None] > 0, positive, negative).round().astype(np.uint8)


class ContourDrawing:
    def __init__(self, scene: Scene, marks: Marks, contours: Contours, case: str) -> None:
        look, self._mesh = scene.look, contours.mesh
        title, self.quantity = CONTOURS[look.component]
        self._elements = np.flatnonzero(self._mesh.facing(scene.sight, look))
        self._corners = self._mesh.points[self._mesh.nodes[self._elements]]
        everywhere = contours.smallest if look.bound == "min" and contours.ranged else contours.largest
        self._values = everywhere[self._elements]
        self._seen: tuple[tuple[float, ...], Array, Array] | None = None
        self.meshes: Meshes = {}
        marks.caption.append(f"{title} ({scene.document.units.unit(self.quantity)}): {case}")
        if not len(self._elements):
            marks.caption.append("No meshed walls or floors face this view")
            return
        if abs(self._values).max() <= max(1e-8 * abs(everywhere).max(), 1e-11):
            self._values = 0 * self._values
            bands = Bands(self._values, np.array([_NONE], np.uint8))
            in_plane = look.component.startswith("f") and scene.sight.kind == "plan"
            marks.caption.append("Zero in this view" + ". A slab's bending is M11 and M22" * in_plane)
        else:
            shown = self._values / scene.document.units.size(self.quantity)
            levels = band_levels(shown.min(), shown.max())
            bands = Bands((shown - levels[0]) / np.ptp(levels), _band_colours(levels))
            marks.colour_bar = [format_number(level, 6) for level in levels], bands.colours
            low, high = (format_number(x * (abs(x) > 1e-8 * abs(shown).max()), 4) for x in (shown.min(), shown.max()))
            marks.caption.append(f"From {low} to {high} in this view")
        self.meshes["contours"] = (scene.behind(self._corners, 2.5), bands, 1.0)

    def at(self, camera: Camera, pixel: Array) -> Reading | None:
        """The value that is drawn under a pixel."""
        if self._seen is None or self._seen[0] != camera.state:
            pixels = camera.project(self._corners)
            self._seen = camera.state, pixels.min(axis=1), pixels.max(axis=1)
        near = np.flatnonzero(((self._seen[1] <= pixel) & (self._seen[2] >= pixel)).all(axis=1))
        triangles = quad_halves(self._corners[near])
        spokes = camera.project(triangles) - pixel
        after, before = np.roll(spokes, -1, axis=1), np.roll(spokes, 1, axis=1)
        weights = after[..., 0] * before[..., 1] - after[..., 1] * before[..., 0]
        total = weights.sum(axis=1, keepdims=True)
        weights = np.divide(weights, total, out=np.full(weights.shape, -1.0), where=abs(total) > 1e-9)
        inside = (weights >= -1e-9).all(axis=1)
        if not inside.any():
            return None
        front = int(np.where(inside, (weights * (triangles @ camera.axes[2])).sum(axis=1), -np.inf).argmax())
        area = self._mesh.keys[self._mesh.areas[self._elements[near[front // 2]]]]
        return Reading(area, float(weights[front] @ quad_halves(self._values[near])[front]))
