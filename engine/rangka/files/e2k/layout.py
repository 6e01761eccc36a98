"""Stories, grids and diaphragms, and where a plan point lies on a story."""

import math
from itertools import pairwise

from rangka.errors import InputError
from rangka.files.e2k.job import Job, define_once, defined
from rangka.files.e2k.text import Entry, LineError, to_number
from rangka.model.geometry import TOLERANCE, Diaphragm, GridLine, Point, Story
from rangka.model.structure import BASE_NAME

_PLACES = 6  # older files store single precision: 19.05 is 19.0499992
_FREE_LENGTH = 1.0  # m, of a grid line with nothing across it


def nearest_level(levels: list[float], elevation: float) -> int:
    """The upper one if midway, as in the analysis."""
    return sum((low + high) / 2 < elevation + 1e-9 for low, high in pairwise(levels))


class Layout:
    def __init__(self, job: Job) -> None:
        self.job, self.model = job, job.model
        self.numbers: dict[str, int] = {}  # of each level, by ETABS's name
        self._add_stories()
        self.levels = list(self.model.levels().values())
        self.story_names = list(self.model.levels())
        self.diaphragms = {}
        self._between: dict[tuple[str, int], str] = {}  # by diaphragm and story
        for entry in job.source.named("DIAPHRAGM").values():
            rigid = not entry.word("TYPE", "RIGID").startswith("SEMI")
            self.diaphragms[entry.name] = self.model.insert(
                Diaphragm(job.unused_name(Diaphragm, entry.name), rigid=rigid)
            ).name
        self._points: dict[str, list[float]] = {}
        for line in job.source.lines("POINT"):
            if len(line.tokens) not in (3, 4):
                raise LineError(f"Line {line.number}: a POINT takes a name, X, Y and perhaps a depth. Correct it.")
            values = [to_number(token.text, line.number, "A coordinate") * job.length for token in line.tokens[1:]]
            define_once(self._points, line, [*(round(value, _PLACES) for value in values), 0.0][:3])
        self._add_grids()

    def level(self, user: Entry, story: str) -> int:
        return defined(user, self.numbers, story, "story")

    def point(self, user: Entry, label: str, level: int) -> Point:
        x, y, depth = defined(user, self._points, label, "point")
        if not 0 <= level < len(self.levels):
            raise user.refuse("it reaches below the base or above the roof. Assign it to another story.")
        z = round(self.levels[level] - depth, 9)
        return x, y, next((own for own in self.levels if abs(own - z) <= TOLERANCE), z) if depth else z

    def nearest_level(self, elevation: float) -> int:
        return nearest_level(self.levels, elevation)

    def is_level(self, elevation: float) -> bool:
        return abs(self.levels[self.nearest_level(elevation)] - elevation) <= TOLERANCE

    def diaphragm(self, user: Entry, elevation: float) -> str | None:
        if user.word("DIAPH") in ("", "NONE", "DISCONNECTED", "FROM SHELL OBJECT", "FROM AREA"):
            return None
        name = defined(user, self.diaphragms, user.text("DIAPH"), "diaphragm")
        level = self.level(user, user.names[1])
        if self.is_level(elevation) or self.nearest_level(elevation) == level:
            return name
        # Under its own name it would be tied to the nearest level's floor, which is another story's.
        if (name, level) not in self._between:
            own = self.job.unused_name(Diaphragm, f"{name} {self.story_names[level]}")
            self._between[name, level] = self.model.insert(self.model.get(Diaphragm, name).changed(name=own)).name
        why = "They are nearer another story's level, so they form a diaphragm apart from their own story's."
        self.job.approximated(user, "Diaphragms between stories", why)
        return self._between[name, level]

    def note_heights(self) -> None:
        """Members may rise above the roof, but a floor there suggests a wrong story height."""
        reach = self.levels[-1] + (self.levels[-1] - self.levels[-2:][0]) / 2 + TOLERANCE
        for floor in self.model.floors.values():
            if floor.elevation > reach:
                why = "Story masses, forces and drifts refer to the story levels. Check the story heights."
                self.job.approximated(Entry("", (floor.name,), self._roof_line), "Floors far above the top story", why)

    def _add_stories(self) -> None:
        entries = list(self.job.source.named("STORY").values())[::-1]
        if not entries:
            raise LineError("Line 1: there are no STORY lines, so this is not a whole model. Export it again.")
        base, *stories = entries
        self._roof_line = entries[-1].line
        for entry in entries:
            if len(entry.every("HEIGHT")) > 1:
                raise entry.refuse("two stories have this name. Rename or delete one.", "HEIGHT")
        if not base.has("ELEV"):
            raise base.refuse("the last story must be the base, with its ELEV. Export the model again.")
        with base.blamed():
            self.model.put(
                self.model.options.changed(base_elevation=round(self.job.value(base, "ELEV", 0, 1), _PLACES))
            )
        self.numbers, names = {entry.name: number for number, entry in enumerate(entries)}, {}
        for entry in stories:
            with entry.blamed():
                name = self.job.unused_name(
                    Story, f"{BASE_NAME} story" if entry.name.strip() == BASE_NAME else entry.name
                )
                names[entry.name] = self.model.insert(
                    Story(name, height=round(self.job.value(entry, "HEIGHT", 0, 1), _PLACES))
                )
        for entry in stories:
            if master := names.get(entry.text("SIMILARTO", "")):
                self.model.put(names[entry.name].changed(similar_to=master.name))

    def _add_grids(self) -> None:
        job = self.job
        systems = job.source.named("COORDSYSTEM") | job.source.named("GRIDSYSTEM")
        entries = job.source.each("GRID", 1) + job.source.each("GENGRID", 1)
        for entry in entries:
            system = systems.get(entry.name, Entry("", (), 0))
            if system.word("TYPE", "CARTESIAN") != "CARTESIAN":
                job.left_out(entry, "Cylindrical grids", "Rangka's grid lines are straight.", matters=False)
                entry.skip()
                continue
            place = self._grid_place(entry, system, [other for other in entries if other.name == entry.name])
            try:
                line = GridLine(job.unused_name(GridLine, entry.text("LABEL", "")), **place)  # type: ignore[arg-type]
            except InputError as error:
                job.left_out(entry, "Faulty grid lines", str(error), matters=False)
                continue
            if any(other.changed(name=line.name) == line for other in self.model.all(GridLine).values()):
                job.left_out(entry, "Doubled grid lines", "Another line is at the same place.", matters=False)
            else:
                self.model.insert(line)
        for system in systems.values():
            system.skip()

    def _grid_place(self, entry: Entry, system: Entry, siblings: list[Entry]) -> dict[str, object]:
        def size(own: Entry, key: str, default: float | None = None) -> float:
            return self.job.value(own, key, 0, 1, default)

        origin, turn = complex(size(system, "UX", 0), size(system, "UY", 0)), math.radians(system.number("RZ", 0))
        if entry.has("COORD"):
            along_y, position = entry.word("DIR") == "X", size(entry, "COORD")
            if not turn:
                position += origin.real if along_y else origin.imag
                return {"direction": "x" if along_y else "y", "position": round(position, _PLACES)}
            across = [size(other, "COORD") for other in siblings if other.word("DIR") not in ("", entry.word("DIR"))]
            reach = (min(across, default=0.0) - _FREE_LENGTH, max(across, default=0.0) + _FREE_LENGTH)
            ends = [complex(position, other) if along_y else complex(other, position) for other in reach]
        else:
            ends = [complex(size(entry, f"X{end}"), size(entry, f"Y{end}")) for end in "12"]
        first, last = (origin + end * complex(math.cos(turn), math.sin(turn)) for end in ends)
        return {"direction": "skew", "x1": first.real, "y1": first.imag, "x2": last.real, "y2": last.imag}
