"""Isolation and shared fixtures for the tests of the window."""

import pytest
from PySide6.QtCore import QSettings

from qcoe_desktop.gui import theme
from qcoe_desktop.gui.jobs import stop_all
from qcoe_desktop.gui.results import State
from qcoe_desktop.gui.workspace import Workspace


@pytest.fixture(autouse=True)
def private_settings(tmp_path):
    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(tmp_path))


@pytest.fixture
def solved(qtbot):
    """Waits for a workspace's solve to end, and returns its envelope."""

    def wait(workspace):
        qtbot.waitUntil(lambda: workspace.results.state is not State.SOLVING, timeout=60_000)
        return workspace.results.envelope

    return wait


@pytest.fixture
def make_workspace(qtbot, solved):
    """Makes a solved workspace for a project."""
    made = []

    def make(project=None, registry=None):
        made.append(Workspace(project, registry))
        solved(made[-1])
        return made[-1]

    yield make
    for workspace in made:
        stop_all(workspace)


@pytest.fixture(autouse=True)
def light_theme(qapp):
    theme.apply(theme.Mode.LIGHT)
