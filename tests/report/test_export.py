"""The files, read back."""

import csv
import errno
import re
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import openpyxl
import pytest

from qcoe_desktop import Attribute, Cancelled, InputError, Monitor, QcoeError, SaveError
from qcoe_desktop.engine import child_process
from qcoe_desktop.engine.solving import solve
from qcoe_desktop.model.standard import Pair, with_lipschitz, with_pairs
from qcoe_desktop.report import ReportOptions
from qcoe_desktop.report.building import ALARM
from qcoe_desktop.report.export import SUFFIXES, prepare, write_prepared, write_report
from tests.support.reports import (
    AWKWARD_NAMES,
    NO_FIGURES,
    Page,
    clashing_plants,
    many_sites,
    plants,
)


@pytest.fixture(scope="module")
def awkward():
    """A report with figures, in which every text that a user can type is awkward."""
    script, formula, tagged, maths = AWKWARD_NAMES
    project = plants(
        AWKWARD_NAMES,
        attributes=(Attribute(formula, unit=script), Attribute(maths)),
        upper=np.full(4, 9.0),
        title=formula,
        description=script,
        value_name=tagged,
    )
    project = with_pairs(project, [Pair(tagged, script, note=formula)])
    return prepare(solve(project, "glop"), ".html", Monitor(), ReportOptions())


def written(project, path, options=NO_FIGURES):
    write_report(solve(project, "glop"), path, None, options)
    return path


def csv_rows(path):
    with path.open(encoding="utf-8-sig", newline="") as stream:
        return list(csv.reader(stream))


def test_the_web_page_stands_alone_and_keeps_text_as_text(awkward, tmp_path):
    write_prepared(awkward, tmp_path / "r.html", Monitor())
    page = Page((tmp_path / "r.html").read_bytes())
    assert set(AWKWARD_NAMES) <= set(page.texts)
    assert not {"script", "r", "link"} & set(page.tags)
    assert page.tags.count("img") >= 3
    assert all(address.startswith(("#", "data:image/png")) for address in page.addresses)
    assert not any("could not be completed" in text for text in page.texts)


def test_the_web_page_folds_a_long_table_and_loses_no_row(tmp_path):
    page = Page(written(many_sites(300), tmp_path / "r.HTM").read_bytes())
    assert "The other 280 rows" in page.texts
    assert {f"Site {number}" for number in range(1, 301)} <= set(page.texts)


def test_the_workbook_has_no_formula_and_keeps_every_name(awkward, tmp_path):
    write_prepared(awkward, tmp_path / "r.xlsx", Monitor())
    book = openpyxl.load_workbook(tmp_path / "r.xlsx")
    assert {cell.data_type for sheet in book for row in sheet for cell in row} == {"s", "n"}
    assert {cell.value for cell in book["Results"]["B"][1:]} == set(AWKWARD_NAMES)
    assert book["Summary"]["A1"].value == AWKWARD_NAMES[1]


def test_the_workbook_holds_real_numbers_in_full_and_the_settings(tmp_path):
    project = with_lipschitz(plants(lower=np.array([4 / 3, 1, 6, -np.inf])), None)
    book = openpyxl.load_workbook(written(project, tmp_path / "r.xlsx"))
    values = [cell.value for cell in book["Results"]["C"][1:]]
    assert values[:3] == pytest.approx([6, 4 / 3, 4 / 3], rel=1e-14)
    assert values[3] == "nothing guaranteed"
    settings = {row[0]: row[1] for row in book["Settings"].values}
    assert (settings["Backend"], settings["Relative tolerance"]) == ("glop", 1e-9)
    assert book.sheetnames[:2] == ["Summary", "Results"]


def test_a_long_heading_wraps_in_a_row_that_is_tall_enough_and_prints_on_one_page(tmp_path):
    project = plants(value_name="Human Development Index of the country")
    sheet = openpyxl.load_workbook(written(project, tmp_path / "r.xlsx"))["Results"]
    lines = len(sheet["C1"].value) / sheet.column_dimensions["C"].width
    assert sheet.row_dimensions[1].height >= 15 * lines > 30
    assert sheet.sheet_properties.pageSetUpPr.fitToPage


def test_a_long_name_in_the_summary_wraps_and_is_not_cut_off_by_the_next_cell(tmp_path):
    name = "Hong Kong, Special Administrative Region of China"
    project = plants(names=(name, "B", "C", "D"))
    sheet = openpyxl.load_workbook(written(project, tmp_path / "r.xlsx"))["Summary"]
    cell = next(cell for cell in sheet["A"] if cell.value == name)
    assert cell.alignment.wrap_text
    assert sheet.row_dimensions[cell.row].height >= 30


@pytest.mark.qt
@pytest.mark.parametrize("system_fonts", [True, False])
def test_the_pdf_has_pages_pictures_and_embedded_fonts(
    awkward, tmp_path, monkeypatch, system_fonts
):
    if not system_fonts:
        (tmp_path / "fonts.conf").write_text("<fontconfig/>")
        monkeypatch.setenv("FONTCONFIG_FILE", str(tmp_path / "fonts.conf"))
    write_prepared(awkward, tmp_path / "r.pdf", Monitor())
    content = (tmp_path / "r.pdf").read_bytes()
    assert content.startswith(b"%PDF")
    assert 3 <= len(re.findall(rb"/Type /Page\b", content)) <= 8
    assert content.count(b"/Subtype /Image") >= 3
    assert b"/FontFile" in content


