"""The record of a link's test under cyclic load."""

from typing import Any

from rangka.limits import LINK_CYCLES
from rangka.records import Record, choice, flag, integer, number, reference, rows
from rangka.units import Quantity

PROTOCOLS = ("aisc-341", "yield-multiples", "monotonic", "user")
_OWN: dict[str, Any] = {"when": ("hardening", ("user",)), "group": "Steel", "low": 0}
_CYCLES = integer("Cycles", low=1, high=100)


class LinkTest(Record):
    """An I-section link between rigid end plates, which slide past each other without turning."""

    collection, noun, prefix = "link_tests", "link test", "Test"

    section: str = reference("Section", "sections")
    length: float = number("Clear length", Quantity.LENGTH, low=0.05, high=20)
    member: str | None = reference("Stands for member", "frames", default=None, empty="none", on_delete="clear")
    stiffeners: int = integer("Web stiffeners", default=0, low=0, high=40, hint="Evenly spaced, of full depth.")
    stiffener_thickness: float = number("Their thickness", Quantity.DIMENSION, default=0.01, low=0.001)
    one_sided: bool = flag("On one side only", default=False)
    mesh: str = choice("Mesh", ("coarse", "normal", "fine"), default="normal")

    protocol: str = choice("Protocol", PROTOCOLS, default=PROTOCOLS[0], group="Loading")
    rotation: float = number(
        "Up to rotation",
        Quantity.ROTATION,
        default=0.09,
        above=0,
        high=0.3,
        when=("protocol", ("aisc-341", "monotonic")),
        group="Loading",
    )
    multiples: tuple[tuple[float, int], ...] = rows(
        "Stages",
        {"multiple": number("Times yield", above=0, high=200), "cycles": _CYCLES},
        default=((1.0, 1), (2.0, 1), (5.0, 1), (10.0, 1), (20.0, 1), (35.0, 1)),
        when=("protocol", ("yield-multiples",)),
        group="Loading",
    )
    stages: tuple[tuple[float, int], ...] = rows(
        "Stages",
        {"rotation": number("Rotation", Quantity.ROTATION, above=0, high=0.3), "cycles": _CYCLES},
        default=(),
        when=("protocol", ("user",)),
        group="Loading",
    )
    axial: float = number("Axial force", Quantity.FORCE, default=0.0, hint="Tension is positive.", group="Loading")

    expected: bool = flag(
        "Expected strengths", default=True, hint="Ry Fy and Rt Fu; otherwise Fy and Fu.", group="Steel"
    )
    hardening: str = choice("Hardening", ("grade", "table", "user", "none"), default="grade", group="Steel")
    stress_strain: tuple[tuple[float, float], ...] = rows(
        "Tension test",
        {"strain": number("Strain", low=0, high=1), "stress": number("Stress", Quantity.STRESS, low=0)},
        default=(),
        when=("hardening", ("table",)),
        hint="Engineering stress and strain, as a fraction. It gives the yield stress too.",
        group="Steel",
    )
    isotropic_share: float = number(
        "Isotropic share",
        default=0.25,
        low=0,
        high=1,
        when=("hardening", ("grade", "table")),
        hint="Of the hardening; the rest is kinematic. A tension test cannot tell them apart.",
        group="Steel",
    )
    kinematic_modulus: float = number("Kinematic modulus C", Quantity.STRESS, default=0.0, **_OWN)
    kinematic_rate: float = number("Its rate γ", default=0.0, high=1e4, hint="0 for linear hardening.", **_OWN)
    isotropic_gain: float = number("Isotropic gain Q", Quantity.STRESS, default=0.0, **_OWN)
    isotropic_rate: float = number("Its rate b", default=10.0, high=1e4, **_OWN)

    def validate(self) -> None:
        if self.stiffeners and self.length / (self.stiffeners + 1) < 3 * self.stiffener_thickness:
            raise self.refuse("its stiffeners leave no web between them. Use fewer, or thinner ones.")
        if not {"user": self.stages, "yield-multiples": self.multiples}.get(self.protocol, True):
            raise self.refuse("its protocol has no stages. Add some.")
        if max(sum(cycles for _, cycles in stages) for stages in (self.stages, self.multiples)) > LINK_CYCLES:
            raise self.refuse(f"its protocol has more than the limit of {LINK_CYCLES:,} cycles. Use fewer.")
        strains = [strain for strain, _ in self.stress_strain]
        if self.hardening == "table" and (len(strains) < 3 or strains != sorted(set(strains))):
            raise self.refuse("its tension test needs three or more rows, with rising strains.")
