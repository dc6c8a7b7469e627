"""Every command leads with a contradiction, and `solve` allows for mistakes."""

import json

import pytest

import qcoe_desktop as qcoe
from qcoe_desktop.cli import main
from qcoe_desktop.model import standard
from qcoe_desktop.model.standard import Pair
from tests.support.respondents import table

ROWS = {"A": (4, 1), "B": (1, 4), "C": (1, 1), "D": (3, 3)}
CIRCLE = table(ROWS, "A>B", "B>D", "D>A", lower=[1, 5, 0, 2])


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def on(project, line):
        qcoe.save(project, "p.qcoe")
        command, *options = line.split()
        assert main([command, "p.qcoe", *options]) == 0
        return capsys.readouterr()

    return on


@pytest.mark.parametrize(
    "line", ["solve", "ranges", "recommend", "why", "advise", "fit", "export -o out.xml"]
)
def test_a_command_leads_with_the_circle_once(run, line):
    said = run(CIRCLE, line).err
    assert said.startswith("Warning: Some answers contradict each other.")
    assert said.count('"A" over "B", "B" over "D" and "D" over "A"') == 1


def test_solve_keeps_its_values_and_lists_the_contradiction(run):
    found = json.loads(run(CIRCLE, "solve --format json").out)
    assert [each["value"] for each in found["alternatives"]] == [5, 5, 0, 5]
    assert [each["kind"] for each in found["contradictions"]] == ["circle"]


def test_conflicts_sets_the_slip_aside_only_when_asked_and_needs_no_bound(run):
    project = table(ROWS, "A>B", "B>A", "A>B")
    found = json.loads(run(project, "conflicts --format json").out)
    assert (found["consistent"], found["remedies"][0]["label"]) == (False, 'Set aside "B" over "A"')
    run(project, "conflicts --apply 1 -o mended.qcoe")
    assert qcoe.load("p.qcoe") == project
    assert run(qcoe.load("mended.qcoe"), "conflicts").out.startswith("Nothing clashes")


def test_solve_says_that_several_peoples_answers_were_not_used(run):
    pairs = [Pair("A", "B", "strict", by="finance"), Pair("B", "A", "strict", by="sales")]
    said = run(standard.with_pairs(CIRCLE, pairs), "solve").err
    assert "2 answers of 2 people are not used" in said
    assert "contradict" not in said


def test_solve_prints_what_survives_mistakes_and_what_it_hangs_on(run):
    project = table(ROWS, "A>B", lower=[1, 5, 0, 2])
    first = json.loads(run(project, "solve --mistakes 2 --format json").out)["alternatives"][0]
    assert (first["value"], first["despite_mistakes"]) == (5, [1, 1])
    assert first["hangs_on"] == [{"better": "A", "worse": "B", "relation": "strict", "times": 1}]
    assert run(project, "solve --mistakes 1").out.splitlines()[1].endswith('1  "A" over "B"')
