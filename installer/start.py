"""Set up Rangka in this checkout and run it. Needs only Python 3.11 or later.

python3 installer/start.py [ARGS]    run `rangka ARGS`; with none, open the window
python3 installer/start.py --test    run the tests; further arguments go to pytest
python3 installer/start.py --tools   set up only, with the linters too
"""

from __future__ import annotations

import hashlib
import os
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
ENVIRONMENT = ROOT / ".venv"
PROGRAMS = ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin")
PYTHON = PROGRAMS / ("python.exe" if os.name == "nt" else "python")
LIBRARY_TESTS = r"site-packages.*[/\\]tests[/\\]"
WINDOW_PACKAGES = [
    *("libgl1", "libegl1", "libgl1-mesa-dri", "libglx-mesa0", "libxkbcommon-x11-0", "libdbus-1-3", "libglib2.0-0"),
    *("libxcb-cursor0", "libxcb-icccm4", "libxcb-keysyms1", "libxcb-shape0", "libxcb-xinerama0", "libxcb-image0"),
    *("libxcb-render-util0", "libxcb-randr0", "libfontconfig1", "fonts-dejavu-core"),
]


def tell(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def succeeds(*command: str | Path) -> bool:
    """Run a set-up step. Its output goes to standard error, leaving standard output to Rangka."""
    try:
        return subprocess.run([str(word) for word in command], stdout=sys.stderr).returncode == 0
    except OSError:
        return False


def missing_packages(packages: list[str]) -> list[str]:
    """Those that Debian's package manager does not have installed; on another system, none."""
    if not shutil.which("dpkg-query"):
        return []
    query = ["dpkg-query", "--show", "--showformat=${db:Status-Status} ${Package}\n"]
    lines = subprocess.run(query, capture_output=True, text=True).stdout.splitlines()
    # Newer releases have renamed some libraries with this ending.
    installed = {line.split()[1].removesuffix("t64") for line in lines if line.startswith("installed ")}
    return [package for package in packages if package not in installed]


def install_packages(packages: list[str]) -> bool:
    """Install what is missing if that needs no password; otherwise print the command."""
    if not (missing := missing_packages(packages)):
        return True
    prefix = ["env", "DEBIAN_FRONTEND=noninteractive"]
    if os.geteuid() != 0:
        allowed = shutil.which("sudo") and subprocess.run(["sudo", "-n", "true"], capture_output=True).returncode == 0
        prefix = ["sudo", "-n", *prefix] if allowed else []
    if prefix:
        tell(f"Installing {', '.join(missing)}")
        succeeds(*prefix, "apt-get", "update", "-qq")
        if succeeds(*prefix, "apt-get", "install", "-y", "-qq", "--no-install-recommends", *missing):
            return True
    tell(f"Some system packages are missing. Install them with:\n\n    sudo apt-get install {' '.join(missing)}\n")
    return False


def make_environment() -> None:
    if PYTHON.exists() and subprocess.run([str(PYTHON), "-m", "pip", "--version"], capture_output=True).returncode == 0:
        return
    tell(f"Making an environment in {ENVIRONMENT}")
    command = sys.executable, "-m", "venv", "--clear", str(ENVIRONMENT)
    if not (succeeds(*command) or (install_packages(["python3-venv"]) and succeeds(*command))):
        sys.exit(
            f"Could not make {ENVIRONMENT}. Check that this Python has the venv module and the folder is writable."
        )


def install_rangka(extras: list[str]) -> None:
    """Once for each version of pyproject.toml, place of the checkout and set of extras."""
    version = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)).hexdigest()[:16]
    stamps = [ENVIRONMENT / f"installed-{part}-{version}" for part in ("rangka", *extras)]
    if PYTHON.exists() and all(stamp.exists() for stamp in stamps):
        return
    make_environment()
    tell("Installing Rangka and its libraries. The first time takes a few minutes.")
    target = f"{ROOT}[{','.join(extras)}]" if extras else str(ROOT)
    options = "--quiet", "--disable-pip-version-check", "--no-compile"
    if not succeeds(PYTHON, "-m", "pip", "install", *options, "--editable", target):
        sys.exit("The installation failed; pip's reason is above. Check the network, then run this again.")
    # pip would compile on one core, and the libraries' own tests too.
    succeeds(PYTHON, "-W", "ignore", "-m", "compileall", "-qq", "-j", "0", "-x", LIBRARY_TESTS, ENVIRONMENT)
    for stamp in stamps:
        stamp.touch()


def has_display() -> bool:
    signs = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    return not sys.platform.startswith("linux") or any(os.environ.get(sign) for sign in signs)


def rangka(*arguments: str) -> int:
    return subprocess.call([str(PROGRAMS / "rangka"), *arguments])


def main(arguments: list[str]) -> int:
    if arguments[:1] in (["--test"], ["--tools"]):
        make_environment()  # first, as it too may need the package manager
        with ThreadPoolExecutor(1) as meanwhile:
            system = meanwhile.submit(
                install_packages, WINDOW_PACKAGES + ([] if os.environ.get("DISPLAY") else ["xvfb"])
            )
            install_rangka(["test", "lint"] if arguments[0] == "--tools" else ["test"])
            system.result()
        if arguments[0] == "--tools":
            return 0
        # Where Python is told to cache no bytecode, each process that a test starts would compile Rangka again.
        succeeds(PYTHON, "-m", "compileall", "-q", ROOT / "engine", ROOT / "gui")
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # idle threads spin, and the other process needs that core
        return subprocess.call(
            [str(PYTHON), "-m", "pytest", *(arguments[1:] or ["-n", "2", "--dist", "loadgroup"])], cwd=ROOT
        )
    install_rangka([])
    opens_window = not arguments or (len(arguments) == 1 and Path(arguments[0]).is_file())
    if opens_window and has_display() and not install_packages(WINDOW_PACKAGES):
        tell("Trying the window without them.")
    if arguments or has_display():
        return rangka(*arguments)
    tell("There is no display for the window, so here is an example analysed instead.")
    with tempfile.TemporaryDirectory() as folder:
        project = str(Path(folder) / "ckb-6.h5")
        return rangka("example", "ckb-6", "-o", project) or rangka("run", project)


if __name__ == "__main__":
    if sys.version_info < (3, 11):  # noqa: UP036  (this file may be run by any Python)
        sys.exit(f"Rangka needs Python 3.11 or later; this is {sys.version.split()[0]}.")
    sys.exit(main(sys.argv[1:]))
