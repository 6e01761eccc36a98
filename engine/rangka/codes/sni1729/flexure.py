"""Flexure of I shapes, channels, boxes and pipes.

About x each gives Ms, the strength of the section, and Mb, that in lateral-torsional buckling over Lb with Cb = 1.
"""

from rangka.codes.sni1729 import tees_and_angles
from rangka.codes.sni1729.formulas import MOMENT, SteelFormulas
from rangka.codes.sni1729.profile import Profile

_BUCKLING = "Lateral-torsional buckling with Cb = 1"


def about_x(sheet: SteelFormulas, profile: Profile, *, sagging: bool) -> None:
    """`sagging` puts the +2 side, where a tee has its flange, in compression."""
    match profile.shape:
        case "i" | "channel" if sheet.year == 2002:
            _flanged_2002(sheet, profile)
        case "i" | "channel":
            _flanged(sheet, profile)
        case "box":
            _box(sheet, "x", "Ms", "Mb")
        case "pipe":
            _pipe(sheet, "Ms")
            sheet.find("Mb", "Ms", "A pipe does not buckle sideways", MOMENT)
        case "angle":
            tees_and_angles.angle(sheet, "x", "Ms")
            sheet.find("Mb", "Ms", _BUCKLING, MOMENT)
        case _:
            tees_and_angles.stemmed(sheet, profile, sagging=sagging)


def about_y(sheet: SteelFormulas, profile: Profile) -> None:
    """φMny."""
    match profile.shape:
        case "i" | "channel":
            cap = 1.6 if sheet.year > 2002 else 1.5
            sheet.find("Mpy", f"min(Zy, {cap} × Sy) × Fy/10^6", "Plastic moment", MOMENT, sheet.clause("F6-1", "8.2.1"))
            branches = {
                "λf ≤ 0.38 × s": "Mpy",
                "λf ≤ s": "Mpy - (Mpy - 0.7 × Fy × Sy/10^6) × (λf - 0.38 × s)/(0.62 × s)",
                "": "0.69 × E/λf^2 × Sy/10^6",
            }
            sheet.find("Mny", branches, "With local buckling of the flanges", MOMENT, sheet.clause("F6.2"))
        case "box":
            _box(sheet, "y", "Msy", "Mby")
            sheet.find("Mny", "min(Msy, Mby)", "Nominal strength about y", MOMENT)
        case "pipe":
            _pipe(sheet, "Mny")
        case "angle":
            tees_and_angles.angle(sheet, "y", "Mny")
        case _:
            tees_and_angles.stemmed_about_y(sheet)
    sheet.find("φMny", "0.9 × Mny", "Design strength about y", MOMENT, sheet.clause("F1", "8.1.2"))


def _between(top: str, bottom: str, value: str, low: str, high: str) -> str:
    return f"{top} - ({top} - {bottom}) × ({value} - {low})/({high} - {low})"


