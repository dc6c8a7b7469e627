"""Settings of the interpreter and of numpy, for a process that runs our program alone."""

import atexit
import gc
import os

#: Loading makes many objects and little garbage. At Python's usual pace of collection, a short
#: command spends much of its time looking for some.
_YOUNG_OBJECTS = 100_000


def tune_process() -> None:
    """Call it before numpy is imported, and never from a library that another program uses."""
    gc.set_threshold(_YOUNG_OBJECTS)
    atexit.register(gc.freeze)  # or the last collections would go through every library's objects
    # Our matrices are small. More threads would only spin, on cores that others need.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
