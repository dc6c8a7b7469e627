"""The first page, and what a report says of words, gaps, mistakes and people."""

import re
import zipfile
from dataclasses import replace

import numpy as np
import pytest

import qcoe_desktop as qcoe
from qcoe_desktop import Attribute, Monitor
from qcoe_desktop.analysis.mistakes import guaranteed
from qcoe_desktop.analysis.phrases import unquoting
from qcoe_desktop.model.annotations import LeftOut, MustHave
from qcoe_desktop.model.elements import Interval
from qcoe_desktop.model.standard import Pair, with_pairs
from qcoe_desktop.report import Column, Notice, Picture, ReportOptions, cells
from qcoe_desktop.report.export import write_prepared, write_report
from qcoe_desktop.report.writers.web import to_html
from qcoe_resources import EXAMPLES
from tests.report.test_pages import Typewriter, lines, paginate
from tests.support.reports import (
    NO_FIGURES,
    Page,
    names_in,
    plants,
    report_of,
    section,
    table_in,
    words,
)

BRIEF = ReportOptions(without=("contours", "steepness", "fit"))


def offices(*pairs, **changes):
    project = replace(qcoe.load(EXAMPLES["offices"]), **changes)
    return with_pairs(project, pairs) if pairs else project


@pytest.mark.parametrize(
    ("name", "own"), [("offices", "ranking"), ("clinics", "efficiency"), ("funds", "mix")]
)
def test_each_job_has_one_first_page_and_a_short_report_in_plain_words(name, own):
    project = qcoe.load(EXAMPLES[name])
    report = report_of(project, replace(BRIEF, paper="letter"))
    assert names_in(report)[1] == own
    assert sum(isinstance(each, Picture) for each in report.sections[0].blocks) == 1
    pages = paginate(report, Typewriter(), Monitor())
    assert {"How sure", "Assumed or left out"} <= set(lines(pages[0]))
    assert lines(pages[1])[0] == report.sections[1].title
    assert len(pages) <= 7
    text = " ".join(Page(to_html(replace(report, preface=""), Monitor())).texts)
    assert not re.search(r"qcoe |--\w|Rests on|other rows", text)
    assert not [each for each in project.names if f'"{each}"' in text]


def test_a_contradiction_comes_first_and_no_place_is_called_proved():
    circle = ("Parkside", "Old Mill", "Market Hall", "Parkside")
    report = report_of(offices(*(Pair(*circle[at : at + 2], "strict") for at in range(3))), BRIEF)
    opening = report.sections[0].blocks[0]
    assert (opening.level, opening.title) == ("error", "Some answers contradict each other")
    assert "The likeliest slip" in opening.text
    assert not [
        title for title in table_in(report, "ranking") if "rove" in title or "still" in title
    ]


def test_proved_and_likely_places_stand_in_columns_of_their_own():
    rest = [name for name in offices().names[:8] if name != "Parkside"]
    report = report_of(offices(*(Pair("Parkside", name, "strict") for name in rest)), BRIEF)
    table = table_in(report, "ranking")
    assert (table["Alternative"][0], table["Proved place"][0]) == ("Parkside", "1st")
    assert table["Estimated place"][1] in ("likely 2nd", "perhaps 2nd")
    assert all(map(lambda a, b: (a is None) != (b is None), *list(table.values())[1:3]))


def test_the_guarantees_despite_mistakes_are_those_of_the_library():
    project = offices()
    table = table_in(report_of(project, BRIEF), "mistakes")
    rows = [project.row_of[name] for name in table["Alternative"]]
    for count, title in enumerate(list(table)[1:]):
        assert table[title] == pytest.approx(guaranteed(project, mistakes=count)[rows])
    assert len(table) == 4


def test_words_gaps_notes_and_all_that_was_left_out_are_shown_as_such():
    finish = Attribute("finish", levels={"poor": 1.0, "fair": 2.0, "good": 3.0})
    gone = [LeftOut(kind="row", name=f"Total {at}", reason="a sum") for at in range(300)]
    project = plants(
        attributes=(Attribute("size"), finish),
        points=np.array([[1000.0, 3], [np.nan, 2], [5000, 1], [np.nan, 2]]),
        intervals={("B", "size"): Interval(2000, 3000), ("D", "size"): Interval()},
        must_haves=(MustHave(attribute="finish", relation=">=", level=2.0),),
        notes={"Remark": {"A": "near the port"}},
        left_out=(*gone, LeftOut(kind="column", name="Score")),
    )
    report = report_of(project, ReportOptions(without=("steepness", "fit")))
    table = table_in(report, "alternatives")
    shown = {
        row[0]: row[1:]
        for row in zip(*map(table.get, ("Alternative", "size", "finish", "Remark")), strict=True)
    }
    assert shown == {
        "A": (1000, "good", "near the port"),
        "B": ("2,000 to 3,000", "fair", None),
        "C": (5000, "poor", None),
        "D": ("unknown", "fair", None),
    }
    assert "C" not in table_in(report, "ranking")["Alternative"]
    assert "Not on offer: C." in words(report, "finding")
    assert "300 rows" in words(report, "finding")
    assert all(each.name in words(report, "left-out") for each in project.left_out)


