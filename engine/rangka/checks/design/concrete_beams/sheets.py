"""The working of one beam, and the summary of them all."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from rangka.arrays import Array
from rangka.checks.check import Check, Verdict
from rangka.checks.design.concrete_basis import edition_of
from rangka.checks.design.concrete_beams.envelope import ZONES
from rangka.checks.design.concrete_beams.findings import Findings
from rangka.checks.design.concrete_beams.limits import LIMITS
from rangka.checks.design.concrete_beams.schedule import reinforcement_columns
from rangka.checks.design.concrete_beams.sketch import section_sketch
from rangka.checks.design.designer import PASSING, overall, verdict_of
from rangka.codes.sni2847.flexure import probable_moment
from rangka.codes.sni2847.frame_beams import FRAME_CLASSES
from rangka.language import lower_first
from rangka.results.rows import from_rows
from rangka.tables import Column, Figure, Phrase, Table, Working
from rangka.units import Quantity as Q

_FACES = {
    "top": ("Top", "top_bars", "top_area"),
    "bottom": ("Bottom", "bottom_bars", "bottom_area"),
    "hoops": ("Hoops, in 1 m", "hoops", "hoops_area"),
}


def _check(
    beams: Findings, key: str, title: str, verdict: Verdict, summary: Phrase, *, of_member: bool = True
) -> Check:
    edition = edition_of(beams.scope)
    return Check(key, "concrete", title, edition.title, edition.clauses["beams"], verdict, summary, of_member=of_member)


def _place(row: int, rows: Array) -> str:
    return ZONES[row % 3] + (f" of span {(row - rows[0]) // 3 + 1}" if len(rows) > 3 else "")


def _limit_check(beams: Findings, number: int, rows: Array) -> Check:
    row, limit, work = int(rows[beams.usage[number, rows].argmax()]), LIMITS[number], Working()
    frame, (case, station) = beams.scope.frames[beams.owners[row]], beams.cause(number, row)
    found = limit.find(beams.reinforcement.zones.take(row), work)
    demand, capacity = (Figure(float(value), unit=limit.unit) for value in found)
    broken, rated = beams.usage[number, row] > PASSING, beams.ratios[number, row] > 0
    where = "In the zone at {place}"
    if case:
        where += ", {station} from joint I, under {case}"
    template = where + (
        ": {needed} = {demand} exceeds {limit} = {capacity}. {remedy}"
        if broken
        else ": {needed} = {demand} ≤ {limit} = {capacity}."
    )
    names = {"place": _place(row, rows), "case": case, "remedy": limit.remedy}
    names["needed"], names["limit"] = limit.symbols.split()
    summary = Phrase(template, station=Figure(station, Q.LENGTH), demand=demand, capacity=capacity, **names)
    title = f"Beam {frame.name}: {lower_first(limit.title)}"
    return replace(
        _check(beams, f"beam-{frame.name}-{limit.key}", title, "fail" if broken else "pass", summary),
        clause=beams.clause(number, row),
        steps=tuple(work.steps),
        demand=demand if rated else None,
        capacity=capacity if rated else None,
        case=case,
        objects=(frame,),
    )


def _layout_check(beams: Findings, rows: Array) -> Check:
    bars, first, frame = beams.reinforcement, rows[0], beams.scope.frames[beams.owners[rows[0]]]
    found = Table("", "", reinforcement_columns(beams, rows))
    cells = [
        (_place(row, rows), label, one[text], one[area], one[f"{face}_required"])
        for row, one in zip(rows.tolist(), found, strict=True)
        for face, (label, text, area) in _FACES.items()
    ]
    columns = [
        Column("zone"),
        Column("steel", symbol="Reinforcement"),
        Column("bars"),
        Column("area", Q.AREA),
        Column("required", Q.AREA),
    ]
    places: dict[tuple[str, str, str], list[str]] = {}
    for row in rows.tolist():
        places.setdefault(bars.texts(row), []).append(_place(row, rows))
    section, zones = bars.stocks[bars.stock[first]].section, bars.zones.take(rows)
    template = "{section}, with {source} bars, to the rules for {frame} frames. End zones reach {reach} from each face."
    if zones.hinge.any():
        template += " The first hoop stands within 50 mm of the face."
    if zones.twisted.any():
        template += " Torsion also needs side bars, at most 300 mm apart."
    reach = Figure(np.maximum(zones.span / 4, 2 * zones.height * zones.hinge).max() / 1000, Q.LENGTH)
    names = {"section": section.name, "source": str(found["bars"][0]), "frame": FRAME_CLASSES[zones.frame.max()]}
    return replace(
        _check(
            beams, f"beam-{frame.name}-bars", f"Beam {frame.name}: bars", "note", Phrase(template, reach=reach, **names)
        ),
        objects=(frame,),
        table=Table("beam-bars", "Bars beside those required", from_rows(columns, cells)),
        charts=tuple(
            section_sketch(f"{frame.name} at {', '.join(at)}", section, texts) for texts, at in places.items()
        ),
    )


def _probable_checks(beams: Findings, number: int, rows: Array) -> Iterator[Check]:
    """The working of the two end moments behind a special frame's shear."""
    row, zones = int(rows[beams.usage[number, rows].argmax()]), beams.reinforcement.zones
    ends = (row - row % 3, row - row % 3 + 2)[:: -1 if zones.falls[row] else 1]
    for face, (end, sense) in enumerate(zip(ends, ("hogging", "sagging"), strict=True)):
        if zones.special[end] and zones.hinge[end]:
            work, frame = Working(), beams.scope.frames[beams.owners[end]]
            moment = Figure(float(probable_moment(zones.edition, zones.take(end).bending(face), work)), unit="kN·m")
            summary = Phrase("At {place}: Mpr = {moment}.", place=_place(end, rows), moment=moment)
            title = f"Beam {frame.name}: probable {sense} moment"
            check = _check(beams, f"beam-{frame.name}-probable-{sense}", title, "note", summary)
            yield replace(check, clause=beams.clause(number, end), steps=tuple(work.steps), objects=(frame,))


