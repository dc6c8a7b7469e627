"""Guarantees that hold even if some answers are wrong.

Despite k mistakes, a row is guaranteed the least of its values with any k answers left out, at the
steepest change in force. A value stands for as long as its proof does, so the search leaves out
only links that a proof uses. A link goes only with every answer that states it, which is how
repeats protect each other. An answer of "equal" states two links, and goes as one.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from numbers import Integral
from typing import TypeAlias

import numpy as np

from qcoe_desktop.analysis.choice.ranges import envelope_of
from qcoe_desktop.analysis.preferences.answers import Said
from qcoe_desktop.analysis.preferences.clashes import claims_of
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.plugins.registry import Registry
from qcoe_desktop.engine.solution import Source
from qcoe_desktop.engine.tolerance import NEGLIGIBLE, usual_step
from qcoe_desktop.model.arrays import Floats, Ints
from qcoe_desktop.model.errors import InputError, quoted
from qcoe_desktop.model.project import Project

#: Answers, by their numbers in the search.
_Answers: TypeAlias = frozenset[int]
MOST_MISTAKES = 10
_ACTIVITY = "Leaving out answers"
_QUICK_ROWS_SOLVED = 60_000


@dataclass(frozen=True, kw_only=True, eq=False)
class Survival:
    """What is left of each guarantee.

    Attributes
    ----------
    values
        (K + 1, J): row k holds the values that are guaranteed despite any k mistakes.
    """

    project: Project = field(repr=False)
    values: Floats
    _worst: Mapping[tuple[int, int], tuple[Said, ...]] = field(repr=False)

    def culprits(self, row: int, mistakes: int) -> tuple[Said, ...]:
        """The answers whose loss brings a row down to its value despite so many mistakes."""
        return self._worst.get((row, mistakes), ())


def guaranteed(
    project: Project,
    mistakes: int = 0,
    *,
    monitor: Monitor | None = None,
    registry: Registry | None = None,
) -> Floats:
    """(J,) the values that are guaranteed even if any `mistakes` of the answers are wrong.

    They are exact. The work grows with the number of answers to the power of `mistakes`.
    """
    survival = despite_mistakes(envelope_of(project, monitor, registry), mistakes, monitor)
    return np.array(survival.values[-1])


def is_quick(envelope: Envelope, mistakes: int) -> bool:
    """Whether the search is worth making unasked. A proof uses at most one link for each row."""
    problem = envelope.problem
    used = len(np.unique(problem.links.better))
    return bool(used**mistakes * len(problem.points) <= _QUICK_ROWS_SOLVED)


def despite_mistakes(envelope: Envelope, mistakes: int, monitor: Monitor | None = None) -> Survival:
    """The guarantees despite no mistake, one, and so on up to `mistakes`."""
    if not isinstance(mistakes, Integral) or not 0 <= int(mistakes) <= MOST_MISTAKES:
        problem = f"{quoted(mistakes)} mistakes cannot be allowed for"
        raise InputError(problem, "mistakes", f"Use a whole number from 0 to {MOST_MISTAKES}.")
    search = _Search(envelope, int(mistakes), monitor or Monitor())
    search.run()
    worst = {key: search.named(answers) for key, answers in search.worst.items()}
    values = envelope.project.sign * search.worths + 0.0
    return Survival(project=envelope.project, values=values, _worst=worst)


class _Search:
    def __init__(self, envelope: Envelope, mistakes: int, monitor: Monitor) -> None:
        self._envelope, self._monitor, self._done = envelope, monitor, 0.0
        links = self._links = envelope.problem.links
        places, answers = np.unique([links.constraints, links.items], axis=1, return_inverse=True)
        self._places, self._answer_of = list(zip(*places.tolist(), strict=True)), answers.ravel()
        self._claims = claims_of(links)
        #: Who states each (better, worse).
        self._stating: dict[tuple[int, int], set[int]] = {}
        for a, b, answer in np.column_stack([links.better, links.worse, self._answer_of]).tolist():
            self._stating.setdefault((a, b), set()).add(answer)
        self._most = min(mistakes, len(self._places))
        self._solver = envelope.solver(min(len(self._places) ** self._most, 10_000))
        self.worths = np.tile(envelope.project.sign * envelope.values, (mistakes + 1, 1))
        self.worst: dict[tuple[int, int], _Answers] = {}
        known = self.worths[0][np.isfinite(self.worths[0])]
        self._noise = NEGLIGIBLE * usual_step(known) if len(known) else 0.0

    def run(self) -> None:
        """Smaller sets first, so that each is solved once, for all the rows that lead to it."""
        held = np.flatnonzero(np.isfinite(self.worths[0]))
        if not self._most or not len(held):
            return
        bare = self._without(frozenset(range(len(self._places)))).solution.worths
        waiting: list[dict[_Answers, set[int]]] = [{} for _ in range(self._most + 1)]
        waiting[0][frozenset()] = set(held.tolist())
        for count, sets in enumerate(waiting):
            for done, (gone, rows) in enumerate(sets.items()):
                self._done = (count + done / len(sets)) / len(waiting)
                self._monitor.report(self._done, _ACTIVITY)
                # A row that is down to what it has with no answers can lose no more.
                if not (rows := {r for r in rows if self.worths[count, r] > bare[r]}):
                    continue
                envelope = self._without(gone) if gone else self._envelope
                self._note(gone, envelope.project.sign * envelope.values)
                for row in rows if count < self._most else ():
                    for link in self._proof(envelope, row):
                        if len(more := gone | self._stating[link]) <= self._most:
                            waiting[len(more)].setdefault(more, set()).add(row)

    def named(self, answers: _Answers) -> tuple[Said, ...]:
        places = {self._places[answer] for answer in answers}
        found = (item for item in self._claims.items() if not places.isdisjoint(item[1]))
        return tuple(Said.of(self._envelope.project, *item) for item in found)

    def _without(self, gone: _Answers) -> Envelope:
        kept = self._links.subset(~np.isin(self._answer_of, list(gone)))
        problem = replace(self._envelope.problem, links=kept)
        solution = self._solver.solve(
            problem, self._monitor.part(self._done, self._done, _ACTIVITY)
        )
        return replace(self._envelope, problem=problem, solution=solution)

    def _note(self, gone: _Answers, worths: Floats) -> None:
        for count in range(len(gone), len(self.worths)):
            lower: Ints = np.flatnonzero(worths < self.worths[count] - self._noise)
            self.worths[count, lower] = worths[lower]
            self.worst.update({(row, count): gone for row in lower.tolist()})

    def _proof(self, envelope: Envelope, row: int) -> list[tuple[int, int]]:
        """The (better, worse) links that a row's value rests on."""
        rows, seen, links = [row], {row}, []
        for each in rows:  # grows as it is read
            grounds = envelope.grounds(each)
            if envelope.trace.sources[each] == Source.LINK:
                links.append((each, grounds[0]))
            rows += (ground for ground in grounds if ground not in seen)
            seen.update(grounds)
        return links
