"""Fitting noisy values before they are enveloped.

The bounds that drive the envelope are read as measurements that may be wrong either way. A checked
bound equal to its row's measurement is part of that measurement. All else stays as stated: other
checked bounds, reference rows, preferences and assumptions.
"""

import time
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from qcoe_desktop.analysis.derived_problems import only_rows
from qcoe_desktop.analysis.fits import least_squares
from qcoe_desktop.engine.algorithms.steepness import allowance
from qcoe_desktop.engine.child_process import stream
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.model.arrays import Floats, Ints
from qcoe_desktop.model.errors import InputError
from qcoe_desktop.model.project import Project
from qcoe_desktop.model.wording import ceiling, counted, number

Method = Literal["max-error", "least-squares"]

#: The most alternatives that least squares takes, counting those with a bound or a preference.
MOST_ROWS = 100
DEFAULT_SECONDS = 30.0
#: Time beyond the limit for the solver's process to start, and to hand over its last bound.
_GRACE_SECONDS = 3.0
_HALVINGS = 44


@dataclass(frozen=True, eq=False)
class Fit:
    """Values for the measured rows that some admissible function takes exactly.

    Attributes
    ----------
    rows, stated, fitted
        (M,) the measured rows, with their values before and after.
    project
        The project with the fitted values in place of the stated ones.
    proven, gap
        Whether no fit is better, and the share of its error that a better one could save.
    """

    method: Method
    rows: Ints
    stated: Floats
    fitted: Floats
    project: Project
    proven: bool
    gap: float
    headline: str
    notes: tuple[str, ...]

    @property
    def changes(self) -> Floats:
        return self.fitted - self.stated

    @property
    def moved(self) -> Ints:
        """The positions in `rows` of the values that change, the furthest first."""
        order = np.argsort(-np.abs(self.changes), kind="stable")
        return order[: np.count_nonzero(self.changes)]

    @property
    def largest_error(self) -> float:
        return float(np.abs(self.changes).max())

    @property
    def squared_error(self) -> float:
        return float(np.square(self.changes).sum())

    @property
    def sentences(self) -> tuple[str, ...]:
        return (self.headline, *self.notes)


def measured_rows(project: Project) -> Ints:
    """The real rows, on offer or not, that have a value to fit."""
    rows = project.real_rows
    return rows[np.isfinite(project.bounds(project.driving_bound)[rows])]


def fit_max_error(envelope: Envelope, monitor: Monitor | None = None) -> Fit:
    """The fit whose largest error is least. Of all such fits it is the most cautious.

    If that would take values below 0 where none is stated so, it stops at the lowest stated.
    """
    data = _Data(envelope, monitor or Monitor())
    worths = data.least_max_error()
    ceilings = data.problem.ceilings
    lowest = min(float(data.worths.min()), float(ceilings.min()))
    if lowest < 0 or worths[data.rows].min() >= 0:
        return data.fit("max-error", worths, 0.0)
    # Cut off from below, a function stays admissible and comes no further from a measurement.
    fit = data.fit("max-error", np.maximum(worths, lowest), 0.0)
    note = f"It stops at {number(envelope.project.sign * lowest)}, so that no value changes sign."
    return replace(fit, notes=(*fit.notes, note))


def fit_least_squares(envelope: Envelope, monitor: Monitor | None = None) -> Fit:
    """The fit whose sum of squared errors is least, or the best found within the time limit."""
    monitor = monitor or Monitor()
    data = _Data(envelope, monitor.part(0.0, 0.0))
    problem, links = data.problem, data.problem.links
    stated = np.isfinite(envelope.problem.floors) | np.isfinite(problem.ceilings)
    rows = np.unique(np.concatenate([np.flatnonzero(stated), links.better, links.worse]))
    if len(rows) > MOST_ROWS:
        raise InputError(
            f"least squares takes up to {MOST_ROWS} alternatives with a bound or a preference, "
            f"and there are {len(rows):,}",
            cure="Use the fit with the least maximum error, which takes any number.",
        )
    project = envelope.project
    for name, attribute in project.intervals:
        if (row := project.row_of[name]) in rows:
            raise InputError(
                "least squares needs every level exactly",
                project.place_of(row, attribute),
                "Type it, or use the fit with the least maximum error.",
            )
    worths = data.least_max_error()
    if np.array_equal(worths[data.rows], data.worths):
        return data.fit("least-squares", worths, 0.0)

    measured = np.full(len(worths), np.nan)
    measured[data.rows] = data.worths
    seconds = monitor.time_limit or DEFAULT_SECONDS
    linear, reason = envelope.registry.linear_backend(), "it is a quadratic programme"
    envelope.solver().ran_elsewhere("The search for a fit", f"SCIP and {linear.name}", reason)
    part = replace(only_rows(problem, rows), opposite=None)
    request = part, measured[rows], worths[rows], linear.linear_solver, seconds
    latest, begun = least_squares.Progress(worths[rows], 0.0), time.monotonic()
    with stream(least_squares.search, *request) as found:
        for progress in found:
            latest, used = progress or latest, time.monotonic() - begun
            if used > seconds + _GRACE_SECONDS:
                break
            gap = _gap(latest.worths - measured[rows], latest.bound)
            monitor.report(min(used / seconds, 1.0), f"Fitting by least squares, gap {gap:.1%}")
    # The engine has the last word, so that the fitted project reproduces its own values.
    floors = problem.floors.copy()
    floors[rows] = np.maximum(floors[rows], latest.worths)
    worths = data.solve(floors)
    return data.fit("least-squares", worths, _gap(worths - measured, latest.bound), seconds)


