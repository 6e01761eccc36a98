"""Pushing a structure sideways until it reaches its target or collapses.

The push controls the displacement on which its forces do work, as a jack behind a system of levers would. That stays
stable through more than the roof's displacement does, which is only watched.
"""

import numpy as np

from rangka.analysis.hinged import HingedStructure, Load, Stop
from rangka.analysis.recording import Recording, Run, corners
from rangka.arrays import Array
from rangka.codes.sni1726.forces import height_exponent, story_forces
from rangka.errors import AnalysisError
from rangka.mechanics.plastic_flow import UnstableError
from rangka.mesh.story_loads import inertia_loads
from rangka.model.hinges import PushoverCase
from rangka.model.model import Model
from rangka.results.nonlinear import GRAVITY_LOST, MECHANISM, TARGET_REACHED, UNFINISHED, control_weights
from rangka.results.solution import ModalSolution, SeismicSolution
from rangka.results.stories import largest_drift_ratios

_TARGET_DRIFT = 0.04
_SPENT = 5e-3  # of the peak shear: above what failed hinges still carry
_ASTRAY = 20.0  # times the target


def _unit_load(
    model: Model, structure: HingedStructure, case: PushoverCase, modal: ModalSolution, seismic: SeismicSolution | None
) -> Load:
    """With a base shear of 1 along the push."""
    mesh, axis, base = structure.mesh, case.axis, model.seismic_base
    load = structure.load(mesh.pattern_weights({str(case.pattern): 1.0} if case.shape == "pattern" else {}))
    above = mesh.mass_above(base)
    if case.shape != "pattern" and not (
        above.any() and (case.shape == "uniform" or len(modal.circular_frequencies)) and mesh.active[axis]
    ):
        raise AnalysisError(
            "Its forces follow the mass, and none can move that way. Check the mass source and the modes."
        )
    nodal = load.nodal
    if case.shape == "uniform":
        nodal = np.outer(above, np.eye(6)[axis])
    elif case.shape == "modal":
        mode = abs(2 * np.pi / modal.circular_frequencies - modal.main_period(axis, above)) < 1e-9
        nodal = (
            mesh.mass * (above > 0)[:, None] * np.tensordot(modal.participation[:, axis] * mode, modal.displacements, 1)
        )
    elif case.shape == "code" and seismic:
        nodal = inertia_loads(mesh, seismic.forces[axis], axis)
    elif case.shape == "code":
        weights = mesh.level_masses[0] * (np.arange(len(mesh.levels)) > base)
        heights = (mesh.levels - mesh.levels[base]).clip(0)
        if not weights.any():
            raise AnalysisError("The code's forces act on stories, and none has mass. Add stories, or push uniformly.")
        nodal = inertia_loads(
            mesh, story_forces(1.0, weights, heights, height_exponent(modal.main_period(axis, above))), axis
        )
    if abs(total := case.sense * nodal[:, axis].sum()) <= 1e-9 * abs(nodal[:, :3]).sum() or load.imposed.any():
        raise AnalysisError(
            f"Its forces have no resultant along {case.direction[1].upper()}, or it has settlements. Choose "
            "another pattern."
        )
    return Load(nodal / total, load.held / total, load.imposed)


