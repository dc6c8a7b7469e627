"""The prediction at a point from the support points above it."""

import numpy as np

from qcoe_desktop.engine.lp.form import Form
from qcoe_desktop.engine.lp.programmes import Prediction, ReachProgramme, ValueProgramme
from qcoe_desktop.engine.lp.solver import LinearSolverFactory
from qcoe_desktop.engine.lp.working_set import Units
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.problem import Problem
from qcoe_desktop.engine.tolerance import GAP, usual_step
from qcoe_desktop.model.arrays import Floats


class Predictor:
    """Predictions from a growing list of support points, in descending order of worth.

    All points, and the slopes returned, are folded (see `Form.fold`). Not thread-safe.
    """

    def __init__(
        self, problem: Problem, factory: LinearSolverFactory, monitor: Monitor | None = None
    ) -> None:
        self.form = form = Form.of(problem)
        self.count = 0
        self._points = np.empty_like(problem.points)
        self._worths = np.empty(len(problem.points))
        units = _units(problem, form)
        monitor = monitor or Monitor()
        self._reach = self._value = None
        if form.steepness == np.inf:
            self._reach = ReachProgramme(form, factory, units, monitor)
        if not problem.slopes.is_cone:
            self._value = ValueProgramme(form, factory, units, monitor)

    @property
    def points(self) -> Floats:
        return self._points[: self.count]

    @property
    def worths(self) -> Floats:
        return self._worths[: self.count]

    def extend(self, points: Floats, worths: Floats) -> None:
        """Append (S, N) support points, none worth more than the last."""
        end = self.count + len(worths)
        self._points[self.count : end], self._worths[self.count : end] = points, worths
        self.count = end

    def predict(self, point: Floats, count: int | None = None) -> Prediction:
        """Predict from the first `count` support points (at least one; by default all)."""
        end = self.count if count is None else count
        points, worths = self._points[:end], self._worths[:end]
        if self._reach is None:
            assert self._value is not None
            # The lowest support point usually binds, so holding it at once saves a solve.
            return self._value.solve(point, points, worths, [end - 1])
        found = self._reach.solve(point, points, np.zeros(end))
        if found.worth < 0:
            return Prediction(
                -np.inf, found.slope, found.positions[:0], found.weights[:0], -found.worth
            )
        if self._value is not None:
            # With the points that reach it, the programme is bounded from its first solve.
            return self._value.solve(point, points, worths, found.positions.tolist())
        # In a step envelope any mixture that reaches the point will do: the cap decides.
        mixed = worths[found.positions]
        worth = max(float(found.weights @ mixed), float(mixed.min()))
        return Prediction(worth, np.zeros(self.form.size), found.positions, found.weights)


def _units(problem: Problem, form: Form) -> Units:
    low, high = problem.points.min(axis=0), problem.points.max(axis=0)
    for groups in problem.symmetries:
        low[groups], high[groups] = low[groups].min(axis=0), high[groups].max(axis=0)
    spread = np.where(high > low, high - low, (high - low).max() or 1.0)
    floors = problem.floors[np.isfinite(problem.floors)]
    top, bottom = (float(floors.max()), float(floors.min())) if len(floors) else (0.0, 0.0)
    widest = float((high - low).max())
    drop = form.steepness * widest if widest else 0.0
    step = usual_step(floors) if len(floors) else 0.0
    noise = GAP / 10 * min(drop, 10 * step or (drop / 100 if drop < np.inf else 0.0))
    worth = top - bottom or (drop if 0 < drop < np.inf else 1.0)
    return Units(form.split((low + high) / 2), spread[form.attributes], top, worth, noise)
