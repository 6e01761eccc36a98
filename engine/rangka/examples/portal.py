"""A plane portal frame."""

from rangka.model.cases import Information, Spectrum, SpectrumCase
from rangka.model.edits.grids import add_grid
from rangka.model.model import Model
from rangka.sections.catalogue import catalogue_section
from rangka.sections.materials import steel


def portal() -> Model:
    model = Model()
    model.update(
        model.only(Information),
        project="Portal frame",
        description="One bay of 6 m, 4 m high, with fixed bases. Members run centre to centre, as they do in a hand "
        "calculation.",
    )
    model.set_options(plane="xz", modes=2, base_support="fixed")
    add_grid(model, [6.0], [])
    model.add_story("Roof", 4.0)
    material = model.add(steel("BJ 37"))
    column = model.add(catalogue_section("H 250x250x9x14", material.name))
    girder = model.add(catalogue_section("WF 350x175x7x11", material.name))
    for x in (0, 6):
        model.add_frame((x, 0, 0), (x, 0, 4), column, offset_i=0, offset_j=0)
    beam = model.add_frame((0, 0, 4), (6, 0, 4), girder, offset_i=0, offset_j=0)

    model.add_pattern("Dead", "dead", self_weight=1)
    model.add_pattern("SDL", "super-dead")
    model.add_pattern("Live", "live")
    model.add_pattern("Wind", "wind")
    model.add_line_load(beam, "SDL", 15)
    model.add_line_load(beam, "Live", 10)
    model.add_joint_load((0, 0, 4), "Wind", fx=20)
    model.set_mass_source({"SDL": 1})
    model.add(Spectrum("SNI 2019", code="sni1726-2019", site="SD", ss=0.75, s1=0.3, tl=8))
    model.add(SpectrumCase("EX", spectrum="SNI 2019", scale_x=1 / 8))
    model.add_combination("1.2D+1.6L", {"Dead": 1.2, "SDL": 1.2, "Live": 1.6})
    model.add_combination("1.2D+L+W", {"Dead": 1.2, "SDL": 1.2, "Live": 1, "Wind": 1})
    model.add_combination("Envelope", {"1.2D+1.6L": 1, "1.2D+L+W": 1}, "envelope")
    return model
