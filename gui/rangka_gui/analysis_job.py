"""Running the analysis in a child process, on request or after each edit."""

import multiprocessing
import threading
from dataclasses import dataclass
from typing import Any

import shapely
from PySide6.QtCore import QObject, QSettings, QTimer, Signal

from rangka.analysis.runner import LEFT_OUT
from rangka.checks.checked import CheckedResults
from rangka.model.model import Model
from rangka.results.results import Results
from rangka.sections.section import ShellSection
from rangka_gui.document import Document
from rangka_gui.study_job import where_to_run
from rangka_gui.tested_links import TestedLinks
from rangka_gui.worker import NEWS, serve

LIVE_MEMBERS = 3000  # with shell elements; a larger model is analysed only on request
_STOPPED = "The analysis process stopped, perhaps for lack of memory. Your model is unchanged; run it again."


def left_out(results: Results) -> list[str]:
    """The nonlinear cases and link tests that a live run skipped. They have not failed."""
    return [case for case, why in results.failures.items() if why == LEFT_OUT]


@dataclass(frozen=True)
class Failure:
    message: str
    joints: tuple[str, ...]
    motion: Any
    model: Model


class AnalysisJob(QObject):
    changed = Signal()  # running, progress or the live setting
    finished = Signal(bool)  # whether the user asked for this run; `failure` tells how it went
    _heard = Signal(int, object)

    def __init__(self, document: Document, settings: QSettings) -> None:
        super().__init__()
        self._document, self._settings = document, settings
        self.live = False
        self.progress: tuple[float, str] | None = None  # None while idle
        self.failure: Failure | None = None
        self.tested = TestedLinks(document)
        self.steps: dict[str, list[tuple[float, float]]] = {}  # the rotations and shears so far, by link test
        self._process: Any = None
        self._connection: Any = None
        self._number, self._requested, self._model = 0, False, Model()
        self._pause = QTimer(self, singleShot=True, interval=120)
        self._pause.timeout.connect(self._run_live)
        self._heard.connect(self._hear)
        document.replaced.connect(self._forget)
        document.model_changed.connect(lambda: self._pause.start() if self.live else None)

    @property
    def running(self) -> bool:
        return self.progress is not None

    @property
    def variant(self) -> str:
        """The one that was open when the last run began."""
        return self._model.variant

    @property
    def too_large_for_live(self) -> bool:
        model = self._document.model
        meshed = (
            sum(wall.length * (wall.top - wall.bottom) for wall in model.walls.values()) / model.options.wall_mesh**2
        )
        for floor in model.floors.values():
            if floor.section and model.get(ShellSection, floor.section).bends:
                meshed += shapely.Polygon(floor.corners).area / model.options.floor_mesh**2
        return len(model.frames) + meshed > LIVE_MEMBERS

    @property
    def current_failure(self) -> Failure | None:
        """The failure of the model as it now is."""
        return self.failure if self.failure and self.failure.model == self._document.model else None

    def set_live(self, live: bool) -> None:
        self.live = live
        self.changed.emit()
        self._run_live()

    def warm_up(self) -> None:
        """Start the process ahead of need, so that a run does not wait for its imports."""
        if self._process is None or not self._process.is_alive():
            context = multiprocessing.get_context("spawn")  # forking a process that holds Qt and OpenGL is unsafe
            self._connection, theirs = context.Pipe()
            self._process = context.Process(target=serve, args=(theirs,), daemon=True)
            self._process.start()
            theirs.close()

    def run(self, *, requested: bool = True) -> None:
        self._document.refuse_in_review("run")
        self.cancel()
        self.warm_up()
        self._number += 1
        self._requested, self._model, self.progress = requested, self._document.model.snapshot(), (0.0, "Starting")
        self.steps, cluster = {}, where_to_run(self._settings)[0]
        question = self._model.alone(), requested, self.tested.solution(self._model), cluster
        threading.Thread(target=self._converse, args=(self._number, self._connection, question), daemon=True).start()
        self.changed.emit()

    def cancel(self) -> None:
        if self.running:
            self.shut_down()
            self.changed.emit()

    def shut_down(self) -> None:
        self._number, self.progress = self._number + 1, None
        self._pause.stop()
        self._end_process()

    def _end_process(self) -> None:
        if self._process is not None:
            self._process.kill()
            self._process.join()
            self._process = None

    def _forget(self) -> None:
        self.cancel()
        self.failure = None

    def _run_live(self) -> None:
        document = self._document
        wanted = (
            self.live
            and not document.reviewed
            and (document.model.frames or document.model.walls or document.model.ramps or document.model.links)
            and not (document.results_current or self.current_failure)
        )
        if wanted and not (self.running or self.too_large_for_live):
            self.run(requested=False)

    def _converse(self, number: int, connection: Any, question: tuple[Any, ...]) -> None:
        """On a thread, as pickling a large model or result takes a while."""
        try:
            connection.send(question)
            while (message := connection.recv())[0] in NEWS:
                self._heard.emit(number, message)
        except (EOFError, OSError, MemoryError):
            message = ("failed", _STOPPED, (), None)
        if number == self._number:
            self._heard.emit(number, message)

    def _hear(self, number: int, message: tuple[Any, ...]) -> None:
        if number != self._number:
            return
        kind, *content = message
        if kind == "step":
            self.steps.setdefault(content[0], []).append((content[1], content[2]))
            return  # the progress that comes with each step announces it
        if kind == "tested":
            self.tested.add(content[0])
        elif kind == "progress":
            self.progress = content[0], content[1]
        else:
            self.progress = None
            if kind == "failed" and content[0] == _STOPPED:  # if it lives, half an answer may be left in its pipe
                self._end_process()
            self.failure = Failure(content[0], content[1], content[2], self._model) if kind == "failed" else None
            if kind == "done":
                self._document.set_results(CheckedResults(self._model, *content))
            self.finished.emit(self._requested)
            self._pause.start()  # the model may have moved on meanwhile
        self.changed.emit()
