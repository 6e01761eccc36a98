"""The nominal strength of a reinforced section, by strain compatibility with the rectangular stress block."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from rangka.arrays import Array
from rangka.sections.bar_layout import BarLayout
from rangka.sections.materials import STEEL_MODULUS
from rangka.sections.outlines import outline, ring_integrals
from rangka.sections.plastic import part_beyond
from rangka.sections.section import Section

CRUSHING_STRAIN = 0.003
BLOCK_STRESS = 0.85  # of f'c


class Strength(NamedTuple):
    """With the signs of member forces: tension is positive, M3 compresses the +2 side and M2 the +3 side."""

    axial: Array
    about_2: Array
    about_3: Array
    depth: Array  # of the neutral axis
    strain: Array  # in the farthest bar; tension is positive


def block_factor(concrete: float) -> float:
    """β1, of SNI 2847:2019 Table 22.2.2.4.3."""
    return min(0.85, max(0.65, 0.85 - 0.05 * (concrete - 28e3) / 7e3))


@dataclass(frozen=True, eq=False)
class ReinforcedSection:
    """An `angle`, in rad, points to the compressed side: 0 to +2 and π/2 to +3. Arguments broadcast together."""

    rings: list[Array]
    bars: BarLayout
    concrete: float  # f'c
    steel: float  # fy
    modulus: float = STEEL_MODULUS  # of the bars

    @classmethod
    def of(
        cls, section: Section, bars: BarLayout, concrete: float, steel: float, modulus: float = STEEL_MODULUS
    ) -> "ReinforcedSection":
        return cls(outline(section), bars, concrete, steel, modulus)

    @property
    def tension(self) -> float:
        return float(self.bars.areas.sum() * self.steel)

    @property
    def compression(self) -> float:
        """Po, with no cap."""
        bars, stress = float(self.bars.areas.sum()), min(self.steel, CRUSHING_STRAIN * self.modulus)
        return BLOCK_STRESS * self.concrete * (ring_integrals(self.rings)[0] - bars) + stress * bars

    def at_depth(self, depth: ArrayLike, angle: ArrayLike = 0.0) -> Strength:
        """With the neutral axis a `depth` below the most compressed point."""
        depths, angles = np.broadcast_arrays(np.asarray(depth, float), np.asarray(angle, float))
        towards = np.stack([np.sin(angles), np.cos(angles)], axis=-1)
        reach = towards @ np.concatenate(self.rings).T
        top, bottom = reach.max(axis=-1), reach.min(axis=-1)
        block, pressure = block_factor(self.concrete) * depths, BLOCK_STRESS * self.concrete
        area, moments = part_beyond(self.rings, towards, np.asarray(np.maximum(top - block, bottom - 1)))
        below = top[..., None] - towards @ self.bars.points.T
        strains = CRUSHING_STRAIN * (below / depths[..., None] - 1)
        # A bar displaces the block gradually, so that the axial force has no jumps.
        inside = np.clip((block[..., None] - below) / self.bars.diameters + 0.5, 0, 1)
        pulls = self.bars.areas * (np.clip(self.modulus * strains, -self.steel, self.steel) + pressure * inside)
        bending = pressure * moments - pulls @ self.bars.points
        axial = pulls.sum(axis=-1) - pressure * area
        return Strength(axial, bending[..., 0], bending[..., 1], depths, strains.max(axis=-1))

    def at_axial(self, axial: ArrayLike, angle: ArrayLike = 0.0) -> Strength:
        """Under an axial force. One beyond the section's range gives the nearer end of the range."""
        forces, angles = np.broadcast_arrays(np.asarray(axial, float), np.asarray(angle, float))
        size, low = np.ptp(np.concatenate(self.rings)), np.zeros(forces.shape)
        for step in 0.5 ** np.arange(1, 31):  # bisects c / (c + size), which runs from 0 to 1
            trial = low + step
            low = np.where(self.at_depth(size * trial / (1 - trial), angles).axial > forces, trial, low)
        share = low + 0.5**31
        return self.at_depth(size * share / (1 - share), angles)

    def envelope(self) -> tuple[Array, Array, Array]:
        """Six rising axial forces, and at each the weaker sense's moment about 2 and about 3. Both are concave."""
        squash = self.compression
        samples = np.linspace(-0.5, -0.15, 15) * squash
        nose = samples[self.at_axial(samples).about_3.argmax()]
        axial = np.array([-squash, (nose - squash) / 2, nose, nose / 2, 0.0, self.tension])
        found = self.at_axial(axial[1:-1, None], np.pi / 2 * np.arange(4))
        about_2 = np.minimum(found.about_2[:, 1], -found.about_2[:, 3])
        about_3 = np.minimum(found.about_3[:, 0], -found.about_3[:, 2])
        return axial, _concave(axial, np.pad(about_2, 1)), _concave(axial, np.pad(about_3, 1))


def _concave(places: Array, heights: Array) -> Array:
    """The least concave curve that is nowhere below the heights."""
    kept = list(range(len(places)))
    while (dips := np.flatnonzero(np.diff(np.diff(heights[kept]) / np.diff(places[kept])) > 0)).size:
        del kept[dips[0] + 1]
    return np.asarray(np.interp(places, places[kept], heights[kept]))
