"""Results in HDF5: the mesh and the solution as arrays, and tables for people who read the file directly."""

from collections.abc import Iterator
from dataclasses import fields, is_dataclass
from typing import Any

import h5py
import numpy as np

from rangka.files.datasets import write_array
from rangka.results.results import Results
from rangka.tables import Table
from rangka.units import BASE

_SIX = "kN, kN, kN, kN·m, kN·m, kN·m"


def _shapes(path: str, axis: str, per: str = "") -> dict[str, tuple[str, str, str]]:
    return {
        f"solution/{path}/displacements": (f"{axis} node 6", f"m, m, m, rad, rad, rad{per}", ""),
        f"solution/{path}/reactions": (f"{axis} support 6", _SIX + per, ""),
    }


# Each array's axes, its unit, and the axis it indexes if it holds indices.
LAYOUT: dict[str, tuple[str, str, str]] = {
    "mesh/topology/points": ("node 3", "m", ""),
    "mesh/topology/node_names": ("node", "", ""),
    "mesh/topology/drawn": ("node", "", ""),
    "mesh/topology/joint_nodes": ("joint", "", "node"),
    "mesh/topology/member_nodes": ("member 2", "", "node"),
    "mesh/topology/member_kinds": ("member", "", ""),
    "mesh/topology/member_axes": ("member 3 3", "", ""),
    "mesh/topology/member_length": ("member", "m", ""),
    "mesh/topology/element_nodes": ("element 2", "", "node"),
    "mesh/topology/element_member": ("element", "", "member"),
    "mesh/topology/element_span": ("element 2", "", ""),
    "mesh/topology/shell_nodes": ("shell 4", "", "node"),
    "mesh/topology/shell_area": ("shell", "", "area"),
    "mesh/topology/tie_nodes": ("tie 2", "", "node"),
    "mesh/frames/nodes": ("element 2", "", "node"),
    "mesh/frames/length": ("element", "m", ""),
    "mesh/frames/axes": ("element 3 3", "", ""),
    "mesh/frames/rigidity": ("element 6", "kN, kN, kN, kN·m², kN·m², kN·m²", ""),
    "mesh/frames/rigid_ends": ("element 2 2", "m", ""),
    "mesh/frames/releases": ("element 2 6", "", ""),
    "mesh/frames/arms": ("element 2 3", "m", ""),
    "mesh/shells/nodes": ("shell 4", "", "node"),
    "mesh/shells/corners": ("shell 4 3", "m", ""),
    "mesh/shells/axes": ("shell 3 3", "", ""),
    "mesh/shells/membrane": ("shell 3 3", "kN/m", ""),
    "mesh/shells/bending": ("shell 3 3", "kN·m", ""),
    "mesh/shells/shear": ("shell 2", "kN/m", ""),
    "mesh/links/nodes": ("link 2", "", "node"),
    "mesh/links/arms": ("link 3", "m", ""),
    "mesh/links/rigidity": ("link 6 6", "kN/m; kN·m/rad", ""),
    "mesh/area_names": ("area", "", ""),
    "mesh/joint_names": ("joint", "", ""),
    "mesh/member_names": ("member", "", ""),
    "mesh/member_offsets": ("member 2", "m", ""),
    "mesh/pattern_names": ("pattern", "", ""),
    "mesh/level_names": ("level", "", ""),
    "mesh/levels": ("level", "m", ""),
    "mesh/active": ("6", "", ""),
    "mesh/supports": ("node 6", "", ""),
    "mesh/springs": ("node 6", "kN/m, kN/m, kN/m, kN·m/rad, kN·m/rad, kN·m/rad", ""),
    "mesh/mass": ("node 6", "t, t, t, t·m², t·m², t·m²", ""),
    "mesh/node_floor": ("node", "", "diaphragm"),
    "mesh/diaphragm_rigid": ("diaphragm", "", ""),
    "mesh/diaphragm_names": ("diaphragm", "", ""),
    "mesh/diaphragm_levels": ("diaphragm", "", "level"),
    "mesh/nodal_loads": ("pattern node 6", _SIX, ""),
    "mesh/span_loads/pattern": ("load", "", "pattern"),
    "mesh/span_loads/element": ("load", "", "element"),
    "mesh/span_loads/component": ("load", "", "6"),
    "mesh/span_loads/start": ("load", "m", ""),
    "mesh/span_loads/end": ("load", "m", ""),
    "mesh/span_loads/first": ("load", "kN/m; kN or kN·m where start = end", ""),
    "mesh/span_loads/last": ("load", "kN/m; kN or kN·m where start = end", ""),
    "mesh/shell_loads": ("pattern shell 3", "kN/m²", ""),
    "mesh/pressure_slopes": ("pattern shell", "kN/m³", ""),
    "mesh/frame_strains": ("pattern element", "", ""),
    "mesh/shell_strains": ("pattern shell", "", ""),
    "mesh/settlements": ("pattern node 6", "m, m, m, rad, rad, rad", ""),
    "solution/static/displacements": ("pattern node 6", "m, m, m, rad, rad, rad", ""),
    "solution/static/reactions": ("pattern support 6", _SIX, ""),
    "solution/static/applied": ("pattern 6", _SIX, ""),
    "solution/static/imbalance": ("pattern", "", ""),
    "solution/modal/circular_frequencies": ("mode", "rad/s", ""),
    "solution/modal/displacements": ("mode node 6", "m, m, m, rad, rad, rad, per unit amplitude", ""),
    "solution/modal/reactions": ("mode support 6", f"{_SIX}, per unit amplitude", ""),
    "solution/modal/participation": ("mode 3", "√t, √t, √t·m", ""),
    "solution/modal/free_mass": ("3", "t, t, t·m²", ""),
    "solution/modal/imbalance": ("mode", "", ""),
    "solution/spectrum/case_names": ("case", "", ""),
    "solution/spectrum/accelerations": ("case mode", "g", ""),
    "solution/spectrum/amplitudes": ("case 2 mode", "", ""),
    "solution/scaling/shears": ("case", "kN", ""),
    "solution/scaling/factors": ("case", "", ""),
    **_shapes("torsion", "case"),
    "solution/seismic/periods": ("2", "s", ""),
    "solution/seismic/shears": ("2", "kN", ""),
    "solution/seismic/near_fault": ("2", "", ""),
    "solution/seismic/weights": ("level", "kN", ""),
    "solution/seismic/forces": ("2 level", "kN", ""),
    "solution/seismic/sizes": ("level 2", "m", ""),
    "solution/seismic/torsion_ratios": ("2 level", "", ""),
    "solution/seismic/amplification": ("2 level", "", ""),
    "solution/seismic/eccentricities": ("2 level", "", ""),
    "solution/wind/periods": ("2", "s", ""),
    "solution/wind/sizes": ("2 3", "m", ""),
    "solution/wind/gust_factors": ("2", "", ""),
    "solution/wind/raised": ("2", "", ""),
    "solution/wind/widths": ("2 level", "m", ""),
    "solution/wind/forces": ("2 level", "kN", ""),
    "solution/history/case_names": ("history", "", ""),
    "solution/history/factors": ("history 3", "", ""),
    "solution/history/amplitudes": ("history", "", ""),
    "solution/history/shears": ("history 2", "kN", ""),
    "solution/history/scales": ("history 2", "", ""),
    "solution/history/rayleigh_periods": ("history 2", "s", ""),
    "solution/history/participation": ("mode 3", "√t", ""),
    **_shapes("history/missing_mass", "3", ", per m/s²"),
    **_shapes("history/torsion", "history"),
    "solution/history/ritz/circular_frequencies": ("ritz", "rad/s", ""),
    "solution/history/ritz/participation": ("ritz 3", "√t", ""),
    **_shapes("history/ritz/shapes", "ritz", ", per unit amplitude"),
    **{f"solution/nonlinear/{name}": ("run", "", "") for name in ("case_names", "endings", "reasons")},
    "solution/nonlinear/axes": ("run", "", "3"),
    "solution/nonlinear/loads": ("run node 6", f"{_SIX}, per kN", ""),
    "solution/nonlinear/places/members": ("hinge", "", "member"),
    **{f"solution/nonlinear/places/{name}": ("hinge", "m", "") for name in ("stations", "spans")},
    **{f"solution/nonlinear/places/{name}": ("hinge", "", "") for name in ("names", "kinds")},
    "solution/nonlinear/backbones": ("run hinge 2 9", "kN or kN·m; ratios; m or rad", ""),
    "solution/nonlinear/steps/runs": ("step", "", "run"),
    "solution/nonlinear/steps/curve": ("step 3", "s, m, kN", ""),
    "solution/nonlinear/steps/gravity": ("step", "", ""),
    **_shapes("nonlinear/steps/shapes", "step"),
    "solution/nonlinear/steps/plastic": ("step hinge 3", "rad or m", ""),
    "solution/nonlinear/steps/forces": ("step hinge 3", "kN·m or kN", ""),
    "solution/nonlinear/steps/states": ("step hinge", "", "8"),
    "solution/nonlinear/steps/imbalance": ("step", "", ""),
    "solution/nonlinear/events/runs": ("event", "", "run"),
    "solution/nonlinear/events/hinges": ("event", "", "hinge"),
    "solution/nonlinear/events/points": ("event", "", "7"),
    "solution/nonlinear/events/curve": ("event 3", "s, m, kN", ""),
    "solution/nonlinear/trace_runs": ("point", "", "run"),
    "solution/nonlinear/trace": ("point 3", "s, m, kN", ""),
    "solution/nonlinear/peak_drifts": ("run level 2", "", ""),
    **{f"solution/link_tests/{name}": ("test", "", "") for name in ("names", "keys", "stops")},
    "solution/link_tests/stiffnesses": ("test", "kN/rad", ""),
    "solution/link_tests/halved": ("test 3", "", ""),
    "solution/link_tests/counts": ("test 4", "", ""),
    "solution/link_tests/curve": ("test_step 5", "rad, kN, kN·m, kN·m, kN·m", ""),
    "solution/link_tests/points": ("test_node 3", "m", ""),
    "solution/link_tests/cells": ("brick 8", "", "test_node"),
    "solution/link_tests/pictured": ("picture", "", "test_step"),
    "solution/link_tests/displacements": ("pictured_node 3", "m", ""),
    "solution/link_tests/fields": ("pictured_brick 2", "kPa, 1", ""),
    "solution/buckling/case_names": ("shape", "", ""),
    "solution/buckling/factors": ("shape", "", ""),
    "solution/buckling/displacements": ("shape node 6", "m, m, m, rad, rad, rad, per unit amplitude", ""),
    "solution/prestress/axial": ("element", "kN", ""),
    "solution/prestress/membrane": ("shell 3", "kN/m", ""),
    "solution/rigidity_centres": ("diaphragm 2", "m", ""),
    "solution/warnings": ("warning", "", ""),
    "solution/failed_cases": ("failure", "", ""),
    "solution/failure_reasons": ("failure", "", ""),
}


