"""`qcoe why`, `conflicts`, `plan` and `fit`."""

import csv
import json
from dataclasses import replace

import numpy as np
import pytest

import qcoe_desktop as qcoe
from qcoe_desktop import Attribute, Constraint, Project
from qcoe_desktop.cli import main
from qcoe_desktop.model import storage

PROJECT = Project(
    attributes=(Attribute("speed"), Attribute("room, net")),
    names=("A", "=B", "C"),
    points=[[4, 0], [0, 4], [1, 1]],
    lower=[10, 8, -np.inf],
    constraints=(Constraint("monotone"), Constraint("lipschitz", {"constant": 2})),
)
CLASHING = replace(PROJECT, lower=[10, 8, 3], upper=[np.inf, np.inf, 3])
PRICES = ("--prices", "speed=3,room, net=1")


@pytest.fixture
def ask(tmp_path, monkeypatch, capsys):
    """Runs a command on a project, and gives its status, output and messages."""
    monkeypatch.chdir(tmp_path)

    def run(command, *options, project=PROJECT):
        storage.save(project, "in.qcoe")
        return main([command, "in.qcoe", *options]), *capsys.readouterr()

    return run


def test_why_gives_numbers_that_add_up(ask):
    status, out, _ = ask("why", "--point", "speed=1", "--point", "room, net=1", "--format", "json")
    first, *others = json.loads(out)["steps"]
    mixed = sum(each["weight"] * each["value"] for each in first["grounds"])
    assert (status, first["name"]) == (0, None)
    assert first["value"] == pytest.approx(7) == mixed - first["penalty"]
    assert [(each["name"], each["kind"]) for each in others] == [("A", "bound"), ("=B", "bound")]
    assert ask("why")[1] == ' 1. "A" is worth at least 10: that is its stated lower bound.\n'
    rows = list(csv.reader(ask("why", "--alternative", "=B", "--format", "csv")[1].splitlines()))
    assert rows[1][:3] == ["'=B", "8.0", "bound"]


def test_conflicts_lists_remedies_and_applies_one(ask):
    assert ask("conflicts")[1].startswith("Nothing clashes")
    printed = json.loads(ask("conflicts", "--format", "json", project=CLASHING)[1])
    assert not printed["consistent"]
    assert printed["remedies"][0] == {"label": "Raise the steepest change to 6", "settles": True}
    status, out, _ = ask("conflicts", "--apply", "1", "-o", "out.qcoe", project=CLASHING)
    assert (status, "1. Raise the steepest change to 6." in out) == (0, True)
    assert qcoe.solve(qcoe.load("out.qcoe")).lipschitz == 6


def test_the_sweep_prints_in_every_format(ask):
    printed = json.loads(ask("conflicts", "--sweep", "--format", "json")[1])
    at = printed["lipschitz"].index(2)
    assert [each["values"][at] for each in printed["alternatives"]] == pytest.approx([10, 8, 7])
    assert "\n2.0,True,10.0,8.0,7.0\n" in ask("conflicts", "--sweep", "--format", "csv")[1]
    assert "7 (3)" in ask("conflicts", "--sweep")[1]


def test_plan_answers_both_goals_and_stores_its_inputs(ask):
    goals = ("--budget", "12", "--target", "11")
    out = ask("plan", *PRICES, *goals, "-o", "out.qcoe", "--format", "json")[1]
    within, reaching = json.loads(out)["plans"]
    assert (within["levels"], within["value"]) == ({"speed": 4, "room, net": 0}, 10)
    assert (reaching["levels"], reaching["value"]) == (None, None)
    stored = qcoe.load("out.qcoe")
    assert "No plan within the limits guarantees at least 11" in ask("plan", project=stored)[1]
    out = ask("plan", "--target", "8", "--format", "csv", project=stored)[1]
    assert out.splitlines()[1:] == ["target,8.0,4.0,0.0,4.0"]


def test_fit_prints_the_changes_and_saves_a_consistent_project(ask):
    out = ask("fit", "-o", "out.qcoe", project=CLASHING)[1]
    assert out.startswith("Moving 3 values by at most 2 makes them fit.")
    assert qcoe.solve(qcoe.load("out.qcoe")).values == pytest.approx([8, 6, 5])
    options = ("--method", "least-squares", "--format", "json")
    printed = json.loads(ask("fit", *options, project=CLASHING)[1])
    assert printed["proven"]
    assert printed["squared_error"] == pytest.approx(32 / 3)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("why", "--alternative", "c"), 'Did you mean "C"?'),
        (("why", "--point", "speed=1"), 'there is no level for "room, net"'),
        (("why", "--point", "sped=1"), 'Did you mean "speed"?'),
        (("why", "--point", "speed=1,5"), '"5" cannot be read'),
        (("why", "--point", "speed=nan"), '--point, "speed"'),
        (("conflicts", "--apply", "1"), "together"),
        (("conflicts", "--apply", "1", "-o", "out.qcoe"), "there is no remedy 1"),
        (("plan", *PRICES), "there is no goal"),
        (("plan", "--budget", "1"), "no attribute has a price"),
        (("plan", "--prices", "speed=dear", "--budget", "1"), '"dear" is not a number'),
        (("plan", *PRICES, "--budget", "inf"), "plan.budget"),
        (("plan", *PRICES, "--target", "1", "--start", "D"), "plan.start"),
    ],
)
def test_bad_input_gets_one_message_and_status_2(ask, arguments, message):
    status, out, errors = ask(*arguments)
    assert (status, out) == (2, "")
    assert message in errors
