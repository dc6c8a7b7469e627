"""F1, and the rest of the Help menu."""

from PySide6.QtCore import QUrl
from PySide6.QtGui import QDesktopServices

from qcoe_desktop.engine.plugins.panels import panels
from qcoe_desktop.engine.plugins.registry import default_registry
from qcoe_desktop.gui.help import manual
from qcoe_desktop.model.project import JOBS
from qcoe_desktop.system import log
from tests.support.window import example


def page_after_f1(user):
    user.press("F1")
    viewer = user.window.help.viewer
    assert viewer.isVisible()
    viewer.close()
    return viewer.reader.page.stem


def test_f1_opens_the_page_for_what_is_in_view(open_window):
    user = open_window()
    assert page_after_f1(user) == "first-steps"
    user.window.filing.adopt(example("offices"))
    for name, page in (("data", "edit"), ("preferences", "questions"), ("results", "choose")):
        user.go_to(name)
        user.window.path.setFocus()
        assert page_after_f1(user) == page
    user.window.pages["results"].show_panel("why")
    user.settle()
    assert page_after_f1(user) == "choose"
    assert "Also in view" in user.window.help.viewer.reader.toPlainText()
    user.window.pages["results"].panels.tabBar().setFocus()
    assert page_after_f1(user) == "why"


def test_every_job_and_every_panel_has_a_page():
    tabs = [each for each in panels(default_registry()) if each.side != "headline"]
    subjects = [*((job, "") for job in JOBS), *((each.name, each.title) for each in tabs)]
    assert [each for each in subjects if manual.page_about(*each) is None] == []


def test_a_page_shows_its_pictures_and_terms_and_follows_links(open_window):
    user = open_window()
    user.choose("Help", "Definitions")
    viewer = user.window.help.viewer
    viewer.reader.anchorClicked.emit(QUrl("../guide/choose.md"))
    assert viewer.contents.currentItem().text() == manual.title(viewer.reader.page)
    assert 'width="' in viewer.reader.toHtml().partition("<img")[2].partition(">")[0]
    assert viewer.reader.horizontalScrollBar().maximum() == 0
    assert manual.terms_in(viewer.reader.page)[0].name in viewer.terms.toPlainText()
    viewer.terms.anchorClicked.emit(QUrl("#contenders"))
    assert viewer.reader.page == manual.DEFINITIONS
    assert viewer.reader.verticalScrollBar().value() > 0
    viewer.back.click()
    assert viewer.reader.page.stem == "choose"


def test_the_terms_are_those_defined_that_the_page_uses(tmp_path, monkeypatch):
    monkeypatch.setattr(manual, "DEFINITIONS", tmp_path / "definitions.md")
    rows = "| Floor, bound | At *least* |\n| Peer | A rival |\n| Fit | Meets all |\n"
    manual.DEFINITIONS.write_text(f"# A\n\n| Term | Meaning |\n|---|---|\n{rows}")
    (tmp_path / "page.md").write_text("State Bounds on profit.")
    assert manual.terms_in(tmp_path / "page.md") == [
        manual.Term("Floor, bound", "At <em>least</em>")
    ]


def test_help_opens_the_log(open_window, monkeypatch):
    opened = []
    monkeypatch.setattr(QDesktopServices, "openUrl", lambda url: opened.append(url) or True)
    open_window().choose("Help", "Open the log")
    assert (opened, log.path().exists()) == ([QUrl.fromLocalFile(log.path())], True)
