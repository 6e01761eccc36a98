"""Writing a file so that it is either all there or not changed at all."""

import os
import secrets
import shutil
from contextlib import suppress
from pathlib import Path

from rangka.errors import FileError

PathLike = str | os.PathLike[str]


def write_atomically(path: PathLike, content: bytes | memoryview) -> None:
    """Write a temporary file beside `path`, sync it, and rename it over `path`."""
    if "\0" in os.fspath(path):
        raise FileError(f"{os.fspath(path)!r} is not a file name. Choose another.")
    target = Path(os.path.realpath(path))  # through a link, to the file it names
    temporary = target.parent / f".rangka-{secrets.token_hex(6)}.tmp"
    try:
        if target.exists() and not (target.is_file() and os.access(target, os.W_OK)):
            raise PermissionError(0, "it is read-only, or not an ordinary file")
        with open(temporary, "xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        with suppress(OSError):
            shutil.copymode(target, temporary)
        os.replace(temporary, target)
    except FileNotFoundError:
        raise FileError(f"Could not save '{path}': its folder does not exist. Create it, or choose another.") from None
    except OSError as error:
        raise FileError(
            f"Could not save '{path}': {error.strerror or error}. Any earlier file is unchanged. "
            "Close other programs that use it, free some space, or save in another folder."
        ) from None
    finally:
        with suppress(OSError):
            temporary.unlink()
    with suppress(OSError):  # Windows cannot sync a folder
        folder = os.open(target.parent, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)
