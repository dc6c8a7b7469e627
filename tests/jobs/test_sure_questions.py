from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import minimize

import qcoe_desktop as qcoe
from qcoe_desktop.analysis.allocation.mixing import best_mix
from qcoe_desktop.analysis.allocation.questions import sure_question, takes_sure_questions
from qcoe_desktop.analysis.allocation.scenarios import (
    as_scenarios,
    sure_amounts,
    sure_row,
    with_yardsticks,
)
from qcoe_desktop.analysis.conflicts.minimal_set import find_conflict
from qcoe_desktop.engine.solution import Source
from qcoe_desktop.engine.solving import solve
from qcoe_desktop.model import standard
from tests.jobs.test_mixes import table

MONTHS = [f"m{month}" for month in range(24)]


def funds(sign=1, seed=0):
    random = np.random.default_rng(seed)
    returns = 1 + random.normal(size=(6, 24)) * 2 + random.normal(size=24) * 2
    less = qcoe.Constraint("monotone", {"less_is_better": MONTHS if sign < 0 else []})
    return as_scenarios(table(sign * returns.round(1), MONTHS, constraints=(less,)))


def cautious(outcomes):
    return -np.log(np.exp(-0.25 * outcomes).mean()) / 0.25


def fears_the_worst_quarter(outcomes):
    return 0.7 * outcomes.mean() + 0.3 * np.sort(outcomes)[: len(outcomes) // 4].mean()


def interviewed(project, worth):
    for count in range(15):
        step = sure_question(project)
        if step.question is None:
            return project, count
        project = with_yardsticks(project, step.new_rows)
        assert step.question[1] in sure_amounts(project)
        levels = {name: project.points[project.row_of[name]] for name in step.question}
        order = sorted(levels, key=lambda name: -worth(project.sign * levels[name]))
        project = standard.with_pairs(project, [*standard.pairs(project), standard.Pair(*order)])
    raise AssertionError("the questions did not end")


def true_best(project, worth):
    outcomes = project.sign * project.points[project.on_offer]
    start, whole = (
        np.full(len(outcomes), 1 / len(outcomes)),
        {"type": "eq", "fun": lambda w: w.sum() - 1},
    )
    limits = [(0, project.mix.at_most)] * len(start)
    return -minimize(lambda w: -worth(w @ outcomes), start, bounds=limits, constraints=whole).fun


@pytest.mark.parametrize(("worth", "sign"), [(cautious, 1), (fears_the_worst_quarter, -1)])
def test_a_few_answers_close_most_of_the_gap_and_never_overstate(worth, sign):
    project = funds(sign)
    start, best = sign * best_mix(project).value, true_best(project, worth)
    project, count = interviewed(project, worth)
    mix = best_mix(project)
    assert count <= 8
    assert start + 0.9 * (best - start) <= sign * mix.value <= worth(sign * mix.point)


def test_a_skipped_question_is_not_asked_again():
    first = sure_question(funds())
    project = with_yardsticks(funds(), first.new_rows)
    assert sure_question(project).question == first.question
    assert sure_question(project, skipped=[first.question]).question not in (None, first.question)


def test_one_risky_fund_is_asked_about_by_name():
    assert sure_question(as_scenarios(table([[9, -1], [0, 0]]))).question[0] == "R0"
    assert sure_question(as_scenarios(table([[1, 1], [0, 0]]))).question is None


def test_only_scenarios_that_are_allocated_take_these_questions():
    assert takes_sure_questions(funds())
    assert not takes_sure_questions(replace(funds(), job="choose"))
    assert not takes_sure_questions(table([[1, 2]], job="allocate"))


@pytest.mark.parametrize("sign", [1, -1])
def test_answers_that_clash_are_named_and_the_scale_is_not_blamed(sign):
    project = funds(sign)
    low, high = (sure_row(project, sign * amount) for amount in (-1.0, 0.0))
    fund, other = project.names[:2]
    said = [(fund, high.name), (other, low.name), (low.name, fund)]
    project = with_yardsticks(project, [low, high])
    project = standard.with_pairs(project, [standard.Pair(*each, "strict") for each in said])
    step = sure_question(project)
    assert (step.question, set(step.doubted)) == (None, {said[0], said[2]})
    assert f'"{low.name}" is better than "{fund}"' in step.status
    conflict = find_conflict(solve(project))
    assert [(each.action, each.settles) for each in conflict.remedies][:2] == [
        ("Switch off", True)
    ] * 2
    assert not conflict.adjustments
    envelope = solve(project)
    assert envelope.trace.sources[envelope.violated_rows[0]] == Source.LINK
