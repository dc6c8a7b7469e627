"""`qcoe recommend` and `qcoe ranges`."""

import csv
import html
import io
import json
from dataclasses import replace

import pytest

import qcoe_desktop as qcoe
from qcoe_desktop import Pair
from qcoe_desktop.cli import main
from qcoe_desktop.engine.reference_rows import with_reference_rows
from tests.support.cases import assert_agrees, reference_case
from tests.support.respondents import table, thierrys_cars

ROWS = {"A": (4, 1), "B": (1, 4), "C": (1, 1), "D": (3, 3)}


@pytest.fixture
def qcoe_on(tmp_path, monkeypatch, capsys):
    """Runs a command on a project saved as p.qcoe."""
    monkeypatch.chdir(tmp_path)

    def run(project, command, *options):
        qcoe.save(project, "p.qcoe")
        return main([command, "p.qcoe", *options]), *capsys.readouterr()

    return run


def test_ranges_prints_the_reference_numbers(qcoe_on):
    project, case = reference_case("ranges-2")
    rows = json.loads(qcoe_on(project, "ranges", "--format", "json")[1])["alternatives"]
    assert_agrees([row["best_case"] for row in rows], case["best_case"])
    assert_agrees([row["max_regret"] for row in rows], list(map(max, case["max_regret"])))
    _, *lines = csv.reader(
        io.StringIO(qcoe_on(project, "ranges", "--pairwise", "--format", "csv")[1])
    )
    assert_agrees([list(map(float, line[1:])) for line in lines], case["max_regret"])


def test_ranges_says_in_words_what_has_no_limit(qcoe_on):
    status, out, err = qcoe_on(table(ROWS), "ranges")
    assert status == 0
    assert "nothing guaranteed" in out
    assert "no limit" in out
    assert "no upper bound is stated" in err
    assert qcoe_on(table(ROWS), "ranges", "--format", "csv")[1].splitlines()[1] == "A,,,,B"


def test_a_conflict_gives_no_ranges_and_no_choice(qcoe_on):
    project = table(ROWS, lower=[0, 0, 7, 0], upper=[5, 9, 9, 9])
    status, out, err = qcoe_on(project, "ranges")
    assert (status, out) == (2, "")
    assert "p.qcoe: there are no ranges" in err
    printed = json.loads(qcoe_on(project, "recommend", "--format", "json")[1])
    assert (printed["basis"], printed["choice"]) == ("conflict", [])


def test_real_cars_lead_to_the_same_recommendation_in_the_terminal_and_the_report(tmp_path, capsys):
    cars, report = thierrys_cars(tmp_path), tmp_path / "cars.html"
    assert main(["recommend", *cars, "--format", "json"]) == 0
    advice = json.loads(capsys.readouterr().out)
    assert advice["choice"] == ["a11"]
    assert advice["reasons"][0] == '"a11" was preferred to "a03", and so to "a13", "a09" and "a14".'
    assert main(["recommend", *cars]) == main(["report", *cars, "-o", str(report)]) == 0
    printed, page = capsys.readouterr().out, html.unescape(report.read_text(encoding="utf-8"))
    lead = [advice["headline"], advice["verdict"], *advice["provisos"], *advice["reasons"]]
    # The report writes names with no quotation marks.
    for text, mark in ((printed, '"'), (page, "")):
        places = [text.index(each.replace('"', mark)) for each in [*lead, advice["next_step"]]]
        assert places == sorted(places)


def test_a_group_is_sent_to_its_own_answer_except_by_the_report_that_gives_it(tmp_path, capsys):
    answers = [Pair("A", "B", "strict", by="sales"), Pair("B", "A", "strict", by="legal")]
    project = with_reference_rows(table({"A": (4, 1), "B": (1, 4)}))
    qcoe.save(qcoe.with_pairs(project, answers), file := str(tmp_path / "group.qcoe"))
    assert main(["recommend", file]) == 0
    assert "`qcoe group` uses them all" in capsys.readouterr().err
    assert main(["report", file, "-o", str(page := tmp_path / "group.html")]) == 0
    assert "not used here" not in capsys.readouterr().err + page.read_text(encoding="utf-8")


@pytest.mark.parametrize(("job", "own"), [("benchmark", "benchmark"), ("allocate", "mix")])
def test_another_job_is_first_sent_to_its_own_command(tmp_path, capsys, job, own):
    qcoe.save(replace(table(ROWS, lower=[1, 1, 0, 9]), job=job), file := str(tmp_path / "p.qcoe"))
    assert main(["recommend", file]) == 0
    assert f"`qcoe {own}` gives its answer" in capsys.readouterr().out.splitlines()[0]
