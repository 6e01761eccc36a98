"""The tracings that a plan shows."""

from functools import lru_cache

import numpy as np

from rangka.arrays import Array
from rangka.model.model import Model
from rangka.model.tracings import Tracing
from rangka_gui.view.polygons import NO_LINES
from rangka_gui.view.sight import Sight


@lru_cache(maxsize=8)
def _plan_lines(tracing: Tracing) -> Array:
    return np.reshape(tracing.lines, (-1, 2, 2))


def traced_lines(model: Model, sight: Sight) -> Array:
    """(line, 2, 3), at the plan's level."""
    if sight.kind != "plan":
        return NO_LINES
    shown = (one for one in model.all(Tracing).values() if not one.stories or sight.place.name in one.stories)
    return np.concatenate([NO_LINES, *(sight.at_levels(_plan_lines(one), sight.origin[2:]) for one in shown)])
