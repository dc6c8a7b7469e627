"""The window shows what outside plugins contribute, and edits leave it in force."""

from qcoe_desktop import Constraint
from qcoe_desktop.analysis.choice.comparison import compare
from qcoe_desktop.gui.data.model import DETAIL
from qcoe_desktop.gui.preferences.page import PreferencesPage
from qcoe_desktop.gui.reasons.steepness import SteepnessPanel
from qcoe_desktop.model import standard
from qcoe_desktop.model.project import Direction
from tests.support.outside import AUTOMATIC, GOALS, REGISTRY, offices, too_steep

RENT, AREA, COMMUTE = 1, 2, 3


def arrows(user):
    table, across = user.data.table, user.data.view.horizontalHeader().orientation()
    return [table.headerData(column, across, DETAIL)[0] for column in (RENT, AREA, COMMUTE)]


def test_outside_directions_are_shown_locked_and_followed(open_window):
    user = open_window(offices(GOALS, AUTOMATIC), REGISTRY)
    user.enter(1, RENT, "1000")
    assert (user.cell(8, 0), user.cell(8, RENT)) == ("Ideal (reference)", "1000")
    assert arrows(user) == ["↓", "↑", "↓"]
    panel = user.data.attribute
    assert (panel.direction.currentText(), panel.direction.isEnabled()) == ("Less is better", False)
    assert panel.lock.isVisible()
    assert "Goals" in panel.lock.text()


def test_a_direction_that_is_left_open_can_be_set_beside_outside_ones(open_window):
    user = open_window(offices(Constraint("goals", {"down": ["rent"]})), REGISTRY)
    user.click_cell(0, COMMUTE)
    assert not user.data.attribute.lock.isVisible()
    user.data.attribute.direction.setFocus()
    user.press("Up")
    assert arrows(user) == ["↓", "↕", "↓"]


def test_a_direction_that_breaks_a_trade_off_can_be_put_back(open_window):
    trade = Constraint("tradeoff", {"bounds": [{"one": "commute", "at_least": 1, "of": "rent"}]})
    monotone = Constraint("monotone", {"less_is_better": ["rent", "commute"]})
    user = open_window(project := offices(monotone, trade, AUTOMATIC))
    user.click_cell(0, RENT)
    user.data.attribute.direction.setFocus()
    user.press("Down")
    assert arrows(user) == ["↕", "↑", "↓"]
    user.press("Up")
    assert user.project == project


def test_no_direction_is_claimed_while_the_plugin_is_missing(open_window):
    user = open_window(offices(GOALS, AUTOMATIC))
    user.enter(1, RENT, "1000")
    assert user.project.references
    assert not {"↑", "↓", "↕"} & set(arrows(user))
    assert not user.data.attribute.direction.isEnabled()


def test_a_comparison_leans_by_outside_directions():
    rent, area, _ = compare(offices(GOALS), ("Parkside", "Market Hall"), REGISTRY).differences
    assert (rent.way, area.way) == (Direction.LESS, Direction.MORE)


def test_the_graph_draws_outside_links_beside_the_pairs(open_window, qtbot):
    project = offices(GOALS, AUTOMATIC, Constraint("seniority"))
    first, second, third, fourth = project.names[:4]
    project = standard.with_pairs(project, [standard.Pair(third, fourth)])
    user = open_window(project, REGISTRY, "preferences")
    graph = user.window.findChild(PreferencesPage).graph
    qtbot.waitUntil(lambda: graph.drawing is not None)
    assert [box.names for box in graph.drawing.boxes] == [(first,), (second, third), (fourth,)]


def test_the_steepness_chart_moves_an_outside_steepness(make_workspace, qtbot):
    workspace = make_workspace(too_steep(Constraint("pace", {"per_half": 0.5})), REGISTRY)
    qtbot.addWidget(panel := SteepnessPanel(workspace))
    panel.show()
    qtbot.waitUntil(panel.use_button.isVisible, timeout=60_000)
    panel.use_button.click()
    assert workspace.project == too_steep(Constraint("pace", {"per_half": 1.5}))
