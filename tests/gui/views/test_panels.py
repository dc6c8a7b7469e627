"""The ranking and the what-if form."""

from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QLocale, Qt
from PySide6.QtWidgets import QApplication, QLineEdit

from qcoe_desktop.gui.views.ranking import RankingPanel
from qcoe_desktop.gui.views.what_if import WhatIfPanel
from qcoe_desktop.gui.widgets.tables import column_text
from qcoe_desktop.model import standard
from tests.support.cases import reference_case

KEY, LEFT, CONTROL = Qt.Key, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.ControlModifier


def column(panel, index):
    return [panel.model.index(row, index).data() for row in range(panel.model.rowCount())]


@pytest.fixture
def paste(qtbot, settled):
    def into(panel, text):
        QApplication.clipboard().setText(text)
        qtbot.keyClick(panel.table, KEY.Key_V, CONTROL)
        settled(panel)

    return into


def test_ties_share_a_rank_and_reference_rows_come_last_without_one(show):
    panel = show(RankingPanel, "offices", sliced=False)
    assert column(panel, 0) == ["1", "2", "2", "2", "2", "6", "7", "8", "", ""]
    assert column(panel, 1)[::8] == ["Parkside", "Ideal (reference)"]
    assert column(panel, 2)[:2] == ["50.0", "19.4"]


def test_the_selection_goes_both_ways_and_outlasts_an_edit(show, settled, qtbot):
    panel = show(RankingPanel, "production", sliced=False)
    table, workspace = panel.table, panel.workspace
    qtbot.mouseClick(table.viewport(), LEFT, pos=table.visualRect(panel.model.index(1, 1)).center())
    qtbot.keyClick(table, KEY.Key_Down)
    assert workspace.selected == column(panel, 1)[2]
    workspace.select("Plant 4")
    assert table.viewport().rect().intersects(table.visualRect(table.currentIndex()))
    scrolled = table.verticalScrollBar().value()
    workspace.document.edit("edit", standard.with_lipschitz(workspace.project, 6))
    settled(panel)
    assert [index.data() for index in table.selectionModel().selectedRows(1)] == ["Plant 4"]
    assert table.verticalScrollBar().value() == scrolled > 0


def test_a_search_narrows_the_list_and_a_copy_runs_no_formula(show, settled, qtbot):
    panel = show(RankingPanel, "greenhouse", sliced=False)
    project = panel.workspace.project
    panel.workspace.document.edit("rename", replace(project, names=("=X()", *project.names[1:])))
    settled(panel)
    qtbot.keyClicks(panel.search, "x(")
    qtbot.keyClick(panel.table, KEY.Key_C, CONTROL)
    [_, line] = QApplication.clipboard().text().splitlines()
    assert line.split("\t")[1:] == ["'=X()", "5.8", "5.8"]


def test_a_conflict_takes_the_numbers_out_of_the_ranking(show, settled):
    panel = show(RankingPanel, "greenhouse", sliced=False)
    project = panel.workspace.project
    panel.workspace.document.edit("cap", replace(project, upper=project.lower))
    settled(panel)
    assert set(column(panel, 2)) == {"…"}
    assert "conflict" in panel.note.text()


@pytest.mark.parametrize(
    ("values", "texts"),
    [
        ([3, 12, 100], ["3", "12", "100"]),
        ([1000.125, 1000.25], ["1000.125", "1000.250"]),
        ([0.00234, 51234.5], ["0.0023", "51234"]),
        ([-1e-14, 2.5], ["0.0", "2.5"]),
    ],
)
def test_a_column_of_numbers_lines_up_and_keeps_its_differences(values, texts):
    assert list(map(column_text(np.array(values, dtype=float)), values)) == texts


def test_a_typed_point_gets_its_value_which_follows_edits(show, settled, qtbot):
    panel = show(WhatIfPanel, "production", sliced=False)
    workspace, table = panel.workspace, panel.table
    assert table.currentIndex() == panel.model.index(0, 0)
    assert column(panel, 0) == ["type here"]
    for text in ("0\t", "9\r"):
        if table.state() is not table.State.EditingState:
            qtbot.keyClick(table, KEY.Key_F2)
        editor = [each for each in table.findChildren(QLineEdit) if each.isVisible()][-1]
        qtbot.keyClicks(editor, text)
        qtbot.wait(1)
    settled(panel)
    first = float(column(panel, 2)[0])
    assert first == pytest.approx(workspace.results.envelope([0, 9])[0], rel=1e-5)
    assert workspace.picked.tolist() == [0, 9]
    assert table.currentIndex() == panel.model.index(1, 0)
    workspace.document.edit("edit", standard.with_lipschitz(workspace.project, None))
    assert column(panel, 2)[0] == "…"
    settled(panel)
    assert column(panel, 2)[0] == "nothing guaranteed"


def test_pasted_rows_are_matched_by_heading_and_can_be_deleted_and_copied(show, paste, qtbot):
    panel = show(WhatIfPanel, "greenhouse", sliced=False)
    paste(panel, "humidity\ttemperature\n62\t24\n65\t22\n")
    assert column(panel, 2) == ["8.6", "8.5", None]
    qtbot.keyClick(panel.table, KEY.Key_Delete)
    paste(panel, "23")
    qtbot.mouseClick(panel.copy_button, LEFT)
    *point, value = map(float, QApplication.clipboard().text().splitlines()[1].split("\t"))
    assert point == [23, 65]
    assert value == pytest.approx(panel.workspace.results.envelope(point)[0], rel=1e-9)


def test_bad_input_is_explained_and_loses_nothing(show, paste, settled, qtbot):
    panel = show(WhatIfPanel, "greenhouse", sliced=False)
    qtbot.mouseClick(panel.add_button, LEFT)
    paste(panel, "1\t2\t3\n")
    assert "a point needs 2 numbers" in panel.notice.text()
    assert column(panel, 2) == ["8.6", None]
    panel.model.setData(panel.model.index(0, 1), "damp")
    settled(panel)
    assert (column(panel, 2)[0], column(panel, 1)[0]) == ("incomplete", "damp")
    assert "is not a number" in panel.model.index(0, 1).data(Qt.ItemDataRole.ToolTipRole)


def test_points_follow_their_attributes_when_the_columns_move(show, paste, settled):
    panel = show(WhatIfPanel, "greenhouse", sliced=False)
    paste(panel, "24\t62")
    project = panel.workspace.project
    moved = replace(project, attributes=project.attributes[::-1], points=project.points[:, ::-1])
    panel.workspace.document.edit("move", moved)
    settled(panel)
    assert [column(panel, index)[0] for index in range(3)] == ["62", "24", "8.6"]


def test_numbers_use_the_local_decimal_mark(show, paste, request):
    request.addfinalizer(lambda usual=QLocale(): QLocale.setDefault(usual))  # noqa: B008
    QLocale.setDefault(QLocale("de_DE"))
    panel = show(WhatIfPanel, "greenhouse", sliced=False)
    paste(panel, "23,5\t62,5")
    assert [column(panel, index)[0] for index in range(3)] == ["23,5", "62,5", "8,5"]


def test_the_caution_under_the_ranking_follows_the_shape(show):
    panel = show(RankingPanel, reference_case("quasiconvex")[0], sliced=False)
    assert panel.note.text().startswith("A lower guaranteed cost is safer")
