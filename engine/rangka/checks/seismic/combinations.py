"""The generated load combinations, and the loads that they leave out."""

from collections.abc import Iterator

from rangka.checks.check import Check, Verdict
from rangka.checks.seismic.building import Building
from rangka.errors import list_names
from rangka.model.cases import Combination
from rangka.model.loads import LOAD_HOSTS, Pattern
from rangka.results.rows import from_rows
from rangka.tables import Column, Phrase, Table, Working
from rangka.units import Quantity, format_number


def written_out(combination: Combination) -> str:
    """Such as '1.2 Dead + 1.6 Live'."""
    terms = [
        {1.0: "", -1.0: "-"}.get(factor, f"{format_number(factor, 4)} ") + case for case, factor in combination.terms
    ]
    if combination.method == "absolute":
        return " ".join(f"± {term}" for term in terms)
    if combination.method == "add":
        return " + ".join(terms).replace("+ -", "- ")
    return {"envelope": "Envelope of ", "srss": "± SRSS of ", "mean": "± mean of "}[combination.method] + ", ".join(
        terms
    )


def checks(building: Building) -> Iterator[Check]:
    model, basis, work = building.model, building.basis, Working()
    heading = "combinations", "combinations", "Load combinations", "combinations"
    made = [combination for combination in model.all(Combination).values() if combination.generated]
    if not any(combination.purpose != "other" for combination in made):
        text = "None are generated, and the model's own are not compared with the code's."
        yield building.check(*heading, "not checked", Phrase(text), question="combinations")
        return
    if not basis.edition.zoned:
        work.given("SDS", basis.vertical_effect / 0.2, "Design acceleration, short", Quantity.ACCELERATION)
        work.step("Ev/D", "0.2 × {SDS}", basis.vertical_effect, "Vertical effect, added to or taken from the dead load")
    for axis, direction in building.directions.items():
        if not basis.edition.zoned:
            work.given(f"ρ{direction.lower()}", basis.redundancy(axis), f"Redundancy factor in {direction}")
        if "overstrength" in building.quake.combinations:
            work.given(
                f"Ω0{direction.lower()}",
                basis.systems[axis].overstrength,
                f"Overstrength factor in {direction}, which replaces ρ",
            )
    loaded = {load.pattern for kind in LOAD_HOSTS for load in model.all(kind).values()}
    left_out = [
        p.name for p in model.all(Pattern).values() if p.kind == "other" and (p.name in loaded or p.self_weight)
    ]
    verdict: Verdict = "not checked" if left_out else "note"
    text = "Each direction acts in full with 30% of the other, in both senses and with its accidental torsion."
    if building.quake.reduced_live:
        text += " A live load that accompanies another counts by half."
    if not any(pattern.kind == "wind" for pattern in model.all(Pattern).values()):
        text += " The model has no wind load."
    if left_out:
        text += " Pattern {names} is of type 'other', so it is in none of them. Give it a type."
    rows = [
        (one.name, "" if one.purpose == "other" else one.purpose, written_out(one))
        for one in made
        if " envelope" not in one.generated or one.generated[0] == "W"
    ]
    table = Table(
        "generated-combinations",
        "Generated combinations",
        from_rows([Column("name"), Column("purpose"), Column("terms")], rows),
    )
    yield building.check(
        *heading, verdict, Phrase(text, names=list_names(left_out)), steps=tuple(work.steps), table=table
    )
