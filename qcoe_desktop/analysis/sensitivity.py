"""How the guaranteed values and their ranks move with the steepest change."""

from dataclasses import dataclass, replace
from decimal import ROUND_CEILING, Context
from itertools import groupby

import numpy as np

from qcoe_desktop.analysis.derived_problems import at_steepness, only_rows
from qcoe_desktop.analysis.phrases import Words
from qcoe_desktop.engine.algorithms import steepness
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.problem import Problem
from qcoe_desktop.engine.tolerance import VIOLATION
from qcoe_desktop.model.arrays import Bools, Floats, Ints
from qcoe_desktop.model.errors import listed, quoted
from qcoe_desktop.model.wording import floor, number

#: Sweeps reach this many times below and above the steepest change in force.
BELOW, ABOVE = 8, 16
_ACTIVITY = "Trying other steepest changes"
_SEARCHING = "Finding the smallest steepest change that fits"
_MOST_RUNS = 4
_FEW_ROWS, _WORST_ROWS = 200, 20


@dataclass(frozen=True, eq=False)
class Sweep:
    """The envelope at the alternatives for S steepest changes, all else being as stated.

    Attributes
    ----------
    constants
        (S,) positive and ascending.
    values, ranks
        (S, J), as `Envelope.values` and `Envelope.ranks`.
    fits
        (S,) whether every checked bound is kept. Where one is not, the values guarantee nothing.
    current, smallest
        The steepest change in force and the smallest that fits; None where there is none.
    """

    constants: Floats
    values: Floats
    ranks: Ints
    fits: Bools
    current: float | None
    smallest: float | None
    sentences: tuple[str, ...]

    def leading_rows(self, most: int) -> list[int]:
        """The rows on offer that come highest at any steepest change that fits, for a chart."""
        ranks = self.ranks[self.fits] if self.fits.any() else self.ranks
        order = np.lexsort((ranks.mean(axis=0), ranks.min(axis=0)))
        rows: list[int] = order[ranks[0, order] > 0][:most].tolist()
        return rows


def smallest_fitting(envelope: Envelope, monitor: Monitor | None = None) -> float | None:
    """The smallest steepest change that keeps every checked bound, rounded up to six digits.

    None if none does.
    """
    monitor = monitor or Monitor()
    if envelope.problem.ceilings.min() == np.inf:
        return 0.0
    if len(envelope.values) <= _FEW_ROWS:
        found = _search(envelope, envelope.problem, monitor)
    else:
        found = _search_in_parts(envelope, monitor)
    if not found:
        return found
    # The search ends a hair above the answer, which must not turn 2 into 2.00001.
    round_up = Context(prec=6, rounding=ROUND_CEILING).create_decimal_from_float
    tidy = float(round_up(found * (1 - VIOLATION)))
    if tidy >= found or at_steepness(envelope, tidy, monitor.part(1.0, 1.0)).consistent:
        return tidy
    return float(round_up(found))


def sweep(envelope: Envelope, monitor: Monitor | None = None, count: int = 22) -> Sweep:
    """Solve again for about `count` steepest changes around the one in force."""
    monitor = monitor or Monitor()
    smallest = smallest_fitting(envelope, monitor.part(0.0, 0.3))
    marks = [each for each in (envelope.lipschitz, smallest) if each]
    around = marks or [_natural(envelope)]
    low = max(min(around) / BELOW, (smallest or 0.0) / 2)
    spaced = [float(f"{each:.3g}") for each in np.geomspace(low, max(around) * ABOVE, count)]
    constants = np.unique([*spaced, *marks])
    values, ranks, fits = [], [], []
    for index, constant in enumerate(constants.tolist()):
        start, end = 0.3 + 0.7 * np.array([index, index + 1]) / len(constants)
        part = monitor.part(start, end, _ACTIVITY)
        solved = at_steepness(envelope, constant, part, len(constants))
        values.append(solved.values)
        ranks.append(solved.ranks)
        fits.append(solved.consistent)
    arrays = constants, np.array(values), np.array(ranks), np.array(fits)
    found = Sweep(*arrays, envelope.lipschitz, smallest, ())
    return replace(found, sentences=_sentences(envelope, found))


def _search(envelope: Envelope, problem: Problem, monitor: Monitor) -> float | None:
    return steepness.smallest_steepness(problem, envelope.solver(steepness.SOLVES), monitor)


def _search_in_parts(envelope: Envelope, monitor: Monitor) -> float | None:
    """Search on the rows behind the worst violations, and add more until the answer fits all.

    Fewer rows can only need less, so an answer that fits is the smallest. This takes a few solves
    of the whole table in place of dozens.
    """
    problem, found, done = envelope.problem, 0.0, 0.0
    solved = at_steepness(envelope, 0.0, monitor.part(0, 0)) if envelope.consistent else envelope
    taken = np.zeros(len(envelope.values), dtype=bool)
    while not solved.consistent:
        before = taken.sum()
        for row in solved.violated_rows[:_WORST_ROWS].tolist():
            taken[[row, *solved.violation(row).involved]] = True
        if taken.sum() == before:
            return _search(envelope, problem, monitor.part(done, 1.0))
        links = problem.links.subset(taken[problem.links.better] & taken[problem.links.worse])
        part = only_rows(replace(problem, links=links), np.flatnonzero(taken))
        if (needed := _search(envelope, part, monitor.part(done, done))) is None:
            return None
        found, start, done = needed, done, done + (1 - done) / 3
        solved = at_steepness(envelope, found, monitor.part(start, done, _SEARCHING))
    return found


def _natural(envelope: Envelope) -> float:
    """The slope that crosses the stated values over the breadth of the table."""
    floors, points = envelope.problem.floors, envelope.problem.points
    rise = float(np.ptp(floors[np.isfinite(floors)])) or 1.0
    return rise / (float(np.ptp(points, axis=0).max()) or 1.0)


def _sentences(envelope: Envelope, found: Sweep) -> tuple[str, ...]:
    if found.smallest is None:
        return ("No steepest change fits all that is stated, so these values guarantee nothing.",)
    project, constants = envelope.project, found.constants[found.fits]
    leaders = [tuple(np.flatnonzero(ranks == 1).tolist()) for ranks in found.ranks[found.fits]]
    runs, tried = [], iter(constants.tolist())
    for rows, run in groupby(leaders):
        span = [number(next(tried)) for _ in run]
        names = listed((quoted(project.names[row]) for row in rows), 3)
        if len(rows) > 2 and len(rows) == len(project.on_offer):
            names = "every alternative"
        where = f"from {span[0]} to {span[-1]}" if len(span) > 1 else f"at {span[0]}"
        if rows:
            runs.append((f"{names}{' (tied)' if len(rows) > 1 else ''}", where))
    sentences = []
    owner = f"the {Words.of(project).best} guarantee belongs to"
    if len(runs) == 1:
        sentences.append(f"At every steepest change tried, {runs[0][1]}, {owner} {runs[0][0]}.")
    elif runs:
        more = "; and it changes again" if len(runs) > _MOST_RUNS else ""
        shown = "; ".join(map(" ".join, runs[:_MOST_RUNS]))
        sentences.append(f"Of the steepest changes tried, {owner} {shown}{more}.")
    if found.smallest:
        sentences.append(
            f"Below {floor(found.smallest, 6)}, the stated {project.checked_bound.value} bounds "
            "are broken."
        )
    sentences.append("A larger steepest change assumes less, and so guarantees less.")
    return tuple(sentences)
