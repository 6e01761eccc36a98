"""The Review panel's list of what differs from another file or variant. It follows edits."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHeaderView, QSplitter, QTreeWidget, QTreeWidgetItem, QWidget

from rangka.files.project import Project
from rangka.language import keep_names
from rangka.model.names import names_in
from rangka.reviews.difference import Difference, diff
from rangka.reviews.wording import Namer
from rangka.units import UnitSystem
from rangka_gui.background import Latest, in_turn
from rangka_gui.highlights import Highlights, edges_of, highlights_of, state_colours, touched
from rangka_gui.panels.sentences import Sentences
from rangka_gui.texts import shown, shown_value
from rangka_gui.widgets import Deferred, button, column, label, row

if TYPE_CHECKING:
    from rangka_gui.window import Window

_MOST_LISTED = 500  # of each kind of change
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


def _work_out(other: Project, own: Project, units: UnitSystem, title: str) -> tuple[Difference, Highlights]:
    return (difference := diff(other, own, units)), highlights_of(difference, title)


class ChangesPage(QWidget):
    """The other model is the one before, and the open one that after."""

    def __init__(self, window: "Window") -> None:
        super().__init__()
        self._window, self._document, self._working = window, window.document, Latest()
        self._other: Project | None = None
        self._title = ""  # of the other file; or, with no `_other`, the name of a variant
        self._listed: object = None
        self.headline, self.list, self.figures = label(wrap=True), Sentences(), QTreeWidget()
        self.figures.setRootIsDecorated(False)
        self.figures.setHeaderLabels(list(map(shown, ["Key result", "Before", "Now", "Change"])))
        header = self.figures.header()
        header.setStretchLastSection(False)
        header.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        for number in (1, 2, 3):
            self.figures.headerItem().setTextAlignment(number, _RIGHT)
        splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        splitter.addWidget(self.list)
        splitter.addWidget(self.figures)
        self._no_figures = label("Key results are compared once both have current results.", "note", wrap=True)
        self._stop = button("Stop Comparing", lambda: self.compare(None, ""))
        self._with_variant = button("With Variant…", lambda: window.commands.run("compare-variant"))
        buttons = row(
            button("With File…", lambda: window.commands.run("compare-file")), self._with_variant, None, self._stop
        )
        self.setLayout(layout := column(buttons, self.headline, splitter, self._no_figures, margin=4))
        layout.setStretch(2, 1)
        # Not a `Panel`: the views show the comparison even while this is hidden.
        self._later, document = Deferred(self, self._refresh), self._document
        document.replaced.connect(lambda: self.compare(None, ""))
        for signal in (window.display.anything_changed, self._working.answered):
            signal.connect(self._later.request)

    def compare(self, other: Project | None, title: str) -> None:
        self._other, self._title = other, title
        self._window.display.set(changes=None)
        self._later.request()

    def _baseline(self) -> Project | None:
        document = self._document
        if self._other or not self._title or self._title == document.model.variant:
            return self._other
        model = document.model.variants.get(self._title)
        return None if model is None else Project(model, document.results_of(model))

    def _refresh(self) -> None:
        document, other, found = self._document, self._baseline(), None
        self._stop.setVisible(other is not None)
        self._with_variant.setEnabled(bool(document.model.variant))
        if other:
            own = Project(document.model.snapshot(), document.results)
            work = partial(_work_out, other, own, document.units, self._title)
            found = self._working.ask((other, own, document.units, self._title), in_turn(work))
        theme = self._window.display.look.theme
        if (listed := (found, other is None, theme)) == self._listed and (
            not isinstance(found, tuple) or self._window.display.look.changes
        ):
            return
        self._listed = listed
        self.list.empty()
        self.figures.clear()
        if isinstance(found, tuple):
            self._show(found[0])
        else:
            idle = "Compare this project with another file or variant, to see what was added, removed and changed."
            self.headline.setText(found or ("Comparing…" if other else idle))
        self.figures.setVisible(bool(self.figures.topLevelItemCount()))
        self._no_figures.setVisible(isinstance(found, tuple) and not found[0].figures)
        if found is not None or other is None:  # meanwhile the last colours stay, or they would flicker at each edit
            self._window.display.set(changes=found[1] if isinstance(found, tuple) else None)

    def _show(self, difference: Difference) -> None:
        keep_names([*names_in(difference.before), *names_in(self._document.model)])
        self.headline.setText(f"From '{self._title}' to the open model: {difference.headline.lower()}")
        colours = state_colours(self._window.display.look.theme)
        for state in ("Changed", "Added", "Removed"):
            numbers = [number for number, change in enumerate(difference.changes) if change.action == state.lower()]
            heading = self.list.heading(state, colours[state]) if numbers else None
            for number in numbers[:_MOST_LISTED]:
                self.list.add(heading, difference.changes[number].text, partial(self._choose, difference, number))
            if len(numbers) > _MOST_LISTED:
                self.list.add(heading, f"and {len(numbers) - _MOST_LISTED:,} more, which `rangka diff` lists")
        for figure in difference.figures:
            item = QTreeWidgetItem(self.figures, list(map(shown_value, figure.texts(difference.units))))
            for number in (1, 2, 3):
                item.setTextAlignment(number, _RIGHT)

    def _choose(self, difference: Difference, number: int) -> None:
        document, panes, change = self._document, self._window.panes, difference.changes[number]
        document.select(filter(document.record, touched(difference, number)))
        namer = Namer(difference.after if change.after else difference.before, document.units)
        if (story := namer.story((change.after or change.before)[0])) in document.model.stories:
            panes.show_story(story)
        if not change.after and len(points := edges_of(difference, number).reshape(-1, 3)):  # nothing is left to select
            for view in panes.views:
                if view.isVisible() and view.scene.sight.holds(points).all():
                    view.zoom_to(points)
