"""The experiments of section 7 of the paper (arXiv 2008.13309), as tables and figures.

Run `python -m benchmarks.paper`. It exits with 1 if any two methods disagree.
"""

import argparse
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

import qcoe_desktop as qcoe
from benchmarks import literal, paper_figures
from benchmarks.experiment import HIGH, LOW, experiment
from benchmarks.machine import hardware
from benchmarks.timing import duration, table, timed
from qcoe_desktop import Monitor, Project
from qcoe_desktop.engine.constraints.assembly import build_problem
from qcoe_desktop.engine.plugins.registry import default_registry
from qcoe_desktop.model.arrays import Floats
from qcoe_desktop.model.errors import TimeLimitError

SIZES = (4, 8, 16, 32, 64, 128, 256)
METHODS = {"literal": "Literal", "cbc": "MILP on CBC", "glop": "`glop`", "kernel": "`kernel`"}
#: The paper's own seconds, from its two tables: CBC on an Apple M1. Its MILP timed out from 128 on.
PUBLISHED: dict[str, dict[str, tuple[float, ...]]] = {
    "Value problem": {
        "Paper: sorting": (0.11, 0.17, 0.86, 4.33, 27.27, 190.44, 1464.41),
        "Paper: MILP": (0.05, 0.20, 0.81, 5.15, 107.42),
    },
    "Interpolation": {
        "Paper: bisection": (0.02, 0.02, 0.04, 0.06, 0.11, 0.22, 0.56),
        "Paper: MILP": (0.02, 0.02, 0.04, 0.07, 0.14, 0.29, 0.63),
    },
}
POINTS = np.random.default_rng(1).uniform(LOW, HIGH, (20, 2))
AGREEMENT = 1e-6


def value_problem(method: str, project: Project, monitor: Monitor) -> Floats:
    if method == "literal":
        return literal.sort(build_problem(project, default_registry()))
    return qcoe.solve(project, method, monitor=monitor).values


def interpolation(method: str, envelope: qcoe.Envelope, monitor: Monitor) -> Floats:
    problem, solution = envelope.problem, envelope.solution
    if method == "literal":
        return np.array([literal.interpolate(problem, solution.worths, each) for each in POINTS])
    return default_registry().backends[method].interpolate(problem, solution, POINTS, monitor)


def solved(rows: int) -> qcoe.Envelope:
    return qcoe.solve(experiment(rows), "glop")


def race(
    work: Callable[..., Floats], fresh: Callable[[int], object], sizes: list[int], limit: float
) -> tuple[dict[str, list[float]], float]:
    """Each method's seconds up to its first time-out, and the largest relative disagreement."""
    times: dict[str, list[float]] = {}
    answers: dict[int, Floats] = {}
    worst = 0.0
    for method, title in METHODS.items():
        times[title] = []
        run = partial(work, method, monitor=Monitor(time_limit=limit))
        for rows in sizes:
            print(f"{work.__name__}: {method}, J = {rows}", file=sys.stderr)
            try:
                seconds, found = timed(run, partial(fresh, rows), budget=rows / 100)
            except TimeLimitError:
                break
            times[title].append(seconds)
            first = answers.setdefault(rows, found)
            worst = max(worst, float(np.abs(found - first).max() / np.abs(first).max()))
    return times, worst


def growth_order(times: list[float]) -> float | None:
    """The slope of log time on log J. From J = 8 on, the paper's own times give its 2.61."""
    if len(times) < 3:
        return None
    return float(np.polyfit(np.log(SIZES[1 : len(times)]), np.log(times[1:]), 1)[0])


def timing_table(title: str, times: dict[str, list[float]], sizes: list[int], limit: float) -> str:
    def line(method: str, seconds: list[float], stopped: list[str]) -> list[str]:
        order = growth_order(seconds)
        cells = [*map(duration, seconds), *stopped][: len(sizes)]
        return [method, *cells, "" if order is None else f"{order:.2f}"]

    late = [f"over {limit:g} s", *["not run"] * len(sizes)]
    rows = [line(method, seconds, late) for method, seconds in times.items()]
    for method, published in PUBLISHED[title].items():
        rows.append(line(method, list(published), ["over 30 min"] * len(sizes)))
    return table([f"{title}, J =", *map(str, sizes), "Order"], rows)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--output", type=Path, default=Path("output", "paper"), help="a folder")
    parser.add_argument("--time-limit", type=float, default=60.0, help="seconds for each MILP")
    parser.add_argument("--quick", action="store_true", help="tiny sizes, to see that it runs")
    options = parser.parse_args()
    folder, limit = options.output, options.time_limit
    sizes = list(SIZES[:1] if options.quick else SIZES)
    folder.mkdir(parents=True, exist_ok=True)
    qcoe.solve(experiment(8), "glop"), qcoe.solve(experiment(8), "kernel")  # warm-up

    values, first = race(value_problem, experiment, sizes, limit)
    batches, second = race(interpolation, solved, sizes, limit)
    points = {method: [each / len(POINTS) for each in times] for method, times in batches.items()}
    paper_figures.scalability(folder, SIZES, values, growth_order)
    steps = 20 if options.quick else 200
    parts = [
        f"{hardware()}\n",
        timing_table("Value problem", values, sizes, limit),
        timing_table("Interpolation", points, sizes, limit),
        f"The methods differ by at most {max(first, second):.0e} of the largest value.\n",
        paper_figures.comparison(folder, steps),
        paper_figures.slices(folder, steps),
    ]
    (folder / "tables.md").write_text("\n".join(parts), encoding="utf-8")
    print(*parts, f"The tables and figures are in {folder}.", sep="\n")
    return 0 if max(first, second) <= AGREEMENT else 1


if __name__ == "__main__":
    sys.exit(main())
