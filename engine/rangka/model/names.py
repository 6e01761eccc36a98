"""Every name in a project, so that none is mistaken for Rangka's own wording."""

from collections.abc import Iterator

from rangka.model.areas import Wall
from rangka.model.kinds import KINDS
from rangka.model.variants import WithVariants


def names_in(model: WithVariants) -> Iterator[str]:
    yield from model.variants
    yield from model.levels()  # the base is no story
    for kind in KINDS.values():
        if not (kind.single or kind.lone):
            yield from model.all(kind)
    for wall in model.all(Wall).values():
        yield from (wall.pier, wall.spandrel)
