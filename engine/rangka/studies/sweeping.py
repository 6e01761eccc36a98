"""Sweeps: an outrigger at every story, the best pair of them, or any field of any records."""

import math
import pickle
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Executor
from functools import lru_cache, partial
from itertools import combinations, product
from typing import Any

import numpy as np

from rangka.analysis.executor import as_they_finish, given_or_local
from rangka.analysis.preparing import silent
from rangka.analysis.runner import Progress
from rangka.checks.checked import CheckedResults
from rangka.errors import AnalysisError, InputError, RangkaError, list_names
from rangka.files.atomic import PathLike
from rangka.limits import SWEEP_VALUES
from rangka.model.edits.systems import members_of
from rangka.model.geometry import Story
from rangka.model.model import Model
from rangka.model.sweeps import FIGURES, Sweep
from rangka.model.systems import Bracing, Outrigger
from rangka.records import Record
from rangka.studies.journal import Journal
from rangka.studies.sway import Sway, lateral_case
from rangka.studies.trials import Reading, linear_results, read, reference_of, set_values, try_values

Values = tuple[str, str]  # the second is a pair's upper story
_STILL = 1e-12  # m; below this, round-off would choose the best trial
_COARSE = 6  # stories tried for each of a pair, before the search closes in


def outrigger_study(
    model: Model,
    outrigger: str | Outrigger | None = None,
    *,
    pair: bool = False,
    stories: Iterable[str] | None = None,
    case: str | None = None,
    direction: str | None = None,
    executor: Executor | None = None,
    journal: PathLike | None = None,
    progress: Progress | None = None,
) -> Sweep:
    """Try an outrigger or belt truss at every story, or search for the `pair` of stories that sways least.

    The model is not changed: `model.put` keeps the sweep in the project, and `apply_trial` takes a position.
    """
    outriggers = model.all(Outrigger)
    if not outriggers:
        raise InputError("The model has no outrigger or belt truss to move. Add one at any story first.")
    if outrigger is None and len(outriggers) > 1 + pair:
        raise InputError(f"The model has several outriggers. Name the one to move: {list_names(outriggers)}.")
    lowest = min(outriggers.values(), key=lambda one: model.level_number(one.story))
    moved = model.get(Outrigger, outrigger or lowest)
    others = [name for name in outriggers if name != moved.name]
    partner = others[0] if len(others) == 1 else model.free_name(Outrigger, f"{moved.name}-")
    order = {story: number for number, story in enumerate(model.stories)} | {"": 0}
    highest = len(model.stories) - (outriggers.get(partner, moved) if pair else moved).stories
    fitting = list(model.stories)[: max(highest + 1, 0)]

    def fit(low: str, high: str) -> bool:
        return order[high] - order[low] > moved.stories

    asked = {model.get(Story, name).name for name in _listed(() if stories is None else stories)}
    if not (places := [name for name in fitting if stories is None or name in asked])[pair:]:
        raise InputError(f"{moved.title} does not fit in {'two' if pair else 'any'} of those stories. Choose more.")
    sweep = Sweep(
        f"{moved.name} {'pair' if pair else 'position'}",
        kind="pair" if pair else "outrigger",
        varied=Outrigger.collection,
        records=(moved.name, partner) if pair else (moved.name,),
        field="story",
    )
    with given_or_local(executor) as pool:
        trials = _Trials(model, sweep, case, direction, pool, journal, progress)
        if pair:
            _search_pair(trials, places, fit)
        else:
            trials.run([(story, "") for story in places])
    return trials.finished(sorted(trials.found, key=lambda values: [order[story] for story in values]))


