"""Load patterns, and the loads on joints, members and areas."""

from typing import Any

import numpy as np

from rangka.files.e2k.areas import Areas
from rangka.files.e2k.job import Job, defined
from rangka.files.e2k.keywords import DIRECTIONS, PATTERN_TYPES
from rangka.files.e2k.members import Members
from rangka.files.e2k.text import Entry
from rangka.mesh.sheets import area_axes
from rangka.model.areas import Area, Floor, Ramp, Wall
from rangka.model.geometry import FREEDOMS
from rangka.model.loads import AreaLoad, JointLoad, LineLoad, Load, Pattern, PointLoad, RampLoad, Settlement, WallLoad

_KINDS = {name.upper(): kind for kind, name in PATTERN_TYPES.items()} | {
    "QUAKE": "seismic",
    "SEISMIC (DRIFT)": "seismic",
    "REDUCIBLE LIVE": "live",
    "REDUCE LIVE": "live",
    "SUPERDEAD": "super-dead",
}
_DIRECTIONS = {word: direction for direction, word in DIRECTIONS.items()} | {"GRAVITY": "gravity"}
_VECTORS = {"gravity": (0, 0, -1), "x": (1, 0, 0), "y": (0, 1, 0), "z": (0, 0, 1)}


def read_patterns(job: Job) -> dict[str, str]:
    """Rangka's name for each."""
    names = {}
    for entry in job.source.named("LOADCASE" if job.old else "LOADPATTERN").values():
        with entry.blamed():
            kind, name = _KINDS.get(entry.word("TYPE"), "other"), job.unused_name(Pattern, entry.name)
            names[entry.name] = job.model.insert(
                Pattern(name, kind=kind, self_weight=entry.number("SELFWEIGHT", 0))
            ).name
        if entry.word("TYPE") == "NOTIONAL":
            job.left_out(entry, "Automatic notional loads", "Each pattern holds only the loads assigned to it.")
    return names


