"""One answer for each envelope, however many panels, banners and sections ask for it at once."""

import threading
from collections.abc import Callable, Hashable
from typing import Any, TypeVar
from weakref import WeakKeyDictionary

from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.solving import solve
from qcoe_desktop.model.errors import InputError
from qcoe_desktop.model.project import Project

Answer = TypeVar("Answer")
_KEPT: WeakKeyDictionary[Envelope, dict[Hashable, tuple[threading.Lock, list[Any]]]]
_KEPT = WeakKeyDictionary()
_PATIENCE = 0.05


def remembered(
    envelope: Envelope, key: Hashable, work: Callable[[], Answer], monitor: Monitor
) -> Answer:
    """The result of `work`, which must not refer to the envelope. A second asker waits for it."""
    lock, kept = _KEPT.setdefault(envelope, {}).setdefault(key, (threading.Lock(), []))
    while not lock.acquire(timeout=_PATIENCE):
        monitor.check()
    try:
        if not kept:
            kept.append(work())
        answer: Answer = kept[0]
        return answer
    finally:
        lock.release()


def consistent_envelope(source: Envelope | Project, monitor: Monitor) -> Envelope:
    """The envelope, solved if need be. Statements that clash guarantee nothing, so they raise."""
    envelope = solve(source, monitor=monitor.part(0, 0)) if isinstance(source, Project) else source
    if not envelope.consistent:
        first = envelope.violation(int(envelope.violated_rows[0])).message
        raise InputError("the statements clash", cure=f"{first} Mend that first.")
    return envelope
