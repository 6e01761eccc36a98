"""A parallel projection, in logical pixels. Picking, labels and the OpenGL camera all follow this one."""

import math
from functools import lru_cache

import numpy as np

from rangka.arrays import Array


@lru_cache(maxsize=16)
def _axes(azimuth: float, altitude: float) -> Array:
    turn, tilt = math.radians(azimuth), math.radians(altitude)
    right = np.array([-math.sin(turn), math.cos(turn), 0.0])
    out = np.array([math.cos(turn) * math.cos(tilt), math.sin(turn) * math.cos(tilt), math.sin(tilt)])
    return np.array([right, np.cross(out, right), out]).round(15)


class Camera:
    def __init__(self) -> None:
        self.centre = np.zeros(3)
        self.azimuth, self.altitude = -58.0, 22.0  # degrees: where the viewer stands
        self.scale = 20.0  # pixels per metre
        self.size = np.array([400.0, 400.0])

    @property
    def state(self) -> tuple[float, ...]:
        return (*self.centre, self.azimuth, self.altitude, self.scale, *self.size)

    @property
    def axes(self) -> Array:
        """Right, up, and towards the viewer."""
        return _axes(self.azimuth, self.altitude)

    def directions(self, vectors: Array) -> Array:
        """Vectors as seen on screen, in metres, with y down."""
        flat: Array = vectors.reshape(-1, 3) @ (self.axes[:2].T * [1.0, -1.0])
        return flat.reshape(*vectors.shape[:-1], 2)

    def project(self, points: Array) -> Array:
        pixels: Array = self.directions(points - self.centre) * self.scale + self.size / 2
        return pixels

    def on_plane(self, pixel: Array, origin: Array, normal: Array) -> Array | None:
        """The point of a plane under a pixel, or None if the plane is seen edge on."""
        axes = self.axes
        point = self.centre + ((pixel - self.size / 2) / self.scale * [1.0, -1.0]) @ axes[:2]
        facing = axes[2] @ normal
        return None if abs(facing) < 1e-3 else point + axes[2] * ((origin - point) @ normal) / facing

    def pan(self, pixels: Array) -> None:
        self.centre = self.centre - (pixels / self.scale * [1.0, -1.0]) @ self.axes[:2]

    def zoom(self, factor: float, pixel: Array) -> None:
        self.pan(self.size / 2 - pixel)
        self.scale = min(1e5, max(1e-2, self.scale * factor))
        self.pan(pixel - self.size / 2)

    def orbit(self, pixels: Array) -> None:
        self.azimuth -= 0.4 * pixels[0]
        self.altitude = min(90.0, max(-90.0, self.altitude + 0.4 * pixels[1]))

    def fit(self, points: Array, margins: tuple[float, float, float, float], least: float = 2.0) -> None:
        """Fill the view with points, leaving (left, top, right, bottom) pixels. `least` metres always show."""
        local = points @ self.axes.T
        low, high = local.min(axis=0), local.max(axis=0)
        self.centre = (low + high) / 2 @ self.axes
        near, far = np.reshape(margins, (2, 2))
        room = np.maximum(self.size - near - far, self.size / 3)
        self.scale = float((room / np.maximum((high - low)[:2], least)).min())
        self.pan((near - far) / 2)
