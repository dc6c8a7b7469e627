"""What is left of the guarantees if answers are wrong."""

from docs.pictures._studio import Pictures, Studio, example


def pictures(studio: Studio) -> Pictures:
    page = studio.open(example("offices"), "results")
    page.show_panel("mistakes")
    yield "mistakes", page.panels.parentWidget()
