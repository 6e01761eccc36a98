"""Whether the system, its redundancy and the procedure are allowed."""

import math
from collections.abc import Iterator
from itertools import compress
from typing import Any

import numpy as np

from rangka.checks.check import Check, Verdict
from rangka.checks.seismic.building import Building
from rangka.checks.seismic.tables import seismic_table
from rangka.codes.sni1726 import limits
from rangka.codes.sni1726.forces import base_shear
from rangka.codes.sni1726.spectrum import ZoneSpectrum
from rangka.errors import list_names
from rangka.sections.materials import Material
from rangka.sections.section import Section
from rangka.tables import Figure, Phrase, Working
from rangka.units import Quantity as Q

_MINOR = 0.1  # a share of the base shear too small to make a system


def checks(building: Building) -> Iterator[Check]:
    for axis in building.directions:
        yield _system(building, axis)
        if building.basis.systems[axis].action.startswith("dual"):
            yield _dual(building, axis)
    if not building.basis.edition.zoned:
        yield _redundancy(building)
    yield _procedure(building)


def _mismatch(building: Building, axis: int) -> Phrase | None:
    """Where the model is plainly not the system that was chosen for it."""
    system, shares = building.basis.systems[axis], building.stiff_share(axis)
    if system.action == "frame" and (most := shares.sum(axis=1)).max() > _MINOR:
        text = "walls and braces take {share}% of the shear in {story}, so it is not a moment frame"
        return Phrase(text, share=round(100 * most.max()), story=building.stories[most.argmax()])
    part = system.action.removeprefix("dual-")
    if part in ("walls", "braces") and (share := shares[:, int(part == "braces")].max()) < _MINOR:
        return Phrase("its {part} take at most {share}% of a story's shear", part=part, share=round(100 * share))
    model = building.model
    sections = {frame.section for frame in model.frames.values() if frame.kind != "beam"}
    kinds = {model.get(Material, model.get(Section, name).material).kind for name in sections}
    if system.material and part != "walls" and kinds == {"steel", "concrete"} - {system.material}:
        return Phrase("its columns are all {kind}", kind=kinds.pop())
    return None


def _height_verdict(building: Building, axis: int, limit: float) -> tuple[Verdict, Phrase]:
    basis, system = building.basis, building.basis.systems[axis]
    if not system.row:
        return "not checked", Phrase(
            "The code's table gives no limits for it. Its factors need the authority's approval."
        )
    if mismatch := _mismatch(building, axis):
        return "fail", Phrase("The model does not match: {why}. Choose the system that it has.", why=mismatch)
    if isinstance(basis.spectrum, ZoneSpectrum):
        if basis.spectrum.zone > system.last_zone:
            return "fail", Phrase(
                "It is not permitted in zone {zone}. Choose a more ductile system.", zone=basis.spectrum.zone
            )
        return "pass", Phrase("It is permitted in zone {zone}.", zone=basis.spectrum.zone)
    values: dict[str, Any] = {
        "category": basis.category,
        "height": Figure(building.height, Q.LENGTH),
        "limit": Figure(limit, Q.LENGTH),
    }
    too_tall = limits.exceeds(building.height, limit)
    if limit == 0:
        text = (
            "It is not permitted in category {category}, but for the code's exceptions for light and "
            "one-story buildings."
        )
    elif math.isinf(limit):
        text = "It has no height limit in category {category}."
    elif too_tall:
        text = "The building's {height} exceeds the limit of {limit} in category {category}. Choose another system."
    else:
        text = "The building's {height} is within the limit of {limit} in category {category}."
    return "fail" if too_tall else "pass", Phrase(text, **values)


def _system(building: Building, axis: int) -> Check:
    basis, direction, work = building.basis, building.directions[axis], Working()
    system, limit = basis.systems[axis], math.inf
    work.given("R", system.r, "Response modification coefficient")
    work.given("f" if basis.edition.zoned else "Ω0", system.overstrength, "Overstrength factor")
    if not basis.edition.zoned:
        work.given("Cd", system.cd, "Deflection amplification factor")
        work.given("hn", building.height, "Height above the seismic base", Q.LENGTH)
        raised = building.quake.raised_height_limit and building.irregularities.is_present("H1b") is False
        limit = system.height_limit(basis.edition, basis.category, raised=raised) if system.row else math.inf
        if raised and system.taller and 0 < limit < math.inf:
            meaning = "Raised, as the engineer states that no plane takes over 60% of the force"
            work.given("hmax", limit, meaning, Q.LENGTH, basis.edition.clauses["taller"])
    verdict, finding = _height_verdict(building, axis, limit)
    limited = 0 < limit < math.inf
    return building.check(
        f"system-{direction.lower()}",
        "system",
        f"System in {direction}",
        "system",
        verdict,
        Phrase("{title}. {finding}", title=system.title, finding=finding),
        steps=tuple(work.steps),
        demand=Figure(building.height, Q.LENGTH) if limited else None,
        capacity=Figure(limit, Q.LENGTH) if limited else None,
        question=f"system_{direction.lower()}" if verdict == "fail" else "",
    )


