"""All the piers of a run: their table, sheets and summary."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from rangka.checks.check import Check
from rangka.checks.design import concrete_sheets as sheets
from rangka.checks.design.combinations import earthquake_combinations
from rangka.checks.design.concrete_basis import edition_of, has_special_walls
from rangka.checks.design.designer import overall, tally, verdict_of
from rangka.checks.design.piers.legs import find_legs, principal_axes
from rangka.checks.design.piers.pier import Face, Pier, State, corners
from rangka.checks.design.scope import Scope
from rangka.codes.sni2847.rules import Rule
from rangka.errors import InputError
from rangka.mechanics.frame import M2, M3, V2, P
from rangka.model.areas import Wall
from rangka.results.piers import Cut, cut_forces, wall_cuts
from rangka.results.rows import Columns, from_rows
from rangka.sections.materials import Material
from rangka.sections.section import ShellSection
from rangka.tables import UNWRITTEN, Column, Figure, Phrase, Table, Working
from rangka.units import Quantity as Q

_COLUMNS = (
    *map(Column, ("pier", "story", "vertical_bars", "horizontal_bars", "end_bars", "source")),
    Column("interaction", Q.RATIO),
    Column("shear", Q.RATIO),
    Column("boundary_length", Q.DIMENSION),
    Column("boundary_hoops"),
    Column("ratio", Q.RATIO),
    *map(Column, ("verdict", "limit_state", "clause", "combination", "location", "not_checked")),
)


class Designed(NamedTuple):
    walls: tuple[Wall, ...]
    pier: Pier | None
    worst: dict[str, tuple[State, Rule]]  # of each kind of limit state
    gap: str


def _worst(pier: Pier) -> dict[str, tuple[State, Rule]]:
    pairs = [(state, rule) for state in pier.states() for rule in state.rules(UNWRITTEN)]
    found = dict.fromkeys(state.key for state, _ in pairs)
    pairs.sort(key=lambda pair: (float(sheets.counted(pair[1])), float(pair[1].ratio)))
    last = {state.key: (state, rule) for state, rule in pairs}
    return {key: last[key] for key in found}


class Piers:
    def __init__(self, scope: Scope) -> None:
        self.scope, self.edition, model = scope, edition_of(scope), scope.model
        self._walls = list(model.walls.values())
        materials = (model.get(Material, model.get(ShellSection, wall.section).material) for wall in self._walls)
        self._concrete = np.array([material.kind == "concrete" for material in materials], bool)
        self.special = has_special_walls(scope)

    def _faces(self, cuts: list[Cut]) -> list[Face]:
        scope = self.scope
        found = [find_legs(scope, cut, self._walls) for cut in cuts]
        # About principal axes, the two moments of a spectrum are least tied to each other, so lost signs cost least.
        turns = [principal_axes(legs) for legs, _ in found]
        turned = [
            cut._replace(axes=np.vstack([cut.axes[0], (turn @ cut.axes[:0:-1])[::-1]]))
            for cut, turn in zip(cuts, turns, strict=True)
        ]
        forces = cut_forces(scope.results, turned + [part for _, parts in found for part in parts])
        largest, smallest = np.swapaxes([demand[1:] for demand in scope.demands(forces)], 0, 1)
        faces, start = [], len(cuts)
        for number, (cut, (legs, _)) in enumerate(zip(cuts, found, strict=True)):
            own, start = slice(start, start + len(legs)), start + len(legs)
            loads = corners(largest[:, number, [P, M2, M3]], smallest[:, number, [P, M2, M3]])
            loads[1:] = np.tensordot(turns[number].T, loads[1:], 1)
            shears, axial = np.maximum(largest, -smallest)[:, own, V2].T, -largest[:, own, P].T
            faces.append(Face(cut.location, legs, loads, shears, axial))
        return faces

    @cached_property
    def designed(self) -> dict[tuple[str, str], Designed]:
        """By label and story, from the top down."""
        scope, mesh = self.scope, self.scope.mesh
        cuts = list(wall_cuts(scope.results, "pier")) if self._concrete.any() else []
        faces, places = self._faces(cuts) if cuts and scope.combinations else [], dict[tuple[str, str], list[int]]()
        levels: dict[str, list[float]] = {}
        for number, cut in enumerate(cuts):
            places.setdefault((cut.label, cut.story), []).append(number)
            levels.setdefault(cut.label, []).append(cut.centroid[2])
        shaken, found = earthquake_combinations(scope) if self.special else None, {}
        for (label, story), own in places.items():
            elements = np.concatenate([cuts[number].elements for number in own])
            numbers = np.unique(mesh.topology.shell_area[elements]) - len(scope.model.floors)
            walls = tuple(self._walls[number] for number in numbers.tolist())
            heights = float(np.ptp([cuts[number].centroid[2] for number in own])), float(np.ptp(levels[label]))
            try:
                if not (faces and self._concrete[numbers].all()):
                    raise InputError(scope.obstacle or "Only concrete walls are designed.")
                pier = Pier(scope, [faces[number] for number in own], heights, shaken)
                found[label, story] = Designed(walls, pier, _worst(pier), scope.obstacle or " ".join(pier.gaps))
            except InputError as error:
                found[label, story] = Designed(walls, None, {}, str(error))
        return found

    def _row(self, label: str, story: str, one: Designed) -> tuple[object, ...]:
        if not (pier := one.pier):
            return label, story, *[""] * 4, *[np.nan] * 3, "", np.nan, "not checked", *[""] * 4, one.gap
        state, rule = max(one.worst.values(), key=lambda pair: float(sheets.counted(pair[1])))
        ratio, sections, confined = float(sheets.counted(rule)), pier.sections.values(), pier.confined.values()
        fields = ("vertical_bars", "horizontal_bars", "end_bars")
        return (
            label,
            story,
            *(", ".join(dict.fromkeys(getattr(section, field) for section in sections)) for field in fields),
            pier.source,
            *(float(one.worst[key][1].ratio) for key in ("interaction", "shear")),
            max((section.boundary_length or 0.0 for section in confined), default=np.nan),
            ", ".join(section.boundary_hoops for section in confined),
            ratio,
            str(verdict_of(np.array(ratio), np.array(one.gap))),
            rule.title,
            rule.clause,
            self._case(state),
            state.face.location,
            one.gap,
        )

    def _case(self, state: State) -> str:
        return self.scope.combinations[state.case] if state.case >= 0 else ""

    @cached_property
    def columns(self) -> Columns:
        return from_rows(_COLUMNS, [self._row(*key, one) for key, one in self.designed.items()])

    @cached_property
    def by_wall(self) -> dict[str, tuple[float, str]]:
        """Each wall's ratio or NaN, and its verdict: the worst of the piers that it is in."""
        table, rank = Table("piers", "Piers", self.columns), ["pass", "not checked", "fail"]
        found: dict[str, tuple[float, str]] = {}
        for one, ratio, verdict in zip(self.designed.values(), table["ratio"], table["verdict"].tolist(), strict=True):
            for wall in one.walls:
                before = found.get(wall.name, (np.nan, "pass"))
                found[wall.name] = float(np.fmax(ratio, before[0])), max(verdict, before[1], key=rank.index)
        return {wall.name: found.get(wall.name, (np.nan, "not checked")) for wall in self._walls}

    def sheet(self, label: str, story: str) -> Iterator[Check]:
        if not (one := self.designed.get((label, story))):
            raise InputError(f"There is no concrete pier '{label}' in story '{story}'. See the table pier-design.")
        name = f"Pier {label}, {story}"
        shared: dict[str, Any] = {"objects": one.walls, "stories": (story,)}
        for key, (state, _) in one.worst.items():
            assert one.pier
            work, note, charts = Working(), f"At its {state.face.location}.", []
            if key == "interaction":
                surface, legs = one.pier.surface(state.face), state.face.legs
                bars = ", ".join(dict.fromkeys(leg.section.vertical_bars for leg in legs))
                note += f" The vertical bars are {bars} ({one.pier.source})."
                charts = [
                    sheets.interaction_chart(surface, state.face.loads.reshape(3, -1)),
                    sheets.sketch(f"{name}: {bars}", surface.section),
                ]
            elif key == "boundary":
                hoops = ", ".join(section.boundary_hoops for section in one.pier.confined.values())
                note = (
                    f"Special boundary elements are needed, with hoops {hoops}."
                    if hoops
                    else "No special one is needed."
                )
            yield sheets.written(
                f"pier-{key}-{label}-{story}",
                f"{name}: {state.title}",
                self.edition,
                state.rules(work),
                work,
                state.remedy,
                note,
                case=self._case(state),
                charts=tuple(charts),
                **shared,
            )
        if one.gap:
            yield sheets.unchecked(
                f"pier-gaps-{label}-{story}",
                f"{name}: what is left out",
                self.edition,
                one.gap,
                of_member=True,
                **shared,
            )

    def _left_out(self) -> Iterator[Check]:
        walls = [wall for wall, concrete in zip(self._walls, self._concrete, strict=True) if concrete]
        if bare := tuple(wall for wall in walls if not (wall.pier or wall.spandrel)):
            reason = f"Walls with no pier label are not checked: there are {len(bare)}. Label them to design them."
            yield sheets.unchecked("unlabelled-walls", "Walls with no pier label", self.edition, reason, objects=bare)
        if spandrels := tuple(wall for wall in walls if wall.spandrel):
            reason = "Spandrels are not checked. Design them from the table spandrel-forces."
            yield sheets.unchecked("spandrels", "Spandrels", self.edition, reason, objects=spandrels)

    def checks(self) -> Iterator[Check]:
        if self.designed:
            table, keys = Table("piers", "The worst story of each pier", self.columns), list(self.designed)
            order = np.argsort(-np.nan_to_num(table["ratio"], nan=-1.0), kind="stable")
            worst = order[np.unique(table["pier"][order], return_index=True)[1]]
            failing = np.flatnonzero(table["verdict"] == "fail")
            names = ("pier", "story", "vertical_bars", "horizontal_bars", "source", "ratio", "limit_state", "verdict")
            shown: Columns = {column: table[column.name][worst] for column in table.columns if column.name in names}
            text = (
                f"Piers, story by story, as {'special' if self.special else 'ordinary'} walls: "
                f"{tally(table['verdict'])}."
            )
            if confined := int((table["boundary_hoops"] != "").sum()):
                text += f" Special boundary elements are needed in {confined}."
            if any("proposed" in source for source in table["source"]):
                text += " Where bars are proposed, the verdict is on the proposal."
            text = " ".join([text, *list(dict.fromkeys(filter(None, table["not_checked"])))[:3]])
            ratio = float(table["ratio"][order[0]])
            yield Check(
                "concrete-piers",
                "concrete",
                "Wall piers",
                self.edition.title,
                self.edition.clauses["interaction"],
                overall(table["verdict"]),
                Phrase("{text}", text=text),
                demand=None if np.isnan(ratio) else Figure(ratio),
                capacity=None if np.isnan(ratio) else Figure(1.0),
                stories=tuple(dict.fromkeys(table["story"][failing].tolist())),
                objects=tuple(wall for row in failing for wall in self.designed[keys[row]].walls),
                table=Table(table.name, table.title, shown),
            )
            found = list(self.sheet(*keys[order[0]]))
            yield from dict.fromkeys([found[0], max(found, key=lambda check: check.ratio or 0)])
        yield from self._left_out()
