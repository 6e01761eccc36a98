"""The record of a spring between two joints."""

from typing import Any

from rangka.records import Record, number, reference
from rangka.units import Quantity

STIFFNESSES = tuple(f"stiffness_{kind}{axis}" for kind in "ur" for axis in "123")


def _stiffness(label: str, quantity: Quantity) -> Any:
    return number(label, quantity, default=0.0, low=0, group="Stiffness", hint="In local axes; 1 runs from I to J.")


class Link(Record):
    """Six linear springs in local axes like a member's. It has no weight, and connects only at its two joints."""

    collection, noun, prefix = "links", "link", "K"

    i: str = reference("Joint I", "joints", on_delete="cascade", group="Connection")
    j: str = reference("Joint J", "joints", on_delete="cascade", group="Connection")
    angle: float = number("Axis angle", Quantity.ANGLE, default=0.0, low=-360, high=360, hint="Turns 2 about 1.")
    stiffness_u1: float = _stiffness("U1", Quantity.LINE_LOAD)
    stiffness_u2: float = _stiffness("U2", Quantity.LINE_LOAD)
    stiffness_u3: float = _stiffness("U3", Quantity.LINE_LOAD)
    stiffness_r1: float = _stiffness("R1", Quantity.ROTATIONAL_STIFFNESS)
    stiffness_r2: float = _stiffness("R2", Quantity.ROTATIONAL_STIFFNESS)
    stiffness_r3: float = _stiffness("R3", Quantity.ROTATIONAL_STIFFNESS)
    shear_position: float = number(
        "Shear position",
        default=0.5,
        low=0,
        high=1,
        hint="Where the shear springs act, as a fraction of the length from end I.",
    )

    def validate(self) -> None:
        if self.i == self.j:
            raise self.refuse("both ends are at one joint. Give it a length.")
