"""Question strategies: what a plugin declares, and the one checked way of calling it."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from numbers import Real
from typing import Any, Self

from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.plugins.registry import Registry, blaming, default_registry
from qcoe_desktop.model.errors import InputError, PluginError, quoted, suggestion
from qcoe_desktop.model.project import Project

#: Said after the end of any interview that gives no proof.
NOT_PROVED = "This is an estimate, not a proof."


@dataclass(frozen=True, kw_only=True)
class QuestionContext:
    """All that a strategy is told. The answers so far are in the project.

    Attributes
    ----------
    top
        How many places are wanted, from the first.
    skipped
        Pairs of names that must not be asked, in either order.
    """

    project: Project
    top: int = 1
    skipped: Sequence[tuple[str, str]] = ()
    monitor: Monitor = field(default_factory=Monitor)
    registry: Registry = field(default_factory=default_registry)

    def may_ask(self, first: str, second: str) -> bool:
        return all({first, second} != set(pair) for pair in self.skipped)


@dataclass(frozen=True, kw_only=True)
class Step:
    """Where an interview stands, and what to ask next.

    Attributes
    ----------
    question
        Two names, left and right. None when there is no more to ask.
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

    @property
    def settled(self) -> bool:
        """Whether all the places wanted are proved."""
        return self.proved and not self.open

    @property
    def contenders(self) -> list[str]:
        """The placed names in order, then the open ones."""
        return [*(name for place in self.ranked for name in place), *self.open]


class QuestionStrategy:
    """A way of choosing questions. The one with the highest `priority` is the default."""

    name: str
    title: str = ""
    summary: str = ""
    priority: float = -1

    def __new__(cls, *_: Any, **__: Any) -> Self:
        # Checked here, inside the plugin's own hook, so that the fault is listed as its own.
        if not isinstance(cls.priority, Real):
            raise TypeError(f"the priority of {cls.__name__} must be a number")
        return super().__new__(cls)

    def step(self, context: QuestionContext) -> Step:
        """Called on a working thread after each answer, skip or undo. It keeps no state."""
        raise NotImplementedError("a question strategy needs a method step(context)")


def question_strategies(registry: Registry) -> Mapping[str, QuestionStrategy]:
    """The installed strategies by name, the default first."""
    found = registry.gather("qcoe_question_strategies", QuestionStrategy, "strategy")
    return dict(sorted(found.items(), key=lambda item: -item[1].priority))


def strategy_named(name: str | None, registry: Registry) -> QuestionStrategy:
    """The strategy of this name, or for None the default."""
    known = question_strategies(registry)
    if not known:
        raise PluginError("No question strategy is installed. Reinstall QCoE Desktop.")
    if name is not None and name not in known:
        problem = f"no installed plugin provides the question strategy {quoted(name)}"
        raise InputError(problem, cure=suggestion(name, known))
    return known[name or next(iter(known))]


def next_step(context: QuestionContext, strategy: str | None = None) -> Step:
    """A strategy's step. One that raises or is malformed gives a `PluginError` that names it."""
    chosen = strategy_named(strategy, context.registry)
    with blaming(chosen.name):
        step = chosen.step(context)
        _check(step, context)
    return step


def _check(step: Step, context: QuestionContext) -> None:
    if not isinstance(step, Step):
        raise TypeError(f"step must return a Step, not {quoted(step)}")
    if not isinstance(step.status, str) or not isinstance(step.go_on_label, str):
        raise TypeError("status and go_on_label must be text")
    if not all(isinstance(note, str) for note in _items(step.notes, "notes")):
        raise TypeError("notes must be a list of sentences")
    if not isinstance(step.proved, bool):
        raise TypeError("proved must be True or False")
    for place in _items(step.ranked, "ranked"):
        _check_names(place, "each place in ranked", context.project)
    _check_names(step.open, "open", context.project)
    if len(set(step.contenders)) < len(step.contenders):
        raise ValueError("ranked and open must hold each name at most once")
    if step.question is not None:
        _check_names(step.question, "question", context.project)
        if len(step.question) != 2 or step.question[0] == step.question[1]:
            raise ValueError("question must be two different names, or None")
        if not context.may_ask(*step.question):
            raise ValueError("question was skipped; test it with context.may_ask")
    progress: Any = step.progress
    if progress is not None and not (isinstance(progress, Real) and 0 <= float(progress) <= 1):
        raise ValueError("progress must be a number from 0 to 1, or None")
    if step.go_on_with and step.go_on_with not in question_strategies(context.registry):
        raise ValueError(f"go_on_with names {quoted(step.go_on_with)}, which is not installed")


def _items(given: object, what: str) -> Iterable[Any]:
    if not isinstance(given, list | tuple):
        raise TypeError(f"{what} must be a list or a tuple, not {quoted(given)}")
    return given


def _check_names(given: object, what: str, project: Project) -> None:
    for name in _items(given, what):
        if not isinstance(name, str) or name not in project.row_of:
            raise ValueError(f"{what} must hold names of alternatives, not {quoted(name)}")
