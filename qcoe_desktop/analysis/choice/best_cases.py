"""How high one alternative's worth can go, and how far the others can then stay below it.

Let ψ_c be the envelope with that alternative's floor at c. It rises with c, but never faster
than c, and never above max(ψ, c). The best case is the largest c at which ψ_c keeps within the
ceilings, and there every regret c − ψ_c(a) is at its largest.

The search comes down from above. The trace of a passed ceiling is a proof that holds at every c,
so replaying it gives the exact c at which it lets go. Two or three solves are usually enough.
"""

from dataclasses import replace
from graphlib import TopologicalSorter

import numpy as np

from qcoe_desktop.engine.algorithms.sorting import sort
from qcoe_desktop.engine.algorithms.steepness import allowance
from qcoe_desktop.engine.backends.solver import Solver
from qcoe_desktop.engine.envelope import PROOFS
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.problem import Problem
from qcoe_desktop.engine.solution import Solution, Source, Trace
from qcoe_desktop.engine.tolerance import TIE
from qcoe_desktop.model.arrays import Floats, Ints
from qcoe_desktop.model.errors import SolveError

#: About how many solves one best case takes, for choosing a backend.
SOLVES = 3
_MOST_STEPS = 200


class Raising:
    """What follows when floors of a problem are raised. Its `worths` must keep its ceilings."""

    def __init__(self, problem: Problem, worths: Floats, solver: Solver) -> None:
        self._problem, self._worths, self._solver = problem, worths, solver
        self._ceilings = np.maximum(problem.ceilings, worths)
        self._capped = np.flatnonzero(np.isfinite(self._ceilings))
        self._allowance = allowance(problem) if problem.floors.max() > -np.inf else 0.0

    def fits(self, rows: Ints, level: float, monitor: Monitor) -> bool:
        """Whether these rows can all be worth `level` at once."""
        solution = self._solver.solve(self._raised(rows, level), monitor)
        return self._passed(solution, level) is None

    def best_case(self, row: int, monitor: Monitor) -> tuple[float, Floats]:
        """A row's highest worth, and the (J,) most by which it can exceed each row's."""
        level, alone = self._within_reach(row), None
        if level == np.inf:
            floors = np.full(len(self._worths), -np.inf)
            floors[row] = 0.0
            alone = self._solver.solve(replace(self._problem, floors=floors), monitor).worths
            level = float((self._ceilings - alone).min())
        if level == np.inf:
            rows = np.array([row])
            level = next((c for c in self._far() if not self.fits(rows, c, monitor)), np.inf)
        if level == np.inf:
            assert alone is not None
            return level, self._regrets(0.0, alone)
        for _ in range(_MOST_STEPS):
            if level <= self._worths[row]:
                level = float(self._worths[row])
                return level, self._regrets(level, self._worths)
            problem = self._raised(np.array([row]), level)
            solution = self._solver.solve(problem, monitor)
            passed = self._passed(solution, level)
            if passed is None:
                return level, self._regrets(level, solution.worths)
            trace = solution.trace or sort(problem, self._solver.linear(PROOFS), monitor).trace
            assert trace is not None
            ceiling = float(self._ceilings[passed])
            proof = _Proof(problem, solution.worths, trace, self._worths, row, passed)
            level = min(level - (solution.worths[passed] - ceiling), proof.release(ceiling))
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

    def _raised(self, rows: Ints, level: float) -> Problem:
        floors = self._problem.floors.copy()
        floors[rows] = np.maximum(floors[rows], level)
        return replace(self._problem, floors=floors)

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
        size = np.abs(worths[np.isfinite(worths)]).max()
        regrets[np.abs(regrets) <= self._allowance / 10 + TIE * size] = 0.0
        return regrets


class _Proof:
    """The lower bound that a trace puts on the row `passed`, as the floor of `raised` moves.

    It is made of sums and minima of that floor, so it is concave and piecewise linear.
    """

    def __init__(
        self,
        problem: Problem,
        worths: Floats,
        trace: Trace,
        before: Floats,
        raised: int,
        passed: int,
    ) -> None:
        self._worths, self._raised, self._passed = worths, raised, passed
        # For each row, the weight of each row that it rests on, and what it adds to their sum.
        self._steps: dict[int, tuple[list[tuple[int, float]], float]] = {}
        waiting = [passed]
        while waiting:
            row = waiting.pop()
            if row in self._steps or row == raised or worths[row] <= before[row]:
                continue
            if trace.sources[row] == Source.LINK:
                self._steps[row] = ([(int(problem.links.worse[trace.links[row]]), 1.0)], 0.0)
            elif trace.sources[row] == Source.MIXTURE:
                used = trace.weights[row] > 0
                partners, weights = trace.partners[row][used], trace.weights[row][used]
                grounds = list(zip(partners.tolist(), weights.tolist(), strict=True))
                self._steps[row] = (grounds, trace.predictions[row] - weights @ worths[partners])
            else:
                continue
            waiting += [each for each, _ in self._steps[row][0]]
        needs = {row: [each for each, _ in step[0]] for row, step in self._steps.items()}
        self._order = list(TopologicalSorter({passed: [], **needs}).static_order())

    def release(self, ceiling: float) -> float:
        """The highest floor at which the bound keeps to `ceiling`; +∞ if rounding hides it.

        Newton's method from below never overshoots on a concave function, and ends exactly.
        """
        level = ceiling
        for _ in range(_MOST_STEPS):
            worth, rate = self._at(level)
            if rate <= 0:
                break
            step = (ceiling - worth) / rate
            if step <= TIE * max(abs(level), abs(ceiling)):
                return level + max(step, 0.0)
            level += step
        return np.inf

    def _at(self, level: float) -> tuple[float, float]:
        """The bound, and how fast it rises."""
        found: dict[int, tuple[float, float]] = {}
        for row in self._order:
            if row not in self._steps:
                found[row] = (level, 1.0) if row == self._raised else (self._worths[row], 0.0)
                continue
            grounds, shift = self._steps[row]
            worth = shift + sum(weight * found[each][0] for each, weight in grounds)
            rate = sum(weight * found[each][1] for each, weight in grounds)
            found[row] = min((worth, rate), *(found[each] for each, _ in grounds))
        return found[self._passed]
