"""Starting the window."""

import gc
import os
import sys
import traceback
from pathlib import Path
from types import TracebackType
from typing import TYPE_CHECKING

import platformdirs

from rangka_gui.platform_choice import choose_platform
from rangka_gui.start_problems import (
    REFUSED,
    explaining_aborts,
    graphics_can_draw,
    library_advice,
    tell_terminal,
    tell_without_qt,
)

if TYPE_CHECKING:
    from rangka_gui.window import Window


def open_window(file: Path | None) -> int:
    if not choose_platform(os.environ):
        tell_terminal("there is no display for the window. `rangka --help` lists what works without one.")
        return REFUSED
    os.environ.setdefault("QT_API", "pyside6")
    gc.disable()  # starting makes many objects and no garbage; searching them takes a fifth of its time
    try:
        from rangka_gui.desktop import Application
        from rangka_gui.language import adopt_language, settings_in
        from rangka_gui.window import Window
    except ModuleNotFoundError:
        raise  # not the system's fault
    except ImportError as error:
        tell_without_qt(library_advice(error))
        return REFUSED
    home = Path(os.environ.get("RANGKA_HOME") or platformdirs.user_data_dir("rangka", appauthor=False))
    with explaining_aborts():
        application = Application()
        adopt_language(settings_in(home))
        # Nobody could answer a dialog on Qt's screenless platforms.
        if application.platformName() not in ("offscreen", "minimal") and not graphics_can_draw(home):
            return REFUSED
    window = Window(home)
    sys.excepthook = ErrorGuard(window)
    window.show()
    application.open_files_with(window.files.open, file)
    gc.freeze()
    gc.enable()
    return application.exec()


class ErrorGuard:
    """Shows an unexpected error instead of dying of it. Edits are all or nothing, so the model is whole."""

    def __init__(self, window: "Window") -> None:
        self._window = window
        self._reported: set[str] = set()

    def __call__(self, kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        from rangka.errors import RangkaError
        from rangka_gui.widgets import message_box

        if isinstance(error, RangkaError):
            message_box(self._window, "Rangka", str(error)).open()
            return
        details = "".join(traceback.format_exception(kind, error, trace))
        print(details, file=sys.stderr)
        text = "Rangka met an unexpected error. Your model is intact: save it, and please report the details."
        if details in self._reported:  # an error in painting would otherwise open boxes without end
            self._window.say(text)
            return
        self._reported.add(details)
        self._window.recovery.write()
        box = message_box(self._window, "Unexpected Error", f"{text}\n\n{kind.__name__}: {error}")
        box.setDetailedText(details)
        box.open()
