"""Running the pushovers and nonlinear histories of a model."""

from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from dataclasses import fields, is_dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from rangka.analysis.hinged import HingedStructure
from rangka.analysis.preparing import Prepared, Progress, run_cases
from rangka.analysis.pushover import push
from rangka.analysis.recording import Run
from rangka.analysis.shaking import shake
from rangka.mesh.hinges import place_hinges
from rangka.model.hinges import PushoverCase
from rangka.results.solution import HingePlaces, NonlinearSolution


class NonlinearCases:
    def __init__(self, prepared: Prepared) -> None:
        self.prepared, self._structures = prepared, dict[tuple[str | None, bool], HingedStructure]()
        self._cases = {c.name: c for c in prepared.model.nonlinear_cases()}
        self._found = place_hinges(prepared.model, prepared.system.mesh)

    @cached_property
    def _places(self) -> HingePlaces:
        members, stations, hinges, spans = zip(*self._found, strict=True)
        names, kinds = [hinge.name for hinge in hinges], [hinge.kind for hinge in hinges]
        return HingePlaces(*map(np.array, (members, stations, names, kinds, spans)))

    def solve(self, pool: Executor | None, tell: Progress) -> NonlinearSolution | None:
        if not self._found:
            reason = "No member has a hinge, so nothing can yield. Assign hinges."
            self.prepared.failures |= dict.fromkeys(self._cases, reason)
            return None
        runs = run_cases(self, list(self._cases), pool, tell)
        return _gathered(runs, self._places) if runs else None

    def run(self, name: str, advance: Callable[[float], None] = lambda share: None) -> Run:
        prepared, case = self.prepared, self._cases[name]
        if (key := (case.gravity, case.p_delta)) not in self._structures:  # one at a time, for memory
            self._structures = {key: HingedStructure(prepared.model, prepared.system, self._places, case)}
        if isinstance(case, PushoverCase):
            return push(prepared.model, self._structures[key], case, prepared.modal, prepared.code.seismic)
        return shake(prepared.model, self._structures[key], case, prepared.modal, advance)


def _joined(bundles: Sequence[Any]) -> Any:
    """Dataclasses of arrays, end to end."""
    if not is_dataclass(first := bundles[0]):
        return np.concatenate(bundles)
    return type(first)(*(_joined([getattr(bundle, field.name) for bundle in bundles]) for field in fields(first)))  # type: ignore[misc]


def _gathered(named: dict[str, Run], places: HingePlaces) -> NonlinearSolution:
    runs = list(named.values())
    return NonlinearSolution(
        np.array(list(named)),
        np.array([run.stop.ending for run in runs]),
        np.array([run.stop.reason for run in runs]),
        np.array([run.axis for run in runs]),
        np.array([run.load for run in runs]),
        places,
        np.array([run.backbones for run in runs]),
        _joined([replace(run.steps, runs=run.steps.runs + number) for number, run in enumerate(runs)]),
        _joined([replace(run.events, runs=run.events.runs + number) for number, run in enumerate(runs)]),
        np.repeat(np.arange(len(runs)), [len(run.trace) for run in runs]),
        _joined([run.trace for run in runs]),
        np.array([run.peak_drifts for run in runs]),
    )
