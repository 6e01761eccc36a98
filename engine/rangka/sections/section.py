"""The records that describe a member's cross-section and a floor's build-up."""

from typing import Any, Self

from rangka.errors import InputError
from rangka.records import Record, choice, integer, number, reference, text
from rangka.sections.bar_notation import parse_bars, parse_hoops
from rangka.units import Quantity

FLANGED = ("i", "box", "channel", "angle", "double-angle", "tee")
SHAPES = ("rectangle", "circle", "i", "box", "pipe", "channel", "angle", "double-angle", "tee", "general")
REINFORCED = ("rectangle", "circle")
UNDEFINED = "not defined"  # the catalogue size of a stand-in for a section that an import could not read
_GEOMETRY = ("shape", "depth", "width", "web", "flange", "radius", "gap")
_PROPERTIES = ("area", "i33", "i22", "torsion", "shear_area_2", "shear_area_3", "z33", "z22")


class Modifiers(Record):
    """Factors on a section's properties. Those of a section and of a member multiply."""

    area_modifier: float = number("Area", default=1.0, above=0, group="Modifiers")
    shear_2_modifier: float = number("Shear area 2", default=1.0, low=0, group="Modifiers", hint="0 ignores shear.")
    shear_3_modifier: float = number("Shear area 3", default=1.0, low=0, group="Modifiers", hint="0 ignores shear.")
    torsion_modifier: float = number("Torsion constant", default=1.0, low=0, group="Modifiers")
    i22_modifier: float = number("I22", default=1.0, above=0, group="Modifiers")
    i33_modifier: float = number("I33", default=1.0, above=0, group="Modifiers")
    mass_modifier: float = number("Mass", default=1.0, low=0, group="Modifiers")
    weight_modifier: float = number("Weight", default=1.0, low=0, group="Modifiers")


def _size(label: str, shapes: tuple[str, ...], hint: str = "") -> Any:
    return number(label, Quantity.DIMENSION, default=0.0, low=0, when=("shape", shapes), hint=hint)


def _given(label: str, quantity: Quantity, hint: str = "") -> Any:
    return number(label, quantity, default=None, low=0, group="Given properties", empty="calculated", hint=hint)


_BARS: dict[str, Any] = {"group": "Reinforcement", "when": ("shape", REINFORCED)}
_BEAM_BARS: dict[str, Any] = {"group": "Reinforcement", "when": ("shape", ("rectangle",))}
_BEAM_FIELDS = ("top_bars", "bottom_bars", "middle_top_bars", "middle_bottom_bars")
_AS_AT_ENDS = "Left empty, as at the ends."


