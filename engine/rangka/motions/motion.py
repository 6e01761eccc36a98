"""The record of one component of ground acceleration."""

import numpy as np

from rangka.arrays import Array
from rangka.limits import MOTION_SAMPLES
from rangka.records import Record, choice, number, rows, text
from rangka.units import Quantity

_STRONGEST = 10.0  # g; over twice the most that has been recorded


class GroundMotion(Record):
    """Accelerations in g at a constant step, from time 0. They vary linearly between samples."""

    collection, noun, prefix = "ground_motions", "ground motion", "Motion"

    step: float = number("Time step", Quantity.TIME, low=1e-5, high=1.0)
    samples: tuple[float, ...] = rows(
        "Accelerations", {"acceleration": number("Acceleration", Quantity.ACCELERATION)}, derived=True
    )
    origin: str = choice("Origin", ("recorded", "synthetic"), default="recorded", derived=True)
    source: str = text("Source", default="", hint="The earthquake, station and component, or the file.")
    processing: str = text("Processing", default="", derived=True, hint="What Rangka has done to it, in order.")

    @property
    def accelerations(self) -> Array:
        return np.array(self.samples)

    @property
    def times(self) -> Array:
        return self.step * np.arange(len(self.samples))

    @property
    def duration(self) -> float:
        return self.step * (len(self.samples) - 1)

    def validate(self) -> None:
        if not 2 <= len(self.samples) <= MOTION_SAMPLES:
            raise self.refuse(f"it has {len(self.samples):,} samples. Give 2 to {MOTION_SAMPLES:,}.")
        if (peak := max(map(abs, self.samples))) > _STRONGEST:
            raise self.refuse(f"it peaks at {peak:.4g} g, far above any earthquake. Check its unit.")
