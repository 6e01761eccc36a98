"""All the strengths of one section, and what the provisions here do not cover."""

from rangka.codes.sni1729 import axial, combined, flexure, shear
from rangka.codes.sni1729.formulas import SteelFormulas
from rangka.codes.sni1729.plates import classify, is_slender
from rangka.codes.sni1729.profile import Profile

STANDARDS = {"sni1729-2020": "SNI 1729:2020", "sni1729-2015": "SNI 1729:2015", "sni1729-2002": "SNI 03-1729-2002"}


def strengths(sheet: SteelFormulas, profile: Profile, *, sagging: bool = True) -> None:
    """From Kx, Lx, Ky, Ly, Lz, Lb and U. Only Cb is then missing, as it changes with the load."""
    classify(sheet, profile)
    axial.tension(sheet)
    axial.compression(sheet, profile)
    flexure.about_x(sheet, profile, sagging=sagging)
    flexure.about_y(sheet, profile)
    for axis in "yx":
        shear.shear(sheet, profile, axis)
    shear.torsion(sheet, profile)
    combined.euler_loads(sheet)


def adds_linearly(shape: str, year: int) -> bool:
    return shape == "angle" or (shape in ("tee", "double-angle") and year < 2020)


def not_covered(sheet: SteelFormulas, profile: Profile) -> tuple[str, str]:
    """Why the strengths do not hold at all, and why they do not hold in compression. Empty where they do."""
    shape, always, compressed = profile.shape, "", ""
    if shape == "pipe" and sheet.value("0.45 × E/Fy ≤ λw"):
        always = "The wall is too thin for the code's rules for pipes."
    elif shape == "box" and sheet.value("5.7 × s < max(λf, λw)"):
        always = "A box with slender webs is not covered."
    elif shape == "channel" and sheet.value("1 < max(λf/λpf, λw/λpw)"):
        always = "A channel that is not compact is not covered."
    elif shape == "i" and sheet.value("260 < λw" if sheet.year > 2002 else "λrw < λw"):
        always = "The web is so slender that it must be designed as a stiffened plate girder's."
    elif not profile.material.fu:
        always = f"Rupture is not checked: give material '{profile.material.name}' its fu."
    if sheet.year == 2002 and is_slender(sheet, profile):
        compressed = "The 2002 edition has no rule for slender plates in compression. Choose a later one."
    elif shape == "angle" and sheet.value("1 < max(max(λf, λw)/(0.71 × s), max(d, bf)/min(d, bf)/1.7)"):
        compressed = "An angle with very thin or very unequal legs is not covered in compression."
    return always, compressed
