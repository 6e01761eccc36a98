"""The records of what is drawn."""

from collections.abc import Iterable
from typing import Any

from rangka.records import Record, choice, choices, flag, number, reference, rows
from rangka.sections.section import Modifiers
from rangka.units import Quantity

TOLERANCE = 1e-3  # m; points nearer than this are one point
_FURTHEST = 1e8  # m
_PLAIN = (float, int)
FREEDOMS = ("ux", "uy", "uz", "rx", "ry", "rz")
FORCES = ("p", "v2", "v3", "t", "m2", "m3")
SUPPORTS = {"fixed": FREEDOMS, "pinned": FREEDOMS[:3], "roller": ("uz",), "none": ()}
Point = tuple[float, float, float]
PlanPoint = tuple[float, float]


def coordinate(**details: Any) -> dict[str, Any]:
    return {"quantity": Quantity.LENGTH, "low": -_FURTHEST, "high": _FURTHEST, **details}


_SKEW = coordinate(when=("direction", ("skew",)))
_SPRING: dict[str, Any] = {"low": 0, "group": "Springs"}


class GridLine(Record):
    """An 'x' line stands at a given X and runs along Y; a 'y' line the other way; a 'skew' line joins two points."""

    collection, noun, prefix = "grid_lines", "grid line", "G"

    direction: str = choice("Direction", ("x", "y", "skew"), default="x", hint="An X line stands at a given X.")
    position: float = number("Position", **coordinate(when=("direction", ("x", "y"))), default=0.0)
    x1: float = number("Start X", **_SKEW, default=0.0)
    y1: float = number("Start Y", **_SKEW, default=0.0)
    x2: float = number("End X", **_SKEW, default=0.0)
    y2: float = number("End Y", **_SKEW, default=0.0)

    def validate(self) -> None:
        if self.direction == "skew" and max(abs(self.x2 - self.x1), abs(self.y2 - self.y1)) < TOLERANCE:
            raise self.refuse("its two points are the same. Move one.")


class Diaphragm(Record):
    """A name for floors. At each story, the joints that have a rigid one form one body in plan."""

    collection, noun, prefix = "diaphragms", "diaphragm", "D"

    rigid: bool = flag("Rigid", default=True, hint="A semi-rigid diaphragm is as stiff as its floors' sections.")


class Story(Record):
    """A story, named after the floor on top of it. Stories are kept from the bottom up."""

    collection, noun, prefix, ordered = "stories", "story", "Story", True

    height: float = number("Height", Quantity.LENGTH, low=10 * TOLERANCE, high=1e5)
    diaphragm: str | None = reference(
        "Diaphragm", "diaphragms", default=None, on_delete="clear", hint="Holds every joint at this level."
    )
    similar_to: str | None = reference(
        "Similar to", "stories", default=None, on_delete="clear", hint="Similar stories can be drawn on together."
    )


class Joint(Record):
    collection, noun, prefix = "joints", "joint", "J"

    x: float = number("X", **coordinate(), default=0.0)
    y: float = number("Y", **coordinate(), default=0.0)
    z: float = number("Z", **coordinate(), default=0.0)
    restraints: tuple[str, ...] = choices("Support", FREEDOMS, default=(), group="Support")
    diaphragm: str | None = reference(
        "Diaphragm",
        "diaphragms",
        default=None,
        on_delete="clear",
        group="Diaphragm",
        empty="as floor or story",
    )
    detached: bool = flag("Detached", default=False, group="Diaphragm", hint="Keep this joint out of any diaphragm.")
    spring_ux: float = number("UX", Quantity.LINE_LOAD, **_SPRING, default=0.0)
    spring_uy: float = number("UY", Quantity.LINE_LOAD, **_SPRING, default=0.0)
    spring_uz: float = number("UZ", Quantity.LINE_LOAD, **_SPRING, default=0.0)
    spring_rx: float = number("RX", Quantity.ROTATIONAL_STIFFNESS, **_SPRING, default=0.0)
    spring_ry: float = number("RY", Quantity.ROTATIONAL_STIFFNESS, **_SPRING, default=0.0)
    spring_rz: float = number("RZ", Quantity.ROTATIONAL_STIFFNESS, **_SPRING, default=0.0)
    mass: float = number("Mass", Quantity.MASS, default=0.0, low=0, group="Added mass")
    rotary_inertia: float = number("Inertia about Z", Quantity.ROTARY_INERTIA, default=0.0, low=0, group="Added mass")
    panel_zone: bool = flag("Panel zone", default=False, group="Panel zone", hint="Elastic, from the column's section.")
    doubler: float = number("Doubler plate", Quantity.DIMENSION, default=0.0, low=0, group="Panel zone")

    @property
    def point(self) -> Point:
        return self.x, self.y, self.z

    @property
    def assignments(self) -> dict[str, Any]:
        """What has been set on it, beyond its name and place."""
        return {key: value for key, value in vars(self).items() if key not in ("name", "x", "y", "z")}

    @property
    def support(self) -> dict[str, Any]:
        """The restraints and springs set on it."""
        return {key: value for key, value in vars(self).items() if self.fields[key].group in ("Support", "Springs")}

    def with_only(self, assignments: dict[str, Any]) -> "Joint":
        return Joint(self.name, x=self.x, y=self.y, z=self.z, **assignments)

    def moved_to(self, point: Point) -> "Joint":
        return self.changed(x=point[0], y=point[1], z=point[2])


