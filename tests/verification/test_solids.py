"""Bricks and their steel against closed forms."""

from functools import partial

import numpy as np
import pytest
from scipy.optimize import brentq

from rangka.mechanics.bricks import CORNERS
from rangka.mechanics.plasticity import Points, Steel, strained
from rangka.mechanics.solid import Solid
from sourced import Problem

solids = partial(Problem, "Solids and link tests")
closed_form = partial(solids, "Closed forms of Lemaitre and Chaboche, Mechanics of Solid Materials (1990), 5.4.")

E, POISSON, FY = 200e6, 0.3, 240e3
G = E / (2 * (1 + POISSON))
RULES = {
    "none": {"kinematic": ((1e-3, 0.0),)},
    "linear kinematic": {"kinematic": ((2e6, 0.0),)},
    "Armstrong and Frederick": {"kinematic": ((6e6, 60.0),)},
    "Voce": {"isotropic": ((2e6, 25.0),)},
    "Chaboche with Voce": {"kinematic": ((6e6, 60.0), (5e5, 5.0)), "isotropic": ((1e6, 15.0),)},
}


def block(counts, sizes):
    grid = np.indices(np.add(counts, 1)).reshape(3, -1).T
    cells = np.indices(counts).reshape(3, -1).T[:, None] + (CORNERS > 0)
    return grid * np.divide(sizes, counts), np.ravel_multi_index(np.moveaxis(cells, 2, 0), np.add(counts, 1))


def driven(points, cells, held, shape, steel, drives):
    solid = Solid(points, cells, np.where(held, -1, (~held).cumsum().reshape(held.shape) - 1), shape * held, steel)
    states, loads = [solid.unloaded], np.zeros(solid.size)
    for drive in drives:
        start = states[-1]._replace(tangent=solid.elastic)
        states.append(solid.moved(start, drive, loads, solid.predicted(start, drive, loads)[0]))
    return states[1:]


@pytest.mark.parametrize("size", [0.1, 10])
def test_distorted_bricks_pass_the_patch_test_before_and_after_yield(size):
    points, cells = block((3, 3, 3), (1, 1, 1))
    outer = ((points == 0) | (points == 1)).any(axis=1)
    points[~outer] += np.random.default_rng(1).uniform(-0.1, 0.1, (8, 3))
    gradient = np.array([[1, 0.5, 0.2], [0.3, -0.7, 0.4], [-0.6, 0.1, 0.9]]) * 1e-3 * size
    steel, strain = Steel(E, POISSON, FY, ((2e6, 0.0),)), (gradient + gradient.T) / 2
    (state,) = driven(points, cells, np.tile(outer[:, None], 3), points @ gradient.T, steel, [1.0])
    deviator = strain - np.trace(strain) / 3 * np.eye(3)
    trial = 2 * G * 1.5**0.5 * np.linalg.norm(deviator)
    flow = max(trial - FY, 0) / (3 * G + 2e6)
    stress = 2 * G * deviator * (1 - 3 * G * flow / trial) + E / (3 - 6 * POISSON) * np.trace(strain) * np.eye(3)
    expected = np.append(stress.diagonal(), 2**0.5 * stress[[1, 2, 0], [2, 0, 1]])
    assert (flow > 0) == (size > 1)
    problem = closed_form("Distorted bricks, elastic and yielded")
    problem.compare("Stresses", "kPa", state.points.stress, np.tile(expected, (8 * 27, 1)), rel=1e-6, scale=FY)


