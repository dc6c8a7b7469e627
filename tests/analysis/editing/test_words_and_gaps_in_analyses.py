"""Plans, fits and slices of tables with words, must-haves and unknown cells."""

import json
from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from click.testing import CliRunner

import qcoe_desktop as qcoe
from qcoe_desktop import Attribute, Constraint, Project
from qcoe_desktop.analysis import slices
from qcoe_desktop.analysis.contours.bands import contours
from qcoe_desktop.analysis.fits import fitting
from qcoe_desktop.analysis.plans import branching, level_limits, plans
from qcoe_desktop.analysis.profiles import profiles
from qcoe_desktop.cli.commands.plan import command
from qcoe_desktop.engine.editing.table_edits import with_cells
from qcoe_desktop.model.annotations import MustHave
from qcoe_desktop.model.elements import Interval
from qcoe_desktop.model.plan import PlanRequest
from qcoe_resources import EXAMPLES
from tests.gui.data.cars import CARS

WORDS = ({"no": 0, "yes": 1}, {"poor": 0, "fair": 2, "good": 3}, {"S": 1, "M": 2, "L": 3, "XL": 7})


def worded(seed):
    chance = np.random.default_rng(seed)
    points = np.column_stack([chance.choice(list(each.values()), 9) for each in WORDS])
    points[:2] = [[0, 0, 1], [1, 3, 7]]
    steepness = [Constraint("lipschitz", {"constant": 6})] * (seed % 2)
    return Project(
        attributes=[
            Attribute(name, max(each.values()), levels=each)
            for name, each in zip("abc", WORDS, strict=True)
        ],
        names=list("ABCDEFGHI"),
        points=points,
        lower=np.sqrt(points) @ chance.uniform(0.5, 2, 3),
        constraints=[Constraint("monotone"), *steepness],
    )


@pytest.mark.parametrize("seed", range(4))
def test_a_plan_is_the_best_of_all_combinations_of_words(seed):
    project = worded(seed)
    envelope, prices = qcoe.solve(project, "glop"), np.array([5.0, 2.0, 1.5])
    start = "C" if seed > 1 else None
    grid = np.array(list(product(*(each.values() for each in WORDS))), dtype=float)
    values = envelope(grid)
    costs = np.abs(grid - (project.points[2] if start else 0)) @ prices
    for share in (0.3, 0.7):
        budget, target = np.quantile(costs, share) + 0.3, np.quantile(project.lower, share) + 0.01
        request = PlanRequest(dict(zip("abc", prices, strict=True)), {}, {}, budget, start, target)
        within, reaching = plans(envelope, request)
        assert within.value == pytest.approx(values[costs <= budget].max())
        assert reaching.cost == pytest.approx(costs[values >= target].min())
        assert within.point.tolist() in grid.tolist()
        assert reaching.point.tolist() in grid.tolist()


def test_a_search_that_is_cut_short_never_claims_the_best_or_that_there_is_none(monkeypatch):
    envelope, outcomes = qcoe.solve(worded(1), "glop"), set()
    request = PlanRequest({"a": 5, "b": 2, "c": 1.5}, budget=13.3)
    (best,) = plans(envelope, request)
    for most in (1, 2, 4, 8, 100):
        monkeypatch.setattr(branching, "MOST_PARTS", most)
        try:
            (plan,) = plans(envelope, request)
        except qcoe.InputError as error:
            outcomes.add("refused" if "too many combinations" in str(error) else str(error))
            continue
        assert plan.value == pytest.approx(envelope(plan.point[None])[0]) and plan.cost <= 13.3
        assert plan.headline == best.headline or "A better plan may exist" in plan.headline
        outcomes.add("whole" if plan.headline == best.headline else "cut short")
    assert outcomes == {"refused", "cut short", "whole"}


