"""What must hold exactly for shell elements: rigid motion, patch tests, signs, expansion and assembly."""

from dataclasses import fields, replace

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from rangka.mechanics import shell, shell_assembly
from rangka.mechanics.shell import Shells
from shell_meshes import PATTERNS, Problem, edge_shares, grid, in_space, shells_of

TURNS = {"level": np.eye(3), "turned": Rotation.from_rotvec([0.7, -1.1, 0.4]).as_matrix()}
every_pattern = pytest.mark.parametrize("pattern", PATTERNS)
every_turn = pytest.mark.parametrize("turn", TURNS.values(), ids=TURNS)
thin_and_thick = pytest.mark.parametrize("thick", [False, True], ids=["thin", "thick"])


def patch(pattern, turn=TURNS["level"], thick=False, thickness=0.2, warp=0.0):
    """A 3 by 2 rectangle with a distorted mesh: its points before turning, their numbers, and the shells."""
    points, number, nodes = grid(3, 3, pattern)
    random = np.random.default_rng(1)
    points += random.uniform(-0.11, 0.11, points.shape) * ((points > 0) & (points < 1))
    points = np.column_stack([points * [3, 2], random.uniform(-warp, warp, len(points))])
    return points, number, shells_of(points @ turn.T, nodes, 1000.0, 0.25, thickness, thick, turn[:, 0])


def turned(vectors, turn):
    return (vectors.reshape(-1, 3) @ turn.T).reshape(vectors.shape)


def rigid_motions(points):
    motions = np.zeros((6, len(points), 6))
    for axis in range(3):
        motions[axis, :, axis] = motions[3 + axis, :, 3 + axis] = 1.0
        motions[3 + axis, :, :3] = np.cross(np.eye(3)[axis], points)
    return motions


def modified(matrices, factors):
    return matrices * np.sqrt(np.outer(factors, factors))


@thin_and_thick
@every_turn
@pytest.mark.parametrize(("last", "warp"), [(2, 0.0), (3, 0.0), (3, 0.1)], ids=["triangle", "flat", "warped"])
def test_only_the_six_rigid_motions_are_free(last, warp, turn, thick):
    points = np.array([[0, 0, 0], [2, 0.2, 0], [1.7, 1.4, 0], [0.3, 1, warp]])[: last + 1] @ turn.T
    shells = shells_of(points, np.array([[0, 1, 2, last]]), 1000.0, 0.25, 0.2, thick)
    values = np.linalg.eigvalsh(shells.stiffness(len(points)).toarray())
    assert np.abs(values[:6]).max() < 1e-13 * values[-1]
    assert values[6] > 1e-4 * values[-1]
    assert np.abs(shells.corner_forces(rigid_motions(points), np.array([0]))).max() < 1e-11
    assert np.abs(shells.resultants(rigid_motions(points), np.array([0]))).max() < 1e-11


def test_a_warped_membrane_moves_rigidly_without_force():
    points, _, shells = patch("quads", warp=0.05)
    shells = replace(shells, bending=0 * shells.bending)
    assert np.abs(shells.corner_forces(rigid_motions(points), np.arange(len(shells)))).max() < 1e-11


@every_pattern
@every_turn
@pytest.mark.parametrize("factors", [(1, 1, 1), (0.35, 1, 0.7), (1e-6, 1, 1), (1, 1, 1e-6)])
def test_nodal_forces_alone_give_uniform_stress(pattern, turn, factors):
    points, number, shells = patch(pattern, turn)
    problem = Problem(replace(shells, membrane=modified(shells.membrane, factors)))
    stress = np.array([[3.0, 0.7, 0], [0.7, -2.0, 0], [0, 0, 0]])
    edges = (number[0], [-2, 0, 0]), (number[-1], [2, 0, 0]), (number[:, 0], [0, -3, 0]), (number[:, -1], [0, 3, 0])
    for edge, normal in edges:
        problem.loads[edge, :3] += np.outer(edge_shares(points[edge]), turn @ stress @ normal)
    problem.hold(0)  # the loads balance, so this carries nothing
    tolerance = 1e-10 / min(factors) ** 0.8
    assert np.abs(problem.resultants(problem.solve()) - [3.0, -2.0, 0.7, 0, 0, 0, 0, 0]).max() < tolerance


