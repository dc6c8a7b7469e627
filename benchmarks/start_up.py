"""From the command to a window with a project's title, against a bare Qt window.

Run `python -m benchmarks.start_up`. It exits with 1 if the target is missed. It also gives the
time to the first results, and the longest stall while the rest of the program loads.
"""

import argparse
import os
import statistics
import subprocess
import sys
import tempfile
import time

from benchmarks.machine import hardware
from benchmarks.timing import duration
from qcoe_desktop.qt_libraries import has_display
from qcoe_resources import EXAMPLES

TARGET = 4
_BARE = """
import os, time
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QMainWindow
application, window = QApplication([]), QMainWindow()
window.show()
QTimer.singleShot(0, lambda: print(time.time(), flush=True) or os._exit(0))
application.exec()
"""
# Notes when the window first runs with its project, when Results is up, and the gaps between beats.
_OURS = """
import os, sys, time
from PySide6.QtCore import QSettings, QTimer
from PySide6.QtWidgets import QApplication
QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, sys.argv[2])
marks, beats, usual, linger = [], [], QApplication.exec, float(sys.argv[3])

def beat(window):
    beats.append(time.time())
    if window.has_project and not marks:
        marks.append(beats[-1])
    solved = window.workspace.results.envelope is not None
    if len(marks) == 1 and solved and not window.pages.loading:
        marks.append(beats[-1])
    if len(marks) == 2 and beats[-1] > marks[1] + linger:
        try:
            print(*marks, max(b - a for a, b in zip(beats, beats[1:])), flush=True)
        finally:  # even if the benchmark was stopped, and nobody reads this
            os._exit(0)

def watched():
    (window,) = (each for each in QApplication.topLevelWidgets() if hasattr(each, "workspace"))
    timer = QTimer(interval=2, timeout=lambda: beat(window))
    timer.start()
    return usual()

QApplication.exec = staticmethod(watched)
from qcoe_desktop.cli import main
sys.argv[1:] = sys.argv[1:2]
main()
"""


def _run(code: str, linger: float) -> list[float]:
    """The seconds from the command to each moment printed, and then any stall as it is."""
    with tempfile.TemporaryDirectory() as folder:
        env = os.environ | {"QCOE_AUTOSAVE_FOLDER": folder, "QCOE_LOG_FOLDER": folder}
        env.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed program has its bytecode
        env |= {} if has_display() else {"QT_QPA_PLATFORM": "offscreen"}
        command = [sys.executable, "-c", code, str(EXAMPLES["offices"]), folder, str(linger)]
        start = time.time()
        said = subprocess.check_output(command, env=env, timeout=120)
    return [each - start if each > start else each for each in map(float, said.split())]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="one run, to see that it runs")
    quick = parser.parse_args().quick
    print(hardware(), end="\n\n")
    runs = [[*_run(_BARE, 0), *_run(_OURS, 0 if quick else 2)] for _ in range(1 if quick else 7)]
    bare, title, results, stall = map(statistics.median, zip(*runs, strict=True))
    print(f"A bare Qt window: {duration(bare)}")
    print(f"The project's title: {duration(title)}, {title / bare:.1f} times (target {TARGET})")
    print(f"Its results: {duration(results)}; longest stall meanwhile: {duration(stall)}")
    return 0 if quick or title <= TARGET * bare else 1


if __name__ == "__main__":
    sys.exit(main())
