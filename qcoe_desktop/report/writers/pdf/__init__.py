"""A paginated PDF. Qt paints it, in a process of its own.

Qt's fonts need an application object, of which a process gets one, on its main thread. Making it
here would leave the caller unable to open a window later. And a window that has one would stall,
as Qt holds Python's lock while it compresses a picture.
"""

import sys
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, nullcontext
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from qcoe_desktop.engine.child_process import ready_child
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.model.errors import QcoeError, SolveError
from qcoe_desktop.report.model import Report
from qcoe_desktop.report.writers.pdf.marks import Style

#: Sends a report to a child that is waiting for it.
Painter = Callable[..., Iterator[float | bytes | None]]


def ready_painter() -> AbstractContextManager[Painter]:
    """Start Qt now, on another core, for a report that is still to be worked out."""
    return ready_child(f"{__name__}:{_application.__name__}")


def to_pdf(report: Report, monitor: Monitor, painter: Painter | None = None) -> bytes:
    """The PDF, from any thread, with or without a display."""
    done, parts = 0.0, []
    try:
        with nullcontext(painter) if painter else ready_painter() as start:
            for item in start(_paint, report):
                if isinstance(item, bytes):
                    parts.append(item)
                elif item is not None:
                    done = item
                monitor.report(done, "Writing the pages")
    except SolveError as error:
        raise QcoeError(
            "The PDF could not be made, as Qt stopped before it was done. Try again, or write "
            ".html and print that from a browser."
        ) from error
    return b"".join(parts)


@cache
def _application() -> object:
    from PySide6.QtGui import QFontDatabase, QGuiApplication

    from qcoe_desktop.report.writers.pdf.painting import Fonts

    # Windows and macOS need no display, and only their own platforms find the system's fonts.
    platform = {"win32": "windows", "darwin": "cocoa"}.get(sys.platform, "offscreen")
    application = QGuiApplication(["qcoe", "-platform", platform, "-platformtheme", "none"])
    # A bare server has no font at all, though Qt lists some. Matplotlib ships one.
    for name in ("DejaVuSans.ttf", "DejaVuSans-Bold.ttf"):
        QFontDatabase.addApplicationFont(str(_matplotlib_data() / "fonts" / "ttf" / name))
    Fonts().width("The first text measured loads the fonts.", Style())
    return application


def _matplotlib_data() -> Path:
    """Without the time that Matplotlib takes to load, unless a packager has moved its data."""
    spec = find_spec("matplotlib")
    if spec and spec.origin and (beside := Path(spec.origin).with_name("mpl-data")).is_dir():
        return beside
    from matplotlib import get_data_path

    return Path(get_data_path())


def _paint(report: Report) -> Iterator[float | bytes]:
    from qcoe_desktop.report.writers.pdf.painting import paint_pdf

    return paint_pdf(report)
