"""The moment after a question appears, in which nobody can have read it."""

from PySide6.QtCore import QObject, QTimer
from PySide6.QtWidgets import QApplication

from qcoe_desktop.gui.state.workers import Worker

_LEAST_MS = 400


def reading_ms() -> int:
    """Never less than the user's system allows between the two halves of a double click."""
    return max(_LEAST_MS, QApplication.doubleClickInterval())


class ReadingTime(Worker):
    """A worker with no thread: the window is not at rest until it has run out."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._clock = QTimer(self, singleShot=True)

    @property
    def running(self) -> bool:
        return self._clock.isActive()

    def begin(self) -> None:
        self._clock.start(reading_ms())

    def cancel(self) -> None:
        self._clock.stop()

    def admits(self) -> bool:
        """Whether a press counts. One that is too early begins the time again.

        So a stream of presses never gets through, even from a remote desktop that does not mark
        a held key's as repeats.
        """
        if early := self.running:
            self.begin()
        return not early
