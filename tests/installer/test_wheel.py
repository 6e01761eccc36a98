"""The wheel holds everything the main job needs."""

import json
import os
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest


def test_an_example_runs_from_the_wheel_outside_the_checkout(tmp_path):
    build = [sys.executable, "-m", "hatchling", "build", "--target", "wheel", "--directory", tmp_path]
    subprocess.run(build, cwd=Path(__file__).parents[2], check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
    manual, docs = tmp_path / "site" / "rangka_resources" / "manual", Path(__file__).parents[2] / "docs"
    assert {file.name for file in manual.rglob("*.*")} == {
        file.name for kind in ("*.md", "*.png") for file in docs.rglob(kind)
    }
    # The checkout is on the path too, so make sure that it is the wheel's copy that runs.
    entry = (
        "import sys, rangka, rangka_resources, rangka_gui.entry as entry\n"
        "assert all(m.__file__.startswith(sys.path[1]) for m in (rangka, rangka_resources, entry))\n"
        "sys.exit(entry.main())"
    )

    def rangka(*arguments):
        environment = os.environ | {"PYTHONPATH": str(tmp_path / "site")}
        command = [sys.executable, "-c", entry, *arguments]
        return subprocess.run(command, cwd=tmp_path, env=environment, check=True, capture_output=True).stdout

    rangka("example", "ckb-6", "-o", "m.h5")
    assert b"Base reactions" in rangka("run", "m.h5")
    masses = json.loads(rangka("table", "m.h5", "story-masses", "--format", "json"))
    assert sum(row["mass"] for row in masses) == pytest.approx(1040.0, rel=0.03)  # Suari (2012), from ETABS 9.7
