"""Loading a large native library without stopping the other threads."""

import ctypes
import os
import sys
from contextlib import suppress
from functools import cache
from importlib.util import find_spec
from pathlib import Path


@cache
def preload(package: str, pattern: str) -> None:
    """Call it before importing the library that matches `pattern` in a top-level package's folder.

    Python holds its lock while the system loads a library, which would freeze the window. A call
    through ctypes lets go of it, and the import then finds the work done. The library must not
    call Python as it loads. On Windows this does nothing.
    """
    if sys.platform == "win32":
        return
    with suppress(AttributeError, ImportError, OSError, ValueError):  # the import will say why
        spec = find_spec(package)
        for path in Path(spec.origin).parent.glob(pattern) if spec and spec.origin else ():
            ctypes.CDLL(None).dlopen(os.fsencode(path), sys.getdlopenflags())
