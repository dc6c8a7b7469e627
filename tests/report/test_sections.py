"""What a report says."""

import hashlib
from dataclasses import replace

import numpy as np
import pytest

import qcoe_desktop as qcoe
from qcoe_desktop.analysis.conflicts.minimal_set import find_conflict
from qcoe_desktop.engine.solving import solve
from qcoe_desktop.model.plan import PlanRequest
from qcoe_desktop.model.standard import Pair, with_lipschitz, with_pairs
from qcoe_desktop.report import Notice, Picture, ReportOptions
from qcoe_desktop.report.building import ALARM, shortfalls
from qcoe_desktop.report.sections import robustness
from qcoe_resources import EXAMPLES
from tests.support.cases import assert_agrees, reference_case
from tests.support.generate import REGISTRY, random_project
from tests.support.reports import (
    NO_FIGURES,
    clashing_plants,
    many_sites,
    names_in,
    plants,
    report_of,
    section,
    table_in,
    words,
)


def test_it_opens_with_the_recommendation_and_keeps_detail_at_the_back():
    report = report_of(qcoe.load(EXAMPLES["offices"]), ReportOptions())
    opening = report.sections[0].blocks[0]
    assert opening.level == "finding"
    assert "Parkside" in opening.title
    body = [each.name for each in report.sections if not each.appendix]
    assert body == ["finding", "ranking", "why", "ranges", "mistakes", "question", "assumptions"]
    assert names_in(report)[: len(body)] == body
    assert "Ideal (reference)" not in table_in(report, "ranking")["Alternative"]
    assert table_in(report, "alternatives")["Rank"][-2:] == [None, None]
    assert not report.alarm


def test_the_results_give_each_lift_and_a_higher_floor_is_not_called_better():
    report = report_of(plants(), ReportOptions(without=("contours", "steepness")))
    table = table_in(report, "alternatives")
    lifts = dict(zip(table["Alternative"], table["Lifted by"], strict=True))
    assert lifts == {"C": 0, "A": 0, "B": pytest.approx(3), "D": None}
    assert table["Guaranteed value (at least)"] == pytest.approx([6, 4, 4, 2])
    assert table["Rank"] == [1, 2, 2, 4]
    assert "A higher floor does not make an alternative better" in words(report, "ranges")
    assert "C is worth at least 6" in words(report, "comparisons")


def test_costs_are_spoken_of_as_ceilings_and_run_from_the_lowest():
    costs = plants(shape="quasiconvex", lower=np.empty(0), upper=10 - plants().lower)
    report = report_of(costs, ReportOptions(without=("contours", "steepness")))
    table = table_in(report, "alternatives")
    assert table["Guaranteed cost (at most)"] == pytest.approx([4, 6, 6, 8])
    assert max(filter(None, table["Lowered by"])) == pytest.approx(3)
    assert "A lower ceiling does not make" in words(report, "ranges")


def test_a_step_envelope_says_where_nothing_is_guaranteed():
    report = report_of(with_lipschitz(plants(), None), ReportOptions(without=("steepness",)))
    assert table_in(report, "alternatives")["Guaranteed value (at least)"][-1] == -np.inf
    assert "Nothing is guaranteed for 1 of the 4" in words(report, "ranges")


def test_ranges_and_regrets_are_the_reference_ones():
    project, case = reference_case("ranges-2")
    project = replace(project, job="choose")
    table = table_in(report_of(project, ReportOptions(without=("contours", "steepness"))), "ranges")
    rows = [project.row_of[name] for name in table["Alternative"]]
    assert_agrees(table["Best case"], np.array(case["best_case"])[rows], 1e-4)
    assert_agrees(table["Maximum regret"], np.max(case["max_regret"], axis=1)[rows], 1e-4)


def test_a_conflict_is_said_first_and_nothing_is_called_guaranteed():
    report = report_of(clashing_plants(), ReportOptions())
    assert report.alarm == ALARM
    assert report.sections[0].blocks[0].level == "error"
    assert names_in(report)[1] == "conflict"
    assert not {"ranking", "ranges", "contours", "why", "plan"} & set(names_in(report))
    assert "Raise the upper bound of B to 4" in words(report, "conflict")
    assert table_in(report, "conflict")["Alternative"] == ["B"]
    assert not [title for title in table_in(report, "alternatives") if "Guaranteed" in title]


