from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import Qt

import qcoe_desktop as qcoe
from qcoe_desktop.gui.results.page import ResultsPage
from qcoe_resources import EXAMPLES


@pytest.fixture
def page(show):
    made = show(ResultsPage, "production", sliced=False)
    made.resize(1366, 620)
    return made


def click_tab(qtbot, tabs, key):
    """By its tab if that is in view, and else from the menu."""
    if tabs.isTabVisible(at := tabs.keys.index(key)):
        centre = tabs.tabBar().tabRect(at).center()
        qtbot.mouseClick(tabs.tabBar(), Qt.MouseButton.LeftButton, pos=centre)
    else:
        action = tabs.more.menu().actions()[at]
        assert action.isVisible()
        action.trigger()


def in_view(tabs):
    return [key for at, key in enumerate(tabs.keys) if tabs.isTabVisible(at)]


def test_the_job_sets_the_headline_and_the_few_tabs_in_view(show, settled, qtbot):
    page = show(ResultsPage, "offices", sliced=False)
    settled(page.banner, page.workspace)
    assert in_view(page.plots) == ["rivals", "contours"]
    assert in_view(page.panels) == ["order", "grounds", "certainty"]
    for key in ("plan", "what_if"):
        click_tab(qtbot, page.panels, key)
    assert in_view(page.panels)[3:] == ["what_if"]
    page.workspace.document.reset(qcoe.load(EXAMPLES["production"]))
    for job, plot, answer in (
        ("choose", "rivals", "order"),
        ("benchmark", "shortfalls", "units"),
    ):
        page.headlines.job.activated.emit(page.headlines.job.findText(job.title()))
        qtbot.waitUntil(lambda: page.workspace.results.envelope is not None, timeout=30_000)
        assert (page.workspace.project.job, page.plots.current) == (job, plot)
        assert (page.panels.current, "contours" in in_view(page.plots)) == (answer, True)
    qtbot.waitUntil(lambda: "frontier" in page.banner.headline.text(), timeout=30_000)


def test_a_click_on_the_map_selects_in_the_ranking_and_why_draws_on_the_map(
    page, mouse, settled, qtbot
):
    workspace, contours = page.workspace, page.show_panel("contours")
    ranking = page.show_panel("ranking")
    settled(contours)
    settled(ranking, workspace)
    mouse.click(contours.plot, workspace.project.points[3])
    assert ranking.table.currentIndex().data() == "Plant 4"
    click_tab(qtbot, page.plots, "lifts")
    click_tab(qtbot, page.panels, "why")
    assert contours.isVisible()
    qtbot.waitUntil(lambda: workspace.highlight is not None, timeout=30_000)
    assert settled(contours).highlight.point.tolist() == workspace.project.points[3].tolist()


def test_a_conflict_opens_its_panel_and_veils_the_plot_until_it_is_undone(page, settled, qtbot):
    workspace, contours = page.workspace, page.show_panel("contours")
    click_tab(qtbot, page.panels, "plan")
    assert not page.panels.offers("conflict")
    workspace.document.edit("cap", replace(workspace.project, upper=workspace.project.lower))
    settled(contours)
    assert page.panels.current == "conflict"
    assert contours.plot.veiled
    assert "cannot all be true" in contours.notice.text()
    workspace.document.history.undo()
    settled(contours)
    assert (page.panels.current, page.panels.offers("conflict")) == ("plan", False)
    assert not contours.plot.veiled


def test_one_attribute_gets_the_profile_in_place_of_the_map(page):
    document = page.workspace.document
    document.reset(qcoe.Project((qcoe.Attribute("x"),), ("a",), np.ones((1, 1)), np.ones(1)))
    assert (page.plots.offers("profile"), page.plots.offers("surface")) == (True, False)
    document.reset(qcoe.load(EXAMPLES["offices"]))
    assert (page.plots.offers("contours"), page.plots.offers("surface")) == (True, True)


@pytest.mark.parametrize("project", [qcoe.Project(), "offices"])
def test_every_tab_opens_within_a_small_screen(project, show, qtbot):
    page = show(ResultsPage, project, sliced=False)
    page.resize(1366, 620)
    for tabs in (page.plots, page.panels):
        for key in filter(tabs.offers, tabs.keys):
            qtbot.wait(1)
            click_tab(qtbot, tabs, key)
            assert tabs.content(key).isVisible()
    assert page.size().toTuple() == (1366, 620)


def test_tab_moves_from_each_tab_bar_into_its_contents(page, settled):
    contours = page.show_panel("contours")
    settled(contours)
    ranking = page.show_panel("ranking")
    settled(ranking, page.workspace)
    page.plots.tabBar().setFocus()
    visited = []
    for _ in range(7):
        page.focusNextChild()
        visited.append(page.focusWidget())
    assert visited[:6] == [
        page.plots.more,
        contours.plot,
        contours.arrows,
        contours.save_button,
        page.panels.tabBar(),
        page.panels.more,
    ]
    assert ranking.isAncestorOf(visited[6])


def test_a_backend_that_cannot_be_used_leads_to_the_page_where_it_is_chosen(page, settled):
    contours = page.show_panel("contours")
    page.workspace.results.use_backend("gone")
    settled(contours)
    assert [button.text() for button in contours.notice.buttons] == ["Go to Assumptions"]
    page.workspace.document.reset(qcoe.Project())
    settled(contours)
    assert [button.text() for button in contours.notice.buttons] == ["Go to Data"]
