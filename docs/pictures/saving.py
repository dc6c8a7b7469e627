"""The offer to recover work after a crash."""

from docs.pictures._studio import Pictures, Studio, example
from qcoe_desktop.gui.files import autosave
from qcoe_desktop.gui.files.recovery import Recovery


def pictures(studio: Studio) -> Pictures:
    left_behind = autosave.Slot(autosave.folder() / "window-crashed")
    left_behind.write("New office", autosave.Origin(), example("offices"))
    studio.window.findChild(Recovery).offer()
    assert studio.window.recovery_notice.isVisible()
    studio.window.resize(1100, 768)
    yield "recovery", studio.window
