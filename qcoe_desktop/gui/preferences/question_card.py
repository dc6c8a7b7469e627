"""A question with its answers, which takes none from somebody who cannot have seen it."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QHideEvent, QKeyEvent, QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from qcoe_desktop.analysis.choice.comparison import Comparison
from qcoe_desktop.gui import theme
from qcoe_desktop.gui.preferences.comparison import ComparisonTable
from qcoe_desktop.gui.preferences.distributions import DistributionChart
from qcoe_desktop.gui.preferences.interviewer import Interviewer
from qcoe_desktop.gui.preferences.reading_time import ReadingTime
from qcoe_desktop.gui.widgets.controls import Line
from qcoe_desktop.gui.widgets.shortcuts import bind
from qcoe_desktop.model.errors import listed


class QuestionCard(QWidget):
    """Its keys work anywhere in `host`, which also places `skip` and `undo`."""

    def __init__(self, interviewer: Interviewer, host: QWidget) -> None:
        super().__init__()
        self._interviewer, self._names_hidden = interviewer, False
        self._shown: Comparison | None = None
        #: The question that the button now down was pressed for.
        self._pressed_for: Comparison | None = None
        self._reading = ReadingTime(self)
        self.table, self.chart, self.folded = ComparisonTable(), DistributionChart(), Line()
        theme.styled(self.folded, "muted")
        self.unfold = self._toggle("Show them (A)", "Show the attributes that are the same in both")
        self.notes = self._toggle("Notes (N)", "Show the table's notes on these two")
        self.left = self._answer("←  Left is better", partial(interviewer.answer, 1))
        self.equal = self._answer("=  Equally good", partial(interviewer.answer, 0), "Key: = or E")
        self.right = self._answer("Right is better  →", partial(interviewer.answer, -1))
        self.skip = self._answer("Skip (S)", interviewer.skip, "Do not ask about these two")
        self.undo = theme.button(
            "Undo (U)", interviewer.undo, "flat", "Take back an answer or skip"
        )
        theme.styled(self.left, "primary")
        theme.styled(self.right, "primary")
        theme.styled(self.skip, "flat")
        bind(host, self.left.click, "Left")
        bind(host, self.right.click, "Right")
        bind(host, self.equal.click, "=", "E")
        bind(host, self.skip.click, "S")
        bind(host, self.undo.click, "U", "Backspace")
        bind(host, self.unfold.click, "A")
        bind(host, self.notes.click, "N")
        self.notes.clicked.connect(lambda on: self.table.scrollToBottom() if on else None)
        self._lay_out()
        interviewer.started.connect(self._enable_undo)
        interviewer.turned.connect(self.show_turn)

    def show_turn(self) -> None:
        self._shown = self._current()
        self._reading.begin()
        self._enable_undo()
        self._fill()

    def hide_names(self, hidden: bool) -> None:
        """Notes go too, since they so often give a name away."""
        self._names_hidden = hidden
        self._fill()

    def scroll_by(self, steps: int) -> None:
        bar = self.table.verticalScrollBar()
        bar.setValue(bar.value() + steps * bar.singleStep())

    def guarded(self, action: Callable[[], object]) -> Callable[[], object]:
        """For a button that may appear under the second half of a double click."""
        return lambda: self._reading.admits() and action()

    def showEvent(self, event: QShowEvent) -> None:
        self._reading.begin()

    def hideEvent(self, event: QHideEvent) -> None:
        self._pressed_for = None

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """A key that is held on a button presses it once at most."""
        return isinstance(event, QKeyEvent) and event.isAutoRepeat()

    def _lay_out(self) -> None:
        extras, answers = QHBoxLayout(), QHBoxLayout()
        extras.addWidget(self.folded, 1)
        extras.addWidget(self.unfold)
        extras.addWidget(self.notes)
        extras.addStrut(self.notes.sizeHint().height())
        for button in (self.left, self.equal, self.right):
            button.setMinimumHeight(38)
            answers.addWidget(button)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(2)
        layout.addWidget(self.table)
        layout.addWidget(self.chart)
        layout.addLayout(extras)
        layout.addLayout(answers)
        answers.setSpacing(theme.SPACING)
        self.chart.hide()

    def _toggle(self, caption: str, tip: str) -> QPushButton:
        button = theme.button(caption, self._fill, "flat", tip)
        button.setCheckable(True)
        return button

    def _answer(self, caption: str, action: Callable[[], None], tip: str = "") -> QPushButton:
        def release() -> None:
            if self._pressed_for is not None and self._pressed_for is self._current():
                action()

        button = theme.button(caption, release, tip=tip)
        # After a click it must not stay marked, as if it were the answer expected next.
        button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        button.pressed.connect(self._press)
        button.installEventFilter(self)
        return button

    def _current(self) -> Comparison | None:
        turn = self._interviewer.turn
        return turn.shown if turn else None

    def _press(self) -> None:
        seen = self._reading.admits() and self.isVisible()
        self._pressed_for = self._current() if seen else None

    def _enable_undo(self) -> None:
        self.undo.setEnabled(self._interviewer.latest is not None)

    def _fill(self) -> None:
        if (shown := self._shown) is None:
            return
        names = ("Left", "Right") if self._names_hidden else shown.names
        notes = () if self._names_hidden else shown.notes
        unequal, equal = shown.unequal, shown.equal
        lines = [*unequal, *equal] if self.unfold.isChecked() or not unequal else unequal
        room = len(unequal) + len(equal)
        self.table.display(names, lines, notes if self.notes.isChecked() else (), room)
        self.chart.display(shown.distributions)
        folded = listed((each.name for each in equal), most=4) if len(lines) < room else ""
        self.folded.setText(folded and f"The same in both: {folded}")
        self.unfold.setText("Fold equal ones (A)" if self.unfold.isChecked() else "Show them (A)")
        self.unfold.setVisible(bool(equal and unequal))
        self.notes.setText("Hide notes (N)" if self.notes.isChecked() else "Notes (N)")
        self.notes.setVisible(bool(notes))
        for button, name in zip((self.left, self.right), names, strict=True):
            button.setAccessibleName(f"{name} is better")
