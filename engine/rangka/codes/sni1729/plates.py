"""The plates of a section in compression: their slenderness, and what local buckling leaves of them."""

from typing import NamedTuple

from rangka.codes.sni1729.formulas import SteelFormulas
from rangka.codes.sni1729.profile import Profile


class Plate(NamedTuple):
    mark: str  # 'f' for a flange and 'w' for a web, in symbols
    kind: str
    width: str
    copies: int


_PLATES = {
    "i": (Plate("f", "flange", "bf/2", 4), Plate("w", "web", "h", 1)),
    "channel": (Plate("f", "flange", "bf", 2), Plate("w", "web", "h", 1)),
    "box": (Plate("f", "wall", "b", 2), Plate("w", "wall", "h", 2)),
    "pipe": (Plate("w", "pipe", "d", 1),),
    "tee": (Plate("f", "flange", "bf/2", 2), Plate("w", "stem", "d", 1)),
    "angle": (Plate("f", "leg", "bf", 1), Plate("w", "leg", "d", 1)),
    "double-angle": (Plate("f", "leg", "bf", 2), Plate("w", "leg", "d", 2)),
}
_SLENDER = {"flange": 0.56, "web": 1.49, "wall": 1.40, "stem": 0.75, "leg": 0.45}
_SLENDER_2002 = {"flange": 250, "web": 665, "wall": 625, "stem": 335, "leg": 200}
_IMPERFECTIONS = {"web": (0.18, 1.31), "wall": (0.20, 1.38)}  # c1 and c2
_OUTSTANDS = {  # the end of the straight part of Qs, that part, and the elastic factor
    "flange": (1.03, "1.415 - 0.74", 0.69),
    "stem": (1.03, "1.908 - 1.22", 0.69),
    "leg": (0.91, "1.34 - 0.76", 0.53),
}
_PIPE = "min(0.038 × E/(Fy × λw) + 2/3, 1)"


def _welded(profile: Profile, plate: Plate) -> bool:
    return profile.shape == "i" and plate.kind == "flange" and not profile.rolled


def classify(sheet: SteelFormulas, profile: Profile) -> None:
    """Finds λf and λw, and their limits in compression λcf and λcw."""
    clause = sheet.clause("Table B4.1a", "Table 7.5-1")
    sheet.find("s", "√(E/Fy)", "Scale of the slenderness limits")
    for mark, kind, width, _ in _PLATES[profile.shape]:
        sheet.find(f"λ{mark}", f"{width}/t{mark}", f"Slenderness of the {kind}")
    if profile.shape == "i" and not profile.rolled:
        sheet.find("kc", "min(max(4/√(λw), 0.35), 0.76)", "The web's restraint of a welded flange", clause=clause)
    for plate in _PLATES[profile.shape]:
        if plate.kind == "pipe":
            limit = "0.11 × E/Fy" if sheet.year > 2002 else "22000/Fy"
        elif _welded(profile, plate):
            limit = "0.64 × √(kc) × s" if sheet.year > 2002 else "290/√(Fy/kc)"
        else:
            limit = f"{_SLENDER[plate.kind]} × s" if sheet.year > 2002 else f"{_SLENDER_2002[plate.kind]}/√(Fy)"
        sheet.find(f"λc{plate.mark}", limit, f"Above it the {plate.kind} is slender in compression", clause=clause)


def is_slender(sheet: SteelFormulas, profile: Profile) -> bool:
    return any(sheet.value(f"λc{plate.mark} < λ{plate.mark}") for plate in _PLATES[profile.shape])


def effective_area(sheet: SteelFormulas, profile: Profile) -> None:
    """Ae at the stress Fcr, in the 2020 edition."""
    if profile.shape == "pipe":
        sheet.find("Ae", {"λw ≤ λcw": "Ag", "": f"{_PIPE} × Ag"}, "Effective area", "mm²", "E7.2")
        return
    lost = ""
    for mark, kind, width, count in _PLATES[profile.shape]:
        first, second = _IMPERFECTIONS.get(kind, (0.22, 1.49))
        formula = f"({second} × λc{mark}/λ{mark})^2 × Fy"
        sheet.find(f"Fel{mark}", formula, f"Local buckling stress of the {kind}", "MPa", "E7-5")
        reduced = f"min((1 - {first} × √(Fel{mark}/Fcr)) × √(Fel{mark}/Fcr), 1)"
        branches = {f"λ{mark} ≤ λc{mark} × √(Fy/Fcr)": "1", "": reduced}
        sheet.find(f"ρ{mark}", branches, f"Effective share of the {kind}", clause="E7.1")
        lost += f" - {count} × (1 - ρ{mark}) × {width} × t{mark}"
    sheet.find("Ae", "Ag" + lost, "Effective area", "mm²", "E7")


def reduction_factor(sheet: SteelFormulas, profile: Profile) -> None:
    """Q of the 2015 edition. It needs Fcr1, the buckling stress with Q = 1."""
    if profile.shape == "pipe":
        sheet.find("Q", {"λw ≤ λcw": "1", "": _PIPE}, "Reduction for local buckling", clause="E7-19")
        return
    outstands, lost = [], ""
    for plate in _PLATES[profile.shape]:
        mark, kind, width, count = plate
        if kind in _OUTSTANDS:
            end, line, elastic = (1.17, "1.415 - 0.65", 0.9) if _welded(profile, plate) else _OUTSTANDS[kind]
            scale = "(√(kc) × s)" if _welded(profile, plate) else "s"
            branches = {f"λ{mark} ≤ λc{mark}": "1", f"λ{mark} ≤ {end} × {scale}": f"min({line} × λ{mark}/{scale}, 1)"}
            branches[""] = f"{elastic} × ({scale}/λ{mark})^2"
            sheet.find(f"Qs{mark}", branches, f"Reduction for the {kind}", clause="E7.1")
            outstands.append(f"Qs{mark}")
        else:
            root, factor = ("s", 0.38) if kind == "wall" else ("√(E/Fcr1)", 0.34)
            reduced = f"min(1.92 × t{mark} × {root} × (1 - {factor}/λ{mark} × {root}), {width})"
            branches = {f"λ{mark} < {_SLENDER[kind]} × {root}": width, "": reduced}
            sheet.find(f"be{mark}", branches, f"Effective width of the {kind}", "mm", "E7.2")
            lost += f" - {count} × ({width} - be{mark}) × t{mark}"
    factors = [f"min({', '.join(outstands)})"] if len(outstands) > 1 else outstands
    if lost:
        factors += [f"(Ag{lost})/Ag"]
    sheet.find("Q", " × ".join(factors), "Reduction for local buckling", clause="E7")
