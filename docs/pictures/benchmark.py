"""Clinics against their frontier."""

from docs.pictures._studio import Pictures, Studio, example


def pictures(studio: Studio) -> Pictures:
    studio.results(example("clinics"), "shortfalls", "units")
    yield "benchmark", studio.window
    yield "benchmark-budget", studio.window.pages["results"].show_panel("budget").parentWidget()
