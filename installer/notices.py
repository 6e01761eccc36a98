"""The licences of all that a bundle holds, found from the files that went into it."""

import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterable
from importlib import metadata
from pathlib import Path

GNU_TEXTS = ("LGPL-3", "GPL-3")  # Qt's wheels come without them
_LICENCE = re.compile(r"licen[cs]e|copying|notice|copyright", re.IGNORECASE)
_PREFACE = """\
Rangka is distributed with the software below, each under its own licence.

Qt, PySide6 and Shiboken (Copyright The Qt Company Ltd. and others) are used under the GNU Lesser General Public
License, version 3, and GEOS under version 2.1. They are unmodified shared libraries, which you may replace with your
own builds. Their source code is at https://download.qt.io/official_releases/ and https://libgeos.org/. The notices
of the components inside Qt are at https://doc.qt.io/qt-6/licenses-used-in-qt.html.

QtAwesome brings these fonts: Material Design Icons and Remix Icon (Apache License 2.0), Font Awesome and Elusive
Icons (SIL Open Font License 1.1), Phosphor (MIT License) and Microsoft's Codicons (CC BY 4.0)."""


def notices(sources: Iterable[str], gnu_folder: Path) -> str:
    """`sources` are the bundle's files, by their paths on the computer that builds it."""
    files = {Path(source).resolve() for source in sources}
    parts: dict[str, str] = {}
    for package in metadata.distributions():
        own = {Path(str(file.locate())).resolve() for file in package.files or ()}
        if package.name != "rangka" and (own & files or package.name == "pyinstaller"):  # its loader is the program
            parts[f"{package.name} {package.version}"] = _package_licence(package)
        files -= own
    parts = dict(sorted(parts.items(), key=lambda part: part[0].casefold()))
    parts[f"Python {sys.version.split()[0]}"] = _python_licence()
    parts |= _system_licences(files)
    parts |= {name: _text(gnu_folder / name) for name in GNU_TEXTS}
    rule = "=" * 79
    return "\n\n".join([_PREFACE, *(f"{rule}\n{title}\n{rule}\n\n{text}" for title, text in parts.items())]) + "\n"


def _text(file: Path) -> str:
    return file.read_text("utf-8", "replace").strip()


def _package_licence(package: metadata.Distribution) -> str:
    found = [
        Path(str(file.locate()))
        for file in package.files or ()
        if _LICENCE.match(file.name) or (file.parts[0].endswith(".dist-info") and "licenses" in file.parts)
    ]
    texts = dict.fromkeys(_text(file) for file in found if file.suffix not in (".py", ".pyc"))
    stated = [
        f"Licence: {one}" for key in ("License-Expression", "License") for one in package.metadata.get_all(key, [])
    ]
    return "\n\n".join(texts or stated)


def _python_licence() -> str:
    places = (Path(folder, "LICENSE.txt") for folder in (sysconfig.get_path("stdlib"), sys.base_prefix))
    return next((_text(file) for file in places if file.exists()), "Licence: PSF-2.0")


def _system_licences(files: set[Path]) -> dict[str, str]:
    """Of the libraries taken from a Debian system."""
    libraries = [f"*/{file.name}" for file in files if ".so" in file.suffixes and file.is_relative_to("/usr/lib")]
    if not (libraries and shutil.which("dpkg-query")):
        return {}
    owners = subprocess.run(["dpkg-query", "--search", *libraries], capture_output=True, encoding="utf-8").stdout
    names = sorted({line.split(":")[0] for line in owners.splitlines()})
    return {name: _text(file) for name in names if (file := Path("/usr/share/doc", name, "copyright")).exists()}
