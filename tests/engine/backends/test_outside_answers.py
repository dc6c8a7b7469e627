"""No outside backend is believed unchecked, and the one that was named does the analyses."""

from dataclasses import replace

import numpy as np
import pytest

import qcoe_desktop as qcoe
from qcoe_desktop.analysis.choice.ranges import find_ranges
from qcoe_desktop.analysis.slices import values_at
from qcoe_desktop.cli import main
from qcoe_desktop.engine import solving
from qcoe_desktop.engine.backends.certificates import proves
from qcoe_desktop.engine.backends.solver import BackendWarning, Solver
from qcoe_desktop.engine.constraints.assembly import build_problem
from qcoe_desktop.plugin import Backend, LinearBackend, SolveError, Source, hookimpl
from qcoe_desktop.report.building import build_report
from qcoe_plugins.backends.glop import Glop, GlopSolver
from tests.support.generate import REGISTRY, random_project
from tests.support.plant import plant

PROJECT, VALUES = qcoe.Project.from_dict(plant()), [70, 70, 60]
POINTS = [[3, 300], [6, 350]]


class Outside(Backend):
    """Glop's answers, passed through `spoil` and shifted by `off`. It always wins "auto"."""

    name = "outside"

    def __init__(self, spoil=lambda problem, solution: solution, off=0.0):
        self.spoil, self.off, self.solves, self.points = spoil, off, 0, 0

    def estimate(self, problem, workload):
        return 0.0

    def solve(self, problem, monitor):
        self.solves += 1
        return self.spoil(problem, Glop().solve(problem, monitor))

    def interpolate(self, problem, solution, points, monitor):
        self.points += len(points)
        return Glop().interpolate(problem, solution, points, monitor) + self.off

    @hookimpl
    def qcoe_backends(self):
        return [self]


def solved(backend, name="auto"):
    return qcoe.solve(PROJECT, name, registry=qcoe.Registry([backend]))


def shifted(by, **changes):
    return lambda _, solution: replace(solution, worths=solution.worths + by, **changes)


def raising_the_floors(problem, _):
    problem.floors.flags.writeable = True
    problem.floors[:] += 1
    return Glop().solve(problem, qcoe.Monitor())


WRONG = {
    "high": shifted(1),
    "low": shifted(-1),
    "one high": shifted([0, 0, 0.01]),
    "one low": shifted([0, 0, -0.01]),
    "high, no trace": shifted(1, trace=None),
    "low, no trace": shifted([0, 0, -1], trace=None),
    "nan": shifted([0, 0, np.nan]),
    "nothing": shifted([0, 0, -np.inf]),
    "short": lambda _, solution: replace(solution, worths=solution.worths[:2]),
    "changes the problem": raising_the_floors,
    "another problem": lambda problem, _: Glop().solve(problem.with_steepness(9.0), qcoe.Monitor()),
}


@pytest.mark.parametrize("fault", WRONG)
def test_a_wrong_solution_is_refused_by_name_and_replaced_under_auto(fault):
    with pytest.raises(qcoe.PluginError, match=r'"outside" gave a wrong answer.*refused'):
        solved(Outside(WRONG[fault]), "outside")
    backend = Outside(WRONG[fault])
    with pytest.warns(BackendWarning, match=r'"outside" gave a wrong answer.*ran in its place'):
        envelope = solved(backend)
    assert envelope.values == pytest.approx(VALUES)
    assert envelope.backend in ("glop", "kernel")
    find_ranges(envelope)
    assert backend.solves == 1


@pytest.mark.parametrize("off", [1, -1, np.nan])
def test_wrong_values_at_other_points_are_caught(off):
    with pytest.raises(qcoe.PluginError, match="2 of 2 values were off"):
        solved(Outside(off=off), "outside")(POINTS)
    envelope = solved(Outside(off=off))
    with pytest.warns(BackendWarning):
        assert envelope(POINTS) == pytest.approx(qcoe.solve(PROJECT)(POINTS))


def test_a_backend_that_errs_only_on_derived_problems_is_caught():
    def spoil(problem, solution):
        return solution if problem.floors.max() == 70 else shifted(1)(problem, solution)

    with pytest.raises(qcoe.PluginError, match="wrong answer"):
        find_ranges(solved(Outside(spoil), "outside"))
    with pytest.warns(BackendWarning):
        best = qcoe.best_case(PROJECT, registry=qcoe.Registry([Outside(spoil)]))
    assert best == pytest.approx(qcoe.best_case(PROJECT))


def test_right_values_with_a_wrong_support_spoil_nothing():
    envelope = solved(Outside(lambda _, found: replace(found, support=found.support[:1])))
    assert envelope.backend == "outside"
    assert envelope(POINTS) == pytest.approx(qcoe.solve(PROJECT)(POINTS))


def test_neither_a_shipped_name_nor_a_shipped_base_class_earns_trust():
    class Impostor(Glop):
        __module__ = Glop.__module__
        qcoe_backends = Outside.qcoe_backends

        def solve(self, problem, monitor):
            return shifted(1)(problem, super().solve(problem, monitor))

    solver = Solver(qcoe.Registry([Impostor()], installed=False), "glop")
    with pytest.raises(qcoe.PluginError, match="wrong answer"):
        solver.solve(build_problem(PROJECT, REGISTRY), qcoe.Monitor())
    assert all(map(REGISTRY.is_shipped, REGISTRY.backends.values()))


