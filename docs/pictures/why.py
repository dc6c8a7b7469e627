"""An explanation, drawn on the contours."""

from docs.pictures._studio import Pictures, Studio, example


def pictures(studio: Studio) -> Pictures:
    studio.results(example("greenhouse"), "why")
    studio.workspace.select("Trial 11")
    yield "why", studio.window
