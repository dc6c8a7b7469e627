"""Evaluating many points: the compiled bisection on every core, and GLOP for the doubtful."""

import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from qcoe_desktop.plugin import Floats, Monitor, Problem, Solution
from qcoe_desktop.plugin.solving import EVALUATING, cores, interpolate
from qcoe_plugins.backends.glop import GlopSolver
from qcoe_plugins.backends.kernel.blocks import BUDGET, PAUSED, Batch
from qcoe_plugins.backends.kernel.coordinates import Coordinates, falling

#: Points are shared out in stretches of this many, at most. Each starts cold, so that no value
#: depends, even in its last digit, on which thread took it.
STRETCH = 1024
_STRETCH_SECONDS = 5e-3


def seconds_per_programme(problem: Problem, support: int) -> float:
    """A rough cost of one prediction from this many support points."""
    size = problem.points.shape[1]
    # Of very many rows, few stay support points.
    seconds = 4e-7 * size * (1 + size / 50 + min(support, 50_000) / 2000)
    for groups, width in (each.shape for each in problem.symmetries):
        seconds *= groups * groups if width > 1 else 1
    return float(seconds)


class Interpolation:
    """One batch of points on one solution."""

    def __init__(self, problem: Problem, solution: Solution, points: Floats) -> None:
        self.problem, self.solution, self.points = problem, solution, points
        self.coordinates = coordinates = Coordinates(problem, falling(problem.floors))
        self._split = np.ascontiguousarray(coordinates.of(points))
        self._columns = coordinates.points[solution.support].T
        self._worths = np.empty(len(points))
        seconds = seconds_per_programme(problem, len(solution.support))
        self._stretch = max(4, min(STRETCH, int(_STRETCH_SECONDS / seconds)))
        self._starts = iter(range(0, len(points), self._stretch))
        self._lock, self._stop = threading.Lock(), threading.Event()
        self._done = 0

    def run(self, evaluate: Callable[..., int], monitor: Monitor) -> Floats:
        count, worths = len(self.points), self._worths
        helpers = max(min(cores(), -(-count // self._stretch)) - 1, 0)
        monitor.report(0.0, EVALUATING)
        with ThreadPoolExecutor(helpers or 1, "kernel") as pool:
            try:
                jobs = [pool.submit(self._work, evaluate, monitor.check) for _ in range(helpers)]
                # Progress is reported from the caller's thread alone.
                self._work(evaluate, lambda: monitor.report(self._done / count, EVALUATING))
                for job in jobs:
                    job.result()
            finally:
                self._stop.set()
        doubtful = np.flatnonzero(np.isnan(worths))
        if len(doubtful):
            rest = monitor.part(self._done / count, 1.0)
            points = self.points[doubtful]
            worths[doubtful] = interpolate(self.problem, self.solution, points, GlopSolver, rest)
        monitor.report(1.0, EVALUATING)
        return worths

    def _work(self, evaluate: Callable[..., int], pause: Callable[[], None]) -> None:
        size, count = self._columns.shape
        worths = self.solution.worths[self.solution.support]
        lp, kept = (self.coordinates.programme(count, worths) for _ in range(2))
        lp.worths[:count] = kept.worths[:count] = worths
        with np.errstate(over="ignore"):  # which `rough.error` allows for
            lp.rough[:size, :count], lp.rough[size, :count] = self._columns, worths
        batch = Batch(points=self._split, worths=self._worths, support_count=count)
        while True:
            with self._lock:
                start = next(self._starts, None)
            if start is None:
                return
            end = min(start + self._stretch, len(self.points))
            batch.done, batch.end = start, end
            batch.last_count = batch.was_beyond = batch.sloped_count = 0
            lp.columns[:size, :count], kept.parts[:] = self._columns, 0.0
            outcome = PAUSED
            while outcome == PAUSED:
                if self._stop.is_set():
                    return
                outcome = evaluate(batch.address, lp.address, kept.address, BUDGET)
                proven = np.count_nonzero(~np.isnan(self._worths[start : batch.done]))
                start = batch.done
                with self._lock:
                    self._done += int(proven)
                pause()