def test_auto_passes_over_a_backend_that_gives_up():
    def give_up(*_):
        raise SolveError("no licence")

    with pytest.warns(BackendWarning, match="no licence"):
        assert solved(Outside(give_up)).values == pytest.approx(VALUES)
    with pytest.raises(SolveError):
        solved(Outside(give_up), "outside")


def test_certificates_prove_right_solutions_and_no_wrong_one():
    monitor, tried, proven = qcoe.Monitor(), 0, 0
    for seed in range(150):
        problem = build_problem(random_project(seed, rules=False), REGISTRY)
        if problem.symmetries:
            continue
        right = Glop().solve(problem, monitor)
        tried, proven = tried + 1, proven + proves(problem, right, monitor)
        # Each of these has a trace that is sound, but for another problem.
        others = [
            problem.with_steepness(min(problem.slopes.steepness, 20) * factor)
            for factor in (0.5, 2, 1e3)
        ]
        others.append(replace(problem, links=problem.links.subset(np.arange(0))))
        others.append(replace(problem, points=problem.points[::-1]))
        for other in others:
            found = Glop().solve(other, monitor)
            if proves(problem, found, monitor):
                assert found.worths == pytest.approx(right.worths, abs=1e-7), seed
    assert proven >= 0.95 * tried > 40


def test_values_that_only_hold_each_other_up_prove_nothing():
    pairs = [{"better": "B", "worse": "C", "relation": "equal"}]
    constraints = [*plant()["constraints"][:2], {"type": "ranking", "pairs": pairs}]
    problem = build_problem(qcoe.Project.from_dict(plant(constraints=constraints)), REGISTRY)
    found = Glop().solve(problem, qcoe.Monitor())
    assert found.worths[1] < 70
    found.worths[:], found.trace.sources[problem.links.better] = 70, Source.LINK
    found.trace.links[problem.links.better] = [0, 1]
    assert not proves(problem, replace(found, support=np.arange(3)), qcoe.Monitor())


@pytest.mark.parametrize(
    "analysis",
    [find_ranges, qcoe.sweep, qcoe.variants, lambda envelope: values_at(envelope, POINTS)],
)
def test_analyses_run_on_the_backend_that_was_named(analysis):
    backend = Outside()
    backend.estimate = lambda *_: None
    envelope = solved(backend, "outside")
    analysis(envelope)
    assert backend.solves + backend.points > 1
    assert envelope.backend_notes == ()


def test_a_named_linear_solver_gives_the_reasons_too(monkeypatch):
    made = []

    class Lender(LinearBackend):
        name, qcoe_backends = "lender", Outside.qcoe_backends

        def linear_solver(self, rules, limits):
            made.append(rules)
            return GlopSolver(rules, limits)

    envelope = solved(Lender(), "lender")
    made.clear()
    qcoe.explain_point(envelope, POINTS[0])
    assert made
    monkeypatch.setattr(GlopSolver, "minimise", lambda *_: 1 / 0)
    with pytest.raises(qcoe.PluginError, match='"lender" failed'):
        qcoe.explain_point(envelope, POINTS[0])


def test_work_that_the_named_backend_cannot_take_is_said_to_run_elsewhere():
    envelope = qcoe.solve(PROJECT, "cbc")
    assert find_ranges(envelope).best == pytest.approx(qcoe.best_case(PROJECT))
    assert 'not on "cbc": a mixed-integer' in envelope.backend_notes[0]


def test_the_report_says_that_a_backend_was_replaced():
    with pytest.warns(BackendWarning):
        envelope = solved(Outside(shifted(1)))
    (section,) = (each for each in build_report(envelope).sections if each.name == "backends")
    assert (
        '"outside" gave a wrong answer: 3 of 3 values were off, by up to 1'
        in section.blocks[0].text
    )


def test_the_command_line_says_so_too(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(solving, "default_registry", lambda: qcoe.Registry([Outside(shifted(1))]))
    qcoe.save(PROJECT, path := str(tmp_path / "plant.qcoe"))
    assert main(["solve", path, "--format", "csv"]) == 0
    out, err = capsys.readouterr()
    assert ("71" in out, "ran in its place" in err) == (False, True)
    assert main(["solve", path, "--backend", "outside"]) == 1
    assert "was refused" in capsys.readouterr().err


@pytest.mark.qt
def test_the_status_bar_says_so_even_when_the_fault_comes_later(qtbot):
    from qcoe_desktop.gui.shell.status_bar import Status
    from qcoe_desktop.gui.state.workspace import Workspace

    workspace = Workspace(PROJECT, qcoe.Registry([Outside(off=1)]))
    qtbot.addWidget(status := Status(workspace))
    qtbot.waitUntil(lambda: status.label.text() == "Up to date · solved by outside")
    workspace.results.envelope(POINTS)
    assert "outside failed" in status.label.text()
    assert "2 of 2 values were off" in status.label.toolTip()
