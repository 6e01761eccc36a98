"""Stability factors, and each limit state's ratio of demand to strength."""

from typing import NamedTuple

from rangka.codes.sni1729.formulas import SteelFormulas

_LARGEST_B1 = 1000  # stands for a member loaded beyond its Euler load


class LimitState(NamedTuple):
    key: str
    title: str
    clause: str
    former_clause: str  # of 2002


LIMIT_STATES = {  # by the symbol of the ratio; of equal ones the first is reported
    "Rc": LimitState("compression", "Compression", "E", "9.1"),
    "Rt": LimitState("tension", "Tension", "D2", "10.1"),
    "Rmx": LimitState("flexure-x", "Flexure about x", "F", "8.1.1"),
    "Rmy": LimitState("flexure-y", "Flexure about y", "F", "8.1.2"),
    "Rvy": LimitState("shear-y", "Shear along y", "G", "8.8"),
    "Rvx": LimitState("shear-x", "Shear along x", "G", "8.8"),
    "Rq": LimitState("torsion", "Torsion", "H3.1", ""),
    "Rcm": LimitState("axial-bending", "Axial force with bending", "H1.1", "11.3"),
    "Rtm": LimitState("tension-bending", "Tension with bending", "H1.2", "11.3"),
    "Rqm": LimitState("torsion-bending", "Torsion with other forces", "H3.2", ""),
    "Rvm": LimitState("shear-bending", "Shear with bending", "", "8.9.3"),
}


def sway_factor(sheet: SteelFormulas, axis: str) -> None:
    """K of the alignment chart for sway frames, by Dumonteil's closed form, from GA, GB and, if columns lean, η."""
    near, far = f"GA{axis}", f"GB{axis}"
    formula = f"√((1.6 × {near} × {far} + 4 × ({near} + {far}) + 7.5)/({near} + {far} + 7.5))"
    if f"η{axis}" in sheet.values:
        formula += f" × √(η{axis})"
    clause = sheet.clause("Appendix 7.2", "7.6.3")
    sheet.find(f"K{axis}", formula, f"Effective length factor about {axis}, free to sway", clause=clause)


def gradient_factor(sheet: SteelFormulas) -> None:
    """Cb, from the sizes of the largest moment and of those at the quarter points."""
    formula = "12.5 × Mmax/(2.5 × Mmax + 3 × MA + 4 × MB + 3 × MC)"
    formula = formula if sheet.year > 2002 else f"min({formula}, 2.3)"
    sheet.find("Cb", formula, "Moment gradient factor", clause=sheet.clause("F1-1", "8.3.1"))


def flexural_strength(sheet: SteelFormulas) -> None:
    sheet.find("φMnx", "0.9 × min(Ms, Cb × Mb)", "Design strength about x", "kN·m", sheet.clause("F1", "8.1.1"))


def euler_loads(sheet: SteelFormulas) -> None:
    for axis in "xy":
        formula = f"π^2 × E × I{axis}/(min(K{axis}, 1) × L{axis})^2/1000"
        sheet.find(f"Pe{axis}", formula, f"Euler load about {axis}, without sway", "kN", sheet.clause("A-8-5", "7.4.3"))


def ratios(sheet: SteelFormulas, *, closed: bool, linear: bool) -> list[str]:
    """The symbols of the ratios found, from Pu, Tu, Mux, Muy, Vuy, Vux, the torque Qu, Cmx, Cmy and the strengths.

    `linear` adds the shares in full, as for a shape without the symmetry that the usual interaction needs.
    """
    pairs = {"Rc": "Pu/φPn", "Rt": "Tu/φTn", "Rmx": "Mux/φMnx", "Rmy": "Muy/φMny", "Rvy": "Vuy/φVny", "Rvx": "Vux/φVnx"}
    pairs |= {"Rq": "Qu/φQn"} if closed else {}
    for symbol, formula in pairs.items():
        sheet.find(symbol, formula, f"Ratio in {LIMIT_STATES[symbol].title.lower()}")
    for axis in "xy":
        formula = f"max(Cm{axis}/max(1 - Pu/Pe{axis}, 1/{_LARGEST_B1}), 1)"
        sheet.find(f"B1{axis}", formula, f"Amplifier for bowing about {axis}", clause=sheet.clause("A-8-3", "7.4.3.1"))
    bent = "B1x × Rmx + B1y × Rmy"
    for symbol, axial, bending in (("Rcm", "Rc", bent), ("Rtm", "Rt", "Rmx + Rmy")):
        branches = {f"{axial} < 0.2": f"{axial}/2 + {bending}", "": f"{axial} + 8/9 × ({bending})"}
        clause = sheet.clause("H2-1") if linear else sheet.clause("H1-1", "11.3")
        sheet.find(symbol, f"{axial} + {bending}" if linear else branches, "Interaction", clause=clause)
    found = [*pairs, "Rcm", "Rtm"]
    if closed:
        branches = {"Rq ≤ 0.2": "0", "": f"max(Rc, Rt) + {bent} + (max(Rvy, Rvx) + Rq)^2"}
        sheet.find("Rqm", branches, "Interaction with torsion", clause=sheet.clause("H3-6"))
        found.append("Rqm")
    if sheet.year == 2002:
        sheet.find("Rvm", "(Rmx + 0.625 × Rvy)/1.375", "Interaction of shear and bending", clause="8.9.3")
        found.append("Rvm")
    return found
