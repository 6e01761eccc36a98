"""Both factorisations against NumPy's dense solver."""

import numpy as np
import pytest
from scipy import sparse

import rangka
from frames import building, close
from rangka.mechanics import solver, substructures
from rangka.mechanics.block_cholesky import SingularError
from rangka.mechanics.substructures import Substructures


def banded(size, width, seed):
    random = np.random.default_rng(seed)
    factor = np.triu(np.tril(random.standard_normal((size, size)) * (random.random((size, size)) < 0.1)), -width)
    return factor @ factor.T + np.eye(size)


@pytest.fixture(params=["blocks", "sparse"])
def either_solver(request, monkeypatch):
    if request.param == "sparse":
        monkeypatch.setattr(solver, "_LARGEST_BLOCK", 0)


@pytest.mark.parametrize(("size", "width"), [(1, 0), (48, 5), (49, 0), (300, 7), (300, 90), (200, 200)])
@pytest.mark.parametrize("cases", [0, 1, 40])
def test_solution_and_flexibility(either_solver, size, width, cases):
    matrix, random = banded(size, width, size + width), np.random.default_rng(cases)
    loads = random.standard_normal((size, cases)) * (random.random((size, cases)) < 0.05)
    factor, expected = solver.factorise(sparse.csr_array(matrix)), np.linalg.solve(matrix, loads)
    np.testing.assert_allclose(factor.solve(loads), expected, atol=1e-11)
    np.testing.assert_allclose(factor.flexibility(sparse.csr_array(loads)), loads.T @ expected, atol=1e-11)


def test_mechanism_is_refused_by_either(either_solver):
    model = building((0, 5.3, 11), heights=(3.1, 3.3), beam=rangka.PINNED)
    model.update_all([joint for joint in model.joints.values() if joint.restraints], restraints="ux uy uz rx")
    with pytest.raises(rangka.MechanismError, match="along X"):
        rangka.analyse(model)


def test_both_give_one_answer_for_a_building(monkeypatch):
    model = rangka.example("ckb-6")
    first = rangka.analyse(model)
    monkeypatch.setattr(solver, "_LARGEST_BLOCK", 0)
    second = rangka.analyse(model)
    assert second.periods == close(first.periods)
    assert second.table("member-end-forces")["m3"] == close(first.table("member-end-forces")["m3"], 1e-8)


@pytest.mark.parametrize("seed", range(6))
def test_substructures_of_any_layering(seed):
    random = np.random.default_rng(seed)
    matrix, layers = banded(400, 15 + 25 * seed, seed), np.sort(random.integers(seed % 2, 9, 400))
    loads = random.standard_normal((400, 7)) * (random.random((400, 7)) < 0.03)
    factor, expected = Substructures(sparse.csr_array(matrix), layers), np.linalg.solve(matrix, loads)
    np.testing.assert_allclose(factor.solve(loads), expected, atol=1e-11)
    np.testing.assert_allclose(factor.flexibility(sparse.csr_array(loads)), loads.T @ expected, atol=1e-11)


@pytest.mark.parametrize("spread", [False, True])
def test_flexibility_of_many_loads_along_a_long_band(spread):
    """The sweep hands on a few patterns in place of the loads, whatever their sizes. Expected: NumPy's dense solver."""
    random, size, count = np.random.default_rng(1), 700, 150
    chain = sparse.diags_array([-1.0, -1.0, 4.0, -1.0, -1.0], offsets=[-9, -1, 0, 1, 9], shape=(size, size))
    loads = random.standard_normal((size, count)) * (random.random((size, count)) < 0.01 * spread)
    loads[random.choice(size, count, replace=False), np.arange(count)] = 1.0
    loads *= 10.0 ** random.integers(-8, 9, count)
    expected = loads.T @ np.linalg.solve(chain.toarray(), loads)
    found = solver.factorise(sparse.csr_array(chain)).flexibility(sparse.csr_array(loads))
    scale = np.sqrt(np.outer(expected.diagonal(), expected.diagonal()))
    np.testing.assert_allclose(found / scale, expected / scale, atol=1e-11)


def test_an_indefinite_matrix_is_refused_by_either(either_solver):
    matrix = banded(200, 20, 0)
    with pytest.raises(SingularError):
        solver.factorise(sparse.csr_array(matrix - 1.01 * np.linalg.eigvalsh(matrix)[0] * np.eye(200)))


def test_substructures_refuse_an_indefinite_matrix():
    matrix = banded(200, 20, 0)
    matrix -= 1.01 * np.linalg.eigvalsh(matrix)[0] * np.eye(200)
    with pytest.raises(SingularError):
        Substructures(sparse.csr_array(matrix), np.arange(200) // 40)


@pytest.mark.parametrize("rigid", [True, False])
def test_all_three_give_one_answer_for_walls_and_shell_floors(monkeypatch, rigid):
    model = rangka.example("office-3")
    model.update(model.get(rangka.ShellSection, "Slab150"), behaviour="thin")
    model.update(model.get(rangka.Diaphragm, "D1"), rigid=rigid)
    rangka.add_walls(model, [(1, 1), (1, 4), (4, 4)], None, "Slab150")
    model.set_options(floor_mesh=4, wall_mesh=2, p_delta="Dead")
    answers = []
    for blocks, entries in ((10**6, 0), (0, 10**9), (0, 0)):
        monkeypatch.setattr(solver, "_LARGEST_BLOCK", blocks)
        monkeypatch.setattr(substructures, "_MOST_ENTRIES", entries)
        answers.append(rangka.analyse(model))
    for other in answers[1:]:
        assert other.periods == close(answers[0].periods, 1e-7)
        assert other.table("joint-reactions", "Live")["fz"] == close(
            answers[0].table("joint-reactions", "Live")["fz"], 1e-7
        )
