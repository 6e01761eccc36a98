"""What the report finds, and what it leaves to others."""

from collections import Counter
from collections.abc import Iterator, Sequence

from rangka.checks.check import VERDICTS, Check
from rangka.checks.checked import CheckedResults
from rangka.language import tr, tr_reference
from rangka.report.document import Block, Heading, Paragraph, Run, paragraph, rich, verbatim
from rangka.report.listings import Cell, listing, pairs_listing
from rangka.report.symbols import prose, sentence
from rangka.tables import Figure
from rangka.units import Quantity, UnitSystem

_BEYOND_HINGES = (
    "Yielding or failure anywhere but in the hinges: in walls, floors, joints and connections, or in shear where "
    "there is no shear hinge. A pushover also leaves out the higher modes and the damage of repeated cycles."
)
_WITHOUT_DESIGN = (
    "The strength and detailing of members, walls, joints and connections, and the deflection and vibration of floors."
)
_BEYOND_DESIGN = (
    "Slabs and floor vibration; steel connections, panel zones and base plates; the deflection and cracking of "
    "concrete members, and the anchorage and splices of their bars."
)
_NOT_COVERED = (
    "Diaphragms, chords and collectors; foundations, soil bearing and settlement.",
    "Non-structural components, cladding, and the separation from neighbouring buildings.",
    "Construction stages, creep, shrinkage and fire.",
    "The truth of the inputs, and of what the engineer states. The engineer who signs answers for these.",
)


def verdict_counts(checks: Sequence[Check]) -> str:
    counts = Counter(check.verdict for check in checks)
    words = {"note": "for information"}
    return ", ".join(f"{counts[kind]} {words.get(kind, kind)}" for kind in VERDICTS if counts[kind])


def summary(results: CheckedResults, units: UnitSystem) -> Iterator[Block]:
    checks = sorted(results.checks, key=lambda check: VERDICTS.index(check.verdict))
    if checks:
        yield Paragraph((Run(tr(f"Of {len(checks)} code checks: ")), Run(tr(f"{verdict_counts(checks)}."), "bold")))
    if not results.model.earthquake:
        yield paragraph("The model defines no earthquake, so it has not been checked against an earthquake code.")
    for check in checks:
        if check.verdict in ("fail", "not checked"):
            start = Run(tr(check.verdict.capitalize()), check.verdict), Run(f": {tr(check.title)}. ", "bold")
            yield Paragraph((*start, *sentence(check.summary, units)), bullet=True)
    for reason in dict.fromkeys(results.failures.values()):
        cases = ", ".join(case for case, why in results.failures.items() if why == reason)
        yield Paragraph((Run(tr("No results"), "fail"), Run(f": {cases}. ", "bold"), Run(tr(reason))), bullet=True)
    yield pairs_listing("Key figures", list(_key_figures(results, units)))
    rows = [
        (
            check.title,
            verbatim(tr_reference(f"{check.standard} {check.clause}")),
            ", ".join(filter(None, (check.case, *check.stories[:1], "engineer's statement" * check.stated))),
            "" if check.ratio is None else f"{check.ratio:.3f}",
            rich(check.verdict.capitalize(), check.verdict),
        )
        for check in checks
        if check.verdict != "note" or check.chapter == "irregularities"
    ]
    if rows:
        caption = "Verdicts. A ratio is demand over capacity, and fails above 1"
        headings = ("Check", "Clause", "Governed by", "Ratio", "Verdict")
        yield listing(caption, headings, rows, (False, False, False, True, False))
    yield Heading("Warnings")
    yield from (paragraph(warning, bullet=True) for warning in results.warnings)
    if not results.warnings:
        yield paragraph("The analysis gave none.")


def _key_figures(results: CheckedResults, units: UnitSystem) -> Iterator[tuple[Cell, Cell]]:
    def shown(value: float, quantity: Quantity = Quantity.NONE) -> str:
        return Figure(float(value), quantity).text(units)

    heights = results.mesh.points[:, 2]
    yield "Stories; height", f"{len(results.model.stories)}; {shown(heights.max() - heights.min(), Quantity.LENGTH)}"
    yield "Total mass", shown(results.table("mass-summary")["total_mass"].max(), Quantity.MASS)
    if len(results.periods):
        yield "Longest periods", ", ".join(f"{period:.3f}" for period in results.periods[:3]) + " s"
    for name, push in results.pushovers.items():
        if point := push.governing:
            yield (
                f"Point of {name}",
                f"{shown(point.shear, Quantity.FORCE)} at {shown(point.displacement, Quantity.DISPLACEMENT)}",
            )
    if not (building := results.building):
        return
    basis = building.basis
    yield "Site class; risk category", f"{basis.site}; {basis.risk}"
    if basis.category:
        yield "Seismic design category", basis.category
    if values := [getattr(basis.spectrum, key) for key in ("sds", "sd1") if hasattr(basis.spectrum, key)]:
        yield prose("SDS; SD1"), "; ".join(shown(value, Quantity.ACCELERATION) for value in values)
    if not basis.edition.zoned:
        yield "Irregularities found", ", ".join(building.irregularities.present) or "none"
    scaling = results.table("seismic-scaling")
    for axis, name in building.directions.items():
        yield f"Response modification R in {name}", shown(basis.systems[axis].r)
        yield f"Static base shear in {name}", shown(abs(building.static_shears(axis)).max(), Quantity.FORCE)
        for row in scaling.where(direction=name).rows()[:1]:
            if row["factor"] is not None:
                yield f"Spectrum scale factor in {name}", shown(row["factor"])


def scope(results: CheckedResults, units: UnitSystem) -> Iterator[Block]:
    analyses = (
        "an elastic analysis, nonlinear ones with plastic hinges," if results.nonlinear else "an elastic analysis"
    )
    yield paragraph(f"This report gives {analyses} and the checks listed in it. It does not cover:")
    model = results.model
    missing = ["Earthquake code checks: the model defines no earthquake."] * (not model.earthquake)
    missing += ["Code wind forces: none are generated."] * all(check.chapter != "wind" for check in results.checks)
    missing += [f"{check.title}: not checked." for check in results.checks if check.verdict == "not checked"]
    missing.append(_BEYOND_HINGES if results.nonlinear else "Behaviour beyond the elastic range.")
    missing.append(_BEYOND_DESIGN if model.design else _WITHOUT_DESIGN)
    yield from (paragraph(text, bullet=True) for text in (*missing, *_NOT_COVERED))
