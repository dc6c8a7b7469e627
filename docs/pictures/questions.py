"""A question, as the decision maker sees it, and one about a sure amount."""

import numpy as np

from docs.pictures._studio import Pictures, Studio, example
from qcoe_desktop import Attribute, Constraint, Project, pairs, with_pairs
from qcoe_desktop.analysis.allocation.scenarios import as_scenarios


def pictures(studio: Studio) -> Pictures:
    offices = example("offices")
    page = studio.open(with_pairs(offices, pairs(offices)[:2]), "preferences")
    page.tabs.setCurrentIndex(0)
    yield "preferences", studio.window
    returns = np.random.default_rng(1).normal(0.5, 1, (4, 60)) * np.arange(1, 5)[:, None]
    funds = Project(
        tuple(Attribute(f"month {month + 1}", unit="%") for month in range(60)),
        tuple(f"Fund {letter}" for letter in "ABCD"),
        returns.round(2),
        constraints=(Constraint("monotone"),),
        title="Generated funds",
    )
    yield "question-sure", studio.open(as_scenarios(funds), "preferences").questions
