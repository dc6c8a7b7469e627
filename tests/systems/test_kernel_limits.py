"""Where the kernel cannot run, or must not trust its cache."""

import os
import subprocess
import sys

import pytest

from qcoe_desktop import Monitor
from qcoe_desktop.cli import main
from qcoe_plugins.backends.kernel import machine_code
from qcoe_plugins.backends.kernel.machine_code import MachineCode
from qcoe_resources import EXAMPLES

SOLVES = f"""
import qcoe_desktop as qcoe
from qcoe_desktop.engine.plugins.registry import default_registry
from qcoe_desktop.installed import prepare_backends
from qcoe_desktop.plugin import Workload
project = qcoe.load({str(EXAMPLES["production"])!r})
problem = qcoe.solve(project).problem
print(*prepare_backends(default_registry(), qcoe.Monitor()))
assert default_registry().choose("auto", problem, Workload(10**6)).name == "glop"
try:
    qcoe.solve(project, "kernel")
except qcoe.QcoeError as error:
    print(error)
"""
FORBID = """
import ctypes, sys
if ctypes.CDLL(None).prctl(65, 1, 0, 0, 0):  # PR_SET_MDWE, PR_MDWE_REFUSE_EXEC_GAIN
    sys.exit(77)
"""


def output(code):
    ended = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    if ended.returncode == 77:
        pytest.skip("this Linux cannot forbid executable memory")
    assert ended.returncode == 0, ended.stderr
    return ended.stdout


def test_preparing_leaves_the_code_ready_for_the_next_start():
    assert main(["plugins", "prepare"]) == 0
    assert MachineCode().delay() == machine_code.LOADING


@pytest.mark.skipif(sys.platform != "linux", reason="uses Linux's way to forbid it")
def test_where_executable_memory_is_forbidden_glop_does_the_work():
    MachineCode().functions(Monitor())
    assert output(FORBID + SOLVES).count("forbids programs to run code") == 2


def test_without_numba_glop_does_the_work():
    absent = "import sys\nsys.modules.update(numba=None, llvmlite=None)\n"
    assert output(absent + SOLVES).count("needs numba, which is not installed") == 2


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv(machine_code.FOLDER_VARIABLE, str(tmp_path / "cache"))
    MachineCode()._keep(b"code")
    assert MachineCode()._cached() == b"code"
    return tmp_path / "cache"


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no modes")
@pytest.mark.parametrize("mode", [0o777, 0o1777, 0o770])
def test_a_cache_that_others_can_write_to_is_neither_read_nor_written(folder, mode, caplog):
    folder.chmod(mode)
    assert MachineCode()._cached() == b""
    MachineCode().file.unlink()
    MachineCode()._keep(b"code")
    assert (list(folder.iterdir()), "Make that folder private" in caplog.text) == ([], True)


def test_nor_is_a_cache_that_is_somebody_elses(folder, monkeypatch):
    if sys.platform == "win32":
        for name in ("USERPROFILE", "LOCALAPPDATA"):
            monkeypatch.setenv(name, str(folder.with_name("me")))
    else:
        monkeypatch.setattr(os, "geteuid", lambda: folder.stat().st_uid + 1)
    assert MachineCode()._cached() == b""