class Section(Modifiers):
    """A member's cross-section. Depth lies along local 2 and width along local 3."""

    collection, noun, prefix = "sections", "section", "Section"

    material: str = reference("Material", "materials")
    shape: str = choice("Shape", SHAPES, default="rectangle")
    depth: float = _size("Depth", SHAPES, "Along local 2; the diameter of a circle or pipe.")
    width: float = _size("Width", ("rectangle", "general", *FLANGED), "Of one angle, if two.")
    web: float = _size("Web or wall", ("pipe", *FLANGED))
    flange: float = _size("Flange", FLANGED)
    radius: float = _size("Root radius", ("i", "tee"))
    gap: float = _size("Gap between angles", ("double-angle",))
    area: float | None = _given("Area", Quantity.AREA)
    i33: float | None = _given("I33", Quantity.SECOND_MOMENT)
    i22: float | None = _given("I22", Quantity.SECOND_MOMENT)
    torsion: float | None = _given("Torsion constant J", Quantity.SECOND_MOMENT)
    shear_area_2: float | None = _given("Shear area 2", Quantity.AREA, "0 ignores shear.")
    shear_area_3: float | None = _given("Shear area 3", Quantity.AREA, "0 ignores shear.")
    z33: float | None = _given("Plastic modulus Z33", Quantity.SECTION_MODULUS)
    z22: float | None = _given("Plastic modulus Z22", Quantity.SECTION_MODULUS)
    catalogue: str = text("Catalogue size", default="", group="Given properties", derived=True)
    bar_material: str | None = reference("Bar material", "materials", default=None, empty="none", **_BARS)
    hoop_material: str | None = reference("Hoop material", "materials", default=None, empty="as the bars", **_BARS)
    cover: float = number("Cover", Quantity.DIMENSION, default=0.04, low=0, hint="Clear, to the hoops.", **_BARS)
    column_bars: str = text("Column bars", default="", hint="Such as 12D22, spread round the perimeter.", **_BARS)
    bars_along_width: int | None = integer(
        "Bars along the width", default=None, low=2, high=500, empty="evenly spaced", hint="On one face.", **_BEAM_BARS
    )
    top_bars: str = text("Top bars at the ends", default="", hint="Of a beam, such as 3D22+2D16.", **_BEAM_BARS)
    bottom_bars: str = text("Bottom bars at the ends", default="", hint="Of a beam, such as 3D22.", **_BEAM_BARS)
    middle_top_bars: str = text("Top bars at midspan", default="", hint=_AS_AT_ENDS, **_BEAM_BARS)
    middle_bottom_bars: str = text("Bottom bars at midspan", default="", hint=_AS_AT_ENDS, **_BEAM_BARS)
    hoops: str = text("Hoops at the ends", default="", hint="Such as D10-100, or 3D10-100 for three legs.", **_BARS)
    middle_hoops: str = text("Hoops in the middle", default="", hint=_AS_AT_ENDS, **_BARS)

    def validate(self) -> None:
        self._validate_bars()
        if self.shape == "general":
            if not (self.area and self.i33 and self.i22) or self.torsion is None:
                raise self.refuse("a general section needs its area, I33 and I22 above 0, and its torsion constant.")
            return
        for name in ("depth", "width", "web", "flange", "area", "i33", "i22"):
            if self.applies(name) and getattr(self, name) == 0:
                raise self.refuse(f"{self.fields[name].label} must be above 0.")
        flanges = 2 if self.shape in ("i", "box", "channel") else 1
        webs = 2 if self.shape == "box" else 1
        radius = self.radius if self.applies("radius") else 0.0
        if self.shape == "pipe" and 2 * self.web >= self.depth:
            raise self.refuse("the wall fills the pipe. Make it thinner than half the diameter.")
        if self.shape in FLANGED and flanges * (self.flange + radius) >= self.depth:
            raise self.refuse("the flanges fill the depth. Make them thinner, or check the units.")
        if self.shape in FLANGED and webs * self.web + 2 * radius >= self.width:
            raise self.refuse("the web fills the width. Make it thinner, or check the units.")

    def _validate_bars(self) -> None:
        for name in ("column_bars", *_BEAM_FIELDS, "hoops", "middle_hoops"):
            try:
                (parse_hoops if "hoops" in name else parse_bars)(getattr(self, name))
            except InputError as error:
                raise self.refuse(f"{self.fields[name].label}: {error}") from None
        if self.shape == "rectangle" and self.column_bars.strip() and any(getattr(self, key) for key in _BEAM_FIELDS):
            raise self.refuse("it has both a column's and a beam's bars. Clear one kind.")

    def changed(self, **values: Any) -> Self:
        altered = {name for name, value in values.items() if value != getattr(self, name, None)}
        if self.catalogue and "catalogue" not in altered and altered.intersection(_GEOMETRY + _PROPERTIES):
            values["catalogue"] = ""
            if altered.intersection(_GEOMETRY) and values.get("shape") != "general":
                # The tabulated figures belong to the old size.
                values |= {name: None for name in _PROPERTIES if name not in altered}
        return super().changed(**values)


def _shell_modifier(label: str, hint: str = "") -> Any:
    return number(label, default=1.0, above=0, group="Modifiers", hint=hint)


