"""The deflected shape between an element's nodes."""

import numpy as np

from rangka.arrays import Array
from rangka.mechanics.frame import PLANES, Frames, P, plane_terms
from rangka.mechanics.span_loads import SpanLoads


def deflections(
    frames: Frames,
    loads: SpanLoads,
    patterns: int,
    displacements: Array,
    start_forces: Array,
    elements: Array,
    x: Array,
) -> Array:
    """Local u1, u2, u3 and the rotations about 2 and 3 at each station: (state, station, 5).

    `start_forces` is (state, station, 6). The first `patterns` states carry the loads.
    """
    near, far = (frames.end_displacements(displacements, elements, end) for end in (0, 1))
    length = frames.length[elements]
    result = np.zeros((*start_forces.shape[:2], 5))

    def stretch(position: Array) -> Array:
        total: Array = start_forces[..., P] * position
        total[:patterns] -= loads.integrals(patterns, elements, position)[..., P, 1]
        return total * frames.compliance(P)[elements]

    slides = frames.releases[elements, 0, P]
    result[..., 0] = np.where(slides, far[..., P] - stretch(length), near[..., P]) + stretch(x)
    for plane, (shear, moment, sign) in enumerate(PLANES):
        start, end = (bound[elements] for bound in frames.flexible_part(plane))
        slope = sign * near[..., moment]
        bent = _Bending(frames, loads, patterns, start_forces, elements, plane)
        tip, tip_slope = bent.at(length)
        # What bending does not explain of the far node's movement is the movement within the releases.
        turn = sign * far[..., moment] - slope - tip_slope
        gap = np.stack([far[..., shear] - near[..., shear] - slope * length - tip - turn * length, turn], axis=-1)
        which, rows = frames.release_rows(plane)
        inverse = np.zeros((len(frames), 2, 4))
        inverse[which] = np.linalg.pinv(rows)
        slip_i, slip_j, turn_i, turn_j = np.einsum("ear,sea->rse", inverse[elements], gap)
        past_i, past_j = x >= start, x > end
        deflection, rotation = bent.at(x)
        deflection += past_i * (slip_i + turn_i * (x - start)) + past_j * (slip_j + turn_j * (x - end))
        result[..., shear] = near[..., shear] + slope * x + deflection
        result[..., moment - 1] = sign * (slope + rotation + past_i * turn_i + past_j * turn_j)
    return result


class _Bending:
    """Deflection and slope in one plane, measured from the tangent at end I."""

    def __init__(
        self, frames: Frames, loads: SpanLoads, patterns: int, start_forces: Array, elements: Array, plane: int
    ) -> None:
        shear, moment, _ = PLANES[plane]
        self.loads, self.patterns, self.elements, self.plane = loads, patterns, elements, plane
        self.shear, self.moment = start_forces[..., shear], start_forces[..., moment]
        self.shear_compliance, self.bending_compliance = (frames.compliance(k)[elements] for k in (shear, moment))
        self.start, self.end = (bound[elements] for bound in frames.flexible_part(plane))
        self.at_start = self._integrals(self.start)

    def _integrals(self, x: Array) -> Array:
        """The integral of V, and the first and second integrals of M."""
        shear, moment = self.shear, self.moment
        totals = np.stack([shear * x, moment * x - shear * x**2 / 2, moment * x**2 / 2 - shear * x**3 / 6])
        totals[:, : self.patterns] += plane_terms(self.loads.integrals(self.patterns, self.elements, x), self.plane)[2:]
        return totals

    def at(self, x: Array) -> tuple[Array, Array]:
        inside = np.clip(x, self.start, self.end)
        sheared, turned, curved = self._integrals(inside) - self.at_start
        bending = curved - self.at_start[1] * (inside - self.start) + turned * (x - inside)
        return bending * self.bending_compliance + sheared * self.shear_compliance, turned * self.bending_compliance
