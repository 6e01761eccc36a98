"""Define > Ground Motions."""

from functools import partial

from PySide6.QtWidgets import QDialogButtonBox, QGridLayout, QListWidget, QWidget

from rangka.errors import InputError
from rangka.motions.motion import GroundMotion
from rangka.motions.spectra import PERIOD_RANGE
from rangka_gui.dialogs import motion_steps as steps
from rangka_gui.dialogs.deleting import delete_records
from rangka_gui.dialogs.motion_import import ask_for_files
from rangka_gui.dialogs.motion_making import StepDialog
from rangka_gui.dialogs.motion_view import MotionView, target_of, usual_target
from rangka_gui.document import Document
from rangka_gui.forms.dialog import Dialog, FormDialog, Values
from rangka_gui.forms.form import Form
from rangka_gui.texts import AsIs, joined, shown
from rangka_gui.theme import Theme
from rangka_gui.widgets import Deferred, button, column, label, row

_NONE_YET = (
    "There are no ground motions yet.\n\nImport reads PEER, CSMIP, COSMOS, K-NET and ESM records, and text, CSV or "
    "Excel tables."
)


def _caption(motion: GroundMotion) -> str:
    return motion.name + f" ({shown('synthetic')})" * (
        motion.origin == "synthetic" and "synthetic" not in motion.name.lower()
    )


class MotionsDialog(Dialog):
    """Every change is made at once, as a step that can be undone."""

    def __init__(self, parent: QWidget, document: Document, theme: Theme, name: str = "") -> None:
        super().__init__(parent, "Ground Motions")
        self._document, self._theme = document, theme
        self._names: list[str] = []
        self.list, self.view, self.about = QListWidget(), MotionView(document, theme), label(role="note", wrap=True)
        self.target = Form(document, {"target": steps.TARGET})
        self.target.set({"target": usual_target(document.model)})
        self._on_selection = [
            *(
                button(f"{text}…", partial(self._make, step))
                for text, step in (
                    ("Correct Baseline", steps.BASELINE),
                    ("Trim", steps.TRIM),
                    ("Scale Record", steps.SCALE),
                    ("Match", steps.MATCH),
                )
            ),
            button("Rename…", self._rename),
            button("Delete", self._delete),
        ]
        adding = (
            button("Import…", lambda: ask_for_files(self, document, theme, GroundMotion, self._choose)),
            button("New Synthetic…", partial(self._make, steps.SYNTHETIC)),
        )
        grid, side = QGridLayout(), QWidget()
        for number, widget in enumerate([*adding, *self._on_selection]):
            grid.addWidget(widget, *divmod(number, 2))
        side.setLayout(column(self.list, self.target, grid, self.error))
        side.setFixedWidth(36 * self.fontMetrics().horizontalAdvance("0"))
        self.buttons.setStandardButtons(QDialogButtonBox.StandardButton.Close)
        self.setLayout(row(side, body := column(self.view, foot := row(self.about, self.buttons)), margin=12))
        body.setStretch(0, 1)
        foot.setStretch(0, 1)
        self.resize(1200, 640)
        self._later = Deferred(self, self._show)
        self.list.currentRowChanged.connect(self._later.request)
        self.target.edited.connect(self._later.request)
        self._choose([name])

    @property
    def motion(self) -> GroundMotion | None:
        number = self.list.currentRow()
        return self._document.model.get(GroundMotion, self._names[number]) if number >= 0 else None

    def _choose(self, names: list[str]) -> None:
        """List the motions afresh, with the first of these chosen."""
        motions, earlier = self._document.model.all(GroundMotion), max(0, self.list.currentRow())
        self._names = list(motions)
        self.list.clear()
        self.list.addItems([_caption(motion) for motion in motions.values()])
        self.list.setCurrentRow(self._names.index(names[0]) if names[0] in motions else min(earlier, len(motions) - 1))
        self._later.request()

    def _show(self) -> None:
        motion = self.motion
        self.show_error("")
        for widget in self._on_selection:
            widget.setEnabled(motion is not None)
        if motion is None:
            self.about.clear()
            self.view.show_message(_NONE_YET)
            return
        self.about.setText(
            joined("\n", motion.source if motion.origin == "synthetic" else AsIs(motion.source), motion.processing)
        )
        target = target_of(self._document.model, self.target.values()["target"])
        periods = steps.suite_periods(self._document) or PERIOD_RANGE
        self.view.show_motions({"Record": motion}, target, periods, band=False)

    def _make(self, step: steps.Step) -> None:
        motions = [self.motion] if self.motion and step is not steps.SYNTHETIC else []
        target = self.target.values()["target"]
        StepDialog(self, self._document, self._theme, step, motions, self._choose, target).open()

    def _rename(self) -> None:
        if not (motion := self.motion):
            return

        def apply(values: Values) -> None:
            with self._document.edit(f"Change ground motion {motion.name}") as model:
                model.update(motion, **values)
            self._choose([values["name"]])

        fields = {key: GroundMotion.fields[key] for key in ("name", "source")}
        start = {key: getattr(motion, key) for key in fields}
        FormDialog(self, self._document, "Rename Ground Motion", fields, start, apply).open()

    def _delete(self) -> None:
        try:
            delete_records(self, self._document, [self.motion] if self.motion else [], lambda _: self._choose([""]))
        except InputError as error:
            self.show_error(str(error))
