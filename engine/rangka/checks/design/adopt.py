"""Writing proposed reinforcement into a model's sections."""

from rangka.checks.checked import CheckedResults
from rangka.checks.design.concrete_basis import grades_of
from rangka.checks.design.concrete_beams.adopting import beam_layouts
from rangka.errors import InputError
from rangka.model.model import Model
from rangka.sections.materials import Material, metal
from rangka.sections.section import Section


def adopt_reinforcement(model: Model, results: CheckedResults) -> list[Section]:
    """Give each concrete section that lacks bars those proposed for the worst of its members, as one step to undo.

    Returns the sections changed. Bars that are given stay. A section that both beams and columns use is left alone.
    """
    designs, scope = results.design, results.design.scope
    if scope.obstacle:
        raise InputError(scope.obstacle)
    layouts = beam_layouts(designs.concrete_beams)
    layouts |= designs.concrete_columns.columns.layouts()
    mixed = {frame.section for frame in model.frames.values() if frame.kind == "beam"}
    mixed &= {frame.section for frame in model.frames.values() if frame.kind != "beam"}
    adopted = []
    with model.transaction():
        for name in (name for name in layouts if name not in mixed):
            section = scope.model.get(Section, name)
            if model.all(Section).get(name) != section:
                raise section.refuse("it has changed since the analysis. Run the analysis again.")
            bars, hoops = grades_of(scope, section)
            bar_material = section.bar_material or _bar_material(model, bars)
            hoop_material = section.hoop_material or (None if hoops == bars else _bar_material(model, hoops))
            changed = section.changed(**layouts[name], bar_material=bar_material, hoop_material=hoop_material)
            adopted.append(model.put(changed))
    return adopted


def _bar_material(model: Model, strength: float) -> str:
    materials = model.all(Material)
    for material in materials.values():
        if material.kind == "rebar" and material.fy == strength:
            return material.name
    name = f"Bars fy {strength / 1000:.4g}"
    while name in materials:
        name += "'"
    return model.add(metal(name, "rebar", strength)).name
