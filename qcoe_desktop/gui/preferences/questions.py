"""The question form: two alternatives at a time, chosen so that few questions settle the choice."""

from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt, QTimer
from PySide6.QtGui import QHideEvent, QKeyEvent, QShowEvent
from PySide6.QtWidgets import (
    QApplication,
    QComboBox,
    QHBoxLayout,
    QProgressBar,
    QSpinBox,
    QTabBar,
    QVBoxLayout,
    QWidget,
)

from qcoe_desktop.analysis.choice.strategies import (
    NOT_PROVED,
    QuestionContext,
    Step,
    next_step,
    question_strategies,
)
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.gui import theme
from qcoe_desktop.gui.preferences.comparison import Comparison, Difference, differences
from qcoe_desktop.gui.preferences.pairs import PairList
from qcoe_desktop.gui.state.jobs import Job
from qcoe_desktop.gui.state.results import by_card
from qcoe_desktop.gui.state.workspace import Workspace
from qcoe_desktop.gui.theme.notice import Remedy
from qcoe_desktop.gui.widgets.controls import guard_wheel
from qcoe_desktop.gui.widgets.deferred_refresh import WhileShown
from qcoe_desktop.gui.widgets.result_state import GRACE_MS, page_of
from qcoe_desktop.gui.widgets.shortcuts import bind
from qcoe_desktop.gui.widgets.text import as_markup, plain_label
from qcoe_desktop.model.errors import InputError, QcoeError, listed, quoted
from qcoe_desktop.model.standard import Pair
from qcoe_desktop.model.wording import counted
from qcoe_desktop.tables.pairs import RELATION_WORDS

_ANSWER = "answer question"
_SCROLL: dict[int, int] = {Qt.Key.Key_Up: -1, Qt.Key.Key_Down: 1}


