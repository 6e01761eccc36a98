"""Real failures for a test to meet: a disk that takes no more, and a user without root's rights."""

import os
import sys
import tempfile
from contextlib import contextmanager
from pathlib import Path

import pytest

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs fork, modes and limits on file size")
_NOBODY = 65534


@contextmanager
def full_disk(room=0):
    """The system cuts every file of this process short at `room` bytes."""
    import resource

    limits, caching = resource.getrlimit(resource.RLIMIT_FSIZE), sys.dont_write_bytecode
    sys.dont_write_bytecode = True  # or Python would cache half a module
    resource.setrlimit(resource.RLIMIT_FSIZE, (room, limits[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
        sys.dont_write_bytecode = caching


@contextmanager
def open_folder():
    """One that any user can reach and write to, unlike pytest's."""
    with tempfile.TemporaryDirectory() as name:
        os.chmod(name, 0o777)
        yield Path(name)


@contextmanager
def ordinary_user():
    """Nothing is read-only to root."""
    root = os.getuid() == 0
    if root:
        if not hasattr(os, "setresuid"):
            pytest.skip("cannot set root's rights aside")
        os.setresuid(_NOBODY, _NOBODY, 0)
    try:
        yield
    finally:
        if root:
            os.setresuid(0, 0, 0)
