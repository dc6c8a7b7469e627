import threading
from types import SimpleNamespace

from PySide6.QtCore import QObject

from qcoe_desktop import Pair, Registry, with_pairs
from qcoe_desktop.engine.constraints.in_force import links_in_force
from qcoe_desktop.gui.state import workers
from qcoe_desktop.gui.state.workers import Worker, stop_all
from tests.support.respondents import table


def test_runs_that_are_asked_for_together_start_in_turn(qtbot, monkeypatch):
    monkeypatch.setattr(workers, "_TURNSTILE", workers._Turnstile(head_start=60))
    root, release, events = QObject(), threading.Event(), []
    first, second = Worker(root), Worker(root)
    first.start(lambda _: (events.append("first"), release.wait(60), events.append("ended")))
    qtbot.waitUntil(lambda: bool(events))
    second.start(lambda _: events.append("second"))
    qtbot.wait(50)
    release.set()
    qtbot.waitUntil(lambda: not second.running)
    assert events == ["first", "ended", "second"]


def test_a_long_run_does_not_hold_up_the_next(qtbot):
    root, release, started = QObject(), threading.Event(), threading.Event()
    slow, quick = Worker(root), Worker(root)
    slow.start(lambda _: (started.set(), release.wait(60)))
    qtbot.waitUntil(started.is_set)
    with qtbot.waitSignal(quick.finished):
        quick.start(lambda _: None)
    assert slow.running
    release.set()
    stop_all(root)


def test_work_gives_way_only_while_the_interface_thread_is_a_little_late(monkeypatch):
    run, pauses = workers._Run(lambda _: None), []
    clock = SimpleNamespace(monotonic=lambda: 100.0, sleep=pauses.append)
    monkeypatch.setattr(workers, "time", clock)
    counts = []
    for late in (0.01, 0.05, 5.0):
        run.polled = 100.0 - late
        run.monitor.part(0, 1).check()
        counts.append(len(pauses))
    assert counts == [0, 1, 1]


def test_workers_share_one_reading_of_a_project_but_a_script_reads_afresh(qtbot, monkeypatch):
    project, registry, root = table({"A": (1, 0), "B": (0, 1)}, "A>B"), Registry(), QObject()
    ranking, read = registry.constraint_types["ranking"], []
    usual = ranking.contribute
    monkeypatch.setattr(ranking, "contribute", lambda *given: read.append(1) or usual(*given))

    def in_a_worker(project):
        worker = Worker(root)
        with qtbot.waitSignal(worker.finished) as done:
            worker.start(lambda _: [link[:2] for link in links_in_force(project, registry)])
        return done.args[0], len(read)

    assert in_a_worker(project) == in_a_worker(project) == ([("A", "B")], 1)
    assert in_a_worker(with_pairs(project, [Pair("B", "A")])) == ([("B", "A")], 2)
    for _ in range(2):
        list(links_in_force(project, registry))
    assert len(read) == 4
