"""The two jobs' commands, charts and reports."""

import json
from dataclasses import replace

import numpy as np
import pytest

import qcoe_desktop as qcoe
from qcoe_desktop.analysis.allocation.comparison import comparison, outcomes_chart
from qcoe_desktop.analysis.allocation.mixing import best_mix
from qcoe_desktop.analysis.allocation.scenarios import as_scenarios
from qcoe_desktop.analysis.efficiency.pictures import budget_chart, shortfalls_chart
from qcoe_desktop.analysis.jobs import job_answer
from qcoe_desktop.cli import main
from qcoe_desktop.engine.reference_rows import with_reference_rows
from qcoe_desktop.model.annotations import MixLimits
from qcoe_desktop.report.section import ReportContext, ReportOptions
from qcoe_desktop.report.sections import allocation, efficiency
from tests.jobs.test_benchmarks import units
from tests.jobs.test_mixes import table

PLANTS = units([[1, 3], [3, 1], [4, 4]], [10, 12, 6])
FUNDS = as_scenarios(table([[4, -2], [-1, 2], [0, 0]]))


@pytest.fixture
def run(tmp_path, capsys):
    def call(command, project, *options):
        qcoe.save(project, tmp_path / "p.qcoe")
        status = main([command, str(tmp_path / "p.qcoe"), *options])
        return status, *capsys.readouterr()

    return call


def context(project):
    return ReportContext(qcoe.solve(project), ReportOptions(), qcoe.Monitor())


def test_benchmark_prints_every_unit_in_order(run):
    found = json.loads(run("benchmark", PLANTS, "--format", "json")[1])
    last = found["alternatives"][2]
    assert [each["name"] for each in found["alternatives"]] == ["U0", "U1", "U2"]
    keys = ("value", "output_efficiency", "input_efficiency")
    assert [last[key] for key in keys] == pytest.approx([12, 0.5, 0.5])
    assert last["peers"] == pytest.approx({"U0": 0.5, "U1": 0.5})
    assert "U2,12.0,0.5," in run("benchmark", PLANTS, "--format", "csv")[1]
    assert "raise output by at least 6" in run("benchmark", PLANTS)[1]


def test_mix_keeps_to_the_limits_given(run):
    found = json.loads(
        run("mix", FUNDS, "--at-most", "0.5", "--lowest", "R2=40%", "--format", "json")[1]
    )
    assert found["shares"] == pytest.approx({"R0": 0.2, "R1": 0.4, "R2": 0.4})
    assert found["value"] == pytest.approx(0.4)
    assert "Equal shares" in run("mix", FUNDS)[1]


@pytest.mark.parametrize(
    ("command", "project", "options", "words"),
    [
        ("mix", FUNDS, ["--at-most", "20"], "such as 20%"),
        ("mix", FUNDS, ["--lowest", "R7=0.1"], "no alternative"),
        ("benchmark", FUNDS, [], "no unit has an observed value"),
        ("benchmark", replace(PLANTS, upper=np.array([20.0, 20, 7])), [], "statements clash"),
    ],
)
def test_what_has_no_answer_is_refused(run, command, project, options, words):
    status, printed, said = run(command, project, *options)
    assert (status, printed) == (2, "")
    assert words in said


def test_a_choice_has_no_other_answer():
    assert job_answer(qcoe.solve(replace(PLANTS, job="choose"))) is None
    assert job_answer(qcoe.solve(FUNDS)).headline.startswith("Mix 66.7%")


def test_a_budget_is_money_only_at_stated_prices():
    envelope = qcoe.solve(PLANTS)
    line = budget_chart(envelope, None, qcoe.Monitor()).marks[-1]
    assert (line.x[0], line.y[0]) == pytest.approx((50, 10), abs=1)
    assert (line.y <= envelope(np.outer(line.x / 100, [4, 4]))).all()
    priced = qcoe.solve(replace(PLANTS, plan=qcoe.PlanRequest({"x0": 2, "x1": 1})))
    line = budget_chart(priced, None, qcoe.Monitor()).marks[-1]
    assert line.x == pytest.approx([5, 7, 7, 12, 12])
    assert line.y == pytest.approx([10, 10, 12, 12, 12])


def test_without_ratios_the_chart_shows_gaps():
    chart = shortfalls_chart(qcoe.solve(units([1, 2, 3], [-1, -4, -2])))
    assert (chart.rows, chart.marks[0].x.tolist()) == (["U1", "U2", "U0"], [3, 1, 0])


def test_any_table_is_blended_and_shown_attribute_by_attribute():
    envelope = qcoe.solve(with_reference_rows(table([[0, 10], [4, 0]])))
    mix = best_mix(envelope)
    assert comparison(envelope, mix)[1][0] == ["Guaranteed at least", "50", "50", "0"]
    assert outcomes_chart(envelope, mix).marks[0].x == pytest.approx([50, 50])


def test_the_benchmark_report_names_peers_and_targets():
    page = efficiency.first_page(given := context(PLANTS))
    assert [row[0] for row in page.figures.rows()] == ["U0", "U1"]
    everyone, targets = efficiency.Units().blocks(given)
    assert next(everyone.rows())[:5] == ("U2", 6, 12, 50, pytest.approx(50))
    assert list(targets.rows()) == [("U2", pytest.approx(2), pytest.approx(2))]


def test_the_mix_report_lists_the_shares_or_says_why_not():
    page = allocation.first_page(context(FUNDS))
    assert list(page.figures.rows()) == [("R1", "66.7%"), ("R0", "33.3%")]
    tight = context(replace(FUNDS, mix=MixLimits(at_most=0.1)))
    assert "only 30%" in allocation.first_page(tight).verdict
    assert not list(allocation.Allocation().blocks(tight))
