"""What the window brings forward when a run ends."""

from typing import TYPE_CHECKING

from rangka.model.histories import Suite
from rangka_gui.display import RESULT_SUBJECTS, history_cases

if TYPE_CHECKING:
    from rangka_gui.window import Window


def show_outcome(window: "Window", requested: bool) -> None:
    """A run that the user asked for shows what it found; a live one leaves the screen alone."""
    failure, results = window.job.failure, window.document.results
    if window.job.variant not in ("", window.document.model.variant):
        window.say(f"{window.job.variant}: {failure.message if failure else 'the analysis is done.'}")
    elif failure and not requested:
        window.say(failure.message)
    elif failure:
        window.reveal(window.messages)
        if failure.motion:
            window.display.mechanism = failure.motion
            window.display.set(subject="mechanism", animated=True)
    elif results and requested and window.display.look.subject == "design":
        window.say("The analysis is done. Click a member for its design sheet.")
    elif results and requested:
        window.say("The analysis is done. Choose what to show in the bar above the views.")
        fresh = window.display.look.subject not in RESULT_SUBJECTS
        if fresh:
            window.display.set(subject="deformed" if results.cases else "mode")
        if results.model.earthquake or results.model.wind or history_cases(results) or results.model.all(Suite):
            window.reveal(window.checks)
        if results.nonlinear and (fresh or window.display.run or window.docks["Pushover"].isHidden()):
            window.show_pushover()
        if results.warnings or results.failures:
            window.reveal(window.messages)
