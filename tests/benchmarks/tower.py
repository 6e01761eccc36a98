"""The benchmark tower in Rangka: build it through the public API, then four static cases with forces, and 30 modes.

Usage: python tests/benchmarks/tower.py [STORIES]. Prints what tower_opensees.py prints.
"""

import json
import sys
import time

from rangka import Material, Model, Section, analyse

PLAN = [(6.0 * i, 6.0 * j) for i in range(9) for j in range(7)]


def build(stories):
    model = Model()
    model.set_options(modes=30)
    model.add(Material("Concrete", elastic_modulus=30e6, shear_modulus=12.5e6))
    general = {"material": "Concrete", "shape": "general"}
    model.add(Section("Column", **general, area=1.0, torsion=0.1408, i22=1 / 12, i33=1 / 12))
    model.add(Section("Beam", **general, area=0.32, torsion=0.01172, i22=0.8 * 0.4**3 / 12, i33=0.4 * 0.8**3 / 12))
    for pattern in ("Dead", "Live", "X", "Y"):
        model.add_pattern(pattern)
    for x, y in PLAN:
        model.add_support((x, y, 0.0))
    beams = []
    for level in range(1, stories + 1):
        story, z = model.add_story(f"Story{level}", 3.5, "D1"), 3.5 * level
        for x, y in PLAN:
            model.add_frame((x, y, z - 3.5), (x, y, z), "Column")
            if x < 48:
                beams.append(model.add_frame((x, y, z), (x + 6, y, z), "Beam"))
            if y < 36:
                beams.append(model.add_frame((x, y, z), (x, y + 6, z), "Beam"))
        model.add_joint((24.0, 18.0, z), mass=1700.0, rotary_inertia=510000.0)
        model.add_story_load(story, "X", fx=10.0 * level)
        model.add_story_load(story, "Y", fy=10.0 * level)
    model.add_line_load(beams, "Dead", 30.0)
    model.add_line_load(beams, "Live", 10.0)
    return model


def run(stories):
    start, reached = time.perf_counter(), {}
    results = analyse(build(stories), lambda _, stage: reached.setdefault(stage, time.perf_counter()))
    analysed = time.perf_counter()
    forces = results.table("member-end-forces")
    roof = [results.displacement((0.0, 0.0, 3.5 * stories), case)[:3].tolist() for case in results.cases]
    end = time.perf_counter()
    return {
        "seconds": end - start,
        "static_seconds": reached["Modes"] - start + end - analysed,
        "frames": len(forces) // (2 * len(results.cases)),
        "periods": [results.periods[k] for k in (0, 1, 2, 29) if k < len(results.periods)],
        "roof_corner": roof,
    }


if __name__ == "__main__":
    print(json.dumps(run(int(sys.argv[1]) if len(sys.argv) > 1 else 55)))
