"""The least-squares fit, as a mixed-integer quadratic programme on SCIP.

Worths at the alternatives belong to an admissible function exactly when no mixture lifts one of
them. Each mixture S, with weights p and a penalty c, is therefore a choice for the row j that it
reaches: either vⱼ ≥ Σ pᵢvᵢ − c, or vⱼ ≥ vᵢ for some i in S. The programme has a binary for each
option, and gains a choice only when the engine finds it broken. Unlike a programme with a slope
for each row, it needs no big-M for slopes and lists no images, so it takes every problem.

SCIP supplies the options to take and a bound. The worths come from an active-set method, since
SCIP's own are good to only a few digits.
"""

import time
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import timedelta

import numpy as np

from qcoe_desktop.engine.algorithms.interpolation import Interpolator
from qcoe_desktop.engine.lp.general import nearest_combination
from qcoe_desktop.engine.lp.solver import LinearSolverFactory
from qcoe_desktop.engine.problem import Problem
from qcoe_desktop.engine.solution import Solution
from qcoe_desktop.engine.tolerance import NEGLIGIBLE, NOISE
from qcoe_desktop.model.arrays import Bools, Floats
from qcoe_desktop.model.errors import SolveError

#: A fit is proven when its sum of squares is within this share of the bound.
PROVEN_GAP = 1e-5
#: SCIP's tolerances are absolute, so the starting fit's sum of squares is scaled to this.
_START_SQUARES = 1e3
#: How strongly a row with no measurement is held in place, to keep the projection unique.
_HOLD = 1e-2

#: Options of which one must hold: matrix @ moves ≥ sides, in some row.
_Choice = tuple[Floats, Floats]


@dataclass(frozen=True, eq=False)
class Progress:
    """The best admissible (J,) worths so far, and a sum of squares that none can beat."""

    worths: Floats
    bound: float


def search(
    problem: Problem,
    measured: Floats,
    start: Floats,
    factory: LinearSolverFactory,
    seconds: float,
) -> Iterator[Progress]:
    """Ever better fits and bounds, until they meet or `seconds` have passed.

    `measured` is (J,), NaN where there is no measurement. The problem's floors and ceilings are
    kept. `start` must be admissible, and must not fit exactly.
    """
    deadline = time.monotonic() + seconds
    state = _Search(problem, measured, start, factory)
    moves = np.where(state.known, 0.0, state.best)
    state.add_broken(moves)
    while True:
        state.descend(moves, deadline)
        yield state.progress()
        if state.proven or time.monotonic() >= deadline:
            return
        held = len(state.choices)
        # A little time is kept back, to make an admissible fit of whatever SCIP has found by then.
        found = state.branch(0.9 * (deadline - time.monotonic()))
        yield state.progress()
        if found is None or state.proven:
            return
        moves = found
        state.descend(moves, deadline)
        if len(state.choices) == held:  # another round would only repeat this one
            yield state.progress()
            return


