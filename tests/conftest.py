"""Settings for every test."""

import atexit
import os
import shutil
import tempfile

import pytest

from qcoe_desktop import QcoeError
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
