"""Story drift and stability against their limits."""

from collections.abc import Iterator
from itertools import compress

import numpy as np

from rangka.arrays import Array
from rangka.checks.check import Check, Verdict
from rangka.checks.seismic.building import Building, Drifts
from rangka.checks.seismic.charts import check_chart
from rangka.checks.seismic.tables import seismic_table
from rangka.codes.sni1726 import limits
from rangka.errors import list_names
from rangka.tables import Figure, Phrase, Working
from rangka.units import Quantity as Q

_SERVICE_DRIFT, _LARGEST_SERVICE_DRIFT = 0.03, 0.03  # 2002: over R, as a share of the height; and in m


def checks(building: Building) -> Iterator[Check]:
    for axis in building.directions:
        yield drift_check(building, axis, building.drifts(axis))
    for axis in building.directions:
        yield (
            _service(building, axis)
            if building.basis.edition.zoned
            else stability_check(building, axis, building.drifts(axis))
        )
    if building.basis.edition.zoned:
        yield _p_delta(building)


class _Worst:
    """The story that governs a ratio of demand to limit, and the verdict on all."""

    def __init__(self, building: Building, ratios: Array) -> None:
        self.number = int(np.nan_to_num(ratios, nan=-1.0).argmax())
        self.story = building.stories[self.number]
        self.failing = list(compress(building.stories, limits.exceeds(ratios, 1.0)))
        self.missing = list(compress(building.stories, np.isnan(ratios)))
        self.verdict: Verdict = "fail" if self.failing else "not checked" if self.missing else "pass"
        self.stories = tuple(dict.fromkeys([self.story, *self.failing]))

    def phrase(self, finding: Phrase, remedy: str) -> Phrase:
        text = "{finding}"
        if self.failing:
            text += f" It is exceeded in {{failing}}. {remedy}"
        if self.missing:
            text += " No column or wall runs the height of {missing}, so its drift is not known."
        return Phrase(text, finding=finding, failing=list_names(self.failing), missing=list_names(self.missing))


def _elastic(building: Building, drifts: Drifts, worst: _Worst, work: Working) -> None:
    where = "at the edge" if drifts.at_edges else "at the centre of mass"
    work.given("hsx", building.heights[worst.number], f"Height of {worst.story}", Q.DISPLACEMENT)
    work.given("δe", drifts.elastic[worst.number], f"Its elastic drift {where}, in case {drifts.case}", Q.DISPLACEMENT)


def _first_order(building: Building, axis: int, drifts: Drifts, worst: _Worst, work: Working, symbol: str) -> None:
    basis, value = building.basis, drifts.factor * drifts.elastic[worst.number]
    _elastic(building, drifts, worst, work)
    if basis.edition.zoned:
        work.given("R", basis.systems[axis].r, "Reduction factor")
        work.given("η", drifts.factor / basis.systems[axis].cd, "The scale on forces, if the building is regular")
        formula = "0.7 × {R} × {η} × {δe}"
    else:
        work.given("Cd", basis.systems[axis].cd, "Deflection amplification factor")
        work.given("Ie", basis.importance, "Importance factor")
        formula = "{Cd} × {δe}/{Ie}"
    work.step(symbol, formula, value, "Design drift", Q.DISPLACEMENT, basis.edition.clauses["design_drift"])


def _counted(building: Building, worst: _Worst, work: Working) -> float:
    share = building.p_delta_load[worst.number] / building.gravity[worst.number]
    return work.given("α", float(share), "The analysis's P-delta load, as a share of the gravity load")


def drift_check(building: Building, axis: int, drifts: Drifts) -> Check:
    basis, direction, work = building.basis, building.directions[axis], Working()
    allowed, clauses = drifts.limit * building.heights, basis.edition.clauses
    worst = _Worst(building, drifts.design / allowed)
    design, amplified = drifts.design[worst.number], drifts.amplifier[worst.number] > 1
    _first_order(building, axis, drifts, worst, work, "Δ1" if amplified else "Δ")
    if amplified:
        work.given("θ", min(drifts.stability[worst.number], 0.9), "Stability coefficient")
        formula = "{Δ1}/(1 - {θ})"
        if building.model.options.p_delta:
            _counted(building, worst, work)
            formula = "{Δ1} × (1 - {α} × {θ})/(1 - {θ})"
        work.step("Δ", formula, design, "With P-delta", Q.DISPLACEMENT, clauses["stability"])
    formula, clause = f"{limits.allowable_drift(basis, building.drift_kind):g} × {{hsx}}", clauses["drift"]
    if building.only_frames(axis) and basis.category >= "D":
        work.given(
            "ρ", basis.redundancy(axis), "The limit of moment frames is divided by it", clause=clauses["frame_drift"]
        )
        formula += "/{ρ}"
    work.step("Δa", formula, allowed[worst.number], "Allowable drift", Q.DISPLACEMENT, clause)
    demand, capacity = Figure(design, Q.DISPLACEMENT), Figure(allowed[worst.number], Q.DISPLACEMENT)
    text = "{story} drifts {demand}, and {capacity} is allowed."
    if (drifts.amplifier > 1).any():
        text += " Where θ is above 0.1, the drift is amplified for P-delta."
    if building.drift_kind != building.quake.drift_limit:
        text += " The low-rise limit holds up to four stories, so the general one is used."
    return building.check(
        f"drift-{direction.lower()}",
        "drift",
        f"Story drift in {direction}",
        "drift",
        worst.verdict,
        worst.phrase(Phrase(text, story=worst.story, demand=demand, capacity=capacity), "Stiffen the building there."),
        steps=tuple(work.steps),
        demand=demand,
        capacity=capacity,
        case=drifts.case,
        stories=worst.stories,
        table=seismic_table(building, "design-drifts").where(direction=direction, case=drifts.case),
        charts=(check_chart(building, "design-drift", [axis], drifts.case),),
    )


