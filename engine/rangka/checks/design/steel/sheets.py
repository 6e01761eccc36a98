"""One member's limit states, worked out in full at the station and combination that govern each."""

from collections.abc import Iterator

import numpy as np

from rangka.checks.check import Check, Verdict
from rangka.checks.design.designer import PASSING
from rangka.checks.design.steel.members import SteelMembers
from rangka.checks.design.steel.worst import STATES, Loaded, Worst
from rangka.codes.sni1729 import combined
from rangka.codes.sni1729.combined import LIMIT_STATES, LimitState
from rangka.codes.sni1729.formulas import SteelFormulas
from rangka.codes.sni1729.profile import CLOSED, Profile
from rangka.codes.sni1729.strengths import STANDARDS, adds_linearly, strengths
from rangka.mechanics.frame import M2, M3, V2, V3, P, T
from rangka.tables import Figure, Formulas, Phrase, Working
from rangka.units import Quantity

SLENDERNESS = LimitState("slenderness", "Slenderness", "E2, D1", "7.6.4")
_FORCES = {  # the column of the force, its meaning and its unit
    "Pu": (P, "Axial compression", "kN"),
    "Tu": (P, "Axial tension", "kN"),
    "Mux": (M3, "Moment about x (M3)", "kN·m"),
    "Muy": (M2, "Moment about y (M2)", "kN·m"),
    "Vuy": (V2, "Shear along y (V2)", "kN"),
    "Vux": (V3, "Shear along x (V3)", "kN"),
    "Qu": (T, "Torque", "kN·m"),
}
_MOMENTS = {
    "Mmax": "Largest moment between the braces",
    "MA": "At the quarter point",
    "MB": "At the middle",
    "MC": "At the three-quarter point",
}
_STRENGTHS = {
    "Rc": "Pu φPn",
    "Rt": "Tu φTn",
    "Rmx": "Mux φMnx",
    "Rmy": "Muy φMny",
    "Rvy": "Vuy φVny",
    "Rvx": "Vux φVnx",
}
_NEGLIGIBLE = 5e-4


def clause_of(state: LimitState, code: str) -> str:
    return SteelFormulas(code).clause(state.clause, state.former_clause)


def member_check(
    steel: SteelMembers, member: int, state: LimitState, sheet: Formulas, ratio: str, case: str, station: float
) -> Check:
    frame, value = steel.scope.frames[member], float(sheet[ratio])
    verdict: Verdict = "fail" if value > PASSING else "pass"
    demand, capacity = Figure(value), Figure(1.0)
    if ratio in _STRENGTHS:
        quantity = Quantity.MOMENT if ratio.startswith("Rm") else Quantity.FORCE
        demand, capacity = (Figure(float(sheet[symbol]), quantity) for symbol in _STRENGTHS[ratio].split())
    text = "{section} has a ratio of {ratio} under {case}, {station} from end I."
    if verdict == "fail":
        text += " Choose a larger section, or shorten its lengths."
    return Check(
        f"steel-{frame.name}-{state.key}",
        "steel",
        f"{frame.name}: {state.title}",
        STANDARDS[steel.code],
        clause_of(state, steel.code),
        verdict,
        Phrase(text, section=frame.section, ratio=value, case=case, station=Figure(station, Quantity.LENGTH)),
        steps=sheet.steps_to(ratio),
        demand=demand,
        capacity=capacity,
        case=case,
        stories=(str(steel.scope.stories[member]),),
        objects=(frame,),
        of_member=True,
    )


