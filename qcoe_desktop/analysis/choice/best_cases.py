"""How high one alternative's worth can go, and how far the others can then stay below it.

Let ψ_c be the envelope with that alternative's floor at c. It rises with c, but never faster
than c, and never above max(ψ, c). The best case is the largest c at which ψ_c keeps within the
ceilings, and there every regret c − ψ_c(a) is at its largest.

The search comes down from above. The trace of a passed ceiling is a proof that holds at every c,
so replaying it gives the exact c at which it lets go. Two or three solves are usually enough.
"""

import threading
from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import replace

import numpy as np

from qcoe_desktop.analysis.choice.replay import Replay
from qcoe_desktop.analysis.derived_problems import only_rows, stated_rows
from qcoe_desktop.engine.algorithms.sorting import sort
from qcoe_desktop.engine.algorithms.steepness import allowance
from qcoe_desktop.engine.backends.solver import Solver
from qcoe_desktop.engine.envelope import PROOFS
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.parallel import in_order
from qcoe_desktop.engine.problem import Problem
from qcoe_desktop.engine.solution import Solution
from qcoe_desktop.engine.tolerance import TIE
from qcoe_desktop.model.arrays import Floats, Ints
from qcoe_desktop.model.errors import SolveError

#: About how many solves one best case takes, for choosing a backend.
SOLVES = 3
_MOST_STEPS = 200
_ACTIVITY = "Finding each alternative's best case"
#: So many rows share the set-up of their searches, on one thread.
_BATCH = 24
#: With fewer rows a solve is too short for threads to gain.
_ROWS_TO_SHARE = 200
#: Searching without some rows costs one more solve, which fewer than these do not repay.
_WORTH_LEAVING_OUT = 30

BestCase = tuple[float, Floats]


