"""Contenders and questions: never lose the best, and never ask what is implied."""

from dataclasses import replace
from functools import cache
from itertools import combinations, permutations

import numpy as np
import pytest
from scipy.optimize import linprog

from benchmarks.interviews import TARGETS, questions_needed, respondent
from qcoe_desktop import Cancelled, Constraint, InputError, Monitor, Project
from qcoe_desktop.analysis.choice import cones, order_from_bounds
from qcoe_desktop.analysis.choice.questions import contenders, interview, next_question
from qcoe_desktop.analysis.choice.ranges import max_regret
from qcoe_desktop.engine.constraints.assembly import build_problem
from qcoe_desktop.engine.reference_rows import with_reference_rows
from qcoe_desktop.model import standard
from qcoe_desktop.model.standard import Pair
from tests.support.generate import REGISTRY, random_project
from tests.support.programmes import all_images
from tests.support.respondents import answered, random_respondent, table, with_true_bounds

INF = np.inf
LINE = {"A": (0, 4), "B": (1, 3), "C": (2, 2), "D": (3, 1), "E": (4, 0)}


@pytest.mark.parametrize("seed", range(150))
def test_the_true_best_is_never_ruled_out(seed):
    project, worths = random_respondent(seed)
    random = np.random.default_rng(seed)
    if seed % 3 == 0:
        project = with_true_bounds(project, worths, random)
    for _ in range(random.integers(4)):
        project = answered(project, worths, random.choice(project.names, 2).tolist())
    top = 1 if seed % 2 else 4
    for _ in range(top * len(worths)):
        found = interview(project, top=top, registry=REGISTRY)
        ranked = [worths[project.row_of[name]] for place in found.ranked for name in place]
        rest = sorted(worths, reverse=True)
        assert (ranked, found.contradicted) == (rest[: len(ranked)], False)
        assert all("for nothing" in note for note in found.notes)
        if found.settled:
            break
        assert max(worths[project.row_of[name]] for name in found.open) == rest[len(ranked)]
        assert set(found.question) <= set(found.open)
        project = answered(project, worths, found.question, weak=random.random() < 0.2)
    assert found.settled
    assert len(ranked) >= min(top, len(worths))


@pytest.mark.parametrize("seed", [*range(300, 330), 591, 641, 671])
def test_no_question_is_implied(seed):
    project, worths = random_respondent(seed, most_rows=9)
    if seed % 2:
        project = with_true_bounds(project, worths, np.random.default_rng(seed))
    while question := next_question(project, top=3, registry=REGISTRY):
        regret = max_regret(project, registry=REGISTRY)
        left, right = (project.row_of[name] for name in question)
        assert min(regret[left, right], regret[right, left]) > 0
        project = answered(project, worths, question)


def possible_winners(project):
    """The tops of all strict orders in which no row matches a mixture of those above it."""
    problem = build_problem(project, REGISTRY)
    points, slopes = problem.points, problem.slopes
    signs = [(0 if sign > 0 else None, 0 if sign < 0 else None) for sign in slopes.signs]
    rules = slopes.rules[slopes.limits == 0]

    @cache
    def can_be_below(row, above):
        gaps = points[row] - np.vstack([all_images(problem, points[each]) for each in above])
        limits = [-1] * len(gaps) + [0] * len(rules)
        return linprog(0 * points[0], np.vstack([gaps, rules]), limits, bounds=signs).success

    links = list(zip(problem.links.better, problem.links.worse, strict=True))
    return {
        project.names[order[0]]
        for order in permutations(range(len(points)))
        if all(order.index(better) < order.index(worse) for better, worse in links)
        and all(can_be_below(order[at], frozenset(order[:at])) for at in range(1, len(order)))
    }


@pytest.mark.parametrize("seed", range(20))
def test_contenders_are_exactly_those_that_some_order_puts_first(seed):
    random = np.random.default_rng(seed)
    size = 2 + seed % 2
    project, values = respondent(size, seed, factor=11.0 if seed % 5 == 0 else None, rows=7)
    if seed % 5 == 1:
        swap = Constraint("permutation", {"groups": [["x1"], ["x2"]]})
        project = replace(project, constraints=(*project.constraints, swap))
        values = np.prod(project.points + 0.1, axis=1)
    for _ in range(3):
        project = answered(project, values, random.choice(project.names, 2, False).tolist())
    assert set(contenders(project)) == possible_winners(project)


@pytest.mark.parametrize("seed", range(40))
def test_answers_and_bounds_that_clash_still_lead_to_a_choice(seed):
    random = np.random.default_rng(seed)
    project = random_project(seed)
    if seed % 2:
        project = replace(
            project, **dict.fromkeys(("lower", "upper"), random.random(len(project.names)))
        )
    for _ in project.names:
        found = interview(project, registry=REGISTRY)
        assert found.contenders
        if found.settled:
            break
        project = answered(project, random.random(len(project.names)), found.question)
    assert found.settled


@pytest.mark.parametrize(
    ("answers", "left"),
    [
        (["B>C"], "AB"),
        (["B≥C"], "ABDE"),  # the value may be flat from B to C, and rise beyond
        (["B=C"], "ABCDE"),
        (["B=D"], "ACE"),  # C is a mixture of the two
        (["A≥B", "B>C"], "A"),
        (["C>B", "C>D"], "C"),
        (["A>B", "B≥D"], "A"),
    ],
)
def test_only_strict_answers_make_cones(answers, left):
    assert "".join(contenders(table(LINE, *answers))) == left


