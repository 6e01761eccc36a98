"""Shell problems with published or closed-form answers."""

from functools import cache

import numpy as np
from numpy.polynomial import Legendre, legendre
from scipy import linalg, sparse
from scipy.sparse.linalg import spsolve

from shell_meshes import Problem, edge_shares, grid, in_space, plane_stress, shells_of


def cylinder(divisions, pattern, radius, length, angle, *section):
    """Part of a cylinder about X, from the crown, with symmetry at x = 0 and the crown, and an end diaphragm."""
    points, number, nodes = grid(divisions, divisions, pattern)
    turn = angle * points[:, 1]
    points = np.column_stack([length * points[:, 0], radius * np.sin(turn), radius * np.cos(turn)])
    problem = Problem(shells_of(points, nodes, *section))
    problem.hold(number[0], [0, 4, 5])
    problem.hold(number[:, 0], [1, 3, 5])
    problem.hold(number[-1], [1, 2, 3])
    return problem, number


def pinched_cylinder(divisions, pattern, thick=False):
    problem, number = cylinder(divisions, pattern, 300, 300, np.pi / 2, 3e6, 0.3, 3.0, thick)
    problem.hold(number[:, -1], [2, 3, 4])
    problem.loads[0, 2] = -0.25
    return -problem.solve()[0, 2]


def scordelis_lo(divisions, pattern, thick=False):
    problem, number = cylinder(divisions, pattern, 25, 25, np.radians(40), 4.32e8, 0.0, 0.25, thick)
    problem.press(-90.0)
    return -problem.solve()[number[0, -1], 2]


def pinched_hemisphere(divisions, pattern):
    points, number, nodes = grid(divisions, divisions, pattern)
    east, north = (points * np.radians([90, 72])).T
    points = 10 * np.column_stack([np.cos(east) * np.cos(north), np.sin(east) * np.cos(north), np.sin(north)])
    problem = Problem(shells_of(points, nodes, 6.825e7, 0.3, 0.04, towards=(0.0, 0.0, 1.0)))
    problem.hold(number[0], [1, 3, 5])
    problem.hold(number[-1], [0, 4, 5])
    problem.hold(0, [2])
    problem.loads[number[[0, -1], 0], [0, 1]] = 1.0, -1.0
    return problem.solve()[0, 0]


def tip_deflection(shells, number, axis):
    problem = Problem(shells)
    problem.hold(number[0])
    shares = edge_shares(np.arange(number.shape[1])[:, None])
    problem.loads[number[-1], axis] = shares
    return problem.solve()[number[-1], axis] @ shares


def twisted_beam(pattern, axis, thick=False):
    """The tip's width is along Z."""
    points, number, nodes = grid(12, 2, pattern)
    turn, across = np.pi / 2 * points[:, 0], 1.1 * (points[:, 1] - 0.5)
    points = np.column_stack([12 * points[:, 0], across * np.cos(turn), across * np.sin(turn)])
    return tip_deflection(shells_of(points, nodes, 29e6, 0.22, 0.32, thick), number, axis)


def straight_cantilever(shape, axis, pattern="quads"):
    points, number, nodes = grid(6, 1, pattern)
    points = in_space(points * [6, 0.2])
    lean = {"rectangles": 0.0, "parallelograms": 0.1, "trapezoids": 0.1 * (-1) ** np.arange(5)}[shape]
    points[number[1:-1, 0], 0] -= lean
    points[number[1:-1, 1], 0] += lean
    return tip_deflection(shells_of(points, nodes, 1e7, 0.3, 0.1), number, axis)


def slender_wall(up, across, pattern="quads", pinned=True, distortion=0.0):
    """The sway of a wall 30 high and 3 long under a top load, over that of a Timoshenko beam."""
    points, number, nodes = grid(up, across, pattern)
    shifts = np.random.default_rng(4).uniform(-distortion, distortion, points.shape) / [up, across]
    points = in_space((points + shifts * ((points > 0) & (points < 1))) * [30, 3])
    problem = Problem(shells_of(points, nodes, 25e6, 0.2, 0.3))
    problem.hold(number, [2, 3, 4])
    problem.hold(number[0], [0, 1] if pinned else [0, 1, 5])
    shares = edge_shares(points[number[-1]])
    problem.loads[number[-1], 1] = shares
    beam = 30**3 / (3 * 25e6 * 0.3 * 3**3 / 12) + 30 / (25e6 / 2.4 * 0.9 * 5 / 6)
    return problem.solve()[number[-1], 1] @ shares / beam


