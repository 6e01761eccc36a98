"""Nonlinear time history. In each of Newmark's steps the hinges are followed from event to event."""

import math
from collections.abc import Callable

import numpy as np
from scipy import sparse

from rangka.analysis.hinged import HingedStructure, Stop
from rangka.analysis.recording import Recording, Run
from rangka.errors import AnalysisError, count_of
from rangka.limits import HISTORY_STEPS
from rangka.mechanics.oscillators import rayleigh_factors
from rangka.model.hinges import NonlinearHistory
from rangka.model.model import Model
from rangka.results.histories import component_axes, rayleigh_periods, shaking
from rangka.results.nonlinear import GRAVITY_LOST, MECHANISM, RECORD_ENDED, control_weights
from rangka.results.solution import ModalSolution
from rangka.results.stories import drift_rows
from rangka.units import GRAVITY

_COLLAPSE_DRIFT = 0.2
_KEPT = 100


def shake(
    model: Model,
    structure: HingedStructure,
    case: NonlinearHistory,
    modal: ModalSolution,
    tell: Callable[[float], None],
) -> Run:
    mesh, system, mass = structure.mesh, structure.system, structure.system.constraints.mass
    ground, inertia = shaking(model, case), mass[:, None] * system.ground_motion()
    given = GRAVITY * (ground.components * case.scales) @ component_axes(case)
    if not len(modal.circular_frequencies) or (given.any(axis=0) & ~inertia.any(axis=0)).any():
        raise AnalysisError(
            "No mass can move along one of its motions. Check its angle, the mass source and the modes, or take "
            "that motion out."
        )
    parts = math.ceil(ground.step / case.largest_step - 1e-9)
    if (len(given) - 1) * parts > HISTORY_STEPS:
        raise AnalysisError(
            f"It would take more than the limit of {HISTORY_STEPS:,} steps. Raise its largest time step, or shorten "
            "its motions."
        )
    step, axis = ground.step / parts, int(abs(given[:, :2]).max(axis=0).argmax())
    times = step * np.arange((len(given) - 1) * parts + 1)
    accelerations = np.column_stack([np.interp(times, ground.times, values) for values in given.T])
    on_mass, on_stiffness = rayleigh_factors(case.damping, *rayleigh_periods(case, modal))
    # Members damp in proportion to their elastic deformation's change over the step, so a hinge that flows adds none.
    stiffening, elastic = 1 + on_stiffness / step, system.elastic_stiffness()
    geometric, moving = system.constrained(system.geometric), (4 / step**2 + 2 * on_mass / step) * mass
    factor = system.factorised(sparse.csr_array(stiffening * elastic + geometric + sparse.diags_array(moving)))

    flow = structure.flow()
    recording, (settled, drive) = Recording(structure, flow), structure.response(structure.gravity)
    gravity, stop = structure.apply(flow, drive)
    misfit = sparse.csr_array(structure.reduced.T)
    start = gravity * settled + system.expand(system.factor.solve((misfit @ flow.plastic)[:, None]))[0]
    flow.restart(structure.influence_in(factor, stiffening))
    weights, height = control_weights(model, mesh, case, axis)
    watched = system.reduce(weights[None])[:, 0]
    sliding = system.ground_motion()[:, axis]
    rows, levels = drift_rows(mesh)
    drifting, at_rest = sparse.csr_array(rows @ system.transform), rows @ start.ravel()
    # Everything below is the change since gravity.
    u, velocity, resisted = np.zeros((3, len(mass)))
    acceleration = -(inertia @ accelerations[0]) / np.where(mass > 0, mass, np.inf)
    undamped, peaks, kept, furthest = flow.forces, abs(at_rest), {0: (u, flow.forces, resisted)}, (0.0, 0)
    regular = set(np.linspace(0, len(times) - 1, _KEPT + 1).round().astype(int).tolist())
    recording.add(0.0, 0.0, 0.0)
    for number in range(1, len(times) if not stop else 0):
        loads = mass * ((4 / step + on_mass) * velocity + acceleration) - inertia @ accelerations[number] - resisted
        change, before = factor.solve(loads[:, None])[:, 0], flow.plastic
        state = u, flow.forces, resisted
        _, stop = structure.apply(flow, undamped + stiffening * (structure.reduced @ change) - flow.forces)
        if stop:
            kept[number - 1], stop = state, Stop(stop.ending, f"At {times[number]:.2f} s: {stop.reason}")
            break
        if (flowed := flow.plastic - before).any():
            change = change + factor.solve(stiffening * (misfit @ flowed)[:, None])[:, 0]
        undamped = undamped + structure.reduced @ change - structure.own @ flowed
        resisted = resisted + elastic @ change + geometric @ change - misfit @ flowed
        acceleration = 4 / step**2 * change - 4 / step * velocity - acceleration
        u, velocity = u + change, 2 / step * change - velocity
        recording.add(times[number], displacement := float(watched @ u), float(resisted @ sliding))
        peaks = np.maximum(peaks, abs(at_rest + drifting @ u))
        if (drifted := peaks.max(initial=0.0) > _COLLAPSE_DRIFT) or abs(displacement) > _COLLAPSE_DRIFT * height > 0:
            what = mesh.level_names[levels[peaks.argmax() // 2]] if drifted else "The control point"
            stop = Stop(
                GRAVITY_LOST if structure.has_p_delta else MECHANISM,
                f"{what} drifted {_COLLAPSE_DRIFT:.0%} at {times[number]:.2f} s.",
            )
        if abs(displacement) > furthest[0]:
            if furthest[1] not in regular:
                del kept[furthest[1]]
            furthest = abs(displacement), number
        if number in regular or number == furthest[1] or stop:
            kept[number] = u, flow.forces, resisted
            tell(number / len(times))
        if stop:
            break

    places, passings = np.array(sorted(kept)), recording.passings()
    moved, forces, holding = (
        np.array(values) for values in zip(*(kept[place] for place in places.tolist()), strict=True)
    )
    displacements, plastic = start + system.expand(moved.T), recording.plastic_at(places)
    loads = gravity * structure.gravity.nodal + system.nodal_equivalent(holding.T)
    steps = recording.steps(places.astype(float), passings, gravity, plastic, loads, displacements, forces)
    drifts = np.full((len(mesh.levels), 2), np.nan)
    np.fmax.at(drifts, levels, peaks.reshape(-1, 2))
    failed = count_of(int(np.isfinite(passings[:, -1]).sum()), "hinge")
    ending = stop or Stop(RECORD_ENDED, f"The motion ended with {failed} beyond E.")
    return Run(
        ending,
        axis,
        np.zeros(mesh.mass.shape),
        flow.yielding.backbones,
        steps,
        recording.events(passings),
        recording.trace,
        drifts,
    )
