"""The knee-braced steel offices of Suari (2012), Universitas Indonesia."""

from rangka.model.cases import Information, Spectrum, SpectrumCase
from rangka.model.edits.framing import frame_grid, grid_outline
from rangka.model.edits.grids import add_grid
from rangka.model.model import Model
from rangka.model.systems import Bracing
from rangka.sections.catalogue import catalogue_section
from rangka.sections.materials import concrete, steel
from rangka.sections.section import ShellSection

# Column, beam, knee and brace, for each three stories from the base.
_TIERS = (("W12X170", "W10X100", "W10X68", "W8X67"), ("W12X120", "W10X88", "W10X39", "W6X25"))
_BRACED_BAYS = ((4, 0, 8, 0), (4, 12, 8, 12), (0, 4, 0, 8), (12, 4, 12, 8))
_R = 3.5
_DESCRIPTION = (
    "After Suari (2012), Universitas Indonesia: 3 x 3 bays of 4 m, with the middle bay of each face knee-braced. "
    "The study's W10x67 knee is not a catalogue size, so W10X68 stands in. It gives no slab or mass source; a 150 mm "
    "slab and 30% of the live load reproduce its mass. Beams are continuous, with no rigid or panel zones. "
    "The spectrum cases are not scaled to the static shear."
)


def knee_braced(pattern: str) -> Model:
    model = Model()
    kind = "Chevron" if pattern == "knee-chevron" else "Ordinary"
    model.update(model.only(Information), project=f"{kind} knee-braced office, 6 stories", description=_DESCRIPTION)
    model.set_options(base_support="fixed")
    add_grid(model, [4, 4, 4], [4, 4, 4])
    stories = [f"Story{number}" for number in range(1, 3 * len(_TIERS) + 1)]
    for number, story in enumerate(stories):
        master = stories[number // 3 * 3]
        model.add_story(story, 3 if number else 4, "D1", similar_to=None if story == master else master)
    model.add(steel("A36").changed(elastic_modulus=199.9e6, fy=248e3))
    model.add(concrete("fc 25"))
    model.add(ShellSection("Slab150", material="fc 25", thickness=0.15))
    for number, sizes in enumerate(_TIERS):
        column, beam, knee, brace = (model.add(catalogue_section(size, "A36")).name for size in sizes)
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
    _add_loads(model, stories)
    return model


def _add_loads(model: Model, stories: list[str]) -> None:
    model.add_pattern("Dead", "dead", self_weight=1)
    model.add_pattern("SDL", "super-dead")
    model.add_pattern("Live", "live")
    for story in stories:
        roof, level = story == stories[-1], model.levels()[story]
        floor = model.add_floor(grid_outline(model), story, section="Slab150")
        model.add_area_load(floor, "SDL", 1.3 if roof else 2.4)
        model.add_area_load(floor, "Live", 1.0 if roof else 2.5)
        beams = [f for f in model.frames.values() if f.kind == "beam" and model.joints[f.i].z == level]
        model.add_line_load(beams, "SDL", 2.5 if roof else 8.08 if story == stories[0] else 5.58)
    model.set_mass_source({"SDL": 1, "Live": 0.3})
    model.add(Spectrum("SNI 2012", code="sni1726-2012", site="SE", ss=0.65, s1=0.275))
    model.add(SpectrumCase("EX", spectrum="SNI 2012", scale_x=1 / _R))
    model.add(SpectrumCase("EY", spectrum="SNI 2012", scale_y=1 / _R))
    model.add_combination("1.2D+1.6L", {"Dead": 1.2, "SDL": 1.2, "Live": 1.6})
    model.add_combination("1.2D+L", {"Dead": 1.2, "SDL": 1.2, "Live": 1})
    model.add_combination("1.2D+L+EX", {"1.2D+L": 1, "EX": 1, "EY": 0.3})
    model.add_combination("1.2D+L+EY", {"1.2D+L": 1, "EX": 0.3, "EY": 1})
    model.add_combination("Envelope", {"1.2D+1.6L": 1, "1.2D+L+EX": 1, "1.2D+L+EY": 1}, "envelope")
