from dataclasses import replace

import numpy as np
import pytest

from benchmarks import literal
from qcoe_desktop import Attribute, Constraint, Project
from qcoe_desktop.analysis.sensitivity import smallest_fitting, sweep
from qcoe_desktop.engine.solving import solve
from tests.support.generate import REGISTRY, random_project


def pair(upper=np.inf):
    """B trails the reference R by 1, so it is worth 10 − L. A stays at 6."""
    return Project(
        attributes=(Attribute("x"), Attribute("y")),
        names=("A", "B", "R"),
        points=[[-90, 5], [4, 4], [5, 5]],
        lower=[6, -np.inf, 10],
        upper=[np.inf, upper, np.inf],
        references={"ideal": "R"},
        constraints=(Constraint("monotone"), Constraint("lipschitz", {"constant": 2})),
    )


@pytest.mark.parametrize("seed", range(12))
def test_each_steepest_change_gives_the_literal_values(seed):
    project = random_project(seed, most_rows=7)
    envelope = solve(project, "glop", registry=REGISTRY)
    found = sweep(envelope, count=4)
    assert (np.diff(found.constants) > 0).all()
    assert not envelope.lipschitz or envelope.lipschitz in found.constants
    for constant, values, ranks in zip(found.constants, found.values, found.ranks, strict=True):
        worths = literal.sort(envelope.problem.with_steepness(constant))
        assert project.sign * values == pytest.approx(worths, rel=1e-6, abs=1e-6)
        assert ranks.tolist() == [1 + (worths > each + 1e-6).sum() for each in worths]


@pytest.mark.parametrize("few_rows", [0, 200])
@pytest.mark.parametrize("seed", range(16))
def test_the_smallest_steepest_change_fits_and_a_little_less_does_not(seed, few_rows, monkeypatch):
    monkeypatch.setattr("qcoe_desktop.analysis.sensitivity._FEW_ROWS", few_rows)
    monkeypatch.setattr("qcoe_desktop.analysis.sensitivity._WORST_ROWS", 1)
    project = random_project(seed, most_rows=7)
    problem = solve(project, "glop", registry=REGISTRY).problem
    ceilings = literal.sort(problem.with_steepness(0.7)) + 1e-3
    project = replace(project, **{project.checked_bound.value: project.sign * ceilings})
    constant = smallest_fitting(solve(project, "glop", registry=REGISTRY))
    assert (literal.sort(problem.with_steepness(constant)) <= ceilings + 1e-7).all()
    if constant:
        assert (literal.sort(problem.with_steepness(constant * 0.999)) > ceilings).any()


def test_a_change_of_leader_and_the_smallest_that_fits_are_told():
    found = sweep(solve(pair(upper=9)))
    assert found.smallest == 1
    assert found.fits.tolist() == (found.constants >= 1).tolist()
    assert 'belongs to "B" from 1 to ' in found.sentences[0]
    assert '"A" from ' in found.sentences[0]
    assert found.sentences[1] == "Below 1, the stated upper bounds are broken."
    assert sorted(found.leading_rows(5)) == [0, 1]


def test_it_is_said_when_no_steepest_change_fits():
    project = replace(pair(upper=5), points=[[0, 0], [4, 4], [5, 5]])
    found = sweep(solve(project), count=3)
    assert found.smallest is None
    assert not found.fits.any()
    assert found.sentences[0].startswith("No steepest change fits")
