"""The bar over the views."""

import pytest
from PySide6.QtCore import QEvent, QObject

import rangka

pytestmark = pytest.mark.usefixtures("unpainted")


class Layouts(QObject):
    count = 0

    def eventFilter(self, watched, event):
        self.count += event.type() == QEvent.Type.LayoutRequest
        return False


def test_an_edit_does_not_lay_it_out_again(user):
    user.open(rangka.example("portal"))
    user.window.display_bar.installEventFilter(layouts := Layouts())
    with user.document.edit("Turn") as model:
        model.update(next(iter(model.frames.values())), angle=90)
    user.settle()
    assert layouts.count == 0


def test_a_period_is_shown_whole_or_not_at_all(user):
    user.open(model := rangka.example("office-3"))
    user.document.set_results(results := rangka.analyse(model))
    user.settle()
    bar, brief, seen = user.window.display_bar, f"T1 = {results.periods[0]:.3f} s", {}
    for width in range(900, 200, -20):
        bar.setFixedWidth(width)
        user.settle()
        if bar.state.isVisible():
            assert bar.state.width() >= bar.state.sizeHint().width()
        seen[bar.state.text()] = width
    whole, *shorter = seen
    assert brief in whole and shorter == [brief, ""]
