"""What the sheets of columns and piers share: the interaction's working, its diagram, a sketch and the verdict."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from rangka.arrays import Array
from rangka.checks.check import Check, Verdict
from rangka.checks.design.designer import PASSING
from rangka.codes.sni2847.editions import Edition
from rangka.codes.sni2847.factors import Number, flexure_phi
from rangka.codes.sni2847.rules import Rule, rule
from rangka.codes.sni2847.surface import InteractionSurface
from rangka.language import lower_first
from rangka.sections.concrete_strength import ReinforcedSection
from rangka.sections.outlines import ring_integrals
from rangka.tables import Chart, Figure, Phrase, Series, Working
from rangka.units import Quantity as Q


def counted(one: Rule) -> Number:
    return one.ratio if one.strength else np.where(one.ratio > PASSING, one.ratio, 0.0)


def interaction(
    edition: Edition, surface: InteractionSurface, load: tuple[Number, Number, Number], work: Working
) -> Rule:
    ratio, formula = surface.ratio(*load), ""
    if work.kept:
        section, where = surface.section, edition.clauses["axial_cap"]
        work.given("Pu", load[0], "Axial force; compression is positive", unit="kN")
        work.given("Mu2", load[1], "Moment about 2", unit="kN·m")
        work.given("Mu3", load[2], "Moment about 3", unit="kN·m")
        moment = work.step("Mu", "√({Mu2}^2 + {Mu3}^2)", np.hypot(*load[1:]), "Resultant moment", unit="kN·m")
        work.given("f'c", section.concrete / 1000, "Strength of the concrete", unit="MPa")
        work.given("fy", section.steel / 1000, "Yield strength of the bars", unit="MPa")
        work.given("Ag", 1e6 * ring_integrals(section.rings)[0], "Gross area", unit="mm²")
        work.given("Ast", 1e6 * section.bars.areas.sum(), "Area of the bars", unit="mm²")
        formula = "(0.85 × {f'c} × ({Ag} - {Ast}) + {fy} × {Ast})/1000"
        work.step("Po", formula, section.compression, "Squash load", clause=where, unit="kN")
        work.step("φPn,max", "0.65 × 0.8 × {Po}", surface.cap, "Cap on the axial force", clause=where, unit="kN")
        formula = "{Pu}/{φPn,max}"
        if (reach := float(surface.worked_out(*load))) > max(load[0] / surface.cap, 0):
            limit = surface.limit(*map(float, load))
            work.given("θ", np.degrees(limit.angle) % 360, "Direction of the compressed side, from 2 to 3", Q.ANGLE)
            work.given("c", 1000 * limit.depth, "Depth of the neutral axis, at the load's eccentricities", unit="mm")
            phi, source = flexure_phi(edition, limit.strain, section.steel / 1000, work), "by strain compatibility"
            work.given("Pn", load[0] / reach / phi, f"Nominal axial force there, {source}", unit="kN")
            work.given("Mn", moment / reach / phi, f"Nominal moment there, {source}", unit="kN·m")
            formula = "{Mu}/({φ} × {Mn})" if moment > 1e-3 * abs(load[0]) else "{Pu}/({φ} × {Pn})"
    return rule(edition, "interaction", "Axial force with bending", formula, ratio, work, strength=True)


def interaction_chart(surface: InteractionSurface, loads: Array) -> Chart:
    """`loads` is (3, load). One in another direction is drawn where it has the same axial force and ratio."""
    loads = loads[:, loads.any(axis=0)] if loads.any() else loads[:, :1]
    ratios = surface.uncapped(*loads)
    worst = int(surface.ratio(*loads).argmax())
    size = np.hypot(*loads[1:, worst])
    first, second = loads[1:, worst] / size if size > 1e-9 else (0.0, 1.0)
    low, high = np.zeros(len(ratios)), 2 * ratios / surface.uncapped(0.0, first, second)
    for _ in range(24):
        middle = (low + high) / 2
        inside = surface.uncapped(loads[0], first * middle, second * middle) < ratios
        low, high = np.where(inside, middle, low), np.where(inside, high, middle)
    series = (
        Series("Design strength", *surface.curve(first, second), markers=False, limit=True),
        Series("Loads", low, loads[0], joined=False),
        Series("Governing", np.array([size]), loads[0, [worst]]),
    )
    title = f"Interaction, {np.degrees(np.arctan2(first, second)):.0f}° from M3"
    return Chart(title, "Moment", Q.MOMENT, "Compression", Q.FORCE, series)


def _closed(label: str, loops: Sequence[Array]) -> Series:
    return Series.of_strokes(label, [np.vstack([loop, loop[:1]]) for loop in loops])


def sketch(title: str, section: ReinforcedSection, hoops: Sequence[Array] = ()) -> Chart:
    turns = np.linspace(0, 2 * np.pi, 12, endpoint=False)
    circle, bars = np.column_stack([np.cos(turns), np.sin(turns)]) / 2, section.bars
    series = [
        _closed("Concrete", section.rings),
        _closed("Bars", [point + size * circle for point, size in zip(bars.points, bars.diameters, strict=True)]),
        *([_closed("Outer hoop", hoops)] if hoops else []),
    ]
    return Chart(title, "Local 3", Q.DIMENSION, "Local 2", Q.DIMENSION, tuple(series), equal_axes=True)


def written(
    key: str, title: str, edition: Edition, rules: list[Rule], work: Working, remedy: str, note: str = "", **more: Any
) -> Check:
    """Rules of detailing that hold give it no ratio."""
    worst = max(rules, key=lambda one: (float(counted(one)), float(one.ratio)))
    ratio, failing = float(counted(worst)), [one.title for one in rules if one.ratio > PASSING]
    text = "{title}: the ratio is {ratio}." if ratio or worst.strength else "Every limit is met."
    if failing:
        text += " Not met: {failing}. {remedy}"
    if note:
        text += " {note}"
    summary = Phrase(
        text, title=worst.title, ratio=ratio, failing="; ".join(map(lower_first, failing)), remedy=remedy, note=note
    )
    if ratio or worst.strength:
        more |= {"demand": Figure(ratio), "capacity": Figure(1.0)}
    verdict: Verdict = "fail" if failing else "pass"
    return Check(
        key, "concrete", title, edition.title, worst.clause, verdict, summary, tuple(work.steps), of_member=True, **more
    )


def unchecked(key: str, title: str, edition: Edition, reason: str, **more: Any) -> Check:
    return Check(key, "concrete", title, edition.title, "", "not checked", Phrase("{reason}", reason=reason), **more)
