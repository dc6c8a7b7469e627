"""What the Help menu does."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QMessageBox, QWidget

from qcoe_desktop.gui.help import manual
from qcoe_desktop.system import log
from qcoe_desktop.version import __version__

if TYPE_CHECKING:
    from qcoe_desktop.gui.help.viewer import HelpWindow


class Help(QObject):
    def __init__(self, window: QWidget, in_view: Callable[[], Sequence[Path]]) -> None:
        super().__init__(window)
        self._window, self._in_view = window, in_view
        self.viewer: HelpWindow | None = None

    def explain_view(self) -> None:
        self._open(self._in_view())

    def show_definitions(self) -> None:
        self._open([manual.DEFINITIONS])

    def open_log(self) -> None:
        path = log.path()
        with suppress(OSError):
            path.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
            path.touch()
        if not QDesktopServices.openUrl(QUrl.fromLocalFile(path)):
            QMessageBox.about(self._window, "Log", f"No program would open the log. It is {path}")

    def about(self) -> None:
        text = f"QCoE Desktop {__version__}\n\nThe exact quasiconcave envelope of what you know."
        QMessageBox.about(self._window, "About", text)

    def _open(self, pages: Sequence[Path]) -> None:
        from qcoe_desktop.gui.help.viewer import HelpWindow  # so that the window shows sooner

        self.viewer = self.viewer or HelpWindow(self._window)
        self.viewer.open_on(pages)