def stability_check(building: Building, axis: int, drifts: Drifts) -> Check:
    direction, work, second_order = building.directions[axis], Working(), building.model.options.p_delta
    most = limits.largest_stability(building.basis.systems[axis].cd)
    worst = _Worst(building, drifts.stability / most)
    theta = float(drifts.stability[worst.number])
    _first_order(building, axis, drifts, worst, work, "Δ")
    work.given("Px", drifts.gravity[worst.number], "Unfactored dead and live load on the story", Q.FORCE)
    work.given("Vx", drifts.shear[worst.number], "Its shear in the same case", Q.FORCE)
    formula = "{Px} × {Δ} × {Ie}/({Vx} × {hsx} × {Cd})"
    if second_order:
        work.step(
            "θ2", formula, theta / (1 - _counted(building, worst, work) * theta), "From drifts that include P-delta"
        )
        formula = "{θ2}/(1 + {α} × {θ2})"
    clause = building.basis.edition.clauses["stability"]
    work.step("θ", formula, theta, "Stability coefficient", clause=clause)
    work.step("θmax", "min(0.5/{Cd}, 0.25)", most, "Its limit, with β taken as 1", clause=clause)
    verdict, text, limit = worst.verdict, "θ is {theta} in {story}, and θmax is {most}.", most
    if verdict == "pass" and building.has_p_delta:
        text += " The analysis includes P-delta."
    elif verdict == "pass" and limits.exceeds(theta, limits.NEGLIGIBLE_STABILITY):
        verdict, limit = "fail", limits.NEGLIGIBLE_STABILITY
        text += " Above 0.1 the forces must include P-delta: set it in the analysis options, under the gravity load."
    elif verdict == "pass":
        text += " Up to 0.1, P-delta may be ignored."
    if verdict == "pass" and building.divided.any():
        verdict, text = "not checked", text + " That is for all the towers of a story together: check each by itself."
    return building.check(
        f"stability-{direction.lower()}",
        "drift",
        f"Stability in {direction}",
        "stability",
        verdict,
        worst.phrase(
            Phrase(text, theta=theta, story=worst.story, most=most), "The building may be unstable: stiffen it."
        ),
        steps=tuple(work.steps),
        demand=Figure(theta),
        capacity=Figure(limit),
        case=drifts.case,
        stories=worst.stories,
        table=seismic_table(building, "stability").where(direction=direction, case=drifts.case),
        charts=(check_chart(building, "stability", [axis], drifts.case),),
    )


def _service(building: Building, axis: int) -> Check:
    drifts, direction, work = building.drifts(axis), building.directions[axis], Working()
    reduction = building.basis.systems[axis].r
    allowed = np.minimum(_SERVICE_DRIFT / reduction * building.heights, _LARGEST_SERVICE_DRIFT)
    worst = _Worst(building, drifts.elastic / allowed)
    _elastic(building, drifts, worst, work)
    work.given("R", reduction, "Reduction factor")
    work.given("Δmax", _LARGEST_SERVICE_DRIFT, "Never more than", Q.DISPLACEMENT)
    work.step("Δa", "min(0.03 × {hsx}/{R}, {Δmax})", allowed[worst.number], "Allowable drift", Q.DISPLACEMENT)
    demand = Figure(drifts.elastic[worst.number], Q.DISPLACEMENT)
    capacity = Figure(allowed[worst.number], Q.DISPLACEMENT)
    finding = Phrase(
        "{story} drifts {demand}, and {capacity} is allowed.", story=worst.story, demand=demand, capacity=capacity
    )
    return building.check(
        f"service-drift-{direction.lower()}",
        "drift",
        f"Service drift in {direction}",
        "service_drift",
        worst.verdict,
        worst.phrase(finding, "Stiffen the building there."),
        steps=tuple(work.steps),
        demand=demand,
        capacity=capacity,
        case=drifts.case,
        stories=worst.stories,
    )


def _p_delta(building: Building) -> Check:
    verdict: Verdict = "pass"
    text = (
        "The analysis includes P-delta."
        if building.has_p_delta
        else "Up to 10 stories and 40 m, P-delta may be ignored."
    )
    if not building.has_p_delta and (len(building.stories) > 10 or limits.exceeds(building.height, 40)):
        verdict = "fail"
        text = "Above 10 stories or 40 m the analysis must include P-delta. Turn it on in the analysis options."
    return building.check("p-delta", "drift", "P-delta", "stability", verdict, Phrase(text))
