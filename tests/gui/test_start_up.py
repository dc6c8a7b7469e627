"""What is loaded before the window is seen."""

import subprocess
import sys

from PySide6.QtWidgets import QPushButton

from benchmarks.experiment import experiment
from tests.support.cases import ROOT
from tests.support.window import example

_OPENING = """
import sys
from benchmarks.responsiveness import private_window, stall
from qcoe_resources import EXAMPLES

with private_window() as (window, _):
    before = set(sys.modules)
    stall(window, lambda: window.filing.open(EXAMPLES["offices"]))
    assert window.workspace.results.envelope is not None
    print(*(name for name in set(sys.modules) - before if name.startswith(("numpy", "scipy"))))
"""


def test_after_start_up_results_wait_for_no_part_of_numpy_or_scipy_to_load():
    assert subprocess.check_output([sys.executable, "-c", _OPENING], cwd=ROOT).split() == []


_SHOWING = """
import sys
from PySide6.QtWidgets import QApplication
from qcoe_desktop.gui.shell.pages import Pages

def look(pages, first):
    (window,) = (each for each in QApplication.topLevelWidgets() if hasattr(each, "workspace"))
    assert window.isVisible() and "an office" in window.windowTitle()
    print(*{name.partition(".")[0] for name in sys.modules})
    window.shut_down()
    sys.exit()

Pages.prepare_later = look
from qcoe_desktop.cli import main
main(["open", "--example", "offices"])
"""


def test_the_window_shows_before_the_slow_libraries_load():
    loaded = subprocess.check_output([sys.executable, "-c", _SHOWING], cwd=ROOT, text=True).split()
    assert "PySide6" in loaded and {"scipy", "matplotlib", "docx", "pyqtgraph"}.isdisjoint(loaded)


def test_a_page_that_is_made_late_hears_what_to_ask_again(open_window, qtbot):
    user = open_window(example("offices"), page="results")
    user.window.workspace.ask_again([("Old Mill", "Ring Road")])
    user.settle()
    texts = " ".join(
        each.accessibleName() for each in user.window.pages["preferences"].findChildren(QPushButton)
    )
    assert "Old Mill" in texts and "Ring Road" in texts


def test_a_project_opened_during_start_up_has_its_title_first_and_its_page_soon(open_window, qtbot):
    window = open_window(example("offices"), page="data").window
    window.pages.hold()
    window.pages.prepare_later(window.first_page)
    window.filing.adopt(example("offices"), saved=True)
    assert window.has_project and not window.pages["results"].isVisible()
    assert window.path.tabText(window.path.currentIndex()).endswith("Results")
    qtbot.waitUntil(window.pages["results"].isVisible, timeout=30_000)


def test_a_page_chosen_during_start_up_stays(open_window, qtbot):
    window, ready = open_window(example("offices"), page="data").window, []
    window.pages.hold()
    window.pages.prepare_later(window.first_page)
    window.filing.adopt(example("offices"), saved=True)
    window.show_page("assumptions")
    window.pages.when_ready(lambda: ready.append(True))
    qtbot.waitUntil(lambda: bool(ready), timeout=30_000)
    assert window.pages["assumptions"].isVisible()


def test_a_large_project_is_taken_in_first_and_shown_a_moment_later(open_window, qtbot):
    window = open_window(example("offices"), page="results").window
    window.filing.adopt(experiment(300, 2, pairs=3), saved=False)
    assert "generated" in window.windowTitle() and not window.pages["data"].isVisible()
    qtbot.waitUntil(window.pages["data"].isVisible, timeout=30_000)
    assert not window.pages.loading and window.pages["data"].table.rowCount() == 300


_RACING = """
import threading
from PySide6 import QtWidgets
from qcoe_desktop.gui.shell.runtime import interface_first, make_qt_classes

names = "QGraphicsView QTreeWidget QTableView QComboBox QSpinBox QTabWidget QSplitter QMenu".split()

def load():
    for name in names:
        type("Derived", (getattr(QtWidgets, name),), {})

application = QtWidgets.QApplication(["", "-platform", "offscreen"])
with interface_first():
    make_qt_classes(application, application.quit)
    application.exec()
    worker = threading.Thread(target=load)
    worker.start()
    made = [getattr(QtWidgets, name)() for name in names]
    worker.join()
print(len(made))
"""


def test_two_threads_can_be_the_first_to_use_a_class_of_qt():
    assert subprocess.check_output([sys.executable, "-c", _RACING], cwd=ROOT).split() == [b"8"]
