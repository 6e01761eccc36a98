"""Where a bundle starts. Its child processes start here too."""

import multiprocessing
import os
import sys
from pathlib import Path

import platformdirs


def mend_streams() -> bool:
    """A windowed program on Windows has none, and libraries fail on that. Returns whether it has a console."""
    missing = [name for name in ("stdout", "stderr") if getattr(sys, name) is None]
    for name in missing:
        setattr(sys, name, open(os.devnull, "w", encoding="utf-8", errors="replace"))  # noqa: SIM115
    return len(missing) < 2


def mend_environment() -> None:
    """Keep the bundle's libraries from the programs that it starts, such as a PDF viewer."""
    if sys.platform == "linux":
        os.environ.pop("LD_LIBRARY_PATH", None)
        if own := os.environ.pop("LD_LIBRARY_PATH_ORIG", None):
            os.environ["LD_LIBRARY_PATH"] = own
        os.environ["PYINSTALLER_RESET_ENVIRONMENT"] = "1"  # so our own children set the path up again
    for name in ("QT_PLUGIN_PATH", "QML2_IMPORT_PATH"):  # PyInstaller's qt.conf says the same
        os.environ.pop(name, None)
    # Kept between runs, or Matplotlib would list the computer's fonts at every start.
    os.environ["MPLCONFIGDIR"] = str(platformdirs.user_cache_path("rangka", appauthor=False) / "matplotlib")


def main() -> int:
    has_console = mend_streams()
    mend_environment()
    multiprocessing.freeze_support()  # a child does its work here, and exits
    if has_console:
        from rangka_gui import entry

        return entry.main()
    from rangka_gui.application import open_window

    return open_window(Path(sys.argv[1]) if sys.argv[1:] else None)  # the window says if the file is missing


if __name__ == "__main__":
    sys.exit(main())