@every_pattern
@every_turn
@thin_and_thick
@pytest.mark.parametrize("factors", [(1, 1, 1), (0.25, 1, 0.1)])
def test_bending_patch(pattern, turn, thick, factors):
    points, number, shells = patch(pattern, turn, thick)
    problem = Problem(replace(shells, bending=modified(shells.bending, factors)))
    x, y, _ = points.T
    exact = np.zeros((len(points), 6))
    exact[:, 2:5] = np.column_stack([x * x / 2 + x * y / 4 - y * y, x / 4 - 2 * y, -x - y / 4])
    problem.imposed = turned(exact, turn)
    problem.hold(np.setdiff1d(number, number[1:-1, 1:-1]))
    moved = problem.solve()
    assert moved == pytest.approx(problem.imposed, abs=1e-11)
    moments = problem.shells.bending[0] @ [1.0, -2.0, 0.5]  # sagging is positive
    assert np.abs(problem.resultants(moved) - [0, 0, 0, *moments, 0, 0]).max() < 1e-10


@every_pattern
@every_turn
def test_constant_shear_patch(pattern, turn):
    """Shear without moment is in equilibrium only where bending is rigid, so the plate is very thick."""
    points, number, shells = patch(pattern, thick=True, thickness=1e5)
    shear = shells.shear * [1.0, 0.5]
    problem = Problem(replace(shells, corners=shells.corners @ turn.T, axes=shells.axes @ turn.T, shear=shear))
    problem.imposed[:, :3] = np.outer(points @ [0.02, -0.01, 0], turn[:, 2])
    problem.hold(np.setdiff1d(number, number[1:-1, 1:-1]))
    moved = problem.solve()
    assert moved == pytest.approx(problem.imposed, abs=1e-9)
    assert problem.resultants(moved)[..., 6:] / (shear[0] * [0.02, -0.01]) == pytest.approx(1.0, rel=1e-7)


@thin_and_thick
@pytest.mark.parametrize("angle", [0.0, 0.6, np.pi / 2])
def test_cantilever_strip_is_a_timoshenko_beam_with_the_right_signs(thick, angle):
    points, number, nodes = grid(4, 2)
    points = in_space(points * [4, 1])
    c, s = np.cos(angle), np.sin(angle)
    problem = Problem(shells_of(points, nodes, 1000.0, 0.0, 0.8, thick, (c, s, 0.0)))
    problem.hold(number[0])
    problem.loads[number[-1], :3] = np.outer(edge_shares(points[number[-1]]), [5.0, 0, -1.0])
    moved = problem.solve()
    assert -moved[number[-1], 2] == pytest.approx(4**3 / (3000 * 0.8**3 / 12) + thick * 4 / (500 * 0.8 * 5 / 6))
    tensor, resultants = np.array([c * c, s * s, -c * s]), problem.resultants(moved)
    hogging = problem.shells.corners[..., :1] - 4
    assert np.abs(resultants[..., :3] - 5 * tensor).max() < 1e-9
    assert np.abs(resultants[..., 3:6] - hogging * tensor).max() < 1e-9
    assert np.abs(resultants[..., 6:] - [-c, s]).max() < 1e-9


@every_pattern
@every_turn
def test_free_and_restrained_expansion(pattern, turn):
    points, number, shells = patch(pattern, turn)
    problem = Problem(replace(shells, membrane=modified(shells.membrane, (0.3, 1, 0.5))))
    loads = problem.shells.expansion_forces(np.full((1, len(shells)), 1e-3))[0]
    np.add.at(problem.loads, shells.nodes, loads)
    problem.hold(0)
    moved = problem.solve()
    assert moved == pytest.approx(np.hstack([1e-3 * points @ turn.T, 0 * points]), abs=1e-12)
    assert problem.shells.corner_forces(moved[None], np.arange(len(shells)))[0] == pytest.approx(loads, abs=1e-12)
    # Held all round, the edge x = 3, of length 2, pushes on its supports with E t e / (1 - nu) per length.
    held = np.zeros((len(points), 6))
    np.add.at(held, shells.nodes, shells.expansion_forces(np.full((1, len(shells)), 1e-3))[0])
    assert held[number[-1], :3].sum(axis=0) @ turn[:, 0] == pytest.approx(2 * 1000 * 0.2 * 1e-3 / 0.75)
    assert np.abs(held[number[1:-1, 1:-1]]).max() < 1e-14