def test_two_answers_rule_out_together_what_neither_does_alone():
    rows = {"A": (4, 0), "B": (0, 4), "P": (1, 2), "Q": (2, 1), "Z": (0, 0)}
    free = [Constraint("non_monotone")]
    assert "Z" in contenders(table(rows, "A>P", constraints=free))
    assert "Z" in contenders(table(rows, "B>Q", constraints=free))
    assert contenders(table(rows, "A>P", "B>Q", constraints=free)) == ["A", "B"]


@pytest.mark.parametrize("answers", [["A>E", "E>A"], ["A>C", "E>C"]])
def test_a_contradiction_is_named_and_makes_no_cone(answers):
    found = interview(table(LINE, *answers))
    assert {"B", "D"} <= set(found.contenders)
    assert "cannot all be strictly true" in found.notes[0]


def test_an_answer_against_dominance_forces_a_tie():
    found = interview(table({"A": (2, 2), "B": (1, 1), "C": (0, 0)}, "B>A"))
    assert (found.contenders, found.question) == (["A", "B"], None)
    assert found.status == "Nothing is proved while the answers contradict each other."


def test_duplicates_and_images_stay_together_and_are_never_compared():
    swap = Constraint("permutation", {"groups": [["x"], ["y"]]})
    rows = {"A": (1, 9), "B": (9, 1), "C": (1, 9), "D": (4, 4), "E": (0, 10)}
    project = table(rows, constraints=[swap])
    assert contenders(project) == ["A", "B", "C", "D"]
    assert next_question(project) == ("A", "D")
    assert next_question(project, skipped=[("D", "B")]) is None


def test_only_a_chosen_steepest_change_rules_out():
    rows = {"A": (9, 9), "B": (10, 1), "C": (0, 10), "D": (2, 0)}
    project = with_reference_rows(table(rows))
    project = replace(project, upper=[INF, INF, INF, 5, 100, 0])
    assert contenders(project) == ["A", "B", "C"]
    # B is at most 80 above D, which is below the 90 that A is guaranteed.
    assert contenders(standard.with_lipschitz(project, 100.0)) == ["A", "C"]


def test_what_a_chosen_steepest_change_puts_in_order_is_not_asked(monkeypatch):
    # A is guaranteed less than the 5 that B may reach, but is close to a mixture of B and I.
    rows = {"A": (4.9, 4.7), "B": (5, 0), "C": (0, 9), "I": (10, 10)}
    project = table(rows, lower=[-INF, -INF, -INF, 20], upper=[INF, 5, INF, INF])
    project = standard.with_lipschitz(replace(project, references={"ideal": "I"}), 2.9)
    assert max_regret(project)[0, 1] == 0
    assert contenders(project) == ["A", "C"]
    monkeypatch.setattr(order_from_bounds, "_MOST_COMPARED", 2)
    assert contenders(project) == ["A", "B", "C"]
    assert next_question(project, skipped=["AC", "BC"]) is None


def test_stated_bounds_rule_out_unless_they_conflict():
    lower, upper = [5, -INF, -INF, -INF, -INF], [INF, INF, 4, INF, INF]
    assert contenders(table(LINE, lower=lower, upper=upper)) == ["A", "B"]
    known = [1, 2, 3, 3, 0]
    assert interview(table(LINE, lower=known, upper=known)).ranked == (("C", "D"),)
    found = interview(table(LINE, lower=[5, -INF, -INF, -INF, 5], upper=upper))
    assert (len(found.contenders), found.notes[0][:26]) == (5, "The stated bounds conflict")


def test_skips_are_respected_to_the_last_pair():
    project, skipped = table(LINE), []
    while question := next_question(project, skipped=skipped):
        skipped.append(question[::-1])
    assert sorted(map(sorted, skipped)) == list(map(list, combinations(LINE, 2)))
    found = interview(project, skipped=skipped)
    assert not found.settled
    assert "skipped" in found.status


def test_later_places_use_the_places_above():
    project = table(LINE, "B>A", "B>C")
    assert interview(project, top=2).open == ("A", "C")
    found = interview(answered(project, [3, 9, 5, 4, 0], "AC"), top=2)
    assert found.status == 'The order is settled: "B", then "C", if the answers are right.'


def test_old_answers_beyond_the_limit_still_rule_out_their_losers(monkeypatch):
    monkeypatch.setattr(cones, "MOST_LINKED", 2)
    assert contenders(table(LINE, "C>D", "B>A")) == ["B", "C", "E"]


@pytest.mark.parametrize("size", TARGETS)
def test_interviews_keep_within_the_targets(size):
    counts = [questions_needed(*respondent(size, seed)) for seed in range(2)]
    assert np.mean(counts) <= TARGETS[size]


def test_one_row_is_settled_and_bad_input_is_refused():
    assert interview(table({"A": (1,)}), top=3).ranked == (("A",),)
    with pytest.raises(InputError, match="there are none"):
        contenders(Project())
    with pytest.raises(InputError, match="1 or more"):
        next_question(table(LINE), top=0)
    with pytest.raises(InputError, match="Nobody"):
        contenders(standard.with_pairs(table(LINE), [Pair("A", "Nobody")]))


def test_the_work_can_be_cancelled():
    monitor = Monitor()
    monitor.cancel()
    with pytest.raises(Cancelled):
        next_question(table(LINE), monitor=monitor)
