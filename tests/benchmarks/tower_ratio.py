"""Run the tower in Rangka and in OpenSeesPy by turns, check that they agree, and print how much faster Rangka is.

Usage: python tests/benchmarks/tower_ratio.py [STORIES [ROUNDS]]   (55, 3). Needs the `peers` extra.
OpenSeesPy cannot find 30 modes of a very short tower; 24 stories are enough.
"""

import json
import statistics
import subprocess
import sys
from pathlib import Path

import numpy as np


def run(script, stories):
    done = subprocess.run(
        [sys.executable, Path(__file__).with_name(script), str(stories)], capture_output=True, text=True, check=False
    )
    if done.returncode:
        sys.exit(f"{script} failed:\n{done.stderr}")
    return json.loads(next(line for line in done.stdout.splitlines() if line.startswith("{")))


def difference(ours, theirs):
    """The largest relative difference in the member count, the periods and the roof displacements."""
    roof = abs(np.subtract(ours["roof_corner"], theirs["roof_corner"])).max(axis=1)
    return max(
        abs(ours["frames"] / theirs["frames"] - 1),
        *abs(np.divide(ours["periods"], theirs["periods"]) - 1),
        *roof / np.abs(theirs["roof_corner"]).max(axis=1),
    )


def main(stories=55, rounds=3):
    pairs = [(run("tower.py", stories), run("tower_opensees.py", stories)) for _ in range(rounds)]
    worst = max(difference(*pair) for pair in pairs)
    if not worst < 1e-6:
        sys.exit(f"The answers differ by {worst:.1e}.")
    ours, theirs = (statistics.median(answer["seconds"] for answer in side) for side in zip(*pairs, strict=True))
    print(f"{pairs[0][0]['frames']:,} members; the answers agree to {worst:.0e}.")
    print(f"Rangka {ours:.2f} s, OpenSeesPy {theirs:.2f} s (medians of {rounds}): {theirs / ours:.1f} times faster.")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