class QuestionForm(QWidget):
    """Takes no answer while the question on screen may be outdated."""

    def __init__(self, workspace: Workspace, source: PairList) -> None:
        super().__init__()
        self._workspace, self._source = workspace, source
        #: Where the interview stands; None while that is being worked out, or cannot be.
        self.interview: Step | None = None
        #: What this form can take back, the latest last: an answer, or a skipped pair of names.
        self._steps: list[Pair | tuple[str, str]] = []
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName("Questions")
        self.title, self.status, self.notes = theme.heading(), plain_label(), theme.muted()
        self.top = QSpinBox(minimum=1)
        self.top.setKeyboardTracking(False)
        self.top.setAccessibleName("Places to settle")
        self.top.setToolTip("1 finds the best. More goes on to put that many in order.")
        self.top.valueChanged.connect(self._refresh)
        self.top.editingFinished.connect(self._leave_top)
        guard_wheel(self.top)
        self.strategy = QComboBox()
        self.strategy.setAccessibleName("Question strategy")
        for at, each in enumerate(question_strategies(workspace.document.registry).values()):
            self.strategy.addItem(each.title or each.name, each.name)
            self.strategy.setItemData(at, as_markup(each.summary), Qt.ItemDataRole.ToolTipRole)
        self.strategy.currentIndexChanged.connect(self._refresh)
        self.strategy.activated.connect(lambda _: self.setFocus())
        guard_wheel(self.strategy)
        self.nearness = QProgressBar(textVisible=False)
        self.nearness.setAccessibleName("How near the end is")
        self.nearness.setToolTip("How near the end is")
        self.nearness.hide()
        self.notice = theme.Notice(self, stacked=True)
        self.comparison = Comparison()
        self.progress = QProgressBar()
        self.progress.hide()
        self.progress.setAccessibleName("Choosing the next question")
        self.left = theme.button("←  Left is better", partial(self._answer, 1), "primary")
        self.equal = theme.button("=  Equally good", partial(self._answer, 0), tip="Key: = or E")
        self.right = theme.button("Right is better  →", partial(self._answer, -1), "primary")
        self.skip = theme.button("Skip (S)", self._skip, "flat", "Do not ask about these two")
        self.undo = theme.button("Undo (U)", self._undo, "flat", "Take back an answer or a skip")
        self.last = theme.muted()
        bind(self, self.left.click, "Left")
        bind(self, self.right.click, "Right")
        bind(self, self.equal.click, "=", "E")
        bind(self, self.skip.click, "S")
        bind(self, self.undo.click, "U", "Backspace")
        self._lay_out()
        self.job = Job(self)
        self.job.finished.connect(self._ask)
        self.job.failed.connect(self._fail)
        self.job.progressed.connect(self._progressed)
        self._grace = QTimer(self, singleShot=True, interval=GRACE_MS)
        self._grace.timeout.connect(self._wait)
        workspace.document.replaced.connect(self._forget)
        self._shown = WhileShown(self, self._refresh, workspace.document.changed)

    def _lay_out(self) -> None:
        head, answers, foot = QHBoxLayout(), QHBoxLayout(), QHBoxLayout()
        head.addWidget(self.title, 1)
        head.addWidget(self.strategy)
        head.addWidget(plain_label("Places to settle", wrap=False))
        head.addWidget(self.top)
        for button in (self.left, self.equal, self.right):
            button.setMinimumHeight(38)
            answers.addWidget(button)
        foot.addWidget(self.last, 1)
        foot.addWidget(self.skip)
        foot.addWidget(self.undo)
        self._question = QWidget()
        asked = QVBoxLayout(self._question)
        asked.setContentsMargins(0, 0, 0, 0)
        asked.addWidget(self.comparison)
        asked.addLayout(answers)
        layout = QVBoxLayout(self)
        layout.addLayout(head)
        for widget in (self.status, self.nearness, self._question, self.notice):
            layout.addWidget(widget)
        if self.strategy.count() < 2:
            self.strategy.hide()
        layout.addLayout(foot)
        layout.addWidget(self.progress)
        layout.addWidget(self.notes)
        layout.addStretch(1)

    def use_strategy(self, name: str) -> None:
        self.strategy.setCurrentIndex(self.strategy.findData(name))

    def showEvent(self, event: QShowEvent) -> None:
        # Someone who is stepping through tabs with the arrow keys must not answer by accident.
        pressed = QApplication.mouseButtons() or QApplication.keyboardModifiers()
        stepping = isinstance(QApplication.focusWidget(), QTabBar) and not pressed
        if not stepping and not event.spontaneous():
            self.setFocus()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        steps = _SCROLL.get(event.key())
        if steps is None:
            super().keyPressEvent(event)
        else:
            bar = self.comparison.verticalScrollBar()
            bar.setValue(bar.value() + steps * bar.singleStep())

    def hideEvent(self, event: QHideEvent) -> None:
        if self.job.running:
            self.job.cancel()
            self._shown.put_off()

    @property
    def _skipped(self) -> list[tuple[str, str]]:
        return [step for step in self._steps if isinstance(step, tuple)]

    def _standing(self) -> list[Pair | tuple[str, str]]:
        """The steps, less the answers that were undone or changed elsewhere."""
        pairs, steps = self._source.pairs, list(self._steps)
        while steps and isinstance(steps[-1], Pair) and steps[-1] not in reversed(pairs):
            steps.pop()
        return steps

    def _refresh(self) -> None:
        project, registry = self._workspace.project, self._workspace.document.registry
        self.top.blockSignals(True)
        self.top.setMaximum(max(len(project.on_offer), 1))
        self.top.blockSignals(False)
        top, skipped, strategy = self.top.value(), self._skipped, self.strategy.currentData()

        def work(monitor: Monitor) -> tuple[Step, list[Difference]]:
            context = QuestionContext(
                project=project, top=top, skipped=skipped, monitor=monitor, registry=registry
            )
            found = next_step(context, strategy)
            return found, differences(project, *found.question, registry) if found.question else []

        self.interview = None
        self.job.start(work)
        self._grace.start()
        self._recall()

    def _recall(self) -> None:
        steps, text = self._standing(), ""
        if steps and isinstance(step := steps[-1], Pair):
            verb = RELATION_WORDS[step.relation]
            text = f"Last answer: {quoted(step.better)} {verb} {quoted(step.worse)}."
        elif steps:
            text = f"Skipped {counted(len(self._skipped), 'question')}."
        self.last.setText(text)
        self.undo.setEnabled(bool(steps))

    def _wait(self) -> None:
        if self.job.running:
            self._hold_focus()
            self.status.setText("Choosing the next question…")
            self.progress.show()
            for widget in (self._question, self.notice, self.skip):
                widget.setEnabled(False)

    def _progressed(self, fraction: float, _: str) -> None:
        self.progress.setValue(round(100 * fraction))

    def _ask(self, result: tuple[Step, list[Difference]]) -> None:
        self.interview, shown = result
        found = self.interview
        self._turn(asking=found.question is not None, notes=" ".join(found.notes))
        places = [listed(map(quoted, place), most=4) for place in found.ranked]
        if found.question is not None:
            self.title.setText("Which do you prefer?")
            sure = "Settled" if found.proved else "Likely"
            so_far = f"{sure} so far: {listed(places, 5, 'then')}. " if places else ""
            self.nearness.setValue(round(100 * (found.progress or 0)))
            self.nearness.setVisible(found.progress is not None)
            self.status.setText(so_far + found.status)
            self.status.setToolTip(as_markup(listed(found.open, 30)))
            self.comparison.display(*found.question, shown)
            for button, name in zip((self.left, self.right), found.question, strict=True):
                button.setAccessibleName(f"{name} is better")
            return
        self.title.setText("No more questions")
        results = ("See the results", partial(self._workspace.page_requested.emit, "results"))
        buttons: list[Remedy] = [results]
        ranked = sum(map(len, found.ranked))
        if found.open and self._skipped:
            buttons.insert(0, ("Ask the skipped ones", self._unskip))
        elif not found.open and 0 < ranked < self.top.maximum():
            buttons.append((f"Go on to place {ranked + 1}", partial(self._go_on, ranked + 1)))
        if found.go_on_with:
            switch = partial(self.use_strategy, found.go_on_with)
            buttons.append((found.go_on_label, switch))
        text = found.status if found.proved else f"{found.status} {NOT_PROVED}"
        self.notice.say(text, "good" if found.settled else "info", buttons)

    def _fail(self, error: QcoeError) -> None:
        self._turn(asking=False)
        self.title.setText("No questions yet")
        error = by_card(error, self._workspace.document.registry)
        text, buttons = str(error), [("Try again", self._refresh)]
        if isinstance(error, InputError):
            page = page_of(error)
            buttons = [
                (f"Go to {page.title()}", partial(self._workspace.page_requested.emit, page))
            ]
            if not self._workspace.project.names:
                text = "Questions compare alternatives. Type, paste or import some first."
        level: theme.Level = "info" if isinstance(error, InputError) else "error"
        self.notice.say(text[:1].upper() + text[1:], level, buttons)

    def _turn(self, asking: bool, notes: str = "") -> None:
        """Show the question or else the outcome."""
        if not asking or self._question.isHidden():
            self._hold_focus()
        self.progress.hide()
        self.nearness.hide()
        self.notes.setText(notes)
        self.notes.setVisible(bool(notes))
        self.status.setVisible(asking)
        self.skip.setEnabled(asking)
        self._question.setEnabled(True)
        self._question.setVisible(asking)
        self.notice.setEnabled(True)
        self.notice.clear()

    def _hold_focus(self) -> None:
        """Keep the keys working when the control that has the focus is about to go."""
        focus = QApplication.focusWidget()
        if (
            focus is not None
            and focus not in (self.top, self.strategy)
            and self.isAncestorOf(focus)
        ):
            self.setFocus()

    def _leave_top(self) -> None:
        if self.top.hasFocus():  # Enter was pressed
            self.setFocus()

    def _go_on(self, places: int) -> None:
        self.top.setValue(places)

    def _answer(self, lead: int) -> None:
        """`lead` is +1 for the left one, −1 for the right one, and 0 for equal."""
        if self.interview is not None and self.interview.question is not None:
            better, worse = self.interview.question[:: lead or 1]
            pair = Pair(better, worse, "strict" if lead else "equal")
            self._steps.append(pair)
            self._source.add(_ANSWER, [pair])

    def _skip(self) -> None:
        if self.interview is not None and self.interview.question is not None:
            left, right = self.interview.question
            self._steps.append((left, right))
            self._refresh()

    def _unskip(self) -> None:
        self._steps = [step for step in self._steps if isinstance(step, Pair)]
        self._refresh()

    def _undo(self) -> None:
        self._hold_focus()
        *self._steps, step = self._standing()
        history, pairs = self._workspace.document.history, list(self._source.pairs)
        if not isinstance(step, Pair):
            self._refresh()
        elif history.undoText() == _ANSWER and pairs[-1] == step:
            history.undo()
        else:  # other edits came after it, and they stay
            del pairs[len(pairs) - 1 - pairs[::-1].index(step)]
            self._source.store("take back answer", pairs)

    def _forget(self) -> None:
        self._steps.clear()
        with QSignalBlocker(self.top), QSignalBlocker(self.strategy):
            self.top.setValue(1)
            self.strategy.setCurrentIndex(0)
        self._turn(asking=False)
