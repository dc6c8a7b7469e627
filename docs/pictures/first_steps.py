"""The start page, and a first result."""

from docs.pictures._studio import Pictures, Studio, example


def pictures(studio: Studio) -> Pictures:
    yield "start", studio.window
    studio.results(example("production"), "contours", "ranking")
    studio.workspace.select("Plant 14")
    yield "results", studio.window
