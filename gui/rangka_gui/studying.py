"""Variants and sweeps in the window: their job, their controls and their views."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QWidget

from rangka.errors import list_names
from rangka.model.sweeps import Sweep
from rangka.studies.sweeping import holds_for
from rangka_gui import varying
from rangka_gui.study_job import StudyJob
from rangka_gui.texts import AsIs
from rangka_gui.variant_bar import StudyProgress, VariantChooser
from rangka_gui.widgets import message_box

if TYPE_CHECKING:
    from rangka_gui.panels.comparison import ComparisonView
    from rangka_gui.panels.sweep import SweepView
    from rangka_gui.window import Window


class Studies:
    def __init__(self, window: "Window", folder: Path) -> None:
        """`folder` is for the journals."""
        self._window, self._document = window, window.document
        self.job = StudyJob(window.document, window.settings, folder)
        self.chooser, self.progress = VariantChooser(window.document, window.display), StudyProgress(self.job)
        # Made when first needed, as Matplotlib would slow the window's start.
        self.comparison: ComparisonView | None = None
        self.sweep_view: SweepView | None = None
        self.chooser.switch_wanted.connect(lambda name: window.attempt(lambda: varying.switch(window, name)))
        self.chooser.duplicate_wanted.connect(lambda: window.commands.run("duplicate-variant"))
        self.job.failed.connect(lambda why: message_box(window, self.job.title, why).open())
        self.job.variants_ran.connect(self._tell_of_variants)
        self.job.swept.connect(self._keep_sweep)
        window.document.replaced.connect(self._close_views)

    def attach(self) -> None:
        """Once the window has its toolbars and status bar."""
        commands = self._window.commands
        toolbar = commands.toolbars["Variants"]
        toolbar.insertWidget(commands.actions["compare-variants"], self.chooser)
        # Near the start, as a narrow window folds its last toolbars away.
        self._window.insertToolBar(commands.toolbars["Edit"], toolbar)
        self._window.status.insertPermanentWidget(1, self.progress)
        self.progress.attach()

    def switches(self) -> list[tuple[str, Callable[[], None]]]:
        model = self._document.model
        return [
            (AsIs(name), partial(varying.switch, self._window, name))
            for name in model.variants
            if name != model.variant
        ]

    def run_all(self) -> None:
        self.job.run_variants()
        self.compare()

    def compare(self) -> None:
        from rangka_gui.panels.comparison import ComparisonView

        self.comparison = self.comparison or ComparisonView(self._window, self.job)
        _bring_up(self.comparison)

    def show_sweep(self, name: str = "") -> None:
        from rangka_gui.panels.sweep import SweepView

        self.sweep_view = self.sweep_view or SweepView(self._window)
        self.sweep_view.turn_to(name)
        _bring_up(self.sweep_view)

    def shut_down(self) -> None:
        self.job.shut_down()
        self._close_views()

    def _close_views(self) -> None:
        for view in filter(None, (self.comparison, self.sweep_view)):
            view.close()

    def _tell_of_variants(self) -> None:
        run = self._document.variant_results
        missing = [name for name in self._document.model.variants if name not in run]
        self._window.say(f"No results for {list_names(missing)}." if missing else "Every variant has current results.")
        if self.comparison:
            self.comparison.invalidate()

    def _keep_sweep(self, sweep: Sweep, variant: str) -> None:
        """In the variant that was swept, which may no longer be the open one."""
        with self._document.edit(self.job.title) as model:
            opened, variants = model.variant, model.variants
            fitting = (
                name for name in dict.fromkeys([opened, *variants]) if holds_for(sweep, variants.get(name, model))
            )
            owner = variant if variant in variants else next(fitting, opened)  # it may have been given another name
            building = model if owner == opened else variants[owner]
            asked = sweep.records, sweep.case, sweep.direction
            others = [
                one.name for one in building.all(Sweep).values() if (one.records, one.case, one.direction) != asked
            ]
            sweep = building.put(sweep.changed(name=varying.free_name(sweep.name, others)))
            if owner != opened:
                model.set_variants({name: None if name == opened else one for name, one in variants.items()})
        if owner == opened:
            self.show_sweep(sweep.name)
        else:
            self._window.warn(f"{sweep.name} is done. Switch to {owner}, and open it under Sweeps in the model tree.")


def _bring_up(view: QWidget) -> None:
    view.show()
    view.raise_()
