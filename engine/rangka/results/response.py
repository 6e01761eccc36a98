"""One response quantity in any case or combination."""

from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING, Literal

import numpy as np

from rangka.arrays import Array
from rangka.errors import InputError
from rangka.mechanics.modal_combination import combine_directions, combine_modes
from rangka.model.cases import Combination, SpectrumCase
from rangka.model.histories import HistoryCase
from rangka.results.histories import envelope
from rangka.results.solution import Shapes
from rangka.results.states import States

if TYPE_CHECKING:
    from rangka.results.results import Results

Bound = Literal["max", "min", "time"]


class Response:
    """`measure` gives a quantity in each linear state. It is combined last, so a drift or a story shear under a
    spectrum is made from its own modal values and never from peaks of something else."""

    def __init__(self, results: "Results", measure: Callable[[States], Array]) -> None:
        self._results, self._measure = results, measure
        self._known: dict[str, tuple[Array, Array]] = {}
        self._measured: dict[int, Array] = {}

    @cached_property
    def by_pattern(self) -> Array:
        return self._measure(self._results.static_states)

    @cached_property
    def by_mode(self) -> Array:
        return np.ascontiguousarray(self._measure(self._results.modal_states))  # or each case would copy it

    def bounds(self, case: str) -> tuple[Array, Array]:
        """The largest and smallest values. They are equal in a static case and opposite in a spectrum case."""
        if case not in self._known:
            self._results.check_case(case)
            self._known[case] = self._bounds(case)
        return self._known[case]

    def forget(self, case: str) -> None:
        """Free the memory of a case's bounds."""
        self._known.pop(case, None)

    def value(self, case: str, bound: Bound | None = None) -> Array:
        """The value in a static case, the peak in a spectrum case, or the chosen end of a range.

        With `bound` 'time', the (time, ...) values of a history case, without its accidental torsion.
        """
        if bound == "time":
            return np.tensordot(self._results.history_weights(case), self._by_shape(case), 1)
        largest, smallest = self.bounds(case)
        if bound not in ("max", "min") and (bound is not None or len(self._results.bounds_of(case)) == 2):
            raise InputError(f"'{case}' has a range of values. Ask for bound='max' or bound='min'.")
        return np.array(smallest if bound == "min" else largest)

    def _bounds(self, case: str) -> tuple[Array, Array]:
        model = self._results.model
        if combination := model.all(Combination).get(case):
            terms = [(factor, self.bounds(name)[:: 1 if factor >= 0 else -1]) for name, factor in combination.terms]
            largest, smallest = (np.array([factor * ends[end] for factor, ends in terms]) for end in (0, 1))
            if combination.method == "add":
                return largest.sum(axis=0), smallest.sum(axis=0)
            if combination.method == "envelope":
                return largest.max(axis=0), smallest.min(axis=0)
            sizes = np.maximum(largest, -smallest)
            peak = np.linalg.norm(sizes, 2 if combination.method == "srss" else 1, axis=0)
            peak /= len(sizes) if combination.method == "mean" else 1
            return peak, -peak
        if spectrum_case := model.all(SpectrumCase).get(case):
            peak = self._spectrum_peak(spectrum_case)
            return peak, -peak
        if case in model.all(HistoryCase):
            return self._history_bounds(case)
        value = self.by_pattern[self._results.mesh.pattern_names.tolist().index(case)]
        return value, value

    def _in(self, shapes: Shapes) -> Array:
        if id(shapes) not in self._measured:
            self._measured[id(shapes)] = self._measure(self._results.states_of(shapes))
        return self._measured[id(shapes)]

    def _by_shape(self, case: str) -> Array:
        history = self._results.solution.history
        assert history
        if history.ritz and self._results.model.get(HistoryCase, case).method != "modal":
            return self._in(history.ritz.shapes)
        return np.concatenate([self.by_mode, self._in(history.missing_mass)])

    def _history_bounds(self, case: str) -> tuple[Array, Array]:
        history = self._results.solution.history
        largest, smallest = envelope(self._results.history_weights(case), self._by_shape(case))
        if not (history and history.torsion):
            return largest, smallest
        torsion = abs(self._in(history.torsion)[history.case_names.tolist().index(case)])
        return largest + torsion, smallest - torsion

    def _spectrum_peak(self, case: SpectrumCase) -> Array:
        solution = self._results.solution
        number = solution.spectrum.case_names.tolist().index(case.name)
        peak = spectrum_peak(
            case, solution.spectrum.amplitudes[number], solution.modal.circular_frequencies, self.by_mode
        )
        return np.asarray(peak + abs(self._in(solution.torsion)[number])) if solution.torsion else peak


def spectrum_peak(case: SpectrumCase, amplitudes: Array, frequencies: Array, by_mode: Array) -> Array:
    """The peak of a (mode, ...) quantity, given the case's (direction, mode) amplitudes."""
    first, second = (
        combine_modes(by_mode, frequencies, case.damping, case.modal_combination, factors)
        if factors.any()
        else np.zeros(by_mode.shape[1:])
        for factors in amplitudes
    )
    return combine_directions(first, second, case.directional_combination)
