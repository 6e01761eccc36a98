"""The records of member design."""

from typing import Any

from rangka.codes.sni1729.strengths import STANDARDS
from rangka.codes.sni2847.editions import EDITIONS
from rangka.errors import InputError
from rangka.records import Record, choice, flag, number, reference, rows, text
from rangka.sections.catalogue import matching_sizes
from rangka.units import Quantity

STEEL_CODES = tuple(STANDARDS)
CONCRETE_CODES = tuple(EDITIONS)
SEISMIC_STEEL_RULES = (
    *("none", "special-frame", "intermediate-frame", "ordinary-frame"),
    *("eccentric-bracing", "special-bracing", "ordinary-bracing"),
    *("dual-eccentric-bracing", "dual-special-bracing", "intermediate-dual-special-bracing"),
)
_BY_EARTHQUAKE: dict[str, Any] = {"default": None, "empty": "by the earthquake's system", "group": "Seismic steel"}


def _grade(label: str, default: float) -> Any:
    hint = "For a section that names no bar material."
    return number(label, Quantity.STRESS, default=default, low=100e3, high=700e3, group="Concrete", hint=hint)


def _bar_size(label: str, default: float) -> Any:
    hint = "The diameter proposed where a section has none."
    return number(label, Quantity.DIMENSION, default=default, low=0.004, high=0.06, group="Concrete", hint=hint)


class Design(Record):
    """How members are designed. With one, a run's checks and report include them; a model has at most one."""

    collection, noun, prefix, lone = "designs", "member design", "Design", True

    steel_code: str = choice("Steel", STEEL_CODES, default=STEEL_CODES[0])
    concrete_code: str = choice("Concrete", CONCRETE_CODES, default=CONCRETE_CODES[0])
    combinations: tuple[str, ...] = rows(
        "Combinations",
        {"name": reference("Combination", "combinations", "patterns", on_delete="clear")},
        default=(),
        hint="Left empty, all whose purpose is strength.",
    )
    slab_braces: bool = flag(
        "Floors hold top flanges", default=True, group="Steel", hint="Of the beams under a floor that has a section."
    )
    net_area: float = number(
        "Effective net area / gross", default=0.85, above=0, high=1, group="Steel", hint="For holes and shear lag."
    )
    live_deflection: float = number(
        "Span / live-load deflection", default=360.0, low=0, group="Steel", hint="0 leaves it unchecked."
    )
    total_deflection: float = number(
        "Span / total deflection", default=240.0, low=0, group="Steel", hint="0 leaves it unchecked."
    )
    seismic_steel_x: str | None = choice("Rules in X", SEISMIC_STEEL_RULES, **_BY_EARTHQUAKE)
    seismic_steel_y: str | None = choice("Rules in Y", SEISMIC_STEEL_RULES, **_BY_EARTHQUAKE)
    expected_strengths: tuple[tuple[str, float | None, float | None], ...] = rows(
        "Expected strengths",
        {
            "material": reference("Material", "materials", on_delete="clear"),
            "ry": number("Ry", default=None, low=1, high=3, empty="the material's"),
            "rt": number("Rt", default=None, low=1, high=3, empty="by grade"),
        },
        default=(),
        group="Seismic steel",
        hint="A material that is not listed has its own Ry, or else its grade's.",
    )
    collectors: str = choice(
        "The floor loads a braced bay at",
        ("either-end", "both-ends"),
        default="either-end",
        group="Seismic steel",
        hint="This sets the axial force in links and beams under a rigid diaphragm. Either end is the worse.",
    )
    weld_strength: float = number("Weld metal FEXX", Quantity.STRESS, default=482e3, low=1e5, group="Seismic steel")
    concrete_frames: str = choice(
        "Moment frames",
        ("automatic", "ordinary", "intermediate", "special"),
        default="automatic",
        group="Concrete",
        hint="Automatic follows the earthquake's systems.",
    )
    bar_strength: float = _grade("Yield strength of bars", 420e3)
    hoop_strength: float = _grade("Yield strength of hoops", 420e3)
    beam_bar_size: float = _bar_size("Beam bars", 0.022)
    hoop_size: float = _bar_size("Hoop bars", 0.010)
    concrete_walls: str = choice(
        "Walls",
        ("automatic", "ordinary", "special"),
        default="automatic",
        group="Concrete",
        hint="Automatic follows the earthquake's systems.",
    )
    braced_columns: bool = flag(
        "Columns are braced against sway",
        default=False,
        group="Concrete",
        hint="Otherwise each story's stability index decides.",
    )


class SizeList(Record):
    """The sizes from which auto-select chooses one for all the steel members of a group."""

    collection, noun, prefix, affects_results = "size_lists", "size list", "Sizes", False

    group: str = reference("Group", "groups", on_delete="cascade")
    sections: tuple[str, ...] = rows(
        "Sections", {"name": reference("Section", "sections", on_delete="clear")}, default=()
    )
    sizes: tuple[str, ...] = rows(
        "Catalogue sizes",
        {"size": text("Size")},
        default=(),
        hint="Such as WF 400x200x8x13, or W14X* for all that start so. They take the steel of the group's members.",
    )

    def validate(self) -> None:
        for size in self.sizes:
            try:
                matching_sizes(size)
            except InputError as error:
                raise self.refuse(str(error)) from None
