"""The mesh that shell_tower.py saves, in OpenSeesPy with MUMPS: its static cases and 30 modes. Prints JSON."""

import itertools
import json
import math
import resource
import sys
import time

import numpy as np
import openseespy.opensees as ops

mesh = {name: values.tolist() for name, values in np.load(sys.argv[1]).items()}
points, tags = mesh["points"], itertools.count(1)

start = time.perf_counter()
ops.model("basic", "-ndm", 3, "-ndf", 6)
floors = {}
for node, (point, held, mass, floor) in enumerate(
    zip(points, mesh["supports"], mesh["mass"], mesh["diaphragms"], strict=True)
):
    ops.node(node, *point, "-mass", *mass)
    if any(held):
        ops.fix(node, *map(int, held))
    floors.setdefault(floor, []).append(node)
for floor, nodes in floors.items():
    if floor >= 0:
        ops.node(centre := len(points) + floor, *np.mean([points[n][:2] for n in nodes], axis=0), points[nodes[0]][2])
        ops.fix(centre, 0, 0, 1, 1, 1, 0)
        ops.rigidDiaphragm(3, centre, *nodes)

for ends, local_3, (ea, gas2, gas3, gj, ei22, ei33), pinned in zip(
    mesh["frames"], mesh["axes"], mesh["rigidity"], mesh["pinned"], strict=True
):
    ops.geomTransf("Linear", tag := next(tags), *local_3)
    common = (tag, *ends, *((ea, 1.0, 1.0) if np.any(pinned) else (1.0, 1.0, ea)), gj, ei22, ei33)
    if np.any(pinned):
        about_2, about_3 = (int(i) + 2 * int(j) for i, j in zip(*pinned, strict=True))
        ops.element("elasticBeamColumn", *common, tag, "-releasey", about_2, "-releasez", about_3)
    else:
        ops.element("ElasticTimoshenkoBeam", *common, gas2, gas3, tag)

# A tie is a short cantilever, pinned at its tip, whose stiffness there is 3 EI / L^3. A level one holds only UZ.
ops.geomTransf("Linear", upright := next(tags), 1.0, 0.0, 0.0)
ops.geomTransf("Linear", level := next(tags), 0.0, 0.0, 1.0)
for (root, tip), stiffness in zip(mesh["ties"], mesh["tie_stiffness"], strict=True):
    ei = stiffness * math.dist(points[root], points[tip]) ** 3 / 3
    bending = (ei, ei, upright) if abs(points[root][2] - points[tip][2]) > 1e-3 else (ei, 1e-6, level)
    pins = ("-releasey", 2, "-releasez", 2)
    ops.element("elasticBeamColumn", next(tags), root, tip, 1e-6, 1.0, 1.0, 1e-6, *bending, *pins)

sections = {}
for corners, (direct, cross, bending) in zip(mesh["shells"], mesh["sections"], strict=True):
    if (key := (direct, cross, bending)) not in sections:
        poisson, thickness = cross / direct, math.sqrt(12 * bending / direct)
        sections[key] = len(sections) + 1
        modulus = direct * (1 - poisson**2) / thickness
        ops.section("ElasticMembranePlateSection", sections[key], modulus, poisson, thickness, 0.0)
    nodes = list(dict.fromkeys(corners))
    ops.element("ShellDKGQ" if len(nodes) == 4 else "ShellDKGT", next(tags), *nodes, sections[key])

ops.constraints("Transformation")
ops.numberer("Plain")
ops.system("Mumps")
ops.algorithm("Linear")
ops.integrator("LoadControl", 1.0)
ops.analysis("Static")
for case, loads in enumerate(mesh["loads"], 1):
    ops.timeSeries("Constant", case)
    ops.pattern("Plain", case, case)
    for node, load in enumerate(loads):
        if any(load):
            ops.load(node, *load)
    if ops.analyze(1):
        sys.exit(f"Case {case} failed.")
    ops.remove("loadPattern", case)
sway = ops.nodeDisp(mesh["corner"], 2)
periods = [2 * math.pi / math.sqrt(value) for value in ops.eigen(30)]
answer = {"seconds": time.perf_counter() - start, "periods": [periods[k] for k in (0, 1, 2, 29)], "sway": sway}
print(json.dumps(answer | {"gigabytes": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024 / 1e9}))
