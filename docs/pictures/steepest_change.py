"""How the guarantees move with the steepest change."""

from docs.pictures._studio import Pictures, Studio, example


def pictures(studio: Studio) -> Pictures:
    yield "steepness", studio.results(example("production"), "steepness").parentWidget()
