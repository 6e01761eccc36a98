"""The Define menu."""

from rangka.model.cases import BucklingCase, Combination, MassSource, Spectrum, SpectrumCase
from rangka.model.geometry import Diaphragm, Group
from rangka.model.hazards import Wind
from rangka.model.hinges import Hinge, NonlinearHistory, PushoverCase
from rangka.model.histories import HistoryCase, Suite
from rangka.model.link_tests import LinkTest
from rangka.model.loads import Pattern
from rangka.model.performance import Performance
from rangka.motions.motion import GroundMotion
from rangka.sections.materials import Material
from rangka.sections.section import Section, ShellSection
from rangka_gui import defining
from rangka_gui.command import Command, Entry
from rangka_gui.dialogs import catalogues
from rangka_gui.menus.makers import (
    define_command,
)

EARTHQUAKE_HINT = "Seismic code, site and system, for the whole check to SNI 1726 or ASCE 7."
DEFINE: list[Entry] = [
    define_command(Material, hint="Steel, concrete and rebar grades."),
    define_command(Section, "Frame Sections", icon="section"),
    Command(
        "catalogue",
        "Sections from Catalogue…",
        lambda w: catalogues.CatalogueDialog(w, w.document, w.display.look.theme).open(),
        "Indonesian WF and H sizes, and AISC shapes.",
    ),
    define_command(ShellSection, "Wall and Floor Sections", hint="Shell sections: slabs, decks and walls."),
    define_command(Diaphragm),
    define_command(Group),
    None,
    Command("earthquake", "Earthquake…", defining.define_earthquake, EARTHQUAKE_HINT, icon="earthquake"),
    Command("wind", "Wind…", lambda w: defining.define(w, Wind), "Story wind forces to SNI 1727."),
    None,
    define_command(Pattern, hint="Each is analysed as a static case."),
    define_command(MassSource),
    define_command(Spectrum, "Response Spectra", hint="SNI 1726 from site class, Ss and S1, or a table."),
    define_command(SpectrumCase, hint="Earthquake load cases."),
    define_command(BucklingCase, hint="Linear buckling factors and shapes."),
    define_command(Combination, "Load Combinations"),
    None,
    define_command(GroundMotion, hint="Import, view, scale and match earthquake records for time history."),
    define_command(HistoryCase, hint="Linear time history under up to three ground motions."),
    define_command(Suite, hint="Pairs of ground motions, for time history by the code's rules."),
    None,
    define_command(Hinge, hint="Plastic hinges and their backbones, for pushover."),
    define_command(PushoverCase, hint="Push the building until it fails."),
    define_command(NonlinearHistory, hint="Time history with hinges that yield."),
    define_command(LinkTest, hint="Links under cyclic load, meshed as solids."),
    define_command(Performance, "Performance Objective", hint="The demand on pushovers, and the level wanted."),
]
