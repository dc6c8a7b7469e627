"""The help that F1 opens."""

from docs.pictures._studio import Pictures, Studio, example


def pictures(studio: Studio) -> Pictures:
    studio.open(example("offices"), "assumptions")
    studio.window.help.explain_view()
    studio.window.help.viewer.resize(1180, 640)
    yield "install-help", studio.window.help.viewer
