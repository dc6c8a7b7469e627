"""What the two import dialogs share: reading in the background, and the buttons."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QHBoxLayout,
    QSizePolicy,
    QVBoxLayout,
    QWidget,
)

from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.plugins.registry import Registry
from qcoe_desktop.gui import theme
from qcoe_desktop.gui.files import prompts
from qcoe_desktop.gui.importing.wording import error_text
from qcoe_desktop.gui.shell import settings
from qcoe_desktop.gui.state.workers import Worker
from qcoe_desktop.gui.theme.notice import Remedy
from qcoe_desktop.model.errors import QcoeError
from qcoe_desktop.tables.reading import suffixes


def choose_files(
    parent: QWidget,
    title: str,
    registry: Registry | None,
    several: bool = True,
    also: Sequence[str] = (),
) -> list[Path]:
    patterns = " ".join(f"*{suffix}" for suffix in (*suffixes(registry), *also, ".zip"))
    kinds = f"Tables ({patterns});;All files (*)"
    if several:
        folder = str(settings.last_folder())
        return list(map(Path, QFileDialog.getOpenFileNames(parent, title, folder, kinds)[0]))
    path = prompts.file_to_open(parent, title, kinds)
    return [path] if path else []


class ReadingDialog(QDialog):
    """Import can be pressed only while what is on show is the outcome of the present choices.

    A subclass fills `body` and `foot`, calls `close_layout`, and overrides `show_result`.
    """

    def __init__(self, parent: QWidget | None, title: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.worker = Worker(self)
        self.worker.finished.connect(self.show_result)
        self.worker.failed.connect(self._show_failure)
        self.notice = theme.Notice(self)
        self.summary = theme.muted(wrap=False)
        self._buttons = QDialogButtonBox()
        self._buttons.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        self._buttons.addButton("Cancel", QDialogButtonBox.ButtonRole.RejectRole)
        self.import_button = self._buttons.addButton(
            "&Import", QDialogButtonBox.ButtonRole.AcceptRole
        )
        theme.styled(self.import_button, "primary").setDefault(True)
        self.import_button.setEnabled(False)
        self._buttons.accepted.connect(self.accept)
        self._buttons.rejected.connect(self.reject)
        self.body = QVBoxLayout(self)
        self.body.setContentsMargins(*[theme.MARGIN] * 4)
        self.body.setSpacing(theme.SPACING)
        self.foot = QHBoxLayout()
        self.foot.setSpacing(theme.SPACING)

    def close_layout(self, width: int, height: int) -> None:
        self.summary.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.foot.addWidget(self.summary, 1)
        self.foot.addWidget(self._buttons)
        self.body.addWidget(self.notice)
        self.body.addLayout(self.foot)
        room = self.screen().availableGeometry()
        self.resize(min(width, room.width() - 40), min(height, room.height() - 60))

    def run(self) -> bool:
        """Show the dialog, for the only time. True if Import was pressed."""
        accepted = self.exec() == QDialog.DialogCode.Accepted
        self.worker.cancel()
        self.deleteLater()
        return accepted

    def start(self, work: Callable[[Monitor], Any]) -> None:
        self.import_button.setEnabled(False)
        self.summary.setText("Reading…")
        self.worker.start(work)

    def show_result(self, result: Any) -> None:
        """Show what the work returned, and call `ready` or `refuse`."""
        raise NotImplementedError

    def ready(self, summary: str) -> None:
        self.notice.clear()
        self.summary.setText(summary)
        self.import_button.setEnabled(True)

    def refuse(self, reason: str, remedies: Sequence[Remedy] = ()) -> None:
        self.summary.clear()
        self.notice.say(reason, "error", remedies)

    def _show_failure(self, error: QcoeError) -> None:
        self.refuse(error_text(error, name_file=True))
