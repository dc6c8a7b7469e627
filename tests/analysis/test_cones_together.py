"""Ruling many rows out at once gives what ruling each out does."""

from dataclasses import replace

import numpy as np
import pytest

from benchmarks import simulated_people as people
from qcoe_desktop import Constraint, Monitor, with_pairs
from qcoe_desktop.analysis.choice.cones import Cones
from qcoe_desktop.analysis.preferences.mixtures import Mixtures
from qcoe_desktop.engine.constraints.assembly import build_problem
from tests.support.generate import REGISTRY

MORE = {
    "plain": [],
    "free": [Constraint("non_monotone", {"attributes": ["x1"]})],
    "rules": [Constraint("importance", {"attributes": ["x2", "x1"]})],
    "folded": [Constraint("permutation", {"groups": [["x1"], ["x2"]]})],
}


@pytest.mark.parametrize("rounded", [False, True])
@pytest.mark.parametrize("kind", MORE)
def test_the_same_rows_go(kind, rounded):
    random = np.random.default_rng(len(kind))
    project = people.table(150, 4, random)
    points = (project.points * 6).round() if rounded else project.points
    project = replace(project, points=points, constraints=(*project.constraints, *MORE[kind]))
    values = dict(zip(project.names, np.sqrt(points + 0.1) @ [1, 1, 2, 0.5], strict=True))
    asked = (random.choice(project.names, 2, replace=False).tolist() for _ in range(25))
    answers = [people.answer(values, each, 0, random) for each in asked]
    problem = build_problem(with_pairs(project, answers), REGISTRY)
    together, alone = (Cones(Mixtures(problem, Monitor()), problem.links) for _ in range(2))
    everyone = 2**150 - 1
    expected = [alone.rule_out(1 << row, everyone) for row in range(150)]
    assert 0 < sum(expected) < 150
    assert together.rule_out_each(np.arange(150), 0, everyone).tolist() == expected
