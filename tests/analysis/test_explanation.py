import re
from dataclasses import replace
from decimal import Decimal

import numpy as np
import pytest

from benchmarks import literal
from qcoe_desktop import Attribute, Constraint, InputError, Project
from qcoe_desktop.analysis.explanation import explain, explain_point
from qcoe_desktop.engine.solving import solve
from tests.support.generate import REGISTRY, probe_points, random_project
from tests.support.programmes import all_images, greatest_loss


def small(constant=2, **changes):
    constraints = [
        {"type": "monotone"},
        {"type": "ranking", "pairs": [{"better": "D", "worse": "C", "relation": "strict"}]},
    ]
    project = Project.from_dict(
        {
            "format": "qcoe",
            "version": 1,
            "attributes": [{"name": "speed", "unit": "km/h"}, {"name": "room"}],
            "alternatives": [
                {"name": "A", "at": [4, 0], "lower": 10},
                {"name": "B", "at": [0, 4], "lower": 8},
                {"name": "C", "at": [1, 1]},
                {"name": "D", "at": [0, 0]},
            ],
            "constraints": constraints
            + [{"type": "lipschitz", "constant": constant}] * (constant is not None),
        }
    )
    return solve(replace(project, **changes), "glop")


def check_step(envelope, step):
    """The step's value follows from the project and its grounds alone."""
    project, problem, sign = envelope.project, envelope.problem, envelope.project.sign
    if step.kind == "nothing":
        assert step.value == -sign * np.inf
    elif step.kind == "bound":
        assert step.value == project.bounds(project.driving_bound)[step.row]
    elif step.kind == "preference":
        (ground,) = step.grounds
        assert ((problem.links.better == step.row) & (problem.links.worse == ground.row)).any()
        assert step.value == ground.value
    else:
        weights = np.array([ground.weight for ground in step.grounds])
        worths = sign * np.array([ground.value for ground in step.grounds])
        assert weights.min() > 0
        assert weights.sum() == pytest.approx(1)
        members = problem.points[[ground.row for ground in step.grounds]]
        for slope in np.random.default_rng(0).normal(size=(5, len(step.point))):
            least = [(all_images(problem, member) @ slope).min() for member in members]
            assert step.mixed / project.scales @ slope >= weights @ least - 1e-7
        loss = greatest_loss(problem.slopes, (step.mixed - step.point) / project.scales)
        assert step.penalty == pytest.approx(loss, abs=1e-6)
        assert sign * step.value == pytest.approx(min(weights @ worths - loss, *worths), abs=1e-6)


@pytest.mark.parametrize("seed", range(40))
def test_every_chain_adds_up_and_ends_at_stated_bounds(seed):
    project = random_project(seed, most_rows=9)
    envelope = solve(project, "glop", registry=REGISTRY)
    for name in project.names:
        steps = explain(envelope, name).steps
        check_step(envelope, steps[0])
        assert steps[0].value == envelope.values[project.row_of[name]]
        proven = {step.row for step in steps if not step.grounds}
        for _ in steps:
            proven |= {s.row for s in steps if {g.row for g in s.grounds} <= proven}
        assert proven == {step.row for step in steps}
    for point in probe_points(project, seed, 4):
        step = explain_point(envelope, point).steps[0]
        check_step(envelope, step)
        worth = literal.interpolate(
            envelope.problem, envelope.solution.worths, point / project.scales
        )
        assert project.sign * step.value == pytest.approx(worth, abs=1e-6)


def test_the_sentences_lead_from_a_preference_through_a_mixture_to_the_bounds():
    assert explain(small(), "D").sentences == (
        '"D" is worth at least 7: it was stated to be better than "C".',
        '"C" is worth at least 7: it trails a mixture of "A" and "B" most in speed (by 1 km/h) and '
        "room (by 1). Only the widest gap counts, at 2 for each 1 km/h of speed (the steepest "
        "change). In full: 50% × 10 + 50% × 8 − 2 × 1 = 7.",
        '"A" is worth at least 10: that is its stated lower bound.',
        '"B" is worth at least 8: that is its stated lower bound.',
    )


def test_the_written_sums_give_the_written_results():
    sums = []
    for seed in range(40):
        project = random_project(seed)
        envelope = solve(project, "glop", registry=REGISTRY)
        for point in probe_points(project, seed, 4):
            step = explain_point(envelope, point).steps[0]
            sums += re.findall(r"In full: (.*) = (\S+)\.", step.arithmetic)
    assert len(sums) > 20
    for written, result in sums:
        terms = written.replace("%", "/100").replace("×", "*").replace("−", "-")
        # The result is a floor of four digits.
        last = 10.0 ** (Decimal(result).adjusted() - 3)
        assert eval(terms) == pytest.approx(float(result), abs=max(1.5 * last, 1e-6))


