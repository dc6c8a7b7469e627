"""The plugin guide's package, installed outside the repository, in the window."""

import sys

import pytest
from PySide6.QtTest import QTest

import qcoe_desktop as qcoe
from qcoe_desktop.engine.plugins.registry import default_registry
from tests.project.test_outside_package import site  # noqa: F401
from tests.support.forms import pick, settings_of
from tests.support.window import LEFT, click, example


@pytest.fixture
def registry(site, monkeypatch):  # noqa: F811
    default_registry()  # found now, so that it never holds the package
    monkeypatch.syspath_prepend(site.folder / "site")
    yield qcoe.Registry()
    for name in [name for name in sys.modules if name.startswith("my_")]:
        del sys.modules[name]


def test_its_form_panel_and_strategy_work(open_window, registry):
    user = open_window(qcoe.with_pairs(example("offices"), []), registry, page="assumptions")
    (card,) = user.window.pages["assumptions"].cards["priority"]
    click(card.switch)
    user.settle()
    pick(card.form.record.editors["first"].combo, "rent")
    pick(card.form.record.editors["second"].combo, "commute")
    user.settle()
    (stored,) = settings_of(user, "priority")
    assert (stored["first"], stored["second"]) == ("rent", "commute")

    page = user.go_to("results")
    panel = page.show_panel("shortlist")
    user.qtbot.waitUntil(lambda: bool(panel.names), timeout=60_000)
    assert panel.names == qcoe.contenders(user.project, registry=registry)
    spot = panel.list.visualItemRect(panel.list.item(1)).center()
    QTest.mouseClick(panel.list.viewport(), LEFT, pos=spot)
    assert user.workspace.selected == user.workspace.highlight.caption == panel.names[1]
    user.settle()
    before = user.project
    user.click("Add to the description")
    assert "Shortlist: " in user.project.description
    user.press("Ctrl+Z")
    assert user.project == before

    form = user.go_to("preferences").questions
    pick(form.strategy, "Knock-out")
    user.settle()
    for rival in (user.project.names[row] for row in before.on_offer[1:]):
        assert set(form.interview.question) == {before.names[0], rival}
        user.press("Right" if form.interview.question[0] == rival else "Left")
        user.settle()
    assert form.notice.text().endswith("won the knock-out. This is an estimate, not a proof.")
    user.click("Go on to a proof")
    user.settle()
    assert form.notice.text().startswith("The choice is settled")
