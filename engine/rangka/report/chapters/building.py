"""The building in words and pictures."""

from collections import Counter
from collections.abc import Iterator
from functools import partial

from rangka.checks.checked import CheckedResults
from rangka.errors import count_of
from rangka.model.cases import Information
from rangka.report.document import Block, Paragraph, Pictures, paragraph, verbatim
from rangka.tables import Figure
from rangka.units import Quantity, UnitSystem

_FLAT = 0.01  # m: a model no deeper than this is a plane frame


def building(results: CheckedResults, units: UnitSystem) -> Iterator[Block]:
    from rangka.report.views import Views

    model, views = results.model, Views(results, units)
    yield from (Paragraph(verbatim(text)) for text in model.only(Information).description.split("\n\n") if text.strip())
    counts: dict[str, int] = {"story": len(model.stories), **Counter(frame.kind for frame in model.frames.values())}
    counts |= {"wall": len(model.walls), "floor": len(model.floors)}
    parts = ", ".join(count_of(count, noun) for noun, count in counts.items() if count)
    x, y, z = (Figure(size, Quantity.LENGTH).text(units) for size in views.size)
    yield paragraph(f"The model measures {x} in X, {y} in Y and {z} in height." + f" It has {parts}." * bool(parts))
    wide = [axis for axis in (0, 1) if views.size[axis] > _FLAT]
    key = f"Dimensions are in {units.unit(Quantity.LENGTH)}" + "; walls are brown" * bool(model.walls)
    slenderness = views.size[2] / max(*views.size[:2], _FLAT)
    height = min(max(45 + 55 * slenderness, 60), 118)
    if len(wide) == 2 and slenderness > 1:  # a tower leaves room beside it
        yield Pictures(f"The model and its typical plan. {key}", (views.oblique, views.plan), 86)
    elif len(wide) == 2:
        yield Pictures("The model", (views.oblique,), 70)
        depth = min(max(20 + 90 * views.size[1] / views.size[0], 60), 100)
        yield Pictures(f"Typical plan. {key}", (views.plan,), depth)
    elevations = tuple(partial(views.elevation, axis=axis) for axis in wide or [0])
    yield Pictures(f"The whole model in elevation, with story levels. {key}", elevations, height)
