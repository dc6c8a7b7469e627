"""The question alone on the full screen, for a meeting. It never hints at the standings."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QProgressBar, QVBoxLayout, QWidget

from qcoe_desktop.gui import theme
from qcoe_desktop.gui.preferences.interviewer import Interviewer
from qcoe_desktop.gui.preferences.question_card import QuestionCard
from qcoe_desktop.gui.state.workspace import Workspace
from qcoe_desktop.gui.widgets.shortcuts import bind
from qcoe_desktop.gui.widgets.text import plain_label

#: Text is this much larger than in the window, on a screen that is 768 pixels high.
_ENLARGED = 1.4


def nearness_bar() -> QProgressBar:
    bar = QProgressBar(textVisible=False)
    bar.setAccessibleName("How near the end is")
    bar.setToolTip("How near the end is")
    return bar


class Meeting(QWidget):
    """It shows nothing that a strategy wrote, since any status or note may name the leader."""

    closed = Signal()

    def __init__(self, workspace: Workspace, interviewer: Interviewer, parent: QWidget) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self._workspace, self._interviewer = workspace, interviewer
        self.setWindowTitle("Questions")
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.title = theme.styled(plain_label(), "title")
        self.count, self.nearness = theme.muted(wrap=False), nearness_bar()
        self.card = QuestionCard(interviewer, self)
        self.blind = QCheckBox("Hide names (H)")
        self.blind.toggled.connect(self.card.hide_names)
        self.leave = theme.button("Leave (Esc)", self.close, "flat")
        bind(self, self.blind.click, "H")
        bind(self, self.close, "Esc", "F")
        bind(self, lambda: self.card.scroll_by(-1), "Up", repeat=True)
        bind(self, lambda: self.card.scroll_by(1), "Down", repeat=True)
        head, foot = QHBoxLayout(), QHBoxLayout()
        head.addWidget(self.title, 1)
        head.addWidget(self.count)
        foot.addWidget(self.blind)
        foot.addStretch()
        for button in (self.card.skip, self.card.undo, self.leave):
            foot.addWidget(button)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(60, 20, 60, 14)
        layout.addStretch(1)
        layout.addLayout(head)
        layout.addWidget(self.nearness)
        layout.addWidget(self.card)
        layout.addStretch(1)
        layout.addLayout(foot)
        interviewer.turned.connect(self._show_turn)
        interviewer.worker.failed.connect(self._fail)

    def open(self) -> None:
        """Fill the screen that the main window is on."""
        screen = (self.parentWidget() or self).screen()
        scale = _ENLARGED * min(max(screen.geometry().height() / 768, 1), 1.6)
        size = scale * (self.parentWidget() or self).font().pointSizeF()
        self.setStyleSheet(
            f"QWidget {{ font-size: {size:.1f}pt }}"
            f'QLabel[role="title"] {{ font-size: {1.5 * size:.1f}pt }}'
        )
        self.setGeometry(screen.geometry())
        self.card.show_turn()
        self._show_turn()
        self.showFullScreen()
        self.activateWindow()
        self.setFocus()

    def closeEvent(self, event: QCloseEvent) -> None:
        self.closed.emit()

    def _show_turn(self) -> None:
        turn = self._interviewer.turn
        if turn is None or turn.shown is None:
            self._rest("That was the last question. Thank you." if turn else "")
            return
        person = self._workspace.project.viewer
        self.title.setText("Which do you prefer?")
        self.count.setText(f"{person and person + ':  '}Question {self._interviewer.number:,}")
        self.nearness.setValue(round(100 * (turn.step.progress or 0)))
        self.nearness.setVisible(turn.step.progress is not None)
        self.card.show()
        self.card.skip.setEnabled(True)

    def _fail(self) -> None:
        self._rest("No question can be asked. Leave the full screen to see why.")

    def _rest(self, text: str) -> None:
        self.setFocus()
        self.title.setText(text)
        self.count.clear()
        self.nearness.hide()
        self.card.hide()
        self.card.skip.setEnabled(False)
