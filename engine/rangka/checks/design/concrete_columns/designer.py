"""The outcome, sheets and summaries of concrete columns."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np

from rangka.arrays import Array
from rangka.checks.check import Check
from rangka.checks.design import concrete_sheets as sheets
from rangka.checks.design.concrete_beams.beams import Beams
from rangka.checks.design.concrete_columns import tables
from rangka.checks.design.concrete_columns.column import POINTS
from rangka.checks.design.concrete_columns.columns import Columns, Group
from rangka.checks.design.designer import Outcome
from rangka.checks.design.scope import Scope
from rangka.language import lower_first
from rangka.results.rows import Columns as TableColumns
from rangka.sections.outlines import outline
from rangka.tables import UNWRITTEN, Chart, Working


class ColumnDesigner:
    def __init__(self, scope: Scope, beams: Beams) -> None:
        self.scope, self._beams = scope, beams

    @cached_property
    def columns(self) -> Columns:
        return Columns(self.scope, self._beams)

    @cached_property
    def _found(self) -> tuple[Outcome, dict[str, Array]]:
        columns, members = self.columns, self.columns.members
        ratios, stations = np.full((2, len(members)), np.nan)
        clauses, titles, cases = np.full((3, len(members)), "", object)
        names, by_family = np.array(self.scope.combinations, object), dict[str, Array]()
        for group in columns.groups:
            rows, loading = np.searchsorted(members, group.members), group.loading
            for family in group.column.families:
                own = by_family.setdefault(family.key, np.full(len(members), np.nan))
                for number, state in enumerate(family.states):
                    for rule in state(loading, UNWRITTEN):
                        values = np.broadcast_to(sheets.counted(rule), loading.length.shape)
                        worst, case = values.max(axis=0), values.argmax(axis=0)
                        worse = ~(worst <= ratios[rows])
                        own[rows], at = np.fmax(own[rows], worst), rows[worse]
                        ratios[at] = worst[worse]
                        clauses[at] = rule.clause
                        titles[at] = rule.title
                        stations[at] = np.nan
                        cases[at] = names[case[worse]] if np.ndim(rule.ratio) else ""
                        if family.key == "interaction":
                            stations[at] = loading.stations[POINTS[number].place, case[worse], np.flatnonzero(worse)]
        joints, gaps = columns.joints, {member: list(texts) for member, texts in columns.gaps.items()}
        meeting, beside, _ = joints.meetings
        meeting, beside = meeting[np.isin(beside, members)], np.searchsorted(members, beside[np.isin(beside, members)])
        for rule in joints.rules(columns.column_moments, np.arange(len(joints.nodes))):
            values, worst = sheets.counted(rule)[meeting], np.zeros(len(members))
            np.fmax.at(worst, beside, values)
            at = worst > ratios
            ratios[at] = worst[at]
            clauses[at] = rule.clause
            titles[at] = rule.title
            cases[at] = ""
            stations[at] = np.nan
            for member in members[beside[np.isnan(values)]].tolist():
                gaps.setdefault(member, ["A column at its joint is not designed, so the joint is not checked."])
        texts = np.array([" ".join(gaps.get(member, ())) for member in members.tolist()], str)
        clauses, titles, cases = (values.astype(str) for values in (clauses, titles, cases))
        return Outcome(members, ratios, clauses, titles, cases, stations, texts), by_family

    @property
    def outcome(self) -> Outcome:
        return self._found[0]

    @property
    def by_family(self) -> dict[str, Array]:
        """(member) each: the worst ratio of a family of limit states."""
        return self._found[1]

    @cached_property
    def schedule(self) -> TableColumns:
        return tables.column_reinforcement(self.columns, self.outcome, self.by_family)

    def _charts(self, group: Group, place: int) -> tuple[Chart, ...]:
        column, own, section = group.column, group.loading.take(slice(None), place), group.column.section
        loads = np.concatenate([column.load(point, own) for point in POINTS], axis=1)
        sizes = {
            name: getattr(section, name) - 2 * section.cover for name in ("depth", "width") if section.applies(name)
        }
        title = f"{section.column_bars}, {section.hoops}"
        drawn = sheets.sketch(title, column.surface.section, outline(section.changed(**sizes)))
        return sheets.interaction_chart(column.surface, loads), drawn

    def joint_sheet(self, row: int) -> Check:
        columns, work, mesh = self.columns, Working(), self.scope.mesh
        joints, frame = columns.joints, self.scope.frames[columns.joints.members[row]]
        name, way = mesh.topology.node_names[joints.nodes[row]], joints.ways[row] + 2
        key, title = f"joint-{name}-{way}", f"Joint {name}, along local {way} of {frame.name}"
        if np.isnan(columns.column_moments[row]):
            return sheets.unchecked(
                key, title, columns.edition, "A column at this joint is not designed.", of_member=True
            )
        rules = joints.rules(columns.column_moments, row, work)
        remedy = "Enlarge the column, or use less steel in the beams."
        note = "A lightly loaded top column need not be strong." if joints.exempt[row] else ""
        return sheets.written(key, title, columns.edition, rules, work, remedy, note, objects=(frame,))

    def sheet(self, member: int) -> Iterator[Check]:
        columns, frame = self.columns, self.scope.frames[member]
        for group in (group for group in columns.groups if member in group.members):
            place, section = int(np.searchsorted(group.members, member)), group.column.section
            own = group.loading.take(slice(None), place)
            for family in group.column.families:
                scores = np.zeros((len(family.states), len(own.length)))
                for score, state in zip(scores, family.states, strict=True):
                    for rule in state(own, UNWRITTEN):
                        np.maximum(score, sheets.counted(rule) + 1e-12 * rule.ratio, out=score)
                (number, case), work = np.unravel_index(scores.argmax(), scores.shape), Working()
                rules = family.states[number](group.loading.take(case, place), work)
                note = ""
                charts = tuple[Chart, ...]()
                if family.key == "interaction":
                    where = ("at end I", "at end J", "between its ends")[POINTS[number].place]
                    note = f"It governs {where}, with {section.column_bars} and hoops {section.hoops} ({group.source})."
                    charts = self._charts(group, place)
                elif family.key.startswith("shear"):
                    note = f"With the hoops {('at the ends', 'in the middle')[number]}."
                yield sheets.written(
                    f"column-{family.key}-{frame.name}",
                    f"{frame.name}: {lower_first(family.title)}",
                    columns.edition,
                    rules,
                    work,
                    family.remedy,
                    note,
                    case="" if family.key == "steel" else self.scope.combinations[case],
                    objects=(frame,),
                    charts=charts,
                )
            for row in columns.joints.meetings.rows[columns.joints.meetings.members == member].tolist():
                yield self.joint_sheet(row)
        if gap := self.scope.obstacle or str(self.outcome.gaps[np.searchsorted(columns.members, member)]):
            title = f"{frame.name}: what is left out"
            yield sheets.unchecked(
                f"column-gaps-{frame.name}", title, columns.edition, gap, objects=(frame,), of_member=True
            )

    def checks(self) -> Iterator[Check]:
        columns, outcome = self.columns, self.outcome
        if not len(columns.members):
            return
        yield tables.column_summary(columns, outcome)
        if columns.groups:
            own = np.fmax.reduce(list(self.by_family.values()))
            found = list(self.sheet(int(outcome.members[np.nanargmax(own)])))
            worst = max(
                (check for check in found if check.key.startswith("column")), key=lambda check: check.ratio or 0
            )
            yield from dict.fromkeys([found[0], worst])
        if len(columns.joints.nodes):
            summary, row = tables.joint_summary(columns)
            yield replace(summary, steps=self.joint_sheet(row).steps)
