"""Cells that are unknown or a range: whatever is said holds for every way of filling them in."""

from dataclasses import replace

import numpy as np
import pytest

import qcoe_desktop as qcoe
from qcoe_desktop import Constraint, Interval, Monitor, MustHave
from qcoe_desktop.analysis.choice.unknowns import unknowns
from qcoe_desktop.engine.constraints.assembly import build_problem
from qcoe_desktop.engine.editing.table_edits import with_cells
from qcoe_desktop.engine.solving import solve
from tests.support.generate import REGISTRY, random_project
from tests.support.respondents import answered, random_respondent, table, with_true_bounds

STEEP = Constraint("lipschitz", {"constant": 10})
NONE = -np.inf


def blurred(project, random, share=0.2):
    """Some cells become ranges that hold their true level."""
    signs = build_problem(project, REGISTRY).slopes.signs
    exchanges = any(each.type == "permutation" for each in project.constraints)
    cells = {}
    for row, column in np.argwhere(random.random(project.points.shape) < share).tolist():
        if signs[column] or not exchanges:
            reach = random.choice([0, 0.1, 0.5], 2) * np.ptp(project.points[:, column])
            ends = project.points[row, column] + reach * [-1, 1]
            cells[project.names[row], project.attribute_names[column]] = Interval(*ends.tolist())
    return with_cells(project, cells)


def test_a_row_is_guaranteed_its_worst_corner_and_vouches_through_its_best():
    rows = {"A": (5, 5), "B": (0, 5), "C": (0, 0), "D": (3, 1), "E": (4, 1)}
    project = table(rows, constraints=[STEEP], lower=[50, NONE, 60, NONE, NONE])
    project = with_cells(
        project, {("B", "x"): Interval(3, 9), ("C", "x"): Interval(0, 4), ("C", "y"): 1.0}
    )
    assert qcoe.solve(project).values.tolist() == pytest.approx([60, 50, 60, 50, 60])
    assert qcoe.solve(project, "kernel")([[2, 1]]) == pytest.approx([40])
    step = qcoe.explain(qcoe.solve(project), "B").steps[0]
    assert '"B" (even with x at 3)' in step.sentence and '"C" (with x at 4)' in step.sentence


def test_answers_pass_through_a_row_with_a_blank():
    project = table({"A": (1, 1), "B": (0, 2), "C": (5, 0)}, "A>B", "B>C", lower=[NONE, NONE, 7])
    assert qcoe.solve(with_cells(project, {("B", "x"): Interval()})).values.tolist() == [7, 7, 7]


def test_with_no_direction_a_range_is_guaranteed_its_worse_end_and_vouches_for_nobody():
    project = table({"A": (5,), "B": (0,), "C": (0,)}, lower=[50, NONE, 99])
    project = replace(project, constraints=(STEEP,))
    project = with_cells(project, {("B", "x"): Interval(4, 7), ("C", "x"): Interval(4, 6)})
    envelope = qcoe.solve(project)
    assert envelope.values.tolist() == pytest.approx([50, 30, 99])
    assert "even with x at 7" in qcoe.explain(envelope, "B").steps[0].sentence


@pytest.mark.parametrize("seed", range(60))
def test_no_guarantee_passes_that_of_the_true_table(seed):
    project, random = random_project(seed, 12), np.random.default_rng(seed)
    true = solve(project, registry=REGISTRY)
    found = solve(blurred(project, random), registry=REGISTRY)
    give = 1e-7 * np.abs(true.values[np.isfinite(true.values)]).max() + 1e-12
    assert (found.solution.worths <= true.solution.worths + give).all()
    assert (project.sign * found(project.points) <= true.solution.worths + give).all()
    # And none falls short of what its own lowest corner has.
    for row, worth in enumerate(found.solution.worths):
        corners = found(found.problem.lowest_corners(row) * project.scales)
        assert worth >= (project.sign * corners).min() - give
        assert qcoe.explain(found, project.names[row]).steps[0].value == found.values[row]


@pytest.mark.filterwarnings("ignore::qcoe_desktop.FlatSlopeWarning")
@pytest.mark.parametrize("seed", range(40))
def test_the_true_best_stays_and_ranges_hold_the_truth(seed):
    (project, worths), random = random_respondent(seed, 8), np.random.default_rng(seed)
    project = blurred(with_true_bounds(project, worths, random), random)
    for _ in range(3):
        project = answered(project, worths, random.choice(project.names, 2).tolist())
    assert (
        worths[[project.row_of[name] for name in qcoe.contenders(project, registry=REGISTRY)]].max()
        == worths.max()
    )
    give = 1e-6 * (np.abs(worths).max() + 1)
    assert (project.sign * qcoe.best_case(project, registry=REGISTRY) >= worths - give).all()
    assert (qcoe.max_regret(project, registry=REGISTRY) >= worths - worths[:, None] - give).all()
    assert np.allclose(
        np.sum(list(qcoe.advise(project, registry=REGISTRY).places.values()), axis=0), 1
    )


def test_it_is_said_when_finding_a_cell_out_could_change_the_choice():
    project = table({"A": (5, 5), "B": (0, 5), "C": (0, 1)})
    project = with_cells(project, {("B", "x"): Interval(2, 9), ("C", "x"): Interval(0, 2)})
    assert qcoe.contenders(project) == ["A", "B"]
    assert 0.2 < qcoe.advise(project).places["B"][0] < 0.8
    (cell,) = unknowns(project, ["A", "B"], REGISTRY, Monitor())
    assert cell.sentence.endswith(
        'x for "B" could change the choice: the likely best is "A" at 2 and "B" at 9.'
    )
    sure = with_cells(project, {("B", "x"): Interval(6, 9)})
    assert unknowns(sure, qcoe.contenders(sure), REGISTRY, Monitor()) == []
    needs = replace(sure, must_haves=[MustHave(attribute="x", relation="<=", level=7)])
    assert unknowns(needs, ["B"], REGISTRY, Monitor())[0].may_fail


def test_a_column_of_which_nothing_is_known_is_named():
    project = with_cells(table({"A": (1, 2)}, lower=[1]), {("A", "y"): Interval()})
    with pytest.raises(qcoe.InputError, match='nothing is known of "y"'):
        qcoe.solve(project)
