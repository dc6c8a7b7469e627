"""Guarantees that hold even if some answers are wrong."""

from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest

from qcoe_desktop import InputError, solve
from qcoe_desktop.analysis.choice.ranges import envelope_of
from qcoe_desktop.analysis.mistakes import despite_mistakes, guaranteed
from qcoe_desktop.analysis.preferences.unheard import UnheardWarning
from qcoe_desktop.engine.reference_rows import with_reference_rows
from qcoe_desktop.model import standard
from qcoe_desktop.model.elements import Interval
from qcoe_desktop.model.standard import Pair
from tests.support.generate import REGISTRY, random_project
from tests.support.respondents import table

ROWS = {"A": (4, 1), "B": (1, 4), "C": (3, 2)}
FLOORS = [1, 5, 2]


def _seeded(seed):
    random, project = np.random.default_rng([seed, 7]), random_project(seed, most_rows=7)
    pairs = [
        Pair(*map(str, random.choice(project.names, 2)), str(random.choice(["strict", "equal"])))
        for _ in range(4)
    ]
    project = standard.with_pairs(project, [*pairs, pairs[0]])
    if seed % 4 == 0 and not any(each.type == "permutation" for each in project.constraints):
        points, cell = project.points.copy(), (project.names[0], project.attribute_names[0])
        span = Interval(points[0, 0] - 1, points[0, 0] + 1)
        points[0, 0] = np.nan
        project = replace(project, points=points, intervals={cell: span})
    return project


def test_the_values_are_those_of_leaving_out_every_set_of_answers():
    lowered = set()
    for project in map(_seeded, range(24)):
        pairs = standard.pairs(project)
        found = despite_mistakes(envelope_of(project, registry=REGISTRY), 2).values
        for mistakes in range(3):
            trials = combinations(pairs, len(pairs) - mistakes)
            fewer = (standard.with_pairs(project, kept) for kept in trials)
            worths = [project.sign * envelope_of(each, registry=REGISTRY).values for each in fewer]
            expected = project.sign * np.min(worths, axis=0)
            assert found[mistakes] == pytest.approx(expected, rel=1e-7, abs=1e-7)
            if mistakes and (found[mistakes] != found[mistakes - 1]).any():
                lowered.add((mistakes, project.sign))
    assert lowered == {(1, 1), (2, 1), (1, -1), (2, -1)}


@pytest.mark.parametrize(
    ("answers", "values"),
    [(["A>B"], [5, 1, 1]), (["A>B", "A>B"], [5, 5, 1]), (["A=B"], [5, 1, 1]), ([], [1, 1, 1])],
)
def test_a_repeat_protects_an_answer_and_equal_is_one_answer(answers, values):
    project = table(ROWS, *answers, lower=FLOORS)
    assert [guaranteed(project, mistakes=k)[0] for k in range(3)] == values


def test_the_answers_that_a_guarantee_hangs_on_are_named():
    found = despite_mistakes(solve(table(ROWS, "A>B", "C>B", "C>B", lower=FLOORS)), 2)
    assert [each.pair for each in found.culprits(0, 1)] == [("A", "B")]
    assert found.culprits(2, 1) == ()


def test_a_steepest_change_that_the_answers_raised_stays_in_force():
    project = with_reference_rows(table({"A": (4, 1), "B": (1, 4), "C": (3, 3), "D": (2, 2)}))
    project = standard.with_pairs(project, [Pair("C", project.references["ideal"])])
    project = replace(
        project, upper=np.where(np.arange(6) == project.row_of["D"], 40, project.upper)
    )
    assert solve(project).lipschitz > 150
    fixed = standard.with_lipschitz(standard.with_pairs(project, []), solve(project).lipschitz)
    assert guaranteed(project, mistakes=1) == pytest.approx(solve(fixed).values)


@pytest.mark.parametrize("mistakes", [-1, 0.5, "1", 10**9])
def test_a_count_that_makes_no_sense_is_refused(mistakes):
    with pytest.raises(InputError, match="whole number"):
        guaranteed(table(ROWS, lower=FLOORS), mistakes)


def test_solve_warns_that_several_peoples_answers_were_not_used():
    pairs = [Pair("A", "B", by="finance"), Pair("C", "B", by="sales")]
    with pytest.warns(UnheardWarning, match="2 answers of 2 people"):
        assert solve(standard.with_pairs(table(ROWS, lower=FLOORS), pairs)).values[0] == 1
