"""The lazy sorting and the bisection as machine code, on a simplex made for their programme.

Importing this package is quick: it imports neither numba nor the code that numba compiles.
"""

from qcoe_desktop.plugin import Backend, Floats, Monitor, Problem, Solution, Workload, hookimpl
from qcoe_plugins.backends.kernel.interpolating import Interpolation, seconds_per_programme
from qcoe_plugins.backends.kernel.machine_code import MachineCode
from qcoe_plugins.backends.kernel.solving import Sorting

_SHARED_CODE = MachineCode()
#: Seconds of set-up in each call.
_CALL = 1e-4
#: Any other backend finishes work this short in the time that it takes to look into the cache.
_TRIFLING = 3e-4


class Kernel(Backend):
    name = "kernel"
    summary = "Compiled lazy sorting: by far the fastest, after compiling once on first use."

    def __init__(self, code: MachineCode = _SHARED_CODE) -> None:
        self._code = code

    def refusal(self, problem: Problem) -> str | None:
        return self._code.hindrance or None

    def estimate(self, problem: Problem, workload: Workload) -> float | None:
        rows = len(problem.points)
        programmes = workload.solves * rows + workload.points
        seconds = programmes * seconds_per_programme(problem, rows)
        if seconds < _TRIFLING and not self._code.is_loaded:
            return None
        delay = self._code.delay()
        return None if delay is None else delay + _CALL * max(workload.solves, 1) + seconds

    def prepare(self, monitor: Monitor) -> None:
        monitor.check()
        self._code.functions(monitor)

    def solve(self, problem: Problem, monitor: Monitor) -> Solution:
        return Sorting(problem, self._code).in_place(problem.floors, monitor)

    def for_floors(self, problem: Problem) -> Sorting:
        return Sorting(problem, self._code)

    def interpolate(
        self, problem: Problem, solution: Solution, points: Floats, monitor: Monitor
    ) -> Floats:
        evaluate = self._code.functions(monitor)["evaluate"]
        return Interpolation(problem, solution, points).run(evaluate, monitor)


@hookimpl
def qcoe_backends() -> list[Backend]:
    return [Kernel()]
