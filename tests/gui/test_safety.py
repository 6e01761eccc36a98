"""What the window says, and keeps, when a save cannot go ahead or Rangka is killed."""

import subprocess
import sys

import numpy as np
import pytest
from PySide6.QtWidgets import QApplication, QFileDialog, QMessageBox

import rangka
from mishaps import full_disk, open_folder, ordinary_user, posix_only
from rangka.tables import Chart, Series
from rangka.units import Quantity
from rangka_gui.forms.clipboard import copy_cells, pasted_cells
from rangka_gui.panels.chart import ChartView
from rangka_gui.project_files import file_name

pytestmark = pytest.mark.usefixtures("unpainted")

CRASH = """
import os, sys, pathlib, rangka
from PySide6.QtCore import QCoreApplication
from rangka.files.atomic import version_of
from rangka_gui.document import Document
from rangka_gui.recovery import Recovery
application, document, path = QCoreApplication([]), Document(), pathlib.Path(sys.argv[2])
recovery = Recovery(document, pathlib.Path(sys.argv[1]))
recovery.timer.setInterval(10)
document.open(rangka.load(path).model, None, path)
document.file_version = version_of(path)
with document.edit("Edit") as model:
    model.add_variant("Heavy")
    model.open_variant("Heavy")
    model.add_pattern("Crane")
    model.add(rangka.Comment("Comment1", text="Check the crane"))
while not list(pathlib.Path(sys.argv[1]).glob("*.h5")):
    application.processEvents()
print(flush=True)
sys.stdin.read()
"""


@pytest.fixture
def path(tmp_path):
    rangka.save(path := tmp_path / "hall.h5", rangka.example("portal"))
    return path


def add_pattern(user, name):
    with user.document.edit("Add") as model:
        model.add_pattern(name)


def patterns(path):
    return set(rangka.load(path).model.all(rangka.Pattern)) - set(rangka.example("portal").all(rangka.Pattern))


def message(user):
    user.wait(lambda: isinstance(user.dialog, QMessageBox), 10)
    return user.dialog.text()


def save_as(user, path):
    user.press("Save As")
    user.wait(lambda: isinstance(user.dialog, QFileDialog), 10)
    user.choose_file(path)
    user.wait(lambda: not user.document.modified, 10)


def test_two_windows_on_one_file(start_user, path):
    first, second = start_user(), start_user()
    for user, name in ((first, "Crane"), (second, "Snow")):
        user.window.files.open(path)
        add_pattern(user, name)
        assert user.window.recovery.write(wait=True)
    assert first.window.recovery.leftovers() == second.window.recovery.leftovers() == []
    first.key("Ctrl+S")
    first.wait(lambda: not first.document.modified)
    second.key("Ctrl+S")
    assert "saved by another window or program after you opened it" in message(second)
    assert "Open it again" in second.window.notice.text()
    second.press("Cancel")
    assert patterns(path) == {"Crane"} and second.document.modified
    second.key("Ctrl+S")
    message(second)
    second.press("Replace")
    second.wait(lambda: not second.document.modified)
    assert (patterns(path), patterns(path.with_name("hall-replaced.h5"))) == ({"Snow"}, {"Crane"})
    add_pattern(first, "Rain")
    first.window.close()
    first.press("Save")
    assert "yours is not saved yet" in message(first) and first.window.isVisible()
    save_as(first, path.with_name("mine.h5"))
    assert (patterns(path), patterns(path.with_name("mine.h5"))) == ({"Snow"}, {"Crane", "Rain"})
    assert not first.window.isVisible()


@posix_only
def test_a_full_disk_and_a_read_only_folder(user, path):
    recovery, before = user.window.recovery, path.read_bytes()
    user.window.files.open(path)
    add_pattern(user, "Crane")
    assert recovery.write(wait=True)
    add_pattern(user, "Snow")
    recovery.timer.stop()
    with full_disk(3000):
        assert not recovery.write(wait=True)
        user.window.files.save()
    assert "the disk is full" in message(user) and path.read_bytes() == before
    assert "Autosave could not write" in user.window.notice.text() and recovery.timer.isActive()
    assert [patterns(copy) for copy in path.parent.glob("home/recovery/*.h5")] == [{"Crane"}]
    user.press("Try Again")
    user.wait(lambda: not user.document.modified)
    assert patterns(path) == {"Crane", "Snow"} and not list(path.parent.glob("home/recovery/*"))
    with open_folder() as folder:
        user.document.path = folder / "hall.h5"
        add_pattern(user, "Rain")
        folder.chmod(0o555)
        with ordinary_user():
            user.window.files.save()
        assert "its folder is read-only" in message(user)
    save_as(user, path.with_name("mine.h5"))
    assert "Rain" in patterns(path.with_name("mine.h5"))


