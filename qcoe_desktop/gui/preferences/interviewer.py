"""An interview in the window: what to ask, and what an answer, a skip or an undo does."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

from PySide6.QtCore import QLocale, QObject, Signal

from qcoe_desktop.analysis.choice.comparison import Comparison, compare
from qcoe_desktop.analysis.choice.strategies import (
    QuestionContext,
    QuestionStrategy,
    Step,
    next_step,
    strategies_for,
    strategy_named,
    tossed,
)
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.gui.preferences.pairs import PairList
from qcoe_desktop.gui.state.workers import Worker
from qcoe_desktop.gui.state.workspace import Workspace
from qcoe_desktop.model import people, standard
from qcoe_desktop.model.annotations import Skip
from qcoe_desktop.model.standard import Pair

Question = tuple[str, str]
_ANSWER, _SKIP = "answer question", "skip question"


@dataclass(frozen=True, kw_only=True)
class Turn:
    """A step as it is shown, with its sides tossed. `again` counts the pairs left to ask again."""

    step: Step
    shown: Comparison | None
    strategy: str
    strategies: Mapping[str, QuestionStrategy]
    again: int


@dataclass(eq=False)
class _Again:
    """A pair to ask again. It is due until it has more `answers` than this, or is `passed`."""

    question: Question
    answers: int
    passed: bool = False


@dataclass(frozen=True)
class _Given:
    """An answer, with how many such there were once it was given."""

    pair: Pair
    copies: int
    again: bool


class Interviewer(QObject):
    """Takes no answer while the question may be outdated: `turn` is then None."""

    #: A new turn is being worked out.
    started = Signal()
    #: `turn` is ready.
    turned = Signal()

    def __init__(self, workspace: Workspace, source: PairList, parent: QObject) -> None:
        super().__init__(parent)
        self._workspace, self._source = workspace, source
        self.turn: Turn | None = None
        #: The strategy that was chosen; None for the project's default.
        self.strategy: str | None = None
        #: What can be taken back, the latest last.
        self._moves: list[_Given | Skip | _Again] = []
        self._queue: list[_Again] = []
        #: So many of the moves have had their reversals dealt with.
        self._reviewed = 0
        self._viewer = workspace.project.viewer
        self.worker = Worker(self)
        self.worker.finished.connect(self._arrive)
        workspace.document.replaced.connect(self._forget)
        workspace.document.changed.connect(self._outdate)

    @property
    def question(self) -> Question | None:
        return self.turn.step.question if self.turn else None

    @property
    def latest(self) -> Pair | Question | None:
        """What undo would take back: an answer, or a pair that was skipped."""
        move = moves[-1] if (moves := self._standing()) else None
        if isinstance(move, Skip):
            return move.first, move.second
        return move.pair if isinstance(move, _Given) else move.question if move else None

    @property
    def number(self) -> int:
        """The number of the question in view, among this person's."""
        return 1 + len(self._source.given_by(self._workspace.document.answerer))

    @property
    def reversed(self) -> list[int]:
        """The positions of the earlier answers that were reversed on being asked again."""
        moves = self._standing()[self._reviewed :]
        latest = {
            frozenset((move.pair.better, move.pair.worse)): move.pair
            for move in moves
            if isinstance(move, _Given) and move.again
        }
        voices = self._source.voices if latest else set()
        return [
            at
            for at, old in enumerate(self._source.pairs if latest else ())
            if old.enabled and old.by in voices
            if (new := latest.get(frozenset((old.better, old.worse)))) and new.reverses(old)
        ]

    def refresh(self) -> None:
        project, registry = self._workspace.project, self._workspace.document.registry
        chosen, backend = self.strategy, self._workspace.results.backend
        due, answers = [each.question for each in self._due()], len(self._source.pairs)
        marks = QLocale().decimalPoint(), QLocale().groupSeparator()

        def work(monitor: Monitor) -> Turn:
            offered = strategies_for(project, registry)
            name = strategy_named(chosen if chosen in offered else None, project, registry).name
            context = QuestionContext(
                project=project,
                top=project.places,
                skipped=[(each.first, each.second) for each in people.skips_of(project)],
                monitor=monitor,
                registry=registry,
                backend=backend,
            )
            step = Step(question=due[0], status="") if due else next_step(context, name)
            question = step.question and tossed(step.question, answers)
            return Turn(
                step=replace(step, question=question),
                shown=question and compare(step.project or project, question, registry, marks),
                strategy=name,
                strategies=offered,
                again=len(due),
            )

        self.turn = None
        self.worker.start(work)
        self.started.emit()

    def queue(self, questions: Sequence[Question]) -> None:
        """Ask these next, each once, in place of any that were waiting."""
        distinct = {frozenset(each): each for each in questions if each[0] != each[1]}
        self._queue = [_Again(each, len(self._answers_to(each))) for each in distinct.values()]
        self.turn = None

    def answer(self, lead: int) -> None:
        """`lead` is +1 for the left one, −1 for the right one, and 0 for equal."""
        if self.turn is None or self.question is None:
            return
        by = self._workspace.document.answerer
        if self.turn.again and not by:  # it is put to whoever answered before
            voices = self._source.voices
            by = max((e.by for e in self._answers_to(self.question) if e.by in voices), default="")
        pair = standard.answer(self.question, lead, by)
        self._note(_Given(pair, self._source.given_by(by).count(pair) + 1, bool(self.turn.again)))
        self._source.add(_ANSWER, [pair], self.turn.step.project)

    def skip(self) -> None:
        if self.turn is None or self.question is None:
            return
        if self.turn.again:
            (waiting := self._due()[0]).passed = True
            self._note(waiting)
            self.refresh()
            return
        document, (first, second) = self._workspace.document, self.question
        project = self.turn.step.project or document.project
        self._note(skip := Skip(first=first, second=second, by=document.answerer))
        document.edit(_SKIP, replace(project, skipped=(*project.skipped, skip)))

    def ask_skipped(self) -> None:
        self._without_skips("ask the skipped questions", people.skips_of(self._workspace.project))

    def undo(self) -> None:
        if not (moves := self._standing()):
            return
        *self._moves, move = moves
        if isinstance(move, _Again):
            move.passed = False
            self.refresh()
        elif isinstance(move, Skip):
            latest = self._workspace.project.skipped[-1] == move
            self._take_back(_SKIP, latest, lambda: self._without_skips("take back skip", [move]))
        else:
            pairs = list(self._source.pairs)
            latest = pairs[-1] == move.pair
            del pairs[len(pairs) - 1 - pairs[::-1].index(move.pair)]
            self._take_back(_ANSWER, latest, lambda: self._source.store("take back answer", pairs))

    def set_reversed_aside(self) -> None:
        self._source.switch(self.reversed, False)

    def keep_reversed(self) -> None:
        self._reviewed = len(self._standing())

    def _take_back(self, label: str, is_latest: bool, remove: Callable[[], None]) -> None:
        history = self._workspace.document.history
        if is_latest and history.undoText() == label:
            history.undo()
        else:  # other edits came after it, and they stay
            remove()

    def _without_skips(self, label: str, gone: Sequence[Skip]) -> None:
        project = self._workspace.project
        kept = tuple(each for each in project.skipped if each not in gone)
        self._workspace.document.edit(label, replace(project, skipped=kept))

    def _note(self, move: _Given | Skip | _Again) -> None:
        self._moves = [*self._standing(), move]
        self._reviewed = min(self._reviewed, len(self._moves) - 1)

    def _standing(self) -> list[_Given | Skip | _Again]:
        """The moves, less the latest ones if they were undone or changed elsewhere."""
        moves = list(self._moves)
        while moves and not self._stands(moves[-1]):
            moves.pop()
        return moves

    def _stands(self, move: _Given | Skip | _Again) -> bool:
        if isinstance(move, _Given):
            return self._source.given_by(move.pair.by).count(move.pair) >= move.copies
        return move in (self._workspace.project.skipped if isinstance(move, Skip) else self._queue)

    def _answers_to(self, question: Question) -> list[Pair]:
        names = set(question)
        return [pair for pair in self._source.pairs if {pair.better, pair.worse} == names]

    def _due(self) -> list[_Again]:
        rows = self._workspace.project.row_of
        return [
            each
            for each in self._queue
            if not each.passed and all(name in rows for name in each.question)
            if len(self._answers_to(each.question)) <= each.answers
        ]

    def _arrive(self, turn: Turn) -> None:
        self.turn = turn
        self.turned.emit()

    def _outdate(self) -> None:
        self.turn = None
        self.worker.cancel()
        if self._viewer != (viewer := self._workspace.project.viewer):
            self._viewer = viewer
            self._forget()

    def _forget(self) -> None:
        self._moves, self._queue, self._reviewed, self.strategy = [], [], 0, None
