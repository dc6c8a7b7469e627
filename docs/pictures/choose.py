"""The recommendation, with its order, its reasons and its ranges."""

from docs.pictures._studio import Pictures, Studio, example


def pictures(studio: Studio) -> Pictures:
    page = studio.open(example("offices"), "results")
    yield "choose", studio.window
    page.show_panel("grounds")
    yield "choose-why", page.panels.parentWidget()
    page.show_panel("certainty")
    yield "certainty", page.panels.parentWidget()
    page.show_panel("comparing")
    yield "choose-assumptions", page.plots.parentWidget()
