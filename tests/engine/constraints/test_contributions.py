"""What constraint types are given, what they may return, and how their authors test them."""

from dataclasses import replace
from itertools import permutations
from math import inf, nan

import numpy as np
import pytest

import qcoe_desktop as qcoe
from qcoe_desktop import Constraint
from qcoe_desktop.engine.assumptions import assumptions
from qcoe_desktop.engine.constraints.assembly import build_problem, read_part
from qcoe_desktop.plugin import (
    Choice,
    ConstraintType,
    Contribution,
    Field,
    ImprovementRule,
    Links,
    Number,
    SlopeRule,
    Table,
    Text,
)
from qcoe_desktop.plugin.testing import check_constraint
from qcoe_plugins.constraints.tradeoff import Tradeoff
from tests.support.plant import plant

PLANT = qcoe.Project.from_dict(plant())
TRADE = {"bounds": [{"one": "capacity", "at_least": 30, "at_most": None, "of": "cost"}]}


def outside(contribute=None, base=ConstraintType, **members):
    contribute = contribute or (lambda self, settings, project: Contribution())
    named = {"name": "outside", "title": "Outside", "summary": "It says so."}
    return type("Outside", (base,), named | {"contribute": contribute} | members)()


def giving(**parts):
    return outside(lambda self, settings, project: Contribution(**parts))


def registry_with(kind):
    registry = qcoe.Registry()
    registry.constraint_types = {**registry.constraint_types, kind.name: kind}
    return registry


def test_trade_offs_follow_outside_directions_in_any_order():
    registry = registry_with(giving(directions={"capacity": 1, "cost": -1}))
    trade, limit = Constraint("tradeoff", TRADE), Constraint("lipschitz", {"constant": 100})
    shipped = Constraint("monotone", {"less_is_better": ["cost"]})
    expected = qcoe.solve(replace(PLANT, constraints=(shipped, trade, limit)), "glop").values
    for order in permutations([trade, limit, Constraint("outside")]):
        envelope = qcoe.solve(replace(PLANT, constraints=order), "glop", registry=registry)
        assert envelope.values == pytest.approx(expected)
        said = assumptions(envelope)[1 + order.index(trade)]
        assert said.details == ("1 unit more capacity is worth at least 30 units less cost.",)


def test_a_type_may_take_directions_and_give_them_unless_they_never_settle():
    def opposite(self, settings, project, directions):
        return Contribution(directions={"cost": -directions["capacity"] or 1})

    def contrary(self, settings, project, directions):
        return Contribution(directions={"cost": -directions["cost"] or 1})

    registry = registry_with(giving(directions={"capacity": 1}))
    registry.constraint_types |= {"second": outside(opposite, name="second")}
    project = replace(PLANT, constraints=(Constraint("second"), Constraint("outside")))
    assert build_problem(project, registry).slopes.signs.tolist() == [1, -1]
    registry.constraint_types |= {"second": outside(contrary, name="second")}
    with pytest.raises(qcoe.PluginError, match=r'"second".*keep changing'):
        build_problem(project, registry)


def test_the_two_argument_form_can_still_be_called_and_overridden(monkeypatch):
    (rule,) = Tradeoff().contribute(TRADE, PLANT).slope_rules
    assert rule.coefficients == {"capacity": -1, "cost": -30}
    registry = registry_with(
        outside(lambda self, *both: Tradeoff.contribute(self, *both), Tradeoff)
    )
    monkeypatch.setattr("qcoe_desktop.engine.constraints.parts.default_registry", lambda: registry)
    project = replace(PLANT, constraints=(Constraint("outside", TRADE), *PLANT.constraints))
    assert read_part(project, 0, registry).rules == (rule,)


def test_a_fault_in_the_directions_is_reported_before_what_it_causes():
    stated = (Constraint("tradeoff", TRADE), Constraint("monotone", {"less_is_better": ["cots"]}))
    with pytest.raises(qcoe.InputError, match='Did you mean "cost"'):
        qcoe.solve(replace(PLANT, constraints=stated))


def test_links_are_read_once_and_never_to_find_directions():
    calls = []
    kind = outside(lambda *_: calls.append(1) or Contribution(), only_links=True)
    stated = (Constraint("tradeoff", TRADE), Constraint("outside"), *PLANT.constraints)
    project, registry = replace(PLANT, constraints=stated), registry_with(kind)
    build_problem(project, registry)
    read_part(project, 0, registry)
    assert len(calls) == 1


