"""Isolation and shared fixtures for the tests of the window."""

import gc

import pytest
from PySide6.QtCore import QEvent, QLocale, QSettings

from qcoe_desktop.gui import theme
from qcoe_desktop.gui.files.autosave import FOLDER_VARIABLE
from qcoe_desktop.gui.state.results import State
from qcoe_desktop.gui.state.workers import stop_all
from qcoe_desktop.gui.state.workspace import Workspace
from tests.support.window import User


@pytest.fixture(autouse=True)
def private_settings(tmp_path):
    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(tmp_path))


@pytest.fixture(autouse=True)
def private_autosave(tmp_path_factory, monkeypatch):
    monkeypatch.setenv(FOLDER_VARIABLE, str(tmp_path_factory.mktemp("autosave")))


@pytest.fixture(autouse=True)
def collected_on_this_thread():
    """As in the application: a widget destroyed by a collection on a worker would crash Qt."""
    gc.disable()
    yield
    gc.collect(1)
    gc.enable()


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


@pytest.fixture
def open_window(qapp, qtbot):
    """Opens a main window, with any project in it, and returns its `User`."""
    from qcoe_desktop.gui.shell.window import MainWindow

    users = []

    def open_one(project=None, registry=None, page="data"):
        users.append(user := User(qtbot, MainWindow(registry)))
        if project is not None:
            user.window.filing.adopt(project)
            user.window.show_page(page)
        user.window.show()
        user.settle()
        return user

    yield open_one
    for user in users:
        user.window.shut_down()
        user.window.deleteLater()
    qapp.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    assert [text for user in users for text in user.surprises] == []


@pytest.fixture
def german():
    """Makes the decimal mark a comma."""
    usual = QLocale()
    QLocale.setDefault(QLocale("de_DE"))
    yield
    QLocale.setDefault(usual)