def sweep(
    model: Model,
    records: Record | Iterable[Record],
    field: str,
    values: Iterable[Any],
    *,
    case: str | None = None,
    direction: str | None = None,
    executor: Executor | None = None,
    journal: PathLike | None = None,
    progress: Progress | None = None,
) -> Sweep:
    """Give a field of some records each of the values in turn: a link length, a knee's proportion, a section."""
    given = _listed(records)
    if not all(isinstance(one, Record) for one in given):
        raise InputError("Give the records to sweep themselves, such as model.frames['B1'], and not their names.")
    chosen = [model.get(type(one), one) for one in given]
    if len({type(record) for record in chosen}) != 1:
        raise InputError("Choose one or more records of one kind to sweep.")
    first = chosen[0]
    fields = [
        key for key, one in first.fields.items() if one.kind not in ("rows", "choices", "text") and not one.derived
    ]
    if field not in fields:
        raise first.refuse(f"'{field}' cannot be swept. Choose one of {', '.join(fields)}.")
    described = first.fields[field]
    if idle := next((record for record in chosen if not record.applies(field)), None):
        raise idle.refuse(f"{described.label} has no effect on it. Leave it out of the sweep.")
    if len(listed := _listed(values)) > SWEEP_VALUES:
        raise InputError(f"A sweep takes at most {SWEEP_VALUES:,} values. Give fewer.")
    typed = [described.checked(value) for value in listed]
    if not typed or None in typed:
        raise InputError(f"Give one or more values of {described.label}, none of them empty.")
    whose = first.name if len(chosen) == 1 and not first.single else first.plural().lower()
    names = tuple(record.name for record in chosen)
    plan = Sweep(f"{described.label} of {whose}", varied=first.collection, records=names, field=field)
    wanted = list(dict.fromkeys((str(value), "") for value in typed))
    with given_or_local(executor) as pool:
        trials = _Trials(model, plan, case, direction, pool, journal, progress)
        trials.run(wanted)
    return trials.finished(wanted)


def _listed(given: Any) -> list[Any]:
    """One name or value stands for a list of one."""
    return list(given) if isinstance(given, Iterable) and not isinstance(given, (str, Record)) else [given]


def holds_for(sweep: Sweep, model: Model) -> bool:
    """Whether the model is the one that was swept, but for what `apply_trial` has changed."""
    return model.fingerprint() in sweep.fingerprints


def apply_trial(model: Model, sweep: Sweep, value: Any, second: str = "") -> None:
    """Give the model one of the values: a story, a pair of stories, or that of the field."""
    held = holds_for(sweep := model.all(Sweep).get(sweep.name, sweep), model)
    if sweep.kind == "pair" and not second:
        raise sweep.refuse("it is of a pair. Give both stories.")
    set_values(model, sweep, str(value), second)
    if held and sweep.name in model.all(Sweep):
        model.put(sweep.changed(fingerprints=dict.fromkeys([*sweep.fingerprints, model.fingerprint()]).keys()))


class _Trials:
    def __init__(
        self,
        model: Model,
        sweep: Sweep,
        case: str | None,
        direction: str | None,
        pool: Executor,
        journal: PathLike | None,
        progress: Progress | None,
    ) -> None:
        if direction not in (None, "X", "Y"):
            raise InputError(f"The direction must be X or Y, not {direction!r}.")
        self._model, self._pool, self._journal = model.alone(), pool, Journal(journal)
        self._tell, self._fingerprint = progress or silent, model.fingerprint()
        self.found: dict[Values, Reading | str] = {}
        job = partial(_reference, self._model, sweep, case, direction)
        ((_, outcome),) = as_they_finish(pool, {0: job}, lambda share: self._tell(0.0, "The reference"))
        if isinstance(outcome, RangkaError):
            raise outcome
        self._sweep: Sweep = outcome[0]
        self._reference: Reading = outcome[1]

    def run(self, wanted: Sequence[Values]) -> None:
        jobs, packed = {}, pickle.dumps(self._model)  # once, and not for every trial
        for values in (values for values in wanted if values not in self.found):
            if kept := self._journal.figures(self._key(values)):
                self.found[values] = Reading(*kept)
            else:
                jobs[values] = partial(_try_packed, packed, self._sweep, *values)
        for values, outcome in as_they_finish(
            self._pool, jobs, lambda share: self._tell(share, f"{len(self.found)} tried")
        ):
            self.found[values] = str(outcome) if isinstance(outcome, RangkaError) else outcome
            if isinstance(outcome, Reading):
                self._journal.keep_figures(self._key(values), outcome)

    def _key(self, values: Values) -> object:
        return self._fingerprint, vars(self._sweep), values

    def sway(self, values: Values) -> float:
        found = self.found[values]
        return math.inf if isinstance(found, str) else found.figures[0]

    def finished(self, order: Sequence[Values]) -> Sweep:
        if all(isinstance(found, str) for found in self.found.values()):
            raise AnalysisError(f"No trial could be run. With {order[0][0]}: {self.found[order[0]]}")
        rows = [self._row(("", ""), self._reference), *(self._row(values, self.found[values]) for values in order)]
        return self._sweep.changed(trials=rows, fingerprints=[self._fingerprint])

    def _row(self, values: Values, found: Reading | str) -> tuple[Any, ...]:
        if isinstance(found, str):
            return *values, *[None] * len(FIGURES), "", "", found
        new = (
            ", ".join(story for story in stories if story not in before)
            for stories, before in zip(found[1:], self._reference[1:], strict=True)
        )
        return *values, *(None if math.isnan(figure) else figure for figure in found.figures), *new, ""


