"""How sure the values are: ranges, maximum regret, and what is necessarily better."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from qcoe_desktop.analysis.choice.best_cases import SOLVES, Raising
from qcoe_desktop.analysis.derived_problems import stated_rows
from qcoe_desktop.engine.backends.solver import Log, Solver
from qcoe_desktop.engine.constraints.assembly import build_problem
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.plugins.registry import AUTO, Registry, default_registry
from qcoe_desktop.engine.problem import Problem
from qcoe_desktop.engine.solution import Solution
from qcoe_desktop.engine.solving import solve
from qcoe_desktop.engine.tolerance import NEGLIGIBLE
from qcoe_desktop.model.arrays import Bools, Floats, Ints
from qcoe_desktop.model.errors import InputError, listed, quoted
from qcoe_desktop.model.project import Project
from qcoe_desktop.model.wording import ceiling, counted, number

#: With more alternatives on offer, the graph of what is necessarily better is not kept.
MOST_IN_GRAPH = 500
_QUICK_ROWS, _QUICK_ROWS_WITH_UNKNOWNS, _QUICK_ROWS_WITH_IMAGES = 1200, 60, 30
_QUICK_ROWS_SEARCHED, _QUICK_CELLS = 200, 10_000


@dataclass(frozen=True, eq=False)
class Ranges:
    """What every function that fits agrees on. Arrays are (J,), in the project's order.

    Attributes
    ----------
    guaranteed, best
        The two ends of each value's range. For costs `best` is the lower one. Either may be
        infinite.
    regret
        The most that another alternative on offer can be better than this one: 0 or more.
    rivals
        The row that can be better by that much; −1 where the regret is 0.
    beats
        How many others on offer this one is necessarily at least as good as.
    edges
        (better, worse) rows on offer, without those that follow from others. Rows that
        necessarily tie form a ring. None above `MOST_IN_GRAPH` alternatives.
    notes
        What the ranges assume, and why any is unbounded.
    """

    project: Project
    guaranteed: Floats
    best: Floats
    regret: Floats
    rivals: Ints
    beats: Ints
    edges: tuple[tuple[int, int], ...] | None
    notes: tuple[str, ...]

    @property
    def order(self) -> Ints:
        """The rows on offer from the least maximum regret up, then by guarantee."""
        rows, sign = self.project.on_offer, self.project.sign
        keys = (-self.beats[rows], -sign * self.guaranteed[rows], _levels(self.regret[rows]))
        return rows[np.lexsort(keys)]

    def least_regret(self, among: Ints | None = None) -> list[int]:
        """The rows, by default of all on offer, that share the least finite maximum regret.

        One that is necessarily no better than another of them, and does not tie, is left out.
        """
        rows = self.order if among is None else self.order[np.isin(self.order, among)]
        rows = rows[np.isfinite(self.regret[rows])]
        rows = rows[_levels(self.regret[rows]) == 0]
        edges = np.array(self.edges or (), dtype=np.intp).reshape(-1, 2)
        better, worse = edges[np.isin(edges, rows).all(axis=1)].T
        below = worse[self.beats[better] > self.beats[worse]]
        while len(tied := np.setdiff1d(worse[np.isin(better, below)], below)):
            below = np.append(below, tied)
        return [int(row) for row in rows[~np.isin(rows, below)]]

    @property
    def summary(self) -> str:
        """The choice with the least maximum regret, in a sentence."""
        rows = self.least_regret()
        if not rows:
            return "No choice has a limit on its regret: another could be better by any amount."
        names = listed((quoted(self.project.names[row]) for row in rows), most=4)
        verb = "has" if len(rows) == 1 else "share"
        if self.regret[rows[0]] == 0:
            return f"{names} {verb} a maximum regret of 0: nothing on offer can be better."
        return (
            f"{names} {verb} the least maximum regret: nothing on offer can be better by more "
            f"than {ceiling(self.regret[rows[0]], 3)}."
        )


def best_case(
    project: Project, *, monitor: Monitor | None = None, registry: Registry | None = None
) -> Floats:
    """(J,) the best value that each alternative can have; +∞ (−∞ for costs) if it has no limit."""
    columns = _columns(envelope_of(project, monitor, registry), monitor)
    return np.array([project.sign * best + 0.0 for best, _ in columns])


def max_regret(
    project: Project, *, monitor: Monitor | None = None, registry: Registry | None = None
) -> Floats:
    """(J, J): at [a, b], the most that b can be better than a; +∞ if that has no limit."""
    return regret_table(envelope_of(project, monitor, registry), monitor)


def regret_table(envelope: Envelope, monitor: Monitor | None = None) -> Floats:
    """`max_regret` for a project that is solved already."""
    table = np.empty((len(envelope.values),) * 2)
    for row, (_, regrets) in enumerate(_columns(envelope, monitor)):
        table[:, row] = regrets
    return table


def envelope_of(
    project: Project,
    monitor: Monitor | None = None,
    registry: Registry | None = None,
    *,
    tell: Callable[[str], None] | None = None,
) -> Envelope:
    """A project's envelope, which guarantees nothing if there is no bound to start from."""
    registry = registry or default_registry()
    if np.isfinite(project.bounds(project.driving_bound)).any():
        return solve(project, monitor=monitor and monitor.part(0, 0), registry=registry, tell=tell)
    problem = build_problem(project, registry)
    nothing = Solution(problem.floors, np.empty(0, dtype=np.intp))
    return Envelope(project, problem, nothing, AUTO, AUTO, registry, log=Log(tell))


