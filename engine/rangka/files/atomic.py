"""Writing a file so that it is either all there or not changed at all."""

import errno
import os
import platform
import re
import secrets
import shutil
import sys
import time
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import BinaryIO, NamedTuple

from rangka.errors import FileError

PathLike = str | os.PathLike[str]
_FULL = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
_FORBIDDEN = (errno.EACCES, errno.EPERM, errno.EROFS)
_HELD_OPEN = (5, 32, 33)  # Windows's codes for access denied, a sharing violation and a lock violation
_PAUSES = (0.02, 0.05, 0.1, 0.2, 0.4, 0.8)  # s; a virus scanner lets go within them
_WINDOWS = sys.platform == "win32"
# Devices, signs that Windows refuses, and the colon that would write a hidden stream of another file.
_NOT_ON_WINDOWS = re.compile(r'(?i)^(con|prn|aux|nul|com\d|lpt\d) *(\.|$)|[<>:"|?*]|[. ]$')
_LONGEST_ON_WINDOWS = 259  # letters in a path, unless long ones are turned on
_ABANDONED = 600  # s after which nobody is still writing a temporary file


class Version(NamedTuple):
    """What tells one save of a file from the next, without reading it."""

    size: int
    written: int  # ns
    number: int  # its inode, which differs where the clock is too coarse to


ABSENT = Version(-1, 0, 0)


class ChangedError(FileError):
    """Someone else wrote the file since it was read."""


def version_of(path: PathLike) -> Version:
    try:
        status = os.stat(path)
    except (OSError, ValueError):
        return ABSENT
    return Version(status.st_size, status.st_mtime_ns, status.st_ino)


def has_changed(path: PathLike, known: Version | None) -> bool:
    """Whether writing would replace a version other than the known one."""
    return known is not None and version_of(path) not in (known, ABSENT)


def write_atomically(path: PathLike, content: bytes | memoryview, replacing: Version | None = None) -> Version:
    """Write a temporary file beside `path`, sync it, and rename it over `path`.

    Given the version that it is `replacing`, it refuses to replace any other.
    """
    with _temporary_for(path) as (target, temporary, file):
        _copy_access(target, temporary)
        file.write(content)
        file.flush()
        os.fsync(file.fileno())
        if sys.platform == "win32":  # which renames no open file; elsewhere the lock lasts until the rename
            file.close()
        _replace(temporary, target, path, replacing)
    version = version_of(target)
    with suppress(OSError):  # Windows cannot sync a folder
        folder = os.open(target.parent, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)
    return version


def check_writable(path: PathLike) -> None:
    """Refuse now what a save after long work would refuse. Only trying tells: Windows's folders all claim to be."""
    with _temporary_for(path) as (_, _, file):
        file.write(bytes(4096))
        file.flush()


@contextmanager
def _temporary_for(path: PathLike) -> Iterator[tuple[Path, Path, BinaryIO]]:
    if "\0" in os.fspath(path):
        raise FileError(f"{os.fspath(path)!r} is not a file name. Choose another.")
    if _WINDOWS and _NOT_ON_WINDOWS.search(Path(path).name):
        raise FileError(f"Could not save '{path}': Windows does not allow that name. Choose another.")
    target = Path(os.path.realpath(path))  # through a link, to the file it names
    temporary = target.parent / f"{_prefix()}{secrets.token_hex(5)}.tmp"
    try:
        if target.exists() and not target.is_file():
            raise FileError(f"Could not save '{path}': it is not an ordinary file. Choose another name.")
        if target.exists() and not os.access(target, os.W_OK):
            raise FileError(f"Could not save '{path}': the file is read-only. Save under another name.")
        _clear_abandoned(target.parent)  # first, as they may be what fills the disk
        with ExitStack() as stack:
            stack.callback(_remove, temporary)
            file = stack.enter_context(open(temporary, "xb"))
            _lock(file)
            yield target, temporary, file
    except OSError as error:
        # Windows reports a path that is too long as one that does not exist.
        overlong = (
            _WINDOWS
            and error.errno == errno.ENOENT
            and max(len(str(target)), len(str(temporary))) > _LONGEST_ON_WINDOWS
        )
        if overlong or error.errno == errno.ENAMETOOLONG:
            raise FileError(
                f"Could not save '{path}': its path is too long. Choose a shorter name or folder."
            ) from None
        raise FileError(_explained(path, error)) from None


def _explained(path: PathLike, error: OSError) -> str:
    if error.errno == errno.ENOENT:
        return f"Could not save '{path}': its folder does not exist. Create it, or choose another."
    if error.errno in _FULL:
        return (
            f"Could not save '{path}': the disk is full. Any earlier file is unchanged. "
            "Free some space, or save on another disk."
        )
    if _held_open(error):
        return (
            f"Could not save '{path}': another program, such as Excel, a PDF reader or a virus scanner, kept it open "
            "through several tries. The earlier file is unchanged. Close it there, or save under another name."
        )
    if error.errno in _FORBIDDEN:
        return (
            f"Could not save '{path}': its folder is read-only for you. Any earlier file is unchanged. "
            "Save in another folder."
        )
    return (
        f"Could not save '{path}': {error.strerror or error}. Any earlier file is unchanged. "
        "Save under another name, or in another folder."
    )


def _held_open(error: OSError) -> bool:
    return getattr(error, "winerror", None) in _HELD_OPEN


def _replace(temporary: Path, target: Path, path: PathLike, replacing: Version | None) -> None:
    for pause in (*_PAUSES, None):
        if has_changed(target, replacing):
            raise ChangedError(f"'{path}' was changed by another window or program meanwhile, and is left as it is.")
        try:
            os.replace(temporary, target)
        except OSError as error:
            if pause is None or not _held_open(error):
                raise
            time.sleep(pause)
        else:
            return


def _copy_access(target: Path, temporary: Path) -> None:
    """Before there is anything in it to read. Each part is kept where the user has the right to."""
    if sys.platform != "win32":
        with suppress(OSError):
            os.chown(temporary, -1, target.stat().st_gid)
            os.chown(temporary, target.stat().st_uid, -1)
    if sys.platform == "linux":
        with suppress(OSError):
            os.setxattr(temporary, "system.posix_acl_access", os.getxattr(target, "system.posix_acl_access"))
    with suppress(OSError):
        shutil.copymode(target, temporary)


def _prefix() -> str:
    """Names this computer, as another one's locks may not show on a shared folder."""
    return f".rangka-{zlib.crc32(os.fsencode(platform.node())):08x}"


def _lock(file: BinaryIO) -> bool:
    """A lock that ends with its process. Windows, and some shared folders, have none of this kind."""
    if sys.platform != "win32":
        import fcntl

        with suppress(OSError):
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            return True
    return False


def _clear_abandoned(folder: Path) -> None:
    """Remove the temporary files of writers that were killed."""
    with suppress(OSError):
        for leftover in list(folder.glob(".rangka-*.tmp")):
            with suppress(OSError):
                if leftover.is_file() and _is_abandoned(leftover):
                    leftover.unlink()


def _is_abandoned(temporary: Path) -> bool:
    status = temporary.stat()
    if time.time() - status.st_mtime > _ABANDONED:
        return True
    if not (status.st_size and temporary.name.startswith(_prefix())):  # an empty one may be about to be locked
        return False
    with open(temporary, "rb") as file:
        return _lock(file)


def _remove(temporary: Path) -> None:
    with suppress(OSError):
        temporary.unlink()
