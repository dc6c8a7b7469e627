"""The Data page."""

from docs.pictures._studio import Pictures, Studio, example


def pictures(studio: Studio) -> Pictures:
    studio.open(example("offices"), "data")
    yield "data", studio.window
