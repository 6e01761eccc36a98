"""The design strength of a section under axial force and bending both ways. In kN and m; compression is positive."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from rangka.arrays import Array
from rangka.codes.sni2847.editions import LATEST
from rangka.codes.sni2847.factors import TENSION_CONTROLLED, Number, flexure_phi
from rangka.sections.concrete_strength import ReinforcedSection, Strength

_TURNS, _DEPTHS, _TILTS, _BEARINGS = 72, 100, 241, 241
_BESIDE_FLANGES = np.radians([0, 0.4, 0.8, 1.3, 2, 3, 4.5, 7])
_BATCH = 100_000  # bar strains at a time, which then stay in the processor's cache
_ROUGH_HIGH, _ROUGH_LOW = 1.45, 1.05  # the most by which a flanged section's look-up is off
_ITERATIONS, _LONGEST_STEPS = 12, np.array([[0.5], [0.1]])  # in the logarithm of the depth, and in rad
_MIRRORS = ((1, 1), (1, -1), (-1, 1), (-1, -1))


class Limit(NamedTuple):
    """The state of the section where a load's ray meets the surface."""

    depth: float  # of the neutral axis
    angle: float  # towards the compressed side, from +2 to +3
    strain: float  # as it sets φ


class InteractionSurface:
    """Found once by strain compatibility, and kept by direction from the origin, so that a ratio is one look-up.

    A `mirrored` surface is the weakest of its four mirror images, so that the signs of moments do not matter.
    """

    def __init__(self, section: ReinforcedSection, *, mirrored: bool = False) -> None:
        self.section, self.mirrored = section, mirrored
        self.cap = 0.8 * 0.65 * section.compression  # of a tied section
        # Measured in the section's own spread, a long wall's surface is as round as a square column's.
        corners = np.concatenate(section.rings)
        sizes, axes = np.linalg.eigh(np.cov(corners.T, bias=True))
        self._rounding = axes / np.sqrt(sizes) @ axes.T
        turns = 2 * np.pi * np.arange(_TURNS) / _TURNS
        towards = np.column_stack([np.sin(turns), np.cos(turns)]) @ self._rounding
        angles = np.arctan2(*towards.T)
        sides = np.concatenate([np.roll(ring, -1, axis=0) - ring for ring in section.rings])
        following = np.roll(sides, -1, axis=0)
        flanged = len(section.rings) > 1 or (sides[:, 0] * following[:, 1] < sides[:, 1] * following[:, 0]).any()
        self.flanged = bool(flanged)
        if flanged:  # a flange's bars all turn from push to pull as the axis passes its direction
            normals = np.unique((np.arctan2(sides[:, 1], -sides[:, 0]) % np.pi).round(3))[:6]
            beside = np.add.outer(np.append(normals, normals + np.pi), np.append(_BESIDE_FLANGES, -_BESIDE_FLANGES))
            angles = np.unique(np.append(angles, beside) % (2 * np.pi))
        towards = np.column_stack([np.sin(angles), np.cos(angles)])
        shares = np.concatenate([[1e-7], np.geomspace(0.002, 0.1, 20)[:-1], np.linspace(0.1, 1.3, _DEPTHS - 28)])
        shares = np.concatenate([shares, [1.4, 1.55, 1.75, 2.0, 2.5, 3.5, 6, 1e7]])
        angles = angles[:, None]
        depths = np.ptp(towards @ corners.T, axis=1)[:, None] * shares
        batch = max(_BATCH // (_DEPTHS * len(section.bars.points)), 1)
        parts = (section.at_depth(depths[k : k + batch], angles[k : k + batch]) for k in range(0, len(angles), batch))
        found = Strength(*map(np.concatenate, zip(*parts, strict=True)))
        axial, moments = -found.axial, np.stack([found.about_2, found.about_3], axis=-1)
        # The two poles of an uneven section lie off the axis; each half is sheared to bring its pole back.
        self._poles = moments[0, [0, -1]] / axial[0, [0, -1], None]
        self._spans = abs(axial[0, [0, -1]])
        self._unit = float(np.linalg.norm(moments @ self._rounding, axis=-1).max())
        self._samples = self._scaled(axial, moments[..., 0], moments[..., 1])
        self._states = (found.depth, np.broadcast_to(angles, axial.shape))
        self._kept = self._by_direction(np.array([axial, found.about_2, found.about_3, found.strain.clip(max=0.02)]))
        if flanged:  # the strain can jump from one direction to the next, so each takes the least around it
            from scipy.ndimage import minimum_filter  # slow to load, and seldom needed

            least = minimum_filter(self._kept.imag, 3, mode=("nearest", "wrap"))
            self._kept = self._kept.real + 1j * least

    def _scaled(self, axial: Array, about_2: Array, about_3: Array) -> Array:
        """(3, ...)."""
        half = (axial > 0).astype(int)
        first, second = about_2 - axial * self._poles[half, 0], about_3 - axial * self._poles[half, 1]
        (a, b), (c, d) = self._rounding / self._unit
        return np.array([axial / self._spans[half], a * first + c * second, b * first + d * second])

    def _by_direction(self, samples: Array) -> Array:
        """(tilt, bearing): one over the distance to the nominal surface, and as the imaginary part the strain there.

        φ is applied at each look-up, since its corners would be rounded off if it were kept in the surface.
        """
        tilts, bearings = np.linspace(-np.pi / 2, np.pi / 2, _TILTS), np.linspace(-np.pi, np.pi, _BEARINGS)
        # Points along the chords keep the surface straight where the samples are far apart.
        shares = np.arange(4) / 4
        fine = (samples[..., :-1, None] * (1 - shares) + samples[..., 1:, None] * shares).reshape(
            *samples.shape[:2], -1
        )
        fine = np.concatenate([fine, samples[..., -1:]], axis=2)
        fine[:3] = self._scaled(*fine[:3])
        own = np.maximum.accumulate(np.arctan2(fine[0], np.hypot(fine[1], fine[2])), axis=1)
        rings = np.array([[np.interp(tilts, *pair) for pair in zip(own, part, strict=True)] for part in fine])
        rings = rings.swapaxes(1, 2)[..., None]
        rings = (rings * (1 - shares) + np.roll(rings, -1, axis=2) * shares).reshape(4, _TILTS, -1)
        own, kept = np.arctan2(rings[1], rings[2]), 1 / np.linalg.norm(rings[:3], axis=0) + 1j * rings[3]
        order = own.argsort(axis=1)
        order = np.hstack([order[:, -1:], order, order[:, :1]])
        own, kept = np.take_along_axis(own, order, axis=1), np.take_along_axis(kept, order, axis=1)
        own[:, [0, -1]] += [-2 * np.pi, 2 * np.pi]
        return np.array([np.interp(bearings, *pair) for pair in zip(own, kept, strict=True)])

    def _look_up(self, axial: Array, about_2: Array, about_3: Array) -> tuple[Array, Array]:
        """The ratio and the strain."""
        height, first, second = self._scaled(axial, about_2, about_3)
        radius = np.hypot(first, second)
        tilt = (np.arctan2(height, radius) / np.pi + 0.5) * (_TILTS - 1)
        bearing = (np.arctan2(first, second) / np.pi + 1) / 2 * (_BEARINGS - 1)
        row, column = np.minimum(tilt.astype(int), _TILTS - 2), np.minimum(bearing.astype(int), _BEARINGS - 2)
        up, along, kept = tilt - row, bearing - column, self._kept
        low, high = (kept[at, column] * (1 - along) + kept[at, column + 1] * along for at in (row, row + 1))
        found = low * (1 - up) + high * up
        phi = flexure_phi(LATEST, found.imag, self.section.steel / 1000)
        return np.hypot(height, radius) * found.real / phi, found.imag

    @cached_property
    def _senses(self) -> list[tuple[int, int]]:
        """The mirror images that differ."""
        bars = self.section.bars

        def image(sense: tuple[int, int]) -> frozenset[tuple[float, ...]]:
            return frozenset(map(tuple, np.column_stack([bars.points * sense, bars.diameters]).round(6).tolist()))

        return list({image(sense): sense for sense in _MIRRORS[::-1]}.values()) if self.mirrored else [(1, 1)]

    def uncapped(self, axial: Number, about_2: Number, about_3: Number) -> Array:
        axial, about_2, about_3 = np.broadcast_arrays(axial, about_2, about_3)
        return np.asarray(np.max([self._look_up(axial, a * about_2, b * about_3)[0] for a, b in self._senses], axis=0))

    def _settle(self, loads: Array) -> tuple[Array, Array]:
        """The ratios of (3, load) by strain compatibility itself: Newton's method from the nearest sample.

        Also gives (3, load), the fields of a Limit. Where it does not converge, the look-up stands, with a margin.
        """
        wanted = self._scaled(*loads)
        size = np.linalg.norm(wanted, axis=0)
        wanted, samples, each = wanted / size, self._samples.reshape(3, -1), np.arange(len(size))
        nearest = (wanted.T @ (samples / np.linalg.norm(samples, axis=0))).argmax(axis=1)
        place = np.array([np.log(self._states[0].flat[nearest]), self._states[1].flat[nearest]])
        best, least, left = place.copy(), np.full(len(size), np.inf), each
        for _ in range(_ITERATIONS):
            trials = place[:, None, left] + 1e-6 * np.eye(2, 3, 1)[..., None]
            found = self.section.at_depth(np.exp(trials[0]), trials[1])
            points = self._scaled(-found.axial, found.about_2, found.about_3)
            misses = points / np.linalg.norm(points, axis=0) - wanted[:, None, left]
            error, slopes = np.linalg.norm(misses[:, 0], axis=0), (misses[:, 1:] - misses[:, :1]) / 1e-6
            better = left[error < least[left]]
            best[:, better], least[left] = place[:, better], np.minimum(error, least[left])
            moves = (np.linalg.pinv(slopes.transpose(2, 0, 1)) @ misses[:, 0].T[..., None])[..., 0].T
            place[:, left] -= moves / (abs(moves) / _LONGEST_STEPS).max(axis=0).clip(1)
            if not len(left := np.flatnonzero(least > 1e-5)):
                break
        found = self.section.at_depth(np.exp(best[0]), best[1])
        rough, strain = self._look_up(*loads)
        settled = least < 2e-4
        phi = flexure_phi(LATEST, found.strain, self.section.steel / 1000)
        ratios = size / np.linalg.norm(self._scaled(-found.axial, found.about_2, found.about_3), axis=0) / phi
        return np.where(settled, ratios, rough * _ROUGH_LOW), np.array(
            [found.depth, best[1], np.where(settled, found.strain, strain)]
        )

    def worked_out(self, axial: Number, about_2: Number, about_3: Number) -> Array:
        """As `uncapped`. Of a flanged section, the loads that may govern are not looked up but worked out."""
        ratios = np.array(self.uncapped(axial, about_2, about_3))
        if self.flanged and ratios.any():
            near = ratios * _ROUGH_LOW >= ratios.max() / _ROUGH_HIGH
            loads = np.array(np.broadcast_arrays(axial, about_2, about_3), float)[:, near]
            distinct, which = np.unique(loads, axis=1, return_inverse=True)
            ratios[near] = self._settle(distinct)[0][which.ravel()]
        return ratios

    def ratio(self, axial: Number, about_2: Number, about_3: Number) -> Array:
        """The load over the design strength at the same eccentricities."""
        return np.asarray(np.maximum(self.worked_out(axial, about_2, about_3), axial / self.cap))

    def carries(self, loads: Array) -> bool:
        """Whether no ratio of (3, ...) is above 1."""
        rough = self.uncapped(*loads).max()
        if (loads[0] > self.cap).any() or rough > _ROUGH_HIGH:
            return False
        return bool(rough * _ROUGH_LOW <= 1 or self.ratio(*loads).max() <= 1)

    def limit(self, axial: float, about_2: float, about_3: float) -> Limit:
        """By closing in from the nearest sample, for a sheet."""
        if self.flanged:
            return Limit(*self._settle(np.array([[axial], [about_2], [about_3]]))[1][:, 0].tolist())
        loads = [np.array([axial, a * about_2, b * about_3]) for a, b in self._senses]
        load = max(loads, key=lambda load: float(self._look_up(*load)[0]))
        wanted = self._scaled(*load)
        samples, (depths, angles), reach = self._samples, self._states, 0.4
        for _ in range(9):
            nearness = np.tensordot(wanted, samples, 1) / np.linalg.norm(samples, axis=0)
            depth, angle = (float(values.flat[nearness.argmax()]) for values in (depths, angles))
            steps = reach * np.linspace(-1, 1, 13)
            depths, angles = np.meshgrid(depth * np.exp(steps), angle + steps)
            found, reach = self.section.at_depth(depths, angles), reach / 2.5
            samples = self._scaled(-found.axial, found.about_2, found.about_3)
        strain = float(self._look_up(*load)[1])
        if strain >= TENSION_CONTROLLED:  # large strains are not kept
            strain = max(float(self.section.at_depth(depth, angle).strain), TENSION_CONTROLLED)
        return Limit(depth, angle, strain)

    def curve(self, about_2: float, about_3: float) -> tuple[Array, Array]:
        """Resultant moments and axial forces round the cut through the surface that holds this moment."""
        size, turns = float(np.hypot(about_2, about_3)), np.linspace(-np.pi / 2, np.pi / 2, 181)
        first, second = (about_2 / size, about_3 / size) if size else (0.0, 1.0)
        axial = np.sin(turns) * self._spans[(turns > 0).astype(int)]
        moments = np.cos(turns) / self.uncapped(0.0, first, second)
        ratios = np.maximum(self.uncapped(axial, first * moments, second * moments), axial / self.cap)
        return moments / ratios, axial / ratios


class MomentCurves:
    """Nominal moments against axial force, about 2 and about 3, of a column."""

    def __init__(self, section: ReinforcedSection) -> None:
        shares = np.concatenate([np.linspace(1e-6, 1.3, 120), [1.5, 2, 3, 1e6]])
        sizes = np.tile(np.ptp(np.concatenate(section.rings), axis=0), 2)[:, None]
        found = section.at_depth(sizes * shares, np.pi / 2 * np.array([[1], [0], [3], [2]]))
        self._axial = -found.axial
        self._moments = abs(np.where([[True], [False]] * 2, found.about_2, found.about_3))

    def _at(self, axis: int, axial: Number) -> Array:
        return np.array([np.interp(axial, self._axial[row], self._moments[row]) for row in (axis, axis + 2)])

    def least(self, axis: int, low: Number, high: Number) -> Array:
        """In a range of axial forces. `axis` is 0 about 2, and 1 about 3."""
        return np.asarray(np.minimum(self._at(axis, low), self._at(axis, high)).min(axis=0))

    def most(self, axis: int, low: Number, high: Number) -> Array:
        nose = self._axial[axis, self._moments[axis].argmax()]
        return np.asarray(self._at(axis, np.clip(nose, low, high)).max(axis=0))