class Loads:
    def __init__(self, job: Job, patterns: dict[str, str]) -> None:
        self.job, self.model, self.patterns = job, job.model, patterns
        self.on_areas = job.source.each("AREALOAD", 2)
        self._sets = job.source.named("SHELLUNIFORMLOADSET")

    def add_all(self, members: Members, areas: Areas) -> None:
        for entry in self.job.source.each("POINTLOAD", 2):
            with entry.blamed():
                self._add_joint_load(entry, members)
        for entry in self.job.source.each("LINELOAD", 2):
            with entry.blamed():
                self._add_member_load(entry, members)
        for entry in self.on_areas:
            if entry.names not in areas.placed:
                raise entry.refuse("no such area is assigned to that story. Delete the load, or assign the area.")
            with entry.blamed():
                self._add_area_loads(entry, areas.placed[entry.names])
        for entry in self._sets.values():
            entry.skip()

    def _add(self, entry: Entry, kind: type[Load], pattern: str | None = None, /, **fields: Any) -> None:
        name = defined(entry, self.patterns, entry.text("LC") if pattern is None else pattern, "load pattern")
        self.model.insert(kind(self.model.free_name(kind), pattern=name, **fields))

    def _leave(self, entry: Entry, why: str = "") -> None:
        what = (
            f"{entry.word('TYPE')} loads along {entry.word('DIR')}"
            if entry.has("DIR")
            else f"{entry.word('TYPE')} loads"
        )
        self.job.left_out(
            entry, f"Loads in pattern {entry.text('LC', '?'):.40}", why or f"Rangka does not read {what:.60} there."
        )
        entry.skip()

    def _add_joint_load(self, entry: Entry, members: Members) -> None:
        joint, value = (
            members.joint(entry, entry.name, members.layout.level(entry, entry.names[1])).name,
            self.job.value,
        )
        if entry.word("TYPE") == "FORCE":
            forces = {
                key.lower(): value(entry, key, 1, int(key[0] == "M"), 0) for key in ("FX", "FY", "FZ", "MX", "MY", "MZ")
            }
            self._add(entry, JointLoad, joint=joint, **forces)
        elif entry.word("TYPE").startswith("DISP"):
            self._add(
                entry,
                Settlement,
                joint=joint,
                **{key: value(entry, key.upper(), 0, int(key[0] == "u"), 0) for key in FREEDOMS},
            )
        else:
            self._leave(entry)

    def _add_member_load(self, entry: Entry, members: Members) -> None:
        kind, word, value = entry.word("TYPE"), entry.word("DIR"), self.job.value
        direction = _DIRECTIONS.get(word.removesuffix("PROJ").strip())
        if direction is None or kind not in ("UNIFF", "TRAPF", "POINTF", "POINTM"):
            return self._leave(entry)
        carrier = members.load_carrier(entry, entry.names)
        if carrier is None or (carrier[1] and direction not in _VECTORS):
            return self._leave(entry, "The line under them has no member to carry them.")
        (member, reverse), scale = carrier, 1.0
        if word.endswith("PROJ") and direction in _VECTORS:
            span = np.diff(self.model.ends(self.model.frames[member]), axis=0)[0]
            scale = float(np.linalg.norm(np.cross(span, _VECTORS[direction])) / np.linalg.norm(span))

        def place(key: str, default: float | None = None) -> float:
            fraction = entry.number(key, default)
            fraction = min(max(fraction, 0.0), 1.0) if -1e-4 < fraction < 1 + 1e-4 else fraction
            return 1 - fraction if reverse else fraction

        common = {"member": member, "direction": direction}
        if kind == "UNIFF":
            return self._add(entry, LineLoad, **common, intensity=scale * value(entry, "FVAL", 1, -1))
        if kind != "TRAPF":
            size = (
                {"force": value(entry, "FVAL", 1, 0)}
                if kind == "POINTF"
                else {"moment": value(entry, "MVAL" if entry.has("MVAL") else "FVAL", 1, 1)}
            )
            return self._add(entry, PointLoad, **common, **size, position=place("RDIST"))
        (start, first), (end, last) = sorted(
            (place(f"RD{key}"), scale * value(entry, f"F{key}", 1, -1)) for key in ("START", "END")
        )
        if end > start:
            self._add(
                entry,
                LineLoad,
                **common,
                intensity=first,
                end_intensity=None if last == first else last,
                start=start,
                end=end,
            )
        return None

    def _add_area_loads(self, entry: Entry, areas: list[Area]) -> None:
        if entry.word("TYPE") == "UNIFLOADSET":
            loads = defined(entry, self._sets, [*entry.values("TYPE"), ""][1], "load set").terms(
                "LOADPAT", factor="VALUE"
            )
            direction: str | None = "gravity"
        elif entry.word("TYPE") == "UNIFF":
            loads, direction = (
                [(entry.text("LC"), entry.number("FVAL"))],
                _DIRECTIONS.get(entry.word("DIR").removesuffix("PROJ").strip()),
            )
        else:
            return self._leave(entry)
        if direction == "gravity" and len(areas) == 1 and isinstance(wall := areas[0], Wall):
            return self._weigh_down(entry, wall, loads)
        hosts = [_host(area, direction, entry.word("DIR").endswith("PROJ")) for area in areas]
        if not hosts or None in hosts:
            return self._leave(entry, "" if hosts else "The area under them was left out.")
        for kind, place, share in filter(None, hosts):
            for pattern, size in loads:
                self._add(
                    entry,
                    kind,
                    pattern,
                    **place,
                    pressure=float(f"{share * size * self.job.force / self.job.length**2:.13g}"),
                )
        return None

    def _weigh_down(self, entry: Entry, wall: Wall, loads: list[tuple[str, float]]) -> None:
        self.job.approximated(entry, "Gravity loads on walls", "Each acts at its wall's four corners.")
        quarter = wall.length * (wall.top - wall.bottom) / 4 * self.job.force / self.job.length**2
        for corner in wall.outline():
            for pattern, size in loads:
                self._add(entry, JointLoad, pattern, joint=self.model.joint_at(corner).name, fz=-size * quarter)


def _host(area: Area, direction: str | None, projected: bool) -> tuple[type[Load], dict[str, str], float] | None:
    """The kind of load that an area takes in a direction, and the factor on its pressure."""
    if isinstance(area, Floor) and direction in ("gravity", "z", "local-3"):
        return AreaLoad, {"floor": area.name}, 1.0 if direction == "gravity" else -1.0
    if isinstance(area, Ramp) and direction in ("gravity", "z"):
        corners = np.array(area.outline())
        normal = np.cross(corners, np.roll(corners, -1, axis=0)).sum(axis=0)
        share = float(abs(normal[2]) / np.linalg.norm(normal)) if projected else 1.0
        return RampLoad, {"ramp": area.name}, share if direction == "gravity" else -share
    if isinstance(area, Wall) and direction:
        share = (
            float(area_axes(area)[2] @ _VECTORS[direction]) if direction in _VECTORS else float(direction == "local-3")
        )
        return (WallLoad, {"wall": area.name}, round(share)) if abs(share) > 0.9999 else None
    return None
