"""The value and interpolation problems as mixed-integer programmes.

Each unknown point x gets a value u and an allowed slope ξ. For every known point θ with value v,
a binary chooses between u ≥ v and u + ξ·(θ − x) ≥ v for all images of θ. Big-M terms come from the
data's own bounds. They let a nearly whole binary bend a row, so each answer is confirmed by a
linear programme with the binaries fixed and no big-M at all.
"""

import itertools
import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from qcoe_desktop.plugin import Floats, Form, Ints, Problem, Solution, SolveError

#: Up to this many images are all listed, as in the paper. Past it, `Form` folds what it can.
_MOST_LISTED = 120
#: CBC ignores improvements below 1e-5, so the objective is magnified.
_MAGNIFY = 1e5
_AGREEMENT = 1e-7


def count_images(symmetries: Sequence[Ints]) -> int:
    return math.prod(math.factorial(len(groups)) for groups in symmetries)


def form_of(problem: Problem) -> Form:
    return Form.of(problem, fold=count_images(problem.symmetries) > _MOST_LISTED)


def stretch(problem: Problem) -> float:
    """The largest big-M of the value problem, as a multiple of the size of its values."""
    steepness, points = problem.slopes.steepness, problem.points
    size = np.abs(_lows(points, points, problem.floors, steepness)).max()
    return float(steepness * np.ptp(points, axis=0).max() / size) if size else 0.0


def solve(problem: Problem) -> Floats:
    """The worth of every point of the problem."""
    form = form_of(problem)
    points = form.fold(problem.points)
    lows = _lows(points, points, problem.floors, form.steepness)
    links = list(zip(problem.links.better.tolist(), problem.links.worse.tolist(), strict=True))
    worths = _Programme(form, points, lows, _images(form, points), None, links).solve()
    return np.maximum(worths, problem.floors)


def interpolate(problem: Problem, solution: Solution, points: Floats) -> Iterator[float]:
    """The worth at each of the points, in turn."""
    form = form_of(problem)
    known, worths = form.fold(problem.points[solution.support]), solution.worths[solution.support]
    images = _images(form, known)
    for point in form.fold(points)[:, None]:
        lows = _lows(point, known, worths, form.steepness)
        yield float(_Programme(form, point, lows, images, worths, []).solve()[0])


def _lows(points: Floats, known: Floats, worths: Floats, steepness: float) -> Floats:
    """What the steepest change alone guarantees at each point."""
    distances = np.abs(points[:, None] - known).max(axis=2)
    lows: Floats = (worths - steepness * distances).max(axis=1)
    return lows


def _images(form: Form, points: Floats) -> Floats:
    """(J, I, N): all I images of each point."""
    orders = []
    for choice in itertools.product(*(itertools.permutations(each) for each in form.symmetries)):
        order = np.arange(form.size)
        for groups, shuffled in zip(form.symmetries, choice, strict=True):
            order[groups] = shuffled
        orders.append(order)
    return points[:, orders]


class _Programme:
    """With `worths` None the known points are the unknown ones: the value problem.

    Values are scaled to lie in [−1, 0], and slopes to a 1-norm of at most 1.
    """

    def __init__(
        self,
        form: Form,
        points: Floats,
        lows: Floats,
        images: Floats,
        worths: Floats | None,
        links: list[tuple[int, int]],
    ) -> None:
        self.form, self.points, self.images, self.links = form, points, images, links
        self.top = float((lows if worths is None else worths).max())
        drop = form.steepness * float(np.abs(images[:, 0] - points[0]).max())
        self.spread = max(self.top - float(lows.min()), drop / 1e3)
        self.lows = (lows - self.top) / (self.spread or 1.0)
        self.worths = None if worths is None else (worths - self.top) / (self.spread or 1.0)

    def solve(self) -> Floats:
        if not self.lows.any():
            return np.full(len(self.points), self.top)
        rough, planes = self._run("CBC", None)
        values, _ = self._run("GLOP", planes)
        if np.abs(values - rough).max() > _AGREEMENT:
            raise SolveError(_UNPROVEN)
        return self.top + self.spread * values

    def _run(
        self, name: str, planes: dict[tuple[int, int], bool] | None
    ) -> tuple[Floats, dict[tuple[int, int], bool]]:
        """Solve with free binaries, or with those of `planes` (true where the plane is chosen)."""
        from ortools.linear_solver import pywraplp

        solver = pywraplp.Solver.CreateSolver(name)
        values = [solver.NumVar(low, 0.0, "") for low in self.lows.tolist()]
        known = values
        if self.worths is not None:
            known = [solver.NumVar(worth, worth, "") for worth in self.worths.tolist()]
        switches: dict[tuple[int, int], Any] = {}
        for row, value in enumerate(values):
            solver.Objective().SetCoefficient(value, _MAGNIFY if planes is None else 1.0)
            parts = self._allowed_slope(solver)
            for other, worth in enumerate(known):
                reach = worth.ub() - value.lb()
                if worth is value or reach <= 0:
                    continue
                gaps = self.form.split(self.images[other] - self.points[row])
                gaps = np.unique((gaps * (self.form.steepness / self.spread)).round(12), axis=0)
                lead = [(value, 1.0), (worth, -1.0)]
                if planes is None:
                    switches[row, other] = switch = solver.BoolVar("")
                    _at_least(solver, [*lead, (switch, reach)], 0.0)
                    for gap in gaps.tolist():
                        big = reach + max(0.0, -min(gap))
                        plane = zip(parts, gap, strict=True)
                        _at_least(solver, [*lead, *plane, (switch, -big)], -big)
                elif planes[row, other]:
                    for gap in gaps.tolist():
                        _at_least(solver, [*lead, *zip(parts, gap, strict=True)], 0.0)
                else:
                    _at_least(solver, lead, 0.0)
        for better, worse in self.links:
            if better != worse:
                _at_least(solver, [(values[better], 1.0), (values[worse], -1.0)], 0.0)
        parameters = pywraplp.MPSolverParameters()
        if planes is None:
            parameters.SetDoubleParam(parameters.RELATIVE_MIP_GAP, 0.0)
        else:
            parameters.SetIntegerParam(parameters.PRESOLVE, parameters.PRESOLVE_OFF)
        if solver.Solve(parameters) != solver.OPTIMAL:
            raise SolveError(_UNPROVEN)
        chosen = {pair: switch.solution_value() > 0.5 for pair, switch in switches.items()}
        return np.array([value.solution_value() for value in values]), chosen

    def _allowed_slope(self, solver: Any) -> list[Any]:
        form = self.form
        parts = [solver.NumVar(0.0, 1.0, "") for _ in form.signs]
        _at_least(solver, [(part, -1.0) for part in parts], -1.0)
        for rule, limit in zip(form.rules, form.limits.tolist(), strict=True):
            size = float(np.abs(rule).max())
            terms = list(zip(parts, (-rule / size).tolist(), strict=True))
            _at_least(solver, terms, -limit / size / form.steepness if form.steepness else 0.0)
        return parts


_UNPROVEN = 'CBC could not prove its answer on these numbers. Use the backend "auto".'


def _at_least(solver: Any, terms: list[tuple[Any, float]], bound: float) -> None:
    row = solver.Constraint(bound, math.inf)
    for variable, coefficient in terms:
        row.SetCoefficient(variable, coefficient)
