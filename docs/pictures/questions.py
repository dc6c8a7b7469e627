"""A question, as the decision maker sees it."""

from docs.pictures._studio import Pictures, Studio, example


def pictures(studio: Studio) -> Pictures:
    studio.open(example("offices"), "preferences")
    yield "preferences", studio.window
