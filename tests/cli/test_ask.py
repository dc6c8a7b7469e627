"""`qcoe ask`: the next question, and an interview in the terminal."""

import io
import json
from dataclasses import replace
from itertools import combinations
from pathlib import Path

import pytest

import qcoe_desktop as qcoe
from qcoe_desktop import Pair
from qcoe_desktop.cli import main
from qcoe_desktop.model.annotations import Skip
from tests.support.respondents import table
from tests.support.window import example

ROWS = {"A": (4, 1), "B": (1, 4), "C": (1, 1), "D": (3, 3)}
FULL = Path(__file__).parents[1] / "fixtures" / "version-2.qcoe"


@pytest.fixture
def ask(tmp_path, monkeypatch, capsys):
    """Saves any project as p.qcoe, and asks about that file with `typed` as the keyboard."""
    monkeypatch.chdir(tmp_path)

    def run(project, *options, typed=""):
        if project is not None:
            qcoe.save(project, "p.qcoe")
        monkeypatch.setattr("sys.stdin", io.StringIO("\n".join(typed)))
        return main(["ask", "p.qcoe", *options]), *capsys.readouterr()

    return run


def saved(path="p.qcoe"):
    return qcoe.pairs(qcoe.load(path))


def test_a_script_that_asks_until_settled_gets_the_questions_of_a_proof(ask):
    skips = [Skip(first=first, second=second) for first, second in combinations(ROWS, 2)]
    project = replace(table(ROWS), places=3, skipped=skips)
    while not (found := json.loads(ask(project, "--format", "json")[1]))["settled"]:
        assert tuple(found["question"]) == qcoe.next_question(project)
        answer = Pair(*sorted(found["question"], reverse=True), "strict")
        project = qcoe.with_pairs(project, [*qcoe.pairs(project), answer])
    assert (found["contenders"], found["question"]) == (["D"], None)


def test_a_skip_is_respected_and_must_name_alternatives(ask):
    def question(*options):
        return json.loads(ask(table(ROWS), "--format", "json", *options)[1])["question"]

    assert question("--skip", *question()) not in (question(), None)
    assert ask(table(ROWS), "--skip", "A", "Z")[0] == 2


def test_the_interview_is_careful_names_no_leader_and_goes_on_to_a_proof(ask):
    answers = [Pair("D", "A", "strict"), Pair("D", "B", "strict")] * 3
    long_shot = table(ROWS | {"E": (4.05, 0.99)})
    err = ask(qcoe.with_pairs(long_shot, answers), "-o", "p.qcoe", typed="?g")[2]
    assert 'The likely best is "D"' in err
    assert "This is an estimate, not a proof." in err
    assert "Question 1. 2 alternatives can still be the best." in err
    # What is proved already is not called an estimate.
    status, out, err = ask(qcoe.with_pairs(table(ROWS), answers), "-o", "p.qcoe")
    assert (status, out) == (
        0,
        'The choice is settled: "D" is the best, if the answers are right.\n',
    )
    err = ask(table(ROWS), "-o", "p.qcoe", typed="1")[2]
    assert "Question 2. [#" in err
    assert "leads" not in err


def test_before_any_answer_nobody_is_said_to_lead(ask):
    assert ask(table(ROWS))[1].startswith('No answers yet. On the table alone, "D" has a chance')


def test_the_end_of_a_proof_names_the_slip_before_it_offers_to_ask_again(ask):
    rows = {"A": (9, 9, 5), "B": (1, 1, 5.1), "C": (0, 0, 0), "D": (0.5, 0.5, 5.05)}
    err = ask(table(rows, "B>A"), "-o", "p.qcoe", "--strategy", "proof")[2]
    assert err.index('"B" over "A" was probably a slip') < err.index("1 doubted answer again")


def test_answers_skips_and_places_are_saved_and_undone(ask):
    ask(table(ROWS), "-o", "p.qcoe", "--top", "2", typed="s1=u")
    project = qcoe.load("p.qcoe")
    assert (len(project.skipped), len(saved()), project.places) == (1, 1, 2)
    ask(None, "-o", "p.qcoe", typed="s2uuu")
    assert qcoe.load("p.qcoe") == project


def test_an_interview_cut_short_keeps_its_answers_and_is_not_overwritten(ask):
    assert ask(table(ROWS), "-o", "new.qcoe", typed="s1")[0] == 0
    status, _, err = ask(table(ROWS), "-o", "new.qcoe", typed="22")
    assert (status, "exists already" in err, len(saved("new.qcoe"))) == (2, True, 1)


def test_a_contradiction_is_no_proof_and_its_pairs_can_be_asked_again(ask):
    answers = [Pair("D", "A", "strict"), Pair("D", "B", "strict"), Pair("A", "D", "strict")]
    project = qcoe.with_pairs(table(ROWS), answers)
    options = ("-o", "p.qcoe", "--strategy", "proof")
    assert "Nothing is proved" in ask(project, *options)[1]
    ask(project, *options, typed="a1n")
    assert [pair.enabled for pair in saved()] == [True] * 4
    ask(project, *options, typed="a1y")
    *old, new = saved()
    assert [pair.enabled for pair in old] == [not new.reverses(pair) for pair in old]


def test_each_person_is_asked_apart_and_the_others_keep_their_answers(ask):
    before = qcoe.pairs(project := qcoe.load(FULL))
    assert ask(project, "--by", "finanse")[0] == 2
    err = ask(project, "--by", "legal", "-o", "p.qcoe", typed="1s")[2]
    after = qcoe.load("p.qcoe")
    assert '"legal" is new' in err
    assert (saved()[:-1], saved()[-1].by, after.skipped[-1].by) == (before, "legal", "legal")
    assert after.people == (*project.people, "legal")


def test_notes_are_shown_on_request_and_names_can_be_hidden(ask):
    project = replace(example("offices"), notes={"Agent": {"Parkside": "By the river"}})
    others = [name for name in project.names[:8] if name not in ("Parkside", "Market Hall")]
    project = qcoe.with_pairs(replace(project, excluded=frozenset(others)), [])
    assert "By the river" not in ask(project, "-o", "p.qcoe")[2]
    err = ask(project, "-o", "p.qcoe", typed="n")[2]
    assert "By the river" in err
    assert "3,900 € a month" in err
    assert "Parkside" not in ask(project, "-o", "p.qcoe", "--hide-names", typed="n1111")[2]


def test_scenarios_are_shown_as_distributions(ask):
    project = example("portfolio")
    out = ask(project, "--strategy", "proof")[1]
    assert all(word in out for word in ("worst", "mean", "best", "#"))
    assert not any(name in out for name in project.attribute_names)
