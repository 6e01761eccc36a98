"""The tables and summaries of concrete columns and their joints."""

import numpy as np

from rangka.arrays import Array
from rangka.checks.check import Check
from rangka.checks.design.concrete_columns.columns import Columns
from rangka.checks.design.concrete_columns.proposal import required_steel
from rangka.checks.design.concrete_sheets import counted
from rangka.checks.design.designer import Outcome, overall, tally, verdict_of
from rangka.results import rows
from rangka.sections.bar_layout import bars_in_zone
from rangka.tables import Column, Figure, Phrase, Table
from rangka.units import Quantity as Q


def _verdicts(columns: Columns, outcome: Outcome) -> Array:
    return verdict_of(outcome.ratios, np.char.add(outcome.gaps, columns.scope.obstacle))


def column_reinforcement(columns: Columns, outcome: Outcome, by_family: dict[str, Array]) -> rows.Columns:
    scope, members = columns.scope, columns.members
    texts, (required, provided, ratio) = np.full((4, len(members)), "", object), np.full((3, len(members)), np.nan)
    for group in columns.groups:
        at, section, shape = np.searchsorted(members, group.members), group.column.section, group.column.shape
        middle_hoops = bars_in_zone(section, middle=True)[2]
        texts[:, at] = [[section.column_bars], [section.hoops], [middle_hoops], [group.source]]
        required[at] = required_steel(group.column, group.loading) * shape.area / 1e6
        provided[at], ratio[at] = shape.steel / 1e6, shape.steel / shape.area
    return {
        Column("member"): scope.mesh.member_names[members],
        Column("story"): scope.stories[members],
        Column("section"): np.array([scope.sections[member].name for member in members.tolist()], str),
        Column("required_steel", Q.AREA): required,
        Column("steel", Q.AREA, "Reinforcement"): provided,
        Column("steel_ratio", Q.RATIO): ratio,
        **dict(zip(map(Column, ("bars", "hoops", "middle_hoops", "source")), texts.astype(str), strict=True)),
        **{
            Column(key.replace("-", "_"), Q.RATIO): by_family.get(key, ratio)
            for key in ("interaction", "shear-2", "shear-3")
        },
        Column("ratio", Q.RATIO): outcome.ratios,
        Column("verdict"): _verdicts(columns, outcome),
        Column("limit_state"): outcome.limit_states,
    }


def joint_design(columns: Columns) -> rows.Columns:
    joints, mesh = columns.joints, columns.scope.mesh
    every = np.arange(len(joints.nodes))
    rules = joints.rules(columns.column_moments, every)
    ratios = np.array([counted(rule) for rule in rules])
    gaps = np.where(np.isnan(ratios).any(axis=0), "not designed", columns.scope.obstacle)
    return {
        Column("joint"): mesh.topology.node_names[joints.nodes],
        Column("story"): mesh.story_of(mesh.points[joints.nodes, 2]),
        Column("column"): mesh.member_names[joints.members],
        Column("along"): np.array(["2", "3"])[joints.ways],
        Column("column_moments", Q.MOMENT, "ΣMnc"): columns.column_moments,
        Column("beam_moments", Q.MOMENT, "ΣMnb"): joints.nominal,
        Column("strong_column", Q.RATIO): rules[0].ratio,
        Column("shear", Q.FORCE): joints.demand(every),
        Column("gamma", Q.RATIO, "γ"): joints.factor,
        Column("joint_shear", Q.RATIO): rules[1].ratio,
        Column("ratio", Q.RATIO): np.fmax.reduce(ratios),
        Column("verdict"): verdict_of(np.fmax.reduce(ratios), gaps),
        Column("limit_state"): np.array([rule.title for rule in rules])[np.nan_to_num(ratios).argmax(axis=0)],
    }


def column_summary(columns: Columns, outcome: Outcome) -> Check:
    scope, verdicts, lines = columns.scope, _verdicts(columns, outcome), []
    for group in columns.groups:
        at, section = np.searchsorted(outcome.members, group.members), group.column.section
        worst, hoops = at[outcome.ratios[at].argmax()], " / ".join(filter(None, (section.hoops, section.middle_hoops)))
        found = scope.frames[outcome.members[worst]].name, outcome.ratios[worst], outcome.limit_states[worst]
        lines.append((section.name, section.column_bars, hoops, group.source, *found, overall(verdicts[at])))
    heads = [*map(Column, ("section", "bars", "hoops", "source", "member")), Column("ratio", Q.RATIO)]
    table = Table(
        "columns", "Columns by section", rows.from_rows([*heads, Column("limit_state"), Column("verdict")], lines)
    )
    text = f"Columns and braces: {tally(verdicts)}."
    if any(group.source != "provided" for group in columns.groups):
        text += " Where bars are proposed, the verdict is on the proposal."
    gaps = [scope.obstacle] if scope.obstacle else list(dict.fromkeys(outcome.gaps[outcome.gaps != ""].tolist()))[:3]
    failing = outcome.members[verdicts == "fail"]
    return Check(
        "concrete-columns",
        "concrete",
        "Concrete columns",
        columns.edition.title,
        columns.edition.clauses["interaction"],
        overall(verdicts),
        Phrase("{text}", text=" ".join([text, *gaps])),
        demand=Figure(float(np.nanmax(outcome.ratios))) if lines else None,
        capacity=Figure(1.0) if lines else None,
        stories=tuple(dict.fromkeys(scope.stories[failing].tolist())),
        objects=tuple(scope.frames[member] for member in failing.tolist()),
        table=table if lines else None,
    )


def joint_summary(columns: Columns) -> tuple[Check, int]:
    """With the row that governs."""
    table = Table("joints", "The worst joint of each story", joint_design(columns))
    order = np.argsort(-np.nan_to_num(table["ratio"]), kind="stable")
    worst = order[np.unique(table["story"][order], return_index=True)[1]]
    worst = worst[np.argsort(-columns.scope.mesh.points[columns.joints.nodes[worst], 2])]
    names = ("story", "joint", "along", "strong_column", "joint_shear", "ratio", "limit_state")
    shown: rows.Columns = {column: table[column.name][worst] for column in table.columns if column.name in names}
    failing, row = table["verdict"] == "fail", int(order[0])
    text = "Joints, in each plane: {counts}. The working is of {joint}, which governs. Slab bars are not counted."
    if failing.any():
        text += " Enlarge the columns, or use less steel in the beams."
    where = ", ".join(columns.edition.clauses[topic] for topic in ("strong_column", "joint_shear"))
    return Check(
        "concrete-joints",
        "concrete",
        "Strong columns and joints",
        columns.edition.title,
        where,
        overall(table["verdict"]),
        Phrase(text, counts=tally(table["verdict"]), joint=str(table["joint"][row])),
        demand=Figure(float(np.nan_to_num(table["ratio"][row]))),
        capacity=Figure(1.0),
        stories=tuple(dict.fromkeys(table["story"][failing].tolist())),
        objects=tuple(columns.scope.frames[member] for member in np.unique(columns.joints.members[failing]).tolist()),
        table=Table(table.name, table.title, shown),
    ), row
