"""A pair answered in two ways, and an upper bound that the other statements break."""

from docs.pictures._studio import Pictures, Studio, example
from qcoe_desktop.engine.editing import table_edits
from qcoe_desktop.model import standard
from qcoe_desktop.model.project import Bound


def pictures(studio: Studio) -> Pictures:
    offices = example("offices")
    pair = standard.Pair("Parkside", "Station Square", "strict")
    slip = standard.Pair(pair.worse, pair.better, "strict")
    answers = [*standard.pairs(offices), pair, slip, pair]
    studio.open(standard.with_pairs(offices, answers), "results")
    yield "conflict-answers", studio.window
    studio.open(
        table_edits.with_cells(example("production"), {("Plant 14", Bound.UPPER): 3.5}), "results"
    )
    yield "conflict", studio.window
