"""Build the desktop bundle for this system. Needs only Python 3.11 or later. Windows and macOS are untested.

The libraries go in an environment of their own, so nothing that is installed for development can get in.
"""

import argparse
import os
import platform
import runpy
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path

from notices import GNU_TEXTS

HERE = Path(__file__).resolve().parent
VERSION = runpy.run_path(str(HERE.parent / "engine" / "rangka" / "version.py"))["__version__"]
NOTICES = "THIRD-PARTY-NOTICES.txt"


def run(*command: str | Path) -> None:
    if subprocess.run([str(word) for word in command]).returncode:
        sys.exit(f"The build stopped, as this failed: {' '.join(map(str, command))}")


def freeze(output: Path, extras: Path, licences: Path) -> None:
    environment = output / "environment"
    python = environment / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    if not python.exists():
        run(sys.executable, "-m", "venv", environment)
    run(python, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", f"{HERE.parent}[bundle]")
    places = "--distpath", output, "--workpath", output / "work"
    options = "--noconfirm", "--clean", "--log-level", "WARN"
    run(python, "-I", "-m", "PyInstaller", *options, *places, HERE / "rangka.spec", "--", extras, licences)


def pack_for_linux(folder: Path, extras: Path, name: str) -> Path:
    for file in (*(HERE / "linux").iterdir(), extras / "rangka.png", extras / NOTICES):
        shutil.copy(file, folder)
    (folder / "install.sh").chmod(0o755)

    def without_owner(entry: tarfile.TarInfo) -> tarfile.TarInfo:
        entry.uid, entry.gid, entry.uname, entry.gname = 0, 0, "", ""
        return entry

    with tarfile.open(archive := folder.with_name(f"{name}.tar.gz"), "w:gz", compresslevel=6) as packed:
        packed.add(folder, folder.name, filter=without_owner)
    return archive


def pack_for_windows(folder: Path, extras: Path, name: str) -> Path:
    shutil.copy(extras / NOTICES, folder)
    usual = Path(os.environ.get("PROGRAMFILES(X86)", ""), "Inno Setup 6")
    if not (compiler := shutil.which("iscc") or shutil.which("iscc", path=usual)):
        sys.exit(f"The program is in {folder}. To make its installer too, put Inno Setup's iscc on the PATH.")
    settings = f"/DVersion={VERSION}", f"/DBundle={folder}", f"/DIcon={extras / 'rangka.ico'}"
    run(compiler, "/Q", *settings, f"/O{folder.parent}", f"/F{name}", HERE / "windows" / "rangka.iss")
    return folder.with_name(f"{name}.exe")


def pack_for_macos(folder: Path, extras: Path, name: str) -> Path:
    shutil.rmtree(disk := extras / "disk", ignore_errors=True)
    run("ditto", folder.with_name("Rangka.app"), disk / "Rangka.app")
    shutil.copy(extras / NOTICES, disk)
    (disk / "Applications").symlink_to("/Applications")
    image = folder.with_name(f"{name}.dmg")
    run("hdiutil", "create", "-ov", "-format", "UDZO", "-volname", "Rangka", "-srcfolder", disk, image)
    return image


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--output", type=Path, default=HERE.parent / "dist", help="the folder to build in")
    parser.add_argument(
        "--licences", type=Path, default=Path("/usr/share/common-licenses"), help="a folder that holds LGPL-3 and GPL-3"
    )
    options = parser.parse_args()
    output, licences = options.output.resolve(), options.licences.resolve()
    if not all((licences / name).is_file() for name in GNU_TEXTS):
        sys.exit(
            "Qt's licence must go with the bundle. Save the GNU LGPL and GPL, version 3, as text files named "
            "LGPL-3 and GPL-3, and name their folder with --licences."
        )
    if (output / "rangka").exists() and not (output / "work").exists():
        sys.exit(f"{output / 'rangka'} would be replaced, and is not from an earlier build. Choose another --output.")
    freeze(output, output / "extras", licences)
    pack = {"Windows": pack_for_windows, "Darwin": pack_for_macos}.get(platform.system(), pack_for_linux)
    name = f"rangka-{VERSION}-{platform.system().replace('Darwin', 'macOS')}-{platform.machine()}".lower()
    packed = pack(output / "rangka", output / "extras", name)
    print(f"Built {packed} ({packed.stat().st_size / 1e6:.0f} MB)")


if __name__ == "__main__":
    main()
