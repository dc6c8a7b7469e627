"""The engine's sorting and bisection on OR-Tools' GLOP: the reference backend."""

import math
from collections.abc import Sequence
from typing import Any

from qcoe_desktop.plugin import (
    Backend,
    Floats,
    LinearAnswer,
    LinearBackend,
    LinearSolver,
    Problem,
    Workload,
    hookimpl,
)
from qcoe_desktop.plugin.solving import preload

# The engine has scaled the model already, and presolve would throw away the warm basis. The
# limit on iterations ends a stall; the engine then solves that programme exactly.
_PARAMETERS = """
use_preprocessing: false
use_scaling: false
primal_feasibility_tolerance: 1e-11
dual_feasibility_tolerance: 1e-11
change_status_to_imprecise: false
max_number_of_iterations: 20000
"""


class GlopSolver:
    """One GLOP model, changed in place between solves."""

    def __init__(self, rules: Floats, limits: Floats) -> None:
        preload("ortools", "linear_solver/_pywraplp*.so")
        from ortools.linear_solver import pywraplp

        self._solver = solver = pywraplp.Solver.CreateSolver("GLOP")
        solver.SetSolverSpecificParametersAsString(_PARAMETERS)
        self._offset = solver.NumVar(-math.inf, math.inf, "")
        self._parts = [solver.NumVar(0.0, math.inf, "") for _ in range(rules.shape[1])]
        self._objective = solver.Objective()
        self._objective.SetCoefficient(self._offset, 1.0)
        self._rows: list[Any] = []
        self._rules = [solver.Constraint(-math.inf, limit) for limit in limits.tolist()]
        rows, columns = rules.nonzero()
        entries = rows.tolist(), columns.tolist(), rules[rows, columns].tolist()
        for row, column, coefficient in zip(*entries, strict=True):
            self._rules[row].SetCoefficient(self._parts[column], coefficient)

    def set_row(self, slot: int, point: Sequence[float], worth: float) -> None:
        if slot == len(self._rows):
            self._rows.append(self._solver.Constraint(-math.inf, math.inf))
            self._rows[slot].SetCoefficient(self._offset, 1.0)
        self._rows[slot].SetLb(worth)
        self._fill(self._rows[slot], point)

    def clear_row(self, slot: int) -> None:
        self._rows[slot].SetLb(-math.inf)

    def minimise(self, point: Sequence[float]) -> LinearAnswer | None:
        self._fill(self._objective, point)
        if self._solver.Solve() != self._solver.OPTIMAL:
            return None
        return LinearAnswer(
            [part.solution_value() for part in self._parts],
            [row.dual_value() for row in self._rows],
            [-rule.dual_value() for rule in self._rules],
        )

    def _fill(self, line: Any, coefficients: Sequence[float]) -> None:
        for part, coefficient in zip(self._parts, coefficients, strict=True):
            line.SetCoefficient(part, coefficient)


class Glop(LinearBackend):
    name = "glop"
    summary = "Lazy sorting on OR-Tools' linear solver. Starts at once, and takes every project."

    def linear_solver(self, rules: Floats, limits: Floats) -> LinearSolver:
        return GlopSolver(rules, limits)

    def estimate(self, problem: Problem, workload: Workload) -> float:
        rows, size = problem.points.shape
        programme = 5e-5 * size * (1 + size / 10)
        if any(groups.shape[1] > 1 for groups in problem.symmetries):
            programme *= size
        solve = rows * (programme + 1e-8 * rows * size)
        return float(workload.solves * solve + workload.points * 3 * programme)


@hookimpl
def qcoe_backends() -> list[Backend]:
    return [Glop()]
