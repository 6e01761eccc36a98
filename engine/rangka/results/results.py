"""The results of one analysis."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import fields, is_dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from rangka.arrays import Array
from rangka.errors import AnalysisError, InputError, list_names
from rangka.mesh.mesh import Mesh
from rangka.model.cases import Combination, SpectrumCase
from rangka.model.geometry import TOLERANCE, Frame, Joint
from rangka.model.histories import HistoryCase
from rangka.model.kinds import KINDS
from rangka.model.model import Model
from rangka.results.histories import coordinates, shaking
from rangka.results.response import Bound, Response
from rangka.results.solution import HistorySolution, ModalSolution, Shapes, Solution
from rangka.results.states import States
from rangka.tables import Table

if TYPE_CHECKING:
    from rangka.results.catalogue import TableKind
    from rangka.results.nonlinear import NonlinearRun


def _freeze(bundle: Any) -> None:
    for value in (getattr(bundle, field.name) for field in fields(bundle)):
        if is_dataclass(value):
            _freeze(value)
        elif value is not None:
            value.flags.writeable = False


class Results:
    """They never change, and they keep the model they came from. Units are kN, m, t, s and radians."""

    def __init__(self, model: Model, mesh: Mesh, solution: Solution) -> None:
        self._model, self.mesh, self.solution = model.snapshot(), mesh, solution
        _freeze(mesh)
        _freeze(solution)
        self.static_states = States(
            mesh, solution.static.displacements, solution.static.reactions, loaded=True, stress=solution.prestress
        )
        self.modal_states = States(
            mesh, solution.modal.displacements, solution.modal.reactions, loaded=False, stress=solution.prestress
        )
        self._states: dict[int, States] = {}
        self._weights: dict[str, Array] = {}

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._model, self.mesh, self.solution)

    @property
    def model(self) -> Model:
        """A copy of the model as it was analysed."""
        return self._model.snapshot()

    @cached_property
    def fingerprint(self) -> str:
        return self._model.fingerprint()

    def is_current(self, model: Model) -> bool:
        """Whether these are the results of `model` as it now is."""
        return not any(KINDS[name].affects_results for name in self._model.differing(model))

    @property
    def warnings(self) -> list[str]:
        return list(map(str, self.solution.warnings))

    @property
    def failures(self) -> dict[str, str]:
        """The cases and combinations that have no results, and why."""
        return dict(zip(self.solution.failed_cases.tolist(), self.solution.failure_reasons.tolist(), strict=True))

    @property
    def cases(self) -> list[str]:
        """The cases and combinations that have results."""
        return list(self._cases)

    @cached_property
    def _cases(self) -> dict[str, None]:
        failed = self.failures
        return dict.fromkeys(name for name in self._model.case_names() if name not in failed)

    @property
    def periods(self) -> Array:
        return 2 * np.pi / self.solution.modal.circular_frequencies

    @property
    def mass_ratios(self) -> Array:
        """(mode, 3): each mode's share of the free mass in X, in Y and about Z."""
        modal = self.solution.modal
        ratios: Array = modal.participation**2 / np.where(modal.free_mass > 0, modal.free_mass, np.inf)
        return ratios

    @property
    def buckling_factors(self) -> dict[str, Array]:
        """By buckling case: the multiples of its load at which the structure buckles, lowest first."""
        buckling = self.solution.buckling
        return {case: buckling.factors[buckling.case_names == case] for case in buckling.case_names.tolist()}

    def buckling_states(self, case: str) -> States:
        if case not in self.buckling_factors:
            raise InputError(f"There is no buckling case named '{case}' with results.")
        shapes = self.solution.buckling.displacements[self.solution.buckling.case_names == case]
        return States(self.mesh, shapes, np.zeros((len(shapes), len(self.mesh.supported_nodes), 6)), loaded=False)

    def check_case(self, case: str) -> None:
        if isinstance(case, str) and case in self._cases:
            return
        if case in self.failures:
            raise AnalysisError(f"Case '{case}' has no results. {self.failures[case]}")
        raise InputError(f"There is no case named '{case}' in these results. They have: {list_names(self.cases, 20)}.")

    def bounds_of(self, case: str) -> tuple[str, ...]:
        """('',) if a case has one signed value, ('max',) if a peak of either sign, ('max', 'min') if a range."""
        if combination := self._model.all(Combination).get(case):
            if combination.method in ("absolute", "srss", "mean"):
                return ("max",)
            terms = {self.bounds_of(name) for name, _ in combination.terms}
            return (
                terms.pop()
                if len(terms) == 1 and (combination.method == "add" or ("max",) in terms)
                else ("max", "min")
            )
        if case in self._model.all(HistoryCase):
            return "max", "min"
        return ("max",) if case in self._model.all(SpectrumCase) else ("",)

    def response(self, measure: Callable[[States], Array]) -> Response:
        return Response(self, measure)

    def states_of(self, shapes: Shapes) -> States:
        """Of one of the solution's own sets of shapes."""
        if id(shapes) not in self._states:
            stress = self.solution.prestress
            self._states[id(shapes)] = States(
                self.mesh, shapes.displacements, shapes.reactions, loaded=False, stress=stress
            )
        return self._states[id(shapes)]

    @cached_property
    def nonlinear(self) -> "dict[str, NonlinearRun]":
        """The pushovers and nonlinear histories that ran, by name."""
        from rangka.results.nonlinear import NonlinearRun

        found, cases = self.solution.nonlinear, {case.name: case for case in self._model.nonlinear_cases()}
        return {name: NonlinearRun(self, found, cases[name]) for name in found.case_names.tolist()} if found else {}

    # Histories

    def _history(self, case: str) -> tuple[HistorySolution, int, HistoryCase]:
        self.check_case(case)
        if not (self.solution.history and case in self._model.all(HistoryCase)):
            raise InputError(f"'{case}' has no values in time. Choose a history case.")
        history = self.solution.history
        return history, history.case_names.tolist().index(case), self._model.get(HistoryCase, case)

    def times(self, case: str) -> Array:
        """Of a history case: those of its values with `bound="time"`."""
        return shaking(self._model, self._history(case)[2]).times

    def history_factors(self, case: str) -> Array:
        """On the motions in X, Y and Z, with every scale in them."""
        history, number, _ = self._history(case)
        return np.asarray(history.factors[number])

    def history_weights(self, case: str) -> Array:
        """(time, shape)."""
        if case not in self._weights:
            history, number, record = self._history(case)
            shapes = self.solution.modal.circular_frequencies, history.participation
            if history.ritz and record.method != "modal":
                shapes = history.ritz.circular_frequencies, history.ritz.participation
            ground, periods = shaking(self._model, record), history.rayleigh_periods[number]
            self._weights[case] = coordinates(record, ground, history.factors[number], *shapes, periods)
        return self._weights[case]

    def state_at(self, case: str, step: int) -> States:
        """A history case at one of its `times`."""
        history, _, record = self._history(case)
        parts: list[Shapes | ModalSolution] = [self.solution.modal, history.missing_mass]
        if history.ritz and record.method != "modal":
            parts = [history.ritz.shapes]
        weights = np.split(self.history_weights(case)[step], [len(parts[0].displacements)])
        displacements, reactions = (
            sum(np.tensordot(some, getattr(part, key), 1) for some, part in zip(weights, parts, strict=False))
            for key in ("displacements", "reactions")
        )
        return States(
            self.mesh, np.array([displacements]), np.array([reactions]), loaded=False, stress=self.solution.prestress
        )

    # Single objects

    @cached_property
    def member_numbers(self) -> dict[str, int]:
        return {name: number for number, name in enumerate(self.mesh.member_names.tolist())}

    @cached_property
    def _nodes(self) -> dict[str, int]:
        return dict(zip(self.mesh.joint_names.tolist(), self.mesh.topology.joint_nodes.tolist(), strict=True))

    def _node(self, joint: str | Joint | tuple[float, float, float]) -> int:
        found = self._model.get(Joint, joint) if isinstance(joint, (str, Joint)) else self._model.find_joint(joint)
        if found is not None:
            return self._nodes[found.name]
        meshed = np.unique(self.mesh.shells.nodes)
        if not len(near := meshed[np.linalg.norm(self.mesh.points[meshed] - np.array(joint), axis=1) <= TOLERANCE]):
            raise InputError(f"There is no joint at {joint}. Add one there, or ask for a station on a member.")
        return int(near[0])

    def _stations(self, member: str | Frame, stations: ArrayLike | None) -> tuple[Array, Array]:
        number = self.member_numbers[self._model.get(Frame, member).name]
        length = self.mesh.topology.member_length[number]
        x = np.array([0.0, length]) if stations is None else np.atleast_1d(np.asarray(stations, float))
        slack = 2 * TOLERANCE  # meshing may move each end by the tolerance
        if x.ndim > 1 or not ((x >= -1e-6) & (x <= length + slack)).all():
            raise InputError(f"Stations on member {self.mesh.member_names[number]} run from 0 to {length:g} m.")
        return np.full(len(x), number), x.clip(0, length)

    def displacement(
        self, joint: str | Joint | tuple[float, float, float], case: str, bound: Bound | None = None
    ) -> Array:
        """UX, UY, UZ, RX, RY, RZ of a joint, given by name or place, or of a node of a wall or floor."""
        node = self._node(joint)
        return self.response(lambda states: states.displacements[:, node]).value(case, bound)

    def reaction(self, joint: str | Joint | tuple[float, float, float], case: str, bound: Bound | None = None) -> Array:
        """FX, FY, FZ, MX, MY, MZ of the support or springs at a joint."""
        here = self.mesh.supported_nodes == self._node(joint)
        return self.response(lambda states: states.reactions[:, here].sum(axis=1)).value(case, bound)

    def base_reaction(self, case: str, bound: Bound | None = None) -> Array:
        return self.response(States.base_reactions).value(case, bound)

    def member_forces(
        self, member: str | Frame, case: str, stations: ArrayLike | None = None, bound: Bound | None = None
    ) -> Array:
        """(station, 6): P, V2, V3, T, M2, M3 at distances from end I, or at both joints.

        At a point load the value is that just past it; at end J, just before.
        """
        members, x = self._stations(member, stations)
        after = x < self.mesh.topology.member_length[members] - 1e-9
        return self.response(lambda states: states.member_forces(members, x, after)).value(case, bound)

    def member_deflections(
        self, member: str | Frame, case: str, stations: ArrayLike | None = None, bound: Bound | None = None
    ) -> Array:
        """(station, 5): displacements along local 1, 2, 3 and the section's rotations about 2 and 3."""
        members, x = self._stations(member, stations)
        return self.response(lambda states: states.member_deflections(members, x)).value(case, bound)

    def mode_shape(self, mode: int, joint: str | Joint | tuple[float, float, float]) -> Array:
        """A joint's six displacements in a mode (the first is 1), normalised to unit modal mass."""
        if not 1 <= mode <= len(self.periods):
            raise InputError(f"There is no mode {mode}. The analysis found {len(self.periods)}.")
        return np.array(self.modal_states.displacements[mode - 1, self._node(joint)])

    # Tables

    @property
    def table_kinds(self) -> "Mapping[str, TableKind]":
        from rangka.results.catalogue import TABLES

        return TABLES

    @property
    def table_names(self) -> list[str]:
        return list(self.table_kinds)

    def table(self, name: str, cases: Iterable[str] | str | None = None) -> Table:
        """A table of results, for the given cases or all."""
        if name not in self.table_kinds:
            raise InputError(
                f"There is no table of results named '{name}'. Choose one of {', '.join(self.table_kinds)}."
            )
        buckling = list(self.buckling_factors) if name == "buckling-factors" else []
        chosen = self.cases if cases is None else [cases] if isinstance(cases, str) else list(cases)
        for case in chosen:
            if case not in buckling and not (case in self.nonlinear and self.table_kinds[name].nonlinear):
                self.check_case(case)
        return Table(name, self.table_kinds[name].title, self.table_kinds[name].build(self, chosen))

    def __repr__(self) -> str:
        return f"<Results: {len(self.cases)} cases, {len(self.periods)} modes, {len(self.warnings)} warnings>"
