"""What a nonlinear run passes through, and the part of it that is kept."""

from typing import NamedTuple

import numpy as np

from rangka.analysis.hinged import HingedStructure, Stop
from rangka.arrays import Array
from rangka.mechanics.plastic_flow import Flow
from rangka.results.nonlinear import HINGE_POINTS, HINGE_STATES
from rangka.results.solution import HingeEvents, NonlinearSteps, Shapes

_MOST_CORNERS = 60
_CORNER = 1e-3  # of the peak shear
_POINT_FIELDS = [6, 7, 8, 2, 3, 5]  # where a backbone has IO, LS, CP, C, D and E
_STATE_AFTER = 1 + np.arange(len(HINGE_POINTS))  # by HINGE_POINTS
_YIELDED = 1e-11


class Run(NamedTuple):
    stop: Stop
    axis: int
    load: Array
    backbones: Array
    steps: NonlinearSteps
    events: HingeEvents
    trace: Array
    peak_drifts: Array


class Recording:
    def __init__(self, structure: HingedStructure, flow: Flow) -> None:
        self.structure, self.flow, self._curve = structure, flow, list[tuple[float, float, float]]()
        self._plastic: list[tuple[Array, Array]] = []
        self._squashed = np.full(len(flow.yielding.interacting), np.inf)  # the point at which each did

    def add(self, time: float, displacement: float, shear: float) -> None:
        flow, yielded = self.flow, np.flatnonzero(self.flow.plastic)
        squashed = flow.slack[flow.yielding.squash_planes[:, None] - [0, 1]].min(axis=1) < 1e-6
        self._squashed[squashed] = np.minimum(self._squashed[squashed], len(self._curve))
        self._curve.append((time, displacement, shear))
        self._plastic.append((yielded, flow.plastic[yielded]))

    @property
    def trace(self) -> Array:
        return np.array(self._curve)

    def plastic_at(self, points: Array) -> Array:
        """(point, component)."""
        found = np.zeros((len(points), len(self.flow.plastic)))
        for row, point in zip(found, points.tolist(), strict=True):
            row[self._plastic[point][0]] = self._plastic[point][1]
        return found

    def passings(self) -> Array:
        """(hinge, backbone point): the place along the trace, in points, where it was first passed; or infinity.

        A column that reaches its axial strength, in either sense, has passed CP, whatever its rotation.
        """
        yielding = self.flow.yielding
        touched = np.unique(np.concatenate([components for components, _ in self._plastic]))
        history = np.zeros((len(touched), len(self._plastic)))
        for point, (components, values) in enumerate(self._plastic):
            history[np.searchsorted(touched, components), point] = values
        found = np.full((len(yielding.backbones), len(HINGE_POINTS)), np.inf)
        for values, (hinge, part) in zip(history, zip(*np.divmod(yielding.used[touched], 3), strict=True), strict=True):
            both = hinge in yielding.interacting
            longest = np.maximum.accumulate(values.clip(0)) * (self.structure.places.kinds[hinge] == "axial")
            for curve, signed in ((part, abs(values)),) if both else ((0, values), (1, longest - values)):
                limits = np.append(
                    _YIELDED, yielding.backbones[hinge, curve, _POINT_FIELDS] if curve < 2 else [np.inf] * 6
                )
                found[hinge] = np.minimum(found[hinge], _crossings(np.maximum.accumulate(signed), limits))
        found[yielding.interacting, :4] = np.minimum(found[yielding.interacting, :4], self._squashed[:, None])
        return found

    def events(self, passings: Array) -> HingeEvents:
        hinges, points = np.nonzero(np.isfinite(passings))
        order = np.lexsort((points, passings[hinges, points].round(6)))
        hinges, points, trace = hinges[order], points[order], self.trace
        curve = np.column_stack(
            [np.interp(passings[hinges, points], np.arange(len(trace)), values) for values in trace.T]
        )
        return HingeEvents(np.zeros(len(hinges), int), hinges, points, curve)

    def steps(
        self, places: Array, passings: Array, gravity: float, plastic: Array, loads: Array, moved: Array, forces: Array
    ) -> NonlinearSteps:
        """At some `places` along the trace, given their (step, component) and (step, node, 6) states."""
        structure, trace, count = self.structure, self.trace, len(self.flow.yielding.backbones)
        system, shape = structure.system, (len(places), count, 3)
        with_misfit = loads + (structure.nodal.T @ plastic.T).T.reshape(loads.shape)
        reactions = system.reactions(moved, with_misfit)
        left = system.internal_forces(moved) + structure.mesh.springs * moved - with_misfit  # joint by joint
        scale = max(abs(loads).sum(axis=(1, 2)).max(), 1e-300)
        by_hinge = np.zeros((2, len(places), 3 * count))
        by_hinge[:, :, self.flow.yielding.used] = plastic, forces
        # A hinge at C is in C-D until its drop has begun; what else it has reached counts at once.
        passed = passings <= places[:, None, None] + np.array([-1e-6, 0, 0, 0, 1e-6, -1e-6, -1e-6])
        states = (passed * _STATE_AFTER).max(axis=2, initial=0).clip(max=len(HINGE_STATES) - 1)
        return NonlinearSteps(
            np.zeros(len(places), int),
            np.column_stack([np.interp(places, np.arange(len(trace)), values) for values in trace.T]),
            np.full(len(places), gravity),
            Shapes(moved, reactions),
            by_hinge[0].reshape(shape),
            by_hinge[1].reshape(shape),
            states.astype(np.int8),
            abs(system.reduce(left)).max(axis=0, initial=0.0) / scale,
        )


def _crossings(rising: Array, limits: Array) -> Array:
    after = np.searchsorted(rising, limits * (1 - 1e-7))
    inside = after.clip(1, len(rising) - 1) if len(rising) > 1 else 0 * after
    gain = rising[inside] - rising[inside - 1]
    share = ((limits.clip(max=1e300) - rising[inside - 1]).clip(0, gain) / np.where(gain > 0, gain, 1.0)).round(6)
    return np.where(after == 0, -1.0, np.where(after < len(rising), inside - 1 + share, np.inf))


def corners(curve: Array) -> Array:
    """The points that give the shape of a (point, 2) curve to within a thousandth, the sharpest first."""
    scaled = curve / np.maximum(abs(curve).max(axis=0), 1e-300)
    kept = np.unique([0, int(curve[:, 1].argmax()), len(curve) - 1])
    while len(kept) < min(_MOST_CORNERS, len(curve)):
        stretch = np.searchsorted(kept, np.arange(len(curve))).clip(1)
        start, chord = scaled[kept[stretch - 1]], scaled[kept[stretch]] - scaled[kept[stretch - 1]]
        along = (((scaled - start) * chord).sum(axis=1) / np.maximum((chord**2).sum(axis=1), 1e-300)).clip(0, 1)
        off = np.linalg.norm(scaled - start - along[:, None] * chord, axis=1)
        if off.max() < _CORNER:
            break
        kept = np.union1d(kept, [off.argmax()])
    return kept
