"""Columns: shear, steel and ties, and the rules of special moment frames. Hoops and forces may be arrays."""

from typing import NamedTuple

import numpy as np

from rangka.codes.sni2847 import shear
from rangka.codes.sni2847.editions import Edition
from rangka.codes.sni2847.factors import PHI_SHEAR, Number
from rangka.codes.sni2847.rules import Rule, rule
from rangka.tables import UNWRITTEN, Working


class Ties(NamedTuple):
    legs: Number  # each way
    diameter: Number
    spacing: Number


class ColumnShape(NamedTuple):
    """Pairs are for shear along 2 and then along 3."""

    circle: bool
    sizes: tuple[float, float]  # the depth and the width
    cover: float
    fc: float
    fy: float
    fyt: float
    bars: tuple[float, ...]  # diameters, largest first
    rows: tuple[int, int]  # bars on the face that each shear meets, which are all that a leg can hold

    @property
    def area(self) -> float:
        return self.sizes[0] * self.sizes[1] * (np.pi / 4 if self.circle else 1)

    @property
    def steel(self) -> float:
        return float(np.pi / 4 * np.square(self.bars).sum())

    def legs(self, ties: Ties, way: int) -> Number:
        return 2 if self.circle else np.minimum(ties.legs, self.rows[way])

    def effective_depth(self, ties: Ties, way: int) -> Number:
        size = self.sizes[way]
        return 0.8 * size if self.circle else size - self.cover - ties.diameter - self.bars[0] / 2


def _hoops(ties: Ties, work: Working) -> Number:
    work.given("s", ties.spacing, "Spacing of the hoops", unit="mm")
    work.given("dh", ties.diameter, "Their diameter", unit="mm")
    return work.step("Ab", "π/4 × {dh}^2", np.pi / 4 * ties.diameter**2, "Area of one leg", unit="mm²")


def column_shear(
    edition: Edition,
    column: ColumnShape,
    ties: Ties,
    way: int,
    demand: Number,
    axial: Number,
    *,
    hinging: Number = False,
    work: Working = UNWRITTEN,
) -> list[Rule]:
    """`hinging` is within lo of a special frame's joint, where a lightly loaded column has no Vc."""
    fc, width, depth = column.fc, column.sizes[1 - way], column.effective_depth(ties, way)
    fyt, along = min(column.fyt, shear.STIRRUP_GRADE_LIMIT), f"along {way + 2}"
    work.given("Vu", demand, "Design shear", unit="kN")
    concrete = shear.concrete_shear(edition, fc, width, depth, axial, column.area, work)
    lost = hinging & (1000 * axial < column.area * fc / 20)
    concrete = np.where(lost, 0.0, concrete)
    if work.kept and lost:
        meaning = "Not counted, as the axial force is under Ag f'c/20"
        work.given("Vc", 0.0, meaning, clause=edition.clauses["probable_shear"], unit="kN")
    rate = _hoops(ties, work) * work.given("n", column.legs(ties, way), "Legs this way") / ties.spacing
    work.step("Av/s", "{n} × {Ab}/{s}", rate, "Hoops, all legs", unit="mm²/mm")
    steel = shear.stirrup_shear(edition, rate, fyt, depth, work)
    strength = PHI_SHEAR * (concrete + np.minimum(steel, shear.stirrup_shear_limit(edition, fc, width, depth, work)))
    work.step("φVn", "0.75 × ({Vc} + min({Vs}, {Vs,max}))", strength, "Design strength", unit="kN")
    rules = [rule(edition, "shear", f"Shear {along}", "{Vu}/{φVn}", demand / strength, work, strength=True)]
    needed = demand > PHI_SHEAR * concrete / 2
    if work.kept and not needed:
        return rules
    least = needed * shear.minimum_stirrups(edition, fc, width, fyt, work) / rate
    rules.append(rule(edition, "column_stirrups", f"Least hoops for shear {along}", "{Av/s,min}/{Av/s}", least, work))
    widest = shear.stirrup_spacing(edition, fc, width, depth, demand / PHI_SHEAR - concrete, work)
    ratio = needed * ties.spacing / widest
    return [*rules, rule(edition, "stirrup_spacing", f"Hoop spacing for shear {along}", "{s}/{s,shear}", ratio, work)]


def threshold_torsion(column: ColumnShape, axial: Number) -> Number:
    """φTth, below which torsion may be ignored."""
    root, perimeter = np.sqrt(column.fc), np.pi * column.sizes[0] if column.circle else 2 * sum(column.sizes)
    gain = np.sqrt(np.maximum(1 + 1000 * axial / (0.33 * column.area * root), 0))
    return PHI_SHEAR * 0.083 * root * column.area**2 / perimeter * gain / 1e6


