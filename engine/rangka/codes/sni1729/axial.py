"""Strength in tension and in compression. The section is classified first."""

from typing import Any

from rangka.codes.sni1729.formulas import SteelFormulas
from rangka.codes.sni1729.plates import effective_area, is_slender, reduction_factor
from rangka.codes.sni1729.profile import CLOSED, Profile
from rangka.tables import Formulas, Working
from rangka.units import Quantity

_STEMMED = ("tee", "double-angle")


def tension(sheet: SteelFormulas) -> None:
    """φTn, from U: the effective net area over the gross."""
    clause = sheet.clause("D2", "10.1")
    sheet.find("φTy", "0.9 × Fy × Ag/1000", "Yielding of the gross section", "kN", clause)
    formula = "φTy"
    if sheet["Fu"] < float("inf"):
        sheet.find("φTr", "0.75 × Fu × U × Ag/1000", "Rupture of the net section", "kN", clause)
        formula = "min(φTy, φTr)"
    sheet.find("φTn", formula, "Design strength in tension", "kN", clause)


def _curve(strength: str, elastic: str) -> dict[str, str]:
    return {f"{strength}/{elastic} ≤ 2.25": f"0.658^({strength}/{elastic}) × {strength}", "": f"0.877 × {elastic}"}


def buckling_stress(work: Working, symbol: str, stresses: dict[str, Any], unit: str = "") -> Any:
    """E3, for other standards. `stresses` are the yield and the elastic one, under symbols that `work` knows."""
    sheet, quantity = Formulas(work), Quantity.NONE if unit else Quantity.STRESS
    sheet.values |= stresses
    return sheet.find(symbol, _curve(*stresses), "Buckling stress", unit, "AISC 360 E3", quantity)


def column_curve(sheet: SteelFormulas, symbol: str, elastic: str, strength: str = "Fy") -> None:
    """The buckling stress that goes with an elastic one."""
    if sheet.year > 2002:
        sheet.find(symbol, _curve(strength, elastic), "Buckling stress", "MPa", "E3")
        return
    slender, omega = "λc" + symbol[3:], "ω" + symbol[3:]
    sheet.find(slender, f"√(Fy/{elastic})", "Column slenderness", clause="7.6.1")
    branches = {f"{slender} ≤ 0.25": "1", f"{slender} < 1.2": f"1.43/(1.6 - 0.67 × {slender})"}
    sheet.find(omega, branches | {"": f"1.25 × {slender}^2"}, "Buckling factor", clause="7.6.2")
    sheet.find(symbol, f"Fy/{omega}", "Buckling stress", "MPa", "7.6.2")


def compression(sheet: SteelFormulas, profile: Profile) -> None:
    """φPn and the slenderness λ, from Kx, Lx, Ky, Ly and the length Lz between restraints of twist."""
    _elastic_stress(sheet, profile)
    slender, area = is_slender(sheet, profile), "Ag"
    if slender and sheet.year == 2015:
        column_curve(sheet, "Fcr1", "Fe")
        reduction_factor(sheet, profile)
        column_curve(sheet, "Fcr", "Fe", "Q × Fy")
    elif profile.shape in _STEMMED and sheet.year < 2020:
        column_curve(sheet, "Fcr2", "Fex")
        column_curve(sheet, "Fcr3", "Fey")
        clause = sheet.clause("E4-2", "9.2")
        sheet.find("Fcr4", _coupled("Fcr3"), "Flexural-torsional buckling stress", "MPa", clause)
        sheet.find("Fcr", "min(Fcr2, Fcr4)", "Buckling stress", "MPa")
    else:
        column_curve(sheet, "Fcr", "Fe")
        if slender and sheet.year == 2020:
            effective_area(sheet, profile)
            area = "Ae"
    formula = f"{0.9 if sheet.year > 2002 else 0.85} × Fcr × {area}/1000"
    stocky = {"λw ≤ λcw" if profile.shape == "pipe" else "max(λf/λcf, λw/λcw) ≤ 1": formula, "": formula}
    sheet.find("φPn", stocky, "Design strength in compression", "kN", sheet.clause("E1", "9.1"))


def _coupled(flexural: str) -> str:
    return f"({flexural} + Fez)/(2 × H) × (1 - √(1 - 4 × {flexural} × Fez × H/({flexural} + Fez)^2))"


def _elastic_stress(sheet: SteelFormulas, profile: Profile) -> None:
    shape, about_y = profile.shape, "λy"
    for axis in "xy":
        sheet.find(f"λ{axis}", f"K{axis} × L{axis}/r{axis}", f"Slenderness about {axis}")
    if shape == "angle":
        sheet.find("λa", "max(Lx, Ly)/min(rx, ry)", "Slenderness about the weaker leg")
        branches = {"λa ≤ 80": "72 + 0.75 × λa", "": "32 + 1.25 × λa"}
        sheet.find("λe", branches, "Slenderness of an angle joined by one leg", clause=sheet.clause("E5"))
        sheet.find("λ", "max(Kx × Lx, Ky × Ly)/rz", "Slenderness about the weak principal axis")
        formula = "π^2 × E/max(λ, λe + 4 × ((max(d, bf)/min(d, bf))^2 - 1))^2"
        sheet.find("Fe", formula, "Elastic buckling stress", "MPa", sheet.clause("E3-4"))
        return
    sheet.find("λ", "max(λx, λy)", "Governing slenderness")
    if shape == "double-angle":
        if "λi" not in sheet.values:
            sheet.find(
                "λi", "0.75 × λ", "Of one angle between connectors: the most allowed", clause=sheet.clause("E6.2")
            )
        about_y, branches = "λm", {"λi ≤ 40": "λy", "": "√(λy^2 + (0.5 × λi)^2)"}
        sheet.find("λm", branches, "With welded or pretensioned connectors", clause=sheet.clause("E6-2"))
    for axis, slenderness in (("x", "λx"), ("y", about_y)):
        sheet.find(f"Fe{axis}", f"π^2 × E/{slenderness}^2", f"Elastic flexural buckling about {axis}", "MPa")
    modes, clause = "Fex, Fey", sheet.clause("E4")
    if shape == "i":
        sheet.find("Fez", "(π^2 × E × Cw/Lz^2 + G × J)/(Ix + Iy)", "Elastic torsional buckling", "MPa", clause)
        modes += ", Fez"
    elif shape not in CLOSED:
        sheet.find("ro", "√(eo^2 + (Ix + Iy)/Ag)", "Polar radius about the shear centre", "mm", clause)
        sheet.find("H", "1 - (eo/ro)^2", "Flexural constant", clause=clause)
        twisting = "G × J" if shape in _STEMMED else "(π^2 × E × Cw/Lz^2 + G × J)"
        sheet.find("Fez", f"{twisting}/(Ag × ro^2)", "Elastic torsional buckling", "MPa", clause)
        symmetric, other = ("Fey", "Fex") if shape in _STEMMED else ("Fex", "Fey")
        sheet.find("Fet", _coupled(symmetric), "Elastic flexural-torsional buckling", "MPa", clause)
        modes = f"{other}, Fet"
    sheet.find("Fe", f"min({modes})", "Elastic buckling stress", "MPa")
