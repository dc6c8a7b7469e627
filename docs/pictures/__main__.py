"""Writes the pictures in docs/images, from the real window and the real engine.

    python -m docs.pictures [PAGE ...] [--to FOLDER] [--dark]

With no display the window is drawn off screen. Set QT_SCALE_FACTOR=2 to see it at high DPI.
"""

import argparse
import importlib
import pkgutil
from pathlib import Path

from PySide6.QtCore import QLocale

from benchmarks.responsiveness import private_window
from docs.pictures._studio import Studio
from qcoe_desktop.gui import theme

HERE = Path(__file__).parent
PAGES = {
    module.name.replace("_", "-"): module.name
    for module in pkgutil.iter_modules([str(HERE)])
    if not module.name.startswith("_")
}


def main() -> None:
    parser = argparse.ArgumentParser(description="Write the pictures of the manual.")
    parser.add_argument("pages", nargs="*", metavar="PAGE", help="by default, every page")
    parser.add_argument("--to", type=Path, default=HERE.parent / "images")
    parser.add_argument("--dark", action="store_true")
    options = parser.parse_args()
    if unknown := [page for page in options.pages if page not in PAGES]:
        parser.error(f"no pictures for {', '.join(unknown)}. Choose from {', '.join(PAGES)}.")
    options.to.mkdir(parents=True, exist_ok=True)
    QLocale.setDefault(QLocale("en_GB"))
    for page in options.pages or PAGES:
        module = importlib.import_module(f"docs.pictures.{PAGES[page]}")
        # A new window for each page, so that its pictures are the same when made alone.
        with private_window() as (window, _):
            theme.apply(theme.Mode.DARK if options.dark else theme.Mode.LIGHT)
            studio = Studio(window)
            for name, subject in module.pictures(studio):
                studio.take(subject, options.to / f"{name}.png")
                print(f"{page}: {name}.png", flush=True)


if __name__ == "__main__":
    main()
