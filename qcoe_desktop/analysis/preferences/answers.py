"""Answers by name, and switching them off."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import TypeAlias

import numpy as np

from qcoe_desktop.analysis.advice.advising import Advice
from qcoe_desktop.analysis.preferences.clashes import Claim, claims_of
from qcoe_desktop.engine.constraints.parts import read_parts
from qcoe_desktop.engine.editing.assumptions import with_changed
from qcoe_desktop.engine.plugins.registry import Registry, blaming, default_registry
from qcoe_desktop.engine.problem import LinkTable, Problem
from qcoe_desktop.model.arrays import Bools
from qcoe_desktop.model.errors import quoted
from qcoe_desktop.model.project import Project

#: How a name is written in a sentence: `quoted`, or `str` for no marks.
Naming: TypeAlias = Callable[[str], str]
_JOINTS = {"strict": "over", "weak": "at least as good as", "equal": "equal to"}


@dataclass(frozen=True, kw_only=True)
class Said:
    """One answer, however often it was given.

    Attributes
    ----------
    relation
        "strict", "weak" or "equal".
    places
        Each time that it was given: the constraint's position in the project, and its item.
    doubt
        The estimated chance that it is untrue; None where that was not estimated.
    """

    better: str
    worse: str
    relation: str
    places: tuple[tuple[int, int], ...]
    doubt: float | None = None

    @classmethod
    def of(cls, project: Project, claim: Claim, places: Sequence[tuple[int, int]]) -> "Said":
        better, worse = project.names[claim[0]], project.names[claim[1]]
        return cls(better=better, worse=worse, relation=claim[2], places=tuple(places))

    @property
    def pair(self) -> tuple[str, str]:
        return self.better, self.worse

    @property
    def times(self) -> str:
        count = len(self.places)
        return {1: "once", 2: "twice"}.get(count, f"{count:,} times")

    def phrase(self, name: Naming = quoted) -> str:
        """Such as "A over B"."""
        return f"{name(self.better)} {_JOINTS[self.relation]} {name(self.worse)}"


def answers_by_doubt(project: Project, problem: Problem, advice: Advice) -> list[Said]:
    """The answers in force, the most doubtful first."""
    doubts = {(each.constraint, each.item): each.chance for each in advice.doubts}
    found = (
        replace(Said.of(project, claim, places), doubt=doubts.get(places[-1]))
        for claim, places in claims_of(problem.links).items()
    )
    return sorted(found, key=lambda each: -(each.doubt or 0.0))


def doubted_answers(project: Project, problem: Problem, advice: Advice) -> tuple[Said, ...]:
    """The answers that are more likely untrue than true."""
    doubted = set(advice.doubted)
    every = answers_by_doubt(project, problem, advice) if doubted else ()
    return tuple(each for each in every if (each.doubt or 0.0) > 0.5)


def links_of(links: LinkTable, answer: Said) -> Bools:
    """Which links an answer states."""
    own = [(links.constraints == index) & (links.items == item) for index, item in answer.places]
    return np.asarray(np.any(own, axis=0))


def set_aside(
    project: Project, answers: Iterable[Said], registry: Registry | None = None
) -> Project:
    """The project with these answers switched off, or their constraint if it has no switches."""
    kinds = {part.index: part.kind for part in read_parts(project, registry or default_registry())}
    # From the last, since a plugin may take an item out of its list.
    for index, item in sorted({place for each in answers for place in each.places}, reverse=True):
        with blaming(kinds[index].name):
            settings = kinds[index].without(project.constraints[index].settings, item)
        change = {"enabled": False} if settings is None else {"settings": settings}
        project = with_changed(project, index, **change)
    return project
