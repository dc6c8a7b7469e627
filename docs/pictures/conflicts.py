"""An upper bound that the other statements break."""

from docs.pictures._studio import Pictures, Studio, example
from qcoe_desktop.engine import edits
from qcoe_desktop.model.project import Bound


def pictures(studio: Studio) -> Pictures:
    studio.open(
        edits.with_cells(example("production"), {("Plant 14", Bound.UPPER): 3.5}), "results"
    )
    yield "conflict", studio.window
