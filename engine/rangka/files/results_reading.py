"""Results read back from HDF5, and refused unless they are what the layout says."""

from collections.abc import Iterator
from itertools import chain
from typing import Any, TypeVar, get_args, get_type_hints

import h5py
import numpy as np

from rangka.arrays import Array
from rangka.checks.checked import CheckedResults
from rangka.files.datasets import DamagedError, find_array, has_member, read_count, read_group, values_of
from rangka.files.results_layout import LAYOUT
from rangka.mesh.mesh import Mesh
from rangka.model.areas import Floor, Ramp, Wall
from rangka.model.cases import SpectrumCase
from rangka.model.geometry import Frame, Joint
from rangka.model.hinges import NonlinearHistory, PushoverCase
from rangka.model.histories import HistoryCase
from rangka.model.link_tests import LinkTest
from rangka.model.loads import Pattern
from rangka.model.model import Model
from rangka.records import Record
from rangka.results.solution import Solution

T = TypeVar("T")
_TEXTS = ("names", "kinds", "endings", "reasons", "keys", "stops", "warnings", "failed_cases")
_FLAGS = ("drawn", "releases", "active", "supports", "diaphragm_rigid", "near_fault", "raised", "halved")
_NEVER_NONE = ("member_nodes", "element_nodes", "element_member", "frames/nodes", "pattern", "element", "component")
_CASES: dict[str, tuple[type[Record], ...]] = {
    "solution/spectrum/case_names": (SpectrumCase,),
    "solution/history/case_names": (HistoryCase,),
    "solution/nonlinear/case_names": (PushoverCase, NonlinearHistory),
    "solution/link_tests/names": (LinkTest,),
}
_NEVER_EMPTY = ("mesh", "solution/static", "solution/modal", "solution/spectrum", "solution/prestress")


def read_results(group: h5py.Group, model: Model) -> CheckedResults:
    """Every shape and size is checked before any array is read."""
    found = dict(chain(_find(group, "mesh", Mesh), _find(group, "solution", Solution)))
    if "arrays" in group.attrs and read_count(group, "arrays") != len(found):
        raise DamagedError("/results lacks a part")
    sizes = {str(size): size for size in range(2, 10)} | {"joint": len(model.joints), "member": len(model.frames)}
    for name, dataset in found.items():
        axes = LAYOUT[name][0].split()
        if dataset.ndim != len(axes) or any(
            sizes.setdefault(axis, size) != size for axis, size in zip(axes, dataset.shape, strict=True)
        ):
            raise DamagedError(f"/results/{name} has the wrong shape")
    arrays = {name: _checked(name, values_of(dataset), sizes) for name, dataset in found.items()}
    mesh, solution = _bundle(arrays, "mesh", Mesh), _bundle(arrays, "solution", Solution)
    _check_case_names(arrays, model)
    if (np.diff(mesh.levels) <= 0).any() or (solution.modal.circular_frequencies <= 0).any():
        raise DamagedError("/results holds impossible values")
    if solution.link_tests:
        solution.link_tests.runs()  # which checks its counts
    return CheckedResults(_in_order_of(mesh, model), mesh, solution)


def _find(parent: h5py.Group, path: str, kind: type) -> Iterator[tuple[str, h5py.Dataset]]:
    here = read_group(parent, path.rpartition("/")[2])
    for key, hint in get_type_hints(kind).items():
        if (name := f"{path}/{key}") in LAYOUT:
            yield name, find_array(here, key)
        elif has_member(here, key) or not get_args(hint):  # an optional part is there only if the model needs it
            yield from _find(here, name, (*get_args(hint), hint)[0])


def _bundle(arrays: dict[str, Array], path: str, kind: type[T]) -> T:
    values = dict[str, Any]()
    for key, hint in get_type_hints(kind).items():
        name = f"{path}/{key}"
        has_parts = any(other.startswith(f"{name}/") for other in arrays)
        values[key] = _bundle(arrays, name, (*get_args(hint), hint)[0]) if has_parts else arrays.get(name)
    return kind(**values)


def _checked(name: str, array: Array, sizes: dict[str, int]) -> Array:
    key, indexed = name.rpartition("/")[2], LAYOUT[name][2]
    kind = "i" if indexed or key == "counts" else "U" if key.endswith(_TEXTS) else "b" if key in _FLAGS else "f"
    if array.size and array.dtype.kind != kind:
        raise DamagedError(f"/results/{name} holds the wrong type of value")
    if indexed and np.any((array < (0 if name.endswith(_NEVER_NONE) else -1)) | (array >= sizes[indexed])):
        raise DamagedError(f"/results/{name} points outside its table")
    if kind == "f" and array.size and name.startswith(_NEVER_EMPTY) and np.isnan(array).any():
        raise DamagedError(f"/results/{name} holds the wrong type of value")
    return array


def _check_case_names(arrays: dict[str, Array], model: Model) -> None:
    """Each case of the model has either results, once, or a failure."""
    failed = set(arrays["solution/failed_cases"].tolist())
    for name, kinds in _CASES.items():
        stored, defined = (
            arrays.get(name, np.zeros(0, str)).tolist(),
            {key for kind in kinds for key in model.all(kind)},
        )
        if len(set(stored)) < len(stored) or not defined - failed <= set(stored) <= defined:
            raise DamagedError(f"/results/{name} points outside its table")


def _in_order_of(mesh: Mesh, model: Model) -> Model:
    """An equal model may list its records in another order than the one that was analysed."""
    ordered, floors, walls = model.snapshot(), len(model.floors), len(model.walls)
    areas = np.split(mesh.area_names, [floors, floors + walls])
    lists = (mesh.joint_names, mesh.member_names, mesh.pattern_names, *areas)
    for kind, names in zip((Joint, Frame, Pattern, Floor, Wall, Ramp), lists, strict=True):
        ordered.put_all(kind, [model.get(kind, name) for name in names.tolist()], replace=True)
    return ordered
