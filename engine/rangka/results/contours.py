"""Shell forces and displacements at the corners of every element, for contours."""

import numpy as np

from rangka.arrays import Array, sum_rows
from rangka.errors import InputError
from rangka.results.results import Results
from rangka.results.states import States
from rangka.units import Quantity

SHELL_FORCES = {
    **{name: (f"Membrane force {name.upper()}", Quantity.LINE_LOAD) for name in ("f11", "f22", "f12")},
    **{name: (f"Plate moment {name.upper()}", Quantity.LINE_MOMENT) for name in ("m11", "m22", "m12")},
    **{name: (f"Plate shear {name.upper()}", Quantity.LINE_LOAD) for name in ("v13", "v23")},
}
CONTOURS = SHELL_FORCES | {name: (f"Displacement {name.upper()}", Quantity.DISPLACEMENT) for name in ("ux", "uy", "uz")}


def contour(results: Results, name: str, case: str) -> tuple[Array, Array]:
    """The largest and smallest values, each (element, 4). Forces are averaged at the nodes of each floor or wall."""
    if name not in CONTOURS:
        raise InputError(f"There is no contour named '{name}'. Choose one of {', '.join(CONTOURS)}.")
    shells, column = results.mesh.shells, list(CONTOURS).index(name)
    keys = results.mesh.topology.shell_area[:, None] * len(results.mesh.points) + shells.nodes
    places, place = np.unique(keys.ravel(), return_inverse=True)
    weights = (shells.areas > 0).ravel() * 1.0

    def measure(states: States) -> Array:
        if name not in SHELL_FORCES:
            return states.displacements[:, places % len(results.mesh.points), column - len(SHELL_FORCES)]
        corners = states.shell_forces(np.arange(len(shells)), column=column).reshape(
            len(states.displacements), len(weights)
        )
        return np.asarray(
            sum_rows(place, (corners * weights).T, len(places)).T / np.bincount(place, weights, len(places))
        )

    largest, smallest = results.response(measure).bounds(case)
    return largest[place].reshape(-1, 4), smallest[place].reshape(-1, 4)
