"""Question strategies: what a plugin declares, and the one checked way of calling it."""

import zlib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from numbers import Real
from typing import Any, Self

from qcoe_desktop.analysis.advice.advising import advise
from qcoe_desktop.analysis.preferences.answers import doubted_answers
from qcoe_desktop.analysis.preferences.contradictions import find_contradictions
from qcoe_desktop.engine.backends.solver import Log, Solver
from qcoe_desktop.engine.constraints.assembly import build_problem
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.plugins.registry import AUTO, Registry, blaming, default_registry
from qcoe_desktop.model.errors import InputError, PluginError, quoted, suggestion
from qcoe_desktop.model.project import Project

_NOT_PROVED = "This is an estimate, not a proof."
_MOST_NAMED = 3


@dataclass(frozen=True, kw_only=True)
class QuestionContext:
    """All that a strategy is told. The answers so far are in the project.

    Attributes
    ----------
    top
        How many places are wanted, from the first.
    skipped
        Pairs of names that must not be asked, in either order.
    backend
        The name of the backend that the user chose, or "auto".
    """

    project: Project
    top: int = 1
    skipped: Sequence[tuple[str, str]] = ()
    monitor: Monitor = field(default_factory=Monitor)
    registry: Registry = field(default_factory=default_registry)
    backend: str = AUTO

    @cached_property
    def solver(self) -> Solver:
        """For `interview` and `advise`. If another backend has to stand in, the user is told."""
        return Solver(self.registry, self.backend, Log(tell=lambda _: None))

    def may_ask(self, first: str, second: str) -> bool:
        return all({first, second} != set(pair) for pair in self.skipped)


@dataclass(frozen=True, kw_only=True)
class Step:
    """Where an interview stands, and what to ask next.

    Attributes
    ----------
    question
        Two names, whose sides are then tossed for. None when there is no more to ask.
    status
        Where things stand, in a sentence.
    ranked
        The places so far, from the first. Each holds one name, or several that tie.
    open
        Those who can still take the next place. Empty once all the places wanted are filled.
    notes
        Sentences on anything else that the analyst should know.
    progress
        How near the end is, from 0 to 1, if the strategy can tell.
    proved
        Whether `ranked` and `open` are certain if the answers are right, and not only likely.
    go_on_with, go_on_label
        The name of a strategy to offer at the end, and the words on its button.
    doubted
        Pairs of names whose answers were probably slips. The end offers to ask them again.
    project
        The project with rows that the question needs, such as a sure amount. They are kept only
        once it is answered or skipped.
    contradicted
        The answers that a proof rests on cannot all be true.
    """

    question: tuple[str, str] | None
    status: str
    ranked: Sequence[Sequence[str]] = ()
    open: Sequence[str] = ()
    notes: Sequence[str] = ()
    progress: float | None = None
    proved: bool = False
    go_on_with: str = ""
    go_on_label: str = "Go on"
    doubted: Sequence[tuple[str, str]] = ()
    project: Project | None = field(default=None, repr=False)
    contradicted: bool = False

    @property
    def caveat(self) -> str:
        """What has to be said after `status`, if it names anybody without a proof."""
        return _NOT_PROVED if self.contenders and not self.proved else ""

    @property
    def settled(self) -> bool:
        """Whether all the places wanted are proved."""
        return self.proved and not self.open

    @property
    def contenders(self) -> list[str]:
        """The placed names in order, then the open ones."""
        return [*(name for place in self.ranked for name in place), *self.open]


class QuestionStrategy:
    """A way of choosing questions. Of those that apply, the highest `priority` is the default.

    One that `proves` asks until its steps are `settled`, which is what scripts wait for.
    One that `ranks` nobody is not offered a number of places.
    """

    name: str
    title: str = ""
    summary: str = ""
    priority: float = -1
    proves: bool = False
    ranks: bool = True

    def __new__(cls, *_: Any, **__: Any) -> Self:
        # Checked here, inside the plugin's own hook, so that the fault is listed as its own.
        if not isinstance(cls.priority, Real):
            raise TypeError(f"the priority of {cls.__name__} must be a number")
        return super().__new__(cls)

    def applies(self, project: Project, registry: Registry) -> bool:
        """Whether to offer it for this project. Called on a working thread, before each step."""
        return True

    def step(self, context: QuestionContext) -> Step:
        """Called on a working thread after each answer, skip or undo. It keeps no state."""
        raise NotImplementedError("a question strategy needs a method step(context)")


def question_strategies(registry: Registry) -> Mapping[str, QuestionStrategy]:
    """The installed strategies by name, the default first."""
    found = registry.gather("qcoe_question_strategies", QuestionStrategy, "strategy")
    return dict(sorted(found.items(), key=lambda item: -item[1].priority))