def _dual(building: Building, axis: int) -> Check:
    direction, case, work = building.directions[axis], building.case(axis), Working()
    shares = np.nan_to_num(building.shares(axis)[:, 0], nan=1.0)
    story = building.stories[worst := int(shares.argmin())]
    frames, total = building.shears(axis, case)[worst, [0, 3]].tolist()
    work.given("V", total, f"Design shear in {story}", Q.FORCE)
    work.given("Vf", frames, "Of it, in the columns", Q.FORCE)
    share = work.step("Share", "{Vf}/{V}", frames / total if total else 0.0, "The frames' share")
    verdict: Verdict = "pass"
    text = (
        "The frames take {base}% of the base shear and at least {share}%, in {story}; they must be able to resist 25%."
    )
    short = bool(limits.exceeds(limits.FRAME_SHARE, share))
    if short:
        factor = work.step(
            "Factor", "0.25/{Share}", limits.FRAME_SHARE / max(share, 1e-6), "On the frames' forces, to reach 25%"
        )
        if building.quake.frames_designed_alone:
            text += " The engineer states that they are designed for that on their own."
        else:
            verdict = "fail"
            text += " Stiffen them, or design them for up to {factor} times their earthquake forces and state so."
    if shares.max() > 1.05:
        text += " A share above 1 means that the walls or bracing pull the other way."
    waived = short and verdict == "pass"
    return building.check(
        f"dual-{direction.lower()}",
        "system",
        f"Frames of the dual system in {direction}",
        "dual",
        verdict,
        Phrase(
            text,
            base=round(100 * shares[0], 1),
            story=story,
            share=round(100 * share, 1),
            factor=round(factor, 2) if short else 1,
        ),
        steps=tuple(work.steps),
        demand=None if waived else Figure(limits.FRAME_SHARE * total, Q.FORCE),
        capacity=None if waived else Figure(frames, Q.FORCE),
        case=case,
        stories=tuple(dict.fromkeys([story, *compress(building.stories, limits.exceeds(limits.FRAME_SHARE, shares))])),
        table=seismic_table(building, "frame-shares").where(direction=direction),
        stated=waived,
        question="frames_designed_alone" if short else "",
    )


def _redundancy(building: Building) -> Check:
    basis, found, work = building.basis, building.irregularities, Working()
    claims = {name: getattr(building.quake, f"redundancy_{name.lower()}") for name in building.directions.values()}
    for axis, direction in building.directions.items():
        work.given(f"ρ{direction.lower()}", basis.redundancy(axis), f"Redundancy factor in {direction}")
    in_plan = [kind for kind in found.present if kind.startswith("H")]
    unknown = [kind for kind in found.undecided if kind.startswith("H")]
    verdict: Verdict = "pass"
    if basis.category < "D":
        text = "ρ = 1 in category {category}."
    elif set(claims.values()) == {"not-shown"}:
        text = "ρ = 1.3, the default in category {category}."
    elif "H1b" in in_plan and basis.edition.extreme_torsion_needs_redundancy:
        verdict = "fail"
        text = (
            "ρ = 1 was stated, but extreme torsional irregularity makes it 1.3. Set it to 'Neither condition is shown'."
        )
    elif "H1b" in in_plan or (in_plan and "perimeter-bays" in claims.values()):
        verdict, text = (
            "fail",
            "ρ = 1 was stated, but the plan is irregular ({kinds}). Set it to 'Neither condition is shown'.",
        )
    elif unknown and "perimeter-bays" in claims.values():
        verdict, text = "not checked", "ρ = 1 was stated for a regular plan, but {kinds} is not decided."
    else:
        text = (
            "ρ = 1 in {directions}: the engineer states that each story with over 35% of the base shear meets "
            "the condition."
        )
    shown = " and ".join(name for name, claim in claims.items() if claim != "not-shown")
    summary = Phrase(text, category=basis.category, kinds=list_names(in_plan or unknown), directions=shown)
    question = "" if verdict == "pass" else "redundancy_x"
    return building.check(
        "redundancy",
        "system",
        "Redundancy",
        "redundancy",
        verdict,
        summary,
        steps=tuple(work.steps),
        stated=verdict == "pass" and bool(shown) and basis.category >= "D",
        question=question,
    )


def _procedure(building: Building) -> Check:
    basis, found, weight = building.basis, building.irregularities, float(building.seismic.weights.sum())
    period = max(
        base_shear(
            basis, axis, building.height, weight, float(building.seismic.periods[axis]), building.quake.period
        ).period
        for axis in building.directions
    )
    surely, possibly = (
        limits.static_refusal(basis, len(building.stories), building.height, period, kinds)
        for kinds in (found.present, found.present + found.undecided)
    )
    verdict: Verdict = "pass"
    if building.quake.procedure == "spectrum":
        text = "The response spectrum procedure is always permitted." + (
            " The static one is not, as {why}." if surely else ""
        )
    elif surely:
        verdict, text = "fail", "The static procedure is not permitted, as {why}. Choose the spectrum procedure."
    elif possibly:
        verdict = "not checked"
        text = "Whether the static procedure is permitted depends on irregularity {kinds}, which is not decided."
    else:
        text = "The static procedure is permitted."
    summary = Phrase(text, why=surely, kinds=list_names(found.undecided))
    return building.check(
        "procedure",
        "system",
        "Analysis procedure",
        "procedure",
        verdict,
        summary,
        question="procedure" if verdict == "fail" else "",
    )