def member_sheet(beams: Findings, member: int) -> Iterator[Check]:
    """Each limit state that applies, in the zone where it is worst."""
    frame, rows = beams.scope.frames[member], np.flatnonzero(beams.owners == member)
    if len(rows) and beams.scope.combinations:
        yield _layout_check(beams, rows)
        for number in np.flatnonzero(beams.usage[:, rows].max(axis=1) > 0).tolist():
            if LIMITS[number].rule == "special_beam_shear":
                yield from _probable_checks(beams, number, rows)
            yield _limit_check(beams, number, rows)
    if gap := beams.scope.obstacle or beams.gaps.get(member):
        check = _check(beams, f"beam-{frame.name}-gaps", f"Beam {frame.name}: not covered", "not checked", Phrase(gap))
        yield replace(check, objects=(frame,))


def _by_section(beams: Findings, failing: Array, unchecked: Array) -> Table:
    found, scope = beams.by_member, beams.scope
    sections, cells = np.array([scope.sections[member].name for member in found.members.tolist()]), []
    for name in dict.fromkeys(sections.tolist()):
        own = np.flatnonzero(sections == name)
        worst = own[np.nan_to_num(found.ratios[own]).argmax()]
        counts = len(own), failing[own].sum(), unchecked[own].sum()
        cells.append(
            (name, *counts, scope.frames[found.members[worst]].name, found.ratios[worst], found.limit_states[worst])
        )
    names = ("section", "beams", "failing", "not_checked", "worst", "ratio", "limit_state")
    columns = [Column(name, Q.RATIO if name == "ratio" else Q.NONE) for name in names]
    return Table("concrete-beams", "Concrete beams by section", from_rows(columns, cells))


def _broken_rules(beams: Findings) -> str:
    counts = [len(np.unique(beams.owners[ratios > PASSING])) for ratios in beams.ratios]
    return "; ".join(
        f"{lower_first(limit.title)}, {count}" for limit, count in zip(LIMITS, counts, strict=True) if count
    )


def summary_checks(beams: Findings) -> Iterator[Check]:
    """All the beams, and then the worst one's bars, its governing limit state, and its worst in bending and shear."""
    if not len(beams.members):
        return
    found, scope = beams.by_member, beams.scope
    verdicts = verdict_of(found.ratios, np.char.add(found.gaps, scope.obstacle))
    failing, unchecked = verdicts == "fail", verdicts == "not checked"
    proposed = np.unique(beams.owners[~(beams.reinforcement.has_bars & beams.reinforcement.has_hoops)])
    text = f"Of {len(failing)} beams, {failing.sum()} fail and {unchecked.sum()} are not fully checked."
    if len(proposed):
        text += f" {len(proposed)} are judged with proposed bars, as their sections lack some."
    if failing.any():
        text += f" Beams that fail each rule: {_broken_rules(beams)}. Each beam's sheet says what to change."
    if unchecked.any():
        text += f" {scope.obstacle or found.gaps[unchecked][0]}"
    at_fault = found.members[failing if failing.any() else unchecked]
    summary = replace(
        _check(beams, "concrete-beams", "Concrete beams", overall(verdicts), Phrase(text), of_member=False),
        stories=tuple(dict.fromkeys(scope.stories[at_fault].tolist())),
        objects=tuple(scope.frames[member] for member in at_fault.tolist()),
        table=_by_section(beams, failing, unchecked),
    )
    if np.isnan(found.ratios).all():
        yield summary
        return
    yield replace(summary, demand=Figure(np.nanmax(found.ratios)), capacity=Figure(1.0))
    rows = np.flatnonzero(beams.owners == found.members[np.nanargmax(found.ratios)])
    yield _layout_check(beams, rows)
    ratios, rules = beams.ratios[:, rows].max(axis=1), np.array([limit.rule for limit in LIMITS])
    kinds = (rules != "", rules == "flexure", np.isin(rules, ("shear", "special_beam_shear")))
    for number in sorted({int((ratios * kind).argmax()) for kind in kinds if (ratios * kind).any()}):
        yield _limit_check(beams, number, rows)
