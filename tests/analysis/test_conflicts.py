from dataclasses import replace

import numpy as np
import pytest

from benchmarks import literal
from qcoe_desktop import Attribute, Constraint, Monitor, Project, Registry
from qcoe_desktop.analysis.conflicts.minimal_set import find_conflict
from qcoe_desktop.engine.constraints.assembly import build_problem
from qcoe_desktop.engine.reference_rows import with_reference_rows
from qcoe_desktop.engine.solving import solve
from qcoe_desktop.model import standard
from qcoe_desktop.model.errors import Cancelled
from qcoe_desktop.model.standard import Pair
from qcoe_desktop.plugin import ConstraintType, Contribution, Links, hookimpl
from tests.support.generate import REGISTRY, random_project

NONE = np.inf


def line(lower, upper, *constraints):
    """Alternatives A, B, C… at 0, 1, 2… on one attribute."""
    count = len(lower)
    return Project(
        attributes=(Attribute("x"),),
        names=tuple("ABCDEF"[:count]),
        points=np.arange(count)[:, None],
        lower=lower,
        upper=upper,
        constraints=(Constraint("monotone"), *constraints),
    )


def clashing(seed):
    """A seeded project with checked bounds below some values that were lifted; None if none was."""
    project = random_project(seed, most_rows=9)
    envelope = solve(project, "glop", registry=REGISTRY)
    worths, floors = envelope.solution.worths, envelope.problem.floors
    lifted = np.flatnonzero(worths > floors + 0.01)[:2]
    ceilings = np.full(len(worths), np.inf)
    ceilings[lifted] = np.maximum(floors[lifted], worths[lifted] - 0.5)
    checked = {project.checked_bound.value: project.sign * ceilings}
    return replace(project, **checked) if len(lifted) else None


def only(project, statements):
    """The project cut down to some statements, known by what their remedies take away."""
    lower, upper = np.full((2, len(project.names)), [[-np.inf], [np.inf]])
    on, pairs = {"non_monotone", "ranking"}, []
    for statement in statements:
        after = statement.remedy.apply()
        lower = np.where(after.lower != project.lower, project.lower, lower)
        upper = np.where(after.upper != project.upper, project.upper, upper)
        on |= {each.type for each in after.constraints if not each.enabled}
        pairs += [replace(p, enabled=True) for p in standard.pairs(after) if not p.enabled]
    kept = tuple(each for each in project.constraints if each.type in on)
    return standard.with_pairs(replace(project, lower=lower, upper=upper, constraints=kept), pairs)


def clashes(project):
    problem = build_problem(project, REGISTRY)
    if problem.floors.max() == -np.inf:
        return False
    return (literal.sort(problem) > problem.ceilings + 1e-6).any()


@pytest.mark.parametrize("seed", [seed for seed in range(70) if clashing(seed)])
def test_the_statements_clash_and_none_can_be_spared(seed, monkeypatch):
    # Untried remedies are all offered, even one that removes the project's only bound.
    monkeypatch.setattr("qcoe_desktop.analysis.conflicts.minimal_set._MOST_TRIED", 0)
    project = clashing(seed)
    statements = find_conflict(solve(project, "glop", registry=REGISTRY)).statements
    assert clashes(only(project, statements))
    for spared in statements:
        assert not clashes(only(project, [each for each in statements if each is not spared]))


@pytest.mark.parametrize("seed", [seed for seed in range(25) if clashing(seed)])
def test_each_remedy_says_truly_whether_it_settles_everything(seed):
    conflict = find_conflict(solve(clashing(seed), "glop", registry=REGISTRY))
    assert conflict.remedies
    for remedy in conflict.remedies:
        assert remedy.settles == (not clashes(remedy.apply()))


def test_a_consistent_project_has_no_conflict():
    assert find_conflict(solve(line([0, 1], [5, 5]))) is None


def test_a_trade_off_in_a_conflict_is_spelt_out():
    bounds = [{"one": "x", "at_least": 2, "of": "y"}]
    project = Project(
        attributes=(Attribute("x"), Attribute("y")),
        names=("A", "B"),
        points=[[1, 0], [0, 1]],
        lower=[0, 5],
        upper=[4, NONE],
        constraints=(Constraint("monotone"), Constraint("tradeoff", {"bounds": bounds})),
    )
    sentence = find_conflict(solve(project)).statements[-1].sentence
    assert sentence.endswith("1 unit more x is worth at least 2 units more y.")


def test_too_small_a_steepest_change_is_raised_to_the_smallest_that_fits():
    project = line([0, 0, 10], [4, NONE, NONE], Constraint("lipschitz", {"constant": 1}))
    conflict = find_conflict(solve(project))
    assert conflict.sentences[:4] == (
        'These 3 statements cannot all be true. "A" is worth at most 4, '
        "yet the others make it at least 8.",
        '"A" is worth at most 4.',
        '"C" is worth at least 10.',
        "Moving every attribute by up to its scale changes the value by at most 1.",
    )
    assert conflict.reasons[0].startswith('"A" is worth at least 8: it differs from "C" most')
    assert [(each.label, each.settles) for each in conflict.adjustments] == [
        ("Raise the steepest change to 3", True),
        ('Raise the upper bound of "A" to 8', True),
    ]


def test_a_steepest_change_that_cannot_help_is_neither_blamed_nor_raised():
    project = line([5, 0], [NONE, 3], Constraint("lipschitz", {"constant": 10}))
    conflict = find_conflict(solve(project))
    assert conflict.statements[-1].sentence == "More of x is never worse."
    assert len(conflict.statements) == 3
    assert not any("steepest" in remedy.label.lower() for remedy in conflict.remedies)


def test_reference_rows_and_an_automatic_steepest_change_are_not_offered_up():
    project = with_reference_rows(line([-NONE] * 3, [NONE] * 3))
    conflict = find_conflict(solve(standard.with_pairs(project, [Pair("A", "C", "equal")])))
    assert [each.kind for each in conflict.statements] == ["bound", "preference", "bound"]
    assert [each.label for each in conflict.remedies] == [
        'Switch off the statement that "A" is as good as "C"'
    ]
    assert solve(conflict.remedies[0].apply()).consistent


def test_links_that_cannot_be_switched_off_singly_are_one_statement():
    class Seniority(ConstraintType):
        name, title, summary = "seniority", "Seniority", "Earlier rows are better."

        def contribute(self, settings, project):
            return Contribution(links=Links(better=project.names[:-1], worse=project.names[1:]))

    class Plugin:
        @hookimpl
        def qcoe_constraint_types(self):
            return [Seniority()]

    project = line([0, 0, 9], [1, NONE, NONE], Constraint("seniority"))
    conflict = find_conflict(solve(project, registry=Registry([Plugin()])))
    assert [each.kind for each in conflict.statements] == ["bound", "bound", "assumption"]
    assert conflict.statements[-1].remedy.label == 'Switch off "Seniority"'
    assert conflict.statements[-1].remedy.settles


def test_the_search_can_be_cancelled():
    monitor = Monitor()
    monitor.cancel()
    with pytest.raises(Cancelled):
        find_conflict(solve(line([5, 0], [NONE, 3])), monitor)
