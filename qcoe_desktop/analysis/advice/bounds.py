"""Stated bounds, as the estimate uses them: they hold in every draw, and they teach the formula."""

from dataclasses import dataclass, replace

import numpy as np

from qcoe_desktop.analysis.advice.formulas import Draws, Traits
from qcoe_desktop.analysis.advice.heights import Heights
from qcoe_desktop.engine.backends.solver import Solver
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.problem import Problem
from qcoe_desktop.model.arrays import Floats, Ints

#: The most bounded rows from which the formula learns.
_MOST_TEACHERS = 40
#: The lowest so many ceilings are passed on to the rows that they hold down.
_MOST_CEILINGS = 300
#: How far, as a share of the bounds' spread, a formula usually misses a bound or lies inside it.
_MISS, _SLACK = 0.08, 0.5
#: Within this share of the gap from a limit, values are squeezed together.
_FOLD = 0.1


@dataclass(frozen=True, eq=False)
class Bounds:
    """(J, 1) limits that follow from the bounds, on a scale where the gap is about 0 to 1."""

    floors: Draws
    ceilings: Draws
    teachers: Ints

    def held(self, values: Draws, rows: Ints, traits: Traits) -> Draws:
        """(R, S) values moved to within their rows' limits."""
        low, high = (
            (each[rows] - traits.level) / traits.stretch for each in (self.floors, self.ceilings)
        )
        # Rows that fall outside the same limit must not all tie on it, so they are folded back
        # to just inside, where they keep their order.
        room = np.minimum(np.maximum(high - low, 0) / 2, np.float32(_FOLD))
        with np.errstate(invalid="ignore", divide="ignore"):
            under, over = low + room - values, values - (high - room)
            lifted = low + room * _FOLD / (_FOLD + under)
            lowered = high - room * _FOLD / (_FOLD + over)
        return np.asarray(np.where(under > 0, lifted, np.where(over > 0, lowered, values)))

    def log_fit(self, values: Draws, traits: Traits) -> Draws:
        """(S,) how well the formulas' values at the `teachers` agree with their limits."""
        low, high = self.floors[self.teachers], self.ceilings[self.teachers]
        scaled = traits.level + traits.stretch * values
        miss = np.maximum(np.maximum(low - scaled, scaled - high), 0)
        # People state bounds that say something, so a value far inside its only bound is unlikely.
        slack = np.maximum(np.minimum(scaled - low, high - scaled), 0)
        return np.asarray(-(2 * np.log1p((miss / _MISS) ** 2 / 3) + slack / _SLACK).sum(axis=0))


def bounds_of(
    problem: Problem, offered: Ints, heights: Heights, solver: Solver, monitor: Monitor
) -> Bounds | None:
    """None if no row on offer has a bound. Reference rows alone say nothing about order."""
    stated = problem.floors, problem.ceilings
    known = offered[(np.isfinite(problem.floors) | np.isfinite(problem.ceilings))[offered]]
    if not len(known):
        return None
    # What follows without the answers, which may be slips, and without a default steepest change.
    problem = replace(problem, links=problem.links.subset(offered[:0]))
    if problem.slopes.automatic:
        problem = problem.with_steepness(np.inf)
    floors = problem.floors
    if np.isfinite(floors).any():
        floors = solver.solve(problem, monitor).worths
    return _scaled(stated, (floors, _ceilings(problem, heights)), known, len(offered))


def _ceilings(problem: Problem, heights: Heights) -> Floats:
    """(J,) each row's own ceiling, or a lower one that follows from another row's."""
    slopes, ceilings = problem.slopes, problem.ceilings.copy()
    lowest = np.argsort(ceilings, kind="stable")[:_MOST_CEILINGS]
    for row in lowest[np.isfinite(ceilings[lowest])].tolist():
        rises = np.where((heights.least[row] >= heights.most).all(axis=1), 0.0, np.inf)
        if slopes.steepness < np.inf:
            ahead = problem.leads(np.arange(len(ceilings)), np.array([row]))
            rises = np.minimum(rises, slopes.steepness * ahead)
        np.minimum(ceilings, problem.ceilings[row] + rises, out=ceilings)
    return ceilings


def _scaled(
    stated: tuple[Floats, Floats], implied: tuple[Floats, Floats], known: Ints, offered: int
) -> Bounds:
    numbers = np.concatenate([each[known] for each in stated])
    numbers = numbers[np.isfinite(numbers)]
    if not np.ptp(numbers):
        numbers = np.concatenate([each[np.isfinite(each)] for each in stated])
    centre = (numbers.max() + numbers.min()) / 2
    # A few rows seldom include both the best and the worst.
    count, spread = max(len(known), 2), np.ptp(numbers) or abs(centre) or 1.0
    spread *= max(1.0, (count + 1) / (count - 1) * (offered - 1) / (offered + 1))
    floors, ceilings = (
        np.where(np.isfinite(each), np.clip(0.5 + (each - centre) / spread, -1e3, 1e3), each)
        for each in implied
    )
    levels = np.where(np.isfinite(floors), floors, ceilings)[known]
    spaced = np.unique(np.linspace(0, len(known) - 1, _MOST_TEACHERS).round().astype(np.intp))
    teachers = known[np.argsort(levels, kind="stable")[spaced]]
    return Bounds(
        floors.astype(np.float32)[:, None], ceilings.astype(np.float32)[:, None], teachers
    )
