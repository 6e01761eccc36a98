"""Typed, compressed HDF5 datasets, written and read the same way everywhere.

A file may be anyone's. Readers go down fixed names through `read_group`, so no link or cycle leads them elsewhere.
"""

import math
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Any, BinaryIO

import h5py
import numpy as np

from rangka.arrays import Array
from rangka.errors import FileError
from rangka.files.text_heaps import heaps_are_whole
from rangka.limits import ARRAY_BYTES, MEGABYTE, PROJECT_BYTES

_BEST_COMPRESSION = 1100  # deflate cannot beat this, so a dataset that claims to is not ours
_OUR_FILTERS = [h5py.h5z.FILTER_SHUFFLE, h5py.h5z.FILTER_DEFLATE, h5py.h5z.FILTER_FLETCHER32]
_LARGEST_CHUNK = 64 * MEGABYTE
_HARMLESS = 200_000  # stored bytes, which cannot unpack to much
_CHARACTER = 4  # bytes, in a NumPy array


class DamagedError(Exception):
    """The file does not hold what the format says. The argument says where."""


class TooLargeError(FileError):
    """Beyond one of the limits. The message gives the limit and the remedy, but not the file."""


# What h5py, NumPy and the records raise on contents that make no sense.
UNREADABLE = (
    *(DamagedError, OSError, LookupError, ValueError, TypeError, AttributeError, RuntimeError, OverflowError),
    zlib.error,
)


@dataclass
class _Reading:
    stream: BinaryIO
    most: int  # unpacked bytes
    taken: int = 0
    heaps_checked: bool = False


_reading: ContextVar[_Reading] = ContextVar("reading")


@contextmanager
def reading(stream: BinaryIO, most: int) -> Iterator[h5py.File]:
    """The only way in which a file is opened. Its arrays may unpack to `most` bytes in all."""
    if stream.seek(0, 2) > PROJECT_BYTES:
        raise TooLargeError(
            f"It is larger than the limit of {PROJECT_BYTES // MEGABYTE:,} MB. "
            "Keep fewer variants or cases in one project."
        )
    token = _reading.set(_Reading(stream, most))
    try:
        with h5py.File(stream, "r") as file:
            yield file
    except MemoryError:
        raise TooLargeError("It needs more memory than is free. Close other programs, and try again.") from None
    finally:
        _reading.reset(token)


