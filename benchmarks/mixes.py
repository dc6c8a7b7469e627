"""The best mix of 50 funds over 120 scenarios, and benchmarks of many units, as shares of Y.

Run `python -m benchmarks.mixes`. It exits with 1 if a mix takes more than a tenth of Y.
"""

import sys
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

import qcoe_desktop as qcoe
from benchmarks.machine import hardware, yardstick
from benchmarks.timing import duration, figure, table, timed
from qcoe_desktop.analysis.allocation.mixing import best_mix
from qcoe_desktop.analysis.allocation.questions import sure_question
from qcoe_desktop.analysis.allocation.scenarios import as_scenarios, sure_row, with_yardsticks
from qcoe_desktop.analysis.efficiency.benchmarking import benchmark
from qcoe_desktop.model import standard
from qcoe_desktop.model.annotations import MixLimits
from qcoe_desktop.model.arrays import Floats

TARGET = 10


def plain_table(points: Floats) -> qcoe.Project:
    rows, columns = points.shape
    attributes = tuple(qcoe.Attribute(f"column {at + 1}") for at in range(columns))
    names = tuple(f"row {at + 1}" for at in range(rows))
    return qcoe.Project(attributes, names, points, constraints=(qcoe.Constraint("monotone"),))


def funds(count: int, scenarios: int) -> qcoe.Project:
    """Returns with a market, three other factors, and noise of their own."""
    random = np.random.default_rng(0)
    exposures = random.normal((2, 0, 0, 0), 1, (count, 4))
    returns = exposures @ random.standard_t(5, (4, scenarios)) + random.normal(
        0.8, 2, (count, scenarios)
    )
    return as_scenarios(plain_table(returns.round(2)))


def answered(project: qcoe.Project) -> qcoe.Project:
    """Every fund is preferred to a sure amount of its own, a little below its average."""
    pairs = []
    for row in project.on_offer.tolist():
        outcomes = project.points[row]
        sure = sure_row(project, round(float(outcomes.mean() - outcomes.var() / 50), 2))
        project = with_yardsticks(project, [sure])
        pairs.append(standard.Pair(project.names[row], sure.name))
    return standard.with_pairs(project, pairs)


def mixes() -> Iterator[tuple[str, qcoe.Project]]:
    bare, limits = funds(50, 120), MixLimits(at_most=0.05)
    yield "no answers", bare
    yield "50 answers", answered(bare)
    yield "50 answers, at most 5% of each", replace(answered(bare), mix=limits)
    stepped = standard.with_lipschitz(answered(bare), None)
    yield "the same with no steepest change", replace(stepped, mix=limits)


def units(count: int) -> qcoe.Project:
    random = np.random.default_rng(0)
    inputs = random.lognormal(size=(count, 4))
    output = inputs.prod(axis=1) ** 0.2 * random.uniform(0.5, 1, count)
    return replace(plain_table(inputs), lower=output)


def main() -> int:
    """Every time includes solving the project."""
    print(hardware())
    y = yardstick()
    times = {
        f"Mix of 50 × 120, {title}": timed(best_mix, partial(replace, each))[0]
        for title, each in mixes()
    }
    missed = max(times.values()) > y / TARGET
    times["The first question about them"] = timed(sure_question, lambda: funds(50, 120))[0]
    for count in (300, 3000):
        times[f"Benchmark of {count:,} units × 4"] = timed(benchmark, partial(units, count))[0]
    rows = [[title, duration(each), f"Y/{figure(y / each)}"] for title, each in times.items()]
    print(f"Y = {duration(y)}\n\n{table(['Work', 'Time', 'Share of Y'], rows)}")
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
