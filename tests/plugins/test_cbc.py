import subprocess
import sys
from dataclasses import replace

import pytest

import qcoe_desktop as qcoe
from benchmarks.experiment import experiment
from qcoe_desktop.engine import child_process
from qcoe_desktop.model import standard
from tests.support.cases import assert_agrees

TOO_HARD = experiment(200, 4)


@pytest.fixture
def children(monkeypatch):
    started, start = [], subprocess.Popen

    def note(*arguments, **options):
        started.append(start(*arguments, **options))
        return started[-1]

    monkeypatch.setattr(subprocess, "Popen", note)
    return started


def test_a_timed_out_solve_gives_no_answer_and_leaves_no_process(children):
    with pytest.raises(qcoe.TimeLimitError, match=r"within 1\.5 s, so there is no result"):
        qcoe.solve(TOO_HARD, "cbc", monitor=qcoe.Monitor(time_limit=1.5))
    assert [each.returncode is not None for each in children] == [True]


def test_cancelling_ends_the_process(children):
    monitor = qcoe.Monitor(lambda fraction, _: fraction > 0.01 and monitor.cancel())
    with pytest.raises(qcoe.Cancelled):
        qcoe.solve(TOO_HARD, "cbc", monitor=monitor)
    assert [each.returncode is not None for each in children] == [True]


def test_a_process_that_dies_is_reported(children):
    monitor = qcoe.Monitor(lambda *_: children[0].kill())
    with pytest.raises(qcoe.SolveError, match="process stopped"):
        qcoe.solve(TOO_HARD, "cbc", monitor=monitor)


def test_a_process_that_cannot_start_is_reported(monkeypatch):
    monkeypatch.setattr(child_process, "COMMAND", (sys.executable, "-c", "print('?')"))
    with pytest.raises(qcoe.SolveError, match="process stopped"):
        qcoe.solve(experiment(3), "cbc")


def exchanging(project, width):
    names = project.attribute_names
    groups = [list(names[start : start + width]) for start in range(0, len(names), width)]
    added = qcoe.Constraint("permutation", {"groups": groups})
    return replace(project, constraints=(*project.constraints, added))


@pytest.mark.parametrize(
    ("project", "reason"),
    [
        (standard.with_lipschitz(experiment(4), None), "needs a steepest change"),
        (standard.with_lipschitz(experiment(4), 1e9), "too large"),
        (experiment(300), "300 alternatives"),
        (exchanging(experiment(4, 24), 2), "every order"),
    ],
)
def test_what_it_cannot_take_is_refused_with_the_reason(project, reason):
    with pytest.raises(qcoe.InputError, match=f'"cbc" cannot take.*{reason}.*"auto"'):
        qcoe.solve(project, "cbc")


def test_many_single_scenarios_are_folded_instead_of_listed():
    project = exchanging(experiment(5, 12), 1)
    assert_agrees(qcoe.solve(project, "cbc").values, qcoe.solve(project, "glop").values)
