"""The Export window: choose, look, and save."""

import re
from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QSettings, QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import (
    QDialog,
    QFileDialog,
    QHBoxLayout,
    QMessageBox,
    QProgressBar,
    QVBoxLayout,
    QWidget,
)

from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.gui import theme
from qcoe_desktop.gui.exporting.choices import Choices
from qcoe_desktop.gui.exporting.preview import Preview, Sample, sample
from qcoe_desktop.gui.state.results import State
from qcoe_desktop.gui.state.workers import Worker, stop_all
from qcoe_desktop.gui.state.workspace import Workspace
from qcoe_desktop.model.errors import QcoeError
from qcoe_desktop.report import export
from qcoe_desktop.report.building import ALARM
from qcoe_desktop.report.model import Report

_FOLDER_KEY = "export/folder"
#: Long enough for a thread to finish the page that it is painting, and too short to be felt.
_PARTING_SECONDS = 0.08
_LAID_OUT = {
    export.DOCX: "Word sets the same contents in its own way.",
    export.HTML: "The web page has the same contents, in one flow and with every row.",
    export.XLSX: "The workbook has the same contents, with each long table on its own sheet.",
}


def ask_export(
    parent: QWidget | None, workspace: Workspace, inputs: Sequence[Path] = ()
) -> Path | None:
    """Show the window, and return the last file saved. No export replaces one of `inputs`."""
    dialog = ExportDialog(workspace, inputs, parent)
    dialog.exec()
    dialog.deleteLater()
    return dialog.saved


