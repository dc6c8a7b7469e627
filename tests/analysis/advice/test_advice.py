"""The estimate respects what is assumed and stated, and gives way to repeated answers."""

from dataclasses import replace
from itertools import islice

import numpy as np
import pytest

from benchmarks import real_people, simulated_people
from qcoe_desktop import (
    Cancelled,
    Constraint,
    InputError,
    Monitor,
    Pair,
    Registry,
    advise,
    load,
    pairs,
    with_pairs,
)
from qcoe_desktop.analysis.advice.corners import corners
from qcoe_desktop.analysis.advice.evidence import answers_of
from qcoe_desktop.analysis.advice.formulas import Formulas
from qcoe_desktop.analysis.advice.heights import heights_of
from qcoe_desktop.analysis.advice.sampler import sample
from qcoe_desktop.engine.constraints.assembly import build_problem
from qcoe_resources import EXAMPLES
from tests.support.cases import shared_file
from tests.support.respondents import table

THREE = {"A": (9, 2), "B": (2, 9), "C": (5, 5), "D": (1, 1)}


def generated(rows, size=5, seed=0):
    return simulated_people.table(rows, size, np.random.default_rng(seed))


def under(project, *constraints):
    return replace(project, constraints=constraints)


def test_the_same_project_gives_the_same_advice():
    first, second = (advise(table(THREE, "A>B")) for _ in range(2))
    assert (first.order, first.places, first.question) == (
        second.order,
        second.places,
        second.question,
    )
    assert first.prefers("A", "C") == second.prefers("A", "C")
    assert first.prefers("A", "C") + first.prefers("C", "A") == pytest.approx(1, abs=1e-5)


def test_every_alternative_takes_one_place_and_every_place_is_taken():
    places = np.array(list(advise(generated(12)).places.values()))
    assert places.shape == (12, 12)
    assert np.allclose(places.sum(axis=0), 1) and np.allclose(places.sum(axis=1), 1)


def test_a_dominated_alternative_never_comes_first_however_often_it_is_picked():
    advice = advise(table(THREE | {"E": (8.9, 2)}, *["E>A"] * 4))
    assert advice.places["E"][0] == 0 and advice.order.index("A") < advice.order.index("E")
    assert advice.doubted == [("E", "A")] * 4
    assert advice.prefers("E", "A") > 0.5  # though that is what they would say again


def test_less_can_be_better_and_costs_read_the_same_way():
    less = under(table(THREE), Constraint("monotone", {"less_is_better": ["x", "y"]}))
    assert advise(less).best == "D"
    assert advise(replace(less, shape="quasiconvex")).best == "D"


def test_answers_find_a_best_level_in_the_middle():
    rows = {name: (level,) for level, name in enumerate("ABCDEFG")}
    advice = advise(
        under(
            with_pairs(table(rows), []),
            Constraint("ranking", table(rows, "C>A", "C>E", "D>G", "B>F").constraints[1].settings),
        )
    )
    assert advice.best == "C" and advice.order[-1] == "G"


@pytest.mark.parametrize(("first", "second", "best"), [("x", "y", "A"), ("y", "x", "B")])
@pytest.mark.parametrize("kind", ["tradeoff", "importance"])
def test_trade_offs_and_importance_decide_without_a_question(kind, first, second, best):
    settings = {
        "tradeoff": {"bounds": [{"one": first, "at_least": 2, "of": second}]},
        "importance": {"attributes": [first, second]},
    }
    advice = advise(
        table({"A": (9, 2), "B": (2, 9)}, constraints=[Constraint(kind, settings[kind])])
    )
    assert (advice.best, advice.places[best][0], advice.question) == (best, 1, None)


def test_images_under_a_symmetry_tie_and_their_mixture_beats_them():
    swap = Constraint("permutation", {"groups": [["x"], ["y"]]})
    advice = advise(table({"A": (9, 1), "B": (1, 9), "C": (5, 5)}, constraints=[swap]))
    assert advice.best == "C" and advice.places["C"][0] == 1
    assert advice.prefers("A", "B") == 0.5
    assert advice.places["A"][1] == pytest.approx(0.5, abs=0.05)