def planar_wall(stories, length, size):
    up, across = round(120 * stories / size), round(length / size)
    points, number, nodes = grid(across, up)
    shells = shells_of(in_space(points * [length, 120 * stories]), nodes, 3000.0, 0.2, 12.0)
    freedoms = np.arange(6 * len(points)).reshape(-1, 6)
    for floor in number[:, :: up // stories].T:
        freedoms[floor, 0] = freedoms[floor[0], 0]
    free = np.setdiff1d(freedoms[:, [0, 1, 5]], freedoms[number[:, 0], :2])
    ties = sparse.eye_array(freedoms.size, format="csr")[freedoms.ravel()][:, free]
    top = free == freedoms[number[0, -1], 0]
    return spsolve((ties.T @ shells.stiffness(len(points)) @ ties).tocsc(), 100.0 * top)[top][0]


def square_plate(divisions, pattern, thickness, thick, clamped, distortion=0.0):
    """A unit square with D = 1 and Poisson's ratio 0.3. Simple supports hold the rotation along the edge."""
    points, number, nodes = grid(divisions, divisions, pattern)
    shifts = np.random.default_rng(5).uniform(-distortion, distortion, points.shape) / divisions
    shifts[number[:: divisions // 4, :: divisions // 4]] = 0.0  # results are read at these nodes
    points += shifts * ((points > 0) & (points < 1))
    problem = Problem(shells_of(in_space(points), nodes, 12 * 0.91 / thickness**3, 0.3, thickness, thick))
    problem.hold(number, [0, 1, 5])
    problem.hold(number[[0, -1]], [2, 3, 4] if clamped else [2, 3])
    problem.hold(number[:, [0, -1]], [2, 3, 4] if clamped else [2, 4])
    return problem, number


def pressed_plate(divisions, pattern, thickness, thick, clamped, distortion=0.0):
    """Under unit pressure: the central sag, and the resultants averaged at nodes, (x, y, 8)."""
    problem, number = square_plate(divisions, pattern, thickness, thick, clamped, distortion)
    problem.press(-1.0)
    moved, real = problem.solve(), problem.shells.areas > 0
    totals, nodes = np.zeros((number.size, 8)), problem.shells.nodes[real]
    np.add.at(totals, nodes, problem.resultants(moved)[real])
    return -moved[number[divisions // 2, divisions // 2], 2], (totals / np.bincount(nodes)[:, None])[number]


def navier(x, y, thickness=0.0):
    """Sag, M11, M12 and V13 of that plate on simple supports, by Navier's series with Mindlin's shear term."""
    m, n = np.pi * np.arange(1, 800, 2)[:, None], np.pi * np.arange(1, 800, 2)
    squares = m * m + n * n
    terms, sines = 16 / (m * n * squares**2), np.sin(m * x) * np.sin(n * y)
    return (
        (terms * sines * (1 + squares * thickness**2 / 3.5)).sum(),
        (terms * sines * (m * m + 0.3 * n * n)).sum(),
        -0.7 * (terms * m * n * np.cos(m * x) * np.cos(n * y)).sum(),
        -(terms * m * squares * np.cos(m * x) * np.sin(n * y)).sum(),
    )


def buckling_coefficient(divisions, pattern, forces):
    """k of a simply supported square plate, which buckles at k π² D / b² times `forces`."""
    problem, number = square_plate(divisions, pattern, 0.01, False, False)
    shells, free = problem.shells, np.flatnonzero(~problem.held)
    geometric, deflections = np.zeros((6 * number.size,) * 2), 6 * shells.nodes + 2
    matrices = shells.geometric(np.tile(forces, (len(shells), 1)))
    np.add.at(geometric, (deflections[:, :, None], deflections[:, None]), matrices)
    stiffness = shells.stiffness(number.size)[free][:, free].toarray()
    return 1 / linalg.eigvalsh(-geometric[np.ix_(free, free)], stiffness)[-1] / np.pi**2


@cache
def clamped_series(thickness, terms=16):
    """Central sag, central M11 and mid-edge M11 of that plate when clamped: Mindlin's theory by a Ritz series."""
    basis = [Legendre.basis(k, [0, 1]) - Legendre.basis(k + 2, [0, 1]) for k in range(terms)]
    abscissae, weights = legendre.leggauss(terms + 2)

    def fields(x, y):
        """Deflection, curvatures and shear strains on a grid of points, from the coefficients."""
        fx, fy, gx, gy = (np.array([f.deriv(k)(at) for f in basis]).T for k in (0, 1) for at in (x, y))
        value, dx, dy = np.kron(fx, fy), np.kron(gx, fy), np.kron(fx, gy)
        zero = 0 * value
        rows = [value, zero, zero], [zero, dx, zero], [zero, zero, dy], [zero, dy, dx], [dx, value, zero]
        return np.array([np.hstack(row) for row in (*rows, [dy, zero, value])])

    rigidity = linalg.block_diag(0.0, plane_stress(0.91, 0.3), 3.5 / thickness**2 * np.eye(2))
    sampled, area = fields((abscissae + 1) / 2, (abscissae + 1) / 2), np.kron(weights, weights) / 4
    stiffness = np.tensordot(sampled * area[:, None], np.tensordot(rigidity, sampled, 1), ([0, 1], [0, 1]))
    values = fields(np.array([0.5, 0.0]), np.array([0.5])) @ np.linalg.solve(stiffness, area @ sampled[0])
    return values[0, 0], *(rigidity @ values)[1]


def box_core(up, across, thickness, twist):
    """A square tube 60 high and 6 wide on a pinned base: its top sway or twist over that of a thin-walled beam."""
    points, number, nodes = grid(up, 4 * across)
    around = [np.interp(4 * points[:, 1], range(5), side) for side in ([3, -3, -3, 3, 3], [3, 3, -3, -3, 3])]
    points = np.column_stack([60 * points[:, 0], *around])
    points = points[number[:, :-1].ravel()]  # the last line of nodes is the first again
    number = np.arange(len(points)).reshape(up + 1, -1)[:, [*range(4 * across), 0]]
    problem = Problem(shells_of(points, number.ravel()[nodes], 25e6, 0.2, thickness))
    problem.hold(number[0], [0, 1, 2])
    # A uniform shear flow, round the tube for a torque and along the two webs for a force.
    steps = np.diff(points[number[-1]], axis=0)
    flow = steps / 72 if twist else np.abs(steps) * [0, 1, 0] / 12
    problem.loads[number[-1, :-1], :3] = (flow + np.roll(flow, 1, axis=0)) / 2
    shear = 25e6 / 2.4 * thickness
    # Bredt's J = b³ t. Cowper's shear coefficient of a thin square tube is 20 (1 + nu) / (48 + 39 nu).
    beam = 60 / (shear * 6**3) if twist else 60**3 / (2 * 25e6 * thickness * 6**3) + 60 / (shear * 24 * 24 / 55.8)
    return (problem.solve() * problem.loads).sum() / beam
