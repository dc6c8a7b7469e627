"""Work in a process of its own, for native code that cannot be interrupted or may crash.

The parent writes one request to the child's standard input, and reads results from its standard
output. The child ends as soon as its input closes, so it never outlives the parent.
`multiprocessing` is not used, as it would run the caller's main script again.
"""

import os
import pickle
import queue
import subprocess
import sys
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from pkgutil import resolve_name
from typing import IO, Any, TypeVar

from qcoe_desktop.model.errors import QcoeError, SolveError
from qcoe_desktop.system import cpp_runtime
from qcoe_desktop.system.tuning import tune_process

Item = TypeVar("Item")

# -P keeps the working folder, which may hold anything, off the child's import path.
COMMAND = (sys.executable, "-P", "-c", f"from {__name__} import serve; serve()")
_TICK_SECONDS, _PARTING_SECONDS = 0.05, 1.0
_REQUESTS = ("the opening", "the work")
_ITEM, _DONE, _FAILED = range(3)
_DIED = "The solver's process stopped before it answered. Your project is unchanged. Try again."


@contextmanager
def stream(
    work: Callable[..., Iterable[Item]], *arguments: object
) -> Iterator[Iterator[Item | None]]:
    """Run `work(*arguments)` in a child, which is killed when the block is left.

    Iterating gives each item that it yields, and None twenty times a second in between, which is
    the moment to report progress or give up. `work` must be importable from an installed module.
    Its `QcoeError` is raised here; any other failure, or its death, raises `SolveError`.
    """
    with ready_child() as start:
        yield start(work, *arguments)


@contextmanager
def ready_child(prepare: str = "") -> Iterator[Callable[..., Iterator[Any]]]:
    """Start a child before its work is known, so that it can prepare on another core.

    `prepare` is a "module:function", which this process need not load. What this gives is called
    once, as `stream` is, and returns the items.
    """
    requests: queue.SimpleQueue[bytes] = queue.SimpleQueue()
    messages: queue.SimpleQueue[tuple[int, Any]] = queue.SimpleQueue()
    process = subprocess.Popen(
        COMMAND,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    )
    pipes = process.stdin, process.stdout
    talker = threading.Thread(target=_talk, args=(*pipes, requests, messages.put), daemon=True)
    talker.start()

    def start(work: Callable[..., Iterable[Any]], *arguments: object) -> Iterator[Any]:
        requests.put(pickle.dumps((work, arguments)))
        return _items(messages)

    try:
        # Not above: it is slow to load, and the child, which needs none of it, can start first.
        from qcoe_desktop.engine.plugins.user_folder import homes_in_use

        requests.put(pickle.dumps((homes_in_use(), prepare)))
        yield start
    finally:
        for _ in _REQUESTS:
            requests.put(b"")  # in case it never came
        process.kill()
        with suppress(subprocess.TimeoutExpired):
            process.wait(_PARTING_SECONDS)
        # A pipe can outlive the child, held by a process of its own or by a fault of the system.
        talker.join(_PARTING_SECONDS)


def _items(messages: "queue.SimpleQueue[tuple[int, Any]]") -> Iterator[Any]:
    while True:
        try:
            kind, content = messages.get(timeout=_TICK_SECONDS)
        except queue.Empty:
            kind, content = _ITEM, None
        if kind == _DONE:
            return
        if kind == _FAILED:
            raise content
        yield content


def _talk(
    to_child: IO[bytes],
    from_child: IO[bytes],
    requests: "queue.SimpleQueue[bytes]",
    deliver: Callable[[tuple[int, Any]], None],
) -> None:
    with suppress(Exception):  # a broken pipe, or half a message
        for _ in _REQUESTS:
            to_child.write(requests.get())
            to_child.flush()
        while True:
            deliver(pickle.load(from_child))
    deliver((_FAILED, SolveError(_DIED)))
    # Closed here, since from another thread that would wait for the read to end.
    for pipe in (to_child, from_child):
        with suppress(OSError):
            pipe.close()


def serve() -> None:
    """The child's side."""
    # The pipes move to descriptors of their own, out of reach of native libraries that print.
    requests, results = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    nowhere = os.open(os.devnull, os.O_RDWR)
    os.dup2(nowhere, 0)
    os.dup2(nowhere, 1)

    def send(kind: int, content: object) -> None:
        results.write(pickle.dumps((kind, content)))
        results.flush()

    def end_with_parent() -> None:
        requests.read()
        os._exit(1)

    try:
        tune_process()
        cpp_runtime.provide()
        homes, prepare = pickle.load(requests)
        sys.path += homes
        if prepare:
            resolve_name(prepare)()
        work, arguments = pickle.load(requests)
        threading.Thread(target=end_with_parent, daemon=True).start()
        for item in work(*arguments):
            send(_ITEM, item)
        send(_DONE, None)
    except QcoeError as error:
        send(_FAILED, error)
    except Exception as error:
        reason = f"{type(error).__name__}: {error}"
        text = cpp_runtime.explain(error) or f"The work failed ({reason})."
        send(_FAILED, SolveError(f"{text} Your project is unchanged."))
    os._exit(0)
