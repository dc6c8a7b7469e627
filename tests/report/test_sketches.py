"""Figures that another process draws."""

import subprocess
import sys
from dataclasses import replace

import pytest

import qcoe_desktop as qcoe
from qcoe_desktop.cli import main
from qcoe_desktop.cli.easel import _WITH_FIGURES, ready_easel
from qcoe_desktop.report.building import FAILED, build_report, sketch_report, with_figures
from qcoe_desktop.report.export import CSV, SUFFIXES, suffix_of
from qcoe_desktop.report.figures.sketches import Sketch, drawn_by, sketch
from qcoe_desktop.report.model import Notice, Picture, Report, Section
from qcoe_desktop.report.section import ReportOptions
from qcoe_resources import EXAMPLES
from tests.support.cases import ROOT


def blocks_of(report, kind):
    return [each for section in report.sections for each in section.blocks if type(each) is kind]


@pytest.mark.parametrize("example", ["offices", "clinics"])
def test_a_child_draws_what_this_process_would(example):
    envelope, monitor = qcoe.solve(qcoe.load(EXAMPLES[example])), qcoe.Monitor()
    with ready_easel() as easel:
        sketches = blocks_of(sketch_report(envelope, monitor, ReportOptions()), Sketch)
        images = drawn_by(easel, sketches, monitor)
    report = build_report(envelope)
    assert len(images) == len(sketches) >= 2 and not blocks_of(report, Sketch)
    assert set(images) <= {each.png for each in blocks_of(report, Picture)}


def test_what_a_child_cannot_draw_is_drawn_here_and_a_failure_is_told():
    sound = sketch(lambda figure: figure.subplots(), caption="Sound", aspect=0.3)
    report = Report("", "", [Section("s", "S", [sound, replace(sound, draw=divmod)])])
    with ready_easel() as easel:
        picture, notice = with_figures(report, qcoe.Monitor(), easel).sections[0].blocks
    assert picture.png.startswith(b"\x89PNG") and picture.caption == "Sound"
    assert isinstance(notice, Notice) and notice.title == FAILED and "TypeError" in notice.text


_REPORTING = """
import sys
from qcoe_desktop.cli import main
from qcoe_desktop.engine.parallel import cores
assert main(["report", *sys.argv[1:]]) == 0
print("scipy" in sys.modules, "matplotlib" in sys.modules and cores() > 1)
"""


def test_a_small_report_waits_for_neither_scipy_nor_matplotlib(tmp_path):
    command = [sys.executable, "-c", _REPORTING, EXAMPLES["offices"], "-o", tmp_path / "a.html"]
    assert subprocess.check_output(command, cwd=ROOT, text=True).split() == ["False", "False"]
    assert (tmp_path / "a.html").read_text(encoding="utf-8").count("image/png") >= 2


def test_a_child_is_started_early_for_every_kind_of_report_with_figures():
    assert set(map(suffix_of, (f"out{each}" for each in _WITH_FIGURES))) == {*SUFFIXES} - {CSV}


@pytest.mark.parametrize(("ending", "children"), [("html", 1), ("csv", 0)])
def test_the_command_has_its_figures_drawn_by_a_child(ending, children, tmp_path, monkeypatch):
    used = []

    def watched(*arguments):
        used.append(drawn_by(*arguments))
        return used[-1]

    monkeypatch.setattr("qcoe_desktop.cli.easel.cores", lambda: 2)
    monkeypatch.setattr("qcoe_desktop.report.building.drawn_by", watched)
    assert main(["report", str(EXAMPLES["offices"]), "-o", str(tmp_path / f"out.{ending}")]) == 0
    assert len(used) == children
    assert all(images and all(each.startswith(b"\x89PNG") for each in images) for images in used)


def test_a_report_on_a_project_loads_no_reader_of_tables(tmp_path):
    code = (
        "import sys; from qcoe_desktop.cli import main; status = main(sys.argv[1:]); "
        "print(status, 'qcoe_desktop.tables.layout.finding' in sys.modules)"
    )
    command = ["report", str(EXAMPLES["offices"]), "-o", str(tmp_path / "out.html")]
    done = subprocess.run(
        [sys.executable, "-c", code, *command], cwd=ROOT, capture_output=True, text=True, check=True
    )
    assert done.stdout.split()[-2:] == ["0", "False"]
