"""The best mix of the example's funds, before any answer."""

from docs.pictures._studio import Pictures, Studio, example


def pictures(studio: Studio) -> Pictures:
    studio.results(example("funds"), "outcomes", "mix")
    yield "allocate", studio.window
