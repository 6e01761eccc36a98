"""What a model's pushovers are judged against."""

from functools import cached_property

import numpy as np

from rangka.arrays import Array
from rangka.codes.capacity import Demand
from rangka.codes.sni1726.spectrum import DesignSpectrum, ZoneSpectrum
from rangka.mesh.story_weights import floor_levels
from rangka.model.cases import Spectrum
from rangka.model.edits.code_cases import design_target
from rangka.model.performance import Performance
from rangka.results.results import Results

NO_SPECTRUM = "There is no demand spectrum. Define the earthquake, or choose a spectrum in the performance objective."


class Objective:
    def __init__(self, results: Results) -> None:
        self.results, self.mesh, self.model = results, results.mesh, results.model
        self.settings = self.model.performance or Performance("Performance")
        self.quake = self.model.earthquake
        self.base = self.model.seismic_base

    @cached_property
    def floors(self) -> Array:
        """The seismic base, and the levels above it that bound a story."""
        if not self.mesh.level_masses[0][self.base + 1 :].any():
            return np.arange(self.base, len(self.mesh.levels))
        return floor_levels(self.model, self.mesh, self.base)

    def carried(self, by_level: Array) -> Array:
        """For each story, the sum over the levels above its bottom."""
        return np.asarray(by_level[::-1].cumsum()[::-1][self.floors[:-1] + 1])

    @property
    def site(self) -> str:
        """Empty where it is not known."""
        own = self.model.get(Spectrum, self.settings.spectrum) if self.settings.spectrum else None
        return str(own.site) if own and own.code != "table" else self.quake.site_class if self.quake else ""

    @cached_property
    def demand(self) -> Demand | None:
        if self.settings.spectrum:
            source = self.model.get(Spectrum, self.settings.spectrum)
            return self._scaled(source if source.code == "table" else source.design())
        return self._scaled(design_target(self.model, self.quake)) if self.quake else None

    def _scaled(self, spectrum: Spectrum | DesignSpectrum | ZoneSpectrum) -> Demand | None:
        def acceleration(periods: Array) -> Array:
            return self.settings.factor * spectrum.acceleration(periods)

        if not isinstance(spectrum, Spectrum):
            return Demand(acceleration, spectrum.ts, spectrum.ts)
        periods, values = np.transpose(spectrum.points)
        if not values.any():
            return None
        # A table's plateau ends where its peak acceleration meets its peak velocity, read up to 2 s.
        peak = float(periods[values.argmax()])
        return Demand(acceleration, peak, float((periods * values)[periods <= max(peak, 2.0)].max() / values.max()))

    @property
    def demand_name(self) -> str:
        name = f"spectrum '{self.settings.spectrum}'" if self.settings.spectrum else "the design spectrum"
        return name if self.settings.factor == 1 else f"{self.settings.factor:g} times {name}"

    def design_shear(self, axis: int) -> float | None:
        """The code's static base shear."""
        seismic = self.results.solution.seismic
        return float(seismic.shears[axis]) if seismic and axis < 2 and seismic.shears[axis] > 0 else None