def _flanged(sheet: SteelFormulas, profile: Profile) -> None:
    table = "Table B4.1b"
    sheet.find("λpf", "0.38 × s", "Up to it the flange is compact", clause=table)
    welded = "kc" in sheet.values
    sheet.find("λrf", "0.95 × √(kc/0.7) × s" if welded else "1.0 × s", "Above it the flange is slender", clause=table)
    sheet.find("λpw", "3.76 × s", "Up to it the web is compact", clause=table)
    sheet.find("λrw", "5.7 × s", "Above it the web is slender", clause=table)
    sheet.find("Mp", "Fy × Zx/10^6", "Plastic moment", MOMENT, "F2-1")
    compact, slender = sheet.value("λw ≤ λpw"), sheet.value("λrw < λw")
    part, modulus = "F2" if compact else "F5" if slender else "F4", "Sx"
    if not compact:
        sheet.find("aw", "min(h × tw/(bf × tf), 10)", "Web area over flange area", clause="F4-12")
        sheet.find("rt", "bf/√(12 × (1 + aw/6))", "Effective radius of gyration", "mm", "F4-11")
    if slender:
        formula = "min(1 - aw/(1200 + 300 × aw) × (λw - λrw), 1)"
        sheet.find("Rpg", formula, "Reduction for a slender web", clause="F5-6")
        modulus = "Rpg × Sx"
    webs = {"λw ≤ λpw": "Mp", "λw ≤ λrw": _between("Mp", "Fy × Sx/10^6", "λw", "λpw", "λrw")}
    sheet.find("Mw", webs | {"": "Rpg × Fy × Sx/10^6"}, "What the web allows", MOMENT, part)
    sheet.find("Mr", f"0.7 × Fy × {modulus}/10^6", "Moment at first yield, with residual stress", MOMENT, part)
    flanges = {"λf ≤ λpf": "Mw", "λf ≤ λrf": _between("Mw", "Mr", "λf", "λpf", "λrf")}
    flanges[""] = f"0.9 × E × min(max(4/√(λw), 0.35), 0.76) × {modulus}/λf^2/10^6"
    sheet.find("Ms", flanges, "With local buckling of the flange", MOMENT, "F3.2" if compact else part)
    radius = "rts" if compact else "rt"
    if compact:
        sheet.find("rts", "√(√(Iy × Cw)/Sx)", "Effective radius of gyration", "mm", "F2-7")
    sheet.find("Lp", "1.76 × ry × s" if compact else "1.1 × rt × s", "Up to it there is no buckling", "mm", part)
    if slender:
        longest, elastic = "π × rt × √(E/(0.7 × Fy))", "π^2 × E/(Lb/rt)^2"
    else:
        factor = " × ho/2 × √(Iy/Cw)" if profile.shape == "channel" else ""
        sheet.find("j", f"J/(Sx × ho){factor}", "The torsion term Jc/(Sx ho)", clause=part)
        longest = f"1.95 × {radius} × E/(0.7 × Fy) × √(j + √(j^2 + 6.76 × (0.7 × Fy/E)^2))"
        elastic = f"π^2 × E/(Lb/{radius})^2 × √(1 + 0.078 × j × (Lb/{radius})^2)"
    sheet.find("Lr", longest, "Beyond it buckling is elastic", "mm", part)
    lengths = {"Lb ≤ Lp": "Mw", "Lb ≤ Lr": _between("Mw", "Mr", "Lb", "Lp", "Lr"), "": f"{elastic} × {modulus}/10^6"}
    sheet.find("Mb", lengths, _BUCKLING, MOMENT, part)


def _flanged_2002(sheet: SteelFormulas, profile: Profile) -> None:
    table, welded = "Table 7.5-1", "kc" in sheet.values
    sheet.give("fr", 70 if profile.rolled else 115, "Residual stress", "MPa")
    sheet.find("λpf", "170/√(Fy)", "Up to it the flange is compact", clause=table)
    limit = "420/√((Fy - fr)/kc)" if welded else "370/√(Fy - fr)"
    sheet.find("λrf", limit, "Above it the flange is slender", clause=table)
    sheet.find("λpw", "1680/√(Fy)", "Up to it the web is compact", clause=table)
    sheet.find("λrw", "2550/√(Fy)", "Above it the web is slender", clause=table)
    sheet.find("Mp", "min(Zx, 1.5 × Sx) × Fy/10^6", "Plastic moment", MOMENT, "8.2.1")
    sheet.find("Mr", "(Fy - fr) × Sx/10^6", "Moment at first yield, with residual stress", MOMENT, "8.2.1")
    for mark, name in (("f", "flange"), ("w", "web")):
        ratio, low, high = f"λ{mark}", f"λp{mark}", f"λr{mark}"
        branches = {f"{ratio} ≤ {low}": "Mp", f"{ratio} ≤ {high}": _between("Mp", "Mr", ratio, low, high)}
        sheet.find(f"M{mark}", branches | {"": f"Mr × ({high}/{ratio})^2"}, f"What the {name} allows", MOMENT, "8.2")
    sheet.find("Ms", "min(Mf, Mw)", "With local buckling", MOMENT, "8.2")
    sheet.find("Lp", "1.76 × ry × s", "Up to it there is no buckling", "mm", "Table 8.3-2")
    sheet.find("X1", "π/Sx × √(E × G × J × Ag/2)", "Buckling constant", "MPa", "Table 8.3-2")
    sheet.find("X2", "4 × (Sx/(G × J))^2 × Cw/Iy", "Buckling constant", "1/MPa²", "Table 8.3-2")
    formula = "ry × X1/(Fy - fr) × √(1 + √(1 + X2 × (Fy - fr)^2))"
    sheet.find("Lr", formula, "Beyond it buckling is elastic", "mm", "Table 8.3-2")
    lengths = {"Lb ≤ Lp": "Mp", "Lb ≤ Lr": _between("Mp", "Mr", "Lb", "Lp", "Lr")}
    lengths[""] = "π/Lb × √(E × Iy × G × J + (π × E/Lb)^2 × Iy × Cw)/10^6"
    sheet.find("Mb", lengths, _BUCKLING, MOMENT, "8.3")


