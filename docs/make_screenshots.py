"""Writes the pictures in docs/images from the real window.

    python -m docs.make_screenshots [--to FOLDER] [--dark]

With no display the window is drawn off screen. Set QT_SCALE_FACTOR=2 to see it at high DPI.
"""

import argparse
from collections.abc import Iterator
from pathlib import Path

from PIL import Image
from PySide6.QtCore import QLocale
from PySide6.QtWidgets import QWidget

from benchmarks.responsiveness import private_window, stall
from qcoe_desktop import load
from qcoe_desktop.engine import edits
from qcoe_desktop.gui import theme
from qcoe_desktop.gui.data import cells, clipboard
from qcoe_desktop.gui.exporting.dialog import ExportDialog
from qcoe_desktop.gui.importing.dialog import ImportDialog
from qcoe_desktop.gui.preferences.page import PreferencesPage
from qcoe_desktop.gui.shell.window import MainWindow
from qcoe_desktop.gui.views.page import ResultsPage
from qcoe_desktop.model.project import Bound
from qcoe_resources import EXAMPLES

#: A picture's name, its example, and the plot and the panel that it shows.
_RESULTS = (
    ("results", "production", "contours", "ranking"),
    ("why", "greenhouse", "contours", "why"),
    ("certainty", "offices", "profile", "certainty"),
    ("surface", "production", "surface", "what_if"),
    ("bounds", "portfolio", "lifts", "ranking"),
    ("steepness", "production", "steepness", "fit"),
    ("plan", "production", "contours", "plan"),
)
_SELECTED = {"results": "Plant 14", "why": "Trial 11"}


def scenes(window: MainWindow) -> Iterator[tuple[str, QWidget]]:
    """Set up each screen in turn, and give its name and what to photograph."""
    workspace = window.workspace
    results, asking = window.pages["results"], window.pages["preferences"]
    assert isinstance(results, ResultsPage)
    assert isinstance(asking, PreferencesPage)

    def show(example: str, page: str) -> None:
        stall(window, lambda: window.filing.adopt(load(EXAMPLES[example])))
        window.show_page(page)

    yield "start", window
    show("offices", "data")
    yield "data", window
    window.show_page("preferences")
    for index, name in enumerate(("preferences", "ordering", "pairs")):
        asking.tabs.setCurrentIndex(index)
        yield name, window
    offices = workspace.project
    columns = cells.columns_of(offices)[:4]
    text = clipboard.as_text(offices, None, offices.on_offer.tolist(), columns, True, ".")
    yield "import", ImportDialog(window, workspace.document.registry, (), text)
    yield "export", ExportDialog(workspace, (), window)
    show("portfolio", "assumptions")
    yield "assumptions", window
    for name, example, plot, panel in _RESULTS:
        show(example, "results")
        results.show_panel(panel)
        results.show_panel(plot)
        workspace.select(_SELECTED.get(name))
        yield name, window
    show("production", "results")
    clash = edits.with_cells(workspace.project, {("Plant 14", Bound.UPPER): 3.5})
    workspace.document.edit("state an upper bound", clash)
    yield "conflict", window


def main() -> None:
    parser = argparse.ArgumentParser(description="Write the pictures of the manual.")
    parser.add_argument("--to", type=Path, default=Path(__file__).parent / "images")
    parser.add_argument("--dark", action="store_true")
    options = parser.parse_args()
    options.to.mkdir(parents=True, exist_ok=True)
    QLocale.setDefault(QLocale("en_GB"))
    with private_window() as (window, _):
        theme.apply(theme.Mode.DARK if options.dark else theme.Mode.LIGHT)
        for name, widget in scenes(window):
            stall(window, widget.show, quiet=0.6)
            widget.grab().save(str(path := options.to / f"{name}.png"))
            if widget is not window:
                widget.close()
            # A palette of 256 colours takes a third of the space.
            with Image.open(path) as picture:
                small = picture.convert("RGB").quantize(
                    method=Image.Quantize.MAXCOVERAGE, kmeans=2, dither=Image.Dither.NONE
                )
            small.save(path, optimize=True)
            print(path.name, flush=True)


if __name__ == "__main__":
    main()
