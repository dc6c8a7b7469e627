"""The envelope of a project, in the user's own units and names."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from qcoe_desktop.engine.algorithms.interpolation import Interpolator
from qcoe_desktop.engine.algorithms.sorting import sort
from qcoe_desktop.engine.algorithms.steepness import allowance
from qcoe_desktop.engine.backends.solver import Log, Solver
from qcoe_desktop.engine.constraints.flat_slopes import FlatSlopes, flat_slopes
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.plugins.registry import Registry
from qcoe_desktop.engine.problem import Problem
from qcoe_desktop.engine.solution import Solution, Source, Trace
from qcoe_desktop.engine.tolerance import ROUNDING, TIE
from qcoe_desktop.model import limits
from qcoe_desktop.model.arrays import Floats, Ints
from qcoe_desktop.model.errors import InputError, listed, quoted
from qcoe_desktop.model.project import Project
from qcoe_desktop.model.wording import guarantee, number

#: The work that needs dual weights, for a note on where it ran.
PROOFS = "Reasons and contours"


@dataclass(frozen=True)
class Violation:
    """An alternative whose guaranteed value passes its checked bound.

    `involved` holds the other rows whose bounds, preferences or positions force that value.
    """

    row: int
    involved: tuple[int, ...]
    message: str


@dataclass(frozen=True, eq=False, repr=False)
class Envelope:
    """The value guaranteed under every function that fits a project. Safe to share by threads.

    Attributes
    ----------
    problem
        What was solved. An automatic steepest change is here at its fitted value.
    backend
        The name of the backend that ran.
    requested
        The backend asked for. Analyses use it too; with "auto", each chooses afresh.
    """

    project: Project
    problem: Problem
    solution: Solution
    backend: str
    requested: str
    registry: Registry
    log: Log = field(default_factory=Log, kw_only=True)

    @property
    def backend_notes(self) -> tuple[str, ...]:
        """Which backends failed, and what has so far run on another than the one asked for."""
        return tuple(self.log.notes)

    @property
    def members(self) -> tuple[Envelope, ...]:
        """The envelopes of which this is the least: itself, unless it is a group's."""
        return (self,)

    def solver(self, solves: int = 1) -> Solver:
        """The way to the backends, for an analysis that takes about so many solves."""
        return Solver(self.registry, self.requested, self.log, solves)

    @cached_property
    def values(self) -> Floats:
        """(J,) in the project's order; −∞ (+∞ for costs) where nothing is guaranteed."""
        values = self._as_values(self.solution.worths)
        values.flags.writeable = False
        return values

    @cached_property
    def order(self) -> Ints:
        """The rows from the best guarantee to the worst.

        Ties follow the stated preferences, and otherwise keep the project's order.
        """
        tiers, links = self._tiers, self.problem.links
        tied = links.subset(tiers[links.better] == tiers[links.worse])
        return np.lexsort((tied.depths(len(tiers)), tiers))

    @cached_property
    def ranks(self) -> Ints:
        """(J,) each row's place among those on offer, from 1. Ties share one; 0 if not on offer."""
        offered = self.project.on_offer
        tiers = self._tiers[offered]
        ranks = np.zeros(len(self.values), dtype=np.intp)
        ranks[offered] = 1 + np.searchsorted(np.sort(tiers), tiers)
        return ranks

    @cached_property
    def _tiers(self) -> Ints:
        """(J,) 0 for the best worth, 1 for the next, with rounding errors read as ties."""
        worths, places = np.unique(-self.solution.worths, return_inverse=True)
        sizes = np.abs(np.where(np.isfinite(worths), worths, 0.0))
        blur = TIE * (sizes + np.median(sizes))
        tiers: Ints = np.cumsum(np.diff(worths, prepend=-np.inf) > blur)[places] - 1
        return tiers

    @property
    def lipschitz(self) -> float | None:
        """The steepest change in force, or None."""
        steepness = self.problem.slopes.steepness
        return steepness if steepness < np.inf else None

    @cached_property
    def trace(self) -> Trace:
        """Why each alternative has its value, in the problem's units."""
        trace = self.solution.trace
        trace = trace or sort(self.problem, self.solver().linear(PROOFS), Monitor()).trace
        assert trace is not None
        return trace

    @cached_property
    def flat_slopes(self) -> tuple[FlatSlopes, ...]:
        """The attributes that the slope rules leave worth nothing, and why."""
        return flat_slopes(self.project, self.problem, self.registry)

    @property
    def slopes(self) -> Floats:
        """(J, N) each alternative's slope, as value per unit of each attribute."""
        return self.project.sign * self.trace.slopes / self.project.scales

    def __call__(
        self, points: ArrayLike, monitor: Monitor | None = None, *, insist: bool = True
    ) -> Floats:
        """The (P,) guaranteed values at (P, N) points in the attributes' own units.

        Without `insist`, another backend takes the work if the one that was named cannot.
        """
        solver = Solver(self.registry, self.requested, self.log, insist=insist)
        scaled = self.scaled(points)
        if not len(scaled):
            return np.empty(0)
        worths = solver.interpolate(self.problem, self.solution, scaled, monitor or Monitor())
        return self._as_values(worths)

    def _as_values(self, worths: Floats) -> Floats:
        """In the user's sense, with dust such as 100 − 100 × 1.0000000000000002 read as 0."""
        floors = self.problem.floors
        dust = 4 * ROUNDING * abs(floors.max())
        if dust < np.inf and not floors[np.abs(floors) < dust].any():
            worths = np.where(np.abs(worths) < dust, 0.0, worths)
        return self.project.sign * worths + 0.0

    def scaled(self, points: ArrayLike) -> Floats:
        """Check (P, N) points, or one (N,) point, and give them as (P, N) in problem units."""
        size = len(self.project.attributes)
        cure = f"Give rows of {size} finite numbers: {listed(self.project.attribute_names)}."
        try:
            array = np.asarray(points, dtype=float)
        except (TypeError, ValueError):
            raise InputError("they are not a table of numbers", "points", cure) from None
        if array.shape in ((size,), (0,)):
            array = array.reshape(-1, size)
        if array.ndim != 2 or array.shape[1] != size:
            raise InputError(f"their shape is {array.shape}", "points", cure)
        if not (usable := np.abs(array) <= limits.LARGEST_NUMBER).all():
            row, column = np.argwhere(~usable)[0].tolist()
            place = f"points[{row}], {quoted(self.project.attribute_names[column])}"
            raise InputError(f"{array[row, column]} is not a usable number", place, cure)
        return np.ascontiguousarray(array / self.project.scales)

    def interpolator(self, monitor: Monitor | None = None) -> Interpolator:
        """A fresh tool for proofs and exact level sets, in the problem's units."""
        return Interpolator(self.problem, self.solution, self.solver().linear(PROOFS), monitor)

    def grounds(self, row: int) -> list[int]:
        """The rows that this one's value rests on directly."""
        trace = self.trace
        if trace.sources[row] == Source.LINK:
            return [int(self.problem.links.worse[trace.links[row]])]
        if trace.sources[row] == Source.MIXTURE:
            return list(dict.fromkeys(trace.partners[row][trace.weights[row] > 0].tolist()))
        return []

    @cached_property
    def violated_rows(self) -> Ints:
        """The rows whose checked bound is passed, the worst first.

        Of those passed by as much, one that an answer lifts comes first: the others follow from it.
        """
        over = self.solution.worths - self.problem.ceilings
        rows = np.flatnonzero(over > 0)
        if len(rows):
            rows = rows[over[rows] > allowance(self.problem)]
        if len(rows) < 2:
            return rows
        sizes = np.round(over[rows] / over[rows].max(), 6)
        return rows[np.lexsort((-over[rows], self.trace.sources[rows] != Source.LINK, -sizes))]

    @property
    def consistent(self) -> bool:
        """Whether any function fits everything stated. If not, the values guarantee nothing."""
        return not len(self.violated_rows)

    @property
    def violations(self) -> list[Violation]:
        return [self.violation(row) for row in self.violated_rows.tolist()]

    def violation(self, row: int) -> Violation:
        """One of `violated_rows`, with the rows that force it."""
        involved, seen = [row], {row}
        for known in involved:  # grows as it is read
            fresh = [each for each in self.grounds(known) if each not in seen]
            seen.update(fresh)
            involved += fresh
        project, which = self.project, self.project.checked_bound
        forced, side = ("at least", "above") if project.sign > 0 else ("at most", "below")
        value, bound = self.values[row], project.bounds(which)[row]
        digits = 6 if number(value, 5) != number(bound, 5) else 12
        least = guarantee(value, digits, costs=project.sign < 0)
        message = (
            f"{quoted(project.names[row])} must be {forced} {least}, "
            f"{side} its {which.value} bound of {number(bound, digits)}, because of "
            f"{listed(quoted(project.names[each]) for each in involved[1:]) or 'its own bounds'}."
        )
        return Violation(row, tuple(involved[1:]), message)

    def __repr__(self) -> str:
        return f"<Envelope of {self.project!r}, by {self.backend}>"
