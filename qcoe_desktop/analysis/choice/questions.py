"""What to ask next, and who can still be the best. Nothing is remembered between calls."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field
from itertools import product

import numpy as np

from qcoe_desktop.analysis.choice.elimination import Elimination
from qcoe_desktop.analysis.choice.order_from_bounds import Tie
from qcoe_desktop.analysis.choice.pairing import best_pairs
from qcoe_desktop.analysis.preferences.contradictions import contradicts
from qcoe_desktop.analysis.preferences.mixtures import bits_of
from qcoe_desktop.engine.backends.solver import Solver
from qcoe_desktop.engine.constraints.assembly import build_problem
from qcoe_desktop.engine.constraints.flat_slopes import flat_slopes
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.plugins.registry import Registry, default_registry
from qcoe_desktop.model.errors import InputError, listed, quoted
from qcoe_desktop.model.project import Project
from qcoe_desktop.model.wording import counted


@dataclass(frozen=True)
class Interview:
    """Where the search for the best, or for the top few in order, stands.

    Attributes
    ----------
    ranked
        The places that are settled, from the first. Names that share one are proven to tie.
    open
        Those who can still take the next place. Empty once all the places wanted are settled.
    question
        Two of `open`. None when it is empty, or when every useful question was skipped.
    status
        All this in a sentence.
    notes
        Attributes that count for nothing; statements that clash, and what was done about them.
    contradicted
        `ranked` rests on answers that cannot all be true, read as ties, and so proves nothing.
    """

    ranked: tuple[tuple[str, ...], ...]
    open: tuple[str, ...]
    question: tuple[str, str] | None
    status: str
    notes: tuple[str, ...] = ()
    contradicted: bool = field(default=False, kw_only=True)

    @property
    def settled(self) -> bool:
        return not self.open

    @property
    def contenders(self) -> list[str]:
        """The settled names in order, then the open ones."""
        return [*(name for place in self.ranked for name in place), *self.open]


def interview(
    project: Project,
    *,
    top: int = 1,
    skipped: Iterable[Collection[str]] = (),
    monitor: Monitor | None = None,
    registry: Registry | None = None,
    solver: Solver | None = None,
) -> Interview:
    """The contenders and the next question together, for the first `top` places.

    `skipped` holds pairs of names, in either order, that are not to be asked. `solver` is an
    envelope's, so that the backend chosen for it is used here too.
    """
    if top < 1:
        raise InputError(f"{top} places cannot be ranked", "top", "Use 1 or more.")
    registry = registry or default_registry()
    problem = build_problem(project, registry)
    elimination = Elimination(problem, solver or Solver(registry), monitor or Monitor())
    pool, places, ties = project.on_offer, list[Tie](), list[Tie]()
    while len(pool) and sum(map(len, places)) < top and not ties:
        ties = elimination.contenders(pool, bits_of(row for tie in places for row in tie))
        if len(ties) == 1:
            places.append(ties.pop())
            pool = np.setdiff1d(pool, places[-1])
    names = project.names
    ranked = tuple(tuple(names[row] for row in tie) for tie in places)
    still = tuple(names[row] for row in sorted(row for tie in ties for row in tie))
    question = None
    if ties:
        members = {tie[0]: [names[row] for row in tie] for tie in ties}
        pairs = best_pairs(elimination.mixtures, problem.links, pool, np.array(list(members)))
        sides = ((members[a], members[b]) for a, b in pairs if not elimination.implies(a, b))
        question = _first_not_skipped(sides, skipped)
    status = _status(ranked, still, question is not None, bool(len(problem.links)))
    if contradicted := bool(ranked) and contradicts(problem, monitor):
        status = "Nothing is proved while the answers contradict each other."
    flat = (each.message for each in flat_slopes(project, problem, registry))
    notes = (*flat, *_notes(project, elimination))
    return Interview(ranked, still, question, status, notes, contradicted=contradicted)


def contenders(
    project: Project,
    *,
    top: int = 1,
    monitor: Monitor | None = None,
    registry: Registry | None = None,
) -> list[str]:
    """The names that can still be the best; with `top`, as in `Interview.contenders`.

    One that can at most tie with another is left out, unless the tie is proven.
    """
    return interview(project, top=top, monitor=monitor, registry=registry).contenders


def next_question(
    project: Project,
    *,
    top: int = 1,
    skipped: Iterable[Collection[str]] = (),
    monitor: Monitor | None = None,
    registry: Registry | None = None,
) -> tuple[str, str] | None:
    """Two contenders to compare, or None when the choice is settled or all else was skipped."""
    found = interview(project, top=top, skipped=skipped, monitor=monitor, registry=registry)
    return found.question


def _first_not_skipped(
    pairs: Iterable[tuple[list[str], list[str]]], skipped: Iterable[Collection[str]]
) -> tuple[str, str] | None:
    """Each side is a tie. A skip holds for all its names, since the question is the same."""
    unwanted = set(map(frozenset, skipped))
    for left, right in pairs:
        if unwanted.isdisjoint(map(frozenset, product(left, right))):
            return left[0], right[0]
    return None


def _status(
    ranked: Sequence[Sequence[str]], still: Sequence[str], asking: bool, answers: bool
) -> str:
    places = [listed(map(quoted, place), most=4) for place in ranked]
    if still:
        goal = f"take place {sum(map(len, ranked)) + 1}" if ranked else "be the best"
        status = f"{counted(len(still), 'alternative')} can still {goal}."
        return status if asking else f"{status} Every question that would part them was skipped."
    if not ranked:
        return "There is nothing on offer."
    proviso = ", if the answers are right" * answers
    if len(ranked) > 1:
        return f"The order is settled: {', then '.join(places)}{proviso}."
    verb = "is the best" if len(ranked[0]) == 1 else "tie for best"
    return f"The choice is settled: {places[0]} {verb}{proviso}."


def _notes(project: Project, elimination: Elimination) -> tuple[str, ...]:
    notes = []
    if elimination.cones.doubted:
        names = listed((quoted(project.names[row]) for row in elimination.cones.doubted), most=4)
        notes.append(
            f"The answers that put others above {names} cannot all be strictly true under the "
            "assumptions. They are read as “at least as good”, which rules out less."
        )
    if elimination.bounds_clash:
        notes.append("The stated bounds conflict, so they are not used to rule anything out.")
    return tuple(notes)
