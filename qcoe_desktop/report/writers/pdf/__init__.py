"""A paginated PDF. Qt paints it, in a process of its own.

Qt's fonts need an application object, of which a process gets one, on its main thread. Making it
here would leave the caller unable to open a window later. And a window that has one would stall,
as Qt holds Python's lock while it compresses a picture.
"""

import sys
from collections.abc import Iterator
from pathlib import Path

from qcoe_desktop.engine.child_process import stream
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.model.errors import QcoeError, SolveError
from qcoe_desktop.report.model import Report


def to_pdf(report: Report, monitor: Monitor) -> bytes:
    """The PDF, from any thread, with or without a display."""
    done, parts = 0.0, []
    try:
        with stream(_paint, report) as items:
            for item in items:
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


def _paint(report: Report) -> Iterator[float | bytes]:
    from matplotlib import get_data_path
    from PySide6.QtGui import QFontDatabase, QGuiApplication

    from qcoe_desktop.report.writers.pdf.painting import paint_pdf

    # Windows and macOS need no display, and only their own platforms find the system's fonts.
    platform = {"win32": "windows", "darwin": "cocoa"}.get(sys.platform, "offscreen")
    application = QGuiApplication(["qcoe", "-platform", platform, "-platformtheme", "none"])
    # A bare server has no font at all, though Qt lists some. Matplotlib ships one.
    for name in ("DejaVuSans.ttf", "DejaVuSans-Bold.ttf"):
        QFontDatabase.addApplicationFont(str(Path(get_data_path(), "fonts", "ttf", name)))
    yield from paint_pdf(report)
    application.shutdown()
