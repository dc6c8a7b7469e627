"""The smallest steepest change at which the envelope keeps within the checked bounds."""

from dataclasses import replace

import numpy as np

from qcoe_desktop.engine.backends.definition import Backend
from qcoe_desktop.engine.backends.solver import Solver
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.problem import Problem
from qcoe_desktop.engine.tolerance import RESOLUTION, ROUNDING, VIOLATION
from qcoe_desktop.model.arrays import Floats

#: About how many solves a search takes, for choosing a backend.
SOLVES = 12
_ACTIVITY = "Finding the smallest steepest change that fits"


def allowance(problem: Problem) -> float:
    """By how much a worth may pass its ceiling before that counts as a violation."""
    stated = np.concatenate([problem.floors, problem.ceilings])
    stated = stated[np.isfinite(stated)]
    if not len(stated):
        return 0.0
    # A ceiling above every floor can never be reached, however generous it is.
    stated = np.minimum(stated, problem.floors.max())
    return float(VIOLATION * np.ptp(stated) + 8 * ROUNDING * np.abs(stated).max())


def excess(problem: Problem, worths: Floats) -> float:
    """The most by which a worth passes its ceiling; −∞ if there are no ceilings."""
    return float((worths - problem.ceilings).max())


def smallest_steepness(
    problem: Problem, backend: Solver | Backend, monitor: Monitor, start: float = 0.0
) -> float | None:
    """The least steepness from `start` up that violates no ceiling; None if none does.

    The envelope falls as the steepness grows, and nearly in a straight line. So the search
    follows secants from the side that does not fit, and halves its bracket when they stall.
    """
    problem = replace(problem, slopes=replace(problem.slopes, automatic=False))
    allowed, step = allowance(problem), 0

    def over(steepness: float) -> float:
        nonlocal step
        part = monitor.part(1 - 0.8**step, 1 - 0.8 ** (step + 1), _ACTIVITY)
        step += 1
        return excess(problem, backend.solve(problem.with_steepness(steepness), part).worths)

    misses = [(start, over(start))]
    if misses[0][1] <= allowed:
        return start
    limit = over(np.inf)
    if limit > allowed:
        return None
    goal = max(limit, 0.0) + allowed / 1000
    high, width = np.inf, np.inf
    while True:
        low, miss = misses[-1]
        if high < np.inf and high - low <= RESOLUTION * high:
            return float(high)
        fallback = (low + high) / 2
        if high == np.inf:
            fallback = 2 * low or miss / (float(np.ptp(problem.points, axis=0).max()) or 1.0)
        trial, on_secant = fallback, False
        if len(misses) > 1 and misses[-2][1] > miss and (high - low <= width / 2 or step % 3):
            before, missed = misses[-2]
            root = low + (miss - max(limit, 0.0)) * (low - before) / (missed - miss)
            # A secant that lands on the bracket's end is tested from just inside it.
            root = min(root, high * (1 - RESOLUTION / 2))
            if root > low:
                trial, on_secant = root, True
        if high == np.inf and not on_secant and step > 8:
            trial *= 8
        width = high - low
        if not trial < 1e200:
            return None
        if (miss := over(trial)) > goal:
            misses.append((trial, miss))
        else:
            high = trial
