"""What-if points on the contours, and the other plots."""

from PySide6.QtGui import QGuiApplication

from docs.pictures._studio import Pictures, Studio, example


def pictures(studio: Studio) -> Pictures:
    studio.results(example("production"), "contours", "ranking")
    studio.workspace.select("Plant 14")
    yield "results", studio.window
    production = example("production")
    what_if = studio.results(production, "contours", "what_if")
    QGuiApplication.clipboard().setText("capital\tlabour\n6\t7\n8\t5\n3\t9\n")
    studio.do(what_if.paste_button.click)
    yield "what-if", studio.window
    yield "profile", studio.results(example("offices"), "profile").parentWidget()
    for name, tab in (("surface", "surface"), ("bounds", "lifts")):
        yield name, studio.results(production, tab).parentWidget()
