"""Starting the program and its children, as other systems do."""

import json
import logging
import os
import subprocess
import sys
import threading
from pathlib import Path

import pytest

from qcoe_desktop import PluginError
from qcoe_desktop.cli import main, main_windowed, program
from qcoe_desktop.engine import child_process
from qcoe_desktop.engine.plugins.registry import blaming
from qcoe_desktop.system import cpp_runtime, log, patterns
from qcoe_desktop.system.launcher import run_without_console


@pytest.fixture
def log_file(tmp_path, monkeypatch):
    monkeypatch.setenv(log.FOLDER_VARIABLE, str(tmp_path / "log"))
    return log.path()


def test_brackets_in_a_name_are_no_pattern(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for name in ("sites[2]", "sites2"):
        Path(f"{name}.csv").write_text(f"name,x,value\n{name},1,1\nB,2,2\n")
    monkeypatch.setattr(sys, "argv", ["qcoe", "solve", "sites[2].csv", "--format", "json"])
    monkeypatch.setattr(program, "_EXPANDS_PATTERNS", True)
    monkeypatch.setattr("click.core.os", type("Windows", (), {**vars(os), "name": "nt"}))
    assert main() == 0
    assert json.loads(capsys.readouterr().out)["alternatives"][0]["name"] == "sites[2]"


def test_only_patterns_for_files_are_expanded(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("a[1] x.csv", "a1 x.csv", "b"):
        Path(name).touch()
    typed = ["~", "%PATH%", "$PATH", "?", "*.none", "--name=*.csv"]
    assert patterns.expanded(typed) == typed
    assert patterns.expanded(["a[1]*.csv", "*.csv"]) == ["a[1] x.csv", "a1 x.csv", "a[1] x.csv"]


def test_a_lacking_cpp_runtime_is_borrowed_from_qt_or_else_named(monkeypatch):
    tried = []

    def load(name):
        tried.append(Path(name).parts[-2:])
        if len(tried) != 2:
            raise FileNotFoundError(name)

    assert (cpp_runtime.find(load), cpp_runtime.find(load)) == (True, False)
    assert tried[:2] == [("msvcp140.dll",), ("PySide6", "msvcp140.dll")]
    for present, words in ((False, r"^This computer lacks msvcp140"), (True, "^The plugin")):
        monkeypatch.setattr(cpp_runtime, "provide", lambda present=present: present)
        with pytest.raises(PluginError, match=words), blaming("glop"):
            raise ImportError("DLL load failed while importing _pywraplp")


@pytest.mark.skipif(sys.platform == "win32", reason="there a grandchild does not inherit the pipe")
def test_a_pipe_that_outlives_the_child_does_not_hang_the_parent(monkeypatch, tmp_path):
    hold = tmp_path / "hold"
    hold.touch()
    code = f"""if True:
        import os, time
        os.fork()
        open({str(tmp_path / "started")!r}, "w").close()
        while os.path.exists({str(hold)!r}): time.sleep(0.02)
    """
    monkeypatch.setattr(child_process, "COMMAND", (sys.executable, "-c", code))

    def use():
        with child_process.stream(list) as items:
            while not (tmp_path / "started").exists():
                next(items)

    user = threading.Thread(target=use, daemon=True)
    user.start()
    user.join(30)
    hung = user.is_alive()
    hold.unlink()
    assert not hung


def test_the_windowed_launcher_shows_and_logs_a_refusal(log_file, monkeypatch):
    shown = []
    monkeypatch.setattr("qcoe_desktop.cli._show", shown.append)
    monkeypatch.setattr(sys, "stderr", None)
    monkeypatch.setattr(sys, "argv", ["qcoe-desktop", "--lipschitz", "1"])
    assert main_windowed() == 2
    assert "These options need a FILE" in shown[0]
    assert "These options need a FILE" in log_file.read_text("utf-8")


def test_it_shows_an_unexpected_failure_and_no_success(log_file):
    shown = []
    assert (run_without_console(lambda: 0, shown.append), shown) == (0, [])
    assert run_without_console(lambda: 1 / 0, shown.append) == 1
    assert "ZeroDivisionError" in shown[0]
    assert str(log_file) in shown[0]
    assert log_file.read_text("utf-8").count("Traceback") == 1


def test_a_long_log_is_set_aside_and_one_that_cannot_be_kept_is_no_failure(log_file, monkeypatch):
    log_file.parent.mkdir()
    log_file.write_bytes(bytes(1_000_001))
    with log.keeping():
        logging.getLogger("any").error("Zürich")
    assert "Zürich" in log_file.read_text("utf-8")[:200]
    monkeypatch.setenv(log.FOLDER_VARIABLE, str(log_file))
    assert run_without_console(lambda: 0, print) == 0


@pytest.mark.parametrize("cap", ["cap", "watch"])
def test_a_process_that_passes_its_cap_on_memory_ends(cap):
    code = f"""if True:
        import time
        from qcoe_desktop.system import memory
        memory.{cap}(memory.peak() + 100_000_000)
        held = [b"x" * 10_000_000]
        print("within", flush=True)
        held += [b"x" * 10_000_000 + bytes(n) for n in range(1, 2 * memory.peak() // 10**7 + 30)]
        time.sleep(20)
    """
    ended = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert (ended.stdout, "MemoryError" in ended.stderr) == ("within\n", True)
