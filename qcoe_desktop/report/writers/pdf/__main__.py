"""The child process that paints a PDF for a program with no Qt application of its own."""

import pickle
import sys
from pathlib import Path

from PySide6.QtGui import QFontDatabase, QGuiApplication

from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.report.writers.pdf.painting import paint_pdf


def main(source: str, target: str) -> None:
    # Windows and macOS need no display, and only their own platforms find the system's fonts.
    platform = {"win32": "windows", "darwin": "cocoa"}.get(sys.platform, "offscreen")
    application = QGuiApplication(["qcoe", "-platform", platform, "-platformtheme", "none"])
    if not QFontDatabase.families():
        # A bare server has no font, and the pages would be blank. Matplotlib ships one.
        from matplotlib import get_data_path

        for name in ("DejaVuSans.ttf", "DejaVuSans-Bold.ttf"):
            QFontDatabase.addApplicationFont(str(Path(get_data_path(), "fonts", "ttf", name)))
    Path(target).write_bytes(paint_pdf(pickle.loads(Path(source).read_bytes()), Monitor()))
    application.shutdown()


if __name__ == "__main__":
    main(*sys.argv[1:])
