"""The questionnaire, as Chromium shows it."""

import shutil
import tempfile
from pathlib import Path

from matplotlib.figure import Figure
from matplotlib.image import imread

from docs.pictures._studio import Pictures, Studio, example
from qcoe_desktop import write_questionnaire
from tests.support.browser import phone


def pictures(studio: Studio) -> Pictures:
    if not shutil.which("chromedriver"):
        return
    figure = Figure(figsize=(7, 5), layout="constrained")
    with tempfile.TemporaryDirectory() as folder, phone(Path(folder)) as browser:
        write_questionnaire(example("offices"), page := Path(folder, "ask.html"))
        browser.get(page.as_uri())
        for axes in figure.subplots(1, 2):
            browser.save_screenshot(shot := page.with_suffix(".png"))
            axes.imshow(imread(shot)[:520])
            axes.set(xticks=[], yticks=[])
            browser.execute_script("document.getElementById('start').requestSubmit()")
    yield "questionnaire", figure
