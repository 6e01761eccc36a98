"""The cracked-section factors of SNI 2847:2019 Table 6.6.3.1.1."""

from collections.abc import Iterable

from rangka.model.areas import Floor, Wall
from rangka.model.geometry import Frame
from rangka.model.structure import Structure
from rangka.records import Record
from rangka.sections.materials import Material
from rangka.sections.section import Section, ShellSection

_MEMBERS = {"column": 0.70, "beam": 0.35}
_UNCRACKED_WALL, _CRACKED_WALL, _SLAB = 0.70, 0.35, 0.25
_PLATE = ("m11", "m22", "m12")


def assign_cracked_factors(
    model: Structure, objects: Iterable[Record] | None = None, cracked_walls: bool = False
) -> list[Record]:
    """Set the stiffness modifiers of concrete columns, beams, walls and slabs, or of all. Returns those it applies to.

    An object's modifier times its section's comes to the table's factor, so nothing is reduced twice.
    """
    if objects is None:
        objects = [*model.frames.values(), *model.walls.values(), *model.floors.values()]
    assigned: list[Record] = []
    with model.transaction():
        for record in dict.fromkeys(model.get(type(record), record) for record in objects):
            if not isinstance(record, (Frame, Wall, Floor)) or record.section is None:
                continue
            section: Section | ShellSection = (
                model.get(Section, record.section)
                if isinstance(record, Frame)
                else model.get(ShellSection, record.section)
            )
            factors = {f"{key}_modifier": factor for key, factor in _factors(record, cracked_walls).items()}
            if factors and model.get(Material, section.material).kind == "concrete":
                own = {key: factor / getattr(section, key) for key, factor in factors.items()}
                assigned.append(model.put(record.changed(**own)))
    return assigned


def _factors(record: Frame | Wall | Floor, cracked_walls: bool) -> dict[str, float]:
    if isinstance(record, Wall):
        return dict.fromkeys(("f11", "f22", *_PLATE), _CRACKED_WALL if cracked_walls else _UNCRACKED_WALL)
    if isinstance(record, Floor):
        return dict.fromkeys(_PLATE, _SLAB)
    return dict.fromkeys(("i22", "i33"), _MEMBERS[record.kind]) if record.kind in _MEMBERS else {}
