"""The Data page, and the order of a column's words."""

from dataclasses import replace

from docs.pictures._studio import Pictures, Studio
from qcoe_desktop.engine.editing.assumptions import with_attribute
from qcoe_desktop.gui.data.word_order import OrderDialog
from qcoe_desktop.model.annotations import MustHave
from tests.gui.data.cars import CARS

#: The cars, with everything that a table can assume.
NARROWED = replace(
    with_attribute(CARS, "Power", default_direction=True),
    excluded={"Sports hatch"},
    must_haves=[MustHave(attribute="Price (EUR)", relation="<=", level=40000)],
)


def pictures(studio: Studio) -> Pictures:
    page = studio.open(NARROWED, "data")
    studio.do(lambda: page.view.go_to(4, 1))
    yield "data", studio.window
    yield "edit-words", OrderDialog(studio.window, "Comfort", CARS.attributes[4].levels)