def test_csv_of_the_results_is_exact_and_inert(tmp_path):
    header, *rows = csv_rows(
        written(with_lipschitz(plants(AWKWARD_NAMES), None), tmp_path / "r.csv")
    )
    assert header[:3] == ["Rank", "Alternative", "Guaranteed value (at least)"]
    assert [row[1:3] for row in rows] == [
        [AWKWARD_NAMES[2], "6.0"],
        [AWKWARD_NAMES[0], "4.0"],
        ["'" + AWKWARD_NAMES[1], "4.0"],
        [AWKWARD_NAMES[3], ""],
    ]


def test_csv_of_a_grid_holds_the_envelope_at_its_points(tmp_path):
    header, *rows = csv_rows(written(plants(), tmp_path / "g.csv", ReportOptions(grid=5)))
    numbers = np.array(rows, dtype=float)
    assert header[:2] == ["capital", "labour"]
    assert numbers[:, :2].tolist() == [[x, y] for x in range(1, 6) for y in range(1, 6)]
    np.testing.assert_allclose(numbers[:, 2], solve(plants(), "glop")(numbers[:, :2]), atol=1e-8)


def test_a_grid_along_one_axis_holds_the_rest_at_an_alternative(tmp_path):
    options = ReportOptions(grid=3, axes=("labour",), hold="D")
    rows = csv_rows(written(plants(), tmp_path / "g.csv", options))[1:]
    assert [row[:2] for row in rows] == [["2.0", "1.0"], ["2.0", "3.0"], ["2.0", "5.0"]]


def test_no_sheet_page_or_row_of_a_conflict_is_without_its_warning(tmp_path):
    book = openpyxl.load_workbook(written(clashing_plants(), tmp_path / "r.xlsx"))
    assert {sheet["A1"].value for sheet in book} == {ALARM}
    assert ALARM in Page(written(clashing_plants(), tmp_path / "r.html").read_bytes()).texts
    for options in (ReportOptions(), ReportOptions(grid=2)):
        rows = csv_rows(written(clashing_plants(), tmp_path / "r.csv", options))[1:]
        assert {row[-1] for row in rows} == {"the statements conflict, so nothing is guaranteed"}


@pytest.fixture
def earlier(tmp_path, request):
    """An earlier file, which must be whole and alone in its folder when the test ends."""
    path = tmp_path / f"r{getattr(request, 'param', '.pdf')}"
    path.write_text("earlier")
    yield path
    assert [(each, each.read_text()) for each in tmp_path.iterdir()] == [(path, "earlier")]


@pytest.mark.parametrize("earlier", SUFFIXES, indirect=True)
def test_cancelling_while_writing_leaves_the_earlier_file(earlier):
    envelope, monitor = solve(plants(), "glop"), Monitor()
    contents = prepare(envelope, earlier.suffix, monitor, NO_FIGURES)
    monitor.cancel()
    with pytest.raises(Cancelled):
        write_prepared(contents, earlier, monitor)


@pytest.mark.parametrize("earlier", [".html"], indirect=True)
def test_a_full_disk_leaves_the_earlier_file(earlier, monkeypatch):
    def fill(path, content):
        path.write_text("half")
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", fill)
    with pytest.raises(SaveError, match="earlier file is unchanged"):
        written(plants(), earlier)


@pytest.mark.qt
def test_qt_dying_leaves_the_earlier_file_and_names_a_way_round(earlier, monkeypatch):
    monkeypatch.setattr(child_process, "COMMAND", (sys.executable, "-c", "raise SystemExit(3)"))
    with pytest.raises(QcoeError, match=r"PDF could not be made.*\.html"):
        written(plants(), earlier)


@pytest.mark.parametrize(
    ("name", "changes", "message"),
    [
        ("r.odt", {}, r'ends in "\.odt".*\.html, \.pdf, \.docx, \.xlsx or \.csv'),
        ("report", {}, "no ending"),
        ("absent/r.html", {}, "no such folder"),
        ("r.html", {"grid": 5}, "written as CSV"),
        ("r.csv", {"grid": 1}, "cannot have 1 step"),
        ("r.html", {"without": ("contour",)}, 'Did you mean "contours"'),
        ("r.html", {"without": ("finding",)}, "no section that can be left out"),
        ("r.html", {"axes": ("labor",)}, 'Did you mean "labour"'),
        ("r.html", {"axes": ("labour", "labour")}, "two that differ"),
        ("r.html", {"hold": "Z"}, "no alternative"),
    ],
)
def test_a_bad_request_is_refused_with_its_cure(tmp_path, name, changes, message):
    with pytest.raises(InputError, match=message):
        written(plants(), tmp_path / name, replace(NO_FIGURES, **changes))
    assert not list(tmp_path.iterdir())