def push(
    model: Model, structure: HingedStructure, case: PushoverCase, modal: ModalSolution, seismic: SeismicSolution | None
) -> Run:
    load = _unit_load(model, structure, case, modal, seismic)
    watched, height = control_weights(model, structure.mesh, case, case.axis)
    if not (case.target or height > 0):
        raise AnalysisError("Its control point is not above the base. Give a target displacement.")
    target, flow = case.target or _TARGET_DRIFT * height, structure.flow()
    recording = Recording(structure, flow)
    gravity, stop = structure.apply(flow, structure.response(structure.gravity)[1])
    recording.add(np.nan, 0.0, 0.0)
    if stop:
        stop = Stop(stop.ending, f"Only {gravity:.0%} of the gravity load could be put on. {stop.reason}")
    else:
        stop = _follow(recording, load, case.sense * watched, target)

    trace, passings = recording.trace, recording.passings()
    furthest, first = np.unique(np.maximum.accumulate(trace[:, 1]), return_index=True)
    wanted = np.linspace(0, target, case.steps + 1)
    after = first[np.searchsorted(furthest, wanted := wanted[(wanted > 0) & (wanted < furthest[-1] * (1 - 1e-9))])]
    even = after - (trace[after, 1] - wanted) / (trace[after, 1] - trace[after - 1, 1])
    yielding = passings[:, 0][passings[:, 0] >= 0].min(initial=len(trace) - 1.0)
    places = np.unique(np.concatenate([corners(trace[:, 1:]), even, [np.floor(yielding)]]).round(9))
    before, share = np.floor(places).astype(int), (places % 1)[:, None]
    plastic = (1 - share) * recording.plastic_at(before) + share * recording.plastic_at(np.ceil(places).astype(int))
    shears = np.interp(places, np.arange(len(trace)), trace[:, 2])
    loads = gravity * structure.gravity.nodal + shears[:, None, None] * load.nodal
    misfit = (structure.nodal.T @ plastic.T).T.reshape(loads.shape)
    moved = structure.displacements(loads + misfit, np.broadcast_to(gravity * structure.gravity.imposed, loads.shape))
    forces = (structure.nodal @ moved.reshape(len(moved), -1).T - structure.own @ plastic.T).T
    forces += gravity * structure.gravity.held + np.outer(shears, load.held)
    steps = recording.steps(places, passings, gravity, plastic, loads, moved, forces)
    drifts = np.fmax.reduce(largest_drift_ratios(structure.mesh, moved), axis=0)
    return Run(stop, case.axis, load.nodal, flow.yielding.backbones, steps, recording.events(passings), trace, drifts)


def _follow(recording: Recording, load: Load, watched: Array, target: float) -> Stop:
    structure, flow = recording.structure, recording.flow
    moved, drive = structure.response(load)
    flexibility, watched_moves = float((load.nodal * moved).sum()), float((watched * moved).sum())
    if not (flexibility > 0 and watched_moves > 0):
        raise AnalysisError("Its forces do not move the control point along the push. Choose another point or pattern.")
    # By reciprocity, what a unit force at the control point does to a hinge is what the hinge does to that point.
    by_hinge = structure.response(Load(watched, 0 * drive, 0 * watched))[1]
    flow.restart(flow.influence, held=drive / np.sqrt(flexibility))
    shear = displacement = peak = travel = 0.0
    collapse = GRAVITY_LOST if structure.has_p_delta else MECHANISM
    for _ in range(structure.most_events):
        try:
            rates = flow.rates(drive)
        except UnstableError as error:
            ending = GRAVITY_LOST if structure.has_gravity else MECHANISM
            return Stop(
                ending,
                f"Hinges in {structure.members_in(error.motion)} form a mechanism that runs on though the push "
                "is held still.",
            )
        if displacement >= target * (1 - 1e-9) and not rates.releasing:
            return Stop(TARGET_REACHED, "The control point reached its target.")
        shear_rate = (not rates.releasing) - float(drive @ rates.plastic) / flexibility
        speed = watched_moves * shear_rate + float(by_hinge @ rates.plastic)
        to_target = (target - displacement) / speed if speed > 0 and not rates.releasing else np.inf
        to_nothing = (_SPENT * peak - shear) / shear_rate if shear_rate < -1e-9 and shear > 0 else np.inf
        astray = np.inf if rates.releasing else _ASTRAY * target / watched_moves - travel
        flow.move(rates, amount := max(min(rates.reach, to_target, to_nothing, astray), 0.0))
        shear, displacement = shear + amount * shear_rate, displacement + amount * speed
        peak, travel = max(peak, shear), travel + amount * (not rates.releasing)
        recording.add(np.nan, displacement, shear)
        if amount >= to_nothing:
            return Stop(
                collapse, f"No strength against the push is left: {structure.members_in(rates.plastic)} gave way."
            )
        if amount >= astray:
            return Stop(
                MECHANISM,
                f"Hinges in {structure.members_in(rates.plastic)} form a mechanism that leaves the control "
                "point behind.",
            )
    return Stop(UNFINISHED, "The hinges kept changing without the push advancing.")