class _Search:
    """Works on moves: each worth less its measurement, in a unit that suits SCIP."""

    def __init__(
        self, problem: Problem, measured: Floats, start: Floats, factory: LinearSolverFactory
    ) -> None:
        self.problem, self.factory = problem, factory
        self.known: Bools = ~np.isnan(measured)
        stated = np.concatenate([measured, problem.floors, problem.ceilings])
        # Cutting a function off above or below keeps it admissible, so no fit need go further.
        bottom = stated[np.isfinite(stated)].min()
        top = max(np.nanmax(measured), problem.floors.max())
        start = np.clip(start, bottom, top)
        self.base = np.where(self.known, measured, start)
        self.unit = float(np.linalg.norm(start - self.base) / _START_SQUARES**0.5) or 1.0
        self.low = (np.maximum(problem.floors, bottom) - self.base) / self.unit
        self.high = (np.minimum(problem.ceilings, top) - self.base) / self.unit
        self.tolerance = NEGLIGIBLE * (top - bottom) + NOISE * max(abs(top), abs(bottom))
        self.best, self.bound = (start - self.base) / self.unit, 0.0
        self.choices: dict[bytes, _Choice] = {}
        unit = np.eye(len(start))
        for better, worse in zip(problem.links.better, problem.links.worse, strict=True):
            self._add((unit[better] - unit[worse])[None], np.zeros(1))

    @property
    def proven(self) -> bool:
        return self.bound >= self._squares(self.best) * (1 - PROVEN_GAP)

    def progress(self) -> Progress:
        return Progress(self.base + self.unit * self.best, self.bound * self.unit**2)

    def descend(self, moves: Floats, deadline: float) -> None:
        """Take the options nearest to `moves`, and add broken choices until a fit is admissible."""
        while (projected := self._project(moves)) is not None and time.monotonic() < deadline:
            moves = projected
            held = len(self.choices)
            if not self.add_broken(moves):
                if self._squares(moves) < self._squares(self.best):
                    self.best = moves
                return
            if len(self.choices) == held:
                return

    def add_broken(self, moves: Floats) -> bool:
        """Add a choice for each row that a mixture lifts. False if there is none."""
        worths = self.base + self.unit * moves
        order = np.argsort(-worths, kind="stable")
        interpolator = Interpolator(self.problem, Solution(worths, order), self.factory)
        unit, broken = np.eye(len(worths)), False
        for row, point in enumerate(self.problem.points):
            worth, proof = interpolator.evaluate(point)
            if proof is None or worth <= worths[row] + self.tolerance:
                continue
            broken, members = True, order[proof.positions]
            mixture = np.bincount(members, proof.weights, len(worths))
            penalty = max(float(mixture @ worths) - proof.worth, 0.0)
            others = unit[row] - unit[np.unique(members)]
            if penalty <= self.tolerance / 10:  # then the lowest member is the easiest option
                self._add(others, np.zeros(len(others)))
            elif len(others) == 1:
                self._add(others, np.array([-penalty]))
            else:
                sides = np.append(np.zeros(len(others)), -penalty)
                self._add(np.vstack([others, unit[row] - mixture]), sides)
        return broken

    def branch(self, seconds: float) -> Floats | None:
        """Raise the bound by solving the programme. Its best moves, if it found any."""
        from ortools.math_opt.python import mathopt

        # No single move can exceed the root of the best sum of squares, which keeps big-M small.
        radius = np.where(self.known, self._squares(self.best) ** 0.5 * 1.001, np.inf)
        low, high = np.maximum(self.low, -radius), np.minimum(self.high, radius)
        model = mathopt.Model()
        moves = [model.add_variable(lb=a, ub=b) for a, b in zip(low, high, strict=True)]
        hint = dict(zip(moves, self.best.tolist(), strict=True))
        for matrix, sides in self.choices.values():
            give = sides - np.minimum(matrix * low, matrix * high).sum(axis=1)
            if give.min() <= 0:
                continue
            lines = [
                mathopt.fast_sum(float(row[j]) * moves[j] for j in np.flatnonzero(row))
                for row in matrix
            ]
            if len(lines) == 1:
                model.add_linear_constraint(lines[0] >= float(sides[0]))
                continue
            taken = [model.add_binary_variable() for _ in lines]
            model.add_linear_constraint(mathopt.fast_sum(taken) == 1)
            for line, flag, side, big in zip(lines, taken, sides, give, strict=True):
                model.add_linear_constraint(line + float(big) * (1 - flag) >= float(side))
            nearest = int((matrix @ self.best - sides).argmax())
            hint |= {flag: float(index == nearest) for index, flag in enumerate(taken)}
        model.minimize(mathopt.fast_sum(moves[j] * moves[j] for j in np.flatnonzero(self.known)))
        result = mathopt.solve(
            model,
            mathopt.SolverType.GSCIP,
            params=mathopt.SolveParameters(
                time_limit=timedelta(seconds=max(seconds, 0.01)),
                relative_gap_tolerance=PROVEN_GAP / 10,
            ),
            model_params=mathopt.ModelSolveParameters(
                solution_hints=[mathopt.SolutionHint(variable_values=hint)]
            ),
        )
        reasons = mathopt.TerminationReason
        ended = result.termination
        if ended.reason not in (reasons.OPTIMAL, reasons.FEASIBLE, reasons.NO_SOLUTION_FOUND):
            raise SolveError(
                f"SCIP could not solve the fit ({ended.reason.name.lower()}). "
                "Use the fit with the least maximum error."
            )
        self.bound = max(self.bound, ended.objective_bounds.dual_bound)
        if not result.has_primal_feasible_solution():
            return None
        return np.array(result.variable_values(moves))

    def _add(self, matrix: Floats, sides: Floats) -> None:
        """Hold a choice on worths, as one on moves."""
        sides = (sides - matrix @ (self.base - self.base[0])) / self.unit
        key = (np.round(np.column_stack([matrix, sides]), 10) + 0.0).tobytes()
        self.choices.setdefault(key, (matrix, sides))

    def _squares(self, moves: Floats) -> float:
        return float(np.square(moves[self.known]).sum())

    def _project(self, moves: Floats) -> Floats | None:
        """The least squares under each choice's nearest option; None if those contradict.

        This is least-distance programming, which one non-negative least squares solves.
        """
        unit = np.eye(len(moves))
        rows, sides = [*unit, *-unit], [*self.low, *-self.high]
        for matrix, limits in self.choices.values():
            nearest = int((matrix @ moves - limits).argmax())
            rows.append(matrix[nearest])
            sides.append(limits[nearest])
        # Two options may force a tie, which rounding must not turn into a contradiction.
        matrix, limits = np.array(rows), np.array(sides) - self.tolerance / self.unit / 100
        stretch = np.where(self.known, 1.0, 1 / _HOLD) * _START_SQUARES**0.5
        goal = np.append(np.zeros(len(moves)), 1.0)
        # Holding the unmeasured rows biases the others, by less each time that it is repeated.
        for _ in range(1 if self.known.all() else 4):
            anchor = np.where(self.known, 0.0, moves)
            system = np.vstack([(matrix * stretch).T, limits - matrix @ anchor])
            if (found := nearest_combination(system, goal, 50)) is None:
                return None
            residual = system @ found[0] - goal
            if residual[-1] > -NEGLIGIBLE:
                return None
            moves = anchor - stretch * residual[:-1] / residual[-1]
        kept = (matrix @ moves - limits).min() * self.unit >= -self.tolerance / 2
        return moves if kept else None
