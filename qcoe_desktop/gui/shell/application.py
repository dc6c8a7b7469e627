"""The Qt application, to which macOS sends the files that are opened from the Finder."""

import sys
from pathlib import Path

from PySide6.QtCore import QEvent, Qt, QTimer, Signal
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QApplication, QMessageBox

_LAUNCH_MS = 1000


class Application(QApplication):
    #: A list of paths. Files that are opened together come together.
    files_opened = Signal(list)

    def __init__(self, arguments: list[str]) -> None:
        super().__init__(arguments)
        self._waiting: list[Path] = []
        # At launch, macOS also sends each word of the command line as a file.
        self._echoes = {Path(word).absolute() for word in sys.orig_argv}
        QTimer.singleShot(0, self, lambda: QTimer.singleShot(_LAUNCH_MS, self, self._echoes.clear))

    def event(self, event: QEvent) -> bool:
        if not isinstance(event, QFileOpenEvent):
            return super().event(event)
        if event.file() and (path := Path(event.file()).absolute()) not in self._echoes:
            self._waiting.append(path)
            QTimer.singleShot(0, self, self._pass_on)
        return True

    def _pass_on(self) -> None:
        paths, self._waiting = self._waiting, []
        if paths:
            self.files_opened.emit(paths)


def application() -> QApplication:
    """The one that is running, or else a new one."""
    running = QApplication.instance()
    return running if isinstance(running, QApplication) else Application(sys.argv[:1])


def show_failure(text: str) -> None:
    """Say why the window could not be opened."""
    application()
    box = QMessageBox(QMessageBox.Icon.Critical, "QCoE Desktop", text)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.exec()
