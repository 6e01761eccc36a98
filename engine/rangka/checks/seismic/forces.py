"""The static base shear, accidental torsion, the modes' mass and the scaling of spectrum results."""

from collections.abc import Iterator

import numpy as np

from rangka.checks.check import Check
from rangka.checks.seismic.building import Building
from rangka.checks.seismic.charts import check_chart
from rangka.checks.seismic.tables import seismic_table
from rangka.codes.sni1726 import limits
from rangka.codes.sni1726.editions import ZONED, tables
from rangka.codes.sni1726.forces import base_shear, force_scale, roof_share
from rangka.tables import Figure, Phrase, Working
from rangka.units import Quantity as Q


def checks(building: Building) -> Iterator[Check]:
    if building.basis.edition.zoned:
        yield _period_limit(building)
    yield from (_static_shear(building, axis) for axis in building.directions)
    yield _torsion(building)
    if building.quake.procedure == "spectrum":
        yield _modal_mass(building)
        yield from (_scaling(building, axis) for axis in building.directions)


def _period_limit(building: Building) -> Check:
    work, zone = Working(), building.quake.zone or 1
    period = work.given("T1", float(np.nanmax(building.seismic.periods)), "The longer fundamental period", Q.TIME)
    limit = work.given("ζ", tables(ZONED)["story_periods"][zone - 1], f"Zone {zone}") * work.given(
        "n", len(building.stories), "Stories"
    )
    work.step("Tmax", "{ζ} × {n}", limit, "The period must be shorter", Q.TIME)
    fails = period >= limit
    summary = Phrase(
        "The period is {period} s, against a limit of {limit} s." + (" Stiffen the building." if fails else ""),
        period=period,
        limit=limit,
    )
    return building.check(
        "period-limit",
        "forces",
        "Longest period",
        "period_limit",
        "fail" if fails else "pass",
        summary,
        steps=tuple(work.steps),
        demand=Figure(period, Q.TIME),
        capacity=Figure(limit, Q.TIME),
    )


def _static_shear(building: Building, axis: int) -> Check:
    seismic, direction, work = building.seismic, building.directions[axis], Working()
    weight, period = float(seismic.weights.sum()), float(seismic.periods[axis])
    found = base_shear(building.basis, axis, building.height, weight, period, building.quake.period, work)
    text = "V = {shear}, from Cs = {coefficient} at T = {period} s and W = {weight}."
    if roof_share(building.basis, building.height, float(np.median(seismic.sizes[building.levels, axis]))):
        text += " The building is slender, so a tenth of it acts at the roof."
    if building.base:
        text += " The seismic base is on top of {base}."
    summary = Phrase(
        text,
        shear=Figure(found.shear, Q.FORCE),
        coefficient=found.coefficient,
        period=found.period,
        weight=Figure(weight, Q.FORCE),
        base=building.quake.base_story or "",
    )
    return building.check(
        f"static-shear-{direction.lower()}",
        "forces",
        f"Static base shear in {direction}",
        "base_shear",
        "note",
        summary,
        steps=tuple(work.steps),
        case=building.case(axis, " static"),
        table=seismic_table(building, "seismic-forces").where(direction=direction),
    )


def _torsion(building: Building) -> Check:
    heading, seismic = ("accidental-torsion", "forces", "Accidental torsion", "torsion"), building.seismic
    if building.model.options.plane != "3d":
        return building.check(
            *heading, "not checked", Phrase("A plane frame cannot twist. Analyse the building in 3D.")
        )
    if not seismic.eccentricities.any():
        text = (
            "It is left out of the design forces, as the building is torsionally regular: edge drift is at most "
            "{ratio} of the mean."
        )
    elif building.basis.edition.zoned:
        text = (
            "The forces stand off each centre of mass, to either side, by as much as the design eccentricity can "
            "differ from the actual one."
        )
    elif limits.torsion_is_amplified(building.basis, building.torsion_ratio):
        text = (
            "The forces stand off each centre of mass by 5% of the width, to either side. The building is torsionally "
            "irregular, so that is multiplied by Ax = (δmax/(1.2 δavg))², from 1 to 3; the largest Ax is {most}."
        )
    else:
        text = "The forces stand off each centre of mass by 5% of the width, to either side, with Ax = 1."
    if seismic.eccentricities.any() and building.quake.procedure == "spectrum":
        text += " In the spectrum cases the floors' peak inertia forces stand off by the same distance."
    summary = Phrase(text, ratio=building.torsion_ratio, most=float(seismic.amplification.max()))
    return building.check(*heading, "note", summary, table=seismic_table(building, "accidental-torsion"))


def _modal_mass(building: Building) -> Check:
    results, work = building.results, Working()
    sums = results.mass_ratios.sum(axis=0)
    for axis, direction in building.directions.items():
        work.given(f"ΣM{direction.lower()}", sums[axis], f"Share of the mass that the modes move in {direction}")
    least = float(min(sums[axis] for axis in building.directions))
    fails = bool(limits.exceeds(limits.MODAL_MASS, least))
    text = "{count} modes move at least {share}% of the mass each way, and 90% is needed."
    if building.basis.edition.recent:
        text = (
            "{count} modes move at least {share}% of the mass each way. The code asks for 100%, and permits "
            "90% instead."
        )
    summary = Phrase(
        text + (" Raise the mass target in the analysis options." if fails else ""),
        count=len(results.periods),
        share=np.floor(1000 * least + 1e-6) / 10,
    )
    return building.check(
        "modal-mass",
        "forces",
        "Mass in the modes",
        "modes",
        "fail" if fails else "pass",
        summary,
        steps=tuple(work.steps),
        demand=Figure(limits.MODAL_MASS),
        capacity=Figure(least),
    )


def _scaling(building: Building, axis: int) -> Check:
    basis, direction, case, work = building.basis, building.directions[axis], building.case(axis), Working()
    row = seismic_table(building, "seismic-scaling").where(case=case).rows()[0]
    factor = force_scale(basis, row["static_shear"], row["dynamic_shear"], work)
    work.step("Vs", "{η} × {Vt}", row["scaled_shear"], "Design base shear", Q.FORCE)
    text = "The spectrum gives {dynamic}, {found}% of the static shear, and {needed}% is needed"
    text += ", so its forces are multiplied by {factor}." if factor > 1 else ", so its forces stand."
    if (on_drifts := building.scale_factor(building.case(axis, " drift"))) > 1:
        work.step("ηd", "{η}", on_drifts, "On drifts too, as S1 sets Cs", clause=basis.edition.clauses["drift_scaling"])
        text += " So are its drifts, as the lower limit on S1 sets Cs."
    elif not basis.edition.zoned:
        work.given("ηd", 1.0, "Drifts are scaled only where S1 sets Cs", clause=basis.edition.clauses["drift_scaling"])
    summary = Phrase(
        text,
        dynamic=Figure(row["dynamic_shear"], Q.FORCE),
        found=round(100 * row["dynamic_shear"] / row["static_shear"], 1),
        needed=100 * basis.edition.spectrum_share,
        factor=factor,
    )
    return building.check(
        f"scaling-{direction.lower()}",
        "forces",
        f"Spectrum base shear in {direction}",
        "force_scaling",
        "pass",
        summary,
        steps=tuple(work.steps),
        case=case,
        charts=(check_chart(building, "design-shear", [axis]),),
    )
