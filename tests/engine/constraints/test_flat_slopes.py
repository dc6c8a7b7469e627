"""Rules that leave an attribute worth nothing are found, and said."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import linprog

import qcoe_desktop as qcoe
from qcoe_desktop.analysis.choice.recommendation import recommend
from qcoe_desktop.cli import main
from qcoe_desktop.engine.assumptions import assumptions
from qcoe_desktop.engine.constraints.assembly import build_problem
from qcoe_desktop.engine.constraints.flat_slopes import flat_slopes
from qcoe_desktop.engine.solving import solve
from qcoe_desktop.gui.assumptions.review import review
from qcoe_desktop.plugin import ConstraintType, Contribution, Field, SlopeRule, hookimpl


class Anything(Field):
    def read(self, value, project, place):
        return value


class Raw(ConstraintType):
    name, title = "raw", "Raw rules"
    fields = (Anything("rules", "Rules"), Anything("limit", "Limit", default=0))

    def contribute(self, settings, project):
        rules = [SlopeRule(each, settings["limit"]) for each in settings["rules"]]
        return Contribution(slope_rules=rules)

    @hookimpl
    def qcoe_constraint_types(self):
        return [self]


REGISTRY = qcoe.Registry([Raw()])
NAMES = ["rent", "area", "light", "quiet"]
UNSIGNED = {"type": "raw", "rules": [{"area": 1, "rent": -1}]}


def offices(*constraints, less=("rent",)):
    return qcoe.Project.from_dict(
        {
            "format": "qcoe",
            "version": 1,
            "attributes": [{"name": name} for name in NAMES],
            "alternatives": [
                {"name": "Dear", "at": [9, 1, 3, 3], "lower": 5},
                {"name": "Cheap", "at": [1, 9, 2, 2], "lower": 1},
            ],
            "constraints": [{"type": "monotone", "less_is_better": list(less)}, *constraints],
        }
    )


def trades(*bounds):
    keys = ("one", "at_least", "at_most", "of")
    return {"type": "tradeoff", "bounds": [dict(zip(keys, each, strict=True)) for each in bounds]}


def found(project):
    flat = flat_slopes(project, build_problem(project, REGISTRY), REGISTRY)
    return [(each.attributes, each.constraints, each.meant) for each in flat]


def test_a_rule_without_signs_qualifies_the_choice_and_is_said_on_its_card():
    project = offices(UNSIGNED)
    envelope = solve(project, "glop", registry=REGISTRY)
    advice = recommend(envelope)
    assert advice.headline == 'Choose "Dear", but beware: "rent" and "area" count for nothing'
    (flat,) = advice.flat_slopes
    for words in ('"Raw rules"', '"rent" and "area"', "switch it off", "ImprovementRule"):
        assert words in flat.message
    assert flat.message in advice.verdict
    assert flat.message in [each.sentence for each in assumptions(envelope)]
    verdicts = review(project, REGISTRY).verdicts
    assert (verdicts[1].fault.text, verdicts[1].fault.level) == (flat.message, "warning")
    assert verdicts[0].fault is None


def test_only_the_constraints_that_flatten_together_are_named():
    order = {"type": "importance", "attributes": ["rent", "area"]}
    project = offices(order, trades(("light", 1, 2, "quiet")), trades(("area", 2, None, "rent")))
    assert found(project) == [(("rent", "area"), (1, 3), False)]


def test_a_slope_that_is_meant_to_be_zero_is_said_calmly_but_not_what_it_drags_down():
    nothing = trades(("area", None, 0, "rent"))
    advice = recommend(solve(offices(nothing), "glop", registry=REGISTRY))
    assert "beware" not in advice.headline
    assert advice.verdict.endswith('As stated under "Trade-offs", "area" counts for nothing.')
    assert review(offices(nothing), REGISTRY).verdicts[1].fault.level == "info"
    order = {"type": "importance", "attributes": ["area", "light"]}
    assert found(offices(nothing, order)) == [(("light",), (1, 2), False), (("area",), (1,), True)]


def test_rounding_closes_no_circle_but_a_slight_contradiction_does():
    steps = trades(("rent", 3, 3, "area"), ("area", 0.1, 0.1, "light"))
    assert found(offices(steps, trades(("rent", 0.3, 0.3, "light")))) == []
    assert found(offices(steps, trades(("rent", 0.3 + 1e-10, None, "light")))) == [
        (("rent", "area", "light"), (1, 2), False)
    ]
    assert (
        found(offices(trades(("rent", 1e-30, 1e-30, "area"), ("area", 1e40, 1e41, "light")))) == []
    )
    assert found(offices(UNSIGNED | {"limit": 1e-9})) == []


@pytest.mark.parametrize("symmetric", [False, True])
def test_the_flat_attributes_are_those_that_another_solver_cannot_move(symmetric):
    random, sizes = np.random.default_rng(5), set()
    for _ in range(50):
        rows = random.integers(-2, 3, (random.integers(1, 6), 4)) * (random.random(4) < 0.8)
        signs = random.integers(-1, 2, 4)
        signs[3] = signs[2] if symmetric else signs[3]
        project = offices(
            {"type": "raw", "rules": [dict(zip(NAMES, row, strict=True)) for row in rows.tolist()]},
            {"type": "non_monotone", "attributes": [NAMES[k] for k in np.flatnonzero(signs == 0)]},
            less=[NAMES[k] for k in np.flatnonzero(signs < 0)],
        )
        if symmetric:
            groups = qcoe.Constraint("permutation", {"groups": [["light"], ["quiet"]]})
            project = replace(project, constraints=(*project.constraints, groups))
            rows = np.vstack([rows, rows[:, [0, 1, 3, 2]]])
        box = [(-(sign <= 0).astype(int), int(sign >= 0)) for sign in signs]
        expected = {
            name
            for name, unit in zip(NAMES, np.eye(4), strict=True)
            if all(
                linprog(way * unit, rows, 0 * rows[:, 0], bounds=box).fun > -1e-9 for way in (1, -1)
            )
        }
        assert {name for names, _, _ in found(project) for name in names} == expected
        sizes.add(len(expected))
    assert sizes >= {0, 1, 2, 4}


def test_many_attributes_in_a_circle_are_flat_only_if_it_gains():
    names = [f"a{k}" for k in range(12)]
    wide = qcoe.Project(tuple(map(qcoe.Attribute, names)), ("A",), np.zeros((1, 12)))

    def circle(gain, extra=None):
        rules = [{name: -1, names[k - 1]: 1} for k, name in enumerate(names[:-1]) if k]
        rules += [{names[0]: -1, names[-2]: gain} | (extra or {})]
        stated = (qcoe.Constraint("monotone"), qcoe.Constraint("raw", {"rules": rules}))
        return [list(flat) for flat, _, _ in found(replace(wide, constraints=stated))]

    assert circle(1) == circle(0.5, {"a11": 1}) == []
    assert circle(1 + 1e-11) == [names[:-1]]
    assert circle(1, {"a11": 1e-12}) == [["a11"]]


def test_python_the_command_line_and_the_report_all_warn(tmp_path, capsys):
    order = {"type": "importance", "attributes": ["rent", "area"]}
    project, words = offices(order, trades(("area", 2, None, "rent"))), "count for nothing"
    with pytest.warns(qcoe.FlatSlopeWarning, match=words):
        qcoe.solve(project, "glop")
    assert qcoe.solve(offices(trades(("area", None, 0, "rent"))), "glop").flat_slopes[0].meant
    qcoe.save(project, path := str(tmp_path / "offices.qcoe"))
    for command in ("solve", "ranges", "recommend", "ask"):
        assert main([command, path]) == 0
        assert words in "".join(capsys.readouterr()), command
    assert main(["report", path, "-o", str(tmp_path / "report.html")]) == 0
    assert "but beware" in (tmp_path / "report.html").read_text(encoding="utf-8")
