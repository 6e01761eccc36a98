import shutil

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QTextDocument
from PySide6.QtTest import QTest

from rangka.errors import FileError
from rangka_gui.manual import pages
from rangka_gui.theme import DARK

pytestmark = pytest.mark.usefixtures("unpainted")


def click_link(user, page, words):
    cursor = page.document().find(words)
    cursor.setPosition(cursor.selectionStart() + 2)
    page.setTextCursor(cursor)
    at = page.viewport().mapTo(page.window(), page.cursorRect(cursor).center())
    QTest.mouseClick(page.window().windowHandle(), Qt.MouseButton.LeftButton, pos=at)  # a dialog could block this
    user.settle()


def top_line(page):
    return page.cursorForPosition(QPoint(40, 14)).block().text()


def test_the_manual_is_read_and_searched_beside_an_open_dialog(user):
    user.press("New Building")
    user.key("F1")
    viewer = user.window.manual.viewer
    page = viewer.page
    assert user.dialog and viewer.isVisible()

    click_link(user, page, "Student tutorial")
    assert viewer.contents.currentItem().text(0) == "Student tutorial"
    viewer.resize(800, 500)
    user.wait(lambda: page.width() < 600, 10)
    picture = page.document().resource(QTextDocument.ResourceType.ImageResource.value, "pictures/first-frame.png")
    assert 300 < picture.width() < page.viewport().width() and page.horizontalScrollBar().maximum() == 0

    user.press("Back", viewer)
    viewer.resize(700, 500)
    user.wait(lambda: page.width() < 480, 10)
    user.press("Forward", viewer)
    assert page.horizontalScrollBar().maximum() == 0

    user.type(viewer.search, "pier SPANDRELS shares")
    QTest.keyClick(viewer.search, Qt.Key.Key_Return)
    assert page.source().fileName() == "shells.md" and top_line(page) == "Piers, spandrels and shares"
    assert {mark.cursor.selectedText().lower() for mark in page.extraSelections()} == {"pier", "spandrels", "shares"}
    user.type(viewer.search, "<b>nowhere")
    assert viewer.nothing.isVisible() and viewer.found.count() == 0
    user.press("Back", viewer)
    assert page.source().fileName() == "tutorial-student.md"

    user.press("Cancel")
    user.command("manual-limits")
    click_link(user, page, "not confirmed")
    assert top_line(page) == "Not confirmed"
    user.window.set_theme("dark")
    assert page.document().find("Known limits").charFormat().foreground().color().name() == DARK.accent
    assert top_line(page) == "Not confirmed"
    user.window.close()
    assert not viewer.isVisible()


def test_an_installed_copy_reads_its_own_manual_or_says_that_it_is_missing(tmp_path, monkeypatch):
    contents = pages.manual_folder() / pages.CONTENTS
    monkeypatch.setattr(pages, "resource", (tmp_path / "site" / "rangka_resources").joinpath)
    with pytest.raises(FileError, match="manual is missing"):
        pages.manual_folder()
    (shipped := pages.resource("manual")).mkdir(parents=True)
    shutil.copy(contents, shipped)
    assert pages.manual_folder() == shipped
