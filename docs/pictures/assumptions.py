"""The cards of the Assumptions page."""

from dataclasses import replace

from docs.pictures._studio import Pictures, Studio, example
from docs.pictures.edit import cars
from qcoe_desktop import Constraint


def pictures(studio: Studio) -> Pictures:
    offices = example("offices")
    studio.open(offices, "assumptions")
    yield "assumptions", studio.window
    order = Constraint("importance", {"attributes": ["rent", "commute", "floor area"]})
    page = studio.open(replace(offices, constraints=(*offices.constraints, order)), "assumptions")
    studio.do(page.lay_cards)
    yield "importance", page.cards["importance"][0]
    page = studio.open(cars(), "assumptions")
    studio.do(page.lay_cards)
    yield "assumptions-table", page.table