class Raising:
    """What follows when floors of a problem are raised. Its `worths` must keep its ceilings."""

    def __init__(self, problem: Problem, worths: Floats, solver: Solver) -> None:
        self._problem, self._worths, self._solver = problem, worths, solver
        self._solve = solver.for_floors(problem)
        no_links = problem.links.subset(np.empty(0, dtype=np.intp))
        self._solve_unlinked = solver.for_floors(replace(problem, links=no_links))
        self._ceilings = np.maximum(problem.ceilings, worths)
        self._capped = np.flatnonzero(np.isfinite(self._ceilings))
        self._allowance = allowance(problem) if problem.floors.max() > -np.inf else 0.0

    def fits(self, rows: Ints, level: float, monitor: Monitor) -> bool:
        """Whether these rows can all be worth `level` at once."""
        return self._passed(self._solve(self._raised(rows, level), monitor), level) is None

    def best_case(self, row: int, monitor: Monitor) -> BestCase:
        """A row's highest worth, and the (J,) most by which it can exceed each row's."""
        return self._finder(np.array([row]))(row, monitor)

    def best_cases(self, monitor: Monitor) -> Iterator[BestCase]:
        """`best_case` for every row in turn, on several cores if that helps."""
        count = len(self._worths)
        batches = np.split(np.arange(count), range(_BATCH, count, _BATCH))

        own = threading.local()

        def work(rows: Ints, monitor: Monitor) -> list[BestCase]:
            if not hasattr(own, "raising"):
                own.raising = self._like(self._problem, self._worths)
            find = own.raising._finder(rows)
            return [find(row, monitor) for row in rows.tolist()]

        monitor.report(0.0, _ACTIVITY)
        if count >= _ROWS_TO_SHARE and not self._solver.is_interpreted(self._problem):
            with closing(in_order(work, batches, monitor)) as results:
                for rows, found in zip(batches, results, strict=True):
                    monitor.report(float(rows[-1] + 1) / count, _ACTIVITY)
                    yield from found
            return
        for rows in batches:
            find = self._finder(rows)
            for row in rows.tolist():
                yield find(row, monitor.part(row / count, row / count, _ACTIVITY))
                monitor.report((row + 1) / count, _ACTIVITY)

    def _like(self, problem: Problem, worths: Floats) -> "Raising":
        """Another, which chooses its own backend and shares no memory with this one."""
        return Raising(problem, worths, self._solver.expecting(self._solver.solves))

    def _finder(self, rows: Ints) -> Callable[[int, Monitor], BestCase]:
        """`best_case` for any of these rows. The search needs only them and the stated rows."""
        problem, worths, few = self._problem, self._worths, self
        searched = np.union1d(stated_rows(problem), rows)
        if len(worths) - len(searched) >= max(len(searched), _WORTH_LEAVING_OUT):
            few = self._like(only_rows(problem, searched), worths[searched])

        def find(row: int, monitor: Monitor) -> BestCase:
            place = row if few is self else int(searched.searchsorted(row))
            level, solution = few._highest(place, monitor)
            if solution is None or level == worths[row]:
                found = worths
            else:
                found = (
                    solution.worths if few is self else self._spread(solution, searched, monitor)
                )
            return level, self._regrets(level if level < np.inf else 0.0, found)

        return find

    def _spread(self, solution: Solution, rows: Ints, monitor: Monitor) -> Floats:
        """The (J,) worths, from a solution on `rows`. Its support has all that the links did."""
        floors = np.full(len(self._worths), -np.inf)
        floors[rows[solution.support]] = solution.worths[solution.support]
        worths = self._solve_unlinked(floors, monitor).worths.copy()
        worths[rows] = solution.worths
        return worths

    def _highest(self, row: int, monitor: Monitor) -> tuple[float, Solution | None]:
        """A row's highest worth, and the solution there if it rose. For +∞, with its floor of 0."""
        level, alone = self._within_reach(row), None
        if level == np.inf:
            alone = self._solve(self._alone(row), monitor)
            level = float((self._ceilings - alone.worths).min())
        if level == np.inf:
            rows = np.array([row])
            level = next((c for c in self._far() if not self.fits(rows, c, monitor)), np.inf)
        if level == np.inf:
            return level, alone
        for _ in range(_MOST_STEPS):
            if level <= self._worths[row]:
                return float(self._worths[row]), None
            floors = self._raised(row, level)
            solution = self._solve(floors, monitor)
            passed = self._passed(solution, level)
            if passed is None:
                return level, solution
            trace = solution.trace
            if trace is None:
                problem = replace(self._problem, floors=floors)
                trace = sort(problem, self._solver.linear(PROOFS), monitor).trace
            assert trace is not None
            ceiling = float(self._ceilings[passed])
            proof = Replay(self._problem, solution.worths, trace, self._worths, row, passed)
            level = min(level - float(solution.worths[passed] - ceiling), proof.release(ceiling))
        raise SolveError("The search for a best case did not settle. Try rounding the data.")

    def _within_reach(self, row: int) -> float:
        """An upper bound on a row's worth from the steepest change alone."""
        steepness, own = self._problem.slopes.steepness, float(self._ceilings[row])
        if steepness == np.inf:
            return own
        ahead = self._problem.leads(np.array([row]), self._capped)
        return float((self._ceilings[self._capped] + steepness * ahead).min(initial=own))

    def _far(self) -> list[float]:
        """Levels at which to try a row that cannot pass a ceiling alone, but may in a mixture."""
        top = float(self._worths.max())
        lowest = float(self._ceilings.min())
        if top <= lowest:
            return []
        # Above the highest floor a step envelope has nothing more to change.
        steps = (0.0,) if self._problem.slopes.is_cone else (1.0, 1e2, 1e4, 1e6)
        return [top + step * (top - lowest) for step in steps]

    def _raised(self, rows: Ints | int, level: float) -> Floats:
        floors = self._problem.floors.copy()
        floors[rows] = np.maximum(floors[rows], level)
        return floors

    def _alone(self, row: int) -> Floats:
        floors = np.full(len(self._worths), -np.inf)
        floors[row] = 0.0
        return floors

    def _passed(self, solution: Solution, level: float) -> int | None:
        """The row that is furthest over its ceiling, if any is."""
        over = solution.worths - self._ceilings
        row = int(over.argmax())
        if over[row] == -np.inf:
            return None
        noise = TIE * max(abs(level), abs(self._ceilings[row]))
        return row if over[row] > self._allowance + noise else None

    def _regrets(self, level: float, worths: Floats) -> Floats:
        """Rounding is taken out, so that "at most 0" can be read as "necessarily no better"."""
        regrets = level - worths
        size = np.abs(worths).max(initial=0.0, where=worths > -np.inf)
        regrets[np.abs(regrets) <= self._allowance / 10 + TIE * size] = 0.0
        return regrets
