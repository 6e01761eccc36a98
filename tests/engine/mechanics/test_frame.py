"""The frame element against a textbook displacement-method beam, cut at every point of interest."""

from itertools import pairwise, product

import numpy as np
import pytest
from pytest import approx

import rangka
from frames import AREA, EI, I22, I33, M2, M3, V2, V3, E, G, J, P, T, blank, close, span

LENGTH, SHEAR_AREA, SPRING, TWIST_SPRING = 7.0, 0.002, 3e4, 5e4
START, END = np.array([1.0, 2.0, 0.0]), np.array([3.0, 5.0, 6.0])
STATIONS = [0, 0.1, 0.45, 1.0, 2.0, 3.3, 5.0, 6.3, 6.95, 7]
# A force and a couple as (position, size); a line load as (start, end, first, last). Some lie on the rigid ends.
LOADS = {
    "force": [(0.15, 7.0), (2.5, 11.0), (6.9, -4.0)],
    "moment": [(0.15, 3.0), (4.2, 13.0), (6.9, 5.0)],
    "line": [(0.0, 7.0, 4.0, 4.0), (0.15, 4.2, -2.0, 9.0)],
}
RELEASES = [
    (near, far)
    for near, far in product(["", "v", "m", "vm"], repeat=2)
    if len(near + far) <= 2 and (near + far).count("v") < 2
]


def timoshenko(length, rigidity):
    """Stiffness and exact shape functions (Przemieniecki, Theory of Matrix Structural Analysis, 5.6)."""
    phi = 12 * rigidity / (G * SHEAR_AREA * length**2)
    arms = np.array([1, length, 1, length])
    terms = np.array([[12, 6, -12, 6], [6, 4 + phi, -6, 2 - phi], [-12, -6, 12, -6], [6, 2 - phi, -6, 4 + phi]])

    def shapes(s):
        far = 3 * s**2 - 2 * s**3 + phi * s
        bow = phi * (s - s**2) / 2
        return np.array([1 + phi - far, s - 2 * s**2 + s**3 + bow, far, s**3 - s**2 - bow]) * arms / (1 + phi)

    return terms * np.outer(arms, arms) * rigidity / (length**3 * (1 + phi)), shapes