class ShellModifiers(Record):
    """Factors on a wall's or floor's properties. Those of a section and of an object multiply."""

    f11_modifier: float = _shell_modifier("f11", "In-plane stiffness along 1: along a wall.")
    f22_modifier: float = _shell_modifier("f22", "In-plane stiffness along 2: up a wall.")
    f12_modifier: float = _shell_modifier("f12", "In-plane shear stiffness.")
    m11_modifier: float = _shell_modifier("m11", "Bending stiffness, spanning along 1.")
    m22_modifier: float = _shell_modifier("m22", "Bending stiffness, spanning along 2.")
    m12_modifier: float = _shell_modifier("m12", "Twisting stiffness.")
    mass_modifier: float = number("Mass", default=1.0, low=0, group="Modifiers")
    weight_modifier: float = number("Weight", default=1.0, low=0, group="Modifiers")


def _of_deck(label: str, quantity: Quantity = Quantity.DIMENSION) -> Any:
    return number(label, quantity, default=0.0, low=0, when=("behaviour", ("deck",)))


def _wall_bars(label: str, hint: str) -> Any:
    return text(label, default="", hint=hint, group="Wall reinforcement")


class ShellSection(ShellModifiers):
    """The build-up of a floor or wall."""

    collection, noun, prefix = "shell_sections", "shell section", "Shell"

    material: str = reference("Material", "materials")
    thickness: float = number("Thickness", Quantity.DIMENSION, above=0, hint="Of a deck, the concrete over the ribs.")
    behaviour: str = choice(
        "Behaviour",
        ("membrane", "thin", "thick", "deck"),
        default="membrane",
        hint="A membrane or deck hands its load to beams and walls. A thin or thick shell carries it in bending.",
    )
    rib_depth: float = _of_deck("Rib depth")
    rib_width: float = _of_deck("Mean rib width")
    rib_spacing: float = _of_deck("Rib spacing")
    sheet_weight: float = _of_deck("Weight of the sheet", Quantity.AREA_LOAD)
    bar_material: str | None = reference(
        "Bar material", "materials", default=None, empty="the design's", group="Wall reinforcement"
    )
    cover: float = number("Cover", Quantity.DIMENSION, default=0.03, low=0, group="Wall reinforcement")
    curtains: int = integer("Curtains", default=2, low=1, high=2, group="Wall reinforcement")
    vertical_bars: str = _wall_bars("Vertical bars", "In each curtain, such as D16-200.")
    horizontal_bars: str = _wall_bars("Horizontal bars", "In each curtain, such as D13-200.")
    end_bars: str = _wall_bars("End bars", "At each end and corner of a pier, such as 8D22, in pairs 150 mm apart.")
    boundary_hoops: str = _wall_bars("Boundary hoops", "Such as 3D13-100, counting the legs along the wall.")
    boundary_length: float | None = number(
        "Boundary length", Quantity.DIMENSION, default=None, above=0, empty="as required", group="Wall reinforcement"
    )

    @property
    def bends(self) -> bool:
        return self.behaviour in ("thin", "thick")

    def weight(self, unit_weight: float) -> float:
        """Per unit area, before modifiers."""
        if self.behaviour != "deck":
            return unit_weight * self.thickness
        ribs = self.rib_depth * self.rib_width / self.rib_spacing if self.rib_depth else 0.0
        return unit_weight * (self.thickness + ribs) + self.sheet_weight

    def validate(self) -> None:
        for name in ("vertical_bars", "horizontal_bars", "end_bars", "boundary_hoops"):
            try:
                found = (parse_bars if name == "end_bars" else parse_hoops)(getattr(self, name))
            except InputError as error:
                raise self.refuse(f"{self.fields[name].label}: {error}") from None
            if name in ("vertical_bars", "horizontal_bars") and found and getattr(self, name).strip()[0].isdigit():
                raise self.refuse(f"{self.fields[name].label}: write one curtain, as D16-200, and set the curtains.")
        if self.behaviour == "deck" and self.rib_depth and not 0 < self.rib_width <= self.rib_spacing:
            raise self.refuse("give the ribs a width above 0, and a spacing of at least that width.")
