"""The speed targets as shares of the yardstick Y, growth with the rows, memory and start-up.

Run `python -m benchmarks.speed`. It exits with 1 if a target is missed.
"""

import argparse
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import cache, partial

import numpy as np

import qcoe_desktop as qcoe
from benchmarks.experiment import HIGH, LOW, cobb_douglas, exchangeable, experiment
from benchmarks.machine import hardware, yardstick
from benchmarks.timing import duration, figure, table, timed
from qcoe_desktop import Project
from qcoe_desktop.model.arrays import Floats
from qcoe_plugins.backends.kernel.machine_code import FOLDER_VARIABLE

MOST_BYTES = 1e9

# A second thread stands for the window: it notes the longest that it was kept waiting.
_START_UP = """
import threading, time
from qcoe_desktop import Monitor, Registry
worker = threading.Thread(target=Registry().backends["kernel"].prepare, args=[Monitor()])
ticks = [time.perf_counter()]
worker.start()
while worker.is_alive():
    time.sleep(0.001)
    ticks.append(time.perf_counter())
print(ticks[-1] - ticks[0], max(b - a for a, b in zip(ticks, ticks[1:])))
"""


def all_support(rows: int, size: int) -> Project:
    """The sorting's worst case: exact values and a loose L, so that every row is support."""
    project = experiment(rows, size, lipschitz=20.0)
    return replace(project, lower=cobb_douglas(project.points))


class Speed:
    """The measurements, with all sizes divided by `shrink`."""

    def __init__(self, shrink: int) -> None:
        self.shrink = shrink
        self.solving = cache(self._solving)

    def _solving(
        self, make: Callable[..., Project], rows: int, *shape: int, backend: str = "kernel"
    ) -> float:
        fresh = partial(make, max(rows // self.shrink, 4), *shape)
        return timed(partial(qcoe.solve, backend=backend), fresh, 2 / self.shrink)[0]

    def evaluating(self, points: Floats) -> float:
        def fresh() -> qcoe.Envelope:
            return qcoe.solve(experiment(1000, 5), "kernel")

        return timed(lambda envelope: envelope(points[:: self.shrink]), fresh, 2 / self.shrink)[0]

    def targets(self) -> Iterator[tuple[str, float, int]]:
        """Each piece of work, its seconds, and how many times faster than Y it must be."""
        yield "256 × 2 on `glop`", self.solving(experiment, 256, 2, backend="glop"), 500
        yield "256 × 2", self.solving(experiment, 256, 2), 10_000
        yield "10,000 × 5", self.solving(experiment, 10_000, 5), 10
        yield "100,000 × 2", self.solving(experiment, 100_000, 2), 2
        scattered = np.random.default_rng(1).uniform(LOW, HIGH, (100_000, 5))
        yield "100,000 scattered points on a 1,000 × 5 envelope", self.evaluating(scattered), 5
        for rows, groups, width, factor in ((200, 50, 1, 100), (100, 10, 3, 2)):
            title = f"{rows} rows, permutation with M = {groups}, K = {width}"
            yield title, self.solving(exchangeable, rows, groups, width), factor

    def growth(self) -> Iterator[list[str]]:
        for title, make, size in (
            ("2 attributes", experiment, 2),
            ("5 attributes", experiment, 5),
            ("2 attributes, every row a support point", all_support, 2),
            ("5 attributes, every row a support point", all_support, 5),
        ):
            times = [self.solving(make, rows, size) for rows in (1000, 10_000, 100_000)]
            factors = (figure(times[step + 1] / times[step]) for step in range(2))
            yield [title, *map(duration, times), " and ".join(factors)]


def against_targets(y: float, measured: Iterable[tuple[str, float, int]]) -> bool:
    """Print each piece of work beside its target. True if all are met."""
    rows, met = [], True
    for title, seconds, factor in measured:
        met &= seconds <= y / factor
        target = f"Y / {factor:,}" + ("" if seconds <= y / factor else ", missed")
        rows.append([title, duration(seconds), f"Y / {figure(y / seconds)}", target])
    print(table(["Work", "Time", "Measured", "Target"], rows))
    return met


def peak_bytes() -> float | None:
    """The most memory that this whole process has held; None where the system does not say."""
    if sys.platform == "win32":
        return None
    import resource

    unit = 1 if sys.platform == "darwin" else 1024
    return unit * resource.getrusage(resource.RUSAGE_SELF).ru_maxrss


def start_up() -> Iterator[list[str]]:
    with tempfile.TemporaryDirectory() as folder:
        for title in ("First use: compiling", "Later starts: loading"):
            command, env = [sys.executable, "-c", _START_UP], os.environ | {FOLDER_VARIABLE: folder}
            seconds = subprocess.check_output(command, env=env).split()
            yield [title, *(duration(float(each)) for each in seconds)]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="tiny sizes, to see that it runs")
    quick = parser.parse_args().quick
    speed = Speed(100 if quick else 1)
    qcoe.solve(experiment(8), "glop"), qcoe.solve(experiment(8), "kernel")  # warm-up
    y = yardstick(16) if quick else yardstick()
    print(f"{hardware()}\nY = {duration(y)}\n", flush=True)

    met = against_targets(y, speed.targets())
    if peak := peak_bytes():
        met &= peak < MOST_BYTES
        print(f"Peak memory of the whole process: {peak / 1e6:,.0f} MB (target: under 1 GB)\n")
    header = ["Growth", "1,000 rows", "10,000", "100,000", "Factor at ten times the rows"]
    print(table(header, speed.growth()), flush=True)
    if not quick:
        print(table(["Start-up", "Time", "Longest wait of another thread"], start_up()))
    return 0 if met or quick else 1


if __name__ == "__main__":
    sys.exit(main())
