"""One pushover, worked out: its oscillator, its bilinear figures and its points."""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np

from rangka.arrays import Array
from rangka.checks.pushover.objective import NO_SPECTRUM, Objective
from rangka.checks.pushover.points import COLLAPSED, STOPPED, TOO_SHORT, Point, find_points
from rangka.checks.pushover.readings import between_steps, event_reach
from rangka.codes import atc40
from rangka.codes.capacity import Curve, Modal
from rangka.codes.fema356 import target as fema356
from rangka.model.geometry import TOLERANCE
from rangka.model.hinges import PushoverCase
from rangka.results.nonlinear import TARGET_REACHED, UNFINISHED, NonlinearRun, control_weights
from rangka.tables import Step, Working
from rangka.units import GRAVITY
from rangka.units import Quantity as Q

_LEAST_SHARE = 0.05  # of the mass, below which a mode cannot stand for the building


class Figures(NamedTuple):
    """Of the whole curve. NaN where the model lacks what one needs."""

    fit: fema356.Bilinear
    period: float
    ductility: float
    overstrength: float
    reduction: float
    steps: tuple[Step, ...]


class Pushover:
    def __init__(self, objective: Objective, run: NonlinearRun, case: PushoverCase) -> None:
        self.objective, self.run, self.case, self.name = objective, run, case, case.name
        self.curve = Curve.of(run.trace[:, 1], run.trace[:, 2])
        self.has_curve = len(self.curve.forces) > 1 and self.curve.stiffness > 0

    @property
    def shortfall(self) -> str:
        """What a demand beyond the end of the curve means."""
        if self.run.ending in (TARGET_REACHED, UNFINISHED) and not self.curve.exhausted:
            return TOO_SHORT if self.run.ending == TARGET_REACHED else STOPPED
        return COLLAPSED

    @cached_property
    def modal(self) -> Modal | None:
        """From the mode that moves most of the mass above the seismic base along the push."""
        results, mesh, axis = self.objective.results, self.objective.mesh, self.run.axis
        shapes, masses = results.solution.modal.displacements, mesh.mass_above(self.objective.base)
        if axis > 1 or not len(shapes) or not masses.any():
            return None
        moved = shapes[..., axis] @ masses
        mode = int((results.solution.modal.participation[:, axis] * moved).argmax())
        above = mesh.points[:, 2] > mesh.levels[self.objective.base] + TOLERANCE
        modal_mass = float((mesh.mass * shapes[mode] ** 2)[above].sum())
        if moved[mode] ** 2 <= _LEAST_SHARE * modal_mass * masses.sum():
            return None
        participation = float(moved[mode] / modal_mass * self._at_control(shapes[mode]))
        share, weight = float(moved[mode] ** 2 / modal_mass / masses.sum()), float(GRAVITY * masses.sum())
        return Modal(float(results.periods[mode]), participation, share, weight) if participation > 1e-6 else None

    def _at_control(self, shape: Array) -> float:
        return float(
            (control_weights(self.objective.model, self.objective.mesh, self.case, self.case.axis)[0] * shape).sum()
        )

    @property
    def obstacle(self) -> str:
        """Why there are no points; empty if there are."""
        if self.run.axis > 1:
            return "A vertical push has no performance point."
        if not self.has_curve:
            return f"The run has no capacity curve. {self.run.reason}"
        if not self.objective.demand:
            return NO_SPECTRUM
        if not self.modal:
            return (
                "No mode moves the mass and the control point along the push. Ask for more modes, or check the masses."
            )
        return ""

    def givens(self) -> Working:
        """What every calculation on this curve starts from."""
        work, demand = Working(), self.objective.demand
        work.given("g", GRAVITY, "Gravity", unit="m/s²")
        if modal := self.modal:
            work.given("W", modal.weight, "Weight above the seismic base", Q.FORCE)
            work.given("Ti", modal.period, "Period of the main mode along the push", Q.TIME)
            work.given("C0", modal.participation, "Its participation at the control point")
            work.given("α1", modal.mass_share, "Its share of the mass")
        if demand:
            work.given("Ts", demand.corner_period, "End of the demand's plateau", Q.TIME)
        work.given("Ki", self.curve.stiffness, "First slope of the curve", Q.LINE_LOAD)
        return work

    @property
    def first_yield(self) -> tuple[float, float] | None:
        """The displacement and the shear at which the first hinge yields."""
        if not len(self.run.event_hinges):
            return None
        return float(event_reach(self.run)[0]), float(self.run.event_curve[0, 2])

    @cached_property
    def figures(self) -> Figures | None:
        """Up to the loss of a fifth of the peak, or to the end. None for a curve that stays straight and whole."""
        curve = self.curve
        if not self.has_curve or (curve.knee == curve.end and not self.first_yield):
            return None
        work, demand = self.givens(), self.objective.demand
        fit, period = fema356.bilinear(curve, curve.ultimate or curve.end), math.nan
        if self.modal:
            period = fema356.effective_period(curve, fit, self.modal.period, work)
        work.given("Vy", fit.yield_shear, "Yield strength of the fit, for equal areas", Q.FORCE)
        work.given("Ke", fit.stiffness, "Its secant stiffness at 60% of that", Q.LINE_LOAD)
        work.step("δy", "{Vy}/{Ke}", fit.yield_displacement, "Yield displacement", Q.DISPLACEMENT)
        meaning = "Where 20% of the peak is lost" if curve.ultimate else "End of the curve"
        work.given("δu", fit.end_displacement, meaning, Q.DISPLACEMENT)
        ductility = work.step("μ", "{δu}/{δy}", fit.end_displacement / fit.yield_displacement, "Ductility")
        overstrength = reduction = math.nan
        if design := self.objective.design_shear(self.run.axis):
            peak = work.given("Vmax", float(curve.forces[curve.peak]), "Peak base shear", Q.FORCE)
            work.given("Vd", design, "The code's static base shear", Q.FORCE)
            overstrength = work.step("Ω", "{Vmax}/{Vd}", peak / design, "Overstrength")
            if demand and self.modal:
                reduction = fema356.ductility_reduction(ductility, period, demand.corner_period, work)
                reduction *= fit.yield_shear / design
                work.step("R", "{Rμ} × {Vy}/{Vd}", reduction, "Response modification that the curve shows")
        return Figures(fit, period, ductility, overstrength, reduction, tuple(work.steps))

    @cached_property
    def points(self) -> dict[str, Point]:
        """By method."""
        return find_points(self)

    @property
    def judged(self) -> list[Point]:
        """The points that decide the level."""
        method = self.objective.settings.method
        return [point for point in self.points.values() if method in ("furthest", point.method)]

    @property
    def governing(self) -> Point | None:
        """The furthest of those, if all of them lie on the curve."""
        judged = self.judged
        return max(judged, key=lambda point: point.displacement) if all(point.found for point in judged) else None

    @property
    def step_at_point(self) -> int | None:
        """The first kept step at or past the governing point, if there is one."""
        point = self.governing
        if point and (reached := self.run.displacements >= point.displacement - 1e-9).any():
            return int(reached.argmax())
        return None

    def drifts(self, displacement: float) -> Array:
        """(level): the largest drift ratio along the push, in the story under each; NaN where there is none."""
        return abs(between_steps(self.run, self.run.drift_ratios[..., self.run.axis], displacement))

    def drift_level(self, displacement: float) -> tuple[float, str]:
        """The largest story drift ratio, and its level in ATC-40. The inelastic part is that since effective yield."""
        objective = self.objective
        total = self.drifts(displacement)
        if not np.isfinite(total[objective.base + 1 :]).any():
            return math.nan, ""
        yielding = min(fema356.bilinear(self.curve, displacement).yield_displacement, displacement)
        inelastic = total - self.drifts(yielding)
        # A story that spans a landing's level takes the larger drift of its parts.
        total, inelastic = (np.fmax.reduceat(np.nan_to_num(v), objective.floors[:-1] + 1) for v in (total, inelastic))
        weights = GRAVITY * objective.carried(objective.mesh.level_masses[0])
        ratios = self.curve.force(displacement) * abs(objective.carried(self._pattern)) / np.maximum(weights, 1e-9)
        return float(total.max()), atc40.drift_level(total, inelastic, ratios)

    @cached_property
    def _pattern(self) -> Array:
        """(level): the push, per unit of base shear."""
        mesh, solution = self.objective.mesh, self.objective.results.solution.nonlinear
        if solution is None:
            return np.zeros(len(mesh.levels))
        loads = solution.loads[solution.case_names.tolist().index(self.name), :, self.run.axis]
        return np.bincount(mesh.node_level, loads, len(mesh.levels))


def pushovers(objective: Objective) -> dict[str, Pushover]:
    runs = objective.results.nonlinear.items()
    return {name: Pushover(objective, run, run.case) for name, run in runs if isinstance(run.case, PushoverCase)}
