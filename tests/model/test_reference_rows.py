from dataclasses import replace

import numpy as np
import pytest

import qcoe_desktop as qcoe
from qcoe_desktop import Attribute, Constraint, Project
from qcoe_desktop.engine.editing.assumptions import with_attribute
from qcoe_desktop.engine.editing.table_edits import with_cells
from qcoe_desktop.engine.reference_rows import with_reference_rows
from qcoe_desktop.model import standard
from qcoe_desktop.model.annotations import MustHave
from qcoe_desktop.model.elements import Interval
from qcoe_desktop.model.standard import Direction, Pair

TABLE = Project(
    attributes=[Attribute("size"), Attribute("rent")],
    names=["A", "B", "C", "D"],
    points=np.array([[20.0, 900], [10, 500], [18, 580], [11, 860]]),
    constraints=[Constraint("monotone", {"less_is_better": ["rent"]})],
)


def test_the_ideal_and_the_worst_span_the_table():
    project = with_reference_rows(TABLE)
    assert project.points[4:].tolist() == [[20, 500], [10, 900]]
    assert project.scales.tolist() == [10, 400]
    assert project.on_offer.tolist() == [0, 1, 2, 3]
    envelope = qcoe.solve(project, "glop")
    assert envelope.values == pytest.approx([0, 0, 80, 10, 100, 0])
    assert envelope.ranks.tolist() == [3, 3, 1, 2, 0, 0]
    assert with_reference_rows(project) == project


def test_costs_run_from_0_at_the_ideal_to_100():
    project = with_reference_rows(replace(TABLE, shape="quasiconvex"))
    assert qcoe.solve(project, "glop").values == pytest.approx([100, 100, 20, 90, 0, 100])


@pytest.mark.parametrize("backend", ["glop", "cbc"])
def test_the_automatic_steepest_change_rises_until_the_answers_fit(backend):
    """D ≥ C lifts D to 100 − 0.2 L, and the worst row, 0.1 behind D, to 100 − 0.3 L ≤ 0."""
    project = with_reference_rows(standard.with_pairs(TABLE, [Pair("D", "C")]))
    envelope = qcoe.solve(project, backend)
    assert envelope.consistent
    assert envelope.lipschitz == pytest.approx(1000 / 3, rel=1e-8)


MIDDLE = standard.with_directions(TABLE, {"size": Direction.FREE})


def test_best_in_the_middle_needs_its_ideal_level():
    with pytest.raises(qcoe.InputError, match='"size" is best in the middle, with no ideal level'):
        with_reference_rows(MIDDLE)


@pytest.mark.parametrize(
    ("ideal", "best", "worst"), [(18, 18, 10), (12, 12, 20), (15, 15, 10), (40, 20, 10)]
)
def test_the_worst_row_has_the_end_farther_from_the_ideal_level(ideal, best, worst):
    project = with_reference_rows(with_attribute(MIDDLE, "size", ideal=ideal))
    assert project.points[4:].tolist() == [[best, 500], [worst, 900]]
    assert project.scales.tolist() == [abs(best - worst), 400]
    envelope = qcoe.solve(project, "glop")
    assert envelope.consistent
    assert envelope.lipschitz == 100
    scores = 100 - 100 * np.abs(project.points - project.points[4]) / project.scales
    assert envelope.values == pytest.approx(scores.min(axis=1))


def test_the_nearer_end_may_turn_out_worse_than_the_worst_row():
    project = with_reference_rows(with_attribute(MIDDLE, "size", ideal=18))
    answered = standard.with_pairs(project, [Pair("Worst (reference)", "A", "strict")])
    assert qcoe.solve(answered, "glop").consistent


def test_what_is_on_offer_changes_no_reference_row():
    wanted = [MustHave(attribute="rent", relation="<=", level=600)]
    fewer = with_reference_rows(replace(TABLE, excluded={"B"}, must_haves=wanted))
    assert replace(fewer, excluded=(), must_haves=()) == with_reference_rows(TABLE)


def test_the_reference_rows_span_ranges_and_unknown_cells():
    cells = {("A", "size"): Interval(15, 25), ("B", "rent"): Interval()}
    project = with_reference_rows(with_cells(TABLE, cells))
    assert project.points[4:].tolist() == [[25, 580], [10, 900]]
