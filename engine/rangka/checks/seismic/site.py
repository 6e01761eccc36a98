"""The site class, the spectrum and the design category."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from rangka.checks.check import Check, Verdict
from rangka.checks.seismic.building import Building
from rangka.codes.sni1726.basis import categories
from rangka.codes.sni1726.site import Layer, site_class
from rangka.codes.sni1726.spectrum import DesignSpectrum, study_floor
from rangka.model.cases import Spectrum
from rangka.results.charts import spectra_chart
from rangka.results.rows import from_rows
from rangka.tables import Column, Figure, Phrase, Table, Working
from rangka.units import Quantity as Q


def checks(building: Building) -> Iterator[Check]:
    if building.quake.soil_log:
        yield _site_class(building)
    spectrum = building.basis.spectrum
    yield (
        _site_specific(building, spectrum)
        if isinstance(spectrum, DesignSpectrum) and building.basis.site_specific
        else _spectrum(building)
    )
    if isinstance(spectrum, DesignSpectrum):
        yield _category(building, spectrum)


def _site_class(building: Building) -> Check:
    quake, work = building.quake, Working()
    found = site_class(building.basis.edition, [Layer(*row) for row in quake.soil_log], work)
    columns = [Column(name, field.quantity, field.label) for name, field in quake.fields["soil_log"].columns]
    rows = [[np.nan if cell is None else cell for cell in row] for row in quake.soil_log]
    more: dict[str, Any] = {
        "steps": tuple(work.steps),
        "table": Table("soil-log", "Soil log", from_rows(columns, rows)),
    }
    heading = "site-class", "site", "Site class", "site"
    if found != building.basis.site:
        text = "The soil log gives class {found}, but {used} was chosen. Clear the choice, or correct the log."
        verdict: Verdict = "fail" if found > building.basis.site else "not checked"  # softer is not always safer
        return building.check(
            *heading, verdict, Phrase(text, found=found, used=building.basis.site), question="site", **more
        )
    measures = {step.symbol for step in work.steps} & {"vs", "N", "su"}
    if len(measures) == 1 and not building.basis.edition.american and not building.basis.edition.zoned and found < "SE":
        text = (
            "The soil log gives class {found} by one measure, and the code asks for two of vs, N and su. Add another."
        )
        return building.check(*heading, "not checked", Phrase(text, found=found), question="soil_log", **more)
    return building.check(*heading, "note", Phrase("The top 30 m make the site class {found}.", found=found), **more)


def _spectrum(building: Building) -> Check:
    spectrum, work = building.basis.spectrum, Working()
    spectrum.write(work)
    if isinstance(spectrum, DesignSpectrum):
        raised = " Without a site study, 11.4.8 raises Cs at long periods." if spectrum.has_raised_shear else ""
        summary = Phrase(
            "Site class {site}: SDS = {sds} g and SD1 = {sd1} g." + raised,
            site=spectrum.site,
            sds=spectrum.sds,
            sd1=spectrum.sd1,
        )
    else:
        summary = Phrase("Zone {zone}: Am = {am} g and Ar = {ar}.", zone=spectrum.zone, am=spectrum.am, ar=spectrum.ar)
    chart = spectra_chart({building.basis.edition.title: spectrum}, _periods(building))
    return building.check(
        "spectrum", "site", "Design spectrum", "spectrum", "note", summary, steps=tuple(work.steps), charts=(chart,)
    )


def _periods(building: Building) -> dict[str, float]:
    return {f"Period in {name}": float(building.seismic.periods[axis]) for axis, name in building.directions.items()}


def _site_specific(building: Building, spectrum: DesignSpectrum) -> Check:
    quake, work = building.quake, Working()
    table = building.model.get(Spectrum, str(quake.site_spectrum))
    floor = study_floor(quake.code, building.basis.site, spectrum.ss, spectrum.s1, quake.tl)
    periods = np.union1d(np.array(table.points)[:, 0], [floor.t0, floor.ts]).clip(
        table.points[0][0], table.points[-1][0]
    )
    given, least = table.acceleration(periods), 0.8 * floor.acceleration(periods)
    worst = int((given / least).argmin())
    work.given("SDS", spectrum.sds, "From the study's spectrum, and at least 80% of the code's", Q.ACCELERATION)
    work.given("SD1", spectrum.sd1, "From the study's spectrum, and at least 80% of the code's", Q.ACCELERATION)
    fails = given[worst] < least[worst] * (1 - 1e-6)
    summary = Phrase(
        "At {period} s the study gives {given} g, and 80% of the code's spectrum for class {site} is {least} g."
        + (" Raise the table to it." if fails else ""),
        period=periods[worst],
        given=given[worst],
        site=floor.site,
        least=least[worst],
    )
    return building.check(
        "spectrum",
        "site",
        "Site-specific spectrum",
        "site_specific",
        "fail" if fails else "pass",
        summary,
        steps=tuple(work.steps),
        demand=Figure(least[worst], Q.ACCELERATION),
        capacity=Figure(given[worst], Q.ACCELERATION),
        charts=(spectra_chart({table.name: table, f"The code's, class {floor.site}": floor}, _periods(building)),),
    )


def _category(building: Building, spectrum: DesignSpectrum) -> Check:
    basis, work = building.basis, Working()
    by_sds, by_sd1, category = categories(basis.risk, spectrum)
    work.given(
        "Ie",
        basis.importance,
        f"Importance factor of risk category {basis.risk}",
        clause=basis.edition.clauses["importance"],
    )
    work.given("SDS", spectrum.sds, f"Design acceleration, short: category {by_sds}", Q.ACCELERATION)
    work.given("SD1", spectrum.sd1, f"Design acceleration at 1 s: category {by_sd1}", Q.ACCELERATION)
    work.given("S1", spectrum.s1, "0.75 g or more gives category E, or F in risk category IV", Q.ACCELERATION)
    summary = Phrase(
        "Design category {category}: {first} by SDS and {second} by SD1.",
        category=category,
        first=by_sds,
        second=by_sd1,
    )
    return building.check(
        "design-category", "site", "Seismic design category", "category", "note", summary, steps=tuple(work.steps)
    )