_unpacked = lru_cache(maxsize=1)(pickle.loads)


def _try_packed(model: bytes, sweep: Sweep, value: str, second: str) -> Reading:
    return try_values(_unpacked(model), sweep, value, second)


def _reference(model: Model, sweep: Sweep, case: str | None, direction: str | None) -> tuple[Sweep, Reading]:
    """The sweep with its case and direction settled, and the figures that its trials are set against."""
    results = linear_results(reference_of(model, sweep), case or "")
    if case:
        results.check_case(case)
    axes = ["XY".index(direction)] if direction else _stiffened_axes(model, sweep, results)
    sways = [Sway(results, found, axis) for axis in axes if (found := case or lateral_case(results, axis))]
    if not sways:
        along = " or ".join("XY"[axis] for axis in axes)
        raise InputError(f"No case pushes the building in {along}. Define the earthquake, or a lateral load.")
    sway = max(sways, key=lambda sway: sway.roof_displacement)
    if sway.roof_displacement < _STILL:
        raise InputError(f"{sway.case} does not move the roof in {'XY'[sway.axis]}. Choose another case or direction.")
    return sweep.changed(case=sway.case, direction="XY"[sway.axis]), read(results, sway.case, sway.axis)


def _stiffened_axes(model: Model, sweep: Sweep, results: CheckedResults) -> list[int]:
    """Those along which the swept trusses or braced bays run; for other records, both."""
    records = (model.find((sweep.varied,), name) for name in sweep.records)
    frames = [frame for one in records if isinstance(one, (Bracing, Outrigger)) for frame in members_of(model, one)]
    spans = [np.subtract(model.joints[frame.j].point, model.joints[frame.i].point) for frame in frames]
    reach = np.abs(np.reshape(spans, (-1, 3))[:, :2]).sum(axis=0)
    active = [axis for axis in (0, 1) if results.mesh.active[axis]]
    return [axis for axis in active if reach[axis] >= 0.2 * reach.max()] or active


def _search_pair(trials: _Trials, stories: Sequence[str], apart: Callable[[str, str], bool]) -> None:
    """A coarse grid of pairs, and then ever smaller steps from the best until no neighbour is better."""

    def best_of(pairs: Iterable[tuple[int, int]]) -> tuple[int, int]:
        named = {(low, high): (stories[low], stories[high]) for low, high in pairs if 0 <= low < high < len(stories)}
        if not (named := {pair: names for pair, names in named.items() if apart(*names)}):
            raise InputError("Two outriggers cannot share a floor. Choose stories that are further apart.")
        trials.run(list(named.values()))
        return min(named, key=lambda pair: trials.sway(named[pair]))

    grid = np.unique(((np.arange(_COARSE) + 0.5) * len(stories) / _COARSE).astype(int)).tolist()
    best, step = best_of(combinations(grid, 2)), max(1, len(stories) // (2 * _COARSE))
    while step:
        better = best_of((best[0] + down, best[1] + up) for down, up in product((0, -step, step), repeat=2))
        best, step = better, step // 2 if better == best else step
