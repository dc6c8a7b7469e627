"""Running work on the backend that was asked for, and believing no outside one unchecked."""

import warnings
from collections.abc import Callable
from contextlib import suppress
from copy import deepcopy
from dataclasses import dataclass, field, replace
from types import SimpleNamespace
from typing import Any, TypeVar

import numpy as np

from qcoe_desktop.engine.algorithms.sorting import sort
from qcoe_desktop.engine.backends import certificates
from qcoe_desktop.engine.backends.definition import Backend, LinearBackend, Solving, Workload
from qcoe_desktop.engine.lp.solver import LinearSolverFactory
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.plugins.registry import AUTO, Registry, blaming
from qcoe_desktop.engine.problem import Problem
from qcoe_desktop.engine.solution import Solution
from qcoe_desktop.engine.tolerance import AGREEMENT, NEGLIGIBLE
from qcoe_desktop.model.arrays import Floats
from qcoe_desktop.model.errors import PluginError, SolveError, quoted
from qcoe_desktop.model.wording import number

Answer = TypeVar("Answer")
_CALLS = ("set_row", "clear_row", "minimise")


class BackendWarning(UserWarning):
    """A backend failed, and another did its work."""


class _WrongAnswer(PluginError):
    """A backend's answer is not that of a trusted one."""


class _Exact(LinearBackend):
    """Its solver never answers, which leaves every programme to the engine's exact arithmetic."""

    def linear_solver(self, rules: Floats, limits: Floats) -> Any:
        return SimpleNamespace(**dict.fromkeys(_CALLS, lambda *_: None))


@dataclass
class Log:
    """What there is to say about the backends behind one envelope and all its analyses.

    Attributes
    ----------
    tell
        Is given each new note, on the working thread. With none, a failure is a `BackendWarning`.
    notes
        Sentences, each once, with whether it reports a failure.
    failed
        The backends that get no more of this work.
    """

    tell: Callable[[str], None] | None = None
    notes: dict[str, bool] = field(default_factory=dict)
    failed: set[str] = field(default_factory=set)

    def add(self, note: str, is_failure: bool = False) -> None:
        if note in self.notes:
            return
        self.notes[note] = is_failure
        if self.tell is not None:
            self.tell(note)
        elif is_failure:
            warnings.warn(note, BackendWarning, stacklevel=2)


