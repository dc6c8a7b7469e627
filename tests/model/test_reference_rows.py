from dataclasses import replace

import numpy as np
import pytest

import qcoe_desktop as qcoe
from qcoe_desktop import Attribute, Constraint, Project
from qcoe_desktop.engine.reference_rows import with_reference_rows
from qcoe_desktop.model import standard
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


def test_an_attribute_with_no_direction_has_no_ideal():
    with pytest.raises(qcoe.InputError, match=r'"rent".*state a bound'):
        with_reference_rows(standard.with_directions(TABLE, {"rent": Direction.FREE}))
