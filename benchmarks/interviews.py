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
from qcoe_desktop.analysis.choice.questions import contenders, next_question
from qcoe_desktop.analysis.choice.ranges import max_regret
from qcoe_desktop.engine.reference_rows import with_reference_rows
from qcoe_desktop.model import standard
from qcoe_desktop.model.arrays import Floats

ROWS = 100
#: The most questions allowed on average, by the number of attributes.
TARGETS = {2: 12, 3: 28, 5: 85}
#: The way of choosing pairs was tuned on other seeds than those from here up.
FIRST_SEED = 10_000
OFFSET = 0.1
#: Each case's title, whether its respondent is a weighted sum, and the factor within which every
#: trade-off is known. 11 is the least that is true of the product throughout the unit box.
CASES = (
    ("product", False, None),
    ("product, trade-offs within ×11", False, (1 + OFFSET) / OFFSET),
    ("sum", True, None),
    ("sum, trade-offs within ×1.5", True, 1.5),
)


def respondent(
    size: int, seed: int, linear: bool = False, factor: float | None = None, rows: int = ROWS
) -> tuple[Project, Floats]:
    """Undominated alternatives, and their true values: Π (x + 0.1)^w, or if `linear` Σ w x."""
    random = np.random.default_rng([seed, size])
    points = np.abs(random.normal(size=(rows, size)))
    points /= np.linalg.norm(points, axis=1, keepdims=True)
    weights = random.dirichlet([3.0] * size)
    names = [f"x{column + 1}" for column in range(size)]
    constraints = [Constraint("monotone")]
    if factor is not None:
        # A sum's true rates lie anywhere within their bounds, so that these give nothing away.
        stated = weights * factor ** random.uniform(0, 1, size) if linear else weights
        bounds = [
            {"one": names[a], "at_least": rate / factor, "at_most": rate * factor, "of": names[b]}
            for a in range(size)
            for b, rate in enumerate((stated[a] / stated[:a]).tolist())
        ]
        constraints.append(Constraint("tradeoff", {"bounds": bounds}))
    project = Project(
        attributes=tuple(map(Attribute, names)),
        names=tuple(f"A{row + 1}" for row in range(rows)),
        points=points,
        constraints=tuple(constraints),
    )
    return project, points @ weights if linear else np.prod((points + OFFSET) ** weights, axis=1)


def stages(project: Project, values: Floats) -> Iterator[Project]:
    """The project before the first strict answer, and after each."""
    answers = []
    yield project
    while question := next_question(project):
        better, worse = sorted(question, key=lambda name: -values[project.row_of[name]])
        answers.append(standard.Pair(better, worse, "strict"))
        project = standard.with_pairs(project, answers)
        yield project


def questions_needed(project: Project, values: Floats) -> int:
    *earlier, last = stages(project, values)
    if contenders(last) != [project.names[values.argmax()]]:
        raise AssertionError("the true best is not the one contender left")
    return len(earlier)


def _seconds(work: Callable[[Project], object], project: Project) -> float:
    """The least of three runs. Nothing is cached from one to the next."""
    times = []
    for _ in range(3):
        start = time.perf_counter()
        work(project)
        times.append(time.perf_counter() - start)
    return min(times)


def _count(rows: int, runs: int) -> bool:
    print(f"Questions to settle the best of {rows}, over {runs} interviews: mean ± error (most)")
    print(f"{'attributes':32}" + "".join(f"{size:>19}" for size in TARGETS))
    print(f"{'target':32}" + "".join(f"{target:>19}" for target in TARGETS.values()))
    met = True
    for title, linear, factor in CASES:
        print(f"{title:32}", end="")
        for size, target in TARGETS.items():
            seeds = range(FIRST_SEED, FIRST_SEED + runs)
            cases = (respondent(size, seed, linear, factor, rows) for seed in seeds)
            counts = np.array([questions_needed(*case) for case in cases])
            met &= linear or counts.mean() <= target
            figure = f"{counts.mean():.1f} ± {counts.std() / np.sqrt(runs):.1f} ({counts.max()})"
            print(f"{figure:>19}", end="", flush=True)
        print()
    return met


def _time(rows: int, y: float) -> bool:
    project, values = respondent(5, FIRST_SEED, rows=rows)
    plain = list(stages(project, values))
    traded = list(stages(*respondent(5, FIRST_SEED, factor=11.0, rows=rows)))
    scored = [with_reference_rows(each) for each in plain[:: len(plain) // 3]]
    chosen = [standard.with_lipschitz(each, 120.0) for each in scored]
    bounded = replace(plain[len(plain) // 2], lower=values - 0.1, upper=values + 0.1)
    bounded = standard.with_lipschitz(bounded, 3.0)
    work: list[tuple[str, Callable[[Project], object], list[Project], int]] = [
        ("next question", next_question, plain, 250),
        ("next question, trade-offs", next_question, traded, 250),
        ("next question, reference rows", next_question, scored, 250),
        ("next question, the same with L chosen", next_question, chosen, 250),
        ("next question, bounds on every row", next_question, [bounded], 250),
        ("ranges and regrets, reference rows", max_regret, scored, 10),
        ("ranges and regrets, bounds on every row", max_regret, [bounded], 10),
    ]
    met = True
    print(f"\n{rows} × 5, at the slowest stage of an interview, with Y = {y:.1f} s")
    for title, function, projects, share in work:
        seconds = max(_seconds(function, each) for each in projects)
        met &= seconds <= y / share
        print(f"{title:40} {1e3 * seconds:7.1f} ms = Y / {y / seconds:<6.0f} target Y / {share}")
    return met


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=50, help="interviews for each figure")
    parser.add_argument("--quick", action="store_true", help="tiny sizes, to see that it runs")
    options = parser.parse_args()
    print(hardware(), end="\n\n")
    if options.quick:
        _count(10, 2)
        _time(10, 1.0)
        return 0
    return 0 if all([_count(ROWS, options.runs), _time(ROWS, yardstick())]) else 1


if __name__ == "__main__":
    sys.exit(main())
