"""Open a project, and the same model saved without results, and print the ratio of their times.

Usage: python tests/benchmarks/opening.py PROJECT.h5   (such as the example outrigger-55 after `rangka run`)
"""

import sys
import tempfile
import time
from pathlib import Path

import rangka


def seconds(path):
    start = time.process_time()
    rangka.load(path)
    return time.process_time() - start


if __name__ == "__main__":
    whole = Path(sys.argv[1])
    with tempfile.TemporaryDirectory() as folder:
        rangka.save(bare := Path(folder, "bare.h5"), rangka.load(whole).model)
        with_results, without = map(min, zip(*((seconds(whole), seconds(bare)) for _ in range(3)), strict=True))
    print(f"{whole.stat().st_size / 1e6:.0f} MB: {with_results:.2f} s; without results {without:.2f} s")
    print(f"Ratio {with_results / without:.2f}")
