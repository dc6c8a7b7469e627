"""The group's choice for simulated people who partly agree, and how long it takes.

Run `python -m benchmarks.groups`. It exits with 1 if a target is missed.
"""

import argparse
import sys
from dataclasses import replace
from functools import partial

import numpy as np

from benchmarks.machine import hardware, yardstick
from benchmarks.simulated_people import TUNED_ON, answer, table, true_values
from benchmarks.timing import duration, timed
from qcoe_desktop import Project, group, with_pairs
from qcoe_desktop.engine.reference_rows import with_reference_rows
from qcoe_desktop.model.arrays import Floats

MOST_LOSS, SHARE_OF_Y = 0.015, 10
ERROR = 0.05
FIRST_SEED = 10_000


def committee(people: int, rows: int, size: int, answers: int, seed: int) -> tuple[Project, Floats]:
    """A project, and (people, rows) true values: half from a shared function, half their own."""
    random, truths = np.random.default_rng([seed, people]), list(TUNED_ON.values())
    project, pairs, everyone = table(rows, size, random), [], []
    shared = true_values(project, truths[seed % len(truths)], random)
    for person in range(people):
        own = true_values(project, truths[random.integers(len(truths))], random)
        mixed = np.array([shared[name] + own[name] for name in project.names])
        everyone.append((mixed - mixed.min()) / np.ptp(mixed))
        values = dict(zip(project.names, everyone[-1].tolist(), strict=True))
        for _ in range(answers):
            first, second = random.choice(project.names, 2, replace=False).tolist()
            given = answer(values, (first, second), ERROR, random)
            pairs.append(replace(given, by=f"Person {person + 1}"))
    return with_pairs(project, pairs), np.array(everyone)


def _outcome(seed: int) -> tuple[float, float, bool]:
    """The mean value lost, the chance stated, and whether the choice was near the best."""
    project, values = committee(5, 15, 4, 25, seed)
    found, mean = group(project), values.mean(axis=0)
    loss = float(mean.max() - mean[project.row_of[found.best]])
    return loss, found.chance, loss <= 0.05 * np.ptp(mean)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=150, help="groups to simulate")
    parser.add_argument("--quick", action="store_true", help="tiny sizes, to see that it runs")
    options = parser.parse_args()
    print(hardware(), end="\n\n")
    runs = 1 if options.quick else options.runs
    found = np.array([_outcome(FIRST_SEED + run) for run in range(runs)])
    (loss, stated, seen), error = found.mean(axis=0), found[:, 0].std() / np.sqrt(runs)
    print(
        f"5 people, 25 random answers each on 15 × 4, {runs} groups: {loss:.4f} ± {error:.4f} of "
        f"mean value lost (target {MOST_LOSS}); chance stated {stated:.0%}, share seen {seen:.0%}"
    )
    sizes = (2, 10, 2, 3) if options.quick else (50, 100, 5, 30)
    project = with_reference_rows(committee(*sizes, FIRST_SEED)[0])
    seconds, _ = timed(group, partial(replace, project), 0 if options.quick else 6)
    y = 1.0 if options.quick else yardstick()
    print(
        "{} people on {} × {} with reference rows, {} answers each: ".format(*sizes)
        + f"{duration(seconds)} = Y/{y / seconds:.0f} (target Y/{SHARE_OF_Y}; Y = {y:.1f} s)"
    )
    return 0 if options.quick or (loss <= MOST_LOSS and seconds <= y / SHARE_OF_Y) else 1


if __name__ == "__main__":
    sys.exit(main())
