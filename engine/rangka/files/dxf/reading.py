"""The lines and labels of a DXF file, by layer, in the drawing's own unit."""

import os
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path
from typing import Any

from rangka.errors import FileError
from rangka.files.atomic import PathLike
from rangka.files.bounded import read_bounded
from rangka.limits import DRAWING_OBJECTS, IMPORT_BYTES

UNITS = {"mm": (4, 0.001), "cm": (5, 0.01), "dm": (14, 0.1), "m": (6, 1.0), "in": (1, 0.0254), "ft": (2, 0.3048)}
_LINEAR = ("LINE", "LWPOLYLINE", "POLYLINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE")
_CHORDS = 6  # to each piece of a curve, which is at most a quarter circle


@dataclass
class Layer:
    name: str
    shown: bool = True  # neither off nor frozen
    lines: list[tuple[float, ...]] = field(default_factory=list)  # x, y, z of the start, then of the end
    chords: list[tuple[float, ...]] = field(default_factory=list)  # likewise, along curves
    curves: int = 0
    skipped: Counter[str] = field(default_factory=Counter)  # by the kind of object

    @property
    def count(self) -> int:
        return len(self.lines) + len(self.chords)


@dataclass
class Drawing:
    name: str
    unit: str | None  # None unless the file states one of UNITS
    layers: dict[str, Layer] = field(default_factory=dict)
    labels: list[tuple[float, float, str]] = field(default_factory=list)


def read_drawing(path: PathLike) -> Drawing:
    """Read model space, with blocks exploded."""
    from ezdxf.filemanagement import readfile

    content = read_bounded(path, IMPORT_BYTES)
    if content.startswith(b"AC10"):
        raise FileError(f"'{path}' is a DWG drawing. Save it as DXF in your CAD program, and import that.")
    try:
        file = readfile(os.fspath(path))
        # ezdxf makes up a header, in metres, for a file that has none.
        code = file.header.get("$INSUNITS") if b"$INSUNITS" in content else None
        drawing = Drawing(Path(path).name, next((name for name, unit in UNITS.items() if unit[0] == code), None))
        _Walk(file, drawing).through(file.modelspace(), "0", ())
    except FileError:
        raise
    except Exception as error:  # a damaged file makes the library raise nearly anything
        detail = f" ({str(error).strip().rstrip('.'):.120})" if str(error) and not isinstance(error, OSError) else ""
        raise FileError(
            f"'{path}' is not a DXF drawing, or is damaged{detail}. Save it again as DXF in your CAD program."
        ) from None
    if not any(layer.count for layer in drawing.layers.values()):
        raise FileError(f"'{path}' has no lines in model space. Bind external references, or explode its objects.")
    return drawing


def printable(text: str) -> str:
    return "".join(letter for letter in text if letter.isprintable()).strip()


class _Walk:
    def __init__(self, file: Any, drawing: Drawing) -> None:
        self._drawing, self._seen = drawing, 0
        self._known = {  # CAD programs ignore the case of a layer's name
            entry.dxf.name.casefold(): Layer(printable(entry.dxf.name), entry.is_on() and not entry.is_frozen())
            for entry in file.layers
        }

    def _layer(self, name: str) -> Layer:
        if name.casefold() not in self._known:
            self._known[name.casefold()] = Layer(printable(name))
        layer = self._known[name.casefold()]
        return self._drawing.layers.setdefault(layer.name, layer)

    def _count(self) -> None:
        self._seen += 1
        if self._seen > DRAWING_OBJECTS:
            raise FileError(
                f"'{self._drawing.name}' has more than {DRAWING_OBJECTS:,} objects. Save only the layers you need."
            )

    def through(self, entities: Iterable[Any], inherited: str, blocks: tuple[str, ...]) -> None:
        for entity in entities:
            self._count()
            kind = entity.dxftype()
            name = entity.dxf.layer if entity.dxf.is_supported("layer") else "0"
            name = inherited if name == "0" else name  # layer 0 in a block means the block's layer
            layer = self._layer(name)
            if kind == "INSERT":
                self._block(entity, layer, blocks)
            elif entity.dxf.is_supported("invisible") and entity.dxf.invisible:
                layer.skipped[f"invisible {kind}"] += 1
            elif kind == "LINE":
                layer.lines.append((*entity.dxf.start, *entity.dxf.end))
            elif kind in _LINEAR and not (kind == "POLYLINE" and (entity.is_polygon_mesh or entity.is_poly_face_mesh)):
                _add_path(entity, layer)
            else:
                layer.skipped[printable(kind)] += 1
                if kind in ("TEXT", "MTEXT", "ATTRIB") and layer.shown:
                    self._label(entity)

    def _label(self, entity: Any) -> None:
        place = entity.dxf.insert if entity.dxftype() == "MTEXT" else entity.ocs().to_wcs(entity.get_placement()[1])
        self._drawing.labels.append((place.x, place.y, printable(entity.plain_text())))

    def _block(self, insert: Any, layer: Layer, blocks: tuple[str, ...]) -> None:
        block, name = insert.block(), insert.dxf.name.casefold()
        if name in blocks:
            raise ValueError(f"block {insert.dxf.name} contains itself")
        if block is None or block.block.is_xref:
            layer.skipped["external or missing block"] += 1
            return

        def skip(entity: Any, reason: str) -> None:
            layer.skipped[printable(entity.dxftype())] += 1

        for copy in insert.multi_insert() if insert.mcount > 1 else [insert]:
            self._count()
            self.through(copy.attribs, layer.name, blocks)
            self.through(copy.virtual_entities(skipped_entity_callback=skip), layer.name, (*blocks, name))


def _add_path(entity: Any, layer: Layer) -> None:
    from ezdxf.path import Command, make_path
    from ezdxf.path import Path as Outline

    path = make_path(entity)
    start = path.start
    layer.curves += path.has_curves
    for step in path.commands():
        if step.type == Command.LINE_TO:
            layer.lines.append((*start, *step.end))
        elif step.type != Command.MOVE_TO:
            piece = Outline(start)
            piece.append_path_element(step)
            layer.chords += [(*a, *b) for a, b in pairwise(piece.flattening(1e30, _CHORDS))]
        start = step.end
