"""Drawing a chart with Matplotlib. Needs no display."""

import io
from collections.abc import Iterator, Sequence
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING, Any

from rangka.errors import InputError
from rangka.files.atomic import PathLike, write_atomically
from rangka.language import current_reader, local_number, tr, tr_value
from rangka.tables import Chart
from rangka.units import SYSTEMS, UnitSystem

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_COLOURS = ("#2f7ed8", "#e8702a", "#2ca36b", "#d6455d", "#9467bd", "#17a2b8", "#b59a00", "#8c6d5c")
_LIMITS = ("#d62728", "#f08c00")
_BESIDE_LIMITS = ("#2f7ed8", "#2ca36b", "#9467bd", "#17a2b8", "#8c6d5c")  # neither red nor orange
_VERDICTS = {"pass": "#2ca36b", "fail": "#d62728"}
_BESIDE_VERDICTS = ("#2f7ed8", "#7b8594", "#9467bd")  # neither red nor green
_FEWEST_LEVELS, _LEVELS_PER_INCH = 13, 3.7
_HANDLE, _LETTER = 0.38, 0.06  # inches of a legend's entry


def _looks(chart: Chart) -> Iterator[dict[str, Any]]:
    bounds = sorted((line for line in chart.series if line.limit), key=lambda line: -abs(line.x).max(initial=0))
    colours: tuple[str, ...] = _BESIDE_LIMITS if bounds else _COLOURS
    if any(line.verdict for line in chart.series):
        colours = _BESIDE_VERDICTS
    numbers = count()
    for line in chart.series:
        if line.limit:  # the outermost is red
            rank = bounds.index(line)
            yield {"color": _LIMITS[rank > 0], "linestyle": "-." if rank > 1 else "--", "linewidth": 1.3}
            continue
        if line.verdict:
            yield {"color": _VERDICTS[line.verdict], "marker": "o", "markersize": 3.5}
            continue
        rounds, place = divmod(next(numbers), len(colours))
        if len(line.x) == 1:
            yield {"color": colours[place], "linestyle": "", "marker": "D", "markersize": 6, "zorder": 3}
        elif not line.joined:
            yield {"color": colours[place], "linestyle": "", "marker": "o", "markersize": 2.5}
        else:
            style, marker = ("-", "--", ":")[rounds % 3], "o" if line.markers else ""
            yield {"color": colours[place], "linestyle": style, "marker": marker, "markersize": 3.5}


def _named_levels(levels: Sequence[tuple[str, float]], inches: float) -> list[tuple[str, float]]:
    """Of a tall building, every few from the roof down, and the base."""
    step = -(-len(levels) // max(_FEWEST_LEVELS, round(_LEVELS_PER_INCH * inches)))
    return [levels[0], *reversed(levels[: step // 2 : -step])]


def draw_chart(
    figure: "Figure",
    chart: Chart,
    units: UnitSystem,
    ink: str = "#222831",
    paper: str = "white",
    *,
    legend_below: bool = False,
) -> None:
    figure.clear()
    figure.set_facecolor(paper)
    axes = figure.add_subplot(facecolor=paper)
    x_size, y_size = units.size(chart.x_quantity), units.size(chart.y_quantity)
    lines = [
        axes.plot(line.x / x_size, line.y / y_size, **look)[0]
        for line, look in zip(chart.series, _looks(chart), strict=True)
    ]
    axes.set_title(tr(chart.title), color=ink, fontsize=10, loc="left", parse_math=False)
    axes.set_xlabel(units.heading(tr(chart.x_label), chart.x_quantity), color=ink, fontsize=9, parse_math=False)
    if chart.levels:
        shown = _named_levels(chart.levels, figure.get_figheight())
        axes.set_yticks([height / y_size for _, height in shown], [name for name, _ in shown], parse_math=False)
    else:
        axes.set_ylabel(units.heading(tr(chart.y_label), chart.y_quantity), color=ink, fontsize=9, parse_math=False)
    if chart.from_zero and not any((line.x < 0).any() for line in chart.series):
        axes.set_xlim(left=0)
    if chart.from_zero and not chart.levels and not any((line.y < 0).any() for line in chart.series):
        axes.set_ylim(bottom=0)
    if chart.equal_axes:
        axes.set_aspect("equal")
    axes.locator_params(axis="x", nbins=(4 if chart.levels else 5) if chart.from_zero else 3)
    axes.ticklabel_format(axis="x", scilimits=(-5, 8), useOffset=False)
    use_local_numbers(axes)
    axes.tick_params(colors=ink, labelsize=8)
    axes.grid(color=ink, alpha=0.15)
    for side, spine in axes.spines.items():
        spine.set(color=ink, alpha=0.5, visible=side in ("left", "bottom"))
    if len(lines) > 1 or (chart.levels and lines):
        # Labels are set afterwards: Matplotlib would hide one that starts with "_" and typeset one with "$".
        place: dict[str, Any] = {"loc": "outside right upper"}
        if legend_below:
            longest = max(len(tr_value(line.label)) for line in chart.series)
            columns = min(4, max(1, int(figure.get_figwidth() / (_HANDLE + _LETTER * longest))))
            place = {"loc": "outside lower center", "ncols": columns, "columnspacing": 1.0, "handlelength": 1.6}
        legend = figure.legend(lines, ["-"] * len(lines), fontsize=8, frameon=False, **place)
        for text, line in zip(legend.get_texts(), chart.series, strict=True):
            text.set(text=tr_value(line.label), color=ink, parse_math=False)
    figure.set_layout_engine("constrained")


def use_local_numbers(axes: "Axes") -> None:
    """Ticks with the reader's decimal mark. Matplotlib's own switch needs the locale to be installed."""
    from matplotlib.ticker import ScalarFormatter

    class LocalNumbers(ScalarFormatter):
        def format_ticks(self, values: list[float]) -> list[str]:
            return list(map(local_number, super().format_ticks(values)))

    for axis in (axes.xaxis, axes.yaxis) if current_reader().decimal_comma else ():
        if isinstance(axis.get_major_formatter(), ScalarFormatter):
            axis.set_major_formatter(formatter := LocalNumbers(useOffset=False))
            formatter.set_powerlimits((-5, 8))


def save_chart(path: PathLike, chart: Chart, units: UnitSystem = SYSTEMS["kN-m"]) -> None:
    """Write a chart as .png, .svg or .pdf."""
    from matplotlib.figure import Figure

    kind = Path(path).suffix.lower().lstrip(".")
    if kind not in ("png", "svg", "pdf"):
        raise InputError(f"Cannot tell the format of '{path}'. End its name in .png, .svg or .pdf.")
    figure, image = Figure(figsize=(6.5, 5.5)), io.BytesIO()
    draw_chart(figure, chart, units)
    figure.savefig(image, format=kind, dpi=200)
    write_atomically(path, image.getbuffer())
