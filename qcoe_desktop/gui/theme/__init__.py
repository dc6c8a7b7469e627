"""The look that every page inherits, in light and dark."""

from qcoe_desktop.gui.theme.notice import Level, Notice
from qcoe_desktop.gui.theme.palette import Colours, colours
from qcoe_desktop.gui.theme.style import Mode, apply, icon, on_change
from qcoe_desktop.gui.theme.widgets import MARGIN, SPACING, button, card, heading, muted, styled

__all__ = [
    "MARGIN",
    "SPACING",
    "Colours",
    "Level",
    "Mode",
    "Notice",
    "apply",
    "button",
    "card",
    "colours",
    "heading",
    "icon",
    "muted",
    "on_change",
    "styled",
]