@pytest.mark.parametrize("shape", ["quasiconcave", "quasiconvex"])
def test_stated_bounds_hold_against_any_answer(shape):
    floors, ceilings = np.array([[-np.inf, 80, -np.inf, -np.inf], [50, np.inf, 60, np.inf]])
    bounds = (floors, ceilings) if shape == "quasiconcave" else (-ceilings, -floors)
    advice = advise(table(THREE, "A>B", "A>B", lower=bounds[0], upper=bounds[1], shape=shape))
    assert advice.best == "B" and advice.places["B"][0] == 1
    assert advice.doubted == [("A", "B")] * 2


def test_rows_that_are_lifted_to_one_floor_are_not_all_called_nearly_best():
    """One lucky small unit gives its floor to all larger ones, which still differ."""
    rows = {f"R{size}": (size, size) for size in range(1, 21)}
    advice = advise(table(rows, lower=[1, 30, *range(3, 21)]))
    assert advice.best == "R20" and advice.chances["R5"] < 0.3


def test_exact_values_give_their_own_order():
    project = generated(15)
    values = project.points @ [9, 1, 0, 3, 2]
    advice = advise(replace(project, lower=values, upper=values))
    assert advice.order == tuple(project.names[row] for row in np.argsort(-values))
    assert advice.question is None


def test_equal_answers_draw_two_together_and_weak_ones_say_less_than_strict():
    plain, equal, weak, strict = (
        advise(table(THREE, *answers)).prefers("A", "C")
        for answers in ([], ["A=C"] * 3, ["A≥C"], ["A>C"])
    )
    assert abs(equal - 0.5) < 0.05 < abs(plain - 0.5)
    assert plain < weak < strict


@pytest.mark.parametrize("seed", range(3))
def test_repeated_direct_answers_overrule_every_formula(seed):
    project = generated(20, seed=seed)
    order = advise(project).order
    answers = [Pair(order[-1], rival, "strict") for rival in order[:-1] for _ in range(2)]
    advice = advise(with_pairs(project, answers))
    assert advice.best == order[-1] and advice.chance > 0.8 and advice.doubted == []


def test_repeated_answers_overrule_even_the_shape():
    """Extremes over their own mixture: no concave formula does that."""
    advice = advise(table({"A": (9, 1), "B": (1, 9), "C": (6, 6)}, *["A>C", "B>C"] * 4))
    assert advice.order[-1] == "C"


def test_the_one_slip_among_many_answers_is_found():
    project, random = generated(12, 4), np.random.default_rng(3)
    values = simulated_people.true_values(
        project, simulated_people.TUNED_ON["weighted sum"], random
    )
    names = sorted(values, key=values.get, reverse=True)
    answers = [
        Pair(a, b, "strict") for gap in (2, 3) for a, b in zip(names, names[gap:], strict=False)
    ]
    advice = advise(with_pairs(project, [*answers, Pair(names[-1], names[0], "strict")]))
    assert advice.doubted == [(names[-1], names[0])]
    assert (advice.doubts[0].constraint, advice.doubts[0].item) == (1, len(answers))


def test_true_weak_answers_between_near_equals_are_not_called_slips():
    assert advise(load(EXAMPLES["production"])).doubted == []


def test_a_thousand_answers_with_slips_leave_a_sound_estimate():
    project, random = generated(60), np.random.default_rng(5)
    truth = simulated_people.NOT_TUNED_ON["distance from the ideal"]
    values = simulated_people.true_values(project, truth, random)
    asked = (random.choice(project.names, 2, replace=False).tolist() for _ in range(1000))
    answers = [simulated_people.answer(values, each, 0.05, random) for each in asked]
    advice = advise(with_pairs(project, answers))
    assert values[advice.best] > 0.95
    clear = [each for each in answers if abs(values[each.better] - values[each.worse]) > 0.2]
    wrong = {
        (each.better, each.worse) for each in clear if values[each.better] < values[each.worse]
    }
    assert wrong and wrong == {(each.better, each.worse) for each in clear} & set(advice.doubted)


def test_real_choices_with_circles_are_foreseen():
    folder = shared_file("data/budget_choices/rounds.csv").parent
    assert (real_people.foreseen(islice(real_people.investors(folder), 2)) > 0.5).mean() > 0.9


