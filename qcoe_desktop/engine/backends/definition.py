"""What a backend plugin is."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import ClassVar, TypeAlias

from qcoe_desktop.engine.algorithms import interpolation, sorting
from qcoe_desktop.engine.lp.solver import LinearSolver
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.problem import Problem
from qcoe_desktop.engine.solution import Solution
from qcoe_desktop.model.arrays import Floats

Solving: TypeAlias = Callable[[Floats, Monitor], Solution]


@dataclass(frozen=True)
class Workload:
    """How many value problems are to be solved, and how many points evaluated."""

    solves: int = 1
    points: int = 0


class Backend(ABC):
    """A way to solve problems. It is called from any thread, and from several at once.

    Long work reports through its monitor often, which also raises `Cancelled` when it must
    stop. A backend that cannot prove its answer raises `SolveError`; it never returns a guess.
    """

    #: The name for `--backend`.
    name: ClassVar[str]
    #: What it is and when to choose it, in one sentence.
    summary: ClassVar[str] = ""

    def refusal(self, problem: Problem) -> str | None:
        """Why it cannot take this problem, as a clause; None if it can."""
        return None

    def overload(self, problem: Problem, workload: Workload) -> str | None:
        """Why this is too much of an analysis's work for it, as a clause; None if it is not."""
        return None

    def estimate(self, problem: Problem, workload: Workload) -> float | None:
        """Rough seconds for this work, start-up included. "auto" takes the lowest.

        None means that the backend runs only when it is asked for by name.
        """
        return None

    def prepare(self, monitor: Monitor) -> None:
        """Do any slow one-off set-up now. The window calls this in the background."""
        monitor.check()

    @abstractmethod
    def solve(self, problem: Problem, monitor: Monitor) -> Solution:
        """The envelope at the problem's own points. At least one has a floor."""

    def for_floors(self, problem: Problem) -> Solving:
        """`solve` for this problem with any (J,) floors in place of its own.

        One thread calls the result many times, so it may keep what the floors do not change.
        """
        return lambda floors, monitor: self.solve(replace(problem, floors=floors), monitor)

    @abstractmethod
    def interpolate(
        self, problem: Problem, solution: Solution, points: Floats, monitor: Monitor
    ) -> Floats:
        """The (P,) worths at (P, N) points in the problem's units; −∞ where there is none."""


class LinearBackend(Backend):
    """A backend that brings only a linear solver, and leaves the algorithms to the engine."""

    @abstractmethod
    def linear_solver(self, rules: Floats, limits: Floats) -> LinearSolver:
        """A new, empty model with these restrictions on z."""

    def solve(self, problem: Problem, monitor: Monitor) -> Solution:
        return sorting.sort(problem, self.linear_solver, monitor)

    def interpolate(
        self, problem: Problem, solution: Solution, points: Floats, monitor: Monitor
    ) -> Floats:
        return interpolation.interpolate(problem, solution, points, self.linear_solver, monitor)
