"""Ground motions from a file of any known format."""

from collections.abc import Sequence
from pathlib import Path

from rangka.errors import InputError
from rangka.files.atomic import PathLike
from rangka.files.e2k.text import clean_name
from rangka.files.motions.agencies import FORMATS
from rangka.files.motions.columns import table_channels
from rangka.files.motions.contents import Channel, Need, Preview, UnsettledError, naming, not_acceleration
from rangka.files.motions.lines import Line, read_lines
from rangka.files.motions.statements import ASK_UNIT, same_step, size_in_g
from rangka.files.motions.table import read_table
from rangka.motions.motion import GroundMotion

_SHOWN = 40  # lines
_ENDINGS = {".vt2": "velocity", ".dt2": "displacement"}
_QUESTIONS = {"unit": ASK_UNIT, "step": "It does not state its time step. Give --dt in seconds (`step` in a script)."}


def read_motions(
    path: PathLike,
    unit: str | None = None,
    step: float | None = None,
    column: int | Sequence[int] | None = None,
    *,
    layout: str | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
) -> list[GroundMotion]:
    """Every acceleration channel or column of a file. What it leaves unsaid must be given, and the rest must agree.

    `column` counts a table's columns from 1, time included. `layout` is 'columns' where each is a series, or
    'wrapped' where one series runs along the lines. `decimal` is '.' or ','. Raises FileError.
    """
    found = preview_motions(path, unit, step, column, layout=layout, decimal=decimal, sheet=sheet)
    with naming(path):
        if found.needs:
            raise InputError(" ".join([found.question, *(_QUESTIONS[need] for need in found.needs[1:])]))
        return [
            GroundMotion(
                name,
                step=channel.step or step or 0.0,
                samples=(channel.values * (size_in_g(channel.unit, unit) or 0.0)).tolist(),
                source=clean_name(channel.source or Path(path).name),
                processing=channel.processing,
            )
            for name, channel in zip(_names(Path(path), found.channels), found.channels, strict=True)
        ]


def preview_motions(
    path: PathLike,
    unit: str | None = None,
    step: float | None = None,
    column: int | Sequence[int] | None = None,
    *,
    layout: str | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
) -> Preview:
    """What a file holds and what `read_motions` still needs. Raises FileError only for a bad file or a bad answer."""
    lines: list[Line] = []
    with naming(path):
        check_decimal(decimal)
        if layout not in (None, "columns", "wrapped"):
            raise InputError(f"Give --layout as columns or wrapped, not '{layout}'.")
        try:
            lines = read_lines(path, sheet)
            kind, channels = _channels(lines, [column] if isinstance(column, int) else column or (), layout, decimal)
        except UnsettledError as error:
            return Preview("table", first_lines(lines), error.columns, (error.need,), str(error), error.sheets)
        needs: list[Need] = []
        if any(channel.unit is None for channel in channels) and (other := _ENDINGS.get(Path(path).suffix.lower())):
            raise not_acceleration(other)
        if None in [size_in_g(channel.unit, unit) for channel in channels]:
            needs.append("unit")
        for channel in channels:
            if channel.step and step is not None and not same_step(channel.step, step):
                raise InputError(
                    f"Its time step is {channel.step:g} s, not {step:g}. Give that time step, or correct the file."
                )
        if step is None and not all(channel.step for channel in channels):
            needs.append("step")
        return Preview(kind, first_lines(lines), channels, tuple(needs), _QUESTIONS[needs[0]] if needs else "")


def check_decimal(decimal: str | None) -> None:
    if decimal not in (None, ".", ","):
        raise InputError(f"Give --decimal as . or , and not as '{decimal}'.")


def first_lines(lines: list[Line]) -> list[str]:
    return [line.text[:200] for line in lines[:_SHOWN]]


def _channels(
    lines: list[Line], columns: Sequence[int], layout: str | None, decimal: str | None
) -> tuple[str, list[Channel]]:
    for kind, reader in FORMATS.items():
        try:
            channels = reader(lines)
        except UnsettledError as error:
            raise InputError(f"Its values are not written as {kind} writes them. Download it again.") from error
        if channels:
            if columns or layout == "columns":
                raise InputError(f"A {kind} file has no columns to choose. Choose no column and no layout.")
            return kind, channels
    return "table", table_channels(read_table(lines, decimal), layout, columns)


def _names(path: Path, channels: list[Channel]) -> list[str]:
    # K-NET tells the components of a record apart only by their endings.
    stem = path.name if path.suffix[1:3].upper() in ("NS", "EW", "UD") else path.stem
    labels = [channel.label for channel in channels]
    if len(labels) == 1:
        return [clean_name(stem)]
    distinct = all(labels) and len(set(labels)) == len(labels)
    return [clean_name(f"{stem} {label[:40] if distinct else number}") for number, label in enumerate(labels, 1)]
