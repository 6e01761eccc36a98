"""One run of a sweep: making its model, and reading its figures."""

import math
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from rangka.analysis.condensed import analyse_condensed
from rangka.analysis.runner import analyse
from rangka.checks.checked import CheckedResults
from rangka.errors import InputError, RangkaError
from rangka.mechanics.block_cholesky import SingularError
from rangka.mechanics.frontal import Fronts
from rangka.mechanics.substructures import TooWideError
from rangka.mechanics.threads import one_thread
from rangka.memory import working_memory
from rangka.mesh.build import build_mesh
from rangka.mesh.topology import meshed_areas
from rangka.model.cases import BucklingCase
from rangka.model.histories import HistoryCase
from rangka.model.kinds import KINDS
from rangka.model.model import Model
from rangka.model.sweeps import FIGURES, Sweep
from rangka.model.systems import Outrigger
from rangka.studies.sway import Sway, core_levers

_WORTH_CONDENSING = 2000  # shell elements
_READERS: dict[str, Callable[[str], Any]] = {
    "number": float,
    "integer": int,
    "flag": {"True": True, "False": False}.__getitem__,
}
_worker = threading.local()  # what one run leaves for the next in the same process


class Reading(NamedTuple):
    figures: list[float]  # as in FIGURES
    soft: list[str]  # the stories past the code's limits, whether or not a waiver applies
    heavy: list[str]


def set_values(model: Model, sweep: Sweep, value: str, second: str = "") -> None:
    """Make the change that one trial stands for."""
    kind = KINDS[sweep.varied]
    with model.transaction():
        if sweep.kind == "pair":
            first = model.get(Outrigger, sweep.records[0])
            other = model.all(Outrigger).get(sweep.records[1])
            if other:  # out of the way, as the first may be going where it stands
                model.remove(other)
            model.update(first, story=value)
            model.add((other or first).changed(name=sweep.records[1], story=second))
            return
        field = kind.fields[sweep.field]
        try:
            typed = _READERS.get(field.kind, str)(value)
        except (ValueError, KeyError):
            raise InputError(f"{field.label} cannot be '{value}'. Give one of the sweep's values.") from None
        model.update_all([model.get(kind, name) for name in sweep.records], **{sweep.field: typed})


def reference_of(model: Model, sweep: Sweep) -> Model:
    """What the trials are set against: the building without the outriggers that move, or as it is."""
    model = model.alone()
    if sweep.kind != "field":
        model.remove(*(one for name, one in model.all(Outrigger).items() if name in sweep.records))
    return model


def try_values(model: Model, sweep: Sweep, value: str, second: str = "") -> Reading:
    model, axis = model.alone(), "XY".index(sweep.direction)
    set_values(model, sweep, value, second)
    if meshed_areas(model) and not (model.options.p_delta or _needs_histories(model, sweep.case)):
        changed = model.level_number(second or value) if sweep.kind != "field" else 0
        # The whole analysis below then gives the answer, or says what is wrong.
        with suppress(TooWideError, SingularError, RangkaError):
            if reading := _condensed(model, sweep.case, axis, changed):
                return reading
    return read(linear_results(model, sweep.case), sweep.case, axis)


def _needs_histories(model: Model, case: str) -> bool:
    return not model.cases_in(case).isdisjoint(model.all(HistoryCase))


def linear_results(model: Model, case: str = "") -> CheckedResults:
    """Without the slow cases that a sweep does not read."""
    model = model.alone()
    model.put_all(BucklingCase, [], replace=True)
    return analyse(model, nonlinear=False, histories=_needs_histories(model, case))


def _condensed(model: Model, case: str, axis: int, changed: int) -> Reading | None:
    with one_thread(), working_memory():
        if len((mesh := build_mesh(model, [])).shells) < _WORTH_CONDENSING:
            return None
        fronts, levers = vars(_worker).setdefault("fronts", Fronts()), core_levers(mesh, axis)
        results = analyse_condensed(model, mesh, levers, fronts, changed)
        reading = read(results, case, axis)
    unknown = [key for key, figure in zip(FIGURES, reading.figures, strict=True) if math.isnan(figure)]
    building = results.building
    if building and not all(np.isfinite(building.stiffness(axis)).all() for axis in building.directions):
        return None
    return None if set(unknown) - (set() if levers.any() else {"core_moment"}) else reading


def read(results: CheckedResults, case: str, axis: int) -> Reading:
    if case not in results.model.case_names():
        raise InputError(f"With this value the model has no case '{case}'. Sweep under another case.")
    sway = Sway(results, case, axis)
    soft, heavy = results.building.irregularities.soft_and_heavy() if results.building else ([], [])
    return Reading([getattr(sway, key) for key in FIGURES], soft, heavy)
