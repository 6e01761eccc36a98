"""A stand-in for the person at the window. Everything it does is a mouse or keyboard event, and it counts them."""

import time
from itertools import pairwise

import numpy as np
from PySide6.QtCore import QEvent, QPoint, QPointF, Qt
from PySide6.QtGui import QKeySequence, QMouseEvent, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QCheckBox,
    QComboBox,
    QDialog,
    QFileDialog,
    QLineEdit,
    QTabBar,
    QTreeWidgetItemIterator,
)

from rangka_gui.forms.editors import Editor
from rangka_gui.window import Window

LEFT, RIGHT, MIDDLE = Qt.MouseButton.LeftButton, Qt.MouseButton.RightButton, Qt.MouseButton.MiddleButton
PLAIN, CTRL, SHIFT = (
    Qt.KeyboardModifier.NoModifier,
    Qt.KeyboardModifier.ControlModifier,
    Qt.KeyboardModifier.ShiftModifier,
)


class User:
    """`actions` counts clicks, drags, filled fields and key presses."""

    def __init__(self, home, size=(1366, 768)):
        QApplication.setAttribute(Qt.ApplicationAttribute.AA_DontUseNativeDialogs)
        self.window = Window(home)
        self.actions = 0
        self.window.setWindowState(Qt.WindowState.WindowNoState)
        self.window.setGeometry(0, 0, *size)
        self.window.show()
        QTest.qWaitForWindowExposed(self.window)
        self.settle()

    @property
    def document(self):
        return self.window.document

    @property
    def model(self):
        return self.window.document.model

    @property
    def dialog(self):
        return QApplication.activeModalWidget()

    def leave(self):
        while self.dialog:
            self.dialog.reject()
        self.window.close_without_asking()
        self.window.deleteLater()
        self.settle()

    def settle(self):
        for _ in range(4):
            QApplication.processEvents()
            QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)

    def wait(self, done, seconds=90):
        deadline = time.monotonic() + seconds
        while not done():
            assert time.monotonic() < deadline, "the window did not get there"
            self.settle()
            time.sleep(0.01)
        self.settle()

    def _did(self):
        self.actions += 1
        self.settle()

    def _focus(self, widget):
        top = widget.window()
        if not top.isActiveWindow():
            top.activateWindow()
            self.wait(top.isActiveWindow, 10)

    # Widgets

    def click(self, widget, at=None, modifiers=PLAIN):
        assert widget.isVisible() and widget.isEnabled(), widget
        at = at or (QPoint(8, widget.height() // 2) if isinstance(widget, QCheckBox) else widget.rect().center())
        QTest.mouseClick(widget, LEFT, modifiers, at)
        self._did()

    def press(self, text, within=None):
        buttons = (within or self.dialog or self.window).findChildren(QAbstractButton)
        self.click(next(b for b in buttons if b.isVisible() and b.text().replace("&", "").rstrip("…") == text))

    def ok(self):
        dialog = self.dialog
        self.press("OK")
        assert self.dialog is not dialog, dialog.error.text()

    def key(self, keys, widget=None):
        top = self.dialog or self.window
        self._focus(top)
        QTest.keySequence(widget or QApplication.focusWidget() or top, QKeySequence(keys))
        self._did()

    def type(self, box, text):
        self._focus(box)
        QTest.mouseClick(box, LEFT)
        QTest.keyClick(box, Qt.Key.Key_A, CTRL)
        QTest.keyClick(box, Qt.Key.Key_Backspace)
        QTest.keyClicks(box, text)
        self._did()

    def choose(self, box, text):
        QTest.mouseClick(box, LEFT)
        self.settle()
        items, number = box.view(), box.findText(text)
        assert number >= 0, f"{text} is not among {[box.itemText(k) for k in range(box.count())]}"
        QTest.keyClick(items, Qt.Key.Key_Home)
        for _ in range(number):
            QTest.keyClick(items, Qt.Key.Key_Down)
        QTest.keyClick(items, Qt.Key.Key_Return)
        self._did()

    def click_item(self, view, index, modifiers=PLAIN):
        view.scrollTo(index)
        self._focus(view)
        self.click(view.viewport(), view.visualRect(index).center(), modifiers)

    def click_row(self, view, text, modifiers=PLAIN):
        cells = view.model()
        self.click_item(
            view, next(i for k in range(cells.rowCount()) if text in (i := cells.index(k, 0)).data()), modifiers
        )

    def editor(self, caption):
        within = self.dialog or self.window.properties
        found = [e for e in within.findChildren(Editor) if e.isVisible() and e.field.label.startswith(caption)]
        assert found, f"no field is labelled {caption}"
        return min(found, key=lambda editor: len(editor.field.label))

    def fill(self, caption, value):
        """Fill the field with this label, in the open dialog or else in the Properties panel."""
        box = self.editor(caption).box
        if isinstance(box, QComboBox):
            self.choose(box, value)
        elif isinstance(box, QLineEdit):
            self.type(box, str(value))
            QTest.keyClick(box, Qt.Key.Key_Tab)
            self.settle()
        elif box.isChecked() != value:
            self.click(box)

    def fill_cell(self, table, row, column, text):
        self.click_item(table, table.model().index(row, column))
        if not table.indexWidget(table.currentIndex()):
            QTest.keyClick(table, Qt.Key.Key_F2)
        editor = table.indexWidget(table.currentIndex())
        self.actions -= 1
        if isinstance(editor, QComboBox):
            self.choose(editor, text)
        else:
            self.type(editor, text)
            QTest.keyClick(editor, Qt.Key.Key_Return)
            self.settle()

    def command(self, name):
        """Click a command's toolbar button or, if it has none, go through the menus."""
        commands = self.window.commands
        action = commands.actions[name]
        for toolbar in commands.toolbars.values():
            if (button := toolbar.widgetForAction(action)) and button.isVisible():
                self.click(button)
                return
        path = commands.paths[name].split(" > ")
        menus = [commands.menus[" > ".join(path[: depth + 1])] for depth in range(len(path))]
        counted = self.actions + len(menus)
        # On a busy machine a menu now and then fails to open. The cause is not known.
        assert any(self._open_menus(menus) for _ in range(3)), f"{commands.paths[name]} does not open"
        self.actions = counted
        assert action.isEnabled(), name
        self.click(menus[-1], menus[-1].actionGeometry(action).center())

    def _open_menus(self, menus):
        for menu in menus:
            menu.close()
        for parent, menu in pairwise([self.window.menuBar(), *menus]):
            self.click(parent, parent.actionGeometry(menu.menuAction()).center())
            deadline = time.monotonic() + 2
            self.wait(lambda menu=menu, deadline=deadline: menu.isVisible() or time.monotonic() > deadline)
            if not menu.isVisible():
                return False
        return True

    def click_tree(self, *path, modifiers=PLAIN):
        """Click a branch of the model tree, opening those above it."""
        tree = self.window.tree.tree
        for depth, text in enumerate(path, 1):
            items = (entry.value() for entry in QTreeWidgetItemIterator(tree))
            item = next(
                i
                for i in items
                if i.text(0) == text and (i.parent().text(0) if i.parent() else "") == ("", *path)[depth - 1]
            )
            if depth == len(path):
                self.click_item(tree, tree.indexFromItem(item), modifiers)
            elif not item.isExpanded():
                box = tree.visualItemRect(item)
                self.click(tree.viewport(), QPoint(box.left() - 7, box.center().y()))

    def click_tab(self, text):
        for bar in (self.dialog or self.window).findChildren(QTabBar):
            for number in range(bar.count()):
                if bar.isVisible() and bar.tabText(number) == text:
                    return self.click(bar, bar.tabRect(number).center())
        raise AssertionError(f"no tab is labelled {text}")

    def choose_file(self, path):
        dialog = self.dialog
        assert isinstance(dialog, QFileDialog)
        box = dialog.findChild(QLineEdit, "fileNameEdit")
        self.type(box, str(path))
        QTest.keyClick(box, Qt.Key.Key_Return)
        self.wait(lambda: not isinstance(self.dialog, QFileDialog), 10)

    def run(self):
        self.command("run")
        self.wait(lambda: not self.window.job.running)

    # Views

    def view(self, kind):
        return next(view for view in self.window.panes.views if view.place.kind == kind)

    def look_at(self, title):
        kind = title.split(":")[0].lower()
        self.choose(next(pane for pane in self.window.panes.panes if pane.view.place.kind == kind).chooser, title)

    def pixel(self, kind, point, off=(0, 0)):
        view = self.view(kind)
        view.settle()
        return QPoint(*(view.camera.project(np.array(point, float)) + off).round().astype(int).tolist())

    def _move(self, sheet, at, buttons=Qt.MouseButton.NoButton):
        event = QMouseEvent(
            QEvent.Type.MouseMove, QPointF(at), QPointF(sheet.mapToGlobal(at)), Qt.MouseButton.NoButton, buttons, PLAIN
        )
        QApplication.sendEvent(sheet, event)

    def hover(self, kind, point, off=(0, 0)):
        self._move(self.view(kind).sheet, self.pixel(kind, point, off))
        self.settle()

    def click_at(self, kind, point, off=(0, 0), button=LEFT, modifiers=PLAIN):
        sheet = self.view(kind).sheet
        self._focus(sheet)
        self.hover(kind, point, off)
        QTest.mouseClick(sheet, button, modifiers, self.pixel(kind, point, off))
        self._did()

    def drag(self, kind, start, end, button=LEFT, margin=0):
        """`margin` widens the box by that many pixels."""
        sheet, first, last = self.view(kind).sheet, self.pixel(kind, start), self.pixel(kind, end)
        wider = QPoint(int(np.sign((last - first).x())) * margin, int(np.sign((last - first).y())) * margin)
        first, last = first - wider, last + wider
        QTest.mousePress(sheet, button, PLAIN, first)
        for at in ((first + last) / 2, last):
            self._move(sheet, at, button)
        self.settle()
        QTest.mouseRelease(sheet, button, PLAIN, last)
        self._did()

    def wheel(self, kind, point, steps):
        sheet, at = self.view(kind).sheet, QPointF(self.pixel(kind, point))
        turn = QWheelEvent(
            at,
            sheet.mapToGlobal(at),
            QPoint(),
            QPoint(0, 120 * steps),
            Qt.MouseButton.NoButton,
            PLAIN,
            Qt.ScrollPhase.NoScrollPhase,
            False,
        )
        QApplication.sendEvent(sheet, turn)
        self._did()

    def type_in_view(self, kind, text):
        QTest.keyClicks(self.view(kind).sheet, text)
        QTest.keyClick(self.view(kind).sheet, Qt.Key.Key_Return)
        self._did()

    def open(self, model):
        """A starting point for a test that is about something else."""
        self.document.open(model)
        self.settle()

    def picture(self, path, widget=None):
        self.settle()
        if isinstance(widget or self.dialog, QDialog):
            QTest.qWait(100)
        assert (widget or self.dialog or self.window).grab().save(str(path))
