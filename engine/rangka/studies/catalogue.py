"""The tables that belong to a whole project rather than to one set of results."""

from collections.abc import Callable, Iterable
from functools import partial

from rangka.checks.checked import CheckedResults
from rangka.model.model import Model
from rangka.model.sweeps import Sweep
from rangka.studies.comparison import Comparison, current_by_variant
from rangka.studies.sweep_views import sweep_table
from rangka.studies.sweeping import holds_for
from rangka.tables import Table


def study_tables(model: Model, results: Iterable[CheckedResults]) -> dict[str, tuple[str, Callable[[], Table]]]:
    """By name, each one's title and maker: the comparison of the variants that have results, and every sweep."""
    tables: dict[str, tuple[str, Callable[[], Table]]] = {}
    if len(current := current_by_variant(model, results)) > 1:
        tables["variant-comparison"] = "Variants compared", lambda: Comparison(current).table
    for number, sweep in enumerate((sweep for sweep in model.all(Sweep).values() if sweep.trials), 1):
        title = sweep.name
        if not holds_for(sweep, model):
            title += " (out of date)"
        tables[f"sweep-{number}"] = title, partial(_titled, f"sweep-{number}", title, sweep)
    return tables


def _titled(name: str, title: str, sweep: Sweep) -> Table:
    table = sweep_table(sweep)
    return Table(name, table.title.replace(sweep.name, title, 1), {c: table[c.name] for c in table.columns})
