"""The best plan within a budget."""

from dataclasses import replace

from docs.pictures._studio import Pictures, Studio, example
from qcoe_desktop import PlanRequest


def pictures(studio: Studio) -> Pictures:
    request = PlanRequest(prices={"capital": 1, "labour": 2}, budget=20)
    studio.results(replace(example("production"), plan=request), "contours", "plan")
    yield "plan", studio.window
