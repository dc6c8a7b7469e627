"""The machine that a benchmark runs on, and the yardstick that its times are divided by."""

import os
import platform
import time
from contextlib import suppress
from importlib import metadata
from pathlib import Path

from benchmarks import literal
from benchmarks.experiment import experiment
from qcoe_desktop.engine.constraints.assembly import build_problem
from qcoe_desktop.engine.plugins.registry import default_registry


def hardware() -> str:
    """The processor, system and library versions, in one line."""
    processor = platform.processor() or platform.machine()
    with suppress(OSError, StopIteration):  # only Linux names its processor here
        lines = Path("/proc/cpuinfo").read_text(encoding="utf-8").splitlines()
        processor = next(line for line in lines if line.startswith("model name")).split(": ")[-1]
    libraries = ", ".join(f"{name} {metadata.version(name)}" for name in ("ortools", "numba"))
    return (
        f"{processor}, {os.cpu_count()} cores, {platform.system()} {platform.machine()}, "
        f"Python {platform.python_version()}, {libraries}"
    )


def withheld() -> float:
    """The seconds, over all cores, that a virtual machine has so far waited for its host.

    Linux counts them as "steal". On other systems the answer is 0.
    """
    with suppress(OSError, IndexError):
        ticks = int(Path("/proc/stat").read_text(encoding="utf-8").split()[8])
        return ticks / os.sysconf("SC_CLK_TCK")
    return 0.0


def yardstick(rows: int = 256) -> float:
    """Y: the seconds that the literal Algorithm 1 takes on 256 points and 256 pairs."""
    problem = build_problem(experiment(rows), default_registry())
    start = time.perf_counter()
    literal.sort(problem)
    return time.perf_counter() - start
