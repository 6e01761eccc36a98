"""What every case of a model shares: its factorised structure, its modes and the code's loads."""

import threading
from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from functools import partial
from typing import Any, Protocol, TypeVar

from rangka.analysis.code_loads import CodeLoads
from rangka.analysis.executor import as_they_finish, one_by_one
from rangka.analysis.modal import modal_options, solve_modes
from rangka.analysis.second_order import apply_p_delta, extra_cuts, solve_buckling
from rangka.analysis.static import rigidity_centres
from rangka.analysis.system import System
from rangka.errors import RangkaError
from rangka.mechanics.threads import one_thread
from rangka.mesh.build import build_mesh
from rangka.model.cases import BucklingCase
from rangka.model.model import Model

Progress = Callable[[float, str], None]
T_co = TypeVar("T_co", covariant=True)
_worker = threading.local()


def silent(fraction: float, stage: str) -> None:
    """Progress that nobody hears."""


class Prepared:
    def __init__(self, model: Model, report: Progress = silent) -> None:
        self.model, self.warnings, self.failures = model, list[str](), dict[str, str]()
        report(0.0, "Meshing")
        mesh = build_mesh(model, self.warnings)
        report(0.3, "Factorising")
        system = System(mesh, self.warnings)
        if model.options.p_delta or model.all(BucklingCase):
            report(0.45, "Second-order effects")
            if len((cuts := extra_cuts(model, system))[0]):
                del system
                system = System(build_mesh(model, [], cuts, mesh), self.warnings)
        self.system, self.buckling = system, solve_buckling(model, system, self.warnings, self.failures)
        if model.options.p_delta:
            apply_p_delta(model, system, model.options.p_delta, self.warnings)
        report(0.65, "Modes")
        self.modal, self.centres = solve_modes(system, modal_options(model), self.warnings), rigidity_centres(system)
        report(0.9, "Static cases")
        self.code = CodeLoads(model, system, self.modal, self.centres, self.failures)


class CaseRunner(Protocol[T_co]):
    prepared: Prepared

    def run(self, name: str, advance: Callable[[float], None] = ...) -> T_co: ...


def run_cases(runner: CaseRunner[T_co], names: Sequence[str], pool: Executor | None, tell: Progress) -> dict[str, T_co]:
    """By name and in order, here or through an executor. Those that fail go among the failures."""
    found, prepared = dict[str, T_co | RangkaError](), runner.prepared
    if pool and len(names) > 1:
        jobs = {name: partial(_in_worker, type(runner), prepared.model.alone(), name) for name in names}
        found |= as_they_finish(pool, jobs, lambda share: tell(share, f"{len(names)} cases"))
    else:
        here = {name: partial(runner.run, name) for name in names}
        found |= one_by_one(here, lambda share, name: tell(share, f"Case {name}"))
    prepared.failures |= {name: str(found[name]) for name in names if isinstance(found[name], RangkaError)}
    return {name: outcome for name in names if not isinstance(outcome := found[name], RangkaError)}


def _in_worker(runner: Callable[[Prepared], Any], model: Model, name: str) -> Any:
    """The runner is kept for the next case of the same model."""
    key = runner, model.fingerprint(), list(model.joints), list(model.frames)  # their order numbers the results
    with one_thread():
        if getattr(_worker, "key", None) != key:
            _worker.key = _worker.runner = None
            _worker.runner, _worker.key = runner(Prepared(model)), key
        return _worker.runner.run(name)
