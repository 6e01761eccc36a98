"""Flexure of tees, double angles and single angles. The code gives them no Cb above 1 here."""

from rangka.codes.sni1729.formulas import MOMENT, SteelFormulas
from rangka.codes.sni1729.profile import Profile


def _leg(sheet: SteelFormulas, symbol: str, ratio: str, modulus: str) -> None:
    branches = {
        f"{ratio} ≤ 0.54 × s": f"1.5 × Fy × {modulus}/10^6",
        f"{ratio} ≤ 0.91 × s": f"(2.43 - 1.72 × {ratio}/s) × Fy × {modulus}/10^6",
        "": f"0.71 × E/{ratio}^2 × {modulus}/10^6",
    }
    sheet.find(symbol, branches, "Yielding or local buckling of the leg", MOMENT, sheet.clause("F10.3"))


def _inelastic(sheet: SteelFormulas, symbol: str, yielding: str, elastic: str) -> None:
    branches = {
        f"{yielding} ≤ {elastic}": f"min(1.92 - 1.17 × √({yielding}/{elastic}), 1.5) × {yielding}",
        "": f"(0.92 - 0.17 × {elastic}/{yielding}) × {elastic}",
    }
    sheet.find(symbol, branches, "Lateral-torsional buckling", MOMENT, sheet.clause("F10.2"))


def stemmed(sheet: SteelFormulas, profile: Profile, *, sagging: bool) -> None:
    """Ms and Mb of a tee or double angle, bent in its plane of symmetry."""
    tee, latest = profile.shape == "tee", sheet.year == 2020
    sheet.find("My", "Fy × Sx/10^6", "Yield moment", MOMENT, sheet.clause("F9.1"))
    plastic = "min(Fy × Zx/10^6, 1.6 × My)" if sagging else "1.5 × My" if latest and not tee else "My"
    sheet.find(
        "Mp", plastic, f"With the stem in {'tension' if sagging else 'compression'}", MOMENT, sheet.clause("F9.1")
    )
    if not tee:
        _leg(sheet, "Ml", *(("λf", "Sxc") if sagging else ("λw", "Sx")))
    elif sagging:
        branches = {"λf ≤ 0.38 × s": "Mp", "λf ≤ s": "Mp - (Mp - 0.7 × Fy × Sxc/10^6) × (λf - 0.38 × s)/(0.62 × s)"}
        branches[""] = "0.7 × E × Sxc/λf^2/10^6"
        sheet.find("Ml", branches, "Local buckling of the flange", MOMENT, sheet.clause("F9.3"))
    else:
        end, line, elastic = (1.52, "1.43 - 0.515", 1.52) if latest else (1.03, "2.55 - 1.84", 0.69)
        branches = {"λw ≤ 0.84 × s": "My", f"λw ≤ {end} × s": f"({line} × λw/s) × My"}
        branches[""] = f"{elastic} × E/λw^2 × Sx/10^6"
        sheet.find("Ml", branches, "Local buckling of the stem", MOMENT, sheet.clause("F9.4"))
    sheet.find("Ms", "min(Mp, Ml)", "With local buckling", MOMENT)
    clause = sheet.clause("F9.2")
    sheet.find("B", "2.3 × d/max(Lb, 1) × √(Iy/J)", "Effect of the asymmetry", clause=clause)
    stiffness = "1.95 × E × √(Iy × J)" if latest else "π × √(E × Iy × G × J)"
    formula = f"{stiffness}/max(Lb, 1) {'×' if sagging else '/'} (√(1 + B^2) + B)/10^6"
    sheet.find("Mcr", formula, "Elastic lateral-torsional buckling", MOMENT, clause)
    if latest and sagging:
        sheet.find("Lp", "1.76 × ry × s", "Up to it there is no buckling", "mm", clause)
        formula = "1.95 × E/Fy × √(Iy × J)/Sx × √(2.36 × Fy/E × d × Sx/J + 1)"
        sheet.find("Lr", formula, "Beyond it buckling is elastic", "mm", clause)
        branches = {"Lb ≤ Lp": "Mp", "Lb ≤ Lr": "Mp - (Mp - My) × (Lb - Lp)/(Lr - Lp)", "": "Mcr"}
        sheet.find("Mb", branches, "Lateral-torsional buckling", MOMENT, clause)
    elif latest and not tee:
        _inelastic(sheet, "Mb", "My", "Mcr")
    else:
        sheet.find("Mb", "min(Mcr, Mp)", "Lateral-torsional buckling", MOMENT, clause)


def stemmed_about_y(sheet: SteelFormulas) -> None:
    """Mny. The code has no clause for it, so it is held to first yield and to the rules for an angle's leg."""
    sheet.find("Myy", "Fy × Sy/10^6", "Yield moment about y", MOMENT)
    sheet.find("Mey", "π/Lx × √(E × Ix × G × J)/10^6", "Elastic lateral-torsional buckling", MOMENT)
    _inelastic(sheet, "Mby", "Myy", "Mey")
    _leg(sheet, "Mly", "λf", "Sy")
    sheet.find("Mny", "min(Myy, Mby, Mly)", "Nominal strength about y", MOMENT)


def angle(sheet: SteelFormulas, axis: str, symbol: str) -> None:
    """About a geometric axis, free to move sideways, in the weaker sense: with the toe in compression."""
    clause = sheet.clause("F10.2")
    if "La" not in sheet.values:
        sheet.find("La", "max(Lz, 1)", "Length between restraints of twist", "mm")
        if sheet["d"] == sheet["bf"] and sheet["tw"] == sheet["tf"]:
            first, second = (0.58, 0.88) if sheet.year == 2020 else (0.66, 0.78)
            formula = f"{first} × E × d^4 × tw/La^2 × (√(1 + {second} × (La × tw/d^2)^2) - 1)/10^6"
            sheet.find("Me", formula, "Elastic lateral-torsional buckling", MOMENT, clause)
            sheet.find("My", "0.8 × Fy × Sx/10^6", "Yield moment, free to move sideways", MOMENT, clause)
            _inelastic(sheet, "Ma", "My", "Me")
            _leg(sheet, "Ml", "λw", "0.8 × Sx")
        else:
            sheet.find("B", "4.4 × βw × rz/(La × min(tw, tf))", "Effect of the asymmetry", clause=clause)
            formula = "9 × E × Ag × rz × min(tw, tf)/(8 × La)/(√(1 + B^2) + B)/10^6"
            sheet.find("Me", formula, "Elastic lateral-torsional buckling about w", MOMENT, clause)
            sheet.find("My", "Fy × Sw/10^6", "Yield moment about w", MOMENT, clause)
            _inelastic(sheet, "Ma", "My", "Me")
            _leg(sheet, "Mlw", "max(λf, λw)", "Sw")
            _leg(sheet, "Mlz", "max(λf, λw)", "Sz")
    shares = "1/min(Ma, Mlw) + tanα/Mlz" if axis == "x" else "tanα/min(Ma, Mlw) + 1/Mlz"
    formula = "min(Ma, Ml)" if "Ml" in sheet.values else f"√(1 + tanα^2)/({shares})"
    sheet.find(symbol, formula, f"Nominal strength about {axis}", MOMENT, sheet.clause("F10"))
