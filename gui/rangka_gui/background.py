"""Slow work, done on a thread so that the window goes on."""

import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from contextlib import suppress
from typing import Any, TypeVar

from PySide6.QtCore import QEventLoop, QObject, Qt, QTimer, Signal
from PySide6.QtWidgets import QApplication

from rangka.errors import RangkaError

T = TypeVar("T")
MANY_SHELLS = 5000  # beyond it a result is worked out on a thread
_PATIENCE = 0.08  # s; quicker work is waited for, so that it never flickers


def in_background(work: Callable[[], T]) -> T:
    """Do slow work on a thread while the window keeps painting. Clicks and keys wait for it.

    For commands only. A panel's refresh may run inside a show event, where another event loop crashes Qt.
    """
    outcome: Future[T] = Future()

    def run() -> None:
        try:
            outcome.set_result(work())
        except BaseException as error:
            outcome.set_exception(error)

    thread = threading.Thread(target=run)
    thread.start()
    thread.join(0.1)
    if thread.is_alive():
        loop, timer = QEventLoop(), QTimer(interval=20)
        timer.timeout.connect(lambda: None if thread.is_alive() else loop.quit())
        timer.start()
        QApplication.setOverrideCursor(Qt.CursorShape.BusyCursor)
        loop.exec(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
        QApplication.restoreOverrideCursor()
        timer.stop()
    return outcome.result()


class Latest(QObject):
    """Keeps the answer to the latest question. One is worked on at a time, and those overtaken are dropped."""

    answered = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._question: object = None
        self._answer: Future[Any] | None = None

    def ask(self, question: object, work: Callable[[], object]) -> Any:
        """What `work` returns, the text of its refusal, or None until `answered`."""
        if self._answer is None or (self._answer.done() and question != self._question):
            self._question, self._answer = question, Future()
            threading.Thread(target=self._work, args=(work, self._answer), daemon=True).start()
            wait([self._answer], _PATIENCE)
        return self._answer.result() if self._answer.done() and question == self._question else None

    def _work(self, work: Callable[[], object], answer: Future[Any]) -> None:
        try:
            answer.set_result(work())
        except RangkaError as error:
            answer.set_result(str(error))
        except Exception as error:
            answer.set_exception(error)
        with suppress(RuntimeError):  # the window has closed
            self.answered.emit()
