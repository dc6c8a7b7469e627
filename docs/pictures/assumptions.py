"""The cards of the Assumptions page."""

from docs.pictures._studio import Pictures, Studio, example


def pictures(studio: Studio) -> Pictures:
    studio.open(example("offices"), "assumptions")
    yield "assumptions", studio.window