@dataclass
class Solver:
    """The one way to a backend's `solve` and `interpolate`, for one piece of work on one thread.

    Attributes
    ----------
    requested
        A backend's name, or "auto".
    solves
        About how many solves the piece of work takes.
    insist
        Whether it is an error if the named backend cannot do the work. Otherwise another does
        it, and the log says so. A wrong answer from a named backend is always an error.
    ran
        The name of the backend that gave the latest answer.
    """

    registry: Registry
    requested: str = AUTO
    log: Log = field(default_factory=Log)
    solves: int = 1
    insist: bool = False
    ran: str = field(default="", init=False)
    _kept: Backend | None = field(default=None, init=False)

    def expecting(self, solves: int) -> "Solver":
        """A solver for an analysis that takes about so many solves."""
        return Solver(self.registry, self.requested, self.log, solves)

    def solve(self, problem: Problem, monitor: Monitor) -> Solution:
        def by(backend: Backend, is_trusted: bool) -> Solution:
            return backend.solve(problem if is_trusted else deepcopy(problem), monitor)

        return self._solve(problem, monitor, by, ("solve",))

    def for_floors(self, problem: Problem) -> Solving:
        """`solve` for this problem with any (J,) floors, which spares a run of them the set-up."""
        ready: dict[str, Solving] = {}

        def solve(floors: Floats, monitor: Monitor) -> Solution:
            # The rest is slow beside a small solve, and would only choose this backend again.
            if self._kept is not None and self.requested == AUTO and self._kept.name in ready:
                with suppress(SolveError):  # it will fail again below, and be replaced
                    return ready[self._kept.name](floors, monitor)

            def by(backend: Backend, is_trusted: bool) -> Solution:
                if backend.name not in ready:
                    given = problem if is_trusted else deepcopy(problem)
                    ready[backend.name] = backend.for_floors(given)
                return ready[backend.name](floors if is_trusted else floors.copy(), monitor)

            varied = replace(problem, floors=floors)
            return self._solve(varied, monitor, by, ("solve", "for_floors"))

        return solve

    def is_interpreted(self, problem: Problem) -> bool:
        """Whether solving it is the engine's own work, which a second thread cannot hasten."""
        return problem.opposite is not None or isinstance(
            self._choose(problem, Workload(self.solves)), LinearBackend
        )

    def _solve(
        self,
        problem: Problem,
        monitor: Monitor,
        by: Callable[[Backend, bool], Solution],
        methods: tuple[str, ...],
    ) -> Solution:
        if problem.opposite is not None:
            named = self.registry.backends.get(self.requested)
            self.ran = (
                named if isinstance(named, LinearBackend) else self.registry.linear_backend()
            ).name
            return sort(problem, self.linear("A table with unknown cells"), monitor)
        workload = Workload(self.solves)

        def work(backend: Backend) -> Solution:
            if all(self._is_trusted(backend, method) for method in methods):
                return by(backend, True)
            # Copies, so that it can change neither the question nor, later, its checked answer.
            found = deepcopy(by(backend, False))
            if certificates.proves(problem, found, monitor):
                return found
            referee = self._referee(problem, workload)
            right = referee.solve(problem, _checking(monitor))
            _compare(backend, found.worths, right.worths, problem)
            return right

        return self._run(problem, workload, work)

    def interpolate(
        self, problem: Problem, solution: Solution, points: Floats, monitor: Monitor
    ) -> Floats:
        if not len(solution.support):
            return np.full(len(points), -np.inf)
        problem, workload = replace(problem, opposite=None), Workload(0, len(points))

        def work(backend: Backend) -> Floats:
            if self._is_trusted(backend, "interpolate"):
                return backend.interpolate(problem, solution, points, monitor)
            found = backend.interpolate(*deepcopy((problem, solution, points)), monitor)
            referee = self._referee(problem, workload)
            right = referee.interpolate(problem, solution, points, _checking(monitor))
            _compare(backend, found, right, problem)
            return right

        return self._run(problem, workload, work)

    def linear(self, work: str) -> LinearSolverFactory:
        """The named backend's linear solver, or else the usual one. The engine checks either."""
        backend = self.registry.backends.get(self.requested)
        if not isinstance(backend, LinearBackend):
            backend = self.registry.linear_backend()
            self.ran_elsewhere(work, quoted(backend.name), "it has no linear solver to lend")
        if self.registry.is_shipped(backend):
            return backend.linear_solver
        guarded = blaming(backend.name)

        @guarded
        def factory(rules: Floats, limits: Floats) -> Any:
            made = backend.linear_solver(rules, limits)
            return SimpleNamespace(**{name: guarded(getattr(made, name)) for name in _CALLS})

        return factory

    def ran_elsewhere(self, work: str, other: str, reason: str) -> None:
        """Note that some work did not run on the backend that was named, if one was."""
        if self.requested != AUTO:
            self.log.add(f"{work} ran on {other}, not on {quoted(self.requested)}: {reason}.")

    def _is_trusted(self, backend: Backend, method: str) -> bool:
        """It is shipped, or this method is the engine's, which proves each step as it goes."""
        if self.registry.is_shipped(backend):
            return True
        return getattr(getattr(backend, method), "__func__", None) is getattr(LinearBackend, method)

    def _referee(self, problem: Problem, workload: Workload) -> Backend:
        """The quickest shipped backend; with none installed, exact arithmetic."""
        registry = self.registry
        others = [name for name, each in registry.backends.items() if not registry.is_shipped(each)]
        try:
            return registry.quickest(problem, workload, others)
        except PluginError:
            return _Exact()

    def _run(
        self, problem: Problem, workload: Workload, work: Callable[[Backend], Answer]
    ) -> Answer:
        backend = self._choose(problem, workload)
        while True:
            try:
                with blaming(backend.name):
                    self.ran, answer = backend.name, work(backend)
                return answer
            except _WrongAnswer as error:
                if backend.name == self.requested:
                    cure = f"Use the backend {quoted(AUTO)}, and tell the plugin's author."
                    raise PluginError(f"{error} Its answer was refused. {cure}") from None
                fault = str(error)
            except SolveError as error:
                if backend.name == self.requested and self.insist:
                    raise
                fault = f"The backend {quoted(backend.name)} gave no answer ({error})."
            self.log.failed.add(backend.name)
            self._kept = None
            backend = self.registry.quickest(problem, workload, self.log.failed)
            self.log.add(f"{fault} {quoted(backend.name)} ran in its place.", is_failure=True)

    def _choose(self, problem: Problem, workload: Workload) -> Backend:
        registry, reason = self.registry, "it failed before"
        if self.requested != AUTO and self.insist:
            return registry.choose(self.requested, problem, workload)
        if self.requested != AUTO and self.requested not in self.log.failed:
            named = registry.backends[self.requested]
            with blaming(named.name):
                reason = named.refusal(problem) or named.overload(problem, workload) or ""
            if not reason:
                return named
        # Chosen once for a run of solves, since weighing the backends is not free.
        backend = self._kept or registry.quickest(problem, workload, self.log.failed)
        if workload.solves and registry.is_shipped(backend):
            self._kept = backend
        self.ran_elsewhere("Some analyses", quoted(backend.name), reason)
        return backend


def _checking(monitor: Monitor) -> Monitor:
    return monitor.part(1.0, 1.0, "Checking the backend's answer")


def _compare(backend: Backend, given: Any, right: Floats, problem: Problem) -> None:
    """Raise unless the worths agree. Even then, only the right ones are used."""
    start = f"The backend {quoted(backend.name)} gave a wrong answer"
    found = np.asarray(given, dtype=float)
    if found.shape != right.shape:
        raise _WrongAnswer(f"{start}: {found.size:,} values for {right.size:,} points.")
    seen = np.concatenate([right, problem.floors])
    seen = seen[np.isfinite(seen)]
    give = AGREEMENT * (np.ptp(seen) or 1.0) + NEGLIGIBLE * np.abs(seen).max() if len(seen) else 0
    wrong = ~np.isclose(found, right, rtol=0, atol=give)
    if wrong.any():
        miss = np.abs(found[wrong] - right[wrong]).max()
        by = f", by up to {number(miss, 3)}" if np.isfinite(miss) else ""
        raise _WrongAnswer(f"{start}: {wrong.sum():,} of {len(right):,} values were off{by}.")
