"""Letting several threads that work on one project share one reading of its links."""

import threading
import weakref
from collections.abc import Callable
from contextvars import ContextVar
from typing import Any, TypeVar

from qcoe_desktop.model.project import Project

Result = TypeVar("Result")


class Readings:
    """What was read of the latest project. One thread reads, and the others wait for it."""

    def __init__(self) -> None:
        self._lock = threading.RLock()
        self._project: Callable[[], Project | None] = lambda: None
        self._found: dict[object, Any] = {}

    def of(self, project: Project, key: object, read: Callable[[], Result]) -> Result:
        with self._lock:
            if self._project() is not project:
                self._project, self._found = weakref.ref(project), {}
            found = self._found  # `read` may turn to another project
            if key not in found:
                found[key] = read()
            result: Result = found[key]
            return result


#: Set by threads whose projects are sure never to be changed in place, as a script's may be.
SHARED: ContextVar[Readings | None] = ContextVar("readings", default=None)