def _box(sheet: SteelFormulas, axis: str, strength: str, buckling: str) -> None:
    flange, web, flat, depth, other = ("f", "w", "b", "d", "y") if axis == "x" else ("w", "f", "h", "bf", "x")
    plastic, yielding, thick = f"Mp{axis}", f"Fy × S{axis}/10^6", f"t{flange}"
    sheet.find(plastic, f"Fy × Z{axis}/10^6", "Plastic moment", MOMENT, sheet.clause("F7-1", "8.2.1"))
    branches = {f"λ{flange} ≤ 1.12 × s": plastic}
    branches[f"λ{flange} ≤ 1.4 × s"] = f"{plastic} - ({plastic} - {yielding}) × max(3.57 × λ{flange}/s - 4, 0)"
    if sheet.value(f"1.4 × s < λ{flange}"):
        formula = f"min(1.92 × {thick} × s × (1 - 0.38/λ{flange} × s), {flat})"
        sheet.find(f"be{axis}", formula, "Effective width of the flange", "mm", sheet.clause("F7-4"))
        lost = f"({flat} - be{axis}) × {thick} × (({depth} - {thick})^2/2 + {thick}^2/6)"
        sheet.find(f"Se{axis}", f"(I{axis} - {lost})/({depth}/2)", "Effective modulus, both flanges reduced", "mm³")
        branches[""] = f"Fy × Se{axis}/10^6"
    sheet.find(f"Mf{axis}", branches, "What the flange allows", MOMENT, sheet.clause("F7.2"))
    reduced = f"{plastic} - ({plastic} - {yielding}) × max(0.305 × λ{web}/s - 0.738, 0)"
    sheet.find(
        f"Mw{axis}", {f"λ{web} ≤ 2.42 × s": plastic, "": reduced}, "What the webs allow", MOMENT, sheet.clause("F7.3")
    )
    sheet.find(strength, f"min(Mf{axis}, Mw{axis})", "With local buckling", MOMENT)
    if sheet.year == 2015 or sheet.value(f"I{axis} ≤ I{other}"):
        sheet.find(buckling, plastic, "Lateral-torsional buckling does not apply", MOMENT)
        return
    length, clause = "Lb" if axis == "x" else "Lx", sheet.clause("F7.4", "Table 8.3-2")
    stiffness, low, high = f"E × r{other} × √(J × Ag)/10^6", f"Lp{axis}", f"Lr{axis}"
    sheet.find(low, f"0.13 × {stiffness}/{plastic}", "Up to it there is no buckling", "mm", clause)
    sheet.find(high, f"2 × {stiffness}/(0.7 × {yielding})", "Beyond it buckling is elastic", "mm", clause)
    lengths = {
        f"{length} ≤ {low}": plastic,
        f"{length} ≤ {high}": _between(plastic, f"0.7 × {yielding}", length, low, high),
    }
    sheet.find(buckling, lengths | {"": f"2 × {stiffness}/{length}"}, _BUCKLING, MOMENT, clause)


def _pipe(sheet: SteelFormulas, symbol: str) -> None:
    branches = {
        "λw ≤ 0.07 × E/Fy": "Fy × Zx/10^6",
        "λw ≤ 0.31 × E/Fy": "min((0.021 × E/λw + Fy) × Sx, Fy × Zx)/10^6",
        "": "0.33 × E/λw × Sx/10^6",
    }
    sheet.find(symbol, branches, "Yielding or local buckling", MOMENT, sheet.clause("F8"))
