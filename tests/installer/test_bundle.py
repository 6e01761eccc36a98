"""The parts of the bundle's recipe. A built bundle is checked by installer/check_bundle.py."""

import faulthandler
import importlib
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from PIL import Image

INSTALLER = Path(__file__).parents[2] / "installer"


@pytest.fixture
def part(monkeypatch):
    monkeypatch.syspath_prepend(INSTALLER)
    return importlib.import_module


def test_the_icon_is_made_for_each_system(part, tmp_path):
    part("make_icons").make_icons(tmp_path)
    for ending, size in (("png", 256), ("ico", 256), ("icns", 1024)):
        with Image.open(tmp_path / f"rangka.{ending}") as file:
            picture = file.convert("RGBA")
        assert picture.size == (size, size)
        assert picture.getpixel((0, 0))[3] == 0
        assert picture.getpixel((size // 8, size // 2)) == (0x1A, 0x66, 0xC2, 255)  # the drawing's blue


def test_the_graphics_drivers_libraries_are_left_to_the_computer(part):
    contents = part("contents")
    for name, carried in (("libstdc++.so.6", False), ("libX11.so.6", False), ("libxcb-cursor.so.0", True)):
        assert contents.is_carried(name, f"/usr/lib/x86_64-linux-gnu/{name}") == carried
    assert contents.is_carried("_ssl.so", "/usr/lib/python3.11/lib-dynload/_ssl.so")
    assert contents.is_used(r"PySide6\plugins\platforms\qwindows.dll")
    assert not contents.is_used("PySide6/Qt/plugins/platforms/libqvnc.so")


def test_notices_cover_what_is_bundled_and_nothing_else(part, tmp_path, monkeypatch):
    import h5py

    notices = part("notices")
    for name in notices.GNU_TEXTS:
        (tmp_path / name).write_text(f"The text of {name}", "utf-8")
    monkeypatch.setattr(notices.metadata, "distributions", lambda: map(notices.metadata.distribution, ("h5py", "loky")))
    text = notices.notices([h5py.__file__], tmp_path)
    assert all(words in text for words in ("\nh5py ", "Andrew Collette", "The HDF Group", "The text of LGPL-3"))
    assert "\nloky " not in text


def test_a_windowed_program_gets_streams(part, monkeypatch):
    launch = part("launch")
    assert launch.mend_streams()
    with monkeypatch.context() as windowed:
        windowed.setattr(sys, "stdout", None)
        windowed.setattr(sys, "stderr", None)
        assert not launch.mend_streams()
        with sys.stdout, sys.stderr:
            assert sys.stdout.write("ρ²") == 2
            faulthandler.dump_traceback()  # loky's workers need a real file for this


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux has these")
class TestOnLinux:
    def test_other_programs_do_not_get_the_bundles_libraries(self, part, monkeypatch):
        given = {"LD_LIBRARY_PATH": "/bundle:/own", "LD_LIBRARY_PATH_ORIG": "/own", "QT_PLUGIN_PATH": "/bundle"}
        monkeypatch.setattr(os, "environ", given)
        part("launch").mend_environment()
        assert given["LD_LIBRARY_PATH"] == "/own"
        assert "QT_PLUGIN_PATH" not in given

    def test_installing_twice_and_removing_leaves_the_users_files(self, tmp_path):
        bundle, home = shutil.copytree(INSTALLER / "linux", tmp_path / "unpacked"), tmp_path / "Ayu é 100%"
        (bundle / "rangka").write_text("#!/bin/sh\necho runs\n", "utf-8")
        (bundle / "rangka").chmod(0o755)
        (bundle / "rangka.png").touch()
        (settings := home / ".local/share/rangka/settings.ini").parent.mkdir(parents=True)
        settings.touch()

        def run(*command):
            environment = {"HOME": str(home), "PATH": os.defpath}
            return subprocess.run(command, env=environment, capture_output=True, check=True).stdout

        run("sh", bundle / "install.sh")
        run("sh", home / ".local/lib/rangka/install.sh")
        assert run(home / ".local/bin/rangka") == b"runs\n"
        entry = (home / ".local/share/applications/rangka.desktop").read_text("utf-8")
        assert f'\nExec="{home}%/.local/lib/rangka/rangka" %f\n' in entry
        run("sh", home / ".local/lib/rangka/install.sh", "--remove")
        left = [file for file in home.rglob("*") if not file.is_dir() and file.name != "mimeinfo.cache"]
        assert left == [settings]
