import os
import subprocess
import sys

import openpyxl
import pytest

from qcoe_desktop import QcoeError, save
from qcoe_desktop.cli import main
from qcoe_desktop.cli.commands import report
from qcoe_desktop.report import export
from tests.support.cases import shared_file
from tests.support.reports import Page, clashing_plants, plants

QUICK = ["--without", "contours,steepness", "--without", "ranges"]
TABLE = "name,x,y,value\nA,1,5,4\nB,3,3,1\nC,5,1,6\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    save(plants(), "p.qcoe")
    (tmp_path / "t.csv").write_text(TABLE)
    (tmp_path / "pairs.csv").write_text("better,worse\nA,B\n")


@pytest.fixture
def never_solves(monkeypatch):
    monkeypatch.setattr(report, "solve_aloud", lambda *_: pytest.fail("it began to solve"))


def test_it_writes_the_file_and_says_so_on_standard_error(capsys):
    assert main(["report", "t.csv", "--value", "value", "-o", "r.xlsx", *QUICK]) == 0
    printed = capsys.readouterr()
    assert (printed.out, printed.err.splitlines()[-1]) == ("", "Wrote r.xlsx.")
    sheet = openpyxl.load_workbook("r.xlsx")["Results"]
    assert [row[1:3] for row in sheet.values][1:] == [("C", 6), ("A", 4), ("B", 4)]


@pytest.mark.qt
def test_a_pdf_can_be_on_letter_paper(tmp_path):
    assert main(["report", "p.qcoe", "-o", "r.pdf", "--paper", "Letter", *QUICK]) == 0
    assert b"/MediaBox [0 0 612" in (tmp_path / "r.pdf").read_bytes()


def test_a_conflict_is_said_aloud_and_still_reported(capsys, tmp_path):
    save(clashing_plants(), "p.qcoe")
    assert main(["report", "p.qcoe", "-o", "r.html", *QUICK]) == 0
    assert "guarantee nothing" in capsys.readouterr().err
    assert "What conflicts, and the ways out" in Page((tmp_path / "r.html").read_bytes()).texts


@pytest.mark.usefixtures("never_solves")
def test_a_wrong_ending_is_refused_before_solving(capsys):
    assert main(["report", "p.qcoe", "-o", "r.doc"]) == 2
    assert 'r.doc: no report ends in ".doc"' in capsys.readouterr().err


@pytest.mark.usefixtures("never_solves")
@pytest.mark.parametrize("output", ["t.csv", "./t.csv", "pairs.csv", "link.csv"])
def test_it_never_replaces_its_own_input(output, capsys, tmp_path):
    os.link("t.csv", "link.csv")
    before = (tmp_path / output).read_bytes()
    assert main(["report", "t.csv", "--value", "value", "--pairs", "pairs.csv", "-o", output]) == 2
    assert "would replace the file that it is made from" in capsys.readouterr().err
    assert (tmp_path / output).read_bytes() == before


@pytest.mark.usefixtures("never_solves")
def test_a_pdf_without_qt_is_refused_before_solving(monkeypatch, capsys):
    def missing(windowed):
        raise QcoeError("Qt cannot start. Run: apt-get install libegl1")

    monkeypatch.setattr(export, "require_qt", missing)
    assert main(["report", "p.qcoe", "-o", "r.pdf"]) == 1
    assert "apt-get install libegl1" in capsys.readouterr().err


@pytest.mark.parametrize("ending", ["html", "xlsx", pytest.param("pdf", marks=pytest.mark.qt)])
def test_it_needs_no_display_and_loads_no_qt_into_the_caller(tmp_path, ending):
    script = f"""if True:
        import sys
        from qcoe_desktop.cli import main
        assert main(["report", "p.qcoe", "-o", "r.{ending}", "--without", "contours"]) == 0
        assert not {{"PySide6", "matplotlib.pyplot"}} & set(sys.modules)
    """
    bare = {key: value for key, value in os.environ.items() if "DISPLAY" not in key}
    subprocess.run(
        [sys.executable, "-c", script], env=bare | {"QT_QPA_PLATFORM": "xcb"}, check=True
    )
    assert (tmp_path / f"r.{ending}").stat().st_size > 20_000  # it holds a figure


def test_the_cars_lead_to_a_recommendation_and_its_reasons(tmp_path):
    cars = shared_file("data/thierry_cars/performanceTable.csv")
    (tmp_path / "pairs.csv").write_text("better,worse\na11,a03\na03,a13\na13,a09\na09,a14\n")
    options = ["--less-is-better", "g1,g2,g3", "--pairs", "pairs.csv", *QUICK]
    assert main(["report", str(cars), *options, "-o", "r.html"]) == 0
    texts = Page((tmp_path / "r.html").read_bytes()).texts
    assert any(text.endswith(": a11") or text.startswith("a11 leads") for text in texts[:30])
    assert any("a11 was preferred to a03" in text for text in texts)
