"""The longest waits of a large project, as shares of the yardstick Y.

Run `python -m benchmarks.waits`. It exits with 1 if a target is missed.
"""

import argparse
import sys
from collections.abc import Iterator
from functools import partial

import numpy as np

import qcoe_desktop as qcoe
from benchmarks import simulated_people
from benchmarks.experiment import HIGH, LOW, experiment
from benchmarks.machine import hardware, yardstick
from benchmarks.speed import Speed, against_targets
from benchmarks.timing import duration, timed
from qcoe_desktop import Project
from qcoe_desktop.engine.reference_rows import with_reference_rows


def answered(rows: int, answers: int = 40) -> Project:
    """Undominated rows in 5 attributes, with reference rows and true strict answers.

    Every other answer is between two of the best 60 rows, as late in an interview.
    """
    random = np.random.default_rng(1)
    project = simulated_people.table(rows, 5, random)
    person = simulated_people.TUNED_ON["product of powers"]
    values = simulated_people.true_values(project, person, random)
    pools = project.names, sorted(values, key=values.__getitem__)[-60:]
    asked = (random.choice(pools[each % 2], 2, replace=False).tolist() for each in range(answers))
    pairs = [simulated_people.answer(values, names, 0, random) for names in asked]
    return with_reference_rows(qcoe.with_pairs(project, pairs))


def targets(shrink: int) -> Iterator[tuple[str, float, int]]:
    """Each piece of work, its seconds, and how many times faster than Y it must be."""
    for work, rows, factor in (
        (qcoe.max_regret, 1000, 20),
        (qcoe.next_question, 10_000, 25),
        (qcoe.advise, 10_000, 25),
    ):
        work(answered(20, 4))  # warm-up
        seconds = timed(work, partial(answered, rows // shrink), 10 / shrink)[0]
        yield f"`{work.__name__}`, {rows:,} × 5 with 40 answers", seconds, factor
    speed, large = Speed(shrink), partial(experiment, 100_000 // shrink, 5)
    yield (
        "Solving 100,000 × 5",
        timed(partial(qcoe.solve, backend="kernel"), large, 10 / shrink)[0],
        15,
    )
    # Across the two weightiest inputs, where the envelope has the most facets.
    grid = np.full((200, 200, 5), (LOW + HIGH) / 2)
    grid[..., 3], grid[..., 4] = np.meshgrid(*[np.linspace(LOW, HIGH, 200)] * 2)
    yield "A 200 × 200 slice of a 1,000 × 5 envelope", speed.evaluating(grid.reshape(-1, 5)), 800


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="tiny sizes, to see that it runs")
    quick = parser.parse_args().quick
    qcoe.solve(experiment(8), "kernel")  # warm-up
    y = yardstick(16) if quick else yardstick()
    print(f"{hardware()}\nY = {duration(y)}\n", flush=True)
    met = against_targets(y, targets(100 if quick else 1))
    return 0 if met or quick else 1


if __name__ == "__main__":
    sys.exit(main())
