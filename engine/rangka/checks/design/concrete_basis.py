"""What all concrete designs start from: the edition, the class of frames and walls, and the grades of bars."""

from rangka.checks.design.scope import Scope
from rangka.codes.sni2847.editions import EDITIONS, Edition
from rangka.codes.sni2847.frame_beams import FRAME_CLASSES, ORDINARY
from rangka.sections.materials import Material
from rangka.sections.section import Section

UNKNOWN_FRAMES = (
    "Its system is outside the code's table, so only the rules of ordinary frames are checked. "
    "Choose the moment frames in the member design."
)
UNKNOWN_WALLS = (
    "Its system is outside the code's table, so only the rules of ordinary walls are checked. "
    "Choose the walls in the member design."
)


def edition_of(scope: Scope) -> Edition:
    return EDITIONS[scope.settings.concrete_code]


def frame_classes(scope: Scope) -> tuple[int, int]:
    """Of the concrete moment frames in X and in Y."""
    if scope.settings.concrete_frames in FRAME_CLASSES:
        return (FRAME_CLASSES.index(scope.settings.concrete_frames),) * 2
    if not scope.building:
        return ORDINARY, ORDINARY
    along_x, along_y = (FRAME_CLASSES.index(system.concrete_frames) for system in scope.building.basis.systems)
    return along_x, along_y


def unknown_directions(scope: Scope, choice: str) -> list[bool]:
    """In X and in Y: whether the `choice` of rules is left to a system that does not say which apply."""
    if choice != "automatic" or not (building := scope.building):
        return [False, False]
    return [axis in building.directions and not system.row for axis, system in enumerate(building.basis.systems)]


def has_special_walls(scope: Scope) -> bool:
    choice, building = scope.settings.concrete_walls, scope.building
    by_system = building is not None and any(system.concrete_walls == "special" for system in building.basis.systems)
    return choice == "special" or (choice != "ordinary" and by_system)


def grades_of(scope: Scope, section: Section) -> tuple[float, float]:
    """fy of the bars and of the hoops, in kPa: the section's, or else the design's."""
    materials, settings = scope.model.all(Material), scope.settings
    bars, hoops = (materials[name].fy if name else None for name in (section.bar_material, section.hoop_material))
    return bars or settings.bar_strength, hoops or bars or settings.hoop_strength
