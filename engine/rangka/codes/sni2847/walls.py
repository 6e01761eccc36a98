"""One straight leg of a wall: shear, least steel, slenderness and special boundary elements."""

from typing import NamedTuple

import numpy as np

from rangka.codes.sni2847 import shear
from rangka.codes.sni2847.columns import Ties
from rangka.codes.sni2847.editions import Edition
from rangka.codes.sni2847.factors import Number
from rangka.codes.sni2847.rules import Rule, rule
from rangka.tables import UNWRITTEN, Working

END_PITCH = 150.0  # between pairs of end bars, and between the crossties of a boundary element


class Web(NamedTuple):
    length: float
    thickness: float
    height: float  # of the whole wall
    fc: float
    fy: float
    curtains: int
    vertical: Ties
    horizontal: Ties

    def ratio(self, bars: Ties) -> Number:
        return self.curtains * np.pi / 4 * bars.diameter**2 / (bars.spacing * self.thickness)


def _web(web: Web, work: Working) -> None:
    work.given("lw", web.length, "Length", unit="mm")
    work.given("t", web.thickness, "Thickness", unit="mm")
    work.given("f'c", web.fc, "Strength of the concrete", unit="MPa")


def _steel(web: Web, bars: Ties, mark: str, name: str, work: Working) -> Number:
    work.given("n", web.curtains, "Curtains")
    work.given(f"d{mark}", bars.diameter, f"{name} bars", unit="mm")
    work.given(f"s{mark}", bars.spacing, "Their spacing", unit="mm")
    formula = f"{{n}} × π/4 × {{d{mark}}}^2/({{s{mark}}} × {{t}})"
    return work.step(f"ρ{mark}", formula, web.ratio(bars), f"{name} steel ratio")


def wall_shear(
    edition: Edition, web: Web, demand: Number, axial: Number, *, special: bool, work: Working = UNWRITTEN
) -> Rule:
    _web(web, work)
    work.given("Vu", demand, "Shear along the leg", unit="kN")
    ratio, root = _steel(web, web.horizontal, "t", "Horizontal", work), np.sqrt(web.fc)
    fyt = work.given("fyt", min(web.fy, shear.STIRRUP_GRADE_LIMIT), "Yield strength of the bars", unit="MPa")
    topic, area = "special_wall_shear" if special else "wall_shear", web.length * web.thickness
    if special:
        aspect = work.given("hw", web.height, "Height of the wall", unit="mm") / web.length
        factor = np.clip(0.25 - 0.16 * (aspect - 1.5), 0.17, 0.25)
        work.step("αc", "min(max(0.25 - 0.16 × ({hw}/{lw} - 1.5), 0.17), 0.25)", factor, "Concrete's factor")
        nominal = np.minimum(factor * root + ratio * fyt, 0.66 * root) * area / 1000
        formula = "min({αc} × √{f'c} + {ρt} × {fyt}, 0.66 × √{f'c}) × {lw} × {t}/1000"
    else:
        depth = work.step("d", "0.8 × {lw}", 0.8 * web.length, "Effective depth", unit="mm")
        concrete = shear.concrete_shear(edition, web.fc, web.thickness, depth, np.minimum(axial, 0), area, work)
        nominal = np.minimum(concrete + ratio * fyt * 0.8 * area / 1000, 0.83 * root * 0.8 * area / 1000)
        formula = "min({Vc} + {ρt} × {fyt} × {t} × {d}/1000, 0.83 × √{f'c} × {t} × {d}/1000)"
    work.step("Vn", formula, nominal, "Nominal strength", clause=edition.clauses[topic], unit="kN")
    phi = work.given(
        "φ", 0.6 if special else 0.75, "For a wall that may fail in shear first" if special else "For shear"
    )
    return rule(edition, topic, "Shear", "{Vu}/({φ} × {Vn})", demand / (phi * nominal), work, strength=True)


def web_steel(edition: Edition, web: Web, demand: float, *, special: bool, work: Working = UNWRITTEN) -> list[Rule]:
    """Under the largest shear."""
    _web(web, work)
    stress = work.given("Vu", demand, "Largest shear along the leg", unit="kN") * 1000 / (web.length * web.thickness)
    root, aspect = np.sqrt(web.fc), web.height / web.length
    sheared = stress > (0.083 if special else 0.5 * 0.75 * 0.17 * 0.8) * root
    topic, rules = "special_wall_steel" if special else "wall_steel", []
    for bars, mark, name, light, plain in (
        (web.vertical, "l", "Vertical", 0.0012, 0.0015),
        (web.horizontal, "t", "Horizontal", 0.002, 0.0025),
    ):
        least = 0.0025 if sheared else np.where((bars.diameter <= 16) & (web.fy >= 420), light, plain)
        if mark == "l" and aspect <= 2.5:
            # A squat wall needs vertical steel for its shear too.
            phi, depth = (0.6, 1.0) if special else (0.75, 0.8)
            for_shear = (stress / (phi * depth) - 0.17 * root) / min(web.fy, shear.STIRRUP_GRADE_LIMIT)
            share = 1.0 if special and aspect <= 2 else min(0.5 * (2.5 - aspect), 1)
            least = np.maximum(least, sheared * (0.0025 + share * (for_shear - 0.0025)))
        ratio = _steel(web, bars, mark, name, work)
        work.given("ρ,min", least, "Least ratio at this shear", clause=edition.clauses[topic])
        rules.append(rule(edition, topic, f"Least {name.lower()} steel", f"{{ρ,min}}/{{ρ{mark}}}", least / ratio, work))
        widest, formula = min(3 * web.thickness, 450), "3 × {t}, 450"
        if sheared and not special:
            parts = 3 if mark == "l" else 5
            widest, formula = min(widest, web.length / parts), f"{formula}, {{lw}}/{parts}"
        formula = f"{{s{mark}}}/min({formula})"
        rules.append(rule(edition, "wall_spacing", f"{name} bar spacing", formula, bars.spacing / widest, work))
    if web.thickness > 250 or (special and (stress > 0.17 * root or (edition.year == 2019 and aspect >= 2))):
        rules.append(rule(edition, topic, "Two curtains", "2/{n}", 2 / web.curtains, work))
    return rules


