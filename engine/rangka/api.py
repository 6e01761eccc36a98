"""The public names, all reached as `rangka.<name>`. Everything else in the package may change."""

from rangka.analysis.executor import executor
from rangka.analysis.runner import analyse
from rangka.checks.charts import story_chart
from rangka.checks.check import Check
from rangka.checks.checked import CheckedResults as Results
from rangka.checks.design.adopt import adopt_reinforcement
from rangka.checks.link_tests.adding import add_link_test
from rangka.checks.link_tests.hinge import adopt_backbone
from rangka.checks.link_tests.outputs import link_chart
from rangka.checks.pushover.charts import pushover_chart
from rangka.codes.sni1726.spectrum import design_spectrum, zone_spectrum
from rangka.errors import (
    AnalysisError,
    BucklingError,
    FileError,
    IllConditionedError,
    InputError,
    MechanismError,
    RangkaError,
)
from rangka.examples import example
from rangka.files.dxf.exporting import export_dxf
from rangka.files.dxf.importing import import_dxf
from rangka.files.motions.reading import preview_motions, read_motions
from rangka.files.motions.spectra import preview_spectrum, read_spectrum
from rangka.files.project import Project
from rangka.files.sharing import load, save
from rangka.files.spreadsheets import export_table
from rangka.mesh.findings import check_model
from rangka.model.areas import Floor, Opening, Ramp, Wall, WallOpening
from rangka.model.cases import BucklingCase, Combination, Information, MassSource, Options, Spectrum, SpectrumCase
from rangka.model.comments import Comment
from rangka.model.design import Design, SizeList
from rangka.model.edits.copies import mirror, replicate, replicate_radial, replicate_to_stories
from rangka.model.edits.cracking import assign_cracked_factors
from rangka.model.edits.framing import add_secondary_beams, frame_grid
from rangka.model.edits.grids import add_grid, set_grid_spacing
from rangka.model.edits.hinges import assign_hinges
from rangka.model.edits.labels import label_piers
from rangka.model.edits.members import divide
from rangka.model.edits.moving import move
from rangka.model.edits.pushovers import add_usual_pushovers
from rangka.model.edits.stories import insert_story
from rangka.model.edits.walls import add_walls, divide_at_openings
from rangka.model.geometry import PINNED, Diaphragm, Frame, GridLine, Group, Joint, Story
from rangka.model.hazards import Earthquake, Wind
from rangka.model.hinges import Hinge, NonlinearHistory, PushoverCase
from rangka.model.histories import HistoryCase, Suite
from rangka.model.link_tests import LinkTest
from rangka.model.links import Link
from rangka.model.loads import (
    AreaLoad,
    FloorTemperature,
    JointLoad,
    LineLoad,
    MemberTemperature,
    Pattern,
    PointLoad,
    RampLoad,
    Settlement,
    StoryLoad,
    WallLoad,
    WallTemperature,
)
from rangka.model.model import Model
from rangka.model.notes import ImportNote
from rangka.model.performance import Performance
from rangka.model.sweeps import Sweep
from rangka.model.systems import Bracing, Outrigger
from rangka.model.tables import model_table
from rangka.model.template import new_building
from rangka.model.tracings import Tracing
from rangka.model.undo import History
from rangka.motions.matching import match_motion
from rangka.motions.measures import motion_measures
from rangka.motions.motion import GroundMotion
from rangka.motions.processing import correct_baseline, scale_motion, trim_motion
from rangka.motions.spectra import response_spectrum, spectrum_fit
from rangka.motions.synthetic import synthetic_motion
from rangka.report.plotting import save_chart
from rangka.report.report import write_report
from rangka.results.hinge_charts import backbone_chart, hinge_properties
from rangka.results.time_plots import time_chart
from rangka.reviews.comments import add_comment
from rangka.reviews.difference import diff
from rangka.reviews.facts import review
from rangka.reviews.verification import verify
from rangka.sections.catalogue import catalogue_section
from rangka.sections.materials import Material, concrete, rebar, steel
from rangka.sections.properties import section_properties
from rangka.sections.section import Section, ShellSection
from rangka.sizing.selection import Selection, auto_select
from rangka.studies.comparison import Comparison
from rangka.studies.exporting import export
from rangka.studies.running import run_variants
from rangka.studies.sweep_views import best_trial, sweep_chart, sweep_table
from rangka.studies.sweeping import apply_trial, outrigger_study, sweep
from rangka.tables import Table
from rangka.units import GRAVITY, unit_system

__all__ = [
    "GRAVITY",
    "PINNED",
    "AnalysisError",
    "AreaLoad",
    "Bracing",
    "BucklingCase",
    "BucklingError",
    "Check",
    "Combination",
    "Comment",
    "Comparison",
    "Design",
    "Diaphragm",
    "Earthquake",
    "FileError",
    "Floor",
    "FloorTemperature",
    "Frame",
    "GridLine",
    "GroundMotion",
    "Group",
    "Hinge",
    "History",
    "HistoryCase",
    "IllConditionedError",
    "ImportNote",
    "Information",
    "InputError",
    "Joint",
    "JointLoad",
    "LineLoad",
    "Link",
    "LinkTest",
    "MassSource",
    "Material",
    "MechanismError",
    "MemberTemperature",
    "Model",
    "NonlinearHistory",
    "Opening",
    "Options",
    "Outrigger",
    "Pattern",
    "Performance",
    "PointLoad",
    "Project",
    "PushoverCase",
    "Ramp",
    "RampLoad",
    "RangkaError",
    "Results",
    "Section",
    "Selection",
    "Settlement",
    "ShellSection",
    "SizeList",
    "Spectrum",
    "SpectrumCase",
    "Story",
    "StoryLoad",
    "Suite",
    "Sweep",
    "Table",
    "Tracing",
    "Wall",
    "WallLoad",
    "WallOpening",
    "WallTemperature",
    "Wind",
    "add_comment",
    "add_grid",
    "add_link_test",
    "add_secondary_beams",
    "add_usual_pushovers",
    "add_walls",
    "adopt_backbone",
    "adopt_reinforcement",
    "analyse",
    "apply_trial",
    "assign_cracked_factors",
    "assign_hinges",
    "auto_select",
    "backbone_chart",
    "best_trial",
    "catalogue_section",
    "check_model",
    "concrete",
    "correct_baseline",
    "design_spectrum",
    "diff",
    "divide",
    "divide_at_openings",
    "example",
    "executor",
    "export",
    "export_dxf",
    "export_table",
    "frame_grid",
    "hinge_properties",
    "import_dxf",
    "insert_story",
    "label_piers",
    "link_chart",
    "load",
    "match_motion",
    "mirror",
    "model_table",
    "motion_measures",
    "move",
    "new_building",
    "outrigger_study",
    "preview_motions",
    "preview_spectrum",
    "pushover_chart",
    "read_motions",
    "read_spectrum",
    "rebar",
    "replicate",
    "replicate_radial",
    "replicate_to_stories",
    "response_spectrum",
    "review",
    "run_variants",
    "save",
    "save_chart",
    "scale_motion",
    "section_properties",
    "set_grid_spacing",
    "spectrum_fit",
    "steel",
    "story_chart",
    "sweep",
    "sweep_chart",
    "sweep_table",
    "synthetic_motion",
    "time_chart",
    "trim_motion",
    "unit_system",
    "verify",
    "write_report",
    "zone_spectrum",
]
