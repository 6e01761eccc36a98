"""Variants side by side, and sweeps."""

from collections.abc import Iterator, Mapping

from rangka.checks.checked import CheckedResults
from rangka.errors import list_names
from rangka.model.sweeps import Sweep
from rangka.report.chapters.checks import chart_figure
from rangka.report.document import Block, Heading, paragraph, verbatim
from rangka.report.listings import listing, table_listing
from rangka.studies.comparison import PLOTS, Comparison, current_by_variant
from rangka.studies.sweep_views import plotted, sweep_chart, sweep_summary, sweep_table
from rangka.studies.sweeping import holds_for
from rangka.tables import Table
from rangka.units import UnitSystem

_VARIANTS_ACROSS = 5
_NOT_PRINTED = ("weight", "base_shear", "best", "soft_story", "mass_irregularity")


def variants(others: Mapping[str, CheckedResults], results: CheckedResults, units: UnitSystem) -> Iterator[Block]:
    model = results.model
    if len(model.variants) < 2:
        return
    comparison = Comparison(current_by_variant(model, [results, *others.values()]))
    names, cells = list(comparison.results), comparison.cells(units)
    yield paragraph(f"The rest of this report describes the variant {model.variant}.")
    if missing := [name for name in model.variants if name not in names]:
        yield paragraph(f"Left out for want of current results: {list_names(missing, 20)}.")
    if len(names) < 2:
        return
    for start in range(0, len(names), _VARIANTS_ACROSS):
        part = slice(start, start + _VARIANTS_ACROSS)
        rows = [(label, *texts[part]) for label, texts in cells.items()]
        caption = f"Key figures, with the change from {comparison.reference}. Displacements are elastic"
        yield listing(caption, ("", *map(verbatim, names[part])), rows, (False, *[True] * len(names[part])))
    if failed := [(name, "; ".join(titles)) for name, titles in comparison.failed_checks().items() if titles]:
        yield listing("The checks that fail", ("Variant", "Checks"), failed)
    for plot in PLOTS:
        if charts := [chart for way in comparison.directions if (chart := comparison.chart(plot, way)).series]:
            yield chart_figure(charts, units)


def sweeps(results: CheckedResults, units: UnitSystem) -> Iterator[Block]:
    model = results.model
    for sweep in (sweep for sweep in model.all(Sweep).values() if sweep.trials):
        yield Heading(sweep.name)
        if not holds_for(sweep, model):
            yield paragraph("The model has changed since this sweep, so it is left out. Run it again.")
            continue
        yield paragraph(sweep_summary(sweep, units))
        charts = [sweep_chart(model, sweep, figure) for figure in plotted(sweep)]
        yield from (chart_figure(pair, units) for pair in (charts[:2], charts[2:]))
        table = sweep_table(sweep)
        shown = {column: table[column.name] for column in table.columns if column.name not in _NOT_PRINTED}
        yield table_listing(Table(table.name, table.title, dict(shown)), units)