def is_quick(problem: Problem, solver: Solver) -> bool:
    """Whether the ranges are worth finding unasked. They take a few solves for every row.

    A large table is quick only if few of its rows are searched, and `solver` runs compiled code.
    """
    rows = len(problem.points)
    if any(groups.shape[1] > 1 for groups in problem.symmetries):
        return rows <= _QUICK_ROWS_WITH_IMAGES
    if problem.opposite is not None:
        return rows <= _QUICK_ROWS_WITH_UNKNOWNS
    return rows <= _QUICK_ROWS and (
        rows <= _QUICK_ROWS_SEARCHED
        or (
            problem.points.size <= _QUICK_CELLS
            and len(stated_rows(problem)) <= _QUICK_ROWS_SEARCHED
            and not solver.expecting(SOLVES * rows).is_interpreted(problem)
        )
    )


def find_ranges(
    envelope: Envelope, monitor: Monitor | None = None, *, contenders: Ints | None = None
) -> Ranges:
    """Every range and regret. An automatic steepest change stays at its fitted value.

    Values read strict answers as weak ones. Given the rows of the `contenders`, among whom a best
    one is, regrets are against them alone and no best case on offer is beyond theirs.
    """
    project, count = envelope.project, len(envelope.values)
    offered = np.isin(np.arange(count), project.on_offer)
    running = offered if contenders is None else np.isin(np.arange(count), contenders)
    best, regret = np.empty(count), np.zeros(count)
    rivals, beats = np.full(count, -1, dtype=np.intp), np.zeros(count, dtype=np.intp)
    drawn: list[Bools] | None = [] if offered.sum() <= MOST_IN_GRAPH else None
    for row, (highest, regrets) in enumerate(_columns(envelope, monitor)):
        best[row] = highest
        if running[row]:
            worse = regrets > regret
            regret[worse], rivals[worse] = regrets[worse], row
        if offered[row]:
            beats += regrets <= 0
            beats[row] -= 1
            if drawn is not None:
                drawn.append(regrets[offered] <= 0)
    best[offered] = np.minimum(best[offered], best[running].max(initial=-np.inf))
    best = project.sign * best + 0.0
    unbeaten = offered & (regret == 0)
    beats[unbeaten] = offered.sum() - 1
    drawn = drawn and [above | unbeaten[offered] for above in drawn]
    edges = None if drawn is None else _fewest_edges(drawn, project.on_offer)
    notes = _notes(project, envelope.problem, best, regret)
    return Ranges(project, envelope.values, best, regret, rivals, beats, edges, notes)


def _columns(envelope: Envelope, monitor: Monitor | None) -> Iterator[tuple[float, Floats]]:
    """Each row's best worth, and the regret of every row against it."""
    if not envelope.consistent:
        first = envelope.violation(int(envelope.violated_rows[0]))
        raise InputError(
            f"there are no ranges, as no function fits all that is stated: {first.message}",
            cure="Resolve the conflict first.",
        )
    monitor, worths = monitor or Monitor(), envelope.solution.worths
    raising = Raising(envelope.problem, worths, envelope.solver(SOLVES * len(worths)))
    return raising.best_cases(monitor)


def _levels(regrets: Floats) -> Ints:
    """Each regret's place from the least up. Those that differ only by rounding share one."""
    return np.searchsorted(np.sort(regrets), regrets * (1 - NEGLIGIBLE))


def _fewest_edges(columns: list[Bools], rows: Ints) -> tuple[tuple[int, int], ...]:
    """The transitive reduction, given for each row which rows are at least as good."""
    if not columns:
        return ()
    above = np.array(columns).T
    heads = (above & above.T).argmax(axis=1)
    is_head = heads == np.arange(len(rows))
    strict = above & ~above.T & is_head & is_head[:, None]
    edges = np.argwhere(strict & (strict.astype(np.float32) @ strict == 0)).tolist()
    for head in np.unique(heads[~is_head]).tolist():
        ring = np.flatnonzero(heads == head).tolist()
        edges += [[ring[index - 1], row] for index, row in enumerate(ring)]
    return tuple((int(rows[better]), int(rows[worse])) for better, worse in edges)


def assumed_by_default(problem: Problem) -> list[str]:
    """What ranges and regrets rest on that nobody stated."""
    if not problem.slopes.automatic:
        return []
    return [
        "The numbers assume that the value changes no faster than the answers require (a steepest "
        f"change of {number(problem.slopes.steepness, 4)}). That is a default, not something that "
        "was stated. A larger one widens the ranges, and no contender is ruled out on it."
    ]


def _notes(project: Project, problem: Problem, best: Floats, regret: Floats) -> tuple[str, ...]:
    checked = project.checked_bound.value
    notes = [
        "A range holds every value that fits what was stated. A better guarantee does not make "
        "an alternative better: only a regret of 0 or less does."
    ]
    notes += assumed_by_default(problem)
    if problem.slopes.steepness < np.inf and not problem.slopes.automatic:
        steepness = number(problem.slopes.steepness, 4)
        notes.append(f"The ranges and regrets rest on the stated steepest change of {steepness}.")
    if problem.floors.max() == -np.inf:
        notes.append(f"Nothing is guaranteed, as no {project.driving_bound.value} bound is stated.")
    unbounded = np.isinf(best[project.on_offer]).sum()
    if unbounded and problem.ceilings.min() == np.inf:
        notes.append(f"No best case has a limit, as no {checked} bound is stated.")
    elif unbounded:
        notes.append(
            f"The best case has no limit for {counted(int(unbounded), 'alternative')}: the value "
            f"may jump, and no stated {checked} bound holds it back there. "
            "State a steepest change to limit it."
        )
    if np.isinf(regret[project.on_offer]).any():
        notes.append("Where a regret has no limit, it is because no steepest change is stated.")
    return tuple(notes)