def write_arrays(group: h5py.Group, results: Results, *, packed: bool = True) -> None:
    """All that is read back. Packing takes most of the time, and is not worth it for a file that is soon deleted."""
    count = sum(_write_bundle(group, part, getattr(results, part), packed) for part in ("mesh", "solution"))
    group.attrs["arrays"] = count  # so that a part that was lost is not taken for one that was never run


def write_results(group: h5py.Group, results: Results) -> None:
    write_arrays(group, results)
    for table in stored_tables(results):
        columns = group.create_group(f"tables/{table.name}", track_order=True)
        columns.attrs["title"] = table.title
        for column in table.columns:
            values = table[column.name]
            stored = np.array(table.texts(column), str) if values.dtype.kind == "O" else values
            write_array(columns, column.name, stored, unit=BASE.unit(column.quantity))


def stored_tables(results: Results) -> Iterator[Table]:
    analysed = [case for case in results.cases if results.model.cases_in(case) == {case}]
    for name, kind in results.table_kinds.items():
        # The rest are large or slow, and worked out on demand.
        if name not in ("member-forces", "shell-forces") and (results.model.design or not kind.of_design):
            yield results.table(name, analysed if kind.per_object else None)


def _write_bundle(group: h5py.Group, path: str, bundle: Any, packed: bool) -> int:
    count = 0
    for field in fields(bundle):
        value, name = getattr(bundle, field.name), f"{path}/{field.name}"
        if is_dataclass(value):
            count += _write_bundle(group, name, value, packed)
        elif value is not None:
            write_array(group, name, value, packed, axes=LAYOUT[name][0], unit=LAYOUT[name][1])
            count += 1
    return count
