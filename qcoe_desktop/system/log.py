"""The window's log: errors, with their tracebacks, for the user to pass on."""

import faulthandler
import logging
import os
import platform
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import platformdirs

from qcoe_desktop.version import __version__

FOLDER_VARIABLE = "QCOE_LOG_FOLDER"
_MOST_BYTES = 1_000_000
_HANDLER = "qcoe"


def path() -> Path:
    chosen = os.environ.get(FOLDER_VARIABLE)
    return (Path(chosen) if chosen else platformdirs.user_log_path("QCoE", False)) / "qcoe.log"


def write(line: str) -> None:
    """Add to the file alone, if it is being kept."""
    for handler in logging.getLogger().handlers:
        if handler.name == _HANDLER:
            handler.handle(logging.makeLogRecord({"msg": line}))


@contextmanager
def keeping() -> Iterator[None]:
    """Copy all that is logged to the file, with any crash. A log that cannot be kept is not."""
    root, file = logging.getLogger(), path()
    with ExitStack() as stack:
        if all(handler.name != _HANDLER for handler in root.handlers):
            with suppress(OSError):  # it is absent, or another window is writing to it
                if file.stat().st_size > _MOST_BYTES:
                    file.replace(file.with_name("qcoe-earlier.log"))
            with suppress(OSError):
                file.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
                _attach(logging.FileHandler(file, "a", "utf-8", errors="replace"), stack)
        yield


def _attach(handler: logging.FileHandler, stack: ExitStack) -> None:
    root = logging.getLogger()
    stack.callback(handler.close)
    handler.name = _HANDLER
    handler.setFormatter(logging.Formatter("%(asctime)s %(message)s"))
    # Python tells the console only while there is no handler at all.
    console = [logging.StreamHandler(sys.stderr)] if sys.stderr and not root.handlers else []
    handlers: list[logging.Handler] = [handler, *console]
    for each in handlers:
        root.addHandler(each)
        stack.callback(root.removeHandler, each)
    write(f"QCoE Desktop {__version__}, Python {platform.python_version()}, {sys.platform}")
    if not faulthandler.is_enabled() and handler.stream is not None:
        faulthandler.enable(handler.stream)
        stack.callback(faulthandler.disable)