def is_slender(web: Web, height: float) -> bool:
    return 0.8 * height / (0.3 * web.thickness) > 22


def slender_wall(edition: Edition, web: Web, height: float, axial: Number, work: Working = UNWRITTEN) -> Rule:
    """The simplified method, for a wall that floors hold and restrain."""
    _web(web, work)
    work.given("lc", height, "Height between floors", unit="mm")
    work.given("Pu", axial, "The leg's share, by area, of the pier's compression", unit="kN")
    reduction = max(1 - (0.8 * height / (32 * web.thickness)) ** 2, 0.01)
    strength = 0.65 * 0.55 * web.fc * web.length * web.thickness * reduction / 1000
    formula = "0.65 × 0.55 × {f'c} × {lw} × {t} × max(1 - (0.8 × {lc}/(32 × {t}))^2, 0.01)/1000"
    work.step("φPn", formula, strength, "Design strength", clause=edition.clauses["wall_axial"], unit="kN")
    return rule(edition, "wall_axial", "Buckling out of plane", "{Pu}/{φPn}", axial / strength, work, strength=True)


def boundary_length(edition: Edition, length: float, depth: float, work: Working = UNWRITTEN) -> float:
    work.given("lw", length, "Length", unit="mm")
    work.given("c", depth, "Depth of the neutral axis at Mn, under the largest compression", unit="mm")
    needed, where = max(depth - 0.1 * length, depth / 2), edition.clauses["boundary"]
    return work.step("lbe,req", "max({c} - 0.1 × {lw}, {c}/2)", needed, "Length to confine", clause=where, unit="mm")


def boundary_rules(
    edition: Edition, web: Web, ties: Ties, length: float, cover: float, bar: float, work: Working = UNWRITTEN
) -> list[Rule]:
    """The legs of `ties` run along the wall; crossties of the same bar cross it at END_PITCH."""
    _web(web, work)
    work.given("lbe", length, "Length confined", unit="mm")
    work.given("cc", cover, "Cover", unit="mm")
    fyt = work.given("fyt", min(web.fy, 700), "Yield strength of the hoops", unit="MPa")
    work.given("s", ties.spacing, "Spacing of the hoops", unit="mm")
    leg = work.given("Ab", np.pi / 4 * ties.diameter**2, "Area of one leg", unit="mm²")
    work.given("n", ties.legs, "Legs along the wall")
    core = work.step("bc", "{t} - 2 × {cc}", web.thickness - 2 * cover, "Width of the core", unit="mm")
    needed, formula = 0.09, "0.09"
    if edition.year == 2019:
        needed = max(0.3 * (length * web.thickness / (max(length - cover, 1) * core) - 1), 0.09)
        formula = "max(0.3 × ({lbe} × {t}/(max({lbe} - {cc}, 1) × {bc}) - 1), 0.09)"
    needed = work.step("ρ,req", formula + " × {f'c}/{fyt}", needed * web.fc / fyt, "Ash/(s bc) needed")
    apart = np.maximum(core / np.maximum(ties.legs - 1, 1), END_PITCH)
    work.step("hx", "max({bc}/max({n} - 1, 1), 150)", apart, "Widest spacing of legs", unit="mm")
    work.given("db", bar, "Smallest vertical bar", unit="mm")
    widest = np.minimum(min(web.thickness / 3, 6 * bar), np.clip(100 + (350 - apart) / 3, 100, 150))
    formula = "min({t}/3, 6 × {db}, max(100 + (350 - {hx})/3, 100), 150)"
    work.step("s,max", formula, widest, "Widest spacing of hoops", unit="mm")
    steel = needed * ties.spacing * np.maximum(core / ties.legs, END_PITCH) / leg
    most, formula = (min(350, 2 * web.thickness / 3), "min(350, 2 × {t}/3)") if edition.year == 2019 else (350, "350")
    return [
        rule(edition, "boundary", "Boundary confinement", "{ρ,req} × {s} × max({bc}/{n}, 150)/{Ab}", steel, work),
        rule(edition, "boundary", "Boundary hoop spacing", "{s}/{s,max}", ties.spacing / widest, work),
        rule(edition, "boundary", "Boundary leg spacing", "{hx}/" + formula, apart / most, work),
    ]
