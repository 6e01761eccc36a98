"""The child process that analyses. It imports no Qt."""

import multiprocessing
import os
import threading
import traceback
from contextlib import nullcontext
from typing import Any

from rangka.errors import MechanismError, RangkaError
from rangka.model.histories import HistoryCase

NEWS = ("progress", "step", "tested")


def _end_with_window() -> None:
    """A window that is killed cannot stop this process, which might go on solving for an hour."""
    if window := multiprocessing.parent_process():
        window.join()
        os._exit(1)


def serve(connection: Any) -> None:
    """Answer each (model, nonlinear, tested links, cluster) with NEWS, then ('done', ...) or ('failed', ...)."""
    threading.Thread(target=_end_with_window, daemon=True).start()
    from rangka.analysis.cycling import LinkTests
    from rangka.analysis.executor import executor
    from rangka.analysis.runner import TESTS_SHARE, analyse

    while True:
        try:
            model, nonlinear, tested, cluster = connection.recv()
        except (EOFError, OSError):
            return
        try:
            # Link tests are sent ahead, so that they outlast a building that fails or a run that is cancelled.
            if nonlinear and (tests := LinkTests(model, tested)).waiting:
                tests.run(
                    None,
                    lambda fraction, stage: connection.send(("progress", TESTS_SHARE * fraction, stage)),
                    lambda *step: connection.send(("step", *step)),
                )
                connection.send(("tested", tested := tests.solution()))
            shared = cluster and nonlinear and (model.nonlinear_cases() or model.all(HistoryCase))
            with executor(cluster) if shared else nullcontext() as pool:
                results = analyse(
                    model,
                    lambda fraction, stage: connection.send(("progress", fraction, stage)),
                    nonlinear=nonlinear,
                    executor=pool,
                    earlier=tested,
                )
            connection.send(("done", results.mesh, results.solution))
        except MechanismError as error:
            connection.send(("failed", str(error), error.joints, error.motion))
        except RangkaError as error:
            connection.send(("failed", str(error), (), None))
        except MemoryError:
            message = (
                "The analysis ran out of memory. Your model is unchanged. "
                "Close other programs, or use a coarser mesh or fewer modes, and run it again."
            )
            connection.send(("failed", message, (), None))
        except Exception:
            message = f"The analysis met an unexpected error. Your model is unchanged.\n\n{traceback.format_exc(-3)}"
            connection.send(("failed", message, (), None))