def uniaxial_loop(steel, modulus, strains):
    """Along a branch each back stress is ±C/γ + (its start ∓ C/γ) exp(-γ Δp), and the radius Fy + Q (1 - exp(-b p))."""
    backs, total, plastic, stresses = np.zeros(len(steel.kinematic)), 0.0, 0.0, []

    def after(flow, sense):
        moved = [
            sense * c / rate + (back - sense * c / rate) * np.exp(-rate * flow) if rate else back + sense * c * flow
            for back, (c, rate) in zip(backs, steel.kinematic, strict=True)
        ]
        radius = FY + sum(slope / rate * (1 - np.exp(-rate * (total + flow))) for slope, rate in steel.isotropic)
        return sum(moved) + sense * radius, np.array(moved)

    for strain in strains:
        trial = modulus * (strain - plastic)
        sense = np.sign(trial - backs.sum())
        if sense * (trial - after(0, sense)[0]) > 0:
            flow = brentq(lambda p, t=trial, s=sense: t - s * modulus * p - after(p, s)[0], 0, 1, xtol=1e-15)
            backs, total, plastic = after(flow, sense)[1], total + flow, plastic + sense * flow
        stresses.append(modulus * (strain - plastic))
    return np.array(stresses)


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("mode", ["uniaxial", "shear"])
def test_one_brick_follows_the_closed_form_loops(rule, mode):
    steel, (points, cells) = Steel(E, POISSON, FY, **RULES[rule]), block((1, 1, 1), (1, 1, 1))
    strains = np.interp(np.arange(1, 25), [0, 4, 10, 17, 24], [0, 0.01, -0.015, 0.025, -0.005])
    held, shape = points == 0, np.zeros(points.shape)
    held[:, 0], shape[:, 0] = True, points[:, 0]
    expected = uniaxial_loop(steel, E, strains)
    if mode == "shear":  # √3 τ against γ/√3 is the same law, with 3G for E
        held[:, 1], shape[:, 0] = True, points[:, 1]
        expected = uniaxial_loop(steel, 3 * G, strains / 3**0.5) / 3**0.5
    forces = [state.force for state in driven(points, cells, held, shape, steel, strains)]
    problem = closed_form("One brick, five hardening rules")
    problem.compare("Stresses round the loops", "kPa", forces, expected, rel=1e-6, scale=FY)


def test_the_tangent_is_the_derivative_of_the_return():
    steel, generator = Steel(E, POISSON, FY, **RULES["Chaboche with Voce"]), np.random.default_rng(2)
    before = strained(steel, Points.unstressed(steel, 20), generator.normal(0, 0.005, (20, 6)))[0]
    step = generator.normal(0, 0.003, (20, 6))
    ends = [[strained(steel, before, step + sign * 1e-7 * one)[0].stress for one in np.eye(6)] for sign in (1, -1)]
    assert strained(steel, before, step)[1] == pytest.approx(np.moveaxis(np.subtract(*ends), 0, 2) / 2e-7, abs=1e-6 * E)


def cantilever(steel, counts, depth, drives):
    points, cells = block(counts, (1, depth, depth))
    held, shape = np.tile(points[:, :1] == 0, 3), np.zeros(points.shape)
    held[points[:, 0] == 1, 1], shape[:, 1] = True, points[:, 0]
    return driven(points, cells, held, shape, steel, drives)


def test_newton_converges_quadratically():
    errors = cantilever(Steel(E, POISSON, FY, **RULES["Chaboche with Voce"]), (6, 4, 1), 0.2, [0.02, -0.01])[1].errors
    last = np.log([error for error in errors if error > 1e-13][-3:])
    assert (last[2] - last[1]) / (last[1] - last[0]) > 1.8


def test_long_bricks_do_not_lock_in_bending():
    (state,) = cantilever(Steel(E, 0.0, FY), (10, 1, 1), 0.01, [1e-3])
    problem = solids("Beam theory, with shear deformation where it counts.", "Slender cantilever")
    problem.compare("Tip force", "kN", state.force, 3 * E * 0.01**4 / 12 * 1e-3, rel=0.005)


def test_bricks_do_not_lock_in_plastic_flow():
    """A thick tube in plane strain collapses at 2 Fy / √3 ln(b/a)."""
    grid, cells = block((6, 6, 1), (1, np.pi / 2, 1))
    points = np.column_stack([(1 + grid[:, 0]) * np.cos(grid[:, 1]), (1 + grid[:, 0]) * np.sin(grid[:, 1]), grid[:, 2]])
    held = (abs(points) < 1e-9) | (grid[:, :1] == 0) | [False, False, True]
    shape = points * [1, 1, 0] * (grid[:, :1] == 0)
    states = driven(points, cells, held, shape, Steel(E, POISSON, FY, ((1.0, 0.0),)), np.linspace(0.002, 0.03, 15))
    problem = solids("Hill, The Mathematical Theory of Plasticity.", "Thick tube")
    problem.compare("Limit pressure", "kPa", states[-1].force / (np.pi / 2), 2 * FY / 3**0.5 * np.log(2), rel=0.02)
    assert states[-1].force == pytest.approx(states[-5].force, rel=1e-3)
