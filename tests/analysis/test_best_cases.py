"""Best cases are the same whichever rows the search leaves out, and on any number of cores."""

import threading
from dataclasses import replace

import numpy as np
import pytest

import qcoe_desktop as qcoe
from benchmarks.experiment import experiment
from benchmarks.waits import answered
from qcoe_desktop import Cancelled, Monitor, Registry
from qcoe_desktop.analysis.choice import best_cases
from qcoe_desktop.analysis.choice.ranges import is_quick, regret_table
from qcoe_desktop.conformance.projects import OutsidePlugin, random_project
from qcoe_desktop.engine import parallel
from qcoe_desktop.model import standard
from qcoe_desktop.model.errors import PluginError
from qcoe_desktop.plugin import hookimpl
from qcoe_plugins.backends.glop import Glop

REGISTRY = Registry([OutsidePlugin()])


def with_idle_rows(seed):
    """A generated project, and three times as many rows again of which nothing is stated."""
    project, random = random_project(seed, 6), np.random.default_rng(seed)
    extra = 3 * len(project.names) + 16
    points = random.permuted(random.choice(project.points, extra), axis=0)
    return replace(
        project,
        names=(*project.names, *(f"Idle {row}" for row in range(extra))),
        points=np.vstack([project.points, points]),
        lower=np.append(project.lower, np.full(extra, -np.inf)),
        upper=np.append(project.upper, np.full(extra, np.inf)),
    )


def test_rows_of_which_nothing_is_stated_can_be_left_out_of_the_search(monkeypatch):
    envelopes = [
        qcoe.solve(with_idle_rows(seed), "kernel", registry=REGISTRY) for seed in range(40)
    ]
    envelopes = [each for each in envelopes if each.consistent]
    assert len(envelopes) > 20
    monkeypatch.setattr(best_cases, "_BATCH", 2)
    for envelope in [*envelopes, qcoe.solve(answered(60, 12), "kernel")]:
        monkeypatch.setattr(best_cases, "_WORTH_LEAVING_OUT", 0)
        found = regret_table(envelope)
        monkeypatch.setattr(best_cases, "_WORTH_LEAVING_OUT", 10**6)
        np.testing.assert_allclose(found, regret_table(envelope), 1e-7, 1e-7)


def test_no_digit_depends_on_the_threads_and_glop_agrees(monkeypatch):
    project = answered(45, 4)
    envelope = qcoe.solve(project, "kernel")
    alone = regret_table(envelope)
    monkeypatch.setattr(best_cases, "_ROWS_TO_SHARE", 0)
    for cores in (1, 3):
        monkeypatch.setattr(parallel, "cores", lambda cores=cores: cores)
        assert regret_table(envelope).tolist() == alone.tolist()
    np.testing.assert_allclose(alone, regret_table(qcoe.solve(project, "glop")), atol=1e-7)


def test_progress_comes_from_the_caller_and_stopping_ends_every_thread():
    envelope, seen = qcoe.solve(answered(400), "kernel"), []

    def progress(fraction, _):
        seen.append((fraction, threading.current_thread()))
        if fraction > 0.1:
            monitor.cancel()

    monitor, before = Monitor(progress), set(threading.enumerate())
    with pytest.raises(Cancelled):
        regret_table(envelope, monitor)
    assert 0.1 < seen[-1][0] < 0.2
    assert {thread for _, thread in seen} == {threading.current_thread()}
    assert set(threading.enumerate()) <= before


@pytest.mark.parametrize(
    ("make", "rows", "backend", "expected"),
    [
        (answered, 1198, "auto", True),
        (answered, 1199, "auto", False),
        (answered, 198, "glop", True),
        (answered, 199, "glop", False),
        (experiment, 200, "auto", True),
        (experiment, 201, "auto", False),
    ],
)
def test_regrets_come_unasked_for_more_rows_if_few_are_stated(make, rows, backend, expected):
    envelope = qcoe.solve(make(rows), backend)
    assert is_quick(envelope.problem, envelope.solver()) is expected


def test_an_outside_backend_is_checked_when_it_takes_a_run_of_floors():
    class Stale(Glop):
        name = "stale"

        def for_floors(self, problem):
            return lambda floors, monitor: self.solve(problem, monitor)

    class Plugin:
        @hookimpl
        def qcoe_backends(self):
            return [Stale()]

    envelope = qcoe.solve(answered(6, 2), "stale", registry=Registry([Plugin()]))
    with pytest.raises(PluginError, match="wrong answer"):
        regret_table(envelope)


def test_a_piece_that_fails_stops_the_others():
    def work(piece, monitor):
        while piece:
            monitor.check()
        raise ValueError("the first piece")

    with pytest.raises(ValueError, match="the first piece"):
        list(parallel.in_order(work, range(50), Monitor()))


def test_rows_with_unknown_cells_have_the_same_regrets_when_others_are_left_out(monkeypatch):
    project = answered(30, 4)
    linked = [name for pair in standard.pairs(project)[:2] for name in (pair.better, pair.worse)]
    points, boxes = project.points.copy(), {}
    for name, column in zip([*linked, *project.names[:2]], (4, 0, 1, 4, 4, 2), strict=True):
        level = project.points[row := project.row_of[name], column]
        boxes[name, project.attribute_names[column]] = 0.8 * level, level
        points[row, column] = np.nan
    free = qcoe.Constraint("non_monotone", {"attributes": [project.attribute_names[4]]})
    constraints = (*project.constraints, free)
    envelope = qcoe.solve(replace(project, points=points, intervals=boxes, constraints=constraints))
    assert envelope.problem.straddling.any()
    monkeypatch.setattr(best_cases, "_BATCH", 2)
    monkeypatch.setattr(best_cases, "_WORTH_LEAVING_OUT", 0)
    found = regret_table(envelope)
    monkeypatch.setattr(best_cases, "_WORTH_LEAVING_OUT", 10**6)
    np.testing.assert_allclose(found, regret_table(envelope), 1e-7, 1e-7)
