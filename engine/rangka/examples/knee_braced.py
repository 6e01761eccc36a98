"""The knee-braced steel offices of Suari (2012), Universitas Indonesia."""

from itertools import product

from rangka.examples.shared import add_combinations, add_gravity_patterns
from rangka.model.cases import Information
from rangka.model.design import Design
from rangka.model.edits.framing import frame_grid, grid_outline
from rangka.model.edits.grids import add_grid
from rangka.model.edits.hinges import assign_hinges
from rangka.model.hinges import PushoverCase
from rangka.model.model import Model
from rangka.model.systems import Bracing
from rangka.sections.catalogue import catalogue_section
from rangka.sections.materials import concrete, steel
from rangka.sections.section import Section, ShellSection

# Columns, beams, knees and braces, for each three stories from the base.
_SIZES = {
    6: ("W12X170 W12X120", "W10X100 W10X88", "W10X68 W10X39", "W8X67 W6X25"),
    12: ("W24X229 W24X162 W18X143 W14X99", "W14X34 " * 4, "W14X109 W14X99 W14X90 W14X82", "W10X45 W10X39 W6X20 W6X15"),
    18: (
        "W30X261 W30X211 W30X173 W24X131 W24X84 W21X44",
        "W21X44 " * 6,
        "W21X44 " * 6,
        "W18X55 W10X22 W5X19 W5X19 W5X19 W6X9",
    ),
}
_STAND_INS = {
    6: "The study's W10x67 is not a catalogue size, so W10X68 stands in. ",
    12: "The study's W18x142 and W14x98 are not catalogue sizes, so W18X143 and W14X99 stand in. ",
}
_BRACED_BAYS = ((4, 0, 8, 0), (4, 12, 8, 12), (0, 4, 0, 8), (12, 4, 12, 8))
_DESCRIPTION = (
    "After Suari (2012), Universitas Indonesia: 3 x 3 bays of 4 m, with the middle bay of each face knee-braced. "
    "{stand_ins}It gives no slab or mass source; a 150 mm slab and 30% of the live load reproduce its mass. Beams are "
    "continuous, with the study's rigid-zone factor of 1 and elastic panel zones. "
    "Knee bracing is not in the code's table of systems: R = 3.5 and the period formula are the study's, "
    "and Ω0 and Cd, "
    "which it does not give, are those of the steel moment frame with that R. "
    "The hinges are FEMA 356's, as the strengths of the study's own are not known."
)


def knee_braced(pattern: str, count: int) -> Model:
    model = Model()
    kind = "Chevron" if pattern == "knee-chevron" else "Ordinary"
    description = _DESCRIPTION.format(stand_ins=_STAND_INS.get(count, ""))
    model.update(
        model.only(Information), project=f"{kind} knee-braced office, {count} stories", description=description
    )
    model.set_options(base_support="fixed")
    add_grid(model, [4, 4, 4], [4, 4, 4])
    stories = [f"Story{number}" for number in range(1, count + 1)]
    for number, story in enumerate(stories):
        master = stories[number // 3 * 3]
        model.add_story(story, 3 if number else 4, "D1", similar_to=None if story == master else master)
    model.add(steel("A36").changed(elastic_modulus=199.9e6, fy=248e3))
    model.add(concrete("fc 25"))
    model.add(ShellSection("Slab150", material="fc 25", thickness=0.15))
    for number, sizes in enumerate(zip(*map(str.split, _SIZES[count]), strict=True)):
        for size in sizes:
            if size not in model.all(Section):
                model.add(catalogue_section(size, "A36"))
        column, beam, knee, brace = sizes
        tier = stories[3 * number : 3 * number + 3]
        frame_grid(model, column, beam, tier)
        for x1, y1, x2, y2 in _BRACED_BAYS:
            name = model.free_name(Bracing)
            model.add(
                Bracing(
                    name,
                    pattern=pattern,
                    bottom_story=tier[0],
                    top_story=tier[-1],
                    section=brace,
                    knee_section=knee,
                    x1=x1,
                    y1=y1,
                    x2=x2,
                    y2=y2,
                )
            )
    framing = [frame for frame in model.frames.values() if frame.kind != "brace"]
    model.update_all(framing, rigid_zone=1)
    model.update_all([model.joints[frame.j] for frame in framing if frame.kind == "column"], panel_zone=True)
    _add_loads(model, stories)
    model.add(Design("Design", steel_code="sni1729-2015"))
    assign_hinges(model)
    # A shorter push keeps the taller ones quick, though it need not reach their peak.
    target = None if count == 6 else round(0.015 * model.levels()[stories[-1]], 9)
    for direction, shape in product("XY", ("code", "uniform")):
        model.add(
            PushoverCase(
                f"Push {direction} {shape}",
                direction=f"+{direction.lower()}",
                shape=shape,
                gravity="1.2D+L",
                target=target,
            )
        )
    return model


def _add_loads(model: Model, stories: list[str]) -> None:
    add_gravity_patterns(model)
    for story in stories:
        roof, level = story == stories[-1], model.levels()[story]
        floor = model.add_floor(grid_outline(model), story, section="Slab150")
        model.add_area_load(floor, "SDL", 1.3 if roof else 2.4)
        model.add_area_load(floor, "Live", 1.0 if roof else 2.5)
        beams = [f for f in model.frames.values() if f.kind == "beam" and model.joints[f.i].z == level]
        model.add_line_load(beams, "SDL", 2.5 if roof else 8.08 if story == stories[0] else 5.58)
    model.set_mass_source({"SDL": 1, "Live": 0.3})
    model.set_earthquake(
        code="sni1726-2012",
        site="SE",
        ss=0.65,
        s1=0.275,
        system_x="other",
        r_x=3.5,
        overstrength_x=3,
        cd_x=3,
        period_type_x="steel-frame",
    )
    add_combinations(model)