def _utf8(texts: Array) -> Array:
    """A table repeats its names millions of times, and plain ASCII can be narrowed all at once."""
    codes = texts.view(np.uint32).reshape(len(texts), texts.itemsize // 4)
    if not 0 < codes.max(initial=0) < 128:
        return np.array([text.encode() for text in texts.tolist()], bytes)
    width = np.strings.str_len(texts).max()
    return codes[:, :width].astype(np.uint8, order="C").view(f"S{width}").ravel()


def write_array(group: h5py.Group, name: str, values: Array, packed: bool = True, /, **attributes: str) -> None:
    if values.dtype.kind == "U":
        encoded = _utf8(values.ravel())
        values = encoded.astype(h5py.string_dtype("utf-8", max(encoded.itemsize, 1))).reshape(values.shape)
    packing = {"compression": "gzip", "compression_opts": 1, "shuffle": True} if packed else {}
    filters = {**packing, "fletcher32": True} if values.size else {}
    dataset = group.create_dataset(name, data=values, **filters)
    dataset.attrs.update({key: text for key, text in attributes.items() if text})


def write_mark(group: h5py.Group, name: str, text: str) -> None:
    """An attribute of fixed length, which unlike other text is under a checksum."""
    group.attrs[name] = np.bytes_(text.encode())


def read_mark(group: h5py.Group, name: str, *, any_length: bool = False) -> str | None:
    if name not in group.attrs or (stored := group.attrs.get_id(name)).shape != ():
        return None
    if stored.dtype.kind == "S":
        return bytes(group.attrs[name]).decode(errors="replace")
    if any_length and h5py.check_string_dtype(stored.dtype):
        _check_heaps()
        return str(group.attrs[name])
    return None


def read_count(group: h5py.Group, name: str) -> int:
    stored = group.attrs.get_id(name)
    if stored.shape != () or stored.dtype.kind not in "iu" or (count := int(group.attrs[name])) < 1:
        raise DamagedError(f"{name} is not a whole number above zero")
    return count


def _child(group: h5py.Group, name: str, kind: type) -> h5py.HLObject:
    """A member of this very file: links to other places are never followed."""
    links, key = group.id.links, name.encode()
    is_here = links.exists(key) and links.get_info(key).type == h5py.h5l.TYPE_HARD
    if not is_here or not isinstance(item := group[name], kind):
        where = f"{group.name.rstrip('/')}/{name}"
        raise DamagedError(f"{where} is missing, or is a link")
    return item


def read_group(group: h5py.Group, path: str) -> h5py.Group:
    for name in path.split("/"):  # HDF5 would follow links on the way
        group = _child(group, name, h5py.Group)
    return group


def has_member(group: h5py.Group, name: str) -> bool:
    """Without looking at what the name leads to."""
    return bool(group.id.links.exists(name.encode()))


def read_array(group: h5py.Group, name: str) -> Array:
    return values_of(find_array(group, name))


def find_array(group: h5py.Group, name: str) -> h5py.Dataset:
    """One that is safe to read, judged by its description alone."""
    dataset = _child(group, name, h5py.Dataset)
    storage = dataset.id.get_create_plist()
    filters = [storage.get_filter(number)[0] for number in range(storage.get_nfilters())]
    if (
        storage.get_layout() == h5py.h5d.VIRTUAL  # first, as even its shape may come from other files
        or storage.get_external_count()
        or filters != [one for one in _OUR_FILTERS if one in filters]  # any other would be sought as a plugin
        or not (dataset.dtype.kind in "fiub" or h5py.check_string_dtype(dataset.dtype))
        or not dataset.shape
    ):
        raise DamagedError(f"{dataset.name} is not a plain array")
    size = math.prod(dataset.shape) * dataset.dtype.itemsize
    _take(dataset, size * (_CHARACTER if dataset.dtype.kind == "S" else 1))
    if size > _BEST_COMPRESSION * dataset.id.get_storage_size() or max(dataset.shape) > ARRAY_BYTES:
        raise DamagedError(f"{dataset.name} claims more data than it holds")
    if size and storage.get_layout() == h5py.h5d.CHUNKED:
        chunk = storage.get_chunk()
        if math.prod(chunk) * dataset.dtype.itemsize > max(_LARGEST_CHUNK, size):
            raise DamagedError(f"{dataset.name} is not a plain array")
        needed = math.prod(-(-length // part) for length, part in zip(dataset.shape, chunk, strict=True))
        if dataset.id.get_num_chunks() != needed:  # HDF5 would give zeros for the rest
            raise DamagedError(f"{dataset.name} claims more data than it holds")
    return dataset


def values_of(dataset: h5py.Dataset) -> Array:
    if dataset.id.get_storage_size() > _HARMLESS and dataset.compression:
        _check_chunks(dataset)
    if dataset.dtype.kind == "O":
        return _loose_texts(dataset)
    values: Array = dataset[()]
    if values.dtype.kind == "S":
        return np.array([text.decode() for text in values.ravel().tolist()], str).reshape(values.shape)
    return values


def _take(dataset: h5py.Dataset, size: int) -> None:
    state = _reading.get()
    state.taken += size
    if size > ARRAY_BYTES or state.taken > state.most:
        most = min(state.most, ARRAY_BYTES) if size > ARRAY_BYTES else state.most
        raise TooLargeError(
            f"At {dataset.name} it unpacks to more than the limit of {most // MEGABYTE:,} MB. "
            "Keep fewer variants or cases in one project, or use a coarser mesh."
        )


def _check_chunks(dataset: h5py.Dataset) -> None:
    """HDF5 unpacks a chunk to its end, however far that is beyond its stated size."""
    size = math.prod(dataset.chunks) * dataset.dtype.itemsize * (2 if dataset.dtype.kind == "O" else 1)
    chunks: list[Any] = []
    dataset.id.chunk_iter(chunks.append)
    for chunk in chunks:
        if chunk.size > 2 * size + _HARMLESS or (chunk.size > _HARMLESS and _overflows(dataset, chunk, size)):
            raise DamagedError(f"{dataset.name} is not a plain array")


def _overflows(dataset: h5py.Dataset, chunk: Any, size: int) -> bool:
    packed = dataset.id.read_direct_chunk(chunk.chunk_offset)[1]
    return len(zlib.decompressobj().decompress(packed, size + 1)) > size


def _loose_texts(dataset: h5py.Dataset) -> Array:
    """Of variable length, as h5py's users write them. One at a time, as their size is not stated."""
    _check_heaps()
    texts, longest = [], 0
    for place in np.ndindex(dataset.shape):
        texts.append(dataset[place].decode())
        if (more := len(texts[-1]) - longest) > 0:
            _take(dataset, more * _CHARACTER * dataset.size)
            longest += more
    return np.array(texts, str).reshape(dataset.shape)


def _check_heaps() -> None:
    state = _reading.get()
    if not (state.heaps_checked or heaps_are_whole(state.stream)):
        raise DamagedError("its text cannot be read")
    state.heaps_checked = True
