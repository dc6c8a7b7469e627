"""Checking a solution against its own trace, with no solver.

The sources show that no worth is too high: each rests on a bound, a link or a mixture, and never
on itself. The slopes show that none is too low: together they make a function that fits all that
is stated and takes those worths.
"""

from graphlib import CycleError, TopologicalSorter

import numpy as np

from qcoe_desktop.engine.algorithms.symmetry import lowest_images
from qcoe_desktop.engine.lp.form import Form
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.problem import Problem
from qcoe_desktop.engine.solution import Solution, Source
from qcoe_desktop.engine.tolerance import GAP, ROUNDING, TIE, reach_slack, usual_step


def proves(problem: Problem, solution: Solution, monitor: Monitor) -> bool:
    """Whether the trace alone shows the solution to be right. If not, it may still be."""
    try:
        trace = solution.trace
        if trace is None or not _is_plain(problem) or flaw(problem, solution, monitor):
            return False
        stated = np.flatnonzero(np.isin(trace.sources, (Source.BOUND, Source.LINK)))
        return bool(np.isin(stated, solution.support).all())
    except (AttributeError, IndexError, TypeError, ValueError):  # it is not even well formed
        return False


def flaw(problem: Problem, solution: Solution, monitor: Monitor, leeway: float = 0.0) -> str | None:
    """The first thing that the solution's support or trace fails to bear out.

    `leeway` is a share of the numbers' size that is forgiven, beyond the engine's own tolerance.
    """
    with np.errstate(all="ignore"):
        return _Audit(problem, solution, leeway).run(monitor)


def _is_plain(problem: Problem) -> bool:
    """A trace holds neither the images mixed nor the rules' multipliers, so it cannot use them."""
    return not problem.symmetries and not len(problem.slopes.rules)


class _Audit:
    """Every test is written so that NaN fails it."""

    def __init__(self, problem: Problem, solution: Solution, leeway: float) -> None:
        self.problem, self.solution, self.leeway = problem, solution, leeway
        self.form, self.worths = Form.of(problem), solution.worths
        finite = self.worths[np.isfinite(self.worths)]
        sizes = np.abs(finite)
        self.give = GAP * usual_step(finite) + 8 * ROUNDING * np.median(sizes) if len(sizes) else 0
        self.give += leeway * sizes.max(initial=1.0)
        self.grounds: dict[int, list[int]] = {}

    def run(self, monitor: Monitor) -> str | None:
        problem, worths, support = self.problem, self.worths, self.solution.support
        if worths.shape != problem.floors.shape or not (worths < np.inf).all():
            return "it does not give one worth for each point"
        if not (worths >= problem.floors - self.give).all():
            return "a worth is below its floor"
        if not (worths[problem.links.better] >= worths[problem.links.worse] - self.give).all():
            return "a link is broken"
        held = worths[support]
        in_order = np.isfinite(held).all() and (np.diff(held) <= 0).all()
        if not in_order or len(np.unique(np.arange(len(worths))[support])) < len(support):
            return "the support is not in descending order of finite worth"
        if self.solution.trace is None:
            return None
        for row in range(len(worths)):
            monitor.check()
            if not self._same(worths[row], self._given(row)):
                return f"the source of row {row} does not give its worth"
            if not self._is_covered(row):
                return f"the slope of row {row} is not allowed, or is too low"
        try:
            TopologicalSorter(self.grounds).prepare()
        except CycleError:
            return "the trace leads in a circle"
        return None

    def _same(self, first: float, second: float) -> bool:
        return bool(first == second or abs(first - second) <= self.give)

    def _given(self, row: int) -> float:
        """The worth that a row's source proves; NaN if the source is unsound."""
        problem, trace, worths = self.problem, self.solution.trace, self.worths
        assert trace is not None
        source = Source(trace.sources[row])
        if source == Source.LINK:
            link = trace.links[row]
            self.grounds[row] = [int(problem.links.worse[link])]
            return worths[self.grounds[row][0]] if problem.links.better[link] == row else np.nan
        if source != Source.MIXTURE:
            return float(problem.floors[row]) if source == Source.BOUND else -np.inf
        used = trace.weights[row] > 0
        weights, partners = trace.weights[row][used], trace.partners[row][used]
        if not abs(weights.sum() - 1) <= TIE + self.leeway or partners.min() < 0:
            return np.nan
        self.grounds[row] = partners.tolist()
        prediction = trace.predictions[row]
        if _is_plain(problem):
            weights = weights / weights.sum()
            mixed, point = problem.points[partners], problem.points[row]
            short = self.form.split(weights @ (mixed - point))
            if self.form.steepness < np.inf:
                cost = self.form.steepness * short.max(initial=0.0)
            else:
                slack = (weights @ reach_slack(mixed, point))[self.form.attributes]
                cost = 0.0 if (short <= slack + self.leeway).all() else np.inf
            if not self._same(prediction, weights @ worths[partners] - cost):
                return np.nan
        return float(np.minimum(prediction, worths[partners].min()))

    def _is_covered(self, row: int) -> bool:
        """Whether a row's slope is allowed, and its plane clears the support points above it."""
        problem, support, worth = self.problem, self.solution.support, self.worths[row]
        assert self.solution.trace is not None
        given, allowed = self.solution.trace.slopes[row], problem.slopes
        # What is tested is the nearest slope that keeps the signs and the steepness exactly.
        slope = np.where(allowed.signs * given < 0, 0.0, given)
        size, bounded = np.abs(slope).sum(), allowed.steepness < np.inf
        if size > allowed.steepness:
            slope = slope * (allowed.steepness / size)
        blur = GAP * size + self.leeway * (1 + size)
        if not np.abs(given - slope).sum() <= blur:
            return False
        if (bounded or allowed.is_cone) and (allowed.rules @ slope > allowed.limits + blur).any():
            return False
        higher = support[self.worths[support] > worth + self.give]
        if not len(higher):
            return True
        point = problem.points[row]
        images = lowest_images(slope, problem.points[higher], problem.symmetries)
        rises = (images - point) @ slope
        if (worth + rises >= self.worths[higher] - self.give).all():
            return True
        # With no limit on its size, any direction that parts them can be multiplied up.
        return not bounded and bool((rises > reach_slack(images, point) @ np.abs(slope) / 8).all())
