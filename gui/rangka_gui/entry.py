"""The `rangka` command: a subcommand goes to the engine's command line, anything else opens the window."""

import os
import sys
from pathlib import Path

from rangka_gui.start_problems import tell_terminal


def main() -> int:
    arguments = sys.argv[1:]
    if arguments:
        from rangka.cli.app import COMMANDS
        from rangka.cli.app import main as run_command

        first = arguments[0]
        if first in COMMANDS or first.startswith("-") or len(arguments) > 1:
            return run_command(arguments)
        if not os.path.exists(first):
            tell_terminal(f"'{first}' is neither a file nor a command ({', '.join(COMMANDS)}).")
            return 2
    from rangka_gui.application import open_window

    return open_window(Path(arguments[0]) if arguments else None)
