"""Compiling, the cache, and how "auto" allows for both."""

import os
import subprocess
import sys

import pytest

import qcoe_desktop as qcoe
from benchmarks.experiment import experiment
from qcoe_desktop import Monitor, Registry
from qcoe_desktop.engine import child_process
from qcoe_desktop.engine.constraints.assembly import build_problem
from qcoe_desktop.model.errors import Cancelled, SolveError
from qcoe_desktop.plugin import Workload, solving
from qcoe_plugins.backends.kernel import Kernel, machine_code
from qcoe_plugins.backends.kernel.machine_code import MachineCode
from qcoe_resources import EXAMPLES

PROJECT = experiment(30)


@pytest.fixture(scope="module")
def object_code():
    return MachineCode()._cached() or machine_code._run_compiler(Monitor())


@pytest.fixture
def folder(tmp_path, monkeypatch, object_code):
    monkeypatch.setenv(machine_code.FOLDER_VARIABLE, str(tmp_path / "cache"))
    return tmp_path / "cache"


@pytest.fixture
def compilations(folder, monkeypatch, object_code):
    """Stands in for the compiler, and lists its runs."""
    runs = []
    monkeypatch.setattr(machine_code, "_run_compiler", lambda _: runs.append(1) or object_code)
    return runs


def fresh_start():
    """A registry whose kernel is as in a new process."""
    registry = Registry()
    registry.backends["kernel"] = Kernel(MachineCode())
    return registry


def assert_solves():
    found = qcoe.solve(PROJECT, "kernel", registry=fresh_start()).values
    assert found == pytest.approx(qcoe.solve(PROJECT, "glop").values)


def chosen(registry, rows, solves=1):
    problem = build_problem(experiment(rows), registry)
    return registry.choose("auto", problem, Workload(solves)).name


def test_it_compiles_in_another_process_whatever_numba_is_told(folder):
    script = f"""
import sys, qcoe_desktop as qcoe
project = qcoe.load({str(EXAMPLES["production"])!r})
assert qcoe.solve(project).backend == "glop" and "llvmlite" not in sys.modules
own, right = (qcoe.solve(project, name).values for name in ("kernel", "glop"))
assert abs(own - right).max() < 1e-9
assert qcoe.solve(project).backend == "kernel" and "numba" not in sys.modules
"""
    env = os.environ | {"NUMBA_DISABLE_JIT": "1", "NUMBA_BOUNDSCHECK": "1"}
    subprocess.run([sys.executable, "-W", "error::UserWarning", "-c", script], env=env, check=True)
    assert len(list(folder.iterdir())) == 1


def test_a_later_start_takes_the_code_from_the_cache(compilations):
    assert_solves()
    assert_solves()
    assert len(compilations) == 1


@pytest.mark.parametrize("damage", [lambda old: b"", lambda old: old[:-9], lambda old: old[::-1]])
def test_a_damaged_cache_is_replaced_and_never_run(damage, compilations):
    assert_solves()
    file = MachineCode().file
    file.write_bytes(damage(file.read_bytes()))
    assert MachineCode().delay() == machine_code.COMPILING
    assert_solves()
    assert_solves()
    assert len(compilations) == 2


def test_code_for_another_processor_is_not_used(compilations, monkeypatch):
    assert_solves()
    assert MachineCode().delay() == machine_code.LOADING
    monkeypatch.setattr(machine_code, "_processor", lambda: ("another", ""))
    assert MachineCode().delay() == machine_code.COMPILING


def test_a_change_to_any_compiled_file_or_tolerance_is_a_new_edition(tmp_path, monkeypatch):
    sources = machine_code.sources()
    assert {"basis.py", "blocks.py"} <= {path.name for path in sources}
    editions = {machine_code._edition.__wrapped__()}
    for changed in sources:
        (tmp_path / "copy").write_bytes(changed.read_bytes() + b"#")
        paths = [tmp_path / "copy" if path == changed else path for path in sources]
        monkeypatch.setattr(machine_code, "sources", lambda paths=paths: paths)
        editions.add(machine_code._edition.__wrapped__())
    for name in ("GAP", "REACH", "ROUNDING"):
        monkeypatch.setattr(solving, name, 2 * getattr(solving, name))
        editions.add(machine_code._edition.__wrapped__())
    monkeypatch.setattr(machine_code, "Source", list(machine_code.Source)[1:])
    editions.add(machine_code._edition.__wrapped__())
    assert len(editions) == len(sources) + 5


def test_old_editions_are_cleared_away(folder, compilations):
    folder.mkdir()
    for name in ["notes.txt", *(f"kernel-{age}.bin" for age in range(20))]:
        (folder / name).touch()
        os.utime(folder / name, (0, 0))
    assert_solves()
    assert len(list(folder.glob("kernel-*"))) == 8
    assert MachineCode().file.exists()
    assert (folder / "notes.txt").exists()


def test_it_works_with_no_folder_to_write_in(folder, compilations):
    folder.write_text("a file is in the way")
    assert_solves()
    assert folder.read_text() == "a file is in the way"


def test_compiling_can_be_cancelled_and_leaves_nothing(folder):
    activities = []
    monitor = Monitor(lambda _, activity: (activities.append(activity), monitor.cancel()))
    code = MachineCode()
    with pytest.raises(Cancelled):
        Kernel(code).prepare(monitor)
    assert activities == [machine_code.ACTIVITY]
    assert not folder.exists()
    assert code.delay() == machine_code.COMPILING


def test_after_a_failure_to_compile_auto_leaves_it_alone(folder, monkeypatch):
    monkeypatch.setattr(child_process, "COMMAND", (sys.executable, "-c", "raise SystemExit(3)"))
    registry = fresh_start()
    with pytest.raises(SolveError, match=r'could not be compiled.*Use the backend "glop"'):
        qcoe.solve(PROJECT, "kernel", registry=registry)
    assert chosen(registry, 100, solves=10**6) == "glop"


def test_files_that_changed_under_a_running_program_are_not_compiled(folder, monkeypatch):
    monkeypatch.setattr(machine_code, "_edition", lambda: "earlier")
    with pytest.raises(SolveError, match="must be restarted"):
        Kernel(MachineCode()).prepare(Monitor())


def test_auto_weighs_the_start_up_against_the_work(compilations):
    cold = fresh_start()
    assert [chosen(cold, 2000), chosen(cold, 100, solves=5000)] == ["glop", "kernel"]
    assert not compilations
    cold.backends["kernel"].prepare(Monitor())
    assert chosen(cold, 10) == "kernel"
    cached = fresh_start()
    assert [chosen(cached, 10), chosen(cached, 2000)] == ["glop", "kernel"]
