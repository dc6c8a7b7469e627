"""Views on show, and a mouse that works in their axes' units."""

import numpy as np
import pytest
from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QApplication

import qcoe_desktop as qcoe
from qcoe_desktop.gui.state.workers import Worker, stop_all
from qcoe_desktop.gui.views.slicing import Slicing
from qcoe_resources import EXAMPLES

LEFT, NONE = Qt.MouseButton.LeftButton, Qt.MouseButton.NoButton


@pytest.fixture
def settled(qtbot, solved):
    """Waits until a view has answered, or given up, and returns what it shows."""

    def wait(view, workspace=None):
        solved(workspace or view.workspace)
        follower = view.follower
        qtbot.waitUntil(
            lambda: (
                (follower.current or follower.trouble is not None)
                and not any(each.running for each in view.findChildren(Worker))
            ),
            timeout=60_000,
        )
        QApplication.processEvents()
        return follower.shown

    return wait


@pytest.fixture
def show(qtbot, make_workspace, settled):
    """Shows a kind of view for a project or an example's name. `sliced` gives it its controls."""
    views = []

    def make(kind, project, sliced=True):
        workspace = make_workspace(
            qcoe.load(EXAMPLES[project]) if type(project) is str else project
        )
        view = kind(workspace, Slicing(workspace, workspace)) if sliced else kind(workspace)
        view.workspace = workspace
        views.append(view)
        qtbot.addWidget(view)
        view.resize(780, 480)
        view.show()
        if hasattr(view, "follower"):
            settled(view)
        return view

    yield make
    for view in views:
        stop_all(view)


class Mouse:
    def __init__(self, qtbot):
        self._qtbot = qtbot

    def spot(self, plot, place):
        pixel = plot.pixels(np.array(place, dtype=float))
        return plot.mapFromScene(plot.view.mapToScene(QPointF(*pixel)))

    def click(self, plot, place):
        self._qtbot.mouseClick(plot.viewport(), LEFT, pos=self.spot(plot, place))

    def hover(self, plot, place):
        self._move(plot, self.spot(plot, place), NONE)

    def drag(self, plot, start, end):
        self._qtbot.mousePress(plot.viewport(), LEFT, pos=start)
        for spot in ((start + end) / 2, end):
            self._qtbot.wait(15)  # pyqtgraph drops moves that come faster than this
            self._move(plot, spot, LEFT)
        self._qtbot.mouseRelease(plot.viewport(), LEFT, pos=end)

    def _move(self, plot, spot, buttons):
        far, plain = QPointF(plot.viewport().mapToGlobal(spot)), Qt.KeyboardModifier.NoModifier
        event = QMouseEvent(QEvent.Type.MouseMove, QPointF(spot), far, NONE, buttons, plain)
        QApplication.sendEvent(plot.viewport(), event)


@pytest.fixture
def mouse(qtbot):
    return Mouse(qtbot)
