"""The concrete office of Aprisandi, Noor and Ramdan, Universitas Banten Jaya."""

from itertools import product

from rangka.examples.shared import add_gravity_patterns, add_stories, rectangle
from rangka.model.cases import Combination, Information
from rangka.model.design import Design
from rangka.model.edits.code_cases import design_basis
from rangka.model.edits.cracking import assign_cracked_factors
from rangka.model.edits.framing import frame_grid, grid_outline
from rangka.model.edits.grids import add_grid
from rangka.model.model import Model
from rangka.sections.materials import concrete, metal
from rangka.sections.section import Section, ShellSection

_DESCRIPTION = (
    "After Aprisandi, Noor and Ramdan, Universitas Banten Jaya, who give the concrete, the 350 x 450 beam of 7.4 m, "
    "the live loads, the rigid-zone factor and the site. They give no plan: the bays, story heights, columns, slab, "
    "added dead load, cracked-section factors and R = 8 are plausible choices, not theirs. Bays of 6.475 m in Y give "
    "the long beams the study's trapezoid of load. The study's 18 combinations take a redundancy factor of "
    "1; those that "
    "differ only in sign agree, since a spectrum case acts both ways. The bar grades, fy 295 and 240 MPa, are "
    "the study's; "
    "the layouts of the bars are invented, as the study's are not known to us."
)


def office() -> Model:
    model = Model()
    model.update(model.only(Information), project="Concrete office, 3 stories", description=_DESCRIPTION)
    model.set_options(base_support="fixed", modes=9)
    add_grid(model, [7.4] * 3, [6.475] * 2)
    stories = add_stories(model, [4.0, 3.6, 3.6])
    material = model.add(concrete("fc 19.3")).name
    model.add(ShellSection("Slab150", material=material, thickness=0.15))
    frame_grid(model, rectangle(model, "Column", 550, 550, material), rectangle(model, "Beam", 350, 450, material))
    _reinforce(model)
    model.update_all(model.frames.values(), rigid_zone=0.5)

    add_gravity_patterns(model)
    for story in stories:
        floor, roof = model.add_floor(grid_outline(model), story, section="Slab150"), story == stories[-1]
        model.add_area_load(floor, "SDL", 1.0 if roof else 1.5)
        model.add_area_load(floor, "Live", 0.96 if roof else 2.40 + 0.72)
    assign_cracked_factors(model)
    model.set_mass_source({"SDL": 1})
    redundant = {"redundancy_x": "perimeter-bays", "redundancy_y": "perimeter-bays"}
    quake = model.set_earthquake(
        code="sni1726-2012", site="SC", ss=1.25, s1=0.5, system_x="concrete-special-frame", **redundant
    )
    _add_combinations(model, design_basis(model, quake).vertical_effect)
    return model


def _reinforce(model: Model) -> None:
    bars, hoops = (model.add(metal(f"Bars fy {fy}", "rebar", 1e3 * fy)).name for fy in (295, 240))
    shared = {"bar_material": bars, "hoop_material": hoops}
    beam = {"top_bars": "6D22", "bottom_bars": "4D22", "middle_top_bars": "3D22", "middle_bottom_bars": "5D22"}
    column = {"column_bars": "16D22", "hoops": "4D13-100", "middle_hoops": "4D13-125"}
    model.update(model.get(Section, "Beam 350x450"), **shared, **beam, hoops="3D10-75", middle_hoops="D10-150")
    model.update(model.get(Section, "Column 550x550"), **shared, **column)
    model.add(Design("Design", concrete_code="sni2847-2013", bar_strength=295e3, hoop_strength=240e3))


def _add_combinations(model: Model, vertical: float) -> None:
    model.add_combination("1.4D", {"Dead": 1.4, "SDL": 1.4})
    model.add_combination("1.2D+1.6L", {"Dead": 1.2, "SDL": 1.2, "Live": 1.6})
    for dead, live in ((1.2 + vertical, {"Live": 1.0}), (0.9 - vertical, {})):
        for (x, y), sign_x, sign_y in product(((1, 0.3), (0.3, 1)), (1, -1), (1, -1)):
            name = f"{dead:.2f}D{'+L' if live else ''}{sign_x * x:+g}EX{sign_y * y:+g}EY".replace("1E", "E")
            model.add_combination(name, {"Dead": dead, "SDL": dead, **live, "EX": sign_x * x, "EY": sign_y * y})
    model.add_combination(
        "Envelope", {name: 1 for name, one in model.all(Combination).items() if not one.generated}, "envelope"
    )
