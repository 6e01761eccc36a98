"""Where the panels stand round the views, and how wide they are."""

from collections.abc import Mapping

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDockWidget, QMainWindow, QTabWidget, QToolBar, QWidget

from rangka_gui.texts import caption
from rangka_gui.widgets import Deferred, Panel

_AREA = Qt.DockWidgetArea
_WIDE = ("Review", "Checks", "Design", "Pushover")


class DockedWindow(QMainWindow):
    docks: dict[str, QDockWidget]
    _usual_width = 0  # of the side panels, while a wide one is in front
    _tree_width = 0  # which gives way meanwhile

    def add_panels(self, panels: Mapping[str, QWidget]) -> None:
        self.docks = {name: QDockWidget(caption(name), self) for name in panels}
        for name, panel in panels.items():
            self.docks[name].setObjectName(name)
            self.docks[name].setWidget(panel)
            self.docks[name].hide()
        fitter = Deferred(self, self._fit_wide_panels)
        for name in _WIDE:
            self.docks[name].visibilityChanged.connect(fitter.request)

    def reset_layout(self) -> None:
        docks = self.docks
        self.setCorner(Qt.Corner.BottomRightCorner, _AREA.RightDockWidgetArea)
        self.setTabPosition(_AREA.AllDockWidgetAreas, QTabWidget.TabPosition.South)
        places = {
            "Model": _AREA.LeftDockWidgetArea,
            "Properties": _AREA.RightDockWidgetArea,
            "Member": _AREA.RightDockWidgetArea,
            "Checks": _AREA.RightDockWidgetArea,
            "Design": _AREA.RightDockWidgetArea,
            "Pushover": _AREA.RightDockWidgetArea,
            "Review": _AREA.RightDockWidgetArea,
        }
        for name, dock in docks.items():
            dock.setFloating(False)
            self.addDockWidget(places.get(name, _AREA.BottomDockWidgetArea), dock)
        self.tabifyDockWidget(docks["Properties"], docks["Member"])
        self.tabifyDockWidget(docks["Member"], docks["Checks"])
        self.tabifyDockWidget(docks["Checks"], docks["Design"])
        self.tabifyDockWidget(docks["Design"], docks["Pushover"])
        self.tabifyDockWidget(docks["Pushover"], docks["Review"])
        self.tabifyDockWidget(docks["Tables"], docks["Time Plots"])
        self.tabifyDockWidget(docks["Time Plots"], docks["Messages"])
        for name, dock in docks.items():  # only now: one above the other, they would stretch a small window
            dock.setVisible(name in places and name not in ("Design", "Review", "Pushover"))
        docks["Properties"].raise_()
        letter = self.fontMetrics().horizontalAdvance("0")
        self.resizeDocks([docks["Model"], docks["Properties"]], [21 * letter, 37 * letter], Qt.Orientation.Horizontal)
        for toolbar in self.findChildren(QToolBar, options=Qt.FindChildOption.FindDirectChildrenOnly):
            toolbar.show()

    def _fit_wide_panels(self) -> None:
        """A check's working and a capacity curve need more room than the panels tabbed with them."""
        # Qt moves a tab that is behind off the window.
        front = [
            dock for dock in map(self.docks.__getitem__, _WIDE) if dock.isVisible() and dock.geometry().right() > 0
        ]
        dock, wanted = next(iter(front), self.docks["Checks"]), 66 * self.fontMetrics().horizontalAdvance("0")
        for panel in (self.docks[name].widget() for name in ("Checks", "Design")):
            if isinstance(panel, Panel):
                panel.invalidate()
        group = [dock, *self.tabifiedDockWidgets(dock)]
        in_front = bool(front)
        if dock.isFloating() or in_front == bool(self._usual_width):
            return
        width = max(dock.width(), min(wanted, self.width() // 2)) if in_front else self._usual_width
        self._usual_width = dock.width() if in_front else 0
        self.resizeDocks(group, [width] * len(group), Qt.Orientation.Horizontal)
        if in_front:
            self._tree_width = self.docks["Model"].width()
        elif self.docks["Model"] not in group:
            self.resizeDocks([self.docks["Model"]], [self._tree_width], Qt.Orientation.Horizontal)

    def narrow_panels(self) -> None:
        """Before the layout is saved, or the widened panels would be remembered as the usual ones."""
        if self._usual_width:
            self.docks["Properties"].raise_()
            self._fit_wide_panels()

    def toggle_dock(self, name: str) -> None:
        """One that is behind another's tab comes forward."""
        if self.docks[name].isHidden() or self.docks[name].visibleRegion().isEmpty():
            self.reveal(self.docks[name].widget())
        else:
            self.docks[name].hide()

    def reveal(self, panel: QWidget | None) -> None:
        dock = next(dock for dock in self.docks.values() if dock.widget() is panel)
        was_hidden = dock.isHidden()
        dock.show()
        dock.raise_()
        if was_hidden and self.dockWidgetArea(dock) == _AREA.BottomDockWidgetArea:
            self.resizeDocks(
                [dock], [self.height() // (7 if dock is self.docks["Messages"] else 3)], Qt.Orientation.Vertical
            )