def strategies_for(project: Project, registry: Registry) -> Mapping[str, QuestionStrategy]:
    """Those that apply to a project, the default first."""
    found = {}
    for name, each in question_strategies(registry).items():
        with blaming(name):
            if each.applies(project, registry):
                found[name] = each
    return found


def strategy_named(name: str | None, project: Project, registry: Registry) -> QuestionStrategy:
    """The strategy of this name, or for None the project's default."""
    known = question_strategies(registry) if name else strategies_for(project, registry)
    if not known:
        raise PluginError("No question strategy is installed. Reinstall QCoE Desktop.")
    if name is not None and name not in known:
        problem = f"no installed plugin provides the question strategy {quoted(name)}"
        raise InputError(problem, cure=suggestion(name, known))
    return known[name or next(iter(known))]


def next_step(context: QuestionContext, strategy: str | None = None) -> Step:
    """A strategy's step. One that raises or is malformed gives a `PluginError` that names it."""
    chosen = strategy_named(strategy, context.project, context.registry)
    with blaming(chosen.name):
        step = chosen.step(context)
        _check(step, context)
    if step.proved and step.ranked and not (step.question or step.doubted):
        step = _with_doubts(step, context)
    said = context.solver.log.notes
    return replace(step, notes=(*step.notes, *said)) if said else step


def tossed(question: tuple[str, str], answers: int) -> tuple[str, str]:
    """Left and right by the toss of a coin, so that a side never tells what is expected.

    The coin depends only on the names and the number of answers, so undo restores the sides.
    """
    low, high = sorted(question)
    coin = zlib.crc32(ascii((low, high, answers)).encode()).bit_count() % 2
    return (low, high) if coin else (high, low)


def _with_doubts(step: Step, context: QuestionContext) -> Step:
    """A proof takes every answer to be right, so its end names those that probably are not."""
    project, monitor, registry = context.project, context.monitor, context.registry
    if step.contradicted:
        found = find_contradictions(project, monitor=monitor, registry=registry)
        doubted = [said for each in found for said in each.answers]
    else:
        advice = advise(project, monitor=monitor, registry=registry, solver=context.solver)
        doubted = list(doubted_answers(project, build_problem(project, registry), advice))
        slips = (f"But {said.phrase()} was probably a slip." for said in doubted[:_MOST_NAMED])
        step = replace(step, notes=(*step.notes, *slips))
    pairs = {frozenset(said.pair): said.pair for said in doubted}
    return replace(step, doubted=[pair for names, pair in pairs.items() if len(names) == 2])


def _check(step: Step, context: QuestionContext) -> None:
    if not isinstance(step, Step):
        raise TypeError(f"step must return a Step, not {quoted(step)}")
    if not isinstance(step.status, str) or not isinstance(step.go_on_label, str):
        raise TypeError("status and go_on_label must be text")
    if not all(isinstance(note, str) for note in _items(step.notes, "notes")):
        raise TypeError("notes must be a list of sentences")
    if not isinstance(step.project, Project | None):
        raise TypeError("project must be a Project, or None")
    if not isinstance(step.proved, bool):
        raise TypeError("proved must be True or False")
    for place in _items(step.ranked, "ranked"):
        _check_names(place, "each place in ranked", context.project)
    _check_names(step.open, "open", context.project)
    if len(set(step.contenders)) < len(step.contenders):
        raise ValueError("ranked and open must hold each name at most once")
    if step.question is not None:
        _check_pair(step.question, "question", step.project or context.project)
        if not context.may_ask(*step.question):
            raise ValueError("question was skipped; test it with context.may_ask")
    for pair in _items(step.doubted, "doubted"):
        _check_pair(pair, "each pair in doubted", context.project)
    progress: Any = step.progress
    if progress is not None and not (isinstance(progress, Real) and 0 <= float(progress) <= 1):
        raise ValueError("progress must be a number from 0 to 1, or None")
    if step.go_on_with and step.go_on_with not in question_strategies(context.registry):
        raise ValueError(f"go_on_with names {quoted(step.go_on_with)}, which is not installed")


def _items(given: object, what: str) -> Iterable[Any]:
    if not isinstance(given, list | tuple):
        raise TypeError(f"{what} must be a list or a tuple, not {quoted(given)}")
    return given


def _check_pair(given: Sequence[str], what: str, project: Project) -> None:
    _check_names(given, what, project)
    if len(given) != 2 or given[0] == given[1]:
        raise ValueError(f"{what} must be two different names")


def _check_names(given: object, what: str, project: Project) -> None:
    for name in _items(given, what):
        if not isinstance(name, str) or name not in project.row_of:
            raise ValueError(f"{what} must hold names of alternatives, not {quoted(name)}")
