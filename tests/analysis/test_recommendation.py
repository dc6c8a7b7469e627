"""What is recommended, on what ground, and in what words."""

from dataclasses import replace

import numpy as np
import pytest

from qcoe_desktop import Monitor, Pair, load, pairs, with_pairs
from qcoe_desktop.analysis.choice import ranges
from qcoe_desktop.analysis.choice.recommendation import Basis, recommend
from qcoe_desktop.analysis.choice.story.order import order_note, order_of
from qcoe_desktop.engine.reference_rows import with_reference_rows
from qcoe_resources import EXAMPLES
from tests.support.generate import REGISTRY, random_project
from tests.support.respondents import table

INF = np.inf
ROWS = {"A": (4, 1), "B": (1, 4), "C": (1, 1), "D": (3, 3)}


def advise(project, **options):
    return recommend(ranges.envelope_of(project, registry=REGISTRY), **options)


def test_the_least_regret_is_recommended_with_its_reasons_and_assumption():
    project = load(EXAMPLES["offices"])
    advice, offered = advise(project), project.on_offer
    regrets = ranges.max_regret(project)[np.ix_(offered, offered)].max(axis=1)
    assert (advice.basis, advice.choice) == (Basis.LEAST_REGRET, ("Parkside",))
    assert regrets[project.row_of["Parkside"]] == pytest.approx(regrets.min())
    assert (
        f"more than {np.ceil(10 * regrets.min()) / 10} points, given the default" in advice.verdict
    )
    assert advice.reasons[0].startswith('"Parkside" was preferred to "Harbour Point", and so to')
    assert advice.caveats[0] == 'Not ruled out: "Station Square" and "Market Hall".'
    assert "That is a default" in advice.caveats[1]
    assert all(name in advice.next_step for name in advice.question)


def test_a_regret_as_wide_as_the_values_is_no_recommendation():
    advice = advise(load(EXAMPLES["greenhouse"]))
    assert advice.ranges.regret.min() > np.ptp(advice.ranges.guaranteed)
    assert advice.basis is Basis.TOO_EARLY
    assert advice.headline == 'Too early to tell; the safest so far is "Trial 17"'
    assert "but another could be better by as much as 10.3. Any of the 24" in advice.verdict


def test_a_settled_choice_needs_no_bounds():
    advice = advise(table(ROWS))
    assert (advice.basis, advice.choice) == (Basis.UNDECIDED, ())
    advice = advise(table(ROWS, "D>A"))
    assert (advice.basis, advice.choice) == (Basis.LIKELY, ("D",))
    advice = advise(table(ROWS, "A>D", "A>B"))
    assert (advice.basis, advice.headline, advice.next_step) == (Basis.SETTLED, 'Choose "A"', "")


def test_one_that_a_cone_rules_out_is_not_recommended():
    rows = {"A": (0, 10), "B": (1, 9), "C": (5, 5), "D": (10, 0)}
    project = with_reference_rows(table(rows, "A>B"))
    advice = advise(project)
    assert ranges.find_ranges(advice.envelope).least_regret() == [2]
    assert (advice.choice, advice.ranges.least_regret()) == (("A",), [0])


@pytest.mark.parametrize(
    ("bounds", "value"),
    [
        ({"lower": [5, 3, 0, 4]}, 'The value of "A" is at least 5.'),
        ({"upper": [2, 4, 9, 3], "shape": "quasiconvex"}, 'The cost of "A" is at most 2.'),
    ],
)
def test_the_best_guarantee_is_called_cautious_and_not_best(bounds, value):
    advice = advise(table(ROWS, **bounds))
    assert (advice.basis, advice.headline) == (Basis.BEST_GUARANTEE, 'The cautious choice: "A"')
    assert "not the same as being the best" in advice.verdict
    assert value in advice.reasons


def test_a_conflict_gives_no_choice():
    advice = advise(table(ROWS, lower=[-INF, -INF, 7, -INF], upper=[5, INF, INF, INF]))
    assert (advice.basis, advice.choice, advice.ranges) == (Basis.CONFLICT, (), None)
    assert '"A" must be at least 7' in advice.reasons[0]


def test_a_large_project_has_its_regrets_found_on_request(monkeypatch):
    monkeypatch.setattr(ranges, "_QUICK_ROWS", 3)
    project = with_reference_rows(table(ROWS))
    advice = advise(project)
    assert (advice.basis, advice.ranges) == (Basis.BEST_GUARANTEE, None)
    assert "only on request" in advice.caveats[-1]
    assert advise(project, thorough=True).basis is Basis.LEAST_REGRET


def test_reference_rows_alone_are_no_choice():
    project = table({"A": (1, 1), "B": (0, 0)}, lower=[100, 0], upper=[100, 0])
    advice = advise(replace(project, references={"ideal": "A", "worst": "B"}))
    assert (advice.choice, advice.verdict) == ((), "There is nothing on offer.")


@pytest.mark.parametrize("seed", range(40))
def test_any_project_gets_a_contender_in_finished_sentences(seed):
    advice = advise(random_project(seed, most_rows=8))
    assert set(advice.choice) <= set(advice.interview.contenders)
    for sentence in (advice.verdict, *advice.reasons, *advice.caveats, *advice.ranges.notes):
        assert sentence.endswith(".")
        assert not any(word in sentence for word in ("nan", "∞", "  "))


def test_the_order_keeps_to_an_answer_that_is_not_doubted():
    found = advise(load(EXAMPLES["offices"]))
    assert not found.advice.doubted
    upside_down = replace(found.advice, order=found.advice.order[::-1])
    places = {
        each.name: each.place for each in order_of(replace(found, advice=upside_down), Monitor())
    }
    assert all(
        places[each.better] < places[each.worse]
        for each in pairs(found.solved.project)
        if each.relation == "strict"
    )


@pytest.mark.parametrize(
    ("footing", "chances", "words"),
    [
        ("likely", (0.8, 0.15, 0.061, 0.063), ""),
        (
            "likely",
            (0.8, 0.06, 0.15, 0.0),
            "Later places go by likely value, so a long shot can be below a steadier one.",
        ),
        (
            "safest",
            (0.2, 0.7, 0.15, 0.0),
            "With no answers yet, the safest comes first, and not the likeliest.",
        ),
    ],
)
def test_a_lower_chance_above_a_higher_one_is_explained(footing, chances, words):
    first, *rest = advise(load(EXAMPLES["offices"])).order[:4]
    order = (replace(first, footing=footing), *rest)
    assert order_note([replace(e, chance=c) for e, c in zip(order, chances, strict=True)]) == words


def test_answers_in_a_circle_still_leave_an_order():
    project = load(EXAMPLES["offices"])
    names = [project.names[row] for row in project.on_offer[:3]]
    circle = [Pair(names[at - 1], names[at], "strict") for at in range(3)]
    found = advise(with_pairs(project, circle))
    assert (found.basis, len(found.order)) == (Basis.CONTRADICTION, len(project.on_offer))
