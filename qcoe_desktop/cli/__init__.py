"""The command line. Results go to standard output, and all else to standard error."""

import os
import sys
from collections.abc import Sequence
from contextlib import suppress

from qcoe_desktop.system.tuning import tune_process


def main(arguments: Sequence[str] | None = None, has_console: bool = True) -> int:
    """Run the command line, and return its exit status."""
    if arguments is None:  # the process is ours
        tune_process()
    # Not above: every registry imports this package, to learn of our commands.
    from qcoe_desktop.cli.program import run

    return run(arguments, has_console)


def main_windowed() -> int:
    """The launcher with no console."""
    from qcoe_desktop.system.launcher import run_without_console

    tune_process()
    return run_without_console(lambda: main(["open", *sys.argv[1:]], has_console=False), _show)


def _show(failure: str) -> None:
    from qcoe_desktop.qt_libraries import has_display, require_qt
    from qcoe_desktop.system.launcher import show_natively

    # Nobody could close a box that is off the screen.
    if os.environ.get("QT_QPA_PLATFORM") in ("offscreen", "minimal") or show_natively(failure):
        return
    with suppress(Exception):  # Qt may be what failed; standard error and the log have the reason
        if has_display():
            require_qt(windowed=True)
            from qcoe_desktop.gui.shell.application import show_failure

            show_failure(failure)
