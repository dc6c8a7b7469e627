"""The start page."""

from docs.pictures._studio import Pictures, Studio


def pictures(studio: Studio) -> Pictures:
    yield "start", studio.window