def test_work_is_recovered_after_a_kill(user, path):
    recovery, folder = user.window.recovery, path.parent / "home" / "recovery"
    command = [sys.executable, "-c", CRASH, folder, path]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as other:
        assert other.stdout.readline() and recovery.leftovers() == []
        other.kill()
    user.window.start_page.refresh()
    assert user.window.start_page.recent.item(0).text().startswith("Recover hall.h5")
    user.window.files.open(path)
    assert "stopped with unsaved work on 'hall.h5'" in message(user)
    user.press("Recover")
    user.wait(lambda: user.document.modified and not recovery.leftovers())
    user.key("Ctrl+S")
    user.wait(lambda: not user.document.modified, 10)
    saved = rangka.load(path).model
    assert (saved.variant, len(saved.variants), patterns(path)) == ("Heavy", 2, {"Crane"})
    assert [comment.text for comment in saved.all(rangka.Comment).values()] == ["Check the crane"]


def test_recovery_copies_that_a_power_cut_spoiled(user, path):
    recovery, files, folder = user.window.recovery, user.window.files, path.parent / "home" / "recovery"
    folder.mkdir(parents=True)
    (folder / "cut.h5").write_bytes(path.read_bytes()[:5000])
    (folder / "cut.origin").write_text(str(path), "utf-8")
    (folder / "whole.h5").write_bytes(path.read_bytes())  # with no origin, and a lock that names nobody
    (folder / "whole.lock").touch()
    left = {one.file.stem: one for one in recovery.leftovers()}
    user.window.start_page.refresh()
    user.click_row(user.window.start_page.recent, "Recover hall.h5")
    assert "The recovery copy cannot be read" in message(user)
    user.press("Discard the Copy")
    user.wait(lambda: recovery.leftovers() == [left["whole"]], 10)
    files.recover(left["cut"])
    assert "recovered or discarded in another window" in message(user)
    user.press("OK")
    files.recover(left["whole"])
    assert user.model == rangka.example("portal") and user.document.modified

    # A reviewer's comments stay safe when editing starts, and never lead back to the file under review.
    files.read(path, for_review=True)
    with user.document.edit("Comment") as model:
        model.add(rangka.Comment("Comment1", text="Too slender"))
    recovery.write(wait=True)
    for file in list(folder.glob("*.[ho]*")):
        file.with_stem("review").write_bytes(file.read_bytes())
    user.document.end_review()
    recovery.wait()
    assert len(list(folder.glob("*.h5"))) == 2
    user.window.files.recover(*recovery.leftovers())
    user.press("Discard")
    user.wait(lambda: not recovery.leftovers(), 10)
    assert user.document.path is None and user.model.all(rangka.Comment)


def test_names_stay_text_on_the_clipboard(start_user, qapp):
    names = ["=SUM(A1)", "+1", "@x", "<b>", '#read("x")', "a\tb", "Ç塔"]
    copy_cells([[(name, False) for name in names]])
    assert QApplication.clipboard().text().startswith("'=SUM(A1)\t'+1\t'@x\t<b>\t") and pasted_cells() == [names]
    view, line = ChartView(), Series("=SUM(A1)\t+1", np.zeros(1), np.zeros(1))
    view.chart = Chart("", "x", Quantity.NONE, "y", Quantity.NONE, (line,))
    view.copy_numbers()
    assert QApplication.clipboard().text().splitlines() == ["'=SUM(A1) +1: x\t'=SUM(A1) +1: y", "0\t0"]


@pytest.mark.parametrize(
    ("wish", "name"),
    [("../x.pdf", "-x.pdf"), ("CON", "_CON"), ("nul.pdf", "_nul.pdf"), ('<b>"?', "-b---"), ("Ç 塔.h5", "Ç 塔.h5")],
)
def test_a_suggested_name_is_a_plain_file_name(wish, name):
    assert file_name(wish) == name
