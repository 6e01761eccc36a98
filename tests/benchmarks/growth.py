"""How time and memory grow with ten times the stories, for the frame tower and for one of walls and shell floors.

Usage: python tests/benchmarks/growth.py [ROUNDS]   (5). Each run has a process of its own. Time is processor time, and
memory is the rise of the process's peak over what it held after its imports. Both are medians: the least time would
favour the low building, whose short run can fall wholly within a quiet moment of a shared machine.
"""

import json
import resource
import statistics
import subprocess
import sys
import time
from itertools import pairwise

import tower

import rangka

STORIES = {"frame": 55, "shell": 12}
SIDE, CORE = 24.0, [(9.0, 9.0), (15.0, 9.0), (15.0, 15.0), (9.0, 15.0), (9.0, 9.0)]


def shell_building(stories):
    """Flat slabs on twelve columns and a core, with rigid diaphragms."""
    model = rangka.Model()
    model.set_options(modes=30, floor_mesh=1.5, wall_mesh=1.5, base_support="fixed")
    model.add(rangka.Material("Concrete", elastic_modulus=30e6, shear_modulus=12.5e6, unit_weight=24.0))
    model.add(rangka.Section("Column", material="Concrete", shape="rectangle", depth=1.0, width=1.0))
    for name, thickness in (("Slab", 0.25), ("Core", 0.6)):
        model.add(rangka.ShellSection(name, material="Concrete", thickness=thickness, behaviour="thin"))
    model.add_pattern("Dead", self_weight=1.0)
    model.add_pattern("X")
    lines = (0.0, 9.0, 15.0, SIDE)
    for level in range(1, stories + 1):
        story, z = model.add_story(f"Story{level}", 3.5, "D1"), 3.5 * level
        for x, y in ((x, y) for x in lines for y in lines if {x, y} & {0.0, SIDE}):
            model.add_frame((x, y, z - 3.5), (x, y, z), "Column")
        for start, end in pairwise(CORE):
            model.add_wall(start, end, story, "Core")
        model.add_floor([(0, 0), (SIDE, 0), (SIDE, SIDE), (0, SIDE)], story, section="Slab")
        model.add_story_load(story, "X", fx=10.0 * level)
    return model


def peak():
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)


def measure(kind, stories):
    import shapely  # noqa: F401  Imports do not grow, and would flatter the ratio.

    import rangka.mesh.area_mesh

    held, start = peak(), time.process_time()
    if kind == "frame":
        tower.run(stories)
    else:
        results = rangka.analyse(shell_building(stories))
        assert len(results.periods) >= 30 and len(results.table("story-drifts"))
    return time.process_time() - start, peak() - held


def in_a_process(kind, stories):
    return json.loads(subprocess.check_output([sys.executable, __file__, kind, str(stories)]))


def main(rounds=5):
    for kind, stories in STORIES.items():
        runs = [[in_a_process(kind, count) for count in (stories, 10 * stories)] for _ in range(rounds)]
        (time_low, memory_low), (time_high, memory_high) = (
            map(statistics.median, zip(*side, strict=True)) for side in zip(*runs, strict=True)
        )
        print(
            f"{kind.capitalize()}, {stories} to {10 * stories} stories: "
            f"time {time_low:.2f} to {time_high:.2f} s, {time_high / time_low:.1f} times; "
            f"memory {memory_low / 1e6:.0f} to {memory_high / 1e6:.0f} MB, {memory_high / memory_low:.1f} times."
        )


if __name__ == "__main__":
    if len(sys.argv) == 3:
        print(json.dumps(measure(sys.argv[1], int(sys.argv[2]))))
    else:
        main(*map(int, sys.argv[1:]))
