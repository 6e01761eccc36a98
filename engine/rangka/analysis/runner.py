"""Running every case of a model."""

from concurrent.futures import Executor
from dataclasses import replace

import numpy as np

from rangka.analysis.cycling import LinkTests
from rangka.analysis.hinge_doubts import hinge_doubts
from rangka.analysis.history import Histories
from rangka.analysis.nonlinear import NonlinearCases
from rangka.analysis.plausibility import doubts
from rangka.analysis.preparing import Prepared, silent
from rangka.analysis.preparing import Progress as Progress
from rangka.analysis.spectrum import solve_spectra
from rangka.analysis.static import solve_static
from rangka.arrays import Array
from rangka.checks.checked import CheckedResults
from rangka.checks.pushover.doubts import pushover_doubts
from rangka.checks.seismic.doubts import seismic_doubts
from rangka.errors import IllConditionedError, list_names
from rangka.mechanics.threads import one_thread
from rangka.memory import working_memory
from rangka.model.cases import Combination
from rangka.model.histories import HistoryCase
from rangka.model.link_tests import LinkTest
from rangka.model.model import Model
from rangka.results.link_solution import LinkSolution
from rangka.results.solution import Solution

LEFT_OUT = "A quick run leaves nonlinear cases out. Run the whole analysis."
TESTS_SHARE = 0.6  # of the progress, for link tests
_NOTICED, _REFUSED = 1e-6, 1e-3  # equilibrium errors, as fractions of the load


def analyse(
    model: Model,
    progress: Progress | None = None,
    *,
    nonlinear: bool = True,
    histories: bool = True,
    executor: Executor | None = None,
    earlier: CheckedResults | LinkSolution | None = None,
) -> CheckedResults:
    """Run every case, and check the earthquake. `progress` is told the fraction done and the stage.

    Raises `InputError` for a model that cannot be read as a structure, and `AnalysisError` for one that cannot
    stand. A single case that cannot run is listed in `Results.failures` and has no results. So are the cases that
    a quick run without `nonlinear` or `histories` leaves out. An `executor` shares those cases among its workers.
    A link test that has not changed is taken from `earlier` results.
    """
    model, report = model.snapshot(), progress or silent
    tests = LinkTests(model, earlier.solution.link_tests if isinstance(earlier, CheckedResults) else earlier)
    tested = TESTS_SHARE if nonlinear and model.all(LinkTest) else 0.0
    ahead = 0.0 if tests.waiting else tested  # they were all run earlier
    linear = 0.3 if nonlinear and model.nonlinear_cases() else 1.0  # of the time

    def within(start: float, end: float) -> Progress:
        return lambda share, stage: report(ahead + (1 - tested) * (start + (end - start) * share), stage)

    # NumPy and SciPy each bring a pool of threads; on story-sized blocks the two only get in each other's way.
    with one_thread(), working_memory():
        prepared = Prepared(model, within(0.0, 0.8 * linear))
        system, modal, code, mesh = prepared.system, prepared.modal, prepared.code, prepared.system.mesh
        warnings, failures = prepared.warnings, prepared.failures
        failures |= dict.fromkeys(tests.waiting, LEFT_OUT) | tests.failures
        static = solve_static(system, warnings)
        within(0.0, linear)(0.85, "Spectrum cases")
        spectrum, scaling = code.scaled(solve_spectra(model, system, modal, warnings, failures))
        torsion, history, yielded = code.torsion(spectrum), None, None
        if not histories:
            failures |= dict.fromkeys(model.all(HistoryCase), LEFT_OUT)
        elif model.all(HistoryCase):
            history = Histories(prepared).solve(executor, within(0.9 * linear, linear))
        if not nonlinear:
            failures |= {case.name: LEFT_OUT for case in model.nonlinear_cases()}
        elif model.nonlinear_cases():
            yielded = NonlinearCases(prepared).solve(executor, within(linear, 1.0))
    modes = [f"mode {number + 1}" for number in range(len(modal.imbalance))]
    _check_equilibrium(
        np.array([*mesh.pattern_names, *modes], str), np.append(static.imbalance, modal.imbalance), warnings
    )
    if nonlinear and (waiting := tests.waiting):  # last, so that a building that is refused wastes none of them
        tests.run(executor, lambda share, stage: report(1 - tested + tested * share, stage))
        failures |= tests.failures
        for finished in waiting.keys() - tests.waiting.keys():
            del failures[finished]
    if model.options.modes and not len(modal.circular_frequencies) and not failures:
        warnings.append("The model has no mass that can move, so it has no modes.")
    warnings += doubts(model, mesh, modal)
    for name in model.all(Combination):
        if missing := sorted(model.cases_in(name) & failures.keys()):
            failures[name] = f"It needs case {list_names(missing)}, which has none."
    failed, reasons = (np.array(list(values), str) for values in (failures, failures.values()))
    solution = Solution(
        static,
        modal,
        spectrum,
        prepared.buckling,
        prestress=system.stress,
        rigidity_centres=prepared.centres,
        warnings=np.zeros(0, str),
        failed_cases=failed,
        failure_reasons=reasons,
        seismic=code.seismic,
        scaling=scaling,
        torsion=torsion,
        wind=code.wind,
        history=history,
        nonlinear=yielded,
        link_tests=tests.solution(),
    )
    unwarned = CheckedResults(model, mesh, solution)
    warnings += [*seismic_doubts(unwarned), *pushover_doubts(unwarned), *hinge_doubts(unwarned)]
    report(1.0, "Done")
    return CheckedResults(model, mesh, replace(solution, warnings=np.array(list(dict.fromkeys(warnings)), str)))


def _check_equilibrium(names: Array, errors: Array, warnings: list[str]) -> None:
    if (off := ~(errors <= _NOTICED)).any():
        message = (
            f"Loads and reactions are out of balance by {errors.max():.1e} of the load in {list_names(names[off])}. "
            "Look for very short members, extreme modifiers or wrong units."
        )
        if not errors.max() <= _REFUSED:
            raise IllConditionedError(message)
        warnings.append(message)
