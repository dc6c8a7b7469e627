"""Settings of the interpreter that a Qt program with working threads needs."""

import gc
import logging
import sys
import time
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import TracebackType

from PySide6 import QtCore, QtGui, QtWidgets
from PySide6.QtCore import QObject, Qt, QTimer, Signal
from PySide6.QtGui import QGuiApplication

from qcoe_desktop.model.errors import QcoeError, quoted

#: Each call from Qt into Python waits this long for a busy worker to hand over the interpreter
#: lock. One repaint makes hundreds of such calls, so the default of 5 ms would freeze the window.
_SWITCH_SECONDS = 5e-5
_STEP_SECONDS = 0.02
_COLLECT_MS = 50
_YOUNG_OBJECTS = 2000
_FULL_SECONDS_AWAY, _FULL_SECONDS = 20.0, 900.0

_log = logging.getLogger(__name__)


class _Collector(QObject):
    """Collects cyclic garbage on the interface thread, in small steps.

    Left alone, Python collects on whichever thread is allocating, and a widget destroyed on a
    worker crashes Qt. A full collection is a visible pause, so it waits until the user is in
    another program, unless that is very long in coming.
    """

    def __init__(self) -> None:
        super().__init__()
        self._last_full = time.monotonic()
        self.timer = QTimer(self, interval=_COLLECT_MS)
        self.timer.timeout.connect(self._collect)

    def _collect(self) -> None:
        young, _, promotions = gc.get_count()
        away = QGuiApplication.applicationState() is not Qt.ApplicationState.ApplicationActive
        wait = _FULL_SECONDS_AWAY if away else _FULL_SECONDS
        if promotions and time.monotonic() - self._last_full > wait:
            gc.collect()
            self._last_full = time.monotonic()
        elif young > _YOUNG_OBJECTS:
            gc.collect(1)


def make_qt_classes(owner: QObject, then: Callable[[], object]) -> None:
    """Make all of Qt's classes, a few at a time. Only `then` may a worker import what uses them.

    PySide makes each class at its first use, and crashes if two threads do so at once.
    """
    waiting = [(module, name) for module in (QtCore, QtGui, QtWidgets) for name in dir(module)]

    def step() -> None:
        until = time.monotonic() + _STEP_SECONDS
        while waiting and time.monotonic() < until:
            getattr(*waiting.pop())
        QTimer.singleShot(0, owner, step if waiting else then)

    QTimer.singleShot(0, owner, step)


def keep_for_good() -> None:
    """Spare the collector the libraries that have been loaded, if it is ours that is running."""
    if not gc.isenabled():
        gc.freeze()


@contextmanager
def interface_first() -> Iterator[None]:
    """Keep working threads and the garbage collector from holding up or crashing the window."""
    interval, collecting = sys.getswitchinterval(), gc.isenabled()
    sys.setswitchinterval(_SWITCH_SECONDS)
    gc.disable()
    keep_for_good()
    collector = _Collector()
    collector.timer.start()
    try:
        yield
    finally:
        collector.timer.stop()
        gc.unfreeze()
        sys.setswitchinterval(interval)
        if collecting:
            gc.enable()


class _Messenger(QObject):
    said = Signal(str)


@contextmanager
def reporting_faults(
    report: Callable[[str], None], culprit: Callable[[set[str]], str] = lambda _: ""
) -> Iterator[None]:
    """Log an exception that escapes from a slot, and pass a message for the user to `report`.

    `culprit` is given the modules that it passed through, and names any plugin that is to blame.
    """
    messenger, told = _Messenger(), {"": 0.0}
    # Queued, as the fault may have come in the middle of a repaint.
    messenger.said.connect(report, Qt.ConnectionType.QueuedConnection)

    def hook(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        if isinstance(error, KeyboardInterrupt):
            QGuiApplication.exit(130)
            return
        text = str(error)
        modules = {frame.f_globals.get("__name__", "") for frame, _ in traceback.walk_tb(trace)}
        if not isinstance(error, QcoeError):
            where = f"the plugin {quoted(name)}" if (name := culprit(modules)) else "QCoE Desktop"
            text = (
                f"Something went wrong in {where} ({kind.__name__}: {text[:300]}). "
                "Your work is still here. To be safe, save it and restart."
            )
        # Showing the message repaints the window, which could repeat the fault without end.
        if time.monotonic() > told.get(text, 0.0):
            _log.error("Uncaught exception", exc_info=(kind, error, trace))
            messenger.said.emit(text)
        told[text] = time.monotonic() + 1.0

    earlier, sys.excepthook = sys.excepthook, hook
    try:
        yield
    finally:
        sys.excepthook = earlier