def plain_joint(name: str, x: Any, y: Any, z: Any) -> Joint:
    """The same as `Joint(name, x=x, y=y, z=z)` for a name known to be valid, but quicker for ordinary numbers."""
    if not (
        type(x) in _PLAIN
        and type(y) in _PLAIN
        and type(z) in _PLAIN
        and abs(x) < _FURTHEST
        and abs(y) < _FURTHEST
        and abs(z) < _FURTHEST
    ):
        return Joint(name, x=x, y=y, z=z)
    values = {"x": x + 0.0, "y": y + 0.0, "z": z + 0.0, "name": name}
    return Joint.unchecked(values if x and y and z else {key: value for key, value in values.items() if value})


_OFFSET: dict[str, Any] = {"low": 0, "group": "End offsets", "empty": "automatic", "hint": "To the support's face."}


# ETABS's cardinal points 1 to 10.
INSERTIONS = (
    *(f"{up}-{across}" for up in ("bottom", "middle", "top") for across in ("left", "centre", "right")),
    "centroid",
)


def _shift(label: str) -> Any:
    return number(
        label, Quantity.LENGTH, default=0.0, low=-100, high=100, group="Insertion", hint="A rigid joint offset."
    )


def bedding(label: str, quantity: Quantity) -> Any:
    """A spring spread over a length or an area."""
    return number(label, quantity, default=0.0, low=0, group="Springs", hint="It acts in tension too.")


def _for_steel(label: str, quantity: Quantity = Quantity.NONE, **details: Any) -> Any:
    return number(label, quantity, default=None, group="Steel design", empty="automatic", **details)


SHIFTS = {end: tuple(f"shift_{end}_{axis}" for axis in "xyz") for end in "ij"}