def test_a_value_has_four_digits_unless_the_others_share_them():
    def claim(base):
        project = Project(
            (Attribute("x"),), ("A", "B"), [[1], [2]], lower=[base + 1 / 3, base + 40]
        )
        return explain(solve(project), "A").sentences[0].partition(":")[0]

    assert claim(10) == '"A" is worth at least 10.33'
    assert claim(5000) == '"A" is worth at least 5,000.33'


def test_a_gap_is_priced_in_its_own_unit():
    attributes = Attribute("speed", 8), Attribute("room", 8)
    envelope = small(attributes=attributes, points=[[4, 0], [0, 4], [-9, -9], [-9, -9]])
    assert explain_point(envelope, [3, -3]).steps[0].text == (
        'This point is worth at least 9.25: it trails "A" most in room (by 3). Only the '
        "widest gap counts, at 2 for each 8 of room (the steepest change). "
        "In full: 10 − 2 × 3 / 8 = 9.25."
    )


def test_a_mixture_is_capped_by_its_weakest_member():
    text = explain_point(small(None), [3, 1]).steps[0].text
    assert text.startswith("This point is worth at least 8: it matches or beats a mixture of 75%")
    assert text.endswith('weakest member, "B" at 8.')


def test_a_point_out_of_reach_has_no_guarantee():
    (step,) = explain_point(small(None), [1, 1]).steps
    assert (step.kind, step.value) == ("nothing", -np.inf)
    assert "steepest change" in step.sentence


def test_costs_are_spoken_of_as_costs():
    envelope = small(shape="quasiconvex", lower=[], upper=[2, 4, np.inf, np.inf])
    text = explain(envelope, "C").steps[0].text
    assert text.startswith('"C" costs at most 5:')
    assert text.endswith("+ 2 × 1 = 5.")


def test_a_clash_is_mentioned_first():
    envelope = small(upper=[np.inf, np.inf, 1, np.inf])
    assert "clash" in explain(envelope, "A").sentences[0]


def test_by_default_the_preferred_one_of_tied_leaders_is_explained():
    envelope = small(lower=[0, 0, 20, -np.inf], points=[[0, 0], [0, 1], [1, 4], [4, 1]])
    assert envelope.ranks.tolist()[2:] == [1, 1]
    assert explain(envelope).steps[0].row == 3


def test_an_unknown_name_gets_a_suggestion():
    with pytest.raises(InputError, match='Did you mean "A"'):
        explain(small(), "a")


def scenarios(count, way, constant, seed=0):
    """Rows of outcomes that exchange, beside one attribute that does not. Half have a bound."""
    random, names = np.random.default_rng(seed), [f"x{column}" for column in range(count)]
    points = random.integers(0, 9, (8, count + 1))
    constraints = [
        Constraint("monotone", {"less_is_better": names * (way < 0)}),
        Constraint("permutation", {"groups": [[name] for name in names]}),
        Constraint("non_monotone", {"attributes": names}, enabled=way == 0),
        Constraint("lipschitz", {"constant": constant or 1}, enabled=constant is not None),
    ]
    return Project(
        attributes=tuple(map(Attribute, [*names, "other"])),
        names=tuple("ABCDEFGH"),
        points=points,
        lower=[*random.integers(0, 6, 4), *[-np.inf] * 4],
        constraints=tuple(constraints),
    )


@pytest.mark.parametrize("constant", [0.5, 4, None])
@pytest.mark.parametrize("way", [1, -1, 0])
def test_the_images_in_a_mixture_of_scenarios_are_found_again(way, constant):
    exchanged = 0
    for seed in range(12):
        envelope = solve(scenarios(4, way, constant, seed), "glop")
        inside = envelope.project.points[:4].mean(axis=0)[[2, 0, 3, 1, 4]]
        steps = [explain(envelope, name).steps[0] for name in envelope.project.names]
        for step in [*steps, explain_point(envelope, inside).steps[0]]:
            check_step(envelope, step)
            exchanged += "exchanged" in step.text
    assert exchanged


def test_a_value_is_explained_with_as_many_scenarios_as_a_project_may_have():
    envelope = solve(scenarios(999, 1, 2), "kernel")
    step = explain(envelope, "H").steps[0]
    members = np.sort(envelope.project.points[[each.row for each in step.grounds], :-1])
    weights = np.array([each.weight for each in step.grounds])
    spare = np.cumsum(np.sort(step.mixed[:-1]) - weights @ members)
    assert spare.min() > -1e-6  # it is at least as even as the members' mixture, with its sum
    assert spare[-1] == pytest.approx(0, abs=1e-6)
    assert step.penalty == pytest.approx(2 * max((step.mixed - step.point).max(), 0), abs=1e-9)
    worths = [each.value for each in step.grounds]
    assert step.value == pytest.approx(min(weights @ worths - step.penalty, *worths), abs=1e-6)
