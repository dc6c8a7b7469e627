"""Four generated decision makers who choose an office."""

from dataclasses import replace
from itertools import combinations

import numpy as np

from docs.pictures._studio import Pictures, Studio, example
from qcoe_desktop import Pair, Project, with_pairs

#: Each one's weights on rent, floor area and commute.
_WEIGHTS = {
    "finance": (7, 2, 1),
    "purchasing": (6, 3, 1),
    "staff": (1, 2, 7),
    "facilities": (5, 4, 1),
}


def committee() -> Project:
    project, random, said = example("offices"), np.random.default_rng(0), []
    offered, levels = project.on_offer.tolist(), project.points / project.scales * [-1, 1, -1]
    for person, weights in _WEIGHTS.items():
        for pair in random.permutation(list(combinations(offered, 2)))[:14]:
            better, worse = (
                project.names[row] for row in pair[np.argsort(-levels[pair] @ weights)]
            )
            said.append(Pair(better, worse, "strict", by=person))
    return replace(with_pairs(project, said), title="An office for four departments (generated)")


def pictures(studio: Studio) -> Pictures:
    studio.results(committee(), "camps", "group")
    yield "group", studio.window
