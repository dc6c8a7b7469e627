"""Order of importance, against a calculation that shares nothing with the engine."""

from itertools import pairwise

import numpy as np
import pytest
from scipy.optimize import linprog

import qcoe_desktop as qcoe
from qcoe_desktop.engine.assumptions import assumptions
from qcoe_desktop.engine.editing.table_edits import with_names

NAMES, SIGNS = ["rent", "area", "commute", "light"], np.array([-1, 1, -1, 1])
SCALES, STEEPEST = np.array([900, 20, 45, 2.0]), 30
POINTS = np.random.default_rng(3).random((7, 4)) * [3000, 200, 40, 5]
ORDER = ["commute", "area", "rent"]


def offices(points=POINTS, free=(), **settings):
    rows = [{"name": f"Office {row}", "at": at} for row, at in enumerate(points.tolist())]
    rows[0]["lower"] = 80
    return qcoe.Project.from_dict(
        {
            "format": "qcoe",
            "version": 1,
            "attributes": [
                {"name": n, "scale": s} for n, s in zip(NAMES, SCALES.tolist(), strict=True)
            ],
            "alternatives": rows,
            "constraints": [
                {"type": "importance", "attributes": ORDER} | settings,
                {"type": "monotone", "less_is_better": ["rent", "commute"]},
                {"type": "non_monotone", "attributes": list(free)},
                {"type": "lipschitz", "constant": STEEPEST},
            ],
        }
    )


@pytest.mark.parametrize("backend", ["glop", "cbc", "kernel"])
@pytest.mark.parametrize("across", ["range", "scale"])
def test_one_bound_falls_by_the_most_that_ranked_weights_allow(across, backend):
    spans = np.ptp(POINTS, axis=0) if across == "range" else SCALES
    weight = dict(zip(NAMES, np.eye(4), strict=True))  # the worth of improving across a span
    rows = [weight[second] - weight[first] for first, second in pairwise(ORDER)] + [SCALES / spans]
    gains = (POINTS - POINTS[0]) * SIGNS / spans
    expected = [80 + linprog(gain, rows, [0, 0, STEEPEST]).fun for gain in gains]
    assert qcoe.solve(offices(across=across), backend).values == pytest.approx(expected)
    assert qcoe.solve(offices(attributes=[]), "glop").values.sum() < sum(expected) - 1


def test_it_is_spelt_out_in_the_better_direction():
    (_, said, *_) = assumptions(qcoe.solve(offices(across="scale"), "glop"))
    assert said.details == (
        "45 less commute is worth at least as much as 20 more area.",
        "20 more area is worth at least as much as 900 less rent.",
    )


def test_renames_and_deletions_keep_the_order():
    moves = {"area": None, "rent": "price"}
    edited = with_names(offices(), qcoe.Registry(), attributes=moves)
    assert edited.constraints[0].settings == {"attributes": ["commute", "price"]}


@pytest.mark.parametrize(
    ("project", "words"),
    [
        (offices(attributes=["rent", "area", "rent"]), '"rent" is in the list twice'),
        (offices(free=["area"]), '"area" has no direction'),
        (offices(POINTS * [1, 0, 1, 1]), '"area" is the same in every alternative'),
    ],
)
def test_an_order_that_means_nothing_is_refused(project, words):
    with pytest.raises(qcoe.InputError, match=rf"constraints\[0\] \(importance\).*{words}"):
        qcoe.solve(project, "glop")
