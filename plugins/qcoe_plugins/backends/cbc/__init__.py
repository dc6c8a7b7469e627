"""The paper's big-M mixed-integer baseline, on OR-Tools' CBC."""

import math

import numpy as np

from qcoe_desktop.plugin import Backend, Floats, Monitor, Problem, Solution, hookimpl
from qcoe_plugins.backends.cbc import child, milp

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

    def solve(self, problem: Problem, monitor: Monitor) -> Solution:
        worths = child.run(problem, None, None, monitor, monitor.time_limit or DEFAULT_SECONDS)
        return Solution(worths, np.argsort(-worths, kind="stable"))

    def interpolate(
        self, problem: Problem, solution: Solution, points: Floats, monitor: Monitor
    ) -> Floats:
        return child.run(problem, solution, points, monitor, monitor.time_limit or DEFAULT_SECONDS)


@hookimpl
def qcoe_backends() -> list[Backend]:
    return [Cbc()]
