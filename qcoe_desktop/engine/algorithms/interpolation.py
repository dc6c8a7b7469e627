"""The envelope away from the alternatives, by bisection over the sorted support points.

With u(t) the prediction from the first t points and v(t) the worth of the last of them, the
envelope is the highest min(u(t), v(t)). As t grows u rises and v falls, so bisection finds it.
Each programme's weights and slope narrow the bracket further than its value alone would.
"""

import numpy as np

from qcoe_desktop.engine.algorithms.symmetry import lowest_images
from qcoe_desktop.engine.lp.predictor import Predictor
from qcoe_desktop.engine.lp.programmes import Prediction
from qcoe_desktop.engine.lp.solver import LinearSolverFactory
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.problem import Problem
from qcoe_desktop.engine.solution import Solution
from qcoe_desktop.engine.tolerance import reach_slack
from qcoe_desktop.model.arrays import Floats

ACTIVITY = "Evaluating points"


class Interpolator:
    """Questions about one solution, at (N,) points in the problem's units. Not thread-safe."""

    def __init__(
        self,
        problem: Problem,
        solution: Solution,
        factory: LinearSolverFactory,
        monitor: Monitor | None = None,
    ) -> None:
        self._predictor = predictor = Predictor(problem, factory, monitor)
        self._form = predictor.form
        support = solution.support
        predictor.extend(self._form.fold(problem.points[support]), solution.worths[support])
        self._rising = -predictor.worths
        self._last = predictor.count

    def evaluate(self, point: Floats) -> tuple[float, Prediction | None]:
        """The worth at a point, and the mixture (of positions in the support) that proves it."""
        predictor, point = self._predictor, self._form.fold(point)
        worths = predictor.worths
        best, proof = -np.inf, None
        low, high = 1, predictor.count  # the counts that might still do better than `best`
        count = self._last  # neighbouring points nearly always share it
        while low <= high:
            found = predictor.predict(point, count)
            if found.worth > -np.inf:
                lowest = int(found.positions.max())
                worth = min(found.worth, float(worths[lowest]))
                if worth > best:
                    best, proof, self._last = worth, found, count
                    high = min(high, int(np.searchsorted(self._rising, -best)))
            if found.worth < worths[count - 1]:
                low = max(count + 1, self._first_hopeful(found, point, best))
            count = (low + high) // 2
        return best, proof

    def cut(self, point: Floats, level: float) -> tuple[Floats, float] | None:
        """A half-space {y: normal·(y − point) ≥ depth} that holds all that is worth `level`.

        None if the point itself is worth that much; else depth > 0. Cutting at points outside it
        gives a level set exactly, in finitely many steps. An empty set has a zero normal.
        """
        count = int(np.searchsorted(self._rising, -level, side="right"))
        if not count:
            return np.zeros_like(point), 1.0
        found = self._predictor.predict(self._form.fold(point), count)
        if found.worth >= level:
            return None
        depth = found.margin if found.worth == -np.inf else level - found.worth
        return self._form.unfold(found.slope, point), depth

    def _first_hopeful(self, found: Prediction, point: Floats, best: float) -> int:
        """The least count at which this slope leaves room for a prediction above `best`."""
        images = lowest_images(found.slope, self._predictor.points, self._form.symmetries)
        rises = (point - images) @ found.slope
        if found.worth == -np.inf:
            hopeful = rises + 2 * reach_slack(images, point) @ np.abs(found.slope) >= 0
        else:
            hopeful = self._predictor.worths + rises > best
        return int(hopeful.argmax()) + 1 if hopeful.any() else len(hopeful) + 1


def interpolate(
    problem: Problem,
    solution: Solution,
    points: Floats,
    factory: LinearSolverFactory,
    monitor: Monitor,
) -> Floats:
    """The (P,) worths at (P, N) points, with any linear solver."""
    interpolator = Interpolator(problem, solution, factory, monitor)
    worths = np.empty(len(points))
    for index, point in enumerate(points):
        monitor.report(index / len(points), ACTIVITY)
        worths[index] = interpolator.evaluate(point)[0]
    monitor.report(1.0, ACTIVITY)
    return worths
