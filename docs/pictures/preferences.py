"""Putting alternatives in order, and a list of pairs with a slip in it."""

from docs.pictures._studio import Pictures, Studio, example
from qcoe_desktop import Pair, pairs, with_pairs


def pictures(studio: Studio) -> Pictures:
    offices = example("offices")
    studio.open(offices, "preferences").tabs.setCurrentIndex(1)
    yield "ordering", studio.window
    slipped = with_pairs(offices, [*pairs(offices), Pair("Canal Works", "Parkside", "strict")])
    studio.open(slipped, "preferences").tabs.setCurrentIndex(2)
    yield "pairs", studio.window
