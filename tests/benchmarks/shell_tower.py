"""`outrigger-55` with shell floors: from the model to its static cases, 30 modes and the code's spectrum cases.

Usage: python tests/benchmarks/shell_tower.py [--mesh WALL FLOOR] [--semi-rigid] [--opensees]

Each side runs in a process of its own. The peers are one bare `splu` of the same stiffness matrix, with the settings
that suit it best, and with --opensees (the `peers` extra) OpenSeesPy with MUMPS on the same mesh.
"""

import argparse
import json
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

import rangka
from rangka.analysis.static import equivalent_loads
from rangka.analysis.system import System
from rangka.mesh.build import build_mesh

PEER_PATTERNS = ("Dead", "SDL", "Live", "Wind")  # it reports the sway under the last


def build(options):
    model = rangka.example("outrigger-55")
    for name in ("Slab130", "Slab150"):
        model.update(model.get(rangka.ShellSection, name), behaviour="thin")
    # OpenSees' shell sections are isotropic, so a wall's shear is cracked like its other stiffnesses.
    model.update_all(model.walls.values(), f12_modifier=0.7)
    model.update(model.get(rangka.Diaphragm, "D1"), rigid=not options.semi_rigid)
    if options.mesh:
        model.set_options(wall_mesh=options.mesh[0], floor_mesh=options.mesh[1])
    model.add_pattern("Wind", "wind")
    for story in model.stories.values():
        model.add_story_load(story, "Wind", fy=48.8 * story.height)
    return model


def roof_corner(model):
    return 0.0, 0.0, list(model.levels().values())[-1]


def run_rangka(options):
    start = time.perf_counter()
    results = rangka.analyse(model := build(options))
    shears = [results.base_reaction(case)[axis] for axis, case in enumerate(("EX", "EY"))]
    results.table("story-drifts", "EY")
    seconds = time.perf_counter() - start
    assert len(results.periods) == 30 and min(shears) > 0 and not results.failures
    return {
        "seconds": seconds,
        "periods": results.periods[[0, 1, 2, 29]].tolist(),
        "sway": results.displacement(roof_corner(model), "Wind")[1],
    }


def run_splu(options):
    stiffness = sparse.csc_array(System(build_mesh(build(options), []), []).elastic_stiffness())
    start = time.perf_counter()
    splu(stiffness, "MMD_AT_PLUS_A", diag_pivot_thresh=0.0, options={"SymmetricMode": True})
    return {"seconds": time.perf_counter() - start, "unknowns": stiffness.shape[0]}


def save_mesh(options, path):
    mesh = build_mesh(model := build(options), [])
    frames, shells, links = mesh.frames, mesh.shells, mesh.links
    assert not frames.rigid_ends.any() and not frames.arms.any()
    np.savez(
        path,
        points=mesh.points,
        supports=mesh.supports,
        mass=mesh.mass,
        loads=equivalent_loads(mesh)[[mesh.pattern_names.tolist().index(name) for name in PEER_PATTERNS]],
        diaphragms=mesh.node_diaphragm,
        corner=np.linalg.norm(mesh.points - roof_corner(model), axis=1).argmin(),
        frames=frames.nodes,
        axes=frames.axes[:, 2],
        rigidity=frames.rigidity,
        pinned=frames.releases[:, :, 4:],
        shells=shells.nodes,
        sections=np.column_stack([shells.membrane[:, 0, :2], shells.bending[:, 0, 0]]),
        ties=links.nodes,
        tie_stiffness=links.rigidity.max(axis=(1, 2)),
    )


def in_a_process(*arguments):
    done = subprocess.run([sys.executable, *map(str, arguments)], capture_output=True, text=True, check=False)
    if done.returncode:
        sys.exit(f"{arguments[0]} failed:\n{done.stderr[-2000:]}")
    return json.loads(next(line for line in done.stdout.splitlines() if line.startswith("{")))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--mesh", nargs=2, type=float)
    parser.add_argument("--semi-rigid", action="store_true")
    parser.add_argument("--opensees", action="store_true")
    parser.add_argument("--side", help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.side:
        answer = {"rangka": run_rangka, "splu": run_splu}[options.side](options)
        print(json.dumps(answer | {"gigabytes": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024 / 1e9}))
        return
    ours, bare = (in_a_process(*sys.argv, "--side", side) for side in ("rangka", "splu"))
    print(f"{bare['unknowns']:,} unknowns. Rangka {ours['seconds']:.1f} s and {ours['gigabytes']:.2f} GB at its peak.")
    print(f"One splu {bare['seconds']:.1f} s: the whole run takes {ours['seconds'] / bare['seconds']:.2f} times that.")
    if options.opensees:
        with tempfile.TemporaryDirectory() as folder:
            save_mesh(options, path := Path(folder) / "mesh.npz")
            theirs = in_a_process(Path(__file__).with_name("shell_tower_opensees.py"), path)
        print(
            f"OpenSeesPy {theirs['seconds']:.0f} s and {theirs['gigabytes']:.2f} GB, without meshing or spectrum "
            f"cases: {theirs['seconds'] / ours['seconds']:.0f} times as long."
        )
        print("Periods 1, 2, 3 and 30, ours over theirs:", np.divide(ours["periods"], theirs["periods"]).round(4))
        print(f"Roof sway under wind, ours over theirs: {ours['sway'] / theirs['sway']:.4f}")
        if not np.allclose([*ours["periods"], ours["sway"]], [*theirs["periods"], theirs["sway"]], rtol=0.01, atol=0):
            sys.exit("The answers differ by more than 1%.")


if __name__ == "__main__":
    main()
