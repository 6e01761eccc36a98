"""Pressure on the outside of a building, whichever way its walls were drawn."""

from collections.abc import Sequence

from rangka.model.areas import Wall
from rangka.model.geometry import TOLERANCE
from rangka.model.loads import WallLoad
from rangka.model.model import Model
from rangka.model.uprights import plan_ends

_STEP = 0.02  # m off a wall, where its two sides are told apart


def _faces_inwards(model: Model, walls: Sequence[Wall]) -> list[bool]:
    """Whether each wall's local 3 points into the ring that walls close or, failing that, under a floor."""
    import shapely

    insides = {}
    for bottom, top in {wall.heights for wall in walls}:
        beside = [wall for wall in model.walls.values() if min(wall.top, top) - max(wall.bottom, bottom) > TOLERANCE]
        lines = shapely.union_all(shapely.linestrings(plan_ends(beside)), grid_size=TOLERANCE)
        floors = [f for f in model.floors.values() if bottom - TOLERANCE <= f.elevation <= top + TOLERANCE]
        insides[bottom, top] = (
            shapely.union_all(shapely.get_parts(shapely.polygonize([lines]))),
            shapely.union_all([shapely.Polygon(floor.corners) for floor in floors]),
        )
    facing = []
    for wall in walls:
        x, y, share = (wall.x1 + wall.x2) / 2, (wall.y1 + wall.y2) / 2, _STEP / wall.length
        off_x, off_y = share * (wall.y2 - wall.y1), share * (wall.x1 - wall.x2)
        sides = (
            shapely.contains_xy(inside, [x + off_x, x - off_x], [y + off_y, y - off_y]).tolist()
            for inside in insides[wall.heights]
        )
        if (inwards := next((ahead for ahead, behind in sides if ahead != behind), None)) is None:
            raise wall.refuse("it has no outer face. Leave it out, or give its pressure along local 3.")
        facing.append(inwards)
    return facing


def add_inward_pressure(
    model: Model, walls: Sequence[Wall], pattern: str, pressure: float, top_pressure: float | None = None
) -> None:
    """As `Model.add_wall_load`, but a positive pressure pushes on each wall's outer face, as soil does."""
    facing = _faces_inwards(model, walls)
    with model.transaction():
        loads: list[WallLoad] = model.add_wall_load(walls, pattern, pressure, top_pressure)
        for load, inwards in zip(loads, facing, strict=True):
            if not inwards:
                top = None if load.top_pressure is None else 0.0 - load.top_pressure
                model.put(load.changed(pressure=0.0 - load.pressure, top_pressure=top))