def _written(loaded: Loaded, profile: Profile, row: int, combination: str) -> SteelFormulas:
    steel, element = loaded.steel, int(loaded.strengths.elements[row])
    largest, smallest = loaded.bounds(combination)
    demands = {symbol: values[row] for symbol, values in loaded.strengths.demands(largest, smallest).items()}
    sheet, gravity = profile.formulas(steel.code, Working()), loaded.gravity(combination)[row].round(9)
    steel.give_lengths(sheet, element, demands["side"])
    strengths(sheet, profile, sagging=demands["side"] > 0)
    if np.isnan(given := loaded.strengths.given_cb(row)) and demands["Mmax"] > 0:
        for symbol, meaning in _MOMENTS.items():
            sheet.give(symbol, demands[symbol], meaning, "kN·m")
        combined.gradient_factor(sheet)
    else:
        sheet.give("Cb", np.nan_to_num(given, nan=1.0), "Moment gradient factor, as given or else 1")
    combined.flexural_strength(sheet)
    steel.sway.amplify(sheet, element)
    by_statics = steel.hidden.found[loaded.stations.members[row]]
    senses = {"Pu": -1, "Tu": 1, "Mux": demands["side"]}
    for symbol, (column, meaning, unit) in _FORCES.items():
        if column == P and by_statics:
            meaning += ", by statics under the rigid floor"
        still = gravity[column] * senses.get(symbol, 1 if largest[row, column] >= -smallest[row, column] else -1)
        if demands[symbol] > 0 and sheet["B2"] > 1 and abs(demands[symbol] - still) > 1e-9:
            sheet.give(f"{symbol}_g", still, f"{meaning} from gravity", unit)
            sheet.give(
                f"{symbol}_h", (demands[symbol] - still) / sheet["B2"], "From lateral load, in its worse sense", unit
            )
            sheet.find(symbol, f"{symbol}_g + B2 × {symbol}_h", meaning, unit)
        else:
            sheet.give(symbol, demands[symbol], meaning, unit)
    for axis in "xy":
        meaning = f"About {axis}: 0.6 - 0.4 M1/M2, or 1 with transverse load or a free end"
        sheet.give(f"Cm{axis}", demands[f"Cm{axis}"], meaning)
    combined.ratios(sheet, closed=profile.shape in CLOSED, linear=adds_linearly(profile.shape, sheet.year))
    return sheet


def strength_checks(steel: SteelMembers, member: int, profile: Profile, slenderness_limit: float) -> Iterator[Check]:
    """Limit states that nothing loads are left out, and so are interactions that add nothing."""
    owners = steel.mesh.topology.element_member
    mates = [np.isin(spans.of_element, spans.of_element[owners == member]) for spans in steel.restraints.spans]
    members = np.intersect1d(owners[mates[0] | mates[1]], steel.scope.members_of("steel"))
    worst, place = Worst(loaded := Loaded(steel, members)), int(np.searchsorted(members, member))
    ratios = dict(zip(STATES, worst.ratios[:, place], strict=True))
    governing, bending = max(ratios, key=lambda symbol: round(ratios[symbol], 9)), max(ratios["Rmx"], ratios["Rmy"])
    idle = {symbol for symbol, ratio in ratios.items() if ratio < _NEGLIGIBLE}
    idle |= {symbol for symbol in ("Rcm", "Rtm") if ratios[symbol] < bending + _NEGLIGIBLE}
    idle |= {"Rtm"} if "Rt" in idle else set()
    for number, symbol in enumerate(STATES):
        if symbol == governing or symbol not in idle:
            row, case = int(worst.rows[number, place]), steel.scope.combinations[worst.combinations[number, place]]
            sheet, station = _written(loaded, profile, row, case), float(loaded.stations.distances[row])
            yield member_check(steel, member, LIMIT_STATES[symbol], sheet, symbol, case, station)
    if np.isfinite(slenderness_limit):
        rows = np.flatnonzero(loaded.stations.members == member)
        row = int(rows[loaded.strengths.values["λ"][rows].argmax()])
        yield _slenderness(
            steel, member, _written(loaded, profile, row, steel.scope.combinations[0]), slenderness_limit
        )


def _slenderness(steel: SteelMembers, member: int, sheet: SteelFormulas, limit: float) -> Check:
    """Within its limit it has no ratio, which would only hide how much of the strength is used."""
    frame, over = steel.scope.frames[member], sheet["λ"] > limit * PASSING
    text = "KL/r is {found}, and {limit} is allowed."
    if over:
        text += " Choose a wider section, or brace it."
    return Check(
        f"steel-{frame.name}-slenderness",
        "steel",
        f"{frame.name}: Slenderness",
        STANDARDS[steel.code],
        clause_of(SLENDERNESS, steel.code),
        "fail" if over else "pass",
        Phrase(text, found=sheet["λ"], limit=limit),
        steps=sheet.steps_to("λ"),
        demand=Figure(float(sheet["λ"])) if over else None,
        capacity=Figure(limit) if over else None,
        objects=(frame,),
        of_member=True,
    )
