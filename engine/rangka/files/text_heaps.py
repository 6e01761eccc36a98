"""HDF5 keeps text of variable length in heaps with no checksum, and loops for ever on a damaged one.

The layout is that of the HDF5 File Format Specification, "Global Heap", with lengths of eight bytes.
"""

import re
import struct
from typing import BinaryIO

_SIGNATURE = b"GCOL\x01"
_HEADER = 16  # bytes, of a heap and of each object in it
_BLOCK = 2**22


def heaps_are_whole(stream: BinaryIO) -> bool:
    length, checked = stream.seek(0, 2), 0
    for offset in range(0, length, _BLOCK):
        stream.seek(offset)
        for found in re.finditer(_SIGNATURE, stream.read(_BLOCK + len(_SIGNATURE) - 1)):
            stream.seek(start := offset + found.start())
            size = int.from_bytes(stream.read(_HEADER)[8:], "little")
            if start + size > length:  # chance bytes in an array, or a heap that HDF5 itself refuses
                continue
            if start < checked or not _is_whole(stream, start + _HEADER, start + size):
                return False
            checked = start + size
    return True


def _is_whole(stream: BinaryIO, place: int, end: int) -> bool:
    while place + _HEADER <= end:
        stream.seek(place)
        number, size = struct.unpack("<H6xQ", stream.read(_HEADER))
        step = _HEADER + -(-size // 8) * 8 if number else size  # object 0 is the free space
        if step < _HEADER or place + step > end:
            return False
        place += step
    return True
