"""Where people likely differ, and which question would do most to settle the group's choice."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from qcoe_desktop.analysis.advice.belief import Belief
from qcoe_desktop.analysis.advice.evidence import picks
from qcoe_desktop.analysis.advice.questioning import sides, worn_out
from qcoe_desktop.model.arrays import Floats, Ints
from qcoe_desktop.model.project import Project

#: Answers look random when, of at least so many, this share is likely untrue. A coin's answers
#: reach about a third, since some formula always fits a few; few careful people pass a fifth.
_ENOUGH, _UNTRUE = 12, 0.27
#: Two people are said to disagree when each loses this share of their gap by the other's choice.
_APART = 0.1
_MOST_DISAGREEMENTS = 10
_CANDIDATES = 6


@dataclass(frozen=True, kw_only=True)
class Disagreement:
    """Two `people`, each one's likely best, and the attribute that each weighs more than the other.

    `size` is the mean share of their gap that they lose by the other's choice.
    """

    people: tuple[str, str]
    alternatives: tuple[str, str]
    attributes: tuple[str, str]
    size: float


def looks_random(belief: Belief) -> bool:
    """Whether nothing that fits the assumptions explains the answers much better than a coin."""
    return len(belief.doubts) >= _ENOUGH and bool(belief.doubts.mean() >= _UNTRUE)


def distances(means: Floats, favourites: Ints) -> Floats:
    """(P, P) from (P, J) mean values: what two people lose, on average, by each other's choice."""
    at = means[:, favourites]
    losses = np.maximum(at.diagonal()[:, None] - at, 0)
    return np.asarray((losses + losses.T) / 2)


def disagreements(
    project: Project, people: tuple[str, ...], apart: Floats, favourites: Ints, importance: Floats
) -> tuple[Disagreement, ...]:
    """The widest, with no two about the same alternatives."""
    found: dict[frozenset[int], Disagreement] = {}
    first, second = np.nonzero(np.triu(apart) >= _APART)
    for at in np.argsort(-apart[first, second], kind="stable").tolist():
        a, b = int(first[at]), int(second[at])
        if (about := frozenset(favourites[[a, b]].tolist())) not in found:
            more = importance[a] - importance[b]
            found[about] = Disagreement(
                people=(people[a], people[b]),
                alternatives=(project.names[favourites[a]], project.names[favourites[b]]),
                attributes=(
                    project.attribute_names[more.argmax()],
                    project.attribute_names[more.argmin()],
                ),
                size=float(apart[a, b]),
            )
        if len(found) == _MOST_DISAGREEMENTS:
            break
    return tuple(found.values())


def best_question(
    beliefs: Mapping[str, Belief], order: Ints, may_ask: Callable[[str, int, int], bool]
) -> tuple[str, int, int] | None:
    """Who to ask about which two rows, given the rows from the group's likely best down.

    It is the answer that would most move the leads of the best over its close rivals.
    """
    rows = order[:_CANDIDATES]
    values = {person: belief.shares(rows) for person, belief in beliefs.items()}
    leads = [each[0] - each[1:] for each in values.values()]
    mean = np.sum([lead.mean(axis=1) for lead in leads], axis=0)
    deviation = np.sqrt(np.sum([lead.var(axis=1) for lead in leads], axis=0)) + 1e-6
    closeness = np.exp(-np.minimum((mean / deviation) ** 2 / 2, 50)) / deviation
    first, second = np.triu_indices(len(rows), 1)
    offers = []
    for (person, own), lead in zip(values.items(), leads, strict=True):
        traits = beliefs[person].traits
        chances = picks(own[first] - own[second], traits.blur, traits.slip)
        overall = chances.mean(axis=1)
        moves = (chances - overall[:, None]) @ lead.T / lead.shape[1]
        gains = moves**2 @ closeness / (overall * (1 - overall))
        unknown = ((own[first] > own[second]).any(axis=1)) & (own[first] < own[second]).any(axis=1)
        offers += [
            (-gains[at], person, int(rows[first[at]]), int(rows[second[at]]))
            for at in np.flatnonzero(unknown)
        ]
    for _, person, a, b in sorted(offers):
        if may_ask(person, a, b) and not worn_out(beliefs[person], (a, b)):
            return person, *sides((a, b), len(beliefs[person].answers))
    return None
