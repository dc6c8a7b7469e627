"""Running CBC in a process of its own: it ignores interrupts, and can overrun its time limit.

The parent writes one request to the child's standard input, and reads results from its standard
output until that closes. The child ends as soon as its input closes, so it never outlives the
parent. `multiprocessing` is not used, as it would run the caller's main script again.
"""

import os
import pickle
import queue
import subprocess
import sys
import threading
import time
from contextlib import suppress
from typing import IO

import numpy as np

from qcoe_desktop.plugin import Floats, Monitor, Problem, Solution, SolveError, TimeLimitError
from qcoe_plugins.backends.cbc import milp

# -P keeps the working folder, which may hold anything, off the child's import path.
COMMAND = (sys.executable, "-P", "-c", f"from {__name__} import serve; serve()")
_POLL_SECONDS = 0.05


def run(
    problem: Problem,
    solution: Solution | None,
    points: Floats | None,
    monitor: Monitor,
    seconds: float,
) -> Floats:
    """The worths at `points`, or with None at the problem's own points, within `seconds`."""
    monitor.check()
    count = len(problem.points if points is None else points)
    start = time.monotonic()
    answers: queue.SimpleQueue[float | SolveError | None] = queue.SimpleQueue()
    worths: list[float] = []
    process = subprocess.Popen(
        COMMAND,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    )
    request = pickle.dumps((problem, solution, points))
    talker = threading.Thread(target=_talk, args=(process, request, answers), daemon=True)
    talker.start()
    try:
        while len(worths) < count:
            used = (time.monotonic() - start) / seconds
            if used > 1:
                raise TimeLimitError(
                    f"CBC did not prove its answer within {seconds:g} s, so there is no result. "
                    'Allow more time, or use the backend "auto".'
                )
            activity = f"Solving with CBC, for at most {seconds:g} s"
            monitor.report(max(used, len(worths) / count), activity)
            with suppress(queue.Empty):
                answer = answers.get(timeout=_POLL_SECONDS)
                if answer is None:
                    raise SolveError(
                        "The solver's process stopped before it answered. Your project is "
                        'unchanged. Try again, or use the backend "auto".'
                    )
                if isinstance(answer, SolveError):
                    raise answer
                worths.append(answer)
    finally:
        process.kill()
        talker.join()
        with suppress(OSError), process:  # closes the pipes and reaps it
            pass
    monitor.report(1.0, "Solving with CBC")
    return np.array(worths)


def _talk(
    process: "subprocess.Popen[bytes]",
    request: bytes,
    answers: "queue.SimpleQueue[float | SolveError | None]",
) -> None:
    assert process.stdin is not None
    assert process.stdout is not None
    try:
        process.stdin.write(request)
        process.stdin.flush()
        while True:
            answers.put(pickle.load(process.stdout))
    except (OSError, EOFError, pickle.UnpicklingError):
        pass
    finally:
        answers.put(None)


def serve() -> None:
    """The child's side."""
    # Whatever a native library prints must not reach the pipe of results.
    results = os.fdopen(os.dup(sys.stdout.fileno()), "wb", buffering=0)
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    problem, solution, points = pickle.load(sys.stdin.buffer)
    from ortools.linear_solver import pywraplp  # noqa: F401

    # Only now: on Windows, loading a library can block while another thread reads a pipe.
    threading.Thread(target=_end_with_parent, args=(sys.stdin.buffer,), daemon=True).start()
    try:
        if points is None:
            worths = milp.solve(problem).tolist()
        else:
            worths = milp.interpolate(problem, solution, points)
        for worth in worths:
            pickle.dump(worth, results)
    except SolveError as error:
        pickle.dump(error, results)
    os._exit(0)


def _end_with_parent(stream: IO[bytes]) -> None:
    stream.read()
    os._exit(1)
