"""Strength in shear, without stiffeners or tension fields, and in torsion."""

from rangka.codes.sni1729.formulas import SteelFormulas
from rangka.codes.sni1729.profile import Profile

_AREAS = {  # along y and along x
    "i": ("d × tw", "2 × bf × tf"),
    "channel": ("d × tw", "2 × bf × tf"),
    "box": ("2 × h × tw", "2 × b × tf"),
    "tee": ("d × tw", "bf × tf"),
    "angle": ("d × tw", "bf × tf"),
    "double-angle": ("2 × d × tw", "2 × bf × tf"),
}


def shear(sheet: SteelFormulas, profile: Profile, axis: str) -> None:
    """φVny along the web, or φVnx along the flanges."""
    symbol, meaning = f"φVn{axis}", f"Design strength in shear along {axis}"
    if profile.shape == "pipe":
        formula = "0.9 × min(0.6 × Fy, 0.78 × E/λw^1.5) × Ag/2/1000"
        sheet.find(symbol, formula, meaning, "kN", sheet.clause("G5" if sheet.year == 2020 else "G6"))
        return
    ratio, clause = "λw" if axis == "y" else "λf", sheet.clause("G2", "8.8")
    web = axis == "y" and profile.shape in ("i", "channel")
    postbuckling = web and sheet.year == 2020
    coefficient = 5.34 if postbuckling else 5 if web or profile.shape == "box" else 1.2
    sheet.find(f"Aw{axis}", _AREAS[profile.shape]["yx".index(axis)], "Shear area", "mm²")
    sheet.give(f"kv{axis}", coefficient, "Shear buckling coefficient")
    root = f"√(kv{axis}) × s"
    branches = {
        f"{ratio} ≤ 1.1 × {root}": "1",
        "" if postbuckling else f"{ratio} ≤ 1.37 × {root}": f"1.1 × {root}/{ratio}",
    }
    branches.setdefault("", f"{1.51 if sheet.year > 2002 else 1.5} × kv{axis} × (s/{ratio})^2")
    sheet.find(f"Cv{axis}", branches, "Reduction for shear buckling", clause=clause)
    stocky = web and profile.shape == "i" and profile.rolled and sheet.year > 2002
    sheet.find(f"φv{axis}", {"λw ≤ 2.24 × s": "1", "": "0.9"} if stocky else "0.9", "Resistance factor", clause=clause)
    sheet.find(symbol, f"φv{axis} × 0.6 × Fy × Aw{axis} × Cv{axis}/1000", meaning, "kN", clause)


def torsion(sheet: SteelFormulas, profile: Profile) -> None:
    """φQn. Of an open shape it is only the yield torque in uniform torsion, to tell whether torsion matters."""
    clause = sheet.clause("H3.1")
    if profile.shape == "pipe":
        sheet.find("C", "π × (d - tw)^2 × tw/2", "Torsional modulus", "mm³", clause)
        formula = "min(max(1.23 × E/(√(Lz/d) × λw^1.25), 0.6 × E/λw^1.5), 0.6 × Fy)"
        sheet.find("Fct", formula, "Critical stress in torsion", "MPa", clause)
    elif profile.shape == "box":
        corners = " - 4.5 × (4 - π) × tw^3" if profile.rolled else ""
        sheet.find("C", f"2 × (bf - tw) × (d - tf) × min(tw, tf){corners}", "Torsional modulus", "mm³", clause)
        sheet.find("λt", "max(λf, λw)", "Slenderness of the longer wall")
        branches = {"λt ≤ 2.45 × s": "0.6 × Fy", "λt ≤ 3.07 × s": "0.6 × Fy × 2.45 × s/λt", "": "0.458 × π^2 × E/λt^2"}
        sheet.find("Fct", branches, "Critical stress in torsion", "MPa", clause)
    else:
        sheet.find("C", "J/max(tw, tf)", "Torsional modulus", "mm³")
        sheet.find("Fct", "0.6 × Fy", "Yield stress in shear", "MPa")
    sheet.find("φQn", "0.9 × Fct × C/10^6", "Design strength in torsion", "kN·m", clause)