@pytest.mark.parametrize(
    ("kind", "cure"),
    [
        (giving(links=[("A", "B")]), r'Give Links\(better=\["A"\]'),
        (giving(links=Links(better="A", worse="B")), "links.better .* Give a list"),
        (giving(links=Links(better=[["A"]], worse=["B"])), "No alternative has that name"),
        (giving(links=Links(better=["A"], worse=["B"], strict=True)), "Give a list"),
        (giving(links=Links(better=["A"], worse=["B"], strict=["no"])), "True or False"),
        (giving(links=Links(better=["A"], worse=["B"], items=[0.5])), "Give an int"),
        (giving(links=Links(better=["A"], worse=["B"], items=[10**30])), "from 0"),
        (giving(directions=["cost"]), "Give a dict"),
        (giving(directions={"cots": 1}), 'Did you mean "cost"'),
        (giving(directions={"cost": 0}), "`released`"),
        (giving(released="cost"), "Give a list"),
        (giving(steepness="5"), "Give a number of 0 or more"),
        (giving(steepness=5, steepness_is_automatic="yes"), "True or False"),
        (giving(slope_rules=SlopeRule({"cost": 1})), "Give a list"),
        (giving(slope_rules=[{"cost": 1}]), "Give an ImprovementRule"),
        (giving(slope_rules=[SlopeRule({"cost": nan})]), "finite number"),
        (giving(slope_rules=[SlopeRule({"cost": 1}, inf)]), "finite number of 0 or more"),
        (giving(slope_rules=[ImprovementRule(lesser={"cost": -1})]), "0 or more"),
        (giving(slope_rules=[ImprovementRule(lesser={"cost": 1}, per="year")]), 'Use "unit"'),
        (giving(symmetry=["capacity", "cost"]), r"symmetry\[0\] .* Give a list"),
        (outside(lambda *_: {"steepness": 1}), "must return a Contribution"),
        (outside(lambda *_: Contribution(steepness=1), only_links=True), "set this to False"),
        (outside(fields=Text("a", "A")), "Give a tuple"),
        (outside(fields=(Number,)), "Give a kind of field"),
        (outside(fields=(Field("a", "A"),)), "Give a kind of field"),
        (outside(fields=(Text("type", "A"),)), "taken"),
        (outside(fields=(Table("t", "T", columns=[Text("a", "A")] * 2),)), r"columns\[1\].*taken"),
        (outside(fields=(Choice("a", "A", choices=["x"]),)), "Give a dict"),
        (outside(fields=(Number("a", "A", minimum=2, maximum=1),)), "2 or more"),
        (outside(describe=lambda *_: None), "Return a sentence"),
        (outside(details=lambda *_: "One line."), "Give a list of strings"),
    ],
)
def test_anything_malformed_names_its_plugin_and_the_cure(kind, cure):
    with pytest.raises(qcoe.PluginError, match=f'"outside".*{cure}'):
        check_constraint(kind, PLANT, {})


def test_arrays_and_generators_are_as_good_as_lists():
    def loose(self, settings, project):
        names = np.array(project.names)
        links = Links(
            better=names[2:], worse=names[:1], strict=np.ones(1, bool), items=np.arange(1)
        )
        rules = (SlopeRule({name: np.float32(1)}, 4) for name in project.attribute_names[:1])
        return Contribution(links=links, slope_rules=rules, released=None)

    envelope = check_constraint(outside(loose), PLANT, {})
    assert (envelope.values.tolist(), len(envelope.problem.slopes.rules)) == ([70, 70, 70], 1)


def test_the_check_fails_on_each_mistake_that_is_well_formed():
    def by_text(self, settings, project):
        return Contribution(released=[n for n in project.attribute_names if n == settings["on"]])

    def linked(self, settings, project):
        return Contribution(links=Links(better=project.names[1:], worse=project.names[:2]))

    for kind, settings, words in [
        (giving(slope_rules=[SlopeRule({"capacity": 1, "cost": -1})]), {}, "count for nothing"),
        (giving(released=["cost"]), {}, "After renames"),
        (outside(by_text, fields=(Text("on", "On"),)), {"on": "cost"}, "Renames change"),
        (outside(linked, without=lambda self, settings, item: settings), {}, "`without` must"),
        (outside(summary=""), {}, "`summary`"),
    ]:
        with pytest.raises(AssertionError, match=words):
            check_constraint(kind, PLANT, settings)
