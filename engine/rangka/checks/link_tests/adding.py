"""Setting up the test of a link."""

import math
from typing import Any

from rangka.codes.sni7860.links import LONG, rotation_limit
from rangka.codes.sni7860.stiffeners import largest_spacing
from rangka.errors import InputError
from rangka.mesh.members import end_offsets, member_properties
from rangka.mesh.topology import build_topology
from rangka.model.geometry import Frame
from rangka.model.link_tests import LinkTest
from rangka.model.model import Model
from rangka.model.specimens import material_of, plates_of, specimen_of


def clear_lengths(model: Model) -> dict[str, float]:
    """By member, between the faces of what it meets."""
    topology = build_topology(model)
    clear = topology.member_length - end_offsets(model, topology, member_properties(model)).sum(axis=1)
    return dict(zip(model.frames, clear.round(6).tolist(), strict=True))


def proposed_link_test(model: Model, member: Frame | str | None = None, **fields: Any) -> LinkTest:
    """Of a member, or of a `section` and `length`, with stiffeners at the code's spacing unless they are given."""
    if member is not None:
        frame = model.get(Frame, member)
        fields = {"member": frame.name, "section": frame.section, "length": clear_lengths(model)[frame.name]} | fields
    elif not fields.keys() >= {"section", "length"}:
        raise InputError("Give the member to test, or a section and a length.")
    test = LinkTest(fields.pop("name", None) or model.free_name(LinkTest), **fields)
    plates, (material, ry, _) = plates_of(model, test), material_of(model, test)
    link = plates.strength(material.fy or 0, test.axial)
    spacing = float(largest_spacing(plates.figures(material.fy or 0), rotation_limit(link))) / 1000
    count = math.ceil(test.length / max(spacing, 5 * plates.web) - 1e-9) - 1 if link.length_ratio < LONG else 2
    usual = {"stiffeners": min(count, 40), "stiffener_thickness": max(plates.web, 0.01), "expected": not math.isnan(ry)}
    return test.changed(**usual | fields)


def add_link_test(model: Model, member: Frame | str | None = None, **fields: Any) -> LinkTest:
    """Add `proposed_link_test`. A model with no members also gets the link as one, so that it can be run."""
    with model.transaction():
        test = proposed_link_test(model, member, **fields)
        specimen_of(model, test)
        if not (model.frames or model.walls or model.links):
            ends = [(x, 0, model.options.base_elevation) for x in (0, test.length)]
            test = test.changed(member=model.add_frame(ends[0], ends[1], test.section, role="link").name)
            model.set_options(modes=0)
            model.add_support(ends[0])
            model.add_support(ends[1], "uy rx ry rz")
        return model.add(test)
