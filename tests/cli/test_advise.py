"""`qcoe advise` and `qcoe group`."""

import json

import pytest

import qcoe_desktop as qcoe
from qcoe_desktop.cli import main
from qcoe_resources import EXAMPLES
from tests.support.cases import ROOT

GROUP = ROOT / "tests" / "fixtures" / "version-2.qcoe"


def run(capsys, *words):
    assert main([str(each) for each in words]) == 0
    return capsys.readouterr()


def test_advise_prints_what_python_gives_and_calls_it_an_estimate(capsys):
    advice = qcoe.advise(qcoe.load(EXAMPLES["offices"]))
    found = json.loads(run(capsys, "advise", EXAMPLES["offices"], "--format", "json").out)
    assert (found["best"], found["chance"], tuple(found["order"])) == (
        advice.best,
        advice.chance,
        advice.order,
    )
    assert tuple(found["alternatives"][0]["places"]) == advice.places[advice.best]
    text = run(capsys, "advise", EXAMPLES["offices"]).out
    assert "an estimate, not a proof" in text and "guarantee" not in text.lower()
    assert run(capsys, "advise", EXAMPLES["offices"], "--format", "csv").out.startswith(
        "name,chance,place 1,"
    )


def test_advise_hears_one_person_and_says_when_it_hears_none(capsys):
    assert "not used" in run(capsys, "advise", GROUP).err
    bests = [
        json.loads(run(capsys, "advise", GROUP, "--by", by, "--format", "json").out)["best"]
        for by in ("finance", "staff")
    ]
    assert bests == ["East", "North"]


def test_group_keeps_what_is_proved_apart_from_what_is_likely(capsys):
    found = json.loads(run(capsys, "group", GROUP, "--format", "json").out)
    assert found["people"] == ["finance", "staff", "board"]
    assert found["favourites"] == {"finance": "East", "staff": "North"}
    assert [each["value"] for each in found["alternatives"]] == pytest.approx(
        qcoe.group(qcoe.load(GROUP)).values
    )
    said = run(capsys, "group", GROUP)
    assert "No answers yet from board" in said.err
    assert '"North" is worth at least 50 to everyone' in said.out.partition("Proved, if")[2]


def test_group_leads_with_whoever_contradicts_themselves(capsys, tmp_path):
    project = qcoe.load(GROUP)
    reversed_ = qcoe.Pair("East", "North", "strict", by="staff")
    qcoe.save(qcoe.with_pairs(project, [*qcoe.pairs(project), reversed_]), tmp_path / "p.qcoe")
    said = run(capsys, "group", tmp_path / "p.qcoe")
    assert said.err.startswith("Some answers of staff contradict") and "to everyone" not in said.out
