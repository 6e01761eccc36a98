"""Materials, and the usual grades of steel, concrete and reinforcement."""

import math
import re
import tomllib
from functools import cache

from rangka.errors import InputError
from rangka.records import Record, choice, number
from rangka.units import Quantity, format_number
from rangka_resources import resource

_METALS = ("kind", ("steel", "rebar"))
# The usual site rule: a cylinder has 0.83 of a cube's strength, and 1 kg/cm2 is taken as 0.1 MPa.
_MPA_PER_K = 0.083
STEEL_MODULUS, STEEL_WEIGHT = 200e6, 76.98  # kPa and kN/m³, of bars too


class Material(Record):
    collection, noun, prefix = "materials", "material", "Material"

    kind: str = choice("Type", ("steel", "concrete", "rebar", "other"), default="other")
    elastic_modulus: float = number("Elastic modulus E", Quantity.STRESS, above=0)
    poisson: float = number("Poisson's ratio", default=0.3, low=0, high=0.5)
    shear_modulus: float | None = number(
        "Shear modulus G", Quantity.STRESS, default=None, above=0, empty="E / 2(1 + ν)"
    )
    unit_weight: float = number("Unit weight", Quantity.UNIT_WEIGHT, default=0.0, low=0)
    expansion: float = number("Expansion per °C", default=1.2e-5, low=0, high=1e-3)
    fy: float | None = number("Yield strength fy", Quantity.STRESS, default=None, above=0, when=_METALS)
    fu: float | None = number("Tensile strength fu", Quantity.STRESS, default=None, above=0, when=_METALS)
    fc: float | None = number("Strength f'c", Quantity.STRESS, default=None, above=0, when=("kind", ("concrete",)))
    expected_factor: float | None = number(
        "Expected / specified strength",
        default=None,
        low=1,
        high=3,
        empty="FEMA 356's",
        when=("kind", ("steel", "rebar", "concrete")),
        hint="Ry, for hinges. FEMA 356 has 1.1 for steel, 1.25 for bars and 1.5 for concrete.",
    )

    @property
    def rigidity_modulus(self) -> float:
        """The shear modulus in use."""
        return self.shear_modulus or self.elastic_modulus / (2 * (1 + self.poisson))


@cache
def grades() -> dict[str, dict[str, dict[str, float]]]:
    """Strengths in MPa, by kind and grade."""
    return tomllib.loads(resource("catalogues", "grades.toml").read_text("utf-8"))


def metal(name: str, kind: str, fy: float, fu: float | None = None) -> Material:
    """A 'steel' or 'rebar' of any strength."""
    return Material(name, kind=kind, elastic_modulus=STEEL_MODULUS, unit_weight=STEEL_WEIGHT, fy=fy, fu=fu)


def _of_grade(kind: str, grade: str, name: str | None) -> Material:
    for known, strength in grades()[kind].items():
        if known.replace(" ", "").lower() == grade.replace(" ", "").lower():
            fy, fu = 1e3 * strength["fy"], 1e3 * strength["fu"]
            return metal(name or known, kind, fy, fu)
    raise InputError(f"'{grade}' is not a {kind} grade Rangka knows. Choose one of {', '.join(grades()[kind])}.")


def steel(grade: str, name: str | None = None) -> Material:
    """Structural steel by grade, such as 'BJ 37' or 'A992'."""
    return _of_grade("steel", grade, name)


def rebar(grade: str, name: str | None = None) -> Material:
    """Reinforcement by grade, such as 'BjTS 420'."""
    return _of_grade("rebar", grade, name)


def concrete(grade: str, name: str | None = None) -> Material:
    """Normal-weight concrete by grade: 'fc 30' (cylinder, MPa) or 'K-350' (cube, kg/cm2, taken as f'c = 0.083 K)."""
    match = re.fullmatch(r"(k|f'?c'?)[\s=-]*(\d+(?:[.,]\d+)?)\s*(?:mpa)?", str(grade).strip().lower())
    if not match:
        raise InputError(f"'{grade}' is not a concrete grade. Write it as 'fc 30' (MPa) or 'K-350'.")
    figure, cube = float(match[2].replace(",", ".")), match[1] == "k"
    strength = figure * _MPA_PER_K if cube else figure
    if not 5 <= strength <= 150:
        raise InputError(f"Concrete '{grade}' would have f'c = {strength:g} MPa. Write it as 'fc 30' (MPa) or 'K-350'.")
    return Material(
        name or ("K-" if cube else "fc ") + format_number(figure),
        kind="concrete",
        elastic_modulus=4700e3 * math.sqrt(strength),  # SNI 2847:2019 19.2.2.1
        poisson=0.2,
        expansion=1e-5,
        unit_weight=24.0,
        fc=1e3 * strength,
    )
