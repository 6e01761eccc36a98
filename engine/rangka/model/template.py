"""A new building, ready to draw on."""

from collections.abc import Sequence

from rangka.errors import InputError
from rangka.model.edits.framing import frame_grid, grid_outline
from rangka.model.edits.grids import add_grid
from rangka.model.model import Model
from rangka.sections.catalogue import catalogue_section
from rangka.sections.materials import concrete, rebar, steel
from rangka.sections.section import Section, ShellSection

_SECTIONS = {"concrete": ("C500x500", "B300x600"), "steel": ("H 350x350x12x19", "WF 400x200x8x13")}


def new_building(
    x_spacings: Sequence[float],
    y_spacings: Sequence[float],
    story_heights: Sequence[float],
    *,
    framing: str | None = None,
    floors: bool = False,
    rigid_diaphragms: bool = True,
    support: str = "fixed",
) -> Model:
    """Grids, stories, starter sections and the patterns Dead, SDL and Live.

    `framing` ('concrete' or 'steel') fills the grid with columns and beams. With no Y bays it is a plane frame.
    """
    if framing and framing not in _SECTIONS:
        raise InputError(f"'{framing}' is not a kind of framing. Choose {' or '.join(_SECTIONS)}.")
    model = Model()
    add_grid(model, x_spacings, y_spacings)
    along_x, along_y = (len(model.grid_positions(direction)) > 1 for direction in "xy")
    plane = "3d" if along_x and along_y else "yz" if along_y else "xz"
    model.set_options(plane=plane, base_support=support)
    for number, height in enumerate(story_heights, 1):
        diaphragm = "D1" if rigid_diaphragms and plane == "3d" else None
        model.add_story(f"Story{number}", height, diaphragm, similar_to="Story1" if number > 1 else None)
    for material in (concrete("fc 30"), steel("BJ 37"), rebar("BjTS 420")):
        model.add(material)
    model.add(Section("C500x500", material="fc 30", depth=0.5, width=0.5))
    model.add(Section("B300x600", material="fc 30", depth=0.6, width=0.3))
    for size in (*_SECTIONS["steel"], "H 150x150x7x10"):
        model.add(catalogue_section(size, "BJ 37"))
    model.add(ShellSection("Slab150", material="fc 30", thickness=0.15))
    if plane == "3d":
        model.add(ShellSection("Wall250", material="fc 30", thickness=0.25, behaviour="thin"))
    model.add_pattern("Dead", "dead", self_weight=1.0)
    model.add_pattern("SDL", "super-dead")
    model.add_pattern("Live", "live")
    # By pattern, so that a load put in Dead beside the self-weight is mass too.
    model.set_mass_source({"Dead": 1.0, "SDL": 1.0}, own_mass=False, lumped=plane == "3d")
    if framing:
        frame_grid(model, *_SECTIONS[framing])
    if floors and plane == "3d":
        for story in model.stories:
            model.add_floor(grid_outline(model), story, section="Slab150")
    return model