def test_a_conflict_gives_the_comparisons_that_join_its_statements():
    reasons = find_conflict(solve(clashing_plants(), "glop")).reasons
    assert reasons
    assert all(
        each.replace('"', "") in words(report_of(clashing_plants()), "conflict") for each in reasons
    )


def test_a_forced_tie_is_raised_in_the_finding_and_a_switched_off_pair_is_marked():
    pairs = [Pair("D", "B"), Pair("A", "C", enabled=False)]
    report = report_of(with_pairs(plants(), pairs))
    assert "force 1 tie that nobody stated" in words(report, "finding")
    assert isinstance(section(report, "preferences").blocks[0], Notice)
    assert table_in(report, "preferences")["Note"] == ["", "Switched off, and not used."]


def test_the_stored_plan_is_reported_and_drawn():
    request = PlanRequest({"capital": 1, "labour": 10}, start="D", target=6)
    report = report_of(plants(plan=request))
    assert table_in(report, "plan")["Plan"] == pytest.approx([5, 2])
    assert isinstance(section(report, "plan").blocks[-1], Picture)
    assert "plan" not in names_in(report_of(plants()))


def test_a_full_report_adds_both_fits():
    assert "by at most 1.5" in words(report_of(plants()), "fit")
    tables = section(report_of(plants(), replace(NO_FIGURES, full=True)), "fit").blocks
    squares = tables[-1].columns
    assert dict(zip(squares[0].values, squares[2].values, strict=True)) == pytest.approx(
        {"A": 2.5, "B": 2.5}, abs=1e-4
    )


def test_the_hash_is_that_of_the_saved_project(tmp_path):
    qcoe.save(plants(), tmp_path / "p.qcoe")
    facts = dict(section(report_of(plants()), "settings").blocks[0].items)
    saved = (tmp_path / "p.qcoe").read_bytes()
    assert facts["Inputs (SHA-256)"] == hashlib.sha256(saved).hexdigest()
    assert (facts["Backend"], facts["Steepest change (L)"]) == ("glop", 3)


def test_a_large_report_is_short_and_says_what_it_left_out():
    report = report_of(many_sites(501), ReportOptions(without=("contours",)))
    assert table_in(report, "ranking")["Alternative"][::19] == ["Site 501", "Site 482"]
    assert len(table_in(report, "ranking")["Alternative"]) == 20
    assert len(table_in(report, "alternatives")["Rank"]) == 501
    assert "steepness" not in names_in(report)
    for phrase in ("Best cases, regrets", "up to 500 alternatives", "A full report"):
        assert phrase in words(report, "omissions")
    assert len(shortfalls(report)) == 1


def test_asking_for_everything_lifts_the_limits(monkeypatch):
    monkeypatch.setattr(robustness, "_MOST_SWEPT", 3)
    options = ReportOptions(without=("contours", "fit"))
    assert "steepness" not in names_in(report_of(plants(), options))
    full = names_in(report_of(plants(), replace(options, full=True)))
    assert "steepness" in full
    assert "omissions" not in full


@pytest.mark.parametrize("name", ["one-row", "one-attribute-peak", "flat", "quasiconvex-step"])
def test_odd_projects_get_every_section_that_applies(name):
    report = report_of(reference_case(name)[0], ReportOptions())
    assert isinstance(section(report, "contours").blocks[-1], Picture)


@pytest.mark.parametrize("seed", range(8))
def test_the_table_at_the_back_holds_the_envelope(seed):
    project = random_project(seed, most_rows=7)
    table = table_in(report_of(project), "alternatives")
    rows = [project.row_of[name] for name in table["Alternative"]]
    assert sorted(rows) == list(range(len(project.names)))
    expected = solve(project, "glop", registry=REGISTRY).values[rows]
    np.testing.assert_array_equal(list(table.values())[2], expected)
