"""The command line. Results go to standard output, and all else to standard error."""

import sys
from collections.abc import Sequence


def main(arguments: Sequence[str] | None = None, has_console: bool = True) -> int:
    """Run the command line, and return its exit status."""
    # Not above: every registry imports this package, to learn of our commands.
    from qcoe_desktop.cli.program import run

    return run(arguments, has_console)


def main_windowed() -> int:
    """The launcher with no console."""
    return main(["open", *sys.argv[1:]], has_console=False)
