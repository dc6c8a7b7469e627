"""What the panels share: controls on top, an answer beneath, and honesty about its state."""

from PySide6.QtCore import QStringListModel, Qt
from PySide6.QtGui import QHideEvent, QPainter, QPaintEvent, QShowEvent
from PySide6.QtWidgets import (
    QComboBox,
    QHBoxLayout,
    QLabel,
    QListView,
    QProgressBar,
    QScrollArea,
    QSizePolicy,
    QVBoxLayout,
    QWidget,
)

from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.gui import theme
from qcoe_desktop.gui.following import Follower, Trouble, Work
from qcoe_desktop.gui.text import plain_label
from qcoe_desktop.gui.workspace import Highlight, Workspace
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
        self.follower.job.progressed.connect(self._show_progress)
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
        self.follower.job.cancel()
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
            self.notice.say("Updating…" if follower.waiting and not follower.job.running else "")
        else:
            text = trouble.text[:1].upper() + trouble.text[1:]
            self.notice.say(text, trouble.level, trouble.remedies)
        if trouble is not None or (follower.waiting and not follower.current):
            self.point_out(None)
        self.progress.setVisible(follower.waiting and follower.job.running)
        self.answer.setVisible(trouble is None and follower.shown is not None)
        self.answer.setEnabled(follower.current or not follower.waiting)


class Line(QLabel):
    """One line of plain text, cut to fit instead of widening the window."""

    def __init__(self, text: str = "") -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setText(text)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            words = " ".join(self.text().split())
            text = self.fontMetrics().elidedText(words, Qt.TextElideMode.ElideMiddle, self.width())
            painter.drawText(self.rect(), self.alignment(), text)


class NameBox(QComboBox):
    """A choice among the alternatives that stays quick with thousands of them."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self._names: tuple[str, ...] = ()
        self._model = QStringListModel(self)
        self.setAccessibleName(name)
        self.setSizeAdjustPolicy(self.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setView(QListView(uniformItemSizes=True))
        self.setModel(self._model)

    def offer(self, names: tuple[str, ...], current: int) -> None:
        if names != self._names:
            self._names = names
            self._model.setStringList(names)
        self.setCurrentIndex(current)


def labelled(caption: str, control: QWidget) -> QHBoxLayout:
    row, label = QHBoxLayout(), plain_label(caption, wrap=False)
    row.addWidget(label)
    row.addWidget(control, 1)
    return row


def paragraph(muted: bool = False) -> QLabel:
    """Wrapped text that can be copied, and that no long name can make wider than the panel."""
    label = theme.muted() if muted else plain_label()
    label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    label.setMinimumWidth(1)
    return label


def scrolled(name: str) -> QScrollArea:
    area = QScrollArea(widgetResizable=True)
    area.setAccessibleName(name)
    area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    area.viewport().setAutoFillBackground(False)
    return area


def fill(area: QScrollArea, page: QWidget) -> None:
    """Put a page in a scroll area, on the panel's own background."""
    if (old := area.takeWidget()) is not None:
        old.deleteLater()
    area.setWidget(page)
    page.setAutoFillBackground(False)
