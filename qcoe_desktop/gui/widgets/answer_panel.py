"""What the panels share: controls on top, an answer beneath, and honesty about its state."""

from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import (
    QHBoxLayout,
    QProgressBar,
    QVBoxLayout,
    QWidget,
)

from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.gui import theme
from qcoe_desktop.gui.state.workspace import Highlight, Workspace
from qcoe_desktop.gui.widgets.controls import Line
from qcoe_desktop.gui.widgets.result_state import Follower, Trouble, Work
from qcoe_desktop.model.project import Project


class AnswerPanel(QWidget):
    """Subclasses fill `controls` and `body`, `plan` the work and `present` its answer."""

    #: Whether it has something to say when the statements clash.
    takes_conflicts = False

    def __init__(self, workspace: Workspace, name: str) -> None:
        super().__init__()
        self.workspace = workspace
        self._highlight: Highlight | None = None
        self.setAccessibleName(name)
        self.notice = theme.Notice(stacked=True)
        self.answer = QWidget()
        self.controls, self.body = QVBoxLayout(), QVBoxLayout(self.answer)
        self.body.setContentsMargins(0, 0, 0, 0)
        self._activity, self._bar = Line(), QProgressBar(textVisible=False)
        self._bar.setMaximumWidth(90)
        self._bar.setAccessibleName("Progress")
        self.progress = QWidget()
        row = QHBoxLayout(self.progress)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(self._activity, 1)
        row.addWidget(self._bar)
        row.addWidget(theme.button("Cancel", self._cancel, "flat"))
        self.column = QVBoxLayout(self)
        self.column.setContentsMargins(0, 0, 0, 0)
        self.column.addLayout(self.controls)
        self.column.addWidget(self.progress)
        self.column.addWidget(self.notice)
        self.column.addWidget(self.answer, 100)
        self.column.addStretch()

        self.follower = Follower(self, workspace, self.plan)
        self.follower.takes_conflicts = self.takes_conflicts
        self.follower.answered.connect(self._present)
        self.follower.status_changed.connect(self._show_status)
        self.follower.worker.progressed.connect(self._show_progress)
        self.progress.hide()
        self.answer.hide()

    def plan(self, envelope: Envelope) -> Work:
        """The background work whose answer becomes `follower.shown`."""
        raise NotImplementedError

    def present(self) -> None:
        """Show `follower.shown`, which is not None."""
        raise NotImplementedError

    def point_out(self, highlight: Highlight | None) -> None:
        """Draw on the plots, for as long as this panel is visible and its answer is current."""
        ours = self.workspace.highlight is self._highlight
        self._highlight = highlight
        if ours or (highlight is not None and self.isVisible()):
            self.workspace.show(highlight if self.isVisible() else None)

    def edit(self, label: str, project: Project) -> None:
        """Make an edit that came from the answer, unless the project has moved on since."""
        if self.follower.current:
            self.workspace.document.edit(label[:1].lower() + label[1:], project)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if self.follower.current:
            self.point_out(self._highlight)

    def hideEvent(self, event: QHideEvent) -> None:
        super().hideEvent(event)
        if self.workspace.highlight is self._highlight:
            self.workspace.show(None)

    def _present(self) -> None:
        if self.follower.shown is not None and self.follower.current:
            self.present()

    def _cancel(self) -> None:
        self.follower.worker.cancel()
        again = ("Start again", self.follower.refresh)
        self.follower.trouble = Trouble("Cancelled.", "Cancelled.", "info", (again,))
        self._show_status()

    def _show_progress(self, fraction: float, activity: str) -> None:
        if self.follower.waiting:
            self._activity.setText(activity or "Working")
            self._bar.setValue(round(100 * fraction))
            self.progress.show()

    def _show_status(self) -> None:
        follower, trouble = self.follower, self.follower.trouble
        if trouble is None:
            # The panel's own work has a progress bar instead.
            self.notice.say("Updating…" if follower.waiting and not follower.worker.running else "")
        else:
            text = trouble.text[:1].upper() + trouble.text[1:]
            self.notice.say(text, trouble.level, trouble.remedies)
        outdated = trouble is not None or (follower.waiting and not follower.current)
        if outdated:
            self.point_out(None)
        self.progress.setVisible(follower.waiting and follower.worker.running)
        self.answer.setVisible(follower.shown is not None and not outdated)