@pytest.mark.parametrize("job", ["choose", "benchmark", "allocate"])
def test_with_nothing_on_offer_no_section_fails(job):
    report = report_of(plants(job=job, excluded=frozenset("ABCD")), BRIEF)
    assert "A, B, C and D: it is excluded by hand" in words(report, "left-out")


def test_printed_bounds_stay_true():
    values = [37.118, 59.99999999999, 1 / 3]
    assert cells.texts(Column("", values, side=-1)) == ["37.11", "60.00", "0.33"]
    assert cells.texts(Column("", values, side=1)) == ["37.12", "60.00", "0.34"]


def test_a_name_keeps_its_quotation_marks_only_where_it_would_be_misread():
    bare = unquoting(plants(('12" pipe', "37", "Oslo, east", "Mill")))
    said = '"37" and "12" pipe" beat "Oslo, east", "37" and "Mill" in "labour", by "far".'
    assert (
        bare(said) == 'No. 37 and 12" pipe beat "Oslo, east", no. 37 and Mill in labour, by "far".'
    )


def board():
    pairs = [
        Pair("Parkside", "Old Mill", "strict", note="as Treasury said", by="treasury"),
        Pair("Old Mill", "Parkside", "strict", by="treasury"),
        Pair("Market Hall", "Ring Road", "strict", by="estates"),
    ]
    gone = (LeftOut(kind="column", name="estates (2)"),)
    return offices(*pairs, title="For estates and treasury", left_out=gone)


def test_several_people_get_the_groups_report_and_one_of_them_their_own():
    report = report_of(board(), ReportOptions())
    clash, answer = (each for each in report.sections[0].blocks if isinstance(each, Notice))
    assert "treasury" in clash.text
    assert answer.title == f"Likely best for the group: {qcoe.group(board()).best}"
    assert "treasury: One pair was answered in two ways" in words(report, "conflict")
    assert not {"ranking", "why", "ranges", "mistakes", "question"} & set(names_in(report))
    assert "for everyone" in section(report, "contours").blocks[0].caption
    own = report_of(replace(board(), viewer="estates"), NO_FIGURES)
    assert "the view of estates, one of 2 people" in words(own, "finding")
    assert table_in(own, "preferences")["By"] == ["estates"]


@pytest.mark.parametrize("viewer", ["", "treasury"])
def test_names_can_be_left_out_of_every_form(tmp_path, viewer):
    report = report_of(replace(board(), viewer=viewer), replace(NO_FIGURES, anonymous=True))
    for ending in ("html", "docx", "xlsx"):
        write_prepared(report, path := tmp_path / f"r.{ending}", Monitor())
        content = path.read_bytes()
        if ending != "html":
            with zipfile.ZipFile(path) as parts:
                content = b"".join(map(parts.read, parts.namelist()))
        assert b"Person 1" in content
        assert not re.search(b"treasury|estates", content, re.IGNORECASE)


def test_a_name_that_cannot_be_left_out_is_pointed_out(tmp_path):
    project = with_pairs(plants(("A", "B", "C", "Plan of sales")), [Pair("C", "A", by="sales")])
    options = ReportOptions(anonymous=True)
    assert write_report(qcoe.solve(project), tmp_path / "r.csv", options=options) == [
        'A person\'s name is still part of "Plan of sales".'
    ]


def test_a_groups_results_sheet_has_the_groups_order_and_guarantees():
    project = offices(
        qcoe.Pair("Old Mill", "Parkside", "strict", by="estates"),
        qcoe.Pair("Old Mill", "Parkside", "strict", by="treasury"),
    )
    found = qcoe.group(project)
    sheet = section(report_of(project, NO_FIGURES), "alternatives").blocks[0]
    columns = {each.title: list(each.values) for each in sheet.columns}
    assert columns["Alternative"] == list(found.order)
    sure = dict(zip(found.order, columns["Guaranteed for all (at least)"], strict=True))
    assert sure["Old Mill"] == pytest.approx(sure["Parkside"])
    assert sure["Old Mill"] > 10
