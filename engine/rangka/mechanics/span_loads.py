"""Loads along elements, and their exact repeated integrals."""

from dataclasses import dataclass, fields

import numpy as np

from rangka.arrays import Array, matching_pairs, sum_rows

COINCIDENT = 1e-9  # m; a station this near a point load is at it


@dataclass(frozen=True, eq=False)
class SpanLoads:
    """One row per load and local component (forces 1, 2, 3, then moments 1, 2, 3).

    A load runs linearly from `first` at `start` to `last` at `end`. Where the two positions are equal it is a
    point load of size `first`.
    """

    pattern: Array
    element: Array
    component: Array
    start: Array
    end: Array
    first: Array
    last: Array

    def take(self, rows: Array) -> "SpanLoads":
        return SpanLoads(*(getattr(self, field.name)[rows] for field in fields(self)))

    def integrals(self, patterns: int, elements: Array, stations: Array, after: Array | bool = True) -> Array:
        """The load integrated 1 to 4 times from end I to each station: (pattern, station, component, 4).

        A point load at a station counts where `after` is true.
        """
        loads, station, values = self.at_stations(elements, stations, after)
        slot = (loads.pattern * len(stations) + station) * 6 + loads.component
        return sum_rows(slot, values.T, patterns * len(stations) * 6).reshape(patterns, len(stations), 6, 4)

    def at_stations(self, elements: Array, stations: Array, after: Array | bool) -> tuple["SpanLoads", Array, Array]:
        """Each load once for every station on its element, with that station's number and the integrals up to it."""
        load, station = matching_pairs(self.element, elements)
        loads = self.take(load)
        return loads, station, loads.integrated(stations[station], np.broadcast_to(after, stations.shape)[station])

    def integrated(self, x: Array, after: Array | bool = True) -> Array:
        """(4, load): each load integrated 1 to 4 times from end I to a station of its own."""
        start, end, first = self.start, self.end, self.first
        point = end == start
        slack = np.where(after, COINCIDENT, -COINCIDENT)
        covered = np.clip(x, start, end) - start
        rise = (self.last - first) * covered / np.where(point, 1.0, end - start)
        # Integrate over the loaded length, then carry on over the unloaded one: no large terms cancel.
        once = np.where(point, first * (x + slack >= start), covered * (first + rise / 2))
        square = covered * covered
        twice = square * (first / 2 + rise / 6)
        thrice = square * covered * (first / 6 + rise / 24)
        four_times = square * square * (first / 24 + rise / 120)
        beyond = np.maximum(x - end, 0.0)
        return np.array(
            [
                once,
                twice + beyond * once,
                thrice + beyond * (twice + beyond * once / 2),
                four_times + beyond * (thrice + beyond * (twice / 2 + beyond * once / 6)),
            ]
        )

    def resultants(self) -> tuple[Array, Array]:
        """Each load's total, and its first moment about end I."""
        length = self.end - self.start
        total = np.where(length == 0, self.first, length * (self.first + self.last) / 2)
        return total, total * self.start + length**2 * (self.first / 6 + self.last / 3)

    def end_shares(self, length: Array) -> Array:
        """(end, load): each load shared by the lever rule between the ends of a line of that `length`."""
        total, first_moment = self.resultants()
        return np.array([total - first_moment / length, first_moment / length])
