"""The forces in links."""

import numpy as np

from rangka.arrays import Array
from rangka.mechanics.axes import about_origin, to_local
from rangka.mechanics.frame import RIGHT_HANDED
from rangka.mesh.links import link_axes
from rangka.results.results import Results
from rangka.results.rows import FORCE_COLUMNS, Columns, by_case
from rangka.results.states import States
from rangka.tables import Column


def link_forces(results: Results, cases: list[str]) -> Columns:
    """At both joints, with the signs of a member's forces."""
    mesh, model, own = results.mesh, results.model, results.mesh.drawn_links
    spans = mesh.links.arms[own]
    axes = link_axes(model, spans)

    def measure(states: States) -> Array:
        at_j = mesh.links.forces(states.displacements)[:, own]
        ends = np.stack([to_local(axes, actions) for actions in (about_origin(spans, at_j), at_j)], axis=2)
        return np.asarray(ends.reshape(len(ends), 2 * len(spans), 6) * RIGHT_HANDED)

    items: Columns = {
        Column("link"): np.repeat(np.array(list(model.links), str), 2),
        Column("story"): np.repeat(mesh.story_of(mesh.points[mesh.links.nodes[own], 2].max(axis=1)), 2),
        Column("end"): np.tile(["I", "J"], len(spans)),
    }
    return by_case(results, cases, items, results.response(measure), FORCE_COLUMNS)
