"""The table that puts two alternatives side by side."""

from qcoe_desktop import Attribute, Project, Registry
from qcoe_desktop.analysis.choice.comparison import compare
from qcoe_desktop.gui.preferences.comparison import LEFT, RIGHT, ComparisonTable


def test_hundreds_of_lines_all_arrive_and_none_is_left_from_the_last_question(qtbot):
    project = Project(
        tuple(Attribute(f"x{at}") for at in range(250)), ("A", "B"), [range(250), range(1000, 1250)]
    )
    qtbot.addWidget(view := ComparisonTable())
    for names, last in ((("A", "B"), "249"), (("B", "A"), "1,249")):
        lines = compare(project, names, Registry(), (".", ",")).differences
        view.display(names, lines, (), len(lines))
        assert view.item(249, LEFT) is None
        qtbot.waitUntil(lambda: view.item(249, LEFT) is not None)
        assert view.item(249, LEFT).text() == last


def test_a_long_name_takes_two_lines_sooner_than_be_cut(qtbot):
    qtbot.addWidget(view := ComparisonTable())
    view.resize(640, 300)
    view.show()
    view.display(("Ford E-Transit Custom 320 L2 Trend", "Van"), (), (), 0)
    shown = [view.horizontalHeaderItem(column).text() for column in (LEFT, RIGHT)]
    assert ([line.count("\n") for line in shown], shown[1]) == ([1, 0], "Van")
    assert shown[0].split() == ["Ford", "E-Transit", "Custom", "320", "L2", "Trend"]
