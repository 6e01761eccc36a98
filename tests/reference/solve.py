"""Solve a reference case through the public API: python tests/reference/solve.py CASE.json

Prints the static, modal and spectrum results as JSON, shaped like the case's `expected`, which it never reads.
"""

import json
import sys

import numpy as np

import rangka

FREEDOMS = ("ux", "uy", "uz", "rx", "ry", "rz")


def build(case):
    """The model, and the joint at the centre of each diaphragm."""
    model = rangka.Model()
    below = min(point[2] for point in case["joints"].values())
    model.set_options(base_elevation=below, modes=case.get("modes") or 0)
    joints = {name: model.joint_at(point) for name, point in case["joints"].items()}
    for name, held in case["supports"].items():
        model.add_support(joints[name], [freedom for freedom, fixed in zip(FREEDOMS, held, strict=True) if fixed])
    for name, values in case["sections"].items():
        model.add(rangka.Material(name, elastic_modulus=values["E"], shear_modulus=values["G"]))
        given = {"area": "A", "i33": "I33", "i22": "I22", "torsion": "J", "shear_area_2": "As2", "shear_area_3": "As3"}
        model.add(rangka.Section(name, material=name, shape="general", **{k: values.get(v) for k, v in given.items()}))
    for name, frame in case["frames"].items():
        offset_i, offset_j = frame.get("rigid_ends", (0, 0))
        model.add_frame(
            joints[frame["i"]],
            joints[frame["j"]],
            frame["section"],
            name=name,
            angle=frame.get("angle", 0),
            releases_i=frame.get("release_i", ()),
            releases_j=frame.get("release_j", ()),
            offset_i=offset_i,
            offset_j=offset_j,
            rigid_zone=1,
            connects_at="ends",
        )
    centres = {}
    for name, floor in case.get("diaphragms", {}).items():
        if floor["centre"][2] > below:
            model.add_story(f"Level {name}", floor["centre"][2] - below)
            below = floor["centre"][2]
        model.add(rangka.Diaphragm(name))
        model.update_all([joints[joint] for joint in floor["joints"]], diaphragm=name)
        centres[name] = model.add_joint(
            floor["centre"], diaphragm=name, mass=floor["mass"], rotary_inertia=floor["inertia"]
        )
    add_loads(model, case, joints, centres)
    return model, joints, centres


def add_loads(model, case, joints, centres):
    for pattern, loads in case.get("patterns", {}).items():
        model.add_pattern(pattern)
        for joint, values in loads.get("joints", {}).items():
            model.add_joint_load(
                joints[joint], pattern, **dict(zip(("fx", "fy", "fz", "mx", "my", "mz"), values, strict=True))
            )
        for floor, (fx, fy, mz) in loads.get("diaphragms", {}).items():
            model.add_joint_load(centres[floor], pattern, fx=fx, fy=fy, mz=mz)
        for frame, values in loads.get("frames", {}).items():
            for direction, intensity in zip("xyz", values, strict=True):
                model.add_line_load(frame, pattern, intensity, direction=direction)
    if spectrum := case.get("spectrum"):
        model.add(
            rangka.Spectrum("Given", code="table", points=zip(spectrum["periods"], spectrum["sa_g"], strict=True))
        )
        model.add(rangka.SpectrumCase("Spectrum X", spectrum="Given", scale_x=1, damping=spectrum["damping"]))
        model.add(rangka.SpectrumCase("Spectrum Y", spectrum="Given", scale_y=1, damping=spectrum["damping"]))


def solve(case):
    model, joints, centres = build(case)
    results = rangka.analyse(model)

    def response(name):
        return {
            "displacements": [results.displacement(joints[joint], name) for joint in case["watch"]["joints"]],
            "end_forces": [results.member_forces(frame, name) for frame in case["watch"]["frames"]],
            "base_force": results.base_reaction(name)[:3],
            "floor_displacements": [results.displacement(centre, name)[[0, 1, 5]] for centre in centres.values()],
        }

    answer = {"static": {pattern: response(pattern) for pattern in case.get("patterns", {})}}
    if modes := case.get("modes"):
        answer["periods"] = results.periods[:modes]
        answer["mass_ratios"] = {"X": results.mass_ratios[:modes, 0], "Y": results.mass_ratios[:modes, 1]}
    if case.get("spectrum"):
        answer["spectrum"] = {direction: response(f"Spectrum {direction}") for direction in "XY"}
    return answer


if __name__ == "__main__":
    with open(sys.argv[1], encoding="utf-8") as file:
        print(json.dumps(solve(json.load(file)), default=np.ndarray.tolist))
