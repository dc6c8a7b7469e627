"""Finding out whether Qt can start, before it is asked to: where it cannot, it aborts."""

import ctypes
import os
import sys
from importlib.util import find_spec
from pathlib import Path

from qcoe_desktop.model.errors import QcoeError

#: Debian and Ubuntu packages that Qt's wheel expects, for drawing at all and for an X11 window.
DRAWING_PACKAGES = (
    "libegl1 libgl1 libglib2.0-0 libdbus-1-3 libfontconfig1 libfreetype6 libx11-6 libxkbcommon0 "
    "fonts-dejavu-core"
)
WINDOW_PACKAGES = (
    "libx11-xcb1 libxkbcommon-x11-0 libxcb-cursor0 libxcb-icccm4 libxcb-keysyms1 libxcb-image0 "
    "libxcb-randr0 libxcb-render0 libxcb-render-util0 libxcb-shape0 libxcb-shm0 libxcb-sync1 "
    "libxcb-util1 libxcb-xfixes0 libxcb-xkb1"
)


def _has_own_screen() -> bool:
    return sys.platform in ("win32", "darwin")


def has_display() -> bool:
    """Whether a window has somewhere to appear. A platform that the user chose is trusted."""
    if _has_own_screen() or os.environ.get("QT_QPA_PLATFORM", "xcb") not in ("xcb", ""):
        return True
    if os.environ.get("WAYLAND_DISPLAY"):
        return True
    if not os.environ.get("DISPLAY"):
        return False
    try:
        xcb = ctypes.CDLL("libxcb.so.1")
    except OSError:
        return True  # `require_qt` will name what is missing
    xcb.xcb_connect.restype = ctypes.c_void_p
    connection = ctypes.c_void_p(xcb.xcb_connect(None, None))
    failed = xcb.xcb_connection_has_error(connection)
    # A good connection stays open: a bare X server resets when its last client leaves.
    if failed:
        xcb.xcb_disconnect(connection)
    return not failed


def require_qt(windowed: bool = False) -> None:
    """Raise a `QcoeError` with the install line if Qt, or a library that it needs, cannot load."""
    spec = find_spec("PySide6")
    if spec is None or spec.origin is None:
        raise QcoeError("Qt is not installed. Run: python -m pip install PySide6-Essentials")
    if _has_own_screen():
        return
    qt = Path(spec.origin).parent / "Qt"
    needed = [qt / "lib" / "libQt6Widgets.so.6"]
    chosen = os.environ.get("QT_QPA_PLATFORM")
    if windowed and (chosen == "xcb" or not (chosen or os.environ.get("WAYLAND_DISPLAY"))):
        needed.append(qt / "plugins" / "platforms" / "libqxcb.so")
    # A Qt that came from the system's own packages lies elsewhere, and has what it needs.
    for library in filter(Path.exists, needed):
        try:
            ctypes.CDLL(str(library))
        except OSError as error:
            packages = f"{DRAWING_PACKAGES} {WINDOW_PACKAGES}" if windowed else DRAWING_PACKAGES
            raise QcoeError(
                f"Qt cannot start, because a system library is missing ({error}).\n"
                f"On Debian or Ubuntu, run:\n  sudo apt-get install {packages}\n"
                "Elsewhere, install the package that holds that library."
            ) from None
