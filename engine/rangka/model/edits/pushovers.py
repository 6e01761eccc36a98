"""The usual set of pushover cases."""

from itertools import product

from rangka.errors import InputError
from rangka.model.cases import Combination
from rangka.model.hinges import PushoverCase
from rangka.model.loads import Pattern
from rangka.model.model import Model


def known_gravity(model: Model) -> str | None:
    """The gravity load that is already chosen, for another nonlinear case or for P-delta."""
    return next((case.gravity for case in model.nonlinear_cases() if case.gravity), model.options.p_delta)


def add_gravity_load(model: Model, dead: float, live: float) -> str | None:
    """Add a combination of the dead and live patterns, and return its name; None if it would have no term."""
    factors = {"dead": dead, "super-dead": dead, "live": live, "roof-live": live}
    terms = {name: factors[one.kind] for name, one in model.all(Pattern).items() if factors.get(one.kind)}
    if not terms:
        if dead or live:
            raise InputError(
                "No load pattern is of a dead or live type. Choose a gravity load, or make both factors 0."
            )
        return None
    name = model.free_name(Combination, "Gravity") if "Gravity" in model.case_names() else "Gravity"
    return model.add_combination(name, terms).name


def missing_pushovers(model: Model) -> list[tuple[str, str]]:
    """The direction and shape of each usual case that the model lacks. Raises InputError if it has them all."""
    present = {(case.direction, case.shape) for case in model.all(PushoverCase).values()}
    directions = [f"+{axis}" for axis in "xy" if axis in model.options.plane.replace("3d", "xy")]
    if not (missing := [pair for pair in product(directions, ("code", "uniform")) if pair not in present]):
        raise InputError("The usual cases are all here already.")
    return missing


def add_usual_pushovers(model: Model, gravity: str | None) -> list[PushoverCase]:
    """Add those that are missing of the pushes in +X and +Y, with the code's forces and with uniform ones."""
    added = []
    with model.transaction():
        for direction, shape in missing_pushovers(model):
            name = f"Push {direction[1].upper()} {shape}"
            name = model.free_name(PushoverCase, f"{name}-") if name in model.case_names() else name
            added.append(model.add(PushoverCase(name, direction=direction, shape=shape, gravity=gravity)))
    return added
