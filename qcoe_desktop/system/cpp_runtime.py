"""Microsoft's Visual C++ runtime, which OR-Tools and numba need on Windows and do not bring."""

import ctypes
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from importlib.util import find_spec
from pathlib import Path

_LIBRARY = "msvcp140.dll"
_SIGNS = ("DLL load failed", "Could not find module")


def find(load: Callable[[str], object]) -> bool:
    """Load the system's copy, or else PySide6's. Once loaded, it serves every library."""
    qt = find_spec("PySide6")
    spare = [str(Path(qt.origin).with_name(_LIBRARY))] if qt and qt.origin else []
    for name in (_LIBRARY, *spare):
        with suppress(OSError):
            load(name)
            return True
    return False


@cache
def provide() -> bool:
    """Call this before native libraries are imported. False if they will lack the runtime."""
    return sys.platform != "win32" or find(ctypes.CDLL)


def explain(error: BaseException) -> str:
    """The cause and the cure, if this failure comes of lacking the runtime; otherwise empty."""
    if provide() or not any(sign in str(error) for sign in _SIGNS):
        return ""
    return (
        f"This computer lacks {_LIBRARY}, which the solvers need. Install Microsoft's "
        '"Visual C++ Redistributable" for x64, or reinstall QCoE Desktop.'
    )