def _gap(errors: Floats, bound: float) -> float:
    squares = float(np.nansum(np.square(errors)))
    return max(1 - bound / squares, 0.0) if squares else 0.0


class _Data:
    """A problem split into measurements, and the rest that must hold."""

    def __init__(self, envelope: Envelope, monitor: Monitor) -> None:
        self.envelope, self.monitor = envelope, monitor
        project, problem = envelope.project, envelope.problem
        self.rows = rows = measured_rows(project)
        if not len(rows):
            raise InputError(
                "there are no values to fit",
                "alternatives",
                f"Enter each measured value as its alternative's {project.driving_bound.value} "
                "bound.",
            )
        self.worths = problem.floors[rows]
        self.pinned = rows[problem.ceilings[rows] == self.worths]
        floors, ceilings = problem.floors.copy(), problem.ceilings.copy()
        floors[rows], ceilings[self.pinned] = -np.inf, np.inf
        self.problem = replace(problem, floors=floors, ceilings=ceilings)
        self.allowed = allowance(problem)

    def solve(self, floors: Floats, solves: int = 1, done: float = 1.0) -> Floats:
        problem = replace(self.problem, floors=floors)
        part = self.monitor.part(done, done, "Fitting")
        return self.envelope.solver(solves).solve(problem, part).worths

    def least_max_error(self) -> Floats:
        """(J,) the lowest worths that keep within the least possible error of each measurement."""
        rows, worths = self.rows, self.envelope.solution.worths
        lift = float((worths[rows] - self.worths).max())
        over = float((worths - self.problem.ceilings).max())
        if max(lift, over) <= self.allowed:
            worths = worths.copy()
            worths[rows] = self.worths
            return worths
        if self.problem.floors.max() == -np.inf:
            # Lowering every measurement alike lowers the whole envelope by as much.
            return worths - max(lift / 2, over)
        return self._bisect()

    def _bisect(self) -> Floats:
        """Reference rows stay put while the measurements fall, so the error needs a search."""
        rows, problem = self.rows, self.problem

        def within(error: float, done: float) -> Floats | None:
            floors, ceilings = problem.floors.copy(), problem.ceilings.copy()
            floors[rows] = self.worths - error
            ceilings[rows] = np.minimum(ceilings[rows], self.worths + error)
            worths = self.solve(floors, _HALVINGS, done)
            return worths if (worths - ceilings).max() <= self.allowed / 10 else None

        stated = np.concatenate([self.worths, problem.floors, problem.ceilings])
        low, high = 0.0, float(np.ptp(stated[np.isfinite(stated)]))
        best = within(high, 0.0)
        if best is None:
            raise InputError(
                "the other statements clash whatever the measured values are",
                cure="Mend that conflict first.",
            )
        for step in range(_HALVINGS):
            middle = (low + high) / 2
            if (found := within(middle, step / _HALVINGS)) is None:
                low = middle
            else:
                high, best = middle, found
        return best

    def fit(self, method: Method, worths: Floats, gap: float, seconds: float = 0.0) -> Fit:
        project, rows = self.envelope.project, self.rows
        worths = np.minimum(worths, self.problem.ceilings)
        unmoved = np.abs(worths[rows] - self.worths) <= self.allowed / 100
        worths[rows] = np.where(unmoved, self.worths, worths[rows])
        values = project.sign * worths + 0.0
        driving = project.bounds(project.driving_bound).copy()
        checked = project.bounds(project.checked_bound).copy()
        stated, fitted = driving[rows], values[rows]
        driving[rows], checked[self.pinned] = fitted, values[self.pinned]
        lower, upper = (driving, checked)[:: project.sign]
        after = replace(project, lower=lower, upper=upper)
        proven = gap <= 2 * least_squares.PROVEN_GAP
        fit = Fit(method, rows, stated, fitted, after, proven, gap, "", ())
        return replace(fit, headline=_headline(fit, seconds), notes=self._notes(fit))

    def _notes(self, fit: Fit) -> tuple[str, ...]:
        which = self.envelope.project.driving_bound.value
        notes = [
            f"A fit is for noisy measurements: it reads each {which} bound as one that may be too "
            f"high or too low. True {which} bounds need no fit.",
            "The preferences and assumptions are kept as stated.",
        ]
        if fit.largest_error:
            notes.append("Values built on a fit are estimates, and no longer guarantees.")
        if fit.largest_error and fit.method == "max-error":
            notes.append("This is the most cautious such fit, so it also moves values that agree.")
        return tuple(notes)


def _headline(fit: Fit, seconds: float) -> str:
    if not fit.largest_error:
        return "The stated values already fit the assumptions exactly, so nothing needs to change."
    moved, largest = counted(len(fit.moved), "value"), ceiling(fit.largest_error)
    start = (
        f"Moving {moved} by at most {largest} makes {'them' if len(fit.moved) > 1 else 'it'} fit"
    )
    if fit.method == "max-error":
        return f"{start}. No smaller limit would do."
    start += f", with a sum of squared changes of {number(fit.squared_error, 5)}."
    if fit.proven:
        return f"{start} That is proven to be the least (gap {fit.gap:.3%})."
    return (
        f"{start} This is the best found with a limit of {number(seconds)} s, and is not proven: "
        f"the least sum may be up to {ceiling(100 * fit.gap, 3)}% smaller."
    )
