"""The part of the Analyze menu that tests links."""

from rangka.model.link_tests import LinkTest
from rangka_gui.command import Command, Entry

LINK_TESTS: list[Entry] = [
    Command(
        "cyclic-test",
        "Cyclic Test…",
        lambda w: w.link_tests.start(),
        "Hysteresis loops of a link or knee, from a mesh of solids.",
        enabled=lambda w: not w.document.selection or w.link_tests.selected_link,
        needs="Select a link or knee; or select nothing, and enter one.",
        always=True,
        changes=True,
    ),
    Command(
        "link-test-results",
        "Link Test Results",
        lambda w: w.link_tests.show(),
        "Loops, backbone, energy and stresses.",
        enabled=lambda w: w.document.model.all(LinkTest),
        needs="Run a Cyclic Test first.",
    ),
    Command(
        "duplicate-link-test",
        "Duplicate Link Test…",
        lambda w: w.link_tests.edit(w.link_tests.selected_test, copy=True),
        "To vary its length, stiffeners or protocol.",
        enabled=lambda w: w.link_tests.selected_test,
        needs="Select a link test in the model tree.",
        changes=True,
    ),
]
