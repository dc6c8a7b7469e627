"""The one route for an analysis's own linear programmes, on SciPy.

The programme behind a value is another matter: backends solve it, and `programmes` proves it.
Nothing is proved here, so scale the data to about 1, and have the engine confirm any guarantee.
"""

from typing import Any, NamedTuple

from qcoe_desktop.engine.tolerance import FEASIBLE
from qcoe_desktop.model.arrays import Floats
from qcoe_desktop.model.errors import SolveError

#: What solves them, for a note to the user.
SOLVER = "SciPy's HiGHS"
_OPTIONS = {
    "primal_feasibility_tolerance": FEASIBLE,
    "dual_feasibility_tolerance": FEASIBLE,
    "presolve": False,  # it cannot always tell unbounded from infeasible
}
_OPTIMAL, _INFEASIBLE, _UNBOUNDED, _IN_DIFFICULTY = 0, 2, 3, 4


class Unbounded(SolveError):
    """The objective falls without end."""


class Optimum(NamedTuple):
    """A best vertex. Each price is the value's rate of change with one row's right-hand side."""

    point: Floats
    value: float
    at_most_prices: Floats
    equal_prices: Floats


def minimise(
    costs: Floats,
    *,
    at_most: tuple[Any, Floats] | None = None,
    equal: tuple[Any, Floats] | None = None,
    limits: Floats | None = None,
    cure: str = "Try rounding the data.",
) -> Optimum | None:
    """The least of costs · x; None if no x is feasible.

    `at_most` and `equal` are each a dense or sparse matrix with its right-hand sides. `limits` is
    (N, 2), the least and the most of each variable; by default x ≥ 0. Raises `Unbounded`, or
    `SolveError` if the solver gives up; either message ends with `cure`.
    """
    from scipy.optimize import linprog  # slow to import

    rows = (*(at_most or (None, None)), *(equal or (None, None)))
    bounds = (0, None) if limits is None else limits
    found = linprog(costs, *rows, bounds, method="highs-ds", options=_OPTIONS)
    if found.status == _IN_DIFFICULTY:  # very skewed data; this other way also ends on a vertex
        found = linprog(costs, *rows, bounds, method="highs-ipm", options=_OPTIONS)
    if found.status == _INFEASIBLE:
        return None
    if found.status != _OPTIMAL:
        kind = Unbounded if found.status == _UNBOUNDED else SolveError
        raise kind(f"The linear solver gave no proven answer. {cure}")
    return Optimum(found.x, found.fun, found.ineqlin.marginals, found.eqlin.marginals)


def nearest_combination(columns: Floats, goal: Floats, steps: int) -> tuple[Floats, float] | None:
    """The x ≥ 0 that brings columns @ x nearest to `goal`, and the distance that is left.

    For a small question of feasibility this is far quicker than `minimise`, and where the answer
    is no, what is left over separates. None if `steps` for each column were not enough.
    """
    from scipy.optimize import nnls  # slow to import

    try:
        amounts, miss = nnls(columns, goal, maxiter=steps * columns.shape[1])
    except RuntimeError:
        return None
    return amounts, miss
