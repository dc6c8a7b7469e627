"""What the pages' modules share: a window to pose, and a way to photograph it."""

from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, TypeAlias

from matplotlib.figure import Figure
from PIL import Image
from PySide6.QtWidgets import QWidget

from benchmarks.responsiveness import stall
from qcoe_desktop import Project, load
from qcoe_desktop.gui.shell.window import MainWindow
from qcoe_resources import EXAMPLES

Pictures: TypeAlias = Iterator[tuple[str, QWidget | Figure]]


def example(name: str) -> Project:
    return load(EXAMPLES[name])


class Studio:
    def __init__(self, window: MainWindow) -> None:
        self.window, self.workspace = window, window.workspace

    def do(self, act: Callable[[], object]) -> None:
        """Act, and wait for the background work that follows."""
        stall(self.window, act, quiet=0.6)

    def open(self, project: Project, page: str) -> Any:
        """Show a project on one of the window's pages, and return that page."""
        self.do(lambda: self.window.filing.adopt(project))
        self.window.show_page(page)
        return self.window.pages[page]

    def results(self, project: Project, *tabs: str) -> Any:
        """Show these tabs of the Results page, and return the last one's content."""
        page = self.open(project, "results")
        return [page.show_panel(tab) for tab in tabs][-1]

    def take(self, subject: QWidget | Figure, path: Path) -> None:
        if isinstance(subject, Figure):
            subject.savefig(path, dpi=110)
        else:
            self.do(subject.window().show)
            subject.grab().save(str(path))
            if subject.window() is not self.window:
                subject.window().close()
        # A palette of 256 colours takes a third of the space.
        with Image.open(path) as picture:
            small = picture.convert("RGB").quantize(
                method=Image.Quantize.MAXCOVERAGE, kmeans=2, dither=Image.Dither.NONE
            )
        small.save(path, optimize=True)