class ExportDialog(QDialog):
    """Stays open after saving, so that one report can be saved in several forms."""

    def __init__(
        self, workspace: Workspace, inputs: Sequence[Path] = (), parent: QWidget | None = None
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("Export")
        self._workspace, self._inputs = workspace, inputs
        self.saved: Path | None = None
        #: What is previewed, and the request that it answers or is about to.
        self.sample: Sample | None = None
        self._request: object = None
        self._closed = False
        self.choices, self.preview, self.notice = Choices(workspace), Preview(), theme.Notice()
        self._caption, self._bar = theme.muted(), QProgressBar(textVisible=False)
        self._bar.setAccessibleName("Progress")
        self._bar.setFixedWidth(160)
        self.save_button = theme.button("&Save…", self._choose_file, "primary")
        self.save_button.setDefault(True)
        self.close_button = theme.button("Close", self.reject)
        self._lay_out()
        self._looking, self._saving = Worker(self), Worker(self)
        self._looking.finished.connect(self._show_sample)
        self._looking.failed.connect(self._show_no_sample)
        self._saving.finished.connect(self._show_saved)
        self._saving.failed.connect(self._show_not_saved)
        for worker in (self._looking, self._saving):
            worker.progressed.connect(lambda done, _: self._bar.setValue(round(100 * done)))
        self.choices.changed.connect(self._refresh)
        workspace.results.changed.connect(self._refresh)
        if workspace.results.state is State.CANCELLED:
            workspace.results.restart()
        self._refresh()

    def save_as(self, path: Path) -> None:
        """Start to write the chosen contents, in the form that the path's ending names."""
        envelope, options = self._workspace.results.envelope, self.choices.options
        if envelope is None:
            return
        try:
            export.check_request(path, options, envelope.project, envelope.registry, self._inputs)
        except QcoeError as error:
            self._show_not_saved(error)
            return
        suffix = export.suffix_of(path)
        ready = None if self.sample is None else self.sample.contents
        if isinstance(ready, Report) == (suffix == export.CSV):
            ready = None

        def work(monitor: Monitor) -> Path:
            contents = ready or export.prepare(envelope, suffix, monitor.part(0, 0.6), options)
            export.write_prepared(contents, path, monitor.part(0.6, 1))
            return path

        self._saving.start(work)
        self.notice.say(f"Saving {path.name}…", "info", [("Cancel", self._cancel_saving)])
        self._show_state()

    def done(self, result: int) -> None:
        # Closing must not quietly lose a file that the user believes is being saved.
        if self._saving.running:
            question = "The file is still being saved. Stop saving it, and close?"
            if QMessageBox.question(self, "Export", question) != QMessageBox.StandardButton.Yes:
                return
        self._closed = True
        stop_all(self, seconds=_PARTING_SECONDS)
        super().done(result)

    def _lay_out(self) -> None:
        self.choices.setFixedWidth(290)
        body, foot, layout = QHBoxLayout(), QHBoxLayout(), QVBoxLayout(self)
        body.addWidget(self.choices)
        body.addWidget(self.preview, 1)
        foot.addWidget(self._caption, 1)
        for widget in (self._bar, self.save_button, self.close_button):
            foot.addWidget(widget)
        layout.setContentsMargins(*[theme.MARGIN] * 4)
        layout.setSpacing(theme.SPACING)
        layout.addLayout(body, 1)
        layout.addWidget(self.notice)
        layout.addLayout(foot)
        self.resize(1060, min(860, self.screen().availableGeometry().height() - 70))

    def _refresh(self) -> None:
        results, options = self._workspace.results, self.choices.options
        envelope, suffix = results.envelope, self.choices.kind.suffix
        request = (envelope, results.state, suffix == export.CSV, options)
        if request != self._request and not self._closed:
            self._request, self.sample, ratio = request, None, self.devicePixelRatioF()
            self._looking.cancel()
            if not self._saving.running:
                self.notice.clear()
            if envelope is not None:
                self.preview.wait("Preparing the preview…")
                self._looking.start(
                    lambda monitor: sample(
                        export.prepare(envelope, suffix, monitor.part(0, 0.8), options),
                        ratio,
                        monitor.part(0.8, 1),
                    )
                )
            elif results.state is State.SOLVING:
                self.preview.wait("Waiting for the results…")
            else:
                self.preview.wait("There are no results to export yet.")
                self.notice.say(str(results.error or ""), "warning")
        self._show_state()

    def _show_state(self) -> None:
        saving = self._saving.running
        self.save_button.setEnabled(self._workspace.results.envelope is not None and not saving)
        self.choices.setEnabled(not saving)
        self._bar.setVisible(saving or self._looking.running)
        laid_out = _LAID_OUT.get(self.choices.kind.suffix, "")
        self._caption.setText(f"{self.sample.caption} {laid_out}" if self.sample else "")

    def _show_sample(self, shown: Sample) -> None:
        self.sample, envelope = shown, self._workspace.results.envelope
        self.preview.show_sample(shown)
        if not self.notice.text():
            if envelope is not None and not envelope.consistent:
                self.notice.say(ALARM, "error")
            elif envelope is not None:
                remarks = export.remarks(shown.contents, envelope.project, self.choices.options)
                self.notice.say(" ".join(remarks), "warning")
        self._show_state()

    def _show_no_sample(self, error: QcoeError) -> None:
        self.preview.wait("There is no preview.")
        self._show_not_saved(error)

    def _choose_file(self) -> None:
        kind = self.choices.kind
        folder = self._inputs[0].parent if self._inputs else Path.home()
        folder = Path(str(QSettings().value(_FOLDER_KEY, str(folder))))
        stem = " ".join(re.findall(r"[\w-]+", self._workspace.project.title))[:60] or "QCoE"
        what = "grid" if kind.grid else "results" if kind.suffix == export.CSV else "report"
        suggested = str(folder / f"{stem} {what}{kind.suffix}")
        pattern = f"{kind.title} (*{kind.suffix})"
        chosen, _ = QFileDialog.getSaveFileName(self, "Export", suggested, pattern)
        if not chosen:
            return
        path = Path(chosen)
        if path.suffix.lower() not in export.SUFFIXES:
            path = Path(chosen + kind.suffix)
            # The file dialog asked only about the name without its ending.
            question = f"There is a file of that name ending in {kind.suffix}. Replace it?"
            yes = QMessageBox.StandardButton.Yes
            if path.exists() and QMessageBox.question(self, "Export", question) != yes:
                return
        self.save_as(path)

    def _show_saved(self, path: Path) -> None:
        self.saved, address = path, QUrl.fromLocalFile(str(path.absolute()))
        QSettings().setValue(_FOLDER_KEY, str(path.parent))
        opening = ("Open", lambda: QDesktopServices.openUrl(address))
        self.notice.say(f"Saved {path}", "good", [opening])
        self._show_state()

    def _show_not_saved(self, error: QcoeError) -> None:
        self.notice.say(str(error), "error")
        self._show_state()

    def _cancel_saving(self) -> None:
        self._saving.cancel()
        self.notice.say("Saving was stopped. No file is ever left half written.")
        self._show_state()
