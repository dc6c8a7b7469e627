"""A panel that fails is named, and harms nothing else."""

import pytest
from PySide6.QtWidgets import QLabel

from qcoe_desktop import Registry
from qcoe_desktop.gui.results.frame import outside_panel_in
from qcoe_desktop.gui.shell import runtime
from qcoe_desktop.plugin import hookimpl
from qcoe_desktop.plugin.window import Highlight, Panel
from tests.support.window import example


def registry_with(**keys):
    class Plugin:
        @hookimpl
        def qcoe_panels(self):
            return [Panel(name="rogue", title="Rogue", **keys)]

    return Registry([Plugin()])


def on_change(act):
    def make(context):
        context.on_change(lambda: act(context))
        return QLabel("figures")

    return {"make": make}


@pytest.mark.parametrize(
    "keys",
    [
        {"make": lambda _: 1 / 0},
        {"make": lambda _: "no widget"},
        {"make": lambda _: QLabel(), "applies": lambda *_: 1 / 0},
        on_change(lambda context: context.run(lambda _: 1 / 0, print)),
        on_change(lambda context: context.highlight(Highlight(point=[1]))),
    ],
    ids=["make", "result", "applies", "work", "highlight"],
)
def test_a_fault_is_named_in_its_tab(open_window, keys):
    user = open_window(example("greenhouse"), registry_with(**keys), page="results")
    page = user.window.pages["results"]
    page.show_panel("rogue")
    frame = page.panels.frames["rogue"]
    user.qtbot.waitUntil(lambda: 'The plugin "rogue" failed' in frame.notice.text())
    assert frame.notice.isVisible()
    assert page.show_panel("ranking").isVisible()


def test_a_fault_in_its_own_slot_is_named_at_the_top(open_window):
    user = open_window(example("greenhouse"), registry_with(make=lambda _: QLabel()))
    window = user.window
    label = window.pages["results"].show_panel("rogue")
    label.linkActivated.connect(lambda _: 1 / 0)
    with runtime.reporting_faults(window.report_fault, lambda at: outside_panel_in(window, at)):
        label.linkActivated.emit("")
        user.settle()
    assert 'the plugin "rogue" (ZeroDivisionError' in window.fault_notice.text()
