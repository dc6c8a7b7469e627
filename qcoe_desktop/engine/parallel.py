"""Independent pieces of work on several cores."""

import os
from collections import deque
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from itertools import islice
from typing import TypeVar

from qcoe_desktop.engine.monitor import Monitor

Piece = TypeVar("Piece")
Result = TypeVar("Result")

#: Part of each piece holds the interpreter's lock, so more threads than this would only queue.
_MOST_THREADS = 3
_POLL = 0.02


def cores() -> int:
    """How many this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def in_order(
    work: Callable[[Piece, Monitor], Result], pieces: Iterable[Piece], monitor: Monitor
) -> Generator[Result, None, None]:
    """Each piece's result, found on other threads a few pieces ahead of the caller.

    The work is stopped through its own monitor when `monitor` is cancelled, when a piece fails,
    or when the iterator is closed. Reporting progress is left to the caller.
    """
    threads, pieces = min(cores(), _MOST_THREADS), iter(pieces)
    inner = Monitor(time_limit=monitor.time_limit)
    jobs: deque[Future[Result]] = deque()
    with ThreadPoolExecutor(threads, "work") as pool:
        try:
            while True:
                ahead = islice(pieces, 2 * threads - len(jobs))
                jobs.extend(pool.submit(work, piece, inner) for piece in ahead)
                if not jobs:
                    return
                while wait([jobs[0]], _POLL).not_done:
                    monitor.check()
                yield jobs.popleft().result()
        finally:
            inner.cancel()
            pool.shutdown(cancel_futures=True)