def test_the_command_takes_and_prints_words(tmp_path):
    qcoe.save(worded(1), path := tmp_path / "words.qcoe")
    asked = [str(path), "--backend", "glop", "--budget", "13", "--prices", "a=5,b=2,c=1.5"]
    asked += ["--lowest", "a=Yes,b=good"]
    assert "yes" in CliRunner().invoke(command, asked).stdout
    printed = CliRunner().invoke(command, [*asked, "--format", "json"]).stdout
    assert json.loads(printed)["plans"][0]["words"] == {"a": "yes", "b": "good", "c": "S"}


def test_must_haves_are_limits_unless_others_are_given():
    wanted = [
        MustHave(attribute="Comfort", relation=">", level=2),
        MustHave(attribute="Fuel", relation="<=", level=6),
    ]
    project = replace(CARS, must_haves=wanted)
    low, high = level_limits(project, PlanRequest())
    assert (low[4], high[4], low[1], high[1]) == (3, 4, 4.1, 6)
    assert level_limits(project, PlanRequest(highest={"Fuel": 7}))[1][1] == 7
    with pytest.raises(qcoe.InputError, match="none of its words"):
        level_limits(CARS, PlanRequest(lowest={"Tow bar": 0.2}, highest={"Tow bar": 0.8}))


def line(lower, unknown=True):
    project = Project(
        attributes=[Attribute("x"), Attribute("y")],
        names=list("ABCD"),
        points=np.array([[1.0, 1], [2, 2], [3, 3], [4, 4]]),
        lower=np.array(lower, dtype=float),
        constraints=[Constraint("monotone")],
    )
    cells = {("B", "x"): Interval(1.5, 3.5)} if unknown else {}
    return qcoe.solve(with_cells(project, cells), "glop")


def test_a_plan_leans_on_an_unknown_cell_only_at_its_favourable_end():
    envelope = line([1, 5, 2, 6])
    (plan,) = plans(envelope, PlanRequest({"x": 1, "y": 1}, target=5))
    assert plan.point.tolist() == [3.5, 2]
    with pytest.raises(qcoe.InputError, match=r'"B", attribute "x".*not known exactly'):
        plans(envelope, PlanRequest({"x": 1}, target=5, start="B"))


def test_contours_and_profiles_agree_with_the_envelope_beside_an_unknown_cell():
    envelope = line([1, 9, 2, 6])
    top = contours(envelope).bands[-1]
    assert (top.level, top.polygon.min(axis=0).tolist()) == (9, [3.5, 2])
    (profile,) = profiles(envelope, 0, compared=[envelope])
    assert profile.xs[profile.values == 9].min() == pytest.approx(3.5)


def test_with_an_unknown_cell_one_fit_holds_and_the_other_refuses():
    envelope = line([1, 9, 2, 5])
    fit = fitting.fit_max_error(envelope)
    assert fit.largest_error == 2
    assert qcoe.solve(fit.project, "glop").values == pytest.approx(fit.fitted)
    with pytest.raises(qcoe.InputError, match="least squares needs every level"):
        fitting.fit_least_squares(envelope)


def test_a_fit_turns_no_output_negative_and_its_error_is_still_the_least():
    fit = fitting.fit_max_error(line([1, 20, 10, 30], unknown=False))
    assert (fit.fitted.tolist(), fit.largest_error) == ([1, 15, 15, 25], 5)
    assert qcoe.solve(fit.project, "glop").values == pytest.approx(fit.fitted)


def test_scenarios_are_sliced_at_the_worst_and_the_best():
    envelope = qcoe.solve(qcoe.load(EXAMPLES["portfolio"]), "glop")
    plane = slices.default_slice(envelope)
    assert plane.held[list(plane.columns)].tolist() == [plane.held.min(), plane.held.max()]
    said = slices.slice_sentence(envelope, plane.held, plane.columns)
    assert "the worst and the best of 4 scenarios" in said
    assert "only 2 of 4" in slices.slice_sentence(envelope, plane.held, plane.columns[::-1])
