"""Reading a file to import, without letting it fill the memory."""

import io
import os
import zipfile
from contextlib import suppress

from rangka.errors import FileError
from rangka.files.atomic import PathLike
from rangka.limits import MEGABYTE


def read_bounded(path: PathLike, most: int) -> bytes:
    try:
        if not os.path.isfile(path):  # a pipe or a device may never end
            raise OSError(0, "it is a folder" if os.path.isdir(path) else "there is no such file")
        check_size(path, os.path.getsize(path), most)
        with open(path, "rb") as file:
            return file.read()
    except OSError as error:
        raise FileError(f"Could not open '{path}': {error.strerror or error}. Check the name and the folder.") from None


def check_size(path: PathLike, size: int, most: int) -> None:
    if size > most:
        raise FileError(
            f"'{path}' holds over {most // MEGABYTE:,} MB, which is the limit. "
            "Save the part you need as a smaller file."
        )


def unpacked_sizes(content: bytes) -> dict[str, int]:
    """Of the parts of a workbook. Python unpacks no more than is stated. Damage is left for the reader to describe."""
    with suppress(zipfile.BadZipFile, ValueError, NotImplementedError), zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {part.filename: part.file_size for part in archive.infolist()}
    return {}
