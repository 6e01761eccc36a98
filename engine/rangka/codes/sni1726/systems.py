"""The table of structural systems."""

import csv
import math
from dataclasses import dataclass
from functools import cache

from rangka.codes.sni1726.editions import Edition
from rangka.errors import InputError
from rangka_resources import resource

PERIOD_TYPES = {
    "steel-frame": (0.0724, 0.8),
    "concrete-frame": (0.0466, 0.9),
    "eccentric": (0.0731, 0.75),
    "other": (0.0488, 0.75),
}
_IN_FEET = {10.0: 35, 30.0: 100, 48.0: 160, 72.0: 240}
_TALLER = {48.0: 72.0, 30.0: 48.0}


@dataclass(frozen=True)
class StructuralSystem:
    title: str
    r: float
    overstrength: float
    cd: float
    period_type: str
    row: str = ""  # in the code's table; empty for a system that the user describes
    action: str = ""  # frame, walls, braces, dual-walls or dual-braces
    material: str = ""
    heights: tuple[str, ...] = ()
    last_zone: int = 6
    taller: bool = False
    concrete_frames: str = "ordinary"  # the rules of SNI 2847 that they follow
    concrete_walls: str = "ordinary"

    def height_limit(self, edition: Edition, category: str, *, raised: bool = False) -> float:
        """In m: infinite where there is none, and zero where the system is not permitted."""
        cell = self.heights["BCDEF".index(max(category, "B"))]
        if cell in ("NL", "NP"):
            return math.inf if cell == "NL" else 0.0
        limit = _TALLER[float(cell)] if raised and self.taller else float(cell)
        return 0.3048 * _IN_FEET[limit] if edition.american else limit


@cache
def _rows() -> dict[str, dict[str, str]]:
    lines = [line for line in resource("codes", "systems.tsv").read_text("utf-8").splitlines() if line[0] != "#"]
    return {row["name"]: row for row in csv.DictReader(lines, delimiter="\t", restval="")}


def system_titles() -> dict[str, str]:
    return {name: row["title"] for name, row in _rows().items()}


def structural_system(edition: Edition, name: str) -> StructuralSystem:
    row = _rows()[name]
    if edition.zoned and not row["r_2002"]:
        raise InputError(f"{edition.title} does not list '{row['title']}'. Choose another system, or 'other'.")
    suffix = "_2002" if edition.zoned else ""
    r = float(row[f"r{suffix}"])
    return StructuralSystem(
        row["title"],
        r,
        float(row[f"overstrength{suffix}"]),
        0.7 * r if edition.zoned else float(row["cd"]),
        row["period_type"],
        row["row"],
        row["action"],
        row["material"],
        tuple(row["heights"].split()),
        int(row["last_zone"] or 6),
        bool(row["taller"]),
        row["frames"] or "ordinary",
        row["walls"] or "ordinary",
    )
