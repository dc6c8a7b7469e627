"""The top of the Results page: the job, and the headline that answers it."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QComboBox, QFrame, QHBoxLayout, QSizePolicy, QVBoxLayout, QWidget

from qcoe_desktop.analysis.jobs import QUESTIONS, TITLES
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.gui import theme
from qcoe_desktop.gui.results.frame import PanelFrame
from qcoe_desktop.gui.state.workspace import Workspace
from qcoe_desktop.gui.widgets.controls import guard_wheel
from qcoe_desktop.model.elements import JOBS, Job


class Headlines(QFrame):
    """Shows the first of its panels that applies."""

    def __init__(self, workspace: Workspace, frames: Sequence[PanelFrame]) -> None:
        super().__init__()
        self._workspace, self._frames = workspace, frames
        self.current: PanelFrame | None = None
        theme.styled(self, "card")
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)
        self.job = QComboBox()
        self.job.setAccessibleName("Job")
        guard_wheel(self.job)
        for at, job in enumerate(JOBS):
            self.job.addItem(TITLES[job])
            self.job.setItemData(at, QUESTIONS[job], Qt.ItemDataRole.ToolTipRole)
        self.job.activated.connect(self._change_job)
        self._caption = theme.muted(wrap=False)
        picker = QVBoxLayout()
        picker.setSpacing(2)
        picker.addWidget(self._caption)
        picker.addWidget(self.job)
        picker.addStretch()
        row = QHBoxLayout(self)
        row.setContentsMargins(theme.MARGIN, 8, theme.MARGIN, 8)
        row.setSpacing(theme.MARGIN)
        row.addLayout(picker)
        for frame in frames:
            row.addWidget(frame, 1)
            frame.hide()

    def content(self) -> QWidget:
        frame = self.current
        return self if frame is None else frame.content or frame.fill()

    def offer(self, envelope: Envelope | None, job: Job) -> None:
        self.job.setCurrentIndex(JOBS.index(job))
        self.job.setToolTip(QUESTIONS[job])
        self._caption.setText("Job" if self._workspace.project.job else "Job (a guess)")
        self.current = next((frame for frame in self._frames if frame.applies(envelope)), None)
        for frame in self._frames:
            frame.setVisible(frame is self.current)
        if self.isVisible():
            self.content()

    def showEvent(self, event: QShowEvent) -> None:
        self.content()
        super().showEvent(event)

    def _change_job(self, at: int) -> None:
        self._workspace.document.edit("change job", replace(self._workspace.project, job=JOBS[at]))
