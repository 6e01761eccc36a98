"""Drawing links."""

from typing import Any, ClassVar

import numpy as np

from rangka.arrays import Array
from rangka.model.links import Link
from rangka_gui.tools.pointing import PointTool
from rangka_gui.view.viewport import Viewport


class LinkTool(PointTool):
    title = "Draw links"
    hint = "Give the stiffnesses, then click end I and end J. Type a length and Enter to be exact."
    fields: ClassVar = {key: field for key, field in Link.fields.items() if key not in ("name", "i", "j")}

    def first_options(self) -> dict[str, Any]:
        return {key: field.default for key, field in self.fields.items()}

    def place(self, view: Viewport, point: Array) -> None:
        if not self.points:
            self.points = [point]
            return
        line = np.array([self.points.pop(), point])
        with self.edit("Draw link") as model:
            i, j = (model.joint_at(end).name for end in line.tolist())
            fields = {key: self.option(key) for key in self.fields}
            self.repeat_on_stories(model, [model.add(Link(model.free_name(Link), i=i, j=j, **fields))])