def test_a_large_table_has_a_full_order_and_chances_for_the_first_places():
    project = with_pairs(generated(1200), [Pair("A1", "A2", "strict")])
    advice = advise(project)
    assert sorted(advice.order) == sorted(project.names)
    assert np.allclose(np.sum(list(advice.places.values()), axis=0), np.ones(20))
    assert advice.prefers(advice.best, advice.order[-50]) > 0.7


def test_a_sure_leader_is_not_crowded_out_by_many_long_shots():
    project = generated(2000, 3)
    points = project.points.copy()
    points[7] = 1.01
    advice = advise(replace(project, points=points))
    assert (advice.best, advice.chance, advice.question) == ("A8", 1, None)


@pytest.mark.parametrize("rows", [{"A": (1, 2)}, {"A": (1, 2), "B": (1, 2)}])
def test_with_nothing_to_choose_between_there_is_nothing_to_ask(rows):
    advice = advise(table(rows))
    assert (advice.best, advice.chance, advice.question) == ("A", 1, None)


def test_bad_input_is_named_and_the_work_can_be_cancelled():
    with pytest.raises(InputError, match="Z"):
        advise(table(THREE)).prefers("A", "Z")
    monitor = Monitor()
    monitor.cancel()
    with pytest.raises(Cancelled):
        advise(table(THREE, "A>B"), monitor=monitor)


def test_the_corners_of_an_order_of_importance_are_its_leading_sets():
    found, complete = corners(np.eye(3), np.array([[-1.0, 1, 0], [0, -1, 1]]))
    assert complete
    assert np.allclose(sorted(found.tolist()), [[1 / 3] * 3, [0.5, 0.5, 0], [1, 0, 0]])


def interviewed(project, reply, **options):
    while (advice := advise(project, **options)).question:
        project = with_pairs(project, [*pairs(project), reply(advice.question)])
        assert len(pairs(project)) < 70
    return advice, pairs(project)


def truthful(project, seed):
    random = np.random.default_rng(seed)
    values = simulated_people.true_values(
        project, simulated_people.TUNED_ON["product of powers"], random
    )
    return values, lambda question: simulated_people.answer(values, question, 0, random)


@pytest.mark.parametrize("seed", range(3))
def test_the_winner_has_met_its_closest_rival_and_has_no_fixed_side(seed):
    project, sides = generated(15, seed=seed), []
    values, reply = truthful(project, seed)
    advice, answers = interviewed(project, lambda asked: sides.append(asked) or reply(asked))
    assert advice.sure and advice.progress == 1 and values[advice.best] >= 0.95
    assert set(advice.order[:2]) in [{each.better, each.worse} for each in answers]
    assert {asked.index(each.better) for asked, each in zip(sides, answers, strict=True)} == {0, 1}


def test_a_slip_at_the_first_question_is_outlived():
    project, replies = generated(10, 4), []
    values, reply = truthful(project, 1)

    def slipping(question):
        replies.append(true := reply(question))
        return true if len(replies) > 1 else Pair(true.worse, true.better, "strict")

    assert values[interviewed(project, slipping)[0].best] >= 0.95


def test_several_places_are_put_in_order():
    project = generated(8, 3)
    values, reply = truthful(project, 2)
    advice, _ = interviewed(project, reply, top=3)
    found = [values[name] for name in advice.order[:3]]
    assert np.allclose(found, sorted(values.values(), reverse=True)[:3], atol=0.05)


def test_someone_who_never_agrees_with_themselves_is_told_that_there_is_no_clear_winner():
    advice = advise(table({"A": (9, 2), "B": (2, 9)}, *["A>B", "B>A"] * 3))
    assert advice.question is None
    assert not advice.sure and advice.status.startswith("No clear winner")


def test_a_skipped_pair_is_not_asked():
    first = advise(table(THREE)).question
    assert set(advise(table(THREE), skipped=[first[::-1]]).question) != set(first)
    assert advise(table(THREE), skipped=["AB", "AC", "BC"]).question is None


def test_few_draws_of_many_attributes_stay_unsure_of_what_no_answer_told():
    project = generated(6, 60)
    project = with_pairs(project, [Pair(*project.names[:2], "strict")])
    problem, rows = build_problem(project, Registry()), project.on_offer
    formulas = Formulas(heights_of(problem, rows), rows)
    draws = sample(formulas, answers_of(problem.links), None, 100, Monitor()).draws
    assert formulas.size > 100 and np.linalg.matrix_rank(draws, tol=1.0) == 100
