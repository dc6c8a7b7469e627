"""The round trip through a real browser."""

import time
from dataclasses import replace

import pytest

import qcoe_desktop as qcoe
from qcoe_desktop.engine.editing.table_edits import with_names
from qcoe_desktop.questionnaire.replies import replies_in
from qcoe_resources import EXAMPLES
from tests.support.generate import REGISTRY

LEFT, RIGHT, ENTER = "\ue012", "\ue014", "\ue007"
MARKUP = '</script><img src=x onerror="document.title=1"> & {{ 7*7 }} «ü» 😀'


@pytest.fixture
def opened(browser, tmp_path):
    """Opens a questionnaire of four or more questions, and returns its project."""

    def start(project=None, questions=4):
        project = replace(
            project or qcoe.load(EXAMPLES["offices"]), title=f"{tmp_path.name} {MARKUP}"
        )
        qcoe.write_questionnaire(project, tmp_path / "ask.html", questions=questions)
        browser.get((tmp_path / "ask.html").as_uri())
        return project

    return start


def part(browser, name):
    return browser.find_element("id", name)


def press(browser, key):
    time.sleep(0.45)  # the page takes no answer to a question that nobody can have read
    browser.switch_to.active_element.send_keys(key)


def shown(browser):
    return [part(browser, side).get_attribute("textContent") for side in ("first", "second")]


def test_by_keyboard_through_a_reload_to_a_file_that_is_added_once(browser, opened):
    project = qcoe.load(EXAMPLES["offices"])
    project = opened(
        with_names(
            project, REGISTRY, {name: name + MARKUP for name in project.names}, {"rent": MARKUP}
        )
    )
    browser.execute_script(
        "arguments[0].value = arguments[1]; arguments[0].dispatchEvent(new Event('input'))",
        part(browser, "person"),
        MARKUP,
    )
    press(browser, ENTER)
    expected = []
    for key, turn, relation in [
        (LEFT, 1, "strict"),
        (RIGHT, -1, "strict"),
        ("s", 1, ""),
        ("e", 1, "equal"),
    ]:
        assert browser.execute_script("return document.documentElement.scrollWidth") <= 360
        assert not browser.find_elements("tag name", "img")
        expected += [(*shown(browser)[::turn], relation)] * bool(relation)
        press(browser, key)
        browser.refresh()
    time.sleep(0.45)
    part(browser, "save").click()
    deadline = time.monotonic() + 30
    while not (saved := list(browser.downloads.glob("*.txt"))) and time.monotonic() < deadline:
        time.sleep(0.1)
    pasted = replies_in(part(browser, "reply").get_attribute("value"))
    found = qcoe.collect(project, [*saved, *pasted])
    assert (found.added, found.refusals) == ((MARKUP,), ()) and "added before" in found.notes[1]
    assert [(p.better, p.worse, p.relation) for p in qcoe.pairs(found.project) if p.by] == expected
    assert browser.title == project.title and browser.get_log("browser") == []


def test_a_double_click_or_a_held_key_gives_one_answer_and_back_takes_it_back(browser, opened):
    opened()
    part(browser, "begin").click()
    first = shown(browser)
    time.sleep(0.45)
    browser.execute_script("arguments[0].click(); arguments[0].click()", part(browser, "left"))
    time.sleep(0.45)
    browser.execute_script(
        "document.dispatchEvent(new KeyboardEvent('keydown', {key: 'e', repeat: true}))"
    )
    assert part(browser, "count").text.endswith("2 of 4")
    press(browser, "b")
    assert shown(browser) == first


def test_a_reload_is_survived_where_the_browser_stores_nothing(browser, opened):
    opened()
    part(browser, "begin").click()
    press(browser, LEFT)
    browser.execute_script("localStorage.clear()")
    browser.refresh()
    assert part(browser, "count").text.endswith("2 of 4")
