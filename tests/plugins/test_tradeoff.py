"""Trade-off bounds, in the user's units and directions."""

from dataclasses import replace

import numpy as np
import pytest

from benchmarks.interviews import questions_needed, respondent
from qcoe_desktop import Attribute, Constraint, InputError, Project, solve
from qcoe_desktop.analysis.choice.questions import contenders
from qcoe_desktop.analysis.choice.ranges import best_case, max_regret
from qcoe_desktop.engine.assumptions import assumptions
from qcoe_desktop.engine.reference_rows import with_reference_rows
from tests.support.respondents import table, with_worths

AREA_FOR_RENT = {"one": "area", "at_least": 5, "at_most": 20, "of": "rent"}


def flats(*bounds, rows=((50, 1000),)):
    """The first is worth at least 7. The scales must not change what a trade-off means."""
    return Project(
        attributes=(Attribute("area", 30, "m²"), Attribute("rent", 700, "€")),
        names=tuple("ABCDE"[: len(rows)]),
        points=rows,
        lower=[7] + [-np.inf] * (len(rows) - 1),
        constraints=(
            Constraint("tradeoff", {"bounds": list(bounds)}),
            Constraint("monotone", {"less_is_better": ["rent"]}),
        ),
    )


@pytest.mark.parametrize("costs", [False, True])
@pytest.mark.parametrize(
    "bound", [AREA_FOR_RENT, {"one": "rent", "at_least": 0.05, "at_most": 0.2, "of": "area"}]
)
def test_a_guarantee_carries_exactly_as_far_as_the_rates_allow(bound, costs):
    project = flats(bound)
    if costs:
        project = with_worths(replace(project, shape="quasiconvex"), project.lower, project.upper)
    worths = project.sign * solve(project)([[60, 1049], [60, 1051], [40, 799], [40, 801]])
    assert worths.tolist() == [7, -np.inf, 7, -np.inf]


def test_one_end_alone_limits_one_side():
    points = [[60, 1049], [40, 799]]
    assert solve(flats(AREA_FOR_RENT | {"at_most": None}))(points).tolist() == [7, -np.inf]
    assert solve(flats(AREA_FOR_RENT | {"at_least": None}))(points).tolist() == [-np.inf, 7]


def test_it_rules_out_up_to_the_very_rate_stated():
    rows = [(50, 1000), (40, 950), (60, 1200), (55, 1050)]
    assert contenders(flats(rows=rows)) == ["A", "B", "C", "D"]
    assert contenders(flats(AREA_FOR_RENT, rows=rows)) == ["A", "D"]


def test_it_narrows_the_ranges_around_the_truth_and_cuts_the_questions():
    loose, values = respondent(3, 1, linear=True, rows=20)
    tight, _ = respondent(3, 1, linear=True, factor=1.5, rows=20)
    assert questions_needed(tight, values) < questions_needed(loose, values)
    loose, tight = with_reference_rows(loose), with_reference_rows(tight)
    for function in (best_case, max_regret):
        narrowing = function(loose) - function(tight)
        assert narrowing.min() > -1e-6
        assert narrowing.max() > 10
    gains = values - values[:, None]
    assert (max_regret(tight)[:20, :20][gains > 0] > 0).all()


def test_it_is_described_in_the_users_units():
    bounds = AREA_FOR_RENT, {"one": "rent", "at_most": 0.2, "of": "area"}
    assert assumptions(solve(flats(*bounds)))[1].details == (
        "1 m² more area is worth between 5 and 20 € less rent.",
        "1 € less rent is worth at most 0.2 m² more area.",
    )


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"of": "area"}, "against itself"),
        ({"of": "rnet"}, 'Did you mean "rent"'),
        ({"at_least": 30}, "at least 30 is more than at most 20"),
        ({"at_least": -1}, "too small"),
        ({"at_least": None, "at_most": None}, "no amount"),
    ],
)
def test_a_bad_bound_is_refused_with_its_place(change, message):
    with pytest.raises(InputError, match=rf"\(tradeoff\)\.bounds\[0\].*{message}"):
        solve(flats(AREA_FOR_RENT | change))


def test_an_attribute_with_no_direction_is_refused():
    project = flats(AREA_FOR_RENT)
    free = Constraint("non_monotone", {"attributes": ["area"]})
    with pytest.raises(InputError, match='"area" has no direction'):
        solve(replace(project, constraints=(*project.constraints, free)))


def test_trades_that_go_round_and_gain_are_refused():
    def circle(last):
        rates = ("x", 3, "y"), ("y", 7, "z"), ("z", last, "x")
        bounds = [{"one": one, "at_least": rate, "of": other} for one, rate, other in rates]
        return table({"A": (1, 1, 1)}, constraints=[Constraint("tradeoff", {"bounds": bounds})])

    assert contenders(circle(1 / 21)) == ["A"]
    with pytest.raises(InputError, match="contradict each other"):
        contenders(circle(1 / 20))
