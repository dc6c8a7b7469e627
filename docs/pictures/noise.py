"""A fit, beside the bounds that it would move."""

from docs.pictures._studio import Pictures, Studio, example


def pictures(studio: Studio) -> Pictures:
    studio.results(example("greenhouse"), "lifts", "fit")
    yield "noise", studio.window
