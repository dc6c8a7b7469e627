"""A paginated PDF. Qt is loaded only when one is written."""

import pickle
import subprocess
import sys
import tempfile
from pathlib import Path

from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.model.errors import QcoeError
from qcoe_desktop.report.model import Report


def to_pdf(report: Report, monitor: Monitor) -> bytes:
    """The PDF, from any thread, with or without a display."""
    qt = sys.modules.get("PySide6.QtGui")
    if qt is None or not isinstance(qt.QGuiApplication.instance(), qt.QGuiApplication):
        return _in_child_process(report, monitor)
    from qcoe_desktop.report.writers.pdf.painting import paint_pdf

    return paint_pdf(report, monitor)


def _in_child_process(report: Report, monitor: Monitor) -> bytes:
    """Qt's fonts need an application object, of which a process gets one, on its main thread.

    Making it here would leave the caller unable to open a window later.
    """
    with tempfile.TemporaryDirectory() as folder:
        source, target, log = (Path(folder, name) for name in ("report", "pdf", "log"))
        source.write_bytes(pickle.dumps(report))
        # -P: a file in the user's folder must not be imported in place of a library.
        command = [sys.executable, "-P", "-m", __name__, str(source), str(target)]
        with log.open("wb") as out, subprocess.Popen(command, stdout=out, stderr=out) as child:
            try:
                while not _has_ended(child):
                    monitor.report(0.5, "Writing the pages")
            finally:
                child.kill()
        if child.returncode:
            said = log.read_text(encoding="utf-8", errors="replace").strip().splitlines()
            reason = said[-1] if said else f"status {child.returncode}"
            raise QcoeError(f"The PDF could not be made ({reason}). Write .html and print that.")
        return target.read_bytes()


def _has_ended(child: subprocess.Popen[bytes]) -> bool:
    try:
        child.wait(0.05)
    except subprocess.TimeoutExpired:
        return False
    return True
