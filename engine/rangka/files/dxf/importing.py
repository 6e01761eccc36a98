"""Adding a drawing's lines to a model."""

from collections import Counter
from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np

from rangka.arrays import Array
from rangka.errors import InputError, count_of, list_names
from rangka.files.atomic import PathLike
from rangka.files.dxf.beams import add_beams
from rangka.files.dxf.grids import add_grid_lines
from rangka.files.dxf.reading import UNITS, Drawing, Layer, printable, read_drawing
from rangka.model.geometry import TOLERANCE, Story, coordinate
from rangka.model.model import Model
from rangka.model.notes import ImportNote
from rangka.model.tracings import Tracing
from rangka.records import Record, choice, number
from rangka.sections.section import Section

PURPOSES = ("tracing", "grids", "beams")
_ORIGIN = number("The origin")
_FARTHEST = coordinate()["high"]


def import_dxf(
    model: Model,
    path: PathLike,
    as_: str,
    *,
    layers: Iterable[str] | None = None,
    units: str | None = None,
    stories: Iterable[str] | None = None,
    section: str | None = None,
    origin: Sequence[float] = (0.0, 0.0),
) -> list[Record]:
    """Read a drawing's lines as 'grids', 'beams' or a 'tracing', and return the records made of them.

    `layers` defaults to those that are on, `units` (mm, cm, dm, m, in or ft) to the drawing's own, and `stories`
    to all. `origin` is the point of the drawing, in its unit, that lands on the model's (0, 0). What is skipped
    is recorded in the model as `ImportNote` records.
    """
    drawing = read_drawing(path)
    return add_drawing(model, drawing, as_, layers=layers, units=units, stories=stories, section=section, origin=origin)


def add_drawing(
    model: Model,
    drawing: Drawing,
    as_: str,
    *,
    layers: Iterable[str] | None = None,
    units: str | None = None,
    stories: Iterable[str] | None = None,
    section: str | None = None,
    origin: Sequence[float] = (0.0, 0.0),
) -> list[Record]:
    """`import_dxf`, for a drawing that is read already."""
    choice("The purpose", PURPOSES).checked(as_)
    if units is None and drawing.unit is None:
        raise InputError(f"'{drawing.name}' does not state a unit that Rangka knows. Give one of {', '.join(UNITS)}.")
    unit = choice("The unit", UNITS).checked(drawing.unit if units is None else units)
    if np.shape(origin) != (2,):
        raise InputError(f"Give the origin as (x, y), not {origin!r:.60}.")
    shift, size = np.array([*map(_ORIGIN.checked, origin), 0.0]), UNITS[unit][1]
    chosen = _chosen_layers(drawing, layers)
    floors = None if stories is None else [model.get(Story, name).name for name in _listed(stories)]
    if floors == [] and as_ != "grids":
        raise InputError("Choose at least one story.")
    rows = [row for layer in chosen for row in layer.lines + (layer.chords if as_ != "grids" else [])]
    skipped: Counter[str] = Counter()
    lines, flattened = _in_plan(np.reshape(rows, (-1, 2, 3)) - shift, size, as_, skipped)
    if not len(lines):
        raise InputError(f"The chosen layers of '{drawing.name}' have no lines to use. Check the layers and the unit.")
    with model.transaction():
        added: Sequence[Record]
        if as_ == "grids":
            labels = [((x - shift[0]) * size, (y - shift[1]) * size, text) for x, y, text in drawing.labels]
            added = add_grid_lines(model, lines, labels, skipped)
        elif as_ == "beams":
            if section is None or not model.stories:
                raise InputError("Beams need a section and a story. Define them, and choose the section.")
            added = add_beams(model, lines, floors or list(model.stories), model.get(Section, section).name, skipped)
        else:
            name = printable(Path(drawing.name).stem) or Tracing.prefix
            name = model.free_name(Tracing, f"{name}-") if name in model.all(Tracing) else name
            added = [
                model.add(Tracing(name, stories=tuple(floors or ()), lines=tuple(map(tuple, lines.reshape(-1, 4)))))
            ]
        if not added:
            raise InputError(f"Nothing in these layers is new to the model. {list_names(+skipped)}: all were skipped.")
        read = {"grids": "Grid lines", "beams": "Beams", "tracing": "Lines to trace"}[as_]
        source = f"Read in {unit}, from {list_names((layer.name for layer in chosen), 20)}."
        notes = [("read", read, len(lines if as_ == "tracing" else added), False, source)]
        notes += [("left-out", subject, count, False, "") for subject, count in skipped.items()]
        notes += _losses(drawing, chosen, as_, flattened)
        for outcome, subject, count, matters, detail in notes:
            if count:
                about = {"subject": subject, "detail": f"{printable(drawing.name)}. {detail}".strip()}
                name = model.free_name(ImportNote)
                model.add(ImportNote(name, outcome=outcome, count=count, changes_results=matters).changed(**about))
    return list(added)


def _listed(names: Iterable[str]) -> list[str]:
    return [names] if isinstance(names, str) else list(dict.fromkeys(names))


def _chosen_layers(drawing: Drawing, names: Iterable[str] | None) -> list[Layer]:
    if names is None:
        return [layer for layer in drawing.layers.values() if layer.shown]
    known = {name.casefold(): layer for name, layer in drawing.layers.items()}
    wanted = {str(name).casefold(): name for name in _listed(names)}
    if missing := [name for key, name in wanted.items() if key not in known]:
        raise InputError(f"'{drawing.name}' has no layer '{missing[0]}'. It has {list_names(drawing.layers, 30)}.")
    return [known[key] for key in wanted]


def _in_plan(lines: Array, size: float, as_: str, skipped: Counter[str]) -> tuple[Array, int]:
    """The lines in metres, seen from above, and how many were flattened if they were not all at one height."""
    sound = (abs(lines) <= _FARTHEST / size).all(axis=(1, 2))
    skipped["Lines with impossible coordinates"] += int((~sound).sum())
    lines = lines[sound] * size
    least = TOLERANCE * (1 if as_ == "tracing" else 10)
    long = np.linalg.norm(lines[:, 1, :2] - lines[:, 0, :2], axis=1) >= least
    skipped[f"Lines shorter than {1000 * least:g} mm in plan"] += int((~long).sum())
    lines = lines[long]
    return lines[..., :2].round(6), len(lines) if len(lines) and np.ptp(lines[..., 2]) > TOLERANCE else 0


def _losses(drawing: Drawing, chosen: list[Layer], as_: str, flattened: int) -> list[tuple[str, str, int, bool, str]]:
    structural, curves = as_ == "beams", sum(layer.curves for layer in chosen)
    others = sum((layer.skipped for layer in chosen), Counter[str]())
    names = {layer.name for layer in chosen}
    unused = [layer for layer in drawing.layers.values() if layer.count and layer.name not in names]
    kinds = ", ".join(f"{count:,} {kind}" for kind, count in others.most_common())
    where = f"{count_of(len(unused), 'layer')}: {list_names((layer.name for layer in unused), 20)}."
    return [
        ("left-out", "Curves", curves, False, "A grid line is straight.")
        if as_ == "grids"
        else ("approximated", "Curves", curves, structural, "Each became straight chords."),
        ("approximated", "Lines at different heights", flattened, structural, "They were laid flat in one plan."),
        ("left-out", "Objects that are not lines", others.total(), False, f"{kinds}."),
        ("left-out", "Lines on other layers", sum(layer.count for layer in unused), False, where),
    ]