def steel_ratio(edition: Edition, column: ColumnShape, *, special: bool, work: Working = UNWRITTEN) -> list[Rule]:
    work.given("Ast", column.steel, "Area of the bars", unit="mm²")
    work.given("Ag", column.area, "Gross area", unit="mm²")
    ratio = work.step("ρ", "{Ast}/{Ag}", column.steel / column.area, "Steel ratio")
    topic, most = ("special_steel", 0.06) if special else ("column_steel", 0.08)
    return [
        rule(edition, topic, "Least steel", "0.01/{ρ}", 0.01 / ratio, work),
        rule(edition, topic, "Most steel", f"{{ρ}}/{most}", ratio / most, work),
    ]


def _held_spacing(column: ColumnShape, ties: Ties, way: int) -> tuple[Number, Number]:
    """On one face: from bar to bar, and the most such spaces between two legs."""
    span = column.sizes[1 - way] - 2 * (column.cover + ties.diameter) - column.bars[0]
    return span / (column.rows[way] - 1), np.ceil((column.rows[way] - 1) / np.maximum(column.legs(ties, way) - 1, 1))


def tie_rules(edition: Edition, column: ColumnShape, ties: Ties, work: Working = UNWRITTEN) -> list[Rule]:
    _hoops(ties, work)
    bar = work.given("db", column.bars[-1], "Smallest bar", unit="mm")
    side = work.given("b,min", min(column.sizes), "Least side", unit="mm")
    spacing, least = ties.spacing / np.minimum(min(16 * bar, side), 48 * ties.diameter), 10 + 3 * (column.bars[0] > 33)
    # The standard's D10 and D13 stand for 9.5 and 12.7 mm.
    size = least / np.round(ties.diameter)
    rules = [
        rule(edition, "ties", "Tie spacing", "{s}/min(16 × {db}, 48 × {dh}, {b,min})", spacing, work),
        rule(
            edition, "ties", "Tie size", f"{least}/{{dh}}" if work.kept and ties.diameter % 1 == 0 else "", size, work
        ),
    ]
    for way in () if column.circle else (0, 1):
        pitch, spaces = _held_spacing(column, ties, way)
        allowed = np.where(pitch - bar > 150, 1, 2)
        work.given("m", spaces, f"Bar spaces between legs along {way + 2}")
        work.given("m,max", allowed, "Every other bar is held, and each that is over 150 mm clear of a held one")
        rules.append(rule(edition, "ties", f"Bars held by legs along {way + 2}", "{m}/{m,max}", spaces / allowed, work))
    return rules


def special_size(edition: Edition, column: ColumnShape, work: Working = UNWRITTEN) -> list[Rule]:
    least = work.given("b,min", min(column.sizes), "Least side", unit="mm")
    most = work.given("b,max", max(column.sizes), "Largest side", unit="mm")
    rules = [
        rule(edition, "column_size", "Least side", "300/{b,min}", 300 / least, work),
        rule(edition, "column_size", "Ratio of sides", "0.4 × {b,max}/{b,min}", 0.4 * most / least, work),
    ]
    if column.circle and edition.year == 2019:
        count = work.given("n", len(column.bars), "Bars")
        rules.append(rule(edition, "special_steel", "Least count of bars", "6/{n}", 6 / count, work))
    return rules


def hinge_length(column: ColumnShape, clear: Number, work: Working = UNWRITTEN) -> Number:
    work.given("b,max", max(column.sizes), "Largest side", unit="mm")
    work.given("lu", clear, "Clear height", unit="mm")
    length = np.maximum(max(*column.sizes, 450), clear / 6)
    return work.step("lo", "max({b,max}, {lu}/6, 450)", length, "Length confined at each end", unit="mm")


def middle_spacing(edition: Edition, column: ColumnShape, ties: Ties, work: Working = UNWRITTEN) -> Rule:
    work.given("s", ties.spacing, "Spacing of the hoops", unit="mm")
    ratio = ties.spacing / min(6 * work.given("db", column.bars[-1], "Smallest bar", unit="mm"), 150)
    return rule(edition, "confinement", "Hoop spacing beyond lo", "{s}/min(6 × {db}, 150)", ratio, work)


