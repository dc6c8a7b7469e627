"""The value problem, by lazy sorting: about one linear programme for each alternative.

Alternatives are settled from the best down, each at the highest of its floor (from its own bound
or a link) and its prediction from those settled before, capped by the last worth settled. Every
allowed slope bounds every prediction from above, so each open alternative keeps the best slope
seen, and a programme is solved only for one whose bound is the highest and is not known to be
exact.

A row with unknown cells is predicted at its lowest corner, and joins the support at its highest.
"""

import numpy as np

from qcoe_desktop.engine.algorithms.symmetry import lowest_images
from qcoe_desktop.engine.lp.predictor import Predictor
from qcoe_desktop.engine.lp.programmes import Prediction
from qcoe_desktop.engine.lp.solver import LinearSolverFactory
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.problem import Problem
from qcoe_desktop.engine.solution import Solution, Source, Trace
from qcoe_desktop.engine.tolerance import REACH
from qcoe_desktop.model.arrays import Floats

ACTIVITY = "Ranking the alternatives"


def sort(problem: Problem, factory: LinearSolverFactory, monitor: Monitor) -> Solution:
    """Solve the value problem with any linear solver."""
    return _Sorting(problem, factory, monitor).run()


class _Sorting:
    def __init__(self, problem: Problem, factory: LinearSolverFactory, monitor: Monitor) -> None:
        self.problem, self.monitor = problem, monitor
        self.predictor = Predictor(problem, factory, monitor)
        self.form = self.predictor.form
        self.tops, self.straddling = self.form.fold(problem.points), problem.straddling
        # By columns, as numpy is slow along rows of a few numbers.
        self.points = self.form.fold(problem.unfavourable).copy(order="F")
        rows, size = self.points.shape
        self.trace = Trace.blank(rows, size, len(self.form.signs) + 1)
        self.worths = np.full(rows, -np.inf)
        self.support: list[int] = []
        self.level = np.inf
        self.open = np.ones(rows, dtype=bool)
        # Both are −∞ for a settled row, so that it is never the highest.
        self.floors = problem.floors.copy()
        self.bounds = np.full(rows, -np.inf)
        # Open rows whose slope is a direction that keeps them out of reach.
        self.beyond = np.zeros(rows, dtype=bool)
        self.exact = np.zeros(rows, dtype=bool)
        self.proofs: dict[int, Prediction] = {}
        self.lifts: dict[int, list[tuple[int, int]]] = {}
        links = zip(problem.links.better.tolist(), problem.links.worse.tolist(), strict=True)
        for link, (better, worse) in enumerate(links):
            self.lifts.setdefault(worse, []).append((better, link))

    def run(self) -> Solution:
        rows, settled = len(self.points), 0
        while settled < rows:
            self.monitor.report(settled / rows, ACTIVITY)
            by_floor, by_bound = int(self.floors.argmax()), int(self.bounds.argmax())
            floor, bound = float(self.floors[by_floor]), float(self.bounds[by_bound])
            if floor >= min(bound, self.level):
                if floor == -np.inf:
                    break
                self._settle_on_floor(by_floor, floor)
            elif self.exact[by_bound]:
                self._settle_on_mixture(by_bound)
            else:
                self._predict(by_bound)
                continue
            settled += 1
        self.monitor.report(1.0, ACTIVITY)
        self.trace.slopes[:] = self.form.unfold(self.trace.slopes, self.problem.unfavourable)
        return Solution(self.worths, np.array(self.support, dtype=np.intp), self.trace)

    def _settle(self, row: int, worth: float) -> None:
        self.worths[row] = self.level = worth
        self.open[row] = self.beyond[row] = False
        self.floors[row] = self.bounds[row] = -np.inf
        for better, link in self.lifts.get(row, ()):
            if self.open[better] and self.floors[better] < worth:
                self.floors[better], self.trace.links[better] = worth, link

    def _settle_on_mixture(self, row: int) -> None:
        proof, trace = self.proofs.pop(row), self.trace
        used = len(proof.positions)
        trace.sources[row], trace.links[row] = Source.MIXTURE, -1
        trace.partners[row, :used] = [self.support[each] for each in proof.positions.tolist()]
        trace.weights[row, :used], trace.predictions[row] = proof.weights, proof.worth
        self._settle(row, min(max(proof.worth, float(self.floors.max())), self.level))

    def _settle_on_floor(self, row: int, worth: float) -> None:
        self.trace.sources[row] = Source.LINK if self.trace.links[row] >= 0 else Source.BOUND
        self.proofs.pop(row, None)
        self._settle(row, worth)
        if self.straddling[row]:
            return
        self.support.append(row)
        self.predictor.extend(self.tops[row : row + 1], self.worths[row : row + 1])
        slopes = self.trace.slopes
        images = self.tops[row]
        if self.form.symmetries:
            images = np.tile(images, (len(slopes), 1))
            images[self.open] = lowest_images(slopes[self.open], images[row], self.form.symmetries)
        rises = np.einsum("ij,ij->i", self.points - images, slopes)
        raised = (worth + rises > self.bounds) & self.open
        if self.form.steepness == np.inf:
            blur = np.einsum("ij,ij->i", _blur(self.points) + _blur(images), np.abs(slopes))
            reached = self.beyond & (rises + blur >= 0)
            raised = raised & ~self.beyond | reached
            rises[reached] = np.inf
            self.beyond[reached] = False
        np.copyto(self.bounds, worth + rises, where=raised)
        self.exact[raised] = False

    def _predict(self, row: int) -> None:
        if self.straddling[row]:
            corners = self.form.fold(self.problem.lowest_corners(row))
            found = zip(map(self.predictor.predict, corners), corners, strict=True)
            proof, self.points[row] = min(found, key=lambda each: each[0].worth)
        else:
            proof = self._by_dominance(row) or self.predictor.predict(self.points[row])
        self.proofs[row] = proof
        # A slope is kept only if its bound is below the level. One that is not says nothing of
        # the points above, and the slope held before is still the right one for the trace.
        if proof.worth < self.level:
            self._offer(proof, row)
        self.bounds[row], self.exact[row] = proof.worth, True

    def _by_dominance(self, row: int) -> Prediction | None:
        """A row that is no worse in anything than the point that set the level needs no solver."""
        last = self.support[-1]
        gaps = self.points[row] - self.tops[last]
        if self.worths[last] != self.level or min(self.form.split(gaps).tolist()) < 0:
            return None
        return Prediction(self.level, 0 * gaps, np.array([len(self.support) - 1]), np.ones(1))

    def _offer(self, proof: Prediction, row: int) -> None:
        slope, points = proof.slope, self.points
        slopes = lowest_images(points, slope, self.form.symmetries)
        if self.form.symmetries:
            rises = np.einsum("ij,ij->i", points, slopes) - points[row] @ slope
        else:
            rises = (points - points[row]) @ slope
        if proof.worth == -np.inf:
            blur = (_blur(points) * np.abs(slopes)).sum(axis=1) + _blur(points[row]) @ np.abs(slope)
            bounds = np.where(rises + blur < proof.margin, -np.inf, np.inf)
        else:
            bounds = proof.worth + rises
        better = bounds < np.minimum(self.bounds, self.level)
        better[row] = True
        np.copyto(self.bounds, bounds, where=better)
        rows = better.nonzero()[0]
        self.trace.slopes[rows] = slopes[rows] if self.form.symmetries else slope
        self.trace.slopes[row] = slope
        self.beyond[rows] = proof.worth == -np.inf


def _blur(points: Floats) -> Floats:
    """More than the predictor's slack, so that no close call is made without it."""
    return 2 * REACH * np.abs(points)
