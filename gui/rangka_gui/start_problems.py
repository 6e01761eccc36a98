"""Why the window cannot open on this computer, and what to do about it. Qt is imported late, as it may be the cause."""

import ctypes
import os
import shutil
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from rangka.language import read_by, tr
from rangka.language.system import system_reader

REFUSED = 2  # the exit status
_NEEDED = (3, 2)  # by VTK, which crashes on less
_DEBIAN = (
    "libgl1 libegl1 libgl1-mesa-dri libglx-mesa0 libxkbcommon-x11-0 libdbus-1-3 libglib2.0-0 libxcb-cursor0 "
    "libxcb-icccm4 libxcb-keysyms1 libxcb-shape0 libxcb-xinerama0 libxcb-image0 libxcb-render-util0 libxcb-randr0 "
    "libfontconfig1"
)
_FEDORA = (
    "mesa-libGL mesa-libEGL mesa-dri-drivers libxkbcommon-x11 dbus-libs glib2 xcb-util-cursor xcb-util-wm "
    "xcb-util-keysyms xcb-util-image xcb-util-renderutil fontconfig"
)
_LIBRARY_REMEDIES = {
    "linux": f"On Debian or Ubuntu, install what it needs with:\n\nsudo apt install {_DEBIAN}\n\n"
    f"On Fedora:\n\nsudo dnf install {_FEDORA}",
    "win32": "Install the Microsoft Visual C++ Redistributable, and then install Rangka again. "
    "It needs 64-bit Windows 10 or later.",
    "darwin": "Update macOS, and then install Rangka again.",
}
_OPENGL_REMEDIES = {
    "linux": "Install your graphics card's driver, or Mesa: libgl1-mesa-dri, libglx-mesa0 and libegl1 on Debian or "
    "Ubuntu; mesa-dri-drivers on Fedora. On a remote display, turn on its GLX extension. To draw without the "
    "graphics card, start Rangka with:\n\nLIBGL_ALWAYS_SOFTWARE=1 rangka",
    "win32": "Install the newest driver from the maker of your graphics card (Intel, AMD or NVIDIA). In a virtual "
    "machine, turn on 3D acceleration. Over Remote Desktop, or where there is no driver, install the OpenGL "
    "Compatibility Pack from the Microsoft Store.",
    "darwin": "Update macOS. In a virtual machine, turn on 3D acceleration.",
}
_WITHOUT_WINDOW = "Analysis, tables and reports work without the window: `rangka --help` lists the commands."
_DIALOG_PROGRAMS = (
    ("zenity", "--error", "--no-markup", "--title=Rangka", "--text"),
    ("kdialog", "--title", "Rangka", "--error"),
)


def _advice(problem: str, remedies: dict[str, str], system: str) -> str:
    return "\n\n".join([problem, remedies.get(system, remedies["linux"]), _WITHOUT_WINDOW])


def library_advice(reason: object, system: str = sys.platform) -> str:
    return _advice(f"The window cannot open, as a system library is missing ({reason}).", _LIBRARY_REMEDIES, system)


def opengl_advice(found: tuple[int, int] | None, system: str = sys.platform) -> str:
    """Empty if this version of OpenGL will do."""
    if found is None:
        problem = "The window needs OpenGL 3.2 or later, and this computer offers no OpenGL."
    elif found < _NEEDED:
        problem = f"The window needs OpenGL 3.2 or later, and this computer offers only OpenGL {found[0]}.{found[1]}."
    else:
        return ""
    return _advice(problem, _OPENGL_REMEDIES, system)


def tell_terminal(message: str) -> str:
    """In the system's language, as the settings need Qt to be read. Returns what it told."""
    with read_by(system_reader()):
        print(tr(f"Error: {message}"), file=sys.stderr, flush=True)
        return tr(message)


def tell_without_qt(message: str) -> None:
    """Someone who clicked an icon has no terminal to read, so the system shows it too."""
    message = tell_terminal(message)
    if sys.stdin and sys.stdin.isatty() and sys.stderr.isatty():
        return
    if sys.platform == "win32":
        ctypes.windll.user32.MessageBoxW(None, message, "Rangka", 0x10)
    elif command := next((command for command in _DIALOG_PROGRAMS if shutil.which(command[0])), None):
        with suppress(OSError):
            subprocess.run([*command, message], stderr=subprocess.DEVNULL)


@contextmanager
def explaining_aborts() -> Iterator[None]:
    """Qt ends the process when it cannot reach the display or its OpenGL. Say what to do before it does."""
    from PySide6.QtCore import QtMsgType, qInstallMessageHandler

    def hear(kind: QtMsgType, _: object, message: str) -> None:
        if kind != QtMsgType.QtFatalMsg:
            print(message, file=sys.stderr)
            return
        tell_without_qt(_display_advice() if "platform plugin" in message else opengl_advice(None))
        os._exit(REFUSED)

    qInstallMessageHandler(hear)
    try:
        yield
    finally:
        qInstallMessageHandler(None)


def _display_advice() -> str:
    """Qt blames the same library whatever went wrong, so ask the system's loader."""
    from PySide6.QtCore import QLibraryInfo

    chosen = os.environ.get("QT_QPA_PLATFORM", "").split(";")[0]
    plugin = Path(QLibraryInfo.path(QLibraryInfo.LibraryPath.PluginsPath), "platforms", f"libq{chosen}.so")
    try:
        if plugin.exists():
            ctypes.CDLL(str(plugin))
    except OSError as error:
        return library_advice(error)
    return (
        "The window cannot reach the display. Start Rangka from your desktop, or check the variables DISPLAY, "
        f"WAYLAND_DISPLAY and QT_QPA_PLATFORM.\n\n{_WITHOUT_WINDOW}"
    )


def opengl_version() -> tuple[int, int] | None:
    """What the views would get: they ask for the same kind of context."""
    from PySide6.QtGui import QOffscreenSurface, QOpenGLContext, QSurfaceFormat

    wanted = QSurfaceFormat()
    wanted.setRenderableType(QSurfaceFormat.RenderableType.OpenGL)
    wanted.setProfile(QSurfaceFormat.OpenGLContextProfile.CoreProfile)
    wanted.setVersion(*_NEEDED)
    context, surface = QOpenGLContext(), QOffscreenSurface()
    context.setFormat(wanted)
    surface.setFormat(wanted)
    surface.create()
    if not (context.create() and context.makeCurrent(surface)) or context.isOpenGLES():
        return None
    context.doneCurrent()
    return context.format().majorVersion(), context.format().minorVersion()


def graphics_can_draw(home: Path) -> bool:
    """Try OpenGL, and explain if it will not do. A driver that crashes leaves a mark for the next start to find."""
    mark = home / "trying-opengl"
    if os.path.exists(mark):
        _show(_advice("The graphics driver crashed when Rangka last started.", _OPENGL_REMEDIES, sys.platform))
    with suppress(OSError):
        home.mkdir(parents=True, exist_ok=True)
        mark.touch()
    advice = opengl_advice(opengl_version())
    with suppress(OSError):
        mark.unlink()
    if advice:
        _show(advice)
    return not advice


def _show(message: str) -> None:
    from PySide6.QtCore import Qt

    from rangka_gui.widgets import message_box

    tell_terminal(message)
    box = message_box(None, "Rangka", message)
    box.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    box.exec()