def beam_on_springs(rigidity, near, far, faces, kind):
    """Shear, moment, deflection and slope at the stations. Rigid parts and hinges are Lagrange constraints."""
    places = {*STATIONS, *faces, *(x for load in LOADS[kind] for x in load[: len(load) // 2])}
    x = np.sort([*places, *faces])  # each face has a node on either side of its release
    size = 2 * len(x)
    stiffness, loads, ties = np.zeros((size, size)), np.zeros(size), []
    stiffness[[0, 1, -2, -1], [0, 1, -2, -1]] = [SPRING, TWIST_SPRING] * 2
    for k, (low, high) in enumerate(pairwise(x)):
        here, length = slice(2 * k, 2 * k + 4), high - low
        matrix, shapes = timoshenko(length or 1.0, rigidity)
        if faces[0] <= low < high <= faces[1]:
            stiffness[here, here] += matrix
        else:
            free = "" if length else near if low == faces[0] else far
            for force, tie in (("v", [1, length, -1, 0]), ("m", [0, 1, 0, -1])):
                if force not in free:
                    ties.append(np.pad(tie, (2 * k, size - 2 * k - 4)))
        for start, end, first, last in LOADS["line"] if kind == "line" else []:
            for s, weight in zip(*np.polynomial.legendre.leggauss(3), strict=True):
                intensity = np.interp(low + length * (s + 1) / 2, [start, end], [first, last], left=0, right=0)
                loads[here] += shapes((s + 1) / 2) * intensity * weight * length / 2
    for position, value in LOADS[kind] if kind != "line" else []:
        loads[2 * np.searchsorted(x, position) + (kind == "moment")] += value
    ties = np.array(ties, float)
    system = np.block([[stiffness, ties.T], [ties, np.zeros((len(ties),) * 2)]])
    motion = np.linalg.solve(system, np.pad(loads, (0, len(ties))))[:size].reshape(-1, 2)

    rows = []
    for station in STATIONS:
        force, couple = -SPRING * motion[0, 0], (SPRING * station * motion[0, 0] - TWIST_SPRING * motion[0, 1])
        for load in (load for load in LOADS[kind] if load[0] < station):
            if kind == "line":
                points = np.linspace(load[0], min(load[1], station), 3)
                parts = np.interp(points, load[:2], load[2:]) * [1, 4, 1] * np.ptp(points) / 6  # Simpson's rule
                force, couple = force + parts.sum(), couple + parts @ (points - station)
            elif kind == "force":
                force, couple = force + load[1], couple + load[1] * (load[0] - station)
            else:
                couple += load[1]
        node = np.searchsorted(x, station, "right") - 1 if station < 1 else np.searchsorted(x, station)
        rows.append([-force, -couple, *motion[node]])
    return np.array(rows).T


def skew_member(near, far, offsets, rigid_zone, joints):
    model = blank(shear_area_2=SHEAR_AREA, shear_area_3=SHEAR_AREA)
    names = {"v": ["v2", "v3"], "m": ["m2", "m3"]}
    ends = {f"releases_{end}": [n for letter in free for n in names[letter]] for end, free in (("i", near), ("j", far))}
    fields = {"offset_i": offsets[0], "offset_j": offsets[1], "rigid_zone": rigid_zone}
    model.add_frame(START, END, "S", name="B", angle=25, **ends, **fields)
    springs = {f"spring_{kind}{axis}": SPRING if kind == "u" else TWIST_SPRING for kind in "ur" for axis in "xyz"}
    for place in (START, END):
        model.add_joint(place, **springs)
    for distance in joints:
        model.joint_at(START + (END - START) * distance / LENGTH)
    for (kind, loads), axis in product(LOADS.items(), "23"):
        pattern = model.add_pattern(kind + axis)
        for load in loads:
            if kind == "line":
                extent = {"start": load[0] / LENGTH, "end": load[1] / LENGTH, "end_intensity": load[3]}
                model.add_line_load("B", pattern, load[2], direction=f"local-{axis}", **extent)
            else:
                about = {"2": ("local-3", 1), "3": ("local-2", -1)}[axis]
                direction, sign = about if kind == "moment" else (f"local-{axis}", 1)
                model.add_point_load("B", pattern, **{kind: sign * load[1]}, direction=direction, position=load[0] / 7)
    return model


@pytest.mark.parametrize(("near", "far"), RELEASES)
@pytest.mark.parametrize(
    ("offsets", "rigid_zone", "joints", "tolerance"),
    [
        pytest.param((0, 0), 0, (), 1e-8, id="plain"),
        pytest.param((0.6, 0.5), 1, (), 1e-8, id="rigid ends"),
        pytest.param((0.6, 0.5), 0.5, (2.5, 4.0), 1e-8, id="half rigid and split"),
        pytest.param((0.6, 0.5), 1, (0.3, 3.0, 6.5), 1e-4, id="split inside a rigid end and at a face"),
    ],
)
def test_forces_and_deflections_for_every_release_and_load(near, far, offsets, rigid_zone, joints, tolerance):
    results = rangka.analyse(skew_member(near, far, offsets, rigid_zone, joints))
    faces = offsets[0] * (1 if near else rigid_zone), LENGTH - offsets[1] * (1 if far else rigid_zone)
    for kind, (axis, inertia) in product(LOADS, (("2", I33), ("3", I22))):
        forces = results.member_forces("B", kind + axis, STATIONS).T
        shape = results.member_deflections("B", kind + axis, STATIONS).T
        found = (*forces[[V2, M3]], shape[1], shape[4]) if axis == "2" else (*forces[[V3, M2]], shape[2], -shape[3])
        for ours, expected in zip(found, beam_on_springs(E * inertia, near, far, faces, kind), strict=True):
            assert ours == approx(expected, abs=tolerance * abs(expected).max() + 1e-9)


@pytest.mark.parametrize("joints", [(), (1, 5)])
@pytest.mark.parametrize(("release", "share"), [({}, 2 / 3), ({"releases_i": "p t"}, 0), ({"releases_j": "p t"}, 1)])
def test_axial_load_and_torque_go_to_the_ends_that_hold_them(release, share, joints):
    """Rigid ends stiffen neither."""
    model = span(6, offset_i=0.5, offset_j=0.5, rigid_zone=1, **release)
    for x in joints:
        model.joint_at((x, 0, 0))
    model.add_point_load("B", "L", 30, moment=12, direction="local-1", position=1 / 3)
    results = rangka.analyse(model)
    assert results.member_forces("B", "L")[:, [P, T]] == close(np.outer([share, share - 1], [30, 12]))
    stretch = 30 * (2 * share if share else 4) / (E * AREA)
    assert results.member_deflections("B", "L", [0, 2, 6])[:, 0] == close(
        stretch * np.array([not share, 1, share == 1])
    )


def test_cantilever_follows_the_sign_convention():
    model = span(2, far="none")
    model.add_joint_load((2, 0, 0), "L", fx=1, fy=-3, fz=2, mx=4)  # local 2 is +Z and local 3 is -Y
    results = rangka.analyse(model)
    assert results.member_forces("B", "L")[0] == close([1, 2, 3, 4, 6, 4])
    expected = [2 / (E * AREA), -8 / (E * I22), 16 / (3 * EI), 8 / (G * J), -4 / EI, -6 / (E * I22)]
    assert results.displacement((2, 0, 0), "L") == close(expected)
