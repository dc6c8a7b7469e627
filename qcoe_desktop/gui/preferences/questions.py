"""The question form: two alternatives at a time, chosen so that few questions settle the choice."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt, QTimer, Signal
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

from qcoe_desktop.analysis.choice.strategies import Step
from qcoe_desktop.analysis.phrases import unquoting
from qcoe_desktop.gui import theme
from qcoe_desktop.gui.preferences.interviewer import Interviewer, Question, Turn
from qcoe_desktop.gui.preferences.meeting import Meeting, nearness_bar
from qcoe_desktop.gui.preferences.pairs import PairList
from qcoe_desktop.gui.preferences.question_card import QuestionCard
from qcoe_desktop.gui.preferences.question_wording import recalled, reversal, standing, title
from qcoe_desktop.gui.state.results import by_card
from qcoe_desktop.gui.state.workspace import Workspace
from qcoe_desktop.gui.theme.notice import Remedy
from qcoe_desktop.gui.widgets.controls import Line, guard_wheel, paragraph
from qcoe_desktop.gui.widgets.deferred_refresh import WhileShown
from qcoe_desktop.gui.widgets.result_state import GRACE_MS, page_of
from qcoe_desktop.gui.widgets.shortcuts import bind
from qcoe_desktop.gui.widgets.text import as_markup, plain_label
from qcoe_desktop.model.errors import InputError, QcoeError, listed
from qcoe_desktop.model.people import skips_of
from qcoe_desktop.model.wording import counted

_SCROLL: dict[int, int] = {Qt.Key.Key_Up: -1, Qt.Key.Key_Down: 1}


class QuestionForm(QWidget):
    """The analyst's side of an interview: the question, where things stand, and the ways on."""

    #: `reversal` has come, changed or gone.
    reversal_changed = Signal()

    def __init__(self, workspace: Workspace, source: PairList) -> None:
        super().__init__()
        self._workspace, self._source = workspace, source
        self.interviewer = interviewer = Interviewer(workspace, source, self)
        self.worker, self.card = interviewer.worker, QuestionCard(interviewer, self)
        self.meeting: Meeting | None = None
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName("Questions")
        self.title = theme.styled(Line(), "heading")
        self.status, self.notes = paragraph(), paragraph(muted=True)
        self.last = theme.styled(Line(), "muted")
        self.top = QSpinBox(minimum=1)
        self.top.setKeyboardTracking(False)
        self._top_label = plain_label("Places to settle", wrap=False)
        self.top.setAccessibleName("Places to settle")
        self.top.setToolTip("1 finds the best. More goes on to put that many in order.")
        self.top.valueChanged.connect(self._settle_places)
        self.top.editingFinished.connect(self._leave_top)
        self.strategy = QComboBox(sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.strategy.setAccessibleName("Question strategy")
        self.strategy.currentIndexChanged.connect(
            lambda _: self.use_strategy(self.strategy.currentData())
        )
        self.strategy.activated.connect(lambda _: self.setFocus())
        guard_wheel(self.top)
        guard_wheel(self.strategy)
        tip = "Show the question alone, with no hint of the standings"
        self.full_screen = theme.button("Full screen (F)", self._meet, "flat", tip)
        bind(self, self.full_screen.click, "F")
        self.nearness, self.progress = nearness_bar(), QProgressBar()
        self.progress.setAccessibleName("Choosing the next question")
        self.notice, self.reversal = theme.Notice(self, stacked=True), theme.Notice(self)
        self._lay_out()
        self._grace = QTimer(self, singleShot=True, interval=GRACE_MS)
        self._grace.timeout.connect(self._wait)
        interviewer.started.connect(self._recall)
        interviewer.turned.connect(self._show_turn)
        self.worker.failed.connect(self._fail)
        self.worker.progressed.connect(lambda done, _: self.progress.setValue(round(100 * done)))
        workspace.document.replaced.connect(lambda: self._arrange(asking=False))
        self._shown = WhileShown(self, interviewer.refresh, workspace.document.changed)
        self._arrange(asking=False)

    @property
    def interview(self) -> Step | None:
        """Where the interview stands; None while that is being worked out, or cannot be."""
        return self.interviewer.turn.step if self.interviewer.turn else None

    def use_strategy(self, name: str) -> None:
        self.interviewer.strategy = name
        self._refresh()

    def ask_again(self, questions: Sequence[Question]) -> None:
        self.interviewer.queue(questions)
        self._refresh()
        self.setFocus()

    def showEvent(self, event: QShowEvent) -> None:
        # Someone who is stepping through tabs with the arrow keys must not answer by accident.
        pressed = QApplication.mouseButtons() or QApplication.keyboardModifiers()
        stepping = isinstance(QApplication.focusWidget(), QTabBar) and not pressed
        if not stepping and not event.spontaneous():
            self.setFocus()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _SCROLL:
            self.card.scroll_by(_SCROLL[event.key()])
        else:
            super().keyPressEvent(event)

    def hideEvent(self, event: QHideEvent) -> None:
        if event.spontaneous():  # only minimised, perhaps behind the full screen
            return
        if self.meeting is not None:
            self.meeting.hide()
        if self.worker.running:
            self.worker.cancel()
            self._shown.put_off()

    def _lay_out(self) -> None:
        head, foot = QHBoxLayout(), QHBoxLayout()
        head.addWidget(self.title, 1)
        for widget in (self.strategy, self._top_label, self.top):
            head.addWidget(widget)
        foot.addWidget(self.last, 1)
        for button in (self.card.skip, self.card.undo, self.full_screen):
            foot.addWidget(button)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(4, 6, 4, 0)
        layout.setSpacing(5)
        layout.addLayout(head)
        for part in (self.nearness, self.card, self.notice):
            layout.addWidget(part)
        layout.addLayout(foot)
        for line in (self.reversal, self.status, self.progress, self.notes):
            layout.addWidget(line)
        layout.addStretch(1)

    def _bare(self, text: str) -> str:
        return unquoting(self._workspace.project)(text)

    def _refresh(self) -> None:
        self._shown.put_off()
        self._shown.catch_up()

    def _recall(self) -> None:
        """Show all that is known without waiting for the next question."""
        project, interviewer = self._workspace.project, self.interviewer
        with QSignalBlocker(self.top):
            self.top.setMaximum(max(len(project.on_offer), 1))
            self.top.setValue(project.places)
        self.last.setText(self._bare(recalled(interviewer.latest, len(skips_of(project)))))
        old = [self._source.pairs[at] for at in interviewer.reversed]
        aside = ("Set the earlier aside", self._set_aside)
        self.reversal.say(
            self._bare(reversal(old)), "info", [aside, ("Keep both", self._keep_both)]
        )
        self.reversal_changed.emit()
        if self.worker.running:
            self._grace.start()

    def _set_aside(self) -> None:
        self.setFocus()
        self.interviewer.set_reversed_aside()

    def _keep_both(self) -> None:
        self.setFocus()
        self.interviewer.keep_reversed()
        self._refresh()

    def _wait(self) -> None:
        if self.worker.running:
            self._hold_focus()
            self.status.setText("Choosing the next question…")
            self.progress.show()
            for widget in (self.card, self.notice, self.card.skip):
                widget.setEnabled(False)

    def _show_turn(self) -> None:
        turn = self.interviewer.turn
        assert turn is not None
        step, document = turn.step, self._workspace.document
        self._list_strategies(turn)
        for widget in (self._top_label, self.top):
            widget.setVisible(turn.strategies[turn.strategy].ranks)
        self._arrange(asking=step.question is not None, notes=" ".join(step.notes))
        if step.question is None:
            self.title.setText("No more questions")
            level: theme.Level = "good" if step.settled and not step.doubted else "info"
            level = "warning" if step.contradicted else level
            ways = [(caption, self.card.guarded(act)) for caption, act in self._ways_on(step)]
            self.notice.say(self._bare(f"{step.status} {step.caveat}".rstrip()), level, ways)
            return
        group = len(document.people) > 1 and not document.project.viewer and not turn.again
        self.title.setText(title(document.project.viewer, group))
        self.nearness.setValue(round(100 * (step.progress or 0)))
        self.nearness.setVisible(step.progress is not None)
        self.status.setText(self._bare(standing(turn, group)))
        self.status.setToolTip(as_markup(listed(step.open, 30)) if step.open else "")

    def _list_strategies(self, turn: Turn) -> None:
        listed_now = [self.strategy.itemData(at) for at in range(self.strategy.count())]
        with QSignalBlocker(self.strategy):
            if listed_now != list(turn.strategies):
                self.strategy.clear()
                for at, each in enumerate(turn.strategies.values()):
                    self.strategy.addItem(each.title or each.name, each.name)
                    tip = as_markup(each.summary)
                    self.strategy.setItemData(at, tip, Qt.ItemDataRole.ToolTipRole)
            self.strategy.setCurrentIndex(self.strategy.findData(turn.strategy))

    def _ways_on(self, step: Step) -> list[Remedy]:
        ways: list[Remedy] = []
        if step.doubted and not self.interviewer.reversed:
            caption = f"Ask {counted(len(step.doubted), 'doubted answer')} again"
            ways.append((caption, partial(self.ask_again, step.doubted)))
        if skips_of(self._workspace.project) and not step.settled:
            ways.append(("Ask the skipped ones", self.interviewer.ask_skipped))
        ways.append(("See the results", partial(self._workspace.page_requested.emit, "results")))
        if step.go_on_with:
            ways.append((step.go_on_label, partial(self.use_strategy, step.go_on_with)))
        if not step.open and 0 < (ranked := sum(map(len, step.ranked))) < self.top.maximum():
            ways.append((f"Go on to place {ranked + 1}", partial(self.top.setValue, ranked + 1)))
        return ways

    def _fail(self, error: QcoeError) -> None:
        self._arrange(asking=False)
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

    def _arrange(self, asking: bool, notes: str = "") -> None:
        """Make room for the question, or else for the outcome."""
        if not asking or self.card.isHidden():
            self._hold_focus()
        self.progress.hide()
        self.nearness.hide()
        self.strategy.setVisible(self.strategy.count() > 1)
        self.notes.setText(notes and self._bare(notes))
        self.notes.setVisible(bool(notes))
        self.status.setVisible(asking)
        self.card.skip.setEnabled(asking)
        self.full_screen.setEnabled(asking)
        self.card.setEnabled(True)
        self.card.setVisible(asking)
        self.notice.setEnabled(True)
        self.notice.clear()

    def _hold_focus(self) -> None:
        """Keep the keys working when the control that has the focus is about to go."""
        focus = QApplication.focusWidget()
        if focus and focus not in (self.top, self.strategy) and self.isAncestorOf(focus):
            self.setFocus()

    def _leave_top(self) -> None:
        if self.top.hasFocus():  # Enter was pressed
            self.setFocus()

    def _settle_places(self, places: int) -> None:
        project = replace(self._workspace.project, places=places)
        self._workspace.document.edit("change the places to settle", project)

    def _meet(self) -> None:
        if self.meeting is None:
            self.meeting = Meeting(self._workspace, self.interviewer, self)
            self.meeting.closed.connect(self.activateWindow)
        self.setFocus()
        self.meeting.open()
