"""Settings for every test."""

import os

import pytest

from qcoe_desktop import QcoeError
from qcoe_desktop.qt_libraries import require_qt

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
# Tests run side by side, and many threads in each only slow them.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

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
