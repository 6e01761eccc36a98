"""Making a ground motion: corrected, trimmed, scaled or matched from another, or synthetic."""

from collections.abc import Callable
from math import ceil, floor
from typing import NamedTuple

from rangka.errors import InputError
from rangka.model.cases import Spectrum
from rangka.model.histories import Suite
from rangka.model.model import Model
from rangka.motions.matching import match_motion
from rangka.motions.motion import GroundMotion
from rangka.motions.processing import HIGHEST_ORDER, correct_baseline, scale_motion, trim_motion
from rangka.motions.spectra import Target
from rangka.motions.synthetic import synthetic_motion
from rangka.records import Field, choice, integer, number, reference
from rangka.results.suites import SuiteFit
from rangka.units import Quantity
from rangka_gui.background import Progress
from rangka_gui.document import Document
from rangka_gui.forms.dialog import Values

TARGET = reference("Target", "spectra", default=None, empty="the design spectrum")
_AIM: dict[str, Field] = {
    "target": TARGET,
    "shortest": number("From period", Quantity.TIME, low=0.01),
    "longest": number("To period", Quantity.TIME, low=0.01),
}


class Step(NamedTuple):
    title: str
    ending: str  # of the new motion's name
    note: str
    fields: dict[str, Field]
    make: Callable[[GroundMotion | None, Values, Progress], GroundMotion]
    slow: bool = False  # it waits to be asked


def _aim(values: Values) -> tuple[Target, tuple[float, float]]:
    if values["spectrum"] is None:
        raise InputError("There is no design spectrum. Choose a target, or first use Define > Earthquake.")
    return values["spectrum"], (values["shortest"], values["longest"])


def _seed(motion: GroundMotion | None) -> GroundMotion:
    assert motion
    return motion


def _scale(motion: GroundMotion | None, values: Values, _: Progress) -> GroundMotion:
    if values["way"] == "to-fit-the-target":
        target, periods = _aim(values)
        return scale_motion(_seed(motion), target=target, periods=periods)
    if values["way"] == "to-a-peak":
        return scale_motion(_seed(motion), peak=values["peak"])
    return scale_motion(_seed(motion), values["factor"])


def _synthesise(_: GroundMotion | None, values: Values, progress: Progress) -> GroundMotion:
    target, periods = _aim(values)
    name = f"Synthetic {values['seed']}"
    return synthetic_motion(name, target, values["seed"], values["duration"], values["step"], periods)


BASELINE = Step(
    "Correct Baseline",
    "corrected",
    "Takes a polynomial from the accelerations, so that the ground ends at rest where it began.",
    {"order": integer("Polynomial order", default=2, low=1, high=HIGHEST_ORDER)},
    lambda motion, values, _: correct_baseline(_seed(motion), values["order"]),
)
TRIM = Step(
    "Trim",
    "trimmed",
    "Left empty, the times keep 0.1 to 99.5% of the Arias intensity.",
    {
        "start": number("Keep from", Quantity.TIME, default=None, low=0, empty="automatic"),
        "end": number("Keep until", Quantity.TIME, default=None, above=0, empty="automatic"),
        "taper": number("Fade over", Quantity.TIME, default=0.5, low=0),
    },
    lambda motion, values, _: trim_motion(_seed(motion), values["start"], values["end"], values["taper"]),
)
SCALE = Step(
    "Scale Record",
    "scaled",
    "One factor on the whole record.",
    {
        "way": choice("Scale", ("to-fit-the-target", "to-a-peak", "by-a-factor"), default="to-fit-the-target"),
        "peak": number("Peak", Quantity.ACCELERATION, default=0.3, above=0, when=("way", ("to-a-peak",))),
        "factor": number("Factor", default=1.0, when=("way", ("by-a-factor",))),
        **_AIM,
    },
    _scale,
)
MATCH = Step(
    "Match to Spectrum",
    "matched",
    "Scales the record, then adds wavelets until its 5% spectrum follows the target.",
    _AIM,
    lambda motion, values, progress: match_motion(_seed(motion), *_aim(values), progress=progress),
    slow=True,
)
SYNTHETIC = Step(
    "New Synthetic Motion",
    "",
    "Not a recorded earthquake: for trials and teaching. The same seed gives the same motion.",
    {
        "seed": integer("Seed", default=1, low=0),
        "count": integer("How many", default=1, low=1, high=40, hint="Each takes the next seed."),
        "duration": number("Duration", Quantity.TIME, default=30.0, above=0),
        "step": number("Time step", Quantity.TIME, default=0.02, above=0),
        **_AIM,
    },
    _synthesise,
)


def suite_periods(document: Document) -> tuple[float, float] | None:
    """What the code wants records matched over, by the last run; rounded outwards."""
    model, results, name = document.model, document.results, next(iter(document.model.all(GroundMotion)), None)
    if not (results and results.solution.seismic and model.earthquake and name):
        return None
    suite, solution = Suite("Any", pairs=((name, name),)), results.solution  # the range is the building's own
    shortest, longest = SuiteFit(model, model.earthquake, suite, solution.modal, results.solution.seismic).period_range
    return max(0.01, floor(100 * shortest) / 100), ceil(100 * longest) / 100


def vacant_name(model: Model, kind: type[GroundMotion] | type[Spectrum], name: str) -> str:
    return model.free_name(kind, f"{name} ") if name in model.all(kind) else name