def confinement(
    edition: Edition, column: ColumnShape, ties: Ties, axial: Number, work: Working = UNWRITTEN
) -> list[Rule]:
    """Within lo, under the largest compression."""
    where, leg, fc = edition.clauses["confinement"], _hoops(ties, work), column.fc
    fyt = work.given("fyt", min(column.fyt, 700), "Yield strength of the hoops", unit="MPa")
    cores = [size - 2 * column.cover for size in column.sizes]
    work.given("f'c", fc, "Strength of the concrete", unit="MPa")
    work.given("Ag", column.area, "Gross area", unit="mm²")
    core = cores[0] * cores[1] * (np.pi / 4 if column.circle else 1)
    work.given("Ach", core, "Core, to the outside of the hoops", unit="mm²")
    work.given("Pu", axial, "Largest compression", unit="kN")
    heavy = (edition.year == 2019) & ((1000 * axial > 0.3 * column.area * fc) | (fc > 70))
    first, second, third = (0.45, 0.12, 0.35) if column.circle else (0.3, 0.09, 0.2)
    needed = max(first * (column.area / core - 1), second) * fc / fyt
    formula = f"max({first} × ({{Ag}}/{{Ach}} - 1), {second}) × {{f'c}}/{{fyt}}"
    held = np.maximum(2 * (column.legs(ties, 0) + column.legs(ties, 1)) - 4, 4)
    strength, arrangement = max(fc / 175 + 0.6, 1), 1.0 if column.circle else held / (held - 2)
    if work.kept and heavy:
        work.step("kf", "max({f'c}/175 + 0.6, 1)", strength, "Concrete strength factor", clause=where)
        work.given("nl", len(column.bars) if column.circle else held, "Bars held by the hoops")
        work.step("kn", "" if column.circle else "{nl}/({nl} - 2)", arrangement, "Effectiveness factor", clause=where)
        formula = f"max({formula}, {third} × {{kf}} × {{kn}} × 1000 × {{Pu}}/({{fyt}} × {{Ach}}))"
    needed = np.maximum(needed, heavy * third * strength * arrangement * 1000 * axial / (fyt * core))
    work.step(
        "ρ,req", formula, needed, "Confinement needed: ρs" if column.circle else "Ash/(s bc) needed", clause=where
    )
    rules, apart = [], np.zeros(())
    if column.circle:
        ratio = needed * work.given("Dc", cores[0], "Diameter of the core", unit="mm") * ties.spacing / (4 * leg)
        rules.append(rule(edition, "confinement", "Confinement", "{ρ,req} × {Dc} × {s}/(4 × {Ab})", ratio, work))
    for way in () if column.circle else (0, 1):
        legs = work.given("n", column.legs(ties, way), f"Legs along {way + 2}")
        ratio = needed * work.given("bc", cores[1 - way], "Core across them", unit="mm") * ties.spacing / (legs * leg)
        formula = "{ρ,req} × {bc} × {s}/({n} × {Ab})"
        rules.append(rule(edition, "confinement", f"Confinement by legs along {way + 2}", formula, ratio, work))
        pitch, spaces = _held_spacing(column, ties, way)
        apart = np.maximum(apart, pitch * spaces)
        if not work.kept or heavy:
            ratio = heavy * work.given("nb", column.rows[way], "Bars on that face") / legs
            rules.append(rule(edition, "confinement", f"Every bar held along {way + 2}", "{nb}/{n}", ratio, work))
    work.given("hx", apart, "Widest spacing of held bars", unit="mm")
    widest = work.given("hx,max", np.where(heavy, 200, 350), "Its limit", clause=where, unit="mm")
    rules.append(rule(edition, "confinement", "Spacing of legs", "{hx}/{hx,max}", apart / widest, work))
    pitch = np.clip(100 + (350 - apart) / 3, 100, 150)
    work.step("so", "min(max(100 + (350 - {hx})/3, 100), 150)", pitch, "Spacing by hx", clause=where, unit="mm")
    bar = work.given("db", column.bars[-1], "Smallest bar", unit="mm")
    side = work.given("b,min", min(column.sizes), "Least side", unit="mm")
    ratio, formula = ties.spacing / np.minimum(min(side / 4, 6 * bar), pitch), "{s}/min({b,min}/4, 6 × {db}, {so})"
    return [*rules, rule(edition, "confinement", "Hoop spacing within lo", formula, ratio, work)]


def probable_shear(
    edition: Edition, own: Number, beams: Number, clear: Number, analysed: Number, work: Working = UNWRITTEN
) -> Number:
    """Ve. `beams` has, for each end, what the beams can bring to this column; it is infinite where there are none."""
    work.given("Mpr", own, "Largest moment at 1.25 fy, over the range of axial force", unit="kN·m")
    total = 0.0
    for end, moment in zip("IJ", beams, strict=True):
        formula = "{Mpr}"
        if work.kept and np.isfinite(moment):
            work.given(f"Mb,{end}", moment, f"This column's share of the beams' Mpr at {end}", unit="kN·m")
            formula = f"min({{Mpr}}, {{Mb,{end}}})"
        total = total + work.step(f"M{end}", formula, np.minimum(own, moment), f"Moment at {end}", unit="kN·m")
    work.given("lu", clear, "Clear height", unit="mm")
    work.given("V", analysed, "Largest shear of the analysis", unit="kN")
    value, formula = np.maximum(1000 * total / clear, analysed), "max(1000 × ({MI} + {MJ})/{lu}, {V})"
    return work.step("Ve", formula, value, "Probable shear", clause=edition.clauses["probable_shear"], unit="kN")
