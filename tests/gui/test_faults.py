"""Solvers, plugins and the window's own code may fail. The work must outlive each."""

import gc
import sys
import threading
from dataclasses import replace

import pytest

from qcoe_desktop import Constraint, Monitor, Registry
from qcoe_desktop.engine import child_process
from qcoe_desktop.gui import app
from qcoe_desktop.gui.files import autosave
from qcoe_desktop.gui.shell import runtime
from qcoe_desktop.gui.state.results import State
from qcoe_desktop.model.storage import load
from qcoe_desktop.plugin import Backend, ConstraintType, hookimpl
from tests.support.window import example

OFFICES = example("offices")


class Endless(Backend):
    name = "endless"

    def __init__(self):
        self.stopped = threading.Event()

    def prepare(self, monitor):
        raise OSError("no compiler")

    def solve(self, problem, monitor):
        self.stopped.clear()
        try:
            while not self.stopped.wait(0.005):
                monitor.report(0.4, "Thinking")
        finally:
            self.stopped.set()

    interpolate = None


class Touchy(ConstraintType):
    name, title = "touchy", "Touchy"

    def contribute(self, settings, project):
        raise ZeroDivisionError("oops")

    def follow(self, settings, follow):
        raise KeyError("oops")


class Plugin:
    @hookimpl
    def qcoe_backends(self):
        return [Endless()]

    @hookimpl
    def qcoe_constraint_types(self):
        return [Touchy()]


@pytest.fixture
def solving(open_window, qtbot):
    """A window with an unsaved edit, in the middle of a solve that never ends."""
    user = open_window(OFFICES, Registry([Plugin()]))
    user.enter(0, 1, "1111")
    user.workspace.results.use_backend("endless")
    qtbot.waitUntil(lambda: user.window.status.label.text() == "Thinking…", timeout=30_000)
    return user


def test_a_long_solve_shows_progress_and_can_be_cancelled_and_restarted(solving):
    status, results = solving.window.status, solving.workspace.results
    assert status.progress.value() / status.progress.maximum() == 0.4
    solving.click("Cancel", status)
    assert (results.state, results.envelope) == (State.CANCELLED, None)
    assert solving.workspace.document.registry.backends["endless"].stopped.wait(30)
    results.backend = "glop"
    solving.click("Solve again", status)
    solving.settle()
    assert status.label.text() == "Up to date · solved by glop"


def test_closing_during_a_solve_saves_the_work_and_stops_the_solver(solving, tmp_path):
    solving.will_answer("Save", path := tmp_path / "late.qcoe")
    solving.press("Ctrl+Q")
    solving.settle()
    assert (solving.window.isVisible(), load(path).points[0, 0]) == (False, 1111)
    assert solving.workspace.document.registry.backends["endless"].stopped.is_set()


def test_a_solver_process_that_dies_is_reported(open_window, monkeypatch, tmp_path):
    monkeypatch.setattr(child_process, "COMMAND", (sys.executable, "-c", "import os; os._exit(9)"))
    user = open_window(OFFICES)
    user.workspace.results.use_backend("cbc")
    user.enter(0, 1, "1111")
    user.save(path := tmp_path / "kept.qcoe")
    assert "process stopped before it answered" in user.window.status.label.accessibleName()
    assert user.window.status.restart.isVisible()
    assert load(path).points[0, 0] == 1111


def test_a_plugin_that_raises_is_named_and_changes_nothing(open_window, tmp_path):
    project = replace(OFFICES, constraints=(*OFFICES.constraints, Constraint("touchy")))
    user = open_window(project, Registry([Plugin()]))
    assert '"touchy" failed (ZeroDivisionError' in user.window.status.label.accessibleName()
    user.enter(0, 0, "Renamed")
    assert '"touchy" failed (KeyError' in user.data.reply.text()
    for page in user.window.pages:
        user.go_to(page)
    user.save(path := tmp_path / "kept.qcoe")
    assert load(path) == project


def test_a_backend_that_fails_to_prepare_does_not_stop_the_others():
    class Ready(Endless):
        name = "ready"

        def prepare(self, monitor):
            self.stopped.set()

    class Second:
        @hookimpl
        def qcoe_backends(self):
            return [Ready()]

    registry = Registry([Plugin(), Second()], installed=False)
    app.prepare_backends(registry, Monitor())
    assert registry.backends["ready"].stopped.is_set()


def test_an_exception_in_a_slot_is_shown_and_the_work_is_copied(open_window, caplog):
    user = open_window(OFFICES)
    user.workspace.document.changed.connect(lambda: 1 / 0)
    with runtime.reporting_faults(user.window.report_fault):
        user.enter(0, 1, "1111")
        user.settle()
    assert "ZeroDivisionError" in user.window.fault_notice.text()
    assert "ZeroDivisionError" in caplog.text
    (copy,) = autosave.folder().glob("*.qcoe")
    assert load(copy).points[0, 0] == user.project.points[0, 0] == 1111


@pytest.mark.parametrize(
    "damaged",
    [
        Constraint("monotone", {"less_is_better": 5}),
        Constraint("non_monotone", {"attributes": [["rent"]]}),
        Constraint("ranking", {"pairs": [{"better": "Parkside"}, 7]}),
        Constraint("ranking", {"pairs": "none"}, enabled=False),
        Constraint("permutation", {"groups": [["rent"], ["absent"], 3]}),
        Constraint("lipschitz", {"constant": "steep"}),
        Constraint("tradeoff", {"bounds": [{"one": []}]}),
    ],
    ids=lambda each: each.type,
)
def test_damaged_settings_break_no_page(open_window, damaged, tmp_path):
    others = (each for each in OFFICES.constraints if each.type != damaged.type)
    user = open_window(replace(OFFICES, constraints=(*others, damaged)))
    user.enter(0, 1, "1111")
    for page in user.window.pages:
        user.go_to(page)
    user.save(path := tmp_path / "kept.qcoe")
    assert (load(path).points[0, 0], load(path).constraints[-1]) == (1111, damaged)


def test_garbage_made_by_a_worker_is_collected_on_the_interface_thread(qtbot):
    collected_on = set()

    class Cycle:
        def __init__(self):
            self.itself = self

        def __del__(self):
            collected_on.add(threading.current_thread())

    def litter():
        for _ in range(20_000):
            Cycle()

    gc.enable()
    with runtime.interface_first():
        (worker := threading.Thread(target=litter)).start()
        worker.join()
        qtbot.waitUntil(lambda: bool(collected_on), timeout=30_000)
    assert collected_on == {threading.main_thread()}


def test_an_unfinished_assumption_is_named_by_its_card_and_not_by_the_file(open_window):
    unfinished = Constraint("tradeoff", {"bounds": [{}]})
    project = replace(OFFICES, constraints=(*OFFICES.constraints, unfinished))
    user = open_window(project, page="preferences")
    questions = user.window.pages["preferences"].questions
    for text in (user.window.status.label.accessibleName(), questions.notice.text()):
        assert '"Trade-offs" is not complete' in text
        assert "[" not in text
