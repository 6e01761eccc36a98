"""One pushover or nonlinear history: its curve, its hinges and its state at each kept step."""

from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from rangka.arrays import Array, matching_pairs, sum_rows
from rangka.errors import AnalysisError, InputError
from rangka.mechanics.backbone import Backbone
from rangka.mechanics.frame import M2, M3
from rangka.mesh.hinges import hinge_forces, hinge_rows, single_load_mesh
from rangka.mesh.mesh import Mesh
from rangka.model.hinges import Nonlinear, NonlinearHistory, PushoverCase
from rangka.model.model import Model
from rangka.results.solution import HingePlaces, NonlinearSolution
from rangka.results.states import States
from rangka.results.stories import largest_drift_ratios

if TYPE_CHECKING:
    from rangka.results.results import Results

HINGE_STATES = ("A-B", "B-IO", "IO-LS", "LS-CP", "CP-C", "C-D", "D-E", "beyond E")
HINGE_POINTS = ("B", "IO", "LS", "CP", "C", "D", "E")
TARGET_REACHED, RECORD_ENDED, MECHANISM = "target reached", "end of the record", "mechanism"
GRAVITY_LOST, UNFINISHED = "loss of gravity support", "unfinished"


def control_weights(model: Model, mesh: Mesh, case: Nonlinear, axis: int) -> tuple[Array, float]:
    """(node, 6): what gives the control displacement; and the control point's height above the seismic base."""
    weights = np.zeros(mesh.mass.shape)
    if case.control_joint:
        nodes = mesh.topology.joint_nodes[mesh.joint_names == case.control_joint]
    else:
        built = np.unique(mesh.node_level[mesh.on_level & mesh.connected])
        level = model.level_number(case.control_story) if case.control_story else built.max(initial=0)
        nodes = np.flatnonzero(mesh.on_level & (mesh.node_level == level) & (mesh.connected | (mesh.node_floor >= 0)))
        if not (level and len(nodes)):
            raise AnalysisError("It has no story with joints to watch. Choose a control joint, or another story.")
    mass = mesh.gathered_mass[nodes] + 1e-300 * (not mesh.gathered_mass[nodes].any())
    weights[nodes, axis] = mass / mass.sum()
    return weights, float(mesh.points[nodes[0], 2] - mesh.levels[model.seismic_base])


class HingedStates(States):
    """One state, in which hinges have (hinge, 3) `plastic` deformations."""

    def __init__(self, mesh: Mesh, displacements: Array, reactions: Array, places: HingePlaces, plastic: Array) -> None:
        misfit = hinge_rows(mesh, places.members, places.stations, places.kinds).T @ plastic.ravel()
        super().__init__(mesh, displacements, reactions, loaded=True, plastic=misfit.reshape(1, -1, 6))
        hinge, part = np.nonzero(plastic)
        self._kink_elements, self._kink_places = mesh.locate(places.members[hinge], places.stations[hinge], True)
        self._kinks = plastic[hinge, part, None] * np.eye(6)[hinge_forces(places.kinds)[hinge, part]]

    def _kinked(self, elements: Array, x: Array) -> Array:
        kink, station = matching_pairs(self._kink_elements, elements)
        beyond = x[station] - self._kink_places[kink]
        stretch, slip, _, _, turn_2, turn_3 = self._kinks[kink].T * (beyond >= -1e-9)
        added = np.column_stack([stretch, slip + turn_3 * beyond, turn_2 * beyond, -turn_2, turn_3])
        return np.asarray(super()._deflections(elements, x) + sum_rows(station, added, len(x)))

    def _deflections(self, elements: Array, x: Array) -> Array:
        # A released end I has turned by whatever brings end J to its joint.
        frames, moved = self.mesh.frames, self._kinked(elements, x)
        length = frames.length[elements]
        gap = (
            frames.end_displacements(self.displacements, elements, 1)[..., 1:3]
            - self._kinked(elements, length)[..., 1:3]
        )
        lean = gap * frames.releases[elements, 0][:, [M3, M2]] / length[:, None]
        moved[..., 1:3] += lean * x[:, None]
        moved[..., [4, 3]] += lean * [1.0, -1.0]
        return moved


class NonlinearRun:
    """Displacements and base shears of a pushover are positive along the push. Step 0 is the state under gravity."""

    def __init__(self, results: "Results", solution: NonlinearSolution, case: PushoverCase | NonlinearHistory) -> None:
        self.results, self.case, self.places, self._solution = results, case, solution.places, solution
        self._number = number = solution.case_names.tolist().index(case.name)
        self.ending, self.reason = str(solution.endings[number]), str(solution.reasons[number])
        self.axis = int(solution.axes[number])
        self._steps = slice(*np.searchsorted(solution.steps.runs, [number, number + 1]))
        self.times, self.displacements, self.shears = solution.steps.curve[self._steps].T
        self.trace: Array = solution.trace[solution.trace_runs == number]  # (point, 3): time, displacement, shear
        self.hinge_states: Array = solution.steps.states[self._steps]  # (step, hinge)
        self.hinge_forces: Array = solution.steps.forces[self._steps]  # (step, hinge, 3)
        self.plastic: Array = solution.steps.plastic[self._steps]
        self.node_displacements: Array = solution.steps.shapes.displacements[self._steps]
        self.imbalance: Array = solution.steps.imbalance[self._steps]
        self.peak_drifts: Array = solution.peak_drifts[number]  # (level, 2)
        events, own = solution.events, solution.events.runs == number
        self.event_hinges = events.hinges[own]
        self.event_points = events.points[own]
        self.event_curve = events.curve[own]

    def __len__(self) -> int:
        return len(self.shears)

    @property
    def strongest(self) -> Array:
        """(hinge, 2): the force at C on each of its backbones."""
        return np.asarray(self._solution.backbones[self._number, :, :, :2].prod(axis=2))

    def backbones(self, hinge: int) -> tuple[Backbone, Backbone]:
        """In the positive and the negative sense; of an interacting hinge, about 3 and about 2."""
        first, second = (Backbone(*values) for values in self._solution.backbones[self._number, hinge].tolist())
        return first, second

    @cached_property
    def drift_ratios(self) -> Array:
        """(step, level, 2): the largest in the story under each level, in X and in Y; NaN where there is none."""
        return largest_drift_ratios(self.results.mesh, self.node_displacements)

    def state_at(self, step: int) -> States:
        """Gives the displacements, reactions and member forces at one step, gravity included."""
        if not -len(self) <= step < len(self):
            raise InputError(f"Case '{self.case.name}' has steps 0 to {len(self) - 1}, and no step {step}.")
        model, mesh, steps = self.results.model, self.results.mesh, self._solution.steps
        gravity = model.static_factors(self.case.gravity) if self.case.gravity else {}
        factors = steps.gravity[self._steps][step] * mesh.pattern_weights(gravity)
        if isinstance(self.case, PushoverCase) and self.case.shape == "pattern":
            pushing = mesh.pattern_weights({str(self.case.pattern): 1.0})
            factors += (
                pushing
                * self.case.sense
                * self.shears[step]
                / (pushing @ self.results.solution.static.applied[:, self.axis])
            )
        reactions = steps.shapes.reactions[self._steps][[step]]
        return HingedStates(
            single_load_mesh(mesh, factors), self.node_displacements[[step]], reactions, self.places, self.plastic[step]
        )

    def __repr__(self) -> str:
        return f"<Nonlinear run '{self.case.name}': {len(self)} steps, {self.ending}>"
