"""The status bar: whether the results are up to date, with progress, Cancel and restart."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QProgressBar, QStatusBar

from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.gui import theme
from qcoe_desktop.gui.state.results import State
from qcoe_desktop.gui.state.workspace import Workspace
from qcoe_desktop.gui.widgets.text import as_markup
from qcoe_desktop.model.errors import InputError, listed

#: A quicker solve than this shows no progress bar, which would only flicker.
_PATIENCE_MS = 250
_NOTE_MS = 8000
_STEPS = 1000
_WIDEST = 640


class Status(QStatusBar):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self._results = workspace, workspace.results
        self.label = theme.muted(wrap=False)
        self.progress = QProgressBar(maximum=_STEPS, textVisible=False)
        self.progress.setFixedWidth(160)
        self.progress.setAccessibleName("Progress of the solve")
        self.cancel = theme.button("Cancel", self._results.cancel, "flat", "Stop solving")
        self.restart = theme.button("Solve again", self._results.restart, "flat")
        for widget in (self.label, self.progress, self.cancel, self.restart):
            self.addPermanentWidget(widget)
        self.setSizeGripEnabled(False)
        self.setContentsMargins(theme.SPACING, 0, theme.SPACING, 0)
        self.setFixedHeight(self.cancel.sizeHint().height() + 6)
        self._patience = QTimer(self, singleShot=True, interval=_PATIENCE_MS)
        self._patience.timeout.connect(self._show_progress)
        self._results.changed.connect(self._refresh)
        self._results.noted.connect(self._refresh)
        self._results.worker.progressed.connect(self._advance)
        self._refresh()

    def note(self, text: str) -> None:
        self.showMessage(text, _NOTE_MS)

    def _refresh(self) -> None:
        state, error = self._results.state, self._results.error
        # Bad input is mended by an edit, and that solves again by itself.
        stuck = state is State.FAILED and not isinstance(error, InputError)
        self.restart.setVisible(stuck or state is State.CANCELLED)
        self.progress.setValue(0)
        if state is not State.SOLVING:
            self._patience.stop()
            self.progress.hide()
            self.cancel.hide()
        elif not self._patience.isActive():
            self._patience.start()
        envelope = self._results.envelope
        if envelope is not None:
            self._describe(envelope)
        elif state is State.SOLVING:
            self._say("Solving…")
        elif state is State.CANCELLED:
            self._say("Cancelled, so there are no results")
        elif not self._workspace.project.names:
            self._say("")
        else:
            self._say(f"No results: {error}")
            theme.styled(self.label, "error" if stuck else "warning")

    def _describe(self, envelope: Envelope) -> None:
        start = "Up to date" if envelope.consistent else "What is stated conflicts: see Results"
        text, notes = f"{start} · solved by {envelope.backend}", envelope.backend_notes
        if failed := sorted(envelope.log.failed):
            text += f" · {listed(failed)} failed, and was replaced"
        elif notes:
            text += " · some analyses by another solver"
        self._say(text)
        if notes:
            self.label.setToolTip(as_markup("\n".join(notes)))
        if failed or not envelope.consistent:
            theme.styled(self.label, "warning")

    def _show_progress(self) -> None:
        self.progress.show()
        self.cancel.show()

    def _advance(self, fraction: float, activity: str) -> None:
        if not self.progress.isHidden():
            self.progress.setValue(int(_STEPS * min(1.0, max(0.0, fraction))))
            if (text := f"{activity or 'Solving'}…") != self.label.accessibleName():
                self._say(text)

    def _say(self, text: str) -> None:
        line = " ".join(text.split())
        self.label.setText(
            self.fontMetrics().elidedText(line, Qt.TextElideMode.ElideRight, _WIDEST)
        )
        self.label.setToolTip(as_markup(text) if text else "")
        self.label.setAccessibleName(text)
        theme.styled(self.label, "muted")
