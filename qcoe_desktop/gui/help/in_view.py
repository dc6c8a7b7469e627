"""Which pages of the manual explain what the main window is showing."""

from pathlib import Path

from PySide6.QtWidgets import QTabWidget, QWidget

from qcoe_desktop.gui.help import manual
from qcoe_desktop.gui.results.frame import PanelFrame


def pages_for(name: str, page: QWidget, job: str) -> list[Path]:
    """For the window's page of this name, the likeliest first.

    On Results that is the panel last used, or else the job; the other panels in view follow.
    """
    frames = [each for each in page.findChildren(PanelFrame) if each.isVisibleTo(page)]
    used = [each for each in frames if _holds_focus(each)]
    general = manual.page_about(job if name == "results" else name)
    found = [*map(_page_of, used), general, *map(_page_of, frames)]
    return list(dict.fromkeys(filter(None, found))) or manual.guide()[:1]


def _page_of(frame: PanelFrame) -> Path | None:
    if frame.panel.side == "headline":  # the job's page explains it
        return None
    return manual.page_about(frame.panel.name, frame.panel.title)


def _holds_focus(frame: PanelFrame) -> bool:
    """Its tab counts as part of it."""
    stack = frame.parentWidget()
    tabs = stack.parentWidget() if stack else None
    focus, whole = frame.window().focusWidget(), tabs if isinstance(tabs, QTabWidget) else frame
    return focus is not None and whole.isAncestorOf(focus)
