"""The tables of links, their stiffeners, and the demands on connections."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from rangka.arrays import Array
from rangka.checks.design.designer import verdicts_of
from rangka.checks.design.seismic_steel.capacity import RELIEF, Loading
from rangka.checks.design.seismic_steel.designer import SeismicSteel
from rangka.codes.sni7860.ductility import hinge_bracing
from rangka.codes.sni7860.links import link_class, rotation_limit
from rangka.codes.sni7860.moment_frames import beam_moment, probable_moment
from rangka.mechanics.frame import M3, V2, P
from rangka.results.rows import Columns
from rangka.tables import Column
from rangka.units import Quantity as Q


def _named(design: SeismicSteel, members: Array) -> Columns:
    scope = design.scope
    return {
        Column("member"): scope.mesh.member_names[members],
        Column("story"): scope.stories[members],
        Column("section"): np.array([scope.sections[member].name for member in members], str),
    }


def link_columns(design: SeismicSteel) -> Columns:
    """A link that could not be designed has a row with no figures."""
    links, found = design.links, design.outcome
    members = np.append(links.members, list(links.refused)).astype(int)
    rows, strength = np.searchsorted(found.members, members), links.strength
    force, stiffness = hinge_bracing(links.steel, links.lengths)
    figures = {
        Column("pattern"): links.patterns,
        Column("class"): link_class(strength.length_ratio),
        Column("length", Q.LENGTH): links.lengths / 1000,
        Column("length_ratio", Q.RATIO): strength.length_ratio,
        Column("pu", Q.FORCE): links.axial,
        Column("vu", Q.FORCE): links.forces[..., 1].max(axis=0),
        Column("vp", Q.FORCE): strength.shear,
        Column("mp", Q.MOMENT): strength.moment,
        Column("design_shear_strength", Q.FORCE): 0.9 * strength.nominal,
        Column("adjusted_shear", Q.FORCE): links.adjusted,
        Column("rotation", Q.ROTATION): links.rotations,
        Column("rotation_limit", Q.ROTATION): rotation_limit(strength),
        Column("bracing_force", Q.FORCE): force,
        Column("bracing_stiffness", Q.LINE_LOAD): 1000 * stiffness,
    }
    return {
        **_named(design, members),
        Column("ratio", Q.RATIO): found.ratios[rows],
        Column("verdict"): verdicts_of(found)[rows],
        Column("limit_state"): found.limit_states[rows],
        Column("clause"): found.clauses[rows],
        Column("combination"): found.combinations[rows],
        **{
            column: np.append(values, np.full(len(links.refused), "" if column.quantity is Q.NONE else np.nan))
            for column, values in figures.items()
        },
        Column("not_checked"): found.gaps[rows],
    }


def stiffener_columns(design: SeismicSteel) -> Columns:
    """Plates and welds are rounded up to whole millimetres."""
    plates = design.links.stiffeners

    def sizes(*names: str) -> Columns:
        return {Column(name, Q.DIMENSION): np.ceil(getattr(plates, name) - 1e-9) / 1000 for name in names}

    return {
        **_named(design, design.links.members),
        **sizes("width", "end_thickness", "thickness"),
        Column("intermediate", symbol="Intermediate stiffeners"): np.nan_to_num(plates.count).astype(int),
        Column("sides"): plates.sides,
        **{
            Column(name, Q.DIMENSION): getattr(plates, name) / 1000
            for name in ("spacing", "largest_spacing", "from_ends")
        },
        Column("web_force", Q.FORCE): plates.web_force,
        Column("flange_force", Q.FORCE): plates.flange_force,
        **sizes("web_weld", "flange_weld"),
    }


def _at_ends(loading: Loading, wanted: Array) -> Array:
    """(4, member): the largest tension, compression, shear and moment at the (member, end) that are wanted."""
    members = loading.stations.members
    rows: Array = np.searchsorted(members, loading.members[:, None] + [0, 1]) - np.arange(2)
    sizes = np.zeros((2, *rows.shape, 6))
    for _, largest, smallest in loading.demands:
        sizes = np.maximum(sizes, [largest[rows], -smallest[rows]])
    high, low = (sizes * wanted[..., None]).max(axis=2)
    return np.array([high[:, P], low[:, P], *np.maximum(high, low)[:, [V2, M3]].T])


def _demands(design: SeismicSteel) -> Iterator[tuple[Any, ...]]:
    """Members, connection, clause, tension, compression, shear, moment and least net area."""
    steel, links, none = design.steel, design.links, np.nan
    if yielded := design.yielded_links:
        braces, beams = yielded.brace_loading, yielded.beam_loading
        yield braces.members, "Brace", "F3.6c", *_at_ends(braces, np.ones((len(braces.members), 2), bool)), none
        ends = design.framing.at_column[design.framing.topology.member_nodes[beams.members]]
        # The beam's relief is for the member, and not for its connections.
        forces = _at_ends(beams, ends)[:, ends.any(axis=1)] / RELIEF
        yield beams.members[ends.any(axis=1)], "Beam to column", "F3.6b", *forces, none
        axial, shear, length = (values[links.at_column] for values in (links.axial, links.adjusted, links.lengths))
        moment = np.maximum(shear * length / 2000, np.minimum(shear * length / 1000, _hardened(design)))
        yield links.members[links.at_column], "Link to column", "F3.6e", axial, axial, shear, moment, none
    for frames in design.concentric:
        own, (tension, compression, _) = steel.take(frames.braces), frames.strengths
        compression = compression * (1.0 if design.edition.newer else 1.1) if frames.special else tension
        area = np.maximum(1000 * tension / (0.75 * own.rt * own.fu), own.area) / 1e6 if frames.special else none
        yield frames.braces, "Brace", "F2.6c" if frames.special else "F1.6a", tension, compression, none, none, area
    if len(design.moment_beams("special")):
        joints, own = design.joints, steel.take(design.joints.beams)
        shear = beam_moment(design.edition, own, joints.spans, joints.arms, joints.gravity)[1]
        moment = probable_moment(design.edition, own) + shear * own.d / 2000
        for end, name in enumerate("IJ"):
            kept = joints.nodes == design.framing.topology.member_nodes[joints.beams, end]
            yield joints.beams[kept], f"Beam to column at {name}", "E3.6", none, none, shear[kept], moment[kept], none
    axial, own = np.zeros((2, len(design.scope.frames))), steel.take(design.columns)
    for loading in design.loadings:
        axial[:, loading.members] = np.maximum(axial[:, loading.members], np.array(loading.extremes)[..., P])
    plastic, mesh = own.fy * own.z33 / 1e6, design.scope.mesh
    clear = (mesh.topology.member_length - mesh.member_offsets.sum(axis=1))[design.columns]
    middles = mesh.points[mesh.topology.member_nodes[design.columns], 2].mean(axis=1)
    story = np.diff(mesh.levels)[np.searchsorted(mesh.levels[1:-1], middles)]
    share = np.where(np.isin(design.columns, design.columns_of(design.moment_beams("special"))), 1.0, 0.5)
    shear = 2 * plastic / np.minimum(clear, story)
    yield design.columns, "Column splice", "D2.5", *axial[:, design.columns], shear, share * 0.9 * plastic, none


def _hardened(design: SeismicSteel) -> Array:
    """A link's end at a column is the stiffer, and may reach its expected plastic moment before the ends even out."""
    own = design.links.steel.take(design.links.at_column)
    return np.asarray(own.ry * own.fy * own.z33 / 1e6)


def connection_columns(design: SeismicSteel) -> Columns:
    parts = [[np.broadcast_to(value, len(part[0])) for value in part] for part in _demands(design)]
    members, names, clauses, *figures = map(np.concatenate, zip(*parts, strict=True))
    kinds = {"tension": Q.FORCE, "compression": Q.FORCE, "shear": Q.FORCE, "moment": Q.MOMENT, "least_net_area": Q.AREA}
    return {
        **_named(design, members),
        Column("connection"): names,
        Column("clause"): clauses,
        **{Column(*kind): values for kind, values in zip(kinds.items(), figures, strict=True)},
    }
