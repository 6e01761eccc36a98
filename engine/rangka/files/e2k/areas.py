"""Floors, walls, ramps and openings."""

import math
from typing import Any

import numpy as np

from rangka.arrays import Array
from rangka.files.e2k.definitions import Definitions, modifiers
from rangka.files.e2k.job import Job, define_once, defined
from rangka.files.e2k.keywords import AREA_MODIFIERS
from rangka.files.e2k.layout import Layout
from rangka.files.e2k.members import Key, spread_springs
from rangka.files.e2k.text import Entry, LineError, clean_name, to_number
from rangka.mesh.sheets import area_axes
from rangka.model.areas import Area, Floor, Opening, Ramp, Wall, WallOpening
from rangka.model.geometry import TOLERANCE
from rangka.sections.section import ShellSection

_FLAT = 3 * TOLERANCE
_SOFT = 0.01  # so that a membrane made to bend adds little frame action
_MESH_KEYS = ("OBJMESHTYPE", "MAXMESHSIZE", "MESHFLOORN1", "MESHFLOORN2", "MESHWALLN1", "MESHWALLN2")


class Areas:
    def __init__(self, job: Job, layout: Layout, definitions: Definitions) -> None:
        self.job, self.model, self.layout, self.definitions = job, job.model, layout, definitions
        self.placed: dict[Key, list[Area]] = {}
        self.assignments = job.source.merged("AREAASSIGN", 2)
        self._springs = job.source.named("AREASPRING")
        self._templates: dict[str, list[tuple[str, int]]] = {}
        for line in job.source.lines("AREA"):
            words = [token.text for token in line.tokens]
            count = int(to_number(words[2], line.number, "The corner count")) if words[2:] else 0
            if count < 3 or len(words) not in (3 + count, 3 + 2 * count):
                raise LineError(f"Line {line.number}: an AREA takes its corner count, its points and their stories.")
            below = [int(to_number(word, line.number, "A story count")) for word in words[3 + count :]] or [0] * count
            define_once(self._templates, line, list(zip(words[3 : 3 + count], below, strict=True)))

    def add_all(self, loaded: set[Key]) -> None:
        self.model.set_options(mesh_membranes=False)
        for key, entry in self.assignments.items():
            level = self.layout.level(entry, key[1])
            template = defined(entry, self._templates, entry.name, "area")
            corners = np.array([self.layout.point(entry, label, level - below) for label, below in template])
            corners = corners[np.linalg.norm(corners - np.roll(corners, 1, axis=0), axis=1) > TOLERANCE]
            with entry.blamed():
                self.placed[key] = self._add(
                    entry, f"{entry.name}-{self.layout.story_names[level]}", corners, key in loaded
                )
            if not self.placed[key]:
                entry.skip()
        for spring in self._springs.values():
            spring.skip()

    def bend_bare_membranes(self) -> None:
        """ETABS hands the load of a membrane on no beam to its corners. A little bending does the like here."""
        import shapely

        model = self.model
        tops = [(wall.outline()[2], wall.outline()[3]) for wall in model.walls.values()]
        feet = [(wall.outline()[0], wall.outline()[1]) for wall in model.walls.values()]
        ends = np.array([*map(model.ends, model.frames.values()), *tops, *feet]).reshape(-1, 2, 3)
        lines, copies = np.asarray(shapely.linestrings(ends[:, :, :2])), dict[str, str]()
        for key, areas in self.placed.items():
            for floor in areas:
                if not (isinstance(floor, Floor) and floor.section):
                    continue
                if (section := model.get(ShellSection, floor.section)).behaviour != "membrane":
                    continue
                outline, level = shapely.Polygon(floor.corners), (abs(ends[:, :, 2] - floor.elevation) <= _FLAT)
                crossed = any(wall.bottom < floor.elevation < wall.top for wall in model.walls.values())
                if crossed or shapely.dwithin(outline, lines[level.all(axis=1)], _FLAT).any():
                    continue
                if section.name not in copies:
                    name = self.job.unused_name(ShellSection, f"{section.name} bending")
                    soft = {f"m{axes}_modifier": _SOFT for axes in ("11", "22", "12")}
                    copies[section.name] = model.insert(section.changed(name=name, behaviour="thin", **soft)).name
                model.put(model.floors[floor.name].changed(section=copies[section.name]))
                why = f"They carry their load in bending, at {_SOFT:.0%} stiffness, so ignore their deflections."
                self.job.approximated(self.assignments[key], "Membranes on no beam", why)

    def _add(self, entry: Entry, name: str, corners: Array, loaded: bool) -> list[Area]:
        job, opening = self.job, entry.yes("OPENING")
        normal = np.cross(corners - corners[:1], np.roll(corners, -1, axis=0) - corners[:1]).sum(axis=0) / 2
        if len(corners) < 3 or np.linalg.norm(normal) < 1e-4:
            job.left_out(entry, "Areas with no area", "Their corners lie on one line.")
            return []
        level, upright = np.ptp(corners[:, 2]) <= _FLAT, _rectangle(corners, normal)
        if opening and (level or upright):
            entry.skip()
            places = self._plans(entry, corners) if level else [upright]
            return [self._insert(Opening if level else WallOpening, name, place) for place in places]
        if opening:
            job.left_out(entry, "Openings in ramps, or not rectangular in walls", "The area stays whole there.")
            return []
        if entry.word("SECTION", "NONE") == "NONE":
            if level and (loaded or self.layout.diaphragm(entry, float(np.median(corners[:, 2])))):
                return [
                    self._insert(Floor, name, place | self._floor_fields(entry, None, place))
                    for place in self._plans(entry, corners)
                ]
            job.left_out(
                entry,
                "Areas with no section",
                "They have no stiffness or weight.",
                matters=loaded or entry.word("SPRINGPROP", "NONE") != "NONE",
            )
            return []
        section = self.definitions.shell(entry, entry.text("SECTION"))
        fields = {"section": section.name, **modifiers(entry, Floor, AREA_MODIFIERS)}
        self._note_modelling(entry, membrane=bool(level) and not section.bends)
        if level:
            added = [
                self._insert(Floor, name, place | fields | self._floor_fields(entry, section, place))
                for place in self._plans(entry, corners)
            ]
        elif upright:
            labels = {
                key: clean_name(entry.text(key.upper()))
                for key in ("pier", "spandrel")
                if entry.word(key.upper(), "NONE") != "NONE"
            }
            added = [self._insert(Wall, name, upright | fields | labels)]
            entry.every("DIAPH")
        else:
            return self._ramps(entry, name, corners, normal, fields)
        return [self._with_springs(entry, area, section) for area in added]

    def _insert(self, kind: type[Area], name: str, fields: dict[str, Any]) -> Area:
        return self.model.insert(kind(self.job.unused_name(kind, name), **fields))

    def _plans(self, entry: Entry, corners: Array) -> list[dict[str, Any]]:
        import shapely

        outline, elevation = shapely.Polygon(corners[:, :2]), float(np.median(corners[:, 2]))
        if outline.is_valid:
            return [{"corners": corners[:, :2].tolist(), "elevation": elevation}]
        # An outline that touches itself, as a keyhole round an opening does, is cut into plain ones.
        parts = [part for part in shapely.get_parts(outline.buffer(0)) if isinstance(part, shapely.Polygon)]
        pieces = [
            piece
            for part in parts
            for piece in (shapely.get_parts(shapely.constrained_delaunay_triangles(part)) if part.interiors else [part])
        ]
        self.job.approximated(entry, "Outlines that touch themselves", "Each is cut into plain ones.", matters=False)
        return [
            {"corners": shapely.get_coordinates(piece)[:-1].tolist(), "elevation": elevation}
            for piece in pieces
            if piece.area > 1e-4
        ]

    def _floor_fields(self, entry: Entry, section: ShellSection | None, place: dict[str, Any]) -> dict[str, Any]:
        return {
            "angle": math.remainder(entry.number("ANG", 0), 360),
            "span": "one-way" if section and section.name in self.definitions.one_way else "two-way",
            "diaphragm": self.layout.diaphragm(entry, place["elevation"]),
        }

    def _ramps(self, entry: Entry, name: str, corners: Array, normal: Array, fields: dict[str, Any]) -> list[Area]:
        if not self.model.get(ShellSection, fields["section"]).bends:
            self.job.approximated(entry, "Sloping membranes and decks", "They carry their load in bending.")
        if np.ptp(corners @ normal) / np.linalg.norm(normal) <= _FLAT:
            return [self._insert(Ramp, name, fields | {"corners": corners.tolist()})]
        self.job.approximated(entry, "Warped areas", "Each is cut into flat triangles.")
        fans = [corners[[0, k, k + 1]] for k in range(1, len(corners) - 1)]
        return [
            self._insert(Ramp, name, fields | {"corners": fan.tolist()})
            for fan in fans
            if np.linalg.norm(np.cross(*np.diff(fan, axis=0))) > 1e-4
        ]

    def _with_springs(self, entry: Entry, area: Area, section: ShellSection) -> Area:
        if not (isinstance(area, (Floor, Wall)) and any(key.startswith("SPRING") for key, _, _ in entry.pairs)):
            return area
        springs = spread_springs(self.job, entry, self._springs, area_axes(area), -3)
        if section.bends:
            return self.model.put(area.changed(**springs))
        self.job.left_out(entry, "Springs on membranes", "Springs need a section that bends.")
        return area

    def _note_modelling(self, entry: Entry, *, membrane: bool) -> None:
        meshing = entry.word("OBJMESHTYPE", "DEFAULT")
        if membrane and meshing not in ("DEFAULT", "NOAUTOMESH") and not self.model.options.mesh_membranes:
            self.model.set_options(mesh_membranes=True)
        if meshing not in ("DEFAULT", "AUTOMESH") or entry.has("MAXMESHSIZE"):
            self.job.approximated(
                entry, "Meshes of single areas", "Every wall and floor is meshed at the model's size."
            )
        entry.read.update(_MESH_KEYS, ["ADDRESTRAINT"])
        off_centre, transformed = (
            entry.word("CARDINALPOINT", "MIDDLE") != "MIDDLE",
            entry.yes("TRANSFORMSTIFFNESSFOROFFSETS"),
        )
        if off_centre:
            self.job.approximated(
                entry, "Insertion points of areas", "Each lies on its drawn plane.", matters=transformed
            )


def _rectangle(corners: Array, normal: Array) -> dict[str, Any]:
    """The place of an upright rectangle whose local 3 is along the normal; empty for any other shape."""
    size, (bottom, top) = float(np.linalg.norm(normal)), (float(corners[:, 2].min()), float(corners[:, 2].max()))
    if top - bottom < 10 * TOLERANCE or np.hypot(*normal[:2]) < size / 2:
        return {}
    across = normal[:2] / np.hypot(*normal[:2])
    along = corners[:, :2] @ [-across[1], across[0]]
    length = np.ptp(along)
    if (
        np.ptp(corners[:, :2] @ across) > _FLAT
        or length * (top - bottom) - size > _FLAT * (length + top - bottom) / 2
        or length < 10 * TOLERANCE
    ):
        return {}
    (x1, y1), (x2, y2) = corners[[along.argmin(), along.argmax()], :2].tolist()
    return {"x1": x1, "y1": y1, "x2": x2, "y2": y2, "bottom": bottom, "top": top}
