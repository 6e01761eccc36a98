# PyInstaller's recipe, for all three systems; `python installer/bundle.py` runs it. Windows and macOS are untested.

import sys
from pathlib import Path

from PyInstaller.depend.bindepend import get_imports
from PyInstaller.utils.hooks import collect_data_files, collect_submodules

sys.path.insert(0, SPECPATH)
import contents
from make_icons import make_icons
from notices import notices

from rangka.version import __version__

extras, gnu_folder = map(Path, sys.argv[1:])  # where the icons and notices go; where the GNU licences are
make_icons(extras)

analysis = Analysis(
    [str(Path(SPECPATH, "launch.py"))],
    hiddenimports=[
        *contents.HIDDEN_MODULES,
        *(module for package in contents.WHOLE_PACKAGES for module in collect_submodules(package)),
    ],
    datas=[file for package in contents.WITH_DATA for file in collect_data_files(package)],
    excludes=contents.LEFT_OUT,
    hooksconfig={"matplotlib": {"backends": ["Agg", "QtAgg"]}},
    # python-docx finds its templates by way of folders that would otherwise not exist.
    module_collection_mode={"docx": "pyz+py"},
)
binaries = [file for file in analysis.binaries if contents.is_used(file[0]) and contents.is_carried(*file[:2])]
if sys.platform == "linux":  # drop the Qt libraries that only the plugins left out had asked for
    spare = {Path(file[0]).name: file for file in binaries if Path(file[0]).name.startswith("libQt6")}
    asking = [file for file in binaries if "PySide6" in file[0] and file not in spare.values()]
    for file in asking:
        asking.extend(spare.pop(name) for name, _ in get_imports(file[1]) if name in spare)
    binaries = [file for file in binaries if file not in spare.values()]
dropped = {Path(file[0]).name for file in analysis.binaries} - {Path(file[0]).name for file in binaries}
datas = [file for file in analysis.datas if Path(file[0]).name not in dropped]  # links to those
scripts = [script for script in analysis.scripts if script[0] != "pyi_rth_mplconfig"]  # launch.py sets a lasting one

text = notices([file[1] for file in (*analysis.pure, *binaries, *datas) if file[1]], gnu_folder)
(extras / "THIRD-PARTY-NOTICES.txt").write_text(text, "utf-8")

# Windows needs one program for the terminal and one that opens no terminal.
consoles = {"win32": {"rangka": True, "rangka-window": False}, "darwin": {"rangka": False}}
modules = PYZ(analysis.pure)
programs = [
    EXE(
        modules,
        scripts,
        exclude_binaries=True,
        name=name,
        console=console,
        icon=str(extras / "rangka.ico") if sys.platform == "win32" else None,
        upx=False,
    )
    for name, console in consoles.get(sys.platform, {"rangka": True}).items()
]
if sys.platform == "darwin":
    datas.append(("THIRD-PARTY-NOTICES.txt", str(extras / "THIRD-PARTY-NOTICES.txt"), "DATA"))
folder = COLLECT(*programs, binaries, datas, name="rangka", upx=False)
if sys.platform == "darwin":
    BUNDLE(
        folder,
        name="Rangka.app",
        icon=str(extras / "rangka.icns"),
        bundle_identifier="org.rangka.Rangka",
        version=__version__,
        info_plist={
            "NSHighResolutionCapable": True,
            "CFBundleDocumentTypes": [
                {
                    "CFBundleTypeName": "Rangka project or ETABS text model",
                    "CFBundleTypeExtensions": ["h5", "e2k"],
                    "CFBundleTypeRole": "Editor",
                    "LSHandlerRank": "Alternate",
                }
            ],
        },
    )
