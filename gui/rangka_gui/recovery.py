"""Autosave, and finding the work that a crash left behind."""

import json
import threading
import uuid
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QLockFile, QObject, QTimer, Signal

from rangka.checks.checked import CheckedResults
from rangka.errors import RangkaError
from rangka.files.atomic import ABSENT, Version, write_atomically
from rangka.files.project import load, save
from rangka.model.model import Model
from rangka_gui.document import Document

_DELAY = 10_000  # ms from the first unsaved edit


class Leftover(NamedTuple):
    file: Path
    written: datetime
    original: Path | None = None
    version: Version = ABSENT  # of the original that the work was done on
    for_review: bool = False  # the original was open for review, and is not to be saved over

    def saved_results(self) -> list[CheckedResults]:
        """The copy holds none, and saving it over the original must not lose those that still fit."""
        with suppress(RangkaError):
            if self.original:
                project = load(self.original)
                return [one for one in (project.results, *project.variant_results.values()) if one]
        return []


class Recovery(QObject):
    """Each window holds a lock for as long as it lives, so a copy with no live lock is a crash's."""

    failed = Signal(str)

    def __init__(self, document: Document, folder: Path) -> None:
        super().__init__()
        self._document, self._folder = document, folder
        self._file = folder / f"{uuid.uuid4().hex}.h5"
        self._lock = _lock_of(self._file)
        self._writer: threading.Thread | None = None
        self._written = False
        self.timer = QTimer(self, singleShot=True, interval=_DELAY)
        self.timer.timeout.connect(self.write)
        self.failed.connect(self._write_soon)  # there may be room by then
        document.model_changed.connect(self._write_soon)
        document.saved.connect(self.write)  # which clears the copy, unless some work is still unsaved

    def _write_soon(self) -> None:
        if not self.timer.isActive():
            self.timer.start()

    def write(self, *, wait: bool = False) -> bool:
        """Write a copy of unsaved work. With `wait`, returns whether it is on disk."""
        document = self._document
        if not document.model_modified:
            self.clear()
            return False
        self.wait()
        origin = {
            "original": str(document.path or document.reviewed or ""),
            "version": document.file_version or ABSENT,
            "for_review": bool(document.reviewed and not document.path),
        }
        self._written = False
        self._writer = threading.Thread(target=self._write, args=(document.model.snapshot(), json.dumps(origin)))
        self._writer.start()
        if wait:
            self.wait()
        return self._written

    def _write(self, model: Model, origin: str) -> None:
        try:
            self._folder.mkdir(parents=True, exist_ok=True)
            self._lock.tryLock(0)
            write_atomically(self._file.with_suffix(".origin"), origin.encode())
            save(self._file, model)
            self._written = True
        except (RangkaError, OSError, MemoryError):
            self.failed.emit(
                f"Autosave could not write to '{self._folder}': the disk may be full, or the folder read-only. "
                "Save your work yourself."
            )

    def wait(self) -> None:
        if self._writer:
            self._writer.join()

    def clear(self) -> None:
        self.timer.stop()
        self.wait()
        discard(self._file)
        self._lock.unlock()

    def leftovers(self) -> list[Leftover]:
        """The latest first."""
        found = []
        for file in self._folder.glob("*.h5"):
            if file != self._file and _is_abandoned(file):
                with suppress(OSError):
                    found.append(_leftover(file))
        return sorted(found, key=lambda leftover: leftover.written, reverse=True)


def _leftover(file: Path) -> Leftover:
    """Work is offered even if the note of where it came from is lost."""
    written = datetime.fromtimestamp(file.stat().st_mtime)
    with suppress(OSError, ValueError, LookupError, TypeError):
        text = file.with_suffix(".origin").read_text("utf-8")
        if text.startswith("{"):
            origin = json.loads(text)
            original = Path(origin["original"]) if origin["original"] else None
            return Leftover(file, written, original, Version(*origin["version"]), bool(origin["for_review"]))
        if text and text.isprintable():  # the bare path that earlier releases wrote
            return Leftover(file, written, Path(text))
    return Leftover(file, written)


def _lock_of(file: Path) -> QLockFile:
    lock = QLockFile(str(file.with_suffix(".lock")))
    lock.setStaleLockTime(0)  # stale only when its process is gone, however old
    return lock


def _is_abandoned(file: Path) -> bool:
    lock = _lock_of(file)
    if lock.tryLock(0):
        lock.unlock()
        return True
    if lock.error() != QLockFile.LockError.LockFailedError:  # nobody holds it, but a full disk takes no new lock
        return True
    # A power cut can leave a lock that names no process. Qt removes none that a living one holds.
    with suppress(OSError):
        return not file.with_suffix(".lock").read_bytes()[:1].isdigit() and lock.removeStaleLockFile()
    return False


def discard(file: Path) -> None:
    for suffix in (".h5", ".origin"):
        with suppress(OSError):
            file.with_suffix(suffix).unlink()
