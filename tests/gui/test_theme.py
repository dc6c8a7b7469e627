"""The themes can be read, and a notice shows text as text."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QLabel, QWidget

from qcoe_desktop.gui import theme
from qcoe_desktop.gui.theme.palette import DARK, LIGHT
from tests.support.window import click


def luminance(colour):
    parts = QColor(colour).getRgbF()[:3]
    linear = (c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in parts)
    return sum(w * c for w, c in zip((0.2126, 0.7152, 0.0722), linear, strict=True))


@pytest.mark.parametrize("colours", [LIGHT, DARK], ids=["light", "dark"])
def test_every_text_colour_has_a_contrast_of_four_and_a_half(colours):
    signals = ("accent", "good", "warning", "error")
    inks = ("text", "muted", *signals)
    uses = [(ink, ground) for ink in inks for ground in ("window", "surface", "shade")]
    uses += [(ink, f"{each}_tint") for each in signals for ink in ("text", each)]
    for use in (*uses, ("on_accent", "accent")):
        low, high = sorted(luminance(getattr(colours, each)) for each in use)
        assert (high + 0.05) / (low + 0.05) >= 4.5, use


def test_a_notice_shows_plain_text_and_its_latest_remedy(qtbot):
    qtbot.addWidget(page := QWidget())
    notice, done = theme.Notice(page), []
    page.show()
    assert not notice.isVisible()
    notice.say("first", "info", [("One", lambda: done.append(1)), ("Two", print)])
    notice.say("<b>A</b>", "error", [("R&D", lambda: done.append(3))])
    (button,) = notice.buttons
    click(button)
    assert (done, button.text(), notice.accessibleName()) == ([3], "R&&D", "Error: <b>A</b>")
    assert {each.textFormat() for each in notice.findChildren(QLabel)} == {Qt.TextFormat.PlainText}
    notice.clear()
    assert not notice.isVisible()
