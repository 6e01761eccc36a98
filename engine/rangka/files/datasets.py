"""Typed, compressed HDF5 datasets, written and read the same way everywhere."""

import h5py
import numpy as np

from rangka.arrays import Array

_LARGEST_BYTES = 2**32
_BEST_COMPRESSION = 1100  # deflate cannot beat this, so a dataset that claims to is not ours


class DamagedError(Exception):
    """The file does not hold what the format says. The argument says where."""


def write_array(group: h5py.Group, name: str, values: Array, **attributes: str) -> None:
    if values.dtype.kind == "U":
        encoded = np.array([text.encode() for text in values.ravel().tolist()], bytes)
        values = encoded.astype(h5py.string_dtype("utf-8", max(encoded.itemsize, 1))).reshape(values.shape)
    filters = {"compression": "gzip", "compression_opts": 3, "shuffle": True, "fletcher32": True} if values.size else {}
    dataset = group.create_dataset(name, data=values, **filters)
    dataset.attrs.update({key: text for key, text in attributes.items() if text})


def _child(group: h5py.Group, name: str, kind: type) -> h5py.HLObject:
    """A member of this very file: links to other places are never followed."""
    where = f"{group.name.rstrip('/')}/{name}"
    if not isinstance(group.get(name, getlink=True), h5py.HardLink) or not isinstance(item := group[name], kind):
        raise DamagedError(f"{where} is missing, or is a link")
    return item


def read_group(group: h5py.Group, name: str) -> h5py.Group:
    return _child(group, name, h5py.Group)


def read_array(group: h5py.Group, name: str) -> Array:
    dataset = _child(group, name, h5py.Dataset)
    is_text = h5py.check_string_dtype(dataset.dtype) is not None  # of fixed length, or as h5py's users write it
    if dataset.external or dataset.is_virtual or not (is_text or dataset.dtype.kind in "fiub") or not dataset.shape:
        raise DamagedError(f"{dataset.name} is not a plain array")
    if dataset.nbytes > min(_LARGEST_BYTES, _BEST_COMPRESSION * dataset.id.get_storage_size()):
        raise DamagedError(f"{dataset.name} claims more data than it holds")
    values: Array = dataset[()]
    if is_text:
        return np.array([text.decode() for text in values.ravel().tolist()], str).reshape(values.shape)
    return values
