"""Loading a native library ahead of its import."""

import subprocess
import sys

import pytest

from qcoe_desktop.system.libraries import preload

LOOK = """
import sys
from pathlib import Path
from qcoe_desktop.system.libraries import preload
before = "_pywraplp" in Path("/proc/self/maps").read_text()
preload("ortools", "linear_solver/_pywraplp*.so")
print(before, "_pywraplp" in Path("/proc/self/maps").read_text(), "ortools" in sys.modules)
from ortools.linear_solver import pywraplp
print(pywraplp.Solver.CreateSolver("GLOP").Solve())
"""


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux lists what a process has loaded")
def test_the_library_is_loaded_with_no_import_and_works_afterwards():
    said = subprocess.check_output([sys.executable, "-c", LOOK], text=True)
    assert said.split() == ["False", "True", "False", "0"]


def test_what_cannot_be_loaded_is_left_for_the_import_to_report(tmp_path, monkeypatch):
    (folder := tmp_path / "damaged_package").mkdir()
    (folder / "__init__.py").touch()
    (folder / "native.so").write_text("not a library")
    monkeypatch.syspath_prepend(tmp_path)
    preload("no_such_package", "*.so")
    preload("damaged_package", "*.so")
    with pytest.raises(ImportError, match=r"native"):
        __import__("damaged_package.native")
