"""A steel section's figures, under the code's symbols. x is local 3 and y is local 2."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from rangka.codes.sni1729.formulas import SteelFormulas
from rangka.sections.materials import Material
from rangka.sections.outlines import outline
from rangka.sections.plastic import plastic_moduli, radii_of_gyration
from rangka.sections.properties import section_properties
from rangka.sections.section import Section
from rangka.tables import UNWRITTEN, Working

COVERED = ("i", "channel", "box", "pipe", "tee", "angle", "double-angle")
CLOSED = ("box", "pipe")
_UNITS = {0: "", 1: "mm", 2: "mm²", 3: "mm³", 4: "mm⁴", 6: "mm⁶"}
_FIGURES = {  # the power of length, and the meaning
    "d": (1, "Depth"),
    "bf": (1, "Width"),
    "tw": (1, "Thickness of the web or wall"),
    "tf": (1, "Thickness of the flange"),
    "h": (1, "Clear depth of the web"),
    "b": (1, "Clear width of the flange"),
    "ho": (1, "Distance between the flanges' centres"),
    "Ag": (2, "Gross area"),
    **{f"I{axis}": (4, f"Second moment about {axis}") for axis in "xy"},
    **{f"S{axis}": (3, f"Least elastic modulus about {axis}") for axis in "xywz"},
    **{f"Z{axis}": (3, f"Plastic modulus about {axis}") for axis in "xy"},
    **{f"r{axis}": (1, f"Radius of gyration about {axis}") for axis in "xy"},
    "rz": (1, "Least radius of gyration"),
    "Sxc": (3, "Elastic modulus to the flange"),
    "J": (4, "Torsion constant"),
    "Cw": (6, "Warping constant"),
    "eo": (1, "From the centroid to the shear centre"),
    "βw": (1, "Asymmetry about the major principal axis w"),
    "tanα": (0, "Slope of the major principal axis w"),
}


@dataclass(frozen=True, eq=False)
class Profile:
    shape: str
    rolled: bool  # a catalogue size, or one with root fillets; otherwise welded from plates
    figures: dict[str, float]  # in powers of mm
    material: Material

    def formulas(self, code: str, work: Working = UNWRITTEN) -> SteelFormulas:
        """With the section's figures and its steel already given."""
        sheet, material = SteelFormulas(code, work), self.material
        sheet.give("Fy", (material.fy or math.nan) / 1e3, f"Yield strength of {material.name}", "MPa")
        sheet.give("Fu", (material.fu or math.inf) / 1e3, "Tensile strength", "MPa")
        sheet.give("E", material.elastic_modulus / 1e3, "Elastic modulus", "MPa")
        sheet.give("G", material.rigidity_modulus / 1e3, "Shear modulus", "MPa")
        for symbol, value in self.figures.items():
            power, meaning = _FIGURES[symbol]
            sheet.give(symbol, value, meaning, _UNITS[power])
        return sheet


@lru_cache(maxsize=4096)
def profile_of(section: Section, material: Material) -> Profile:
    """Of a shape that is covered."""
    own, corners = section_properties(section), np.concatenate(outline(section))
    depth, width, web, flange = section.depth, section.width, section.web, section.flange
    reach, radii, plastic = abs(corners).max(axis=0), radii_of_gyration(section), plastic_moduli(section)
    figures = {"d": depth, "bf": width, "tw": web, "tf": flange, "Ag": own.area, "Ix": own.i33, "Iy": own.i22}
    figures |= {"Sx": own.i33 / reach[1], "Sy": own.i22 / reach[0], "Zx": plastic[1], "Zy": plastic[0]}
    figures |= {"rx": radii.about_3, "ry": radii.about_2, "rz": radii.least, "J": own.torsion}
    between = depth - flange
    match section.shape:
        case "i":
            figures |= {"h": depth - 2 * (flange + section.radius), "ho": between, "Cw": own.i22 * between**2 / 4}
        case "channel":
            arm = width - web / 2
            flanges, upright = 3 * arm * flange, between * web
            warping = flange * arm**3 * between**2 / 12 * (flanges + 2 * upright) / (2 * flanges + upright)
            centre = arm * flanges / (2 * flanges + upright) - corners[:, 0].min() - web / 2
            figures |= {"h": depth - 2 * flange, "ho": between, "Cw": warping, "eo": centre}
        case "box":
            walls = 3 if section.catalogue else 2  # a formed tube loses a wall's thickness to its corners
            figures |= {"h": depth - walls * flange, "b": width - walls * web}
        case "tee" | "double-angle":
            top = corners[:, 1].max()
            figures |= {"Sxc": own.i33 / top, "eo": top - flange / 2}
        case "angle":
            figures |= _principal(section)
    figures = {symbol: float(value) * 1e3 ** _FIGURES[symbol][0] for symbol, value in figures.items()}
    return Profile(section.shape, bool(section.catalogue or section.radius), figures, material)


def _principal(section: Section) -> dict[str, float]:
    """Of an angle, about its principal axes w (major) and z, by Gauss's rule over the two legs."""
    depth, width, web, flange = section.depth, section.width, section.web, section.flange
    gauss = 0.5 + np.array([[-1, -1], [-1, 1], [1, -1], [1, 1]]) / math.sqrt(12)
    points = np.concatenate([gauss * [web, depth], [web, 0] + gauss * [width - web, flange]])
    areas = np.repeat([web * depth, (width - web) * flange], 4) / 4
    centroid = areas @ points / areas.sum()
    points -= centroid
    (minor, major), axes = np.linalg.eigh(points.T * areas @ points)
    along_w, along_z = (points @ axes).T
    shear_centre = (np.array([web, flange]) / 2 - centroid) @ axes[:, 1]
    asymmetry = areas @ (along_z * (along_w**2 + along_z**2)) / major - 2 * shear_centre
    reach = abs(outline(section)[0] @ axes).max(axis=0)
    return {"Sw": major / reach[1], "Sz": minor / reach[0], "βw": abs(asymmetry), "tanα": abs(axes[1, 0] / axes[0, 0])}
