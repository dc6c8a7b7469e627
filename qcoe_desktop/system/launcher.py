"""Running with no console, where whatever is written to standard error would be lost."""

import ctypes
import io
import logging
import sys
from collections.abc import Callable
from contextlib import redirect_stderr, suppress
from typing import TextIO

from qcoe_desktop.system import log

_SHOWN = 1200
_INTERRUPTED = 130
_log = logging.getLogger(__name__)


class _Errors(io.TextIOBase):
    """Standard error, with a copy of each line in the log, and the latest kept to be shown."""

    def __init__(self, console: TextIO | None) -> None:
        self._console, self._line, self.latest = console, "", ""

    def write(self, text: str) -> int:
        if self._console is not None:
            with suppress(OSError, ValueError):
                self._console.write(text)
        *lines, self._line = (self._line + text).split("\n")
        for line in lines:
            log.write(line)
        self.latest = (self.latest + text)[-_SHOWN:]
        return len(text)


def run_without_console(main: Callable[[], int], show: Callable[[str], object]) -> int:
    """Run `main`. If it fails, in whatever way, give `show` the reason."""
    errors = _Errors(sys.stderr)
    with log.keeping(), redirect_stderr(errors):
        try:
            status = main()
            reason = errors.latest.strip()
        except Exception as error:
            _log.exception("Uncaught exception")
            status, reason = 1, f"QCoE Desktop failed ({type(error).__name__}: {error})."
    if status not in (0, _INTERRUPTED):
        show(f"{reason or 'QCoE Desktop failed.'}\n\nThe log is {log.path()}")
    return status


def show_natively(text: str) -> bool:
    """Show an error without Qt, which may be what failed. False where that cannot be done."""
    if sys.platform == "win32":
        ctypes.windll.user32.MessageBoxW(None, text, "QCoE Desktop", 0x10)  # with the error sign
    return sys.platform == "win32"
