from dataclasses import replace

import numpy as np
import pytest

import qcoe_desktop as qcoe
from qcoe_desktop.analysis.allocation.scenarios import as_scenarios, has_scenarios, sure_amounts
from qcoe_desktop.analysis.jobs import guess_job, job_of
from qcoe_desktop.engine.reference_rows import with_reference_rows
from qcoe_desktop.model import standard

RETURNS = np.array([[1.0, -2.3, 4.0], [0.5, 0.4, 0.2], [-1.0, 6.1, 0.0]])


def table(**more):
    attributes = tuple(qcoe.Attribute(name, unit="%") for name in ("Jan", "Feb", "Mar"))
    more.setdefault("constraints", (qcoe.Constraint("monotone"),))
    return qcoe.Project(attributes, ("A", "B", "C"), RETURNS, **more)


def test_the_job_is_guessed_from_the_contents_unless_it_was_saved():
    measured = table(lower=np.array([1.0, 2.0, 3.0]))
    assert guess_job(qcoe.Project()) == guess_job(with_reference_rows(table())) == "choose"
    assert guess_job(measured) == "benchmark"
    assert guess_job(standard.with_pairs(measured, [standard.Pair("A", "B")])) == "choose"
    assert guess_job(as_scenarios(table())) == "allocate"
    assert job_of(replace(measured, job="choose")) == "choose"


def test_scenarios_start_at_the_worst_outcome_everywhere_that_a_mix_can_lie():
    project = as_scenarios(with_reference_rows(table()))
    assert sure_amounts(project) == {"A sure -4%": -4.0, "A sure 8%": 8.0}
    assert has_scenarios(project)
    assert as_scenarios(project) == project
    mixes = np.random.default_rng(0).dirichlet(np.ones(3), 20) @ RETURNS
    assert qcoe.solve(project)(mixes) == pytest.approx(mixes.min(axis=1))


def test_losses_are_valued_as_sure_costs():
    less = qcoe.Constraint("monotone", {"less_is_better": ["Jan", "Feb", "Mar"]})
    envelope = qcoe.solve(as_scenarios(table(constraints=(less,))))
    assert envelope.consistent
    assert envelope.values[:3] == pytest.approx(RETURNS.max(axis=1))


def test_scenarios_with_different_directions_are_refused():
    less = qcoe.Constraint("monotone", {"less_is_better": ["Feb"]})
    with pytest.raises(qcoe.InputError, match=r"Feb.*same direction"):
        as_scenarios(table(constraints=(less,)))
