"""What stated bounds, with any steepest change that the user chose, say about order."""

from functools import cached_property

import numpy as np

from qcoe_desktop.analysis.choice.best_cases import SOLVES, Raising
from qcoe_desktop.engine.backends.solver import Solver
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.problem import Problem
from qcoe_desktop.model.arrays import Bools, Floats, Ints

#: Rows that are proven to tie, in ascending order.
Tie = tuple[int, ...]
#: A row, and one that is no better.
Edge = tuple[int, int]

#: Past these amounts of work some alternatives stay that more work could rule out.
_MOST_ROWS_SOLVED = 30_000
_MOST_COMPARED = 20


class Bounds:
    """Three tests, from the cheapest to the most telling, on a problem whose `worths` fit."""

    def __init__(self, problem: Problem, worths: Floats, solver: Solver, monitor: Monitor) -> None:
        self._problem, self._worths = problem, worths
        self._solver, self._monitor = solver, monitor
        self._solves = _MOST_ROWS_SOLVED // len(worths)
        self._no_worse: dict[int, Bools] = {}

    def edges_to_leader(self, pool: Ints) -> Ints:
        """(E, 2): a row with the best guarantee is no worse than any with a ceiling up to it."""
        worths, ceilings = self._worths[pool], self._problem.ceilings[pool]
        leaders = np.flatnonzero(worths == worths.max())
        leader = leaders[ceilings[leaders].argmax()]
        below, level = pool[ceilings <= worths[leader]], pool[worths >= ceilings[leader]]
        edges = [(pool[leader], row) for row in below] + [(row, pool[leader]) for row in level]
        return np.array(edges, dtype=np.intp).reshape(-1, 2)

    def reaching(self, pool: Ints, ties: list[Tie]) -> list[Tie]:
        """Those that can reach the pool's best guarantee. A group that can is cleared at once."""
        level = float(self._worths[pool].max())
        if level <= self._problem.ceilings.min():
            return ties
        kept: list[Tie] = []
        groups, solves = [sorted(ties, key=lambda tie: self._worths[tie[0]])], self._solves
        while groups:
            group, solves = groups.pop(), solves - 1
            rows = np.array([tie[0] for tie in group])
            if solves < 0 or self._raising.fits(rows, level, self._monitor):
                kept += group
            elif len(group) > 1:
                groups += [group[: len(group) // 2], group[len(group) // 2 :]]
        return sorted(kept)

    def edges_among(self, rows: list[int]) -> list[Edge]:
        """Each pair of a few rows with a regret of 0 or less."""
        if not 1 < len(rows) <= min(_MOST_COMPARED, self._solves // SOLVES):
            return []
        # In a step envelope a floor that is below every ceiling adds nothing to dominance.
        lowest = self._problem.ceilings.min()
        if self._problem.slopes.is_cone and self._worths[rows].max() <= lowest:
            return []
        for row in rows:
            if row not in self._no_worse:
                self._no_worse[row] = self._raising.best_case(row, self._monitor)[1] <= 0
        return [(a, b) for b in rows for a in rows if a != b and self._no_worse[b][a]]

    @cached_property
    def _raising(self) -> Raising:
        solves = min(self._solves, SOLVES * min(len(self._worths), _MOST_COMPARED))
        return Raising(self._problem, self._worths, self._solver.expecting(solves))
