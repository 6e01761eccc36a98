"""Use a built bundle as its user would: in an empty folder and a new home, with no Python on the PATH.

The window is tried too where there are a display and xdotool: `xvfb-run python installer/check_bundle.py`.
"""

import argparse
import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Callable
from pathlib import Path

_PATIENCE = 600  # s
_KEPT = ("DISPLAY", "XAUTHORITY", "SYSTEMROOT", "TEMP", "TMP", "LOCALAPPDATA", "USERPROFILE", "USERNAME")
_STRANGERS = ("openseespy", "sectionproperties", "concreteproperties", "pytest", "hypothesis", "mypy", "IPython")
_ROOT = Path(__file__).resolve().parents[1]


def expect(holds: object, what: str) -> None:
    if not holds:
        sys.exit(f"FAILED: {what}")
    print(f"ok: {what}", flush=True)


class Bundle:
    def __init__(self, program: Path, folder: Path) -> None:
        self.program, self.folder = program, folder
        self.environment = {name: os.environ[name] for name in _KEPT if name in os.environ}
        self.environment |= dict.fromkeys(("PATH", "HOME", "RANGKA_HOME"), str(folder))

    def __call__(self, *arguments: str) -> str:
        done = subprocess.run(
            [self.program, *arguments], cwd=self.folder, env=self.environment, capture_output=True, timeout=_PATIENCE
        )
        errors = done.stderr.decode("utf-8", "replace")
        if done.returncode or "Traceback" in errors or "Warning: resource_tracker" in errors:
            sys.exit(f"FAILED: rangka {' '.join(arguments)} (status {done.returncode})\n{errors}")
        return done.stdout.decode("utf-8")


def check_contents(folder: Path) -> None:
    shipped = next(folder.rglob("rangka_resources"))
    source = _ROOT / "resources" / "rangka_resources"
    data = [file for file in source.rglob("*.*") if file.suffix not in (".py", ".pyc")]
    missing = [file.name for file in data if not (shipped / file.relative_to(source)).exists()]
    missing += [page.name for page in (_ROOT / "docs").glob("*.md") if not (shipped / "manual" / page.name).exists()]
    expect(not missing, f"it holds every resource and page of the manual {missing or ''}")
    notices = next(folder.rglob("THIRD-PARTY-NOTICES.txt")).read_text("utf-8")
    expect("GNU LESSER GENERAL PUBLIC LICENSE" in notices and "\nvtk " in notices, "it holds the licences")
    expect(not any(f"\n{name.lower()} " in notices.lower() for name in _STRANGERS), "it holds no peer or test tool")


def check_commands(rangka: Bundle) -> None:
    project = "gedung ρ².h5"
    rangka("example", "ckb-6", "-o", project)
    expect("Base reactions" in rangka("run", project), "an example is written, run and saved")
    mass = sum(row["mass"] for row in json.loads(rangka("table", project, "story-masses", "--format", "json")))
    expect(abs(mass / 1040 - 1) < 0.03, f"its mass, {mass:.0f} t, is the 1040 t of Suari (2012)")
    for command, name, sign in (
        ("report", "ρ².pdf", b"%PDF"),
        ("report", "ρ².docx", b"word/media/"),
        ("table", "ρ² tables.xlsx", b"xl/worksheets/"),
        ("export", "ρ².xlsx", b"xl/worksheets/"),
        ("export", "ρ².e2k", b"STORIES"),
        ("export", "ρ².dxf", b"ENTITIES"),
    ):
        rangka(command, project, "-o", name)
        file = rangka.folder / name
        expect(sign in file.read_bytes() and file.stat().st_size > 5000, f"{command} writes {file.suffix}")
        if zipfile.is_zipfile(file):
            with zipfile.ZipFile(file) as parts:
                expect(parts.testzip() is None, "which is whole")
    for name in ("ρ².e2k", "ρ².xlsx"):
        expect("Base reactions" in rangka("run", name, "-o", "back.h5"), f"its {Path(name).suffix} is read and run")
    rangka("example", "outrigger-55", "-o", "tower.h5")
    levels = [row["name"] for row in json.loads(rangka("table", "tower.h5", "stories", "--format", "json"))]
    chosen = [word for story in levels[20:41:20] for word in ("--story", story)]
    swept = json.loads(rangka("study", "outrigger", "tower.h5", *chosen, "--workers", "2", "--format", "json"))
    expect(len({row["roof_displacement"] for row in swept} - {None}) >= 2, "a sweep runs in child processes")


def check_window(rangka: Bundle) -> None:
    def xdotool(*words: str) -> str:
        return subprocess.run(["xdotool", *words], capture_output=True, encoding="utf-8").stdout.strip()

    def until(happened: Callable[[], object], what: str) -> None:
        deadline = time.monotonic() + 120
        while not (seen := happened()) and time.monotonic() < deadline and window.poll() is None:
            time.sleep(0.5)
        expect(seen or happened(), what)

    def titled(pattern: str) -> str:
        return xdotool("search", "--all", "--onlyvisible", "--pid", str(window.pid), "--name", pattern)

    def press(key: str) -> None:
        xdotool("windowfocus", "--sync", titled("window.h5"), "sleep", "1", "key", key)

    rangka("example", "office-3", "-o", "window.h5")
    with tempfile.TemporaryFile() as log:
        window = subprocess.Popen([rangka.program, "window.h5"], cwd=rangka.folder, env=rangka.environment, stderr=log)
        try:
            until(lambda: titled("window.h5 - "), "the window opens an example")
            press("F5")
            until(lambda: titled(r"window.h5 \*"), "F5 runs it")
            press("ctrl+s")
            until(lambda: titled("window.h5 - "), "Ctrl+S saves it")
            press("ctrl+q")
            until(lambda: window.poll() == 0, "Ctrl+Q quits")
        finally:
            window.kill()
            log.seek(0)
            print(errors := log.read().decode("utf-8", "replace"), end="", file=sys.stderr)
    expect("Traceback" not in errors, "the window met no error")
    expect(json.loads(rangka("table", "window.h5", "modes", "--format", "json")), "the saved file holds the results")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, nargs="?", default=_ROOT / "dist" / "rangka", help="the bundle")
    folder = parser.parse_args().folder.resolve()
    if not (program := shutil.which("rangka", path=os.pathsep.join(map(str, (folder, folder / "Contents" / "MacOS"))))):
        sys.exit(f"There is no bundle in {folder}. Build one with installer/bundle.py.")
    with tempfile.TemporaryDirectory(prefix="uji é 建 ") as empty:
        rangka = Bundle(Path(program), Path(empty))
        check_commands(rangka)
        if "DISPLAY" in os.environ and shutil.which("xdotool"):
            check_window(rangka)
        else:
            print("NOT CHECKED: the window, for want of a display or xdotool")
    check_contents(folder)


if __name__ == "__main__":
    main()
