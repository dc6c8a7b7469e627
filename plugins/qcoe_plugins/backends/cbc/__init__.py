"""The paper's big-M mixed-integer baseline, on OR-Tools' CBC."""

import math
import time
from collections.abc import Callable, Iterable

import numpy as np

from qcoe_desktop.plugin import (
    Backend,
    Floats,
    Monitor,
    Problem,
    Solution,
    TimeLimitError,
    Workload,
    hookimpl,
)
from qcoe_desktop.plugin.solving import stream
from qcoe_plugins.backends.cbc import milp

DEFAULT_SECONDS = 60.0
MOST_ALTERNATIVES = 256
MOST_ROWS = 200_000
#: Past this ratio of big-M to the size of the values, CBC's tolerances would show in the answer.
MOST_STRETCH = 1e4


class Cbc(Backend):
    name = "cbc"
    summary = (
        "The mixed-integer baseline on OR-Tools' CBC: an independent check, "
        "for small projects with a steepest change."
    )

    def refusal(self, problem: Problem) -> str | None:
        rows = len(problem.points)
        if problem.slopes.steepness == math.inf:
            return "its big-M needs a steepest change (a Lipschitz constant), and there is none"
        if rows > MOST_ALTERNATIVES:
            return f"it has {rows:,} alternatives, and the limit is {MOST_ALTERNATIVES}"
        if rows * rows * milp.count_images(milp.form_of(problem).symmetries) > MOST_ROWS:
            return f"listing every order of the groups would take over {MOST_ROWS:,} rows"
        if problem.floors.max() > -math.inf and milp.stretch(problem) > MOST_STRETCH:
            return "the steepest change is too large beside the values for a reliable big-M"
        return None

    def overload(self, problem: Problem, workload: Workload) -> str | None:
        if workload.solves + workload.points > 1:
            return "a mixed-integer programme for each of many solves or points would take too long"
        return None

    def solve(self, problem: Problem, monitor: Monitor) -> Solution:
        worths = _in_child(monitor, len(problem.points), milp.solve, problem)
        return Solution(worths, np.argsort(-worths, kind="stable"))

    def interpolate(
        self, problem: Problem, solution: Solution, points: Floats, monitor: Monitor
    ) -> Floats:
        return _in_child(monitor, len(points), milp.interpolate, problem, solution, points)


def _in_child(
    monitor: Monitor, count: int, work: Callable[..., Iterable[float]], *arguments: object
) -> Floats:
    """CBC ignores interrupts and can overrun its own time limit tenfold. A kill always holds."""
    monitor.check()
    seconds, start = monitor.time_limit or DEFAULT_SECONDS, time.monotonic()
    activity = f"Solving with CBC, for at most {seconds:g} s"
    worths: list[float] = []
    with stream(work, *arguments) as answers:
        for answer in answers:
            used = (time.monotonic() - start) / seconds
            if answer is not None:
                worths.append(answer)
            if used > 1 and len(worths) < count:
                raise TimeLimitError(
                    f"CBC did not prove its answer within {seconds:g} s, so there is no result. "
                    'Allow more time, or use the backend "auto".'
                )
            monitor.report(min(max(used, len(worths) / count), 1.0), activity)
    return np.array(worths)


@hookimpl
def qcoe_backends() -> list[Backend]:
    return [Cbc()]
