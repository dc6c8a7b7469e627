"""The recommendation, with the ranges and regrets behind it."""

from docs.pictures._studio import Pictures, Studio, example


def pictures(studio: Studio) -> Pictures:
    studio.results(example("offices"), "contours", "certainty")
    yield "certainty", studio.window
