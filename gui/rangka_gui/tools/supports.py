"""Placing supports with the mouse."""

from typing import ClassVar

from rangka.arrays import Array
from rangka.model.geometry import SUPPORTS
from rangka.records import choice
from rangka_gui.tools.pointing import PointTool
from rangka_gui.view.viewport import Viewport


class SupportTool(PointTool):
    title = "Draw supports"
    hint = "Click a joint, or any point on a member. 'None' takes a support away."
    fields: ClassVar = {"support": choice("Support", SUPPORTS, default="pinned")}

    def place(self, view: Viewport, point: Array) -> None:
        with self.edit("Draw support") as model:
            model.add_support(point.tolist(), self.option("support"))
