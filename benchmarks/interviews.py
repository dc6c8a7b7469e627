"""Simulated interviews, and the time taken by the next question and by all ranges.

Run `python -m benchmarks.interviews`. It exits with 1 if a target is missed.
"""

import argparse
import sys
import time
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from benchmarks.machine import hardware, yardstick
from qcoe_desktop import Attribute, Constraint, Project
from qcoe_desktop.analysis.questions import contenders, next_question
from qcoe_desktop.analysis.ranges import max_regret
from qcoe_desktop.model import standard
from qcoe_desktop.model.arrays import Floats
from qcoe_desktop.model.reference_rows import with_reference_rows

ROWS = 100
#: The most questions allowed on average, by the number of attributes.
TARGETS = {2: 12, 3: 28, 5: 85}
#: The way of choosing pairs was tuned on other seeds than those from here up.
FIRST_SEED = 10_000
OFFSET = 0.1


def respondent(size: int, seed: int, tradeoffs: bool = False) -> tuple[Project, Floats]:
    """Undominated alternatives, and their true values Π (x + 0.1)^w.

    The trade-off bounds are the tightest that are true of every pair of attributes throughout the
    unit box: each rate lies within a factor of 11 of the ratio of the weights.
    """
    random = np.random.default_rng([seed, size])
    points = np.abs(random.normal(size=(ROWS, size)))
    points /= np.linalg.norm(points, axis=1, keepdims=True)
    weights = random.dirichlet([3.0] * size)
    columns = [f"x{column + 1}" for column in range(size)]
    constraints = [Constraint("monotone")]
    if tradeoffs:
        factor = (1 + OFFSET) / OFFSET
        bounds = [
            {
                "one": columns[a],
                "at_least": rate / factor,
                "at_most": rate * factor,
                "of": columns[b],
            }
            for a in range(size)
            for b, rate in enumerate((weights[a] / weights[:a]).tolist())
        ]
        constraints.append(Constraint("tradeoff", {"bounds": bounds}))
    project = Project(
        attributes=tuple(map(Attribute, columns)),
        names=tuple(f"A{row + 1}" for row in range(ROWS)),
        points=points,
        constraints=tuple(constraints),
    )
    return project, np.prod((points + OFFSET) ** weights, axis=1)


def stages(project: Project, values: Floats) -> Iterator[Project]:
    """The project before the first strict answer, and after each."""
    answers = []
    yield project
    while question := next_question(project):
        better, worse = sorted(question, key=lambda name: -values[project.row_of[name]])
        answers.append(standard.Pair(better, worse, "strict"))
        project = standard.with_pairs(project, answers)
        yield project


def questions_needed(size: int, seed: int, tradeoffs: bool = False) -> int:
    project, values = respondent(size, seed, tradeoffs)
    *earlier, last = stages(project, values)
    if contenders(last) != [project.names[values.argmax()]]:
        raise AssertionError(f"the true best was lost with {size} attributes and seed {seed}")
    return len(earlier)


def _seconds(work: Callable[[Project], object], project: Project) -> float:
    """The least of three runs. Nothing is cached from one to the next."""
    times = []
    for _ in range(3):
        start = time.perf_counter()
        work(project)
        times.append(time.perf_counter() - start)
    return min(times)


def _count(runs: int) -> bool:
    print(f"Questions to settle the best of {ROWS}, over {runs} interviews (a knock-out needs 99)")
    print("attributes  trade-offs   mean ± error  most  target")
    met = True
    for tradeoffs in (False, True):
        for size, target in TARGETS.items():
            seeds = range(FIRST_SEED, FIRST_SEED + runs)
            counts = np.array([questions_needed(size, seed, tradeoffs) for seed in seeds])
            met &= counts.mean() <= target
            print(
                f"{size:10}  {'yes' if tradeoffs else 'no':>10}  {counts.mean():5.1f} ± "
                f"{counts.std() / np.sqrt(runs):5.1f}  {counts.max():4}  {target:6}",
                flush=True,
            )
    return met


def _time() -> bool:
    project, values = respondent(5, FIRST_SEED)
    plain = list(stages(project, values))
    traded = list(stages(*respondent(5, FIRST_SEED, tradeoffs=True)))
    scored = [with_reference_rows(each) for each in plain[:: len(plain) // 3]]
    bounded = replace(plain[30], lower=values - 0.1, upper=values + 0.1)
    bounded = standard.with_lipschitz(bounded, 3.0)
    work: list[tuple[str, Callable[[Project], object], list[Project], int]] = [
        ("next question", next_question, plain, 250),
        ("next question, trade-offs", next_question, traded, 250),
        ("next question, reference rows", next_question, scored, 250),
        ("next question, bounds on every row", next_question, [bounded], 250),
        ("ranges and regrets, reference rows", max_regret, scored, 10),
        ("ranges and regrets, bounds on every row", max_regret, [bounded], 10),
    ]
    y, met = yardstick(), True
    print(f"\n{ROWS} × 5, at the slowest stage of an interview, with Y = {y:.1f} s")
    for title, function, projects, share in work:
        seconds = max(_seconds(function, each) for each in projects)
        met &= seconds <= y / share
        print(f"{title:40} {1e3 * seconds:7.1f} ms = Y / {y / seconds:<6.0f} target Y / {share}")
    return met


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=100, help="interviews for each figure")
    runs = parser.parse_args().runs
    print(hardware(), end="\n\n")
    return 0 if all([_count(runs), _time()]) else 1


if __name__ == "__main__":
    sys.exit(main())
