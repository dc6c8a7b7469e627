"""The careful interview with people who err, the estimate on real people, and their times.

Run `python -m benchmarks.advice`. It exits with 1 if a target is missed.
"""

import argparse
import sys
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks import real_people
from benchmarks.machine import hardware, yardstick
from benchmarks.simulated_people import NOT_TUNED_ON, TUNED_ON, Truth, answer, table, true_values
from benchmarks.timing import duration, timed
from benchmarks.timing import table as markdown
from qcoe_desktop import Pair, Project, advise, with_pairs
from qcoe_desktop.analysis.advice.belief import NEAR
from qcoe_desktop.model.arrays import Floats

#: Alternatives, attributes and error; then the most questions and the most loss, on average.
CASES = (
    (20, 5, 0.05, 14, 0.025),
    (100, 5, 0.05, 24, 0.025),
    (30, 8, 0.05, 20, 0.025),
    (20, 5, 0.1, 18, 0.05),
    (100, 5, 0.0, 18, 0.01),
)
#: The stated chance may be this much above the share seen.
OVERSTATED = 0.1
FIRST_SEED = 10_000


def interview(rows: int, size: int, error: float, truth: Truth, seed: int) -> Floats:
    """The questions asked, the loss, the chance stated, and 1 if the choice was near the best."""
    random = np.random.default_rng([seed, rows, size])
    project = table(rows, size, random)
    values, answers = true_values(project, truth, random), list[Pair]()
    while (advice := advise(with_pairs(project, answers))).question:
        answers.append(answer(values, advice.question, error, random))
    loss = 1 - values[advice.best]
    return np.array([len(answers), loss, advice.chance, loss <= NEAR])


def _interviews(
    rows: int, size: int, error: float, truths: Sequence[Truth], runs: int
) -> tuple[Floats, list[str]]:
    seeds = range(FIRST_SEED, FIRST_SEED + runs)
    found = np.array([interview(rows, size, error, truths[s % len(truths)], s) for s in seeds])
    mean, doubt = found.mean(axis=0), found.std(axis=0) / np.sqrt(runs)
    cells = [f"{mean[0]:.1f} ± {doubt[0]:.1f}", f"{mean[1]:.3f} ± {doubt[1]:.3f}"]
    return mean, [*cells, f"{mean[2]:.0%}", f"{mean[3]:.0%}"]


def _simulate(runs: int, quick: bool) -> bool:
    figures, met, lines = ["Questions", "Loss", "Chance stated", "Share seen"], True, []
    for rows, size, error, questions, loss in CASES[:1] if quick else CASES:
        mean, cells = _interviews(rows, size, error, list(TUNED_ON.values()), runs)
        met &= mean[0] <= questions and mean[1] <= loss and mean[2] <= mean[3] + OVERSTATED
        lines.append([f"{rows} × {size}, {error}", *cells, f"{questions}, {loss}"])
    print(markdown([f"Table, error ({runs} interviews)", *figures, "Targets"], lines), flush=True)
    lines, means = [], []
    for name, truth in list(NOT_TUNED_ON.items())[: 1 if quick else None]:
        mean, cells = _interviews(20, 5, 0.05, [truth], runs // 2)
        means.append(mean)
        lines.append([name, *cells])
    print(markdown([f"Not tuned on, 20 × 5, 0.05 ({runs // 2} each)", *figures], lines), flush=True)
    return bool(met and np.mean(means, axis=0) @ [0, 0, 1, -1] <= OVERSTATED)


def _answered(rows: int, count: int) -> Project:
    random = np.random.default_rng(FIRST_SEED)
    project = table(rows, 5, random)
    values, answers = true_values(project, TUNED_ON["product of powers"], random), list[Pair]()
    for _ in range(count):
        pair = random.choice(project.names, 2, replace=False).tolist()
        question = advise(with_pairs(project, answers)).question or (pair[0], pair[1])
        answers.append(answer(values, question, 0.05, random))
    return with_pairs(project, answers)


def _time(quick: bool) -> bool:
    y, met, lines = 1.0 if quick else yardstick(), True, []
    for rows, count, share in [(10, 1, 1)] if quick else [(100, 24, 100), (10_000, 40, 25)]:
        seconds, _ = timed(advise, partial(replace, _answered(rows, count)), 0 if quick else 2)
        met &= seconds <= y / share
        work = f"{rows:,} × 5 after {count} answers"
        lines.append([work, duration(seconds), f"Y/{y / seconds:.0f}", f"Y/{share}"])
    print(markdown([f"`advise`, with Y = {y:.1f} s", "Time", "Ratio", "Target"], lines))
    return met


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=120, help="interviews for each figure")
    parser.add_argument("--data", type=Path, default=Path("../shared/data"), help="real answers")
    parser.add_argument("--only", choices=["simulated", "real", "time"], help="run one part")
    parser.add_argument("--quick", action="store_true", help="tiny sizes, to see that it runs")
    options = parser.parse_args()
    print(hardware(), end="\n\n")
    parts: dict[str, Callable[[], bool]] = {
        "simulated": lambda: _simulate(2 if options.quick else options.runs, options.quick),
        "real": lambda: real_people.check(options.data, 2 if options.quick else None),
        "time": lambda: _time(options.quick),
    }
    met = [run() for name, run in parts.items() if options.only in (None, name)]
    return 0 if options.quick or all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
