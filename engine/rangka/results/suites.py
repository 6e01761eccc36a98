"""A suite's records beside the design spectrum, over the periods that matter to the building."""

from functools import cached_property

import numpy as np

from rangka.arrays import Array
from rangka.codes.sni1726 import histories
from rangka.codes.sni1726.editions import edition
from rangka.codes.sni1726.limits import MODAL_MASS
from rangka.codes.sni1726.spectrum import DesignSpectrum, ZoneSpectrum
from rangka.model.cases import Spectrum
from rangka.model.edits.code_cases import design_target, directions, suite_cases
from rangka.model.hazards import Earthquake
from rangka.model.histories import Suite
from rangka.model.model import Model
from rangka.motions.motion import GroundMotion
from rangka.motions.spectra import response_spectrum
from rangka.results.solution import ModalSolution, SeismicSolution


class SuiteFit:
    def __init__(
        self, model: Model, quake: Earthquake, suite: Suite, modal: ModalSolution, seismic: SeismicSolution
    ) -> None:
        self.suite, code = suite, edition(quake.code)
        self.rule = histories.suite_rule(code)
        self.axes = list(directions(model))
        self.target: Spectrum | DesignSpectrum | ZoneSpectrum = design_target(model, quake)
        self.at_90_percent = modal.period_reaching(MODAL_MASS)
        self.period_range = histories.period_range(code, seismic.periods, self.at_90_percent)
        self.periods = histories.fit_periods(*self.period_range)
        self.motions = [[model.get(GroundMotion, pair[axis]) for axis in self.axes] for pair in suite.pairs]

    @cached_property
    def spectra(self) -> Array:
        """(pair, direction, period), as given."""
        return np.array([[response_spectrum(motion, self.periods) for motion in pair] for pair in self.motions])

    @property
    def peaks(self) -> Array:
        """(pair): of the stronger component."""
        return np.array([max(abs(motion.accelerations).max() for motion in pair) for pair in self.motions])

    @property
    def amplitudes(self) -> Array:
        """(pair): the factor that the code puts on both components."""
        if self.suite.amplitude == "as-given" or self.rule.fit == "matched" or not self.peaks.all():
            return np.ones(len(self.motions))
        if self.rule.fit == "peak":
            return np.asarray(self.target.acceleration(np.zeros(1)) / self.peaks)
        return histories.pair_scales(np.linalg.norm(self.spectra, axis=1), self.target.acceleration(self.periods))


def suite_amplitudes(model: Model, modal: ModalSolution, seismic: SeismicSolution | None) -> dict[str, float]:
    """By the name of each case that a suite has generated."""
    if not (seismic and (quake := model.earthquake)):
        return {}
    return {
        case: amplitude
        for suite in model.all(Suite).values()
        for amplitudes in [SuiteFit(model, quake, suite, modal, seismic).amplitudes.tolist()]
        for suffix in ("", " drift")
        for case, amplitude in zip(suite_cases(model, suite, suffix)[1:], amplitudes, strict=True)
    }
