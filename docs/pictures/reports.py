"""The export dialog, with its preview."""

from docs.pictures._studio import Pictures, Studio, example
from qcoe_desktop.gui.exporting.dialog import ExportDialog


def pictures(studio: Studio) -> Pictures:
    studio.open(example("offices"), "results")
    yield "export", ExportDialog(studio.workspace, (), studio.window)
