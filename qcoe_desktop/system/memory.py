"""A cap on this process's memory, for a child that runs native code on a stranger's file."""

import ctypes
import os
import sys
import threading
import time
from contextlib import suppress


def cap(size: int) -> None:
    """Past about this many bytes, allocation fails, or the process ends with "MemoryError"."""
    if sys.platform == "win32":
        _join_job(size)
    else:
        import resource

        for kind, most in ((resource.RLIMIT_CORE, 0), (resource.RLIMIT_AS, size)):
            with suppress(ValueError, OSError):  # a lower cap is in force, or the system has none
                resource.setrlimit(kind, (most, resource.getrlimit(kind)[1]))
    if sys.platform != "linux":  # macOS ignores its limit, and Windows may refuse the job
        watch(size)


def watch(size: int) -> None:
    """End the process once it has held more than this. Native code must release the GIL."""

    def look() -> None:
        while peak() <= size:
            time.sleep(0.01)
        os.write(2, b"MemoryError\n")
        os._exit(1)

    threading.Thread(target=look, daemon=True).start()


def peak() -> int:
    """The most bytes that this process has held."""
    if sys.platform == "win32":
        # PROCESS_MEMORY_COUNTERS: its size and a count in one word, then the peak working set.
        counters = (ctypes.c_size_t * 9)()
        this = ctypes.c_void_p(-1)
        ctypes.windll.kernel32.K32GetProcessMemoryInfo(this, counters, ctypes.sizeof(counters))
        return int(counters[1])
    import resource

    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit


def _join_job(size: int) -> None:
    if sys.platform == "win32":
        kernel = ctypes.WinDLL("kernel32")
        kernel.CreateJobObjectW.restype = ctypes.c_void_p
        job = ctypes.c_void_p(kernel.CreateJobObjectW(None, None))
        # JOBOBJECT_EXTENDED_LIMIT_INFORMATION, class 9, in 64-bit words.
        limits = (ctypes.c_uint64 * 18)()
        limits[2], limits[14] = 0x100, size  # JOB_OBJECT_LIMIT_PROCESS_MEMORY, and that limit
        kernel.SetInformationJobObject(job, 9, limits, ctypes.sizeof(limits))
        kernel.AssignProcessToJobObject(job, ctypes.c_void_p(-1))
