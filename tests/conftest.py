"""Settings for every test."""

import atexit
import os
import shutil
import sys
import tempfile

import pytest

from qcoe_desktop import QcoeError
from qcoe_desktop.engine.plugins.registry import default_registry
from qcoe_desktop.qt_libraries import require_qt

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
# Tests run side by side, and many threads in each only slow them.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# Neither the developer's own plugins nor their log have any part in a test.
_PRIVATE = tempfile.mkdtemp(prefix="qcoe-tests-")
atexit.register(shutil.rmtree, _PRIVATE, ignore_errors=True)
os.environ.update(QCOE_PLUGINS_FOLDER=f"{_PRIVATE}/plugins", QCOE_LOG_FOLDER=f"{_PRIVATE}/log")
os.environ.pop("QCOE_NO_PLUGINS", None)

try:
    require_qt()
    HAS_QT = True
except QcoeError:
    if os.environ.get("CI"):
        raise
    HAS_QT = False

collect_ignore = [] if HAS_QT else ["gui"]


def pytest_runtest_setup(item):
    if not HAS_QT and item.get_closest_marker("qt"):
        pytest.skip("Qt's system libraries are missing")


@pytest.fixture
def plugin_folder(tmp_path, monkeypatch):
    """An empty folder of the user's plugins. What is loaded from it is forgotten afterwards."""
    folder = tmp_path / "plugins é"
    monkeypatch.setenv("QCOE_PLUGINS_FOLDER", str(folder))
    monkeypatch.setenv("QCOE_NO_PLUGINS", "")
    monkeypatch.setattr(sys, "path", sys.path.copy())
    yield folder
    for name, module in list(sys.modules.items()):
        if str(getattr(module, "__dict__", {}).get("__file__")).startswith(str(folder)):
            del sys.modules[name]
    default_registry.cache_clear()


@pytest.fixture(scope="session")
def qapp_cls():
    from qcoe_desktop.gui.shell.application import Application

    return Application
