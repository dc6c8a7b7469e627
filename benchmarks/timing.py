"""Timing a piece of work, and printing the results as Markdown tables."""

import statistics
import time
from collections.abc import Callable, Iterable, Sequence
from typing import TypeVar

Input = TypeVar("Input")
Output = TypeVar("Output")


def timed(
    work: Callable[[Input], Output], fresh: Callable[[], Input], budget: float = 2.0
) -> tuple[float, Output]:
    """The median seconds of up to 200 runs, or as many as `budget` seconds allow, and a result.

    Each run gets new input, made off the clock, so that none gains from what another has cached.
    """
    times: list[float] = []
    while True:
        given = fresh()
        start = time.perf_counter()
        result = work(given)
        times.append(time.perf_counter() - start)
        if len(times) == 200 or sum(times) >= budget:
            return statistics.median(times), result


def figure(value: float) -> str:
    """Three significant digits, with no exponent for a large number."""
    return f"{float(f'{value:.3g}'):,.0f}" if value >= 100 else f"{value:.3g}"


def duration(seconds: float) -> str:
    return f"{figure(seconds)} s" if seconds >= 1 else f"{figure(1000 * seconds)} ms"


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    rule = ["---", *["--:"] * (len(header) - 1)]
    return "".join(f"| {' | '.join(cells)} |\n" for cells in (header, rule, *rows))
