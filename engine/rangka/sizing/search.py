"""The search for the lightest sizes that hold.

First it resizes for the last analysis's forces until a choice repeats. Then it only enlarges, until all holds.
Last it only lightens, and keeps a step only if an analysis confirms it. So it cannot cycle.
"""

from collections.abc import Callable

import numpy as np

from rangka.checks.design.designer import PASSING
from rangka.errors import AnalysisError
from rangka.model.model import Model
from rangka.sizing.lists import Choice, Sized
from rangka.sizing.trial import Trial

_FREE_ROUNDS, _GROWING_ROUNDS = 4, 30
_WORTH_TRYING = 1.15  # a lighter member draws less force, so it may hold although the present forces fail it
_LARGEST_GAIN = 0.3  # of the drift in one round, as the estimate holds for small changes
_TRIES = 3  # of lighter sizes that fail, for one group in one pass


class Search:
    def __init__(self, model: Model, groups: list[Sized], report: Callable[[float, str], None]) -> None:
        self.model, self.groups, self.report = model, groups, report
        self.analyses, self._seen = 0, dict[Choice, float]()

    def _analysed(self, choice: Choice, stage: str) -> Trial:
        self.analyses += 1
        self.report(self.analyses / (self.analyses + 10 + 2 * len(self.groups)), f"{stage}: analysis {self.analyses}")
        trial = Trial(self.model, self.groups, choice)
        self._seen[choice] = trial.excess
        return trial

    def _attempt(self, choice: Choice, stage: str) -> Trial | None:
        """None for sizes so light that the structure does not stand."""
        try:
            return self._analysed(choice, stage)
        except AnalysisError:
            self._seen[choice] = np.inf
            return None

    def run(self) -> Trial:
        largest = tuple(len(group.sections) - 1 for group in self.groups)
        best = trial = self._attempt(tuple(g.start for g in self.groups), "Sizing") or self._analysed(largest, "Sizing")
        for _ in range(_FREE_ROUNDS):
            choice = self._strong_enough(trial, (0,) * len(self.groups))
            if choice in self._seen or not (following := self._attempt(choice, "Sizing")):
                break
            best = _better(best, trial := following)
        for _ in range(_GROWING_ROUNDS):
            choice = self._strong_enough(trial, self._stiff_enough(trial))
            if choice == trial.choice or not (following := self._attempt(choice, "Enlarging")):
                break
            best = _better(best, trial := following)
        while (lighter := self._lightened(best)) is not best:
            best = lighter
        return best

    def _strong_enough(self, trial: Trial, least: Choice) -> Choice:
        """Under the trial's forces. All groups step up together, as capacity design ties one's size to another's."""
        places, last = np.array(least), np.array([len(group.sections) - 1 for group in self.groups])
        lowest, best, settled = np.full(len(places), np.inf), places.copy(), np.zeros(len(places), bool)
        while True:
            ratios = trial.ratios(tuple(places.tolist()))
            if not (failing := (ratios > PASSING) & ~settled).any():
                return tuple(places.tolist())
            closer = failing & (ratios < 0.99 * lowest)
            lowest[closer], best[closer] = ratios[closer], places[closer]
            settled |= (spent := failing & (places == last))
            places = np.where(spent, best, places + failing)

    def _stiff_enough(self, trial: Trial) -> Choice:
        """Enlarges the groups that take away most drift for their weight."""
        choice = trial.choice
        for check in trial.sway_failures:
            shares, places = trial.drift_shares(check), list(choice)
            needed = min(1 - 1 / (check.ratio or 1.0), _LARGEST_GAIN)
            while (missing := needed - sum(share[place] for share, place in zip(shares, places, strict=True))) > 0:
                steps = [
                    (min(gain, missing) / max(group.weights[size] - group.weights[place], 1e-9), number, size)
                    for number, (group, share, place) in enumerate(zip(self.groups, shares, places, strict=True))
                    for size in range(place + 1, len(share))
                    if (gain := share[size] - share[place]) > 1e-4
                ]
                if not steps:
                    break
                _, number, size = max(steps)
                places[number] = size
            choice = tuple(places)
        return choice

    def _lightened(self, best: Trial) -> Trial:
        """One pass over the groups, the heaviest first."""
        # With all groups lightened at once, a few quick designs rule out most sizes.
        present = _WORTH_TRYING * best.ratios(best.choice).clip(1.0)
        hopeful = [
            best.ratios(tuple(min(size, place) for place in best.choice)) <= present for size in range(max(best.choice))
        ]
        for number in np.argsort(
            [-group.weights[place] for group, place in zip(self.groups, best.choice, strict=True)]
        ):
            failures = 0
            for size in reversed(range(best.choice[number])):
                choice = (*best.choice[:number], size, *best.choice[number + 1 :])
                if self._seen.get(choice, 0.0) > best.excess:
                    failures += 1
                elif not hopeful[size][number] or best.ratios(choice)[number] > present[number]:
                    continue
                elif (trial := self._attempt(choice, "Lightening")) and trial.excess <= best.excess:
                    best = trial
                else:
                    failures += 1
                if failures == _TRIES:
                    break
        return best


def _better(first: Trial, second: Trial) -> Trial:
    return min(first, second, key=lambda trial: (trial.excess, trial.weight))
