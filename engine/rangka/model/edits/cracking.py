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
_BENDING = ("i22_modifier", "i33_modifier")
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
            if factors and _is_concrete(model, section):
                own = {key: factor / getattr(section, key) for key, factor in factors.items()}
                assigned.append(model.put(record.changed(**own)))
            elif isinstance(record, Frame) and record.former_section:
                beam = model.get(Section, record.former_section)  # which comes back when the steel goes
                if _is_concrete(model, beam):
                    model.put(record.changed(**{f"former_{key}": f / getattr(beam, key) for key, f in factors.items()}))
    return assigned


def _is_concrete(model: Structure, section: Section | ShellSection) -> bool:
    return model.get(Material, section.material).kind == "concrete"


def cracking_put_aside(model: Structure, beam: Frame, section: str) -> dict[str, float]:
    """The changes that keep a concrete beam's factors off a steel chord or link that takes its place."""
    before, after = (_is_concrete(model, model.get(Section, name)) for name in (beam.section, section))
    keys = [key for key in _BENDING if before and not after and getattr(beam, key) != 1]
    return {f"former_{key}": getattr(beam, key) for key in keys} | dict.fromkeys(keys, 1.0)


def cracking_given_back(frame: Frame) -> dict[str, float | None]:
    kept = {key: factor for key in _BENDING if (factor := getattr(frame, f"former_{key}"))}
    return kept | {f"former_{key}": None for key in kept}


def _factors(record: Frame | Wall | Floor, cracked_walls: bool) -> dict[str, float]:
    if isinstance(record, Wall):
        return dict.fromkeys(("f11", "f22", *_PLATE), _CRACKED_WALL if cracked_walls else _UNCRACKED_WALL)
    if isinstance(record, Floor):
        return dict.fromkeys(_PLATE, _SLAB)
    return dict.fromkeys(("i22", "i33"), _MEMBERS[record.kind]) if record.kind in _MEMBERS else {}