class Frame(Modifiers):
    """A column, beam or brace. It stays one member however the analysis splits it."""

    collection, noun, prefix = "frames", "member", "M"

    i: str = reference("Joint I", "joints", on_delete="cascade", group="Connection")
    j: str = reference("Joint J", "joints", on_delete="cascade", group="Connection")
    section: str = reference("Section", "sections")
    kind: str = choice("Kind", ("beam", "column", "brace"), default="beam")
    role: str = choice("Role", ("ordinary", "secondary", "link", "knee", "chord", "web"), default="ordinary")
    angle: float = number("Axis angle", Quantity.ANGLE, default=0.0, low=-360, high=360, hint="Turns 2 about 1.")
    releases_i: tuple[str, ...] = choices("End I", FORCES, default=(), group="Releases")
    releases_j: tuple[str, ...] = choices("End J", FORCES, default=(), group="Releases")
    offset_i: float | None = number("Offset at I", Quantity.LENGTH, **_OFFSET, default=None)
    offset_j: float | None = number("Offset at J", Quantity.LENGTH, **_OFFSET, default=None)
    rigid_zone: float = number("Rigid-zone factor", default=0.0, low=0, high=1, group="End offsets")
    insertion: str = choice(
        "Cardinal point",
        INSERTIONS,
        default="centroid",
        group="Insertion",
        hint="Where the drawn line passes. Top is +2; right is +3.",
    )
    shift_i_x: float = _shift("End I along X")
    shift_i_y: float = _shift("End I along Y")
    shift_i_z: float = _shift("End I along Z")
    shift_j_x: float = _shift("End J along X")
    shift_j_y: float = _shift("End J along Y")
    shift_j_z: float = _shift("End J along Z")
    spring_x: float = bedding("X", Quantity.AREA_LOAD)
    spring_y: float = bedding("Y", Quantity.AREA_LOAD)
    spring_z: float = bedding("Z", Quantity.AREA_LOAD)
    hinges: tuple[tuple[str, float | None], ...] = rows(
        "Hinges",
        {
            "hinge": reference("Hinge", "hinges"),
            "position": number("Position", default=None, low=0, high=1, empty="automatic"),
        },
        default=(),
        group="Hinges",
        hint="A position is a share of the clear length. Left empty, a hinge in bending stands at both ends and beside "
        "each junction, and any other in the middle.",
    )
    buckling_length_33: float | None = _for_steel("Buckling length about 3", Quantity.LENGTH, low=TOLERANCE)
    buckling_length_22: float | None = _for_steel("Buckling length about 2", Quantity.LENGTH, low=TOLERANCE)
    unbraced_length: float | None = _for_steel(
        "Unbraced length Lb", Quantity.LENGTH, low=0, hint="Between braces that hold both flanges. Cb is then 1."
    )
    k33: float | None = _for_steel("K about 3", low=0.1, high=100)
    k22: float | None = _for_steel("K about 2", low=0.1, high=100)
    cb: float | None = _for_steel("Cb", low=1, high=5)
    net_area: float | None = _for_steel("Effective net area / gross", above=0, high=1)
    connects_at: str = choice(
        "Connects at",
        ("crossings", "joints", "ends"),
        default="crossings",
        group="Connection",
        hint="Crossings: wherever it meets a joint or another member. Joints: at joints on it. Ends: nowhere else.",
    )
    system: str | None = reference(
        "Part of", "bracings", "outriggers", default=None, on_delete="clear", group="Connection", derived=True
    )
    former_section: str | None = reference(
        "Section before that", "sections", default=None, group="Connection", derived=True
    )
    former_i22_modifier: float | None = number(
        "I22 before that", default=None, above=0, group="Connection", derived=True
    )
    former_i33_modifier: float | None = number(
        "I33 before that", default=None, above=0, group="Connection", derived=True
    )

    @property
    def shifts(self) -> tuple[Point, Point]:
        """From each joint to the member's end, in global axes."""
        return (self.shift_i_x, self.shift_i_y, self.shift_i_z), (self.shift_j_x, self.shift_j_y, self.shift_j_z)

    @property
    def generated(self) -> bool:
        """Whether a bracing or outrigger made it, rather than took it over."""
        return self.system is not None and self.former_section is None

    def validate(self) -> None:
        if self.i == self.j:
            raise self.refuse("both ends are at one joint. Give it a length.")
        if not (self.releases_i and self.releases_j):
            return
        both, either = set(self.releases_i) & set(self.releases_j), set(self.releases_i + self.releases_j)
        for force in ("p", "v2", "v3", "t"):
            if force in both:
                raise self.refuse(f"releasing {force.upper()} at both ends lets it move freely. Release one end only.")
        for shear, moment in (("v2", "m3"), ("v3", "m2")):
            if moment in both and shear in either:
                raise self.refuse(
                    f"releasing {moment.upper()} at both ends and {shear.upper()} lets it swing. Keep one of them."
                )


# The torsion at end J stays, so that the member cannot spin.
PINNED: dict[str, Any] = {"releases_i": ("t", "m2", "m3"), "releases_j": ("m2", "m3")}


def shift_fields(at_i: Iterable[float], at_j: Iterable[float]) -> dict[str, float]:
    """A member's fields for these joint shifts."""
    return {key: round(float(size), 12) for key, size in zip(SHIFTS["i"] + SHIFTS["j"], [*at_i, *at_j], strict=True)}


def _names(label: str, collection: str) -> dict[str, Any]:
    return {"label": label, "columns": {"name": reference("Name", collection, on_delete="clear")}}


class Group(Record):
    """A named selection."""

    collection, noun, prefix, affects_results = "groups", "group", "Group", False

    frames: tuple[str, ...] = rows(**_names("Members", "frames"), default=())
    joints: tuple[str, ...] = rows(**_names("Joints", "joints"), default=())
    floors: tuple[str, ...] = rows(**_names("Floors", "floors"), default=())
    walls: tuple[str, ...] = rows(**_names("Walls", "walls"), default=())

    @property
    def contents(self) -> list[tuple[str, str]]:
        """The collection and name of each thing in it."""
        return [(key, name) for key in self.reference_fields for name in getattr(self, key)]
