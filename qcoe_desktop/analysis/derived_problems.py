"""Solving a problem that was derived from an envelope's own."""

from dataclasses import replace

import numpy as np

from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.problem import Problem
from qcoe_desktop.model.arrays import Ints


def at_steepness(
    envelope: Envelope, constant: float, monitor: Monitor, solves: int = 1
) -> Envelope:
    """The envelope with another steepest change."""
    problem = envelope.problem.with_steepness(constant)
    solver = envelope.solver(solves)
    solution = solver.solve(problem, monitor)
    return replace(envelope, problem=problem, solution=solution, backend=solver.ran)


def stated_rows(problem: Problem) -> Ints:
    """The rows with a bound or a link. No other holds anybody up or down."""
    stated = np.isfinite(problem.floors) | np.isfinite(problem.ceilings)
    stated[problem.links.better] = stated[problem.links.worse] = True
    return np.flatnonzero(stated)


def only_rows(problem: Problem, rows: Ints) -> Problem:
    """The problem on some rows, in ascending order. They must include all that are linked."""
    links = problem.links
    better, worse = np.searchsorted(rows, links.better), np.searchsorted(rows, links.worse)
    return replace(
        problem,
        points=problem.points[rows],
        opposite=None if problem.opposite is None else problem.opposite[rows],
        floors=problem.floors[rows],
        ceilings=problem.ceilings[rows],
        links=replace(links, better=better, worse=worse),
    )
