"""Rangka's choice of solver against the others, on the stiffness of meshed buildings.

Usage: python tests/benchmarks/solvers.py [--splu] [MODEL ...]   A model is an example's name or a file. Without any,
a tower with shell floors and a low building with wide ones. Prints processor seconds on one thread: to factorise, and
then for the 100 loads, eight at a time, that finding modes takes. `splu` can take minutes on wide floors.
"""

import sys
import time
from pathlib import Path

import numpy as np
from growth import shell_building

import rangka
from rangka.analysis.system import System
from rangka.mechanics.solver import SparseLDL, SparseLU
from rangka.mechanics.substructures import Substructures, TooWideError
from rangka.mechanics.threads import one_thread
from rangka.mesh.build import build_mesh


def models(names):
    for name in names:
        yield Path(name).name, rangka.load(name).model if Path(name).is_file() else rangka.example(name)
    if not names:
        yield "40 stories", shell_building(40)
        (wide := shell_building(4)).set_options(floor_mesh=0.3)
        yield "4 wide floors", wide


def compare(name, model, with_splu):
    system = System(build_mesh(model, []), [])
    stiffness, random = system.elastic_stiffness(), np.random.default_rng(0)
    loads = random.standard_normal((stiffness.shape[0], 8))
    expected = system.factor.solve(loads)
    print(f"{name}: {len(loads):,} unknowns; Rangka takes {type(system.factor).__name__}.")
    solvers = {"Substructures": lambda matrix: Substructures(matrix, system._layers), "SparseLDL (RSLAB)": SparseLDL}
    for label, solver in (solvers | ({"splu": SparseLU} if with_splu else {})).items():
        start = time.process_time()
        try:
            factor = solver(stiffness)
        except TooWideError:
            print(f"  {label:18} too wide")
            continue
        factorised = time.process_time()
        difference = abs(factor.solve(loads) - expected).max() / abs(expected).max()
        solving = 100 / 8 * (time.process_time() - factorised)
        print(f"  {label:18} {factorised - start:6.2f} + {solving:5.2f} s; agrees to {difference:.0e}", flush=True)


if __name__ == "__main__":
    with one_thread():
        for name, model in models([word for word in sys.argv[1:] if word != "--splu"]):
            compare(name, model, "--splu" in sys.argv)
