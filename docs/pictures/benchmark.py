"""Clinics against their frontier."""

from docs.pictures._studio import Pictures, Studio, example


def pictures(studio: Studio) -> Pictures:
    studio.results(example("clinics"), "shortfalls", "units")
    yield "benchmark", studio.window
    page = studio.window.pages["results"]
    page.show_panel("budget")
    yield "benchmark-budget", page.plots.parentWidget()