@every_pattern
def test_areas_keep_the_centroid_and_geometric_stiffness_is_exact_for_a_plane(pattern):
    points, _, shells = patch(pattern, TURNS["turned"])
    assert shells.areas.sum() == pytest.approx(6.0)
    assert np.einsum("ec,eck->k", shells.areas, points[shells.nodes]) / 6 == pytest.approx([1.5, 1.0, 0.0])
    matrices, tilted = shells.geometric(np.tile([3.0, -2.0, 0.7], (len(shells), 1))), points[shells.nodes] @ [1, 2, 0]
    assert np.einsum("ea,eab,eb->", tilted, matrices, tilted) == pytest.approx(6 * (3 - 2 * 4 + 2 * 0.7 * 2))
    triangles = shells.nodes[:, 2] == shells.nodes[:, 3]
    assert not shells.areas[triangles, 3].any()
    assert not matrices[triangles, 3].any()


def test_round_off_does_not_couple_membrane_and_plate():
    _, _, shells = patch("mixed")
    random = np.random.default_rng(2)
    corners = shells.corners + 200 + random.normal(0, 1e-13, shells.corners.shape)
    shells = replace(shells, corners=corners, axes=shells.axes + random.normal(0, 1e-14, shells.axes.shape))
    in_plane = np.tile([True, True, False, False, False, True], 16)
    matrix = shells.stiffness(16)
    assert matrix.indices.dtype == matrix.indptr.dtype == np.int32
    assert matrix.data.all()
    assert not matrix.toarray()[in_plane][:, ~in_plane].any()
    assert not replace(shells, bending=0 * shells.bending).stiffness(16).toarray()[~in_plane].any()
    assert not replace(shells, membrane=0 * shells.membrane).stiffness(16).toarray()[in_plane].any()


def test_repeats_and_batches_change_nothing(monkeypatch):
    monkeypatch.setattr(shell, "ELEMENTS_AT_ONCE", 5)
    monkeypatch.setattr(shell_assembly, "NODES_AT_ONCE", 7)
    points, _, nodes = grid(5, 4, "mixed")
    shells = shells_of(in_space(points) @ TURNS["turned"].T, nodes, 1000.0, 0.25, 0.2, thick=True)
    shells = replace(shells, nodes=nodes + 9)  # leaves nodes without elements at both ends
    shells.membrane[3] *= 1 + 1e-6
    shells.bending[4] *= 2
    shells.shear[5] = 0
    random, count = np.random.default_rng(3), len(points) + 20
    moved, order = random.normal(size=(2, count, 6)), random.permutation(len(shells))
    forces, resultants = shells.corner_forces(moved, order), shells.resultants(moved, order)
    total = np.zeros((6 * count, 6 * count))
    for position, element in enumerate(order):
        alone = Shells(*(getattr(shells, field.name)[[element]] for field in fields(Shells)))
        matrix = alone.stiffness(count).toarray()
        total += matrix
        assert resultants[:, position] == pytest.approx(alone.resultants(moved, np.array([0]))[:, 0], abs=1e-9)
        summed = np.zeros((count, 6))
        np.add.at(summed, alone.nodes[0], forces[1, position])
        assert np.abs(summed.ravel() - matrix @ moved[1].ravel()).max() < 1e-10
    assert np.abs(shells.stiffness(count).toarray() - total).max() < 1e-10


def test_no_elements():
    shapes = (4, 3), (3, 3), (3, 3), (3, 3), (2,)
    shells, none = Shells(np.zeros((0, 4), int), *(np.zeros((0, *shape)) for shape in shapes)), np.zeros(0, int)
    assert shells.areas.shape == (0, 4)
    assert shells.stiffness(3).shape == (18, 18)
    assert shells.stiffness(0).shape == (0, 0)
    assert shells.corner_forces(np.zeros((2, 3, 6)), none).shape == (2, 0, 4, 6)
    assert shells.resultants(np.zeros((2, 3, 6)), none).shape == (2, 0, 4, 8)
    assert shells.expansion_forces(np.zeros((2, 0))).shape == (2, 0, 4, 6)
    assert shells.geometric(np.zeros((0, 3))).shape == (0, 4, 4)
    assert patch("mixed")[2].resultants(np.zeros((0, 16, 6)), np.arange(3)).shape == (0, 3, 4, 8)
