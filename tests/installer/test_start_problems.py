"""A window that cannot open says why, and what to do."""

import os
import subprocess
import sys

import pytest

from rangka_gui import start_problems
from rangka_gui.start_problems import graphics_can_draw, opengl_advice
from screen import ensure_screen

linux = pytest.mark.skipif(sys.platform != "linux", reason="it breaks Linux's libraries")


def run_python(code, folder, **given):
    environment = os.environ | {"PATH": "", "LD_LIBRARY_PATH": str(folder), "QT_QPA_PLATFORM": "xcb"} | given
    done = subprocess.run([sys.executable, "-c", code], env=environment, capture_output=True, timeout=60)
    return done.returncode, done.stdout.decode() + done.stderr.decode()


@pytest.mark.parametrize(("system", "remedy"), [("linux", "Mesa"), ("win32", "Remote Desktop"), ("darwin", "macOS")])
def test_each_system_has_its_remedy_for_opengl(system, remedy):
    assert remedy in opengl_advice(None, system)
    assert "only OpenGL 1.1" in opengl_advice((1, 1), system)
    assert opengl_advice((3, 2), system) == ""


def test_a_driver_that_crashed_is_reported_at_the_next_start(tmp_path, monkeypatch):
    monkeypatch.setattr(start_problems, "_show", (shown := []).append)
    monkeypatch.setattr(start_problems, "opengl_version", sys.exit)
    with pytest.raises(SystemExit):
        graphics_can_draw(tmp_path)
    monkeypatch.setattr(start_problems, "opengl_version", lambda: (4, 5))
    assert graphics_can_draw(tmp_path)
    assert graphics_can_draw(tmp_path)
    assert ["driver crashed" in message for message in shown] == [True]


@linux
def test_a_library_that_qt_cannot_load_is_named(tmp_path):
    (tmp_path / "libEGL.so.1").touch()
    status, said = run_python("from rangka_gui.entry import main; raise SystemExit(main())", tmp_path)
    assert status == 2
    assert "libEGL.so.1" in said
    assert "sudo apt install" in said


@linux
@pytest.mark.parametrize(("broken", "words"), [("libxcb-icccm.so.4", "libxcb-icccm.so.4"), ("other", "cannot reach")])
def test_qts_abort_becomes_advice(tmp_path, broken, words):
    (tmp_path / broken).touch()
    code = (
        "from rangka_gui import desktop, start_problems\nwith start_problems.explaining_aborts(): desktop.Application()"
    )
    status, said = run_python(code, tmp_path, DISPLAY="")
    assert status == 2
    assert words in said.partition("Error: ")[2]


DESKTOP = """
from PySide6.QtGui import QFileOpenEvent
from rangka_gui import desktop, start_problems
application = desktop.Application()
print(start_problems.opengl_version(), application.windowIcon().pixmap(32).width())
application.sendEvent(application, QFileOpenEvent("early.h5"))
application.processEvents()
application.open_files_with(print, None)
application.processEvents()
application.sendEvent(application, QFileOpenEvent("late.h5"))
application.processEvents()
"""


@linux
def test_the_application_finds_its_opengl_and_hears_of_files_as_on_macos(tmp_path):
    if not ensure_screen():
        pytest.skip("needs a display, or Xvfb")
    old_mesa = {"LIBGL_ALWAYS_SOFTWARE": "1", "MESA_GL_VERSION_OVERRIDE": "2.1", "QT_SCALE_FACTOR": "1"}
    status, said = run_python(DESKTOP, tmp_path, **old_mesa)
    assert (status, said.splitlines()[:3]) == (0, ["(2, 1) 32", "early.h5", "late.h5"])
